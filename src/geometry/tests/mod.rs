//! Shapes of tiny models, compared with what school geometry says of them.

mod curved;
mod exports;
mod kinds;
mod limits;
mod places;
mod properties;
mod solids;

use std::sync::Arc;

use super::{Body, Bounds, Geometry, NoShape, Solid};
use crate::testing;

/// Records that every test has at hand: the origin #2, the frame there #3, the directions x #4,
/// y #5 and z #6, and a cube #7 that reaches from the origin to 2, 2, 2.
const BASICS: &str = "
    #2=IFCCARTESIANPOINT((0.,0.,0.)); #3=IFCAXIS2PLACEMENT3D(#2,$,$);
    #4=IFCDIRECTION((1.,0.,0.)); #5=IFCDIRECTION((0.,1.,0.)); #6=IFCDIRECTION((0.,0.,1.));
    #7=IFCBLOCK(#3,2.,2.,2.);";

/// An element whose Body is one item. It takes the numbers that end in 001 and 002 after its own.
fn element(id: u64, class: &str, placement: &str, item: u64) -> String {
    format!(
        "#{id}={class}(@,$,$,$,$,{placement},#{id}001,..);
         #{id}001=IFCPRODUCTDEFINITIONSHAPE($,$,(#{id}002));
         #{id}002=IFCSHAPEREPRESENTATION($,'Body',$,(#{item}));"
    )
}

fn geometry(records: &str) -> Geometry {
    Geometry::new(Arc::new(testing::model("IFC4X3_ADD2", &format!("{BASICS}{records}"))))
}

/// The body of #1.
fn first_body(records: &str) -> Result<Arc<Body>, NoShape> {
    let geometry = geometry(records);
    geometry.body(geometry.files[0].model.by_id(1).unwrap())
}

/// The body of a wall #1 that consists of item #10.
fn shape(records: &str) -> Result<Arc<Body>, NoShape> {
    first_body(&(element(1, "IFCWALL", "$", 10) + records))
}

fn volume(body: &Body) -> f64 {
    body.net().iter().map(|solid| solid.mesh().volume()).sum()
}

/// Within this share of the expected value.
#[track_caller]
fn assert_near(found: f64, expected: f64, share: f64) {
    assert!((found - expected).abs() <= 1e-9 + share * expected.abs(), "{found} is not {expected}");
}

/// To a millimetre.
#[track_caller]
fn assert_bounds(found: Bounds, min: [f64; 3], max: [f64; 3]) {
    let agrees = found.min.abs_diff_eq(min.into(), 1e-3) && found.max.abs_diff_eq(max.into(), 1e-3);
    assert!(agrees, "{found:?} is not {min:?} to {max:?}");
}

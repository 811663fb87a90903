//! How much there is of an element: its volume, and the area or length by which its kind is counted.

use std::sync::Arc;

use glam::DVec3;

use super::faces::{self, FaceTriangle, UPRIGHT, face_triangles};
use crate::flight::Dimension;
use crate::geometry::{Body, CurveKind, Geometry, NoShape, Solid, is_matter, silhouette};
use crate::model::Instance;

/// A sheet is flat if this share of its area faces one way. The rest is its edges.
const FLAT: f64 = 0.6;
/// In metres. A wall that is deeper than this in plan, and than twice its thickness, is bent.
const DEEPEST_STRAIGHT_WALL: f64 = 0.5;
/// In metres: the same for a curtain wall, whose mullions and doors stand out.
const DEEPEST_STRAIGHT_CURTAIN_WALL: f64 = 1.0;
/// A member is bent if this share of its area is neither along it nor across it.
const BENT: f64 = 0.25;
/// The cosine of 26°. A face that looks so nearly along a member is one of its ends.
const END_FACE: f64 = 0.9;

const WALLS: [&str; 2] = ["IfcWall", "IfcCurtainWall"];
const LAYERS: [&str; 4] = ["IfcSlab", "IfcRoof", "IfcPavement", "IfcCourse"];
const SHEETS: [&str; 4] = ["IfcDoor", "IfcWindow", "IfcPlate", "IfcCovering"];
const MEMBERS: [&str; 6] =
    ["IfcBeam", "IfcColumn", "IfcMember", "IfcPile", "IfcFlowSegment", "IfcReinforcingBar"];

const NO_FACES: &str = "its shape has no faces to measure";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quantity {
    Volume,
    Area,
    Length,
}

impl Quantity {
    pub const ALL: [Quantity; 3] = [Quantity::Volume, Quantity::Area, Quantity::Length];

    pub fn dimension(self) -> Dimension {
        match self {
            Quantity::Volume => Dimension::Volume,
            Quantity::Area => Dimension::Area,
            Quantity::Length => Dimension::Length,
        }
    }

    pub fn applies_to(self, element: Instance) -> bool {
        let is_room = element.is_a("IfcSpace");
        match self {
            Quantity::Volume => is_room || is_matter(element),
            Quantity::Area => {
                is_room || [&WALLS[..], &LAYERS, &SHEETS].iter().any(|kind| element.is_any(kind))
            }
            Quantity::Length => element.is_any(&WALLS) || element.is_any(&MEMBERS),
        }
    }

    pub fn label(self, element: Instance) -> &'static str {
        match self {
            Quantity::Volume => "Volume",
            Quantity::Length => "Length",
            Quantity::Area if element.is_any(&WALLS) => "Side area",
            Quantity::Area if element.is_any(&LAYERS) => "Top area",
            Quantity::Area if element.is_a("IfcSpace") => "Floor area",
            Quantity::Area => "Area",
        }
    }

    /// The base quantity that says the same, or else the nearest: its name, and its value in SI units.
    pub fn declared(self, element: Instance) -> Option<(&'static str, f64)> {
        let names: &[&str] = match self {
            Quantity::Volume => &["NetVolume", "Volume", "GrossVolume"],
            Quantity::Length => &["Length", "NominalLength"],
            Quantity::Area if element.is_any(&WALLS) => &["NetSideArea", "GrossSideArea"],
            Quantity::Area if element.is_a("IfcSpace") => &["NetFloorArea", "GrossFloorArea"],
            Quantity::Area => &["NetArea", "Area", "GrossArea"],
        };
        let sets = element.property_sets();
        let sets = sets.iter().filter(|set| set.instance.is_a("IfcElementQuantity"));
        let quantities = sets.flat_map(|set| &set.properties);
        names.iter().find_map(|&name| {
            Some((name, quantities.clone().find(|quantity| quantity.name == name)?.si()?))
        })
    }

    /// In SI units, less openings. The error says why it is not known.
    pub fn measure(self, geometry: &Geometry, element: Instance) -> Result<f64, String> {
        let bodies = bodies(geometry, element)?;
        if self == Quantity::Volume {
            return bodies.iter().map(|body| body.volume()).sum();
        }
        let mut solids = Vec::new();
        for body in &bodies {
            match body.net_with_doubt() {
                (_, Some(doubt)) => return Err(doubt.into()),
                (net, None) => solids.extend_from_slice(net),
            }
        }
        if element.is_any(&WALLS) {
            wall(self, element, &bodies, &solids)
        } else if self == Quantity::Length {
            member_length(geometry, element, &solids)
        } else if element.is_any(&LAYERS) {
            top_area(&solids)
        } else if element.is_a("IfcSpace") {
            Ok(silhouette(&solids, DVec3::Z)?.area())
        } else {
            sheet_area(element, &solids)
        }
    }
}

/// The parts that give their shapes to an element with no Body, such as the slabs of a roof.
pub fn shaping_parts<'m>(geometry: &Geometry, whole: Instance<'m>) -> Vec<Instance<'m>> {
    if !whole.is_a("IfcElement") || whole.parts().next().is_none() || geometry.has_body(whole) {
        return Vec::new();
    }
    whole.descendants().filter(|&part| is_matter(part) && geometry.has_body(part)).collect()
}

/// Its own Body, or else those of its parts.
pub fn bodies(geometry: &Geometry, element: Instance) -> Result<Vec<Arc<Body>>, String> {
    let mut shaped = shaping_parts(geometry, element);
    if shaped.is_empty() {
        shaped.push(element);
    }
    let body = |one| match geometry.body(one) {
        Ok(body) => Ok(body),
        Err(NoShape::NoBody) => Err("it has no Body".to_owned()),
        Err(NoShape::Failed(reason)) => Err(reason),
    };
    shaped.into_iter().map(body).collect()
}

/// The length, or the area of one side.
fn wall(
    quantity: Quantity,
    element: Instance,
    bodies: &[Arc<Body>],
    solids: &[Solid],
) -> Result<f64, String> {
    let across = faces::across(solids).ok_or(NO_FACES)?;
    let depth = faces::extent(solids, across);
    if element.is_a("IfcCurtainWall") {
        if depth > DEEPEST_STRAIGHT_CURTAIN_WALL {
            return Err("it is not straight".into());
        }
    } else if depth > DEEPEST_STRAIGHT_WALL {
        let uncut = Vec::from_iter(bodies.iter().flat_map(|body| body.solids.iter().cloned()));
        let (length, thickness) = strip(&uncut)?;
        if depth > 2.0 * thickness {
            if quantity == Quantity::Length {
                return Ok(length);
            }
            let volume: Result<f64, String> = bodies.iter().map(|body| body.volume()).sum();
            return Ok(volume? / thickness);
        }
    }
    if quantity == Quantity::Length {
        return Ok(faces::extent(solids, across.cross(DVec3::Z)));
    }
    Ok(silhouette(solids, across)?.area())
}

/// The length and the thickness of a strip with the same area and perimeter as this plan.
fn strip(solids: &[Solid]) -> Result<(f64, f64), String> {
    let plan = silhouette(solids, DVec3::Z)?;
    let (area, half) = (plan.area(), plan.perimeter() / 2.0);
    if area <= 0.0 {
        return Err("it has no thickness".into());
    }
    // Each piece has two ends, unless it closes on itself.
    let open = plan.0.iter().filter(|shape| shape.len() == 1).count() as f64;
    let length = (half + (half * half - 4.0 * open * area).max(0.0).sqrt()) / 2.0;
    Ok((length, area / length))
}

/// Along its slope, or along each of its slopes.
fn top_area(solids: &[Solid]) -> Result<f64, String> {
    /// Above this share, what faces another way is only the edges of one slope.
    const ONE_SLOPE: f64 = 0.9;
    let lying = face_triangles(solids).filter(|triangle| triangle.normal.z.abs() >= UPRIGHT);
    let (normal, share) = faces::main_normal(lying.clone()).ok_or(NO_FACES)?;
    if share > ONE_SLOPE {
        return Ok(silhouette(solids, normal)?.area());
    }
    // Layers lie on one another, so the faces tell only how much steeper than the plan it is.
    let sloping: f64 = lying.clone().map(|triangle| triangle.area).sum();
    let level: f64 = lying.map(|triangle| triangle.area * triangle.normal.z.abs()).sum();
    Ok(silhouette(solids, DVec3::Z)?.area() * sloping / level)
}

fn sheet_area(element: Instance, solids: &[Solid]) -> Result<f64, String> {
    let (normal, share) = faces::main_normal(face_triangles(solids)).ok_or(NO_FACES)?;
    if share > FLAT || element.is_any(&["IfcDoor", "IfcWindow"]) {
        Ok(silhouette(solids, normal)?.area())
    } else if element.get("PredefinedType").is("ROOFING") {
        top_area(solids)
    } else {
        Err("it is not flat".into())
    }
}

fn member_length(geometry: &Geometry, element: Instance, solids: &[Solid]) -> Result<f64, String> {
    if let Some(length) = round_extrusion(element, solids) {
        return Ok(length);
    }
    let mut along = faces::lengthwise(solids).ok_or(NO_FACES)?;
    // A stub of a column is wider than it is high.
    if element.is_any(&["IfcColumn", "IfcPile"]) && along.z.abs() < UPRIGHT {
        along = DVec3::Z;
    }
    let is_oblique =
        |triangle: &FaceTriangle| (UPRIGHT..END_FACE).contains(&triangle.normal.dot(along).abs());
    let oblique: f64 =
        face_triangles(solids).filter(is_oblique).map(|triangle| triangle.area).sum();
    if oblique < BENT * face_triangles(solids).map(|triangle| triangle.area).sum::<f64>()
        && is_slim(solids, along)
    {
        return Ok(faces::extent(solids, along));
    }
    let axis = geometry.curves(element, CurveKind::Axis);
    let steps = axis.iter().flat_map(|curve| curve.windows(2));
    let length: f64 = steps.map(|step| step[0].distance(step[1])).sum();
    if length > 0.0 { Ok(length) } else { Err("it is not straight, and has no Axis".into()) }
}

/// False for a stirrup or a hooked bar, whose legs fill little of the box around them.
fn is_slim(solids: &[Solid], along: DVec3) -> bool {
    /// The sides of a straight member have at least this share of the area of its box's sides.
    const LEAST_SKIN: f64 = 0.45;
    let (one, other) = along.any_orthonormal_pair();
    let girth = 2.0 * (faces::extent(solids, one) + faces::extent(solids, other));
    let skin: f64 = face_triangles(solids).map(|triangle| triangle.area).sum();
    skin > LEAST_SKIN * girth * faces::extent(solids, along)
}

/// The length of a pipe that is one extruded circle, which may be shorter than it is wide.
fn round_extrusion(element: Instance, solids: &[Solid]) -> Option<f64> {
    let [solid] = solids else { return None };
    let [item, outermost] = solid.items?.map(|handle| element.model().at(handle));
    let is_round = item.get("SweptArea").instance()?.is_a("IfcCircleProfileDef");
    let is_plain = item == outermost && item.is_a("IfcExtrudedAreaSolid");
    if is_round && is_plain && element.is_a("IfcFlowSegment") {
        item.get("Depth").si()
    } else {
        None
    }
}

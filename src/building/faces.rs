//! Which way an element lies, told by its faces, since its placement may point anywhere.

use std::collections::BTreeMap;

use glam::{DMat3, DVec3};

use crate::geometry::Solid;
use crate::statistics::{extremes, greatest};

/// Two unit normals count as one if they round alike at this many steps: about half a degree.
const NORMAL_STEPS: f64 = 100.0;
/// A face whose unit normal rises less than this, 10°, is upright.
pub const UPRIGHT: f64 = 0.17;

#[derive(Clone, Copy)]
pub struct FaceTriangle {
    pub normal: DVec3,
    pub area: f64,
}

pub fn face_triangles(solids: &[Solid]) -> impl Iterator<Item = FaceTriangle> + Clone {
    solids.iter().flat_map(Solid::corners).filter_map(|[a, b, c]| {
        let twice = (b - a).cross(c - a);
        Some(FaceTriangle { normal: twice.try_normalize()?, area: twice.length() / 2.0 })
    })
}

/// The way that most of the area faces, front or back, and the share of the area that does.
pub fn main_normal(triangles: impl Iterator<Item = FaceTriangle>) -> Option<(DVec3, f64)> {
    let mut sums: BTreeMap<[i32; 3], DVec3> = BTreeMap::new();
    let mut all = 0.0;
    for FaceTriangle { normal, area } in triangles {
        let steps = (normal * NORMAL_STEPS).round().as_ivec3();
        let sign = if steps.to_array() < [0; 3] { -1 } else { 1 };
        *sums.entry((steps * sign).to_array()).or_default() += normal * area * f64::from(sign);
        all += area;
    }
    let largest = greatest(sums.into_values(), |sum| sum.length())?;
    Some((largest.try_normalize()?, largest.length() / all))
}

/// The level direction through a wall or a door.
pub fn across(solids: &[Solid]) -> Option<DVec3> {
    let (normal, _) =
        main_normal(face_triangles(solids).filter(|triangle| triangle.normal.z.abs() < UPRIGHT))?;
    normal.with_z(0.0).try_normalize()
}

/// The direction that the least area faces, which is along a beam or a pipe.
pub fn lengthwise(solids: &[Solid]) -> Option<DVec3> {
    /// Each doubles the power, and a flat bar needs a high one.
    const SQUARINGS: usize = 24;
    let mut spread = DMat3::ZERO;
    for FaceTriangle { normal: n, area } in face_triangles(solids) {
        spread += (DMat3::IDENTITY - DMat3::from_cols(n * n.x, n * n.y, n * n.z)) * area;
    }
    // A high power of the matrix has only its strongest direction left in its columns.
    for _ in 0..SQUARINGS {
        spread *= (spread.x_axis.x + spread.y_axis.y + spread.z_axis.z).recip();
        spread *= spread;
    }
    let diagonal = DVec3::new(spread.x_axis.x, spread.y_axis.y, spread.z_axis.z);
    spread.col(diagonal.max_position()).try_normalize()
}

/// How far along a unit vector the solids start, and how far they end.
pub fn span(solids: &[Solid], along: DVec3) -> (f64, f64) {
    extremes(solids.iter().flat_map(Solid::points).map(|point| point.dot(along)))
}

pub fn extent(solids: &[Solid], along: DVec3) -> f64 {
    let (start, end) = span(solids, along);
    end - start
}

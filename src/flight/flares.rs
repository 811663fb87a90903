//! Tells the run of a kerb ramp from its flared sides.

use glam::DVec2;

use super::faces::{self, Face};
use super::outline;
use crate::sort::Sort;
use crate::statistics::{extremes, greatest};

/// Faces whose gradients differ by less lie in one plane.
const SAME_PLANE: f64 = 0.004;
/// The run fills at least this share of the rectangle around it, and a flare at most the second.
const RUN_FILLS: f64 = 0.75;
const FLARE_FILLS: f64 = 0.8;
/// The run climbs at least this share of the whole rise.
const RUN_CLIMBS: f64 = 0.9;
/// A side that falls by less across the way is a cross slope, and no flare.
const GENTLEST_FLARE: f64 = 0.03;
/// So many of the largest faces are tried as part of the run.
const MOST_TRIED: usize = 8;

/// The faces of the run, and the slope of its steeper flare. None if it has no flare.
pub fn split(faces: &[Face]) -> Option<(Vec<Face>, f64)> {
    let mut largest = faces.to_vec();
    largest.order_by(|a, b| b.plan_area().total_cmp(&a.plan_area()));
    largest.iter().take(MOST_TRIED).find_map(|face| split_at(faces, face.gradient()))
}

fn split_at(faces: &[Face], gradient: DVec2) -> Option<(Vec<Face>, f64)> {
    let (run, others): (Vec<Face>, Vec<Face>) =
        faces.iter().partition(|face| face.gradient().distance(gradient) < SAME_PLANE);
    if others.is_empty() || rise(&run) < RUN_CLIMBS * rise(faces) {
        return None;
    }
    // A cross slope turns the gradient, but not the sides of the run.
    let outline = outline::largest_of(&run)?;
    let sides = outline.edges().filter_map(|(a, b)| (b - a).try_normalize());
    let way = greatest(sides, |side| side.dot(gradient))?;
    let (left, right) = extent(&run, way.perp());
    let offset = |face: &Face| way.perp_dot(face.middle().truncate());
    let is_beside = |face: &Face| !(left..right).contains(&offset(face));
    if filled_share(&run, way) < RUN_FILLS || !others.iter().all(is_beside) {
        return None;
    }
    let (one, other): (Vec<Face>, Vec<Face>) = others.iter().partition(|face| offset(face) < left);
    let mut steepest = 0.0_f64;
    for side in [one, other].iter().filter(|side| !side.is_empty()) {
        let across = faces::quantile(side, 0.5, |face| way.perp_dot(face.gradient()).abs());
        if across < GENTLEST_FLARE || filled_share(side, way) > FLARE_FILLS {
            return None;
        }
        steepest = steepest.max(across);
    }
    Some((run, steepest))
}

fn rise(faces: &[Face]) -> f64 {
    let (low, high) = extremes(faces.iter().flat_map(|face| face.corners).map(|at| at.z));
    high - low
}

fn extent(faces: &[Face], direction: DVec2) -> (f64, f64) {
    extremes(faces.iter().flat_map(|face| face.corners).map(|at| direction.dot(at.truncate())))
}

/// Of the rectangle around them that lies along the way.
fn filled_share(faces: &[Face], way: DVec2) -> f64 {
    let [length, width] = [way, way.perp()].map(|direction| {
        let (low, high) = extent(faces, direction);
        high - low
    });
    faces.iter().map(Face::plan_area).sum::<f64>() / (length * width)
}

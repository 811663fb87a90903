//! The outline of a walking surface in plan: its pieces, its edges and its chords.

use glam::DVec2;

use super::faces::{self, Face};
use crate::geometry::Region;
use crate::plane::{distance_to_segment, thinned};
use crate::statistics::{first_least, greatest};

/// In m². A smaller hole is a drain or a perforation, and is walked over.
const SMALLEST_HOLE: f64 = 0.05;
/// In metres: the gap between the boards of a deck.
const WIDEST_JOINT: f64 = 0.025;
/// In metres: how far a ring may be straightened. The next is tried if too many corners are left.
const STRAIGHTENING: [f64; 4] = [0.0005, 0.005, 0.05, 0.5];
/// In metres. What is taken from a region is grown by this, so that rounding leaves no slivers.
pub const HAIR: f64 = 0.0001;
/// Bounds on the work that one outline can cause.
const MOST_RINGS: usize = 16;
const MOST_CORNERS: usize = 400;

/// The largest piece of what the faces cover in plan.
pub fn largest_of(faces: &[Face]) -> Option<Region> {
    greatest(pieces(without_joints(faces::outline(faces))), Region::area)
}

/// The largest piece that is left of a region without another.
pub fn largest_outside(region: &Region, other: &Region) -> Option<Region> {
    greatest(pieces(region.difference(&other.grow(HAIR))), Region::area)
}

/// The mean of its corners.
pub fn middle(region: &Region) -> DVec2 {
    let corners = region.rings().flatten();
    corners.clone().sum::<DVec2>() / corners.count().max(1) as f64
}

/// Each connected piece, with its rings cut down to their corners, and without perforations.
pub fn pieces(region: Region) -> impl Iterator<Item = Region> {
    region.0.into_iter().map(|shape| {
        let rings = shape.iter().map(|ring| corners(ring));
        let is_wide = |hole: &Vec<DVec2>| Region(vec![vec![hole.clone()]]).area() > SMALLEST_HOLE;
        let kept = rings.clone().take(1).chain(rings.skip(1).filter(is_wide));
        Region(vec![kept.take(MOST_RINGS).collect()])
    })
}

/// With the joints between boards and between solids filled.
pub fn without_joints(region: Region) -> Region {
    if region.rings().count() <= 1 {
        return region;
    }
    region.grow(WIDEST_JOINT / 2.0).grow(-WIDEST_JOINT / 2.0)
}

fn corners(ring: &[DVec2]) -> Vec<DVec2> {
    let reach = |&n: &usize| ring[0].distance_squared(ring[n]);
    // The point that is farthest from any other is a true corner.
    let start = greatest(0..ring.len(), reach).unwrap_or(0);
    let mut closed: Vec<DVec2> = ring[start..].iter().chain(&ring[..=start]).copied().collect();
    for tolerance in STRAIGHTENING {
        closed = thinned(&closed, |a, between, b| distance_to_segment(between, a, b) < tolerance);
        if closed.len() <= MOST_CORNERS {
            break;
        }
    }
    closed.pop();
    closed
}

/// About the width of a long strip: it tells a tread from the top of a rail of the same area.
pub fn thickness(region: &Region) -> f64 {
    2.0 * region.area() / region.perimeter().max(f64::EPSILON)
}

/// 0 for a point inside.
pub fn distance_to(region: &Region, point: DVec2) -> f64 {
    if region.contains(point) { 0.0 } else { distance_to_edge(region, point) }
}

fn distance_to_edge(region: &Region, point: DVec2) -> f64 {
    region.edges().map(|(a, b)| distance_to_segment(point, a, b)).fold(f64::MAX, f64::min)
}

/// Between two regions that do not overlap.
pub fn gap(a: &Region, b: &Region) -> f64 {
    let from =
        |a: &Region, b| a.edges().map(|(p, _)| distance_to_edge(b, p)).fold(f64::MAX, f64::min);
    from(a, b).min(from(b, a))
}

/// Where a line is inside the region, in order, as distances from `origin` along a unit direction.
pub fn spans(region: &Region, origin: DVec2, direction: DVec2) -> Vec<(f64, f64)> {
    let mut crossings = Vec::new();
    for (a, b) in region.edges() {
        let (from, to) = (direction.perp_dot(a - origin), direction.perp_dot(b - origin));
        if (from > 0.0) != (to > 0.0) {
            crossings.push(direction.dot(a.lerp(b, from / (from - to)) - origin));
        }
    }
    crossings.sort_by(f64::total_cmp);
    crossings.chunks_exact(2).map(|pair| (pair[0], pair[1])).collect()
}

/// The one of [`spans`] that is nearest to the origin.
pub fn chord(region: &Region, origin: DVec2, direction: DVec2) -> Option<(f64, f64)> {
    first_least(spans(region, origin, direction), |(from, to)| from.max(-to))
}

pub fn longest_edge(region: &Region) -> Option<(DVec2, DVec2)> {
    greatest(region.edges(), |(a, b)| a.distance(*b))
}

//! Whether two bodies fill the same space, however each is built.

use glam::DVec3;

use super::fitted::FittedMeshes;
use super::piece::{Piece, pieces};
use super::triangle;
use crate::geometry::{Body, Bounds, BoxTree, Solid, contained};

/// Twins may differ by this much, in metres, as two facetings of a round column do.
const MOST_SLACK: f64 = 0.01;
/// Thin things may differ by this share of their thickness, so that two layers are no twins.
const SHARE_OF_THICKNESS: f64 = 0.25;
/// In metres: what the mesher's chords stray from a curve.
const LEAST_SLACK: f64 = 6e-4;

/// About so many triangles of each body are tried, spread evenly.
const MOST_SAMPLES: usize = 400;

/// Less their openings. Open meshes count too.
pub fn are_twins(one: &Body, other: &Body) -> bool {
    let compare = || coincide([one.net(), other.net()], &FittedMeshes::default());
    have_same_bounds(one, other) && contained("search for its twin", compare) == Ok(true)
}

pub fn have_same_bounds(one: &Body, other: &Body) -> bool {
    one.bounds.min.abs_diff_eq(other.bounds.min, MOST_SLACK)
        && one.bounds.max.abs_diff_eq(other.bounds.max, MOST_SLACK)
}

pub fn coincide([one, other]: [&[Solid]; 2], meshes: &FittedMeshes) -> bool {
    let slack = SHARE_OF_THICKNESS * thickness(one).min(thickness(other));
    let slack = slack.clamp(LEAST_SLACK, MOST_SLACK);
    lies_within(one, other, slack, meshes) && lies_within(other, one, slack, meshes)
}

/// That of a plate with the same volume and surface. Open solids have none.
fn thickness(solids: &[Solid]) -> f64 {
    let corners = solids.iter().flat_map(Solid::corners);
    let area: f64 = corners.map(|own| triangle::normal(own).length() / 2.0).sum();
    2.0 * solids.iter().filter_map(Solid::volume).sum::<f64>() / area.max(f64::MIN_POSITIVE)
}

/// Whether the surface of some solids is all within the others, or within `slack` of them.
pub fn lies_within(inner: &[Solid], outer: &[Solid], slack: f64, meshes: &FittedMeshes) -> bool {
    let Some(bounds) = Solid::bounds_of(inner) else { return false };
    let Ok(outer) = pieces(outer, bounds.grow(slack), meshes) else { return false };
    let tree = BoxTree::new(&outer.iter().map(|own| own.bounds().grow(slack)).collect::<Vec<_>>());
    let is_covered = |point: DVec3| {
        let covers = |piece: &Piece| piece.distance(point, slack) < slack || piece.contains(point);
        let near = tree.touching(Bounds::at(point));
        near.into_iter().any(|position| covers(&outer[position]))
    };
    let count: usize = inner.iter().map(|solid| solid.corners().len()).sum();
    let mut samples = inner.iter().flat_map(Solid::corners).step_by(1 + count / MOST_SAMPLES);
    samples.all(|[a, b, c]| [(a + b + c) / 3.0, a, b, c].into_iter().all(is_covered))
}

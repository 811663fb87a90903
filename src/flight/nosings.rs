//! Finds the front edge of each tread and landing.

use glam::{DVec2, DVec3};

use super::outline;
use super::route::Crossing;
use super::treads::StepSurface;
use crate::statistics::{greatest, least};

/// In metres: how far in front of an edge the tread below is looked for, until one is found.
const REACHES: [f64; 3] = [0.05, 0.15, 0.005];
/// A front is straight if one edge makes up this share of it.
const STRAIGHT_SHARE: f64 = 0.4;
/// In metres: pieces of one straight front are no further out of line.
const IN_LINE: f64 = 0.005;
/// The tip of a winder is too narrow to be met, but is part of the edge: up to this share of it.
const TIP_SHARE: f64 = 0.35;

pub fn edge_at(height: f64, (left, right): (DVec2, DVec2)) -> Crossing {
    Crossing { left: left.extend(height), right: right.extend(height) }
}

/// The edge of the upper surface that looks down on the lower.
pub fn between(lower: &StepSurface, upper: &StepSurface) -> Option<Crossing> {
    let gap = outline::gap(&lower.outline, &upper.outline);
    let facing = |reach: f64| -> Vec<_> {
        upper.outline.edges().filter_map(|edge| overlook(edge, lower, gap + reach)).collect()
    };
    let facing = REACHES.into_iter().map(facing).find(|edges| !edges.is_empty());
    let Some(facing) = facing else {
        let distance =
            |(a, b): &(DVec2, DVec2)| outline::distance_to(&lower.outline, a.midpoint(*b));
        return Some(edge_at(upper.height, least(upper.outline.edges(), distance)?));
    };
    let length = |(a, b): &(DVec2, DVec2)| a.distance(*b);
    let longest = greatest(facing.iter().copied(), length)?;
    let across = facing.iter().map(|(a, b)| *b - *a).sum::<DVec2>().normalize_or_zero();
    let is_straight = length(&longest) > STRAIGHT_SHARE * facing.iter().map(length).sum::<f64>();
    // A curved or notched front is taken from end to end.
    let along = if is_straight { (longest.1 - longest.0).normalize() } else { across };
    let in_line = |(a, b): &&(DVec2, DVec2)| {
        let off = along.perp_dot(*a - longest.0).abs().max(along.perp_dot(*b - longest.0).abs());
        !is_straight || off < IN_LINE
    };
    let ends = facing.iter().filter(in_line).flat_map(|&(a, b)| [a, b]);
    let left = least(ends.clone(), |end| end.dot(along))?;
    Some(edge_at(upper.height, (left, greatest(ends, |end| end.dot(along))?)))
}

/// The part of an edge that has the lower surface this far in front of it.
fn overlook((a, b): (DVec2, DVec2), lower: &StepSurface, reach: f64) -> Option<(DVec2, DVec2)> {
    let (along, length) = ((b - a).try_normalize()?, a.distance(b));
    let spans = outline::spans(&lower.outline, a - along.perp() * reach, along);
    let spans = spans.into_iter().map(|(from, to)| (from.max(0.0), to.min(length)));
    let (from, to) = greatest(spans, |(from, to)| to - from).filter(|(from, to)| to > from)?;
    let slack = TIP_SHARE * (to - from);
    let (from, to) =
        (if from < slack { 0.0 } else { from }, if length - to < slack { length } else { to });
    Some((a + along * from, a + along * to))
}

/// The lowest tread looks down on nothing, so its front is the edge that faces away from the next.
pub fn lowest(level: &StepSurface, next: Option<Crossing>) -> Option<Crossing> {
    let Some(next) = next else {
        return Some(edge_at(level.height, outline::longest_edge(&level.outline)?));
    };
    if let Some(front) = broadest_edge(level, next.span()) {
        return Some(edge_at(level.height, front));
    }
    let (back, _) = outline::chord(&level.outline, next.middle().truncate(), next.heading())?;
    Some(moved(next, back, level.height))
}

/// The edge that goes furthest along a span. None if the outline is rounded there.
pub fn broadest_edge(level: &StepSurface, span: DVec2) -> Option<(DVec2, DVec2)> {
    let share = |(a, b): &(DVec2, DVec2)| span.dot(*b - *a) / span.length_squared();
    greatest(level.outline.edges(), share).filter(|edge| share(edge) > STRAIGHT_SHARE)
}

pub fn moved(edge: Crossing, forward: f64, height: f64) -> Crossing {
    let end = |end: DVec3| end.truncate() + edge.heading() * forward;
    edge_at(height, (end(edge.left), end(edge.right)))
}

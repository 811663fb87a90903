//! Measures a landing by the flights that meet it.

use glam::{DVec2, DVec3};

use super::faces::{self, Face};
use super::outline;
use super::route::{Crossing, Form, Landing, Stretch};
use crate::geometry::Region;
use crate::statistics::{greatest, least};

/// In metres: how far past the end of a flight its landing is looked for.
const INSIDE: f64 = 0.05;
/// In metres: the widest gap between a flight and its landing.
pub const GAP: f64 = 0.16;
/// A slope of 1:38. What is steeper is more than a fall that drains a landing.
pub const STEEPEST: f64 = 0.026;
/// A landing's slope holds for this share of it, so that a drain does not count.
pub const MOST_OF_IT: f64 = 0.8;
/// The cosine of the turn, 11°, up to which the way goes straight on.
const STRAIGHT_ON: f64 = 0.98;
/// The cosine of the turn, 26°, from which it goes round a corner.
const ROUND_A_CORNER: f64 = 0.9;
/// A way round a void keeps these shares of half the flight's width from it: the first that fits.
const MARGINS: [f64; 3] = [0.98, 0.5, 0.1];
/// Between its turns, that way may come this share of the margin near.
const GRAZING: f64 = 0.9;
/// Bounds the search for it.
const MOST_CORNERS: usize = 100;

/// `arrival` is the head of the flight below, and `departure` the foot of the one above.
pub fn stretch(
    outline: Region,
    surface: Vec<Face>,
    arrival: Option<Crossing>,
    departure: Option<Crossing>,
) -> Option<Stretch> {
    let main = *greatest(&surface, |face| face.plan_area())?;
    let (entry, inward) = match (arrival, departure) {
        (Some(arrival), _) => (arrival.middle().truncate(), arrival.heading()),
        (None, Some(departure)) => (departure.middle().truncate(), -departure.heading()),
        (None, None) => {
            let (a, b) = lowest_or_longest_edge(&outline, main)?;
            (a.midpoint(b), (b - a).perp().try_normalize()?)
        }
    };
    let (near, far) = outline::chord(&outline, entry + inward * INSIDE, inward)?;
    let (near, far) = (entry + inward * (near + INSIDE), entry + inward * (far + INSIDE));
    let (left, right) = outline::chord(&outline, near.midpoint(far), inward.perp())?;
    let path = match (arrival, departure) {
        (Some(arrival), Some(departure)) => {
            way_across(&outline, arrival, departure, near.distance(far))
        }
        (None, Some(_)) => vec![far, near],
        _ => vec![near, far],
    };

    let line: Vec<DVec3> = path.into_iter().map(|at| at.extend(main.height_at(at))).collect();
    Some(Stretch {
        element: faces::main_element(&surface)?,
        form: Form::Landing(Landing {
            length: arrival.or(departure).map(|_| near.distance(far)),
            slope: faces::quantile(&surface, MOST_OF_IT, |face| face.gradient().length()),
            turn: arrival.zip(departure).map(|(a, d)| a.heading().angle_to(d.heading()).abs()),
        }),
        width: right - left,
        foot: line.first()?.z,
        head: line.last()?.z,
        line,
        outline,
        surface: surface.iter().map(|face| face.corners).collect(),
        surroundings: Default::default(),
    })
}

/// With no flight to go by, one walks up a slab that slopes, and across one that is level.
fn lowest_or_longest_edge(outline: &Region, main: Face) -> Option<(DVec2, DVec2)> {
    if main.gradient().length() <= STEEPEST {
        return outline::longest_edge(outline);
    }
    greatest(outline.edges(), |(a, b)| (*b - *a).perp().dot(main.gradient()))
}

/// Straight on, round a corner, or out and back; and round a void if that would cross one.
fn way_across(outline: &Region, arrival: Crossing, departure: Crossing, length: f64) -> Vec<DVec2> {
    let (from, to) = (arrival.middle().truncate(), departure.middle().truncate());
    let (ahead, onward) = (arrival.heading(), departure.heading());
    let reach = (to - from).perp_dot(onward) / ahead.perp_dot(onward);
    let depth = length.min(arrival.span().length()) / 2.0;
    let (entry, exit) = (from + ahead * depth, to - onward * depth);
    let plain = if ahead.dot(onward) > STRAIGHT_ON && ahead.perp_dot(to - from).abs() < depth {
        vec![from, to]
    } else if ahead.dot(onward).abs() < ROUND_A_CORNER && (0.0..length).contains(&reach) {
        vec![from, from + ahead * reach, to]
    } else {
        vec![from, entry, exit, to]
    };
    if plain.windows(2).all(|leg| stays_on(outline, leg[0], leg[1])) {
        return plain;
    }
    // As near to the middle as the narrowest part allows.
    let turns = MARGINS.into_iter().find_map(|s| detour(outline, entry, exit, s * depth));
    turns.map_or(plain, |turns| [&[from], &turns[..], &[to]].concat())
}

/// But for its very ends: there may be a gap between a flight and its landing.
fn stays_on(outline: &Region, from: DVec2, to: DVec2) -> bool {
    let length = from.distance(to);
    let covers = |&(start, end): &(f64, f64)| start < GAP && end > length - GAP;
    length < GAP || outline::spans(outline, from, (to - from) / length).iter().any(covers)
}

/// The shortest way that keeps about this far inside the outline.
fn detour(outline: &Region, from: DVec2, to: DVec2, margin: f64) -> Option<Vec<DVec2>> {
    if outline.edges().count() > MOST_CORNERS {
        return None;
    }
    let inner = outline.grow(-margin);
    let clear = outline.grow(-GRAZING * margin);
    let corners = inner.rings().flatten().copied().take(MOST_CORNERS);
    // Each place that is not yet reached, with the length and the turns of the best way to it.
    let mut open: Vec<_> = corners.chain([to]).map(|place| (place, f64::MAX, Vec::new())).collect();
    let (mut here, mut length, mut way) = (from, 0.0, Vec::new());
    while here != to {
        way.push(here);
        for (place, best, turns) in &mut open {
            let onward = length + here.distance(*place);
            if onward < *best && stays_on(&clear, here, *place) {
                (*best, *turns) = (onward, way.clone());
            }
        }
        let reached = (0..open.len()).filter(|&n| open[n].1 < f64::MAX);
        let nearest = least(reached, |&n| open[n].1)?;
        (here, length, way) = open.swap_remove(nearest);
    }
    way.push(to);
    Some(way)
}

//! Finds the handrails in a cut across a flight.

use glam::DVec2;

use super::obstacles::{Cut, Interval, merged};

/// In metres above the walking line. What ends lower or higher is no handrail, however wrong.
pub const HEIGHTS: Interval = (0.65, 1.5);
/// In metres. What is wider is a parapet or the next flight, and no hand closes on it.
pub const WIDEST: f64 = 0.15;
/// In metres above and below the top: where that width is taken.
pub const DEPTH: f64 = 0.1;
/// In metres: the room to each side of a bar's top, and above it, that is free of the railing.
const FREE_BESIDE: f64 = 0.015;
const FREE_ABOVE: Interval = (0.001, 0.06);
/// In metres: cuts that are closer belong to one bar.
const SAME_BAR: f64 = 0.002;
/// A rail climbs with at least this share of the walking line's slope: less on the outside of a turn.
const LEAST_PITCH_SHARE: f64 = 0.25;
/// Bounds the work for one cut, however ornate the railing.
const MOST_CUTS: usize = 400;

/// The top of each bar among the cuts. `pitch` points up the flight, and is as long as its slope.
/// What `is_railing` is taken at its word; all else must be narrow, and climb with the flight.
pub fn tops(cuts: &[Cut], pitch: DVec2, is_railing: impl Fn(&Cut) -> bool) -> Vec<DVec2> {
    let mut found: Vec<DVec2> = Vec::new();
    for cut in cuts.iter().take(MOST_CUTS) {
        let [a, b] = cut.ends;
        let top = if a.y > b.y { a } else { b };
        let beside = (top.x - FREE_BESIDE, top.x + FREE_BESIDE);
        let above = (top.y + FREE_ABOVE.0, top.y + FREE_ABOVE.1);
        if (HEIGHTS.0..HEIGHTS.1).contains(&top.y)
            && cuts.iter().all(|other| other.within(beside, above).is_none())
            && (is_railing(cut) || climbs(cut, pitch) && width_at(cuts, top) <= WIDEST)
        {
            found.push(top);
        }
    }
    found
}

fn climbs(cut: &Cut, pitch: DVec2) -> bool {
    !cut.face.is_upright()
        && cut.face.gradient().dot(pitch) >= LEAST_PITCH_SHARE * pitch.length_squared()
}

fn width_at(cuts: &[Cut], top: DVec2) -> f64 {
    let heights = (top.y - DEPTH, top.y + DEPTH);
    let near = cuts.iter().filter_map(|cut| cut.within((f64::MIN, f64::MAX), heights));
    let bars = merged(near.map(|cut| cut.distances()), SAME_BAR);
    let own =
        bars.into_iter().find(|&(from, to)| (from - SAME_BAR..to + SAME_BAR).contains(&top.x));
    own.map_or(0.0, |(from, to)| to - from)
}

//! The walking line of a ramp flight, and its slope and width from one crossing to the next.

use glam::{DVec2, DVec3};

use super::route::{Crossing, Exit};
use crate::geometry::Region;
use crate::plane::around;
use crate::sort::Sort;
use crate::statistics::median;

/// In metres. The direction of a shorter leg is noise.
const SHORTEST_LEG: f64 = 0.01;
/// In metres. Ends that differ by less are equally wide.
const LEAST_WIDENING: f64 = 0.01;
/// The cosine of the angle, 2.5°, within which two headings are the same.
const SAME_HEADING: f64 = 0.999;
/// In metres. A fall across less than this is spread over this much.
const NARROWEST_CROSSING: f64 = 0.1;
/// In metres: about a wheelchair's wheelbase. A pitch that is shorter is not felt as one.
const SHORTEST_PITCH: f64 = 0.6;
/// The same on a curve, where the pitch goes up and down within each twisted facet.
const SHORTEST_PITCH_ON_A_CURVE: f64 = 2.0;
/// A pitch that is this many times the mean is a change of slope, and not rounding.
const CLEARLY_STEEPER: f64 = 1.05;
/// In metres: so much of each end may have its corners cut off.
const END_MARGIN: f64 = 0.15;
/// In radians: the turn from one facet of a curve to the next. More than 32° is a corner.
const FACET_TURN: std::ops::Range<f64> = 0.002..0.55;
/// With fewer such turns in its outline, a flight has a bend and no curve.
const FEWEST_FACETS: usize = 4;

/// The middle of each crossing. On a straight flight it does not swerve for a notch or a widening.
pub fn walking_line(crossings: &[Crossing]) -> Vec<DVec3> {
    let middles = crossings.iter().map(|crossing| crossing.middle());
    let mut ends = [crossings[0], crossings[crossings.len() - 1]];
    ends.order_by(|a, b| a.span().length().total_cmp(&b.span().length()));
    let [narrow, wide] = ends;
    let (origin, breadth) = (narrow.middle().truncate(), wide.span().length());
    let chord = wide.middle().truncate() - origin;
    let widening = (breadth - narrow.span().length()) / 2.0;
    let widens = widening > LEAST_WIDENING
        && narrow.heading().perp_dot(chord).abs() < widening + LEAST_WIDENING;
    let side = if widens { narrow.heading() } else { chord.normalize_or_zero() }.perp();
    let offset = |point: DVec3| side.dot(point.truncate() - origin);
    let is_straight = narrow.heading().dot(wide.heading()) > SAME_HEADING
        && middles.clone().all(|point| offset(point).abs() < breadth / 2.0);
    let pull = if is_straight { side.extend(0.0) } else { DVec3::ZERO };
    middles.map(|point| point - pull * offset(point)).collect()
}

/// The way from one crossing to the next.
pub struct RampLeg {
    pub from: Crossing,
    pub to: Crossing,
    pub heading: DVec2,
    pub run: f64,
    rise: f64,
}

impl RampLeg {
    pub fn all(crossings: &[Crossing], line: &[DVec3]) -> impl Iterator<Item = RampLeg> {
        crossings.windows(2).zip(line.windows(2)).filter_map(|(ends, points)| {
            let (way, rise) = ((points[1] - points[0]).truncate(), points[1].z - points[0].z);
            let (from, to, run) = (ends[0], ends[1], way.length());
            if run <= SHORTEST_LEG {
                return None;
            }
            Some(RampLeg { from, to, heading: way / run, run, rise })
        })
    }

    fn width_of(&self, crossing: Crossing) -> f64 {
        crossing.span().perp_dot(self.heading).abs()
    }

    /// The level line through the middle of a crossing, at right angles to the way.
    pub fn square(&self, crossing: Crossing) -> Crossing {
        let half = (-self.heading.perp() * self.width_of(crossing) / 2.0).extend(0.0);
        Crossing { left: crossing.middle() - half, right: crossing.middle() + half }
    }

    /// The end of a flight. The last facet of a curve is not square to it, but the way on is.
    pub fn exit(&self, edge: Crossing) -> Exit {
        let is_askew = edge.heading().angle_to(self.heading).abs() > FACET_TURN.end / 2.0;
        Exit { edge, outward: if is_askew { self.heading } else { edge.heading() } }
    }

    /// Square to the way, though the crossing may be askew.
    pub fn slope_across(&self, crossing: Crossing) -> f64 {
        let skew = crossing.span().dot(self.heading) * self.rise / self.run;
        (crossing.right.z - crossing.left.z - skew).abs()
            / self.width_of(crossing).max(NARROWEST_CROSSING)
    }
}

/// Rise over run, unless a part of the flight is clearly steeper than that.
pub fn steepest(legs: &[RampLeg]) -> f64 {
    let mean =
        legs.iter().map(|leg| leg.rise).sum::<f64>() / legs.iter().map(|leg| leg.run).sum::<f64>();
    let shortest = if is_curved(legs) { SHORTEST_PITCH_ON_A_CURVE } else { SHORTEST_PITCH };
    let pitch_from = |start: usize| {
        let (mut rise, mut run) = (0.0, 0.0);
        for leg in &legs[start..] {
            rise += leg.rise;
            run += leg.run;
            if run > shortest {
                return Some(rise / run);
            }
        }
        None
    };
    (0..legs.len())
        .filter_map(pitch_from)
        .filter(|&pitch| pitch > CLEARLY_STEEPER * mean)
        .fold(mean, f64::max)
}

/// Away from the very ends, whose corners may be cut off.
pub fn least_width(legs: &[RampLeg]) -> Option<f64> {
    let run: f64 = legs.iter().map(|leg| leg.run).sum();
    let (margin, mut start) = (END_MARGIN.min(run / 4.0), 0.0);
    let mut widths = Vec::new();
    for leg in legs {
        let (from, to) = ((margin - start) / leg.run, (run - margin - start) / leg.run);
        if from <= 1.0 && to >= 0.0 {
            let at = |share: f64| leg.width_of(leg.from.lerp(leg.to, share.clamp(0.0, 1.0)));
            widths.push(at(from).min(at(to)));
        }
        start += leg.run;
    }
    widths.into_iter().reduce(f64::min)
}

pub fn is_curved(legs: &[RampLeg]) -> bool {
    legs.iter().any(|leg| leg.heading.dot(legs[0].heading) < SAME_HEADING)
}

/// How the straight facets that an exporter writes differ from the curve that they stand for.
pub struct Facets {
    /// How far the middle of a facet is inside the curve.
    pub depth: f64,
    /// The length of the curve over that of the facets.
    pub lengthening: f64,
}

impl Facets {
    /// None if the flight is not curved.
    pub fn of(legs: &[RampLeg], outline: &Region) -> Option<Facets> {
        let (mut turns, mut depth) = (Vec::new(), 0.0_f64);
        for ring in outline.rings() {
            let sides: Vec<DVec2> = around(ring).map(|(a, b)| b - a).collect();
            for (side, next) in around(&sides) {
                let turn = side.angle_to(next).abs();
                if FACET_TURN.contains(&turn) {
                    turns.push(turn);
                    // The height of an arc over its chord.
                    depth = depth.max(side.length().min(next.length()) * turn / 8.0);
                }
            }
        }
        if turns.len() < FEWEST_FACETS || !is_curved(legs) {
            return None;
        }
        let half = median(turns)? / 2.0;
        Some(Facets { depth, lengthening: half / half.sin() })
    }
}

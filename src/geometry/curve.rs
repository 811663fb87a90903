//! Curves with parameters, and the polylines that stand for them.

use std::f64::consts::{PI, TAU};

use glam::{DAffine3, DVec3, DVec4};

use super::mesh::largest;
use super::spline::{Knots, unweighted};

/// How far a chord may stray from its curve, in metres.
pub const SAG: f64 = 5e-4;

/// The widest angle that one chord of an arc spans.
pub const WIDEST_STEP: f64 = PI / 10.0;

/// Points closer than this, in metres, are the same point of a curve.
pub const SAME: f64 = 1e-6;

/// In metres: a curve or a surface whose ends are this close comes back to its start.
pub const CLOSES: f64 = 1e-5;

/// A turn in radians, or a share of a curve's range, that is only rounding.
const NO_STEP: f64 = 1e-9;

pub enum Curve {
    Line {
        origin: DVec3,
        step: DVec3,
    },
    /// The unit circle, moved and stretched.
    Conic(DAffine3),
    Spline(Knots, Vec<DVec4>),
    /// Never empty. The parameter counts its sides.
    Polyline(Vec<DVec3>),
}

impl Curve {
    pub fn at(&self, t: f64) -> DVec3 {
        match self {
            Curve::Line { origin, step } => origin + t * step,
            Curve::Conic(frame) => frame.transform_point3(DVec3::new(t.cos(), t.sin(), 0.0)),
            Curve::Spline(knots, control) => unweighted(knots.blend(t, |n| control[n])),
            Curve::Polyline(points) => {
                let side = (t as usize).min(points.len() - 1);
                let next = points.get(side + 1).unwrap_or(&points[side]);
                points[side] + (next - points[side]) * (t - side as f64).max(0.0)
            }
        }
    }

    pub fn range(&self) -> (f64, f64) {
        match self {
            Curve::Line { .. } => (0.0, 1.0),
            Curve::Conic(_) => (0.0, TAU),
            Curve::Spline(knots, _) => knots.range(),
            Curve::Polyline(points) => (0.0, points.len() as f64 - 1.0),
        }
    }

    pub fn is_closed(&self) -> bool {
        let (start, end) = self.range();
        !matches!(self, Curve::Line { .. }) && self.at(start).distance(self.at(end)) < CLOSES
    }

    /// The parameter of the curve's point that is nearest to this one.
    pub fn parameter_of(&self, point: DVec3) -> f64 {
        match self {
            Curve::Line { origin, step } => (point - origin).dot(*step) / step.length_squared(),
            Curve::Conic(frame) => frame.inverse().transform_point3(point).truncate().to_angle(),
            Curve::Polyline(points) => {
                let (side, share) = nearest_side(points, point);
                side as f64 + share
            }
            Curve::Spline(..) => {
                let (start, end) = self.range();
                let steps = self.steps(start, end);
                let points: Vec<_> = steps.iter().map(|&t| self.at(t)).collect();
                let (side, share) = nearest_side(&points, point);
                steps[side] + (steps[side + 1] - steps[side]) * share
            }
        }
    }

    pub fn points(self) -> Vec<DVec3> {
        match self {
            Curve::Polyline(points) => points,
            _ => self.span(self.range().0, self.range().1),
        }
    }

    /// The part between two parameters. On a closed curve `forward` says which way round it goes,
    /// and equal parameters mean all the way.
    pub fn between(&self, from: f64, to: f64, forward: bool) -> Vec<DVec3> {
        if !forward && self.is_closed() {
            return reversed(self.between(to, from, true));
        }
        let (start, end) = self.range();
        let period = end - start;
        match self {
            Curve::Conic(_) => {
                let turn = (to - from).rem_euclid(TAU);
                self.span(from, from + if turn < NO_STEP { TAU } else { turn })
            }
            _ if self.is_closed() && to < from + NO_STEP * period => {
                let mut points = self.span(from.min(end), end);
                points.extend(self.span(start, to.max(start)));
                points
            }
            _ if to < from => reversed(self.span(to, from)),
            _ => self.span(from, to),
        }
    }

    fn span(&self, from: f64, to: f64) -> Vec<DVec3> {
        self.steps(from, to).into_iter().map(|t| self.at(t)).collect()
    }

    /// Ascending parameters, both ends among them, whose chords follow the curve closely.
    pub fn steps(&self, from: f64, to: f64) -> Vec<f64> {
        let within = |all: Vec<f64>| {
            let inner = all.into_iter().filter(|&t| t > from && t < to);
            [from].into_iter().chain(inner).chain([to]).collect()
        };
        match self {
            Curve::Line { .. } => vec![from, to],
            Curve::Conic(frame) => {
                let radius = frame.x_axis.length().max(frame.y_axis.length());
                divide(from, to, chords(radius, to - from)).collect()
            }
            Curve::Polyline(points) => within((0..points.len()).map(|n| n as f64).collect()),
            Curve::Spline(knots, _) => {
                refine(within(knots.steps(knots.degree().min(3))), |t| self.at(t))
            }
        }
    }
}

/// How many chords an arc needs: at least two, so that its ends show which way it bends, and a
/// whole number for each quarter, so that a circle keeps its width.
pub fn chords(radius: f64, angle: f64) -> usize {
    /// It keeps to the sag up to a radius of 1.7 km. No arc costs more.
    const NARROWEST_STEP: f64 = TAU / 4096.0;
    /// Keeps a whole number from being rounded up to the next.
    const ROUNDING: f64 = 1e-6;
    let step = (8.0 * SAG / radius.abs()).sqrt().clamp(NARROWEST_STEP, WIDEST_STEP);
    let per_turn = 4.0 * (TAU / 4.0 / step - ROUNDING).ceil();
    ((angle.abs().min(TAU) / TAU * per_turn - ROUNDING).ceil() as usize).max(2)
}

/// Both ends, and the values between that divide the way into equal steps.
pub fn divide(from: f64, to: f64, steps: usize) -> impl Iterator<Item = f64> + Clone {
    (0..=steps).map(move |n| from + (to - from) * n as f64 / steps as f64)
}

/// Divides each step whose chord strays from the curve.
pub fn refine(steps: Vec<f64>, at: impl Fn(f64) -> DVec3) -> Vec<f64> {
    /// Enough for a chord that strays by half a metre.
    const MOST_PARTS: usize = 32;
    let mut finer = Vec::from_iter(steps.first().copied());
    for step in steps.windows(2) {
        let (_, sag) = foot(at(step[0].midpoint(step[1])), at(step[0]), at(step[1]));
        let parts = ((sag / SAG).sqrt().ceil() as usize).clamp(1, MOST_PARTS);
        finer.extend(divide(step[0], step[1], parts).skip(1));
    }
    finer
}

/// How far along a segment its nearest point to this one lies, from 0 to 1, and how far away.
pub fn foot(point: DVec3, from: DVec3, to: DVec3) -> (f64, f64) {
    let side = to - from;
    let share =
        ((point - from).dot(side) / side.length_squared().max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
    (share, point.distance(from + share * side))
}

/// Which side of a polyline is nearest to a point, and how far along it the nearest place lies.
fn nearest_side(points: &[DVec3], point: DVec3) -> (usize, f64) {
    let feet = points.windows(2).map(|side| foot(point, side[0], side[1]));
    let side = largest(feet.map(|(_, distance)| -distance)).unwrap_or(0);
    (side, points.get(side + 1).map_or(0.0, |&end| foot(point, points[side], end).0))
}

/// The circular arc from the first point through the second to the third.
pub fn arc_through(start: DVec3, middle: DVec3, end: DVec3) -> Vec<DVec3> {
    let (a, b) = (middle - start, end - start);
    let normal = a.cross(b);
    if normal.length() <= SAME * b.length() {
        return vec![start, middle, end];
    }
    let to_centre = (a.length_squared() * b - b.length_squared() * a).cross(normal)
        / (2.0 * normal.length_squared());
    let (x, z) = (-to_centre, normal.normalize());
    let circle = Curve::Conic(DAffine3::from_cols(x, z.cross(x), z, start + to_centre));
    with_ends(circle.between(0.0, circle.parameter_of(end), true), start, end)
}

/// Puts a polyline's ends exactly where its neighbours' are.
pub fn with_ends(mut points: Vec<DVec3>, start: DVec3, end: DVec3) -> Vec<DVec3> {
    if let [first, .., last] = &mut points[..] {
        (*first, *last) = (start, end);
    }
    points
}

pub fn reversed(mut points: Vec<DVec3>) -> Vec<DVec3> {
    points.reverse();
    points
}

pub fn without_repeats(mut points: Vec<DVec3>) -> Vec<DVec3> {
    points.dedup_by(|next, last| next.distance_squared(*last) < SAME * SAME);
    points
}

/// A closed polyline without the repeat of its first point.
pub fn ring(points: Vec<DVec3>) -> Vec<DVec3> {
    let mut points = without_repeats(points);
    if matches!(points[..], [first, .., last] if first.distance(last) < SAME) {
        points.pop();
    }
    points
}

/// Joins pieces end to end. Exporters get the sense of a piece wrong, so one that only fits
/// backwards is turned round.
pub fn joined(pieces: Vec<Vec<DVec3>>) -> Vec<DVec3> {
    /// A piece is turned if its gap is over so many metres, and then shrinks so many times.
    const LEAST_GAP: f64 = 1e-3;
    const FAR_BETTER: f64 = 100.0;
    /// In metres: ends that are closer become one point.
    const MEETS: f64 = 1e-4;
    let mut whole: Vec<DVec3> = Vec::new();
    for (n, mut piece) in pieces.into_iter().filter(|piece| !piece.is_empty()).enumerate() {
        let (start, end) = (piece[0], piece[piece.len() - 1]);
        let gap = |point: DVec3| point.distance(start).min(point.distance(end));
        let is_far_better =
            |better: f64, worse: f64| worse > LEAST_GAP && better < worse / FAR_BETTER;
        if n == 1 && is_far_better(gap(whole[0]), gap(whole[whole.len() - 1])) {
            whole.reverse();
        }
        if whole.last().is_some_and(|last| is_far_better(last.distance(end), last.distance(start)))
        {
            piece.reverse();
        }
        let meets = whole.last().is_some_and(|last| last.distance(piece[0]) < MEETS);
        whole.extend(piece.into_iter().skip(usize::from(meets)));
    }
    without_repeats(whole)
}

/// A polyline moved sideways about this normal: to the left, if the distance is positive.
pub fn offset(points: &[DVec3], normal: DVec3, distance: f64) -> Vec<DVec3> {
    /// One plus the cosine of a turn. A sharper corner than this 154° would move without bound.
    const SHARPEST: f64 = 0.1;
    let left = |side: &[DVec3]| normal.cross(side[1] - side[0]).normalize_or_zero();
    let sides: Vec<_> = points.windows(2).map(left).collect();
    let corner = |(n, point): (usize, &DVec3)| {
        let before = sides.get(n.saturating_sub(1)).copied().unwrap_or_default();
        let after = sides.get(n).copied().unwrap_or(before);
        point + distance * (before + after) / (1.0 + before.dot(after)).max(SHARPEST)
    };
    points.iter().enumerate().map(corner).collect()
}

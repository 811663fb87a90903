//! The boundary of a profile as a chain of points, in the file's own unit.
//!
//! Meshing rounds and repairs such curves, and so hides the very faults that are looked for here.

use std::f64::consts::TAU;

use glam::{DAffine2, DVec2, DVec3, Vec3Swizzles};

use super::Inputs;
use super::allowance::WorkAllowance;
use super::curves::segments;
use super::points::coordinates;
use crate::model::{Instance, Value};

/// How far a chord may stray from its arc, in metres.
const SAG: f64 = 1e-4;

/// The widest gap between two segments that is taken for rounding, in metres.
const WIDEST_GAP: f64 = 1e-3;

/// Limits on composite curves, which a damaged file can nest without end.
const DEEPEST: usize = 4;
const MOST_POINTS: usize = 1_000_000;

/// For one arc, however large: a chord for each degree.
const MOST_CHORDS: f64 = 360.0;

/// In radians. However small an arc is, its chords keep its shape.
const WIDEST_CHORD: f64 = TAU / 12.0;

/// In radians. Trims that are this close stand for a whole circle.
const NO_SWEEP: f64 = 1e-12;

/// The rise of an arc as a share of its chord, below which its circle cannot be worked out.
const STRAIGHT: f64 = 1e-9;

/// None for a curve that is damaged, broken in two, or has a spline in it, and for a whole circle.
pub fn outline(inputs: &Inputs, curve: Instance, allowance: &WorkAllowance) -> Option<Vec<DVec2>> {
    let metre = inputs.model.units().metres().recip();
    let chain = OutlineTracer { inputs, metre, allowance }.curve(curve, DEEPEST)?;
    // Pieces that do not close are more likely misread than crossed.
    let is_closed = chain.first()?.distance(*chain.last()?) <= WIDEST_GAP * metre;
    if is_closed || !curve.is_a("IfcCompositeCurve") { Some(chain) } else { None }
}

struct OutlineTracer<'a> {
    inputs: &'a Inputs<'a>,
    /// In the file's unit.
    metre: f64,
    allowance: &'a WorkAllowance,
}

impl OutlineTracer<'_> {
    fn curve(&self, curve: Instance, depth: usize) -> Option<Vec<DVec2>> {
        let mut chain = Vec::new();
        match self.allowance.read(curve)?.class()?.name {
            "IfcPolyline" => chain = flat(&self.inputs.points.all(curve, "Points")?),
            "IfcTrimmedCurve" => chain = self.trimmed(curve)?,
            "IfcIndexedPolyCurve" => {
                let segments = segments(self.inputs, curve)?;
                if segments.is_empty() {
                    let list = self.allowance.read(curve.get("Points").instance()?)?;
                    chain = flat(&self.inputs.points.list(list)?);
                }
                for segment in segments {
                    let points = flat(&segment.points);
                    let arc = if segment.is_arc { self.arc_through(&points) } else { None };
                    self.join(&mut chain, &arc.unwrap_or(points))?;
                }
            }
            _ if curve.is_a("IfcCompositeCurve") => {
                for segment in curve.get("Segments").items() {
                    let parent = segment.get("ParentCurve").instance()?;
                    let mut piece = self.curve(parent, depth.checked_sub(1)?)?;
                    if !segment.get("SameSense").boolean()? {
                        piece.reverse();
                    }
                    self.join(&mut chain, &piece)?;
                }
            }
            _ => return None,
        }
        Some(chain)
    }

    fn join(&self, chain: &mut Vec<DVec2>, piece: &[DVec2]) -> Option<()> {
        let (start, rest) = piece.split_first().filter(|_| chain.len() < MOST_POINTS)?;
        match chain.last() {
            None => chain.push(*start),
            Some(end) if end.distance(*start) > WIDEST_GAP * self.metre => return None,
            Some(_) => {}
        }
        chain.extend(rest);
        Some(())
    }

    /// None if the points lie on a line.
    fn arc_through(&self, points: &[DVec2]) -> Option<Vec<DVec2>> {
        let [start, middle, end] = *points else { return None };
        let (u, v) = (middle - start, end - start);
        let turn = u.perp_dot(v);
        if turn.abs() <= STRAIGHT * v.length_squared() {
            return None;
        }
        let centre = (u * v.length_squared() - v * u.length_squared()).perp() / (2.0 * turn);
        let frame = DAffine2::from_cols(-centre, -centre.perp(), start + centre);
        let mut arc = self.arc(frame, 0.0, (-centre).angle_to(v - centre), turn > 0.0);
        *arc.first_mut()? = start;
        *arc.last_mut()? = end;
        Some(arc)
    }

    fn trimmed(&self, curve: Instance) -> Option<Vec<DVec2>> {
        let basis = curve.get("BasisCurve").instance()?;
        let [first, second] = ["Trim1", "Trim2"].map(|name| self.trim(curve.get(name)));
        if basis.is_a("IfcLine") {
            let (origin, vector) = (self.point(basis.get("Pnt"))?, basis.get("Dir"));
            let step = direction(vector.get("Orientation"))? * vector.get("Magnitude").number()?;
            let place = |trim| match trim {
                Trim::Point(point) => point,
                Trim::Parameter(along) => origin + step * along,
            };
            return Some(vec![place(first?), place(second?)]);
        }
        let frame = self.conic(basis)?;
        let angle = |trim| match trim {
            Trim::Point(point) => frame.inverse().transform_point2(point).to_angle(),
            Trim::Parameter(angle) => angle * self.inputs.model.units().radians(),
        };
        let anticlockwise = curve.get("SenseAgreement").boolean()?;
        Some(self.arc(frame, angle(first?), angle(second?), anticlockwise))
    }

    /// A point is preferred, since some exporters write degrees without declaring them.
    fn trim(&self, trim: Value) -> Option<Trim> {
        let point = trim.items().find_map(|it| self.point(it)).map(Trim::Point);
        point.or_else(|| trim.numbers().next().map(Trim::Parameter))
    }

    /// What turns the unit circle into this circle or ellipse.
    fn conic(&self, conic: Instance) -> Option<DAffine2> {
        let radius = |name| conic.get(name).number().or_else(|| conic.get("Radius").number());
        let (a, b) = (radius("SemiAxis1")?, radius("SemiAxis2")?);
        let position = conic.get("Position");
        let x = direction(position.get("RefDirection")).unwrap_or(DVec2::X);
        let centre = self.point(position.get("Location"))?;
        if a <= 0.0 || b <= 0.0 {
            return None;
        }
        Some(DAffine2::from_cols(x * a, x.perp() * b, centre))
    }

    fn arc(&self, frame: DAffine2, from: f64, to: f64, anticlockwise: bool) -> Vec<DVec2> {
        let sense = if anticlockwise { 1.0 } else { -1.0 };
        let sweep = match ((to - from) * sense).rem_euclid(TAU) {
            ..NO_SWEEP => TAU,
            sweep => sweep,
        };
        let radius = frame.matrix2.x_axis.length().max(frame.matrix2.y_axis.length());
        let step = (8.0 * SAG * self.metre / radius).sqrt().min(WIDEST_CHORD);
        let chords = (sweep / step).ceil().clamp(2.0, MOST_CHORDS);
        let angles = (0..=chords as usize).map(|n| from + sense * sweep * n as f64 / chords);
        angles.map(|angle| frame.transform_point2(DVec2::from_angle(angle))).collect()
    }

    fn point(&self, point: Value) -> Option<DVec2> {
        self.inputs.points.one(point).map(DVec3::xy)
    }
}

enum Trim {
    Point(DVec2),
    Parameter(f64),
}

fn flat(points: &[DVec3]) -> Vec<DVec2> {
    points.iter().map(|point| point.xy()).collect()
}

/// The IfcDirection that a value refers to, in the plane and of unit length.
pub fn direction(direction: Value) -> Option<DVec2> {
    coordinates(direction.get("DirectionRatios"))?.xy().try_normalize()
}

//! Alignments as IFC4X1 and IFC4X2 have them: segments given by their design values.

use std::f64::consts::{PI, TAU};

use glam::{DAffine3, DVec3};

use super::frames::{axes, direction};
use super::{Mesher, Read, either, is_false, members, required, unusable};
use crate::geometry::curve::{chords, divide};
use crate::geometry::track::{Bends, Track, steered, steps_along};
use crate::model::{Instance, Value};

impl Mesher<'_> {
    /// An IfcAlignmentCurve. Its distances are those in plan.
    pub(super) fn alignment_curve(&mut self, curve: Instance) -> Read<Option<Track>> {
        let mut plan = Vec::new();
        for segment in members(curve.get("Horizontal").get("Segments")) {
            plan.extend(self.polyline(required(segment?, "CurveGeometry")?)?);
        }
        let Some(plan) = Track::along(&plan, Bends::Smooth) else { return Ok(None) };
        let mut heights = Vec::new();
        for segment in members(curve.get("Vertical").get("Segments")) {
            let own = self.heights(segment?)?;
            self.spend(own.len())?;
            heights.extend(own);
        }
        let Some(heights) = Track::new(heights.into_iter(), Bends::Sharp) else {
            return Ok(Some(plan));
        };
        let raised = |distance| (distance, plan.at(distance) + heights.at(distance));
        Ok(Track::new(plan.steps_with(&heights).into_iter().map(raised), Bends::Smooth))
    }

    /// An IfcCurveSegment2D: a line, an arc or a transition.
    pub(super) fn plan_segment(&mut self, segment: Instance) -> Read<Vec<DVec3>> {
        let length = self.length(segment, "SegmentLength")?;
        let start = segment.get("StartDirection").number();
        let start = start.ok_or_else(|| unusable(segment, "StartDirection"))?;
        let curvature = |radius: &str, turns_left: &str| match self.length(segment, radius) {
            Ok(radius) if radius > 0.0 && is_false(segment, turns_left) => -1.0 / radius,
            Ok(radius) if radius > 0.0 => 1.0 / radius,
            _ => 0.0,
        };
        let arc = curvature("Radius", "IsCCW");
        let first = arc + curvature("StartRadius", "IsStartRadiusCCW");
        let last = arc + curvature("EndRadius", "IsEndRadiusCCW");
        let sharpest = first.abs().max(last.abs());
        let points = if sharpest == 0.0 || length <= 0.0 {
            vec![DVec3::ZERO, DVec3::X * length]
        } else {
            let steps = steps_along(length).max(chords(1.0 / sharpest, length * sharpest));
            let transition = segment.get("TransitionCurveType");
            steered(length, steps, |s| {
                first * s + (last - first) * length * turned(transition, s / length)
            })
        };
        let frame = DAffine3::from_translation(self.point_at(segment, "StartPoint")?)
            * DAffine3::from_rotation_z(start * self.angle_unit(start));
        Ok(points.into_iter().map(|point| frame.transform_point3(point)).collect())
    }

    /// Distances, each with the way up from the plan.
    fn heights(&self, segment: Instance) -> Read<Vec<(f64, DVec3)>> {
        let start = self.length(segment, "StartDistAlong")?;
        let (length, base) =
            (self.length(segment, "HorizontalLength")?, self.length(segment, "StartHeight")?);
        let gradient = segment.get("StartGradient").number().unwrap_or(0.0);
        let sign = if segment.get("IsConvex").is("T") { -1.0 } else { 1.0 };
        let [circle, parabola] = ["Radius", "ParabolaConstant"]
            .map(|radius| sign * self.length_or_zero(segment, radius));
        let rise = |run: f64| {
            if circle != 0.0 {
                let sine = (gradient.atan().sin() + run / circle).clamp(-1.0, 1.0);
                circle * (gradient.atan().cos() - sine.asin().cos())
            } else if parabola != 0.0 {
                run * (gradient + run / parabola / 2.0)
            } else {
                run * gradient
            }
        };
        let steps = if circle == 0.0 && parabola == 0.0 { 1 } else { steps_along(length) };
        Ok(divide(0.0, length, steps)
            .map(|run| (start + run, DVec3::Z * (base + rise(run))))
            .collect())
    }

    /// An IfcLinearPlacement of these releases. It stands upright, however the curve climbs.
    pub(super) fn early_linear_frame(&mut self, placement: Instance) -> Read<DAffine3> {
        let curve = either(placement, ["PlacementMeasuredAlong", "PlacementRelTo"])?;
        let station = required(placement, "Distance")?;
        let along = self.track(curve)?.frame(self.length(station, "DistanceAlong")?);
        let [left, up] = ["LateralAxisDirection", "VerticalAxisDirection"]
            .map(|axis| direction(placement.get("Orientation").get(axis)));
        let ahead = left.unwrap_or(DVec3::Y).cross(up.unwrap_or(DVec3::Z));
        Ok(axes(None, Some(along.x_axis), along.translation)
            * axes(up, Some(ahead), self.offsets(station)))
    }
}

/// A transition's curvature goes from 0 to 1 over a length of 1. This is its turn after `t`.
fn turned(transition: Value, t: f64) -> f64 {
    match transition.item().as_deref() {
        Some("BLOSSCURVE") => t.powi(3) - t.powi(4) / 2.0,
        Some("COSINECURVE") => (t - (PI * t).sin() / PI) / 2.0,
        Some("SINECURVE") => t * t / 2.0 + ((TAU * t).cos() - 1.0) / (TAU * TAU),
        Some("BIQUADRATICPARABOLA") if t < 0.5 => 2.0 * t.powi(3) / 3.0,
        Some("BIQUADRATICPARABOLA") => t - 0.5 + 2.0 * (1.0 - t).powi(3) / 3.0,
        // A cubic parabola stands in for a clothoid, and is drawn as one.
        _ => t * t / 2.0,
    }
}

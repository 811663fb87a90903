//! The curves of roads and railways, and what is placed or swept along them.

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use glam::{DAffine3, DMat3, DVec3};

use super::frames::{axes, direction};
use super::{Mesher, Read, class_of, either, members, required, unusable};
use crate::geometry::Mesh;
use crate::geometry::curve::chords;
use crate::geometry::track::{Bends, Track, steered, steps_along};
use crate::model::{Instance, Value};

/// The terms of a spiral's curvature, each with the power of the distance that it goes with.
#[rustfmt::skip]
const TERMS: [(&str, i32); 9] = [
    ("ConstantTerm", 0), ("LinearTerm", 1), ("ClothoidConstant", 1), ("QuadraticTerm", 2), ("CubicTerm", 3),
    ("QuarticTerm", 4), ("QuinticTerm", 5), ("SexticTerm", 6), ("SepticTerm", 7),
];

impl Mesher<'_> {
    pub(super) fn track(&mut self, curve: Instance) -> Read<Arc<Track>> {
        if let Some(known) = self.memory.tracks.get(curve.handle()) {
            return Ok(known);
        }
        let track = match class_of(curve) {
            "IfcGradientCurve" | "IfcSegmentedReferenceCurve" | "IfcOffsetCurveByDistances" => {
                self.nested(curve, |mesher| mesher.derived_track(curve))?
            }
            "IfcAlignmentCurve" => self.nested(curve, |mesher| mesher.alignment_curve(curve))?,
            _ => {
                let is_smooth = curve
                    .get("Segments")
                    .instances()
                    .any(|piece| class_of(piece) == "IfcCurveSegment");
                let bends = if is_smooth { Bends::Smooth } else { Bends::Sharp };
                Track::along(&self.polyline(curve)?, bends)
            }
        };
        let track = Arc::new(track.ok_or_else(|| format!("{curve} has no length"))?);
        self.spend(track.points().len())?;
        self.memory.tracks.insert(curve.handle(), track.clone(), 2 * size_of_val(track.points()));
        Ok(track)
    }

    /// A track that keeps the distances of another, and adds heights, cant or offsets to it.
    fn derived_track(&mut self, curve: Instance) -> Read<Option<Track>> {
        let base = self.track(either(curve, ["BaseCurve", "BasisCurve"])?)?;
        let lift = |point: DVec3| (point.x, DVec3::Z * point.y);
        let is_gradient = class_of(curve) == "IfcGradientCurve";
        let mut shifts = Vec::new();
        for segment in members(curve.get("Segments")) {
            let segment = segment?;
            if is_gradient {
                shifts.extend(self.polyline(segment)?.into_iter().map(lift));
            } else {
                shifts.push(lift(self.frame(segment, "Placement")?.translation));
            }
        }
        for offset in members(curve.get("OffsetValues")) {
            let offset = offset?;
            shifts.push((self.length(offset, "DistanceAlong")?, self.offsets(offset)));
        }
        if !is_gradient && let (Some(&first), Some(&last)) = (shifts.first(), shifts.last()) {
            shifts.insert(0, (base.range().0 - 1.0, first.1));
            shifts.push((base.range().1 + 1.0, last.1));
        }
        let Some(shifts) = Track::new(shifts.into_iter(), Bends::Sharp) else { return Ok(None) };
        let moved =
            |distance| (distance, base.frame(distance).transform_point3(shifts.at(distance)));
        Ok(Track::new(base.steps_with(&shifts).into_iter().map(moved), Bends::Smooth))
    }

    /// An IfcCurveSegment: a stretch of its parent, moved to start at its placement.
    pub(super) fn curve_segment(&mut self, segment: Instance) -> Read<Vec<DVec3>> {
        let parent = required(segment, "ParentCurve")?;
        let start = self.distance(segment.get("SegmentStart"), parent).unwrap_or(0.0);
        let length = self
            .distance(segment.get("SegmentLength"), parent)
            .ok_or_else(|| unusable(segment, "SegmentLength"))?;
        let radius = self.length_or_zero(parent, "Radius");
        let steps = steps_along(length);
        let along = |distance: f64| start + distance * length.signum();
        let points = match class_of(parent) {
            _ if length == 0.0 => vec![DVec3::ZERO],
            "IfcLine" => vec![DVec3::ZERO, DVec3::X * length.abs()],
            "IfcCircle" => steered(length.abs(), steps.max(chords(radius, length / radius)), |s| {
                along(s) / radius
            }),
            "IfcPolynomialCurve" => self.polynomial(parent, start, length, steps),
            _ if parent.is_a("IfcSpiral") => {
                let heading = self.spiral(parent, length.abs());
                steered(length.abs(), steps, |s| heading(along(s)))
            }
            _ => {
                let track = self.track(parent)?;
                let back = track.frame(start).inverse();
                let steps = track.steps(start, start + length.abs()).into_iter();
                steps.map(|distance| back.transform_point3(track.at(distance))).collect()
            }
        };
        let placement = self.frame(segment, "Placement")?;
        Ok(points.into_iter().map(|point| placement.transform_point3(point)).collect())
    }

    /// An IfcCurveMeasureSelect as a length along this curve.
    pub(super) fn distance(&self, measure: Value, curve: Instance) -> Option<f64> {
        let number = measure.number()?;
        let unit = match class_of(curve) {
            _ if measure.type_name() != Some("IfcParameterValue") => self.metres,
            "IfcCircle" => self.length(curve, "Radius").ok()? * self.radians,
            "IfcClothoid" => self.length(curve, "ClothoidConstant").ok()?.abs() * PI.sqrt(),
            "IfcLine" => self.length(curve.get("Dir").instance()?, "Magnitude").ok()?,
            _ => self.metres,
        };
        let distance = number * unit;
        if distance.abs() < super::FARTHEST { Some(distance) } else { None }
    }

    /// The heading after each distance.
    fn spiral(&self, spiral: Instance, length: f64) -> impl Fn(f64) -> f64 + use<> {
        let term = |name| self.length(spiral, name).ok().filter(|&term| term != 0.0);
        let powers: Vec<_> =
            TERMS.iter().filter_map(|&(name, power)| Some((term(name)?, power + 1))).collect();
        let (cosine, sine) = (term("CosineTerm"), term("SineTerm"));
        move |s: f64| {
            let powers =
                powers.iter().map(|&(a, n)| a.signum() * (s / a.abs()).powi(n) / f64::from(n));
            powers.sum::<f64>()
                + cosine.map_or(0.0, |a| length / (PI * a) * (PI * s / length).sin())
                + sine.map_or(0.0, |a| length / (TAU * a) * (1.0 - (TAU * s / length).cos()))
        }
    }

    /// A stretch of this length, set out from the origin along x.
    fn polynomial(&self, curve: Instance, start: f64, length: f64, steps: usize) -> Vec<DVec3> {
        /// No transition curve has half as many.
        const MOST_TERMS: usize = 16;
        /// The change of the parameter over which the curve's direction is taken.
        const NUDGE: f64 = 1e-3;
        let terms = ["CoefficientsX", "CoefficientsY", "CoefficientsZ"];
        let terms =
            terms.map(|axis| curve.get(axis).numbers().take(MOST_TERMS).collect::<Vec<_>>());
        let value = |own: &Vec<f64>, t: f64| own.iter().rev().fold(0.0, |sum, term| sum * t + term);
        let at = |t: f64| DVec3::from(terms.each_ref().map(|own| value(own, t))) * self.metres;
        let velocity = |t: f64| (at(t + NUDGE) - at(t - NUDGE)) / (2.0 * NUDGE);
        let (step, mut t) = (length / steps as f64, start / self.metres);
        let back = axes(None, (velocity(t) * step).try_normalize(), at(t)).inverse();
        let next = |_| {
            let point = back.transform_point3(at(t));
            t += step / velocity(t + step / 2.0 / velocity(t).length()).length();
            point
        };
        (0..=steps).map(next).collect()
    }

    /// Ahead, to the left and up.
    pub(super) fn offsets(&self, point: Instance) -> DVec3 {
        ["OffsetLongitudinal", "OffsetLateral", "OffsetVertical"]
            .map(|own| self.length_or_zero(point, own))
            .into()
    }

    /// The coordinate system at an IfcPointByDistanceExpression.
    pub(super) fn station(&mut self, point: Instance) -> Read<DAffine3> {
        let curve = required(point, "BasisCurve")?;
        let distance = self
            .distance(point.get("DistanceAlong"), curve)
            .ok_or_else(|| unusable(point, "DistanceAlong"))?;
        Ok(self.track(curve)?.frame(distance) * DAffine3::from_translation(self.offsets(point)))
    }

    /// An IfcAxis2PlacementLinear.
    pub(super) fn linear_frame(&mut self, placement: Instance) -> Read<DAffine3> {
        let station = self.station(required(placement, "Location")?)?;
        let (z, x) = (direction(placement.get("Axis")), direction(placement.get("RefDirection")));
        Ok(axes(z.or(Some(station.z_axis)), x.or(Some(station.x_axis)), station.translation))
    }

    /// A solid or surface through cross-sections, each of which passes evenly into the next.
    pub(super) fn sectioned(&mut self, item: Instance) -> Read<Mesh> {
        let profiles = members(item.get("CrossSections")).map(|profile| self.profile(profile?));
        let profiles: Vec<_> = profiles.collect::<Read<_>>()?;
        let pattern = profiles.iter().max_by_key(|profile| profile.points().count());
        let pattern = pattern.ok_or_else(|| unusable(item, "CrossSections"))?;
        let track = item.get("Directrix").instance().map(|curve| self.track(curve)).transpose()?;
        let (mut points, mut last) = (Vec::new(), None);
        for (profile, position) in profiles.iter().zip(members(item.get("CrossSectionPositions"))) {
            let position = position?;
            let section = pattern.counterparts(profile);
            self.spend(3 * section.len())?;
            let Some(track) = &track else {
                let frame = self.axis_placement(position)?;
                points.extend(section.iter().map(|&point| frame.transform_point3(point)));
                continue;
            };
            let station = position.get("Location").instance().unwrap_or(position);
            let distance = self.length(station, "DistanceAlong")?;
            let curve = track.frame(distance).matrix3;
            let (across, up) = if item.get("FixedAxisVertical").is("T") {
                (DVec3::Y, curve.transpose() * DVec3::Z)
            } else {
                section_axes(position, curve)
            };
            let offsets = self.offsets(station);
            let section: Vec<_> =
                section.iter().map(|point| offsets + point.x * across + point.y * up).collect();
            let Some((from, before)) = last.replace((distance, section.clone())) else { continue };
            for step in track.steps(from, distance) {
                self.spend(3 * section.len())?;
                let (frame, share) =
                    (track.frame(step), (step - from) / (distance - from).max(1e-9));
                points.extend(
                    before
                        .iter()
                        .zip(&section)
                        .map(|(a, &b)| frame.transform_point3(a.lerp(b, share))),
                );
            }
        }
        Ok(pattern.skin(points))
    }
}

/// Where a cross-section's x and y axes point, in a curve's frame: x ahead, y left and z up.
fn section_axes(position: Instance, curve: DMat3) -> (DVec3, DVec3) {
    /// The cosine of an angle that is only the rounding of a tangent.
    const ALONG: f64 = 0.999;
    let (mut up, mut reference) =
        (direction(position.get("Axis")), direction(position.get("RefDirection")));
    // The directions should be relative to the curve, but some exporters give its tangent.
    if reference.is_some_and(|own| own.x < ALONG && own.dot(curve.x_axis) > ALONG) {
        (up, reference) = (up.map(|up| curve.transpose() * up), None);
    }
    let frame = axes(up, reference, DVec3::ZERO);
    // Some mean by RefDirection the section's normal, and others its x axis.
    let is_normal = frame.x_axis.x.abs() >= frame.x_axis.y.abs();
    (if is_normal { frame.y_axis } else { frame.x_axis }, frame.z_axis)
}

//! Solids that a profile sweeps out, and the primitives, which are made in the same ways.

use std::f64::consts::{FRAC_PI_2, TAU};

use glam::{DAffine3, DVec2, DVec3};

use super::frames::direction;
use super::{Mesher, Read, class_of, either, required, unusable};
use crate::geometry::Mesh;
use crate::geometry::cross_section::{CrossSection, ellipse, frames_along};
use crate::geometry::curve::{chords, divide, without_repeats};
use crate::model::Instance;
use crate::plane::rectangle;

impl Mesher<'_> {
    /// The profile of a swept solid or surface.
    pub(super) fn swept_profile(&mut self, item: Instance) -> Read<CrossSection> {
        self.profile(either(item, ["SweptCurve", "SweptArea"])?)
    }

    pub(super) fn extruded_by(&self, item: Instance) -> Read<DVec3> {
        let ahead = direction(item.get("ExtrudedDirection"))
            .ok_or_else(|| unusable(item, "ExtrudedDirection"))?;
        Ok(ahead * self.length(item, "Depth")?)
    }

    pub(super) fn extrusion(&mut self, item: Instance) -> Read<Mesh> {
        let profile = self.swept_profile(item)?;
        let frames = [DAffine3::IDENTITY, DAffine3::from_translation(self.extruded_by(item)?)];
        self.swept(item, &profile, &frames)
    }

    pub(super) fn revolution(&mut self, item: Instance) -> Read<Mesh> {
        let profile = self.swept_profile(item)?;
        let axis = either(item, ["AxisPosition", "Axis"])?;
        let angle = item.get("Angle").number().map_or(TAU, |angle| angle * self.angle_unit(angle));
        let (origin, axis) = (self.point_at(axis, "Location")?, direction(axis.get("Axis")));
        self.swept(item, &profile, &turning(&profile, origin, axis.unwrap_or(DVec3::Z), angle))
    }

    /// A profile along a directrix, kept upright by a direction or by a surface.
    pub(super) fn along_directrix(&mut self, item: Instance) -> Read<Mesh> {
        let (profile, path) = (self.swept_profile(item)?, self.directrix(item)?);
        let frames = match item.get("ReferenceSurface").instance() {
            Some(surface) => {
                let normal = self.normals(surface)?;
                frames_along(&path, |point, ahead| Some(normal(point, ahead)))
            }
            None => {
                let fixed = direction(item.get("FixedReference"));
                frames_along(&path, |_, _| fixed)
            }
        };
        self.swept(item, &profile, &frames)
    }

    pub(super) fn swept_disk(&mut self, item: Instance) -> Read<Mesh> {
        let (outer, inner) =
            (self.length(item, "Radius")?, self.length_or_zero(item, "InnerRadius"));
        let mut rings = vec![ellipse(outer, outer)];
        if inner > 0.0 && inner < outer {
            rings.push(ellipse(inner, inner));
        }
        let frames = frames_along(&self.directrix(item)?, |_, _| None);
        self.swept(item, &CrossSection::area(rings), &frames)
    }

    /// Exporters agree on no parameters for a curve of pieces, and mean the whole of it. So they do
    /// by 0 to 1 of a polyline.
    pub(super) fn directrix(&mut self, item: Instance) -> Read<Vec<DVec3>> {
        let directrix = required(item, "Directrix")?;
        let ends = ["StartParam", "EndParam"].map(|end| item.get(end));
        if ends
            .iter()
            .any(|end| end.type_name().is_some_and(|name| name.ends_with("LengthMeasure")))
        {
            let track = self.track(directrix)?;
            let [from, to] = ends.map(|end| self.distance(end, directrix));
            let steps = track.steps(from.unwrap_or(track.range().0), to.unwrap_or(track.range().1));
            self.spend(steps.len())?;
            return Ok(without_repeats(
                steps.into_iter().map(|distance| track.at(distance)).collect(),
            ));
        }
        let curve = self.curve(directrix)?;
        let is_pieced =
            directrix.is_any(&["IfcCompositeCurve", "IfcIndexedPolyCurve", "IfcTrimmedCurve"]);
        let given = ends.map(|end| end.number());

        let (unit, whole) = (self.parameter_unit(&curve, &given), curve.range());
        let from = given[0].map_or(whole.0, |t| t * unit);
        let to = given[1].map_or(whole.1, |t| t * unit);
        let is_whole = is_pieced
            || given == [None, None]
            || from == to
            || (class_of(directrix) == "IfcPolyline" && (from, to) == (0.0, 1.0));
        let points = if is_whole { curve.points() } else { curve.between(from, to, true) };
        self.spend(points.len())?;
        Ok(without_repeats(points))
    }

    /// Carries the profile through the frames, tapering if the item has a second profile.
    fn swept(&mut self, item: Instance, profile: &CrossSection, frames: &[DAffine3]) -> Read<Mesh> {
        self.spend(3 * frames.len() * profile.points().count())?;
        let mesh = match item.get("EndSweptArea").instance() {
            None => profile.sweep(frames),
            Some(end) => {
                let end =
                    self.profile(end).or_else(|reason| self.pointed_end(end).or(Err(reason)))?;
                let ends = profile.counterparts(&end);
                let shares = frames.iter().zip(divide(0.0, 1.0, frames.len() - 1));
                let sections = shares.flat_map(|(frame, share)| {
                    profile
                        .points()
                        .zip(&ends)
                        .map(move |(a, &b)| frame.transform_point3(a.lerp(b, share)))
                });
                profile.skin(sections.collect())
            }
        };
        Ok(mesh.transformed(self.frame(item, "Position")?))
    }

    pub(super) fn primitive(&mut self, item: Instance) -> Read<Mesh> {
        let size = |attribute| self.length(item, attribute);
        let base = |x: f64, y: f64| {
            CrossSection::area(vec![rectangle(DVec2::ZERO, DVec2::new(x, y)).into()])
        };
        let disk = |radius: f64| CrossSection::area(vec![ellipse(radius, radius)]);
        let pointed = |base: CrossSection, apex: DVec3| {
            base.skin(base.points().chain(base.points().map(|_| apex)).collect())
        };
        let mut mesh = match class_of(item) {
            "IfcBlock" => {
                base(size("XLength")?, size("YLength")?).extrude(DVec3::Z * size("ZLength")?)
            }
            "IfcRightCircularCylinder" => disk(size("Radius")?).extrude(DVec3::Z * size("Height")?),
            "IfcRightCircularCone" => {
                pointed(disk(size("BottomRadius")?), DVec3::Z * size("Height")?)
            }
            "IfcRectangularPyramid" => {
                let (x, y) = (size("XLength")?, size("YLength")?);
                pointed(base(x, y), DVec3::new(x / 2.0, y / 2.0, size("Height")?))
            }
            _ => sphere(size("Radius")?),
        };
        self.spend(mesh.size())?;
        mesh.weld();
        Ok(mesh.transformed(self.frame(item, "Position")?))
    }
}

/// The frames of a profile that turns about an axis.
fn turning(profile: &CrossSection, origin: DVec3, axis: DVec3, angle: f64) -> Vec<DAffine3> {
    let radius =
        profile.points().map(|point| (point - origin).cross(axis).length()).fold(0.0, f64::max);
    let (there, back) = (DAffine3::from_translation(origin), DAffine3::from_translation(-origin));
    let angles = divide(0.0, angle.clamp(-TAU, TAU), chords(radius, angle));
    angles.map(|angle| there * DAffine3::from_axis_angle(axis, angle) * back).collect()
}

/// No sphere has more polygons than one of a metre.
fn sphere(radius: f64) -> Mesh {
    let pattern = radius.abs().min(1.0);
    let latitudes = divide(-FRAC_PI_2, FRAC_PI_2, chords(pattern, TAU / 2.0));
    let meridian = CrossSection::area(vec![
        latitudes.map(|angle| DVec2::from_angle(angle) * pattern).collect(),
    ]);
    let mesh = meridian.sweep(&turning(&meridian, DVec3::ZERO, DVec3::Y, TAU));
    mesh.transformed(DAffine3::from_scale(DVec3::splat(radius / pattern)))
}

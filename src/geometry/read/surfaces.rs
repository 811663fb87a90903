//! Curved surfaces, and the faces that lie on them.

use std::f64::consts::{FRAC_PI_2, TAU};

use glam::{DAffine3, DQuat, DVec2, DVec3};

use super::curves::knots;
use super::frames::{axes, direction};
use super::{Mesher, Read, class_of, is_false, required, too_large, unsupported, unusable};
use crate::geometry::Mesh;
use crate::geometry::cross_section::CrossSection;
use crate::geometry::curve::{Curve, chords, divide, refine, reversed};
use crate::geometry::curved_face::CurvedFace;
use crate::geometry::spline::unweighted;
use crate::geometry::surface::Surface;
use crate::model::{Instance, Value};
use crate::statistics::extremes;

type Rows = Vec<Vec<DVec3>>;

impl Mesher<'_> {
    pub(super) fn curved_face(
        &mut self,
        face: Instance,
        surface: Instance,
        mut loops: Rows,
    ) -> Read<Mesh> {
        let surface = self.surface(surface, &loops.concat())?;
        let is_reversed = is_false(face, "SameSense");
        if is_reversed {
            loops = loops.into_iter().map(reversed).collect();
        }
        let mut mesh =
            CurvedFace::new(&surface).mesh(&loops, &mut self.points).map_err(too_large)?;
        if is_reversed {
            mesh.flip();
        }
        Ok(mesh)
    }

    /// A surface that is an item by itself.
    pub(super) fn sheet(&mut self, item: Instance) -> Read<Mesh> {
        let basis = item.get("BasisSurface").instance();
        let Some(plane) = basis.filter(|basis| class_of(*basis) == "IfcPlane") else {
            if basis.is_some() {
                self.doubt.get_or_insert(format!("{item} is drawn without its trimming"));
            }
            return Ok(self.surface(item, &[])?.mesh());
        };
        let area = match class_of(item) {
            "IfcRectangularTrimmedSurface" => {
                let (u, v) = (["U1", "U2", "U2", "U1"], ["V1", "V1", "V2", "V2"]);
                let corner =
                    |n: usize| Ok(DVec2::new(self.length(item, u[n])?, self.length(item, v[n])?));
                CrossSection::area(vec![(0..4).map(corner).collect::<Read<_>>()?])
            }
            _ => self.bounded(required(item, "OuterBoundary")?, item.get("InnerBoundaries"))?,
        };
        Ok(area.sheet().transformed(self.frame(plane, "Position")?))
    }

    /// An endless surface is made just long enough to hold these points.
    fn surface(&mut self, surface: Instance, held: &[DVec3]) -> Read<Surface> {
        if let Some(basis) = surface.get("BasisSurface").instance() {
            return self.nested(surface, |mesher| mesher.surface(basis, held));
        }
        let mut frame = self.frame(surface, "Position")?;
        let inverse = frame.inverse();
        let held: Vec<_> = held.iter().map(|&point| inverse.transform_point3(point)).collect();
        let meridian = |centre: f64, radius: f64| {
            Curve::Conic(DAffine3::from_cols(
                DVec3::X * radius,
                DVec3::Z * radius,
                DVec3::NEG_Y,
                DVec3::X * centre,
            ))
        };
        let rows = match class_of(surface) {
            "IfcCylindricalSurface" => {
                let origin = DVec3::X * self.length(surface, "Radius")?;
                self.revolved(Curve::Line { origin, step: DVec3::Z }, DAffine3::IDENTITY, &held)?
            }
            "IfcSphericalSurface" => {
                let half = meridian(0.0, self.length(surface, "Radius")?)
                    .between(-FRAC_PI_2, FRAC_PI_2, true);
                self.revolved(Curve::Polyline(half), DAffine3::IDENTITY, &held)?
            }
            "IfcToroidalSurface" => {
                let tube = meridian(
                    self.length(surface, "MajorRadius")?,
                    self.length(surface, "MinorRadius")?,
                );
                self.revolved(tube, DAffine3::IDENTITY, &held)?
            }
            "IfcSurfaceOfRevolution" => {
                let axis = required(surface, "AxisPosition")?;
                let axis =
                    axes(direction(axis.get("Axis")), None, self.point_at(axis, "Location")?);
                let generator = self.generator(surface)?;
                frame *= axis;
                self.revolved(generator, axis.inverse(), &held)?
            }
            "IfcSurfaceOfLinearExtrusion" => self.extruded(surface, &held)?,
            _ if surface.is_a("IfcBSplineSurface") => self.spline_rows(surface)?,
            _ => return Err(unsupported(surface, "a surface")),
        };
        Ok(Surface::new(rows).ok_or_else(|| format!("{surface} has no extent"))?.transformed(frame))
    }

    /// The curve that sweeps out a surface, which unlike a solid's profile may leave its plane.
    fn generator(&mut self, surface: Instance) -> Read<Curve> {
        let profile = required(surface, "SweptCurve")?;
        if let Some(curve) =
            ["Curve", "OuterCurve"].iter().find_map(|own| profile.get(own).instance())
        {
            return self.curve(curve);
        }
        let outline = self.profile(profile)?;
        let first = outline.points().next().ok_or_else(|| unusable(surface, "SweptCurve"))?;
        Ok(Curve::Polyline(outline.points().chain([first]).collect()))
    }

    /// Rows round the z axis, after `upright` has moved the generator and the points.
    fn revolved(&mut self, generator: Curve, upright: DAffine3, held: &[DVec3]) -> Read<Rows> {
        /// In metres: a point is beyond the tip of a cone only if it fits this much better there.
        const CLEARLY: f64 = 1e-3;
        let meridian = match generator {
            Curve::Line { origin, step } => {
                let (origin, step) =
                    (upright.transform_point3(origin), upright.transform_vector3(step));
                let outward =
                    origin.with_z(0.0).normalize_or(step.with_z(0.0).normalize_or(DVec3::X));
                let line = Curve::Line { origin, step };
                let parameter = |&point: &DVec3| {
                    let point = upright.transform_point3(point);
                    let turned = [1.0, -1.0]
                        .map(|side| (outward * side * point.truncate().length()).with_z(point.z));
                    let [near, far] = turned.map(|point| (line.parameter_of(point), point));
                    let miss = |(t, point): (f64, DVec3)| line.at(t).distance(point);
                    if miss(far) < miss(near) - CLEARLY { far.0 } else { near.0 }
                };
                let (from, to) = extremes(held.iter().map(parameter));
                vec![line.at(from), line.at(to)]
            }
            curve => curve
                .points()
                .into_iter()
                .map(|point| upright.transform_point3(point))
                .collect::<Vec<_>>(),
        };
        let steps =
            chords(meridian.iter().map(|point| point.truncate().length()).fold(0.0, f64::max), TAU);
        self.spend(meridian.len() * steps / 4)?;
        let turns: Vec<_> = divide(0.0, TAU, steps).map(DQuat::from_rotation_z).collect();
        Ok(meridian
            .into_iter()
            .map(|point| turns.iter().map(|turn| turn * point).collect())
            .collect())
    }

    fn extruded(&mut self, surface: Instance, held: &[DVec3]) -> Read<Rows> {
        let ahead = direction(surface.get("ExtrudedDirection"))
            .ok_or_else(|| unusable(surface, "ExtrudedDirection"))?;
        let row = match self.generator(surface)? {
            Curve::Line { origin, step } => {
                let across = Curve::Line { origin, step: step.reject_from(ahead) };
                let (from, to) = extremes(held.iter().map(|&point| across.parameter_of(point)));
                vec![origin + from * step, origin + to * step]
            }
            curve => curve.points(),
        };
        self.spend(row.len())?;
        let [own, theirs] =
            [&row[..], held].map(|points| extremes(points.iter().map(|point| point.dot(ahead))));
        let ends = [theirs.0 - own.1, theirs.1 - own.0];
        Ok(ends.map(|end| row.iter().map(|point| point + ahead * end).collect()).into())
    }

    fn spline_rows(&mut self, surface: Instance) -> Read<Rows> {
        let unset = Value::unset(surface.model());
        let weights = surface.get("WeightsData").items().chain(std::iter::repeat(unset));
        let control = surface.get("ControlPointsList").items().zip(weights);
        let control: Vec<_> = control
            .map(|(points, weights)| self.control_points(points, weights))
            .collect::<Read<_>>()?;
        let width = control.iter().map(Vec::len).min().unwrap_or(0);
        let (along_u, along_v) = (knots(surface, "U", control.len())?, knots(surface, "V", width)?);
        let at =
            |u: f64, v: f64| unweighted(along_u.blend(u, |n| along_v.blend(v, |m| control[n][m])));
        let cost = (along_u.degree() * along_v.degree()).pow(2).div_ceil(64);
        let [mut us, mut vs] = [&along_u, &along_v].map(|knots| knots.steps(knots.degree().min(3)));
        self.spend((us.len() + vs.len()) * 16 * cost)?;
        let probes =
            |steps: &[f64]| divide(steps[0], steps[steps.len() - 1], 4).collect::<Vec<_>>();
        let finest = |all: Vec<Vec<f64>>| all.into_iter().max_by_key(Vec::len).unwrap_or_default();
        us = finest(probes(&vs).into_iter().map(|v| refine(us.clone(), |u| at(u, v))).collect());
        vs = finest(probes(&us).into_iter().map(|u| refine(vs.clone(), |v| at(u, v))).collect());
        self.spend(us.len().saturating_mul(vs.len() * cost))?;
        Ok(vs.iter().map(|&v| us.iter().map(|&u| at(u, v)).collect()).collect())
    }

    /// For a point on the surface and a direction along it, a vector that stands out of it.
    pub(super) fn normals(
        &mut self,
        surface: Instance,
    ) -> Read<impl Fn(DVec3, DVec3) -> DVec3 + use<>> {
        let surface = surface.get("BasisSurface").instance().unwrap_or(surface);
        let (frame, kind) = (self.frame(surface, "Position")?, class_of(surface));
        let ruling =
            direction(surface.get("ExtrudedDirection")).map(|own| frame.transform_vector3(own));
        if !surface.is_a("IfcElementarySurface") && ruling.is_none() {
            self.doubt.get_or_insert(format!(
                "the profile that is swept along {surface} may be turned the wrong way"
            ));
        }
        Ok(move |point: DVec3, ahead: DVec3| match (kind, ruling) {
            (_, Some(ruling)) => ahead.cross(ruling),
            ("IfcCylindricalSurface", _) => (point - frame.translation).reject_from(frame.z_axis),
            ("IfcSphericalSurface", _) => point - frame.translation,
            _ => frame.z_axis,
        })
    }
}

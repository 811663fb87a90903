//! Curves and edges.

use glam::{DAffine3, DVec3, DVec4};

use super::frames::direction;
use super::{
    Mesher, Read, class_of, is_false, members, required, unsupported, unusable, within_reach,
};
use crate::geometry::curve::{Curve, SAME, arc_through, joined, offset, reversed, with_ends};
use crate::geometry::spline::{Knots, weighted};
use crate::model::{Instance, Value};

impl Mesher<'_> {
    pub(super) fn polyline(&mut self, curve: Instance) -> Read<Vec<DVec3>> {
        let points = self.curve(curve)?.points();
        self.spend(points.len())?;
        Ok(points)
    }

    pub(super) fn curve(&mut self, curve: Instance) -> Read<Curve> {
        if matches!(
            class_of(curve),
            "IfcAlignmentCurve"
                | "IfcGradientCurve"
                | "IfcSegmentedReferenceCurve"
                | "IfcOffsetCurveByDistances"
        ) {
            let track = self.track(curve)?;
            self.spend(track.points().len())?;
            return Ok(Curve::Polyline(track.points().to_vec()));
        }
        self.nested(curve, |mesher| match class_of(curve) {
            "IfcLine" => mesher.line(curve),
            "IfcCircle" => mesher.conic(curve, ["Radius", "Radius"]),
            "IfcEllipse" => mesher.conic(curve, ["SemiAxis1", "SemiAxis2"]),
            "IfcBSplineCurve"
            | "IfcBSplineCurveWithKnots"
            | "IfcRationalBSplineCurveWithKnots"
            | "IfcBezierCurve"
            | "IfcRationalBezierCurve" => mesher.spline(curve),
            "IfcSurfaceCurve" | "IfcIntersectionCurve" | "IfcSeamCurve" => {
                mesher.curve(required(curve, "Curve3D")?)
            }
            _ => match mesher.pieced(curve)? {
                points if points.is_empty() => Err(format!("{curve} has no points")),
                points => {
                    points.iter().try_for_each(|&point| within_reach(point, curve))?;
                    Ok(Curve::Polyline(points))
                }
            },
        })
    }

    /// The curves that are only known as polylines.
    fn pieced(&mut self, curve: Instance) -> Read<Vec<DVec3>> {
        match class_of(curve) {
            "IfcPolyline" => self.points(curve.get("Points")),
            "IfcIndexedPolyCurve" => self.indexed(curve),
            "IfcTrimmedCurve" => self.trimmed(curve),
            "IfcOffsetCurve2D" | "IfcOffsetCurve3D" => {
                let basis = self.polyline(required(curve, "BasisCurve")?)?;
                let normal = direction(curve.get("RefDirection")).unwrap_or(DVec3::Z);
                Ok(offset(&basis, normal, self.length(curve, "Distance")?))
            }
            "IfcCompositeCurveSegment" | "IfcReparametrisedCompositeCurveSegment" => {
                self.directed(curve, "ParentCurve", "SameSense")
            }
            "IfcCurveSegment" => self.curve_segment(curve),
            "IfcOrientedEdge" => self.directed(curve, "EdgeElement", "Orientation"),
            "IfcEdge" | "IfcEdgeCurve" | "IfcSubedge" => self.edge(curve),
            "IfcEdgeLoop" | "IfcPath" => self.composite(curve.get("EdgeList")),
            _ if curve.is_a("IfcCompositeCurve") => self.composite(curve.get("Segments")),
            _ if curve.is_a("IfcCurveSegment2D") => self.plan_segment(curve),
            _ => Err(unsupported(curve, "a curve")),
        }
    }

    fn directed(&mut self, piece: Instance, curve: &str, sense: &str) -> Read<Vec<DVec3>> {
        let points = self.polyline(required(piece, curve)?)?;
        Ok(if is_false(piece, sense) { reversed(points) } else { points })
    }

    fn composite(&mut self, pieces: Value) -> Read<Vec<DVec3>> {
        Ok(joined(members(pieces).map(|piece| self.polyline(piece?)).collect::<Read<_>>()?))
    }

    fn line(&mut self, line: Instance) -> Read<Curve> {
        let vector = required(line, "Dir")?;
        let ahead =
            direction(vector.get("Orientation")).ok_or_else(|| unusable(vector, "Orientation"))?;
        let magnitude = self.length(vector, "Magnitude")?;
        Ok(Curve::Line {
            origin: self.point_at(line, "Pnt")?,
            step: ahead * if magnitude == 0.0 { self.metres } else { magnitude },
        })
    }

    fn conic(&mut self, conic: Instance, radii: [&str; 2]) -> Read<Curve> {
        let size = DVec3::new(self.length(conic, radii[0])?, self.length(conic, radii[1])?, 1.0);
        if size.min_element() <= 0.0 {
            return Err(unusable(conic, radii[usize::from(size.x > 0.0)]));
        }
        Ok(Curve::Conic(self.frame(conic, "Position")? * DAffine3::from_scale(size)))
    }

    fn spline(&mut self, spline: Instance) -> Read<Curve> {
        let control =
            self.control_points(spline.get("ControlPointsList"), spline.get("WeightsData"))?;
        let knots = knots(spline, "", control.len())?;
        self.spend(control.len() * knots.degree().pow(2))?;
        Ok(Curve::Spline(knots, control))
    }

    pub(super) fn control_points(&mut self, points: Value, weights: Value) -> Read<Vec<DVec4>> {
        /// Points are divided by their weights, which must keep them finite.
        const HEAVIEST: f64 = 1e9;
        let mut weights = weights.numbers().map(|weight| weight.clamp(1.0 / HEAVIEST, HEAVIEST));
        let points = self.points(points)?.into_iter();
        Ok(points.map(|point| weighted(point, weights.next().unwrap_or(1.0))).collect())
    }

    fn indexed(&mut self, curve: Instance) -> Read<Vec<DVec3>> {
        let points = self.point_list(curve, "Points")?;
        let mut whole = Vec::new();
        for segment in curve.get("Segments").items() {
            let corners = segment.items().map(|index| points.get(position(index)?).copied());
            let corners: Vec<_> =
                corners.collect::<Option<_>>().ok_or_else(|| unusable(curve, "Segments"))?;
            let piece = match corners[..] {
                [a, b, c] if segment.type_name() == Some("IfcArcIndex") => arc_through(a, b, c),
                _ => corners,
            };
            self.spend(piece.len())?;
            whole.extend(piece);
        }
        whole.dedup();
        Ok(if whole.is_empty() { points.to_vec() } else { whole })
    }

    fn trimmed(&mut self, curve: Instance) -> Read<Vec<DVec3>> {
        let basis = self.curve(required(curve, "BasisCurve")?)?;
        let given = ["Trim1", "Trim2"].map(|trim| curve.get(trim).numbers().next());
        let unit = self.parameter_unit(&basis, &given);
        let prefers_parameters = curve.get("MasterRepresentation").is("PARAMETER");
        let mut end = |trim: &str, given: Option<f64>| {
            if let Some(point) = curve.get(trim).instances().next()
                && (given.is_none() || !prefers_parameters)
            {
                return Ok(basis.parameter_of(self.point(point)?));
            }
            given.map(|t| t * unit).ok_or_else(|| unusable(curve, trim))
        };
        let (from, to) = (end("Trim1", given[0])?, end("Trim2", given[1])?);
        Ok(basis.between(from, to, !is_false(curve, "SenseAgreement")))
    }

    /// The size of a step in the file's parameters of this curve, given those in use.
    pub(super) fn parameter_unit(&self, curve: &Curve, given: &[Option<f64>]) -> f64 {
        let largest = given.iter().flatten().fold(0.0, |most, t| t.abs().max(most));
        if matches!(curve, Curve::Conic(_)) { self.angle_unit(largest) } else { 1.0 }
    }

    fn edge(&mut self, edge: Instance) -> Read<Vec<DVec3>> {
        if let Some(points) = self.edges.remove(&edge.handle()) {
            return Ok(points);
        }
        let (start, end) = (self.point_at(edge, "EdgeStart")?, self.point_at(edge, "EdgeEnd")?);
        let Some(geometry) = edge.get("EdgeGeometry").instance() else {
            return Ok(vec![start, end]);
        };
        let curve = self.curve(geometry)?;
        let from = curve.parameter_of(start);
        let to = if start.distance(end) < SAME { from } else { curve.parameter_of(end) };
        let points = with_ends(curve.between(from, to, !is_false(edge, "SameSense")), start, end);
        self.edges.insert(edge.handle(), points.clone());
        Ok(points)
    }
}

/// A place in a list, which the file counts from 1.
pub fn position(index: Value) -> Option<usize> {
    usize::try_from(index.integer()?).ok()?.checked_sub(1)
}

/// The knots of a curve, or of a surface in its direction `U` or `V`. A Bézier curve lists none.
pub fn knots(spline: Instance, direction: &str, points: usize) -> Read<Knots> {
    let get = |attribute: &str| spline.get(&format!("{direction}{attribute}"));
    let degree = get("Degree").number().unwrap_or(0.0).clamp(0.0, points as f64) as usize;
    let counts = get(if direction.is_empty() { "KnotMultiplicities" } else { "Multiplicities" });
    let listed = get("Knots").numbers().zip(counts.numbers());
    let listed = listed.flat_map(|(knot, count)| std::iter::repeat_n(knot, count as usize));
    let knots = if get("Knots").is_set() {
        listed.take(points + degree + 2).collect()
    } else {
        let last = (points + degree).saturating_sub(2);
        let piece = |n: usize| (n.saturating_sub(1).min(last) / degree.max(1)) as f64;
        (0..=points + degree).map(piece).collect()
    };
    Knots::new(degree, knots, points).ok_or_else(|| unusable(spline, "Knots"))
}

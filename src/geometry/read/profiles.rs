//! Profiles: drawn with curves, derived from others, or given by their dimensions.

use glam::{DAffine3, DVec2, DVec3};

use super::{Mesher, Read, class_of, members, required, unsupported, unusable};
use crate::geometry::cross_section::{CrossSection, ellipse, rounded};
use crate::geometry::curve::{self, SAME, offset, reversed, without_repeats};
use crate::geometry::region::Ring;
use crate::model::{Instance, Value};

/// `(x, y, radius)`
type Corners = Vec<(f64, f64, f64)>;

impl Mesher<'_> {
    pub(super) fn profile(&mut self, profile: Instance) -> Read<CrossSection> {
        self.nested(profile, |mesher| match class_of(profile) {
            "IfcArbitraryClosedProfileDef" | "IfcArbitraryProfileDefWithVoids" => {
                mesher.bounded(required(profile, "OuterCurve")?, profile.get("InnerCurves"))
            }
            "IfcArbitraryOpenProfileDef" => {
                Ok(CrossSection::line(flat(mesher.polyline(required(profile, "Curve")?)?)))
            }
            "IfcCenterLineProfileDef" => {
                let middle = without_repeats(mesher.polyline(required(profile, "Curve")?)?);
                let half = mesher.length(profile, "Thickness")? / 2.0;
                let sides =
                    [offset(&middle, DVec3::Z, -half), reversed(offset(&middle, DVec3::Z, half))];
                Ok(CrossSection::area(vec![flat(sides.concat())]))
            }
            "IfcOpenCrossProfileDef" => mesher.open_cross(profile),
            "IfcCompositeProfileDef" => {
                let parts = members(profile.get("Profiles")).map(|part| mesher.profile(part?));
                let parts: Vec<_> = parts.collect::<Read<_>>()?;
                let is_open = parts.iter().all(|part| part.is_open);
                Ok(CrossSection {
                    shapes: parts.into_iter().flat_map(|part| part.shapes).collect(),
                    is_open,
                })
            }
            "IfcDerivedProfileDef" => {
                let operator = mesher.operator(required(profile, "Operator")?)?;
                Ok(mesher.profile(required(profile, "ParentProfile")?)?.transformed(operator))
            }
            "IfcMirroredProfileDef" => {
                let mirror = DAffine3::from_scale(DVec3::new(-1.0, 1.0, 1.0));
                Ok(mesher.profile(required(profile, "ParentProfile")?)?.transformed(mirror))
            }
            _ => mesher.standard(profile, class_of(profile) == "IfcTrapeziumProfileDef"),
        })
    }

    /// The end of a solid that tapers to an edge or a point.
    pub(super) fn pointed_end(&mut self, profile: Instance) -> Read<CrossSection> {
        self.standard(profile, true)
    }

    fn standard(&mut self, profile: Instance, may_be_pointed: bool) -> Read<CrossSection> {
        let rings = self.dimensioned(profile, may_be_pointed)?;
        self.spend(rings.iter().map(Vec::len).sum())?;
        Ok(CrossSection::area(rings).transformed(self.frame(profile, "Position")?))
    }

    /// The area within one closed curve and outside some others.
    pub(super) fn bounded(&mut self, outer: Instance, holes: Value) -> Read<CrossSection> {
        let mut rings = vec![flat(curve::ring(self.polyline(outer)?))];
        if rings[0].len() < 3 {
            return Err(format!("{outer} encloses no area"));
        }
        for hole in members(holes) {
            let ring = flat(curve::ring(self.polyline(hole?)?));
            if ring.len() > 2 {
                rings.push(ring);
            }
        }
        self.spend_on_face(&rings)?;
        Ok(CrossSection::area(rings))
    }

    fn open_cross(&mut self, profile: Instance) -> Read<CrossSection> {
        let start =
            profile.get("OffsetPoint").instance().map(|point| self.point(point)).transpose()?;
        let mut points = vec![start.unwrap_or_default().truncate()];
        let is_level = profile.get("HorizontalWidths").is("T");
        for (width, slope) in profile.get("Widths").numbers().zip(profile.get("Slopes").numbers()) {
            let ahead = -DVec2::from_angle(slope * self.radians);
            let length = width * self.metres / if is_level { ahead.x.abs() } else { 1.0 };
            points.push(points[points.len() - 1] + ahead * length);
        }
        self.spend(points.len())?;
        Ok(CrossSection::line(points))
    }

    /// The rings of an IfcParameterizedProfileDef, centred on their bounding box.
    fn dimensioned(&self, profile: Instance, may_be_pointed: bool) -> Read<Vec<Ring>> {
        let size = StandardSection { mesher: self, profile, may_be_pointed };
        let wall = size.optional("WallThickness");
        let mut rings = Vec::new();
        match class_of(profile) {
            "IfcCircleProfileDef" | "IfcCircleHollowProfileDef" => {
                let radius = size.of("Radius")?;
                rings.push(ellipse(radius, radius));
                if wall > 0.0 && wall < radius {
                    rings.push(ellipse(radius - wall, radius - wall));
                }
            }
            "IfcEllipseProfileDef" => {
                rings.push(ellipse(size.of("SemiAxis1")?, size.of("SemiAxis2")?))
            }
            "IfcRectangleProfileDef"
            | "IfcRoundedRectangleProfileDef"
            | "IfcRectangleHollowProfileDef" => {
                let (x, y) = (size.half("XDim")?, size.half("YDim")?);
                let rectangle =
                    |x: f64, y: f64, r| rounded(&[(-x, -y, r), (x, -y, r), (x, y, r), (-x, y, r)]);
                rings.push(rectangle(
                    x,
                    y,
                    size.optional("RoundingRadius") + size.optional("OuterFilletRadius"),
                ));
                if wall > 0.0 && wall < x.min(y) {
                    rings.push(rectangle(x - wall, y - wall, size.optional("InnerFilletRadius")));
                }
            }
            "IfcTrapeziumProfileDef" => rings.push(rounded(&size.trapezium()?)),
            "IfcIShapeProfileDef" | "IfcAsymmetricIShapeProfileDef" => {
                rings.push(rounded(&size.i_shape()?))
            }
            "IfcLShapeProfileDef" => rings.push(rounded(&size.l_shape()?)),
            "IfcTShapeProfileDef" => rings.push(rounded(&size.t_shape()?)),
            "IfcUShapeProfileDef" => rings.push(rounded(&size.u_shape()?)),
            "IfcCShapeProfileDef" => rings.push(rounded(&size.c_shape()?)),
            "IfcZShapeProfileDef" => rings.push(rounded(&size.z_shape()?)),
            "IfcCraneRailAShapeProfileDef" | "IfcCraneRailFShapeProfileDef" => {
                rings.push(rounded(&size.crane_rail()?))
            }
            _ => return Err(unsupported(profile, "a profile")),
        }
        Ok(rings)
    }
}

fn flat(points: Vec<DVec3>) -> Ring {
    points.into_iter().map(DVec3::truncate).collect()
}

/// The outlines of standard sections. Flanges are drawn at their mean thickness, without slope.
struct StandardSection<'a> {
    mesher: &'a Mesher<'a>,
    profile: Instance<'a>,
    /// A width of zero breaks the schema, but here its meaning is plain.
    may_be_pointed: bool,
}

impl StandardSection<'_> {
    fn of(&self, attribute: &str) -> Read<f64> {
        let size = self.mesher.length(self.profile, attribute)?.abs();
        if size > 0.0 {
            Ok(size)
        } else if self.may_be_pointed {
            // Its corners stay apart, so that each has its counterpart in another profile.
            Ok(2.0 * SAME)
        } else {
            Err(unusable(self.profile, attribute))
        }
    }

    fn half(&self, attribute: &str) -> Read<f64> {
        Ok(self.of(attribute)? / 2.0)
    }

    fn optional(&self, attribute: &str) -> f64 {
        self.mesher.length_or_zero(self.profile, attribute).abs()
    }

    /// The first of these attributes that the profile has.
    fn first(&self, attributes: &[&str]) -> Read<f64> {
        let found = attributes.iter().find_map(|attribute| self.of(attribute).ok());
        found.ok_or_else(|| unusable(self.profile, &attributes.join(" or ")))
    }

    fn trapezium(&self) -> Read<Corners> {
        let (x, y) = (self.half("BottomXDim")?, self.half("YDim")?);
        let left = self.mesher.length(self.profile, "TopXOffset")? - x;
        let right = left + self.of("TopXDim")?;
        let middle = left.min(-x).midpoint(right.max(x));
        Ok([(-x, -y), (x, -y), (right, y), (left, y)].map(|(x, y)| (x - middle, y, 0.0)).into())
    }

    fn i_shape(&self) -> Read<Corners> {
        let (y, web) = (self.half("OverallDepth")?, self.half("WebThickness")?);
        let flange = |side: &str, sign: f64| -> Read<Corners> {
            let own = |name: &str, plain| {
                self.first(&[&format!("{side}Flange{name}"), &format!("BottomFlange{name}"), plain])
            };
            let (x, inner) =
                (own("Width", "OverallWidth")? / 2.0, y - own("Thickness", "FlangeThickness")?);
            let edge = own("EdgeRadius", "FlangeEdgeRadius").unwrap_or(0.0);
            let fillet = own("FilletRadius", "FilletRadius").unwrap_or(0.0);
            Ok(vec![(x, sign * y, 0.0), (x, sign * inner, edge), (web, sign * inner, fillet)])
        };
        let mut right = flange("Bottom", -1.0)?;
        right.extend(flange("Top", 1.0)?.into_iter().rev());
        Ok(mirrored(right, -1.0, 1.0))
    }

    fn l_shape(&self) -> Read<Corners> {
        let (x, y, t) =
            (self.first(&["Width", "Depth"])? / 2.0, self.half("Depth")?, self.of("Thickness")?);
        let (fillet, edge) = (self.optional("FilletRadius"), self.optional("EdgeRadius"));
        Ok(vec![
            (-x, -y, 0.0),
            (x, -y, 0.0),
            (x, t - y, edge),
            (t - x, t - y, fillet),
            (t - x, y, edge),
            (-x, y, 0.0),
        ])
    }

    fn t_shape(&self) -> Read<Corners> {
        let (x, y, web) =
            (self.half("FlangeWidth")?, self.half("Depth")?, self.half("WebThickness")?);
        let inner = y - self.of("FlangeThickness")?;
        let [tip, fillet, edge] =
            ["WebEdgeRadius", "FilletRadius", "FlangeEdgeRadius"].map(|r| self.optional(r));
        Ok(mirrored(
            vec![(web, -y, tip), (web, inner, fillet), (x, inner, edge), (x, y, 0.0)],
            -1.0,
            1.0,
        ))
    }

    fn u_shape(&self) -> Read<Corners> {
        let (x, y) = (self.half("FlangeWidth")?, self.half("Depth")?);
        let (web, inner) = (self.of("WebThickness")? - x, self.of("FlangeThickness")? - y);
        let (fillet, edge) = (self.optional("FilletRadius"), self.optional("EdgeRadius"));
        Ok(mirrored(
            vec![(-x, -y, 0.0), (x, -y, 0.0), (x, inner, edge), (web, inner, fillet)],
            1.0,
            -1.0,
        ))
    }

    fn c_shape(&self) -> Read<Corners> {
        let (x, y, t) = (self.half("Width")?, self.half("Depth")?, self.of("WallThickness")?);
        let (lip, inner) = (self.of("Girth")? - y, self.optional("InternalFilletRadius"));
        let outer = if inner > 0.0 { inner + t } else { 0.0 };
        let outside = [(-x, -y, outer), (x, -y, outer), (x, lip, 0.0)];
        let inside = [(x - t, lip, 0.0), (x - t, t - y, inner), (t - x, t - y, inner)];
        Ok(mirrored([outside, inside].concat(), 1.0, -1.0))
    }

    fn z_shape(&self) -> Read<Corners> {
        let (y, web) = (self.half("Depth")?, self.half("WebThickness")?);
        let (x, inner) = (self.of("FlangeWidth")? - web, self.of("FlangeThickness")? - y);
        let (fillet, edge) = (self.optional("FilletRadius"), self.optional("EdgeRadius"));
        let lower = [(-web, -y, 0.0), (x, -y, 0.0), (x, inner, edge), (web, inner, fillet)];
        Ok([lower, lower.map(|(x, y, radius)| (-x, -y, radius))].concat())
    }

    fn crane_rail(&self) -> Read<Corners> {
        let (y, head, web) =
            (self.half("OverallHeight")?, self.half("HeadWidth")?, self.half("WebThickness")?);
        let base = self.first(&["BaseWidth2", "HeadWidth"])? / 2.0;
        let [toe, ankle] =
            [self.of("BaseDepth1")? - y, self.first(&["BaseDepth3", "BaseDepth2"])? - y];
        let [neck, chin] = [y - self.of("HeadDepth2")?, y - self.of("HeadDepth3")?];
        let right = [(base, -y), (base, toe), (web, ankle), (web, neck), (head, chin), (head, y)];
        Ok(mirrored(right.map(|(x, y)| (x, y, 0.0)).into(), -1.0, 1.0))
    }
}

/// Half an outline, and back along its mirror image.
fn mirrored(half: Corners, x_sign: f64, y_sign: f64) -> Corners {
    let image = half.iter().rev().map(|&(x, y, radius)| (x * x_sign, y * y_sign, radius));
    half.iter().copied().chain(image).collect()
}

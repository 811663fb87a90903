//! Points, directions, coordinate systems and transformations.

use std::sync::Arc;

use glam::{DAffine3, DVec3};

use super::{Mesher, Read, class_of, members, required, unsupported, unusable};
use crate::geometry::limits::FARTHEST;
use crate::model::{Handle, Instance, Value};

/// A list of so few points is as quickly read again as looked up.
pub const SHORT_LIST: usize = 64;

/// What rounding leaves of a unit vector along another, to which it is square.
const ROUNDING: f64 = 1e-9;

/// Who has read a long list of points.
#[derive(Clone)]
pub enum ListUsage {
    OnlyBy(Handle),
    Shared(Read<Arc<[DVec3]>>),
}

/// The unit vector of the IfcDirection that this refers to.
pub fn direction(value: Value) -> Option<DVec3> {
    vector(value.instance()?.at(0))?.try_normalize()
}

/// Two or three numbers.
fn vector(list: Value) -> Option<DVec3> {
    let mut numbers = list.items().map(Value::number);
    let (x, y) = (numbers.next()??, numbers.next()??);
    Some(DVec3::new(x, y, numbers.next().unwrap_or(Some(0.0))?))
}

/// Axes at right angles: z as given, and x as near as it can be to the direction given.
pub fn axes(z: Option<DVec3>, x: Option<DVec3>, origin: DVec3) -> DAffine3 {
    if (z, x) == (None, None) {
        return DAffine3::from_translation(origin);
    }
    let z = z.unwrap_or(DVec3::Z);
    let mut across = x.into_iter().chain([DVec3::X, DVec3::Y]).map(|x| x.reject_from_normalized(z));
    let x = across.find(|x| x.length() > ROUNDING).unwrap_or(DVec3::X).normalize();
    DAffine3::from_cols(x, z.cross(x), z, origin)
}

impl Mesher<'_> {
    pub(super) fn coordinates(&self, list: Value) -> Option<DVec3> {
        let point = vector(list)? * self.metres;
        if point.abs().max_element() < FARTHEST { Some(point) } else { None }
    }

    pub(super) fn point(&mut self, point: Instance) -> Read<DVec3> {
        match class_of(point) {
            "IfcCartesianPoint" => {
                self.coordinates(point.at(0)).ok_or_else(|| unusable(point, "Coordinates"))
            }
            "IfcVertexPoint" => {
                self.nested(point, |mesher| mesher.point_at(point, "VertexGeometry"))
            }
            "IfcPointByDistanceExpression" => Ok(self.station(point)?.translation),
            "IfcPointOnCurve" => self.nested(point, |mesher| {
                let curve = mesher.curve(required(point, "BasisCurve")?)?;
                let t = point
                    .get("PointParameter")
                    .number()
                    .ok_or_else(|| unusable(point, "PointParameter"))?;
                Ok(curve.at(t * mesher.parameter_unit(&curve, &[Some(t)])))
            }),
            _ => Err(unsupported(point, "a point")),
        }
    }

    pub(super) fn point_at(&mut self, instance: Instance, attribute: &str) -> Read<DVec3> {
        self.point(required(instance, attribute)?)
    }

    /// The points that a list refers to.
    pub(super) fn points(&mut self, list: Value) -> Read<Vec<DVec3>> {
        /// Most lists are the corners of a simple outline.
        const USUAL: usize = 8;
        let mut points = Vec::with_capacity(USUAL);
        for point in members(list) {
            points.push(self.point(point?)?);
        }
        self.spend(points.len())?;
        Ok(points)
    }

    /// The points of the IfcCartesianPointList in this attribute. A long list is kept once a
    /// second item has used it, since thousands may take a few points each.
    pub(super) fn point_list(&mut self, user: Instance, attribute: &str) -> Read<Arc<[DVec3]>> {
        let (list, known) = (required(user, attribute)?, &self.memory.point_lists);
        let earlier = known.read().get(&list.handle()).cloned();
        let usage = match earlier {
            Some(ListUsage::Shared(points)) => return points,
            Some(ListUsage::OnlyBy(first)) if first != user.handle() => None,
            _ => Some(ListUsage::OnlyBy(user.handle())),
        };
        let mut count = 0;
        let items = list.at(0).items().inspect(|_| count += 1);
        let points: Option<Vec<_>> = items.map(|point| self.coordinates(point)).collect();
        let points = points.map(Arc::from).ok_or_else(|| unusable(list, "CoordList"));
        if count > SHORT_LIST {
            let usage = usage.unwrap_or_else(|| ListUsage::Shared(points.clone()));
            known.write().insert(list.handle(), usage);
        }
        self.spend(count)?;
        points
    }

    /// The coordinate system in this attribute, which may be left out.
    pub(super) fn frame(&mut self, instance: Instance, attribute: &str) -> Read<DAffine3> {
        let value = instance.get(attribute);
        if !value.is_set() {
            return Ok(DAffine3::IDENTITY);
        }
        self.axis_placement(value.instance().ok_or_else(|| unusable(instance, attribute))?)
    }

    pub(super) fn axis_placement(&mut self, placement: Instance) -> Read<DAffine3> {
        if class_of(placement) == "IfcAxis2PlacementLinear" {
            return self.linear_frame(placement);
        }
        let (z, x) = (direction(placement.get("Axis")), direction(placement.get("RefDirection")));
        Ok(axes(z, x, self.point_at(placement, "Location")?))
    }

    /// An IfcCartesianTransformationOperator, which may scale and mirror.
    pub(super) fn operator(&mut self, operator: Instance) -> Read<DAffine3> {
        let [x, y, z] = ["Axis1", "Axis2", "Axis3"].map(|axis| direction(operator.get(axis)));
        let is_flat = class_of(operator).contains("2D");
        let x = x.or(y.filter(|_| is_flat).map(|y| y.cross(DVec3::Z)));
        let mut frame = axes(z, x, self.point_at(operator, "LocalOrigin")?);
        let y = y.unwrap_or(if is_flat { frame.y_axis } else { DVec3::Y });
        if y.dot(frame.y_axis) < -ROUNDING {
            frame.matrix3.y_axis = -frame.y_axis;
        }
        let scale = operator.get("Scale").number().unwrap_or(1.0);
        let [y_scale, z_scale] =
            ["Scale2", "Scale3"].map(|own| operator.get(own).number().unwrap_or(scale));
        Ok(frame
            * DAffine3::from_scale(DVec3::new(scale, y_scale, if is_flat { 1.0 } else { z_scale })))
    }

    /// The representation that an IfcMappedItem shows, and where it puts it.
    pub(super) fn mapping<'m>(&mut self, item: Instance<'m>) -> Read<(Instance<'m>, DAffine3)> {
        let map = required(item, "MappingSource")?;
        let target = self.operator(required(item, "MappingTarget")?)?;
        Ok((required(map, "MappedRepresentation")?, target * self.frame(map, "MappingOrigin")?))
    }
}

//! A box around an element, from its points alone: nothing common is triangulated or cut.

use super::faces::faces_of;
use super::frames::SHORT_LIST;
use super::items::has_faces;
use super::{Mesher, Read, class_of, required, within_reach};
use crate::geometry::cross_section::LONGEST_MITRE;
use crate::geometry::{Bounds, Solid, representation};
use crate::model::Instance;

impl Mesher<'_> {
    pub fn rough_bounds(&mut self, element: Instance) -> Read<Option<Bounds>> {
        let found = representation::bodies(element).into_iter().find_map(|equals| {
            equals.into_iter().filter_map(|own| self.rough_items(own)).reduce(Bounds::union)
        });
        let Some(own) = found else {
            return Ok(None);
        };
        let bounds = own.transformed(self.placement_of(element)?);
        within_reach(bounds.min, element).and(within_reach(bounds.max, element))?;
        Ok(Some(bounds))
    }

    pub(super) fn may_reach(&mut self, element: Instance, bounds: Bounds) -> bool {
        let own = self.remembered(element, |mesher| mesher.rough_bounds(element).ok()?);
        own.is_some_and(|own| own.intersects(bounds))
    }

    fn remembered(
        &mut self,
        key: Instance,
        find: impl FnOnce(&mut Self) -> Option<Bounds>,
    ) -> Option<Bounds> {
        let known = &self.memory.rough_bounds;
        known.get(key.handle()).unwrap_or_else(|| {
            let found = find(self);
            if self.points.left() > 0 {
                known.insert(key.handle(), found, 0);
            }
            found
        })
    }

    fn rough_items(&mut self, representation: Instance) -> Option<Bounds> {
        let items = representation.get("Items").instances();
        items.filter_map(|item| self.rough_item(item).ok().flatten()).reduce(Bounds::union)
    }

    fn rough_item(&mut self, item: Instance) -> Read<Option<Bounds>> {
        match class_of(item) {
            "IfcMappedItem" => self.nested(item, |mesher| mesher.rough_mapped(item)),
            "IfcBooleanResult" | "IfcBooleanClippingResult" => self.nested(item, |mesher| {
                let (base, steps) = mesher.operations(item)?;
                let unions = steps.into_iter().filter(|step| step.get("Operator").is("UNION"));
                let operands =
                    unions.filter_map(|step| step.get("SecondOperand").instance()).chain([base]);
                Ok(operands
                    .filter_map(|operand| mesher.rough_item(operand).ok()?)
                    .reduce(Bounds::union))
            }),
            "IfcCsgSolid" => {
                self.nested(item, |mesher| mesher.rough_item(required(item, "TreeRootExpression")?))
            }
            "IfcExtrudedAreaSolid" => {
                let (profile, by) = (self.swept_profile(item)?, self.extruded_by(item)?);
                let frame = self.frame(item, "Position")?;
                let corners = profile.points().flat_map(|point| [point, point + by]);
                Ok(Bounds::around(corners.map(|point| frame.transform_point3(point))))
            }
            "IfcSweptDiskSolid" => {
                let mitre = LONGEST_MITRE * self.length(item, "Radius")?.abs();
                Ok(Bounds::around(self.directrix(item)?).map(|path| path.grow(mitre)))
            }
            _ if item.is_a("IfcTessellatedFaceSet") => {
                Ok(self.remembered(item, |mesher| mesher.rough_tessellation(item).ok()?))
            }
            _ if has_faces(item) => {
                Ok(self.remembered(item, |mesher| mesher.rough_faces(item).ok()?))
            }
            _ => self.exact_bounds(item),
        }
    }

    fn rough_mapped(&mut self, item: Instance) -> Read<Option<Bounds>> {
        let (representation, mapping) = self.mapping(item)?;
        let own = self.remembered(representation, |mesher| mesher.rough_items(representation));
        Ok(own.map(|own| own.transformed(mapping)))
    }

    fn rough_tessellation(&mut self, item: Instance) -> Read<Option<Bounds>> {
        /// Few faces have more corners of their own.
        const CORNERS: usize = 4;
        let points = self.point_list(item, "Coordinates")?;
        let mut faces = item.get("CoordIndex").items().chain(item.get("Faces").items());
        if points.len() > SHORT_LIST && faces.nth(points.len() / CORNERS).is_none() {
            return self.exact_bounds(item);
        }
        Ok(Bounds::around(points.iter().copied()))
    }

    fn rough_faces(&mut self, item: Instance) -> Read<Option<Bounds>> {
        let mut points = Vec::new();
        for face in faces_of(item).into_iter().flatten() {
            if class_of(face) != "IfcFace" {
                return self.exact_bounds(item);
            }
            for edge in face.at(0).instances().filter_map(|bound| bound.at(0).instance()) {
                if class_of(edge) != "IfcPolyLoop" {
                    return self.exact_bounds(item);
                }
                let before = points.len();
                edge.at(0).instances().for_each(|point| points.push(point.handle()));
                self.spend(1 + points.len() - before)?;
            }
        }
        points.sort_unstable();
        points.dedup();
        Ok(Bounds::around(
            item.model().instances_at(&points).filter_map(|point| self.point(point).ok()),
        ))
    }

    fn exact_bounds(&mut self, item: Instance) -> Read<Option<Bounds>> {
        Ok(Solid::bounds_of(&self.item(item)?))
    }
}

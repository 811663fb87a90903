//! Where an element stands: relative to another, on a grid, or along an alignment.

use foldhash::HashSet;
use glam::{DAffine3, DVec3};

use super::frames::{axes, direction};
use super::{Mesher, Read, class_of, required, unusable};
use crate::geometry::curve::{foot, offset, reversed};
use crate::model::Instance;
use crate::statistics::first_least;

impl Mesher<'_> {
    /// An element with no placement stands at the origin.
    pub(super) fn placement_of(&mut self, element: Instance) -> Read<DAffine3> {
        let value = element.get("ObjectPlacement");
        if !value.is_set() {
            return Ok(self.memory.origin);
        }
        self.placement(value.instance().ok_or_else(|| unusable(element, "ObjectPlacement"))?)
    }

    /// Climbs to a placement that is known, then comes down again, so a chain may be of any length.
    pub fn placement(&mut self, placement: Instance) -> Read<DAffine3> {
        let known = &self.memory.placements;
        let (mut chain, mut seen) = (Vec::new(), HashSet::default());
        let mut world = Ok(self.memory.origin);
        while let Some(above) = relative_to(*chain.last().unwrap_or(&placement)) {
            if let Some(found) = known.read().get(&above.handle()) {
                world = found.clone();
                break;
            }
            if !seen.insert(above) {
                let first =
                    chain.iter().rev().take_while(|&&link| link != above).fold(above, earlier);
                world = Err(format!("{first} is placed relative to itself, in a cycle"));
                break;
            }
            chain.push(above);
        }
        for &link in chain.iter().rev() {
            world = world.and_then(|above| Ok(above * self.relative(link)?));
            known.write().insert(link.handle(), world.clone());
        }
        Ok(world? * self.relative(placement)?)
    }

    fn relative(&mut self, placement: Instance) -> Read<DAffine3> {
        match class_of(placement) {
            "IfcLocalPlacement" => self.frame(placement, "RelativePlacement"),
            "IfcGridPlacement" => self.on_grid(placement),
            _ => self.along_alignment(placement),
        }
    }

    /// A linear placement may also give its result. That serves if the alignment cannot be read, and
    /// always before IFC4X3, when exporters did not agree on how to measure along it.
    fn along_alignment(&mut self, placement: Instance) -> Read<DAffine3> {
        let given = placement.references().find(|own| class_of(*own) == "IfcAxis2Placement3D");
        let computed = match placement.get("RelativePlacement").instance() {
            Some(relative) => self.linear_frame(relative),
            None if given.is_none() && placement.get("Distance").is_set() => {
                self.early_linear_frame(placement)
            }
            None => Err(unusable(placement, "RelativePlacement")),
        };
        computed.or_else(|reason| self.axis_placement(given.ok_or(reason)?))
    }

    fn on_grid(&mut self, placement: Instance) -> Read<DAffine3> {
        let origin = self.grid_point(required(placement, "PlacementLocation")?)?;
        let towards = placement.get("PlacementRefDirection");
        let x = match towards.instance().filter(|to| class_of(*to) == "IfcVirtualGridIntersection")
        {
            Some(crossing) => (self.grid_point(crossing)? - origin).try_normalize(),
            None => direction(towards),
        };
        Ok(axes(None, x, origin))
    }

    /// Where two grid axes cross, once each has been moved to its left by its offset.
    fn grid_point(&mut self, crossing: Instance) -> Read<DVec3> {
        let mut offsets = crossing.get("OffsetDistances").numbers();
        let [first, second, height] = [(); 3].map(|()| offsets.next().unwrap_or(0.0) * self.metres);
        let mut lines = Vec::new();
        for (axis, distance) in crossing.get("IntersectingAxes").instances().zip([first, second]) {
            lines.push(offset(&self.grid_axis(axis)?, DVec3::Z, distance));
        }
        let [one, other] = &lines[..] else { return Err(unusable(crossing, "IntersectingAxes")) };
        self.spend(one.len() * other.len() / 16)?;
        let pairs =
            one.windows(2).flat_map(|a| other.windows(2).filter_map(move |b| meeting(a, b)));
        first_least(pairs, |&(_, miss)| miss)
            .map(|(point, _)| point.with_z(height))
            .ok_or_else(|| format!("the axes of {crossing} do not cross"))
    }

    pub(super) fn grid_axis(&mut self, axis: Instance) -> Read<Vec<DVec3>> {
        let points = self.polyline(required(axis, "AxisCurve")?)?;
        Ok(if super::is_false(axis, "SameSense") { reversed(points) } else { points })
    }
}

/// Before IFC4X3 a grid placement names no other: it is relative to the grid that owns its axes.
fn relative_to(placement: Instance<'_>) -> Option<Instance<'_>> {
    // In IFC4X1 a linear placement names its curve in this attribute.
    let above = placement.get("PlacementRelTo").instance();
    let above =
        above.filter(|&above| class_of(above) == "IfcLocalPlacement" || !above.is_a("IfcCurve"));
    above.or_else(|| {
        let axis = placement.get("PlacementLocation").get("IntersectingAxes").instances().next()?;
        let grid =
            ["PartOfU", "PartOfV", "PartOfW"].iter().find_map(|list| axis.inverse(list).next())?;
        grid.get("ObjectPlacement").instance()
    })
}

/// A cycle is named by its lowest number, wherever it was entered.
fn earlier<'m>(one: Instance<'m>, other: &Instance<'m>) -> Instance<'m> {
    if other.id() < one.id() { *other } else { one }
}

/// Where the lines of two segments cross in plan, and how far that is from the segments.
fn meeting(a: &[DVec3], b: &[DVec3]) -> Option<(DVec3, f64)> {
    let (along, across) = (a[1] - a[0], (b[1] - b[0]).truncate());
    let share = (b[0] - a[0]).truncate().perp_dot(across) / along.truncate().perp_dot(across);
    let point = a[0] + share * along;
    if !point.is_finite() {
        return None;
    }
    Some((point, foot(point, a[0], a[1]).1 + foot(point, b[0], b[1]).1))
}

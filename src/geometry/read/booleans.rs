//! Boolean results and half spaces.

use foldhash::HashSet;
use glam::{DAffine3, DVec3};

use super::{Mesher, Read, class_of, cycle, is_false, required, unsupported};
use crate::geometry::boolean::Polyhedron;
use crate::geometry::cross_section::CrossSection;
use crate::geometry::limits::Spent;
use crate::geometry::{Bounds, Mesh, Solid};
use crate::model::{Instance, Value};
use crate::plane::rectangle;

impl Mesher<'_> {
    /// The innermost first operand, and the results that are built on it, innermost first. Such
    /// chains are long, so they do not count as nesting.
    pub(super) fn operations<'m>(
        &mut self,
        result: Instance<'m>,
    ) -> Read<(Instance<'m>, Vec<Instance<'m>>)> {
        let (mut base, mut steps, mut seen) = (result, Vec::new(), HashSet::default());
        while base.is_a("IfcBooleanResult") {
            if !seen.insert(base) {
                return Err(cycle(base));
            }
            self.spend(1)?;
            steps.push(base);
            base = required(base, "FirstOperand")?;
        }
        steps.reverse();
        Ok((base, steps))
    }

    /// A union is left as solids that overlap. An operation that fails is left out.
    pub(super) fn boolean(&mut self, result: Instance) -> Read<Vec<Solid>> {
        let (base, steps) = self.operations(result)?;
        let mut solids: Vec<_> = self.item(base)?.iter().map(Polyhedron::of).collect();
        for step in steps {
            let applied = self.apply(step, &mut solids);
            self.or_doubt(applied)?;
        }
        Ok(solids.iter().filter_map(Polyhedron::solid).collect())
    }

    fn apply(&mut self, step: Instance, solids: &mut Vec<Polyhedron>) -> Read<()> {
        let (operand, operator) = (required(step, "SecondOperand")?, step.get("Operator"));
        if operator.is("UNION") {
            solids.extend(self.item(operand)?.iter().map(Polyhedron::of));
            return Ok(());
        }
        let too_costly =
            |Spent| format!("{step} is left uncut: it is beyond the limit on cutting one element");
        self.cutting.spend(solids.iter().map(Polyhedron::cost).sum()).map_err(too_costly)?;
        let tools = if operand.is_a("IfcHalfSpaceSolid") {
            let Some(reach) = solids.iter().filter_map(Polyhedron::bounds).reduce(Bounds::union)
            else {
                return Ok(());
            };
            vec![self.half_space(operand, reach)?.map_err(too_costly)?]
        } else {
            self.item(operand)?.iter().map(Polyhedron::of).collect()
        };
        if operator.is("INTERSECTION") {
            let pairs = solids.iter().flat_map(|solid| tools.iter().map(move |tool| (solid, tool)));
            let common = pairs.map(|(solid, tool)| solid.intersection(tool, &mut self.cutting));
            *solids = common.collect::<Result<_, _>>().map_err(too_costly)?;
            return Ok(());
        }
        let uncut = if operand.is_a("IfcHalfSpaceSolid") { Some(solids.clone()) } else { None };
        for solid in solids.iter_mut() {
            for tool in &tools {
                solid.subtract(tool, &mut self.cutting).map_err(too_costly)?;
            }
        }
        // No author clips everything away: the exporter has chosen the wrong side.
        if let Some(uncut) = uncut
            && solids.iter().all(|solid| solid.bounds().is_none())
        {
            *solids = uncut;
            return Err(format!("{step} is left uncut: its half space would leave nothing"));
        }
        Ok(())
    }

    /// As much of a half space as can matter within these bounds.
    fn half_space(&mut self, space: Instance, reach: Bounds) -> Read<Result<Polyhedron, Spent>> {
        let mut surface = required(space, "BaseSurface")?;
        surface = surface.get("BasisSurface").instance().unwrap_or(surface);
        if class_of(surface) != "IfcPlane" {
            return Err(unsupported(surface, "the boundary of a half space"));
        }
        let plane = self.frame(surface, "Position")?;
        let Bounds { min, max } = reach.transformed(plane.inverse()).grow(1.0);
        let depth = if is_false(space, "AgreementFlag") { max.z.max(1.0) } else { min.z.min(-1.0) };
        let corners = rectangle(min.truncate(), max.truncate());
        let block = CrossSection::area(vec![corners.into()]).extrude(DVec3::Z * depth);
        let block = polyhedron(block.transformed(plane));
        let Some(boundary) = space.get("PolygonalBoundary").instance() else {
            return Ok(Ok(block));
        };
        let frame = self.frame(space, "Position")?;
        let Bounds { min, max } = reach.transformed(frame.inverse()).grow(0.5);
        let ends = [min.z, max.z].map(|z| frame * DAffine3::from_translation(DVec3::Z * z));
        let prism = polyhedron(self.bounded(boundary, Value::unset(space.model()))?.sweep(&ends));
        Ok(prism.intersection(&block, &mut self.cutting))
    }
}

fn polyhedron(mesh: Mesh) -> Polyhedron {
    Solid::new(mesh).as_ref().map(Polyhedron::of).unwrap_or_default()
}

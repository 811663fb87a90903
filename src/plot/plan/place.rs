//! The plan of a storey, or of anything above storeys.

use glam::DVec2;

use super::extent;
use super::planner::Planner;
use super::turned_rect::TurnedRect;
use crate::building::{self, Category, Level};
use crate::model::Instance;
use crate::plot::drawing::Style;
use crate::plot::{Role, key_plan};
use crate::project::Project;
use crate::text::count;

/// In metres: how far outside a storey's own elements those of other storeys are looked for.
const NEXT_DOOR: f64 = 3.0;

impl<'a> Planner<'a> {
    pub fn storey(&mut self, storey: Instance<'a>) {
        if let Some(level) = self.tracer.level_of(storey) {
            self.caption(Some(storey), Some(level));
            self.floor(storey, level, NEXT_DOOR);
        } else {
            self.caption(Some(storey), None);
            self.context(contents(self.tracer.project, storey), None);
        }
        // An empty storey still cuts through what the others hold.
        if !self.settle()
            && let Some(height) = building::storey_height(&self.tracer.project.geometry, storey)
        {
            let level = self.tracer.level_above(height);
            self.caption(Some(storey), Some(level));
            self.floor(storey, level, NEXT_DOOR);
        }
        self.dimension_walls();
    }

    /// A project, a site or a building, by the entrance storey of each building in it.
    pub fn place(&mut self, place: Instance<'a>) {
        let floors = self.entrance_floors(place);
        let is_all_files = place.is_a("IfcProject") && self.tracer.project.has_several_files();
        let reach = if is_all_files { Planner::EVERYWHERE } else { NEXT_DOOR };
        match floors[..] {
            // Frames, roofs and roads have no floor to cut above.
            [] => {
                self.caption(None, None);
                self.context(contents(self.tracer.project, place), None);
            }
            [(floor, level)] => {
                self.caption(Some(floor), Some(level));
                self.floor(floor, level, reach);
            }
            _ => {
                let others = count(floors.len() - 1, "other building");
                self.caption(None, Some(floors[0].1));
                self.caption_saying(Some(floors[0].0), format!("and the entrance of {others}"));
                for &(floor, level) in &floors {
                    self.context(contents(self.tracer.project, floor), Some(level));
                }
            }
        }
        if let Some(&(_, level)) = floors.first() {
            let mut outside = contents(self.tracer.project, place);
            outside.retain(|&one| building::storey_of(one).is_none());
            self.context_at(outside, level);
        }
        self.dimension_walls();
    }

    /// For a place that has only a shape of its own, or only what a plan leaves out, such as
    /// reinforcement or a grid.
    pub fn all_outlines(&mut self, place: Instance<'a>) {
        let tracer = self.tracer;
        self.caption(Some(place), None);
        self.forget_traced();
        self.trace(contents(self.tracer.project, place), |element| {
            tracer.footprint(element, Role::Surroundings, true)
        });
    }

    /// A place that has doors or rooms, but none in a storey, is its own floor.
    fn entrance_floors(&self, mut place: Instance<'a>) -> Vec<(Instance<'a>, Level)> {
        let tracer = self.tracer;
        let (geometry, categories) = (&tracer.project.geometry, &tracer.categories);
        if place.is_a("IfcProject") {
            place = tracer.main_file.all("IfcProject").next().unwrap_or(place);
        }
        let with_level = |floor| Some((floor, tracer.level_of(floor)?));
        let entrances = building::entrance_storeys(geometry, categories, place);
        // In a model of services alone, one storey's would hide the others'.
        let of_services = |storey: Instance<'a>| {
            let floor = building::storey_height(geometry, storey)?;
            let is_serviced = storey.descendants().any(|one| one.is_a("IfcDistributionElement"));
            let has_others = storey.model().handles_of("IfcBuildingStorey").len() > 1;
            if is_serviced && has_others { Some((storey, tracer.level_above(floor))) } else { None }
        };
        let floors =
            entrances.into_iter().filter_map(|one| with_level(one).or_else(|| of_services(one)));
        let floors: Vec<_> = floors.collect();
        let has = |category| categories.count(category, place) > 0;
        if floors.is_empty() && (has(Category::Door) || has(Category::Room)) {
            return Vec::from_iter(with_level(place));
        }
        if floors.is_empty() && tracer.options.cut_height.is_some() {
            let boxes = geometry.boxes(tracer.main_file).into_iter().map(|(_, bounds)| bounds);
            let lowest = extent::bulk(boxes.collect()).map(|bulk| bulk.min.z);
            return Vec::from_iter(lowest.map(|floor| (place, tracer.level_above(floor))));
        }
        floors
    }

    /// With what else is at its level: within `reach` of it, or without a container.
    fn floor(&mut self, storey: Instance<'a>, level: Level, reach: f64) {
        let project = self.tracer.project;
        if storey.is_a("IfcBuildingStorey") {
            self.context(contents(self.tracer.project, storey), Some(level));
        } else {
            self.context_at(contents(self.tracer.project, storey), level);
        }
        let area = self.around_focus(reach);
        self.context_around(area, level);
        let [bottom, top] = level.range();
        let is_at_level = |&one: &Instance| {
            let bounds = project.geometry.rough_bounds(one);
            bounds.is_some_and(|bounds| bounds.max.z > bottom && bounds.min.z < top)
        };
        let loose = project.models().flat_map(building::uncontained);
        let loose = loose.filter(|&one| building::storey_of(one).is_none());
        self.context_at(loose.filter(is_at_level).collect(), level);
    }

    /// The length and width over all that is cut in the first view, and the key plan.
    fn dimension_walls(&mut self) {
        self.settle();
        let focus = self.drawing.focus;
        let cuts = self.figures(|cut| cut.style == Style::Solid && focus.holds(cut.bounds));
        let around = TurnedRect::new(&cuts, DVec2::X);
        self.drawing.dimensions = around.dimensions(Some(focus), self.drawing.units);
        let built = self.figures(|figure| {
            matches!(figure.style, Style::Solid | Style::Floor) && focus.holds(figure.bounds)
        });
        self.drawing.key_plan = key_plan::around_figures(built);
    }
}

/// A place and all in it. A project or a storey takes in the same one of the other files.
pub fn contents<'p>(project: &'p Project, place: Instance<'p>) -> Vec<Instance<'p>> {
    if place.is_a("IfcProject") {
        return project.elements().collect();
    }
    let same = building::same_storeys(&project.geometry, place).into_iter();
    same.flat_map(|one| [one].into_iter().chain(one.descendants())).collect()
}

//! The plan of an element, a room, or the members of a group or a type, over its surroundings.

use super::planner::{PlanFraming, Planner};
use super::stairs_and_ramps;
use super::turned_rect::TurnedRect;
use crate::building::{self, Categories, Category, Level};
use crate::geometry::{Bounds, Geometry};
use crate::model::Instance;
use crate::plot::drawing::{Figure, Label, Style};
use crate::plot::rect::Rect;
use crate::plot::{Role, key_plan};
use crate::sort::Sort;
use crate::statistics;

/// In metres: how far around a selection its surroundings are drawn.
pub const SURROUNDINGS: f64 = 25.0;
/// In metres. A selection wholly outside these heights is not in its storey's floor plan.
const DEEPEST_ON_FLOOR: f64 = -1.0;
const HIGHEST_ON_FLOOR: f64 = 5.0;
/// More matches than this come from a filter, and not from the findings that are marked.
const MOST_PARTIES: usize = 300;
/// In metres: the least that the first view spans, which is a small room.
const SMALLEST_VIEW: f64 = 4.5;
/// In metres. In a larger hall the selection would be lost.
const LARGEST_ROOM: f64 = 20.0;
/// In metres: how far outside a room its doors, windows and sockets are.
const IN_ITS_WALL: f64 = 0.6;
/// A selection of more parts than this is larger than any room.
const MOST_PARTS: usize = 500;

impl Planner<'_> {
    pub fn selection(&mut self, subject: Instance) {
        let (tracer, members) = (self.tracer, members(subject));
        let (geometry, categories) = (&tracer.project.geometry, &tracer.categories);
        let parts = members.iter().flat_map(|&member| with_parts(geometry, categories, member));
        let parts: Vec<_> = parts.collect();
        let storey = members.first().and_then(|&first| building::storey_of(first));
        self.drawing.has_emphasis = true;
        self.framing = PlanFraming::Loose;
        self.room = self.room_around(&parts, storey);
        self.trace(parts.iter().copied(), |part| {
            tracer.footprint(part, Role::Selection, part != subject)
        });
        if !self.settle() {
            return;
        }
        let outlines = self.figures(|figure| figure.style == Style::Outline);
        let covered: Rect = outlines.iter().map(|outline| outline.bounds).collect();
        self.drawing.dimensions = TurnedRect::tight(&outlines).dimensions(None, self.drawing.units);
        self.take(stairs_and_ramps::selected(tracer, subject));
        let flights = parts.iter().filter(|&&part| tracer.project.flights.is_measured(part));
        self.take(flights.flat_map(|&flight| stairs_and_ramps::declared(tracer, flight)).collect());
        self.frame_spots();
        self.other_parties();
        self.show();
        self.framing = PlanFraming::Fixed;

        let bodies = parts.iter().filter_map(|&part| tracer.project.geometry.body(part).ok());
        let bounds = bodies.map(|body| body.bounds).reduce(Bounds::union);
        let heights = bounds.map(|bounds| [bounds.min.z, bounds.max.z]);
        let own_labels = self.drawing.labels.len();
        self.surroundings(storey, heights);
        self.drawing.key_plan = key_plan::of_building(geometry, categories, tracer.compass, storey);
        // A room's name must not be taken for the name of what stands in it.
        let rooms = self.drawing.labels.split_off(own_labels).into_iter();
        let is_clear = |room: &Label| members.len() > 1 || !covered.contains(room.room.centre());
        self.drawing.labels.extend(rooms.filter(is_clear));
    }

    /// The part of the page that shows where a selection is: its room, or else as much as a room.
    fn room_around(&self, parts: &[Instance], storey: Option<Instance>) -> Rect {
        let (tracer, geometry) = (self.tracer, &self.tracer.project.geometry);
        let boxes = parts.iter().take(MOST_PARTS).filter_map(|&part| geometry.rough_bounds(part));
        let Some(own) = boxes.reduce(Bounds::union) else { return Rect::default() };
        let middle = own.centre().truncate();
        let least = Rect::around([tracer.on_page(middle)]).grown(SMALLEST_VIEW / 2.0);
        let same = storey.map(|storey| building::same_storeys(geometry, storey));
        let inside = same.into_iter().flatten().flat_map(Instance::descendants);
        let rooms = inside.filter(|&one| tracer.categories.of(one) == Category::Room);
        let near = rooms.filter(|&room| {
            geometry.rough_bounds(room).map(Rect::of).is_some_and(|rect| {
                rect.grown(IN_ITS_WALL).contains(middle) && rect.size().max_element() < LARGEST_ROOM
            })
        });
        let outlines = near.filter_map(|room| Some(geometry.body(room).ok()?.outline()));
        let around = outlines.filter(|outline| outline.grow(IN_ITS_WALL).contains(middle));
        let on_page =
            around.map(|outline| tracer.region(Role::Surroundings, Style::Room, &outline));
        let (inside, beside): (Vec<_>, Vec<_>) =
            on_page.partition(|room| room.encloses(tracer.on_page(middle)));
        let room = statistics::least(if inside.is_empty() { beside } else { inside }, Figure::area);
        room.map_or(least, |room| room.bounds.union(least))
    }

    /// At a marked place the matches are what the selection runs into, at whatever height.
    fn other_parties(&mut self) {
        let tracer = self.tracer;
        let Some(matches) = &tracer.options.matches else { return };
        if !tracer.options.spots.is_empty() && matches.len() <= MOST_PARTIES {
            let mut others: Vec<_> =
                matches.iter().filter_map(|&one| tracer.project.get(one)).collect();
            others.order_by_key(|other| other.element_id());
            self.trace(others, |other| tracer.footprint(other, Role::Match, false));
        }
    }

    /// Around a selection that lies between two heights.
    fn surroundings(&mut self, storey: Option<Instance>, heights: Option<[f64; 2]>) {
        let (tracer, area) = (self.tracer, self.around_focus(SURROUNDINGS));
        let [bottom, top] = heights.unwrap_or([-Planner::EVERYWHERE, Planner::EVERYWHERE]);
        let own_level = storey.and_then(|storey| tracer.level_of(storey));
        let is_on_floor = |level: &Level, bottom, top| {
            top > level.floor + DEEPEST_ON_FLOOR && bottom < level.floor + HIGHEST_ON_FLOOR
        };
        let level = if let Some(spot) = tracer.options.spots.first() {
            let holds_spot =
                |level: &Level| level.floor < spot.z && is_on_floor(level, spot.z, spot.z);
            let floor =
                own_level.filter(holds_spot).map_or(spot.z - Level::REACH, |level| level.floor);
            let level = tracer.cut_as_asked(Level { floor, cut: spot.z });
            self.caption(storey, Some(level));
            if tracer.options.cut_height.is_none() {
                self.caption_saying(storey, "cut at the height of the mark".into());
            }
            level
        } else if let Some(own) = own_level {
            let level =
                if is_on_floor(&own, bottom, top) { own } else { tracer.level_above(bottom) };
            self.caption(storey, Some(level));
            level
        } else if tracer.options.cut_height.is_some() && heights.is_some() {
            self.caption(storey, Some(tracer.level_above(bottom)));
            tracer.level_above(bottom)
        } else {
            self.caption(storey, None);
            return self.context(self.near(area, [bottom - Level::REACH, top]), None);
        };
        self.context_around(area, level);
        let is_near = |room: &Instance| {
            let Ok(body) = tracer.project.geometry.body(*room) else { return false };
            area.contains(tracer.on_page(body.bounds.centre().truncate()))
        };
        let same = storey.map(|storey| building::same_storeys(&tracer.project.geometry, storey));
        let inside = same.into_iter().flatten().flat_map(Instance::descendants);
        let rooms = inside.filter(|&one| tracer.categories.of(one) == Category::Room);
        self.context(rooms.filter(is_near).collect::<Vec<_>>(), Some(level));
    }
}

/// The elements that an instance stands for.
pub fn members(subject: Instance) -> Vec<Instance> {
    let mut members = building::members(subject);
    members.retain(|member| member.is_a("IfcProduct"));
    if members.is_empty() { Vec::from_iter(subject.owner()) } else { members }
}

/// What stands in a room is no part of it, nor is an opening part of its wall.
pub fn with_parts<'m>(
    geometry: &Geometry,
    categories: &Categories,
    element: Instance<'m>,
) -> Vec<Instance<'m>> {
    if element.is_spatial() && geometry.body(element).is_ok() {
        return vec![element];
    }
    let parts = element.descendants().filter(|&part| categories.of(part) != Category::Unseen);
    [element].into_iter().chain(parts).collect()
}

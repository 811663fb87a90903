//! What is hidden and what stands out, and the cameras that suit that.

use foldhash::HashSet;
use glam::DVec3;

use super::camera::Camera;
use super::hull;
use super::part::{Part, PartMaker};
use super::world::{Meshing, World};
use crate::geometry::{Bounds, Geometry};
use crate::model::{ElementId, Instance};

/// Rooms, openings and removed elements are meshed when they stand out: at most so many.
const MOST_GUESTS: usize = 5000;
/// No real assembly has more parts, and a damaged tree may nest all that there is.
const MOST_PARTS: usize = 20_000;
/// In metres: a close-up shows at least this much, so that a bolt has its surroundings.
const LEAST_VIEW: f64 = 4.5;
/// A close-up stands this many times as far off as it would need to.
const ROOM_AROUND: f64 = 1.5;

/// What a picture is to be of. With nothing in it, the whole building.
#[derive(Clone, Debug, Default)]
pub struct Emphasis {
    pub elements: Vec<ElementId>,
    /// These stand out in a second colour, as what the elements clash with does.
    pub others: Vec<ElementId>,
    pub spots: Vec<DVec3>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Prominence {
    Hidden,
    /// Pale, and hides nothing but other ghosts.
    #[default]
    Ghost,
    /// In its own colours.
    Plain,
    Other,
    Added,
    Changed,
    Removed,
    /// Shows through all the rest.
    Selected,
}

pub struct Stage {
    pub world: World,
    /// Of the world's elements, and then of the guests.
    prominences: Vec<Prominence>,
    /// What the elements are that nobody has asked for.
    rest: Prominence,
    /// Elements that the world lacks, which show only while they stand out.
    guests: Vec<ElementId>,
    guest_parts: Vec<Part>,
    tried: HashSet<ElementId>,
    maker: PartMaker,
    pub(super) spots: Vec<DVec3>,
    /// The outermost points of all that shows, and of what stands out most.
    whole: Vec<DVec3>,
    pub(super) focus: Vec<DVec3>,
}

impl Stage {
    /// `arrange` says what stands out, and then what is isolated and hidden.
    pub fn new(world: &World, arrange: impl FnOnce(&mut Stage)) -> Stage {
        let (guests, guest_parts, tried, maker, spots, whole, focus) = Default::default();
        let prominences = vec![Prominence::Ghost; world.elements.len()];
        let (world, rest) = (world.clone(), Prominence::Plain);
        let mut stage = Stage {
            world,
            prominences,
            rest,
            guests,
            guest_parts,
            tried,
            maker,
            spots,
            whole,
            focus,
        };
        arrange(&mut stage);
        stage.settle();
        stage
    }

    fn settle(&mut self) {
        let most = self.prominences.iter().copied().max().unwrap_or_default();
        // The kinds of change count alike.
        let least = if most == Prominence::Selected { most } else { most.min(Prominence::Other) };
        if most > Prominence::Ghost {
            self.focus = self.hull_from(least);
        }
        if self.whole.is_empty() {
            self.whole = self.world.hull.to_vec();
        }
        if most > Prominence::Ghost || !self.spots.is_empty() {
            self.rest = Prominence::Ghost;
        }
    }

    fn hull_from(&self, least: Prominence) -> Vec<DVec3> {
        let counts = |part: &&Part| self.prominences[part.element as usize] >= least;
        hull::outermost(&Vec::from_iter(self.parts().filter(counts)))
    }

    pub fn emphasise(&mut self, geometry: &Geometry, emphasis: &Emphasis) {
        let is_room = |one: &ElementId| geometry.get(*one).is_some_and(|one| one.is_a("IfcSpace"));
        // The rooms behind a barrier would hide it.
        let hides_rooms = !emphasis.spots.is_empty() && !emphasis.elements.iter().any(is_room);
        let others = emphasis.others.iter().filter(|other| !hides_rooms || !is_room(other));
        for other in others.filter_map(|&other| geometry.get(other)) {
            self.mark(geometry, other, Prominence::Other);
        }
        for element in emphasis.elements.iter().filter_map(|&element| geometry.get(element)) {
            if !element.is_spatial() || element.is_any(&["IfcSpace", "IfcSpatialZone"]) {
                self.mark(geometry, element, Prominence::Selected);
            } else if !element.is_any(&["IfcProject", "IfcSite"]) {
                self.mark_contents(element);
            }
        }
        self.spots.extend(emphasis.spots.iter().filter(|spot| spot.is_finite()));
    }

    /// Marks the place if nothing stands out, as when the elements have no shape.
    pub fn point_out_if_unseen(&mut self, place: DVec3) {
        if self.spots.is_empty() && self.prominences.iter().all(|&own| own <= Prominence::Ghost) {
            self.spots.push(place);
        }
    }

    /// An element with its parts. It may be of an earlier export, if `geometry` is.
    pub fn mark(&mut self, geometry: &Geometry, element: Instance, prominence: Prominence) {
        if !self.raise(element, prominence) {
            self.invite(geometry, element, prominence);
        }
        if element.is_a("IfcElement") {
            for part in element.descendants().take(MOST_PARTS) {
                if !self.raise(part, prominence) && prominence == Prominence::Removed {
                    self.invite(geometry, part, prominence);
                }
            }
        }
    }

    /// What is in a storey keeps its colours. What is in the only building is nothing special.
    fn mark_contents(&mut self, place: Instance) {
        let inside = Vec::from_iter(place.descendants().filter_map(|one| self.position(one)));
        let is_all = place.is_a("IfcBuilding") && place.model().handles_of("IfcBuilding").len() < 2;
        if !is_all && inside.len() < self.world.elements.len() {
            for position in inside {
                self.prominences[position] = self.prominences[position].max(Prominence::Plain);
            }
        }
    }

    /// False if the world lacks it.
    fn raise(&mut self, element: Instance, prominence: Prominence) -> bool {
        let Some(position) = self.position(element) else { return false };
        self.prominences[position] = self.prominences[position].max(prominence);
        true
    }

    fn invite(&mut self, geometry: &Geometry, element: Instance, prominence: Prominence) {
        let id = element.element_id();
        let is_full = self.guests.len() >= MOST_GUESTS && prominence != Prominence::Selected;
        if is_full
            || !element.is_a("IfcProduct")
            || element.is_a("IfcFeatureElement") && prominence == Prominence::Removed
        {
            return;
        }
        if !self.tried.insert(id) {
            if let Some(guest) = self.guests.iter().position(|&known| known == id) {
                let own = &mut self.prominences[self.world.elements.len() + guest];
                *own = prominence.max(*own);
            }
            return;
        }
        let parts = Meshing::of(geometry, element, &self.maker).parts;
        if !parts.is_empty() {
            let element = self.prominences.len() as u32;
            self.guest_parts.extend(parts.into_iter().map(|part| Part { element, ..part }));
            self.prominences.push(prominence);
            self.guests.push(id);
        }
    }

    /// Hides all but these, what is in them, and the selection. They keep their own colours,
    /// unless only some of them stand out.
    pub fn isolate(&mut self, geometry: &Geometry, elements: &[Instance]) {
        let mut kept = vec![false; self.world.elements.len()];
        for &element in elements {
            if self.position(element).is_none() && element.descendants().next().is_none() {
                self.invite(geometry, element, Prominence::Plain);
            }
            let own = element.descendants().chain([element]);
            for position in own.filter_map(|one| self.position(one)) {
                kept[position] = true;
            }
        }
        let all = || self.prominences.iter().zip(&kept).filter(|(_, kept)| **kept);
        let are_alike = all().min() == all().max() && self.guests.is_empty();
        for (own, is_kept) in self.prominences.iter_mut().zip(kept) {
            if !is_kept && *own != Prominence::Selected {
                *own = Prominence::Hidden;
            } else if is_kept && are_alike {
                *own = Prominence::Plain;
            }
        }
        self.whole = self.hull_from(Prominence::Ghost);
    }

    /// With its parts.
    pub fn hide(&mut self, element: Instance) {
        for one in element.descendants().chain([element]) {
            if let Some(position) = self.position(one) {
                self.prominences[position] = Prominence::Hidden;
            }
        }
    }

    fn position(&self, element: Instance) -> Option<usize> {
        self.world.elements.binary_search(&element.element_id()).ok()
    }

    pub(super) fn parts(&self) -> impl Iterator<Item = &Part> {
        self.world.parts.iter().chain(&self.guest_parts)
    }

    pub(super) fn prominence(&self, part: &Part) -> Prominence {
        match self.prominences[part.element as usize] {
            Prominence::Ghost => self.rest,
            own => own,
        }
    }

    pub(super) fn element(&self, position: u32) -> Option<ElementId> {
        let (own, position) = (&self.world.elements, position as usize);
        own.get(position).or_else(|| self.guests.get(position - own.len())).copied()
    }

    pub fn has(&self, prominence: Prominence) -> bool {
        self.prominences.contains(&prominence)
    }

    pub fn has_spots(&self) -> bool {
        !self.spots.is_empty()
    }

    /// Round the building, or round what is isolated.
    pub fn bounds(&self) -> Option<Bounds> {
        Bounds::around(self.whole.iter().copied())
    }

    /// Round the spots, or else round what stands out most.
    pub fn focus_bounds(&self) -> Option<Bounds> {
        Bounds::around(self.subject().iter().copied())
    }

    fn subject(&self) -> &[DVec3] {
        if self.spots.is_empty() { &self.focus } else { &self.spots }
    }

    /// It looks the way that shows the building best, and is yet to be aimed.
    pub fn first_camera(&self) -> Camera {
        Camera::facing(self.world.yaw)
    }

    /// `aspect` is the picture's width over its height.
    pub fn overview(&self, camera: Camera, aspect: f64) -> Camera {
        camera.fitted(if self.whole.is_empty() { &self.focus } else { &self.whole }, aspect)
    }

    /// On the spots, or else on what stands out, or else on everything.
    pub fn close_up(&self, camera: Camera, aspect: f64) -> Camera {
        let overview = self.overview(camera, aspect);
        if self.subject().is_empty() {
            return overview;
        }
        let tight = camera.fitted(self.subject(), aspect);
        let least = LEAST_VIEW / (2.0 * camera.spread() * aspect.min(1.0));
        let roomy = (tight.distance * ROOM_AROUND).max(least);
        Camera { distance: roomy.min(overview.distance).max(tight.distance), ..tight }
    }
}

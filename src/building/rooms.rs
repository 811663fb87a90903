//! Which room an element stands in, and which rooms a door joins: as the file says, or else by shape.

use std::sync::Arc;

use foldhash::HashSet;
use glam::DVec3;

use super::faces;
use super::quantities::bodies;
use crate::geometry::{Bounds, Geometry, Region, is_matter};
use crate::memo::Memo;
use crate::model::{ElementId, Instance};

/// In metres: how far from a door's face a room is looked for. The wall may be thicker than the door.
const BESIDE_DOOR: [f64; 3] = [0.1, 0.3, 0.6];
/// In metres: a room is looked for this far above a door's foot, clear of any step.
const ABOVE_THRESHOLD: f64 = 1.0;
/// In metres: a lamp that is set into the ceiling belongs to the room this far below it.
const BELOW_CEILING: f64 = 0.1;

const OPENINGS: [&str; 2] = ["IfcDoor", "IfcWindow"];
/// These bound rooms, or run through many.
#[rustfmt::skip]
const IN_NO_ROOM: [&str; 10] = [
    "IfcWall", "IfcCurtainWall", "IfcSlab", "IfcRoof", "IfcFooting", "IfcBeam", "IfcMember",
    "IfcPlate", "IfcBuildingElementPart", "IfcReinforcingElement",
];

/// The rooms of all open files. It reads no shapes until it is asked.
pub struct Rooms<'m> {
    geometry: &'m Geometry,
    shapes: Memo<ElementId, Option<Arc<RoomShape>>>,
}

struct RoomShape {
    bounds: Bounds,
    outline: Region,
}

impl<'m> Rooms<'m> {
    pub fn new(geometry: &'m Geometry) -> Rooms<'m> {
        Rooms { geometry, shapes: Memo::default() }
    }

    /// The room that it stands in. A door or a window has one on each side.
    pub fn of(&self, element: Instance<'m>) -> Vec<Instance<'m>> {
        let mut rooms = Vec::from_iter(self.sides(element).into_iter().flatten());
        rooms.dedup();
        if rooms.is_empty() {
            rooms.extend(self.around(element));
        }
        rooms
    }

    fn around(&self, element: Instance<'m>) -> Option<Instance<'m>> {
        if let Some(room) = element.ancestors().find(|above| above.is_a("IfcSpace")) {
            return Some(room);
        }
        let is_between = element.is_any(&IN_NO_ROOM) || element.is_any(&OPENINGS);
        if is_between || !self.geometry.has_room_boxes() || !is_matter(element) {
            return None;
        }
        let bounds = Bounds::around(self.corners(element)?)?;
        let below = bounds.centre().with_z(bounds.min.z - BELOW_CEILING);
        let is_in_ceiling = element.is_any(&["IfcFlowTerminal", "IfcCovering"]);
        match self.at(bounds.centre(), &[]) {
            None if is_in_ceiling => self.at(below, &[]),
            room => room,
        }
    }

    fn corners(&self, element: Instance) -> Option<Vec<DVec3>> {
        let bodies = bodies(self.geometry, element).ok()?;
        Some(bodies.iter().flat_map(|body| [body.bounds.min, body.bounds.max]).collect())
    }

    /// The room that a door or window leads from, and the one that it leads to. In IFC a door
    /// opens towards its own y axis, and that side is the second.
    pub fn sides(&self, door: Instance<'m>) -> [Option<Instance<'m>>; 2] {
        if !door.is_any(&OPENINGS) {
            return [None; 2];
        }
        let stated = bounded_rooms(door);
        let found = self.sides_by_shape(door, &stated).unwrap_or_default();
        match (&stated[..], found) {
            (&[a, b], [from, to]) if from == Some(b) || to == Some(a) => [Some(b), Some(a)],
            (&[a, b], _) | (&[a, b, ..], [None, None]) => [Some(a), Some(b)],
            (&[only], _) if found.contains(&Some(only)) => found,
            (&[only], [from @ Some(_), None]) => [from, Some(only)],
            (&[only], [_, to]) => [Some(only), to],
            _ => found,
        }
    }

    fn sides_by_shape(
        &self,
        door: Instance,
        stated: &[Instance<'m>],
    ) -> Option<[Option<Instance<'m>>; 2]> {
        if !self.geometry.has_room_boxes() {
            return None;
        }
        let openings = door.related("FillsVoids", "RelatingOpeningElement");
        let shape = |one| bodies(self.geometry, one).ok();
        let bodies = shape(door).or_else(|| openings.filter_map(shape).next())?;
        let solids = Vec::from_iter(bodies.iter().flat_map(|body| body.solids.iter().cloned()));
        let across = faces::across(&solids)?;
        let swing = self.geometry.placement_or_origin(door).matrix3.y_axis;
        let across = if across.dot(swing) < 0.0 { -across } else { across };
        let along = across.cross(DVec3::Z);
        let [(back, front), (left, right), (foot, head)] =
            [across, along, DVec3::Z].map(|axis| faces::span(&solids, axis));
        let height = (foot + ABOVE_THRESHOLD).min(foot.midpoint(head));
        let middle = along * left.midpoint(right) + DVec3::Z * height;
        Some([(back, -1.0), (front, 1.0)].map(|(face, outwards)| {
            let beside = |distance: &f64| middle + across * (face + outwards * distance);
            BESIDE_DOOR.iter().find_map(|distance| self.at(beside(distance), stated))
        }))
    }

    pub fn doors(&self, room: Instance<'m>) -> Vec<Instance<'m>> {
        let stated = room.related("BoundedBy", "RelatedBuildingElement");
        let fillings = stated.flat_map(|one| {
            std::iter::once(one).chain(one.related("HasFillings", "RelatedBuildingElement"))
        });
        let near =
            self.near(room).into_iter().map(|one| one.whole().filter(is_door).unwrap_or(one));
        let mut seen = HashSet::default();
        let doors = fillings.chain(near).filter(|one| is_door(one) && seen.insert(*one));
        doors.filter(|&door| self.sides(door).contains(&Some(room))).collect()
    }

    /// What stands in a room.
    pub fn contents(&self, room: Instance<'m>) -> Vec<Instance<'m>> {
        if !room.is_a("IfcSpace") {
            return Vec::new();
        }
        let mut seen = HashSet::default();
        let all = room
            .descendants()
            .chain(self.near(room))
            .filter(|&one| is_matter(one) && seen.insert(one));
        all.filter(|&one| self.around(one) == Some(room)).collect()
    }

    fn near(&self, room: Instance) -> Vec<Instance<'m>> {
        if !room.is_a("IfcSpace") {
            return Vec::new();
        }
        let reach = BESIDE_DOOR[BESIDE_DOOR.len() - 1];
        let body = self.geometry.body(room);
        body.map(|body| self.geometry.near(body.bounds.grow(reach))).unwrap_or_default()
    }

    /// Of rooms that overlap, such as a flat and its kitchen, a preferred one or else the smallest.
    fn at(&self, point: DVec3, preferred: &[Instance<'m>]) -> Option<Instance<'m>> {
        let near = self.geometry.rooms_near(Bounds::at(point));
        let holding = near.filter_map(|room| {
            let RoomShape { bounds, outline } = &*self.shape(room)?;
            if !bounds.contains(point) || !outline.contains(point.truncate()) {
                return None;
            }
            Some((!preferred.contains(&room), outline.area(), room))
        });
        holding.min_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1))).map(|(.., room)| room)
    }

    fn shape(&self, room: Instance) -> Option<Arc<RoomShape>> {
        self.shapes.get(room.element_id(), || {
            let body = self.geometry.body(room).ok()?;
            Some(Arc::new(RoomShape { bounds: body.bounds, outline: body.outline() }))
        })
    }
}

fn is_door(element: &Instance) -> bool {
    element.is_a("IfcDoor")
}

/// The rooms whose space boundaries name the door or its opening.
fn bounded_rooms(door: Instance<'_>) -> Vec<Instance<'_>> {
    let both = std::iter::once(door).chain(door.related("FillsVoids", "RelatingOpeningElement"));
    let rooms = both.flat_map(|one| one.related("ProvidesBoundaries", "RelatingSpace"));
    let mut seen = HashSet::default();
    rooms.filter(|&room| room.is_a("IfcSpace") && seen.insert(room)).collect()
}

//! Small buildings for the tests of routes, in metres.

use super::{Access, HindranceKind, RoomAccess, WayLimits, WayRequest, find};
use crate::flight::testing::{Scene, Solid, block};
use crate::progress::Progress;
use crate::project::Project;

pub const HALL: u32 = 1;
pub const OFFICE: u32 = 2;
pub const PARTITION: u32 = 5;
pub const DOOR: u32 = 6;

/// Round figures near those of real codes.
pub fn limits() -> WayLimits {
    WayLimits {
        width: 0.9,
        short_width: Some((0.8, 0.6)),
        door_width: 0.8,
        door_height: Some(1.98),
        step: 0.013,
        headroom: Some(2.03),
        slope: Box::new(|_| 1.0 / 12.0),
    }
}

/// 200 mm thick, around x 0 to 10 and y 0 to 4.
pub fn outer_walls(z: [f64; 2]) -> Vec<Solid> {
    let long = [[-0.2, 0.0], [4.0, 4.2]].map(|y| block([-0.2, 10.2], y, z));
    let short = [[-0.2, 0.0], [10.0, 10.2]].map(|x| block(x, [0.0, 4.0], z));
    [long, short].concat()
}

/// A hall up to x = 4 and an office from x = 6, on one slab and within walls.
pub fn two_rooms() -> Scene {
    rooms_with_no_floor().with(3, "IfcSlab", &[block([-0.2, 10.2], [-0.2, 4.2], [-0.2, 0.0])])
}

pub fn rooms_with_no_floor() -> Scene {
    Scene::new()
        .with(HALL, "IfcSpace", &[block([0.0, 4.0], [0.0, 4.0], [0.0, 2.8])])
        .with(OFFICE, "IfcSpace", &[block([6.0, 10.0], [0.0, 4.0], [0.0, 2.8])])
        .with(4, "IfcWall", &outer_walls([0.0, 2.8]))
}

/// From x = 4 on, with a gap from y = 1.
pub fn partition(thickness: f64, gap: f64) -> [Solid; 2] {
    [[0.0, 1.0], [1.0 + gap, 4.0]].map(|y| block([4.0, 4.0 + thickness], y, [0.0, 2.8]))
}

/// A leaf in the gap of a partition.
pub fn leaf(y: [f64; 2]) -> Solid {
    block([4.03, 4.07], y, [0.0, 2.1])
}

pub fn with_door(scene: Scene, width: f64) -> Scene {
    scene.with(PARTITION, "IfcWall", &partition(0.1, width)).with(
        DOOR,
        "IfcDoor",
        &[leaf([1.0, 1.0 + width])],
    )
}

pub struct Found {
    pub project: Project,
    pub access: Access,
}

impl Found {
    /// From the hall.
    pub fn in_scene(scene: &Scene) -> Found {
        Found::of(scene.project(), Some(HALL), &[])
    }

    pub fn of(project: Project, from: Option<u32>, lifts: &[u32]) -> Found {
        let element = |id: &u32| project.first().by_id((*id).into()).unwrap().element_id();
        let lifts = Vec::from_iter(lifts.iter().map(element));
        let request =
            WayRequest { limits: &limits(), from: from.as_ref().map(element), lifts: &lifts };
        let access = find(&project.geometry, &request, &Progress::default()).unwrap();
        Found { project, access }
    }

    pub fn room(&self, id: u32) -> &RoomAccess {
        self.access.room(self.project.first().by_id(id.into()).unwrap().element_id()).unwrap()
    }

    pub fn is_reachable(&self, room: u32) -> Option<bool> {
        self.room(room).is_reachable()
    }

    pub fn via(&self, room: u32) -> Vec<u32> {
        self.room(room).via.iter().map(|&one| self.project.at(one).id() as u32).collect()
    }

    /// Each with its kind, and its measurement in thousandths.
    pub fn barriers(&self, room: u32) -> Vec<(u32, &'static str, u32)> {
        let hindrances = self.room(room).barriers.iter().map(|barrier| barrier.hindrance);
        let described = hindrances.map(|hindrance| {
            let id = self.project.at(hindrance.element).id() as u32;
            (id, hindrance.kind.name(), (hindrance.measured * 1000.0).round() as u32)
        });
        described.collect()
    }

    pub fn doubt(&self, room: u32) -> Option<HindranceKind> {
        match self.room(room).reach {
            super::RoomReach::Unknown(super::Unsettled::Doubt(doubt)) => Some(doubt.kind),
            _ => None,
        }
    }
}

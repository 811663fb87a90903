//! What the search has found, in the project's coordinates.

use std::ops::Range;

use glam::{DAffine3, DVec3};

use super::hindrance::Hindrance;
use super::reached::ReachedRow;
use crate::geometry::Region;
use crate::model::ElementId;

/// In metres: a floor this far under a storey's level, such as a ramp up to it, belongs to it.
pub const BELOW_STOREY: f64 = 1.35;

pub struct Access {
    pub start: WayStart,
    /// Every space of every file, in the order of the trees.
    pub rooms: Vec<RoomAccess>,
    pub lifts: Vec<FoundLift>,
    /// Those whose shapes cannot be read, and so neither carry nor bar a way.
    pub unreadable: Vec<ElementId>,
    /// Those of whose shapes only a part could be read.
    pub doubtful: Vec<ElementId>,
    /// The rooms in which no floor is modelled. Their own bottoms stand in for it.
    pub floorless: Vec<ElementId>,
    /// In metres: the thickest finish that is not modelled, although the doors leave room for it.
    pub missing_finish: Option<f64>,
    pub(super) rows: Vec<ReachedRow>,
    pub(super) from_grid: DAffine3,
}

pub enum WayStart {
    /// As the user has asked.
    At(ElementId),
    /// On these pieces of terrain or paving, and at so many outer doors that have none before them.
    Outside { ground: Vec<ElementId>, doors: usize },
}

pub struct FoundLift {
    /// None for a shaft that nothing names.
    pub element: Option<ElementId>,
    /// Each door at which it stops.
    pub doors: Vec<ElementId>,
}

pub struct RoomAccess {
    pub room: ElementId,
    pub reach: RoomReach,
    /// The shortest step-free way, or the one that there would be without the barriers.
    pub line: Vec<DVec3>,
    /// Of that line in plan, in metres.
    pub length: f64,
    /// The ramps, doors and lifts on it, in order.
    pub via: Vec<ElementId>,
    /// In the order in which the way meets them.
    pub barriers: Vec<WayBarrier>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RoomReach {
    Reachable,
    /// By its barriers. With none, there is no way to it at all.
    CutOff,
    Unknown(Unsettled),
}

/// Why the model does not say whether a room can be reached.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unsettled {
    NoShape,
    NoStart,
    NoDoors,
    NoFloor,
    NoRoomToStand,
    /// This element may carry the way.
    Unreadable(ElementId),
    /// The only way passes this.
    Doubt(Hindrance),
}

/// An element, and the way in which it hinders.
pub type BarrierIdentity = (ElementId, &'static str);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WayBarrier {
    pub hindrance: Hindrance,
    pub at: DVec3,
}

impl WayStart {
    pub fn is_missing(&self) -> bool {
        matches!(self, WayStart::Outside { ground, doors: 0 } if ground.is_empty())
    }
}

impl WayBarrier {
    /// What it shares with the same barrier on the way to another room.
    pub fn identity(&self) -> BarrierIdentity {
        (self.hindrance.element, self.hindrance.kind.name())
    }
}

impl RoomAccess {
    /// None if it is unknown.
    pub fn is_reachable(&self) -> Option<bool> {
        match self.reach {
            RoomReach::Reachable => Some(true),
            RoomReach::CutOff => Some(false),
            RoomReach::Unknown(_) => None,
        }
    }
}

impl Access {
    pub fn room(&self, room: ElementId) -> Option<&RoomAccess> {
        self.rooms.iter().find(|one| one.room == room)
    }

    /// How many rooms are reachable, cut off and unknown.
    pub fn counts(&self) -> [usize; 3] {
        [Some(true), Some(false), None]
            .map(|wanted| self.rooms.iter().filter(|room| room.is_reachable() == wanted).count())
    }

    /// The floor between two heights that a wheelchair can reach.
    pub fn reached_floor(&self, heights: Range<f64>) -> Region {
        let rings = Vec::from_iter(self.rows_within(heights).map(ReachedRow::outline));
        let mut region = Region::enclosed_by(&rings);
        for point in region.0.iter_mut().flatten().flatten() {
            *point = self.from_grid.transform_point3(point.extend(0.0)).truncate();
        }
        region
    }

    /// Of that floor, in m², without the terrain.
    pub fn reached_area(&self, heights: Range<f64>) -> f64 {
        let rows = self.rows_within(heights).filter(|row| !row.is_terrain);
        // The sum of nothing is -0, and adding zero drops the sign.
        rows.map(ReachedRow::area).sum::<f64>() + 0.0
    }

    fn rows_within(&self, heights: Range<f64>) -> impl Iterator<Item = &ReachedRow> {
        let origin = self.from_grid.translation.z;
        self.rows.iter().filter(move |row| heights.contains(&(origin + row.height)))
    }
}

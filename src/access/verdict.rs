//! The answer for one room, from the best way to it and from what the model lacks.

use foldhash::HashMap;
use glam::{DAffine3, DVec3};

use super::answer::{RoomAccess, RoomReach, Unsettled, WayBarrier};
use super::hindrance::{Hindrance, HindranceKind};
use super::lifts::Lift;
use super::network::PointState;
use super::rooms::Space;
use super::search::BestWays;
use super::way::TracedWay;
use crate::building::storey_of;
use crate::model::{ElementId, Instance};

pub struct RoomJudge<'a> {
    pub ways: &'a BestWays<'a>,
    pub lifts: &'a [Lift],
    pub has_start: bool,
    pub has_doors: bool,
    pub missing: MissingShapes<'a>,
    pub from_grid: DAffine3,
}

/// What has no shape that can be read, and so may be the way to a room that seems to be cut off.
pub struct MissingShapes<'p> {
    lift: Option<ElementId>,
    /// One of each storey.
    doors: HashMap<Option<Instance<'p>>, ElementId>,
    floors: HashMap<Option<Instance<'p>>, ElementId>,
}

impl<'p> MissingShapes<'p> {
    pub fn new(unreadable: &[Instance<'p>], lifts: &[Instance]) -> MissingShapes<'p> {
        let by_storey = |classes: &[&str]| {
            let own = unreadable.iter().rev().filter(|element| element.is_any(classes));
            own.map(|&element| (storey_of(element), element.element_id())).collect()
        };
        MissingShapes {
            lift: lifts.first().map(|lift| lift.element_id()),
            doors: by_storey(&["IfcDoor"]),
            floors: by_storey(&["IfcRamp", "IfcRampFlight", "IfcSlab"]),
        }
    }

    /// Only a lift gets round a stair, and it gets round nothing else.
    fn around(&self, room: Instance<'p>, way: Option<&TracedWay>) -> Option<ElementId> {
        let on_storey =
            || self.doors.get(&storey_of(room)).or(self.floors.get(&storey_of(room))).copied();
        match way {
            None => on_storey().or(self.lift),
            Some(way) if way.hindrances.iter().any(|it| it.0.kind == HindranceKind::Stair) => {
                self.lift
            }
            Some(_) => on_storey(),
        }
    }
}

impl<'a> RoomJudge<'a> {
    pub fn answer(&self, space: &Space<'a>) -> RoomAccess {
        let (ways, room) = (self.ways, space.element.element_id());
        let lift = self.lifts.iter().find(|lift| lift.elements.contains(&room));
        let way = match (lift, &space.floor) {
            (Some(lift), _) => way_into_lift(ways, lift),
            (None, Some(floor)) => ways.easiest(&floor.inner).map(|end| TracedWay::to(ways, end)),
            (None, None) => None,
        };
        let mut reach = match &way {
            _ if !self.has_start => RoomReach::Unknown(Unsettled::NoStart),
            Some(way) => reach_by(way),
            None if lift.is_none() && space.floor.is_none() => {
                RoomReach::Unknown(Unsettled::NoShape)
            }
            None => self.without_a_way(space),
        };
        if reach == RoomReach::CutOff
            && let Some(element) = self.missing.around(space.element, way.as_ref())
        {
            reach = RoomReach::Unknown(Unsettled::Unreadable(element));
        }
        let way = way.filter(|_| !matches!(reach, RoomReach::Unknown(_))).unwrap_or_default();
        let in_project = |place: DVec3| self.from_grid.transform_point3(place);
        let placed =
            |&(hindrance, at): &(Hindrance, DVec3)| WayBarrier { hindrance, at: in_project(at) };
        RoomAccess {
            room,
            reach,
            line: way.line.iter().copied().map(in_project).collect(),
            length: way.length(),
            barriers: way.hindrances.iter().filter(|it| !it.0.is_doubt()).map(placed).collect(),
            via: way.via,
        }
    }

    fn without_a_way(&self, space: &Space) -> RoomReach {
        let is_closed = |&point: &usize| self.ways.network.states[point] == PointState::Closed;
        RoomReach::Unknown(match &space.floor {
            _ if !self.has_doors => Unsettled::NoDoors,
            _ if space.is_floorless => Unsettled::NoFloor,
            Some(floor) if floor.inner.iter().all(is_closed) => Unsettled::NoRoomToStand,
            _ => return RoomReach::CutOff,
        })
    }
}

fn way_into_lift(ways: &BestWays, lift: &Lift) -> Option<TracedWay> {
    let landing = ways.easiest(&Vec::from_iter(lift.stops.iter().map(|stop| stop.to)))?;
    let stop = lift.stops.iter().find(|stop| stop.to == landing)?;
    let mut way = TracedWay::to(ways, landing);
    way.line.extend(&stop.line);
    way.via.extend(&stop.via);
    way.hindrances.extend(&stop.hindrances);
    Some(way)
}

fn reach_by(way: &TracedWay) -> RoomReach {
    let mut met = way.hindrances.iter().map(|(hindrance, _)| *hindrance);
    // A doubt matters only on a way with no barrier: the search would have taken any such way.
    if met.clone().any(|hindrance| !hindrance.is_doubt()) {
        return RoomReach::CutOff;
    }
    met.next().map_or(RoomReach::Reachable, |doubt| RoomReach::Unknown(Unsettled::Doubt(doubt)))
}

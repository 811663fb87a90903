//! The rooms of a project, and the answer for each.

use foldhash::HashSet;
use glam::{DAffine3, DVec3};

use super::answer::{RoomAccess, RoomReach, Unsettled, WayBarrier};
use super::fabric::{Fabric, FabricPart};
use super::floor::FloorGrid;
use super::hindrance::Hindrance;
use super::lifts::Lift;
use super::network::Footing;
use super::room_floors::{RoomFloor, room_shape};
use super::search::BestWays;
use super::way::TracedWay;
use crate::geometry::Geometry;
use crate::model::{ElementId, Instance, Model};
use crate::parallel;
use crate::progress::Progress;

pub struct Spaces<'p>(Vec<Space<'p>>);

struct Space<'p> {
    element: Instance<'p>,
    /// None if it has no shape, or is a lift.
    floor: Option<RoomFloor>,
    is_floorless: bool,
}

impl<'p> Spaces<'p> {
    /// Where no floor is modelled in a room, its bottom is added to the fabric and to the floor.
    pub fn with_floor(
        geometry: &'p Geometry,
        to_grid: DAffine3,
        fabric: &mut Fabric<'p>,
        lifts: &HashSet<ElementId>,
        progress: &Progress,
    ) -> Result<(Spaces<'p>, FloorGrid), String> {
        let elements = geometry.models().flat_map(Model::elements);
        let rooms = Vec::from_iter(elements.filter(|element| element.is_a("IfcSpace")));
        let shapes = parallel::map(&rooms, |&room| {
            room_shape(geometry, to_grid, room).filter(|_| !lifts.contains(&room.element_id()))
        });
        let bounds = Vec::from_iter(shapes.iter().flatten().map(|shape| shape.bounds));
        let mut floor = FloorGrid::find(fabric, &bounds, progress)?;
        let floors_in = |floor: &FloorGrid, fabric: &Fabric| {
            parallel::map(&shapes, |shape| Some(RoomFloor::of(shape.as_ref()?, floor, fabric)))
        };
        let mut floors = floors_in(&floor, fabric);
        let (mut parts, mut points, mut are_floorless) = (Vec::new(), Vec::new(), Vec::new());
        for (shape, own) in shapes.iter().zip(&floors) {
            let own = own.as_ref().filter(|own| !own.assumed.is_empty());
            are_floorless.push(own.is_some());
            if let (Some(shape), Some(own)) = (shape, own) {
                points.extend(own.assumed_points(fabric.parts.len() + parts.len()));
                parts.push(FabricPart { solids: Vec::new(), ..*shape });
            }
        }
        if !points.is_empty() {
            fabric.extend(parts);
            floor = floor.with(points)?;
            floors = floors_in(&floor, fabric);
        }
        let all = rooms.into_iter().zip(floors).zip(are_floorless);
        let spaces =
            all.map(|((element, floor), is_floorless)| Space { element, floor, is_floorless });
        Ok((Spaces(spaces.collect()), floor))
    }

    /// All that lie in a room.
    pub fn points(&self) -> HashSet<usize> {
        self.0
            .iter()
            .flat_map(|space| &space.floor)
            .flat_map(|floor| floor.points.clone())
            .collect()
    }

    pub fn floorless(&self) -> Vec<ElementId> {
        self.0.iter().filter(|it| it.is_floorless).map(|it| it.element.element_id()).collect()
    }

    pub fn answers(
        &self,
        ways: &BestWays,
        lifts: &[Lift],
        has_start: bool,
        has_doors: bool,
        from_grid: DAffine3,
    ) -> Vec<RoomAccess> {
        parallel::map(&self.0, |space| {
            let room = space.element.element_id();
            let way = match lifts.iter().find(|lift| lift.elements.contains(&room)) {
                Some(lift) => way_into_lift(ways, lift),
                None => space
                    .floor
                    .as_ref()
                    .and_then(|it| Some(TracedWay::to(ways, ways.easiest(&it.inner)?))),
            };
            let mut reach = match &way {
                _ if !has_start => RoomReach::Unknown(Unsettled::NoStart),
                Some(way) => reach_by(way),
                None => space.without_a_way(
                    ways,
                    has_doors,
                    lifts.iter().any(|it| it.elements.contains(&room)),
                ),
            };
            if reach == RoomReach::CutOff
                && let Some(unreadable) = ways.network.fabric.unreadable_near(space.element)
            {
                reach = RoomReach::Unknown(Unsettled::Unreadable(unreadable.element_id()));
            }
            let way = way.filter(|_| !matches!(reach, RoomReach::Unknown(_))).unwrap_or_default();
            let placed = |&(hindrance, at): &(Hindrance, DVec3)| WayBarrier {
                hindrance,
                at: from_grid.transform_point3(at),
            };
            RoomAccess {
                room,
                reach,
                line: way.line.iter().map(|&place| from_grid.transform_point3(place)).collect(),
                length: way.length(),
                barriers: way.hindrances.iter().filter(|it| !it.0.is_doubt()).map(placed).collect(),
                via: way.via,
            }
        })
    }
}

impl Space<'_> {
    fn without_a_way(&self, ways: &BestWays, has_doors: bool, is_lift: bool) -> RoomReach {
        let is_closed = |&point: &usize| ways.network.footings[point] == Footing::Closed;
        RoomReach::Unknown(match &self.floor {
            None if !is_lift => Unsettled::NoShape,
            _ if !has_doors => Unsettled::NoDoors,
            _ if self.is_floorless => Unsettled::NoFloor,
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

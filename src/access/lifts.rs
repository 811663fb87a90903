//! Finds the lifts, and the floors at which each of them stops.

use foldhash::HashSet;
use glam::{DAffine3, DVec3};

use super::answer::FoundLift;
use super::doors::Door;
use super::doorway::DoorwaySide;
use super::fabric::{Fabric, PartKind, solids_of};
use super::grid::CellRange;
use super::hindrance::{Hindrance, HindranceKind};
use super::lift_names::is_lift;
use super::limits::WayLimits;
use super::network::{Network, PointState};
use super::search::Connection;
use crate::geometry::{Bounds, Geometry, Solid};
use crate::model::{ElementId, Instance};
use crate::parallel;

/// In metres, each way in plan. What is named as a lift but is of another size only belongs to one.
const LIFT_SIZE: std::ops::Range<f64> = 0.7..7.0;
/// In metres: the same for a shaft that nothing names. A smaller one is for services.
const SHAFT_SIZE: std::ops::Range<f64> = 1.3..3.6;
/// In metres: a door belongs to the lift that is at this distance in front of it.
const INTO_THE_CAR: f64 = 0.6;
/// In metres. Stops that are nearer in height than this are on one floor.
const SAME_FLOOR: f64 = 0.25;
/// No lift has more stops, and each is joined to all the others.
const MOST_STOPS: usize = 200;

pub struct Lift {
    /// Its car, its rooms and the like. None for a bare shaft.
    pub elements: Vec<ElementId>,
    bounds: Bounds,
    /// Each is the way out of the lift at one floor.
    pub stops: Vec<Connection>,
}

/// Those that the model or the user names, with no stops yet; and those that have no shape.
pub fn named_lifts<'p>(
    geometry: &'p Geometry,
    to_grid: DAffine3,
    by_user: &[ElementId],
) -> (Vec<Lift>, Vec<Instance<'p>>) {
    let products = Vec::from_iter(geometry.models().flat_map(|model| model.all("IfcProduct")));
    let is_by_user = |element: Instance| by_user.contains(&element.element_id());
    let named = parallel::flat_map(&products, |&one| {
        if is_by_user(one) || is_lift(one) { Some(one) } else { None }
    });
    let (mut lifts, mut shapeless) = (Vec::<Lift>::new(), Vec::new());
    for one in named {
        let Some(bounds) = solids_of(geometry, to_grid, one).and_then(|it| Solid::bounds_of(&it))
        else {
            if is_by_user(one) || one.is_a("IfcTransportElement") {
                shapeless.push(one);
            }
            continue;
        };
        let (element, DVec3 { x, y, .. }) = (one.element_id(), bounds.size());
        let has_lift_size = LIFT_SIZE.contains(&x) && LIFT_SIZE.contains(&y);
        if !is_by_user(one) && !has_lift_size {
            continue;
        }
        match lifts.iter_mut().find(|lift| lift.is_over(bounds.centre())) {
            Some(lift) => {
                lift.elements.push(element);
                lift.bounds = lift.bounds.union(bounds);
            }
            None => lifts.push(Lift { elements: vec![element], bounds, stops: Vec::new() }),
        }
    }
    (lifts, shapeless)
}

/// Gives the lifts their stops, and adds the bare shafts that have doors on several floors.
/// `in_rooms` are the points that lie in a room which is no lift.
pub fn find_stops(
    lifts: &mut Vec<Lift>,
    doors: &[Door],
    network: &Network,
    in_rooms: &HashSet<usize>,
    limits: &WayLimits,
) {
    for (side, floor, other) in doors.iter().flat_map(Door::sides) {
        if floor.is_none()
            && other.is_some()
            && !lifts.iter().any(|lift| lift.is_over(side.ahead(INTO_THE_CAR)))
            && let Some(bounds) = shaft(side, network.fabric)
        {
            lifts.push(Lift { elements: Vec::new(), bounds, stops: Vec::new() });
        }
    }
    for lift in lifts.iter_mut() {
        for door in doors {
            for (side, floor, other) in door.sides() {
                let (bottom, top) = (lift.bounds.min.z - SAME_FLOOR, lift.bounds.max.z);
                // Above or below the lift itself there may be a room in its place.
                let is_lift_here = (bottom..top).contains(&side.face.z)
                    || floor.is_none_or(|point| !in_rooms.contains(&point));
                if let Some(out) = other
                    && lift.is_over(side.ahead(INTO_THE_CAR))
                    && !lift.is_over(network.floor.points[out].place())
                    && is_lift_here
                {
                    lift.stops.push(door.opened_wide(network, limits).passed(None, out, network));
                }
            }
        }
        if lift.stops.is_empty() {
            lift.stops = lift.possible_stops(network);
        }
        lift.stops.truncate(MOST_STOPS);
    }
    lifts.retain(|lift| !lift.elements.is_empty() || !lift.rides(network).is_empty());
}

/// What a door with no floor leads into, if that has walls all round, is as large as a lift, and
/// holds no stair.
fn shaft(side: DoorwaySide, fabric: &Fabric) -> Option<Bounds> {
    let depth = side.free_ahead(fabric, SHAFT_SIZE.end)?;
    let [left, right] = side.free_beside(fabric, depth / 2.0, SHAFT_SIZE.end)?;
    let sideways = side.outward.perp().extend(0.0);
    let corners =
        [0.0, depth].map(|ahead| [left, -right].map(|by| side.ahead(ahead) + sideways * by));
    let bounds = Bounds::around(corners.into_iter().flatten())?;
    let middle = Bounds::at(bounds.centre()).grow(SHAFT_SIZE.start / 4.0);
    let has_stair = fabric.near(middle).any(|(_, part)| part.kind == PartKind::Stair);
    let has_size = SHAFT_SIZE.contains(&depth) && SHAFT_SIZE.contains(&(left + right));
    if has_size && !has_stair { Some(bounds) } else { None }
}

impl Lift {
    pub fn found(&self) -> FoundLift {
        let doors = self.stops.iter().flat_map(|stop| stop.via.iter().copied());
        FoundLift { element: self.elements.first().copied(), doors: doors.collect() }
    }

    /// Whether a place is in it, above it or below it.
    fn is_over(&self, place: DVec3) -> bool {
        self.bounds.contains(place.with_z(self.bounds.min.z))
    }

    /// For a lift with no doors: a point of each floor that comes up to it, on each of its sides.
    fn possible_stops(&self, network: &Network) -> Vec<Connection> {
        let Some(&element) = self.elements.first() else { return Vec::new() };
        let doubt = Hindrance { kind: HindranceKind::LiftWithoutDoors, element, measured: 0.0 };
        let around = self.bounds.grow(INTO_THE_CAR);
        let CellRange { min, max } = CellRange::within(around);
        let middle = (min + max) / 2;
        let cells = [
            middle.with_x(min.x),
            middle.with_x(max.x),
            middle.with_y(min.y),
            middle.with_y(max.y),
        ];
        let mut stops = Vec::new();
        for to in cells.into_iter().flat_map(|cell| network.floor.column(cell)) {
            let place = network.floor.points[to].place();
            let is_beside = (around.min.z..around.max.z).contains(&place.z);
            if is_beside && network.states[to] != PointState::Closed {
                stops.push(Connection {
                    hindrances: vec![(doubt, place)],
                    ..Connection::start_at(to)
                });
            }
        }
        stops
    }

    /// From each stop to each on another floor.
    pub fn rides(&self, network: &Network) -> Vec<Connection> {
        let height = |stop: &Connection| network.floor.points[stop.to].height();
        let mut rides = Vec::new();
        for (enter, leave) in self.stops.iter().flat_map(|a| self.stops.iter().map(move |b| (a, b)))
        {
            if (height(enter) - height(leave)).abs() < SAME_FLOOR {
                continue;
            }
            let car = [enter, leave].map(|stop| self.bounds.centre().with_z(height(stop)));
            rides.push(Connection {
                from: Some(enter.to),
                to: leave.to,
                line: [&enter.line[..], &car, &leave.line].concat(),
                via: [&enter.via[..], &self.elements[..self.elements.len().min(1)], &leave.via]
                    .concat(),
                hindrances: [&enter.hindrances[..], &leave.hindrances].concat(),
            });
        }
        rides
    }
}

//! The doors and empty openings of a project, and what hinders in each.

use foldhash::HashMap;
use glam::DAffine3;

use super::doorway::{Doorway, DoorwaySide};
use super::fabric::Fabric;
use super::hindrance::{Hindrance, HindranceKind};
use super::lift_names::is_lift_door;
use super::limits::{WayLimits, falls_short};
use super::network::{Network, stair_in};
use super::search::Connection;
use crate::geometry::Geometry;
use crate::model::{ElementId, Instance};
use crate::parallel;
use crate::statistics::median;

/// So many doors on one floor show a habit.
const FEWEST_FOR_A_HABIT: usize = 3;
/// In metres, with its screed and its insulation.
const THICKEST_FINISH: f64 = 0.2;

/// A doorway with the floor on its two sides.
pub struct Door<'p> {
    pub doorway: Doorway<'p>,
    pub floors: [Option<usize>; 2],
    /// By its own width and height.
    pub hindrances: Vec<Hindrance>,
}

pub fn is_door(element: Instance) -> bool {
    element.is_a("IfcDoor") || is_lift_door(element)
}

/// Closes each door in the fabric. A door with no shape is added to what is unreadable.
pub fn doorways<'p>(
    geometry: &'p Geometry,
    to_grid: DAffine3,
    fabric: &mut Fabric<'p>,
) -> Vec<Doorway<'p>> {
    let elements = Vec::from_iter(geometry.models().flat_map(|model| model.all("IfcElement")));
    let doors = parallel::flat_map(&elements, |&one| {
        let is_own = is_door(one) && !one.whole().is_some_and(is_door);
        if is_own { Some(Doorway::of_door(geometry, to_grid, one).ok_or(one)) } else { None }
    });
    fabric.unreadable.extend(doors.iter().filter_map(|door| door.err()));
    let mut doorways = Vec::from_iter(doors.into_iter().flatten());
    fabric.extend(doorways.iter().filter_map(Doorway::closed).collect());
    doorways.append(&mut parallel::flat_map(&elements, |&one| {
        if !one.is_a("IfcOpeningElement") || one.inverse("HasFillings").next().is_some() {
            return None;
        }
        Doorway::of_opening(geometry, to_grid, one)
            .filter(|it| it.is_for_people() && it.is_empty(fabric))
    }));
    doorways.retain(Doorway::is_for_people);
    doorways
}

impl<'p> Door<'p> {
    pub fn new(doorway: Doorway<'p>, network: &Network, limits: &WayLimits) -> Door<'p> {
        let floors = doorway.sides().map(|side| side.floor(network));
        let heights = floors.iter().flatten().map(|&point| network.floor.points[point].height());
        let height = doorway.head - heights.reduce(f64::max).unwrap_or(doorway.middle.z);
        let sizes = [
            (HindranceKind::DoorWidth, doorway.clear_width, Some(limits.door_width)),
            (HindranceKind::DoorHeight, height, limits.door_height),
        ];
        let element = doorway.element.element_id();
        let short = sizes
            .into_iter()
            .filter(|&(_, size, least)| least.is_some_and(|it| falls_short(size, it)));
        let hindrances = short.map(|(kind, measured, _)| Hindrance { kind, element, measured });
        Door { doorway, floors, hindrances: hindrances.collect() }
    }

    /// With all its leaves open, as a lift opens them.
    pub fn opened_wide(&self, network: &Network, limits: &WayLimits) -> Door<'p> {
        let mut doorway = self.doorway;
        doorway.clear_width = doorway.frame_width;
        Door::new(doorway, network, limits)
    }

    /// The height of its foot in whole centimetres, which the doors of one floor share.
    fn level(&self) -> i64 {
        (self.doorway.middle.z * 100.0).round() as i64
    }

    /// Each side with its floor, and the floor of the other side.
    pub fn sides(&self) -> [(DoorwaySide, Option<usize>, Option<usize>); 2] {
        let ([back, front], [behind, before]) = (self.doorway.sides(), self.floors);
        [(back, behind, before), (front, before, behind)]
    }

    /// None for an empty opening.
    pub fn door_id(&self) -> Option<ElementId> {
        if self.doorway.has_door { Some(self.doorway.element.element_id()) } else { None }
    }

    /// The way through it that ends at this point of the floor.
    pub fn passed(&self, from: Option<usize>, to: usize, network: &Network) -> Connection {
        let middle = self.doorway.middle.with_z(network.floor.points[to].height());
        Connection {
            from,
            to,
            line: vec![middle],
            via: Vec::from_iter(self.door_id()),
            hindrances: self.hindrances.iter().map(|&hindrance| (hindrance, middle)).collect(),
        }
    }

    /// The heights of the floors, right at the faces of the wall.
    fn levels(&self, network: &Network) -> Option<[f64; 2]> {
        let [back, front] = self.sides().map(|(side, floor, _)| {
            let point = &network.floor.points[floor?];
            Some(point.height_at((side.face - point.place()).truncate()))
        });
        Some([back?, front?])
    }

    /// From floor to floor, and over its sill. `finish` is the thickness of one that may be missing.
    fn step(&self, finish: Option<f64>, network: &Network, limits: &WayLimits) -> Option<f64> {
        let foot = self.doorway.middle.z;
        let step_between = |levels: [f64; 2]| {
            let lacks_finish =
                |level: f64| finish.is_some_and(|it| !limits.is_step((level + it - foot).abs()));
            let [back, front] = levels.map(|level| if lacks_finish(level) { foot } else { level });
            (back - front).abs() + (foot - back.max(front)).max(0.0)
        };
        let in_front =
            [self.floors[0]?, self.floors[1]?].map(|it| network.floor.points[it].height());
        // A slope may end before the wall, so the lesser step counts.
        Some(step_between(self.levels(network)?).min(step_between(in_front)))
    }

    /// How far its foot is above the higher of the floors.
    fn sill(&self, network: &Network) -> Option<f64> {
        let [back, front] = self.levels(network)?;
        Some((self.doorway.middle.z - back.max(front)).max(0.0))
    }
}

/// By [`Door::level`], in metres: how high the doors stand above the floor as a habit. They leave
/// room for a finish that is not modelled.
pub fn missing_finishes(
    doors: &[Door],
    network: &Network,
    limits: &WayLimits,
) -> HashMap<i64, f64> {
    let mut sills: HashMap<i64, Vec<f64>> = HashMap::default();
    for door in doors {
        sills.entry(door.level()).or_default().extend(door.sill(network));
    }
    let habits = sills.into_iter().filter(|(_, sills)| sills.len() >= FEWEST_FOR_A_HABIT);
    let usual = habits.filter_map(|(level, sills)| Some((level, median(sills)?)));
    usual.filter(|&(_, sill)| limits.is_step(sill) && sill <= THICKEST_FINISH).collect()
}

/// Through each doorway that has a floor on both sides, in both directions.
pub fn connections(
    doors: &[Door],
    finishes: &HashMap<i64, f64>,
    network: &Network,
    limits: &WayLimits,
) -> Vec<Connection> {
    let mut connections = Vec::new();
    for door in doors {
        let finish = finishes.get(&door.level()).copied();
        let ([Some(a), Some(b)], Some(step)) = (door.floors, door.step(finish, network, limits))
        else {
            continue;
        };
        let own = Hindrance {
            kind: HindranceKind::Step,
            element: door.doorway.element.element_id(),
            measured: step,
        };
        let step = if limits.is_step(step) {
            let stair =
                [a, b].into_iter().find_map(|point| stair_in(network.part_under(point), step));
            Some((stair.unwrap_or(own), door.doorway.middle))
        } else {
            None
        };
        for (from, to) in [(a, b), (b, a)] {
            let mut connection = door.passed(Some(from), to, network);
            connection.hindrances.extend(step);
            connections.push(connection);
        }
    }
    connections
}

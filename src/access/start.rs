//! Where the ways begin: at an element, on the ground outside, or at the outer doors.

use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};
use glam::DAffine3;

use super::answer::WayStart;
use super::doors::Door;
use super::fabric::{PartKind, solids_of};
use super::grid::{CELL, CellRange};
use super::hindrance::{Hindrance, HindranceKind};
use super::limits::STEEPEST_WALK;
use super::network::{Network, PointState};
use super::room_floors::{RoomFloor, room_shape};
use super::search::Connection;
use crate::building::{Categories, Level, entrance_storeys, main_file, storey_height};
use crate::geometry::{Geometry, Solid};
use crate::model::Instance;
use crate::statistics::{least, median};
use crate::union_find::UnionFind;

/// In metres. A slab under the sky that is higher above the entrance is a balcony or a roof, and a
/// door that is further from it in height is no entrance.
const AT_ENTRANCE: f64 = 1.0;
/// In m². A smaller piece is the ledge of a foundation, and no paving.
const SMALLEST_GROUND: f64 = 1.5;
/// A piece with less than this share of the largest one beside it is a light well or a pit.
const LEAST_GROUND_SHARE: f64 = 0.1;
/// In metres: the ways begin at the points of the paving that are this near to its lowest.
const AT_ITS_FOOT: f64 = 0.05;
/// In metres: a door is an outer one if nothing stands this far in front of it. Where no floor is
/// modelled in front, the shorter distance will do.
const OPEN_AHEAD: f64 = 60.0;
const OPEN_AHEAD_OVER_NOTHING: f64 = 4.0;
/// In metres. Where the ground elsewhere lies further above or below an outer door, what is not
/// modelled in front of it may well be steps.
const LEVEL_WITH_GROUND: f64 = 0.05;
/// In metres: how far from an element that is no floor the ways may begin.
const BESIDE_ELEMENT: f64 = 1.0;

pub struct StartFinder<'a> {
    pub geometry: &'a Geometry,
    pub to_grid: DAffine3,
    pub network: &'a Network<'a>,
    pub doors: &'a [Door<'a>],
    pub in_rooms: &'a HashSet<usize>,
}

impl StartFinder<'_> {
    pub fn outside(&self) -> (WayStart, Vec<Connection>) {
        let entrances = self.entrance_heights();
        let highest = entrances.iter().copied().reduce(f64::max).unwrap_or(f64::MAX) + AT_ENTRANCE;
        let mut ground = self.ground(highest, self.in_rooms);
        let mut starts = self.outer_doors(&entrances, &ground);
        if ground.is_empty() && starts.is_empty() {
            // In the model of a park or a square, all the ground lies in rooms.
            ground = self.ground(highest, &HashSet::default());
        }
        let is_sure = |door: &&Connection| !door.hindrances.iter().any(|(it, _)| it.is_doubt());
        let doors = starts.iter().filter(is_sure).count();
        let parts = ground.iter().map(|&point| self.network.part_under(point));
        let parts = parts.filter(|part| !matches!(part.kind, PartKind::Stair | PartKind::Obstacle));
        let pieces = BTreeSet::from_iter(parts.map(|part| part.element.element_id()));
        starts.extend(ground.into_iter().map(Connection::start_at));
        (WayStart::Outside { ground: Vec::from_iter(pieces), doors }, starts)
    }

    /// The ways in by the entrance storey's outer doors, where no ground is modelled before them.
    fn outer_doors(&self, entrances: &[f64], ground: &[usize]) -> Vec<Connection> {
        let network = self.network;
        let ground_level = median(ground.iter().map(|&point| network.floor.points[point].height()));
        let mut starts = Vec::new();
        for door in self.doors {
            let foot = door.doorway.middle.z;
            if !entrances.iter().any(|height| (foot - height).abs() <= AT_ENTRANCE) {
                continue;
            }
            for (side, floor, other) in door.sides() {
                let reach = if floor.is_some() { OPEN_AHEAD } else { OPEN_AHEAD_OVER_NOTHING };
                let Some(inside) = other else { continue };
                if floor.is_some_and(|point| !ground.is_empty() || self.in_rooms.contains(&point))
                    || side.free_ahead(network.fabric, reach).is_some()
                {
                    continue;
                }
                let mut start = door.passed(None, inside, network);
                if ground_level.is_some_and(|level| (foot - level).abs() > LEVEL_WITH_GROUND) {
                    let (kind, element) =
                        (HindranceKind::NoGroundOutside, door.doorway.element.element_id());
                    start.hindrances.push((Hindrance { kind, element, measured: 0.0 }, side.face));
                }
                starts.push(start);
            }
        }
        starts
    }

    /// In a room, at a door, on a floor, or beside anything else. Empty if there is no floor there.
    pub fn at(&self, element: Instance) -> Vec<Connection> {
        let network = self.network;
        let is_open = |&point: &usize| network.states[point] != PointState::Closed;
        let is_own = |one: Instance| one == element || one.whole() == Some(element);
        let mut points = Vec::new();
        if element.is_a("IfcSpace") {
            points.extend(self.middle_of_room(element));
        } else if let Some(door) =
            self.doors.iter().find(|it| it.door_id() == Some(element.element_id()))
        {
            points.extend(door.floors.into_iter().flatten());
        } else {
            let parts = network.fabric.parts.iter();
            let own =
                Vec::from_iter(parts.map(|it| it.kind != PartKind::Obstacle && is_own(it.element)));
            let all = 0..network.floor.points.len();
            points.extend(
                all.filter(|&it| own[network.floor.points[it].on as usize]).filter(is_open),
            );
        }
        if points.is_empty() {
            points.extend(self.beside(element));
        }
        points.into_iter().map(Connection::start_at).collect()
    }

    /// Of the largest piece of its lowest floor on which one can move freely.
    fn middle_of_room(&self, room: Instance) -> Option<usize> {
        let (network, shape) = (self.network, room_shape(self.geometry, self.to_grid, room)?);
        let mut points = RoomFloor::of(&shape, network.floor, network.fabric).points;
        let is_low =
            |point: usize| network.floor.points[point].height() < shape.bounds.min.z + AT_ENTRANCE;
        points.retain(|&point| network.states[point] == PointState::Free && is_low(point));
        let positions: HashMap<usize, usize> = points.iter().copied().zip(0..).collect();
        let mut pieces = UnionFind::new(points.len());
        for (position, &point) in points.iter().enumerate() {
            for next in network.neighbours_of(point).filter_map(|next| positions.get(&next)) {
                pieces.join(position, *next);
            }
        }
        let largest = pieces.groups().into_iter().max_by_key(Vec::len)?;
        let off_centre =
            |&point: &usize| network.floor.points[point].place().distance(shape.bounds.centre());
        least(largest.into_iter().map(|position| points[position]), off_centre)
    }

    fn beside(&self, element: Instance) -> Option<usize> {
        let network = self.network;
        let bounds = Solid::bounds_of(&solids_of(self.geometry, self.to_grid, element)?)?;
        let (foot, range) =
            (bounds.centre().with_z(bounds.min.z), CellRange::within(bounds.grow(BESIDE_ELEMENT)));
        let near = (0..network.floor.points.len()).filter(|&point| {
            let own = &network.floor.points[point];
            range.contains(own.cell)
                && (own.height() - foot.z).abs() <= BESIDE_ELEMENT
                && network.states[point] == PointState::Free
        });
        least(near, |&point| network.floor.points[point].place().distance(foot))
    }

    /// Of the floor of each building's entrance storey, or with no storeys that of the lowest door.
    fn entrance_heights(&self) -> Vec<f64> {
        let (geometry, categories) = (self.geometry, &Categories::new(self.geometry));
        let projects = main_file(geometry).all("IfcProject");
        let storeys = projects.flat_map(|project| entrance_storeys(geometry, categories, project));
        let heights = storeys.filter_map(|storey| {
            let level = Level::of(geometry, categories, &[storey]).map(|level| level.floor);
            Some(level.or_else(|| storey_height(geometry, storey))? + self.to_grid.translation.z)
        });
        let mut heights = Vec::from_iter(heights);
        if heights.is_empty() {
            heights.extend(self.doors.iter().map(|door| door.doorway.middle.z).reduce(f64::min));
        }
        heights
    }

    /// The points at which one arrives from beyond the model: on terrain, or on the lowest paving.
    fn ground(&self, highest: f64, in_rooms: &HashSet<usize>) -> Vec<usize> {
        let (network, points) = (self.network, &self.network.floor.points);
        let is_outdoors = |point: usize| {
            let (own, kind) = (&points[point], network.part_under(point).kind);
            let is_paving = matches!(kind, PartKind::Floor | PartKind::Ramp)
                && own.height() <= highest
                && network.floor.column(own.cell).start == point;
            own.is_under_sky() && (own.is_terrain || is_paving) && !in_rooms.contains(&point)
        };
        let outdoors = Vec::from_iter((0..points.len()).filter(|&point| is_outdoors(point)));
        let mut areas = UnionFind::new(points.len());
        for point in 0..points.len() {
            let beyond =
                network.rims_of(point).filter_map(|rim| Some(network.rims[rim].beyond?.0 as usize));
            network.neighbours_of(point).chain(beyond).for_each(|next| areas.join(point, next));
        }
        let mut by_area: HashMap<usize, Vec<usize>> = HashMap::default();
        for point in outdoors {
            by_area.entry(areas.root(point)).or_default().push(point);
        }
        // A courtyard has walls all round.
        let is_at_edge =
            |&point: &usize| network.rims_of(point).any(|rim| network.rims[rim].part.is_none());
        let open = by_area.into_values().filter(|area| area.iter().any(is_at_edge));
        let mut ground = Vec::from_iter(open.flat_map(|area| self.ground_in(area)));
        ground.sort_unstable();
        ground
    }

    fn ground_in(&self, mut area: Vec<usize>) -> Vec<usize> {
        let (network, points) = (self.network, &self.network.floor.points);
        area.retain(|&point| network.states[point] != PointState::Closed);
        if area.iter().any(|&point| points[point].is_terrain) {
            area.retain(|&point| points[point].is_terrain);
            return area;
        }
        let mut counts: HashMap<u32, f64> = HashMap::default();
        area.iter().for_each(|&point| *counts.entry(points[point].on).or_default() += 1.0);
        let largest = counts.values().copied().fold(0.0, f64::max);
        let fewest = (LEAST_GROUND_SHARE * largest).max(SMALLEST_GROUND / (CELL * CELL));
        area.retain(|&point| counts[&points[point].on] >= fewest);
        let lowest = area.iter().map(|&point| points[point].height()).fold(f64::MAX, f64::min);
        area.retain(|&point| points[point].height() < lowest + AT_ITS_FOOT);
        let is_paving = |point: &usize| points[*point].slope() <= STEEPEST_WALK;
        if area.iter().any(is_paving) {
            area.retain(is_paving);
        }
        area
    }
}

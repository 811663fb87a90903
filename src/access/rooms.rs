//! The rooms of a project, each with its floor.

use foldhash::HashSet;
use glam::DAffine3;

use super::fabric::{Fabric, FabricPart};
use super::floor::{FloorGrid, MOST_POINTS, TOO_LARGE};
use super::grid::CellRange;
use super::room_floors::{RoomFloor, room_shape};
use crate::geometry::Geometry;
use crate::model::{ElementId, Instance, Model};
use crate::parallel;
use crate::progress::Progress;

/// In cells. The boxes of real rooms are at most a few times as large as their floors.
const MOST_IN_BOXES: f64 = 3.0 * MOST_POINTS as f64;

pub struct Spaces<'p>(pub Vec<Space<'p>>);

pub struct Space<'p> {
    pub element: Instance<'p>,
    /// None if it has no shape, or is a lift.
    pub floor: Option<RoomFloor>,
    pub is_floorless: bool,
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
            if lifts.contains(&room.element_id()) {
                None
            } else {
                room_shape(geometry, to_grid, room)
            }
        });
        let bounds = Vec::from_iter(shapes.iter().flatten().map(|shape| shape.bounds));
        if bounds.iter().map(|&own| CellRange::within(own).count()).sum::<f64>() > MOST_IN_BOXES {
            return Err(TOO_LARGE.into());
        }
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
}

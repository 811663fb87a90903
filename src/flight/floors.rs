//! Finds the floor beyond the end of a flight.

use std::cell::Cell;

use super::Flights;
use super::faces::{self, Face, ON_A_FACE};
use super::obstacles::{Interval, Nearby};
use super::parts;
use super::route::Exit;
use crate::geometry::Bounds;
use crate::model::Instance;
use crate::sort::Sort;
use crate::statistics::greatest;

/// In metres from the end of a flight. A floor that is further up or down is not the one it meets.
pub const STEP_AWAY: Interval = (-0.45, 0.45);
/// Where the floor is looked for, as shares of the flight's width. Most of them must find it.
const PROBES: [f64; 5] = [0.21, 0.37, 0.51, 0.64, 0.79];
/// In metres from a step: past any ledge or riser of the flight, and not yet past the next tread.
const CLEAR_OF_THE_STEP: f64 = 0.17;
/// In metres: heights that differ by less are one level.
pub const SAME_LEVEL: f64 = 0.01;
/// In metres: a screed with its insulation and its covering.
pub const THICKEST_FLOOR_FINISH: f64 = 0.25;

pub const NO_FINISH: &str = "a floor finish seems to be missing";

#[derive(Clone, Copy)]
pub struct Floor {
    pub face: Face,
    /// How far it is above the flight's edge, if it goes on to there.
    pub above: f64,
}

/// Nobody walks on these, though they have level faces.
pub fn may_be_floor(element: Instance) -> bool {
    let classes = ["IfcDoor", "IfcWindow", "IfcFurnishingElement", "IfcDistributionElement"];
    !element.is_any(&classes) && !parts::is_railing(element)
}

/// The highest floor at this distance beyond an end, within these heights of it.
pub fn floor_beyond(
    floors: &Nearby,
    exit: Exit,
    distance: f64,
    heights: Interval,
) -> Option<Floor> {
    let probe = |share: f64| {
        let (edge, point) = (exit.point(share, 0.0), exit.point(share, distance).truncate());
        let height = |face: &Face| face.height_at(point) - edge.z;
        let under = floors.index.near(point, ON_A_FACE).map(|n| floors.index.faces[n]);
        let tops =
            under.filter(|face| is_top(face) && (heights.0..heights.1).contains(&height(face)));
        let face = greatest(tops, height)?;
        Some(Floor { face, above: face.height_at(edge.truncate()) - edge.z })
    };
    let mut found: Vec<Floor> = PROBES.into_iter().filter_map(probe).collect();
    if 2 * found.len() < PROBES.len() {
        return None;
    }
    found.order_by(|a, b| a.above.total_cmp(&b.above));
    Some(found[found.len() / 2])
}

pub fn is_top(face: &Face) -> bool {
    !face.is_upright() && face.normal().z > 0.0 && face.gradient().length() < faces::STEEPEST
}

/// The only way from the survey of a stair to what is around it.
pub struct Floors<'a> {
    flights: &'a Flights,
    were_asked: Cell<bool>,
}

impl<'a> Floors<'a> {
    pub fn new(flights: &'a Flights) -> Self {
        Floors { flights, were_asked: Cell::new(false) }
    }

    pub fn ask(&self) -> &'a Flights {
        self.were_asked.set(true);
        self.flights
    }

    pub fn were_asked(&self) -> bool {
        self.were_asked.get()
    }
}

impl Flights {
    /// The floor that one steps onto from a tread's edge. None if its shape is in doubt.
    pub(super) fn floor_at_step(&self, exit: Exit) -> Option<Floor> {
        let corners = [0.0, 1.0].map(|share| exit.point(share, CLEAR_OF_THE_STEP));
        let mut bounds = Bounds::around(corners)?;
        bounds.min.z += STEP_AWAY.0;
        bounds.max.z += STEP_AWAY.1;
        let floors = self.nearby(bounds, may_be_floor);
        let floor = floor_beyond(&floors, exit, CLEAR_OF_THE_STEP, STEP_AWAY)?;
        if floors.doubts.contains_key(&floor.face.element) { None } else { Some(floor) }
    }

    /// Whether a floor is under the level of a storey by the thickness of a finish. Many models
    /// hold only the structural slab, and their stairs and ramps end where its finish would be.
    pub(super) fn lacks_finish(&self, floor: f64, wanted: f64) -> bool {
        (SAME_LEVEL..THICKEST_FLOOR_FINISH).contains(&(wanted - floor))
            && self.is_storey_level(wanted)
    }

    pub(super) fn is_storey_level(&self, height: f64) -> bool {
        let storeys = self.geometry.models().flat_map(|model| model.all("IfcBuildingStorey"));
        let mut placements = storeys.filter_map(|storey| self.geometry.placement(storey));
        placements.any(|placement| (placement.translation.z - height).abs() < SAME_LEVEL)
    }
}

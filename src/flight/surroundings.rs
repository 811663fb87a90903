//! What is around a flight or a landing, in any open file.

use std::sync::OnceLock;

use glam::DVec3;

use super::Unknown;
use crate::model::ElementId;

/// Each part is measured when somebody first asks for it. The large ones seldom are, and so
/// stand in boxes.
#[derive(Default)]
pub struct Surroundings {
    pub overhead: OnceLock<Option<Overhead>>,
    pub beside: OnceLock<Box<Beside>>,
    pub width: OnceLock<Result<Option<f64>, Unknown>>,
    pub ends: OnceLock<Option<Box<[End; 2]>>>,
    pub risers: OnceLock<Vec<StepSize>>,
}

#[derive(Clone, Copy, Debug)]
pub struct Headroom {
    pub height: f64,
    /// Where it is least: on the surface, or on the line of the nosings.
    pub at: DVec3,
    /// What is above.
    pub under: ElementId,
}

/// The lowest thing over a flight or a landing.
pub struct Overhead {
    pub headroom: Headroom,
    /// Set if its shape is in doubt, so that the headroom is only a guess.
    pub doubt: Option<Unknown>,
}

pub struct Beside {
    /// None if nothing is beside it. An error if it depends on a shape that is in doubt.
    pub clear_width: Result<Option<f64>, Unknown>,
    /// On the left and on the right, going up.
    pub handrails: Result<[Option<Handrail>; 2], Unknown>,
}

/// A rail along at least half of one side of a flight.
#[derive(Clone, PartialEq)]
pub struct Handrail {
    /// How much of the flight's run lacks it.
    pub missing: f64,
    /// For each place along it, the height of each bar's top above the surface or the nosings.
    pub tops: Vec<Vec<f64>>,
}

/// The foot or the head of a flight.
pub struct End {
    pub at: DVec3,
    /// None if no floor is there.
    pub level_change: Option<LevelChange>,
    pub beyond: Beyond,
}

/// From the end of a flight to the floor. Positive if the floor is higher.
pub struct LevelChange {
    pub height: f64,
    /// The part of it that is not bevelled.
    pub vertical: f64,
    pub floor: ElementId,
    pub doubt: Option<Unknown>,
}

pub enum Beyond {
    Nothing,
    /// The slope goes on, in the stretch of this number in this element's route.
    Ramp(ElementId, usize),
    Landing(FloorLanding),
}

/// Whatever floor lies at the end of a flight, in any element.
pub struct FloorLanding {
    pub floor: ElementId,
    /// In the direction of the flight, and across it. There is no width if there is no length.
    pub length: ClearSize,
    pub width: Option<ClearSize>,
    /// In its steepest direction, and in that of the flight.
    pub slope: f64,
    pub slope_along: f64,
    /// How far the way turns to the next flight, in radians. None if no other flight is near.
    pub turn: Option<f64>,
    /// Whether the terrain of a site is there, which may carry the floor on.
    pub is_on_terrain: bool,
}

#[derive(Clone)]
pub struct ClearSize {
    /// Infinite if no end to it is near.
    pub size: f64,
    /// What stands in the way. None if the floor ends.
    pub obstacle: Option<ElementId>,
    pub doubt: Option<Unknown>,
}

/// One riser or one going.
#[derive(Clone)]
pub struct StepSize {
    /// From 1 at the foot of the flight.
    pub number: usize,
    pub size: f64,
    /// How far it may be off, by rounding or by the way it is measured.
    pub precision: f64,
    pub at: DVec3,
    pub doubt: Option<Unknown>,
}

//! What stands in a wheelchair's way, or may do so.

use crate::model::ElementId;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hindrance {
    pub kind: HindranceKind,
    pub element: ElementId,
    /// A height, a width or a slope. It is 0 where there is nothing to measure.
    pub measured: f64,
}

/// Where one element hinders in several ways, the first of these says the most.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum HindranceKind {
    Stair,
    /// With the length of its run.
    Slope(f32),
    DoorWidth,
    Step,
    Gap,
    Headroom,
    DoorHeight,
    /// A proxy of the size of furniture.
    UnknownObject,
    /// An outer door with no ground before it, at another height than the rest of the ground.
    NoGroundOutside,
    LiftWithoutDoors,
    /// A door that leads to where no floor is modelled.
    NoFloorBeyond,
}

/// In metres: the step that a short ramp can replace, and the one that a long ramp can.
const LOW_STEP: f64 = 0.2;
pub const HIGH_STEP: f64 = 0.45;
/// Nobody meant a steeper surface as a ramp, or a narrower gap as a way.
const STEEPEST_RAMP: f64 = 1.0 / 3.0;
const NARROWEST_WAY: f64 = 0.5;

impl HindranceKind {
    pub fn name(self) -> &'static str {
        use HindranceKind::*;
        match self {
            Stair => "stair",
            Slope(_) => "slope",
            DoorWidth => "door-width",
            Step => "step",
            Gap => "width",
            Headroom => "headroom",
            DoorHeight => "door-height",
            UnknownObject | NoGroundOutside | LiftWithoutDoors | NoFloorBeyond => "doubt",
        }
    }
}

impl Hindrance {
    /// Whether the model leaves it open if this bars the way.
    pub fn is_doubt(self) -> bool {
        self.kind >= HindranceKind::UnknownObject
    }

    /// How much work it is to remove, on a rough scale. So a ramp that is too steep is named
    /// before the steps beside it, and those before the edge of the porch.
    pub fn effort(self) -> u64 {
        use HindranceKind::*;
        match self.kind {
            UnknownObject | NoGroundOutside | LiftWithoutDoors | NoFloorBeyond => 0,
            Slope(_) if self.measured > STEEPEST_RAMP => 8,
            Gap if self.measured < NARROWEST_WAY => 8,
            Slope(_) | Gap | DoorWidth | Headroom | DoorHeight => 2,
            Step if self.measured <= LOW_STEP => 3,
            Stair => 6,
            Step if self.measured <= HIGH_STEP => 8,
            Step => 20,
        }
    }

    /// Whether it is more of what has just been passed, such as the next step of a stair.
    pub fn continues(self, before: Hindrance) -> bool {
        (self.element, self.kind, self.effort()) == (before.element, before.kind, before.effort())
    }
}

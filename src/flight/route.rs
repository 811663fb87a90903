//! A measured ramp or stair: its flights and landings, in world coordinates and metres.

use std::sync::Arc;

use glam::{DVec2, DVec3};

use super::faces::{Face, FaceIndex};
use super::surroundings::Surroundings;
use crate::geometry::{Bounds, Region};
use crate::model::ElementId;
use crate::statistics::median;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RouteKind {
    Ramp,
    Stair,
}

/// The way up a ramp, a stair, or one of their flights or landings.
pub struct Route {
    pub kind: RouteKind,
    /// In walking order, from the bottom. Never empty. One usually starts where the last one
    /// ends, but not where a landing belongs to another element.
    pub stretches: Vec<Arc<Stretch>>,
}

/// A flight or a landing, as the geometry has it, whatever the element's class.
pub struct Stretch {
    /// The element whose Body gives most of its surface.
    pub element: ElementId,
    pub form: Form,
    /// The walking line, going up: the middle of the surface, or of each nosing. At least two points.
    pub line: Vec<DVec3>,
    /// The walking surface, seen from above.
    pub outline: Region,
    pub width: f64,
    /// The heights at which one steps on and off. A stair's foot is a riser below its first nosing.
    pub foot: f64,
    pub head: f64,
    /// The triangles that headroom is measured from. The next export may share them.
    pub(super) surface: Arc<[[DVec3; 3]]>,
    pub(super) surroundings: Surroundings,
}

#[derive(Clone)]
pub enum Form {
    Slope(Slope),
    Steps(Steps),
    Landing(Landing),
}

/// A ramp flight. Slopes are rise over run.
#[derive(Clone)]
pub struct Slope {
    /// Along the walking line; the steepest part, if the pitch changes.
    pub along: f64,
    /// The greatest, from edge to edge or in a crown or a dish.
    pub across: f64,
    /// Of the steeper of its flared sides, across the way. None if it has none.
    pub flare: Option<f64>,
    /// What the straight facets of a curve take from its width.
    pub(super) faceting: f64,
    pub(super) ends: [Exit; 2],
}

/// A stair flight.
#[derive(Clone)]
pub struct Steps {
    /// From the bottom. Never empty, and without the landings.
    pub treads: Vec<Tread>,
    /// The height of each riser that has a tread or a landing at both ends. A single step has the
    /// one from the floor, if that is known.
    pub risers: Vec<f64>,
    /// One under each tread, and one more if the flight ends with a riser.
    pub riser_count: usize,
    /// From each nosing to the next. A flight of one tread has that tread's depth.
    pub goings: Vec<Going>,
    /// From the last nosing to that of the landing, if the same body holds one.
    pub(super) going_to_landing: Option<Going>,
    /// The back of the last tread, at the height of the flight's head.
    pub(super) far_edge: Crossing,
    /// How far the middle tread overhangs what is under it, at several heights.
    pub(super) overhangs: Vec<f64>,
    /// Under the middle tread, with any finish. None if the soffit is not smooth.
    pub(super) waist: Option<f64>,
}

#[derive(Clone)]
pub struct Tread {
    /// The front edge, at the height of the tread.
    pub nosing: Crossing,
}

#[derive(Clone, Copy)]
pub struct Going {
    /// On the walking line.
    pub length: f64,
    /// At the narrow and at the wide end of the tread.
    pub inner: f64,
    pub outer: f64,
    /// From one nosing to the next, in radians to the left.
    pub turn: f64,
}

#[derive(Clone)]
pub struct Landing {
    /// Along the flight that arrives, or else the one that leaves. None if no flight meets it.
    pub length: Option<f64>,
    /// In its steepest direction.
    pub slope: f64,
    /// How far the way turns, in radians. None unless it lies between two flights.
    pub turn: Option<f64>,
}

/// A line across the way, from the left to the right of someone going up.
#[derive(Clone, Copy, Debug)]
pub struct Crossing {
    pub left: DVec3,
    pub right: DVec3,
}

/// Where one steps off a flight, at its foot or its head.
#[derive(Clone, Copy)]
pub struct Exit {
    pub edge: Crossing,
    /// Away from the flight. The edge need not be square to it.
    pub outward: DVec2,
}

impl Exit {
    /// The point at this share of the edge, moved outward.
    pub fn point(self, share: f64, distance: f64) -> DVec3 {
        self.edge.left.lerp(self.edge.right, share) + (self.outward * distance).extend(0.0)
    }

    pub fn foot(edge: Crossing) -> Exit {
        Exit { edge, outward: -edge.heading() }
    }

    pub fn head(edge: Crossing) -> Exit {
        Exit { edge, outward: edge.heading() }
    }
}

impl Route {
    pub fn flights(&self) -> impl Iterator<Item = &Stretch> + Clone {
        self.stretches.iter().map(Arc::as_ref).filter(|stretch| !stretch.is_landing())
    }

    pub fn landings(&self) -> impl Iterator<Item = &Stretch> + Clone {
        self.stretches.iter().map(Arc::as_ref).filter(|stretch| stretch.is_landing())
    }

    pub fn steps(&self) -> impl Iterator<Item = &Steps> + Clone {
        self.flights().filter_map(Stretch::steps)
    }

    /// From the lowest foot to the highest head.
    pub fn rise(&self) -> f64 {
        let foot = self.stretches.iter().map(|stretch| stretch.foot).fold(f64::MAX, f64::min);
        self.stretches.iter().map(|stretch| stretch.head - foot).fold(0.0, f64::max)
    }
}

impl Stretch {
    pub fn is_landing(&self) -> bool {
        matches!(self.form, Form::Landing(_))
    }

    pub fn slope(&self) -> Option<&Slope> {
        if let Form::Slope(slope) = &self.form { Some(slope) } else { None }
    }

    pub fn steps(&self) -> Option<&Steps> {
        if let Form::Steps(steps) = &self.form { Some(steps) } else { None }
    }

    pub fn landing(&self) -> Option<&Landing> {
        if let Form::Landing(landing) = &self.form { Some(landing) } else { None }
    }

    pub fn rise(&self) -> f64 {
        self.head - self.foot
    }

    /// The length of the walking line in plan.
    pub fn run(&self) -> f64 {
        self.line.windows(2).map(|leg| (leg[1] - leg[0]).truncate().length()).sum()
    }

    /// At the foot and at the head of a flight.
    pub(super) fn exits(&self) -> Option<[Exit; 2]> {
        match &self.form {
            Form::Slope(slope) => Some(slope.ends),
            Form::Steps(steps) => {
                let Crossing { left, right } = steps.treads.first()?.nosing;
                let foot =
                    Crossing { left: left.with_z(self.foot), right: right.with_z(self.foot) };
                Some([Exit::foot(foot), Exit::head(steps.far_edge)])
            }
            Form::Landing(_) => None,
        }
    }

    pub(super) fn indexed_surface(&self) -> FaceIndex {
        let face = |&corners| Face { corners, element: self.element };
        FaceIndex::new(self.surface.iter().map(face).collect())
    }

    /// Of its walking surface.
    pub(super) fn bounds(&self) -> Bounds {
        let corners = self.outline.rings().flatten();
        let points =
            corners.flat_map(|corner| [corner.extend(self.foot), corner.extend(self.head)]);
        Bounds::around(points).unwrap_or(Bounds::at(self.line[0]))
    }
}

impl Steps {
    /// The median.
    pub fn riser_height(&self) -> Option<f64> {
        median(self.risers.iter().copied())
    }

    /// The median.
    pub fn going(&self) -> f64 {
        median(self.goings.iter().map(|going| going.length)).unwrap_or(0.0)
    }
}

impl Going {
    /// In radians. Nosings that turn by more are not meant to be parallel.
    pub(super) const WINDING: f64 = 0.03;

    pub fn winds(&self) -> bool {
        self.turn.abs() > Going::WINDING
    }
}

impl Crossing {
    pub fn middle(self) -> DVec3 {
        self.left.midpoint(self.right)
    }

    /// From left to right, in plan.
    pub(super) fn span(self) -> DVec2 {
        (self.right - self.left).truncate()
    }

    /// The way forward, square to it.
    pub(super) fn heading(self) -> DVec2 {
        self.span().perp().normalize_or(DVec2::X)
    }

    pub(super) fn lerp(self, other: Crossing, share: f64) -> Crossing {
        let (left, right) =
            (self.left.lerp(other.left, share), self.right.lerp(other.right, share));
        Crossing { left, right }
    }
}

//! The least height from a flight or landing to what is above it.

use std::sync::Arc;

use glam::{DVec2, DVec3};

use super::faces::{Face, FaceIndex};
use super::obstacles::Obstacle;
use super::outline;
use super::route::{Crossing, Route, Stretch};
use super::surroundings::{Headroom, Overhead};
use super::{Flights, Unknown, cached};
use crate::geometry::Region;
use crate::model::{ElementId, Instance};
use crate::plane::{around, clipped};
use crate::statistics::least;

/// In metres. No head passes this close to the edge, where walls and slabs often overlap a flight.
const MARGIN: f64 = 0.15;
/// In metres. A face that is nowhere higher than this lies on the surface, as a finish does.
const ON_THE_FLOOR: f64 = 0.5;
/// The same for the body of a ramp or stair, which may hold railings.
const RAILING_HEIGHT: f64 = 1.4;
/// In metres. How far up to look, and then to look again.
const REACHES: [f64; 2] = [4.0, 30.0];
/// On a narrow flight the margin takes no more than this share of the width.
const WIDEST_MARGIN_SHARE: f64 = 0.25;
/// In metres. A ceiling that is nowhere higher than this is level with the surface.
const FLUSH: f64 = 0.01;
/// In metres. An overlap in plan that is thinner is rounding.
const THINNEST_OVERLAP: f64 = 0.002;
/// In metres. Two heights that differ by less are the same.
const SAME_HEIGHT: f64 = 0.001;

/// The surface that joins the crossings, less a margin at each side.
pub fn strip(crossings: &[Crossing], element: ElementId) -> Arc<[[DVec3; 3]]> {
    let inset = |crossing: Crossing| {
        let Crossing { left, right } = crossing;
        let share = (MARGIN / crossing.span().length()).min(WIDEST_MARGIN_SHARE);
        (left.lerp(right, share), right.lerp(left, share))
    };
    let halves = crossings.windows(2).flat_map(|two| {
        let ((a, b), (d, c)) = (inset(two[0]), inset(two[1]));
        [[a, b, c], [a, c, d]].map(|corners| Face { corners, element }.upward())
    });
    halves.filter(|face| !face.is_upright()).map(|face| face.corners).collect()
}

impl Flights {
    /// None if nothing is above it.
    pub fn overhead<'s>(&self, stretch: &'s Stretch) -> Option<&'s Overhead> {
        cached(&stretch.surroundings.overhead, || self.look_up(stretch)).as_ref()
    }

    /// The least of all its flights and landings.
    pub fn least_headroom(&self, route: &Route) -> Result<Headroom, Unknown> {
        let found = route.stretches.iter().filter_map(|stretch| self.overhead(stretch));
        let lowest = least(found, |found| found.rank()).ok_or("nothing is modelled above it")?;
        match &lowest.doubt {
            Some(doubt) => Err(doubt.clone()),
            None => Ok(lowest.headroom),
        }
    }

    fn look_up(&self, stretch: &Stretch) -> Option<Overhead> {
        let floor = WalkedArea::of(stretch);
        let mut bounds = stretch.bounds();
        let (top, mut lowest) = (bounds.max.z, None);
        for reach in REACHES {
            bounds.max.z = top + reach;
            let near = self.geometry.near(bounds);
            for element in near.into_iter().filter(|&e| is_overhead(e)) {
                let Some(Obstacle { faces, doubt }) = self.obstacle(element, bounds) else {
                    continue;
                };
                let own = least(floor.under(element, faces), |headroom| headroom.height);
                let own = own.map(|headroom| Overhead { headroom, doubt });
                lowest = least(own.into_iter().chain(lowest), Overhead::rank);
            }
            if lowest.as_ref().is_some_and(|lowest| lowest.headroom.height <= reach) {
                break;
            }
        }
        lowest
    }
}

impl Overhead {
    /// Of two that are as low, the sure one counts.
    fn rank(&self) -> f64 {
        self.headroom.height + if self.doubt.is_some() { SAME_HEIGHT } else { 0.0 }
    }
}

/// A door is walked through. The wall over it still counts.
fn is_overhead(element: Instance) -> bool {
    !element.is_a("IfcDoor") && !super::parts::is_railing(element)
}

struct WalkedArea {
    surface: FaceIndex,
    /// A landing's faces have no margin, so this gives it one.
    walked: Option<Region>,
}

impl WalkedArea {
    fn of(stretch: &Stretch) -> WalkedArea {
        let walked = stretch.landing().map(|_| stretch.outline.grow(-MARGIN));
        WalkedArea { surface: stretch.indexed_surface(), walked }
    }

    /// The least headroom under each of an element's faces that hangs over the way.
    fn under(&self, element: Instance, faces: Vec<Face>) -> impl Iterator<Item = Headroom> {
        let may_hold_railings = super::parts::is_of_a_stair_or_ramp(element);
        let clear_of = if may_hold_railings { RAILING_HEIGHT } else { ON_THE_FLOOR };
        let ceilings = faces.into_iter().filter(|face| face.normal().z < 0.0 && !face.is_upright());
        ceilings.filter_map(move |ceiling| {
            let floors = self.surface.overlapping(&ceiling);
            let corners: Vec<_> = floors.flat_map(|floor| self.corners(floor, &ceiling)).collect();
            let hangs = corners.iter().any(|corner| corner.height > clear_of);
            if !hangs {
                return None;
            }
            let lowest = least(corners, |corner| corner.height)?;
            Some(Headroom { height: lowest.height.max(0.0), ..lowest })
        })
    }

    /// The headroom at each corner of what a ceiling covers of a floor: the least is at one of them.
    fn corners(&self, floor: &Face, ceiling: &Face) -> Vec<Headroom> {
        let mut piece = ceiling.upward().corners.to_vec();
        for (a, b) in around(&floor.corners) {
            piece = clipped(&piece, |p| (b - a).truncate().perp_dot((p - a).truncate()));
        }
        if piece.len() < 3 {
            return Vec::new();
        }
        let mut covered = Region(vec![vec![piece.into_iter().map(DVec3::truncate).collect()]]);
        if let Some(walked) = &self.walked {
            covered = covered.intersection(walked);
        }
        let corner = |&point: &DVec2| {
            let at = point.extend(floor.height_at(point));
            Headroom { height: ceiling.height_at(point) - at.z, at, under: ceiling.element }
        };
        let corners: Vec<Headroom> = covered.rings().flatten().map(corner).collect();
        // A slab that the head of the flight is let into is beside the way, not over it.
        let is_over = corners.iter().any(|corner| corner.height > FLUSH);
        if is_over && outline::thickness(&covered) > THINNEST_OVERLAP {
            corners
        } else {
            Vec::new()
        }
    }
}

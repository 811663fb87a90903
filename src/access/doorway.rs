//! Where a door or an empty opening is, and how wide a way it leaves.

use glam::{DAffine3, DVec2, DVec3};

use super::fabric::{Fabric, FabricPart, PartKind, solids_of};
use super::grid::nearest_cell;
use super::leaves::clear_widths;
use super::network::{Network, PointState};
use crate::building::{across, span};
use crate::geometry::{Geometry, Mesh, Solid};
use crate::model::Instance;

/// In metres. What is smaller is a hatch or a hole for services.
const LOWEST: f64 = 1.4;
const NARROWEST: f64 = 0.3;
/// In metres, on each side of a door. An opening, or a bent wall, may reach much further.
const DEEPEST_REVEAL: f64 = 0.6;
/// In metres from the wall, in the order in which the floor is looked for there.
const APPROACH: [f64; 6] = [0.22, 0.32, 0.42, 0.55, 0.7, 0.1];
/// In metres: further than all of those.
const BEYOND_APPROACH: f64 = 1.0;
/// In metres: a finish that runs across a doorway, since nobody cut it, is no thicker.
const THICKEST_FINISH: f64 = 0.1;
/// In metres: the floor of a door is within the first of these from its foot, or else the second.
const FLOOR_REACH: [f64; 2] = [0.35, 1.0];
/// In metres above its foot: clear of steps and sills, and below all lintels.
const WAIST: f64 = 1.1;

#[derive(Clone, Copy)]
pub struct Doorway<'p> {
    /// The door, or the wall that has the opening.
    pub element: Instance<'p>,
    pub has_door: bool,
    /// At its foot.
    pub middle: DVec3,
    /// A unit vector through it.
    pub across: DVec2,
    pub width: f64,
    pub frame_width: f64,
    /// Through one open leaf.
    pub clear_width: f64,
    depth: f64,
    pub head: f64,
}

/// One of the two sides of a doorway.
#[derive(Clone, Copy)]
pub struct DoorwaySide {
    /// In the face of the wall, at the doorway's foot.
    pub face: DVec3,
    pub outward: DVec2,
}

impl<'p> Doorway<'p> {
    /// None if neither the door nor its opening has a shape.
    pub fn of_door(geometry: &Geometry, to_grid: DAffine3, door: Instance<'p>) -> Option<Self> {
        let solids = solids_of(geometry, to_grid, door);
        let mut openings = door.related("FillsVoids", "RelatingOpeningElement");
        let opening = openings.find_map(|opening| Doorway::of_opening(geometry, to_grid, opening));
        let Some(solids) = solids else {
            return Some(Doorway { element: door, has_door: true, ..opening? });
        };
        let through =
            opening.map(|opening| opening.across.extend(0.0)).or_else(|| across(&solids))?;
        let mut spans = spans(&solids, through);
        if let Some(opening) = opening {
            // The opening may hold a window too, and the door's casing laps over the wall.
            let [sideways, deep, upright] = opening.spans();
            spans = [overlap(spans[0], sideways)?, deep, overlap(spans[2], upright)?];
        }
        let mut doorway = Doorway { has_door: true, ..Doorway::within(door, through, spans) };
        [doorway.frame_width, doorway.clear_width] =
            clear_widths(door, &solids, doorway.middle, through, doorway.width);
        Some(doorway)
    }

    /// None unless it is in a wall.
    pub fn of_opening(
        geometry: &Geometry,
        to_grid: DAffine3,
        opening: Instance<'p>,
    ) -> Option<Self> {
        let mut hosts = opening.related("VoidsElements", "RelatingBuildingElement");
        let wall = hosts.find(|host| host.is_any(&["IfcWall", "IfcCurtainWall"]))?;
        let [own, walls] = [opening, wall].map(|one| solids_of(geometry, to_grid, one));
        let (own, walls) = (own?, walls?);
        // An opening may be deeper than it is wide, so the wall says which way leads through.
        let (first, of_wall) = (across(&own)?, across(&walls)?);
        let second = first.cross(DVec3::Z);
        let through =
            if first.dot(of_wall).abs() >= second.dot(of_wall).abs() { first } else { second };
        let ([sideways, deep, upright], wall_spans) =
            (spans(&own, through), spans(&walls, through));
        let (back, front) = overlap(deep, wall_spans[1])?;
        let middle = back.midpoint(front);
        let deep = (back.max(middle - DEEPEST_REVEAL), front.min(middle + DEEPEST_REVEAL));
        Some(Doorway::within(wall, through, [sideways, deep, upright]))
    }

    fn within(element: Instance<'p>, through: DVec3, spans: [(f64, f64); 3]) -> Doorway<'p> {
        let [(left, right), (back, front), (foot, head)] = spans;
        let middle =
            through.cross(DVec3::Z) * left.midpoint(right) + through * back.midpoint(front);
        Doorway {
            element,
            has_door: false,
            middle: middle.with_z(foot),
            across: through.truncate(),
            width: right - left,
            frame_width: right - left,
            clear_width: right - left,
            depth: front - back,
            head,
        }
    }

    fn spans(&self) -> [(f64, f64); 3] {
        let through = self.across.extend(0.0);
        let around = |axis: DVec3, size: f64| {
            (self.middle.dot(axis) - size / 2.0, self.middle.dot(axis) + size / 2.0)
        };
        [
            around(through.cross(DVec3::Z), self.width),
            around(through, self.depth),
            (self.middle.z, self.head),
        ]
    }

    pub fn is_for_people(&self) -> bool {
        self.head - self.middle.z >= LOWEST && self.width >= NARROWEST
    }

    /// False for a niche, and for an opening in which something stands that does not say so.
    pub fn is_empty(&self, fabric: &Fabric) -> bool {
        let [back, front] = self.sides();
        let from = back.ahead(THICKEST_FINISH) + DVec3::Z * WAIST;
        fabric.free_distance(from, front.outward, self.depth + 2.0 * THICKEST_FINISH).is_none()
    }

    /// A sheet that closes it, so that the only way through is by its own measurements.
    pub fn closed(&self) -> Option<FabricPart<'p>> {
        let half = self.across.perp().extend(0.0) * (self.width / 2.0 + THICKEST_FINISH / 2.0);
        let [left, right] = [self.middle - half, self.middle + half];
        let points = vec![left, right, right.with_z(self.head), left.with_z(self.head)];
        let sheet = Solid::new(Mesh { points, triangles: vec![[0, 1, 2], [0, 2, 3]] })?;
        FabricPart::new(self.element, PartKind::Obstacle, vec![sheet])
    }

    pub fn sides(&self) -> [DoorwaySide; 2] {
        [-self.across, self.across].map(|outward| DoorwaySide {
            face: self.middle + outward.extend(0.0) * self.depth / 2.0,
            outward,
        })
    }
}

impl DoorwaySide {
    /// The place this far in front of it.
    pub fn ahead(self, distance: f64) -> DVec3 {
        self.face + self.outward.extend(0.0) * distance
    }

    /// How far it is from the wall to what stands in front of it, if that is within `reach`.
    pub fn free_ahead(self, fabric: &Fabric, reach: f64) -> Option<f64> {
        let from = self.ahead(THICKEST_FINISH) + DVec3::Z * WAIST;
        Some(fabric.free_distance(from, self.outward, reach - THICKEST_FINISH)? + THICKEST_FINISH)
    }

    /// How much room there is from side to side, this far in front of it: to the left and right.
    pub fn free_beside(self, fabric: &Fabric, distance: f64, reach: f64) -> Option<[f64; 2]> {
        let from = self.ahead(distance) + DVec3::Z * WAIST;
        let free = |direction: DVec2| fabric.free_distance(from, direction, reach);
        Some([free(self.outward.perp())?, free(-self.outward.perp())?])
    }

    /// The point of the floor in front of it. None if no floor is modelled there.
    pub fn floor(self, network: &Network) -> Option<usize> {
        let free = self.free_ahead(network.fabric, BEYOND_APPROACH).unwrap_or(f64::MAX);
        let cells = APPROACH.into_iter().filter(|&distance| distance < free);
        let cells = cells.map(|distance| nearest_cell(self.ahead(distance).truncate()));
        FLOOR_REACH.into_iter().find_map(|reach| {
            let mut points =
                cells.clone().filter_map(|cell| network.floor.nearest(cell, self.face.z, reach));
            points.find(|&point| network.states[point] != PointState::Closed)
        })
    }
}

/// From side to side, from back to front, and from foot to head.
fn spans(solids: &[Solid], through: DVec3) -> [(f64, f64); 3] {
    [through.cross(DVec3::Z), through, DVec3::Z].map(|axis| span(solids, axis))
}

fn overlap(a: (f64, f64), b: (f64, f64)) -> Option<(f64, f64)> {
    let (from, to) = (a.0.max(b.0), a.1.min(b.1));
    if from <= to { Some((from, to)) } else { None }
}

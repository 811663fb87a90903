//! Which points of the floor lie in each room.

use std::ops::RangeInclusive;

use glam::{DAffine3, DVec3, IVec2};

use super::fabric::{Fabric, FabricPart, PartKind, solids_of};
use super::floor::{FloorGrid, FloorPoint};
use super::grid::{self, CellRange, SIDES};
use crate::geometry::{Geometry, Region, Solid};
use crate::model::Instance;

/// In metres: a room may start this far above its floor, or below it.
const ABOVE_FLOOR: f64 = 0.35;
const BELOW_FLOOR: f64 = 0.5;
/// In metres. A floor that is nearer to a room's top than this is the next storey's.
const ROOM_TO_STAND: f64 = 1.9;
/// A room with a floor under less than this share of it has none in the model.
const LEAST_FLOORED: f64 = 0.2;
/// In cells: one is in a room when one is this far from its edge, which may lie within a doorway.
const WELL_INSIDE: [i32; 3] = [2, 1, 0];
/// 90,000 m². A larger space is a site, and no room.
const MOST_CELLS: f64 = 4e6;

/// The points of one room.
#[derive(Default)]
pub struct RoomFloor {
    pub points: Vec<usize>,
    /// Those that are well inside it.
    pub inner: Vec<usize>,
    /// Where no floor is modelled in it: the points of its own bottom, but for a stairwell.
    pub assumed: Vec<(IVec2, f64)>,
}

/// As a part of the fabric, for the case that it must stand in for its floor. With no Body,
/// its FootPrint will do.
pub fn room_shape<'p>(
    geometry: &Geometry,
    to_grid: DAffine3,
    room: Instance<'p>,
) -> Option<FabricPart<'p>> {
    let footprint = || {
        let curves = geometry.sketch(room);
        let flat = |curve: &Vec<DVec3>| curve.iter().map(|point| point.truncate()).collect();
        let outline = Region::enclosed_by(&Vec::from_iter(curves.iter().map(flat)));
        let level = DAffine3::from_translation(DVec3::Z * curves.first()?.first()?.z);
        Some(vec![Solid::new(outline.sheet())?.moved(to_grid * level)])
    };
    let solids = solids_of(geometry, to_grid, room).or_else(footprint)?;
    let part = FabricPart::new(room, PartKind::Floor, solids)?;
    if CellRange::within(part.bounds).count() <= MOST_CELLS { Some(part) } else { None }
}

impl RoomFloor {
    pub fn of(room: &FabricPart, floor: &FloorGrid, fabric: &Fabric) -> RoomFloor {
        let range = CellRange::within(room.bounds);
        let position = |cell: IVec2| {
            let (own, across) = (cell - range.min, range.max.x - range.min.x + 1);
            (own.y * across + own.x) as usize
        };
        let mut spans: Vec<Option<[f64; 2]>> = vec![None; range.count() as usize];
        for corners @ [a, b, c] in room.triangles(room.bounds.grow(1.0)) {
            let normal = (b - a).cross(c - a).normalize_or_zero();
            if normal.z.abs() >= grid::UPRIGHT {
                grid::heights(corners, normal, range, |cell, z| {
                    let [bottom, top] = spans[position(cell)].unwrap_or([z; 2]);
                    spans[position(cell)] = Some([bottom.min(z), top.max(z)]);
                });
            }
        }
        let span_at = |cell: IVec2| if range.contains(cell) { spans[position(cell)] } else { None };
        let covered = range.cells().filter_map(|cell| Some((cell, span_at(cell)?)));
        let covered = Vec::from_iter(covered);
        let mut points = Vec::new();
        for &(cell, span) in &covered {
            let is_in_room =
                |&point: &usize| floor_heights(span).contains(&floor.points[point].height());
            points.extend(floor.column(cell).filter(is_in_room));
        }
        let inside_by = |cells: i32| {
            let is_inside = |&point: &usize| {
                SIDES.iter().all(|&side| span_at(floor.points[point].cell + side * cells).is_some())
            };
            Vec::from_iter(points.iter().copied().filter(is_inside))
        };
        let inner =
            WELL_INSIDE.into_iter().map(inside_by).find(|it| !it.is_empty()).unwrap_or_default();
        let mut assumed = Vec::new();
        let is_on_floor = |&&point: &&usize| {
            fabric.parts[floor.points[point].on as usize].kind != PartKind::Obstacle
        };
        if (points.iter().filter(is_on_floor).count() as f64) < LEAST_FLOORED * covered.len() as f64
        {
            let is_stairwell = |&(cell, bottom): &(IVec2, f64)| {
                let mut column = floor.column(cell).map(|point| &floor.points[point]);
                let below = column.rfind(|point| point.height() < bottom + BELOW_FLOOR);
                below.is_some_and(|it| {
                    fabric.parts[it.on as usize].kind == PartKind::Stair
                        && it.height() + f64::from(it.headroom) > bottom
                })
            };
            let bottoms = covered.iter().map(|&(cell, [bottom, _])| (cell, bottom));
            assumed.extend(bottoms.filter(|bottom| !is_stairwell(bottom)));
        }
        RoomFloor { points, inner, assumed }
    }

    /// `part` is the room's position in the fabric.
    pub fn assumed_points(&self, part: usize) -> impl Iterator<Item = FloorPoint> {
        self.assumed.iter().map(move |&(cell, z)| FloorPoint::assumed(cell, z, part as u32))
    }
}

fn floor_heights([bottom, top]: [f64; 2]) -> RangeInclusive<f64> {
    bottom - ABOVE_FLOOR..=(bottom + BELOW_FLOOR).max(top - ROOM_TO_STAND)
}

//! Looks along the line from each point to its neighbours, for walls, steps, drops and low beams.

use std::ops::Range;

use foldhash::HashMap;
use glam::{DVec2, DVec3, IVec2};

use super::fabric::{Fabric, PartKind};
use super::floor::{FloorGrid, FloorPoint, LEAST_HEADROOM, LYING};
use super::grid::{self, CELL, CellRange, LineCrossing, SIDES};
use super::hindrance::{HIGH_STEP, Hindrance, HindranceKind};
use super::limits::WayLimits;
use super::network::{NO_POINT, Network, Rim, stair_in};
use crate::parallel;
use crate::progress::Progress;

/// In metres. Between floors that are further apart, such as at a terrace, there is no step to name.
const HIGHEST_STEP: f64 = 1.0;
/// In metres. What is higher than this between two floors is a wall, and no threshold.
const HIGHEST_THRESHOLD: f64 = 0.3;
/// In metres: a face whose top is this near the floor is the floor's own edge.
const AT_FLOOR: f64 = 0.003;

/// What crosses the line from a point to one neighbour.
#[derive(Clone, Copy, Default)]
struct Crossed {
    /// The nearest of what is too low to pass under, with the greatest height of it.
    standing: Option<(Met, f64)>,
    /// The lowest of what hangs above, with the headroom under it.
    hanging: Option<(Met, f64)>,
    unknown: Option<Met>,
    /// How far the floor's own face reaches.
    floor_ends: Option<f64>,
}

#[derive(Clone, Copy)]
struct Met {
    distance: f64,
    part: u32,
}

/// All that one tile's upright faces do to its points.
struct RimFinder<'a> {
    fabric: &'a Fabric<'a>,
    floor: &'a FloorGrid,
    limits: &'a WayLimits,
    /// By point and side.
    crossed: HashMap<(usize, usize), Crossed>,
    /// By point: the nearest upright edge. A post or a corner may stand between the lines.
    corners: HashMap<usize, (DVec2, u32)>,
}

pub fn network<'a>(
    fabric: &'a Fabric<'a>,
    floor: &'a FloorGrid,
    limits: &WayLimits,
    progress: &Progress,
) -> Network<'a> {
    let tiles = floor.tiles();
    progress.start(tiles.len());
    let found = parallel::map(&tiles, |(tile, points)| {
        progress.advance();
        let (crossed, corners) = Default::default();
        let mut finder = RimFinder { fabric, floor, limits, crossed, corners };
        if !progress.is_cancelled() {
            finder.meet_faces(CellRange::of_tile(*tile));
        }
        finder.neighbours_and_rims(points.clone())
    });
    let (mut neighbours, mut rims) = (Vec::with_capacity(floor.points.len()), Vec::new());
    for (own_neighbours, own_rims) in found {
        neighbours.extend(own_neighbours);
        rims.extend(own_rims);
    }
    Network::new(fabric, floor, neighbours, rims)
}

impl RimFinder<'_> {
    fn meet_faces(&mut self, range: CellRange) {
        let (fabric, near) = (self.fabric, range.surroundings());
        for (position, part) in fabric.near(near).filter(|(_, it)| it.kind != PartKind::Terrain) {
            for corners @ [a, b, c] in part.triangles(near) {
                let normal = (b - a).cross(c - a);
                if normal.z.abs() >= LYING * normal.length() {
                    continue;
                }
                grid::crossings(corners, range, |crossing| self.meet(crossing, position));
                if part.kind != PartKind::Unknown {
                    for ends in [[a, b], [b, c], [c, a]] {
                        self.meet_edge(ends, position, range);
                    }
                }
            }
        }
    }

    fn meet(&mut self, crossing: LineCrossing, part: u32) {
        let LineCrossing { cell, side, distance, bottom, top } = crossing;
        let met = Met { distance, part };
        let is_unknown = self.fabric.parts[part as usize].kind == PartKind::Unknown;
        for point in self.floor.column(cell) {
            let z = self.floor.points[point].height_at(SIDES[side].as_dvec2() * distance);
            let (headroom, height) = (bottom - z, top - z);
            let hangs = headroom >= LEAST_HEADROOM;
            if height < -AT_FLOOR || hangs && (is_unknown || !self.limits.is_low(headroom)) {
                continue;
            }
            let crossed = self.crossed.entry((point, side)).or_default();
            if height <= AT_FLOOR {
                crossed.floor_ends = Some(crossed.floor_ends.unwrap_or(distance).max(distance));
            } else if is_unknown {
                crossed.unknown = Some(crossed.unknown.map_or(met, |known| known.or_nearer(met)));
            } else if !hangs {
                let (known, highest) = crossed.standing.unwrap_or((met, top));
                crossed.standing = Some((known.or_nearer(met), highest.max(top)));
            } else if crossed.hanging.is_none_or(|(_, least)| headroom < least) {
                crossed.hanging = Some((met, headroom));
            }
        }
    }

    fn meet_edge(&mut self, [low, high]: [DVec3; 2], part: u32, range: CellRange) {
        /// In metres. An edge that leans by less is upright.
        const LEAN: f64 = 0.001;
        let at = low.truncate();
        if high.z <= low.z || !at.abs_diff_eq(high.truncate(), LEAN) {
            return;
        }
        let first = (at / CELL).floor().as_ivec2();
        let around = CellRange { min: first.max(range.min), max: (first + 1).min(range.max) };
        for cell in around.cells() {
            for point in self.floor.column(cell) {
                let z = self.floor.points[point].height();
                if low.z < z + LEAST_HEADROOM && high.z > z + HIGH_STEP {
                    let (known, own) =
                        (self.corners.entry(point).or_insert((at, part)), grid::place(cell));
                    if at.distance_squared(own) < known.0.distance_squared(own) {
                        *known = (at, part);
                    }
                }
            }
        }
    }

    fn neighbours_and_rims(&self, points: Range<usize>) -> (Vec<[u32; 4]>, Vec<Rim>) {
        let (mut neighbours, mut rims) = (Vec::with_capacity(points.len()), Vec::new());
        for point in points {
            neighbours.push([0, 1, 2, 3].map(|side| {
                self.neighbour(point, side).unwrap_or_else(|rim| {
                    rims.push(rim);
                    NO_POINT
                })
            }));
            if let Some(&(at, part)) = self.corners.get(&point) {
                rims.push(Rim { point: point as u32, at, part: Some(part), beyond: None });
            }
        }
        (neighbours, rims)
    }

    /// The point to which one can roll on this side, or else what prevents it.
    fn neighbour(&self, point: usize, side: usize) -> Result<u32, Rim> {
        let (own, direction) = (&self.floor.points[point], SIDES[side]);
        let crossed = self.crossed.get(&(point, side)).copied().unwrap_or_default();
        let rim = |distance: f64, part: Option<u32>, beyond| {
            let at = grid::place(own.cell) + direction.as_dvec2() * distance;
            Err(Rim { point: point as u32, at, part, beyond })
        };
        let standing = crossed.standing.filter(|&(_, top)| self.limits.is_step(top - own.height()));
        let floor_ends = crossed.floor_ends.unwrap_or(CELL / 2.0);
        let edge = standing.map_or(floor_ends, |(met, _)| met.distance);
        let closed = || rim(edge, standing.map(|(met, _)| met.part), None);
        let Some(next) = self.floor.nearest(own.cell + direction, own.height(), HIGHEST_STEP)
        else {
            return closed();
        };
        let other = &self.floor.points[next];
        let hindered = |distance: f64, part: u32, kind: HindranceKind, measured: f64| {
            let riser = if kind == HindranceKind::Step { measured } else { 0.0 };
            let stair = |point: &FloorPoint| stair_in(&self.fabric.parts[point.on as usize], riser);
            let own_kind =
                Hindrance { kind, element: self.fabric.parts[part as usize].blamed(), measured };
            let hindrance = stair(other).or(stair(own)).unwrap_or(own_kind);
            rim(distance, Some(part), Some((next as u32, hindrance)))
        };

        let upper = if other.z > own.z { other } else { own };
        let step = step_between(own, other, direction);
        let threshold = standing.map(|(met, top)| (met, top - upper.height()));
        let is_floor = matches!(
            self.fabric.parts[upper.on as usize].kind,
            PartKind::Floor | PartKind::Terrain
        );
        if threshold.is_some_and(|(_, height)| height > HIGHEST_THRESHOLD)
            || step > HIGH_STEP && !is_floor
        {
            return closed();
        }
        if self.limits.is_step(step) {
            return hindered(edge, upper.on, HindranceKind::Step, step);
        }
        if let Some((met, height)) = threshold.filter(|&(_, height)| self.limits.is_step(height)) {
            return hindered(met.distance, met.part, HindranceKind::Step, height);
        }
        if !self.limits.is_low(own.headroom.into()) {
            if let Some((met, headroom)) = crossed.hanging {
                return hindered(met.distance, met.part, HindranceKind::Headroom, headroom);
            }
            if self.limits.is_low(other.headroom.into()) {
                let headroom = other.headroom.into();
                return hindered(CELL / 2.0, other.under, HindranceKind::Headroom, headroom);
            }
        }
        match crossed.unknown {
            Some(met) => hindered(met.distance, met.part, HindranceKind::UnknownObject, 0.0),
            None => Ok(next as u32),
        }
    }
}

impl Met {
    fn or_nearer(self, other: Met) -> Met {
        if other.distance < self.distance { other } else { self }
    }
}

/// The least step that explains their heights, wherever between them their faces meet.
fn step_between(own: &FloorPoint, other: &FloorPoint, direction: IVec2) -> f64 {
    let offset = direction.as_dvec2() * CELL;
    let [here, there] =
        [other.height_at(-offset) - own.height(), other.height() - own.height_at(offset)];
    if here * there <= 0.0 { 0.0 } else { here.abs().min(there.abs()) }
}

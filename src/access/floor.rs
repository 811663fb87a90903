//! Finds the places where one can stand: at each point of the grid, every surface with room above.

use std::ops::Range;

use foldhash::{HashMap, HashSet};
use glam::{DVec2, DVec3, IVec2, Vec2};

use super::fabric::{Fabric, PartKind};
use super::grid::{self, CellRange, TILE, UPRIGHT, tile_of};
use crate::geometry::Bounds;
use crate::parallel;
use crate::progress::Progress;
use crate::sort::Sort;
use crate::statistics::first_least;

/// In metres. Under anything lower, nobody passes, even sitting.
pub const LEAST_HEADROOM: f64 = 1.4;
/// A face whose unit normal rises at least this much, 53°, can be stood on. A steeper one is a wall.
pub const LYING: f64 = 0.8;
/// In metres: faces that are nearer than this lie in one plane.
const FLUSH: f64 = 0.002;
/// In metres. Terrain that is less than this above a floor has not been cut out for it.
const BURIED: f64 = 0.3;
/// In metres. Paving that is less than this above the terrain is part of the ground.
const ON_THE_GROUND: f64 = 0.06;
/// In metres: how far from the rooms the ground is looked at.
const AROUND_ROOMS: f64 = 40.0;
/// 1,000,000 m² in plan, and 270,000 m² of floor. More would take several gigabytes.
const MOST_TILES: usize = 11_000;
pub const MOST_POINTS: usize = 12_000_000;
/// Over one point of the grid. A tower of 100 storeys has a quarter of them.
const MOST_FACES: usize = 4000;

pub const TOO_LARGE: &str = "the model has more floor than can be searched";

#[derive(Clone, Copy)]
pub struct FloorPoint {
    pub cell: IVec2,
    pub z: f32,
    pub gradient: Vec2,
    /// The position of the part that it lies on, and that of the part above it.
    pub on: u32,
    pub under: u32,
    /// Infinite under the sky.
    pub headroom: f32,
    pub is_terrain: bool,
}

pub struct FloorGrid {
    /// Tile by tile, row by row, and from the bottom up.
    pub points: Vec<FloorPoint>,
    /// For each of a tile's cells the position of its first point, and then the end of the last.
    starts: HashMap<IVec2, Vec<u32>>,
}

/// A face above or below one point of the grid.
#[derive(Clone, Copy)]
struct FaceAtPoint {
    point: FloorPoint,
    kind: PartKind,
    can_be_stood_on: bool,
}

impl FloorPoint {
    /// For a floor that is not modelled. The rest of `cell`'s column is not known.
    pub fn assumed(cell: IVec2, z: f64, on: u32) -> FloorPoint {
        let (gradient, headroom) = (Vec2::ZERO, f32::MAX);
        FloorPoint { cell, z: z as f32, gradient, on, under: on, headroom, is_terrain: false }
    }

    pub fn height(&self) -> f64 {
        self.z.into()
    }

    pub fn place(&self) -> DVec3 {
        grid::place(self.cell).extend(self.height())
    }

    /// The height of its face, carried on this far in plan.
    pub fn height_at(&self, offset: DVec2) -> f64 {
        self.height() + self.gradient.as_dvec2().dot(offset)
    }

    pub fn is_under_sky(&self) -> bool {
        self.headroom.is_infinite()
    }

    pub fn slope(&self) -> f64 {
        self.gradient.length().into()
    }
}

impl FloorGrid {
    /// `rooms` are the bounds of all rooms.
    pub fn find(
        fabric: &Fabric,
        rooms: &[Bounds],
        progress: &Progress,
    ) -> Result<FloorGrid, String> {
        /// In tiles. A huge model is refused after one of these, before it has used up the memory.
        const BATCH: usize = 256;
        let tiles = tiles(fabric, rooms)?;
        progress.start(tiles.len());
        let mut points = Vec::new();
        for batch in tiles.chunks(BATCH).take_while(|_| !progress.is_cancelled()) {
            let found = parallel::map(batch, |&tile| {
                progress.advance();
                points_in(fabric, CellRange::of_tile(tile))
            });
            for own in found {
                points.append(&mut own.ok_or("too many elements lie above one another")?);
            }
            if points.len() > MOST_POINTS {
                return Err(TOO_LARGE.into());
            }
        }
        Ok(FloorGrid::of(points))
    }

    fn of(points: Vec<FloorPoint>) -> FloorGrid {
        let (mut starts, mut first) = (HashMap::default(), 0);
        for own in points.chunk_by(|a, b| tile_of(a.cell) == tile_of(b.cell)) {
            let mut counts = vec![0; (TILE * TILE) as usize + 1];
            own.iter().for_each(|point| counts[position_in_tile(point.cell)] += 1);
            for count in &mut counts {
                first += std::mem::replace(count, first);
            }
            starts.insert(tile_of(own[0].cell), counts);
        }
        FloorGrid { points, starts }
    }

    /// With more points, which cover those just under them. All get new positions.
    pub fn with(mut self, more: Vec<FloorPoint>) -> Result<FloorGrid, String> {
        if more.is_empty() {
            return Ok(self);
        }
        if self.points.len() + more.len() > MOST_POINTS {
            return Err(TOO_LARGE.into());
        }
        let order =
            |point: &FloorPoint| (tile_of(point.cell).to_array(), position_in_tile(point.cell));
        self.points.extend(more);
        self.points.order_by(|a, b| order(a).cmp(&order(b)).then(a.z.total_cmp(&b.z)));
        self.points.dedup_by(|upper, lower| {
            let is_covered =
                upper.cell == lower.cell && f64::from(upper.z - lower.z) < LEAST_HEADROOM;
            if is_covered {
                *lower = *upper;
            }
            is_covered
        });
        Ok(FloorGrid::of(self.points))
    }

    /// The positions of the points above one another at a cell.
    pub fn column(&self, cell: IVec2) -> Range<usize> {
        let Some(starts) = self.starts.get(&tile_of(cell)) else { return 0..0 };
        let position = position_in_tile(cell);
        starts[position] as usize..starts[position + 1] as usize
    }

    /// The point of a cell that is nearest to a height, if it is within `reach` of it.
    pub fn nearest(&self, cell: IVec2, z: f64, reach: f64) -> Option<usize> {
        let off = |point: usize| (self.points[point].height() - z).abs();
        let near = self.column(cell).filter(|&point| off(point) <= reach);
        first_least(near, |&point| off(point))
    }

    /// Each tile with the positions of its points, in order.
    pub fn tiles(&self) -> Vec<(IVec2, Range<usize>)> {
        let (mut tiles, mut first) = (Vec::new(), 0);
        while let Some(point) = self.points.get(first) {
            let tile = tile_of(point.cell);
            let end = self.starts[&tile][(TILE * TILE) as usize] as usize;
            tiles.push((tile, first..end));
            first = end;
        }
        tiles
    }
}

fn position_in_tile(cell: IVec2) -> usize {
    let own = cell.rem_euclid(IVec2::splat(TILE));
    (own.y * TILE + own.x) as usize
}

/// Those near the rooms, or with no rooms near anything built. The rest of a site is left out.
fn tiles(fabric: &Fabric, rooms: &[Bounds]) -> Result<Vec<IVec2>, String> {
    /// In metres: room for a wheelchair on the ground around what is built.
    const AROUND_BUILDINGS: f64 = 3.0;
    let covering = |boxes: &mut dyn Iterator<Item = Bounds>| {
        let mut tiles = HashSet::default();
        for CellRange { min, max } in boxes.map(CellRange::within) {
            let own = CellRange { min: tile_of(min), max: tile_of(max) };
            if own.count() > MOST_TILES as f64 {
                continue;
            }
            tiles.extend(own.cells().map(|tile| tile.to_array()));
            if tiles.len() > MOST_TILES {
                return Err(TOO_LARGE.to_owned());
            }
        }
        Ok(tiles)
    };
    let built = fabric.parts.iter().filter(|part| part.kind != PartKind::Terrain);
    let mut built = built.map(|part| part.bounds.grow(AROUND_BUILDINGS));
    let mut tiles = match rooms.iter().copied().reduce(Bounds::union) {
        None => Vec::from_iter(covering(&mut built)?),
        Some(all) => {
            let Bounds { min, max } = all.grow(AROUND_ROOMS);
            let near = built.map(|own| Bounds { min: own.min.max(min), max: own.max.min(max) });
            Vec::from_iter(covering(&mut near.chain(rooms.iter().copied()))?)
        }
    };
    tiles.order_by_key(|&tile| tile);
    Ok(tiles.into_iter().map(IVec2::from).collect())
}

/// None if there are too many faces.
fn points_in(fabric: &Fabric, range: CellRange) -> Option<Vec<FloorPoint>> {
    let mut columns: Vec<Vec<FaceAtPoint>> = vec![Vec::new(); (TILE * TILE) as usize];
    let near = range.surroundings();
    for (on, part) in fabric.near(near).filter(|(_, part)| part.kind != PartKind::Unknown) {
        // A sheet, or a finish that is inside out, may face down and still be a floor.
        let (kind, is_two_sided) = (part.kind, part.kind != PartKind::Obstacle);
        for corners @ [a, b, c] in part.triangles(near) {
            let normal = (b - a).cross(c - a).normalize_or_zero();
            if normal.z.abs() < UPRIGHT {
                continue;
            }
            let can_be_stood_on = normal.z >= LYING || is_two_sided && normal.z <= -LYING;
            let gradient = grid::gradient(normal).as_vec2();
            let mut faces = 0;
            grid::heights(corners, normal, range, |cell, z| {
                let point = FloorPoint { gradient, ..FloorPoint::assumed(cell, z, on) };
                let column = &mut columns[position_in_tile(cell)];
                column.push(FaceAtPoint { point, kind, can_be_stood_on });
                faces = faces.max(column.len());
            });
            if faces > MOST_FACES {
                return None;
            }
        }
    }
    let mut points = Vec::new();
    for mut column in columns {
        column.sort_unstable_by(|a, b| a.point.z.total_cmp(&b.point.z));
        let terrain = column.iter().rfind(|face| face.kind == PartKind::Terrain);
        let terrain = terrain.map(|face| face.point.height());
        drop_terrain_inside(&mut column);
        add_standing_places(&column, terrain, &mut points);
    }
    Some(points)
}

/// Terrain is often left to run through the building that stands in it.
fn drop_terrain_inside(column: &mut Vec<FaceAtPoint>) {
    let built = || column.iter().filter(|face| face.kind != PartKind::Terrain);
    let Some(top) = built().next_back().map(|face| face.point.height()) else { return };
    let is_floor = |face: &&FaceAtPoint| face.kind != PartKind::Obstacle;
    let Some(bottom) = built().find(is_floor).map(|face| face.point.height()) else { return };
    column.retain(|face| {
        face.kind != PartKind::Terrain
            || !(bottom + FLUSH..top + BURIED).contains(&face.point.height())
    });
}

/// `column` runs from the bottom up.
fn add_standing_places(column: &[FaceAtPoint], terrain: Option<f64>, points: &mut Vec<FloorPoint>) {
    let planes = column.chunk_by(|a, b| f64::from(b.point.z - a.point.z) < FLUSH);
    let mut end = 0;
    for plane in planes {
        end += plane.len();
        // Where a slab and the top of a wall are flush, one stands on the slab.
        let standing = plane.iter().filter(|face| face.can_be_stood_on);
        let Some(face) = standing.min_by_key(|face| (face.kind as u8, face.point.on)) else {
            continue;
        };
        let mut point = FloorPoint { headroom: f32::INFINITY, ..face.point };
        if let Some(above) = column.get(end) {
            (point.under, point.headroom) = (above.point.on, above.point.z - point.z);
        }
        point.is_terrain =
            terrain.is_some_and(|z| (-BURIED..ON_THE_GROUND).contains(&(point.height() - z)));
        if f64::from(point.headroom) >= LEAST_HEADROOM {
            points.push(point);
        }
    }
}

//! A square grid in plan, and where triangles meet its points and its lines.

use glam::{DAffine3, DVec2, DVec3, IVec2, ivec2};

use crate::building::{main_direction, main_file, sample};
use crate::geometry::{Bounds, Geometry};
use crate::plane::cut;
use crate::statistics::median;

/// In metres, from one point to the next. Each tread of a stair holds one. Widths and heights are
/// taken from the triangles, so they are far finer than this.
pub const CELL: f64 = 0.15;
/// The points along one side of a tile, which is one thread's piece of work.
pub const TILE: i32 = 64;
/// East, north, west and south.
pub const SIDES: [IVec2; 4] = [IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y];
/// A face whose unit normal rises less than this is over nothing.
pub const UPRIGHT: f64 = 0.1;

/// In metres. Each face counts as this much larger, so that a joint in a floor is no hole.
const JOINT: f64 = 0.01;

/// From the project's coordinates to the grid's. Its axes run along most walls, and its origin is
/// in the building, so that heights keep their precision.
pub fn to_grid(geometry: &Geometry) -> DAffine3 {
    /// In metres: keeps the points off the faces of walls that stand at round distances.
    const SHIFT: DVec3 = DVec3::new(0.0231, 0.0369, 0.0);
    let elements = sample(main_file(geometry).all("IfcElement"));
    let places = Vec::from_iter(elements.filter_map(|element| geometry.rough_bounds(element)));
    let middle = |axis: usize| median(places.iter().map(|bounds| bounds.centre()[axis]));
    let origin = DVec3::from([0, 1, 2].map(|axis| middle(axis).unwrap_or(0.0).round()));
    DAffine3::from_translation(SHIFT)
        * DAffine3::from_rotation_z(-main_direction(geometry).unwrap_or(0.0))
        * DAffine3::from_translation(-origin)
}

pub fn place(cell: IVec2) -> DVec2 {
    cell.as_dvec2() * CELL
}

pub fn nearest_cell(point: DVec2) -> IVec2 {
    (point / CELL).round().as_ivec2()
}

pub fn tile_of(cell: IVec2) -> IVec2 {
    cell.div_euclid(IVec2::splat(TILE))
}

/// A rectangle of the grid's points, with both its corners.
#[derive(Clone, Copy)]
pub struct CellRange {
    pub min: IVec2,
    pub max: IVec2,
}

impl CellRange {
    pub fn of_tile(tile: IVec2) -> CellRange {
        CellRange { min: tile * TILE, max: tile * TILE + (TILE - 1) }
    }

    pub fn within(bounds: Bounds) -> CellRange {
        /// Far enough from the end of an `i32` that no sum overflows.
        const FURTHEST: DVec2 = DVec2::splat(1e9);
        let [min, max] = [bounds.min - JOINT, bounds.max + JOINT]
            .map(|corner| (corner.truncate() / CELL).clamp(-FURTHEST, FURTHEST));
        CellRange { min: min.ceil().as_ivec2(), max: max.floor().as_ivec2() }
    }

    pub fn contains(self, cell: IVec2) -> bool {
        self.min.cmple(cell).all() && cell.cmple(self.max).all()
    }

    pub fn count(self) -> f64 {
        (self.max - self.min + 1).max(IVec2::ZERO).as_dvec2().element_product()
    }

    /// Row by row.
    pub fn cells(self) -> impl Iterator<Item = IVec2> {
        let CellRange { min, max } = self;
        (min.y..=max.y).flat_map(move |y| (min.x..=max.x).map(move |x| ivec2(x, y)))
    }

    /// At any height, and as far as the next points outside it.
    pub fn surroundings(self) -> Bounds {
        Bounds {
            min: (place(self.min) - CELL).extend(f64::MIN),
            max: (place(self.max) + CELL).extend(f64::MAX),
        }
    }
}

/// Visits each point in the range that the triangle covers, with the triangle's height there.
/// `normal` need not be a unit vector, but must not be level.
pub fn heights(
    corners: [DVec3; 3],
    normal: DVec3,
    range: CellRange,
    mut visit: impl FnMut(IVec2, f64),
) {
    let bounds = Bounds::of_triangle(corners);
    let own = CellRange::within(bounds);
    let (min, max) = (own.min.max(range.min), own.max.min(range.max));
    if min.cmpgt(max).any() {
        return;
    }
    let sides = [0, 1, 2].map(|n| {
        let [from, to] = [n, (n + 1) % 3].map(|n| corners[n].truncate());
        (from, (to - from).perp().normalize_or_zero() * normal.z.signum())
    });
    let gradient = gradient(normal);
    for y in min.y..=max.y {
        let (mut first, mut last) = (f64::from(min.x), f64::from(max.x));
        for (from, inward) in sides {
            let inside = inward.dot(place(ivec2(0, y)) - from) + JOINT;
            let edge = -inside / (inward.x * CELL);
            if inward.x > 0.0 {
                first = first.max(edge);
            } else if inward.x < 0.0 {
                last = last.min(edge);
            } else if inside < 0.0 {
                last = f64::MIN;
            }
        }
        for x in first.ceil() as i32..=last.floor() as i32 {
            let z = corners[0].z + gradient.dot(place(ivec2(x, y)) - corners[0].truncate());
            visit(ivec2(x, y), z.clamp(bounds.min.z, bounds.max.z));
        }
    }
}

/// The rise over the run along each axis, of a face with this normal.
pub fn gradient(normal: DVec3) -> DVec2 {
    -normal.truncate() / normal.z
}

/// Where a face crosses the line from a point to its neighbour.
#[derive(Clone, Copy)]
pub struct LineCrossing {
    pub cell: IVec2,
    /// A position in [`SIDES`].
    pub side: usize,
    /// From the point, in metres.
    pub distance: f64,
    pub bottom: f64,
    pub top: f64,
}

/// Visits each line from a point in the range that the triangle crosses.
pub fn crossings(corners: [DVec3; 3], range: CellRange, mut visit: impl FnMut(LineCrossing)) {
    let bounds = Bounds::of_triangle(corners);
    for (along, other) in [(0, 1), (1, 0)] {
        let first = ((bounds.min[other] / CELL).ceil() as i32).max(range.min[other]);
        let last = ((bounds.max[other] / CELL).floor() as i32).min(range.max[other]);
        for line in first..=last {
            let Some([a, b]) = cut(corners, other, f64::from(line) * CELL) else { continue };
            let (a, b) = if a[along] <= b[along] { (a, b) } else { (b, a) };
            let length = b[along] - a[along];
            let first = (((a[along] - JOINT) / CELL).floor() as i32).max(range.min[along] - 1);
            let last = (((b[along] + JOINT) / CELL).floor() as i32).min(range.max[along]);
            for n in first..=last {
                let start = f64::from(n) * CELL;
                let [from, to] = [a[along].max(start - JOINT), b[along].min(start + CELL + JOINT)];
                let height = |at: f64| a.z + (b.z - a.z) * (at - a[along]) / length;
                let [one, two] = if length < JOINT { [a.z, b.z] } else { [from, to].map(height) };
                let (bottom, top) = (one.min(two), one.max(two));
                let cell = if along == 0 { ivec2(n, line) } else { ivec2(line, n) };
                let both_ends = [
                    (cell, along, from - start),
                    (cell + SIDES[along], along + 2, start + CELL - to),
                ];
                for (cell, side, distance) in both_ends {
                    if range.contains(cell) {
                        visit(LineCrossing { cell, side, distance, bottom, top });
                    }
                }
            }
        }
    }
}

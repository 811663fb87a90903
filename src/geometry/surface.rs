//! A curved surface as a fine net of points, whatever kind it was.

use glam::{DAffine3, DMat2, DVec2, DVec3};

use super::Mesh;
use super::curve::{CLOSES, SAG};
use crate::statistics::first_least;

/// A place on it is `(u, v)`, counted in cells.
pub struct Surface {
    /// Row by row: u runs along a row.
    points: Vec<DVec3>,
    pub cells: [usize; 2],
    /// Whether it comes back to its start along u, and along v.
    pub is_closed: [bool; 2],
}

/// A side of a surface that has shrunk to a point, like the tip of a cone.
#[derive(Clone, Copy)]
pub struct Pole {
    pub point: DVec3,
    /// The parameter that makes no difference there: 0 for u, 1 for v.
    pub free: usize,
    /// The value of the other parameter.
    pub level: f64,
}

impl Surface {
    /// None unless there are at least two rows, all as long, of at least two points.
    pub fn new(rows: Vec<Vec<DVec3>>) -> Option<Surface> {
        let width = rows.first()?.len();
        let is_net = rows.len() > 1 && width > 1 && rows.iter().all(|row| row.len() == width);
        if !is_net || !rows.iter().flatten().all(|point| point.is_finite()) {
            return None;
        }
        let mut surface = Surface {
            cells: [width - 1, rows.len() - 1],
            points: rows.concat(),
            is_closed: [false; 2],
        };
        surface.is_closed = [0, 1].map(|axis| {
            let mut pairs =
                surface.side(1 - axis, 0).zip(surface.side(1 - axis, surface.cells[axis]));
            pairs.all(|(start, end)| start.distance(end) < CLOSES)
        });
        Some(surface)
    }

    pub fn size(&self) -> usize {
        self.points.len()
    }

    pub fn transformed(mut self, by: DAffine3) -> Surface {
        for point in &mut self.points {
            *point = by.transform_point3(*point);
        }
        self
    }

    /// All of it.
    pub fn mesh(&self) -> Mesh {
        let width = self.cells[0] as u32 + 1;
        let firsts =
            (0..self.cells[1] as u32).flat_map(|v| (0..width - 1).map(move |u| v * width + u));
        let triangles =
            firsts.flat_map(|a| [[a, a + 1, a + width + 1], [a, a + width + 1, a + width]]);
        Mesh { points: self.points.clone(), triangles: triangles.collect() }
    }

    pub fn poles(&self) -> Vec<Pole> {
        let sides = [0, 1].into_iter().flat_map(|free| [(free, 0), (free, self.cells[1 - free])]);
        let pole = |(free, level): (usize, usize)| {
            let point = self.side(free, level).next()?;
            let is_point = self.side(free, level).all(|other| other.distance(point) < CLOSES);
            if is_point { Some(Pole { point, free, level: level as f64 }) } else { None }
        };
        sides.filter_map(pole).collect()
    }

    pub fn at(&self, place: DVec2) -> DVec3 {
        self.tangent_plane(place).0
    }

    /// The place nearest to a point, if a search from `start` leads to one close by.
    pub fn follow(&self, point: DVec3, start: DVec2) -> Option<DVec2> {
        /// In metres: the net, and the edge that the point is on, both stray from the true surface.
        const CLOSE_BY: f64 = 3.0 * SAG;
        let (place, distance) = self.descend(point, start);
        if distance < CLOSE_BY { Some(place) } else { None }
    }

    /// The place nearest to a point. This looks at every cell.
    pub fn find(&self, point: DVec3) -> DVec2 {
        /// So many of the nearest cells are tried, since the very nearest may lead the wrong way.
        const STARTS: usize = 6;
        let cells = (0..self.cells[1]).flat_map(|v| (0..self.cells[0]).map(move |u| (u, v)));
        let middle = |(u, v)| self.node(u, v).midpoint(self.node(u + 1, v + 1));
        let mut starts: Vec<_> =
            cells.map(|cell| (middle(cell).distance_squared(point), cell)).collect();
        if starts.len() > STARTS {
            starts.select_nth_unstable_by(STARTS, |a, b| a.0.total_cmp(&b.0));
        }
        let ends = starts
            .iter()
            .take(STARTS)
            .map(|&(_, (u, v))| self.descend(point, DVec2::new(u as f64, v as f64) + 0.5));
        first_least(ends, |&(_, distance)| distance).unwrap_or_default().0
    }

    /// Gauss–Newton steps, of at most a cell each. Gives the best place met, and its distance.
    fn descend(&self, point: DVec3, mut place: DVec2) -> (DVec2, f64) {
        const MOST_STEPS: usize = 16;
        /// In cells: after a shorter step the place is found.
        const SETTLED: f64 = 1e-7;
        /// In m²: lets the matrix be inverted at a pole.
        const DAMPING: f64 = 1e-18;
        let mut best = (place, f64::MAX);
        for _ in 0..MOST_STEPS {
            let (here, du, dv) = self.tangent_plane(place);
            let gap = point - here;
            if gap.length() < best.1 {
                best = (place, gap.length());
            }
            let metric = DMat2::from_cols_array(&[
                du.dot(du) + DAMPING,
                du.dot(dv),
                du.dot(dv),
                dv.dot(dv) + DAMPING,
            ]);
            let step = metric.inverse() * DVec2::new(du.dot(gap), dv.dot(gap));
            if !step.is_finite() || step.length() < SETTLED {
                break;
            }
            place += step.clamp(DVec2::NEG_ONE, DVec2::ONE);
            for axis in (0..2).filter(|&axis| !self.is_closed[axis]) {
                place[axis] = place[axis].clamp(0.0, self.cells[axis] as f64);
            }
        }
        best
    }

    /// The point at a place, and how it moves with u and with v.
    fn tangent_plane(&self, place: DVec2) -> (DVec3, DVec3, DVec3) {
        let [(u, s), (v, t)] = [0, 1].map(|axis| {
            let cells = self.cells[axis];
            let along = if self.is_closed[axis] {
                place[axis].rem_euclid(cells as f64)
            } else {
                place[axis]
            };
            let cell = (along as usize).min(cells - 1);
            (cell, along - cell as f64)
        });
        let [a, b, c, d] =
            [self.node(u, v), self.node(u + 1, v), self.node(u, v + 1), self.node(u + 1, v + 1)];
        let (near, far) = (a.lerp(b, s), c.lerp(d, s));
        (near.lerp(far, t), (b - a).lerp(d - c, t), far - near)
    }

    fn node(&self, u: usize, v: usize) -> DVec3 {
        self.points[v * (self.cells[0] + 1) + u]
    }

    /// The points along one parameter, where the other is `level`.
    fn side(&self, along: usize, level: usize) -> impl Iterator<Item = DVec3> {
        (0..=self.cells[along])
            .map(move |n| if along == 0 { self.node(n, level) } else { self.node(level, n) })
    }
}

//! The floor that can be reached, as rows of the grid.

use glam::{DVec2, IVec2, dvec2};

use super::grid::{self, CELL};
use super::hindrance::{Hindrance, HindranceKind};
use super::network::{NO_POINT, PointState};
use super::search::BestWays;
use crate::plane::rectangle;

/// In metres. A row on a slope ends when it has risen this much, so that each has one height.
const MOST_RISE: f64 = 0.2;
/// In cells. No way runs right by a wall, but the floor there is reached all the same.
const UP_TO_THE_WALL: usize = 2;

pub struct ReachedRow {
    first: IVec2,
    cells: i32,
    pub height: f64,
    pub is_terrain: bool,
}

impl ReachedRow {
    pub fn area(&self) -> f64 {
        f64::from(self.cells) * CELL * CELL
    }

    pub fn outline(&self) -> Vec<DVec2> {
        /// In metres: rows overlap by this much, so that rounding leaves no line between them.
        const OVERLAP: f64 = 0.001;
        let min = grid::place(self.first) - CELL / 2.0 - OVERLAP;
        let max = min + dvec2(self.cells.into(), 1.0) * CELL + 2.0 * OVERLAP;
        rectangle(min, max).into()
    }
}

pub fn reached_rows(ways: &BestWays) -> Vec<ReachedRow> {
    let (network, points) = (ways.network, &ways.network.floor.points);
    let mut left = Vec::from_iter((0..points.len()).map(|point| ways.is_reached(point)));
    for _ in 0..UP_TO_THE_WALL {
        let is_beside = |point: usize| match network.states[point] {
            PointState::Hindered(Hindrance { kind: HindranceKind::Slope(_), .. }) => false,
            _ => network.neighbours_of(point).any(|next| left[next]),
        };
        left = Vec::from_iter((0..points.len()).map(|point| left[point] || is_beside(point)));
    }
    let is_terrain = |point: usize| points[point].is_terrain && points[point].is_under_sky();
    let mut rows = Vec::new();
    for first in 0..points.len() {
        let mut row = ReachedRow {
            first: points[first].cell,
            cells: 0,
            height: points[first].height(),
            is_terrain: is_terrain(first),
        };
        let mut next = first as u32;
        while next != NO_POINT
            && left[next as usize]
            && is_terrain(next as usize) == row.is_terrain
            && (points[next as usize].height() - row.height).abs() < MOST_RISE
        {
            (left[next as usize], row.cells) = (false, row.cells + 1);
            next = network.neighbours[next as usize][0];
        }
        if row.cells > 0 {
            rows.push(row);
        }
    }
    rows
}

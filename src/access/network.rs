//! The floor's points, with what lies between each and its neighbours.

use std::ops::Range;

use glam::{DVec2, IVec2};

use super::fabric::{Fabric, FabricPart, PartKind};
use super::floor::FloorGrid;
use super::grid::SIDES;
use super::hindrance::{Hindrance, HindranceKind};
use crate::statistics::first_least;

/// In place of a neighbour.
pub const NO_POINT: u32 = u32::MAX;

pub struct Network<'a> {
    pub fabric: &'a Fabric<'a>,
    pub floor: &'a FloorGrid,
    /// For each point, the neighbours to which a wheelchair can roll, in the order of the sides.
    pub neighbours: Vec<[u32; 4]>,
    /// In the order of their points.
    pub rims: Vec<Rim>,
    /// For each point the position of its first rim, and then the end of the last.
    first_rims: Vec<u32>,
    pub states: Vec<PointState>,
    /// For each point, in metres: how far the nearest rim is, if that is within half a way's width.
    pub clearances: Vec<f32>,
}

/// Where the even floor ends beside a point: at a wall, a step, a drop or a low beam.
#[derive(Clone, Copy)]
pub struct Rim {
    pub point: u32,
    pub at: DVec2,
    /// The position of the part that makes it. None at a drop.
    pub part: Option<u32>,
    /// The point behind it, if one could get there but for this.
    pub beyond: Option<(u32, Hindrance)>,
}

/// Whether a wheelchair can be at a point.
#[derive(Clone, Copy, PartialEq)]
pub enum PointState {
    Free,
    Hindered(Hindrance),
    /// Right by a wall or a drop.
    Closed,
}

impl<'a> Network<'a> {
    pub fn new(
        fabric: &'a Fabric<'a>,
        floor: &'a FloorGrid,
        neighbours: Vec<[u32; 4]>,
        rims: Vec<Rim>,
    ) -> Network<'a> {
        let count = floor.points.len();
        let mut first_rims = vec![0; count + 1];
        rims.iter().for_each(|rim| first_rims[rim.point as usize + 1] += 1);
        for point in 0..count {
            first_rims[point + 1] += first_rims[point];
        }
        let (states, clearances) = (vec![PointState::Free; count], vec![f32::INFINITY; count]);
        Network { fabric, floor, neighbours, rims, first_rims, states, clearances }
    }

    /// The positions of a point's rims.
    pub fn rims_of(&self, point: usize) -> Range<usize> {
        self.first_rims[point] as usize..self.first_rims[point + 1] as usize
    }

    pub fn neighbours_of(&self, point: usize) -> impl Iterator<Item = usize> + use<> {
        let all = self.neighbours[point].into_iter();
        all.filter(|&next| next != NO_POINT).map(|next| next as usize)
    }

    /// The neighbour that is one cell further on the way to `target`. None if a rim is between.
    pub fn towards(&self, point: usize, target: IVec2, direction: DVec2) -> Option<usize> {
        let left = target - self.floor.points[point].cell;
        // Of the two sides that lead there, the one that keeps nearer to the straight line.
        let off_line = |side: usize| direction.perp_dot((left - SIDES[side]).as_dvec2()).abs();
        let onward = (0..4).filter(|&side| SIDES[side].dot(left) > 0);
        let side = first_least(onward, |&side| off_line(side))?;
        let next = self.neighbours[point][side];
        if next == NO_POINT { None } else { Some(next as usize) }
    }

    pub fn part_under(&self, point: usize) -> &'a FabricPart<'a> {
        &self.fabric.parts[self.floor.points[point].on as usize]
    }

    /// Marks a point that is still free.
    pub fn hinder(&mut self, point: usize, hindrance: Hindrance) {
        if self.states[point] == PointState::Free {
            let on_stair = stair_in(self.part_under(point), 0.0);
            self.states[point] = PointState::Hindered(on_stair.unwrap_or(hindrance));
        }
    }
}

/// Whatever hinders on a stair, the stair itself is what bars the way.
pub fn stair_in(part: &FabricPart, riser: f64) -> Option<Hindrance> {
    if part.kind != PartKind::Stair {
        return None;
    }
    Some(Hindrance {
        kind: HindranceKind::Stair,
        element: part.whole().element_id(),
        measured: riser,
    })
}

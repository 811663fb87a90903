//! The best way to every point: the one with the least to remove, and of those the shortest.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::f64::consts::SQRT_2;

use foldhash::HashMap;
use glam::DVec3;

use super::grid::CELL;
use super::hindrance::Hindrance;
use super::network::{NO_POINT, Network, PointState};
use crate::model::ElementId;
use crate::progress::Progress;

/// A cost holds three numbers, of which each outweighs all of the next: the effort to remove the
/// barriers, the count of doubts, and the length in millimetres.
const EFFORT: u64 = 1 << 44;
const DOUBT: u64 = 1 << 32;
/// Right by a wall a metre counts this many times more, so that a way keeps to the middle.
const BY_THE_WALL: f64 = 3.0;
/// The points that are settled between two looks at whether the answer is still wanted.
const BATCH: usize = 1 << 16;

/// A way from point to point that is not on the floor's grid: through a door, or by a lift.
#[derive(Clone)]
pub struct Connection {
    /// None if the way starts with it.
    pub from: Option<usize>,
    pub to: usize,
    /// The places between the two.
    pub line: Vec<DVec3>,
    /// The doors and the lift.
    pub via: Vec<ElementId>,
    pub hindrances: Vec<(Hindrance, DVec3)>,
}

/// The last move of the best way to a point.
#[derive(Clone, Copy)]
pub enum LastMove {
    None,
    /// From this point.
    Rolled(u32),
    /// Over the rim at this position.
    Crossed(u32),
    /// By the connection at this position.
    Connected(u32),
}

pub struct BestWays<'a> {
    pub network: &'a Network<'a>,
    pub connections: Vec<Connection>,
    /// By point, the positions of the connections that leave it.
    leaving: HashMap<usize, Vec<usize>>,
    /// How far from the walls a way should keep, in metres.
    half_width: f64,
    costs: Vec<u64>,
    pub last_moves: Vec<LastMove>,
    /// For the points behind a hindrance: the last one, so that more of it is not counted again.
    last_hindrances: Vec<Option<Hindrance>>,
    waiting: BinaryHeap<Reverse<(u64, u32)>>,
}

impl Connection {
    pub fn start_at(point: usize) -> Connection {
        Connection {
            from: None,
            to: point,
            line: Vec::new(),
            via: Vec::new(),
            hindrances: Vec::new(),
        }
    }
}

impl<'a> BestWays<'a> {
    pub fn new(network: &'a Network<'a>, half_width: f64) -> BestWays<'a> {
        let count = network.floor.points.len();
        BestWays {
            network,
            connections: Vec::new(),
            leaving: HashMap::default(),
            half_width,
            costs: vec![u64::MAX; count],
            last_moves: vec![LastMove::None; count],
            last_hindrances: vec![None; count],
            waiting: BinaryHeap::new(),
        }
    }

    /// Adds these connections, and goes on as far as they lead.
    pub fn spread(&mut self, connections: Vec<Connection>, progress: &Progress) {
        for connection in connections {
            let (position, from) = (self.connections.len(), connection.from);
            self.connections.push(connection);
            if let Some(from) = from {
                self.leaving.entry(from).or_default().push(position);
            }
            if from.is_none_or(|from| self.has_way(from)) {
                self.connect(position);
            }
        }
        let network = self.network;
        let mut settled = 0;
        while let Some(Reverse((cost, point))) = self.waiting.pop() {
            let point = point as usize;
            if cost > self.costs[point] {
                continue;
            }
            settled += 1;
            if settled % BATCH == 0 && progress.is_cancelled() {
                break;
            }
            self.roll_on(point);
            for position in network.rims_of(point) {
                if let Some((next, hindrance)) = network.rims[position].beyond {
                    let last = LastMove::Crossed(position as u32);
                    self.offer(Some(point), next as usize, CELL, &[hindrance], last);
                }
            }
            for position in self.leaving.get(&point).cloned().unwrap_or_default() {
                self.connect(position);
            }
        }
    }

    fn roll_on(&mut self, point: usize) {
        let network = self.network;
        let closeness = (1.0 - f64::from(network.clearances[point]) / self.half_width).max(0.0);
        let length = CELL * (1.0 + BY_THE_WALL * closeness);
        let (sides, last) = (network.neighbours[point], LastMove::Rolled(point as u32));
        let is_free =
            |next: u32| next != NO_POINT && network.states[next as usize] == PointState::Free;
        for side in (0..4).filter(|&side| sides[side] != NO_POINT) {
            let (next, turn) = (sides[side], (side + 1) % 4);
            self.offer(Some(point), next as usize, length, &[], last);
            // A diagonal must not slip through a marked line.
            let corner = network.neighbours[next as usize][turn];
            if is_free(next) && is_free(sides[turn]) && corner != NO_POINT {
                self.offer(Some(point), corner as usize, length * SQRT_2, &[], last);
            }
        }
    }

    fn connect(&mut self, position: usize) {
        let Connection { from, to, line, hindrances, .. } = &self.connections[position];
        let place = |&point: &usize| self.network.floor.points[point].place();
        let places = from.iter().map(place).chain(line.iter().copied()).chain([place(to)]);
        let places = Vec::from_iter(places);
        let length = places.array_windows().map(|[a, b]| a.distance(*b)).sum();
        let hindrances = Vec::from_iter(hindrances.iter().map(|(hindrance, _)| *hindrance));
        self.offer(*from, *to, length, &hindrances, LastMove::Connected(position as u32));
    }

    fn offer(
        &mut self,
        from: Option<usize>,
        to: usize,
        length: f64,
        passed: &[Hindrance],
        last: LastMove,
    ) {
        let mut cost =
            from.map_or(0, |from| self.costs[from]).saturating_add((length * 1000.0) as u64);
        if cost >= self.costs[to] {
            return;
        }
        let at_end = match self.network.states[to] {
            PointState::Closed => return,
            PointState::Hindered(hindrance) if from.is_some() => Some(hindrance),
            _ => None,
        };
        let mut before = from.and_then(|from| self.last_hindrances[from]);
        for hindrance in passed.iter().copied().chain(at_end) {
            if !before.is_some_and(|before| hindrance.continues(before)) {
                cost = cost.saturating_add(
                    hindrance.effort() * EFFORT + u64::from(hindrance.is_doubt()) * DOUBT,
                );
            }
            before = Some(hindrance);
        }
        if cost < self.costs[to] {
            (self.costs[to], self.last_moves[to], self.last_hindrances[to]) = (cost, last, before);
            self.waiting.push(Reverse((cost, to as u32)));
        }
    }

    /// Whether a wheelchair gets there with no barrier and no doubt.
    pub fn is_reached(&self, point: usize) -> bool {
        self.costs[point] < DOUBT
    }

    /// Whether any way leads there, once its barriers are removed.
    pub fn has_way(&self, point: usize) -> bool {
        self.costs[point] < u64::MAX
    }

    /// None if there is no way to any of them.
    pub fn easiest(&self, points: &[usize]) -> Option<usize> {
        let found = points.iter().copied().filter(|&point| self.has_way(point));
        found.min_by_key(|&point| self.costs[point])
    }
}

//! Follows the best way to one point back to its start: its line, and what it passes.

use glam::DVec3;

use super::fabric::PartKind;
use super::grid;
use super::hindrance::{Hindrance, HindranceKind};
use super::limits::STEEPEST_WALK;
use super::network::{Network, PointState};
use super::search::{BestWays, LastMove};
use crate::model::ElementId;
use crate::statistics::median;

/// In metres: a straightened way keeps this far from walls, where it did so before.
const KEEP_CLEAR: f32 = 0.35;
/// In points: the line is straightened in strides of this many.
const STRIDE: usize = 3;

/// In the grid's coordinates, from the start on.
#[derive(Default)]
pub struct TracedWay {
    pub line: Vec<DVec3>,
    pub via: Vec<ElementId>,
    /// One for each element, with its place.
    pub hindrances: Vec<(Hindrance, DVec3)>,
}

impl TracedWay {
    pub fn to(ways: &BestWays, end: usize) -> TracedWay {
        let (network, mut way, mut met) = (ways.network, TracedWay::default(), Vec::new());
        // The points since the last door, lift or rim. All is gathered backwards.
        let (mut rolled, mut next) = (Vec::new(), Some(end));
        while let Some(point) = next {
            let place = network.floor.points[point].place();
            rolled.push(point);
            way.via.extend(ramp_at(network, point));
            let mut between: &[DVec3] = &[];
            let at_point = met.len();
            next = match ways.last_moves[point] {
                LastMove::None => None,
                LastMove::Rolled(from) => Some(from as usize),
                LastMove::Crossed(position) => {
                    let rim = network.rims[position as usize];
                    met.extend(
                        rim.beyond.map(|(_, hindrance)| (hindrance, rim.at.extend(place.z))),
                    );
                    Some(rim.point as usize)
                }
                LastMove::Connected(position) => {
                    let connection = &ways.connections[position as usize];
                    way.via.extend(connection.via.iter().rev());
                    met.extend(connection.hindrances.iter().rev());
                    between = &connection.line;
                    connection.from
                }
            };
            if let (PointState::Hindered(hindrance), Some(_)) = (network.states[point], next) {
                met.insert(at_point, (hindrance, place));
            }
            if !between.is_empty() || next.is_none() {
                way.line.extend(straightened(network, &std::mem::take(&mut rolled)));
                way.line.extend(between.iter().rev());
            }
        }
        way.line.reverse();
        way.via.reverse();
        way.via.dedup();
        met.reverse();
        TracedWay { hindrances: one_for_each_element(&met), ..way }
    }

    /// In plan.
    pub fn length(&self) -> f64 {
        let legs = self.line.array_windows().map(|[a, b]| a.truncate().distance(b.truncate()));
        // The sum of nothing is -0, and adding zero drops the sign.
        legs.sum::<f64>() + 0.0
    }
}

fn ramp_at(network: &Network, point: usize) -> Option<ElementId> {
    let (part, slope) = (network.part_under(point), network.floor.points[point].slope());
    match part.kind {
        PartKind::Ramp => Some(part.whole().element_id()),
        PartKind::Floor if slope > STEEPEST_WALK => Some(part.element.element_id()),
        _ => None,
    }
}

fn straightened(network: &Network, points: &[usize]) -> Vec<DVec3> {
    let (mut kept, mut from) = (vec![points[0]], 0);
    let last = points.len() - 1;
    while from < last {
        let mut to = (from + STRIDE).min(last);
        while to < last && is_straight_way(network, points[from], points[(to + STRIDE).min(last)]) {
            to = (to + STRIDE).min(last);
        }
        kept.push(points[to]);
        from = to;
    }
    kept.into_iter().map(|point| network.floor.points[point].place()).collect()
}

fn is_straight_way(network: &Network, from: usize, to: usize) -> bool {
    let [start, end] = [from, to].map(|point| network.floor.points[point].cell);
    let least = KEEP_CLEAR.min(network.clearances[from]).min(network.clearances[to]);
    let (direction, mut on) = (grid::place(end - start), from);
    while let Some(next) = network.towards(on, end, direction) {
        if network.states[next] != network.states[from] || network.clearances[next] < least {
            return false;
        }
        on = next;
    }
    on == to
}

/// In the order in which they are met. Each element's most telling kind is measured where it is worst.
fn one_for_each_element(met: &[(Hindrance, DVec3)]) -> Vec<(Hindrance, DVec3)> {
    use HindranceKind::*;
    let mut merged: Vec<(Hindrance, DVec3)> = Vec::new();
    for &(hindrance, place) in met {
        let Some(known) = merged.iter_mut().find(|known| known.0.element == hindrance.element)
        else {
            merged.push((hindrance, place));
            continue;
        };
        let is_worse = match hindrance.kind {
            _ if hindrance.kind != known.0.kind => hindrance.kind < known.0.kind,
            Stair => false,
            Slope(_) | Step => hindrance.measured > known.0.measured,
            _ => hindrance.measured < known.0.measured,
        };
        if is_worse {
            *known = (hindrance, place);
        }
    }
    // A slope is marked in its middle, and a stair is measured by its usual step.
    for (hindrance, place) in merged.iter_mut().filter(|it| matches!(it.0.kind, Stair | Slope(_))) {
        let is_own = |other: &&(Hindrance, DVec3)| {
            (other.0.element, other.0.kind) == (hindrance.element, hindrance.kind)
        };
        let own = Vec::from_iter(met.iter().filter(is_own));
        if hindrance.kind == Stair {
            let risers = own.iter().map(|it| it.0.measured).filter(|&riser| riser > 0.0);
            hindrance.measured = median(risers).unwrap_or(0.0);
        } else {
            *place = own[own.len() / 2].1;
        }
    }
    merged
}

//! Marks the gaps that are too narrow.
//!
//! A wheelchair cannot pass between two rims that are nearer than its way must be wide. So a line
//! of points is marked from the one to the other, and a search for single points cannot slip through.

use std::collections::{BTreeMap, VecDeque};

use super::fabric::PartKind;
use super::grid::{self, CELL};
use super::hindrance::{Hindrance, HindranceKind};
use super::limits::{WayLimits, falls_short};
use super::network::{Network, PointState};
use crate::parallel;
use crate::plane::{distance_to_segment, extent};
use crate::sort::Sort;
use crate::statistics::least;

/// In metres. No way is nearer to a rim. This closes the slits that are too fine for the grid.
const LEAST_CLEARANCE: f64 = 0.125;
/// In metres: the middle of a gap has a point at most this far from its shortest line.
const ON_THE_LINE: f64 = 0.9 * CELL;

/// Two rims with a point between them.
#[derive(Clone, Copy)]
struct NarrowGap {
    rims: [usize; 2],
    width: f64,
}

pub fn mark_gaps(network: &mut Network, limits: &WayLimits) {
    let nearest = nearest_rims(network, limits.width / 2.0 + 2.0 * CELL);
    let near = Vec::from_iter((0..nearest.len()).filter(|&point| nearest[point].is_some()));
    let found = parallel::flat_map(&near, |&point| {
        let gap = gap_at(network, &nearest, point)?;
        if falls_short(gap.width, limits.width) { Some((point, gap)) } else { None }
    });
    for point in near {
        if let Some(rim) = nearest[point]
            && f64::from(network.clearances[point]) < LEAST_CLEARANCE
        {
            match network.rims[rim as usize].beyond {
                Some((_, hindrance)) => network.hinder(point, hindrance),
                None => network.states[point] = PointState::Closed,
            }
        }
    }
    let mut gaps = without_short_gaps(network, found.into_iter().collect(), limits);
    gaps.order_by(|a, b| a.1.width.total_cmp(&b.1.width));
    for (point, gap) in gaps {
        let hindrance = blame(network, point, gap);
        network.hinder(point, hindrance);
        for end in gap.rims.map(|rim| network.rims[rim].at) {
            let direction = end - grid::place(network.floor.points[point].cell);
            let mut on = point;
            while let Some(next) = network.towards(on, grid::nearest_cell(end), direction) {
                network.hinder(next, hindrance);
                on = next;
            }
        }
    }
}

/// For each point within `reach` of a rim, the position of the nearest. Sets the clearances too.
fn nearest_rims(network: &mut Network, reach: f64) -> Vec<Option<u32>> {
    let points = &network.floor.points;
    let mut nearest = vec![None; points.len()];
    let mut waiting = VecDeque::from_iter((network.rims.iter().map(|rim| rim.point)).zip(0_u32..));
    while let Some((point, rim)) = waiting.pop_front() {
        let (point, at) = (point as usize, network.rims[rim as usize].at);
        let distance = |point: usize| at.distance(grid::place(points[point].cell)) as f32;
        if distance(point) < network.clearances[point] {
            (nearest[point], network.clearances[point]) = (Some(rim), distance(point));
            let onward = network
                .neighbours_of(point)
                .filter(|&next| distance(next) < network.clearances[next].min(reach as f32));
            waiting.extend(onward.map(|next| (next as u32, rim)));
        }
    }
    nearest
}

/// The narrowest one of those in whose middle the point lies.
fn gap_at(network: &Network, nearest: &[Option<u32>], point: usize) -> Option<NarrowGap> {
    if f64::from(network.clearances[point]) < LEAST_CLEARANCE {
        return None;
    }
    let (own, here) = (nearest[point]? as usize, grid::place(network.floor.points[point].cell));
    let near = network.rims[own].at;
    let of_neighbours =
        network.neighbours_of(point).filter_map(|next| Some(nearest[next]? as usize));
    let gaps = of_neighbours.chain(network.rims_of(point)).filter_map(|other| {
        let far = network.rims[other].at;
        let is_between = (near - here).dot(far - here) < 0.0
            && distance_to_segment(here, near, far) < ON_THE_LINE;
        if !is_between {
            return None;
        }
        Some(NarrowGap { rims: [own, other], width: near.distance(far) })
    });
    least(gaps, |gap| gap.width)
}

/// A code may allow a way to be narrower for a short length, as at a column or in an opening.
fn without_short_gaps(
    network: &Network,
    mut gaps: BTreeMap<usize, NarrowGap>,
    limits: &WayLimits,
) -> Vec<(usize, NarrowGap)> {
    let Some((least_width, longest)) = limits.short_width else { return Vec::from_iter(gaps) };
    let mut kept = Vec::new();
    while let Some(first) = gaps.pop_first() {
        let (mut stretch, mut next) = (vec![first], 0);
        while let Some(&(point, _)) = stretch.get(next) {
            // The middle of a way at an angle to the grid goes from corner to corner.
            let around =
                network.neighbours_of(point).flat_map(|it| network.neighbours_of(it).chain([it]));
            stretch.extend(around.filter_map(|other| gaps.remove_entry(&other)));
            next += 1;
        }
        let middles = stretch.iter().map(|(_, gap)| {
            let [a, b] = gap.rims.map(|rim| network.rims[rim].at);
            a.midpoint(b)
        });
        let (min, max) = extent(middles);
        let is_short = !falls_short(longest, min.distance(max));
        kept.extend(
            stretch.into_iter().filter(|(_, gap)| !is_short || falls_short(gap.width, least_width)),
        );
    }
    kept
}

/// A ramp is too narrow, whatever stands beside it. Elsewhere the smaller of the two things is in
/// the way: the column, and not the wall.
fn blame(network: &Network, point: usize, gap: NarrowGap) -> Hindrance {
    let (floor, rims) = (network.part_under(point), gap.rims.map(|rim| network.rims[rim]));
    if let Some((_, doubt)) = rims.iter().filter_map(|rim| rim.beyond).find(|(_, it)| it.is_doubt())
    {
        return doubt;
    }
    let parts = rims.iter().filter_map(|rim| Some(&network.fabric.parts[rim.part? as usize]));
    let culprit = match least(parts, |part| part.bounds.size().truncate().length()) {
        Some(smaller) if floor.kind != PartKind::Ramp => smaller,
        _ => floor,
    };
    Hindrance { kind: HindranceKind::Gap, element: culprit.blamed(), measured: gap.width }
}

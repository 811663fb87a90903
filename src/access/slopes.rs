//! Marks the points that are too steep, or have too little headroom.

use foldhash::HashSet;

use super::hindrance::{Hindrance, HindranceKind};
use super::limits::WayLimits;
use super::network::Network;
use crate::statistics::{extremes, median};

pub fn mark_slopes(network: &mut Network, limits: &WayLimits) {
    let points = &network.floor.points;
    let always_passes = limits.steepest(f64::MAX);
    let may_be_steep = |point: usize| points[point].slope() > always_passes;
    let mut seen = HashSet::default();
    for first in (0..points.len()).filter(|&point| may_be_steep(point)) {
        if !seen.insert(first) {
            continue;
        }
        // One run: all that slopes on from here, in any element.
        let (mut run, mut next) = (vec![first], 0);
        while let Some(&point) = run.get(next) {
            let sloping = network.neighbours_of(point).filter(|&other| may_be_steep(other));
            run.extend(sloping.filter(|&other| seen.insert(other)));
            next += 1;
        }
        let rise = rise(network, &run);
        // A bevel on a threshold is steep, but no higher than a step may be.
        if !limits.is_step(rise) {
            continue;
        }
        let length = rise / median(run.iter().map(|&point| points[point].slope())).unwrap_or(1.0);
        let steepest = limits.steepest(length);
        for point in run.into_iter().filter(|&point| points[point].slope() > steepest) {
            let (kind, measured) = (HindranceKind::Slope(length as f32), points[point].slope());
            let element = network.part_under(point).element.element_id();
            network.hinder(point, Hindrance { kind, element, measured });
        }
    }
}

/// From the floor before the run to the floor after it.
fn rise(network: &Network, run: &[usize]) -> f64 {
    let reached = run.iter().flat_map(|&point| network.neighbours_of(point).chain([point]));
    let (low, high) = extremes(reached.map(|point| network.floor.points[point].height()));
    high - low
}

pub fn mark_low_points(network: &mut Network, limits: &WayLimits) {
    for (position, point) in network.floor.points.iter().enumerate() {
        let measured = point.headroom.into();
        if limits.is_low(measured) {
            let element = network.fabric.parts[point.under as usize].blamed();
            network
                .hinder(position, Hindrance { kind: HindranceKind::Headroom, element, measured });
        }
    }
}

//! The greatest slope across a ramp flight: from edge to edge, or in a crown or a dish.

use super::faces::FaceIndex;
use super::legs::{RampLeg, is_curved};
use super::route::Crossing;

/// The facets of a curve tilt a little, although the surface that they stand for does not.
const FACETING: f64 = 0.005;
/// In metres. A slope counts if it lasts about this far across, so that a groove does not.
const STRIP: f64 = 0.3;
/// In metres. The edges may be chamfered.
const EDGE: f64 = 0.05;
/// In metres. Between the sections through the surface.
const SPACING: f64 = 0.05;
/// On a straight flight, a slope under this is rounding.
const ROUNDING: f64 = 1e-5;
/// Bounds on the work that one flight can cause.
const MOST_SECTIONS: f64 = 2000.0;
const MOST_STRIPS: f64 = 12.0;
/// On a curve, a crown counts if it lasts through so many sections.
const LASTING: usize = 30;

pub fn greatest(legs: &[RampLeg], surface: &FaceIndex) -> f64 {
    let (slope, noise) = if is_curved(legs) {
        (curved(legs, surface), FACETING)
    } else {
        (straight(legs, surface), ROUNDING)
    };
    if slope > noise { slope } else { 0.0 }
}

fn straight(legs: &[RampLeg], surface: &FaceIndex) -> f64 {
    let ends = legs.iter().flat_map(|leg| [leg.from, leg.to].map(|end| leg.slope_across(end)));
    let strips = sections(legs).flat_map(|(leg, section)| strips(leg.square(section), surface));
    ends.chain(strips.map(f64::abs)).fold(0.0, f64::max)
}

/// The triangles of a helix bulge between the edges that cross it, but a crown goes on and on.
fn curved(legs: &[RampLeg], surface: &FaceIndex) -> f64 {
    let parts = |(leg, section): (&RampLeg, Crossing)| {
        let slopes = strips(section, surface);
        let mean = slopes.iter().sum::<f64>() / slopes.len().max(1) as f64;
        let bulge = slopes.iter().map(|slope| (slope - mean).abs()).fold(0.0, f64::max);
        (leg.slope_across(leg.from.lerp(leg.to, 0.5)), bulge)
    };
    let all: Vec<(f64, f64)> = sections(legs).map(parts).collect();
    let steepest = |run: &[(f64, f64)]| {
        let crown = run.iter().map(|(_, bulge)| *bulge).fold(f64::MAX, f64::min);
        let tilt = run.iter().map(|(tilt, _)| *tilt).fold(0.0, f64::max);
        if crown > FACETING { tilt + crown } else { tilt }
    };
    all.windows(all.len().clamp(1, LASTING)).map(steepest).fold(0.0, f64::max)
}

/// Lines across the way, from the start of each leg on.
fn sections(legs: &[RampLeg]) -> impl Iterator<Item = (&RampLeg, Crossing)> {
    let spacing = SPACING.max(legs.iter().map(|leg| leg.run).sum::<f64>() / MOST_SECTIONS);
    legs.iter().flat_map(move |leg| {
        let count = (leg.run / spacing).ceil();
        (0..count as usize).map(move |n| (leg, leg.from.lerp(leg.to, n as f64 / count)))
    })
}

/// How the surface climbs to the right in each strip of a section.
fn strips(section: Crossing, surface: &FaceIndex) -> Vec<f64> {
    let width = section.span().length() - 2.0 * EDGE;
    if width < STRIP {
        return Vec::new();
    }
    let count = (width / STRIP).floor().clamp(2.0, MOST_STRIPS);
    let height = |n: usize| {
        let share = (EDGE + width * n as f64 / count) / (width + 2.0 * EDGE);
        surface.height_near(section.left.lerp(section.right, share))
    };
    let heights: Vec<Option<f64>> = (0..=count as usize).map(height).collect();
    heights.windows(2).filter_map(|two| Some((two[1]? - two[0]?) * count / width)).collect()
}

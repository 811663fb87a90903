//! One step cut along the walking line, for what cannot be seen from above.

use glam::DVec2;

use super::faces::{self, Face};
use super::route::Crossing;
use crate::statistics::{greatest, least};

/// How far across the tread it is cut: off the middle, where a spine beam or a seam would be.
pub const OFF_MIDDLE: f64 = 0.37;
/// In metres from a nosing: where its riser stands.
const UNDER_THE_NOSING: (f64, f64) = (-0.05, 0.1);
/// In metres. No riser is higher.
const DEEPEST: f64 = 0.4;
/// In metres: how far a riser or a rounded nosing may be from the edge of the tread's top.
const NEAR_THE_EDGE: f64 = 0.06;
/// A riser is set back by less than this share of the going.
const SETBACK_SHARE: f64 = 0.45;
/// Shares of the riser, from the top: where the nosing ends, the middle, and just above the foot.
const NOSING_SHARE: f64 = 0.4;
const MIDDLE_SHARE: f64 = 0.5;
const FOOT_SHARE: f64 = 0.97;
/// In metres: heights that differ by less are the same.
const SAME_HEIGHT: f64 = 0.002;
/// In radians: a soffit that departs by less from the pitch follows it.
const PARALLEL: f64 = 0.02;
/// In metres from the line of the nosings to the soffit.
const SOFFIT_DEPTH: std::ops::Range<f64> = 0.05..1.0;

/// Lines with the nosing at their origin: x runs into the tread, and y up.
pub struct StepSection(Vec<[DVec2; 2]>);

impl StepSection {
    pub fn new(faces: &[Face], nosing: Crossing) -> StepSection {
        let origin = nosing.left.lerp(nosing.right, OFF_MIDDLE);
        StepSection(faces.iter().filter_map(|f| faces::cut(f, origin, nosing.heading())).collect())
    }

    fn in_window(&self, x: (f64, f64), y: (f64, f64)) -> impl Iterator<Item = DVec2> {
        let inside = move |line: &[DVec2; 2]| faces::within(faces::within(*line, 0, x)?, 1, y);
        self.0.iter().filter_map(inside).flatten()
    }

    /// How far the body reaches below the nosing.
    pub fn depth_below(&self) -> f64 {
        self.in_window(UNDER_THE_NOSING, (-DEEPEST, 0.0)).map(|point| -point.y).fold(0.0, f64::max)
    }

    /// Whether a riser stands at the back of a tread of this depth.
    pub fn has_riser_at(&self, depth: f64, riser: f64) -> bool {
        let back = (depth - NEAR_THE_EDGE, depth + NEAR_THE_EDGE);
        self.in_window(back, (MIDDLE_SHARE * riser, riser)).next().is_some()
    }

    /// How far the riser is set back, from its foot upward. `step` is the going and the riser.
    /// Where the riser is open, the back of the tread below stands for it.
    pub fn overhangs(&self, step: DVec2) -> Vec<f64> {
        let near = (-NEAR_THE_EDGE, SETBACK_SHARE * step.x);
        let foremost = |y| least(self.in_window(near, y).map(|point| point.x), |x| *x);
        let front = foremost((-NOSING_SHARE * step.y, SAME_HEIGHT)).unwrap_or(0.0);
        let at = |share: f64| foremost((-share * step.y, -share * step.y));
        let lower = self
            .in_window(near, (-step.y - SAME_HEIGHT, -step.y + SAME_HEIGHT))
            .map(|point| point.x);
        let foot = at(FOOT_SHARE).or_else(|| greatest(lower, |x| *x));
        [foot, at(MIDDLE_SHARE)].into_iter().flatten().map(|x| (x - front).max(0.0)).collect()
    }

    /// From the inner corner of the step to the soffit. None unless the soffit follows the pitch.
    pub fn waist(&self, step: DVec2) -> Option<f64> {
        let pitch = step.normalize_or(DVec2::X);
        let depth = |point: DVec2| point.perp_dot(pitch);
        let window = (-step.x, 2.0 * step.x);
        let soffits = self.0.iter().filter_map(|line| {
            let [a, b] = faces::within(*line, 0, window)?;
            let follows = (b - a).try_normalize()?.perp_dot(pitch).abs() < PARALLEL;
            if follows && SOFFIT_DEPTH.contains(&depth(a)) { Some(depth(a)) } else { None }
        });
        let inner = DVec2::new(self.overhangs(step).first().copied().unwrap_or(0.0), -step.y);
        let waist = greatest(soffits, |depth| *depth)? - depth(inner);
        if waist > 0.0 { Some(waist) } else { None }
    }
}

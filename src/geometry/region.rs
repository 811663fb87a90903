//! Areas of the plane, and their unions and differences.

use glam::DVec2;
use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::core::solver::{Precision, Solver};
use i_overlay::float::overlay::FloatOverlay;
use i_overlay::mesh::outline::offset::OutlineOffset;
use i_overlay::mesh::style::{LineJoin, OutlineStyle};

use crate::plane::around;

/// A crossing within a millionth of a region's size of a corner is moved to that corner. With less,
/// sides that nearly coincide split one another again and again, into millions of pieces.
const SNAPPING: Precision = Precision { start: 18, progression: 2 };

/// In radians: a corner that is sharper is cut off when a region grows, or it would make a spike.
const SHARPEST_CORNER: f64 = 0.5;

pub type Ring = Vec<DVec2>;

/// A plane region: shapes, each an outer ring (anticlockwise) and then its holes (clockwise).
#[derive(Clone, Default)]
pub struct Region(pub Vec<Vec<Ring>>);

impl Region {
    /// What the rings wind round. They may cross and overlap.
    pub fn enclosed_by<'r>(rings: impl IntoIterator<Item = &'r Ring>) -> Region {
        overlay(rings, [], OverlayRule::Subject)
    }

    pub fn area(&self) -> f64 {
        let of_shape = |shape: &Vec<Ring>| {
            let mut areas = shape.iter().map(|ring| signed_area(ring).abs());
            areas.next().unwrap_or(0.0) - areas.sum::<f64>()
        };
        self.0.iter().map(of_shape).fold(0.0, |sum, area| sum + area)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Outer rings and holes alike. A ring does not repeat its first point.
    pub fn rings(&self) -> impl Iterator<Item = &Ring> + Clone {
        self.0.iter().flatten()
    }

    /// The sides of all its rings.
    pub fn edges(&self) -> impl Iterator<Item = (DVec2, DVec2)> + Clone {
        self.rings().flat_map(|ring| around(ring))
    }

    pub fn perimeter(&self) -> f64 {
        self.edges().map(|(a, b)| a.distance(b)).sum()
    }

    pub fn contains(&self, point: DVec2) -> bool {
        let crosses = |&(a, b): &(DVec2, DVec2)| {
            (a.y > point.y) != (b.y > point.y) && ((b - a).perp_dot(point - a) > 0.0) == (b.y > a.y)
        };
        self.edges().filter(crosses).count() % 2 == 1
    }

    pub fn union(&self, other: &Region) -> Region {
        overlay(self.rings(), other.rings(), OverlayRule::Union)
    }

    pub fn difference(&self, other: &Region) -> Region {
        overlay(self.rings(), other.rings(), OverlayRule::Difference)
    }

    pub fn intersection(&self, other: &Region) -> Region {
        overlay(self.rings(), other.rings(), OverlayRule::Intersect)
    }

    /// Larger by this much all round, or smaller if the margin is negative.
    pub fn grow(&self, margin: f64) -> Region {
        if self.is_empty() {
            return Region::default();
        }
        let style = OutlineStyle::new(margin).line_join(LineJoin::Miter(SHARPEST_CORNER));
        from_shapes(contours(self.rings()).outline(&style))
    }
}

fn overlay<'r>(
    subject: impl IntoIterator<Item = &'r Ring>,
    clip: impl IntoIterator<Item = &'r Ring>,
    rule: OverlayRule,
) -> Region {
    let (subject, clip) = (contours(subject), contours(clip));
    if subject.is_empty() && clip.is_empty() {
        return Region::default();
    }
    let (options, solver) = (Default::default(), Solver::with_precision(SNAPPING));
    let mut both = FloatOverlay::with_subj_and_clip_custom(&subject, &clip, options, solver);
    from_shapes(both.overlay(rule, FillRule::NonZero))
}

fn contours<'r>(rings: impl IntoIterator<Item = &'r Ring>) -> Vec<Vec<[f64; 2]>> {
    let rings = rings.into_iter().filter(|ring| ring.len() > 2);
    rings.map(|ring| ring.iter().map(DVec2::to_array).collect()).collect()
}

fn from_shapes(shapes: Vec<Vec<Vec<[f64; 2]>>>) -> Region {
    let ring = |contour: Vec<[f64; 2]>| contour.into_iter().map(DVec2::from).collect();
    Region(shapes.into_iter().map(|shape| shape.into_iter().map(ring).collect()).collect())
}

/// Positive if the ring runs anticlockwise.
pub fn signed_area(ring: &[DVec2]) -> f64 {
    around(ring).map(|(a, b)| (a - ring[0]).perp_dot(b - ring[0])).sum::<f64>() / 2.0
}

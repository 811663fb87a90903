//! Where most of a file's elements are, from a few of them.

use glam::{DAffine3, DVec3};

use crate::geometry::{Bounds, Geometry};
use crate::model::Model;
use crate::statistics::ranked;

/// Enough elements to show where a building is, and few enough to take no time.
const SIZE: usize = 300;

/// Boxes around elements that are evenly spread over a file. There is at least one.
#[derive(Clone)]
pub struct ElementSample(Vec<Bounds>);

impl ElementSample {
    pub const MOST_BYTES: usize = SIZE * size_of::<Bounds>();

    /// In the coordinates of the geometry. None if the file has no shapes.
    pub fn of(geometry: &Geometry, model: &Model) -> Option<ElementSample> {
        for class in ["IfcElement", "IfcProduct"] {
            let elements = model.all(class);
            let stride = elements.len().div_ceil(SIZE).max(1);
            let boxes: Vec<_> =
                elements.step_by(stride).filter_map(|one| geometry.rough_bounds(one)).collect();
            if !boxes.is_empty() {
                return Some(ElementSample(boxes));
            }
        }
        None
    }

    pub fn moved(&self, by: DAffine3) -> ElementSample {
        ElementSample(self.0.iter().map(|bounds| bounds.transformed(by)).collect())
    }

    /// The median of the elements' centres, which a marker at the origin does not pull away.
    pub fn middle(&self) -> DVec3 {
        [0, 1, 2].map(|axis| self.ranked(0.5, &|bounds| bounds.centre()[axis])).into()
    }

    /// Around the elements, less the few that stray far from the others.
    pub fn extent(&self) -> Bounds {
        /// How many times farther from the middle than most elements a stray is.
        const STRAY: f64 = 10.0;
        /// In metres: nothing nearer to the middle than this is a stray.
        const NEARBY: f64 = 100.0;
        /// The share of the elements that counts as most.
        const MOST: f64 = 0.75;
        let middle = self.middle();
        let distance = |bounds: &Bounds| bounds.centre().distance(middle);
        let reach = (STRAY * self.ranked(MOST, &distance)).max(NEARBY);
        let kept = self.0.iter().copied().filter(|bounds| distance(bounds) <= reach);
        kept.reduce(Bounds::union).unwrap_or(self.0[0])
    }

    /// The value that this share of the elements do not exceed.
    fn ranked(&self, share: f64, value: &dyn Fn(&Bounds) -> f64) -> f64 {
        ranked(self.0.iter().map(value), share).unwrap_or_default()
    }

    /// The distance between the two extents along each axis, which is zero where they overlap.
    pub fn gaps_to(&self, other: &ElementSample) -> DVec3 {
        self.extent().gaps_to(other.extent())
    }

    /// The share of either's elements that lie within the other's extent, whichever is greater.
    pub fn overlap_with(&self, other: &ElementSample) -> f64 {
        /// In metres: a facade or a foundation stands just outside the rest of a building.
        const MARGIN: f64 = 1.0;
        let within = |inner: &ElementSample, outer: &ElementSample| {
            let extent = outer.extent().grow(MARGIN);
            let inside = inner.0.iter().filter(|bounds| extent.contains(bounds.centre()));
            inside.count() as f64 / inner.0.len() as f64
        };
        within(self, other).max(within(other, self))
    }
}

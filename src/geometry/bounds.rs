//! Boxes along the axes.

use glam::{DAffine3, DVec3};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub min: DVec3,
    pub max: DVec3,
}

impl Bounds {
    pub const EVERYWHERE: Bounds = Bounds { min: DVec3::MIN, max: DVec3::MAX };

    pub fn at(point: DVec3) -> Bounds {
        Bounds { min: point, max: point }
    }

    /// None if there are no points.
    pub fn around(points: impl IntoIterator<Item = DVec3>) -> Option<Bounds> {
        points.into_iter().map(Bounds::at).reduce(Bounds::union)
    }

    pub fn of_triangle([a, b, c]: [DVec3; 3]) -> Bounds {
        Bounds { min: a.min(b).min(c), max: a.max(b).max(c) }
    }

    pub fn union(self, other: Bounds) -> Bounds {
        Bounds { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    /// Larger by this much on every side.
    pub fn grow(self, margin: f64) -> Bounds {
        Bounds { min: self.min - margin, max: self.max + margin }
    }

    /// Touching counts.
    pub fn intersects(self, other: Bounds) -> bool {
        self.min.cmple(other.max).all() && other.min.cmple(self.max).all()
    }

    /// How far one must move along an axis to be clear of the other. Negative if they are apart.
    pub fn overlap(self, other: Bounds) -> f64 {
        (self.max - other.min).min(other.max - self.min).min_element()
    }

    /// How far it is from the other along each axis, which is zero where they overlap.
    pub fn gaps_to(self, other: Bounds) -> DVec3 {
        (self.min - other.max).max(other.min - self.max).max(DVec3::ZERO)
    }

    pub fn encloses(self, inner: Bounds) -> bool {
        self.contains(inner.min) && self.contains(inner.max)
    }

    pub fn contains(self, point: DVec3) -> bool {
        self.min.cmple(point).all() && point.cmple(self.max).all()
    }

    pub fn size(self) -> DVec3 {
        self.max - self.min
    }

    pub fn centre(self) -> DVec3 {
        self.min.midpoint(self.max)
    }

    /// The bounds of this box once it has been moved.
    pub fn transformed(self, by: DAffine3) -> Bounds {
        let (centre, half) =
            (by.transform_point3(self.centre()), by.matrix3.abs() * self.size() / 2.0);
        Bounds { min: centre - half, max: centre + half }
    }
}

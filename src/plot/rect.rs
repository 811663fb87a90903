//! Upright rectangles in the plane.

use glam::DVec2;

use crate::geometry::Bounds;

/// Up and to the right. It is off the diagonal, so that sides at 45° also face it or face away.
pub const TOP_RIGHT: DVec2 = DVec2::new(1.0, 1.01);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect {
    pub min: DVec2,
    pub max: DVec2,
}

/// The empty rectangle, which leaves any other as it is in a union.
impl Default for Rect {
    fn default() -> Rect {
        Rect { min: DVec2::INFINITY, max: DVec2::NEG_INFINITY }
    }
}

impl Rect {
    pub fn around(points: impl IntoIterator<Item = DVec2>) -> Rect {
        points.into_iter().map(|point| Rect { min: point, max: point }).collect()
    }

    /// A box without its third axis.
    pub fn of(bounds: Bounds) -> Rect {
        Rect { min: bounds.min.truncate(), max: bounds.max.truncate() }
    }

    pub fn union(self, other: Rect) -> Rect {
        Rect { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    pub fn grown(self, margin: f64) -> Rect {
        Rect { min: self.min - margin, max: self.max + margin }
    }

    pub fn is_empty(self) -> bool {
        !self.size().is_finite()
    }

    pub fn size(self) -> DVec2 {
        self.max - self.min
    }

    pub fn centre(self) -> DVec2 {
        self.min.midpoint(self.max)
    }

    /// Anticlockwise.
    pub fn corners(self) -> [DVec2; 4] {
        [self.min, self.min.with_x(self.max.x), self.max, self.max.with_x(self.min.x)]
    }

    pub fn contains(self, point: DVec2) -> bool {
        self.min.cmple(point).all() && point.cmple(self.max).all()
    }

    pub fn holds(self, other: Rect) -> bool {
        self.union(other) == self
    }

    pub fn meets(self, other: Rect) -> bool {
        self.min.cmple(other.max).all() && other.min.cmple(self.max).all()
    }

    /// The part of a segment that lies in it.
    pub fn part_of(self, [a, b]: [DVec2; 2]) -> Option<[DVec2; 2]> {
        let [from, to] = [a, b].map(|end| self.clearances(end));
        let [first, last] = where_positive([0, 1, 2, 3].map(|side| [from[side], to[side]]))?;
        Some([a.lerp(b, first), a.lerp(b, last)])
    }

    /// How far inside each of its sides a point is.
    pub fn clearances(self, point: DVec2) -> [f64; 4] {
        let (low, high) = (point - self.min, self.max - point);
        [low.x, low.y, high.x, high.y]
    }
}

/// The shares of a segment between which none of some linear functions is negative. Each is given
/// by its values at the two ends.
pub fn where_positive(functions: [[f64; 2]; 4]) -> Option<[f64; 2]> {
    let (mut first, mut last) = (0.0_f64, 1.0_f64);
    for [from, to] in functions {
        match (from >= 0.0, to >= 0.0) {
            (true, true) => {}
            (false, true) => first = first.max(from / (from - to)),
            (true, false) => last = last.min(from / (from - to)),
            (false, false) => return None,
        }
    }
    if first <= last { Some([first, last]) } else { None }
}

/// The union of them all.
impl FromIterator<Rect> for Rect {
    fn from_iter<I: IntoIterator<Item = Rect>>(rects: I) -> Rect {
        rects.into_iter().fold(Rect::default(), Rect::union)
    }
}

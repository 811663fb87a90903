//! Segments, paths and polygons.

use std::ops::{Add, Mul};

use glam::{DVec2, DVec3};

/// Each member of a ring with the next.
pub fn around<T: Copy>(ring: &[T]) -> impl Iterator<Item = (T, T)> + Clone {
    ring.iter().copied().zip(ring.iter().copied().cycle().skip(1))
}

pub fn nearest_on_segment(point: DVec2, a: DVec2, b: DVec2) -> DVec2 {
    let share = (point - a).dot(b - a) / a.distance_squared(b).max(f64::MIN_POSITIVE);
    a.lerp(b, share.clamp(0.0, 1.0))
}

pub fn distance_to_segment(point: DVec2, a: DVec2, b: DVec2) -> f64 {
    point.distance(nearest_on_segment(point, a, b))
}

/// The lowest and the highest corner of the rectangle around some points.
pub fn extent(points: impl Iterator<Item = DVec2>) -> (DVec2, DVec2) {
    points.fold((DVec2::MAX, DVec2::MIN), |(min, max), point| (min.min(point), max.max(point)))
}

/// Anticlockwise from its lowest corner.
pub fn rectangle(min: DVec2, max: DVec2) -> [DVec2; 4] {
    [min, min.with_x(max.x), max, min.with_y(max.y)]
}

/// The line in which a triangle meets the plane where one coordinate is `at`. Seen from above that
/// plane, the triangle faces to its right. Triangles that share a side get the very same end there.
#[inline]
pub fn cut([a, b, c]: [DVec3; 3], axis: usize, at: f64) -> Option<[DVec3; 2]> {
    let rising = |sides: [(DVec3, DVec3); 3]| {
        let (low, high) =
            sides.into_iter().find(|(low, high)| low[axis] <= at && high[axis] > at)?;
        Some(low + (high - low) * ((at - low[axis]) / (high[axis] - low[axis])))
    };
    Some([rising([(b, a), (c, b), (a, c)])?, rising([(a, b), (b, c), (c, a)])?])
}

/// What is left of a convex polygon, in two dimensions or three, where a linear function is not
/// negative.
pub fn clipped<P>(polygon: &[P], inside: impl Fn(P) -> f64) -> Vec<P>
where
    P: Copy + Add<Output = P> + Mul<f64, Output = P>,
{
    let mut kept = Vec::new();
    for (a, b) in around(polygon) {
        let (from, to) = (inside(a), inside(b));
        if from >= 0.0 {
            kept.push(a);
        }
        if (from >= 0.0) != (to >= 0.0) {
            let share = from / (from - to);
            kept.push(a * (1.0 - share) + b * share);
        }
    }
    kept
}

/// The first and last of the items, and those that do not lie `on_the_way` between their neighbours.
pub fn thinned<T: Copy>(items: &[T], on_the_way: impl Fn(T, T, T) -> bool) -> Vec<T> {
    /// Each skipped item is tested again with every later end, so their number needs a limit.
    const MOST_SKIPPED: usize = 256;
    let mut kept: Vec<T> = items.first().copied().into_iter().collect();
    let mut anchor = 0;
    for end in 2..items.len() {
        let skipped = &items[anchor + 1..end];
        let fits = skipped.iter().all(|&item| on_the_way(items[anchor], item, items[end]));
        if !fits || skipped.len() > MOST_SKIPPED {
            anchor = end - 1;
            kept.push(items[anchor]);
        }
    }
    if let [_, .., last] = items {
        kept.push(*last);
    }
    kept
}

#[cfg(test)]
mod tests {
    use glam::dvec2;

    use super::*;

    #[test]
    fn a_clipped_triangle_gains_a_corner() {
        let triangle = [dvec2(0.0, 0.0), dvec2(4.0, 0.0), dvec2(0.0, 4.0)];
        let left = [dvec2(0.0, 0.0), dvec2(1.0, 0.0), dvec2(1.0, 3.0), dvec2(0.0, 4.0)];
        assert_eq!(clipped(&triangle, |point| 1.0 - point.x), left);
    }

    #[test]
    fn thinning_keeps_the_ends_and_the_bends() {
        let path = [(0.0, 0.0), (1.0, 0.0), (2.0, 0.0), (2.0, 1.0), (2.0, 2.0)].map(DVec2::from);
        let kept = thinned(&path, |a, between, b| distance_to_segment(between, a, b) < 0.01);
        assert_eq!(kept, [path[0], path[2], path[4]]);
    }
}

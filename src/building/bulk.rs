//! Where most of a model is, without the few things that lie far from the rest.

use glam::DVec3;

use crate::geometry::Bounds;
use crate::sort::Sort;
use crate::statistics::median;

/// Starts from the half of the boxes that is nearest to their middle, and takes in each further
/// one that lies within `reach` of what it has. `reach` is given the size of that, in metres.
pub fn bulk(mut boxes: Vec<Bounds>, reach: impl Fn(f64) -> f64) -> Option<Bounds> {
    let middle = |axis: usize| median(boxes.iter().map(|bounds| bounds.centre()[axis]));
    let middle = Bounds::at(DVec3::new(middle(0)?, middle(1)?, middle(2)?));
    boxes.order_by(|&a, &b| gap(a, middle).total_cmp(&gap(b, middle)));
    let (nearer, further) = boxes.split_at(boxes.len().div_ceil(2));
    let mut bulk = nearer.iter().copied().reduce(Bounds::union)?;
    for &bounds in further {
        if gap(bounds, bulk) < reach(bulk.size().max_element()) {
            bulk = bulk.union(bounds);
        }
    }
    Some(bulk)
}

/// The shortest way from one to the other.
pub fn gap(a: Bounds, b: Bounds) -> f64 {
    a.gaps_to(b).length()
}

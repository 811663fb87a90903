//! How large a project is, found by meshing only what lies at its edges.

use glam::DVec3;

use crate::geometry::{Bounds, Geometry};
use crate::progress::Progress;
use crate::sort::Sort;

/// Around all physical elements. None if none has a shape.
pub fn outer_bounds(geometry: &Geometry, progress: &Progress) -> Option<Bounds> {
    let mut boxes = Vec::from_iter(geometry.models().flat_map(|model| geometry.boxes(model)));
    let mut outer: Option<Bounds> = None;
    for side in DVec3::AXES.into_iter().flat_map(|axis| [axis, -axis]) {
        let reach = |bounds: Bounds| bounds.min.dot(side).max(bounds.max.dot(side));
        boxes.order_by(|a, b| reach(b.1).total_cmp(&reach(a.1)));
        for &(element, rough) in &boxes {
            if progress.is_cancelled() || outer.is_some_and(|outer| reach(outer) >= reach(rough)) {
                break;
            }
            if let Ok(body) = geometry.body(element) {
                outer = Some(outer.map_or(body.bounds, |outer| outer.union(body.bounds)));
            }
        }
    }
    outer
}

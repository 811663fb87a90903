//! What is in a project, a site, a building or a storey.

use std::ops::Range;

use crate::geometry::Geometry;
use crate::model::{Instance, Model};

/// Whether it is drawn for what is in it, and not as one thing in its surroundings.
pub fn is_place(subject: Instance) -> bool {
    subject.is_a("IfcProject")
        || subject.is_spatial() && !subject.is_any(&["IfcSpace", "IfcSpatialZone"])
}

/// All that is below a place in the tree. A project also holds what has no container.
pub fn contents(place: Instance<'_>) -> impl Iterator<Item = Instance<'_>> + Clone {
    let model = place.model();
    model.tree().nodes[positions_in(place)].iter().map(|node| model.at(node.element))
}

/// The positions in the tree of its [`contents`].
pub(super) fn positions_in(place: Instance) -> Range<usize> {
    let tree = place.model().tree();
    match tree.position(place.handle()) {
        Some(own) if place.is_a("IfcProject") => own + 1..tree.nodes.len(),
        Some(own) => own + 1..tree.nodes[own].end,
        None => 0..0,
    }
}

/// The elements that hang from no project.
pub fn uncontained(model: &Model) -> impl Iterator<Item = Instance<'_>> {
    model.elements().skip(model.tree().first_unplaced)
}

/// The architect's file: the first of those with the most walls, doors and rooms.
pub fn main_file(geometry: &Geometry) -> &Model {
    let size = |model: &Model| -> usize {
        ["IfcWall", "IfcDoor", "IfcSpace"].into_iter().map(|class| model.all(class).len()).sum()
    };
    let first = &*geometry.files[0].model;
    geometry.models().fold(first, |best, model| if size(model) > size(best) { model } else { best })
}

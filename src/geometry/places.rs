//! Where the rooms and storeys of one file are. Each plan and each selection asks for all of them.

use glam::DAffine3;

use super::{Bounds, BoxTree};
use crate::model::{Handle, Instance, Model};

pub struct RoomBoxes {
    /// In file order.
    pub boxes: Vec<(Handle, Bounds)>,
    tree: BoxTree,
}

/// In file order.
pub struct StoreyPlacements(Vec<(Handle, Option<DAffine3>)>);

impl RoomBoxes {
    pub fn new(model: &Model, rough_bounds: impl Fn(Instance) -> Option<Bounds>) -> RoomBoxes {
        let boxed = |room: Instance| Some((room.handle(), rough_bounds(room)?));
        let boxes: Vec<_> = model.all("IfcSpace").filter_map(boxed).collect();
        let tree = BoxTree::new(&Vec::from_iter(boxes.iter().map(|&(_, bounds)| bounds)));
        RoomBoxes { boxes, tree }
    }

    /// In file order.
    pub fn within(&self, bounds: Bounds) -> impl Iterator<Item = Handle> {
        let mut found = self.tree.touching(bounds);
        found.sort_unstable();
        found.into_iter().map(|position| self.boxes[position].0)
    }
}

impl StoreyPlacements {
    pub fn new(model: &Model, placement: impl Fn(Instance) -> Option<DAffine3>) -> Self {
        let storeys = model.all("IfcBuildingStorey");
        StoreyPlacements(storeys.map(|storey| (storey.handle(), placement(storey))).collect())
    }

    pub fn of(&self, storey: Handle) -> Option<DAffine3> {
        self.0[self.0.binary_search_by_key(&storey, |&(known, _)| known).ok()?].1
    }
}

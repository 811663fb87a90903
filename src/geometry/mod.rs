//! Meshes, curves, outlines and cuts, in the project's coordinates and in metres.
//!
//! `read` turns records into meshes and curves; the files beside it know nothing of their classes.

mod body;
mod boolean;
mod bounds;
mod box_tree;
mod cache;
mod cross_section;
mod curve;
mod curved_face;
mod earlier;
mod flatten;
mod limits;
mod matter;
mod mesh;
mod nearby;
mod openings;
mod orient;
mod overlay;
mod places;
mod read;
mod region;
mod representation;
mod shapes;
mod silhouette;
mod solid;
mod spline;
mod surface;
#[cfg(test)]
mod tests;
mod track;
mod volume;

use std::sync::Arc;

use glam::{DAffine3, DVec2, DVec3};

pub use body::Body;
pub use bounds::Bounds;
pub use box_tree::{BoxTree, Subtree};
pub use cache::Cache;
pub use limits::{Budget, Spent, contained};
pub use matter::is_matter;
pub use mesh::Mesh;
pub use nearby::BodyId;
pub use region::Region;
pub use shapes::Shapes;
pub use silhouette::silhouette;
pub use solid::{Fingerprint, Solid};

use crate::model::{ElementId, FileId, Instance, Model};

/// The shapes of all the open files, worked out on demand. Safe to share between threads.
pub struct Geometry {
    /// There is at least one.
    pub files: Vec<Arc<Shapes>>,
}

/// Why an element has no shape.
#[derive(Clone, Debug, PartialEq)]
pub enum NoShape {
    NoBody,
    /// The reason, in words for the user.
    Failed(String),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CurveKind {
    /// Also `WalkingLine`.
    Axis,
    /// Also `Boundary`.
    FootPrint,
}

impl Geometry {
    /// Of one file, in its own coordinates.
    pub fn new(model: Arc<Model>) -> Geometry {
        Geometry { files: vec![Arc::new(Shapes::new(model, DAffine3::IDENTITY))] }
    }

    pub fn models(&self) -> impl ExactSizeIterator<Item = &Model> + Clone {
        self.files.iter().map(|file| &*file.model)
    }

    /// None if the element is of a file that is not open, or of an earlier export.
    pub fn get(&self, element: ElementId) -> Option<Instance<'_>> {
        self.file(element.file)?.model.get(element)
    }

    /// For an id that came from these very files.
    pub fn at(&self, element: ElementId) -> Instance<'_> {
        self.get(element).expect("an element of the open files")
    }

    pub fn file(&self, id: FileId) -> Option<&Arc<Shapes>> {
        self.files.iter().find(|file| file.model.id == id)
    }

    fn file_of(&self, element: Instance) -> &Shapes {
        self.file(element.model().id).expect("an element of the open files")
    }

    /// The element's own Body, without its parts'.
    pub fn body(&self, element: Instance) -> Result<Arc<Body>, NoShape> {
        self.file_of(element).body(element)
    }

    /// Whether it has a Body, even one that cannot be read.
    pub fn has_body(&self, element: Instance) -> bool {
        self.file_of(element).has_body(element)
    }

    /// It stays the same from one export to the next, unless the element's Body may have changed.
    pub fn body_id(&self, element: Instance) -> BodyId {
        self.file_of(element).body_id(element)
    }

    /// A box that holds the element's own Body, found without meshing it. It may be too large.
    pub fn rough_bounds(&self, element: Instance) -> Option<Bounds> {
        self.file_of(element).rough_bounds(element)
    }

    /// From the element's own coordinates, in metres, to the project's.
    pub fn placement(&self, element: Instance) -> Option<DAffine3> {
        self.file_of(element).placement(element)
    }

    /// Its placement, or else that of its file, where an element with none stands.
    pub fn placement_or_origin(&self, element: Instance) -> DAffine3 {
        self.placement(element).unwrap_or(self.file_of(element).transform)
    }

    /// The element's representation of this kind, if it has one.
    pub fn representation<'m>(
        &self,
        element: Instance<'m>,
        kind: CurveKind,
    ) -> Option<Instance<'m>> {
        representation::of_kind(element, kind)
    }

    /// The curves of that representation, each in its own direction.
    pub fn curves(&self, element: Instance, kind: CurveKind) -> Vec<Vec<DVec3>> {
        let Some(representation) = self.representation(element, kind) else { return Vec::new() };
        self.file_of(element)
            .read(element, |mesher| mesher.curves(element, representation))
            .unwrap_or_default()
    }

    /// Polylines that stand for an element with no Body: its FootPrint or Axis, a grid's axes, an
    /// alignment, an annotation's curves, or the base of its bounding box.
    pub fn sketch(&self, element: Instance) -> Vec<Vec<DVec3>> {
        self.file_of(element).read(element, |mesher| mesher.sketch(element)).unwrap_or_default()
    }

    /// The physical elements whose bodies may reach into these bounds, file by file in file order.
    pub fn near(&self, bounds: Bounds) -> Vec<Instance<'_>> {
        self.files.iter().flat_map(|file| file.near(bounds)).collect()
    }

    /// The rough bounds of each physical element of a file that has a shape, in file order.
    pub fn boxes<'m>(&self, model: &'m Model) -> Vec<(Instance<'m>, Bounds)> {
        let shapes = self.file(model.id).map_or(&[][..], |file| &file.index().shapes);
        shapes.iter().map(|shape| (model.at(shape.element), shape.bounds)).collect()
    }

    /// The same for its spaces.
    pub fn room_boxes<'m>(&self, model: &'m Model) -> Vec<(Instance<'m>, Bounds)> {
        let boxes = self.file(model.id).map_or(&[][..], |file| &file.rooms().boxes);
        boxes.iter().map(|&(room, bounds)| (model.at(room), bounds)).collect()
    }

    pub fn has_room_boxes(&self) -> bool {
        self.files.iter().any(|file| !file.rooms().boxes.is_empty())
    }

    /// The spaces that may reach into these bounds, file by file in file order.
    pub fn rooms_near(&self, bounds: Bounds) -> impl Iterator<Item = Instance<'_>> {
        let files = self.files.iter();
        files.flat_map(move |file| file.rooms().within(bounds).map(|room| file.model.at(room)))
    }

    /// North in plan, as a unit vector. It is +y unless the first file says otherwise.
    pub fn north(&self) -> DVec2 {
        let Shapes { model, transform, .. } = &*self.files[0];
        transform.transform_vector3(model.north().extend(0.0)).truncate()
    }
}

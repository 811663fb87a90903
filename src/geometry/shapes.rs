//! The shapes of one file, where the project puts it.

use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, OnceLock};

use foldhash::HashSet;
use glam::DAffine3;
use parking_lot::Mutex;

use super::cache::Cache;
use super::earlier::EarlierExport;
use super::nearby::{BodyId, ElementIndex};
use super::places::{RoomBoxes, StoreyPlacements};
use super::read::{Memory, Mesher, Read};
use super::{Body, Bounds, NoShape, limits};
use crate::model::{Handle, Instance, Model};

/// The caches may take this share of the file's size, and at least [`LEAST_MEMORY`].
const SHARE_OF_FILE: usize = 6;
const LEAST_MEMORY: usize = 16 << 20;

/// Worked out on demand, and kept while other files of the project are read again.
pub struct Shapes {
    pub model: Arc<Model>,
    /// From the file's own coordinates, in metres, to the project's: a turn and a shift.
    pub transform: DAffine3,
    /// No other has the same, not even that of the same model in another place.
    number: u32,
    bodies: Cache<Handle, Result<Arc<Body>, NoShape>>,
    /// The elements that were found to have a Body, which may have left the cache since.
    with_body: Mutex<HashSet<Handle>>,
    memory: Memory,
    index: OnceLock<Arc<ElementIndex>>,
    rooms: OnceLock<RoomBoxes>,
    storeys: OnceLock<StoreyPlacements>,
    /// The export before this one, until the index has taken over what is unchanged.
    earlier: Mutex<Option<(Arc<Model>, Arc<ElementIndex>)>>,
}

impl Shapes {
    pub fn new(model: Arc<Model>, transform: DAffine3) -> Shapes {
        static COUNT: AtomicU32 = AtomicU32::new(0);
        let bytes_to_keep = (model.file.bytes().len() / SHARE_OF_FILE).max(LEAST_MEMORY);
        Shapes {
            model,
            transform,
            number: COUNT.fetch_add(1, Ordering::Relaxed),
            bodies: Cache::new(bytes_to_keep),
            memory: Memory::new(bytes_to_keep, transform),
            with_body: Mutex::default(),
            index: OnceLock::new(),
            rooms: OnceLock::new(),
            storeys: OnceLock::new(),
            earlier: Mutex::default(),
        }
    }

    /// Those of the same file's next export, in the same place.
    pub fn next_export(&self, model: Arc<Model>) -> Shapes {
        let index = self.index.get().filter(|_| std::ptr::eq(self.model.schema, model.schema));
        let earlier = Mutex::new(index.map(|index| (self.model.clone(), index.clone())));
        Shapes { earlier, ..Shapes::new(model, self.transform) }
    }

    /// Frees the meshes, until they are needed again. The boxes stay.
    pub fn forget_meshes(&self) {
        self.bodies.clear();
        self.memory.forget();
    }

    pub(super) fn body(&self, element: Instance) -> Result<Arc<Body>, NoShape> {
        self.bodies.get(element.handle()).unwrap_or_else(|| {
            let body = self.read_body(element).map(Arc::new);
            let bytes = body.as_ref().map_or(0, |body| body.bytes());
            self.bodies.insert(element.handle(), body.clone(), bytes);
            body
        })
    }

    pub(super) fn has_body(&self, element: Instance) -> bool {
        let is_known = self.with_body.lock().contains(&element.handle());
        is_known || !matches!(self.body(element), Err(NoShape::NoBody))
    }

    fn read_body(&self, element: Instance) -> Result<Body, NoShape> {
        let body = self.read(element, |mesher| mesher.body(element));
        if !matches!(body, Ok(None)) {
            self.with_body.lock().insert(element.handle());
        }
        body.map_err(NoShape::Failed)?.ok_or(NoShape::NoBody)
    }

    pub(super) fn rough_bounds(&self, element: Instance) -> Option<Bounds> {
        self.read(element, |mesher| mesher.rough_bounds(element)).ok()?
    }

    pub(super) fn rooms(&self) -> &RoomBoxes {
        self.rooms.get_or_init(|| RoomBoxes::new(&self.model, |room| self.rough_bounds(room)))
    }

    pub(super) fn placement(&self, element: Instance) -> Option<DAffine3> {
        let read = |element: Instance| {
            let placement = element.get("ObjectPlacement").instance()?;
            self.read(element, |mesher| mesher.placement(placement)).ok()
        };
        if element.class().is_none_or(|class| class.name != "IfcBuildingStorey") {
            return read(element);
        }
        self.storeys.get_or_init(|| StoreyPlacements::new(&self.model, read)).of(element.handle())
    }

    pub(super) fn index(&self) -> &ElementIndex {
        self.index.get_or_init(|| Arc::new(self.read_index()))
    }

    fn read_index(&self) -> ElementIndex {
        let earlier = self.earlier.lock().take();
        let earlier =
            earlier.as_ref().map(|(old, index)| EarlierExport::new([old, &self.model], index));
        ElementIndex::new(&self.model, |element, key| {
            match earlier.as_ref().and_then(|earlier| earlier.shape_of(element, key)) {
                Some(shape) => Some((shape.bounds, shape.body)),
                None => Some((self.rough_bounds(element)?, BodyId(self.number, element.handle()))),
            }
        })
    }

    pub(super) fn body_id(&self, element: Instance) -> BodyId {
        let shape = self.index().get(element.handle());
        shape.map_or(BodyId(self.number, element.handle()), |shape| shape.body)
    }

    pub(super) fn near(&self, bounds: Bounds) -> impl Iterator<Item = Instance<'_>> {
        self.index().within(bounds).into_iter().map(|handle| self.model.at(handle))
    }

    pub(super) fn read<T>(
        &self,
        element: Instance,
        work: impl FnOnce(&mut Mesher) -> Read<T>,
    ) -> Read<T> {
        let read = || work(&mut Mesher::new(element, &self.memory));
        limits::contained("reading of its shape", read)?
    }
}

//! Finds the elements around a place without meshing the model.

use std::hash::BuildHasher;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::{panic, thread};

use foldhash::quality::FixedState;

use super::{Bounds, BoxTree, is_matter};
use crate::model::{Handle, Instance, Model};

/// A thread takes at most so many elements at a time. Neighbours in a file share many records.
const LONGEST_RUN: usize = 256;
/// Enough that one slow element does not leave the other threads idle.
const RUNS_PER_THREAD: usize = 16;

/// A box around each physical element.
pub struct ElementIndex {
    /// In file order.
    pub shapes: Vec<IndexedShape>,
    tree: OnceLock<BoxTree>,
}

pub struct IndexedShape {
    pub element: Handle,
    pub bounds: Bounds,
    pub body: BodyId,
    pub key: ElementKey,
}

/// By which to find an element again in the next export.
#[derive(Clone, Copy)]
pub struct ElementKey {
    /// Among the file's elements.
    pub position: u32,
    /// A hash of its GlobalId.
    pub guid: u32,
}

/// Elements that have the same one have the same Body in the same place. It is the number of the
/// `Shapes` in which that Body was first seen, and the element that had it there.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct BodyId(pub(super) u32, pub(super) Handle);

impl ElementIndex {
    /// Uses threads of its own, since rayon's may all be waiting for this index.
    pub fn new<'m>(
        model: &'m Model,
        shape_of: impl Fn(Instance<'m>, ElementKey) -> Option<(Bounds, BodyId)> + Sync,
    ) -> Self {
        let mut elements = model.handles_of("IfcElement").to_vec();
        elements.sort_unstable();
        let threads = rayon::current_num_threads().min(elements.len());
        let length = (elements.len() / (RUNS_PER_THREAD * threads).max(1)).clamp(1, LONGEST_RUN);
        let next = AtomicUsize::new(0);
        let indexed = |position: usize| {
            let element = model.at(elements[position]);
            if !is_matter(element) {
                return None;
            }
            let guid = FixedState::default().hash_one(element.guid()) as u32;
            let key = ElementKey { position: position as u32, guid };
            let (bounds, body) = shape_of(element, key)?;
            Some(IndexedShape { element: element.handle(), bounds, body, key })
        };
        let work = || {
            let (mut runs, mut start) = (Vec::new(), next.fetch_add(length, Relaxed));
            while start < elements.len() {
                let run = start..elements.len().min(start + length);
                runs.push((start, Vec::from_iter(run.filter_map(indexed))));
                start = next.fetch_add(length, Relaxed);
            }
            runs
        };
        let mut runs = thread::scope(|scope| {
            let others = Vec::from_iter((1..threads).map(|_| scope.spawn(work)));
            let mut runs = work();
            for other in others {
                runs.extend(other.join().unwrap_or_else(|bug| panic::resume_unwind(bug)));
            }
            runs
        });
        runs.sort_unstable_by_key(|&(first, _)| first);
        let mut shapes = Vec::with_capacity(runs.iter().map(|(_, run)| run.len()).sum());
        shapes.extend(runs.into_iter().flat_map(|(_, run)| run));
        ElementIndex { shapes, tree: OnceLock::new() }
    }

    pub fn get(&self, element: Handle) -> Option<&IndexedShape> {
        self.shapes.get(self.shapes.binary_search_by_key(&element, |shape| shape.element).ok()?)
    }

    /// In file order.
    pub fn within(&self, bounds: Bounds) -> Vec<Handle> {
        let boxes = || Vec::from_iter(self.shapes.iter().map(|shape| shape.bounds));
        let mut found = self.tree.get_or_init(|| BoxTree::new(&boxes())).touching(bounds);
        found.sort_unstable();
        found.into_iter().map(|position| self.shapes[position].element).collect()
    }
}

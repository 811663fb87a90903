//! One immutable reading of an IFC file: instances, inverses, the tree, properties and units.
//!
//! Indexes are built on first use. None is built with rayon: a worker that waits inside a
//! `OnceLock` may pick up a task that waits for the same lock.

mod element;
mod expected;
mod georeference;
mod global_ids;
mod id;
mod instance;
mod links;
mod materials;
mod notes;
mod order;
mod properties;
mod property_sets;
mod reading;
mod reference;
mod same_text;
mod skim;
#[cfg(test)]
mod tests;
mod tree;
mod unit;
mod units;
mod value;

use std::borrow::Cow;
use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use foldhash::HashMap;
use parking_lot::Mutex;

pub use expected::Glance;
pub use georeference::{FAR_FROM_ORIGIN, MapConversion, epsg_code};
pub use id::{ElementId, FileId};
pub use instance::{Handle, Instance};
pub use materials::{Classification, MaterialUse};
pub use properties::{Property, PropertyValue};
pub use property_sets::{Origin, PropertyCache, PropertySet};
pub use reference::resolve_among;
pub use same_text::SameText;
pub use skim::Skim;
pub use tree::Tree;
pub use unit::Unit;
pub use units::Units;
pub use value::Value;

use crate::error::Result;
use crate::schema::{Class, Release, Schema};
use crate::source::{self, Bytes};
use crate::step::{self, Header};
use global_ids::GlobalIdIndex;
use links::{Backlinks, Groups};
use reading::Scanned;

pub struct Model {
    pub id: FileId,
    /// The file as the user named it.
    pub name: String,
    pub schema: &'static Schema,
    /// What FILE_SCHEMA says, which may be an old or a draft name.
    pub declared_schema: Option<String>,
    pub header: Header,
    pub file: step::File,
    /// Whether `file` was converted from ifcXML.
    is_xml: bool,
    by_class: Groups,
    links: Vec<OnceLock<Backlinks>>,
    skim: Mutex<Option<Arc<Skim>>>,
    guids: OnceLock<GlobalIdIndex>,
    /// The property sets of each material and profile, for which IFC2X3 has no inverse.
    resource_sets: OnceLock<HashMap<Handle, Vec<Handle>>>,
    tree: OnceLock<Tree>,
    units: OnceLock<Units>,
    /// Every record that is a unit, for the values that name their own.
    unit_records: OnceLock<HashMap<Handle, Unit>>,
}

impl Model {
    pub fn open(path: &Path, options: &source::ReadOptions) -> Result<Model> {
        Model::parse(source::name(path), source::read(path, options)?)
    }

    /// Fails only if the file is not IFC. Damage is left for the checks to report.
    pub fn parse(name: String, bytes: Bytes) -> Result<Model> {
        let Scanned { header, schema, file, is_xml } = reading::read(&name, bytes)?;
        Ok(Model {
            id: FileId::next(),
            name,
            schema,
            declared_schema: header.schema(),
            header,
            by_class: Groups::by_class(file.kinds(), schema.classes.len()),
            file,
            is_xml,
            links: schema.links.iter().map(|_| OnceLock::new()).collect(),
            skim: Mutex::default(),
            guids: OnceLock::new(),
            resource_sets: OnceLock::new(),
            tree: OnceLock::new(),
            units: OnceLock::new(),
            unit_records: OnceLock::new(),
        })
    }

    pub fn release(&self) -> Release {
        self.schema.release
    }

    pub fn at(&self, handle: Handle) -> Instance<'_> {
        Instance::new(self, handle)
    }

    /// None if the element is of another file, or of another export of this one.
    pub fn get(&self, element: ElementId) -> Option<Instance<'_>> {
        if element.file == self.id { Some(self.at(element.handle)) } else { None }
    }

    /// The instance `#id`.
    pub fn by_id(&self, id: u64) -> Option<Instance<'_>> {
        self.file.find(id).map(|record| self.at(Handle(record)))
    }

    /// The instances of a class and its subclasses: class by class, each in file order.
    /// There are none of a class that this release lacks.
    pub fn all(&self, class: &str) -> impl Instances<'_> + use<'_> {
        self.instances_at(self.handles_of(class))
    }

    /// Like [`Model::all`], as a slice that threads can share out.
    pub fn handles_of(&self, class: &str) -> &[Handle] {
        self.schema.class(class).map_or(&[], |class| self.handles(class))
    }

    /// The same for a class that is looked up already.
    pub fn handles(&self, class: &Class) -> &[Handle] {
        self.by_class.range(class.with_subclasses.start.into()..class.with_subclasses.end.into())
    }

    /// The instances of a class, without those of its subclasses.
    pub fn handles_of_exactly(&self, class: &Class) -> &[Handle] {
        self.by_class.get(class.id.into())
    }

    /// The instances whose keyword the schema does not have.
    pub fn handles_of_unknown_class(&self) -> &[Handle] {
        self.by_class.get(self.schema.classes.len())
    }

    /// Every instance of a known class, class by class.
    pub fn handles_of_known_class(&self) -> &[Handle] {
        self.by_class.range(0..self.schema.classes.len())
    }

    /// The records at these positions in the file, of whatever class.
    pub fn records(&self, positions: Range<usize>) -> impl Instances<'_> + use<'_> {
        positions.map(|record| self.at(Handle(record as u32)))
    }

    pub fn instances_at<'m>(&'m self, handles: &'m [Handle]) -> impl Instances<'m> + use<'m> {
        handles.iter().map(|&handle| self.at(handle))
    }

    /// Like [`Model::instances_at`], but faster where each of very many is going to be read.
    pub fn read_through<'m>(&'m self, handles: &'m [Handle]) -> impl Iterator<Item = Instance<'m>> {
        /// About as many reads as a processor can wait for at once.
        const BATCH: usize = 32;
        handles.chunks(BATCH).flat_map(|batch| {
            self.file.prefetch(batch.iter().map(|handle| handle.record()));
            self.instances_at(batch)
        })
    }

    /// The project and every product, in the order of the tree.
    pub fn elements(&self) -> impl Instances<'_> + use<'_> {
        self.tree().nodes.iter().map(|node| self.at(node.element))
    }

    pub fn tree(&self) -> &Tree {
        self.tree.get_or_init(|| Tree::new(self))
    }

    pub fn units(&self) -> &Units {
        self.units.get_or_init(|| Units::new(self))
    }

    /// The last part of the file's path.
    pub fn short_name(&self) -> Cow<'_, str> {
        Path::new(&self.name).file_name().map_or(Cow::from(&self.name), |n| n.to_string_lossy())
    }
}

/// An iterator over a slice of instances.
pub trait Instances<'m>:
    ExactSizeIterator<Item = Instance<'m>> + DoubleEndedIterator + Clone
{
}

impl<'m, I> Instances<'m> for I where
    I: ExactSizeIterator<Item = Instance<'m>> + DoubleEndedIterator + Clone
{
}

//! What changed between two exports of a model.
//!
//! Equal text, or else equal digests, show cheaply what is the same. Only the rest is read, and
//! compared with tolerances; only a shape whose records still differ is meshed.

mod attributes;
mod change;
mod digest;
mod findings;
mod georeference;
mod likeness;
mod links;
mod matching;
mod materials;
mod measurements;
mod objects;
mod properties;
mod relations;
mod shape;
mod surface;
#[cfg(test)]
mod tests;
mod values;

use std::sync::OnceLock;

use foldhash::HashMap;

pub use change::Change;
pub use findings::findings;
pub use matching::Matching;

use crate::model::{ElementId, Handle, Instance, Model, SameText};
use crate::parallel;
use crate::progress::Progress;
use crate::project::Project;
use crate::text::DisplayUnits;
use digest::Digests;
use links::Links;

/// Each list is in the order of its tree. Zones, systems and other objects outside it come last.
#[derive(Clone, Debug, Default)]
pub struct Diff {
    /// In the new export.
    pub added: Vec<ElementId>,
    /// In the old export.
    pub removed: Vec<ElementId>,
    pub changed: Vec<Changed>,
    /// Ramps and stairs that measure otherwise because of those edits.
    pub affected: Vec<Changed>,
}

#[derive(Clone, Debug)]
pub struct Changed {
    pub old: ElementId,
    pub new: ElementId,
    pub changes: Vec<Change>,
}

/// The same thing in the old export and in the new.
type Both<T> = [T; 2];

/// Two exports of one file, with what is worked out once for all their elements.
struct Exports<'m> {
    projects: Both<&'m Project>,
    /// The file of each that is compared.
    models: Both<&'m Model>,
    text: SameText<'m>,
    digests: Both<Digests<'m>>,
    /// Made only if some set needs its members paired.
    rough_digests: Both<OnceLock<Digests<'m>>>,
    type_sets: Both<HashMap<Handle, u64>>,
    matching: &'m Matching,
    /// Otherwise equal numbers are different amounts, and digests prove nothing.
    has_same_units: bool,
    /// Whether no material or profile has other properties or classifications.
    has_same_material_descriptions: bool,
    links: Both<Links>,
    known_sets: properties::KnownSets,
    known_materials: materials::KnownMaterials,
    units: DisplayUnits,
}

pub fn compare(
    old: &Project,
    new: &Project,
    matching: &Matching,
    units: DisplayUnits,
    progress: &Progress,
) -> Diff {
    let mut diff = Diff::default();
    for &[before, after] in &matching.files {
        let (Some(before), Some(after)) = (old.model(before), new.model(after)) else { continue };
        let digests = [before, after].map(|model| Digests::new(model, digest::FINE));
        let mut exports = Exports {
            projects: [old, new],
            models: [before, after],
            type_sets: [
                properties::of_types(before, &digests[0]),
                properties::of_types(after, &digests[1]),
            ],
            text: SameText::new([before, after]),
            digests,
            rough_digests: Default::default(),
            matching,
            has_same_units: has_same_units(before, after),
            has_same_material_descriptions: false,
            links: parallel::join(|| Links::new(before), || Links::new(after)).into(),
            known_sets: Default::default(),
            known_materials: Default::default(),
            units,
        };
        exports.has_same_material_descriptions =
            exports.is_surely_same([before, after].map(materials::descriptions));
        exports.add_to(&mut diff, progress);
    }
    diff
}

fn has_same_units(old: &Model, new: &Model) -> bool {
    let units = |measure| [old, new].map(|model| model.units().for_measure(measure));
    let [old_currency, new_currency] = units("IfcMonetaryMeasure");
    old.schema.name == new.schema.name
        && old_currency == new_currency
        && old.schema.types.iter().all(|kind| values::is_same_unit(units(kind.name)))
}

impl Diff {
    pub fn is_empty(&self) -> bool {
        self.added.is_empty() && self.removed.is_empty() && self.changed.is_empty()
    }
}

impl<'m> Exports<'m> {
    fn add_to(&self, diff: &mut Diff, progress: &Progress) {
        let ([old, new], matching) = (self.models, self.matching);
        let elements: Vec<_> = new.elements().collect();
        progress.start(elements.len());
        diff.changed.extend(parallel::flat_map(&elements, |&after| {
            progress.advance();
            let before =
                matching.old_of(after.element_id()).filter(|_| !progress.is_cancelled())?;
            let changes = self.changes([old.get(before)?, after]);
            if changes.is_empty() {
                return None;
            }
            Some(Changed { old: before, new: after.element_id(), changes })
        }));
        let [before, after] = self.models.map(|model| model.elements().map(Instance::element_id));
        diff.added.extend(after.filter(|&element| matching.old_of(element).is_none()));
        diff.removed.extend(before.filter(|&element| matching.new_of(element).is_none()));
        diff.affected = self.affected(diff, progress);
        self.add_objects(diff);
    }

    fn changes(&self, element: Both<Instance<'m>>) -> Vec<Change> {
        let mut changes = self.attributes(element, &[]);
        if element[1].is_a("IfcProject") {
            changes.extend(self.georeference());
        }
        changes.extend(self.place_in_tree(element));
        changes.extend(relations::type_name(element));
        changes.extend(self.materials(element));
        changes.extend(relations::classifications(element));
        changes.extend(relations::groups(element));
        changes.extend(self.links(element));
        changes.extend(self.properties(element));
        changes.extend(self.geometry(element));
        changes
    }

    /// Whether it is cheap to show that these records, in any order, have the same content.
    fn is_surely_same(&self, records: Both<impl IntoIterator<Item = Instance<'m>>>) -> bool {
        let [old, new] = records.map(Vec::from_iter);
        if !self.has_same_units || old.len() != new.len() {
            return false;
        }
        if old.iter().zip(&new).all(|(&old, &new)| self.text.is_same([old, new])) {
            return true;
        }
        self.digests[0].of_all(old).is_some_and(|old| self.digests[1].of_all(new) == Some(old))
    }
}

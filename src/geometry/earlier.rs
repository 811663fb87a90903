//! Finds the elements that a new export has left as they were, so that nothing is done twice.
//!
//! An element is unchanged if all the records that the mesher may read for it have the same text
//! as before, but for their instance numbers. That takes far less than to decode them.

use std::borrow::Cow;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use foldhash::HashMap;

use super::limits::{Budget, MOST_POINTS};
use super::nearby::{ElementIndex, IndexedShape};
use super::read::ProjectUnits;
use super::representation;
use crate::model::{Instance, Model};

/// Longer chains of references count as changed. The stack must hold them, and a cycle ends here.
const DEEPEST: usize = 256;

/// A part is voided by the openings of its wholes. To compare more for each part would be slow.
const MOST_OPENINGS_OF_WHOLES: usize = 256;

/// The old one, and the new one.
type Both<T> = [T; 2];

/// Only for two exports with the same schema and the same transform.
pub struct EarlierExport<'m> {
    models: Both<&'m Model>,
    units: Both<ProjectUnits>,
    index: &'m ElementIndex,
    /// Positions in the index. A GlobalId only says which old element is worth comparing.
    by_guid: HashMap<Cow<'m, str>, usize>,
    /// For each new record, the [`verdict`] of its last comparison, or else 0.
    verdicts: Vec<AtomicU32>,
}

impl<'m> EarlierExport<'m> {
    pub fn new(models: Both<&'m Model>, index: &'m ElementIndex) -> Self {
        let mut by_guid = HashMap::default();
        by_guid.reserve(index.shapes.len());
        for (position, shape) in index.shapes.iter().enumerate() {
            by_guid.insert(models[0].at(shape.element).guid().unwrap_or_default(), position);
        }
        let verdicts = models[1].file.kinds().iter().map(|_| AtomicU32::new(0)).collect();
        EarlierExport { models, units: models.map(ProjectUnits::new), index, by_guid, verdicts }
    }

    /// None if the element is new, or its Body may have changed.
    pub fn shape_of(&self, new: Instance<'m>) -> Option<IndexedShape> {
        let shape = self.index.shapes[*self.by_guid.get(&new.guid()?)?];
        let old = self.models[0].at(shape.element);
        let budget = &mut Budget::new(MOST_POINTS);
        let is_same = self.units[0].of(old) == self.units[1].of(new)
            && self.is_same_product([old, new], budget)
            && self.has_same_openings([old, new], budget);
        if is_same { Some(IndexedShape { element: new.handle(), ..shape }) } else { None }
    }

    fn has_same_openings(&self, element: Both<Instance<'m>>, budget: &mut Budget) -> bool {
        let own = element.map(|one| Vec::from_iter(representation::openings(one)));
        let of_wholes = element.map(|one| {
            let all = representation::wholes(one).flat_map(representation::openings);
            Vec::from_iter(all.take(MOST_OPENINGS_OF_WHOLES))
        });
        of_wholes[0].len() < MOST_OPENINGS_OF_WHOLES
            && [own, of_wholes].into_iter().all(|[old, new]| {
                old.len() == new.len()
                    && old.into_iter().zip(new).all(|two| self.is_same_product(two.into(), budget))
            })
    }

    fn is_same_product(&self, product: Both<Instance<'m>>, budget: &mut Budget) -> bool {
        let mut is_same = |attribute| {
            let values = product.map(|one| one.get(attribute));
            match values.map(|value| value.instance()) {
                [Some(old), Some(new)] => self.is_same_record([old, new], DEEPEST, budget),
                _ => !values[0].is_set() && !values[1].is_set(),
            }
        };
        is_same("ObjectPlacement") && is_same("Representation") && has_same_order(product)
    }

    fn is_same_record(
        &self,
        [old, new]: Both<Instance>,
        depth: usize,
        budget: &mut Budget,
    ) -> bool {
        let known = &self.verdicts[new.handle().record() as usize];
        let last = known.load(Relaxed);
        if last == verdict(old, true) || last == verdict(old, false) {
            return last == verdict(old, true);
        }
        // A grid placement also depends on its grid, to which no reference leads.
        let is_on_grid = new.class().is_some_and(|class| class.name == "IfcGridPlacement");
        if depth == 0 || is_on_grid || budget.spend(1).is_err() {
            return false;
        }
        let [old_model, new_model] = self.models;
        let theirs = (&new_model.file, new.handle().record());
        let is_same = old_model.file.is_alike(old.handle().record(), theirs, |old, new| {
            let used = old_model.by_id(old).zip(new_model.by_id(new));
            used.is_some_and(|used| self.is_same_record(used.into(), depth - 1, budget))
        });
        known.store(verdict(old, is_same), Relaxed);
        is_same
    }
}

/// The old record and the outcome in one number, which is never 0.
fn verdict(old: Instance, is_same: bool) -> u32 {
    2 * (old.handle().record() + 1) + u32::from(is_same)
}

/// Of two Bodies, the one that comes later in the file may replace the other.
fn has_same_order([old, new]: Both<Instance>) -> bool {
    if representation::all(new).nth(1).is_none() {
        return true;
    }
    let both = representation::all(old).zip(representation::all(new));
    let mut handles = Vec::from_iter(both.map(|(old, new)| (old.handle(), new.handle())));
    handles.sort_unstable();
    handles.is_sorted_by(|one, next| one.0 < next.0 && one.1 < next.1)
}

//! Finds the elements that a new export has left as they were, so that nothing is done twice.
//!
//! An element is unchanged if all the records that the mesher may read for it have the same text
//! as before, but for their instance numbers.

use foldhash::HashMap;

use super::nearby::{ElementIndex, ElementKey, IndexedShape};
use super::read::ProjectUnits;
use super::representation;
use crate::model::{Instance, Model, SameText, Value};

/// A part is voided by the openings of its wholes. To compare more for each part would be slow.
const MOST_OPENINGS_OF_WHOLES: usize = 256;

/// The old one, and the new one.
type OldAndNew<T> = [T; 2];

/// Only for two exports with the same schema and the same transform.
pub struct EarlierExport<'m> {
    models: OldAndNew<&'m Model>,
    units: OldAndNew<ProjectUnits>,
    index: &'m ElementIndex,
    by_guid: HashMap<u32, &'m IndexedShape>,
    text: SameText<'m>,
}

impl<'m> EarlierExport<'m> {
    pub fn new(models: OldAndNew<&'m Model>, index: &'m ElementIndex) -> Self {
        let by_guid = index.shapes.iter().map(|shape| (shape.key.guid, shape)).collect();
        let text = SameText::new(models);
        EarlierExport { models, units: models.map(ProjectUnits::new), index, by_guid, text }
    }

    /// None if the element is new, or its Body may have changed.
    pub fn shape_of(&self, new: Instance<'m>, key: ElementKey) -> Option<&'m IndexedShape> {
        let shape = self.likeliest(key)?;
        let old = self.models[0].at(shape.element);
        let is_same = self.units[0].of(old) == self.units[1].of(new)
            && self.is_same_product([old, new])
            && self.has_same_openings([old, new]);
        if is_same { Some(shape) } else { None }
    }

    /// The old element that is worth comparing. Some exporters repeat GlobalIds, or make up new
    /// ones each time, but keep the order.
    fn likeliest(&self, ElementKey { position, guid }: ElementKey) -> Option<&'m IndexedShape> {
        let shapes = &self.index.shapes;
        let found = shapes.binary_search_by_key(&position, |shape| shape.key.position);
        match found.ok().map(|found| &shapes[found]) {
            Some(in_place) if in_place.key.guid == guid => Some(in_place),
            in_place => self.by_guid.get(&guid).copied().or(in_place),
        }
    }

    fn has_same_openings(&self, element: OldAndNew<Instance<'m>>) -> bool {
        let own = element.map(|one| Vec::from_iter(representation::openings(one)));
        let of_wholes = element.map(|one| {
            let all = representation::wholes(one).flat_map(representation::openings);
            Vec::from_iter(all.take(MOST_OPENINGS_OF_WHOLES))
        });
        of_wholes[0].len() < MOST_OPENINGS_OF_WHOLES
            && [own, of_wholes].into_iter().all(|[old, new]| {
                old.len() == new.len()
                    && old.into_iter().zip(new).all(|two| self.is_same_product(two.into()))
            })
    }

    fn is_same_product(&self, product: OldAndNew<Instance<'m>>) -> bool {
        let is_same = |values: OldAndNew<Value>| match values.map(Value::instance) {
            [Some(old), Some(new)] => self.text.is_same([old, new]),
            _ => !values[0].is_set() && !values[1].is_set(),
        };
        let shapes = product.map(|one| one.get("Representation"));
        is_same(product.map(|one| one.get("ObjectPlacement")))
            && is_same(shapes)
            && has_same_order(shapes)
    }
}

/// Of two Bodies, the one that comes later in the file may replace the other.
fn has_same_order([old, new]: OldAndNew<Value>) -> bool {
    let new = new.get("Representations");
    if new.items().nth(1).is_none() {
        return true;
    }
    let both = old.get("Representations").instances().zip(new.instances());
    let mut handles = Vec::from_iter(both.map(|(old, new)| (old.handle(), new.handle())));
    handles.sort_unstable();
    handles.is_sorted_by(|one, next| one.0 < next.0 && one.1 < next.1)
}

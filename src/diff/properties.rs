//! Changes to properties and quantities.

use std::collections::BTreeMap;

use foldhash::HashMap;
use parking_lot::Mutex;

use super::change::{Change, What};
use super::digest::Digests;
use super::values::{self, FINE_NOISE};
use super::{Both, Exports};
use crate::model::{Handle, Instance, Model, Property, PropertyValue, Value};
use crate::parallel;
use crate::step::Parameter;

/// More properties of one name than this are not searched for their twins.
const MOST_NAMESAKES: usize = 64;
/// The changes to sets of more properties than this are kept for the next element that has them.
const LARGE_SET: usize = 32;

/// The changes between these sets of one name, each list with the element's own sets first.
pub type KnownSets = Mutex<HashMap<Both<Vec<Handle>>, Vec<Change>>>;

/// The digest of each type's sets, worked out once for all its occurrences.
pub fn of_types<'m>(model: &'m Model, digests: &Digests<'m>) -> HashMap<Handle, u64> {
    let digest = |&kind: &Handle| Some((kind, digests.of_all(model.at(kind).own_property_sets())?));
    parallel::flat_map(model.handles_of("IfcTypeObject"), digest).into_iter().collect()
}

impl<'m> Exports<'m> {
    /// A property that moves between an element and its type has not changed.
    pub(super) fn properties(&self, element: Both<Instance<'m>>) -> Vec<Change> {
        let of_type =
            |one: Instance<'m>| one.type_object().into_iter().flat_map(Instance::own_property_sets);
        if self.is_surely_same(element.map(Instance::own_property_sets))
            && self.have_alike_types(element)
        {
            return Vec::new();
        }
        // For each name: the element's own sets and its type's, in each export.
        let mut by_name: BTreeMap<_, [Both<Vec<Instance>>; 2]> = BTreeMap::new();
        for (side, one) in element.into_iter().enumerate() {
            for set in one.own_property_sets() {
                by_name.entry(set.set_name()).or_default()[0][side].push(set);
            }
            for set in of_type(one) {
                by_name.entry(set.set_name()).or_default()[1][side].push(set);
            }
        }
        let mut changes = Vec::new();
        for (name, [own, inherited]) in by_name {
            if self.is_surely_same(own.clone()) && self.is_surely_same(inherited.clone()) {
                continue;
            }
            let sets = [0, 1].map(|side| {
                own[side].iter().chain(&inherited[side]).map(|set| set.handle()).collect()
            });
            changes.extend(self.sets_named(&name, element, sets));
        }
        changes
    }

    /// Whether digests show that their types have the same sets.
    fn have_alike_types(&self, element: Both<Instance<'m>>) -> bool {
        let [old, new] = [0, 1].map(|side| match element[side].type_object() {
            Some(kind) => self.type_sets[side].get(&kind.handle()).copied(),
            None => self.digests[side].of_all([]),
        });
        old.is_some() && old == new
    }

    fn sets_named(
        &self,
        name: &str,
        element: Both<Instance<'m>>,
        sets: Both<Vec<Handle>>,
    ) -> Vec<Change> {
        if let Some(changes) = self.known_sets.lock().get(&sets) {
            return changes.clone();
        }
        let mut by_name: BTreeMap<_, Both<Vec<Property>>> = BTreeMap::new();
        for (side, one) in element.into_iter().enumerate() {
            let properties = one
                .property_sets_named(|own| own == name)
                .into_iter()
                .flat_map(|set| set.properties);
            for property in properties.filter(|property| !property.values().is_empty()) {
                by_name.entry(property.name.clone()).or_default()[side].push(property);
            }
        }
        let changes: Vec<_> =
            by_name.iter().flat_map(|(own, both)| self.namesakes(name, own, both)).collect();
        if by_name.len() > LARGE_SET {
            self.known_sets.lock().insert(sets, changes.clone());
        }
        changes
    }

    /// Sets of one name, and so properties of one name, can stand twice on an element.
    fn namesakes(&self, set: &str, name: &str, both: &Both<Vec<Property<'m>>>) -> Vec<Change> {
        let [old, new] = both.each_ref().map(|all| &all[..all.len().min(MOST_NAMESAKES)]);
        let lacks = |others: &[Property<'m>], one: &Property<'m>| {
            !others.iter().any(|other| self.is_same_property([one, other]))
        };
        let mut gone = old.iter().filter(|one| lacks(new, one));
        let mut come = new.iter().filter(|one| lacks(old, one));
        let mut changes = Vec::new();
        loop {
            let pair = [gone.next(), come.next()];
            if pair.iter().all(Option::is_none) {
                break;
            }
            let what = What::Property { set: set.into(), name: name.into() };
            changes
                .push(Change::new(what, pair.map(|one| one.map(|p| (p.to_json(), p.to_string())))));
        }
        if !old.is_empty() && !new.is_empty() {
            let [old, new] = [old, new].map(|all| {
                let mut types = Vec::from_iter(all.iter().map(data_type));
                types.sort();
                types.dedup();
                types.join(", ")
            });
            let what = What::DataType { set: set.into(), name: name.into() };
            changes.extend(Change::of_text(what, [Some(&old), Some(&new)]));
        }
        changes
    }

    fn is_same_property(&self, properties: Both<&Property<'m>>) -> bool {
        let [old, new] = properties.map(|property| match property.value {
            PropertyValue::Bounded { lower, upper, set_point } => vec![lower, upper, set_point],
            _ => property.values(),
        });
        let own_units = properties.map(Property::unit);
        let is_table = matches!(properties[0].value, PropertyValue::Table { .. });
        let units = own_units.each_ref().map(Option::as_deref);
        let is_same = |values: Both<Value<'m>>| match values[0].number() {
            Some(_) if !is_table => values::is_same(values, units, FINE_NOISE),
            _ => self.is_same_value(values),
        };
        old.len() == new.len() && old.into_iter().zip(new).all(|(old, new)| is_same([old, new]))
    }
}

/// What the file chose for it: `IfcLabel`, `list of IfcReal` or `IfcQuantityArea`.
fn data_type(property: &Property) -> String {
    let mut names = Vec::new();
    for value in property.values() {
        if let Parameter::Typed(keyword, _) = value.raw {
            names.push(value.type_name().map_or_else(|| keyword.to_string(), str::to_owned));
        }
    }
    names.sort();
    names.dedup();
    let (class, names) = (property.instance.class_name(), names.join(" and "));
    match &*class {
        "IfcPropertySingleValue" => names,
        "IfcPropertyEnumeratedValue" => format!("enumerated {names}"),
        "IfcPropertyListValue" => format!("list of {names}"),
        "IfcPropertyBoundedValue" => format!("range of {names}"),
        "IfcPropertyTableValue" => format!("table of {names}"),
        _ => class.into_owned(),
    }
}

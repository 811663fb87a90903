//! Whether two property sets of one object have the same name.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::super::compare::namesakes;
use super::words::*;
use crate::memo::Memo;
use crate::model::Handle;

/// One relationship may give a list of sets to many objects. Up to so many, each reads it again.
const FEW_SETS: usize = 64;

pub fn sets_of_type(owner: RuleValue) -> Option<Message> {
    namesakes(&sets_in(owner.get("HasPropertySets")).collect::<Vec<_>>())
}

pub fn sets_of_object(object: RuleValue) -> Option<Message> {
    let (mut sets, mut long_lists) = (Vec::new(), Vec::new());
    for link in object.inverse("IsDefinedBy") {
        let given = link.get("RelatingPropertyDefinition");
        let has_many = || given.items().nth(FEW_SETS).is_some();
        if given.instance().is_none() && link.remembered("many sets", has_many) {
            let list = link.remembered("set names", || SetList::new(given).map(Arc::new))?;
            long_lists.push((link.instance()?.handle(), list));
        } else {
            sets.extend(sets_in(given));
        }
    }
    // Of a long list, only the sets that share a name with another need a look.
    let mut suspects = Vec::new();
    for (n, (_, list)) in long_lists.iter().enumerate() {
        suspects.extend(list.own_namesakes.into_iter().flatten());
        suspects.extend(sets.iter().filter_map(|set| list.by_name.get(&*set.get("Name").text()?)));
        for (link, other) in &long_lists[..n] {
            suspects.extend(
                list.namesakes_with.get(*link, || list.namesakes(other)).into_iter().flatten(),
            );
        }
    }
    let model = object.instance()?.model();
    sets.extend(suspects.into_iter().map(|set: Handle| object.of(model.at(set))));
    // A set that two relationships bring is still one set.
    let mut seen = HashSet::default();
    sets.retain(|set| seen.insert(set.instance().map(|set| set.handle())));
    namesakes(&sets)
}

/// A single set, or those in a list.
fn sets_in(given: RuleValue<'_>) -> impl Iterator<Item = RuleValue<'_>> {
    given.items().chain([given]).filter(|set| set.is_a("IfcPropertySet"))
}

#[derive(Default)]
struct SetList {
    by_name: HashMap<String, Handle>,
    own_namesakes: Option<[Handle; 2]>,
    /// By the relationship that gives the other list.
    namesakes_with: Memo<Handle, Option<[Handle; 2]>>,
}

impl SetList {
    /// None if a set has no name, which makes the answer unknown.
    fn new(given: RuleValue) -> Option<SetList> {
        let mut list = SetList::default();
        for set in sets_in(given) {
            let (name, set) = (set.get("Name").text()?, set.instance()?.handle());
            let first = *list.by_name.entry(name.into_owned()).or_insert(set);
            if first != set {
                list.own_namesakes.get_or_insert([first, set]);
            }
        }
        Some(list)
    }

    fn namesakes(&self, other: &SetList) -> Option<[Handle; 2]> {
        let pairs =
            self.by_name.iter().filter_map(|(name, &set)| Some([*other.by_name.get(name)?, set]));
        pairs.filter(|[a, b]| a != b).min()
    }
}

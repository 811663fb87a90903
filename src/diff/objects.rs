//! The objects that stand in no tree: zones, systems, tasks and the like.

use foldhash::HashMap;

use super::change::lasting_name;
use super::digest::hash;
use super::{Both, Changed, Diff, Exports, relations};
use crate::model::{Instance, Model};
use crate::sort::Sort;

/// Ways to know an object again, each for those that the ways before it have left.
#[derive(Clone, Copy)]
enum KnownBy {
    GlobalId,
    /// So that namesakes that are alike go together, whatever their order.
    NameAndContent,
    Name,
}

impl<'m> Exports<'m> {
    pub(super) fn add_objects(&self, diff: &mut Diff) {
        let [mut old, mut new] = self.models.map(objects);
        let mut pairs: Vec<Both<Instance>> = Vec::new();
        for clue in [KnownBy::GlobalId, KnownBy::NameAndContent, KnownBy::Name] {
            let key = |side: usize, object: Instance<'m>| {
                let name = || (object.class_name(), lasting_name(object));
                match clue {
                    KnownBy::GlobalId => object.guid().map(hash),
                    KnownBy::NameAndContent => {
                        let properties = self.digests[side].of_all(object.own_property_sets());
                        Some(hash((name(), object.get("Description").text(), properties)))
                    }
                    KnownBy::Name => Some(hash(name())),
                }
            };
            let mut waiting: HashMap<_, Vec<Instance>> = HashMap::default();
            for object in std::mem::take(&mut old).into_iter().rev() {
                waiting.entry(key(0, object)).or_default().push(object);
            }
            new.retain(|&after| {
                let before = key(1, after).and_then(|key| waiting.get_mut(&Some(key))?.pop());
                pairs.extend(before.map(|before| [before, after]));
                before.is_none()
            });
            old.extend(waiting.into_values().flatten());
            old.order_by_key(|object| object.handle());
        }
        for pair in pairs {
            // Many exporters make up a group's GlobalId anew.
            let mut changes = self.attributes(pair, &["GlobalId"]);
            changes.extend(relations::type_name(pair));
            changes.extend(relations::classifications(pair));
            changes.extend(relations::groups(pair));
            changes.extend(self.links(pair));
            changes.extend(self.properties(pair));
            if !changes.is_empty() {
                let [old, new] = pair.map(Instance::element_id);
                diff.changed.push(Changed { old, new, changes });
            }
        }
        let unseen = |objects: Vec<Instance<'m>>| {
            objects.into_iter().filter(|&one| !has_members(one)).map(Instance::element_id)
        };
        diff.removed.extend(unseen(old));
        diff.added.extend(unseen(new));
    }
}

fn objects(model: &Model) -> Vec<Instance<'_>> {
    let classes = ["IfcGroup", "IfcProcess", "IfcControl", "IfcResource", "IfcActor"];
    classes.into_iter().flat_map(|class| model.all(class)).collect()
}

/// The coming or going of a group with members shows as a change of theirs.
fn has_members(object: Instance) -> bool {
    object.related("IsGroupedBy", "RelatedObjects").next().is_some()
}

//! From a GlobalId to its instance.

use std::hash::BuildHasher;

use foldhash::quality::RandomState;

use super::{Handle, Instance, Model};

/// Holds only a hash of each GlobalId. Their texts would take ten times the memory.
pub struct GlobalIdIndex {
    hasher: RandomState,
    /// In the order of the hashes.
    entries: Vec<(u32, Handle)>,
}

impl GlobalIdIndex {
    fn new(model: &Model) -> GlobalIdIndex {
        let hasher = RandomState::default();
        let entry = |root: Instance| Some((hasher.hash_one(&*root.guid()?) as u32, root.handle()));
        let mut entries =
            Vec::from_iter(model.read_through(model.handles_of("IfcRoot")).filter_map(entry));
        entries.sort_by_key(|&(hash, _)| hash);
        GlobalIdIndex { hasher, entries }
    }
}

impl Model {
    /// The first instance with this GlobalId.
    pub fn by_guid(&self, guid: &str) -> Option<Instance<'_>> {
        let GlobalIdIndex { hasher, entries } = self.guids.get_or_init(|| GlobalIdIndex::new(self));
        let wanted = hasher.hash_one(guid) as u32;
        let onward = &entries[entries.partition_point(|&(hash, _)| hash < wanted)..];
        let likely = onward.iter().take_while(|&&(hash, _)| hash == wanted);
        likely.map(|&(_, root)| self.at(root)).find(|root| root.guid().as_deref() == Some(guid))
    }
}

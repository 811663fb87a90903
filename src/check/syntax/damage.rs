//! What a file's damage puts in doubt, so that other rules do not report its effects.

use std::sync::OnceLock;

use foldhash::HashSet;

use crate::model::{Instance, Model};
use crate::schema::Inverse;
use crate::step::{Fault, File};

/// Rules ask only when they are about to report, so a sound file pays nothing.
pub struct Damage<'m> {
    model: &'m Model,
    /// The instance numbers at the start of text that could not be read as a record.
    unreadable: HashSet<u64>,
    /// What the records of unknown classes refer to.
    named_by_unknown: OnceLock<HashSet<u64>>,
    /// For each link of the schema, what the damaged records of its class refer to.
    named_by_damaged: Vec<OnceLock<HashSet<u64>>>,
}

impl<'m> Damage<'m> {
    pub fn new(model: &'m Model) -> Self {
        let unreadable = model.file.problems().iter().filter_map(|problem| {
            let Fault::Unreadable(text) = &problem.fault else { return None };
            text.strip_prefix('#')?.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()
        });
        Damage {
            model,
            unreadable: unreadable.collect(),
            named_by_unknown: OnceLock::new(),
            named_by_damaged: model.schema.links.iter().map(|_| OnceLock::new()).collect(),
        }
    }

    /// Whether `syntax/` reports the record.
    pub fn is_garbled(&self, instance: Instance) -> bool {
        let file = &self.model.file;
        has_problem_at(file, instance.offset()) || file.fault(instance.handle().record()).is_some()
    }

    /// Whether the record's values may not stand where its class has them.
    pub fn is_unreliable(&self, instance: Instance) -> bool {
        let values = self.model.file.parameters(instance.handle().record()).count();
        instance.class().is_none_or(|class| class.attributes.len() != values)
            || self.is_garbled(instance)
    }

    /// Whether damage explains that there is no instance of this number.
    pub fn has_lost(&self, id: u64) -> bool {
        is_cut_short(&self.model.file) || self.unreadable.contains(&id)
    }

    /// Whether a member of the target's inverse attribute may have been lost.
    pub fn may_hide(&self, inverse: &Inverse, target: Instance) -> bool {
        let Damage { model, .. } = self;
        let unknown = || self.named_by(model.instances_at(model.handles_of_unknown_class()));
        let damaged = || {
            let class = &model.schema.classes[usize::from(model.schema.links[inverse.link].class)];
            self.named_by(
                model.instances_at(model.handles(class)).filter(|&s| self.is_unreliable(s)),
            )
        };
        is_cut_short(&model.file)
            || !self.unreadable.is_empty()
            || self.named_by_unknown.get_or_init(unknown).contains(&target.id())
            || self.named_by_damaged[inverse.link].get_or_init(damaged).contains(&target.id())
    }

    fn named_by(&self, sources: impl Iterator<Item = Instance<'m>>) -> HashSet<u64> {
        sources.flat_map(|source| self.model.file.references(source.handle().record())).collect()
    }
}

/// Whether the scan found the statement at this offset damaged.
pub(super) fn has_problem_at(file: &File, offset: usize) -> bool {
    file.problems().binary_search_by_key(&offset, |problem| problem.offset).is_ok()
}

/// Whether the file stops among its records.
fn is_cut_short(file: &File) -> bool {
    !file.is_complete() && last_record(file) > file.markers().last().map(|&(offset, _)| offset)
}

pub(super) fn last_record(file: &File) -> Option<usize> {
    file.kinds().len().checked_sub(1).map(|last| file.offset(last as u32))
}

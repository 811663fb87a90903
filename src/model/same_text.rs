//! Whether two exports have written a record in the very same way, with all that it refers to.
//!
//! Only instance numbers and owner history may differ. To compare text takes far less time than to
//! decode it.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU32, AtomicUsize};

use super::{Instance, Model};

/// Longer chains of references count as changed. The stack must hold them, and a cycle ends here.
const DEEPEST: usize = 256;

/// How many times over the two files may be read. Only a contrived pair of files needs more, and
/// then the rest counts as changed.
const MOST_READINGS: usize = 4;

pub struct SameText<'m> {
    /// The old one, and the new one.
    models: [&'m Model; 2],
    /// For each new record, the [`verdict`] of its last comparison, or else 0.
    verdicts: Vec<AtomicU32>,
    bytes_read: AtomicUsize,
}

impl<'m> SameText<'m> {
    pub fn new(models: [&'m Model; 2]) -> Self {
        let verdicts = models[1].file.kinds().iter().map(|_| AtomicU32::new(0)).collect();
        SameText { models, verdicts, bytes_read: AtomicUsize::new(0) }
    }

    /// False proves nothing: the same thing can be written in many ways.
    pub fn is_same(&self, records: [Instance; 2]) -> bool {
        if !std::ptr::eq(self.models[0].schema, self.models[1].schema) {
            return false;
        }
        let size: usize = self.models.iter().map(|model| model.file.bytes().len()).sum();
        let allowed = (MOST_READINGS * size).saturating_sub(self.bytes_read.load(Relaxed));
        let mut bytes_left = allowed;
        let is_same = self.compare(records, DEEPEST, &mut bytes_left);
        self.bytes_read.fetch_add(allowed - bytes_left, Relaxed);
        is_same
    }

    fn compare(&self, [old, new]: [Instance; 2], depth: usize, bytes_left: &mut usize) -> bool {
        let known = &self.verdicts[new.handle().record() as usize];
        let last = known.load(Relaxed);
        if last == verdict(old, true) || last == verdict(old, false) {
            return last == verdict(old, true);
        }
        match new.class().map(|class| class.name) {
            Some("IfcOwnerHistory") => return old.is_a("IfcOwnerHistory"),
            // It also depends on its grid, to which no reference leads.
            Some("IfcGridPlacement") => return false,
            _ => {}
        }
        let [old_model, new_model] = self.models;
        *bytes_left = bytes_left.saturating_sub(new_model.file.span(new.handle().record()).len());
        if depth == 0 || *bytes_left == 0 {
            return false;
        }
        let theirs = (&new_model.file, new.handle().record());
        let is_same = old_model.file.is_alike(old.handle().record(), theirs, |old, new| {
            let used = old_model.by_id(old).zip(new_model.by_id(new));
            used.is_some_and(|used| self.compare(used.into(), depth - 1, bytes_left))
        });
        known.store(verdict(old, is_same), Relaxed);
        is_same
    }
}

/// The old record and the outcome in one number, which is never 0.
fn verdict(old: Instance, is_same: bool) -> u32 {
    2 * (old.handle().record() + 1) + u32::from(is_same)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::model;

    /// Whether #1 of the old records is #11 of the new ones.
    fn is_same(old: &str, new: &str) -> bool {
        let [old, new] = [old, new].map(|records| model("IFC4", records));
        SameText::new([&old, &new]).is_same([old.by_id(1).unwrap(), new.by_id(11).unwrap()])
    }

    #[test]
    fn only_numbers_and_owner_history_may_differ() {
        let old = "#1=IFCPROPERTYSET('a',#2,'Set',$,(#3)); #2=IFCOWNERHISTORY($,$,$,$,$,$,$,1);
                   #3=IFCPROPERTYSINGLEVALUE('Mark',$,IFCLABEL('#3'),$);";
        let new = "#11=IFCPROPERTYSET('a',#12,'Set',$,(#13)); #12=IFCOWNERHISTORY($,$,$,$,$,$,$,2);
                   #13=IFCPROPERTYSINGLEVALUE('Mark',$,IFCLABEL('#3'),$);";
        assert!(is_same(old, new));
        assert!(!is_same(old, &new.replace("'#3'", "'#13'")));
        assert!(!is_same(old, &new.replace("(#13)", "(#14)")));
    }

    #[test]
    fn a_cycle_counts_as_changed() {
        assert!(!is_same("#1=IFCLOCALPLACEMENT(#1,#1);", "#11=IFCLOCALPLACEMENT(#11,#11);"));
    }
}

//! Keeps the work of a rule in proportion to the size of the file.
//!
//! Many shells may share one huge loop, each beside faces of its own, so that no answer can be
//! kept for the next. Each subject may therefore read only so much, and what is left over is said.

use std::cell::Cell;

use super::Inputs;
use crate::check::long_records::length;
use crate::check::{Finding, FixIn, Harm, Rule, Severity};
use crate::model::{Handle, Instance};

/// What each subject may read: so many bytes, and so many times its own length. An ordinary face
/// or shell needs a fraction of it.
const OWN_BYTES: usize = 4096;
const OWN_TIMES: usize = 64;

/// What the subjects that need more may read together: about a second's work, and so many times
/// the file. Tests make do with less.
const COMMON_BYTES: usize = if cfg!(test) { 1 << 16 } else { 1 << 25 };
const COMMON_TIMES: usize = 8;

pub struct WorkAllowance {
    bytes_left: Cell<usize>,
    has_refused: Cell<bool>,
}

impl WorkAllowance {
    fn new(bytes: usize) -> WorkAllowance {
        WorkAllowance { bytes_left: Cell::new(bytes), has_refused: Cell::new(false) }
    }

    /// Passes on a record that is about to be read through, or gives None if that is too much.
    pub fn read<'m>(&self, record: Instance<'m>) -> Option<Instance<'m>> {
        let Some(left) = self.bytes_left.get().checked_sub(length(record)) else {
            self.has_refused.set(true);
            return None;
        };
        self.bytes_left.set(left);
        Some(record)
    }
}

impl<'a> Inputs<'a> {
    /// Like [`Inputs::each_of`], for a judge that reads records which its subjects may share. The
    /// few that need much wait until last and go in file order, so that every run gives the same.
    pub fn each_within_allowance(
        &self,
        rules: &[Rule],
        handles: &[Handle],
        judge: &(dyn Fn(Instance<'a>, &WorkAllowance) -> Vec<Finding> + Sync),
    ) -> Vec<Finding> {
        let attempts = self.each_of(handles, |subject| {
            let own = WorkAllowance::new(OWN_BYTES + OWN_TIMES * length(subject));
            let found = judge(subject, &own);
            if own.has_refused.get() {
                Some(Err(subject))
            } else if found.is_empty() {
                None
            } else {
                Some(Ok(found))
            }
        });
        let common = WorkAllowance::new(COMMON_BYTES + COMMON_TIMES * self.file_length());
        let mut findings = Vec::new();
        for attempt in attempts {
            match attempt {
                Ok(found) => findings.extend(found),
                Err(_) if self.context.progress.is_cancelled() => break,
                Err(subject) => {
                    let found = judge(subject, &common);
                    if common.has_refused.replace(false) {
                        findings.extend(rules.iter().map(|&rule| not_checked(rule, subject)));
                    } else {
                        findings.extend(found);
                    }
                }
            }
        }
        findings
    }

    fn file_length(&self) -> usize {
        let file = &self.model.file;
        let Some(last) = (file.kinds().len() as u32).checked_sub(1) else { return 0 };
        file.offset(last) + file.span(last).len()
    }
}

fn not_checked(rule: Rule, subject: Instance) -> Finding {
    let rule = Rule {
        title: "Not checked: too much is shared",
        severity: Severity::Note,
        fix_in: FixIn::Exporter,
        harm: Harm::Form,
        advice: "Ordinary exports do not share such long lists so often. Ask how the file was \
                 made.",
        ..rule
    };
    rule.on(
        subject,
        "It was not checked, as it shares a very long list with too many other records",
    )
}

//! Takes the findings that a baseline accepts out of a report.

use std::path::Path;

use foldhash::HashSet;

use super::Results;
use crate::baseline::{Baseline, Entry};
use crate::check::{Finding, FindingKey, Options};
use crate::parallel;

/// One baseline, and which of its entries the projects checked so far have met.
#[derive(Default)]
pub struct BaselineInUse {
    baseline: Baseline,
    /// The entries whose file and rule were checked.
    looked_for: HashSet<FindingKey>,
    found: HashSet<FindingKey>,
    /// What is to be added to it.
    pub new: Vec<Entry>,
}

impl BaselineInUse {
    pub fn new(baseline: Baseline) -> BaselineInUse {
        BaselineInUse { baseline, ..BaselineInUse::default() }
    }

    /// With a reason to accept all findings, it takes out all, and keeps them in `new`.
    pub fn apply(&mut self, results: &mut Results, options: &Options, accept_all: Option<&str>) {
        let BaselineInUse { baseline, looked_for, found, new } = self;
        let (accepts_all, reason) = (accept_all.is_some(), accept_all.unwrap_or_default());
        let (project, entries) = (results.project, baseline.entries());
        if entries.is_empty() && !accepts_all {
            return;
        }
        // The baseline of a single model still holds when the model's file gets a new name.
        let first = entries.first().map(Entry::file).unwrap_or_default();
        let is_renamed = entries.iter().all(|entry| entry.file() == first)
            && !Path::new(&project.first().name).with_file_name(first).exists();
        let is_checked = |file| is_renamed || project.models().any(|it| it.short_name() == file);
        let checked =
            entries.iter().filter(|it| is_checked(it.file()) && options.runs(it.rule(), project));
        looked_for.extend(checked.map(|entry| entry.key));
        for report in &mut results.reports {
            let entry =
                |finding: &Finding| Entry::new(project, finding, finding.element(project), reason);
            let present = parallel::map(&report.findings, entry);
            found.extend(present.iter().map(|entry| entry.key));
            let mut is_new = present.iter().map(|entry| !accepts_all && !baseline.has(entry.key));
            report.findings.retain(|_| is_new.next() == Some(true));
            results.accepted += present.len() - report.findings.len();
            if accepts_all {
                new.extend(present);
            }
        }
    }

    /// How many entries were looked for in vain. None if the baseline has no entries.
    pub fn gone(&self) -> Option<usize> {
        if self.baseline.entries().is_empty() {
            return None;
        }
        Some(self.looked_for.difference(&self.found).count())
    }
}

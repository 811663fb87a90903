//! What the rules found in one project, and the words that every form of the report has for it.

use std::io;
use std::sync::Arc;

use crate::check::{Finding, Report, StepFreeWays, fold};
use crate::model::{Instance, Model};
use crate::parallel;
use crate::project::Project;
use crate::text::{DisplayUnits, fit};

/// A value or a name may be megabytes long.
const LONGEST_MESSAGE: usize = 1000;
const LONGEST_NAME: usize = 60;

/// How many findings are worded at a time, on all cores.
const BATCH: usize = 4096;

pub struct Results<'p> {
    pub project: &'p Project,
    /// One for each file.
    pub reports: Vec<Report>,
    pub units: DisplayUnits,
    /// How many findings the baseline has taken out.
    pub accepted: usize,
    pub ways: Option<Arc<StepFreeWays>>,
}

impl<'p> Results<'p> {
    pub fn findings(&self) -> impl Iterator<Item = &Finding> {
        self.reports.iter().flat_map(|report| &report.findings)
    }

    /// The findings of each cause, or each finding alone, in the order to read them in.
    pub fn causes(&self, unfold: bool) -> Vec<Vec<&Finding>> {
        let causes = fold(self.findings());
        if unfold {
            causes.into_iter().flatten().map(|finding| vec![finding]).collect()
        } else {
            causes
        }
    }

    /// Makes something of each finding on all cores, and writes those in order, errors first.
    pub fn stream<'r, T: Send>(
        &'r self,
        make: &(dyn Fn(&'r Finding) -> T + Sync),
        mut write: impl FnMut(T) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut findings: Vec<&Finding> = self.findings().collect();
        findings.sort_by_key(|finding| finding.severity);
        for batch in findings.chunks(BATCH) {
            parallel::map(batch, |finding| make(finding)).into_iter().try_for_each(&mut write)?;
        }
        Ok(())
    }

    pub fn model(&self, finding: &Finding) -> &'p Model {
        self.project.model(finding.file).unwrap_or(self.project.first())
    }

    pub fn line(&self, finding: &Finding) -> Option<usize> {
        finding.offset.map(|offset| self.model(finding).file.line(offset))
    }

    pub fn other(&self, finding: &Finding) -> Option<Instance<'p>> {
        self.project.get(finding.other?)
    }

    /// `IfcPolyline #12 of IfcWall #5 "North": `, then the message.
    pub fn sentence(&self, finding: &Finding) -> String {
        let mut message = finding.message.text(self.units);
        if message.len() > LONGEST_MESSAGE {
            message = fit(&message, LONGEST_MESSAGE).into_owned().into();
        }
        let Some(subject) = finding.subject.and_then(|subject| self.project.get(subject)) else {
            return message.into_owned();
        };
        match subject.owner() {
            Some(element) if element != subject => {
                format!("{} of {}: {message}", named(subject), named(element))
            }
            _ => format!("{}: {message}", named(subject)),
        }
    }
}

fn named(instance: Instance) -> String {
    match instance.given_name() {
        Some(name) => format!("{instance} \"{}\"", fit(&name, LONGEST_NAME)),
        None => instance.to_string(),
    }
}

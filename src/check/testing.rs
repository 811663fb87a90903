//! Runs rules on tiny models.

use super::{Options, Report, RuleSelection};
use crate::progress::Progress;
use crate::project::Project;
use crate::testing::project;

/// What the selected rule or family finds in these records, each as `#id rule: message`.
pub fn findings(select: &str, schema: &str, records: &str) -> Vec<String> {
    findings_with(select, &project(schema, records), Options::default())
}

pub fn report(select: &str, project: &Project, options: Options) -> Report {
    let selection = RuleSelection::new(&[select.into()], &[]).unwrap();
    super::run(project, &Options { selection, ..options }, &Progress::default())
}

pub fn findings_with(select: &str, project: &Project, options: Options) -> Vec<String> {
    let report = report(select, project, options);
    let place = |subject| format!("#{} ", project.at(subject).id());
    (report.findings.iter())
        .map(|f| format!("{}{}: {}", f.subject.map(place).unwrap_or_default(), f.rule, f.message))
        .collect()
}

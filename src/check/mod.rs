//! The rule engine. Each family of rules has a folder, and one line in [`FAMILIES`].

mod access;
mod bsi;
mod clash;
pub mod code;
mod finding;
mod flight;
pub mod ids;
mod key;
mod long_records;
mod model;
mod options;
mod project;
mod ranking;
mod records;
mod rule;
mod schema;
mod selection;
mod syntax;
#[cfg(test)]
mod testing;
mod where_rules;

use std::fmt;

pub use access::{RouteOptions, StepFreeWays, short_name};
pub use finding::{Finding, Spot};
pub use key::FindingKey;
pub use options::{ClashOptions, ClashSet, ClashSide, Options, USUAL_TOLERANCE};
pub use ranking::{fold, is_same_fault, is_same_fault_and_rule};
pub use rule::{FixIn, Harm, LONGEST_TITLE, Rule, Severity};
pub use selection::RuleSelection;

use crate::flight::Flights;
use crate::geometry::Geometry;
use crate::model::Model;
use crate::parallel;
use crate::progress::Progress;
use crate::project::Project;

/// They run side by side, so that no core waits while one of them does something on a single core.
pub const FAMILIES: [Family; 11] = [
    syntax::FAMILY,
    schema::FAMILY,
    where_rules::FAMILY,
    ids::FAMILY,
    flight::FAMILY,
    code::FAMILY,
    project::FAMILY,
    model::FAMILY,
    bsi::FAMILY,
    access::FAMILY,
    clash::FAMILY,
];

pub struct Family {
    pub name: &'static str,
    pub about: &'static str,
    pub rules: fn() -> Vec<Rule>,
    /// Whether it looks at the other files too, and so must run again when any of them changes.
    pub sees_other_files: bool,
    /// May report rules that are not selected; the engine drops those.
    run: fn(&Context) -> Report,
}

#[derive(Clone, Default)]
pub struct Report {
    pub findings: Vec<Finding>,
    pub tallies: Vec<Tally>,
}

/// What was looked at, so that an empty report is not taken for a pass.
#[derive(Clone, Debug, PartialEq)]
pub struct Tally {
    /// `ids/Doors have a fire rating`, `code/ada-2010`
    pub subject: String,
    /// `("passed", 12)`. The words are JSON fields too.
    pub counts: Vec<(&'static str, usize)>,
}

/// What a family of rules may look at.
pub struct Context<'a> {
    pub project: &'a Project,
    /// The file that is being checked.
    pub model: &'a Model,
    pub geometry: &'a Geometry,
    pub flights: &'a Flights,
    pub options: &'a Options,
    pub progress: &'a Progress,
}

impl Context<'_> {
    /// Whether a rule is worth running.
    fn wants(&self, rule: &Rule) -> bool {
        self.options.selection.includes(rule.name) && !self.progress.is_cancelled()
    }
}

impl Family {
    pub fn check(
        &self,
        project: &Project,
        model: &Model,
        options: &Options,
        progress: &Progress,
    ) -> Report {
        let Project { geometry, flights, .. } = project;
        let share = 1.0 / (project.models().len() * FAMILIES.len()) as f64;
        let mut report = progress.part(share, |progress| {
            if !options.selection.touches(self.name) || progress.is_cancelled() {
                return Report::default();
            }
            (self.run)(&Context { project, model, geometry, flights, options, progress })
        });
        report.findings.retain(|finding| options.selection.includes(&finding.rule));
        report.findings.iter_mut().for_each(|finding| finding.file = model.id);
        // The order of the file, whatever order the threads found them in. A finding is large, and
        // this sort moves each only once.
        report.findings.sort_by_cached_key(|finding| finding.offset);
        for together in report.findings.chunk_by_mut(|a, b| a.offset == b.offset) {
            together.sort_by_cached_key(|one| (one.rule.clone(), one.message.to_string()));
        }
        report
    }
}

impl Report {
    pub fn append(&mut self, mut other: Report) {
        // The longer list stays where it is, so that millions of findings are never held twice.
        if other.findings.len() > self.findings.len() {
            other.findings.splice(..0, self.findings.drain(..));
            self.findings = other.findings;
        } else {
            self.findings.append(&mut other.findings);
        }
        self.tallies.append(&mut other.tallies);
    }

    pub fn count(&self, severity: Severity) -> usize {
        self.findings.iter().filter(|finding| finding.severity == severity).count()
    }
}

/// `code/ada-2010: 4 checked, 1 unchecked`
impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let counts = self.counts.iter().map(|(word, n)| format!("{n} {}", word.replace('_', " ")));
        write!(f, "{}: {}", self.subject, Vec::from_iter(counts).join(", "))
    }
}

impl From<Vec<Finding>> for Report {
    fn from(findings: Vec<Finding>) -> Report {
        Report { findings, tallies: Vec::new() }
    }
}

/// Runs every selected rule on every file.
pub fn run(project: &Project, options: &Options, progress: &Progress) -> Report {
    let mut report = Report::default();
    for model in project.models() {
        report.append(run_on(project, model, options, progress));
    }
    report
}

/// Runs every selected rule on one of the project's files.
pub fn run_on(project: &Project, model: &Model, options: &Options, progress: &Progress) -> Report {
    let mut report = Report::default();
    for own in parallel::map(&FAMILIES, |family| family.check(project, model, options, progress)) {
        report.append(own);
    }
    report
}

pub fn rules() -> Vec<Rule> {
    FAMILIES.iter().flat_map(|family| (family.rules)()).collect()
}

/// The rule of this name, in any letter case. A family whose rules are named by the user's
/// own file has one rule, `family/*`, that explains them all.
pub fn rule(name: &str) -> Option<Rule> {
    let (family, _) = name.split_once('/')?;
    let family = FAMILIES.iter().find(|known| known.name.eq_ignore_ascii_case(family))?;
    let named = |rule: &Rule| rule.name.eq_ignore_ascii_case(name) || rule.name.ends_with("/*");
    (family.rules)().into_iter().find(named)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_rule_is_explained_and_named_for_its_family() {
        let mut names = foldhash::HashSet::default();
        for family in &FAMILIES {
            let rules = (family.rules)();
            assert!(!rules.is_empty(), "{} has no rules", family.name);
            for rule in rules {
                assert!(rule.name.starts_with(&format!("{}/", family.name)), "{}", rule.name);
                assert!(names.insert(rule.name), "{} stands twice", rule.name);
                assert!((1..=LONGEST_TITLE).contains(&rule.title.chars().count()), "{}", rule.name);
                for text in [rule.checks, rule.why, rule.advice] {
                    assert!(text.ends_with('.'), "{}: `{text}` is no sentence", rule.name);
                }
            }
        }
    }
}

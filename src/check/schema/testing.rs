//! Runs a validity rule on a tiny model, and holds every finding to what baselines and lists need.

use crate::check::rule::LONGEST_TITLE;
use crate::check::testing::report;
use crate::check::{Finding, FixIn, Harm, Options};
use crate::project::Project;
use crate::testing::project;

/// What the selected rule or family finds, each as `#id rule: message`.
#[track_caller]
pub fn findings(select: &str, schema: &str, records: &str) -> Vec<String> {
    let (project, found) = run(select, schema, records);
    let (_, again) = run(select, schema, &renumbered(records));
    let gists = |all: &[Finding]| {
        let mut gists: Vec<_> =
            all.iter().map(|it| format!("{}: {}", it.rule, it.gist())).collect();
        gists.sort();
        gists
    };
    assert_eq!(gists(&found), gists(&again), "other instance numbers give other keys");
    let told = found.iter().map(|finding| {
        assert!(finding.title.chars().count() <= LONGEST_TITLE, "{}", finding.title);
        assert!(finding.advice.ends_with('.'), "{}", finding.advice);
        let subject = finding.subject.map(|subject| format!("#{} ", project.at(subject).id()));
        format!("{}{}: {}", subject.unwrap_or_default(), finding.rule, finding.message)
    });
    told.collect()
}

/// The rows of a list of the findings, in order: where each is fixed, its harm and its size.
pub fn rows(select: &str, schema: &str, records: &str) -> Vec<(FixIn, Harm, usize)> {
    let (_, found) = run(select, schema, records);
    crate::check::fold(&found).iter().map(|row| (row[0].fix_in, row[0].harm, row.len())).collect()
}

fn run(select: &str, schema: &str, records: &str) -> (Project, Vec<Finding>) {
    let project = project(schema, records);
    let found = report(select, &project, Options::default()).findings;
    (project, found)
}

/// Every instance gets another number, and stands on another line.
fn renumbered(records: &str) -> String {
    let mut text = String::from("/*\n*/");
    for (n, piece) in records.split('#').enumerate() {
        if n > 0 {
            text += if piece.starts_with(|c: char| c.is_ascii_digit()) { "#77" } else { "#" };
        }
        text += piece;
    }
    text
}

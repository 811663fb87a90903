//! Elements that reach into each other, stand twice or come too near.

#[cfg(test)]
mod export_tests;
mod findings;
mod rules;
mod sides;
#[cfg(test)]
mod tests;

use foldhash::HashMap;

use super::{ClashSet, Context, Family, Finding, Report, Tally};
use crate::clash::{ClashLimits, Judge, Trial, pairs_of};
use crate::model::Instance;
use crate::parallel;
use crate::text::{Fact, message};
use rules::{CLEARANCE, DUPLICATE, INTERSECTION, NOT_CHECKED};

/// For one file and one set. Nobody reads so many, and more could use up the memory.
const MOST_FINDINGS: usize = 100_000;

pub const FAMILY: Family = Family {
    name: "clash",
    about: "Elements that reach into each other, stand twice or come too near. Runs with --clash.",
    rules: || vec![INTERSECTION, DUPLICATE, CLEARANCE, NOT_CHECKED],
    sees_other_files: true,
    run,
};

fn run(context: &Context) -> Report {
    let options = &context.options.clashes;
    if !context.options.finds_clashes(context.project.has_several_files()) {
        return Report::default();
    }
    let judge = Judge::new(context.geometry);
    if options.sets.is_empty() {
        let limits = ClashLimits { tolerance: options.tolerance, clearance: options.clearance };
        return search(context, &judge, None, limits);
    }
    let mut report = Report::default();
    for set in &options.sets {
        let limits = ClashLimits { tolerance: set.tolerance, clearance: set.clearance };
        report.append(search(context, &judge, Some(set), limits));
    }
    Report { findings: once_each(report.findings), ..report }
}

/// With no set, this file is tried against the others.
fn search<'p>(
    context: &Context<'p>,
    judge: &Judge<'p>,
    set: Option<&ClashSet>,
    limits: ClashLimits,
) -> Report {
    let sides = sides::of(context, set);
    let pairs = pairs_of(sides.own_file, &sides.candidates, limits);
    context.progress.start(pairs.close.len());
    let try_pair = |&pair: &[Instance<'p>; 2]| {
        if context.progress.is_cancelled() {
            return None;
        }
        let trial = judge.try_pair(pair, limits);
        context.progress.advance();
        match trial {
            Trial { clash: None, doubt: None } => None,
            trial => findings::of_trial(context, pair, trial, set, limits),
        }
    };
    let (mut findings, mut is_cut_short) = (Vec::new(), pairs.is_cut_short);
    for batch in pairs.close.chunks(MOST_FINDINGS) {
        if findings.len() >= MOST_FINDINGS {
            is_cut_short = true;
            break;
        }
        findings.append(&mut parallel::flat_map(batch, try_pair));
    }
    for (element, why) in &sides.unreadable {
        let message = message!("It was not tried for clashes: {}", Fact::detail(why));
        findings.push(NOT_CHECKED.on(*element, message));
    }
    if is_cut_short {
        let words = "Not all pairs were tried: too many elements lie in one place";
        findings.push(NOT_CHECKED.on_model(words).fixed_in(NOT_CHECKED.fix_in, rules::HEAP_ADVICE));
    }
    if let Some(set) = set.filter(|_| sides.is_one_empty && sides.own_file == 0) {
        let message =
            message!("A filter of the clash set '{}' selects no element with a shape", &*set.name);
        findings
            .push(NOT_CHECKED.on_model(message).fixed_in(NOT_CHECKED.fix_in, rules::EMPTY_ADVICE));
    }
    let unchecked = findings.iter().filter(|finding| finding.rule == NOT_CHECKED.name).count();
    let checked = sides.candidates.iter().filter(|own| own.file == sides.own_file).count();
    let tally = Tally {
        subject: format!("clash/{}", set.map_or("other files", |set| &set.name)),
        counts: vec![
            ("checked", checked),
            ("unchecked", unchecked),
            ("found", findings.len() - unchecked),
        ],
    };
    Report { findings, tallies: vec![tally] }
}

/// A pair that several sets find is reported once, for its gravest fault.
fn once_each(findings: Vec<Finding>) -> Vec<Finding> {
    let mut positions = HashMap::default();
    let mut kept: Vec<Finding> = Vec::new();
    for finding in findings {
        let position = match finding.subject {
            Some(subject) => *positions.entry((subject, finding.other)).or_insert(kept.len()),
            None => kept.len(),
        };
        match kept.get_mut(position) {
            Some(earlier) if finding.severity < earlier.severity => *earlier = finding,
            Some(_) => {}
            None => kept.push(finding),
        }
    }
    kept
}

//! Whether the files of a project agree: in their place, their storeys and their elements.
//!
//! A difference is reported once: on the later of two files, unless the other is plainly at fault.

mod apart;
mod placed;
mod shared;
mod shift;
mod storeys;
#[cfg(test)]
mod tests;
mod unknown;
mod wording;

use super::{Context, Family, Report};
use crate::model::Model;

pub const FAMILY: Family = Family {
    name: "project",
    about: "Whether the files of a project agree with each other. It runs with several files.",
    rules: || {
        vec![
            apart::RULE,
            placed::REFERENCE_SYSTEM,
            placed::PLACED,
            storeys::HEIGHT,
            storeys::NAME,
            shared::RULE,
            unknown::RULE,
        ]
    },
    sees_other_files: true,
    run,
};

fn run(context: &Context) -> Report {
    if !context.project.has_several_files() {
        return Report::default();
    }
    let earlier: Vec<&Model> =
        context.project.models().take_while(|model| model.id != context.model.id).collect();
    let samples = apart::FileSamples::new(context);
    let mut findings = Vec::from_iter(placed::note(context, earlier.len()));
    findings.extend(placed::reference_system(context, &earlier));
    if earlier.is_empty() {
        findings.extend(unknown::check(context));
    }
    if context.wants(&apart::RULE) {
        findings.extend(apart::check(context, &samples, earlier.len()));
    }
    if context.wants(&storeys::HEIGHT) || context.wants(&storeys::NAME) {
        // Two buildings may each have a Level 1, at its own height.
        let same_building =
            (0..earlier.len()).filter(|&n| samples.may_share_storeys(n, earlier.len()));
        findings
            .extend(storeys::check(context, &Vec::from_iter(same_building.map(|n| earlier[n]))));
    }
    if context.wants(&shared::RULE) {
        findings.extend(shared::check(context, &earlier));
    }
    findings.into()
}

//! Legal limits on ramps and stairs, from the profile that --code names.

mod amount;
mod breach;
mod flights;
mod judge;
mod landings;
mod limit;
mod profile;
mod route_limits;
mod rules;
mod steps;
#[cfg(test)]
mod tests;

pub use profile::{BUILT_IN, Profile};
pub use route_limits::RouteLimits;

use super::{Context, Family, Finding, FixIn, Harm, Report, Rule, Severity, Tally};
use crate::flight::MeasuredAs;
use crate::model::Instance;
use crate::parallel;
use crate::text::{Fact, message};
use judge::judge_route;

pub const FAMILY: Family = Family {
    name: "code",
    about: "Legal limits on ramps and stairs, from the profile that --code names.",
    rules: || {
        rules::CHECKS
            .iter()
            .map(|check| check.rule)
            .chain([NOT_CHECKED, rules::NO_LANDING])
            .collect()
    },
    sees_other_files: true,
    run,
};

const NOT_CHECKED: Rule = Rule {
    name: "code/not-checked",
    title: "Ramp or stair was not checked",
    severity: Severity::Note,
    fix_in: FixIn::Export,
    harm: Harm::Data,
    checks: "Each ramp and stair can be measured, and the profile has a limit for it.",
    why: "What cannot be measured neither passes nor fails, and must be checked in another way.",
    advice: "Export it with a Body that has its real walking surface.",
};

fn run(context: &Context) -> Report {
    let Some(profile) = &context.options.code else { return Report::default() };
    let mut elements = context.flights.ramps_and_stairs(context.model);
    elements.retain(|&element| !context.flights.is_part(element));
    context.progress.start(elements.len());
    let outcomes = parallel::map(&elements, |&element| judge(context, profile, element));
    let checked = outcomes.iter().filter(|outcome| outcome.is_checked).count();
    let counts = vec![("checked", checked), ("unchecked", outcomes.len() - checked)];
    Report {
        findings: outcomes.into_iter().flat_map(|outcome| outcome.findings).collect(),
        tallies: vec![Tally { subject: format!("code/{}", profile.name), counts }],
    }
}

/// Of a ramp, a stair or a flight that stands alone.
#[derive(Default)]
struct WholeResult {
    findings: Vec<Finding>,
    /// Whether all of it was measured, and held to some limit.
    is_checked: bool,
}

fn judge(context: &Context, profile: &Profile, whole: Instance) -> WholeResult {
    let flights = context.flights;
    context.progress.advance();
    if context.progress.is_cancelled() {
        return WholeResult::default();
    }
    if let Some(kind) = flights.role(whole).and_then(MeasuredAs::kind)
        && !profile.limits.iter().any(|(_, limit)| limit.is_for(kind))
    {
        let (code, noun) = (&*profile.name, kind.noun());
        let message = message!("It is not checked, as {} has no limit for a {}", code, noun);
        let advice = "Check it with another code, or with a profile of your own.";
        let note = NOT_CHECKED.on(whole, message).fixed_in(FixIn::Model, advice);
        return WholeResult { findings: vec![note], is_checked: false };
    }
    let mut findings = Vec::new();
    let reason = match flights.route(whole) {
        Ok(route) if route.flights().next().is_some() => {
            let findings = judge_route(context, profile, whole, &route);
            return WholeResult { findings, is_checked: true };
        }
        Ok(_) => "its surface is level, like a landing's".into(),
        Err(reason) => {
            // The flights that can be read are still worth judging.
            for part in whole.parts().filter(|&part| flights.is_part(part)) {
                if let Some(MeasuredAs::Flight(_)) = flights.role(part)
                    && let Ok(route) = flights.route(part)
                {
                    findings.extend(judge_route(context, profile, part, &route));
                }
            }
            reason
        }
    };
    let message = message!("It cannot be checked, as {}", Fact::Detail(reason));
    findings.push(NOT_CHECKED.on(whole, message));
    WholeResult { findings, is_checked: false }
}

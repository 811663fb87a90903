//! Applies a profile's limits to the flights and landings of one ramp or stair.

use foldhash::{HashMap, HashSet};

use super::breach::{BrokenLimit, FlightPart};
use super::limit::CodeLimit;
use super::profile::Profile;
use super::rules::{CodeRule, NO_LANDING};
use crate::check::{Context, Finding, Severity};
use crate::flight::{Beyond, End, MeasuredAs, Route, RouteKind, Stretch};
use crate::model::{ElementId, Instance};
use crate::text::message;

/// What a finding is reported on: an element, and which part of it is meant if that is not plain.
#[derive(Clone)]
struct Holder<'a> {
    element: Instance<'a>,
    part: Option<String>,
}

struct RouteJudge<'a> {
    profile: &'a Profile,
    kind: RouteKind,
    /// Each rule with its holder. Of several limits under one rule, the first that is broken says
    /// enough. So does the first of the two flights that meet a landing.
    reported: HashSet<(&'static str, ElementId, Option<String>)>,
    findings: Vec<Finding>,
}

pub fn judge_route(
    context: &Context,
    profile: &Profile,
    whole: Instance,
    route: &Route,
) -> Vec<Finding> {
    let holders = holders(context, whole, route);
    let mut judge = RouteJudge {
        profile,
        kind: route.kind,
        reported: HashSet::default(),
        findings: Vec::new(),
    };
    let is_for_ends = |(rule, limit): &(&CodeRule, CodeLimit)| {
        let is_wanted = context.wants(&rule.rule) || context.wants(&NO_LANDING);
        rule.is_of_ends && limit.is_for(route.kind) && is_wanted
    };
    for (stretch, holder) in route.stretches.iter().zip(&holders) {
        judge.apply(FlightPart { stretch, end: None, turn: None, context }, holder);
        if !profile.limits.iter().any(is_for_ends) {
            continue;
        }
        let Some(ends) = context.flights.ends(stretch) else { continue };
        for (end, name) in ends.iter().zip(["bottom", "top"]) {
            let own = route.landing_at(end);
            let mut turn = own.and_then(|own| own.landing()?.turn);
            if let Beyond::Landing(landing) = &end.beyond {
                turn = turn.or(landing.turn);
            }
            let number = own
                .and_then(|own| route.stretches.iter().position(|one| std::ptr::eq(&**one, own)));
            let holder = match number {
                Some(number) => holders[number].clone(),
                None => holder_of_end(context, holder, end, name),
            };
            judge.apply(FlightPart { stretch, end: Some(end), turn, context }, &holder);
        }
    }
    judge.findings
}

impl RouteJudge<'_> {
    fn apply(&mut self, on: FlightPart, holder: &Holder) {
        for (rule, limit) in &self.profile.limits {
            let seen = (rule.rule.name, holder.element.element_id(), holder.part.clone());
            if rule.is_of_ends != on.end.is_some()
                || self.reported.contains(&seen)
                || !applies(limit, self.kind, on)
            {
                continue;
            }
            if let Some(end @ End { beyond: Beyond::Nothing, .. }) = on.end {
                let part = holder.part.as_deref().unwrap_or_default();
                let message =
                    message!("{}: No floor is modelled, so the landing is not checked", part);
                self.findings.push(NO_LANDING.on(holder.element, message).at_point(end.at));
                break;
            }
            if on.context.wants(&rule.rule)
                && let Some(breach) = (rule.judge)(limit, on)
            {
                self.reported.insert(seen);
                self.findings.push(finding(rule, limit, holder, on, breach));
            }
        }
    }
}

/// For each stretch, its own element if that is a flight or a landing, or else the whole.
fn holders<'a>(context: &Context<'a>, whole: Instance<'a>, route: &Route) -> Vec<Holder<'a>> {
    let element = |stretch: &Stretch| {
        let own = context.project.at(stretch.element);
        if context.flights.is_measured(own) { own } else { whole }
    };
    let mut stretches_in = HashMap::<Instance, usize>::default();
    for stretch in &route.stretches {
        *stretches_in.entry(element(stretch)).or_default() += 1;
    }
    let (mut holders, mut counts) = (Vec::new(), [0, 0]);
    for stretch in &route.stretches {
        let (element, sort) = (element(stretch), usize::from(stretch.is_landing()));
        counts[sort] += 1;
        let part = format!("{} {}", ["Flight", "Landing"][sort], counts[sort]);
        holders.push(Holder { element, part: Some(part).filter(|_| stretches_in[&element] > 1) });
    }
    holders
}

/// A slab that says it is a landing answers for itself. Any other floor is not at fault.
fn holder_of_end<'a>(
    context: &Context<'a>,
    flight: &Holder<'a>,
    end: &End,
    name: &str,
) -> Holder<'a> {
    if let Beyond::Landing(landing) = &end.beyond
        && let Some(slab) = context.model.get(landing.floor)
        && context.flights.role(slab) == Some(MeasuredAs::Landing)
    {
        return Holder { element: slab, part: None };
    }
    let part = match &flight.part {
        Some(flight) => format!("{flight}, at the {name}"),
        None => format!("At the {name}"),
    };
    Holder { element: flight.element, part: Some(part) }
}

fn applies(limit: &CodeLimit, kind: RouteKind, on: FlightPart) -> bool {
    let slope = on.stretch.slope().map(|slope| slope.along);
    limit.is_for(kind)
        && limit.at.is_none_or(|at| at.holds(on.turn))
        && limit
            .steeper_than
            .is_none_or(|least| slope.is_none_or(|slope| least.is_exceeded_by(slope)))
        && limit
            .kerb_ramp
            .is_none_or(|wanted| wanted == on.context.flights.is_kerb_ramp(on.stretch))
        && limit.rise_over.is_none_or(|least| least.is_exceeded_by(on.total(Stretch::rise)))
}

fn finding(
    rule: &CodeRule,
    limit: &CodeLimit,
    holder: &Holder,
    on: FlightPart,
    breach: BrokenLimit,
) -> Finding {
    let mut message = message!("{} ({})", breach.message, &*limit.clause);
    if let Some(part) = &holder.part {
        message = message!("{}: {}", &**part, message);
    }
    let mut finding = rule.rule.on(holder.element, message);
    if !breach.is_sure {
        finding = finding.lowered_to(Severity::Note);
    }
    // A finding with a second element is known by that pair, which several parts of one would share.
    if let Some(other) = breach.other.filter(|_| holder.part.is_none()) {
        finding = finding.with_other(on.context.project.at(other));
    }
    match breach.at.or(on.end.map(|end| end.at)) {
        Some(point) => finding.at_point(point),
        None => finding,
    }
}

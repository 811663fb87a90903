//! Holds the geometry of a ramp or stair against what the model says of it, and against itself.

use super::{AppliesTo, FlightRule, RampOrStair};
use crate::check::{Finding, FixIn, Harm, Rule, Severity};
use crate::flight::{Claim, Dimension, Field, MeasuredAs, RouteKind};
use crate::text::{Fact, Message, message, number};

pub static CHECKS: [FlightRule; 3] = [
    FlightRule {
        rule: Rule {
            name: "flight/declared-value",
            title: "Declared size differs from the geometry",
            severity: Severity::Warning,
            fix_in: FixIn::Model,
            harm: Harm::Data,
            checks: "Each dimension that a ramp, stair or flight declares, in its attributes, its common \
                     property set or its quantities, agrees with its Body to within rounding.",
            why: "Where they differ the standard has the geometry win, but schedules and most checkers \
                  read the declared value.",
            advice: "Correct the value, or the geometry if the value is what you meant.",
        },
        on: AppliesTo::All,
        run: declared,
    },
    FlightRule {
        rule: Rule {
            name: "flight/required-value",
            title: "Required slope or headroom is not met",
            severity: Severity::Warning,
            fix_in: FixIn::Model,
            harm: Harm::Building,
            checks: "A ramp or stair meets its own RequiredSlope and RequiredHeadroom. A 0 counts as unset.",
            why: "They are the limits that the designer has set for it.",
            advice: "Lengthen the ramp or raise what is above it, or correct the requirement.",
        },
        on: AppliesTo::Wholes,
        run: required,
    },
    FlightRule {
        rule: Rule {
            name: "flight/uneven-steps",
            title: "Uneven steps",
            severity: Severity::Warning,
            fix_in: FixIn::Model,
            harm: Harm::Building,
            checks: "Within a flight the risers are equal to within 5 mm, and so are the goings of treads that \
                     turn alike. The first and the last riser are taken from the floors that it meets. No winder \
                     has less than three quarters of the usual going.",
            why: "People trip on a step that differs from the last, and the standard takes them to be equal.",
            advice: "Divide the rise and the run of the flight evenly among its steps.",
        },
        on: AppliesTo::All,
        run: uneven,
    },
];

fn declared(rule: &Rule, RampOrStair { element, context, .. }: RampOrStair) -> Vec<Finding> {
    let mut findings = Vec::new();
    for claim in context.flights.claims(element) {
        let (Some(false), Ok(measured)) = (claim.agrees, &claim.measured) else { continue };
        let cause = format!("{} {}", claim.source, claim.looks_like.unwrap_or_default());
        let mut finding = rule.on(element, disagreement(&claim, *measured)).caused_by(cause);
        if claim.looks_like.is_some() {
            let advice = "Update the exporter, or leave this value out of the export. Until then, use the measured value.";
            finding = finding.fixed_in(FixIn::Exporter, advice);
        }
        findings.push(finding);
    }
    findings
}

fn disagreement(claim: &Claim, measured: f64) -> Message {
    let field = claim.field;
    let measured = field.dimension().fact(measured);
    let declared = match field.dimension() {
        Dimension::Slope => claim.declared(),
        _ => Fact::Detail(number(claim.written) + &claim.unit),
    };
    let found = match field {
        Field::Treads | Field::Risers => message!("the Body has {} {}", measured, field.name()),
        Field::WalkingLineOffset => message!("the middle of the flight is at {}", measured),
        _ => message!("the {} measures {}", field.label().to_lowercase(), measured),
    };
    let fault = message!("{} is {}, but {}", &*claim.source, declared, found);
    match claim.hint() {
        Some(hint) => message!("{}; {}", fault, hint),
        None => fault,
    }
}

fn required(rule: &Rule, RampOrStair { element, kind, context }: RampOrStair) -> Vec<Finding> {
    let flights = context.flights;
    let common = if kind == RouteKind::Ramp { "Pset_RampCommon" } else { "Pset_StairCommon" };
    let sets = element.property_sets_named(|set| set == common);
    let requirement = |name: &str| {
        let mut properties = sets.iter().flat_map(|set| &set.properties);
        properties.find(|property| property.name == name)?.si().filter(|&value| value > 0.0)
    };
    let mut findings = Vec::new();
    if let Some(angle) = requirement("RequiredSlope")
        && let most = angle.min(std::f64::consts::FRAC_PI_2).tan()
        && let Ok(slope) = flights.value(element, Field::Slope)
        && !Dimension::Slope.forgives(slope, (0.0, most))
    {
        let (slope, most) = (Fact::Slope(slope), Fact::Slope(most));
        let message = message!("The slope is {}, but RequiredSlope allows {}", slope, most);
        findings.push(rule.on(element, message).caused_by("RequiredSlope"));
    }
    if let Some(least) = requirement("RequiredHeadroom")
        && let Ok(found) = flights.route(element).and_then(|route| flights.least_headroom(&route))
        && !Dimension::Length.forgives(found.height, (least, f64::MAX))
    {
        let (height, least) = (Fact::Length(found.height), Fact::Length(least));
        let under = context.project.at(found.under);
        let message = message!(
            "The headroom is {} under {}, but RequiredHeadroom is {}",
            height,
            under,
            least
        );
        let finding = rule.on(element, message).caused_by("RequiredHeadroom");
        findings.push(finding.with_other(under).at_point(found.at));
    }
    findings
}

fn uneven(rule: &Rule, RampOrStair { element, kind, context }: RampOrStair) -> Vec<Finding> {
    let flights = context.flights;
    // Parts that are flights or stairs answer for themselves.
    let delegates =
        || element.parts().any(|part| flights.role(part).is_some_and(|r| r != MeasuredAs::Landing));
    if kind == RouteKind::Ramp || delegates() {
        return Vec::new();
    }
    let Ok(route) = flights.route(element) else { return Vec::new() };
    let mut findings = Vec::new();
    for odd in route.flights().flat_map(|flight| flights.odd_steps(flight)) {
        findings.push(rule.on(element, odd.message()).caused_by(odd.noun).at_point(odd.step.at));
    }
    findings
}

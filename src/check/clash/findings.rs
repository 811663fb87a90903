//! Puts what a pair's trial has shown into words, and ranks it.

use super::rules::{CLEARANCE, DOUBT_ADVICE, DUPLICATE, INTERSECTION, NOT_CHECKED};
use crate::check::{ClashSet, Context, Finding, FixIn, Harm, Severity, Spot};
use crate::clash::{Clash, ClashLimits, Contact, Trial, outermost};
use crate::model::{Instance, PropertyValue};
use crate::text::{Fact, Message, fit, message};

/// A longer name is cut short, so that the rest of the message stays in sight.
const LONGEST_NAME: usize = 48;

/// Finer differences in depth are rounding, and must not decide the order of the list.
const STEPS_PER_METRE: f64 = 1e4;

/// These are bought by their type, and are not made to measure.
const PRODUCTS: [&str; 4] = [
    "IfcBuildingElementProxy",
    "IfcDistributionElement",
    "IfcElementComponent",
    "IfcFurnishingElement",
];

/// These carry loads unless they say that they do not.
#[rustfmt::skip]
const STRUCTURE: [&str; 11] = [
    "IfcBeam", "IfcColumn", "IfcFooting", "IfcMember", "IfcPile", "IfcRamp", "IfcRampFlight",
    "IfcReinforcingElement", "IfcSlab", "IfcStair", "IfcStairFlight",
];

pub fn of_trial(
    context: &Context,
    [subject, other]: [Instance; 2],
    Trial { clash, doubt }: Trial,
    set: Option<&ClashSet>,
    limits: ClashLimits,
) -> Option<Finding> {
    let theirs = in_its_file(context, other);
    let Some(clash) = clash else {
        let (culprit, why) = doubt?;
        let message = message!("It was not fully tried against {}: {}", theirs, Fact::detail(why));
        let note = NOT_CHECKED.on(subject, message).with_other(other);
        return Some(note.caused_by(identity(culprit)));
    };
    // Walls stand on slabs, and lamps hang on ceilings. Only a set asks them to keep apart.
    let must_keep_off = set.is_some() || subject.is_any(&["IfcFlowSegment", "IfcFlowFitting"]);
    if clash.contact == (Contact::TooNear { gap: 0.0 }) && !must_keep_off {
        return None;
    }
    let mut finding = worded(subject, theirs, &clash, limits).with_other(other).caused_by(cause(
        subject,
        other,
        clash.contact,
    ));
    if finding.rule == INTERSECTION.name && !carries_loads(subject) && !carries_loads(other) {
        finding.harm = Harm::Elements;
    }
    // Foundations and posts stand in the ground, and few models dig it away for them.
    if finding.rule == INTERSECTION.name && is_ground(other) {
        finding = finding.lowered_to(Severity::Warning).caused_by(identity(other));
        finding.harm = Harm::Elements;
    }
    if let Some(set) = set {
        finding.message = message!("{} (set '{}')", finding.message, &*set.name);
    }
    if let Some((culprit, why)) = doubt {
        finding.message = message!(
            "{}, but the shape of {} is in doubt: {}",
            finding.message,
            named(culprit),
            Fact::detail(why)
        );
        finding = finding.lowered_to(Severity::Warning).fixed_in(FixIn::Model, DOUBT_ADVICE);
    }
    Some(finding)
}

fn worded(subject: Instance, other: Message, clash: &Clash, limits: ClashLimits) -> Finding {
    let needed = Fact::Length(limits.clearance.unwrap_or(0.0));
    let (rule, message) = match clash.contact {
        Contact::Duplicate => (DUPLICATE, message!("It has the same shape and place as {}", other)),
        Contact::RunsInto { depth } => {
            (INTERSECTION, message!("It runs {} into {}", Fact::Length(depth), other))
        }
        Contact::RunsThrough { .. } => (INTERSECTION, message!("It runs through {}", other)),
        Contact::LiesInside { .. } => (INTERSECTION, message!("It lies inside {}", other)),
        Contact::Encloses { .. } => (INTERSECTION, message!("It encloses {}", other)),
        Contact::TooNear { gap: 0.0 } => {
            (CLEARANCE, message!("It touches {}, but must keep {} away", other, needed))
        }
        Contact::TooNear { gap } => {
            let gap = Fact::Length(gap);
            (CLEARANCE, message!("It is {} from {}, but must keep {} away", gap, other, needed))
        }
    };
    let depth =
        clash.contact.depth().map(|depth| (depth * STEPS_PER_METRE).round() / STEPS_PER_METRE);
    let spot = Spot { point: clash.point, depth };
    Finding { spot: Some(Box::new(spot)), ..rule.on(subject, message) }
}

/// What one correction would fix.
fn cause(subject: Instance, other: Instance, contact: Contact) -> String {
    // A model that two trades have exported is one mistake, however many elements it has.
    if contact == Contact::Duplicate {
        return subject.class_name().into_owned();
    }
    // Every socket of a type sits in its wall in the same way.
    let is_product = subject.is_any(&PRODUCTS) && !subject.is_a("IfcFlowSegment");
    match subject.type_object().and_then(Instance::given_name) {
        Some(name) if is_product && outermost(subject) == subject => {
            format!("{name} in {}", other.class_name().trim_end_matches("StandardCase"))
        }
        _ => identity(outermost(subject)),
    }
}

/// What stays the same in the next export.
fn identity(element: Instance) -> String {
    element.guid().unwrap_or_else(|| element.label()).into_owned()
}

/// `IfcBeam 'B2'`, or else its class and number.
fn named(element: Instance) -> Message {
    match element.given_name() {
        Some(name) => {
            message!("{} '{}'", element.class_name(), Fact::detail(fit(&name, LONGEST_NAME)))
        }
        None => message!("{}", element),
    }
}

fn in_its_file(context: &Context, element: Instance) -> Message {
    if element.model().id == context.model.id {
        return named(element);
    }
    message!("{} in {}", named(element), Fact::detail(element.model().short_name()))
}

fn is_ground(element: Instance) -> bool {
    element.is_any(&["IfcGeographicElement", "IfcGeotechnicalElement", "IfcEarthworksElement"])
}

fn carries_loads(element: Instance) -> bool {
    let sets =
        element.property_sets_named(|name| name.starts_with("Pset_") && name.ends_with("Common"));
    let mut properties = sets.iter().flat_map(|set| &set.properties);
    let declared = properties.find_map(|property| match property.value {
        PropertyValue::Single(value) if property.name == "LoadBearing" => value.boolean(),
        _ => None,
    });
    declared.unwrap_or_else(|| element.is_any(&STRUCTURE))
}

//! GlobalIds, and the other attributes that must tell instances apart.

use std::collections::hash_map::Entry;
use std::hash::BuildHasher;

use foldhash::HashMap;
use foldhash::fast::FixedState;

use super::wording::{named, shown};
use crate::check::syntax::Damage;
use crate::check::{Context, Finding, FixIn, Harm, Rule, Severity};
use crate::model::{Handle, Instance, Model};
use crate::schema::facts::UNIQUE_KEYS;
use crate::schema::is_global_id_digit;
use crate::step::Parameter;
use crate::text::{Fact, Message, count, listed, message, quoted};

pub const RULES: [Rule; 3] = [GLOBAL_ID, REPEATED_GLOBAL_ID, UNIQUE];

const GLOBAL_ID: Rule = Rule {
    name: "schema/global-id",
    title: "Malformed GlobalId",
    severity: Severity::Error,
    fix_in: FixIn::Model,
    harm: Harm::Data,
    checks: "A GlobalId has 22 characters from 0-9, A-Z, a-z, _ and $, and starts with 0, 1, 2 or \
             3.",
    why: "It stands for a 128-bit number. Programs that cannot decode it give the element a new \
          one, which breaks every link to it.",
    advice: "Clear the IFC GUID parameter in the authoring tool, so that it makes a new one.",
};

const REPEATED_GLOBAL_ID: Rule = Rule {
    name: "schema/repeated-global-id",
    title: "Repeated GlobalId",
    severity: Severity::Error,
    fix_in: FixIn::Model,
    harm: Harm::Elements,
    checks: "No two instances have the same GlobalId.",
    why: "Comments, schedules and comparisons find an element by its GlobalId, and many programs \
          keep only one of two that share it.",
    advice: "A copied element often keeps its original's IFC GUID parameter: clear it on the copy.",
};

/// The exporter makes the GlobalIds of property sets, relationships and the like.
const MADE_GLOBAL_ID: Rule = Rule {
    fix_in: FixIn::Exporter,
    advice: "Try a newer exporter, and tell its maker. Until then, accept the finding in the \
             baseline.",
    ..GLOBAL_ID
};

const REPEATED_MADE_GLOBAL_ID: Rule = Rule {
    title: "Repeated GlobalId of a helper record",
    fix_in: FixIn::Exporter,
    harm: Harm::Data,
    advice: MADE_GLOBAL_ID.advice,
    ..REPEATED_GLOBAL_ID
};

const UNIQUE: Rule = Rule {
    name: "schema/unique",
    title: "Name that must be unique is repeated",
    severity: Severity::Error,
    fix_in: FixIn::Exporter,
    harm: Harm::Form,
    checks: "The schema's UNIQUE rules hold: no two applications share an identifier, or a name \
             and version, and no two property enumerations a name. IFC2X3 has more.",
    why: "These attributes are keys, by which programs tell the instances apart.",
    advice: "Most programs cope with this. Try a newer exporter, or accept the finding in the \
             baseline.",
};

pub fn check(context: &Context, damage: &Damage) -> Vec<Finding> {
    let model = context.model;
    let wanted = context.wants(&GLOBAL_ID) || context.wants(&REPEATED_GLOBAL_ID);
    let mut findings = if wanted { global_ids(model) } else { Vec::new() };
    for (releases, class, attributes) in UNIQUE_KEYS {
        if releases.contains(&model.release()) {
            findings.extend(repeated_keys(model, class, attributes));
        }
    }
    findings.retain(|finding| {
        finding.subject.is_none_or(|at| !damage.is_unreliable(context.project.at(at)))
    });
    findings
}

/// In file order, those whose GlobalId is malformed or may well be repeated.
fn suspects(model: &Model) -> Vec<Handle> {
    let (mut suspects, mut hashed) = (Vec::new(), Vec::new());
    for root in model.read_through(model.handles_of("IfcRoot")) {
        let Parameter::Text(text) = root.at(0).raw else { continue };
        if !is_global_id(text.0) {
            suspects.push(root.handle());
        }
        hashed.push((FixedState::default().hash_one(text.0) as u32, root.handle()));
    }
    hashed.sort_unstable_by_key(|&(hash, _)| hash);
    let alike = hashed.chunk_by(|a, b| a.0 == b.0).filter(|alike| alike.len() > 1);
    suspects.extend(alike.flatten().map(|&(_, root)| root));
    suspects.sort();
    suspects.dedup();
    suspects
}

fn global_ids(model: &Model) -> Vec<Finding> {
    let (mut owners, mut findings) = (HashMap::default(), Vec::new());
    for root in suspects(model).into_iter().map(|root| model.at(root)) {
        let Parameter::Text(text) = root.at(0).raw else { continue };
        if !is_global_id(text.0)
            && let Some(finding) = malformed_global_id(root, &GLOBAL_ID, &MADE_GLOBAL_ID)
        {
            findings.push(finding);
            continue;
        }
        let first = *owners.entry(text.0).or_insert(root);
        if first != root {
            findings.push(repeated_global_id(root, first, &text.decode()));
        }
    }
    findings
}

fn is_global_id(text: &[u8]) -> bool {
    text.len() == 22
        && matches!(text[0], b'0'..=b'3')
        && text.iter().filter(|&&byte| is_global_id_digit(byte.into())).count() == text.len()
}

/// Whether a person made it in the authoring tool. The exporter adds all the rest.
pub fn is_modelled(instance: Instance) -> bool {
    instance.is_any(&["IfcObject", "IfcProject"])
        && !instance.is_any(&["IfcOpeningElement", "IfcVirtualElement", "IfcPort"])
}

/// Under the first rule if a person made the instance, and under the second if the exporter did.
pub fn malformed_global_id(root: Instance, modelled: &Rule, made: &Rule) -> Option<Finding> {
    let message = global_id_fault(&root.guid()?)?;
    let (rule, owner) = if is_modelled(root) { (modelled, "element") } else { (made, "record") };
    let cause = format!("{owner}: {}", message.gist());
    Some(rule.on(root, message).caused_by(cause))
}

fn global_id_fault(guid: &str) -> Option<Message> {
    if is_global_id(guid.as_bytes()) {
        return None;
    }
    let (shown, length) = (Fact::detail(quoted(guid)), guid.chars().count());
    Some(if length != 22 {
        message!("The GlobalId {} has {}, not 22", shown, Fact::detail(count(length, "character")))
    } else if let Some(stray) = guid.chars().find(|&c| !is_global_id_digit(c)) {
        message!(
            "The GlobalId {} holds '{}', but may hold only letters, digits, _ and $",
            shown,
            Fact::detail(stray)
        )
    } else {
        message!("The GlobalId {} does not start with 0, 1, 2 or 3", shown)
    })
}

fn repeated_global_id(root: Instance, first: Instance, guid: &str) -> Finding {
    let message = message!(
        "{} on line {} has the same GlobalId, {}",
        named(first),
        first.line(),
        Fact::detail(guid)
    );
    if is_modelled(root) && is_modelled(first) {
        return REPEATED_GLOBAL_ID.on(root, message).with_other(first).caused_by("elements");
    }
    let cause = if root.is_a("IfcRelationship") {
        "relationships".into()
    } else {
        root.class_name().into_owned()
    };
    REPEATED_MADE_GLOBAL_ID.on(root, message).caused_by(cause)
}

fn repeated_keys(model: &Model, class: &str, attributes: &[&str]) -> Vec<Finding> {
    let part = |instance: Instance, attribute: &str| match instance.get(attribute).raw {
        Parameter::Text(text) => Some(text.decode().into_owned()),
        Parameter::Reference(id) => Some(id.to_string()),
        _ => None,
    };
    let mut owners = HashMap::default();
    let repeat = |instance: Instance<'_>, first: Instance<'_>| {
        let with_value = |name: &&str| format!("{name} {}", shown(model, instance.get(name).raw));
        let key = Fact::detail(listed(attributes.iter().map(with_value), "and"));
        let message = message!("{} has {} too, but each {} must have its own", first, key, class);
        UNIQUE.on(instance, message).caused_by(format!("{class}.{}", attributes[0]))
    };
    let found = model.all(class).filter_map(|instance| {
        let key: Vec<_> =
            attributes.iter().map(|name| part(instance, name)).collect::<Option<_>>()?;
        match owners.entry(key) {
            Entry::Occupied(first) => Some(repeat(instance, *first.get())),
            Entry::Vacant(free) => {
                free.insert(instance);
                None
            }
        }
    });
    found.collect()
}

//! Sets whose names look standard, but are not.

use super::{Inputs, Pass};
use crate::check::{Finding, FixIn, Harm, Rule, Severity};
use crate::memo::Memo;
use crate::schema::Release;
use crate::text::{Message, message, quoted};

pub const PASSES: &[Pass] =
    &[Pass { rules: &[PSE002], releases: &Release::ALL, run: lookalike_names }];

const PSE002: Rule = Rule {
    name: "bsi/PSE002",
    title: "Property set is named like a standard one",
    severity: Severity::Warning,
    fix_in: FixIn::Export,
    harm: Harm::Form,
    checks: "A property set's name does not start with pset in any letter case, unless it starts \
             with exactly Pset_.",
    why: "Such a set looks standard to a reader, but no tool takes it for one.",
    advice: "Spell a standard set's name exactly. Start a set of your own with the name of your \
             company or project.",
};

/// No one should be told to spell this name right.
const OUTDATED_SET: &str = "Pset_Draughting";
const MISSPELT_PREFIX: Rule =
    Rule { title: "Standard property set is misspelt", harm: Harm::Data, ..PSE002 };

fn lookalike_names(inputs: &Inputs) -> Vec<Finding> {
    // Some exporters give every element such sets. The findings of one name share its message.
    let known = Memo::default();
    inputs.each("IfcPropertySet", |set| {
        let name = set.name().filter(|name| !name.starts_with("Pset_"))?;
        let (prefix, rest) = name.split_at_checked("Pset".len())?;
        if !prefix.eq_ignore_ascii_case("Pset") {
            return None;
        }
        let (rule, cause, message) =
            known.get(name.clone(), || fault(&name, rest, inputs.model.release()));
        Some(rule.on(set, message).caused_by(cause))
    })
}

/// With its cause. `rest` follows the prefix of the name.
fn fault(name: &str, rest: &str, release: Release) -> (&'static Rule, &'static str, Message) {
    let name = quoted(name);
    match release.standard_sets().get(&*format!("Pset{rest}")) {
        Some(meant) if meant.name != OUTDATED_SET => (
            &MISSPELT_PREFIX,
            "standard set",
            message!("{} looks like a standard set's name; did you mean {}?", name, meant.name),
        ),
        _ => {
            (&PSE002, "own set", message!("{} looks like a standard set's name, but is none", name))
        }
    }
}

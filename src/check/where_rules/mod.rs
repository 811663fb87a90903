//! The schema's WHERE rules and global rules.
//!
//! `tables/` says which [`pattern`] each rule follows. As in EXPRESS, a rule fails only if it is
//! false: a check gives `None` both where its rule holds and where the answer is unknown.

mod compare;
mod compile;
mod dimension;
mod evaluator;
mod explain;
mod global;
mod limit;
mod path;
mod pattern;
mod proof;
mod tables;
#[cfg(test)]
mod tests;
mod types;
mod value;

use super::records::each_by_class;
use super::schema::allowing_for_drafts;
use super::syntax::Damage;
use super::{Context, Family, Finding, FixIn, Harm, Report, Rule, Severity};
use crate::model::Instance;
use crate::schema::Class;
use compile::{Breach, RuleCheck};
use evaluator::Evaluator;
use proof::Proof;
use types::{TypeRules, ValueChecks};

pub const FAMILY: Family = Family {
    name: "where",
    about: "The schema's WHERE rules and global rules.",
    rules: explain::rules,
    sees_other_files: false,
    run,
};

/// A rule of an entity, made ready for one model.
struct CompiledRule {
    name: String,
    class: &'static Class,
    rule: Rule,
    check: RuleCheck,
    proof: Option<Proof>,
}

/// What is checked on each instance of one class.
struct ClassRules<'a> {
    rules: Vec<&'a CompiledRule>,
    /// The attributes that may hold a value of a type with rules.
    attributes: Vec<(usize, ValueChecks)>,
}

fn run(context: &Context) -> Report {
    let model = context.model;
    let damage = Damage::new(model);
    let evaluator = Evaluator::new(model, &damage);
    let rules = compile_rules(context);
    let type_rules = TypeRules::new(context);
    let prepare = |class: &'static Class| {
        let rules: Vec<_> = rules.iter().filter(|rule| class.is(rule.class)).collect();
        let prepared = ClassRules { rules, attributes: type_rules.of(class) };
        if prepared.rules.is_empty() && prepared.attributes.is_empty() {
            None
        } else {
            Some(prepared)
        }
    };
    let mut findings = global::check(context, &evaluator);
    findings.extend(each_by_class(context, prepare, |prepared, instance, found| {
        prepared.check(instance, &evaluator, &type_rules, found);
    }));
    findings.into_iter().map(|found| allowing_for_drafts(model, found)).collect::<Vec<_>>().into()
}

fn compile_rules(context: &Context) -> Vec<CompiledRule> {
    let Context { model, options, .. } = context;
    let mut compiled = Vec::new();
    for rule in tables::rules(model.schema).filter(|rule| !model.handles(rule.class).is_empty()) {
        let name = rule_name(rule.class.name, rule.label);
        if options.selection.includes(&name) {
            let check = compile::compile(rule.pattern, model.schema, rule.class);
            let proof = Proof::of(rule.pattern, model.schema, rule.class);
            compiled.push(CompiledRule {
                name,
                class: rule.class,
                rule: rule.unnamed(),
                check,
                proof,
            });
        }
    }
    compiled
}

fn rule_name(owner: &str, label: &str) -> String {
    format!("where/{owner}.{label}")
}

impl ClassRules<'_> {
    fn check(
        &self,
        instance: Instance,
        evaluator: &Evaluator,
        type_rules: &TypeRules,
        found: &mut Vec<Finding>,
    ) {
        let used = evaluator.skim.used_by_sound(instance.handle());
        for rule in &self.rules {
            if let (Some(proof), Some(used)) = (&rule.proof, used)
                && proof.holds(used, evaluator)
            {
                continue;
            }
            if let Some(breach) = evaluator.judge(instance, &rule.check) {
                found.push(rule.finding(instance, breach));
            }
        }
        for (position, checks) in &self.attributes {
            type_rules.check(checks, instance, *position, evaluator, found);
        }
    }
}

impl CompiledRule {
    fn finding(&self, subject: Instance, breach: Breach) -> Finding {
        // The same words with other values and instances are the same fault.
        let cause = breach.message.gist().into_owned();
        let finding = self.rule.on(subject, breach.message).caused_by(cause);
        let finding = Finding { rule: self.name.clone().into(), ..finding };
        if !breach.is_misprint {
            return finding;
        }
        let advice = "The fault is in the IFC schema, not in your model. Accept the finding in the baseline.";
        let finding = finding.lowered_to(Severity::Warning).fixed_in(FixIn::Exporter, advice);
        Finding { title: "Sound, but fails a misprinted rule of IFC", harm: Harm::Form, ..finding }
    }
}

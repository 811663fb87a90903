//! One pass over the instances: each one's class, its attributes and its inverses.

use foldhash::HashMap;

use super::complaint::DANGLING;
use super::drafts::{allowing_for_drafts, blaming_drafts};
use super::inverses;
use super::values::{Nesting, TypeChecker};
use super::wording::{LONGEST_WORD, attribute_name, shown};
use crate::check::records::each_by_class;
use crate::check::syntax::Damage;
use crate::check::{Context, Finding, FixIn, Harm, Rule, Severity};
use crate::model::{Instance, Model, Skim};
use crate::schema::{Attribute, Class, Inverse, Release, facts};
use crate::step::Parameter;
use crate::text::{Fact, Message, count, fit, message, suggestion};

pub const RULES: [Rule; 5] = [UNKNOWN, ABSTRACT, ATTRIBUTE_COUNT, REQUIRED, DERIVED];

const UNKNOWN: Rule = Rule {
    name: "schema/unknown-class",
    title: "Class not in this IFC version",
    severity: Severity::Error,
    fix_in: FixIn::Export,
    harm: Harm::Elements,
    checks: "Each record is of a class that the file's release of IFC has.",
    why: "Other programs skip the record or refuse the file.",
    advice: "Export to the release that has the class, or map the element to a class of this one.",
};

const ABSTRACT: Rule = Rule {
    name: "schema/abstract-class",
    title: "Class too general to be used",
    severity: Severity::Error,
    fix_in: FixIn::Export,
    harm: Harm::Data,
    checks: "No instance is of an abstract class.",
    why: "An abstract class only gathers what its subclasses share, and programs have no way to \
          make an object of it.",
    advice: "Map the element to a subclass; IfcBuildingElementProxy serves where none fits.",
};

const ATTRIBUTE_COUNT: Rule = Rule {
    name: "schema/attribute-count",
    title: "Wrong number of attributes",
    severity: Severity::Error,
    fix_in: FixIn::Exporter,
    harm: Harm::Elements,
    checks: "Each record has one value for each attribute of its class.",
    why: "Values are known by their position, so none of them can be trusted, and no other rule is \
          applied to the record.",
    advice: "Export to another version of IFC, or with a newer exporter. Tell its maker: the file \
             may name another version than the one it is written in.",
};

const REQUIRED: Rule = Rule {
    name: "schema/required-attribute",
    title: "Required value is missing",
    severity: Severity::Error,
    fix_in: FixIn::Exporter,
    harm: Harm::Data,
    checks: "Each attribute that is not optional has a value.",
    why: "Programs rely on these values, and may drop the instance or stop without one.",
    advice: "The exporter leaves this value out, and you cannot set it in the model. Try a newer \
             exporter and tell its maker, or accept the finding in the baseline.",
};

const REQUIRED_NAME: Rule = Rule {
    title: "Name is missing",
    fix_in: FixIn::Model,
    advice: "Give it a name in the authoring tool.",
    ..REQUIRED
};

const DERIVED: Rule = Rule {
    name: "schema/derived-attribute",
    title: "Empty or derived value is written wrongly",
    severity: Severity::Error,
    fix_in: FixIn::Exporter,
    harm: Harm::Form,
    checks: "An attribute is written as * if its class derives it, and only then.",
    why: "A value in such a place is ignored, and a * elsewhere leaves the attribute without one.",
    advice: "Most programs cope with this. Try a newer exporter, or accept the finding in the \
             baseline.",
};

/// The classes with a required Name that is typed in the authoring tool.
const NAMED_BY_PEOPLE: &[&str] = &[
    "IfcMaterial",
    "IfcClassification",
    "IfcDocumentInformation",
    "IfcPresentationLayerAssignment",
];

/// What is checked on each instance of one class.
struct ClassChecks<'a> {
    class: &'static Class,
    nestings: Vec<Nesting>,
    /// Those whose bounds this model could break.
    inverses: Vec<&'static Inverse>,
    checker: &'a TypeChecker<'a>,
    damage: &'a Damage<'a>,
}

pub fn check(context: &Context, damage: &Damage, skim: &Skim) -> Vec<Finding> {
    let model = context.model;
    let checker = TypeChecker::new(model, damage);
    let prepare = |class| Some(ClassChecks::new(model, class, &checker, damage));
    let mut findings = each_by_class(context, prepare, |checks, instance, found| {
        checks.check(instance, skim.is_sound(instance.handle()), found);
    });
    findings.extend(unknown_classes(model, damage));
    findings
}

fn unknown_classes(model: &Model, damage: &Damage) -> Vec<Finding> {
    /// A search for a near miss takes a millisecond.
    const MOST_HINTS: usize = 50;
    let mut messages: HashMap<_, Message> = HashMap::default();
    let unknown = model.instances_at(model.handles_of_unknown_class());
    let reported = unknown.filter(|&instance| !damage.is_garbled(instance)).map(|instance| {
        let with_hint = messages.len() < MOST_HINTS;
        let message = (messages.entry(instance.class_name()))
            .or_insert_with_key(|name| no_such_class(model, name, with_hint));
        blaming_drafts(model, UNKNOWN.on(instance, message.clone()))
    });
    reported.collect()
}

fn no_such_class(model: &Model, name: &str, with_hint: bool) -> Message {
    let release = model.release().name();
    let elsewhere = |other: Release| Some((other, other.schema().find_class(name)?.name));
    if name.is_empty() {
        message!("The record names no class; IFC has no instances of several classes at once")
    } else if let Some((other, name)) = Release::ALL.into_iter().find_map(elsewhere) {
        message!("{} is a class of {}, but this file is read as {}", name, other.name(), release)
    } else {
        let known = model.schema.classes.iter().map(|class| class.name);
        let hint = if with_hint { suggestion(name, known) } else { String::new() };
        message!("{} has no class {}{}", release, fit(name, LONGEST_WORD), Fact::Detail(hint))
    }
}

impl<'a> ClassChecks<'a> {
    fn new(
        model: &Model,
        class: &'static Class,
        checker: &'a TypeChecker<'a>,
        damage: &'a Damage<'a>,
    ) -> Self {
        let (schema, release) = (model.schema, model.release());
        let nesting = |attribute: &Attribute| Nesting {
            depth: 0,
            unique: facts::depth_of_unique_list(schema, class, attribute.name),
            most_bits: facts::bits(release, attribute.name),
        };
        let may_break = |inverse: &&Inverse| {
            let sources = model.handles(&schema.classes[usize::from(inverse.source)]).len();
            inverse.name != facts::MISPRINTED_INVERSE
                && (!inverse.bounds.contains(0) || !inverse.bounds.contains(sources))
        };
        ClassChecks {
            class,
            nestings: class.attributes.iter().map(nesting).collect(),
            inverses: class.inverses.iter().filter(may_break).collect(),
            checker,
            damage,
        }
    }

    fn check(&self, instance: Instance, has_sound_values: bool, found: &mut Vec<Finding>) {
        let (model, class, before) = (instance.model(), self.class, found.len());
        if !has_sound_values {
            self.values(instance, found);
        }
        if class.is_abstract {
            let message =
                message!("{} is abstract, so only its subclasses may be used", class.name);
            found.push(blaming_drafts(model, ABSTRACT.on(instance, message)));
        }
        for inverse in &self.inverses {
            if let Some(finding) = inverses::check(instance, inverse, self.damage) {
                found.push(allowing_for_drafts(model, finding));
            }
        }
        if found.len() > before && self.damage.is_garbled(instance) {
            found.truncate(before);
        }
    }

    fn values(&self, instance: Instance, found: &mut Vec<Finding>) {
        let (model, class, before) = (instance.model(), self.class, found.len());
        let mut values = model.file.parameters(instance.handle().record());
        let mut given = 0;
        for ((attribute, &nesting), value) in
            class.attributes.iter().zip(&self.nestings).zip(&mut values)
        {
            given += 1;
            found.extend(self.attribute(instance, attribute, value, nesting));
        }
        given += values.count();
        if given != class.attributes.len() {
            let message = message!(
                "The record has {}, but in {} an {} has {}",
                Fact::detail(count(given, "value")),
                model.release().name(),
                class.name,
                Fact::detail(count(class.attributes.len(), "attribute"))
            );
            found.truncate(before);
            found.push(blaming_drafts(model, ATTRIBUTE_COUNT.on(instance, message)));
        }
    }

    fn attribute(
        &self,
        instance: Instance,
        attribute: &'static Attribute,
        value: Parameter,
        nesting: Nesting,
    ) -> Option<Finding> {
        let (model, class, name) = (instance.model(), self.class.name, attribute.name);
        let finding = match value {
            Parameter::Derived if attribute.derived => return None,
            _ if attribute.derived => {
                let value = Fact::detail(shown(model, value));
                let message =
                    message!("{} is {}, but an {} derives it and must have *", name, value, class);
                DERIVED.on(instance, message).caused_by(format!("{class}.{name}"))
            }
            Parameter::Derived => {
                let message = message!("{} is *, but an {} does not derive it", name, class);
                DERIVED.on(instance, message).caused_by("*")
            }
            Parameter::Unset if attribute.optional => return None,
            Parameter::Unset => {
                let message = message!("{} is not set, but every {} needs one", name, class);
                if name == "Name" && instance.is_any(NAMED_BY_PEOPLE) {
                    REQUIRED_NAME.on(instance, message)
                } else {
                    REQUIRED.on(instance, message).caused_by(name)
                }
            }
            _ => {
                let complaint = self.checker.check(value, attribute.kind, nesting).err()?;
                let (rule, cause) =
                    (complaint.rule_for(instance), complaint.cause(self.class, name));
                let message = message!("{} {}", attribute_name(instance, name), complaint.words);
                let finding = rule.on(instance, message).caused_by(cause);
                // No draft lets a reference lead nowhere.
                let is_dangling = rule.name == DANGLING.name;
                return Some(if is_dangling { finding } else { blaming_drafts(model, finding) });
            }
        };
        Some(allowing_for_drafts(model, finding))
    }
}

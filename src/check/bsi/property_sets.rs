//! Sets that take a standard name, held against what the standard says of them.

use std::borrow::Cow;

use foldhash::HashMap;

use super::allowance::WorkAllowance;
use super::set_holders::{holder_fault, holders, is_added_by_exporter};
use super::{ACCEPT_HABIT, Inputs, Pass, SINCE_IFC4, quoted_or_unset};
use crate::check::long_records::is_long;
use crate::check::{Finding, FixIn, Harm, Rule, Severity};
use crate::memo::Memo;
use crate::model::{Handle, Instance, Value};
use crate::schema::{Definition, Member, Release, Schema, Simple, StandardSet, Type};
use crate::text::{Fact, message, quoted, shortlisted, suggestion};

pub const PASSES: &[Pass] = &[
    Pass { rules: &[PSE001], releases: &Release::ALL, run: |inputs| PROPERTIES.check(inputs) },
    Pass { rules: &[QTY001], releases: SINCE_IFC4, run: |inputs| QUANTITIES.check(inputs) },
];

const PSE001: Rule = Rule {
    name: "bsi/PSE001",
    title: "Standard property set used wrongly",
    severity: Severity::Error,
    fix_in: FixIn::Export,
    harm: Harm::Data,
    checks: "A property set whose name starts with Pset_ is one of the standard's. It is attached \
             to the classes that it is for, and holds only its own properties, each of the right \
             kind and with a value of the right type.",
    why: "Schedules, IDS requirements and other tools find a fire rating or a U-value by these \
          exact names and types.",
    advice: "Correct the name or the data type in the export's property mapping. Put properties of \
             your own in a set whose name does not start with Pset.",
};

const QTY001: Rule = Rule {
    name: "bsi/QTY001",
    title: "Standard quantity set used wrongly",
    severity: Severity::Error,
    fix_in: FixIn::Exporter,
    harm: Harm::Data,
    checks: "A quantity set whose name starts with Qto_ is one of the standard's, with the \
             MethodOfMeasurement BaseQuantities. It is attached to the classes that it is for, and \
             holds only its own quantities, each of the right kind. For IFC4 and IFC4X3.",
    why: "Cost estimates take lengths, areas and volumes by these exact names.",
    advice: "A quantity take-off may miss these quantities. If they come from a mapping of your \
             own, correct it, or name the set without Qto_. Otherwise try a newer exporter.",
};

/// What can be wrong with a set.
#[derive(Clone, Copy)]
enum SetFault {
    /// A name that is close to a standard one.
    Misspelt,
    OwnName,
    WrongHolder,
    WrongType,
    WrongValue,
    /// One text or number type for another, and the like.
    Harmless,
}

impl SetFault {
    fn title(self) -> &'static str {
        match self {
            SetFault::Misspelt => "Name is nearly that of a standard property",
            SetFault::OwnName => "Own property or set under a standard name",
            SetFault::WrongHolder => "Standard set is on the wrong kind of element",
            SetFault::WrongType => "Standard property has the wrong data type",
            SetFault::WrongValue => "Standard property has a value that is not listed",
            SetFault::Harmless => "Standard set differs slightly from its definition",
        }
    }

    /// The rule of property sets or of quantity sets, as it ranks for this fault.
    fn of(self, rule: Rule) -> Rule {
        let rule = Rule { title: self.title(), ..rule };
        match self {
            SetFault::Misspelt | SetFault::WrongHolder | SetFault::WrongType => rule,
            SetFault::OwnName => Rule { harm: Harm::Form, ..rule },
            SetFault::WrongValue => {
                Rule { fix_in: FixIn::Model, advice: "Choose one of the listed values.", ..rule }
            }
            SetFault::Harmless => {
                Rule { fix_in: FixIn::Exporter, harm: Harm::Form, advice: ACCEPT_HABIT, ..rule }
            }
        }
    }
}

/// What tells property sets from quantity sets.
struct SetKind {
    rule: Rule,
    class: &'static str,
    prefix: &'static str,
    members: &'static str,
    noun: &'static str,
    /// The MethodOfMeasurement that a set must give.
    method: Option<&'static str>,
}

const PROPERTIES: SetKind = SetKind {
    rule: PSE001,
    class: "IfcPropertySet",
    prefix: "Pset_",
    members: "HasProperties",
    noun: "property",
    method: None,
};

const QUANTITIES: SetKind = SetKind {
    rule: QTY001,
    class: "IfcElementQuantity",
    prefix: "Qto_",
    members: "Quantities",
    noun: "quantity",
    method: Some("BaseQuantities"),
};

/// A name that the standard lacks. The search for a near miss is left until all are known.
struct UnknownName<'m> {
    set: Instance<'m>,
    name: Cow<'m, str>,
    /// The standard set that has no such member. None if the name is the set's own.
    within: Option<&'static StandardSet>,
}

/// By member, and by the name of the set that it stands in.
type MemberFaults = Memo<(Handle, &'static str), Option<(SetFault, String)>>;

impl SetKind {
    fn check(&self, inputs: &Inputs) -> Vec<Finding> {
        /// Each search for a near miss is slow, and a name may stand in 100,000 sets.
        const MOST_SEARCHES: usize = 500;
        let standard = inputs.model.release().standard_sets();
        let (mut findings, mut hints) = (Vec::new(), HashMap::default());
        let of_long_members = Memo::default();
        for (found, unknown_names) in
            inputs.each(self.class, |set| self.judge(set, &of_long_members))
        {
            findings.extend(found);
            for unknown in unknown_names {
                let UnknownName { name, within, .. } = &unknown;
                let may_search = hints.len() < MOST_SEARCHES;
                let key = (name.clone(), within.map(|set| set.name));
                let hint = hints.entry(key).or_insert_with(|| match within {
                    _ if !may_search => String::new(),
                    Some(set) => suggestion(name, set.members.iter().map(|member| member.name)),
                    None => suggestion(name, standard.keys().copied()),
                });
                findings.push(self.unknown(&unknown, hint));
            }
        }
        let sets = inputs.model.handles_of(self.class);
        findings.extend(inputs.each_within_allowance(&[self.rule], sets, &|set, allowance| {
            self.judge_holders(set, allowance)
        }));
        findings
    }

    fn unknown(&self, UnknownName { set, name, within }: &UnknownName, hint: &str) -> Finding {
        let (name, release) = (quoted(name), set.model().release().name());
        let message = match within {
            Some(within) => {
                message!("{} is no {} of {} in {}", name, self.noun, within.name, release)
            }
            None => message!("{} is not a standard {} set of {}", name, self.noun, release),
        };
        if !hint.is_empty() {
            let message = message!("{}{}", message, Fact::detail(hint));
            return SetFault::Misspelt.of(self.rule).on(*set, message);
        }
        let cause = if within.is_some() { "own member" } else { "own set" };
        SetFault::OwnName.of(self.rule).on(*set, message).caused_by(cause)
    }

    /// None for a set that is sound, or does not claim to be standard.
    fn judge<'m>(
        &self,
        set: Instance<'m>,
        of_long_members: &MemberFaults,
    ) -> Option<(Vec<Finding>, Vec<UnknownName<'m>>)> {
        let name = set.name().filter(|name| name.starts_with(self.prefix))?;
        let Some(standard) = set.model().release().standard_sets().get(&*name) else {
            return Some((Vec::new(), vec![UnknownName { set, name, within: None }]));
        };
        let (mut findings, mut unknown) = (Vec::new(), Vec::new());
        for member in set.get(self.members).instances() {
            let Some(name) = member.name() else { continue };
            let Some(wanted) = standard.member(&name) else {
                unknown.push(UnknownName { set, name, within: Some(standard) });
                continue;
            };
            let fault = if is_long(member) {
                of_long_members
                    .get((member.handle(), standard.name), || member_fault(member, wanted))
            } else {
                member_fault(member, wanted)
            };
            let Some((fault, words)) = fault else { continue };
            // An exporter that gets Reference wrong does so in every set.
            let cause = match fault {
                SetFault::Harmless => "similar type".into(),
                _ => format!("{name} {words}"),
            };
            let message = message!("{} in {} {}", name, standard.name, words);
            findings.push(fault.of(self.rule).on(set, message).caused_by(cause));
        }
        findings.extend(self.wrong_method(set, standard));
        if findings.is_empty() && unknown.is_empty() {
            return None;
        }
        Some((findings, unknown))
    }

    fn wrong_method(&self, set: Instance, standard: &StandardSet) -> Option<Finding> {
        let (wanted, given) = (self.method?, set.get("MethodOfMeasurement").text());
        if given.as_deref() == Some(wanted) {
            return None;
        }
        let (name, given) = (standard.name, quoted_or_unset(given.as_deref()));
        let message =
            message!("The MethodOfMeasurement of {} is {}, not '{}'", name, &*given, wanted);
        Some(SetFault::Harmless.of(self.rule).on(set, message).caused_by(given))
    }

    fn judge_holders(&self, set: Instance, allowance: &WorkAllowance) -> Vec<Finding> {
        let name = set.name().filter(|name| name.starts_with(self.prefix));
        let standard = name.and_then(|name| set.model().release().standard_sets().get(&*name));
        let Some(standard) = standard else { return Vec::new() };
        let found = holders(set, allowance).filter_map(|holder| {
            let message = message!("{} {}", standard.name, holder_fault(holder, standard)?);
            if is_added_by_exporter(holder, standard) {
                let rule = Rule {
                    title: SetFault::WrongHolder.title(),
                    ..SetFault::Harmless.of(self.rule)
                };
                return Some(rule.on(holder, message).caused_by("added by the exporter"));
            }
            Some(SetFault::WrongHolder.of(self.rule).on(holder, message))
        });
        found.collect()
    }
}

fn member_fault(member: Instance, wanted: &Member) -> Option<(SetFault, String)> {
    let (class, schema) = (member.class()?.name, member.model().schema);
    if class != wanted.class {
        // One value is read alike from a single and from an enumerated property.
        let classes = ["IfcPropertySingleValue", "IfcPropertyEnumeratedValue"];
        let is_alike = classes.contains(&class) && classes.contains(&wanted.class);
        let fault = if is_alike { SetFault::Harmless } else { SetFault::WrongType };
        return Some((fault, format!("is an {class}, but must be an {}", wanted.class)));
    }
    let first = wanted.allowed.first()?;
    if class == "IfcPropertySingleValue" {
        let given = member.get("NominalValue").type_name()?;
        if schema.is_kind_of(given, first) {
            return None;
        }
        let fault =
            if are_alike(schema, given, first) { SetFault::Harmless } else { SetFault::WrongType };
        return Some((fault, format!("holds an {given}, but must hold an {first}")));
    }
    let words = |value: Value| value.text().map_or_else(|| value.to_string(), Cow::into_owned);
    let mut values = member.get("EnumerationValues").items().map(words);
    let stray = values.find(|value| !wanted.allowed.contains(&value.as_str()))?;
    let words = format!("is {}, not {}", quoted(&stray), shortlisted(&wanted.allowed, "or"));
    Some((SetFault::WrongValue, words))
}

/// Whether a value of one type reads the same as one of the other: two texts, two truth values,
/// or two numbers of one unit or of none.
fn are_alike(schema: &Schema, given: &str, wanted: &str) -> bool {
    let reading = |name: &str| {
        let Definition::Alias(aliased) = &schema.find_type(name)?.definition else { return None };
        let Type::Simple(simple) = schema.underlying(aliased) else { return None };
        Some(match simple {
            Simple::String | Simple::Binary => "text".to_owned(),
            Simple::Boolean | Simple::Logical => "truth".to_owned(),
            _ if matches!(name, "IfcInteger" | "IfcReal" | "IfcCountMeasure") => {
                "number".to_owned()
            }
            _ => name.replace("Positive", "").replace("NonNegative", "").replace("Normalised", ""),
        })
    };
    reading(given).is_some_and(|own| Some(own) == reading(wanted))
}

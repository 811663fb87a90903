//! The rules of defined types, which hold wherever a value of the type stands.

use foldhash::HashMap;

use super::evaluator::Evaluator;
use super::limit::ValueLimit::{self, Above, AtLeast, Below, Between, OneSign, Part, Words};
use super::pattern::RuleLabel::{self, Always, FromIfc4, Ifc2x3, Renamed};
use super::rule_name;
use crate::check::schema::{attribute_name, shown};
use crate::check::{Context, Finding, FixIn, Harm, Rule, Severity};
use crate::model::{Glance, Instance, Value};
use crate::schema::{Class, Definition, NamedType, Release, Schema, Type};
use crate::step::{Parameter, Word};
use crate::text::{Fact, message};

/// What all these rules share. Each has its own name and `checks`.
pub const OUT_OF_RANGE: Rule = Rule {
    name: "",
    title: "Value is out of range",
    severity: Severity::Error,
    fix_in: FixIn::Model,
    harm: Harm::Data,
    checks: "",
    why: "A value outside its type means nothing: a length of zero gives a solid with no volume, \
          and a property with such a value is dropped by strict programs.",
    advice: "Correct the value in the authoring tool.",
};

const NO_SIZE: Rule = Rule {
    title: "Shape has a size of zero or less",
    harm: Harm::Elements,
    advice: "Give the element a real height, width and thickness, or delete it.",
    ..OUT_OF_RANGE
};

const ZERO_FOR_EMPTY: Rule = Rule {
    title: "Zero is written where no value is known",
    fix_in: FixIn::Exporter,
    harm: Harm::Form,
    advice: "Fill in the value if you know it. Otherwise try a newer exporter, which may leave it \
             empty, or accept the finding in the baseline.",
    ..OUT_OF_RANGE
};

const WRITTEN_OUT_OF_RANGE: Rule = Rule {
    fix_in: FixIn::Exporter,
    advice: "Try a newer exporter or tell its maker, or accept the finding in the baseline.",
    ..OUT_OF_RANGE
};

/// Who put the value there depends on where it stands.
fn rule_for(owner: Instance, value: Value) -> Rule {
    let is_size = value.type_name() == Some("IfcPositiveLengthMeasure");
    if is_size && owner.is_any(&["IfcSolidModel", "IfcCsgPrimitive3D", "IfcProfileDef"]) {
        NO_SIZE
    } else if owner.is_a("IfcRepresentationItem") {
        WRITTEN_OUT_OF_RANGE
    } else if value.number() == Some(0.0) {
        ZERO_FOR_EMPTY
    } else if owner.is_a("IfcProperty") {
        OUT_OF_RANGE
    } else {
        WRITTEN_OUT_OF_RANGE
    }
}

const ANGLE: &str = "IfcCompoundPlaneAngleMeasure";

const LIMITS: &[(&str, RuleLabel, ValueLimit)] = &[
    ("IfcPositiveLengthMeasure", Always("WR1"), Above(0.0)),
    ("IfcPositivePlaneAngleMeasure", Always("WR1"), Above(0.0)),
    ("IfcPositiveRatioMeasure", Always("WR1"), Above(0.0)),
    ("IfcPositiveInteger", FromIfc4("WR1"), Above(0.0)),
    ("IfcHeatingValueMeasure", Always("WR1"), Above(0.0)),
    ("IfcCardinalPointReference", FromIfc4("GreaterThanZero"), Above(0.0)),
    ("IfcNonNegativeLengthMeasure", FromIfc4("NotNegative"), AtLeast(0.0)),
    ("IfcNormalisedRatioMeasure", Always("WR1"), Between(0.0, 1.0)),
    ("IfcSpecularRoughness", Always("WR1"), Between(0.0, 1.0)),
    ("IfcPHMeasure", Always("WR21"), Between(0.0, 14.0)),
    ("IfcDimensionCount", Always("WR1"), Between(1.0, 3.0)),
    ("IfcMonthInYearNumber", Renamed("WR1", "ValidRange"), Between(1.0, 12.0)),
    ("IfcDayInMonthNumber", FromIfc4("ValidRange"), Between(1.0, 31.0)),
    ("IfcDayInWeekNumber", FromIfc4("ValidRange"), Between(1.0, 7.0)),
    ("IfcDaylightSavingHour", Ifc2x3("WR1"), Between(0.0, 2.0)),
    ("IfcHourInDay", Ifc2x3("WR1"), Between(0.0, 23.0)),
    ("IfcMinuteInHour", Ifc2x3("WR1"), Between(0.0, 59.0)),
    ("IfcSecondInMinute", Ifc2x3("WR1"), Below(60.0)),
    (ANGLE, Ifc2x3("WR1"), Part(0, &Between(-360.0, 359.0))),
    (ANGLE, Ifc2x3("WR2"), Part(1, &Between(-60.0, 59.0))),
    (ANGLE, Ifc2x3("WR3"), Part(2, &Between(-60.0, 59.0))),
    (ANGLE, Ifc2x3("WR4"), OneSign(3)),
    (ANGLE, FromIfc4("MinutesInRange"), Part(1, &Between(-59.0, 59.0))),
    (ANGLE, FromIfc4("SecondsInRange"), Part(2, &Between(-59.0, 59.0))),
    (ANGLE, FromIfc4("MicrosecondsInRange"), Part(3, &Between(-999_999.0, 999_999.0))),
    (ANGLE, FromIfc4("ConsistentSign"), OneSign(4)),
    ("IfcBoxAlignment", Always("WR1"), Words(&BOX_ALIGNMENTS)),
    ("IfcFontStyle", Always("WR1"), Words(&["normal", "italic", "oblique"])),
    ("IfcFontVariant", Always("WR1"), Words(&["normal", "small-caps"])),
    ("IfcFontWeight", Always("WR1"), Words(&FONT_WEIGHTS)),
    ("IfcTextAlignment", Always("WR1"), Words(&["left", "right", "center", "justify"])),
    ("IfcTextDecoration", Always("WR1"), Words(&DECORATIONS)),
    ("IfcTextTransformation", Always("WR1"), Words(&TRANSFORMATIONS)),
];

#[rustfmt::skip]
const BOX_ALIGNMENTS: [&str; 9] = [
    "top-left", "top-middle", "top-right",
    "middle-left", "center", "middle-right",
    "bottom-left", "bottom-middle", "bottom-right",
];
const FONT_WEIGHTS: [&str; 11] =
    ["normal", "small-caps", "100", "200", "300", "400", "500", "600", "700", "800", "900"];
const DECORATIONS: [&str; 5] = ["none", "underline", "overline", "line-through", "blink"];
const TRANSFORMATIONS: [&str; 4] = ["capitalize", "uppercase", "lowercase", "none"];

pub fn limits(release: Release) -> impl Iterator<Item = TypeRule> {
    LIMITS.iter().filter_map(move |(owner, label, limit)| {
        Some(TypeRule { name: rule_name(owner, label.of(release)?), owner, limit })
    })
}

pub struct TypeRule {
    pub name: String,
    pub owner: &'static str,
    pub limit: &'static ValueLimit,
}

/// Where in a value of some type there is something to check.
#[derive(Default)]
pub struct ValueChecks {
    /// Positions in [`TypeRules::rules`].
    rules: Vec<usize>,
    members: Option<Box<ValueChecks>>,
    /// The value names its own type, which may have rules.
    is_select: bool,
}

pub struct TypeRules {
    schema: &'static Schema,
    rules: Vec<TypeRule>,
    /// By the keyword that a value in a select has.
    by_keyword: HashMap<Box<[u8]>, ValueChecks>,
    /// By position in the schema's types.
    has_rules: Vec<bool>,
}

impl TypeRules {
    pub fn new(context: &Context) -> TypeRules {
        let schema = context.model.schema;
        let rules =
            limits(schema.release).filter(|rule| context.options.selection.includes(&rule.name));
        let mut type_rules = TypeRules {
            schema,
            rules: rules.collect(),
            by_keyword: HashMap::default(),
            has_rules: Vec::new(),
        };
        let aliases = (0..).zip(&schema.types).filter_map(|(id, named)| {
            let Definition::Alias(_) = named.definition else { return None };
            let checks = type_rules.checks_for(&Type::Named(id))?;
            Some((named.name.as_bytes().to_ascii_uppercase().into(), checks))
        });
        type_rules.by_keyword = aliases.collect();
        let has_rules =
            |named: &NamedType| type_rules.of_keyword(Word(named.name.as_bytes())).is_some();
        type_rules.has_rules = schema.types.iter().map(has_rules).collect();
        type_rules
    }

    /// The attributes worth a look, by position.
    pub fn of(&self, class: &Class) -> Vec<(usize, ValueChecks)> {
        let written = class.attributes.iter().enumerate().filter(|(_, known)| !known.derived);
        written
            .filter_map(|(position, known)| Some((position, self.checks_for(known.kind)?)))
            .collect()
    }

    fn checks_for(&self, kind: &Type) -> Option<ValueChecks> {
        let named = match kind {
            Type::Simple(_) | Type::Class(_) => return None,
            Type::Aggregate(_, _, member) => {
                return Some(ValueChecks {
                    members: Some(self.checks_for(member)?.into()),
                    ..ValueChecks::default()
                });
            }
            Type::Named(id) => &self.schema.types[usize::from(*id)],
        };
        let inherited = match &named.definition {
            Definition::Alias(aliased) => self.checks_for(aliased),
            Definition::Enumeration(_) => None,
            Definition::Select(members) => {
                (members.iter().find_map(|member| self.checks_for(member)))
                    .map(|_| ValueChecks { is_select: true, ..ValueChecks::default() })
            }
        };
        let own = (0..self.rules.len()).filter(|&n| self.rules[n].owner == named.name);
        own.fold(inherited, |checks, rule| {
            let mut checks = checks.unwrap_or_default();
            checks.rules.push(rule);
            Some(checks)
        })
    }

    /// A finding for each rule that an attribute breaks.
    pub fn check(
        &self,
        checks: &ValueChecks,
        instance: Instance,
        position: usize,
        evaluator: &Evaluator,
        found: &mut Vec<Finding>,
    ) {
        let may_name_type_with_rules = match evaluator.skim.glance(instance.handle()) {
            Glance::Untyped { .. } => false,
            Glance::Typed(kind) => self.has_rules[usize::from(kind)],
            Glance::Doubtful | Glance::SeveralTyped => true,
        };
        if checks.is_select && checks.rules.is_empty() && !may_name_type_with_rules {
            return;
        }
        let mut broken = Vec::new();
        self.search(checks, instance.at(position), "is", &mut broken);
        for (rule, verb, value) in broken {
            let Some(class) = instance.class() else { return };
            if evaluator.is_damaged(instance, position) {
                return;
            }
            let TypeRule { name, owner, limit } = &self.rules[rule];
            let attribute = attribute_name(instance, class.attributes[position].name);
            let ranked = rule_for(instance, value);
            let cause = if ranked.title == ZERO_FOR_EMPTY.title {
                "zero".into()
            } else {
                format!("{}: {attribute}", class.name)
            };
            let value = Fact::Detail(shown(instance.model(), value.untyped()));
            let message = message!(
                "{} {} {}, but must be {} ({})",
                attribute,
                verb,
                value,
                limit.to_string(),
                *owner
            );
            found.push(Finding {
                rule: name.clone().into(),
                ..ranked.on(instance, message).caused_by(cause)
            });
        }
    }

    fn of_keyword(&self, keyword: Word) -> Option<&ValueChecks> {
        self.by_keyword.get(keyword.upper().as_bytes())
    }

    /// Keeps the first value that breaks each rule.
    fn search<'m>(
        &self,
        checks: &ValueChecks,
        value: Value<'m>,
        verb: &'static str,
        broken: &mut Vec<Broken<'m>>,
    ) {
        for &rule in &checks.rules {
            let fails = self.rules[rule].limit.allows(value) == Some(false);
            if fails && broken.iter().all(|&(known, ..)| known != rule) {
                broken.push((rule, verb, value));
            }
        }
        if let Some(members) = &checks.members {
            value.items().for_each(|item| self.search(members, item, "holds", broken));
        }
        if checks.is_select
            && let Parameter::Typed(keyword, _) = value.raw
            && let Some(own) = self.of_keyword(keyword)
        {
            self.search(own, value, verb, broken);
        }
    }
}

/// A rule, the verb that goes with the value, and the value.
type Broken<'m> = (usize, &'static str, Value<'m>);

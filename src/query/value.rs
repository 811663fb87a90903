//! One value of a field, and what a filter may compare it as.

use std::borrow::Cow;

use super::number::{DeclaredNumber, MeasureKind, from_si};
use crate::check::Finding;
use crate::flight::Dimension;
use crate::model::{Classification, Instance, Model, Property, Unit, Value};
use crate::project::Project;

/// Reals that differ by less than this share of their size are equal.
const NOISE: f64 = 1e-9;

pub enum FieldValue<'m> {
    Text(Cow<'m, str>),
    Id(u64),
    Count(usize),
    /// From the geometry. Runs add up to something, but headrooms do not.
    Measured {
        si: f64,
        dimension: Dimension,
        is_summed: bool,
    },
    /// In metres.
    Coordinate(f64),
    Attribute(Value<'m>, &'m Model),
    Property(Property<'m>),
    Instance(Instance<'m>),
    File(&'m Model),
    Finding(&'m Finding),
}

pub enum Comparable<'m> {
    Text(Cow<'m, str>),
    Boolean(bool),
    /// `slack` is how far from it, in SI units, another number is still equal.
    Number {
        plain: f64,
        si: f64,
        slack: f64,
        kind: MeasureKind,
    },
    /// A number that does not say what it measures, with the file whose units it may be in.
    Bare(f64, &'m Model),
}

impl<'m> FieldValue<'m> {
    /// All that it answers to: a material is known by its name and by its category.
    pub fn comparables(&self, project: &'m Project) -> Vec<Comparable<'m>> {
        match *self {
            FieldValue::Text(ref text) => vec![Comparable::Text(text.clone())],
            FieldValue::Id(id) => vec![count(id as f64), Comparable::Text(format!("#{id}").into())],
            FieldValue::Count(amount) => vec![count(amount as f64)],
            FieldValue::Measured { si, dimension, .. } => {
                let slack = 10_f64.powi(-dimension.decimals()) / 2.0;
                let kind = MeasureKind::of_dimension(dimension);
                vec![Comparable::Number { plain: si, si, slack, kind }]
            }
            FieldValue::Coordinate(si) => {
                let plain = from_si(si, project.first().units().length());
                vec![Comparable::Number { plain, si, slack: NOISE, kind: MeasureKind::Length }]
            }
            FieldValue::Attribute(value, model) => {
                let of =
                    |one: Value<'m>| of_value(one, one.unit().map(Cow::Borrowed), model, project);
                if value.is_list() { value.items().flat_map(of).collect() } else { of(value) }
            }
            FieldValue::Property(ref property) => {
                let (unit, model) = (property.unit(), property.instance.model());
                let values = property.values().into_iter();
                values.flat_map(|value| of_value(value, unit.clone(), model, project)).collect()
            }
            FieldValue::Instance(instance) => names(instance),
            FieldValue::File(model) => file_names(model).map(Comparable::Text).into(),
            FieldValue::Finding(finding) => {
                let names = [&finding.rule, finding.family(), finding.severity.name()];
                names.map(|text| Comparable::Text(text.into())).into()
            }
        }
    }
}

/// `arch.ifc`, `arch` and `models/arch.ifc`
pub fn file_names(model: &Model) -> [Cow<'_, str>; 3] {
    let short = model.short_name();
    let stem = short.rsplit_once('.').map_or(&*short, |(stem, _)| stem).to_owned();
    [short, stem.into(), Cow::from(&model.name)]
}

/// A set of layers keeps its name under another name.
pub fn name_of(instance: Instance<'_>) -> Value<'_> {
    let name = instance.get("Name");
    if name.is_set() { name } else { instance.get("LayerSetName") }
}

fn of_value<'m>(
    value: Value<'m>,
    unit: Option<Cow<'m, Unit>>,
    model: &'m Model,
    project: &'m Project,
) -> Vec<Comparable<'m>> {
    if let Some(instance) = value.instance() {
        return names(instance);
    }
    let comparable = if let Some(number) = DeclaredNumber::new(value, unit, model, project) {
        of_number(&number, model)
    } else if let Some(truth) = value.boolean() {
        Comparable::Boolean(truth)
    } else if value.is("U") {
        Comparable::Text("UNKNOWN".into())
    } else if let Some(text) = value.text().or_else(|| value.item()) {
        Comparable::Text(text)
    } else {
        return Vec::new();
    };
    vec![comparable]
}

fn of_number<'m>(number: &DeclaredNumber, model: &'m Model) -> Comparable<'m> {
    let (plain, si) = (number.plain, number.si());
    let kind = match (number.kind, &number.unit) {
        (MeasureKind::Bare, None) => return Comparable::Bare(plain, model),
        // Its own unit is none that a filter can name.
        (MeasureKind::Bare, Some(_)) => MeasureKind::Other("IfcMeasureWithUnit"),
        (kind, _) => kind,
    };
    Comparable::Number { plain, si, slack: slack(si), kind }
}

/// How far from a number another is still equal.
pub fn slack(number: f64) -> f64 {
    /// A whole number may be a code, whose last digit counts however long it is.
    const MOST: f64 = 0.1;
    (number.abs() * NOISE).min(MOST)
}

fn count<'m>(amount: f64) -> Comparable<'m> {
    Comparable::Number { plain: amount, si: amount, slack: 0.0, kind: MeasureKind::Count }
}

fn names(instance: Instance<'_>) -> Vec<Comparable<'_>> {
    let texts = ["GlobalId", "Category", "LongName"].map(|name| instance.get(name).text());
    let names = [name_of(instance).text(), Classification::code_of(instance)];
    names.into_iter().chain(texts).flatten().map(Comparable::Text).collect()
}

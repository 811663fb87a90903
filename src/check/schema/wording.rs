//! Instances, values, types and bounds as a message names them.

use crate::model::{Instance, Model};
use crate::schema::{CountRange, Schema, Simple, Type};
use crate::step::{List, Parameter};
use crate::text::{Fact, fit, message, number, quoted};

/// Values nest no deeper than this in IFC.
const DEEPEST: usize = 3;
/// In columns: room for the longest name in IFC. It is part of some causes, and so of their keys.
pub const LONGEST_WORD: usize = 60;
/// In columns: enough to tell binary data by.
const MOST_DIGITS: usize = 20;

/// `IfcBuildingStorey 'Level 1'`, or `IfcBuildingStorey #12` if it has no name.
pub fn named(instance: Instance) -> Fact {
    match instance.given_name() {
        Some(name) => message!("{} {}", instance.class_name(), quoted(&name)).into(),
        None => instance.into(),
    }
}

/// What to call an attribute. People know the value of a property by the property's name.
pub fn attribute_name(owner: Instance, attribute: &str) -> String {
    if attribute.contains("Value")
        && owner.is_any(&["IfcProperty", "IfcPhysicalQuantity"])
        && let Some(name) = owner.given_name()
    {
        return format!("The value of {}", quoted(&name));
    }
    attribute.to_owned()
}

/// `'Oak'`, `IfcLabel('Oak')`, `(0, 2.5)`, `IfcWall #12`
pub fn shown(model: &Model, value: Parameter) -> String {
    shown_within(model, value, DEEPEST)
}

fn shown_within(model: &Model, value: Parameter, depth: usize) -> String {
    const MOST_ITEMS: usize = 4;
    let inside = |mut items: List| {
        let first =
            items.by_ref().take(MOST_ITEMS).map(|item| shown_within(model, item, depth - 1));
        let first = first.collect::<Vec<_>>().join(", ");
        format!("({first}{})", if items.next().is_some() { ", ..." } else { "" })
    };
    match value {
        Parameter::Unset => "not set".into(),
        Parameter::Derived => "*".into(),
        Parameter::Integer(integer) => integer.to_string(),
        Parameter::Real(real) => number(real),
        Parameter::Text(text) => quoted(&text.decode()),
        Parameter::Enumeration(word) | Parameter::Damaged(word) => {
            fit(&word.upper(), LONGEST_WORD).into()
        }
        Parameter::Binary(digits) => format!("\"{}\"", fit(&digits.upper(), MOST_DIGITS)),
        Parameter::Reference(id) => model.by_id(id).map_or(format!("#{id}"), |to| to.to_string()),
        Parameter::List(_) | Parameter::Typed(..) if depth == 0 => "...".into(),
        Parameter::List(items) => inside(items),
        Parameter::Typed(keyword, items) => {
            let known = model.schema.find_type(keyword.0).map(|known| known.name.into());
            format!(
                "{}{}",
                fit(&known.unwrap_or_else(|| keyword.upper()), LONGEST_WORD),
                inside(items)
            )
        }
    }
}

/// The same text for equal values, however the file writes them.
pub fn spelling(value: Parameter) -> String {
    spelling_within(value, DEEPEST)
}

fn spelling_within(value: Parameter, depth: usize) -> String {
    let inside = |items: List| {
        items.map(|item| spelling_within(item, depth - 1)).collect::<Vec<_>>().join(",")
    };
    match value {
        Parameter::Text(text) => format!("{:?}", text.decode()),
        Parameter::Integer(whole) => whole.to_string(),
        // Adding zero turns -0 into 0.
        Parameter::Real(real) => (real + 0.0).to_string(),
        Parameter::Reference(id) => format!("#{id}"),
        Parameter::Enumeration(word) | Parameter::Binary(word) => word.to_string(),
        Parameter::List(items) if depth > 0 => format!("({})", inside(items)),
        Parameter::Typed(keyword, items) if depth > 0 => format!("{keyword}({})", inside(items)),
        _ => "$".into(),
    }
}

/// `an IfcWall`, `a list`
pub fn with_article(noun: &str) -> String {
    let vowel = noun.starts_with(['I', 'a', 'e', 'i', 'o']);
    format!("{} {noun}", if vowel { "an" } else { "a" })
}

/// `an IfcLabel (a string)`
pub fn expected(schema: &Schema, kind: &Type) -> String {
    match kind {
        Type::Simple(simple) => match simple {
            Simple::Binary => "binary digits",
            Simple::Boolean => ".T. or .F.",
            Simple::Integer => "a whole number",
            Simple::Logical => ".T., .F. or .U.",
            Simple::Number | Simple::Real => "a number",
            Simple::String => "a string",
        }
        .into(),
        Type::Class(id) => with_article(schema.classes[usize::from(*id)].name),
        Type::Aggregate(..) => "a list".into(),
        Type::Named(id) => match schema.underlying(kind) {
            Type::Named(_) => with_article(schema.types[usize::from(*id)].name),
            underlying => expected(schema, underlying),
        },
    }
}

/// `exactly 1`, `at least 2`, `1 to 3`
pub fn allowed(bounds: CountRange) -> String {
    match (bounds.min, bounds.max) {
        (_, Some(0)) => "none".into(),
        (min, Some(max)) if min == max => format!("exactly {min}"),
        (0, Some(max)) => format!("at most {max}"),
        (min, Some(max)) => format!("{min} to {max}"),
        (min, None) => format!("at least {min}"),
    }
}

//! A model's value as IDS sees it, and an IDS's text as a value.

use std::borrow::Cow;

use crate::model::{Unit, Value};
use crate::step::Parameter;
use crate::text::{number, quoted};

pub enum IdsValue<'m> {
    Unset,
    /// An empty text or list, or the logical value unknown.
    Empty,
    Text(Cow<'m, str>),
    Boolean(bool),
    Integer(i64),
    /// In SI units.
    Real(f64),
    /// An instance or a list, which meets no constraint.
    Opaque,
}

impl<'m> IdsValue<'m> {
    pub fn new(value: Value<'m>, unit: Option<&Unit>) -> IdsValue<'m> {
        let real = |real| IdsValue::Real(unit.map_or(real, |unit| unit.to_si(real)));
        match value.untyped() {
            Parameter::Unset | Parameter::Derived => IdsValue::Unset,
            Parameter::Text(text) if text.0.is_empty() => IdsValue::Empty,
            Parameter::Text(text) => IdsValue::Text(text.decode()),
            Parameter::Enumeration(word) if word.is("U") => IdsValue::Empty,
            Parameter::Enumeration(word) | Parameter::Binary(word) => {
                value.boolean().map_or_else(|| IdsValue::Text(word.upper()), IdsValue::Boolean)
            }
            Parameter::Integer(integer) if value.is_real() => real(integer as f64),
            Parameter::Integer(integer) => IdsValue::Integer(integer),
            Parameter::Real(number) => real(number),
            Parameter::List(_) if value.items().next().is_none() => IdsValue::Empty,
            _ => IdsValue::Opaque,
        }
    }

    pub fn number(&self) -> Option<f64> {
        match self {
            IdsValue::Integer(integer) => Some(*integer as f64),
            IdsValue::Real(real) => Some(*real),
            _ => None,
        }
    }

    /// Also of a text that is a number: exporters write many numbers as labels.
    pub fn read_as_number(&self) -> Option<f64> {
        match self {
            IdsValue::Text(text) => parse_real(text).filter(|number| number.is_finite()),
            _ => self.number(),
        }
    }
}

/// A value for a message, and what it is in the units of the IDS: `900 mm (0.9 in SI units)`.
pub fn shown(value: Value, unit: Option<&Unit>) -> String {
    match (IdsValue::new(value, unit), unit) {
        (IdsValue::Unset, _) => "not set".into(),
        (IdsValue::Empty, _) if value.is("U") => "unknown".into(),
        (IdsValue::Empty, _) => "empty".into(),
        (IdsValue::Text(text), _) => quoted(&text),
        (IdsValue::Real(si), Some(unit)) if Some(si) != value.number() => {
            format!("{value}{} ({} in SI units)", unit.suffix(), in_full(si))
        }
        (IdsValue::Real(real), _) => in_full(real) + &unit.map(Unit::suffix).unwrap_or_default(),
        (IdsValue::Opaque, _) if value.is_list() => "a list".into(),
        _ => value.instance().map_or_else(|| value.to_string(), |instance| instance.to_string()),
    }
}

/// With every digit that can decide a comparison.
pub fn in_full(real: f64) -> String {
    match format!("{real:.10e}").parse::<f64>() {
        Ok(rounded) if (1e-12..1e15).contains(&rounded.abs()) => rounded.to_string(),
        _ => number(real),
    }
}

pub fn parse_boolean(text: &str) -> Option<bool> {
    match &*text.trim().to_ascii_lowercase() {
        "true" | "1" => Some(true),
        "false" | "0" => Some(false),
        _ => None,
    }
}

pub fn parse_integer(text: &str) -> Option<i64> {
    text.trim().parse().ok()
}

pub fn parse_real(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|real: &f64| !real.is_nan())
}

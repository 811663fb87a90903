//! What an IDS says of a name or a value, and whether a model's meets it.

use std::fmt;
use std::ops::RangeInclusive;

use foldhash::HashSet;

use super::pattern::XsdPattern;
use super::range::RangeEnd;
use super::value::{IdsValue, in_full, parse_boolean, parse_integer, parse_real};
use crate::text::{quoted, shortlisted};

/// Within this, both relative and absolute, IDS takes two reals to be equal.
const TOLERANCE: f64 = 1e-6;

/// A simple value or a restriction. All its parts must hold.
#[derive(Default)]
pub struct Constraint {
    /// One of these, unless there are none.
    pub choices: AllowedValues,
    /// One of these, unless there are none.
    pub patterns: Vec<XsdPattern>,
    pub limits: Vec<RangeEnd>,
    pub length: Option<RangeInclusive<u64>>,
    pub total_digits: Option<u64>,
    pub fraction_digits: Option<u64>,
}

/// A classification's codes may be listed by the thousand, so texts are hashed.
#[derive(Default)]
pub struct AllowedValues {
    pub in_order: Vec<String>,
    texts: HashSet<String>,
}

impl AllowedValues {
    pub fn new(in_order: Vec<String>) -> AllowedValues {
        AllowedValues { texts: in_order.iter().cloned().collect(), in_order }
    }

    fn admit(&self, value: &IdsValue) -> bool {
        let mut choices = self.in_order.iter();
        match *value {
            _ if self.in_order.is_empty() => true,
            IdsValue::Text(ref text) => self.texts.contains(&**text),
            IdsValue::Boolean(boolean) => choices.any(|one| parse_boolean(one) == Some(boolean)),
            IdsValue::Integer(integer) => choices.any(|one| parse_integer(one) == Some(integer)),
            IdsValue::Real(real) => self.reals().any(|wanted| is_equal(real, wanted)),
            _ => false,
        }
    }

    pub fn reals(&self) -> impl Iterator<Item = f64> {
        self.in_order.iter().filter_map(|choice| parse_real(choice))
    }
}

/// The ends of the tolerance are within it, though binary reals cannot hit them exactly.
fn is_equal(found: f64, wanted: f64) -> bool {
    let slack = 4.0 * f64::EPSILON * (wanted.abs() + TOLERANCE);
    wanted.is_finite() && (found - wanted).abs() <= (wanted.abs() + 1.0) * TOLERANCE + slack
}

impl Constraint {
    pub fn admits(&self, value: &IdsValue) -> bool {
        let fits_kind = match value {
            IdsValue::Text(text) => self.admits_form_of(text),
            IdsValue::Unset | IdsValue::Empty | IdsValue::Opaque => false,
            _ => self.patterns.is_empty() && self.length.is_none(),
        };
        fits_kind
            && self.choices.admit(value)
            && self.limits.iter().all(|limit| limit.admits(value))
            && self.admits_digits_of(value)
    }

    pub fn admits_text(&self, text: &str) -> bool {
        self.admits(&IdsValue::Text(text.into()))
    }

    fn admits_form_of(&self, text: &str) -> bool {
        (self.patterns.is_empty() || self.patterns.iter().any(|pattern| pattern.matches(text)))
            && (self.length.as_ref()).is_none_or(|it| it.contains(&(text.chars().count() as u64)))
    }

    fn admits_digits_of(&self, value: &IdsValue) -> bool {
        if self.total_digits.is_none() && self.fraction_digits.is_none() {
            return true;
        }
        let Some(number) = value.read_as_number() else { return false };
        let text = in_full(number.abs());
        let (whole, fraction) = text.split_once('.').unwrap_or((&text, ""));
        let total = whole.trim_start_matches('0').len() + fraction.len();
        self.total_digits.is_none_or(|most| total as u64 <= most)
            && self.fraction_digits.is_none_or(|most| fraction.len() as u64 <= most)
    }

    /// As a name in a sentence: `FireRating`, or `(matching "Fire.*")`.
    pub fn as_name(&self) -> String {
        match self.choices.in_order.as_slice() {
            [] => format!("({self})"),
            [name] => name.clone(),
            names => format!("({})", shortlisted(names, "or")),
        }
    }
}

/// `equal to "EI30" or "EI60"`, `at least 0.9 and less than 2`
impl fmt::Display for Constraint {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut parts = Vec::new();
        if let choices @ [_, ..] = self.choices.in_order.as_slice() {
            parts
                .push(format!("equal to {}", shortlisted(choices.iter().map(|c| quoted(c)), "or")));
        }
        if !self.patterns.is_empty() {
            let patterns = self.patterns.iter().map(|pattern| quoted(&pattern.text));
            parts.push(format!("matching {}", shortlisted(patterns, "or")));
        }
        parts.extend(self.limits.iter().map(RangeEnd::to_string));
        parts.extend(self.length.clone().map(|length| match length.into_inner() {
            (least, most) if least == most => format!("{most} characters long"),
            (least, u64::MAX) => format!("at least {least} characters long"),
            (0, most) => format!("at most {most} characters long"),
            (least, most) => format!("{least} to {most} characters long"),
        }));
        parts.extend(self.total_digits.map(|most| format!("of at most {most} digits")));
        parts.extend(self.fraction_digits.map(|most| format!("of at most {most} decimals")));
        if parts.is_empty() {
            f.write_str("of any value")
        } else {
            f.write_str(&parts.join(" and "))
        }
    }
}

//! One end of a range of numbers, dates, times or durations.

use std::cmp::Ordering;
use std::fmt;

use super::value::{IdsValue, parse_real};

/// Ranges have no tolerance, but a value that differs from its limit by only this share is on
/// the limit: the rest is noise from the exporter or from the change of units.
const NOISE: f64 = 1e-10;

/// In seconds. A year is the calendar's average, and twelve months.
const DAY: f64 = 86_400.0;
const YEAR: f64 = 365.2425 * DAY;

pub struct RangeEnd {
    text: String,
    at: Position,
    /// Where values must lie, as seen from the limit.
    pub side: Ordering,
    is_inclusive: bool,
}

enum Position {
    Number(f64),
    Seconds(f64),
    /// With its [`calendar_form`]. ISO 8601 puts those of one form in the order of their text.
    DateOrTime(&'static str),
}

impl RangeEnd {
    /// None if the text is nothing that has an order.
    pub fn new(text: &str, side: Ordering, is_inclusive: bool) -> Option<RangeEnd> {
        let text = text.trim();
        let at = match (parse_real(text), parse_duration(text)) {
            (Some(number), _) => Position::Number(number),
            (_, Some(seconds)) => Position::Seconds(seconds),
            _ => Position::DateOrTime(calendar_form(text)?),
        };
        Some(RangeEnd { text: text.to_owned(), at, side, is_inclusive })
    }

    pub fn admits(&self, value: &IdsValue) -> bool {
        let order = self.order_of(value);
        order.is_some_and(|order| order == self.side || order.is_eq() && self.is_inclusive)
    }

    fn order_of(&self, value: &IdsValue) -> Option<Ordering> {
        match (&self.at, value) {
            (&Position::Number(limit), _) => compare(value.read_as_number()?, limit),
            (&Position::Seconds(limit), IdsValue::Text(text)) => {
                compare(parse_duration(text)?, limit)
            }
            (&Position::DateOrTime(form), IdsValue::Text(text))
                if calendar_form(text) == Some(form) =>
            {
                Some(text.get(..self.text.len()).unwrap_or(text).cmp(&self.text))
            }
            _ => None,
        }
    }
}

fn compare(found: f64, limit: f64) -> Option<Ordering> {
    if (found / limit - 1.0).abs() <= NOISE {
        return Some(Ordering::Equal);
    }
    found.partial_cmp(&limit)
}

/// How a date or a time starts, with 0 for any digit. None for any other text.
fn calendar_form(text: &str) -> Option<&'static str> {
    let masked = text.bytes().map(|byte| if byte.is_ascii_digit() { b'0' } else { byte });
    ["0000-00", "00:00"].into_iter().find(|form| masked.clone().take(form.len()).eq(form.bytes()))
}

/// `P1Y6M` or `-PT1.5H`, in seconds.
fn parse_duration(text: &str) -> Option<f64> {
    let text = text.trim();
    let (sign, text) = text.strip_prefix('-').map_or((1.0, text), |rest| (-1.0, rest));
    let text = text.strip_prefix('P').filter(|rest| !rest.is_empty())?;
    let (date, time) = text.split_once('T').unwrap_or((text, ""));
    let days = sum_of(date, &[('Y', YEAR), ('M', YEAR / 12.0), ('W', 7.0 * DAY), ('D', DAY)])?;
    Some(sign * (days + sum_of(time, &[('H', 3600.0), ('M', 60.0), ('S', 1.0)])?))
}

fn sum_of(mut text: &str, units: &[(char, f64)]) -> Option<f64> {
    let mut seconds = 0.0;
    for &(letter, size) in units {
        if let Some((amount, rest)) = text.split_once(letter) {
            seconds += parse_real(amount)? * size;
            text = rest;
        }
    }
    if text.is_empty() { Some(seconds) } else { None }
}

/// `at least 0.9`
impl fmt::Display for RangeEnd {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let words = match (self.side.is_gt(), self.is_inclusive) {
            (true, true) => "at least",
            (true, false) => "more than",
            (false, true) => "at most",
            (false, false) => "less than",
        };
        write!(f, "{words} {}", self.text)
    }
}

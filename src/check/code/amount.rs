//! A figure of a building code, which keeps the unit that the code gives it in.

use std::fmt;

use serde::Deserialize;

use crate::access::{LENGTH_SLACK, SLOPE_SLACK};
use crate::flight::Dimension;
use crate::text::Fact;

const LENGTHS: [(&str, f64); 5] =
    [("mm", 0.001), ("cm", 0.01), ("m", 1.0), ("in", 0.0254), ("ft", crate::text::METRES_PER_FOOT)];

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(try_from = "toml::Value")]
pub struct Amount {
    /// Metres, rise over run, or a count.
    pub value: f64,
    unit: AmountUnit,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum AmountUnit {
    Count,
    Length(&'static str, f64),
    Ratio,
    Percent,
    Degrees,
}

impl TryFrom<toml::Value> for Amount {
    type Error = String;

    fn try_from(written: toml::Value) -> Result<Amount, String> {
        let amount = match &written {
            toml::Value::Integer(count) => {
                Some(Amount { value: *count as f64, unit: AmountUnit::Count })
            }
            toml::Value::String(text) => Amount::parse(text),
            _ => None,
        };
        amount.filter(|amount| amount.value.is_finite() && amount.value >= 0.0).ok_or_else(|| {
            let [length, slope] = [Dimension::Length, Dimension::Slope].map(Amount::example);
            format!("{written} is not {length}, {slope}, or a count")
        })
    }
}

impl Amount {
    fn parse(text: &str) -> Option<Amount> {
        if let Some((rise, run)) = text.split_once(':') {
            let [rise, run] = [rise, run].map(|part| part.trim().parse::<f64>().ok());
            return Some(Amount { value: rise? / run?, unit: AmountUnit::Ratio });
        }
        let text = text.trim();
        let (number, symbol) = text.split_at(text.find(|c: char| !c.is_ascii_digit() && c != '.')?);
        let number: f64 = number.parse().ok()?;
        let (value, unit) = match symbol.trim() {
            "%" => (number / 100.0, AmountUnit::Percent),
            // Nothing is steeper than upright, but the tangent would start again.
            "°" | "deg" => (number.min(90.0).to_radians().tan(), AmountUnit::Degrees),
            symbol => {
                let &(name, size) = LENGTHS.iter().find(|(name, _)| *name == symbol)?;
                (number * size, AmountUnit::Length(name, size))
            }
        };
        Some(Amount { value, unit })
    }

    pub fn example(dimension: Dimension) -> &'static str {
        match dimension {
            Dimension::Length => r#"a length such as "1200 mm", "1.5 m" or "36 in""#,
            Dimension::Slope => r#"a slope such as "1:12", "6 %" or "4.5°""#,
            _ => "a count such as 18",
        }
    }

    pub fn dimension(&self) -> Dimension {
        match self.unit {
            AmountUnit::Count => Dimension::Count,
            AmountUnit::Length(..) => Dimension::Length,
            _ => Dimension::Slope,
        }
    }

    /// Another value in the same unit, for a message.
    pub fn fact(self, value: f64) -> Fact {
        Fact::detail(self.with(value))
    }

    /// Another value in the same unit.
    pub fn with(self, value: f64) -> Amount {
        Amount { value, ..self }
    }

    pub fn is_exceeded_by(&self, value: f64) -> bool {
        value > self.value + self.slack()
    }

    pub fn is_missed_by(&self, value: f64) -> bool {
        value < self.value - self.slack()
    }

    fn slack(&self) -> f64 {
        if self.dimension() == Dimension::Slope { SLOPE_SLACK } else { LENGTH_SLACK }
    }
}

/// With enough decimals to tell any value that breaks a limit from that limit.
impl fmt::Display for Amount {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let rounded = |value: f64, decimals: i32| {
            let scale = 10_f64.powi(decimals);
            (value * scale).round() / scale
        };
        match self.unit {
            AmountUnit::Count => write!(f, "{}", self.value),
            AmountUnit::Length(name, size) => {
                let decimals_to_millimetre = (size * 1000.0).log10().ceil() as i32;
                write!(f, "{} {name}", rounded(self.value / size, decimals_to_millimetre))
            }
            AmountUnit::Ratio if self.value > 0.0 => {
                write!(f, "1:{}", rounded(self.value.recip(), 2))
            }
            AmountUnit::Ratio | AmountUnit::Percent => {
                write!(f, "{}%", rounded(self.value * 100.0, 2))
            }
            AmountUnit::Degrees => write!(f, "{}°", rounded(self.value.atan().to_degrees(), 2)),
        }
    }
}

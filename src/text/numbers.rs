//! Counts, lengths and slopes as an architect reads them.

use serde::Deserialize;

/// The units in which measured values are shown. JSON is always in metres.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum DisplayUnits {
    #[default]
    Metric,
    /// Feet and inches
    Imperial,
}

pub const METRES_PER_FOOT: f64 = 0.3048;

/// In metres. From here on a length would need five digits of millimetres.
const MOST_IN_MILLIMETRES: f64 = 10.0;
/// A longer run for a rise of one is level: it rises less than half a millimetre in a metre.
const LEVEL_RUN: f64 = 2000.0;

impl DisplayUnits {
    /// `1350 mm`, `12.4 m` or `4' 5 1/8"`
    pub fn length(self, metres: f64) -> String {
        match self {
            DisplayUnits::Metric if metres.abs() < MOST_IN_MILLIMETRES => {
                format!("{} mm", rounded(metres * 1000.0, 0))
            }
            DisplayUnits::Metric => format!("{} m", rounded(metres, 2)),
            DisplayUnits::Imperial => feet_and_inches(metres),
        }
    }

    pub fn area(self, square_metres: f64) -> String {
        match self {
            DisplayUnits::Metric => format!("{} m²", rounded(square_metres, 2)),
            DisplayUnits::Imperial => {
                format!("{} ft²", rounded(square_metres / METRES_PER_FOOT.powi(2), 1))
            }
        }
    }

    pub fn volume(self, cubic_metres: f64) -> String {
        match self {
            DisplayUnits::Metric => format!("{} m³", rounded(cubic_metres, 3)),
            DisplayUnits::Imperial => {
                format!("{} ft³", rounded(cubic_metres / METRES_PER_FOOT.powi(3), 1))
            }
        }
    }
}

/// In metres, from `10 mm`, `0.5in` or `0`. Any other bare number could be in any unit.
pub fn parse_length(text: &str) -> Result<f64, String> {
    const UNITS: [(&str, f64); 6] = [
        ("mm", 0.001),
        ("cm", 0.01),
        ("m", 1.0),
        ("in", 0.0254),
        ("ft", METRES_PER_FOOT),
        ("", 0.0),
    ];
    let unit = text.trim().trim_start_matches(|c: char| c.is_ascii_digit() || "-. ".contains(c));
    let amount = text.trim().strip_suffix(unit).and_then(|it| it.trim().parse::<f64>().ok());
    match (
        amount.filter(|amount| amount.is_finite()),
        UNITS.iter().find(|(symbol, _)| *symbol == unit),
    ) {
        (Some(amount), Some((_, size))) if amount == 0.0 || !unit.is_empty() => Ok(amount * size),
        _ => Err(format!("`{text}` is not a length such as 10mm, 0.05m or 2in")),
    }
}

fn feet_and_inches(metres: f64) -> String {
    let sixteenths = (metres.abs() / METRES_PER_FOOT * 192.0).round() as u64;
    let (feet, inches, part) = (sixteenths / 192, sixteenths % 192 / 16, sixteenths % 16);
    let sign = if metres < 0.0 && sixteenths > 0 { "-" } else { "" };
    let feet = if feet > 0 { format!("{feet}' ") } else { String::new() };
    let fraction = match part.trailing_zeros() {
        halvings @ 0..4 => format!(" {}/{}", part >> halvings, 16 >> halvings),
        _ => String::new(),
    };
    format!("{sign}{feet}{inches}{fraction}\"")
}

/// A real without the noise in its last digits: `2.7`, not `2.6999999999999997`.
pub fn number(value: f64) -> String {
    const SIGNIFICANT: i32 = 6;
    if value != 0.0 && !(1e-6..1e15).contains(&value.abs()) {
        return format!("{value:.3e}");
    }
    let whole_digits = (value.abs().log10().floor() as i32).saturating_add(1);
    rounded(value, SIGNIFICANT.saturating_sub(whole_digits).clamp(3, 11) as usize)
}

pub fn rounded_to(value: f64, decimals: i32) -> f64 {
    let factor = 10_f64.powi(decimals);
    // Adding zero turns -0 into 0.
    (value * factor).round() / factor + 0.0
}

/// To 0.1 mm, as JSON gives lengths.
pub fn metres(value: f64) -> f64 {
    rounded_to(value, 4)
}

fn rounded(value: f64, decimals: usize) -> String {
    let text = format!("{value:.decimals$}");
    let text = if decimals > 0 { text.trim_end_matches('0').trim_end_matches('.') } else { &text };
    if text == "-0" { "0" } else { text }.to_owned()
}

/// `5.7° 10% 1:10`, from rise over run.
pub fn slope(ratio: f64) -> String {
    let degrees = ratio.atan().to_degrees();
    format!("{degrees:.1}° {}% {}", rounded(ratio * 100.0, 1), slope_ratio(ratio))
}

/// `1:12`, `1:11.8` or `level`
pub fn slope_ratio(ratio: f64) -> String {
    match ratio.abs().recip() {
        run if run > LEVEL_RUN => "level".into(),
        run => format!("1:{}", rounded(run, if run < 3.0 { 2 } else { 1 })),
    }
}

/// `1 error`, `1,204 errors`
pub fn count(amount: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(amount), if amount == 1 { "" } else { "s" })
}

/// `1,204`
pub fn grouped(amount: usize) -> String {
    let digits = amount.to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lengths_read_in_either_system() {
        assert_eq!(DisplayUnits::Metric.length(1.35), "1350 mm");
        assert_eq!(DisplayUnits::Metric.length(12.4), "12.4 m");
        assert_eq!(DisplayUnits::Imperial.length(1.35), "4' 5 1/8\"");
        assert_eq!(DisplayUnits::Imperial.length(0.1778), "7\"");
    }

    #[test]
    fn a_length_needs_its_unit() {
        let read = ["50mm", " -2 m", "0", "10", "mm", "1e3mm"].map(|text| parse_length(text).ok());
        assert_eq!(read, [Some(0.05), Some(-2.0), Some(0.0), None, None, None]);
        assert!(parse_length(&format!("{}m", "9".repeat(400))).is_err());
    }

    #[test]
    fn numbers_lose_only_their_noise() {
        let shown = [2.699_999_999_999_999_7, 0.0, 1_186_000.25, 0.000_123_456_7].map(number);
        assert_eq!(shown, ["2.7", "0", "1186000.25", "0.000123457"]);
    }

    #[test]
    fn slopes_and_counts_read_naturally() {
        assert_eq!(slope(0.1), "5.7° 10% 1:10");
        assert_eq!(
            (count(1, "error"), count(1204, "note")),
            ("1 error".into(), "1,204 notes".into())
        );
    }
}

//! One limit of a profile.

use serde::Deserialize;

use super::amount::Amount;
use crate::flight::RouteKind;

/// In degrees. A way that turns by less on a landing goes straight on.
const LEAST_TURN: f64 = 30.0;

pub const ROUTE_WIDTH: &str = "route-width";
pub const DOOR_WIDTH: &str = "door-width";
pub const DOOR_HEIGHT: &str = "door-height";
pub const THRESHOLD: &str = "threshold";
/// Each with the key that holds its figure.
pub const ROUTE_RULES: [(&str, &str); 4] =
    [(ROUTE_WIDTH, "min"), (DOOR_WIDTH, "min"), (DOOR_HEIGHT, "min"), (THRESHOLD, "max")];

/// A limit that only step-free routes are held to.
#[derive(Clone)]
pub struct RouteLimit {
    pub amount: Amount,
    pub clause: String,
    /// In metres: the length of way for which a lesser width will do.
    pub for_up_to: Option<f64>,
}

#[derive(Clone)]
pub struct CodeLimit {
    /// As a finding cites it.
    pub clause: String,
    pub min: Option<Amount>,
    pub max: Option<Amount>,
    /// Pairs of a run and the steepest slope up to that run, shortest first. `max` holds beyond them.
    pub max_by_run: Vec<(Amount, Amount)>,
    pub interpolate: bool,
    pub measure: Option<Method>,
    /// None for both.
    pub of: Option<RouteKind>,
    pub at: Option<LandingPosition>,
    pub steeper_than: Option<Amount>,
    pub rise_over: Option<Amount>,
    /// Only for kerb ramps, or only for the others.
    pub kerb_ramp: Option<bool>,
}

impl CodeLimit {
    pub fn is_for(&self, kind: RouteKind) -> bool {
        self.of.is_none_or(|own| own == kind)
    }

    pub fn has_a_figure(&self) -> bool {
        self.min.is_some() || self.max.is_some() || !self.max_by_run.is_empty()
    }

    /// The steepest slope that it allows for a run of this length.
    pub fn steepest(&self, run: f64) -> Option<Amount> {
        let table = &self.max_by_run;
        match table.iter().position(|(longest, _)| !longest.is_exceeded_by(run)) {
            Some(row @ 1..) if self.interpolate => {
                let ((short, steep), (long, gentle)) = (table[row - 1], table[row]);
                let share = ((run - short.value) / (long.value - short.value)).min(1.0);
                // Codes interpolate the n of 1:n.
                Some(gentle.with(((1.0 - share) / steep.value + share / gentle.value).recip()))
            }
            Some(row) => Some(table[row].1),
            None => self.max.or(table.last().map(|(_, gentlest)| *gentlest)),
        }
    }
}

/// Another way to measure than a rule's usual one.
#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Method {
    /// A flight's width of surface, not its clear width.
    Surface,
    /// A landing's slope along the way, not in any direction.
    Along,
    /// A landing's width against that of its flights, not against a figure.
    AgainstFlight,
    /// Handrails along all of a flight, not along half of it.
    FullLength,
    /// The part of a change in level that is not bevelled.
    Vertical,
}

/// Where in a ramp or stair a landing is.
#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum LandingPosition {
    End,
    Between,
    Turn,
}

impl LandingPosition {
    /// `turn` is None unless the landing lies between two flights.
    pub fn holds(self, turn: Option<f64>) -> bool {
        match self {
            LandingPosition::End => turn.is_none(),
            LandingPosition::Between => turn.is_some(),
            LandingPosition::Turn => turn.is_some_and(|turn| turn > LEAST_TURN.to_radians()),
        }
    }
}

//! The limits on what lies at each end of a flight.

use super::breach::{BrokenLimit, FlightPart};
use super::limit::{CodeLimit, Method};
use crate::flight::{Beyond, ClearSize, Dimension, FloorLanding, MeasuredAs};
use crate::text::{Fact, Message, message};

impl<'a> FlightPart<'a> {
    fn landing(self) -> Option<&'a FloorLanding> {
        match &self.end?.beyond {
            Beyond::Landing(landing) => Some(landing),
            _ => None,
        }
    }

    /// `The landing's clear length up to IfcDoor #12`
    fn name_of(self, noun: &str, clear: &ClearSize) -> Message {
        let relation = if noun == "length" { "up to" } else { "beside" };
        match clear.obstacle.map(|obstacle| self.context.project.at(obstacle)) {
            Some(obstacle) => message!("The landing's clear {} {} {}", noun, relation, obstacle),
            None => message!("The landing's {}", noun),
        }
    }

    /// A floor that just ends may go on in what is not measured: a level end of the flight's own
    /// body is often only where it rests, and terrain is no floor.
    fn with_doubts(
        self,
        breach: BrokenLimit,
        landing: &FloorLanding,
        clear: &ClearSize,
    ) -> BrokenLimit {
        let floor = self.context.flights.role(self.context.project.at(landing.floor));
        let is_own_body = matches!(floor, Some(MeasuredAs::Whole(_) | MeasuredAs::Flight(_)));
        if clear.obstacle.is_none() && self.turn.is_none() && (is_own_body || landing.is_on_terrain)
        {
            return BrokenLimit::unsure(message!("{}, unless the floor goes on", breach.message));
        }
        BrokenLimit { other: clear.obstacle, ..breach }.unless(clear.doubt.as_ref())
    }
}

pub fn length(limit: &CodeLimit, on: FlightPart) -> Option<BrokenLimit> {
    let landing = on.landing().filter(|landing| landing.length.size.is_finite())?;
    let breach = limit.broken_by(on.name_of("length", &landing.length), landing.length.size)?;
    Some(on.with_doubts(breach, landing, &landing.length))
}

pub fn width(limit: &CodeLimit, on: FlightPart) -> Option<BrokenLimit> {
    let landing = on.landing()?;
    let clear = landing.width.as_ref().filter(|width| width.size.is_finite())?;
    let what = on.name_of("width", clear);
    if limit.measure != Some(Method::AgainstFlight) {
        return Some(on.with_doubts(limit.broken_by(what, clear.size)?, landing, clear));
    }
    let between_rails = on.context.flights.beside(on.stretch).clear_width.clone();
    let flight = on.stretch.width.min(between_rails.clone().ok().flatten().unwrap_or(f64::MAX));
    if Dimension::Length.forgives(clear.size, (flight, f64::MAX)) {
        return None;
    }
    let (own, flight) = (Fact::Length(clear.size), Fact::Length(flight));
    let breach =
        BrokenLimit::broken(message!("{} is {}, less than its flight's {}", what, own, flight));
    Some(on.with_doubts(breach.unless(between_rails.as_ref().err()), landing, clear))
}

pub fn slope(limit: &CodeLimit, on: FlightPart) -> Option<BrokenLimit> {
    let landing = on.landing()?;
    let is_along = limit.measure == Some(Method::Along);
    limit.broken_by(
        "The landing's slope",
        if is_along { landing.slope_along } else { landing.slope },
    )
}

pub fn level_change(limit: &CodeLimit, on: FlightPart) -> Option<BrokenLimit> {
    let change = on.end?.level_change.as_ref()?;
    let height =
        if limit.measure == Some(Method::Vertical) { change.vertical } else { change.height };
    let way = if height > 0.0 { "up" } else { "down" };
    let what = message!("The step {} to {}", way, on.context.project.at(change.floor));
    let breach = limit.broken_by(what, height.abs())?;
    Some(BrokenLimit { other: Some(change.floor), ..breach }.unless(change.doubt.as_ref()))
}

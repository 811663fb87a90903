//! The limits on a flight as a whole: its slope, size, handrails and headroom.

use super::breach::{BrokenLimit, FlightPart, outside};
use super::limit::{CodeLimit, Method};
use crate::flight::{Handrail, Overhead, Stretch};
use crate::statistics::{greatest, least, median};
use crate::text::{Fact, message};

/// In metres. A handrail that lacks less only stops short at a post, within the spacing of the cuts.
const LEAST_MISSING: f64 = 0.3;

impl FlightPart<'_> {
    /// The sum over this flight and those that it runs into with no landing between.
    pub fn total(self, size: fn(&Stretch) -> f64) -> f64 {
        if self.stretch.slope().is_none() {
            return size(self.stretch);
        }
        let joined =
            [false, true].map(|at_head| self.context.flights.joined(self.stretch, at_head));
        size(self.stretch) + joined.iter().flatten().map(|flight| size(flight)).sum::<f64>()
    }
}

pub fn ramp_slope(limit: &CodeLimit, on: FlightPart) -> Option<BrokenLimit> {
    let (slope, table) = (on.stretch.slope()?.along, &limit.max_by_run);
    let Some(&(unit, _)) = table.first() else { return limit.broken_by("The slope", slope) };
    let run = on.total(Stretch::run);
    let breach = outside("The slope".into(), slope, limit.min, limit.steepest(run))?;
    Some(BrokenLimit::broken(message!("{} for a run of {}", breach.message, unit.fact(run))))
}

/// Flights that meet with no landing are one run, which is reported on the lowest of them.
pub fn size_of_run(
    limit: &CodeLimit,
    on: FlightPart,
    what: &str,
    size: fn(&Stretch) -> f64,
) -> Option<BrokenLimit> {
    on.stretch.slope()?;
    let FlightPart { stretch, context, .. } = on;
    let above = context.flights.joined(stretch, true);
    let Some(next) = above.first().filter(|_| context.flights.joined(stretch, false).is_empty())
    else {
        return limit.broken_by(what, size(stretch));
    };
    let what = message!("{}, with no landing before {},", what, context.project.at(next.element));
    let breach = limit.broken_by(what, on.total(size))?;
    Some(BrokenLimit { other: Some(next.element), at: next.line.first().copied(), ..breach })
}

pub fn width(
    limit: &CodeLimit,
    FlightPart { stretch, context, .. }: FlightPart,
) -> Option<BrokenLimit> {
    if stretch.is_landing() {
        return None;
    }
    let of_surface = limit.broken_by("The width", stretch.width);
    if limit.measure == Some(Method::Surface) {
        return of_surface;
    }
    match &context.flights.beside(stretch).clear_width {
        &Ok(Some(clear)) if clear < stretch.width => limit.broken_by("The clear width", clear),
        Ok(_) => of_surface,
        Err(doubt) => of_surface.or_else(|| Some(BrokenLimit::unknown("The clear width", doubt))),
    }
}

pub fn handrails(
    limit: &CodeLimit,
    FlightPart { stretch, context, .. }: FlightPart,
) -> Option<BrokenLimit> {
    if stretch.is_landing() {
        return None;
    }
    let side = match &context.flights.beside(stretch).handrails {
        Err(doubt) => return Some(BrokenLimit::unknown("The handrails", doubt)),
        Ok([None, None]) => "either side",
        Ok([None, Some(_)]) => "the left, going up",
        Ok([Some(_), None]) => "the right, going up",
        Ok([Some(left), Some(right)]) => {
            let (side, rail) =
                greatest([("left", left), ("right", right)], |(_, rail)| rail.missing)?;
            if limit.measure != Some(Method::FullLength) || rail.missing < LEAST_MISSING {
                return None;
            }
            let missing = Fact::Length(rail.missing);
            return Some(BrokenLimit::broken(message!(
                "The {} handrail is missing along about {}",
                side,
                missing
            )));
        }
    };
    let rise = Fact::Length(stretch.rise());
    Some(BrokenLimit::broken(message!("The flight rises {} with no handrail on {}", rise, side)))
}

/// A guard that is higher is no fault, so at each place the bar that suits the limit best counts.
pub fn handrail_height(
    limit: &CodeLimit,
    FlightPart { stretch, context, .. }: FlightPart,
) -> Option<BrokenLimit> {
    if stretch.is_landing() {
        return None;
    }
    let rails = match &context.flights.beside(stretch).handrails {
        Ok(rails) => rails,
        Err(doubt) => return Some(BrokenLimit::unknown("The height of the handrails", doubt)),
    };
    let height = |rail: &Handrail| {
        let best = |tops: &Vec<f64>| least(tops.iter().copied(), |&top| limit.excess(top));
        median(rail.tops.iter().filter_map(best))
    };
    let sides = ["left", "right"].into_iter().zip(rails);
    let heights = sides.filter_map(|(side, rail)| Some((side, height(rail.as_ref()?)?)));
    let (side, height) = greatest(heights, |&(_, height)| limit.excess(height))?;
    limit.broken_by(message!("The height of the {} handrail", Fact::detail(side)), height)
}

pub fn headroom(
    limit: &CodeLimit,
    FlightPart { stretch, context, .. }: FlightPart,
) -> Option<BrokenLimit> {
    let Overhead { headroom, doubt } = context.flights.overhead(stretch)?;
    let what = message!("The headroom under {}", context.project.at(headroom.under));
    let breach = limit.broken_by(what, headroom.height)?;
    match doubt {
        Some(doubt) => Some(BrokenLimit::unknown("The headroom", doubt)),
        None => Some(BrokenLimit { other: Some(headroom.under), ..breach.at(headroom.at) }),
    }
}

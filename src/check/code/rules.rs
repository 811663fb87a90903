//! What each limit of a profile is held against.

use super::breach::{BrokenLimit, FlightPart};
use super::limit::{CodeLimit, Method};
use super::{flights, landings, steps};
use crate::check::{FixIn, Harm, Rule, Severity};
use crate::flight::Dimension::{self, Count, Length, Slope};
use crate::flight::RouteKind::{self, Ramp, Stair};
use crate::flight::Stretch;

pub struct CodeRule {
    pub rule: Rule,
    /// Of its `min` and `max`, if it has a figure.
    pub dimension: Option<Dimension>,
    /// What it applies to unless the profile says otherwise. None for both.
    pub of: Option<RouteKind>,
    /// The other way in which it can be measured.
    pub measure: Option<Method>,
    /// None if the limit is met, or does not concern this flight or landing.
    pub judge: JudgeFn,
    /// Whether it is applied to each end of a flight, and not to the flight.
    pub is_of_ends: bool,
}

type JudgeFn = fn(&CodeLimit, FlightPart) -> Option<BrokenLimit>;

impl CodeRule {
    const fn new(
        of: RouteKind,
        dimension: Dimension,
        [name, title, checks, why, advice]: [&'static str; 5],
        judge: JudgeFn,
    ) -> CodeRule {
        let (severity, fix_in, harm) = (Severity::Error, FixIn::Model, Harm::Building);
        let rule = Rule { name, title, severity, fix_in, harm, checks, why, advice };
        CodeRule {
            rule,
            dimension: Some(dimension),
            of: Some(of),
            measure: None,
            judge,
            is_of_ends: false,
        }
    }

    const fn or(self, measure: Method) -> CodeRule {
        CodeRule { measure: Some(measure), ..self }
    }

    const fn at_ends(self) -> CodeRule {
        CodeRule { is_of_ends: true, ..self }
    }

    const fn without_figure(self) -> CodeRule {
        CodeRule { dimension: None, ..self }
    }

    /// As a profile has it.
    pub fn short_name(&self) -> &'static str {
        self.rule.name.trim_start_matches("code/")
    }
}

pub const NO_LANDING: Rule = Rule {
    name: "code/landing-not-modelled",
    title: "No floor is modelled at the end of a flight",
    severity: Severity::Note,
    fix_in: FixIn::Model,
    harm: Harm::Data,
    checks: "A floor is modelled at each end of a flight, where the code has limits for its landing.",
    why: "A landing that is not modelled neither passes nor fails, and must be checked in another way.",
    advice: "Model the floor or the paving there. If it is in another file, add that with --with.",
};

#[rustfmt::skip]
pub static CHECKS: [CodeRule; 20] = [
    CodeRule::new(Ramp, Slope, [
        "code/ramp-slope",
        "Ramp too steep",
        "A ramp flight is no steeper along its walking line than the code allows, for its run where the code goes by that.",
        "A wheelchair cannot climb a steeper ramp, or brake on it.",
        "Lengthen the flight, or lessen its rise.",
    ], flights::ramp_slope),
    CodeRule::new(Ramp, Slope, [
        "code/ramp-cross-slope",
        "Ramp falls too much to the side",
        "A ramp flight falls no more from edge to edge than the code allows.",
        "A cross fall pulls a wheelchair to the side.",
        "Level the flight across its width.",
    ], |limit, on| limit.broken_by("The cross slope", on.stretch.slope()?.across)),
    CodeRule::new(Ramp, Length, [
        "code/ramp-width",
        "Ramp too narrow",
        "A ramp flight is as wide as the code demands: between its handrails or walls where it has them, unless the code measures the surface.",
        "A wheelchair and the hands on its rims must pass.",
        "Widen the flight, or move its handrails outward.",
    ], flights::width).or(Method::Surface),
    CodeRule::new(Ramp, Length, [
        "code/ramp-rise",
        "Ramp rises too far without a landing",
        "A ramp rises no more between two landings than the code allows, however many elements it is made of.",
        "People need a level place to rest on a long climb.",
        "Divide the flight with a landing.",
    ], |limit, on| flights::size_of_run(limit, on, "The rise", Stretch::rise)),
    CodeRule::new(Ramp, Length, [
        "code/ramp-run",
        "Ramp runs too far without a landing",
        "A ramp is no longer in plan between two landings than the code allows, however many elements it is made of.",
        "People need a level place to rest on a long climb.",
        "Divide the flight with a landing.",
    ], |limit, on| flights::size_of_run(limit, on, "The run", Stretch::run)),
    CodeRule::new(Ramp, Length, [
        "code/landing-length",
        "Landing too short",
        "The floor at each end of a flight is clear for as far as the code demands, in the direction of the flight.",
        "A wheelchair must be able to stand on it, and to turn where the way does.",
        "Lengthen the landing, or move what stands on it.",
    ], landings::length).at_ends(),
    CodeRule::new(Ramp, Length, [
        "code/landing-width",
        "Landing too narrow",
        "The floor at each end of a flight is clear over the width that the code demands, which may be that of the flight.",
        "A narrower landing narrows the whole way, just where people turn and pass.",
        "Widen the landing, or move what stands on it.",
    ], landings::width).at_ends().or(Method::AgainstFlight),
    CodeRule::new(Ramp, Slope, [
        "code/landing-slope",
        "Landing not level",
        "The floor at each end of a flight slopes no more than the code allows.",
        "A wheelchair must stand on it without rolling.",
        "Level the landing, but for the fall that drains it.",
    ], landings::slope).at_ends().or(Method::Along),
    CodeRule::new(Ramp, Length, [
        "code/level-change",
        "Step at the end of a ramp",
        "Each end of a ramp flight is as level with the floor that it meets as the code demands.",
        "A small step stops the front wheels of a wheelchair, and people trip on it.",
        "Bring the end of the ramp and the floor to the same level.",
    ], landings::level_change).at_ends().or(Method::Vertical),
    CodeRule::new(Ramp, Slope, [
        "code/flare-slope",
        "Side of a kerb ramp too steep",
        "The flared sides of a kerb ramp slope no more along the kerb than the code allows.",
        "People who walk along the pavement cross them.",
        "Make the flared sides longer.",
    ], |limit, on| limit.broken_by("The slope of the flared side", on.stretch.slope()?.flare?)),
    CodeRule::new(Ramp, Count, [
        "code/handrails",
        "Handrail missing or too short",
        "A flight has a handrail on each side, where the code demands them: along half its length, or along all of it if the code says so.",
        "People steady themselves with whichever hand they can use.",
        "Model a handrail on each side. If they are in another file, add it with --with.",
    ], flights::handrails).without_figure().or(Method::FullLength),
    CodeRule::new(Ramp, Length, [
        "code/handrail-height",
        "Handrail too high or too low",
        "The top of a handrail is within the code's range above the ramp, or above the line of the nosings. A higher guard beside it is no fault.",
        "A rail that is too high or too low gives no support.",
        "Change the height of the railing, or add a handrail to the guard.",
    ], flights::handrail_height),
    CodeRule { of: None, ..CodeRule::new(Ramp, Length, [
        "code/headroom",
        "Too little headroom",
        "There is as much height over each flight and landing as the code demands. On a stair it is taken from the line of the nosings.",
        "People who cannot see an obstacle walk into it.",
        "Raise what is above, or enlarge the opening in it.",
    ], flights::headroom) },
    CodeRule::new(Stair, Length, [
        "code/riser",
        "Riser too high or too low",
        "Each riser of a flight is within the code's range. The first and the last are taken from the floors that it meets.",
        "High steps are hard to climb, and people trip on low ones.",
        "Change the number of risers.",
    ], steps::riser),
    CodeRule::new(Stair, Length, [
        "code/going",
        "Going too short or too long",
        "Each going of a flight, from nosing to nosing in the middle of its width, is within the code's range.",
        "A foot must fit on the tread on the way down.",
        "Change the length of the flight.",
    ], steps::going),
    CodeRule::new(Stair, Count, [
        "code/uniform-steps",
        "Steps are not uniform",
        "The risers of a flight are equal, and so are its goings, as flight/uneven-steps measures them.",
        "People trip on a step that differs from the last.",
        "Divide the rise and the run of the flight evenly among its steps.",
    ], steps::uniform).without_figure(),
    CodeRule::new(Stair, Count, [
        "code/open-risers",
        "Open risers",
        "The riser between each two treads is closed, where the code demands that.",
        "A foot or a walking stick can catch under the tread above.",
        "Close the risers.",
    ], steps::open_risers).without_figure(),
    CodeRule::new(Stair, Length, [
        "code/step-formula",
        "Steps do not suit a stride",
        "Two risers and a going add up to within the code's range.",
        "The sum is the length of a stride, and steps that do not fit one are awkward.",
        "Shorten or lengthen the goings to suit the risers.",
    ], steps::formula),
    CodeRule::new(Stair, Length, [
        "code/stair-width",
        "Stair too narrow",
        "A stair flight is as wide as the code demands: between its handrails or walls where it has them, unless the code measures the treads.",
        "People must be able to pass, and to get out in time.",
        "Widen the flight, or move its handrails outward.",
    ], flights::width).or(Method::Surface),
    CodeRule::new(Stair, Count, [
        "code/risers-per-flight",
        "Too many or too few risers",
        "The number of risers in one flight is within the code's range.",
        "A single step is overlooked, and a long flight gives no rest and a long fall.",
        "Divide a long flight with a landing, or replace a single step with a ramp.",
    ], steps::count),
];

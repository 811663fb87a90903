//! Every riser and going of a stair flight, with those from and to the floors that it meets.

use glam::DVec3;

use super::floors::{NO_FINISH, SAME_LEVEL, THICKEST_FLOOR_FINISH};
use super::obstacles::merged;
use super::route::{Exit, Going, Steps, Stretch};
use super::step_section::OFF_MIDDLE;
use super::surroundings::StepSize;
use super::{Flights, Unknown, cached, floors, parts};
use crate::model::{ElementId, Instance};
use crate::sort::Sort;
use crate::statistics::{extremes, greatest, least, median};
use crate::text::{Fact, Message, message};

/// In metres: exporters round their coordinates, some to whole millimetres.
const ROUNDING: f64 = 0.002;
/// In metres: a winder's going depends on where one takes the walking line to be.
const WINDER_PRECISION: f64 = 0.01;
/// In metres: a landing is often modelled without the nosing that the treads have.
const LONGEST_NOSING: f64 = 0.05;
/// In metres. A step that differs by more from the others is felt.
const UNEVEN: f64 = 0.005;
/// In radians: treads that turn alike within this can be compared.
const SAME_TURN: f64 = 0.002;
/// A winder with less than this share of the usual going is short wherever one walks.
const SHORTEST_WINDER_SHARE: f64 = 0.75;
/// A floor that is nearer to an end tread than this share of a riser is meant to be level with it.
const FLUSH_SHARE: f64 = 0.5;
/// In metres from the nosing: where a riser stands.
const RISER_PLACE: (f64, f64) = (-0.06, 0.15);
/// In metres: a gap in a riser that is a joint, and no opening.
const WIDEST_JOINT: f64 = 0.025;

/// A floor at one end of a flight.
struct EndFloor {
    element: ElementId,
    level: f64,
    /// Where it would be for a riser like the others.
    wanted: f64,
    /// None if it is meant to be level with the tread.
    riser: Option<f64>,
}

/// The riser or going that differs most from the others of its flight.
pub struct OddStep {
    /// `riser` or `going`
    pub noun: &'static str,
    pub step: StepSize,
    pub usual: f64,
}

impl OddStep {
    pub fn message(&self) -> Message {
        let (size, usual) = (Fact::Length(self.step.size), Fact::Length(self.usual));
        message!(
            "The {} of step {} is {}, but the usual one is {}",
            self.noun,
            self.step.number,
            size,
            usual
        )
    }
}

impl Flights {
    /// From the bottom. The first and the last are there only if a floor or a landing is.
    pub fn risers<'s>(&self, flight: &'s Stretch) -> &'s [StepSize] {
        let all =
            || flight.steps().map(|steps| self.find_risers(flight, steps)).unwrap_or_default();
        cached(&flight.surroundings.risers, all).as_slice()
    }

    fn find_risers(&self, flight: &Stretch, steps: &Steps) -> Vec<StepSize> {
        let nosings: Vec<DVec3> = steps.treads.iter().map(|tread| tread.nosing.middle()).collect();
        let riser =
            |number, size, at, doubt| StepSize { number, size, precision: ROUNDING, at, doubt };
        let inner = (2..).zip(nosings.windows(2));
        let mut all: Vec<StepSize> =
            inner.map(|(n, two)| riser(n, two[1].z - two[0].z, two[1], None)).collect();
        let Some(usual) = steps.riser_height() else { return all };
        let (first, last) = (nosings[0], nosings[nosings.len() - 1]);
        let foot = self.end_floor(Exit::foot(steps.treads[0].nosing), first.z, -usual);
        let head = self.end_floor(Exit::head(steps.far_edge), last.z, usual);
        let places = [(1, first), (nosings.len() + 1, steps.far_edge.middle())];
        for ((number, at), [own, other]) in places.into_iter().zip([[&foot, &head], [&head, &foot]])
        {
            if let Some(floor @ EndFloor { riser: Some(size), .. }) = own {
                all.push(riser(number, *size, at, self.doubt_about(flight, floor, other.as_ref())));
            }
        }
        if all.is_empty() {
            all.push(riser(1, usual, first, Some("no floor is modelled at its foot".into())));
        }
        all.order_by_key(|riser| riser.number);
        all
    }

    /// `step` is the usual riser: negative at the foot.
    fn end_floor(&self, exit: Exit, tread: f64, step: f64) -> Option<EndFloor> {
        let floor = self.floor_at_step(exit)?;
        let (element, level) = (floor.face.element, exit.edge.middle().z + floor.above);
        if (level - tread) / step < FLUSH_SHARE {
            return Some(EndFloor { element, level, wanted: tread, riser: None });
        }
        Some(EndFloor { element, level, wanted: tread + step, riser: Some((level - tread).abs()) })
    }

    /// Why a floor that gives an odd riser may not be the one that people will walk on.
    fn doubt_about(
        &self,
        flight: &Stretch,
        floor: &EndFloor,
        other: Option<&EndFloor>,
    ) -> Option<Unknown> {
        let off = floor.level - floor.wanted;
        if off.abs() <= ROUNDING {
            return None;
        }
        let element = self.geometry.at(floor.element);
        if !is_made_to_walk_on(element) {
            return Some(format!("it ends at {element}, which may not be the floor"));
        }
        let both_ends_are_off = other.is_some_and(|other| {
            (other.level - other.wanted) * off.signum() > UNEVEN
                && off.abs() < THICKEST_FLOOR_FINISH
        });
        if both_ends_are_off
            || self.lacks_finish(floor.level, floor.wanted)
            || self.rest_of_stair_agrees(flight, floor)
        {
            return Some(NO_FINISH.into());
        }
        None
    }

    /// Whether the rest of the stair, too, is made for a finish on a floor that is too low: the next
    /// flight expects it at the same level, or the far end is as much above the level of its storey.
    fn rest_of_stair_agrees(&self, flight: &Stretch, floor: &EndFloor) -> bool {
        let finish = floor.wanted - floor.level;
        if !(0.0..THICKEST_FLOOR_FINISH).contains(&finish) {
            return false;
        }
        let wholes = parts::wholes(self.geometry.at(flight.element));
        let whole = wholes.filter(|&whole| self.kind(whole).is_some()).last();
        let Some(route) = whole.and_then(|whole| self.route(whole).ok()) else { return false };
        let is_at_foot = floor.wanted < flight.line[0].z;
        let mut expected = Vec::new();
        for steps in route.steps() {
            let usual = steps.riser_height().unwrap_or(0.0);
            let [first, last] = [0, steps.treads.len() - 1].map(|n| steps.treads[n].nosing.left.z);
            expected.push(if is_at_foot { [last + usual, last] } else { [first - usual, first] });
        }
        let far_end = if is_at_foot { expected.last() } else { expected.first() };
        expected.iter().flatten().any(|level| (level - floor.wanted).abs() < SAME_LEVEL)
            || far_end.into_iter().flatten().any(|level| self.is_storey_level(level - finish))
    }

    /// A flight of one tread has that tread's depth.
    pub fn goings(&self, flight: &Stretch) -> Vec<StepSize> {
        let Some(steps) = flight.steps() else { return Vec::new() };
        let mut all = Vec::new();
        for (n, going) in steps.goings.iter().chain(&steps.going_to_landing).enumerate() {
            let precision = if going.winds() { WINDER_PRECISION } else { ROUNDING };
            let at = steps.treads[n].nosing.middle();
            all.push(StepSize { number: n + 1, size: going.length, precision, at, doubt: None });
        }
        if let [only] = &mut all[..]
            && steps.treads.len() == 1
            && let Some(floor) = self.floor_at_step(Exit::head(steps.far_edge))
            && (flight.head + floor.above - only.at.z).abs() < SAME_LEVEL
        {
            only.doubt = Some("the floor behind the tread is level with it".into());
        }
        all
    }

    /// Steps that are in doubt are left out.
    pub fn odd_steps(&self, flight: &Stretch) -> Vec<OddStep> {
        let Some(steps) = flight.steps() else { return Vec::new() };
        let mut risers = self.risers(flight).to_vec();
        risers.retain(|riser| riser.doubt.is_none());
        let is_at_an_end =
            |riser: &StepSize| riser.number == 1 || riser.number > steps.treads.len();
        let riser =
            odd_one("riser", risers, |riser| if is_at_an_end(riser) { SAME_LEVEL } else { UNEVEN });
        riser.into_iter().chain(odd_going(steps, self.goings(flight))).collect()
    }

    /// How many of the risers between its treads are open.
    pub fn open_risers(&self, flight: &Stretch) -> Result<usize, Unknown> {
        let Some(steps) = flight.steps() else { return Ok(0) };
        let nearby = self.nearby(flight.bounds().grow(RISER_PLACE.1), floors::may_be_floor);
        let mut open = 0;
        for two in steps.treads.windows(2) {
            let (nosing, below) = (two[1].nosing, two[0].nosing.left.z - two[1].nosing.left.z);
            let origin = nosing.left.lerp(nosing.right, OFF_MIDDLE);
            let cuts = nearby.cuts(origin, nosing.heading(), RISER_PLACE, (below, 0.0));
            if let Some(doubt) = cuts.iter().find_map(|cut| nearby.doubts.get(&cut.face.element)) {
                return Err(doubt.clone());
            }
            let heights = cuts.iter().map(|cut| cut.heights()).chain([(below, below), (0.0, 0.0)]);
            open += usize::from(merged(heights, WIDEST_JOINT).len() > 1);
        }
        Ok(open)
    }
}

fn is_made_to_walk_on(element: Instance) -> bool {
    let structure = ["IfcWall", "IfcBeam", "IfcColumn", "IfcFooting", "IfcMember"];
    !parts::wholes(element).any(|whole| whole.is_any(&structure))
}

/// Only treads of one shape can be compared closely, since a winder's going depends on where one walks.
fn odd_going(steps: &Steps, sizes: Vec<StepSize>) -> Option<OddStep> {
    let (narrowest, widest) =
        extremes(steps.treads.iter().map(|tread| tread.nosing.span().length()));
    let is_spiral = widest - narrowest < UNEVEN;
    let turn = if is_spiral { median(steps.goings.iter().map(|going| going.turn)) } else { None };
    let goings: Vec<&Going> = steps.goings.iter().chain(&steps.going_to_landing).collect();
    let is_alike =
        |step: &StepSize| (goings[step.number - 1].turn - turn.unwrap_or(0.0)).abs() < SAME_TURN;
    let (alike, winders): (Vec<_>, Vec<_>) = sizes.into_iter().partition(is_alike);
    let usual = steps.going();
    let allowed =
        |step: &StepSize| if step.number > steps.goings.len() { LONGEST_NOSING } else { UNEVEN };
    odd_one("going", alike, allowed).or_else(|| {
        let shortest = least(winders, |step| step.size)?;
        let is_short = shortest.size < SHORTEST_WINDER_SHARE * usual;
        if is_short { Some(OddStep { noun: "going", step: shortest, usual }) } else { None }
    })
}

fn odd_one(
    noun: &'static str,
    steps: Vec<StepSize>,
    allowed: impl Fn(&StepSize) -> f64,
) -> Option<OddStep> {
    let usual = median(steps.iter().map(|step| step.size))?;
    let odd = steps.into_iter().filter(|step| (step.size - usual).abs() > allowed(step));
    let step = greatest(odd, |step| (step.size - usual).abs())?;
    Some(OddStep { noun, step, usual })
}

//! What stands beside a flight: the clear width between walls and handrails, and the handrails.

use foldhash::HashMap;
use glam::{DVec2, DVec3};

use super::faces::FaceIndex;
use super::obstacles::{Cut, Interval, Nearby, merged};
use super::route::Stretch;
use super::surroundings::{Beside, Handrail};
use super::{Flights, Unknown, cached, handrails, outline, parts};
use crate::model::{ElementId, Instance};
use crate::statistics::greatest;

/// What can narrow the way, besides railings and the bodies of ramps and stairs.
const BARRIERS: [&str; 7] = [
    "IfcWall",
    "IfcCurtainWall",
    "IfcColumn",
    "IfcMember",
    "IfcPlate",
    "IfcBuildingElementPart",
    "IfcBuildingElementProxy",
];
/// Above the walking line: clear of kerbs and stringers, and up to the top of a guard.
const BAND: (f64, f64) = (0.5, 1.25);
/// In metres: how far outside the surface something is still beside it.
const REACH: f64 = 0.3;
/// In metres: the gap to a wall or a rail that counts as width. More is a well.
const WIDEST_GAP: f64 = 0.1;
/// In metres inside the edge: where the surface under a handrail is taken.
const UNDER_THE_RAIL: f64 = 0.2;
/// In metres between the cuts across a flight, and the most of them.
const SPACING: f64 = 0.2;
const MOST_CUTS: f64 = 200.0;
/// With more shapes in doubt than this, nothing is known without trying each.
const MOST_DOUBTS: usize = 8;
/// In metres: widths that differ by less are the same.
const SAME_WIDTH: f64 = 0.001;
/// In metres: a place this near to a bend of the walking line goes with the next leg.
const AT_A_BEND: f64 = 1e-6;

#[derive(Clone, Copy, PartialEq)]
enum Barrier {
    Wall,
    Railing,
    /// The body of a ramp or a stair, which may hold its railings.
    Flight,
    /// A member or a proxy, as handrails are also exported.
    Other,
}

/// A place on the walking line, where the flight is cut across.
struct CrossCut {
    at: DVec3,
    right: DVec2,
    /// Points up the walking line, and is as long as its slope.
    pitch: DVec2,
    /// Of the surface, as distances to the right.
    edges: Interval,
    /// How much of the run it stands for.
    length: f64,
    /// On a winder: 0 if it turns left, and 1 if right. Its corner is far from the walking line,
    /// and its inner rail is broken by a newel or too steep to have a height.
    inner_side: Option<usize>,
    /// A rail may end at the last nosing, and does not follow the tread beyond it.
    is_on_last_tread: bool,
}

/// The widest gap in one cut. Where a side is open, it ends at the edge of the surface.
struct Passage {
    width: f64,
    bounded_sides: usize,
}

/// The barriers of one flight.
struct FlightSides<'a> {
    flight: &'a Stretch,
    nearby: Nearby,
    barriers: HashMap<ElementId, Barrier>,
    places: Vec<CrossCut>,
}

impl Flights {
    pub fn beside<'s>(&self, flight: &'s Stretch) -> &'s Beside {
        cached::<Box<_>>(&flight.surroundings.beside, || {
            let sides = self.sides(flight);
            let handrails = sides.unless_in_doubt(FlightSides::handrails, PartialEq::ne);
            Box::new(Beside { clear_width: sides.sure_width(), handrails })
        })
    }

    /// The same as in [`Flights::beside`], without a search for handrails.
    pub(super) fn width_beside(&self, flight: &Stretch) -> Result<Option<f64>, Unknown> {
        match flight.surroundings.beside.get() {
            Some(beside) => beside.clear_width.clone(),
            None => cached(&flight.surroundings.width, || self.sides(flight).sure_width()).clone(),
        }
    }

    fn sides<'s>(&self, flight: &'s Stretch) -> FlightSides<'s> {
        let (mut bounds, reach) = (flight.bounds(), REACH + 2.0 * handrails::WIDEST);
        bounds.min -= DVec3::new(reach, reach, -BAND.0);
        bounds.max += DVec3::new(reach, reach, handrails::HEIGHTS.1 + handrails::DEPTH);
        let nearby = self.nearby(bounds, |element| barrier(element).is_some());
        let near = self.geometry.near(bounds).into_iter();
        let barriers = near.filter_map(|one| Some((one.element_id(), barrier(one)?))).collect();
        FlightSides { flight, nearby, barriers, places: cross_cuts(flight) }
    }
}

fn barrier(element: Instance) -> Option<Barrier> {
    let is_wall = |one: Instance| one.is_any(&["IfcWall", "IfcCurtainWall", "IfcColumn"]);
    if parts::is_railing(element) {
        Some(Barrier::Railing)
    } else if !element.is_any(&BARRIERS) && !parts::is_of_a_stair_or_ramp(element) {
        None
    } else if is_wall(element) || element.whole().is_some_and(is_wall) {
        Some(Barrier::Wall)
    } else if parts::is_of_a_stair_or_ramp(element) {
        Some(Barrier::Flight)
    } else {
        Some(Barrier::Other)
    }
}

/// Evenly along the walking line, clear of its ends.
fn cross_cuts(flight: &Stretch) -> Vec<CrossCut> {
    let (run, half) = (flight.run(), flight.width / 2.0);
    let length = run / (run / SPACING).ceil().clamp(2.0, MOST_CUTS);
    if length <= AT_A_BEND {
        return Vec::new();
    }
    let (mut found, mut next) = (Vec::new(), length);
    for (n, leg) in flight.line.windows(2).enumerate() {
        let way = (leg[1] - leg[0]).truncate();
        let going = flight
            .steps()
            .and_then(|steps| steps.goings.get(n).or(steps.going_to_landing.as_ref()));
        while next < way.length() - AT_A_BEND {
            let (at, right) = (leg[0].lerp(leg[1], next / way.length()), -way.perp().normalize());
            let chord =
                flight.slope().and_then(|_| outline::chord(&flight.outline, at.truncate(), right));
            found.push(CrossCut {
                at,
                right,
                pitch: way * (leg[1].z - leg[0].z) / way.length_squared(),
                edges: chord
                    .map_or((-half, half), |(l, r)| (l.max(-half - REACH), r.min(half + REACH))),
                length,
                inner_side: going
                    .filter(|going| going.winds())
                    .map(|going| usize::from(going.turn < 0.0)),
                is_on_last_tread: flight.steps().is_some() && n + 2 == flight.line.len(),
            });
            next += length;
        }
        next -= way.length();
    }
    found
}

impl FlightSides<'_> {
    fn sure_width(&self) -> Result<Option<f64>, Unknown> {
        self.unless_in_doubt(FlightSides::clear_width, |other, sure| {
            other.unwrap_or(f64::MAX) < sure.unwrap_or(f64::MAX) - SAME_WIDTH
        })
    }

    /// Measures among the shapes that are sure. Fails if one that is in doubt would change that.
    fn unless_in_doubt<T>(
        &self,
        measure: fn(&Self, Option<ElementId>) -> T,
        differs: fn(&T, &T) -> bool,
    ) -> Result<T, Unknown> {
        let (sure, mut reason) = (measure(self, None), None);
        let mut doubts = Vec::from_iter(&self.nearby.doubts);
        doubts.sort();
        for (number, (&element, doubt)) in doubts.into_iter().enumerate() {
            // What is missing of a railing may be just the handrail.
            if self.barriers.get(&element) == Some(&Barrier::Railing) || number == MOST_DOUBTS {
                return Err(doubt.clone());
            }
            if differs(&measure(self, Some(element)), &sure) {
                reason = Some(doubt.clone());
            }
        }
        reason.map_or(Ok(sure), Err)
    }

    /// Through the shapes that are sure, and one that is in doubt.
    fn cuts(
        &self,
        place: &CrossCut,
        reach: f64,
        heights: Interval,
        doubtful: Option<ElementId>,
    ) -> Vec<Cut<'_>> {
        let across = (place.edges.0 - reach, place.edges.1 + reach);
        let mut cuts = self.nearby.cuts(place.at, place.right, across, heights);
        let is_sure = |element| !self.nearby.doubts.contains_key(&element);
        cuts.retain(|cut| is_sure(cut.face.element) || doubtful == Some(cut.face.element));
        cuts
    }

    fn is(&self, cut: &Cut, barrier: Barrier) -> bool {
        self.barriers.get(&cut.face.element) == Some(&barrier)
    }

    fn clear_width(&self, doubtful: Option<ElementId>) -> Option<f64> {
        let passages: Vec<Passage> =
            self.places.iter().map(|place| self.passage(place, doubtful)).collect();
        let most_sides = passages.iter().map(|one| one.bounded_sides).max().filter(|&n| n > 0)?;
        // Where a rail outside the surface has a gap, the way is no narrower for it.
        let counts = |one: &&Passage| {
            let is_narrowed = one.bounded_sides > 0 && one.width < self.flight.width - SAME_WIDTH;
            one.bounded_sides == most_sides || is_narrowed
        };
        let least = passages.iter().filter(counts).map(|one| one.width).reduce(f64::min)?;
        Some(least + self.flight.slope().map_or(0.0, |slope| slope.faceting))
    }

    fn passage(&self, place: &CrossCut, doubtful: Option<ElementId>) -> Passage {
        let (left, right) = place.edges;
        let blocked = self.cuts(place, REACH, BAND, doubtful).into_iter().map(|cut| {
            let gap = if self.is(&cut, Barrier::Flight) { 0.0 } else { WIDEST_GAP };
            (cut.distances(), gap)
        });
        let blocked: Vec<(Interval, f64)> = blocked.collect();
        // Across a well, the way ends at the edge of the surface.
        let is_near =
            |&&((from, to), gap): &&(Interval, f64)| from <= right + gap && to >= left - gap;
        let (mut gaps, mut wall) = (Vec::new(), None);
        for (from, to) in merged(blocked.iter().filter(is_near).map(|(interval, _)| *interval), 0.0)
        {
            gaps.push((wall, Some(from)));
            wall = Some(to);
        }
        gaps.push((wall, None));
        let width =
            |(from, to): &(Option<f64>, Option<f64>)| to.unwrap_or(right) - from.unwrap_or(left);
        let widest = greatest(gaps, width).unwrap_or_default();
        let on_the_left = widest.0.is_some() || blocked.iter().any(|((_, to), _)| *to < left);
        let on_the_right = widest.1.is_some() || blocked.iter().any(|((from, _), _)| *from > right);
        Passage {
            width: width(&widest),
            bounded_sides: usize::from(on_the_left) + usize::from(on_the_right),
        }
    }

    fn handrails(&self, doubtful: Option<ElementId>) -> [Option<Handrail>; 2] {
        let surface = self.flight.indexed_surface();
        let mut rails = [0, 1].map(|_| Handrail { missing: 0.0, tops: Vec::new() });
        let mut railed = [0, 0];
        for place in &self.places {
            for (side, tops) in self.bars(place, &surface, doubtful).into_iter().enumerate() {
                railed[side] += usize::from(tops.is_some());
                match tops {
                    _ if place.is_on_last_tread || place.inner_side == Some(side) => {}
                    Some(tops) => rails[side].tops.push(tops),
                    None if place.inner_side.is_some() => {}
                    None => rails[side].missing += place.length,
                }
            }
        }
        let is_railed = |side: usize| 2 * railed[side] >= self.places.len();
        [0, 1].map(|side| if is_railed(side) { Some(rails[side].clone()) } else { None })
    }

    /// On the left and on the right, the heights of the bars. None where there is no rail.
    fn bars(
        &self,
        place: &CrossCut,
        surface: &FaceIndex,
        doubtful: Option<ElementId>,
    ) -> [Option<Vec<f64>>; 2] {
        let reach =
            if place.inner_side.is_some() { REACH + self.flight.width / 2.0 } else { REACH };
        let heights = (BAND.0, handrails::HEIGHTS.1 + handrails::DEPTH);
        // Further than the rails, so that what is wide is seen to be so.
        let mut cuts = self.cuts(place, reach + 2.0 * handrails::WIDEST, heights, doubtful);
        cuts.retain(|cut| !self.is(cut, Barrier::Wall));
        let tops = handrails::tops(&cuts, place.pitch, |cut| self.is(cut, Barrier::Railing));
        [place.edges.0, place.edges.1].map(|edge| {
            let is_on_side = |x: f64| (0.0..edge.abs() + reach).contains(&(x * edge.signum()));
            let under =
                place.at + (place.right * (edge - UNDER_THE_RAIL.copysign(edge))).extend(0.0);
            let floor = surface.height_near(under).map_or(0.0, |z| z - place.at.z);
            let own: Vec<f64> =
                tops.iter().filter(|top| is_on_side(top.x)).map(|top| top.y - floor).collect();
            // A high guard has no top in reach.
            let is_guard = |cut: &Cut| {
                self.is(cut, Barrier::Railing)
                    && is_on_side(cut.ends[0].x)
                    && cut.heights().1 > handrails::HEIGHTS.0
            };
            if own.is_empty() && !cuts.iter().any(is_guard) { None } else { Some(own) }
        })
    }
}

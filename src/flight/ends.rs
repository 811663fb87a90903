//! What lies at each end of a flight: a landing, another slope, or nothing.

use std::sync::Arc;

use glam::DVec3;

use super::clear_floor::{ClearFloor, FARTHEST, IN_THE_WAY};
use super::floors::{self, Floor, SAME_LEVEL, STEP_AWAY, floor_beyond};
use super::landing::GAP;
use super::obstacles::Nearby;
use super::route::{Exit, Route, RouteKind, Stretch};
use super::surroundings::{Beyond, ClearSize, End, FloorLanding, LevelChange};
use super::{Flights, cached, outline, parts};
use crate::geometry::Bounds;
use crate::model::{ElementId, Instance};
use crate::plane::distance_to_segment;
use crate::sort::Sort;
use crate::statistics::least;

/// In metres beyond the edge: past a bevel, and then past the widest gap.
const PAST_THE_EDGE: [f64; 2] = [0.06, GAP];
/// In metres beyond the edge: on a bevel, if there is one.
const AT_THE_EDGE: f64 = 0.001;
/// In metres from the edge: where obstacles start. A wall may stand at the very end of a ramp.
const START_ON_A_RAMP: f64 = -0.005;
const START_ON_A_STAIR: f64 = 0.04;
/// In metres: two flights that end this far apart in height share a landing, which may have a fall.
const SAME_LANDING: f64 = 0.1;
/// In metres: a wall or a door this near leaves no landing, whatever floor is missing before it.
const WALLED_IN: f64 = 0.3;
/// In metres. No kerb is higher.
const HIGHEST_KERB: f64 = 0.3;
/// Ramps that run on into one another, in a damaged file perhaps in a circle.
const MOST_JOINED: usize = 100;

/// Another flight, with the end that it turns to this one.
struct Neighbour {
    whole: ElementId,
    number: usize,
    exit: Exit,
}

impl Route {
    /// Its own landing at the end of one of its flights.
    pub fn landing_at(&self, end: &End) -> Option<&Stretch> {
        self.landings().find(|landing| {
            let height = (landing.foot - end.at.z).abs().min((landing.head - end.at.z).abs());
            height < SAME_LANDING && outline::distance_to(&landing.outline, end.at.truncate()) < GAP
        })
    }
}

impl Flights {
    /// The foot and the head. None for a landing.
    pub fn ends<'s>(&self, flight: &'s Stretch) -> Option<&'s [End; 2]> {
        let both = || {
            let [foot, head] = flight.exits()?;
            Some(Box::new([self.end(flight, foot, false), self.end(flight, head, true)]))
        };
        cached(&flight.surroundings.ends, both).as_deref()
    }

    /// The flights that go on from the foot or the head of a ramp flight with no landing between.
    pub fn joined(&self, flight: &Stretch, at_head: bool) -> Vec<Arc<Stretch>> {
        let next = |flight: &Stretch| match self.ends(flight)?[usize::from(at_head)].beyond {
            Beyond::Ramp(whole, number) => {
                self.route(self.geometry.at(whole)).ok()?.stretches.get(number).cloned()
            }
            _ => None,
        };
        std::iter::successors(next(flight), |flight| next(flight)).take(MOST_JOINED).collect()
    }

    /// Whether it is as low as a kerb, and has flared sides or is called a kerb ramp.
    pub fn is_kerb_ramp(&self, flight: &Stretch) -> bool {
        let Some(slope) = flight.slope() else { return false };
        let says_so = |element: Instance| {
            let texts = [element.get("Name").text(), element.get("ObjectType").text()];
            let mut texts = texts.into_iter().flatten().map(|text| text.to_lowercase());
            texts.any(|text| ["kerb ramp", "curb ramp"].iter().any(|name| text.contains(name)))
        };
        let mut wholes = parts::wholes(self.geometry.at(flight.element));
        flight.rise() <= HIGHEST_KERB && (slope.flare.is_some() || wholes.any(says_so))
    }

    fn end(&self, flight: &Stretch, mut exit: Exit, is_head: bool) -> End {
        let at = exit.edge.middle();
        let reach = DVec3::new(FARTHEST, FARTHEST, 0.0) + exit.edge.span().abs().extend(0.0) / 2.0;
        let (below, above) = (DVec3::Z * STEP_AWAY.0, DVec3::Z * STEP_AWAY.1);
        let bounds = Bounds { min: at - reach + below, max: at + reach + above };
        let floors = self.nearby(bounds, floors::may_be_floor);
        // The floor that a flight stands on is not the one at its head.
        let lowest = if is_head { STEP_AWAY.0.max(-flight.rise() / 2.0) } else { STEP_AWAY.0 };
        let mut distances = PAST_THE_EDGE.into_iter();
        let floor = distances.find_map(|x| floor_beyond(&floors, exit, x, (lowest, STEP_AWAY.1)));
        let level_change = floor.map(|floor| self.level_change(flight, exit, floor, &floors));
        let neighbour = self.neighbour(flight, exit, is_head, bounds);
        if let Some(next) = &neighbour
            && flight.slope().is_some()
            && touch(exit, next.exit)
        {
            return End { at, level_change, beyond: Beyond::Ramp(next.whole, next.number) };
        }
        let upper = Bounds { max: bounds.max + DVec3::Z * IN_THE_WAY.1, ..bounds };
        let obstacles = self.nearby(upper, |_| true);
        let Some(floor) = floor else {
            let beyond = self.walled_in(exit, &obstacles).map_or(Beyond::Nothing, Beyond::Landing);
            return End { at, level_change, beyond };
        };
        let mut start = START_ON_A_RAMP;
        if let Some(last) = flight.steps().and_then(|steps| steps.treads.last()) {
            start = START_ON_A_STAIR;
            // A last tread that is level with the landing is part of it.
            if is_head && (at.z + floor.above - last.nosing.left.z).abs() < SAME_LEVEL {
                exit = Exit::head(last.nosing);
            }
        }
        let clear = ClearFloor { exit, floor, floors: &floors, obstacles: &obstacles, start };
        let (length, [slope, slope_along]) = (clear.length(), clear.slopes());
        let landing = FloorLanding {
            floor: floor.face.element,
            width: clear.width(length.size, |element| may_be_rail(self.geometry.at(element))),
            length,
            slope,
            slope_along,
            turn: neighbour.map(|next| exit.outward.angle_to(-next.exit.outward).abs()),
            is_on_terrain: !is_head && self.has_terrain(bounds),
        };
        End { at, level_change, beyond: Beyond::Landing(landing) }
    }

    fn level_change(
        &self,
        flight: &Stretch,
        exit: Exit,
        floor: Floor,
        floors: &Nearby,
    ) -> LevelChange {
        let (level, element) = (exit.edge.middle().z, floor.face.element);
        let mut height = floor.above;
        // The foot of a ramp may be sunk into the floor, and come out of it further up.
        if let Some(slope) = flight.slope()
            && height > 0.0
            && level < flight.head
        {
            let emerges = -height / slope.along + AT_THE_EDGE + SAME_LEVEL;
            let same = (height - SAME_LEVEL, height + SAME_LEVEL);
            let over = floor_beyond(floors, exit, emerges, same);
            if over.is_some_and(|over| over.face.element == element && element != flight.element) {
                height = 0.0;
            }
        }
        let bevel =
            floor_beyond(floors, exit, AT_THE_EDGE, STEP_AWAY).map_or(height, |one| one.above);
        let vertical = if bevel.abs() < height.abs() { bevel } else { height };
        let mut doubt = floors.doubts.get(&element).cloned();
        if self.lacks_finish(level + height, level) {
            doubt = Some(floors::NO_FINISH.into());
        }
        LevelChange { height, vertical, floor: element, doubt }
    }

    /// The nearest flight of the same kind that goes on from the level of this end.
    fn neighbour(
        &self,
        flight: &Stretch,
        exit: Exit,
        is_head: bool,
        bounds: Bounds,
    ) -> Option<Neighbour> {
        let kind = if flight.slope().is_some() { RouteKind::Ramp } else { RouteKind::Stair };
        let whole =
            |element| parts::wholes(element).filter(|&one| self.kind(one) == Some(kind)).last();
        let mut wholes: Vec<Instance> =
            self.geometry.near(bounds).into_iter().filter_map(whole).collect();
        wholes.order_by_key(|whole| whole.element_id());
        wholes.dedup();
        let mut found = Vec::new();
        for whole in wholes {
            let Ok(route) = self.route(whole) else { continue };
            for (number, other) in route.stretches.iter().enumerate() {
                let Some([foot, head]) = other.exits() else { continue };
                let exit = if is_head { foot } else { head };
                found.push(Neighbour { whole: whole.element_id(), number, exit });
            }
        }
        let offset = |next: &Neighbour| next.exit.edge.middle() - exit.edge.middle();
        found
            .retain(|next| offset(next).z.abs() < SAME_LANDING && offset(next).length() < FARTHEST);
        // A flight that rises very little would find its own other end.
        found.retain(|next| {
            offset(next).truncate().dot(exit.outward) > -GAP || touch(exit, next.exit)
        });
        least(found, |next| offset(next).length())
    }

    /// A landing of no length, where no floor is modelled but a wall or a door closes the way.
    fn walled_in(&self, exit: Exit, obstacles: &Nearby) -> Option<FloorLanding> {
        let ahead = (START_ON_A_RAMP, WALLED_IN);
        let mut cuts = obstacles.cuts(exit.point(0.5, 0.0), exit.outward, ahead, IN_THE_WAY);
        cuts.retain(|cut| self.geometry.at(cut.face.element).is_any(&["IfcWall", "IfcDoor"]));
        let nearest = least(cuts, |cut| cut.distances().0)?;
        let wall = nearest.face.element;
        let (size, doubt) = (nearest.distances().0.max(0.0), obstacles.doubts.get(&wall).cloned());
        Some(FloorLanding {
            floor: wall,
            length: ClearSize { size, obstacle: Some(wall), doubt },
            width: None,
            slope: 0.0,
            slope_along: 0.0,
            turn: None,
            is_on_terrain: false,
        })
    }

    fn has_terrain(&self, bounds: Bounds) -> bool {
        let sites = self.geometry.models().flat_map(|model| model.all("IfcSite"));
        sites.filter_map(|site| self.geometry.rough_bounds(site)).any(|own| own.intersects(bounds))
    }
}

fn touch(one: Exit, other: Exit) -> bool {
    let is_on = |a: Exit, b: Exit| {
        let [middle, left, right] =
            [a.edge.middle(), b.edge.left, b.edge.right].map(DVec3::truncate);
        distance_to_segment(middle, left, right) < GAP
    };
    one.outward.dot(other.outward) < 0.0 && (is_on(one, other) || is_on(other, one))
}

/// Rails are also exported as members, and inside the body of their ramp or stair.
fn may_be_rail(element: Instance) -> bool {
    element.is_a("IfcMember") || parts::is_railing(element) || parts::is_of_a_stair_or_ramp(element)
}

//! Splits a stair into flights and landings, and measures their steps.

use std::ops::Range;

use glam::{DVec2, DVec3};

use super::faces::{self, Face};
use super::floors::{Floors, SAME_LEVEL};
use super::nosings::{self, broadest_edge, edge_at, moved};
use super::outline;
use super::route::{Crossing, Exit, Form, Going, Steps, Stretch, Tread};
use super::step_section::StepSection;
use super::treads::{self, RISERS, StepSurface};
use super::{headroom, landing};
use crate::geometry::Region;
use crate::sort::Sort;
use crate::statistics::{least, median, ranked};

/// In metres. A surface that is no deeper than this is a tread, however shallow the others are.
const DEEPEST_TREAD: f64 = 0.62;
/// A landing is also deeper than this many usual treads.
const LANDING_IN_TREADS: f64 = 1.8;
/// The usual tread is the one that this share of the surfaces is shallower than.
const USUAL_DEPTH_RANK: f64 = 0.2;
/// The same for its width. Winders are longer than the stair is wide, and a newel may shorten a tread.
const USUAL_WIDTH_RANK: f64 = 0.25;
/// A winder is no deeper at its narrow end, in metres, and turns by 6° to 66°. A landing turns more.
const DEEPEST_WINDER_TIP: f64 = 0.3;
const WINDER_TURN: Range<f64> = 0.1..1.15;
/// In radians: the back of a tread that turns by more is not parallel to its front.
const ASKEW: f64 = 0.02;
/// In metres. What is narrower is a side wall or a stringer, whatever its class.
const NARROWEST_STAIR: f64 = 0.35;
/// In metres. The same for the depth of a tread that stands alone.
const SHALLOWEST_LONE_TREAD: f64 = 0.15;
/// In metres: what reaches half as high behind a tread is a riser.
const LOW_RISER: f64 = 0.1;

/// `faces` are all those of the bodies, and `tops` the ones that face the sky.
pub fn stretches(floors: &Floors, tops: Vec<Face>, faces: &[Face]) -> Vec<Stretch> {
    let climbs = treads::climbs(tops);
    let climbs = climbs.iter().filter_map(|levels| Climb::new(floors, levels, faces));
    climbs.flat_map(|climb| climb.stretches()).collect()
}

struct Climb<'a> {
    /// For the one at its foot.
    floors: &'a Floors<'a>,
    levels: &'a [StepSurface],
    /// The front edge of each level.
    nosings: Vec<Crossing>,
    faces: &'a [Face],
}

impl<'a> Climb<'a> {
    fn new(floors: &'a Floors<'a>, levels: &'a [StepSurface], faces: &'a [Face]) -> Option<Self> {
        let upper: Option<Vec<_>> =
            levels.windows(2).map(|two| nosings::between(&two[0], &two[1])).collect();
        let mut nosings = upper?;
        nosings.insert(0, nosings::lowest(levels.first()?, nosings.first().copied())?);
        let width = median(nosings.iter().map(|nosing| nosing.span().length()))?;
        if width < NARROWEST_STAIR {
            return None;
        }
        let mut climb = Climb { floors, levels, nosings, faces };
        if levels.len() == 1 && climb.depth(0) <= DEEPEST_TREAD {
            climb.nosings[0] = climb.front_of_lone_tread()?;
        }
        Some(climb)
    }

    /// Of its two long edges, the one away from a riser, or else the one over the lower floor.
    /// None if it is the top of a wall.
    fn front_of_lone_tread(&self) -> Option<Crossing> {
        let (tread, one) = (&self.levels[0], self.nosings[0]);
        let (_, depth) = outline::chord(&tread.outline, one.middle().truncate(), one.heading())?;
        if depth < SHALLOWEST_LONE_TREAD {
            return None;
        }
        let Crossing { left, right } = moved(one, depth, tread.height);
        let edges = [one, Crossing { left: right, right: left }];
        let leads_to_riser =
            |&edge: &Crossing| StepSection::new(self.faces, edge).has_riser_at(depth, LOW_RISER);
        let floor = |&edge: &Crossing| {
            self.floors.ask().floor_at_step(Exit::foot(edge)).map_or(0.0, |floor| floor.above)
        };
        edges.into_iter().find(leads_to_riser).or_else(|| least(edges, floor))
    }

    /// From the floor to the lowest tread. `usual` is the flight's other risers.
    fn first_riser(&self, usual: Option<f64>) -> Option<f64> {
        let (tread, nosing) = (self.levels[0].height, self.nosings[0]);
        let by_body = StepSection::new(self.faces, nosing).depth_below();
        let as_riser = |height: f64| if RISERS.contains(&height) { Some(height) } else { None };
        let by_floor = || as_riser(-self.floors.ask().floor_at_step(Exit::foot(nosing))?.above);
        let Some(usual) = usual else {
            return by_floor().or(as_riser(by_body));
        };
        if (by_body - usual).abs() < SAME_LEVEL {
            return Some(usual);
        }
        // A body that stops short of the floor, or goes on into it, was made for another finish.
        let is_borne_out = |&riser: &f64| {
            let stands_on_it = (by_body - riser).abs() < SAME_LEVEL || by_body < usual / 2.0;
            stands_on_it && !self.floors.ask().lacks_finish(tread - riser, tread - usual)
        };
        by_floor().filter(is_borne_out).or(Some(usual))
    }

    fn stretches(&self) -> Vec<Stretch> {
        let depths: Vec<f64> = (0..self.levels.len()).map(|n| self.depth(n)).collect();
        let usual = ranked(depths.iter().copied(), USUAL_DEPTH_RANK).filter(|_| depths.len() > 1);
        let deepest = DEEPEST_TREAD.max(LANDING_IN_TREADS * usual.unwrap_or(0.0));
        let is_landing = |n: usize| depths[n] > deepest && !self.is_winder(n);
        let numbers: Vec<usize> = (0..self.levels.len()).collect();
        let (landings, flights): (Vec<&[usize]>, Vec<_>) = numbers
            .chunk_by(|&a, &b| !is_landing(a) && !is_landing(b))
            .partition(|chunk| is_landing(chunk[0]));
        let flights = flights.iter().filter_map(|run| self.flight(run[0]..run[0] + run.len()));
        let mut found: Vec<Stretch> = flights.collect();
        found.extend(landings.iter().filter_map(|chunk| self.landing(chunk[0])));
        found.order_by(|a, b| a.line[0].z.total_cmp(&b.line[0].z));
        found
    }

    /// Its area over its width, which does not shrink where the way turns.
    fn depth(&self, n: usize) -> f64 {
        let width = |n: usize| self.nosings.get(n).map_or(0.0, |nosing| nosing.span().length());
        self.levels[n].area / width(n).max(width(n + 1))
    }

    fn is_winder(&self, n: usize) -> bool {
        self.nosings.get(n + 1).is_some_and(|&next| {
            let going = going(self.nosings[n], next);
            going.inner < DEEPEST_WINDER_TIP && WINDER_TURN.contains(&going.turn.abs())
        })
    }

    fn landing(&self, n: usize) -> Option<Stretch> {
        let StepSurface { outline, faces, .. } = &self.levels[n];
        let arrival = if n > 0 { Some(self.nosings[n]) } else { None };
        let departure = self.nosings.get(n + 1);
        landing::stretch(outline.clone(), faces.clone(), arrival, departure.copied())
    }

    fn flight(&self, run: Range<usize>) -> Option<Stretch> {
        let (levels, nosings) = (&self.levels[run.clone()], &self.nosings[run.clone()]);
        let with_landings = run.start.saturating_sub(1)..self.levels.len().min(run.end + 1);
        let risers = self.levels[with_landings].windows(2).map(|s| s[1].height - s[0].height);
        let mut risers: Vec<f64> = risers.collect();
        let mut foot = self.levels[run.start.saturating_sub(1)].height;
        if run.start == 0 {
            let first = self.first_riser(median(risers.iter().copied()));
            let depth = || StepSection::new(self.faces, nosings[0]).depth_below();
            if first.is_none() && depth() > *RISERS.end() {
                return None;
            }
            foot -= first.unwrap_or_else(depth);
            if risers.is_empty() {
                risers.extend(first);
            }
        }
        let riser = median(risers.iter().copied());
        let last = levels.last()?;
        let landing_edge = self.nosings.get(run.end).copied();
        let end = landing_edge.or_else(|| self.far_edge(last, *nosings.last()?, riser))?;
        let crossings: Vec<Crossing> = nosings.iter().copied().chain([end]).collect();
        // The back of the last tread is no nosing, and stands in for one only if it must.
        let measured = if nosings.len() > 1 { nosings } else { &crossings };
        let goings: Vec<Going> = measured.windows(2).map(|two| going(two[0], two[1])).collect();

        let middle = levels.len() / 2;
        let section = StepSection::new(self.faces, nosings[middle]);
        let step = riser.filter(|_| middle > 0).map(|r| DVec2::new(goings[middle - 1].length, r));
        let element = faces::main_element(levels.iter().flat_map(|level| &level.faces))?;
        Some(Stretch {
            element,
            line: crossings.iter().map(|crossing| crossing.middle()).collect(),
            outline: outline::without_joints(Region::enclosed_by(
                levels.iter().flat_map(|level| level.outline.rings()),
            )),
            width: ranked(nosings.iter().map(|nosing| nosing.span().length()), USUAL_WIDTH_RANK)?,
            foot,
            head: end.left.z,
            surface: headroom::strip(&crossings, element),
            surroundings: Default::default(),
            form: Form::Steps(Steps {
                treads: nosings.iter().map(|&nosing| Tread { nosing }).collect(),
                riser_count: levels.len() + usize::from(end.left.z > last.height),
                risers,
                goings,
                going_to_landing: landing_edge
                    .filter(|_| nosings.len() > 1)
                    .map(|edge| going(nosings[nosings.len() - 1], edge)),
                far_edge: end,
                overhangs: step.map(|step| section.overhangs(step)).unwrap_or_default(),
                waist: step.and_then(|step| section.waist(step)),
            }),
        })
    }

    /// The back of the last tread, a riser higher if the flight ends with one.
    fn far_edge(
        &self,
        last: &StepSurface,
        nosing: Crossing,
        riser: Option<f64>,
    ) -> Option<Crossing> {
        let (_, depth) =
            outline::chord(&last.outline, nosing.middle().truncate(), nosing.heading())?;
        let section = StepSection::new(self.faces, nosing);
        let rise = riser.filter(|&riser| section.has_riser_at(depth, riser));
        let height = last.height + rise.unwrap_or(0.0);
        let is_askew =
            |back: &(DVec2, DVec2)| (back.0 - back.1).angle_to(nosing.span()).abs() > ASKEW;
        Some(match broadest_edge(last, -nosing.span()).filter(is_askew) {
            Some((right, left)) => edge_at(height, (left, right)),
            None => moved(nosing, depth, height),
        })
    }
}

fn going(from: Crossing, to: Crossing) -> Going {
    let turn = from.heading().angle_to(to.heading());
    let forward = (from.heading() + to.heading()).normalize_or(from.heading());
    // One walks round a winder on an arc, not on its chord.
    let arc = if turn != 0.0 { turn / 2.0 / (turn / 2.0).sin() } else { 1.0 };
    let advance = |from: DVec3, to: DVec3| forward.dot((to - from).truncate()).max(0.0) * arc;
    let (left, right) = (advance(from.left, to.left), advance(from.right, to.right));
    // Balanced steps lie askew to the walking line, and their going is still taken along it.
    let length = if turn.abs() > Going::WINDING {
        (to.middle() - from.middle()).truncate().length() * arc
    } else {
        advance(from.middle(), to.middle())
    };
    Going { length, inner: left.min(right), outer: left.max(right), turn }
}

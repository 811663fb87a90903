//! The clear length and width of the floor at the end of a flight.

use glam::{DVec2, DVec3};

use super::floors::{self, Floor};
use super::obstacles::{Cut, Interval, Nearby, merged};
use super::route::Exit;
use super::surroundings::ClearSize;
use super::{faces, landing};
use crate::model::ElementId;
use crate::sort::Sort;
use crate::statistics::{greatest, least};

/// In metres: how far ahead and to each side the floor is followed. No code asks for more.
pub const FARTHEST: f64 = 3.5;
/// In metres from the flight: the part of the floor that is its landing, for width and slope.
const LANDING_DEPTH: f64 = 1.5;
/// In metres above the floor. What is lower is a threshold or a mat; what is higher is headroom.
pub const IN_THE_WAY: Interval = (0.06, 1.4);
/// In metres: a slope that stands on the floor is in the way from this height.
const FOOT_OF_A_SLOPE: f64 = 0.01;
/// In metres between the lines along which the floor is followed, and the most of them.
const SPACING: f64 = 0.05;
const MOST_LINES: f64 = 100.0;
/// The length must be clear over this share of the flight's width, but no more than so many metres.
/// Less than half, since a handrail may run up the middle.
const PASSAGE_SHARE: f64 = 0.45;
const WIDEST_PASSAGE: f64 = 0.9;
/// In metres: a joint between two floors.
const WIDEST_JOINT: f64 = 0.03;
/// The floor may leave its plane by this many metres, and by as much again in each metre.
const UNEVENNESS: f64 = 0.02;
/// A face that is steeper than the landing by more than this is the next slope.
const SAME_SLOPE: f64 = 0.005;

pub struct ClearFloor<'a> {
    pub exit: Exit,
    pub floor: Floor,
    pub floors: &'a Nearby,
    pub obstacles: &'a Nearby,
    /// How far from the edge obstacles start to count: a stair's own riser is none.
    pub start: f64,
}

/// What lies along one line over the floor.
struct FloorLine<'a> {
    floor: Vec<Cut<'a>>,
    obstacles: Vec<Cut<'a>>,
}

impl ClearFloor<'_> {
    pub fn length(&self) -> ClearSize {
        let width = self.exit.edge.span().length();
        let count = (width / SPACING).ceil().clamp(1.0, MOST_LINES);
        let lengths: Vec<ClearSize> =
            (0..count as usize).map(|n| self.length_at((n as f64 + 0.5) / count)).collect();
        let passage = (count * PASSAGE_SHARE.min(WIDEST_PASSAGE / width)).ceil().max(1.0);
        let passages =
            lengths.windows(passage as usize).filter_map(|lines| least(lines, |one| one.size));
        greatest(passages, |one| one.size).unwrap_or(&lengths[0]).clone()
    }

    fn length_at(&self, share: f64) -> ClearSize {
        let line =
            self.line(self.exit.point(share, 0.0), self.exit.outward, (self.start, FARTHEST));
        let first = line.floor_spans().into_iter().find(|&(_, to)| to > SPACING);
        let edge = first.filter(|&(from, _)| from < landing::GAP).map_or(0.0, |(_, to)| to);
        match least(&line.obstacles, |cut| cut.distances().0) {
            Some(cut) if cut.distances().0 < edge + WIDEST_JOINT => {
                self.size(cut.distances().0.clamp(0.0, edge), Some(cut.face.element))
            }
            _ if edge > FARTHEST - WIDEST_JOINT => self.size(f64::INFINITY, None),
            _ => self.size(edge, None),
        }
    }

    /// The least, over the landing's length. The end of a rail or a post takes nothing from it,
    /// so what `is_rail` counts only if it narrows half of the landing.
    pub fn width(&self, length: f64, is_rail: impl Fn(ElementId) -> bool) -> Option<ClearSize> {
        let across = self.exit.edge.span().try_normalize()?;
        let (mut with_rails, mut without) = (Vec::new(), Vec::new());
        for n in 1..(length.min(LANDING_DEPTH) / SPACING).round() as usize {
            let depth = n as f64 * SPACING;
            let mut line = self.line(self.exit.point(0.5, depth), across, (-FARTHEST, FARTHEST));
            with_rails.extend(self.width_on(&line));
            line.obstacles.retain(|cut| !is_rail(cut.face.element));
            // The floor need not yet have begun, over the gap at the end of the flight.
            if depth > landing::GAP || !line.obstacles.is_empty() {
                without.extend(self.width_on(&line));
            }
        }
        with_rails.order_by(|a, b| a.size.total_cmp(&b.size));
        without.extend(with_rails.get(with_rails.len() / 2).cloned());
        let mut width = least(without, |one| one.size)?;
        width.size *= across.perp_dot(self.exit.outward).abs();
        Some(width)
    }

    /// Of the free span that takes most of the flight's width.
    fn width_on(&self, line: &FloorLine) -> Option<ClearSize> {
        let mut blocked: Vec<&Cut> = line.obstacles.iter().collect();
        blocked.order_by(|a, b| a.distances().0.total_cmp(&b.distances().0));
        let mut spans = Vec::new();
        for (mut from, to) in line.floor_spans() {
            let mut behind = None;
            for cut in blocked.iter().filter(|cut| cut.distances().0 < to) {
                let (start, end) = cut.distances();
                if start > from {
                    spans.push((from, start, Some(cut.face.element)));
                }
                if end > from {
                    (from, behind) = (end, Some(cut.face.element));
                }
            }
            spans.push((from, to, behind));
        }
        let half = self.exit.edge.span().length() / 2.0;
        let taken = |&(from, to, _): &(f64, f64, _)| to.min(half) - from.max(-half);
        let (from, to, obstacle) = greatest(spans, taken).filter(|span| taken(span) > 0.0)?;
        let is_endless = from.abs().max(to.abs()) > FARTHEST - WIDEST_JOINT;
        Some(self.size(if is_endless { f64::INFINITY } else { to - from }, obstacle))
    }

    /// In its steepest direction, and in that of the flight.
    pub fn slopes(&self) -> [f64; 2] {
        let line = self.line(self.exit.point(0.5, 0.0), self.exit.outward, (0.0, LANDING_DEPTH));
        let mut faces: Vec<_> = line.floor.iter().map(|cut| *cut.face).collect();
        faces.push(self.floor.face);
        let steepest =
            faces::quantile(&faces, landing::MOST_OF_IT, |face| face.gradient().length());
        let along = |face: &faces::Face| face.gradient().dot(self.exit.outward).abs();
        [steepest, faces::quantile(&faces, landing::MOST_OF_IT, along)]
    }

    fn size(&self, size: f64, obstacle: Option<ElementId>) -> ClearSize {
        let of_obstacle = obstacle.and_then(|element| self.obstacles.doubts.get(&element));
        let doubt = of_obstacle.or(self.floors.doubts.get(&self.floor.face.element));
        ClearSize { size, obstacle, doubt: doubt.cloned() }
    }

    /// With heights taken from the plane of the floor.
    fn line(&self, through: DVec3, direction: DVec2, distances: Interval) -> FloorLine<'_> {
        let plane = self.floor.face;
        let origin = through.with_z(plane.height_at(through.truncate()));
        let level = |end: DVec2| end.with_y(end.y - end.x * plane.gradient().dot(direction));
        let steepest = landing::STEEPEST.max(plane.gradient().length() + SAME_SLOPE);
        let any_height = (f64::MIN, f64::MAX);
        let mut line = FloorLine { floor: Vec::new(), obstacles: Vec::new() };
        for cut in self.floors.cuts(origin, direction, distances, any_height) {
            let is_on_plane = |end: DVec2| level(end).y.abs() < UNEVENNESS * (1.0 + end.x.abs());
            let is_level = floors::is_top(cut.face) && cut.face.gradient().length() <= steepest;
            if is_level && cut.ends.into_iter().all(is_on_plane) {
                line.floor.push(cut);
            }
        }
        for cut in self.obstacles.cuts(origin, direction, distances, any_height) {
            let slopes = floors::is_top(cut.face) && cut.face.gradient().length() > steepest;
            let lowest = if slopes { FOOT_OF_A_SLOPE } else { IN_THE_WAY.0 };
            let cut = Cut { ends: cut.ends.map(level), ..cut };
            line.obstacles.extend(cut.within(distances, (lowest, IN_THE_WAY.1)));
        }
        line
    }
}

impl FloorLine<'_> {
    fn floor_spans(&self) -> Vec<Interval> {
        merged(self.floor.iter().map(|cut| cut.distances()), WIDEST_JOINT)
    }
}

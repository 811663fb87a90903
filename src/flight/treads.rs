//! Finds the treads and landings of a stair among its level faces, and puts them in walking order.
//!
//! A body holds much else that is level: the structure under a finish, ledges, the tops of
//! risers, stringers and rails. What is covered or thin is dropped, and of the rest the stair
//! is the climb, from each surface to one beside it, that crosses the most floor.

use super::faces::{self, Face};
use super::outline;
use crate::geometry::{Bounds, Region};
use crate::sort::Sort;
use crate::statistics::{greatest, median, ranked};

/// Outdoor treads are laid to a fall.
const STEEPEST_TREAD: f64 = 0.035;
/// In metres. Faces this close in height are one surface, with its grooves and inlays.
const SAME_LEVEL: f64 = 0.004;
/// In m² and metres. Less is the top of a riser, a stringer or a rail.
const SMALLEST_TREAD: f64 = 0.03;
const THINNEST_TREAD: f64 = 0.075;
/// In metres: what people take for a step.
pub const RISERS: std::ops::RangeInclusive<f64> = 0.06..=0.36;
/// In metres: in plan, between open treads.
const WIDEST_GAP: f64 = 0.15;
/// In metres. A surface with another this close over it cannot be walked on.
const COVERED: f64 = 0.45;
/// A second way up counts if its treads have this share of the first one's area.
const RIVAL_SHARE: f64 = 0.4;
/// A surface with no step to it scores this share of its area, so that any step outweighs it.
const ALONE_SHARE: f64 = 1e-3;
/// The usual tread is larger than this share of the surfaces. Of a tread and a landing, it is the tread.
const USUAL_AREA_RANK: f64 = 0.4;
/// A ledge has less than this share of a tread's area, or than the second if its height is odd too.
const LEDGE_SHARE: f64 = 0.25;
const ODD_LEDGE_SHARE: f64 = 0.6;
/// In metres: a riser that differs by more from the usual one is odd.
const ODD_RISER: f64 = 0.01;
/// A nib is no deeper, in metres, and has no greater share of the area of the surface next to it.
const DEEPEST_NIB: f64 = 0.15;
const NIB_SHARE: f64 = 1.0 / 6.0;
/// In metres: an upstand is at least this thick, this high, and reaches this far to each side.
const NARROWEST_UPSTAND: f64 = 0.03;
const UPSTAND_HEIGHT: (f64, f64) = (0.02, 0.4);
const UPSTAND_REACH: f64 = 0.2;
/// Bounds on the work that one element can cause.
const MOST_SURFACES: usize = 2000;
const MOST_NEIGHBOURS: usize = 64;
const MOST_CLIMBS: usize = 64;

/// A level surface that can be stood on.
pub struct StepSurface {
    pub outline: Region,
    pub height: f64,
    pub area: f64,
    pub faces: Vec<Face>,
    /// In plan, with half the widest gap around it.
    reach: Bounds,
}

/// Each unbroken way up, lowest first. A surface that stands alone counts only if there is no other.
pub fn climbs(tops: Vec<Face>) -> Vec<Vec<StepSurface>> {
    let levels = exposed(tops.clone());
    let below: Vec<Vec<usize>> = (0..levels.len()).map(|n| steps_down(&levels, n, &tops)).collect();
    let mut left: Vec<Option<StepSurface>> = levels.into_iter().map(Some).collect();
    let mut climbs: Vec<Vec<StepSurface>> = Vec::new();
    for _ in 0..MOST_CLIMBS {
        let way = best_way(&left, &below);
        let climb = trimmed(way.into_iter().filter_map(|n| left[n].take()).collect());
        let rivals =
            |first: &Vec<StepSurface>| usual_area(&climb) > RIVAL_SHARE * usual_area(first);
        if climb.is_empty() || climbs.first().is_some_and(|f| climb.len() < 2 || !rivals(f)) {
            break;
        }
        climbs.push(climb);
    }
    climbs.order_by(|a, b| a[0].height.total_cmp(&b[0].height));
    climbs
}

/// What can be seen from above of each level surface, highest first.
fn exposed(tops: Vec<Face>) -> Vec<StepSurface> {
    let mut covers: Vec<(f64, Region)> = Vec::new();
    let mut levels = Vec::new();
    for faces in by_height(tops) {
        let height = faces::quantile(&faces, 0.5, |face| face.middle().z);
        let whole = outline::without_joints(faces::outline(&faces));
        let whole = Region(outline::pieces(whole).filter(is_roomy).flat_map(|p| p.0).collect());
        if whole.0.is_empty() || levels.len() > MOST_SURFACES {
            continue;
        }
        covers.retain(|(above, _)| above - height < COVERED);
        let cover = Region(covers.iter().flat_map(|(_, cover)| cover.0.clone()).collect());
        let seen = outline::pieces(whole.difference(&cover)).filter(is_roomy);
        levels.extend(
            seen.take(MOST_NEIGHBOURS).filter_map(|outline| level(outline, height, &faces)),
        );

        covers.push((height, whole.grow(outline::HAIR)));
    }
    levels
}

/// The level faces, gathered by height, highest first.
fn by_height(mut faces: Vec<Face>) -> Vec<Vec<Face>> {
    faces.retain(|face| face.gradient().length() < STEEPEST_TREAD);
    faces.order_by(|a, b| b.heights().1.total_cmp(&a.heights().1));
    let mut groups: Vec<Vec<Face>> = Vec::new();
    let mut floor = f64::MAX;
    for face in faces {
        let (low, high) = face.heights();
        match groups.last_mut() {
            Some(group) if high > floor - SAME_LEVEL => group.push(face),
            _ => groups.push(vec![face]),
        }
        floor = floor.min(low);
    }
    groups.retain(|group| group.iter().map(Face::plan_area).sum::<f64>() > SMALLEST_TREAD);
    groups
}

fn is_roomy(outline: &Region) -> bool {
    outline.area() > SMALLEST_TREAD && outline::thickness(outline) > THINNEST_TREAD
}

fn level(outline: Region, height: f64, faces: &[Face]) -> Option<StepSurface> {
    let on_it = |point: &glam::DVec3| outline.contains(point.truncate());
    let own: Vec<Face> = faces.iter().filter(|f| f.samples().iter().any(on_it)).copied().collect();
    let faces = if own.is_empty() { faces.to_vec() } else { own };
    let corners = outline.rings().flatten().map(|corner| corner.extend(0.0));
    let reach = Bounds::around(corners)?.grow(WIDEST_GAP / 2.0);
    Some(StepSurface { area: outline.area(), outline, height, faces, reach })
}

/// The levels from which one step leads up to this one.
fn steps_down(levels: &[StepSurface], upper: usize, tops: &[Face]) -> Vec<usize> {
    let own = &levels[upper];
    let is_beside = |other: &StepSurface| {
        if !own.reach.intersects(other.reach) {
            return false;
        }
        let gap = outline::gap(&own.outline, &other.outline);
        gap < NARROWEST_UPSTAND || gap < WIDEST_GAP && !is_behind_an_upstand(other, own, tops)
    };
    (upper + 1..levels.len())
        .take_while(|&n| own.height - levels[n].height <= *RISERS.end())
        .filter(|&n| RISERS.contains(&(own.height - levels[n].height)) && is_beside(&levels[n]))
        .take(MOST_NEIGHBOURS)
        .collect()
}

/// Whether something higher stands between the two, as the head of a flight does before the ledge
/// that it rests on.
fn is_behind_an_upstand(lower: &StepSurface, upper: &StepSurface, tops: &[Face]) -> bool {
    let (from, to) = (outline::middle(&lower.outline), outline::middle(&upper.outline));
    let Some(way) = (to - from).try_normalize() else { return false };
    [-UPSTAND_REACH, 0.0, UPSTAND_REACH].into_iter().all(|aside| {
        let origin = (from + way.perp() * aside).extend(upper.height);
        let cuts = tops.iter().filter_map(|face| faces::cut(face, origin, way));
        let mut between = cuts.filter_map(|cut| faces::within(cut, 0, (0.0, from.distance(to))));
        between.any(|cut| faces::within(cut, 1, UPSTAND_HEIGHT).is_some())
    })
}

/// From the bottom. Each step scores the smaller of its two surfaces, so that a detour over a
/// ledge or a stepped kerb scores less than the step that it replaces.
fn best_way(levels: &[Option<StepSurface>], below: &[Vec<usize>]) -> Vec<usize> {
    let mut best: Vec<Option<(f64, Option<usize>)>> = vec![None; levels.len()];
    for (n, level) in levels.iter().enumerate().rev() {
        let Some(level) = level else { continue };
        let step = |&lower: &usize| {
            Some((best[lower]?.0 + level.area.min(levels[lower].as_ref()?.area), Some(lower)))
        };
        let alone = (level.area * ALONE_SHARE, None);
        best[n] = greatest(below[n].iter().filter_map(step).chain([alone]), |way| way.0);
    }
    let scores = best.iter().enumerate().filter_map(|(n, way)| Some((n, (*way)?.0)));
    let top = greatest(scores, |(_, score)| *score).map(|(n, _)| n);
    let mut way: Vec<usize> = std::iter::successors(top, |&n| best[n]?.1).collect();
    way.reverse();
    way
}

/// Without the ledges on which a flight rests, at its foot and its head.
fn trimmed(mut climb: Vec<StepSurface>) -> Vec<StepSurface> {
    let area = usual_area(&climb);
    let riser = median(climb.windows(2).map(|step| step[1].height - step[0].height)).unwrap_or(0.0);
    for _ in ["head", "foot"] {
        while let [.., inner, end] = &climb[..] {
            let out_of_step = ((end.height - inner.height).abs() - riser).abs() > ODD_RISER;
            // Of two surfaces, neither is the usual one.
            let nib_share = if climb.len() == 2 { ODD_LEDGE_SHARE } else { NIB_SHARE };
            let is_nib =
                outline::thickness(&end.outline) < DEEPEST_NIB && end.area < nib_share * inner.area;
            let share = if out_of_step { ODD_LEDGE_SHARE } else { LEDGE_SHARE };
            if !is_nib && end.area > share * area {
                break;
            }
            climb.pop();
        }
        climb.reverse();
    }
    climb
}

fn usual_area(climb: &[StepSurface]) -> f64 {
    ranked(climb.iter().map(|level| level.area), USUAL_AREA_RANK).unwrap_or(0.0)
}

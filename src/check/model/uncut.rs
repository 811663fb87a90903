//! `model/uncut`: a door or a window in a wall that has no opening for it.

use glam::DVec2;

use super::duplicate::is_same_box;
use super::wording::{named, noun};
use super::{neighbours, phases};
use crate::check::{Context, Finding, FixIn, Harm, Rule, Severity};
use crate::flight::distance_to;
use crate::geometry::{Body, Bounds, Region};
use crate::model::{Instance, PropertyCache};
use crate::parallel;
use crate::text::{Fact, message};

pub const RULE: Rule = Rule {
    name: "model/uncut",
    title: "Door or window has no opening in its wall",
    severity: Severity::Warning,
    fix_in: FixIn::Model,
    harm: Harm::Building,
    checks: "No wall runs through a door or a window for most of its width and height. The shapes \
             decide, so a wall that has the hole in its own Body is fine.",
    why: "The wall is drawn and counted solid there, and the door or window is hidden inside it.",
    advice: "Host the door or window in this wall, or cut an opening for it. If the wall is a \
             second layer, join it to the wall that has the opening.",
};

/// In metres: how far the middle of a door's box may be from a wall that runs through the door.
/// The jambs of a real opening are further away.
const REACH: f64 = 0.15;
/// The shares of its height at which the wall must be in it.
const HEIGHTS: [f64; 3] = [0.25, 0.5, 0.75];
/// One piece of wall must fill this share of its width. Trims and frames overlap far less.
const LEAST_BLOCKED: f64 = 0.7;
/// In metres. A thinner overlap is a panel that lies against the wall.
const THINNEST: f64 = 0.008;
/// No door is in more walls, and each must be meshed.
const MOST_WALLS: usize = 16;

pub fn check(context: &Context) -> Vec<Finding> {
    let boxes = &context.geometry.boxes(context.model);
    let walls: Vec<_> =
        boxes.iter().copied().filter(|&(element, _)| wall_of(element).is_some()).collect();
    let (tree, cache) = (neighbours::tree(&walls), PropertyCache::default());
    parallel::flat_map(boxes, |&(filling, bounds)| {
        if !filling.is_any(&["IfcDoor", "IfcWindow"]) || context.progress.is_cancelled() {
            return None;
        }
        let middle = Bounds::around([bounds.centre()])?.grow(REACH);
        let opening = filling.related("FillsVoids", "RelatingOpeningElement").next();
        let host =
            opening.and_then(|one| one.related("VoidsElements", "RelatingBuildingElement").next());
        let hole = opening.and_then(|opening| context.geometry.rough_bounds(opening));
        let open_wall = host.filter(|_| hole.is_some_and(|hole| hole.intersects(middle)));
        let near = neighbours::within(&tree, middle).into_iter().map(|n| walls[n].0);
        let may_be_solid = |&one: &Instance| ![open_wall, filling.whole()].contains(&wall_of(one));
        let wall = near.filter(may_be_solid).take(MOST_WALLS).find(|&wall| {
            blocks(context, wall, filling, bounds)
                && !open_wall.is_some_and(|host| is_copy(context, wall, host))
                && !phases::differ(wall, filling, &cache)
        })?;
        let displaced = hole.filter(|_| host == Some(wall));
        let distance = displaced.map(|hole| hole.centre().distance(bounds.centre()));
        Some(finding(filling, wall, distance).with_other(wall).at_point(bounds.centre()))
    })
}

/// `distance` is how far away its own opening is, if that is in this wall.
fn finding(filling: Instance, wall: Instance, distance: Option<f64>) -> Finding {
    let (own, wall) = (noun(filling), named(wall));
    let Some(distance) = distance else {
        let message = message!("This {} stands in {}, which has no opening for it", &*own, wall);
        return RULE.on(filling, message).caused_by(own);
    };
    let away = Fact::Length(distance);
    let message = message!("This {} stands in {}, but its opening is {} away", &*own, wall, away);
    let advice = "Move the opening to the door or window, or the other way round.";
    RULE.on(filling, message).caused_by(own).fixed_in(FixIn::Model, advice)
}

/// A copy of the wall that has the opening is the fault of `model/duplicate`.
fn is_copy(context: &Context, wall: Instance, host: Instance) -> bool {
    let (Ok(wall), Ok(host)) = (context.geometry.body(wall), context.geometry.body(host)) else {
        return false;
    };
    is_same_box(wall.bounds, host.bounds)
}

/// Itself, or the wall that it is a layer of.
fn wall_of(element: Instance<'_>) -> Option<Instance<'_>> {
    let whole = if element.is_a("IfcBuildingElementPart") { element.whole()? } else { element };
    Some(whole).filter(|whole| whole.is_a("IfcWall"))
}

fn blocks(context: &Context, wall: Instance, filling: Instance, rough: Bounds) -> bool {
    let Ok(wall) = context.geometry.body(wall) else { return false };
    // Most walls are ruled out here, before the door, which has far more faces, is meshed.
    if distance_to(&wall.cut(rough.centre().z), rough.centre().truncate()) > REACH {
        return false;
    }
    let Ok(filling) = context.geometry.body(filling) else { return false };
    let outline = filling.outline();
    HEIGHTS.into_iter().all(|share| {
        runs_through(&wall, &outline, filling.bounds.min.z + share * filling.bounds.size().z)
    })
}

fn runs_through(wall: &Body, outline: &Region, height: f64) -> bool {
    let (cut, None) = wall.cut_with_doubt(height) else { return false };
    let least = LEAST_BLOCKED * span(outline.rings().flatten());
    let shared = cut.intersection(outline).grow(-THINNEST / 2.0);
    shared.rings().any(|ring| span(ring) > least)
}

/// From corner to corner of the rectangle around some points: the length of anything slender.
fn span<'p>(points: impl IntoIterator<Item = &'p DVec2>) -> f64 {
    let bounds = Bounds::around(points.into_iter().map(|point| point.extend(0.0)));
    bounds.map_or(0.0, |bounds| bounds.size().length())
}

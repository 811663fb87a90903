//! `model/stray`: an element far from all the others.

use foldhash::HashMap;

use super::wording::noun;
use crate::building::{bulk, gap, storey_of};
use crate::check::{Context, Finding, FixIn, Harm, Rule, Severity};
use crate::geometry::Bounds;
use crate::model::Instance;
use crate::text::{Fact, message};

pub const RULE: Rule = Rule {
    name: "model/stray",
    title: "Element far from all the others",
    severity: Severity::Warning,
    fix_in: FixIn::Model,
    harm: Harm::Elements,
    checks: "No element lies further from the rest of the model than twice its size, or 50 m if \
             that is more. A second building, what stands on the site's terrain, and a marker of \
             the origin are allowed.",
    why: "It is missing from its place, or was left behind. Viewers zoom out to show it, and the \
          building becomes a dot.",
    advice: "Move it to its place, or delete it.",
};

/// An element is far off beyond this many times the size of the rest, and at least these metres.
const FAR: f64 = 2.0;
const NEVER_FAR: f64 = 50.0;
/// In metres. What is in no storey may be a tree, a fence or a neighbour.
const NEVER_FAR_OUTDOORS: f64 = 300.0;
/// With fewer elements near one another, there is no telling which are the rest.
const FEWEST_IN_BULK: usize = 3;
/// Nor is there if the far ones are not clearly the fewer.
const LEAST_NEAR_PER_FAR: usize = 2;
/// This many far-off elements that are most of their container are a building or a site of their own.
const FEWEST_IN_OUTPOST: usize = 4;
/// In the name of an element that marks the origin or a survey point, and so is far on purpose.
const MARKERS: [&str; 9] = [
    "origin",
    "survey",
    "base point",
    "basepoint",
    "geo-ref",
    "georef",
    "nullpunkt",
    "nulpunt",
    "insertion",
];

pub fn check(context: &Context) -> Vec<Finding> {
    let boxes = &context.geometry.boxes(context.model);
    let reach = |size: f64| (FAR * size).max(NEVER_FAR);
    let Some(bulk) = bulk(boxes.iter().map(|&(_, bounds)| bounds).collect(), reach) else {
        return Vec::new();
    };
    let is_far = |bounds: Bounds| gap(bounds, bulk) >= reach(bulk.size().max_element());
    let far = boxes.iter().filter(|&&(_, bounds)| is_far(bounds)).count();
    if far == 0 || boxes.len() - far < FEWEST_IN_BULK.max(LEAST_NEAR_PER_FAR * far) {
        return Vec::new();
    }
    // For each container, how many of its elements are near and how many far.
    let mut counts: HashMap<_, [usize; 2]> = HashMap::default();
    for &(element, bounds) in boxes {
        counts.entry(container(element)).or_default()[usize::from(is_far(bounds))] += 1;
    }
    let sites = context.model.all("IfcSite").filter_map(|site| context.geometry.rough_bounds(site));
    let terrain = sites.reduce(Bounds::union).map(|terrain| terrain.grow(NEVER_FAR));
    let mut findings = Vec::new();
    for &(element, bounds) in boxes.iter().filter(|&&(_, bounds)| is_far(bounds)) {
        let ([near, far], distance) = (counts[&container(element)], gap(bounds, bulk));
        let is_outdoors = storey_of(element).is_none() && distance < NEVER_FAR_OUTDOORS;
        let is_on_terrain = terrain.is_some_and(|terrain| terrain.intersects(bounds));
        if far >= FEWEST_IN_OUTPOST && far > near
            || is_outdoors
            || is_on_terrain
            || is_marker(element)
        {
            continue;
        }
        let message = message!(
            "This {} lies {} from the rest of the model",
            noun(element),
            Fact::Length(distance)
        );
        findings.push(RULE.on(element, message).caused_by(noun(element)).at_point(bounds.centre()));
    }
    findings
}

fn container(element: Instance<'_>) -> Option<Instance<'_>> {
    storey_of(element).or_else(|| element.ancestors().next())
}

fn is_marker(element: Instance) -> bool {
    let name = element.name().unwrap_or_default().to_lowercase();
    MARKERS.iter().any(|word| name.contains(word))
}

//! `model/wrong-storey`: an element that stands on another storey than the one that contains it.

use foldhash::HashMap;

use super::wording::noun;
use crate::building::{Level, storey_height, storey_of, storeys_by_building};
use crate::check::{Context, Finding, FixIn, Harm, Rule, Severity};
use crate::geometry::Bounds;
use crate::model::Instance;
use crate::sort::Sort;
use crate::text::{Fact, message, quoted};

pub const RULE: Rule = Rule {
    name: "model/wrong-storey",
    title: "Element is on the wrong storey",
    severity: Severity::Warning,
    fix_in: FixIn::Model,
    harm: Harm::Elements,
    checks: "No element lies wholly in another storey than the one that contains it. Structure and \
             services may lie just under their storey, or just over the next floor.",
    why: "Plans and schedules of each storey go by what it contains, so the element is missing \
          from one and turns up in another.",
    advice: "Set its level or home storey to the one that it stands on, and keep its position.",
};

// Lengths are in metres.

/// What stands on a floor starts at most this far under its storey, which is often at the finish.
const FINISH: f64 = 0.15;
/// What ends less than this above a floor may be part of the ceiling below.
const LEAST_STANDING: f64 = 0.4;
/// Slabs, beams, roofs and pipes that are this near a floor may belong to either side of it.
const NEAR_FLOOR: f64 = 1.5;
/// A storey with none above it is taken to be this high.
const TOP_STOREY_HEIGHT: f64 = 6.0;
/// If this share of a storey's walls hang under it, that is how the model is made.
const HABIT: f64 = 0.25;

/// These stand on a floor or are set in a wall, so that their storey is beyond doubt.
const STANDING: [&str; 7] = [
    "IfcDoor",
    "IfcWindow",
    "IfcSpace",
    "IfcFurnishingElement",
    "IfcWall",
    "IfcColumn",
    "IfcFlowTerminal",
];

struct StoreyFloor<'m> {
    storey: Instance<'m>,
    height: f64,
    /// That of the next storey that is a storey's height above it.
    ceiling: f64,
    /// The wholes that it contains, each with the bounds of all its parts.
    elements: Vec<(Instance<'m>, Bounds)>,
    /// Around those that are at its height. None if most are not, so that its height is in doubt.
    extent: Option<Bounds>,
    /// Whether it has doors or rooms. A storey for a roof, a ceiling or a foundation has none.
    is_inhabited: bool,
}

pub fn check(context: &Context) -> Vec<Finding> {
    let boxes = &context.geometry.boxes(context.model);
    let mut contents = contents_by_storey(context, boxes);
    let mut findings = Vec::new();
    for storeys in storeys_by_building(context.model) {
        let floors = floors(context, &storeys, &mut contents);
        let has_inhabited = floors.iter().any(|floor| floor.is_inhabited);
        let is_home =
            |floor: &&StoreyFloor| floor.extent.is_some() && (floor.is_inhabited || !has_inhabited);
        let homes: Vec<&StoreyFloor> = floors.iter().filter(is_home).collect();
        for floor in floors.iter().filter(|floor| floor.extent.is_some()) {
            findings.extend(misplaced(context, floor, &homes));
        }
    }
    findings
}

type StoreyContents<'m> = HashMap<Instance<'m>, Vec<(Instance<'m>, Bounds)>>;

fn contents_by_storey<'m>(
    context: &Context<'m>,
    boxes: &[(Instance<'m>, Bounds)],
) -> StoreyContents<'m> {
    /// No real assembly is deeper, and a damaged tree may be very deep.
    const DEEPEST: usize = 8;
    let spaces = context.geometry.room_boxes(context.model);
    let mut wholes: HashMap<Instance, Bounds> = HashMap::default();
    for (element, bounds) in boxes.iter().copied().chain(spaces) {
        let above = element.ancestors().take(DEEPEST).take_while(|one| one.is_a("IfcElement"));
        let all = wholes.entry(above.last().unwrap_or(element)).or_insert(bounds);
        *all = all.union(bounds);
    }
    let mut contents = StoreyContents::default();
    for (whole, bounds) in wholes {
        if let Some(storey) = storey_of(whole) {
            contents.entry(storey).or_default().push((whole, bounds));
        }
    }
    contents
}

/// From the bottom up.
fn floors<'m>(
    context: &Context,
    storeys: &[Instance<'m>],
    contents: &mut StoreyContents<'m>,
) -> Vec<StoreyFloor<'m>> {
    let with_height = |&storey| Some((storey, storey_height(context.geometry, storey)?));
    let mut storeys: Vec<(Instance, f64)> = storeys.iter().filter_map(with_height).collect();
    storeys.order_by(|a, b| a.1.total_cmp(&b.1));
    let floor = |&(storey, height): &(Instance<'m>, f64)| {
        let next = storeys.get(storeys.partition_point(|other| other.1 < height + Level::REACH));
        let ceiling = next.map_or(height + TOP_STOREY_HEIGHT, |next| next.1);
        let elements = contents.remove(&storey).unwrap_or_default();
        let all = elements.iter().map(|&(_, bounds)| bounds);
        let here = all
            .filter(|bounds| bounds.max.z > height - NEAR_FLOOR && bounds.min.z < ceiling - FINISH);
        let is_sure = 2 * here.clone().count() > elements.len();
        let extent = here.reduce(Bounds::union).filter(|_| is_sure);
        let is_inhabited = elements.iter().any(|(one, _)| one.is_any(&["IfcDoor", "IfcSpace"]));
        StoreyFloor { storey, height, ceiling, elements, extent, is_inhabited }
    };
    storeys.iter().map(floor).collect()
}

fn misplaced(context: &Context, own: &StoreyFloor, homes: &[&StoreyFloor]) -> Vec<Finding> {
    let walls = own.elements.iter().filter(|(element, _)| element.is_a("IfcWall"));
    let hanging = walls.clone().filter(|(_, bounds)| bounds.max.z < own.height + LEAST_STANDING);
    let do_walls_hang = hanging.count() as f64 >= HABIT * walls.count() as f64;
    let mut findings = Vec::new();
    for &(element, bounds) in &own.elements {
        let Some(home) = home_of(bounds, homes) else { continue };
        if (home.height - own.height).abs() < Level::REACH {
            continue;
        }
        let stands = element.is_any(&STANDING);
        let is_wrong = if home.height > own.height {
            if stands {
                bounds.max.z > home.height + LEAST_STANDING
            } else {
                bounds.min.z > home.height + NEAR_FLOOR
            }
        } else {
            // An engineer gives a storey the columns and walls that carry it.
            let carries = element.is_a("IfcColumn") || element.is_a("IfcWall") && do_walls_hang;
            if stands && !carries {
                bounds.max.z < own.height + FINISH && bounds.min.z < own.height - NEAR_FLOOR
            } else {
                bounds.max.z < own.height - NEAR_FLOOR
                    && !element.is_any(&["IfcFooting", "IfcPile"])
            }
        };
        if is_wrong && !follows_host(element, own) {
            findings.push(finding(context, element, bounds, own, home));
        }
    }
    findings
}

/// The storey in which its foot is, within the plan of that storey.
fn home_of<'f, 'm>(bounds: Bounds, homes: &[&'f StoreyFloor<'m>]) -> Option<&'f StoreyFloor<'m>> {
    let below = homes.partition_point(|floor| floor.height - FINISH <= bounds.min.z);
    let home = homes[below.checked_sub(1)?];
    let extent = home.extent?;
    let is_inside = extent.contains(bounds.centre().with_z(extent.min.z));
    if is_inside && bounds.min.z < home.ceiling { Some(home) } else { None }
}

/// Some programs give a door or a window the storey of its wall, however tall that is.
fn follows_host(element: Instance, own: &StoreyFloor) -> bool {
    let openings = element.related("FillsVoids", "RelatingOpeningElement");
    let mut hosts =
        openings.flat_map(|one| one.related("VoidsElements", "RelatingBuildingElement"));
    hosts.any(|host| storey_of(host) == Some(own.storey))
}

fn finding(
    context: &Context,
    element: Instance,
    rough: Bounds,
    own: &StoreyFloor,
    home: &StoreyFloor,
) -> Finding {
    let bounds = context.geometry.body(element).map_or(rough, |body| body.bounds);
    let [own_name, home_name] = [own, home].map(|floor| quoted(&floor.storey.label()));
    let cause = format!("in {own_name} but on {home_name}");
    let offset = bounds.min.z - own.height;
    let message = message!(
        "This {} belongs to {}, but is on {}: its foot is {} {} its own storey",
        noun(element),
        own_name,
        home_name,
        Fact::Length(offset.abs()),
        if offset > 0.0 { "above" } else { "below" },
    );
    RULE.on(element, message).caused_by(cause).at_point(bounds.centre())
}

//! `model/space-overlap`: rooms that reach into each other.

use foldhash::HashMap;
use glam::DVec3;

use super::wording::named;
use super::{neighbours, phases};
use crate::check::{Context, Finding, FixIn, Harm, Rule, Severity};
use crate::geometry::Bounds;
use crate::model::{Instance, PropertyCache};
use crate::parallel;
use crate::text::{Fact, message};

pub const RULE: Rule = Rule {
    name: "model/space-overlap",
    title: "Spaces overlap",
    severity: Severity::Warning,
    fix_in: FixIn::Model,
    harm: Harm::Data,
    checks: "No two spaces share more than 0.1 m² of floor. A space may hold its own parts, and one \
             that covers several rooms is taken for a gross area. A space that only reaches up into \
             the one above gets a note.",
    why: "The shared area and volume are counted twice, in room schedules and in energy models.",
    advice: "Move the boundary of one of the spaces, or delete the one that is left over.",
};

const TOO_HIGH_ADVICE: &str =
    "Lower the upper limit of the lower space to the underside of the floor above it.";

/// In metres. Spaces that reach less far into each other meet within the thickness of a finish.
const THINNEST: f64 = 0.05;
/// In m²: less would not change a room schedule.
const LEAST_AREA: f64 = 0.1;
/// A space covers another if it has this share of that one's floor.
const COVERED: f64 = 0.9;
/// One that covers this many smaller ones is a flat, a fire compartment or a gross area.
const FEWEST_IN_GROSS_AREA: usize = 2;
/// More findings on one space would say nothing new, and a heap of copies would have millions.
const MOST_OVERLAPS: usize = 8;
/// In metres. Spaces whose floors are further apart are one above the other.
const SAME_FLOOR: f64 = 1.5;

struct SpaceOverlap<'m> {
    /// The one with the larger floor first.
    spaces: [Instance<'m>; 2],
    /// The height of each one's floor.
    floors: [f64; 2],
    area: f64,
    height: f64,
    /// Whether the first covers the second, and is clearly larger.
    is_nested: bool,
    point: DVec3,
}

pub fn check(context: &Context) -> Vec<Finding> {
    let mut spaces = context.geometry.room_boxes(context.model);
    spaces.retain(|&(space, _)| is_room(space));
    let tree = neighbours::tree(&spaces);
    let cache = PropertyCache::default();
    let overlaps = parallel::flat_map(&spaces, |&(space, bounds)| {
        let near =
            neighbours::within(&tree, bounds.grow(-THINNEST)).into_iter().map(|n| spaces[n].0);
        let earlier = near
            .filter(|other| other.handle() < space.handle() && !context.progress.is_cancelled());
        let overlaps =
            earlier.filter_map(|other| SpaceOverlap::of(context, space, other)).take(MOST_OVERLAPS);
        overlaps
            .filter(|one| !phases::differ(one.spaces[0], one.spaces[1], &cache))
            .collect::<Vec<_>>()
    });
    let mut covered: HashMap<Instance, usize> = HashMap::default();
    for overlap in overlaps.iter().filter(|overlap| overlap.is_nested) {
        *covered.entry(overlap.spaces[0]).or_default() += 1;
    }
    let is_gross =
        |space: &Instance| covered.get(space).is_some_and(|&rooms| rooms >= FEWEST_IN_GROSS_AREA);
    overlaps
        .iter()
        .filter(|overlap| !overlap.spaces.iter().any(is_gross))
        .map(SpaceOverlap::finding)
        .collect()
}

/// Not a group of rooms, a part of one, or an area that is meant to overlap rooms.
fn is_room(space: Instance) -> bool {
    let composition = space.get("CompositionType");
    let kind = space.get("PredefinedType");
    !composition.is("COMPLEX")
        && !composition.is("PARTIAL")
        && !["GFA", "PARKING"].into_iter().any(|name| kind.is(name))
        && !space.parts().any(|part| part.is_a("IfcSpace"))
}

impl<'m> SpaceOverlap<'m> {
    fn of(context: &Context, one: Instance<'m>, other: Instance<'m>) -> Option<SpaceOverlap<'m>> {
        let (a, b) = (context.geometry.body(one).ok()?, context.geometry.body(other).ok()?);
        if a.bounds.overlap(b.bounds) < THINNEST {
            return None;
        }
        let (bottom, top) =
            (a.bounds.min.z.max(b.bounds.min.z), a.bounds.max.z.min(b.bounds.max.z));
        let (middle, height) = (bottom.midpoint(top), top - bottom);
        let ((own, None), (theirs, None)) = (a.cut_with_doubt(middle), b.cut_with_doubt(middle))
        else {
            return None;
        };
        let shared = own.intersection(&theirs);
        let area = shared.area();
        if area < LEAST_AREA {
            return None;
        }
        let core = shared.grow(-THINNEST / 2.0);
        let point =
            Bounds::around(core.rings().next()?.iter().map(|point| point.extend(middle)))?.centre();
        let (mut spaces, mut floors) = ([one, other], [a.bounds.min.z, b.bounds.min.z]);
        let (own, theirs) = (own.area(), theirs.area());
        if own < theirs {
            spaces.reverse();
            floors.reverse();
        }
        let (small, large) = (own.min(theirs), own.max(theirs));
        let is_nested = area > COVERED * small && small < COVERED * large && height > SAME_FLOOR;
        Some(SpaceOverlap { spaces, floors, area, height, is_nested, point })
    }

    fn finding(&self) -> Finding {
        let ([larger, smaller], rise) = (self.spaces, self.floors[1] - self.floors[0]);
        if rise.abs() < SAME_FLOOR {
            let message = message!(
                "This space shares {} of floor with {}",
                Fact::Area(self.area),
                named(larger)
            );
            return RULE
                .on(smaller, message)
                .caused_by("on one floor")
                .with_other(larger)
                .at_point(self.point);
        }
        let [lower, upper] = if rise > 0.0 { [larger, smaller] } else { [smaller, larger] };
        let message = message!(
            "This space reaches {} up into {}, over {}",
            Fact::Length(self.height),
            named(upper),
            Fact::Area(self.area)
        );
        let finding =
            RULE.on(lower, message).caused_by("too high").with_other(upper).at_point(self.point);
        finding.lowered_to(Severity::Note).fixed_in(FixIn::Model, TOO_HIGH_ADVICE)
    }
}

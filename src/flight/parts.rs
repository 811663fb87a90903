//! Which elements make up a ramp or a stair. Nothing here needs geometry.

use std::borrow::Cow;

use foldhash::HashSet;

use super::route::RouteKind;
use crate::model::Instance;

/// More than any real ramp or stair has.
const MOST_PARTS: usize = 5000;
/// Wholes within wholes, which a damaged file may have without end.
const DEEPEST: usize = 8;

/// What an element is measured as.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum MeasuredAs {
    /// A ramp or a stair, of parts or in one body.
    Whole(RouteKind),
    Flight(RouteKind),
    Landing,
}

impl RouteKind {
    pub const BOTH: [RouteKind; 2] = [RouteKind::Ramp, RouteKind::Stair];

    pub fn noun(self) -> &'static str {
        match self {
            RouteKind::Ramp => "ramp",
            RouteKind::Stair => "stair",
        }
    }

    pub fn class(self) -> &'static str {
        match self {
            RouteKind::Ramp => "IfcRamp",
            RouteKind::Stair => "IfcStair",
        }
    }

    pub fn flight_class(self) -> &'static str {
        match self {
            RouteKind::Ramp => "IfcRampFlight",
            RouteKind::Stair => "IfcStairFlight",
        }
    }
}

impl MeasuredAs {
    /// By its class, and for a slab by its type or its whole.
    pub(super) fn of(element: Instance) -> Option<MeasuredAs> {
        match element.class()?.name {
            "IfcRamp" => Some(MeasuredAs::Whole(RouteKind::Ramp)),
            "IfcStair" => Some(MeasuredAs::Whole(RouteKind::Stair)),
            "IfcRampFlight" => Some(MeasuredAs::Flight(RouteKind::Ramp)),
            "IfcStairFlight" => Some(MeasuredAs::Flight(RouteKind::Stair)),
            name if name.starts_with("IfcSlab") && element.is_a("IfcSlab") => {
                let is_part = element.whole().is_some_and(is_whole);
                let is_landing = is_part || predefined_type(element).as_deref() == Some("LANDING");
                if is_landing { Some(MeasuredAs::Landing) } else { None }
            }
            _ => None,
        }
    }

    pub fn kind(self) -> Option<RouteKind> {
        match self {
            MeasuredAs::Whole(kind) | MeasuredAs::Flight(kind) => Some(kind),
            MeasuredAs::Landing => None,
        }
    }
}

/// Its own, or else its type's.
pub fn predefined_type<'m>(element: Instance<'m>) -> Option<Cow<'m, str>> {
    let of =
        |holder: Instance<'m>| holder.get("PredefinedType").item().filter(|it| it != "NOTDEFINED");
    of(element).or_else(|| of(element.type_object()?))
}

fn is_whole(element: Instance) -> bool {
    element.is_any(&["IfcRamp", "IfcStair"])
}

/// The element, the whole that aggregates it, and so on.
pub fn wholes(element: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    std::iter::successors(Some(element), |part| part.whole()).take(DEEPEST)
}

pub fn is_railing(element: Instance) -> bool {
    wholes(element).any(|whole| whole.is_a("IfcRailing"))
}

pub fn is_of_a_stair_or_ramp(element: Instance) -> bool {
    wholes(element)
        .any(|whole| MeasuredAs::of(whole).is_some_and(|role| role != MeasuredAs::Landing))
}

/// The parts, at any depth, whose bodies may be walked on.
pub fn walkable_parts(whole: Instance<'_>, kind: RouteKind) -> Vec<Instance<'_>> {
    let belongs = |part: &Instance| {
        let own = MeasuredAs::of(*part).and_then(MeasuredAs::kind);
        !part.is_a("IfcRailing") && own.is_none_or(|own| own == kind)
    };
    let mut seen = HashSet::from_iter([whole]);
    let (mut found, mut next) = (vec![whole], 0);
    while let Some(&holder) = found.get(next) {
        let room = MOST_PARTS.saturating_sub(found.len());
        found.extend(holder.parts().take(room).filter(belongs).filter(|&part| seen.insert(part)));
        next += 1;
    }
    found.split_off(1)
}

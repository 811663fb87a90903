//! Which of an element's representations is its body, its axis or its footprint.

use std::borrow::Cow;

use super::CurveKind;
use crate::model::Instance;

/// The identifiers of a body, best first.
const BODIES: [&str; 4] = ["Body", "Body-FallBack", "Facetation", "Surface"];

/// Representations that are never the element itself, whatever they hold.
#[rustfmt::skip]
const NOT_BODIES: [&str; 12] = [
    "Annotation", "Axis", "Boundary", "Box", "Clearance", "CoG", "FootPrint", "Lighting", "Plan",
    "Profile", "Reference", "WalkingLine",
];

/// How far up an assembly the openings of a whole still void its parts.
const MOST_WHOLES: usize = 8;

pub fn all(element: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    element.get("Representation").get("Representations").instances()
}

/// The representations that may hold the element's solids, best first. Those that are equally
/// good come together: each of them is a part of the shape.
pub fn bodies<'m>(element: Instance<'m>) -> Vec<Vec<Instance<'m>>> {
    let preference = |representation| {
        let name = identifier(representation).unwrap_or_default();
        match position(&name, &BODIES) {
            None if position(&name, &NOT_BODIES).is_some() => None,
            named => Some(named.unwrap_or(BODIES.len())),
        }
    };
    let named = Vec::from_iter(all(element).filter_map(|own| Some((preference(own)?, own))));
    if let [(_, only)] = named[..] {
        return vec![vec![only]];
    }
    let rank = |(preference, own): (usize, Instance<'m>)| {
        let view = own.get("ContextOfItems").get("TargetView");
        ((view.is_set() && !view.is("MODEL_VIEW"), preference), own)
    };
    let mut ranked = Vec::from_iter(named.into_iter().map(rank));
    ranked.sort_unstable_by_key(|&(rank, own)| (rank, own.handle()));
    ranked.dedup();
    let equals = ranked.chunk_by(|one, other| one.0 == other.0);
    equals.map(|equals| equals.iter().map(|&(_, own)| own).collect()).collect()
}

pub fn of_kind(element: Instance<'_>, kind: CurveKind) -> Option<Instance<'_>> {
    let identifiers = match kind {
        CurveKind::Axis => ["Axis", "WalkingLine"],
        CurveKind::FootPrint => ["FootPrint", "Boundary"],
    };
    all(element)
        .find(|&own| identifier(own).is_some_and(|own| position(&own, &identifiers).is_some()))
}

pub fn openings(element: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    element.related("HasOpenings", "RelatedOpeningElement")
}

/// The elements that it is a part of, whose openings void it too.
pub fn wholes(element: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    let wholes = std::iter::successors(element.whole(), |part| part.whole());
    wholes.take(MOST_WHOLES).take_while(|whole| whole.is_a("IfcElement"))
}

/// The representation's own, or else its context's.
fn identifier(representation: Instance<'_>) -> Option<Cow<'_, str>> {
    representation.get("RepresentationIdentifier").text().or_else(|| {
        let context = representation.get("ContextOfItems");
        context.get("ContextIdentifier").text().filter(|name| name != "Plan")
    })
}

fn position(identifier: &str, among: &[&str]) -> Option<usize> {
    let identifier = identifier.trim();
    among.iter().position(|known| known.eq_ignore_ascii_case(identifier))
}

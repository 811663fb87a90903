//! The overlaps that a modeller means, which are no clashes.

use glam::DVec3;

use super::fitted::FittedMeshes;
use super::piece::{Piece, pieces};
use crate::building::{connected, hosts, ports};
use crate::geometry::{Bounds, Geometry};
use crate::model::Instance;

/// An element with more relationships of one kind, as a slab may have, is asked from the other end.
const MOST_LINKS: usize = 256;

/// In metres: two facetings of one circle differ by so much.
const ROUNDING: f64 = 2e-3;

/// In metres. What stands out further is something that a pipe crosses, and not its insulation.
const THICKEST_INSULATION: f64 = 0.2;

/// Bars, bolts and anchors are set into these.
#[rustfmt::skip]
const HOSTS: [&str; 13] = [
    "IfcBeam", "IfcBuildingElementPart", "IfcColumn", "IfcFooting", "IfcMember", "IfcPile", "IfcPlate",
    "IfcRamp", "IfcRampFlight", "IfcSlab", "IfcStair", "IfcStairFlight", "IfcWall",
];

/// How the names of classes begin that carry air, water and power.
const MEDIA: [&[&str]; 3] = [
    &["IfcDuct", "IfcAirTerminal", "IfcDamper", "IfcFan"],
    &["IfcPipe", "IfcValve", "IfcPump", "IfcSanitary", "IfcWaste", "IfcFireSuppression"],
    &["IfcCable", "IfcLight", "IfcLamp", "IfcOutlet", "IfcJunctionBox", "IfcSwitching"],
];

/// What people call the marker that each file of a project has, to show that the files line up.
#[rustfmt::skip]
const MARKERS: [&str; 13] = [
    "origin", "georeference", "basepoint", "surveypoint", "referencepoint", "coordinationpoint",
    "zeropoint", "nulpunt", "nullpunkt", "ursprung", "koordinationskörper", "origine", "origo",
];

/// Whether a proxy's name has one of [`MARKERS`] as a word or two: `Geo-reference 1`.
pub fn is_marker(element: Instance) -> bool {
    if !element.is_a("IfcBuildingElementProxy") {
        return false;
    }
    let name = element.name().unwrap_or_default().to_lowercase();
    let words = Vec::from_iter(name.split(|letter: char| !letter.is_alphabetic()));
    let mut phrases = words.windows(1).chain(words.windows(2));
    phrases.any(|phrase| MARKERS.contains(&&*phrase.concat()))
}

/// Whether what one file says of two of its elements makes them belong together.
pub fn belong_together(one: Instance, other: Instance) -> bool {
    outermost(one) == outermost(other) || is_set_into(one, other) || is_set_into(other, one)
}

/// The assembly, stair or curtain wall that it is a part of, or else the element itself.
pub fn outermost(element: Instance<'_>) -> Instance<'_> {
    let wholes = element.ancestors().take_while(|whole| whole.is_a("IfcElement"));
    wholes.last().unwrap_or(element)
}

fn is_set_into(element: Instance, host: Instance) -> bool {
    if element.is_a("IfcReinforcingElement") {
        return host.is_any(&HOSTS) || host.is_a("IfcReinforcingElement");
    }
    if element.is_any(&["IfcFastener", "IfcMechanicalFastener"]) {
        return host.is_any(&HOSTS) || host.is_any(&["IfcElementComponent"]);
    }
    let (whole, host_whole) = (outermost(element), outermost(host));
    let is_host = |linked: Instance| linked == host || linked == host_whole;
    [element, whole].into_iter().any(|own| linked(own).any(is_host))
        || connected(element).into_iter().any(is_host)
}

/// What it fills an opening of, covers, is joined to, or joins.
fn linked(element: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    let links = [
        ("ConnectedTo", "RelatedElement"),
        ("ConnectedFrom", "RelatingElement"),
        ("CoversElements", "RelatingBuildingElement"),
        ("Covers", "RelatingBuildingElement"),
        ("IsConnectionRealization", "RelatingElement"),
        ("IsConnectionRealization", "RelatedElement"),
    ];
    let others = links
        .into_iter()
        .flat_map(move |(inverse, end)| element.related(inverse, end).take(MOST_LINKS));
    hosts(element).take(MOST_LINKS).chain(others)
}

/// Many files have no ports. There, a pipe or duct is joined to the service at its end.
pub fn is_joint([run, other]: [Instance; 2], is_at_an_end: [bool; 2]) -> bool {
    run.is_any(&["IfcFlowSegment", "IfcFlowFitting"])
        && other.is_a("IfcDistributionFlowElement")
        && ports(run).chain(ports(other)).next().is_none()
        && medium(run).zip(medium(other)).is_none_or(|(own, theirs)| own == theirs)
        && is_at_an_end[0]
        && (!other.is_a("IfcFlowSegment") || is_at_an_end[1])
}

pub fn is_at_an_end(pieces: &[Piece], point: DVec3) -> bool {
    pieces.iter().any(|piece| piece.ends().iter().any(|end| end.distance(point) < piece.breadth()))
}

/// Air, water or power, as a row of [`MEDIA`]. In IFC2X3 only the class of its type tells.
fn medium(element: Instance) -> Option<usize> {
    let class = element.type_object().unwrap_or(element).class_name();
    MEDIA.iter().position(|prefixes| prefixes.iter().any(|prefix| class.starts_with(prefix)))
}

/// Whether a pipe, duct or cable is in its sleeve or its insulation, which are often drawn solid,
/// or passes through the other element within a sleeve.
pub fn is_sleeved(
    [run, other]: [Instance; 2],
    own_pieces: impl Fn() -> Option<Vec<Piece>>,
    point: DVec3,
    geometry: &Geometry,
    meshes: &FittedMeshes,
) -> bool {
    if !run.is_any(&["IfcFlowSegment", "IfcFlowFitting"]) {
        return false;
    }
    let here = Bounds::at(point);
    let wrapping = |wrapper: Instance, thickest: f64| {
        let (body, own) = (geometry.body(wrapper).ok()?, own_pieces()?);
        let mut all = pieces(body.net(), here.grow(ROUNDING), meshes).ok()?.into_iter();
        all.find(|wrapper| own.iter().any(|run| is_around(wrapper, run, thickest)))
    };
    if is_called(other, &["sleev", "insulation", "wrapping"]) {
        // A sleeve may hold many pipes, and a pipe's insulation may go on over a fitting.
        let may_be_wide = is_called(other, &["sleev"]) || run.is_a("IfcFlowFitting");
        let thickest = if may_be_wide { f64::INFINITY } else { THICKEST_INSULATION };
        // A hollow one has a bore, and what does not fit that is a clash.
        return wrapping(other, thickest)
            .is_some_and(|own| own.mesh.contains(own.mesh.extent.centre()));
    }
    let mut near = geometry.near(here.grow(ROUNDING)).into_iter();
    near.any(|sleeve| {
        sleeve != run && is_called(sleeve, &["sleev"]) && wrapping(sleeve, f64::INFINITY).is_some()
    })
}

/// Whether it is at least as wide as the run all round, and stands out by about `thickest` at most.
fn is_around(wrapper: &Piece, run: &Piece, thickest: f64) -> bool {
    let outer = wrapper.mesh.extent.transformed(wrapper.towards(run)).grow(ROUNDING);
    let inner = run.mesh.extent;
    let mut across = (0..3).filter(|&axis| axis != inner.size().max_position());
    // The two boxes may be turned against each other, which makes the outer one seem wider.
    let fits = |stands_out: f64| (0.0..thickest + run.breadth()).contains(&stands_out);
    across.all(|axis| {
        fits(inner.min[axis] - outer.min[axis]) && fits(outer.max[axis] - inner.max[axis])
    })
}

/// Whether its kind or its name holds one of these words. A wall of insulation does not count.
fn is_called(element: Instance, words: &[&str]) -> bool {
    let classes = [
        "IfcCovering",
        "IfcBuildingElementProxy",
        "IfcDiscreteAccessory",
        "IfcDistributionElement",
    ];
    let says_so = |object: Instance| {
        let kind = object.get("PredefinedType").item();
        let mut names = [kind, object.user_defined_kind(), object.name()].into_iter().flatten();
        names.any(|name| words.iter().any(|word| name.to_ascii_lowercase().contains(word)))
    };
    element.is_any(&classes) && (says_so(element) || element.type_object().is_some_and(says_so))
}

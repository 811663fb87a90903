//! Splits a ramp into flights and landings, and measures their slopes.

use super::faces::{self, Face, FaceIndex};
use super::legs::{self, Facets, RampLeg};
use super::outline;
use super::ramp_surfaces::{self, RampSurface};
use super::route::{Crossing, Exit, Form, Slope, Stretch};
use super::{cross_fall, edge_lines, headroom, landing};

use crate::model::ElementId;
use crate::plane::thinned;
use crate::sort::Sort;
use crate::statistics::greatest;

/// In metres. A point that lengthens the walking line by less is no bend in it.
const NO_DETOUR: f64 = 1e-7;

/// `faces` are all those of the bodies, and `tops` the ones that face the sky.
pub fn stretches(
    tops: Vec<Face>,
    faces: &[Face],
    is_landing: impl Fn(ElementId) -> bool,
) -> Vec<Stretch> {
    let surfaces = ramp_surfaces::find(tops, faces, is_landing);
    let (sloping, level): (Vec<_>, Vec<_>) = surfaces.into_iter().partition(|one| one.slopes);
    let has_slopes = !sloping.is_empty();
    let (mut found, ends): (Vec<_>, Vec<_>) = sloping.into_iter().filter_map(flight).unzip();
    for surface in level {
        let arrival = ends.iter().map(|[_, head]| *head).find(|&head| surface.meets(head));
        let departure = ends.iter().map(|[foot, _]| *foot).find(|&foot| surface.meets(foot));
        if arrival.is_some() || departure.is_some() || !has_slopes {
            found.extend(landing::stretch(surface.outline, surface.faces, arrival, departure));
        }
    }
    found.order_by(|a, b| (a.foot + a.head).total_cmp(&(b.foot + b.head)));
    found
}

/// The largest surface, as a landing however it slopes.
pub fn lone_landing(tops: Vec<Face>) -> Option<Stretch> {
    let surface =
        greatest(ramp_surfaces::find(tops, &[], |_| true), |surface| surface.outline.area())?;
    landing::stretch(surface.outline, surface.faces, None, None)
}

/// The flight, with its foot and its head.
fn flight(surface: RampSurface) -> Option<(Stretch, [Crossing; 2])> {
    let crossings = edge_lines::crossings(&surface.faces, &surface.outline, &surface.kerbs)?;
    let line = legs::walking_line(&crossings);
    let (first, last) = (*line.first()?, *line.last()?);
    let legs: Vec<RampLeg> = RampLeg::all(&crossings, &line).collect();
    let (foot, head) = (legs.first()?.exit(crossings[0]), legs.last()?.exit(*crossings.last()?));
    let ends = [legs.first()?.square(foot.edge), legs.last()?.square(head.edge)];
    let element = faces::main_element(&surface.faces)?;
    let full_legs = legs_under_kerbs(&surface, &legs);
    let across =
        cross_fall::greatest(full_legs.as_ref().unwrap_or(&legs), &FaceIndex::new(surface.faces));
    let (mut along, width, mut faceting) = (legs::steepest(&legs), legs::least_width(&legs)?, 0.0);
    if let Some(facets) = Facets::of(&legs, &surface.outline) {
        along /= facets.lengthening;
        // Both edges have a corner on the true curve at each end.
        let lost = foot.edge.span().length().min(head.edge.span().length()) - width;
        if (0.0..=facets.depth).contains(&lost) {
            faceting = lost;
        }
    }
    let exits = [Exit { outward: -foot.outward, ..foot }, head];
    let slope = Slope { along, across, flare: surface.flare, faceting, ends: exits };
    let stretch = Stretch {
        element,
        form: Form::Slope(slope),
        line: thinned(&line, |a, b, c| a.distance(b) + b.distance(c) - a.distance(c) < NO_DETOUR),
        outline: surface.outline,
        width: width + faceting,
        foot: first.z,
        head: last.z,
        surface: headroom::strip(&crossings, element),
        surroundings: Default::default(),
    };
    Some((stretch, ends))
}

/// The facets of a curve are true only at its edges, so there a cross fall is taken over all of it.
fn legs_under_kerbs(surface: &RampSurface, between_kerbs: &[RampLeg]) -> Option<Vec<RampLeg>> {
    if surface.kerbs.is_empty() || !legs::is_curved(between_kerbs) {
        return None;
    }
    let whole = outline::largest_of(&surface.faces)?;
    let crossings = edge_lines::crossings(&surface.faces, &whole, &[])?;
    Some(RampLeg::all(&crossings, &legs::walking_line(&crossings)).collect())
}

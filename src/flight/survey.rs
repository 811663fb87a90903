//! Gathers the bodies that an element is measured from, and hands them to the ramp or stair finder.

use std::sync::Arc;

use foldhash::HashSet;

use super::earlier::SurveyInputs;
use super::faces::{self, Face};
use super::floors::Floors;
use super::parts::{self, MeasuredAs};
use super::route::{Route, RouteKind, Stretch};
use super::{Flights, Unknown, ramp, stair};
use crate::geometry::{Body, Bounds, NoShape};
use crate::model::{ElementId, Instance};
use crate::statistics::greatest;

/// Bounds the work that one element can cause. Railings seldom take a stair to a tenth of it.
const MOST_TRIANGLES: usize = 1_000_000;
/// In metres: a flight this near to a slab may meet it.
const WIDEST_GAP: f64 = 0.2;
/// In metres: the finish on a landing slab.
const THICKEST_FINISH: f64 = 0.15;
/// A slab carries a landing if it is under this share of it.
const LEAST_SHARE_CARRIED: f64 = 1.0 / 3.0;

impl Flights {
    pub(super) fn survey(&self, element: Instance) -> Result<Route, Unknown> {
        match self.role(element).ok_or("it is no ramp, stair, flight or landing")? {
            MeasuredAs::Whole(kind) | MeasuredAs::Flight(kind) => {
                self.survey_with_parts(element, kind)
            }
            MeasuredAs::Landing => self.survey_landing(element),
        }
    }

    /// A whole that has both parts and a Body says the same twice, and the parts say it better.
    fn survey_with_parts(&self, element: Instance, kind: RouteKind) -> Result<Route, Unknown> {
        let mut sources = parts::walkable_parts(element, kind);
        if self.role(element) == Some(MeasuredAs::Whole(kind)) && !sources.is_empty() {
            let route = self.survey_of(&sources, kind);
            let has_flights = route.as_ref().is_ok_and(|route| route.flights().next().is_some());
            if has_flights || self.geometry.body(element).is_err() {
                return route;
            }
        }
        sources.push(element);
        self.survey_of(&sources, kind)
    }

    /// Only the flights that meet a landing tell its length from its width.
    fn survey_landing(&self, slab: Instance) -> Result<Route, Unknown> {
        let body = self.sure_body(slab)?;
        let context = match slab.whole().filter(|&whole| self.kind(whole).is_some()) {
            Some(whole) => self.route(whole).ok(),
            None => self.survey_with_neighbours(slab, body.bounds).map(Arc::new),
        };
        let kind = context.as_ref().map_or(RouteKind::Stair, |route| route.kind);
        let stretches = context.iter().flat_map(|route| &route.stretches);
        let own = stretches.filter(|stretch| stretch.is_landing() && lies_on(stretch, &body));
        let landing = greatest(own, |stretch| stretch.outline.area()).cloned();
        let alone = || ramp::lone_landing(tops(&body, slab.element_id())).map(Arc::new);
        let landing = landing.or_else(alone).ok_or("its Body has no surface to stand on")?;
        Ok(Route { kind, stretches: vec![landing] })
    }

    fn survey_with_neighbours(&self, slab: Instance, bounds: Bounds) -> Option<Route> {
        let near = self.geometry.near(bounds.grow(WIDEST_GAP)).into_iter();
        let kind = near.clone().find_map(|other| self.kind(other))?;
        let flights = near.filter(|&other| self.kind(other) == Some(kind));
        self.survey_of(&flights.chain([slab]).collect::<Vec<_>>(), kind).ok()
    }

    fn survey_of(&self, sources: &[Instance], kind: RouteKind) -> Result<Route, Unknown> {
        let inputs = SurveyInputs::new(self, sources, kind);
        if let Some(route) = inputs.recall(sources) {
            return Ok(route);
        }
        let floors = Floors::new(self);
        let route = self.measure(sources, kind, &floors)?;
        if !floors.were_asked() {
            inputs.keep(sources, &route);
        }
        Ok(route)
    }

    fn measure(
        &self,
        sources: &[Instance],
        kind: RouteKind,
        floors: &Floors,
    ) -> Result<Route, Unknown> {
        let bodies = self.bodies(sources)?;
        let tops = bodies.iter().flat_map(|(element, body)| tops(body, *element)).collect();
        let mut all = Vec::new();
        for (element, body) in &bodies {
            all.extend(body.solids.iter().flat_map(|solid| faces::faces_of(solid, *element)));
        }
        let stretches = match kind {
            RouteKind::Ramp => {
                let landings =
                    sources.iter().filter(|&&s| self.role(s) == Some(MeasuredAs::Landing));
                let landings: HashSet<ElementId> = landings.map(|slab| slab.element_id()).collect();
                ramp::stretches(tops, &all, |element| landings.contains(&element))
            }
            RouteKind::Stair => stair::stretches(floors, tops, &all),
        };
        match kind {
            RouteKind::Ramp if stretches.is_empty() => {
                Err("its Body has no sloping surface with two ends".into())
            }
            RouteKind::Stair if stretches.is_empty() => Err("its Body has no treads".into()),
            _ => Ok(Route { kind, stretches: stretches.into_iter().map(Arc::new).collect() }),
        }
    }

    /// Fails unless all of it could be read.
    pub(super) fn sure_body(&self, element: Instance) -> Result<Arc<Body>, Unknown> {
        let body = self.geometry.body(element).map_err(reason)?;
        match body.net_with_doubt().1 {
            Some(why) => Err(format!("its Body is in doubt: {why}")),
            None => Ok(body),
        }
    }

    /// Fails if a flight or a landing among them cannot be read in full: the rest would mislead.
    fn bodies(&self, sources: &[Instance]) -> Result<Vec<(ElementId, Arc<Body>)>, Unknown> {
        let (mut bodies, mut failure, mut triangles) = (Vec::new(), NoShape::NoBody, 0);
        for &source in sources {
            match self.geometry.body(source) {
                Ok(body) => {
                    if let Some(why) = body.net_with_doubt().1
                        && self.is_measured(source)
                    {
                        return Err(format!("the Body of {source} is in doubt: {why}"));
                    }
                    triangles += body.solids.iter().map(|own| own.corners().len()).sum::<usize>();
                    bodies.push((source.element_id(), body));
                }
                Err(NoShape::Failed(why)) if sources.len() > 1 && self.is_measured(source) => {
                    return Err(format!("the Body of {source} cannot be read: {why}"));
                }
                Err(NoShape::NoBody) => {}
                Err(failed) => failure = failed,
            }
            if triangles > MOST_TRIANGLES {
                return Err(format!("its Body has more than {MOST_TRIANGLES} triangles"));
            }
        }
        if bodies.is_empty() { Err(reason(failure)) } else { Ok(bodies) }
    }
}

fn reason(failure: NoShape) -> Unknown {
    match failure {
        NoShape::NoBody => "it has no Body".into(),
        NoShape::Failed(why) => format!("its Body cannot be read: {why}"),
    }
}

/// Whether the landing is this body's top, or a finish on it.
fn lies_on(landing: &Stretch, body: &Body) -> bool {
    (body.bounds.min.z..body.bounds.max.z + THICKEST_FINISH).contains(&landing.foot)
        && landing.outline.intersection(&body.outline()).area()
            > LEAST_SHARE_CARRIED * landing.outline.area()
}

/// The faces of a body that can be walked on, less its openings.
fn tops(body: &Body, element: ElementId) -> Vec<Face> {
    body.net().iter().flat_map(|solid| faces::tops(solid, element)).collect()
}

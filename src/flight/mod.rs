//! Measures ramps, stairs and landings from their bodies.
//!
//! [`Flights::route`] gives an element's flights and landings. [`Flights::overhead`],
//! [`Flights::beside`], [`Flights::ends`] and [`Flights::risers`] read the bodies around them, in all
//! open files, and so cost more.

mod beside;
mod causes;
mod clear_floor;
mod comparison;
mod cross_fall;
mod declared;
mod each_step;
mod earlier;
mod edge_lines;
mod ends;
mod faces;
mod fields;
mod flares;
mod floors;
mod handrails;
mod headroom;
mod landing;
mod legs;
mod nosings;
mod obstacles;
mod outline;
mod parts;
mod ramp;
mod ramp_surfaces;
mod readings;
mod route;
mod solid;
mod stair;
mod step_section;
mod surroundings;
mod survey;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;
mod treads;

use std::sync::{Arc, OnceLock};

use foldhash::HashMap;
use parking_lot::Mutex;

pub use comparison::Comparison;
pub use declared::Claim;
pub use fields::{Dimension, Field};
pub use outline::distance_to;
pub use parts::{MeasuredAs, predefined_type};
pub use route::{Form, Route, RouteKind, Stretch};
pub use surroundings::{
    Beyond, ClearSize, End, FloorLanding, Handrail, Headroom, Overhead, StepSize,
};

use crate::geometry::Geometry;
use crate::model::{ElementId, Instance, Model};
use crate::sort::Sort;

/// Why something cannot be measured, in words for the user.
pub type Unknown = String;

/// The measurements of the open files, taken on demand. Safe to share between threads.
pub struct Flights {
    pub geometry: Arc<Geometry>,
    /// Slabs or proxies that the user has named as ramps.
    pub named_ramps: Vec<ElementId>,
    routes: Mutex<HashMap<ElementId, Result<Arc<Route>, Unknown>>>,
}

impl Flights {
    pub fn new(geometry: Arc<Geometry>, named_ramps: Vec<ElementId>) -> Flights {
        Flights { geometry, named_ramps, routes: Mutex::default() }
    }

    /// Whether it is a ramp, a stair, a flight or a landing. Needs no geometry.
    pub fn is_measured(&self, element: Instance) -> bool {
        self.role(element).is_some()
    }

    pub fn role(&self, element: Instance) -> Option<MeasuredAs> {
        match MeasuredAs::of(element) {
            own @ Some(MeasuredAs::Flight(RouteKind::Ramp)) => own,
            _ if self.named_ramps.contains(&element.element_id()) => {
                Some(MeasuredAs::Whole(RouteKind::Ramp))
            }
            own => own,
        }
    }

    /// One file's ramps, stairs and flights, with the elements that the user has named.
    pub fn ramps_and_stairs<'m>(&self, model: &'m Model) -> Vec<Instance<'m>> {
        let classes =
            RouteKind::BOTH.into_iter().flat_map(|kind| [kind.class(), kind.flight_class()]);
        let mut all: Vec<_> = classes.flat_map(|class| model.all(class)).collect();
        all.extend(self.named_ramps.iter().filter_map(|&ramp| model.get(ramp)));
        all.order_by_key(|element| element.element_id());
        all.dedup();
        all
    }

    fn kind(&self, element: Instance) -> Option<RouteKind> {
        self.role(element)?.kind()
    }

    /// Whether it is measured with a ramp or stair that it is part of.
    pub fn is_part(&self, element: Instance) -> bool {
        let whole = element.whole().and_then(|whole| self.kind(whole));
        whole.is_some_and(|kind| self.kind(element).is_none_or(|own| own == kind))
    }

    /// The flights and landings of a ramp, a stair, a flight or a landing.
    pub fn route(&self, element: Instance) -> Result<Arc<Route>, Unknown> {
        // The lock is not held during the survey, which may ask for another element's route.
        if let Some(known) = self.routes.lock().get(&element.element_id()) {
            return known.clone();
        }
        let route = self.survey(element).map(Arc::new);
        self.routes.lock().entry(element.element_id()).or_insert(route).clone()
    }
}

/// Unlike `get_or_init` it holds no lock during the work, which may use rayon.
fn cached<T>(cell: &OnceLock<T>, work: impl FnOnce() -> T) -> &T {
    cell.get().unwrap_or_else(|| {
        let value = work();
        cell.get_or_init(|| value)
    })
}

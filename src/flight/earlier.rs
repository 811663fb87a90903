//! Keeps what was measured from some bodies for as long as an export leaves them as they are.
//!
//! Only what depends on those bodies alone is kept. What is around a flight is measured anew.

use std::sync::{Arc, LazyLock};

use foldhash::HashMap;

use super::Flights;
use super::parts::MeasuredAs;
use super::route::{Route, RouteKind, Stretch};
use crate::geometry::{BodyId, Cache};
use crate::model::{ElementId, Instance};
use crate::sort::Sort;

/// In bytes: enough for some thousands of ramps and stairs.
const MEMORY: usize = 32 << 20;

/// By the first body, and how many there are.
static KNOWN: LazyLock<Cache<(BodyId, usize), Arc<Surveyed>>> =
    LazyLock::new(|| Cache::new(MEMORY));

/// All that a survey is given.
#[derive(PartialEq)]
pub struct SurveyInputs {
    kind: RouteKind,
    sources: Vec<(BodyId, Option<MeasuredAs>)>,
    /// Their positions in the order of the file, which settles a tie between two of them.
    order: Vec<usize>,
}

struct Surveyed {
    inputs: SurveyInputs,
    sources: Vec<ElementId>,
    stretches: Vec<Arc<Stretch>>,
}

impl SurveyInputs {
    pub fn new(flights: &Flights, sources: &[Instance], kind: RouteKind) -> SurveyInputs {
        let mut order = Vec::from_iter(0..sources.len());
        order.order_by_key(|&position| sources[position].element_id());
        let own = |&source: &Instance| (flights.geometry.body_id(source), flights.role(source));
        SurveyInputs { kind, sources: sources.iter().map(own).collect(), order }
    }

    fn key(&self) -> Option<(BodyId, usize)> {
        Some((self.sources.first()?.0, self.sources.len()))
    }

    /// The route of an earlier survey, as that of these elements.
    pub fn recall(&self, sources: &[Instance]) -> Option<Route> {
        let earlier = KNOWN.get(self.key()?).filter(|earlier| earlier.inputs == *self)?;
        let now = sources.iter().map(|source| source.element_id());
        let successors: HashMap<_, _> = earlier.sources.iter().copied().zip(now).collect();
        let carried = |old: &Arc<Stretch>| {
            Arc::new(Stretch {
                element: successors[&old.element],
                form: old.form.clone(),
                line: old.line.clone(),
                outline: old.outline.clone(),
                surface: old.surface.clone(),
                surroundings: Default::default(),
                ..**old
            })
        };
        Some(Route { kind: self.kind, stretches: earlier.stretches.iter().map(carried).collect() })
    }

    pub fn keep(self, sources: &[Instance], route: &Route) {
        let Some(key) = self.key() else { return };
        // The rest of a stretch takes about as much as its surface.
        let bytes = |one: &Arc<Stretch>| size_of::<Stretch>() + 2 * size_of_val(&one.surface[..]);
        let sources = sources.iter().map(|source| source.element_id()).collect();
        let surveyed = Surveyed { inputs: self, sources, stretches: route.stretches.clone() };
        KNOWN.insert(key, Arc::new(surveyed), route.stretches.iter().map(bytes).sum());
    }
}

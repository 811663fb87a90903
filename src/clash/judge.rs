//! Tries one element against another.

use std::sync::{Arc, LazyLock};

use glam::DVec3;

use super::fitted::FittedMeshes;
use super::inside::SKIN;
use super::piece::pieces;
use super::{contact, meant, twins};
use crate::geometry::{Body, BodyId, Budget, Cache, Geometry, NoShape, Spent, contained};
use crate::model::Instance;

/// In bytes: enough for the pairs of some 100,000 elements.
const MEMORY: usize = 256 << 20;

/// What is known of pairs whose shapes are not in doubt. It serves the next export too.
static KNOWN: LazyLock<Cache<PairKey, Measured>> = LazyLock::new(|| Cache::new(MEMORY));

/// The tries of two boxes that may go into one pair of elements: about a second's work.
const MOST_STEPS: usize = 40_000_000;

/// In metres.
#[derive(Clone, Copy)]
pub struct ClashLimits {
    /// An overlap up to this depth is only a touch.
    pub tolerance: f64,
    pub clearance: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Contact {
    Duplicate,
    RunsInto {
        depth: f64,
    },
    RunsThrough {
        depth: f64,
    },
    LiesInside {
        depth: f64,
    },
    Encloses {
        depth: f64,
    },
    /// A gap of zero is a touch.
    TooNear {
        gap: f64,
    },
}

impl Contact {
    pub fn depth(self) -> Option<f64> {
        match self {
            Contact::RunsInto { depth }
            | Contact::RunsThrough { depth }
            | Contact::LiesInside { depth }
            | Contact::Encloses { depth } => Some(depth),
            Contact::Duplicate | Contact::TooNear { .. } => None,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Clash {
    pub contact: Contact,
    pub point: DVec3,
}

/// What trying a pair has shown.
#[derive(Default)]
pub struct Trial<'p> {
    pub clash: Option<Clash>,
    /// An element whose shape is missing or may be wrong, and why. So the answer may be wrong too.
    pub doubt: Option<(Instance<'p>, String)>,
}

/// How two shapes meet, whether or not that is meant.
struct Meeting {
    clash: Clash,
    /// For each of the two, whether it is at an end of one of its solids.
    is_at_an_end: [bool; 2],
}

type Measured = Result<Option<Arc<Meeting>>, Spent>;

/// What one file says of two of its elements.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Kinship {
    /// A whole that has both a Body and parts may repeat a part's shape.
    is_part: bool,
    belongs_together: bool,
}

/// All that [`Judge::measure`] depends on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct PairKey {
    bodies: [BodyId; 2],
    kinship: Kinship,
    /// The bits of the tolerance and of the clearance.
    limits: [u64; 2],
}

/// Shares its work on a mesh between all the elements and threads that meet it.
pub struct Judge<'p> {
    geometry: &'p Geometry,
    meshes: FittedMeshes,
}

impl<'p> Judge<'p> {
    pub fn new(geometry: &'p Geometry) -> Self {
        Judge { geometry, meshes: FittedMeshes::default() }
    }

    pub fn try_pair(&self, pair: [Instance<'p>; 2], limits: ClashLimits) -> Trial<'p> {
        contained("search for its clashes", || self.trial(pair, limits))
            .unwrap_or_else(|bug| Trial::in_doubt(pair[0], bug))
    }

    fn trial(&self, pair: [Instance<'p>; 2], limits: ClashLimits) -> Trial<'p> {
        let key = PairKey {
            bodies: pair.map(|element| self.geometry.body_id(element)),
            kinship: Kinship::of(pair),
            limits: [limits.tolerance, limits.clearance.unwrap_or(f64::NAN)].map(f64::to_bits),
        };
        if let Some(measured) = KNOWN.get(key) {
            return self.judged(pair, &measured, limits);
        }
        let bodies = match pair.map(|element| self.geometry.body(element)) {
            [Ok(own), Ok(theirs)] => [own, theirs],
            [Err(NoShape::NoBody), _] | [_, Err(NoShape::NoBody)] => return Trial::default(),
            [Err(NoShape::Failed(why)), _] => return Trial::in_doubt(pair[0], why),
            [_, Err(NoShape::Failed(why))] => return Trial::in_doubt(pair[1], why),
        };
        let measured = self.measure([&bodies[0], &bodies[1]], key.kinship, limits);
        let doubt = |has_clash: bool| {
            (0..2).find_map(|side| {
                // An opening that is left uncut can make a clash, but cannot hide one.
                let body = &bodies[side];
                let why = if has_clash { body.net_with_doubt().1 } else { body.doubt.as_deref() };
                Some((pair[side], why?.to_owned()))
            })
        };
        let Trial { clash, doubt: beyond_limit } = self.judged(pair, &measured, limits);
        // A doubt names records by their numbers, which the next export changes.
        if doubt(matches!(measured, Ok(Some(_)))).is_none() {
            KNOWN.insert(key, measured, 0);
        }
        Trial { doubt: beyond_limit.or_else(|| doubt(clash.is_some())), clash }
    }

    /// What is meant depends on classes, names, ports and other elements, so it is never kept.
    fn judged(
        &self,
        pair: [Instance<'p>; 2],
        measured: &Measured,
        limits: ClashLimits,
    ) -> Trial<'p> {
        let Ok(meeting) = measured else {
            return Trial::in_doubt(
                pair[0],
                "the two shapes are beyond the limit on one pair".into(),
            );
        };
        let own_pieces = || {
            let [one, other] = pair.map(|element| self.geometry.body(element).ok());
            let reach = other?.bounds.grow(limits.clearance.unwrap_or(0.0));
            pieces(one?.net(), reach, &self.meshes).ok()
        };
        let is_meant = |&Meeting { clash, is_at_an_end }: &Meeting| {
            if clash.contact == Contact::Duplicate {
                return !is_one_file(pair) && pair.into_iter().all(meant::is_marker);
            }
            (is_one_file(pair) && meant::is_joint(pair, is_at_an_end))
                || meant::is_sleeved(pair, own_pieces, clash.point, self.geometry, &self.meshes)
        };
        let meeting = meeting.as_deref().filter(|meeting| !is_meant(meeting));
        Trial { clash: meeting.map(|meeting| meeting.clash), doubt: None }
    }

    fn measure(
        &self,
        [one, other]: [&Body; 2],
        kinship: Kinship,
        ClashLimits { tolerance, clearance }: ClashLimits,
    ) -> Measured {
        let duplicate = || {
            let clash = Clash { contact: Contact::Duplicate, point: one.bounds.centre() };
            Ok(Some(Arc::new(Meeting { clash, is_at_an_end: [false; 2] })))
        };
        let may_be_twins = twins::have_same_bounds(one, other) && !kinship.is_part;
        if may_be_twins && twins::coincide([one.net(), other.net()], &self.meshes) {
            return duplicate();
        }
        let least = clearance.map_or(tolerance, |clearance| -clearance);
        if one.bounds.overlap(other.bounds) <= least || kinship.belongs_together {
            return Ok(None);
        }
        let reach = clearance.unwrap_or(0.0);
        let own = pieces(one.net(), other.bounds.grow(reach), &self.meshes)?;
        let theirs = pieces(other.net(), one.bounds.grow(reach), &self.meshes)?;
        let (sides, mut budget) = ([&own[..], &theirs[..]], Budget::new(MOST_STEPS));
        let clash = if let Some(overlap) = contact::overlap(sides, tolerance, &mut budget)? {
            // One file often has a wall's openings, and another the same wall without them.
            if may_be_twins && twins::coincide([&one.solids, &other.solids], &self.meshes) {
                return duplicate();
            }
            Clash { contact: self.manner(&overlap, one, other), point: overlap.point }
        } else if let Some(clearance) = clearance
            && let Some(gap) = contact::gap(sides, clearance, &mut budget)?
        {
            let width = if gap.width <= SKIN { 0.0 } else { gap.width };
            Clash { contact: Contact::TooNear { gap: width }, point: gap.point }
        } else {
            return Ok(None);
        };
        let is_at_an_end = sides.map(|pieces| meant::is_at_an_end(pieces, clash.point));
        Ok(Some(Arc::new(Meeting { clash, is_at_an_end })))
    }

    fn manner(&self, overlap: &contact::Overlap, one: &Body, other: &Body) -> Contact {
        /// In metres: what stands out no further lies flush.
        const FLUSH: f64 = 1e-3;
        let is_within = |inner: &Body, outer: &Body| {
            outer.bounds.grow(FLUSH).encloses(inner.bounds)
                && twins::lies_within(inner.net(), outer.net(), FLUSH, &self.meshes)
        };
        let depth = overlap.depth;
        if overlap.runs_through {
            Contact::RunsThrough { depth }
        } else if is_within(one, other) {
            Contact::LiesInside { depth }
        } else if is_within(other, one) {
            Contact::Encloses { depth }
        } else {
            Contact::RunsInto { depth }
        }
    }
}

impl<'p> Trial<'p> {
    fn in_doubt(element: Instance<'p>, why: String) -> Self {
        Trial { clash: None, doubt: Some((element, why)) }
    }
}

impl Kinship {
    fn of([one, other]: [Instance; 2]) -> Kinship {
        if !is_one_file([one, other]) {
            return Kinship::default();
        }
        let is_within =
            |part: Instance, whole| part.ancestors().any(|above| above.handle() == whole);
        Kinship {
            is_part: is_within(one, other.handle()) || is_within(other, one.handle()),
            belongs_together: meant::belong_together(one, other),
        }
    }
}

fn is_one_file([one, other]: [Instance; 2]) -> bool {
    one.model().id == other.model().id
}

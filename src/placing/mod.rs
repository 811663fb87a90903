//! Puts each file of a project into the first file's coordinates.
//!
//! Files that say where they are on the map are taken at their word. For one that does not there are
//! few choices, and its elements show which is right: the one that brings them to the other files'.

mod on_map;
mod sample;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;

use std::sync::{Arc, LazyLock};

use glam::{DAffine3, DVec3};

pub use on_map::{is_applied_twice, is_far};
pub use sample::ElementSample;

use crate::geometry::{Cache, Geometry};
use crate::model::{FileId, Model};
use crate::parallel;

/// In metres and in radians. A transform that does less is what is left of equal conversions.
const LEAST_SHIFT: f64 = 1e-5;
const LEAST_TURN: f64 = 1e-9;
/// A less likely choice must bring a file this many metres nearer to the others,
const CLEARLY_NEARER: f64 = 1.0;
/// or this much more of its elements among theirs.
const CLEARLY_MORE: f64 = 0.25;

/// In bytes: enough for the samples of some 70 files.
const MEMORY: usize = 2 << 20;

/// When one file is exported again, the others need not be sampled again.
static SAMPLES: LazyLock<Cache<FileId, Option<ElementSample>>> =
    LazyLock::new(|| Cache::new(MEMORY));

/// The user's own correction of a file's place, made after the file has been placed.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Adjustment {
    /// In metres, along the axes of the project.
    pub offset: DVec3,
    /// In radians, anticlockwise in plan, about the file's own origin.
    pub turn: f64,
}

/// Where a file is put, and why.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Placing {
    /// From the file's coordinates to the project's: a turn and a shift, with the adjustment.
    pub transform: DAffine3,
    pub basis: Basis,
    pub adjustment: Adjustment,
}

/// Each number is that of another file, counted from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Basis {
    /// It is the first file, or neither it nor the first says where it is on the map.
    #[default]
    AsWritten,
    /// Its own map conversion, and that of the other.
    Conversions(usize),
    /// Only one of the two has a conversion, and they have the same local coordinates.
    SameCoordinates(usize),
    /// Only one of the two has a conversion, and the other is in map coordinates.
    MapCoordinates(usize),
}

/// What is known of a file before it is placed.
struct Unplaced {
    sample: Option<ElementSample>,
    to_map: Option<DAffine3>,
    adjustment: Adjustment,
}

type PlaceChoice = (DAffine3, Basis);

/// A placing for each file.
pub fn place(files: &[(Arc<Model>, Adjustment)]) -> Vec<Placing> {
    let has_position = |model: &Model| {
        model.map_conversion().is_some() || is_far(model.world_coordinate_system().translation)
    };
    let mut chosen = vec![PlaceChoice::default(); files.len()];
    if files.len() > 1 && files.iter().any(|(model, _)| has_position(model)) {
        chosen = by_the_map(&parallel::map(files, Unplaced::new));
    }
    let mut placings = Vec::new();
    for (&(_, adjustment), (transform, basis)) in files.iter().zip(chosen) {
        placings.push(Placing { transform: adjustment.after(transform), basis, adjustment });
    }
    placings
}

/// The anchor is the first file that says where it is. It ties the project to the map.
fn by_the_map(files: &[Unplaced]) -> Vec<PlaceChoice> {
    let mut chosen = vec![PlaceChoice::default(); files.len()];
    let mut on_map = files.iter().enumerate().filter_map(|(n, file)| Some((n, file.to_map?)));
    let Some((anchor, anchor_to_map)) = on_map.next() else { return chosen };
    let mut placed = vec![0];
    if anchor > 0 {
        let choices = [
            (DAffine3::IDENTITY, Basis::SameCoordinates(0)),
            (files[anchor].rigid(anchor_to_map), Basis::MapCoordinates(0)),
        ];
        chosen[anchor] = files[anchor].best_of(&choices, &samples(files, &chosen, &placed));
        placed.push(anchor);
    }
    let from_map = match chosen[anchor].1 {
        Basis::MapCoordinates(_) => DAffine3::IDENTITY,
        _ => anchor_to_map.inverse(),
    };
    for (n, to_map) in on_map {
        chosen[n] = (files[n].rigid(from_map * to_map), Basis::Conversions(anchor));
        placed.push(n);
    }
    let others = samples(files, &chosen, &placed);
    for (n, file) in files.iter().enumerate().skip(1).filter(|(_, file)| file.to_map.is_none()) {
        let beside = |&other: &usize| match files[other].to_map {
            Some(_) => (chosen[other].0, Basis::SameCoordinates(other)),
            None => (chosen[other].0, Basis::AsWritten),
        };
        let mut choices = Vec::from_iter(placed.iter().map(beside));
        choices.push((file.rigid(from_map), Basis::MapCoordinates(anchor)));
        chosen[n] = file.best_of(&choices, &others);
    }
    chosen
}

/// Those of the files that are placed, in the project's coordinates.
fn samples(files: &[Unplaced], chosen: &[PlaceChoice], placed: &[usize]) -> Vec<ElementSample> {
    placed.iter().filter_map(|&n| files[n].sample_at(chosen[n].0)).collect()
}

impl Unplaced {
    fn new((model, adjustment): &(Arc<Model>, Adjustment)) -> Unplaced {
        let sample = SAMPLES.get(model.id).unwrap_or_else(|| {
            let sample = ElementSample::of(&Geometry::new(model.clone()), model);
            SAMPLES.insert(model.id, sample.clone(), ElementSample::MOST_BYTES);
            sample
        });
        let middle = sample.as_ref().map_or(DVec3::ZERO, ElementSample::middle);
        Unplaced { sample, to_map: on_map::to_map(model, middle), adjustment: *adjustment }
    }

    fn sample_at(&self, transform: DAffine3) -> Option<ElementSample> {
        Some(self.sample.as_ref()?.moved(self.adjustment.after(transform)))
    }

    /// The turn and shift that put the middle of the file where this transform does. What a
    /// projection stretches is left out, so that every element keeps its size.
    fn rigid(&self, transform: DAffine3) -> DAffine3 {
        if !transform.is_finite() {
            return DAffine3::IDENTITY;
        }
        // Rounded, so that an edit of the file seldom gives it another transform.
        let middle = self.sample.as_ref().map_or(DVec3::ZERO, ElementSample::middle).round();
        let angle = transform.matrix3.x_axis.truncate().to_angle();
        let turn = DAffine3::from_rotation_z(if angle.abs() < LEAST_TURN { 0.0 } else { angle });
        let shift = transform.transform_point3(middle) - turn.transform_point3(middle);
        if shift.length() < LEAST_SHIFT { turn } else { DAffine3::from_translation(shift) * turn }
    }

    /// The choices are in order of likelihood.
    fn best_of(&self, choices: &[PlaceChoice], others: &[ElementSample]) -> PlaceChoice {
        let fit = |transform| {
            let own = self.sample_at(transform)?;
            let gap = others.iter().map(|other| own.gaps_to(other).length()).reduce(f64::min)?;
            Some((gap, others.iter().map(|other| own.overlap_with(other)).fold(0.0, f64::max)))
        };
        let mut best = choices[0];
        for &choice in &choices[1..] {
            let (Some((least, most)), Some((gap, overlap))) = (fit(best.0), fit(choice.0)) else {
                break;
            };
            if gap + CLEARLY_NEARER < least || overlap > most + CLEARLY_MORE {
                best = choice;
            }
        }
        best
    }
}

impl Adjustment {
    fn after(self, transform: DAffine3) -> DAffine3 {
        DAffine3::from_translation(self.offset) * transform * DAffine3::from_rotation_z(self.turn)
    }
}

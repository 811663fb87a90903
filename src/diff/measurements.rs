//! Changes to what a ramp or stair measures, by an edit of its own or of something beside it.

use foldhash::HashSet;
use serde_json::Value as Json;

use super::change::{Change, What};
use super::{Both, Changed, Diff, Exports};
use crate::flight::Dimension;
use crate::geometry::Bounds;
use crate::model::{ElementId, Instance};
use crate::parallel;
use crate::progress::Progress;
use crate::sort::Sort;

/// Less than a measurement, or a slope, is shown to.
const LENGTH_NOISE: f64 = 5e-4;
const SLOPE_NOISE: f64 = 1e-4;
/// In metres: how far beside a flight, and above it, an edit is looked for.
const BESIDE: f64 = 0.5;
const ABOVE: f64 = 4.0;

impl Exports<'_> {
    /// The ramps and stairs that are as they were, but measure otherwise for an edit near them.
    pub(super) fn affected(&self, diff: &Diff, progress: &Progress) -> Vec<Changed> {
        let [old, new] = self.projects;
        let reshaped = diff.changed.iter().filter(|changed| changed.is_of_geometry());
        let (before, after): (Vec<_>, Vec<_>) = reshaped.map(|one| (one.old, one.new)).unzip();
        let edited = [self.edited(0, &before, &diff.removed), self.edited(1, &after, &diff.added)];
        let reported: HashSet<ElementId> = after.into_iter().collect();
        let ways = new.models().flat_map(|model| new.flights.ramps_and_stairs(model));
        let mut ways: Vec<_> = ways.collect();
        ways.retain(|way| !reported.contains(&way.element_id()));
        let in_tree: Vec<_> = new.models().map(|model| model.id).collect();
        ways.order_by_key(|way| {
            (
                in_tree.iter().position(|&file| file == way.model().id),
                way.model().tree().position(way.handle()),
            )
        });
        parallel::flat_map(&ways, |&way| {
            let both = [old.at(self.matching.old_of(way.element_id())?), way];
            if progress.is_cancelled()
                || !(0..2).any(|side| self.is_near(side, both[side], &edited[side]))
            {
                return None;
            }
            let (changes, [old, new]) = (self.measurements(both), both.map(Instance::element_id));
            if changes.is_empty() { None } else { Some(Changed { old, new, changes }) }
        })
    }

    /// An opening stands for the element that it voids.
    fn edited(
        &self,
        side: usize,
        reshaped: &[ElementId],
        unmatched: &[ElementId],
    ) -> HashSet<ElementId> {
        let elements = reshaped.iter().chain(unmatched).map(|&one| self.projects[side].at(one));
        let solid = |one: Instance| {
            one.related("VoidsElements", "RelatingBuildingElement")
                .next()
                .unwrap_or(one)
                .element_id()
        };
        elements.map(solid).collect()
    }

    fn is_near(&self, side: usize, way: Instance, edited: &HashSet<ElementId>) -> bool {
        let geometry = &self.projects[side].geometry;
        let mut pieces = [way].into_iter().chain(way.parts());
        !edited.is_empty()
            && pieces.any(|piece| {
                let Some(own) = geometry.rough_bounds(piece) else { return false };
                let Bounds { min, max } = own.grow(BESIDE);
                let near = geometry.near(Bounds { min, max: max.with_z(max.z + ABOVE) });
                near.iter().any(|element| edited.contains(&element.element_id()))
            })
    }

    pub(super) fn measurements(&self, element: Both<Instance>) -> Vec<Change> {
        let [old, new] = [0, 1].map(|side| {
            self.projects[side].flights.measurements(element[side]).unwrap_or_default()
        });
        let changed = new.iter().filter_map(|after| {
            let before = old.iter().find(|before| before.field == after.field)?;
            let values = [before, after].map(|measured| measured.value.clone().ok());
            let noise =
                if after.dimension == Dimension::Slope { SLOPE_NOISE } else { LENGTH_NOISE };
            let is_same = match values {
                [Some(old), Some(new)] => (old - new).abs() <= noise,
                [old, new] => old == new,
            };
            let show = |value| Some(self.show_measurement(value, after.dimension));
            if is_same {
                None
            } else {
                Some(Change::new(What::Measured(after.field), values.map(show)))
            }
        });
        changed.collect()
    }

    fn show_measurement(&self, value: Option<f64>, dimension: Dimension) -> (Json, String) {
        let Some(value) = value else { return (Json::Null, "unknown".into()) };
        (dimension.json(value), dimension.text(value, self.units))
    }
}

impl Changed {
    fn is_of_geometry(&self) -> bool {
        self.changes.iter().any(|change| change.what.is_of_geometry())
    }
}

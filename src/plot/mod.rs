//! Plans, elevations, cuts and unrolled sections, drawn as terminal cells, SVG or pixels.
//!
//! [`plan`], [`upright`] and [`section`] do the slow work and give a [`Drawing`] in metres, which is then
//! cheap to show at any size.

mod cells;
mod doubts;
mod drawing;
mod files;
mod json;
mod key_plan;
mod plan;
mod rect;
mod section;
mod sheet;
mod tape;
#[cfg(test)]
mod tests;
mod upright;

use std::sync::Arc;

use foldhash::HashSet;
use glam::DVec3;
use serde::Serialize;

pub use cells::{Glyphs, View};
pub use drawing::Drawing;
pub use plan::plan;
pub use section::section;
pub use sheet::{Palette, SHEET_PIXELS};
pub use tape::Tape;
pub use upright::{Side, Upright, upright};

use crate::access::Access;
use crate::model::{ElementId, Instance};
use crate::text::DisplayUnits;

/// What a line or a label stands for. Where two meet in a cell, the later one gives the colour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Role {
    #[default]
    Surroundings,
    /// The floor that a wheelchair can reach.
    Reached,
    /// What a floor plan cuts through.
    Cut,
    /// Services, and the beams and fittings of another file than the main one, laid over its plan.
    /// In cells, all the lines of such a file.
    Overlay,
    /// The outline in the export before this one.
    Previous,
    /// An element that the filter lets through.
    Match,
    /// The file's own Axis and FootPrint.
    Declared,
    Selection,
    WalkingLine,
    /// The step-free way to the selected room.
    Way,
    /// What bars such a way, and the way that it bars.
    Barrier,
    /// Dimensions, names, the scale bar and north.
    Annotation,
}

#[derive(Clone, Default)]
pub struct PlotOptions {
    pub units: DisplayUnits,
    /// Drawn as [`Role::Match`] wherever they appear.
    pub matches: Option<Arc<HashSet<ElementId>>>,
    /// Places to mark, such as that of a clash. The plan frames them, and is cut through the first.
    pub spots: Vec<DVec3>,
    /// How far above the floor a plan is cut, in metres, if not at the usual height.
    pub cut_height: Option<f64>,
    /// With it, a plan shows the step-free routes.
    pub access: Option<Arc<Access>>,
}

impl PlotOptions {
    /// Whether the filter lets it through, or the whole that it is part of.
    fn is_match(&self, element: Instance) -> bool {
        let Some(matches) = &self.matches else { return false };
        let whole = || element.whole().filter(|whole| !whole.is_spatial());
        matches.contains(&element.element_id())
            || whole().is_some_and(|one| matches.contains(&one.element_id()))
    }
}

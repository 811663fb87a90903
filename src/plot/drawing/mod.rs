//! What a drawing is made of, whatever it is shown on.

mod figure;
mod notes;

use std::sync::Arc;

use foldhash::HashMap;
use glam::DVec2;

pub use figure::{Figure, Polyline, Style};
pub use notes::{BarrierMark, DimensionLine, GridLabel, Label, StoreyMark, Wording, short};

use super::Role;
use super::doubts::{self, Doubt};
use super::rect::Rect;
use crate::building::Level;
use crate::model::{ElementId, FileId};
use crate::text::{DisplayUnits, METRES_PER_FOOT, number};

/// After this many of a caption's wordings, the rest are cut short.
const WHOLE_CAPTIONS: usize = 2;

/// Lines and labels in metres. A clone shares its figures.
#[derive(Clone, Default)]
pub struct Drawing {
    pub(super) title: String,
    /// What the reader must know to read it, such as where a plan is cut.
    pub(super) caption: Wording,
    pub(super) kind: DrawingKind,
    pub(super) units: DisplayUnits,
    /// The part that the default view shows.
    pub(super) focus: Rect,
    /// How much of the top of that a low pane may cut off, so as to use its width.
    pub(super) spare_height: f64,
    /// Whether something stands out, so that the rest is drawn faint.
    pub(super) has_emphasis: bool,
    /// From the back to the front.
    pub(super) figures: Vec<Arc<Figure>>,
    /// The most important first.
    pub(super) labels: Vec<Label>,
    pub(super) dimensions: Vec<DimensionLine>,
    /// Places that are marked.
    pub(super) spots: Vec<DVec2>,
    /// None unless step-free routes are shown.
    pub(super) barriers: Option<Vec<BarrierMark>>,
    pub(super) storeys: Vec<StoreyMark>,
    pub(super) grid_labels: Vec<GridLabel>,
    /// The outline of the whole building, small, to show where the drawing is in it.
    pub(super) key_plan: Vec<Polyline>,
    /// Where a floor plan is cut.
    pub(super) level: Option<Level>,
    pub(super) doubts: Vec<Doubt>,
    /// How many elements were not looked at, since they lie far off or there are too many.
    pub(super) left_out: usize,
    /// None if there is only one.
    pub(super) files: Vec<DrawnFile>,
    /// The letter and the name of each system that is told apart.
    pub(super) systems: Vec<(char, String)>,
    pub(super) system_letters: Arc<HashMap<ElementId, char>>,
}

#[derive(Clone)]
pub struct DrawnFile {
    pub id: FileId,
    /// Safe to print.
    pub name: String,
    /// None for the file that is drawn plain.
    pub letter: Option<char>,
    /// Whether the first view shows any of it.
    pub is_in_view: bool,
}

#[derive(Clone, Copy, Default)]
pub enum DrawingKind {
    Plan(Compass),
    #[default]
    Section,
    /// A section so flat that cells show its slope only with the heights exaggerated.
    FlatSection,
    Elevation(UprightPlane),
    Cut(UprightPlane),
}

/// Where an elevation or a cut stands, in plan.
#[derive(Clone, Copy)]
pub struct UprightPlane {
    /// The point of the world at which the page's x is 0.
    pub origin: DVec2,
    /// The page's x axis in the world, a unit vector. One looks along its left normal.
    pub right: DVec2,
    /// How the key plan lies.
    pub compass: Compass,
}

/// How a plan lies on the page. Both are unit vectors on it.
#[derive(Clone, Copy)]
pub struct Compass {
    /// The world's x axis.
    pub x_axis: DVec2,
    pub north: DVec2,
}

impl Compass {
    pub fn to_page(self, world: DVec2) -> DVec2 {
        self.x_axis.rotate(world)
    }

    pub fn to_world(self, on_page: DVec2) -> DVec2 {
        DVec2::new(on_page.dot(self.x_axis), on_page.dot(self.x_axis.perp()))
    }
}

impl Drawing {
    pub(super) fn compass(&self) -> Option<Compass> {
        match self.kind {
            DrawingKind::Plan(compass) => Some(compass),
            _ => None,
        }
    }

    pub(super) fn is_unrolled(&self) -> bool {
        matches!(self.kind, DrawingKind::Section | DrawingKind::FlatSection)
    }

    /// How far above the floor a floor plan is cut, in metres.
    pub fn cut_height(&self) -> Option<f64> {
        self.level.map(|level| level.cut - level.floor)
    }

    /// The size of its subject, in metres.
    pub fn extent(&self) -> f64 {
        self.focus.size().max_element()
    }

    /// The caption, with a count of the doubts. In a narrow place that count is the last to go.
    pub(super) fn full_caption(&self) -> Wording {
        let tallies = doubts::tallies(&self.doubts, self.left_out);
        if tallies.is_empty() {
            return self.caption.clone();
        }
        let mut choices = Vec::new();
        for (n, tally) in tallies.iter().enumerate() {
            // Only the tersest count is worth cutting the storey's name short for.
            let most = if n + 1 < tallies.len() { WHOLE_CAPTIONS } else { usize::MAX };
            let captions = self.caption.0.iter().take(most);
            choices.extend(captions.map(|caption| format!("{caption}; {tally}")));
        }
        choices.extend(tallies);
        Wording(choices)
    }

    pub(super) fn doubt_in_words(&self, doubt: &Doubt) -> String {
        let file = self.files.iter().find(|file| file.id == doubt.element.file);
        doubt.sentence(file.map(|file| file.name.as_str()))
    }

    pub(super) fn add(&mut self, figures: impl IntoIterator<Item = Figure>) {
        let drawn = figures.into_iter().filter(|figure| !figure.paths.is_empty());
        self.figures.extend(drawn.map(Arc::new));
        self.figures.sort_by(|a, b| a.role.cmp(&b.role).then(a.height.total_cmp(&b.height)));
    }

    pub(super) fn is_faint(&self, figure: &Figure) -> bool {
        let is_beyond_cut =
            matches!(self.kind, DrawingKind::Cut(_)) && figure.role == Role::Surroundings;
        is_beyond_cut
            || self.has_emphasis && figure.role <= Role::Overlay && figure.role != Role::Reached
    }

    /// The longest round length up to this many metres, and its name.
    pub(super) fn scale_bar(&self, longest: f64) -> (f64, String) {
        let (unit, symbol) = match self.units {
            DisplayUnits::Metric if longest < 1.0 => (0.001, "mm"),
            DisplayUnits::Metric if longest < 1000.0 => (1.0, "m"),
            DisplayUnits::Metric => (1000.0, "km"),
            DisplayUnits::Imperial if longest < METRES_PER_FOOT => (0.0254, "in"),
            DisplayUnits::Imperial => (METRES_PER_FOOT, "ft"),
        };
        let amount = round_down(longest / unit);
        (amount * unit, format!("{} {symbol}", number(amount)))
    }
}

/// To 1, 2 or 5 times a power of ten.
pub fn round_down(value: f64) -> f64 {
    let power = 10_f64.powf(value.log10().floor());
    [5.0, 2.0].into_iter().find(|step| step * power <= value).unwrap_or(1.0) * power
}

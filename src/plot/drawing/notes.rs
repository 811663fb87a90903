//! What is written on a drawing.

use glam::DVec2;

use super::figure::Polyline;
use crate::model::ElementId;
use crate::plot::rect::Rect;
use crate::text::{fit, printable};

/// Ways to say one thing, the fullest first. They are safe to print.
#[derive(Clone, Default)]
pub struct Wording(pub Vec<String>);

impl Wording {
    pub fn new<S: AsRef<str>>(choices: impl IntoIterator<Item = S>) -> Wording {
        let choices = choices.into_iter().map(|choice| short(choice.as_ref()));
        Wording(choices.filter(|choice| !choice.is_empty()).collect())
    }

    pub fn fullest(&self) -> &str {
        self.0.first().map_or("", String::as_str)
    }
}

/// Model text of a length and a kind that can go on a drawing.
pub fn short(text: &str) -> String {
    /// A whole row of a small terminal.
    const MOST_CHARACTERS: usize = 80;
    let start: String = text.trim().chars().take(2 * MOST_CHARACTERS).collect();
    fit(&printable(&start), MOST_CHARACTERS).into_owned()
}

#[derive(Clone)]
pub struct Label {
    pub wording: Wording,
    /// It goes near the middle of this, or nowhere if it does not fit.
    pub room: Rect,
    /// A second line where there is space for one: a room's area.
    pub note: Option<String>,
}

impl Label {
    pub fn new(wording: Wording, room: Rect) -> Label {
        Label { wording, room, note: None }
    }
}

/// What bars a step-free way.
#[derive(Clone)]
pub struct BarrierMark {
    pub element: ElementId,
    pub at: DVec2,
    /// `step 150 mm`
    pub words: String,
}

/// A storey in an elevation or a cut.
#[derive(Clone)]
pub struct StoreyMark {
    pub name: String,
    /// In the project's coordinates.
    pub height: f64,
    /// Its height in the building, as it is written: `+3.060`.
    pub elevation: String,
}

/// The name of a grid's axis.
#[derive(Clone)]
pub struct GridLabel {
    pub name: String,
    /// The axis, from the end that has the name.
    pub line: Polyline,
}

impl GridLabel {
    /// The first point of the axis that lies in this part of the page.
    pub fn place_in(&self, window: Rect) -> Option<DVec2> {
        self.line.array_windows().find_map(|&ends| Some(window.part_of(ends)?[0]))
    }
}

#[derive(Clone)]
pub struct DimensionLine {
    /// The two points that are measured.
    pub ends: [DVec2; 2],
    /// A unit vector square to the measured direction, towards the side that the line is on.
    pub outward: DVec2,
    /// How far along `outward` the drawing reaches. With none, the line joins the ends.
    pub beyond: Option<f64>,
    /// The measurement, then any notes on it.
    pub lines: Vec<Wording>,
    /// Whether it is one of a chain, so that its text must keep to its own length.
    pub is_chained: bool,
}

impl DimensionLine {
    pub fn new(ends: [DVec2; 2], outward: DVec2, beyond: Option<f64>, lines: Vec<Wording>) -> Self {
        DimensionLine { ends, outward, beyond, lines, is_chained: false }
    }

    /// The ends of its line when that stands `gap` clear of the drawing.
    pub fn line(&self, gap: f64) -> [DVec2; 2] {
        let Some(beyond) = self.beyond else { return self.ends };
        self.ends.map(|end| end + self.outward * (beyond + gap - end.dot(self.outward)))
    }
}

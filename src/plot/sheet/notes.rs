//! What is written and marked over the figures: labels, dimensions, storeys, grids and places.

use glam::{DVec2, dvec2};
use unicode_width::UnicodeWidthStr;

use super::layout::{FLIP, SheetLayout, cut_to};
use super::pens::{BOLD, DASH_AND_DOT, HAIRLINE, HEAVY, THIN};
use super::plotter::{Align, LETTER, Letters, Pen};
use crate::image::Rgb;
use crate::plot::drawing::{DimensionLine, Drawing, Label, Polyline, StoreyMark, Wording};
use crate::plot::rect::Rect;
use crate::plot::tape::Tape;
use crate::text::fit;

pub const LINE_SPACING: f64 = 1.35 * LETTER;
/// From a drawing to its dimension lines.
pub const DIMENSION_GAP: f64 = 7.0;
/// The sizes at which a label is tried. Anything smaller cannot be read in print.
const LABEL_LETTERS: [f64; 3] = [LETTER, 0.8 * LETTER, 0.6 * LETTER];
/// A room's area is written this much smaller than its name.
const NOTE_SHARE: f64 = 0.8;
/// Half the slash at the end of a dimension, and how far the line to it runs on.
const TICK: f64 = 0.8;
const OVERSHOOT: f64 = 1.5;
/// The radius of the circle around the name of a grid line.
const BUBBLE: f64 = 2.8;
/// The size of a storey's lettering, of its triangle, and the most characters of its name.
const STOREY_LETTER: f64 = 2.5;
const TRIANGLE: f64 = 1.8;
const STOREY_CHARACTERS: usize = 22;
/// From the frame to a storey's mark, and from a key plan to its border.
const PADDING: f64 = 2.0;

impl SheetLayout<'_> {
    /// All that is inside the frame.
    pub fn contents(&mut self) {
        let drawing = self.drawing;
        self.storey_lines();
        self.figures(false);
        self.tags();
        let mut written = Vec::new();
        self.storeys();
        self.grid_labels(&mut written);
        for &spot in &drawing.spots {
            let pen = Pen::new(self.palette.walking_line, 2.0 * BOLD);
            self.circle("spot", pen, self.place(spot), LETTER);
        }
        self.barriers(&mut written);
        for label in &drawing.labels {
            self.label(label, &mut written);
        }
        // A smoke detector often hangs just where its room's name is written.
        self.figures(true);
        for dimension in &drawing.dimensions {
            self.dimension(dimension, self.palette.ink);
        }
    }

    /// In the fullest wording and the largest letters that fit, clear of those `written`.
    fn label(&mut self, label: &Label, written: &mut Vec<Rect>) {
        let (room, middle) =
            (label.room.size() * self.magnification, self.place(label.room.centre()));
        if !self.frame.contains(middle) {
            return;
        }
        for (text, size) in
            label.wording.0.iter().flat_map(|text| LABEL_LETTERS.map(|size| (text, size)))
        {
            let small = (NOTE_SHARE * size).max(LABEL_LETTERS[2]);
            let note = label.note.as_ref();
            let note =
                note.filter(|note| text_width(note, small) <= room.x && 3.0 * size <= room.y);
            let height = if note.is_some() { 2.4 * size } else { size };
            let half = dvec2(text_width(text, size), height) / 2.0;
            let area = Rect { min: middle - half, max: middle + half };
            if area.size().cmple(room).all() && !written.iter().any(|other| other.meets(area)) {
                written.push(area);
                let letters = Letters { size, ..self.clear_letters() };
                self.plotter.text(middle.with_y(area.min.y + size * 5.0 / 6.0), letters, text);
                if let Some(note) = note {
                    let letters =
                        Letters { size: small, colour: self.palette.grey(0.65), ..letters };
                    self.plotter.text(middle.with_y(area.max.y - size / 3.0), letters, note);
                }
                return;
            }
        }
    }

    fn dimension(&mut self, dimension: &DimensionLine, colour: Rgb) {
        /// Text is read from the bottom or from the right. This lean settles an upright line.
        const LEAN: f64 = 0.01;
        let ends = dimension.ends.map(|end| self.place(end));
        let gap = DIMENSION_GAP / (self.magnification * dimension.outward).length();
        let [a, b] = dimension.line(gap).map(|end| self.place(end));
        let along = (b - a).normalize_or(DVec2::X);
        let along = if along.x - LEAN * along.y < 0.0 { -along } else { along };
        self.plotter.paths("dimension", Pen::new(colour, THIN), &[vec![a, b]]);
        let slash = (along - along.perp()) * TICK;
        let ticks = [a, b].map(|end| vec![end - slash, end + slash]);
        self.plotter.paths("tick", Pen::new(colour, BOLD), &ticks);
        if dimension.beyond.is_some() {
            let out = dimension.outward * FLIP * OVERSHOOT;
            let lines = [vec![ends[0] + out, a + out], vec![ends[1] + out, b + out]];
            self.plotter.paths("dimension faint", Pen::new(self.palette.grey(0.36), THIN), &lines);
        }
        let letters = Letters { colour, turn: along.to_angle(), ..self.clear_letters() };
        for (n, wording) in dimension.lines.iter().enumerate() {
            let fits =
                |text: &&String| !dimension.is_chained || text_width(text, LETTER) <= a.distance(b);
            let Some(text) = wording.0.iter().find(fits).or(wording.0.last().filter(|_| n == 0))
            else {
                continue;
            };
            let below = if n == 0 { -1.0 } else { n as f64 * LINE_SPACING };
            self.plotter.text(a.midpoint(b) + along.perp() * below, letters, text);
        }
    }

    /// The left end of the storeys' marks, which stay in the frame when the drawing leaves it.
    fn storeys_start(&self) -> f64 {
        let start = self.place(self.drawing.focus.min).x - width_of_storeys(self.drawing);
        start.max(self.frame.min.x).min(self.frame.max.x) + PADDING
    }

    fn storey_lines(&mut self) {
        let ends =
            [self.storeys_start(), self.place(self.drawing.focus.max).x + DIMENSION_GAP / 2.0];
        let heights = self.drawing.storeys.iter().map(|mark| self.place(DVec2::Y * mark.height).y);
        let lines =
            cut_to(self.frame, heights.map(|y| ends.map(|x| dvec2(x, y)).into()).collect(), false);
        if !lines.is_empty() {
            let pen = Pen::new(self.palette.grey(0.45), HAIRLINE).dashed(DASH_AND_DOT);
            self.plotter.paths("storey", pen, &lines);
        }
    }

    /// The words of storeys that lie close together move up.
    fn storeys(&mut self) {
        let (drawing, Rect { min, max }, left) = (self.drawing, self.frame, self.storeys_start());
        let letters = Letters { size: STOREY_LETTER, align: Align::Start, ..self.clear_letters() };
        let mut free = f64::INFINITY;
        for mark in &drawing.storeys {
            let y = self.place(DVec2::Y * mark.height).y;
            if !(min.y..max.y).contains(&y) {
                continue;
            }
            let base = (y - TICK).min(free);
            if y - base > 2.0 * LINE_SPACING {
                continue;
            }
            free = base - 1.15 * STOREY_LETTER;
            let tip = dvec2(left + TRIANGLE / 2.0, y);
            let [a, b] = [-0.5, 0.5].map(|side| tip + dvec2(side, -1.0) * TRIANGLE);
            self.plotter.paths(
                "storey",
                self.thin_pen().filled(self.palette.ink),
                &[vec![tip, a, b, tip]],
            );
            self.plotter.text(dvec2(left + 1.5 * TRIANGLE, base), letters, &storey_text(mark));
        }
    }

    fn grid_labels(&mut self, written: &mut Vec<Rect>) {
        let window = self.seen_in(self.frame.grown(-BUBBLE - TICK));
        for label in &self.drawing.grid_labels {
            let Some(middle) = label.place_in(window).map(|at| self.place(at)) else { continue };
            let area = Rect::around([middle]).grown(0.8 * BUBBLE);
            if written.iter().any(|other| other.meets(area)) {
                continue;
            }
            written.push(area);
            self.circle("grid", self.thin_pen().filled(self.palette.ground), middle, BUBBLE);
            let size = LETTER.min(1.7 * BUBBLE / text_width(&label.name, 1.0));
            let letters = Letters { size, align: Align::Middle, ..self.letters() };
            self.plotter.text(middle + DVec2::Y * size / 3.0, letters, &label.name);
        }
    }

    /// Over the drawing, with a border.
    pub fn inset_key_plan(&mut self, area: Rect) {
        let pen = Pen::new(self.palette.grey(0.4), THIN).filled(self.palette.ground);
        self.rectangle("key-plan", pen, area);
        self.key_plan(area);
    }

    pub fn key_plan(&mut self, area: Rect) {
        let marker = self.drawing.key_plan_marker(self.seen_in(self.frame));
        let all =
            self.drawing.key_plan_bounds().union(Rect::around(marker.iter().flatten().copied()));
        let scale = (area.grown(-PADDING).size() / all.size()).min_element();
        let placed = |paths: &[Polyline]| {
            let place = |point: &DVec2| area.centre() + (point - all.centre()) * scale * FLIP;
            Vec::from_iter(paths.iter().map(|path| path.iter().map(place).collect::<Polyline>()))
        };
        let pen = self.thin_pen().filled(self.palette.grey(0.12));
        self.plotter.paths("key-plan", pen, &placed(&self.drawing.key_plan));
        self.plotter.paths(
            "key-plan marker",
            Pen::new(self.palette.selection, HEAVY),
            &placed(&marker),
        );
    }

    pub fn tape(&mut self, tape: Tape) {
        let colour = self.palette.walking_line;
        for end in tape.start.into_iter().chain([tape.end]) {
            let at = self.place(end);
            let arms = DVec2::AXES.map(|axis| vec![at - axis * LETTER, at + axis * LETTER]);
            self.plotter.paths(
                "tape",
                Pen::new(colour, BOLD),
                &cut_to(self.frame, arms.into(), false),
            );
        }
        if let Some([a, b]) = tape.ends().filter(|[a, b]| a != b) {
            let lines = vec![Wording::new([self.drawing.units.length(a.distance(b))])];
            self.dimension(&DimensionLine::new([a, b], DVec2::X, None, lines), colour);
        }
    }
}

/// The room that the marks of the storeys take, to the left of the drawing.
pub fn width_of_storeys(drawing: &Drawing) -> f64 {
    let widths = drawing
        .storeys
        .iter()
        .map(|mark| text_width(&storey_text(mark), STOREY_LETTER) + 1.5 * TRIANGLE + 2.0 * PADDING);
    widths.fold(0.0, f64::max)
}

fn storey_text(mark: &StoreyMark) -> String {
    format!("{}  {}", mark.elevation, fit(&mark.name, STOREY_CHARACTERS))
}

/// An estimate, for a font that the reader chooses.
pub fn text_width(text: &str, size: f64) -> f64 {
    /// As shares of the size: the width of a mean letter in Helvetica, and what a capital adds.
    const MEAN: f64 = 0.55;
    const CAPITAL: f64 = 0.17;
    let capitals = text.chars().filter(|c| c.is_uppercase()).count();
    (text.width() as f64 * MEAN + capitals as f64 * CAPITAL) * size
}

//! What stands under a drawing: its title, scale and north, its key plan, its key and its doubts.

use glam::{DVec2, dvec2};

use super::layout::{FLIP, SheetLayout, lettered};
use super::pens::BOLD;
use super::plotter::{Align, LETTER, Letters, Pen};
use crate::plot::Role;
use crate::plot::drawing::{Drawing, Style, short};
use crate::plot::rect::Rect;
use crate::text::fit;

/// A4 on its side.
pub const PAPER: DVec2 = dvec2(297.0, 210.0);
/// Its height: a title and two lines.
const TITLE_BLOCK: f64 = 20.0;
/// From the edge of the frame to any text.
const INDENT: f64 = 4.0;
/// The height of each row of the key and of the doubts.
const ROW: f64 = 5.0;
/// What fits across the sheet, in entries and in the characters of each.
const ENTRIES_IN_ROW: usize = 4;
const ENTRY_CHARACTERS: usize = 34;
const DOUBT_CHARACTERS: usize = 190;
/// More rows than these would crowd out the drawing.
const MOST_ENTRIES: usize = 8 * ENTRIES_IN_ROW;
const MOST_DOUBTS: usize = 5;
/// The size of each sample in the key, and the room that it takes.
const SAMPLE: DVec2 = dvec2(5.0, 2.2);
const SAMPLE_STEP: f64 = 6.5;
/// From the right edge: the box of the key plan or of north, and the end of the scale bar.
const KEY_PLAN_WIDTH: f64 = 32.0;
const NORTH_WIDTH: f64 = 22.0;
/// The most that a scale bar takes of the title block.
const LONGEST_BAR: f64 = 50.0;
/// The characters that fit in the title block, in its title and in the lines under that.
const TITLE_CHARACTERS: usize = 60;
const LINE_CHARACTERS: usize = 110;

/// With the rows under it.
pub fn height(drawing: &Drawing) -> f64 {
    TITLE_BLOCK + ROW * (key_rows(drawing) + drawing.doubts.len().min(MOST_DOUBTS)) as f64
}

fn key_rows(drawing: &Drawing) -> usize {
    drawing.key(ENTRY_CHARACTERS).len().min(MOST_ENTRIES).div_ceil(ENTRIES_IN_ROW)
        + usize::from(drawing.barriers.is_some())
}

impl SheetLayout<'_> {
    /// `scale` is the n of 1:n.
    pub fn title_block(&mut self, source: &str, scale: f64) {
        let (drawing, Rect { min, max }) = (self.drawing, self.frame);
        let (corner, border) = (dvec2(min.x, max.y), Pen::new(self.palette.ink, BOLD));
        self.rectangle("frame", border, self.frame);
        self.rectangle("frame", border, Rect { min: corner, max: max + DVec2::Y * TITLE_BLOCK });
        let large = Letters { size: 4.6, is_bold: true, ..self.letters() };
        self.plotter.text(
            corner + dvec2(INDENT, 7.0),
            large,
            &fit(&drawing.title, TITLE_CHARACTERS),
        );
        for (text, down) in [(drawing.full_caption().fullest(), 12.4), (&short(source), 16.8)] {
            self.plotter.text(
                corner + dvec2(INDENT, down),
                self.letters(),
                &fit(text, LINE_CHARACTERS),
            );
        }

        let mut right = max;
        if drawing.needs_key_plan(self.seen_in(self.frame)) {
            right.x -= KEY_PLAN_WIDTH;
            let area = Rect { min: right, max: max + DVec2::Y * TITLE_BLOCK };
            self.rectangle("frame", border, area);
            self.key_plan(area);
        }
        if let Some(compass) = drawing.compass() {
            self.north(right + dvec2(-NORTH_WIDTH, TITLE_BLOCK) / 2.0, compass.north * FLIP);
            right.x -= NORTH_WIDTH;
        }
        self.scale_bar(right + dvec2(-2.0 * INDENT, TITLE_BLOCK / 2.0), scale);
        self.footer(corner + dvec2(INDENT, TITLE_BLOCK + ROW));
    }

    /// `end` is its lower right corner.
    fn scale_bar(&mut self, end: DVec2, scale: f64) {
        let (metres, length) = self.drawing.scale_bar(LONGEST_BAR * scale / 1000.0);
        let bar = metres * 1000.0 / scale;
        let start = end - dvec2(bar, 1.5);
        self.rectangle("bar", self.thin_pen(), Rect { min: start, max: end });
        let half = Rect { min: start, max: end - DVec2::X * bar / 2.0 };
        self.rectangle("ink", self.thin_pen().filled(self.palette.ink), half);
        for (x, text) in [(start.x, "0"), (end.x, &length)] {
            let letters = Letters { align: Align::Middle, ..self.letters() };
            self.plotter.text(dvec2(x, start.y - 1.5), letters, text);
        }
        let letters = Letters { align: Align::End, ..self.letters() };
        self.plotter.text(
            end + DVec2::Y * 4.5,
            letters,
            &format!("1:{scale} at {} mm wide", PAPER.x),
        );
    }

    /// `start` is on the first row's base line.
    fn footer(&mut self, start: DVec2) {
        let drawing = self.drawing;
        let step = dvec2(self.frame.size().x / ENTRIES_IN_ROW as f64, ROW);
        let key = drawing.key(ENTRY_CHARACTERS);
        for (n, (letter, name)) in key.iter().take(MOST_ENTRIES).enumerate() {
            let at = start + step * dvec2((n % ENTRIES_IN_ROW) as f64, (n / ENTRIES_IN_ROW) as f64);
            if n + 1 == MOST_ENTRIES && key.len() > MOST_ENTRIES {
                self.plotter.text(at, self.letters(), &format!("and {} more", key.len() - n));
            } else {
                self.key_entry(at, *letter, name);
            }
        }
        if drawing.barriers.is_some() {
            self.key_to_routes(start + DVec2::Y * ROW * (key_rows(drawing) - 1) as f64, step.x);
        }
        for (n, doubt) in drawing.doubts.iter().take(MOST_DOUBTS).enumerate() {
            let is_last_row = n + 1 == MOST_DOUBTS && drawing.doubts.len() > MOST_DOUBTS;
            let text = if is_last_row {
                format!("and {} more, which the drawing's JSON lists", drawing.doubts.len() - n)
            } else {
                drawing.doubt_in_words(doubt)
            };
            let at = start + DVec2::Y * ROW * (key_rows(drawing) + n) as f64;
            self.plotter.text(at, self.letters(), &fit(&text, DOUBT_CHARACTERS));
        }
    }

    /// A cut and a line as this file or system has them, its letter, and its name.
    fn key_entry(&mut self, at: DVec2, letter: Option<char>, name: &str) {
        let entry = lettered(self.drawing).iter().position(|&one| Some(one) == letter);
        let class = letter.map_or("sample".into(), |letter| format!("sample file-{letter}"));
        let [cut, line, words] = [0.0, 1.0, 2.0].map(|n| at + DVec2::X * n * SAMPLE_STEP);
        let block = Rect { min: cut - SAMPLE.with_x(0.0), max: cut + SAMPLE.with_y(0.0) };
        self.rectangle(&class, self.palette.pen(Role::Cut, Style::Solid, false, entry), block);
        let line = line - DVec2::Y * SAMPLE.y / 2.0;
        let pen = self.palette.pen(Role::Surroundings, Style::Line, false, entry);
        self.plotter.paths(&class, pen, &[vec![line, line + SAMPLE.with_y(0.0)]]);
        if let Some(letter) = letter {
            self.tag(words, letter);
        }
        self.plotter.text(words + DVec2::X * 1.3 * LETTER, self.letters(), name);
    }

    fn north(&mut self, middle: DVec2, north: DVec2) {
        let [tip, notch] = [2.5, -2.5].map(|reach| middle + north * reach);
        let [left, right] = [2.2, -2.2].map(|side| middle - north * 4.5 + north.perp() * side);
        let pen = self.thin_pen();
        self.plotter.paths("ink", pen.filled(self.palette.ink), &[vec![tip, left, notch, tip]]);
        self.plotter.paths("needle", pen, &[vec![tip, right, notch]]);
        let letters = Letters { align: Align::Middle, is_bold: true, ..self.letters() };
        self.plotter.text(middle + north * 5.0 + DVec2::Y * LETTER / 3.0, letters, "N");
    }
}

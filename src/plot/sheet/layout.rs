//! Puts a drawing's figures on a sheet.

use std::f64::consts::TAU;

use foldhash::HashSet;
use glam::{DVec2, dvec2};

use super::pens::{BOLD, Palette, THIN};
use super::plotter::{Align, Fill, LETTER, Letters, Pen, Plotter};
use crate::plane::clipped;
use crate::plot::Role;
use crate::plot::drawing::{Drawing, Figure, Polyline, Style};
use crate::plot::rect::Rect;

/// A socket or a switch that would be smaller than this is drawn as a circle of this size.
const DOT: f64 = 1.2;
/// An arrow's head is this long, and a third as wide on each side.
const ARROW_HEAD: f64 = 3.0;
/// The letter of a file or a system stands once in each square of this size.
const TAGS_APART: f64 = 22.0;
/// What reaches further outside the frame is cut off, since dashes along it would take long.
const OVERHANG: f64 = 50.0;
/// The sides that a circle has for each millimetre of its radius, and the fewest.
const SIDES_PER_RADIUS: f64 = 10.0;
const FEWEST_SIDES: f64 = 12.0;
/// Page coordinates run up, and a sheet's run down.
pub const FLIP: DVec2 = dvec2(1.0, -1.0);

pub struct SheetLayout<'a> {
    pub plotter: &'a mut dyn Plotter,
    pub drawing: &'a Drawing,
    pub palette: &'a Palette,
    /// The part in which the drawing shows.
    pub frame: Rect,
    /// A point of the drawing, and its place on the sheet.
    pub anchor: (DVec2, DVec2),
    /// The millimetres for each metre, across and up.
    pub magnification: DVec2,
}

impl SheetLayout<'_> {
    pub fn place(&self, point: DVec2) -> DVec2 {
        self.anchor.1 + (point - self.anchor.0) * self.magnification * FLIP
    }

    /// The part of the drawing that lies in this part of the sheet.
    pub fn seen_in(&self, part: Rect) -> Rect {
        let point =
            |place: DVec2| self.anchor.0 + (place - self.anchor.1) / self.magnification * FLIP;
        Rect::around([part.min, part.max].map(point))
    }

    pub fn letters(&self) -> Letters {
        Letters::plain(self.palette.ink)
    }

    /// Centred, and legible over lines.
    pub fn clear_letters(&self) -> Letters {
        Letters { align: Align::Middle, halo: Some(self.palette.ground), ..self.letters() }
    }

    pub fn thin_pen(&self) -> Pen {
        Pen::new(self.palette.grey(0.86), THIN)
    }

    pub fn rectangle(&mut self, class: &str, pen: Pen, rect: Rect) {
        let [a, b, c, d] = rect.corners();
        self.plotter.paths(class, pen, &[vec![a, b, c, d, a]]);
    }

    pub fn circle(&mut self, class: &str, pen: Pen, middle: DVec2, radius: f64) {
        let sides = (radius * SIDES_PER_RADIUS).max(FEWEST_SIDES).round();
        let corner = |n| middle + DVec2::from_angle(TAU * f64::from(n) / sides) * radius;
        self.plotter.paths(class, pen, &[(0..=sides as u32).map(corner).collect()]);
    }

    /// The figures that are in the frame: either those that are mere dots, or all the others.
    pub fn figures(&mut self, as_dots: bool) {
        let (drawing, visible) = (self.drawing, self.seen_in(self.frame));
        let letters = lettered(drawing);
        for figure in &drawing.figures {
            if figure.style.is_visible()
                && figure.bounds.meets(visible)
                && self.is_dot(figure) == as_dots
            {
                let letter = drawing.letter_of(figure);
                self.figure(figure, letter, letters.iter().position(|&one| Some(one) == letter));
            }
        }
    }

    fn is_dot(&self, figure: &Figure) -> bool {
        figure.is_item
            && figure.role >= Role::Overlay
            && (figure.bounds.size() * self.magnification).max_element() < DOT
    }

    /// Puts the letter of each file and system beside some of its figures.
    pub fn tags(&mut self) {
        let (drawing, mut taken) = (self.drawing, HashSet::default());
        let lines =
            drawing.figures.iter().filter(|one| one.style.is_visible() && !one.style.is_tint());
        for figure in lines.rev() {
            let Some(letter) = drawing.letter_of(figure) else { continue };
            let at = self.place(figure.paths[0][0]);
            if self.frame.contains(at)
                && taken.insert((letter, (at / TAGS_APART).floor().as_ivec2()))
            {
                self.tag(at + FLIP * LETTER / 4.0, letter);
            }
        }
    }

    pub fn tag(&mut self, at: DVec2, letter: char) {
        let entry = lettered(self.drawing).iter().position(|&one| one == letter).unwrap_or(0);
        let (colour, align) = (self.palette.colour_of(entry), Align::Start);
        let letters = Letters { colour, align, is_bold: true, ..self.clear_letters() };
        self.plotter.text(at, letters, &letter.to_string());
    }

    fn figure(&mut self, figure: &Figure, letter: Option<char>, entry: Option<usize>) {
        let is_faint = self.drawing.is_faint(figure);
        let pen = self.palette.pen(figure.role, figure.style, is_faint, entry);
        let mut class = format!("{} {}", name(figure.role), name(figure.style));
        if is_faint {
            class += " faint";
        }
        if let Some(letter) = letter {
            class += &format!(" file-{letter}");
        }
        let bounds = Rect::around([figure.bounds.min, figure.bounds.max].map(|at| self.place(at)));
        if self.is_dot(figure) {
            let pen = Pen::new(pen.colour, THIN).filled(pen.colour);
            return self.circle(&(class + " dot"), pen, bounds.centre(), DOT / 2.0);
        }
        // The outline of a device is shorter than a dash or two.
        let pen = if figure.is_item && bounds.size().max_element() < 4.0 * DOT {
            pen.dashed(&[])
        } else {
            pen
        };
        let on_sheet = |path: &Polyline| path.iter().map(|&point| self.place(point)).collect();
        let mut paths: Vec<Polyline> = figure.paths.iter().map(on_sheet).collect();
        if figure.style == Style::Arrow {
            self.arrow_heads(figure.role, pen, &paths);
        }
        let near = self.frame.grown(OVERHANG);
        if !near.holds(bounds) {
            paths = cut_to(near, paths, figure.style.is_area());
        }
        self.plotter.paths(&class, pen, &paths);
    }

    fn arrow_heads(&mut self, role: Role, pen: Pen, paths: &[Polyline]) {
        for &[before, tip] in paths.iter().filter_map(|path| path.last_chunk()) {
            let back = (before - tip).normalize_or_zero() * ARROW_HEAD;
            let barb = back.perp() / 3.0;
            let fill = if role >= Role::WalkingLine { Fill::Flat(pen.colour) } else { Fill::None };
            let pen = Pen { fill, ..Pen::new(pen.colour, pen.width.min(BOLD)) };
            self.plotter.paths("head", pen, &[vec![tip + back + barb, tip, tip + back - barb]]);
        }
    }
}

/// The letters of the files and systems, in the order of the key.
pub fn lettered(drawing: &Drawing) -> Vec<char> {
    let files = drawing.files.iter().filter_map(|file| file.letter);
    files.chain(drawing.systems.iter().map(|(letter, _)| *letter)).collect()
}

pub fn cut_to(rect: Rect, paths: Vec<Polyline>, are_rings: bool) -> Vec<Polyline> {
    let mut parts = Vec::new();
    for mut path in paths {
        if are_rings {
            for side in 0..4 {
                path = clipped(&path, |point| rect.clearances(point)[side]);
            }
            path.extend(path.first().copied());
            parts.push(path);
        } else {
            parts
                .extend(path.array_windows().filter_map(|&ends| rect.part_of(ends)).map(Vec::from));
        }
    }
    parts
}

/// The name that a role or a style has in JSON, which is also its CSS class.
fn name(value: impl serde::Serialize) -> String {
    let name = serde_json::to_value(value).unwrap_or_default();
    name.as_str().unwrap_or_default().into()
}

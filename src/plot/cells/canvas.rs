//! Figures as dots: eight to a cell in braille, one in ASCII.

use std::ops::Range;

use glam::{DVec2, dvec2};

use super::Glyphs;
use super::dots::{Dot, DotPen, ascii, braille, mark};
use super::viewport::{CELL_SHAPE, Viewport};
use crate::image::BRAILLE_BITS;
use crate::plot::Role;
use crate::plot::drawing::{Figure, Polyline, Style};

/// The smallest detail that can be told apart, in columns. ASCII needs a line, a gap and a line.
const FINEST_IN_BRAILLE: f64 = 0.95;
const FINEST_IN_ASCII: f64 = 2.8;
/// In dots. A line that strays less than this from level or upright is taken to be so.
const STRAIGHT: f64 = 0.01;
/// In dots. A thinner figure has no inside with which to hide anything.
const THINNEST_HIDING: f64 = 2.0;
/// In dots: the length of each dash of a dashed line, and of each gap.
const DASH: usize = 2;
/// An item that spans fewer than this many of the finest details has no shape that can be told.
const LEAST_DETAILS_ACROSS: f64 = 1.5;
/// In metres. A smaller item may be a socket of no proper class; a larger is furniture.
const LARGEST_DEVICE: f64 = 0.25;
/// Rise over run: below the first a line looks like `-`, and from the second like `|`.
const STEEPEST_ACROSS: f64 = 0.9;
const FLATTEST_UPRIGHT: f64 = 4.0;
/// The shares of a cell's height, from the top, at which `'` ends and `.` starts.
const HIGH_IN_CELL: f64 = 0.33;
const LOW_IN_CELL: f64 = 0.67;

/// What a cell shows.
pub struct CellInk {
    pub glyph: char,
    pub role: Role,
    /// That of the file that it is from.
    pub letter: Option<char>,
}

pub struct DotCanvas<'a> {
    viewport: &'a Viewport,
    glyphs: Glyphs,
    dots_per_cell: DVec2,
    size: [usize; 2],
    dots: Vec<Dot>,
    /// Scratch space for filling: the edges in dots, and where each crosses a scan line.
    edges: Vec<[DVec2; 2]>,
    crossings: Vec<(usize, f64)>,
}

impl<'a> DotCanvas<'a> {
    pub fn new(viewport: &'a Viewport, glyphs: Glyphs) -> DotCanvas<'a> {
        let [across, down] = if glyphs == Glyphs::Braille { [2, 4] } else { [1, 1] };
        let size = [usize::from(viewport.columns) * across, usize::from(viewport.rows) * down];
        let dots_per_cell = dvec2(across as f64, down as f64);
        let dots = vec![Dot::default(); size[0] * size[1]];
        let (edges, crossings) = Default::default();
        DotCanvas { viewport, glyphs, dots_per_cell, size, dots, edges, crossings }
    }

    /// The smallest detail that can be told apart, in metres.
    pub fn finest(&self) -> f64 {
        self.viewport.cell.x
            * if self.glyphs == Glyphs::Braille { FINEST_IN_BRAILLE } else { FINEST_IN_ASCII }
    }

    pub fn draw(&mut self, figure: &Figure, faint: bool, letter: Option<char>) {
        let dashed = match figure.style {
            Style::Silhouette => false,
            style => {
                style == Style::Zone
                    || matches!(figure.role, Role::Previous | Role::Declared | Role::Barrier)
            }
        };
        let (role, floor) = (figure.role, figure.style == Style::Floor);
        let sparse = figure.style == Style::Grid;
        // Walls stay solid around a selection, which is heavier still.
        let faint = sparse || faint && role != Role::Cut;
        let pen = DotPen { role, faint, floor, dashed, sparse, is_device: false, letter };
        let is_small = figure.bounds.size().max_element() < LEAST_DETAILS_ACROSS * self.finest();
        let span = figure.bounds.size() / self.viewport.cell * self.dots_per_cell;
        let is_device = role > Role::Surroundings
            || !faint && figure.bounds.size().max_element() < LARGEST_DEVICE;
        match figure.style {
            Style::Room | Style::Shade => {}
            Style::Doorway => self.fill(figure, &[0, 1], |dot, _| dot.repels_floor = true),
            _ if figure.is_item && is_small => self.speck(figure, DotPen { is_device, ..pen }),
            style if style.is_tint() && is_small && role == Role::Surroundings => {}
            _ if span.max_element() < 1.0 => self.speck(figure, pen),
            Style::Solid => self.fill(figure, &[0, 1], |dot, [x, y]| {
                let marks = mark::SOLID | if pen.skips(x + y) { mark::BREAK } else { 0 };
                *dot = Dot { marks, pen, repels_floor: true };
            }),
            Style::Treads => {
                let stride = (self.finest() / figure.grain).ceil().max(1.0) as usize;
                figure.paths.iter().step_by(stride).for_each(|path| self.stroke(path, pen));
            }
            style => {
                if matches!(style, Style::Seen | Style::Floor)
                    && span.min_element() > THINNEST_HIDING
                {
                    self.fill(figure, &[0], |dot, _| dot.marks = 0);
                }
                figure.paths.iter().for_each(|path| self.stroke(path, pen));
            }
        }
    }

    /// Rubs out floor edges that would thicken a wall or close a doorway.
    pub fn clear_floor_edges(&mut self) {
        let [width, height] = self.size;
        let around = |at: usize, end: usize| at.saturating_sub(1)..(at + 2).min(end);
        for at in 0..self.dots.len() {
            let mut rows = around(at / width, height);
            let repels =
                |y: usize| around(at % width, width).any(|x| self.dots[y * width + x].repels_floor);
            if self.dots[at].pen.floor && rows.any(repels) {
                self.dots[at].marks = 0;
            }
        }
    }

    fn place(&self, point: DVec2) -> DVec2 {
        self.viewport.place(point) * self.dots_per_cell
    }

    fn dot(&mut self, place: DVec2) -> Option<&mut Dot> {
        let [x, y] = place.to_array().map(|coordinate| coordinate as usize);
        let inside = place.min_element() >= 0.0 && x < self.size[0] && y < self.size[1];
        if inside { Some(&mut self.dots[y * self.size[0] + x]) } else { None }
    }

    /// A figure smaller than a dot shows only if it matters.
    fn speck(&mut self, figure: &Figure, pen: DotPen) {
        if (figure.role > Role::Surroundings || pen.letter.is_some() || figure.is_item)
            && let Some(dot) = self.dot(self.place(figure.bounds.centre()))
        {
            (dot.marks, dot.pen) = (mark::SOLID, pen);
        }
    }

    /// Visits the dots inside the figure, scanning along each of `axes`. A part that is thinner
    /// than a dot gets one dot, so that no wall drops out and none is doubled.
    fn fill(&mut self, figure: &Figure, axes: &[usize], visit: impl Fn(&mut Dot, [usize; 2])) {
        let place = |point| self.viewport.place(point) * self.dots_per_cell;
        self.edges.clear();
        self.edges.extend(figure.edges().map(|edge| edge.map(place)));
        // Most walls are upright rectangles, which need no scanning.
        let is_upright = |[a, b]: &[DVec2; 2]| (a - b).abs().min_element() < STRAIGHT;
        if self.edges.len() == 4 && self.edges.iter().all(is_upright) {
            let (a, b) = (place(figure.bounds.min), place(figure.bounds.max));
            for y in covered(b.y, a.y, self.size[1]) {
                let row = &mut self.dots[y * self.size[0]..];
                covered(a.x, b.x, self.size[0]).for_each(|x| visit(&mut row[x], [x, y]));
            }
            return;
        }
        for &axis in axes {
            let across = 1 - axis;
            self.crossings.clear();
            for &[a, b] in &self.edges {
                let [first, end] = [a.min(b), a.max(b)].map(|p| (p[across] + 0.5) as usize);
                for line in first..end.min(self.size[across]) {
                    let share = (line as f64 + 0.5 - a[across]) / (b - a)[across];
                    self.crossings.push((line, a.lerp(b, share)[axis]));
                }
            }
            self.crossings.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
            for &[(line, from), (_, to)] in self.crossings.as_chunks().0 {
                for along in covered(from, to, self.size[axis]) {
                    let [x, y] = if axis == 0 { [along, line] } else { [line, along] };
                    visit(&mut self.dots[y * self.size[0] + x], [x, y]);
                }
            }
        }
    }

    fn stroke(&mut self, path: &Polyline, pen: DotPen) {
        let mut from = self.place(path[0]);
        for &point in &path[1..] {
            let to = self.place(point);
            if from.as_i64vec2() != to.as_i64vec2() {
                self.line(from, to, pen);
            }
            from = to;
        }
    }

    fn line(&mut self, a: DVec2, b: DVec2, pen: DotPen) {
        let step = b - a;
        let major = usize::from(step.y.abs() > step.x.abs());
        let direction = direction(step / self.dots_per_cell * CELL_SHAPE);
        let is_straight = step[1 - major].abs() < STRAIGHT;
        let (low, high) = (a.min(b)[major], a.max(b)[major]);
        for n in low as usize..((high + 1.0) as usize).min(self.size[major]) {
            let place = a + step * (((n as f64 + 0.5).clamp(low, high) - a[major]) / step[major]);
            // Straight lines keep to the chequer pattern of faint walls.
            let phase = n.wrapping_add(if is_straight { place[1 - major] as usize } else { 0 });
            let is_break = if pen.dashed { n / DASH % 2 == 1 } else { pen.skips(phase) };
            let Some(dot) = self.dot(place) else { continue };
            if pen.sparse && (is_break || dot.marks != 0) {
                continue;
            }
            let marks = match place.y.fract() {
                _ if direction != mark::ACROSS || is_straight => direction,
                ..HIGH_IN_CELL => mark::HIGH,
                LOW_IN_CELL.. => mark::LOW,
                _ => direction,
            };
            let kept = if dot.pen.role == pen.role { dot.marks & !mark::BREAK } else { 0 };
            (dot.marks, dot.pen) = (kept | marks | if is_break { mark::BREAK } else { 0 }, pen);
        }
    }

    /// None if it is blank.
    pub fn cell(&self, column: usize, row: usize) -> Option<CellInk> {
        let (glyph, pen) = match self.glyphs {
            Glyphs::Braille => {
                let dot =
                    |[x, y]: [usize; 2]| self.dots[(row * 4 + y) * self.size[0] + column * 2 + x];
                braille(BRAILLE_BITS.map(dot))?
            }
            Glyphs::Ascii => {
                let dot =
                    Some(self.dots[row * self.size[0] + column]).filter(|dot| dot.marks != 0)?;
                (ascii(dot), dot.pen)
            }
        };
        let role = match pen.letter {
            Some(_) if pen.faint && !pen.is_device => Role::Surroundings,
            Some(_) => Role::Overlay,
            None => pen.role,
        };
        Some(CellInk { glyph, role, letter: pen.letter })
    }
}

/// The dots, up to `end`, whose middles lie in a span; or else the one that it lies in.
fn covered(from: f64, to: f64, end: usize) -> Range<usize> {
    let middle = from.midpoint(to);
    (from + 0.5).min(middle) as usize..((to + 0.5).max(middle + 1.0) as usize).min(end)
}

/// `step` is in true proportions, with y down.
fn direction(step: DVec2) -> u8 {
    match (step.y / step.x).abs() {
        ..STEEPEST_ACROSS => mark::ACROSS,
        FLATTEST_UPRIGHT.. => mark::UPRIGHT,
        _ if step.x * step.y < 0.0 => mark::RISING,
        _ => mark::FALLING,
    }
}

//! A drawing as lines, fills and lettering: laid out once, and written as SVG or as pixels.
//!
//! Lengths on a sheet are in millimetres, from its top left corner.

mod font;
mod layout;
mod notes;
mod pens;
mod pixels;
mod plotter;
mod routes;
mod svg;
mod title_block;

use std::io::{self, Write};

use glam::{DVec2, dvec2};

pub use pens::Palette;

use super::cells::{View, Viewport};
use super::drawing::Drawing;
use super::rect::Rect;
use crate::image::Image;
use crate::text::DisplayUnits;
use layout::SheetLayout;
use notes::{DIMENSION_GAP, LINE_SPACING};
use pixels::PixelSheet;
use plotter::{LETTER, Letters, Plotter};
use svg::Svg;
use title_block::PAPER;

/// The usual width of a sheet as a picture: 8 pixels to the millimetre, which prints well.
pub const SHEET_PIXELS: usize = 2376;
/// Most printers leave this much blank.
const BORDER: f64 = 6.0;
/// Beside and above a drawing: room for one dimension line and its text.
const MARGIN: DVec2 = dvec2(16.0, 12.0);
/// Lettering in a pane is this share of a cell's height, which looks like the terminal's own.
const LETTER_IN_CELL: f64 = 0.75;
const BOXES_EXPLAINED: &str = "A box stands for a letter that this picture's font lacks. The same drawing as SVG has all letters.";

/// How a drawing lies on paper.
struct Page {
    size: DVec2,
    /// The part above the title block.
    frame: Rect,
    /// Where the middle of the drawing goes.
    middle: DVec2,
    /// The n of 1:n.
    scale: f64,
}

impl Drawing {
    /// `source` names the model in the title block.
    pub fn write_svg(&self, out: &mut dyn Write, source: &str) -> io::Result<()> {
        let page = Page::of(self);
        let mut svg = Svg::default();
        page.draw(self, source, &mut svg);
        svg.write(out, &self.title, page.size)
    }

    /// The same sheet as the SVG, as large as fits in this many pixels across and down.
    pub fn sheet_image(&self, source: &str, most_pixels: [usize; 2]) -> Image {
        let page = Page::of(self);
        let density = (DVec2::from(most_pixels.map(|most| most as f64)) / page.size).min_element();
        let size = (page.size * density).round().to_array().map(|pixels| pixels as usize);
        let mut pixels = PixelSheet::new(size, density, Palette::PAPER.ground);
        page.draw(self, source, &mut pixels);
        if pixels.lacks_letters {
            let at = dvec2(BORDER, page.size.y - (BORDER - LETTER) / 2.0);
            pixels.text(at, Letters::plain(Palette::PAPER.ink), BOXES_EXPLAINED);
        }
        pixels.into_image()
    }

    /// What [`Drawing::cells`] shows above its legend, with this many pixels for each cell.
    pub fn image(
        &self,
        view: View,
        columns: u16,
        rows: u16,
        cell_pixels: [usize; 2],
        palette: &Palette,
    ) -> Image {
        let viewport = Viewport::new(self, view, columns, rows);
        let size =
            [cell_pixels[0] * usize::from(columns), cell_pixels[1] * usize::from(viewport.rows)];
        let density = cell_pixels[1] as f64 * LETTER_IN_CELL / LETTER;
        let cell = DVec2::from(cell_pixels.map(|pixels| pixels as f64)) / density;
        let frame =
            Rect { min: DVec2::ZERO, max: cell * dvec2(columns.into(), viewport.rows.into()) };
        let mut pixels = PixelSheet::new(size, density, palette.ground);
        let mut sheet = SheetLayout {
            plotter: &mut pixels,
            drawing: self,
            palette,
            frame,
            anchor: (viewport.point_at(DVec2::ZERO), DVec2::ZERO),
            magnification: cell / viewport.cell,
        };
        sheet.contents();
        if let Some(key_plan) = viewport.key_plan_size(self) {
            let max = dvec2(frame.max.x, key_plan.y * cell.y);
            sheet.inset_key_plan(Rect { min: dvec2(max.x - key_plan.x * cell.x, 0.0), max });
        }
        if let Some(tape) = view.tape {
            sheet.tape(tape);
        }
        pixels.into_image()
    }
}

impl Page {
    /// At the largest standard scale that fits. A low drawing gets a lower sheet.
    fn of(drawing: &Drawing) -> Page {
        let (before, after) = margins(drawing);
        let below = title_block::height(drawing);
        let room = PAPER - 2.0 * BORDER - dvec2(0.0, below) - before - after;
        let size = drawing.focus.size() * 1000.0;
        let scale = standard_scale((size / room).max_element(), drawing.units);
        let used = dvec2(room.x, size.y / scale);
        let frame = Rect { min: DVec2::splat(BORDER), max: BORDER + before + used + after };
        let size = dvec2(PAPER.x, (frame.max.y + below + BORDER).ceil());
        Page { size, frame, middle: frame.min + before + used / 2.0, scale }
    }

    fn draw(&self, drawing: &Drawing, source: &str, plotter: &mut dyn Plotter) {
        let mut sheet = SheetLayout {
            plotter,
            drawing,
            palette: &Palette::PAPER,
            frame: self.frame,
            anchor: (drawing.focus.centre(), self.middle),
            magnification: DVec2::splat(1000.0 / self.scale),
        };
        sheet.contents();
        sheet.plotter.crop(self.frame);
        sheet.title_block(source, self.scale);
    }
}

/// Room for dimensions and storeys: left and above, then right and below.
fn margins(drawing: &Drawing) -> (DVec2, DVec2) {
    let lines = drawing.dimensions.iter().map(|dimension| dimension.lines.len()).max().unwrap_or(0);
    let below = DIMENSION_GAP + LETTER.ceil() + lines.saturating_sub(1) as f64 * LINE_SPACING;
    let left = notes::width_of_storeys(drawing).max(MARGIN.x);
    (MARGIN.with_x(left), MARGIN.with_y(below.max(MARGIN.y)))
}

fn standard_scale(least: f64, units: DisplayUnits) -> f64 {
    let steps: &[f64] = match units {
        DisplayUnits::Metric => &[1.0, 2.0, 5.0, 10.0, 20.0, 25.0, 50.0, 75.0],
        DisplayUnits::Imperial => &[1.0, 4.0, 12.0, 24.0, 48.0, 64.0, 96.0, 192.0, 384.0],
    };
    let larger = (2..12).flat_map(|power| {
        [1.0, 1.25, 1.5, 2.0, 2.5, 4.0, 5.0, 7.5].map(|step| step * 10_f64.powi(power))
    });
    let larger = larger.filter(|scale| Some(scale) > steps.last());
    steps.iter().copied().chain(larger).find(|&scale| scale >= least).unwrap_or(least)
}

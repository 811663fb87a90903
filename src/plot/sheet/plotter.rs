//! What draws a sheet: the few things that SVG and pixels must both be able to do.

use glam::DVec2;

use crate::image::Rgb;
use crate::plot::drawing::Polyline;
use crate::plot::rect::Rect;

/// The usual size of lettering on a drawing.
pub const LETTER: f64 = 2.8;
/// From one line of a hatching to the next, and the width of each.
pub const HATCH_STEP: f64 = 0.7;
pub const HATCH_LINE: f64 = 0.3;
/// The width of the stroke that keeps lettering clear of the lines under it.
pub const HALO: f64 = 0.9;

pub trait Plotter {
    /// `class` says what the paths are, for whoever styles an SVG further.
    fn paths(&mut self, class: &str, pen: Pen, paths: &[Polyline]);

    /// `at` is on the base line.
    fn text(&mut self, at: DVec2, letters: Letters, text: &str);

    /// Takes away what has been drawn outside the frame.
    fn crop(&mut self, frame: Rect);
}

#[derive(Clone, Copy)]
pub struct Pen {
    pub colour: Rgb,
    /// 0 for no line.
    pub width: f64,
    /// The lengths of dashes and gaps in turn; none for a full line.
    pub dashes: &'static [f64],
    pub fill: Fill,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Fill {
    None,
    Flat(Rgb),
    /// With its opacity.
    Wash(Rgb, f32),
    /// With the angle of its lines, in degrees.
    Hatch(Rgb, u8),
}

impl Pen {
    pub fn new(colour: Rgb, width: f64) -> Pen {
        Pen { colour, width, dashes: &[], fill: Fill::None }
    }

    pub fn filled(self, colour: Rgb) -> Pen {
        Pen { fill: Fill::Flat(colour), ..self }
    }

    pub fn dashed(self, dashes: &'static [f64]) -> Pen {
        Pen { dashes, ..self }
    }
}

#[derive(Clone, Copy)]
pub struct Letters {
    pub size: f64,
    pub colour: Rgb,
    pub is_bold: bool,
    pub align: Align,
    /// Clockwise, in radians.
    pub turn: f64,
    /// The colour of the ground, for text that may stand over lines.
    pub halo: Option<Rgb>,
}

impl Letters {
    /// Of the usual size, from the left.
    pub fn plain(colour: Rgb) -> Letters {
        Letters { size: LETTER, colour, is_bold: false, align: Align::Start, turn: 0.0, halo: None }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Align {
    Start,
    Middle,
    End,
}

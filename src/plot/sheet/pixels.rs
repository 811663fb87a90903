//! A sheet as pixels.

use glam::DVec2;
use tiny_skia::{
    Color, FillRule, GradientStop, LineCap, LineJoin, LinearGradient, Paint, Path, PathBuilder,
    Pixmap, Point, Shader, SpreadMode, Stroke, StrokeDash, Transform,
};

use super::font;
use super::plotter::{Align, Fill, HALO, HATCH_LINE, HATCH_STEP, Letters, Pen, Plotter};
use crate::image::{Image, Rgb};
use crate::plot::drawing::Polyline;
use crate::plot::rect::Rect;

/// In pixels. A thinner line would fade away.
const THINNEST: f32 = 0.8;
/// In pixels. What lies further off is no part of any picture, and is beyond the rasteriser.
const FARTHEST: f64 = 1e6;
/// Bold letters get a stroke of this share of their size.
const BOLDNESS: f32 = 0.045;

pub struct PixelSheet {
    pixmap: Pixmap,
    /// The pixels for each millimetre.
    density: f64,
    ground: Rgb,
    /// Whether a letter has been written that the font lacks.
    pub lacks_letters: bool,
}

impl PixelSheet {
    pub fn new(size: [usize; 2], density: f64, ground: Rgb) -> PixelSheet {
        let [width, height] = size.map(|pixels| pixels.clamp(1, u16::MAX.into()) as u32);
        let mut pixmap = Pixmap::new(width, height).expect("a size within the limits");
        pixmap.fill(colour(ground, 1.0));
        PixelSheet { pixmap, density, ground, lacks_letters: false }
    }

    pub fn into_image(self) -> Image {
        let (width, height) = (self.pixmap.width() as usize, self.pixmap.height() as usize);
        let mut pixels = Vec::with_capacity(width * height);
        for &[red, green, blue, _] in self.pixmap.data().as_chunks().0 {
            pixels.push([red, green, blue]);
        }
        Image { width, height, pixels }
    }

    fn length(&self, millimetres: f64) -> f32 {
        (millimetres * self.density) as f32
    }

    fn path(&self, paths: &[Polyline]) -> Option<Path> {
        let mut builder = PathBuilder::new();
        for (n, &point) in paths.iter().flat_map(|path| path.iter().enumerate()) {
            let pixel = point * self.density;
            if !pixel.abs().cmplt(DVec2::splat(FARTHEST)).all() {
                return None;
            }
            if n == 0 {
                builder.move_to(pixel.x as f32, pixel.y as f32);
            } else {
                builder.line_to(pixel.x as f32, pixel.y as f32);
            }
        }
        builder.finish()
    }

    fn shader(&self, fill: Fill) -> Option<Shader<'static>> {
        match fill {
            Fill::None => None,
            Fill::Flat(flat) => Some(Shader::SolidColor(colour(flat, 1.0))),
            Fill::Wash(wash, opacity) => Some(Shader::SolidColor(colour(wash, opacity))),
            Fill::Hatch(line, angle) => {
                let edge = (HATCH_LINE / HATCH_STEP) as f32;
                // The line fades in and out, as its edges would be smoothed.
                let stops = [(0.0, 0.0), (edge / 2.0, 1.0), (edge, 1.0), (1.5 * edge, 0.0)];
                let stops = stops.map(|(at, opacity)| GradientStop::new(at, colour(line, opacity)));
                let (step, turn) = (self.length(HATCH_STEP), Transform::from_rotate(angle.into()));
                let end = Point::from_xy(step, 0.0);
                LinearGradient::new(Point::zero(), end, stops.into(), SpreadMode::Repeat, turn)
            }
        }
    }

    fn stroke(&mut self, path: &Path, ink: Rgb, stroke: Stroke, transform: Transform) {
        let stroke = Stroke { line_cap: LineCap::Round, line_join: LineJoin::Round, ..stroke };
        self.pixmap.stroke_path(path, &paint(ink), &stroke, transform, None);
    }
}

impl Plotter for PixelSheet {
    fn paths(&mut self, _: &str, pen: Pen, paths: &[Polyline]) {
        let Some(path) = self.path(paths) else { return };
        if let Some(shader) = self.shader(pen.fill) {
            let paint = Paint { shader, ..Paint::default() };
            self.pixmap.fill_path(&path, &paint, FillRule::EvenOdd, Transform::identity(), None);
        }
        if pen.width > 0.0 {
            let dashes = pen.dashes.iter().map(|&dash| self.length(dash)).collect();
            let (width, dash) =
                (self.length(pen.width).max(THINNEST), StrokeDash::new(dashes, 0.0));
            self.stroke(
                &path,
                pen.colour,
                Stroke { width, dash, ..Stroke::default() },
                Transform::identity(),
            );
        }
    }

    fn text(&mut self, at: DVec2, letters: Letters, text: &str) {
        let size = self.length(letters.size);
        if !(at * self.density).abs().cmplt(DVec2::splat(FARTHEST)).all() {
            return;
        }
        self.lacks_letters |= !font::has_all(text);
        let Some((path, width)) = font::outline(text, size) else { return };
        let before = match letters.align {
            Align::Start => 0.0,
            Align::Middle => width / 2.0,
            Align::End => width,
        };
        // On a whole pixel the base line is sharp.
        let transform = Transform::from_translate(self.length(at.x), self.length(at.y).round())
            .pre_rotate(letters.turn.to_degrees() as f32)
            .pre_translate(-before, 0.0);
        if let Some(ground) = letters.halo {
            self.stroke(
                &path,
                ground,
                Stroke { width: self.length(HALO), ..Stroke::default() },
                transform,
            );
        }
        self.pixmap.fill_path(&path, &paint(letters.colour), FillRule::Winding, transform, None);
        if letters.is_bold {
            self.stroke(
                &path,
                letters.colour,
                Stroke { width: BOLDNESS * size, ..Stroke::default() },
                transform,
            );
        }
    }

    fn crop(&mut self, frame: Rect) {
        let size = DVec2::new(self.pixmap.width().into(), self.pixmap.height().into());
        let whole = Rect { min: DVec2::ZERO, max: size / self.density };
        let margin = [whole, frame].map(|rect| Polyline::from(rect.corners()));
        self.paths("", Pen::new(self.ground, 0.0).filled(self.ground), &margin);
    }
}

fn colour([red, green, blue]: Rgb, opacity: f32) -> Color {
    Color::from_rgba8(red, green, blue, (opacity * 255.0) as u8)
}

fn paint(ink: Rgb) -> Paint<'static> {
    Paint { shader: Shader::SolidColor(colour(ink, 1.0)), ..Paint::default() }
}

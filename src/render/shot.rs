//! One picture of a stage. It is made in bands of rows, on all cores and in little memory.

use std::ops::Range;

use glam::{DVec3, Vec2};

use super::camera::Camera;
use super::layer::{Grain, Layer};
use super::shade::{Backdrop, Painter, Sample};
use super::sighting::{Lens, Sighting, sightings};
use super::stage::{Prominence, Stage};
use crate::geometry::Bounds;
use crate::image::{Image, Rgb, mix};
use crate::model::ElementId;
use crate::parallel;
use crate::progress::Progress;

/// About so many samples make a band: its layers then fit a processor's cache.
const BAND: usize = 100_000;
/// Rows beyond a band, on each side, that its edges depend on.
const MARGIN: usize = 2;
/// A camera is close once it shows less than this share of the building.
const CLOSE: f64 = 0.7;
/// More rings than this would bury the picture.
const MOST_RINGS: usize = 40;
const RING: Rgb = [236, 40, 60];
/// How much a surface covers of the other one at its place. Both sides of a clash must show,
/// whichever is in front, and a ghost only dims what is behind it.
const SOLID_BEHIND_GHOST: f32 = 0.85;
const SELECTED_BEHIND_GHOST: f32 = 0.88;
const SELECTED_BEHIND_SOLID: f32 = 0.45;
const SELECTED_BEFORE_SOLID: f32 = 0.78;
/// In samples: the smallest detail that a quick picture keeps.
const QUICK_DETAIL: f32 = 2.5;
/// The positions of a band's layers.
const GHOSTS: usize = 0;
const SOLIDS: usize = 1;
const GLASS: usize = 2;
const SELECTION: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quality {
    /// For a camera on the move: small details are left out.
    Quick,
    Full,
    /// Four samples to a pixel.
    Smooth,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Shot {
    pub camera: Camera,
    /// In pixels.
    pub width: usize,
    pub height: usize,
    pub quality: Quality,
    pub backdrop: Backdrop,
    /// The height above which all is cut away.
    pub cut: Option<f64>,
}

pub struct Rendering {
    pub image: Image,
    /// One for each pixel.
    pub(super) samples: Vec<Sample>,
}

impl Shot {
    /// Smooth, on white, and with nothing cut away.
    pub fn on_paper(camera: Camera, (width, height): (usize, usize)) -> Shot {
        Shot {
            camera,
            width,
            height,
            quality: Quality::Smooth,
            backdrop: Backdrop::PAPER,
            cut: None,
        }
    }

    pub fn of(&self, stage: &Stage) -> Rendering {
        self.unless_cancelled(stage, &Progress::default()).expect("nobody can cancel it")
    }

    pub fn unless_cancelled(&self, stage: &Stage, progress: &Progress) -> Option<Rendering> {
        let mut image = Image::new(self.width, self.height, self.backdrop.0);
        let (width, height, scale) = (image.width, image.height, self.scale());
        let lens = Lens::new(&self.camera, width * scale, height * scale);
        let all = self.cut.unwrap_or(f64::INFINITY);
        let ghosts = self.ghost_ceiling(stage).map_or(all, |height| height.min(all));
        let seen =
            sightings(stage, &lens, &|own| if own == Prominence::Ghost { ghosts } else { all });

        let rows = (BAND / (width * scale * scale)).min(height.div_ceil(4)).max(8);
        let bands =
            Vec::from_iter((0..height).step_by(rows).map(|top| top..height.min(top + rows)));
        let mut samples = Vec::with_capacity(width * height);
        image.pixels.clear();
        let band =
            |rows| if progress.is_cancelled() { None } else { Some(self.band(&lens, &seen, rows)) };
        for made in parallel::map(&bands, band) {
            let (colours, own) = made?;
            image.pixels.extend(colours);
            samples.extend(own);
        }
        let mut rendering = Rendering { image, samples };
        rendering.add_rings(stage, &Lens::new(&self.camera, width, height));
        Some(rendering)
    }

    /// Samples along each side of a pixel.
    fn scale(&self) -> usize {
        if self.quality == Quality::Smooth { 2 } else { 1 }
    }

    /// From close by, the storeys above would be all that one sees round the subject.
    fn ghost_ceiling(&self, stage: &Stage) -> Option<f64> {
        /// In metres: keeps the cut out of the underside of a slab that lies on the subject.
        const CLEARANCE: f64 = 0.01;
        let overview = stage.overview(self.camera, self.width as f64 / self.height.max(1) as f64);
        if self.camera.pitch < 0.0 || self.camera.distance > CLOSE * overview.distance {
            return None;
        }
        Some(stage.focus_bounds()?.max.z - CLEARANCE)
    }

    fn band(&self, lens: &Lens, seen: &[Sighting], band: &Range<usize>) -> (Vec<Rgb>, Vec<Sample>) {
        let (scale, width) = (self.scale(), self.width.max(1) * self.scale());
        let rows = (band.start * scale).saturating_sub(MARGIN)..band.end * scale + MARGIN;
        let [ghosts, solids, glass, selected] = self.layers(lens, seen, width, &rows);
        let is_before = |layer: &Layer, other: &Layer, at: usize| {
            !layer.is_empty() && layer.nearness[at] > other.nearness[at]
        };
        let mut painter = Painter::new(lens, seen, self.backdrop, width * rows.len());
        painter.paint(&ghosts, |_, _| 1.0);
        painter.paint(&solids, |at, _| {
            if is_before(&ghosts, &solids, at) { SOLID_BEHIND_GHOST } else { 1.0 }
        });
        painter.paint(
            &glass,
            |at, opacity| if is_before(&solids, &glass, at) { 0.0 } else { opacity },
        );
        painter.paint(&selected, |at, _| {
            if is_before(&solids, &selected, at) {
                SELECTED_BEHIND_SOLID
            } else if !solids.is_empty() && solids.nearness[at] > 0.0 {
                SELECTED_BEFORE_SOLID
            } else if is_before(&ghosts, &selected, at) {
                SELECTED_BEHIND_GHOST
            } else {
                1.0
            }
        });
        let first = (band.start * scale - rows.start) * width;
        let own = first..first + band.len() * scale * width;
        let (colours, samples) = (&painter.colours[own.clone()], &painter.samples[own]);
        if scale == 1 {
            (colours.to_vec(), samples.to_vec())
        } else {
            halved(colours, samples, width)
        }
    }

    fn layers<'l>(
        &self,
        lens: &'l Lens,
        seen: &[Sighting],
        width: usize,
        rows: &Range<usize>,
    ) -> [Layer<'l>; 4] {
        let mut layers = [(); 4].map(|()| Layer::new(lens, width, rows.clone()));
        let detail = if self.quality == Quality::Quick { QUICK_DETAIL } else { 1.0 };
        let (usual, bold) =
            (Grain { detail, dot: 1.0 }, Grain { detail, dot: 2.0 * self.scale() as f32 });
        let (top, bottom) = (rows.start as f32 - bold.dot, rows.end as f32 + bold.dot);
        for (number, one) in seen.iter().enumerate() {
            if one.max.y < top || one.min.y > bottom {
                continue;
            }
            let (layer, mut grain) = match one.prominence {
                Prominence::Ghost => (GHOSTS, usual),
                Prominence::Plain if one.part.paint.is_glass() => (GLASS, usual),
                Prominence::Plain => (SOLIDS, usual),
                Prominence::Selected => (SELECTION, bold),
                _ => (SOLIDS, bold),
            };
            if !one.part.mesh.lines.is_empty() {
                grain = bold;
            }
            let is_hidden =
                layers[layer].hides(one) || (layer == GLASS && layers[SOLIDS].hides(one));
            if !is_hidden {
                layers[layer].draw(number, one, grain);
            }
        }
        layers
    }
}

/// Each square of four samples becomes a pixel.
fn halved(colours: &[Rgb], samples: &[Sample], width: usize) -> (Vec<Rgb>, Vec<Sample>) {
    let mut halved = (Vec::with_capacity(colours.len() / 4), Vec::with_capacity(colours.len() / 4));
    for row in (0..colours.len()).step_by(2 * width) {
        for at in (row..row + width).step_by(2) {
            let (a, b, c, d) =
                (colours[at], colours[at + 1], colours[at + width], colours[at + width + 1]);
            let mean =
                |n: usize| ((a[n] as u16 + b[n] as u16 + c[n] as u16 + d[n] as u16) / 4) as u8;
            halved.0.push([mean(0), mean(1), mean(2)]);
            halved.1.push(samples[at]);
        }
    }
    halved
}

impl Rendering {
    /// The element nearest to the middle of these columns and rows. A ghost is the last choice.
    pub fn element_in(
        &self,
        stage: &Stage,
        columns: Range<usize>,
        rows: Range<usize>,
    ) -> Option<ElementId> {
        let (width, height) = (self.image.width, self.image.height);
        let middle = ((columns.start + columns.end) / 2, (rows.start + rows.end) / 2);
        let rows = rows.start..rows.end.min(height);
        let places =
            rows.flat_map(|y| (columns.start..columns.end.min(width)).map(move |x| (x, y)));
        let rank = |&(x, y): &(usize, usize)| {
            let sample = self.samples[y * width + x];
            let is_element = sample.element != Sample::NOTHING.element;
            let is_shown = is_element && sample.prominence > Prominence::Ghost;
            (!is_shown, !is_element, x.abs_diff(middle.0) + y.abs_diff(middle.1))
        };
        let (x, y) = places.min_by_key(rank)?;
        stage.element(self.samples[y * width + x].element)
    }

    /// Round each spot, and round a subject that is too small to be found.
    fn add_rings(&mut self, stage: &Stage, lens: &Lens) {
        let radius = (self.image.width.min(self.image.height) as f32 / 22.0).max(4.0);
        let is_tiny = |subject: &Bounds| {
            (subject.size().length() as f32) * lens.focal < radius * lens.seen(subject.centre()).z
        };
        let tiny = stage.focus_bounds().filter(|subject| !stage.has_spots() && is_tiny(subject));
        let places: Vec<DVec3> =
            stage.spots.iter().copied().chain(tiny.map(Bounds::centre)).collect();
        for seen in places.into_iter().take(MOST_RINGS).map(|place| lens.seen(place)) {
            if seen.z > lens.near {
                self.add_ring(lens.on_screen(seen), radius);
            }
        }
    }

    fn add_ring(&mut self, middle: Vec2, radius: f32) {
        let (Image { width, height, pixels }, stroke) = (&mut self.image, (radius / 9.0).max(0.7));
        let near = |place: f32, end: usize| {
            (place - 2.0 * radius) as usize..((place + 2.0 * radius) as usize).min(end)
        };
        for y in near(middle.y, *height) {
            for x in near(middle.x, *width) {
                let off =
                    (Vec2::new(x as f32 + 0.5, y as f32 + 0.5).distance(middle) - radius).abs();
                let (at, share) = (y * *width + x, (stroke + 0.5 - off).clamp(0.0, 1.0));
                pixels[at] = mix(pixels[at], RING, share);
                if share > 0.5 {
                    let sample = &mut self.samples[at];
                    (sample.prominence, sample.is_edge) = (Prominence::Selected, true);
                }
            }
        }
    }
}

//! From surfaces to colours: light, edges, glass and ghosts.

use glam::Vec3A;

use super::layer::{FaceId, Layer};
use super::sighting::{Lens, Sighting};
use super::stage::Prominence;
use crate::image::{BLACK, Rgb, WHITE, is_dark, mix};

/// Faces that meet at more than 30° have an edge between them. This is its cosine.
const CREASE: f32 = 0.866;
/// In samples. The edges of a smaller part would blot it out.
const SMALLEST_EDGED: f32 = 5.0;

/// Each value of red, green or blue, made lighter. White stays darker than paper.
const LIFTED: [u8; 256] = {
    let (mut table, mut value) = ([0; 256], 0);
    while value < 256 {
        table[value] = (40 + value * 206 / 255 + value * (255 - value) / 800) as u8;
        value += 1;
    }
    table
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Backdrop(pub Rgb);

impl Backdrop {
    pub const PAPER: Backdrop = Backdrop(WHITE);
    pub const NIGHT: Backdrop = Backdrop([28, 30, 36]);

    pub fn is_dark(self) -> bool {
        is_dark(self.0)
    }

    /// What shows best on it.
    pub(super) fn ink(self) -> Rgb {
        if self.is_dark() { [214, 224, 240] } else { [40, 52, 72] }
    }
}

impl Prominence {
    /// These stay apart for the colour-blind. None if it has no colour of its own.
    pub fn colour(self) -> Option<Rgb> {
        match self {
            Prominence::Selected => Some([255, 150, 20]),
            Prominence::Other => Some([60, 160, 255]),
            Prominence::Added => Some([30, 200, 150]),
            Prominence::Changed => Some([244, 226, 70]),
            Prominence::Removed => Some([226, 60, 110]),
            Prominence::Hidden | Prominence::Ghost | Prominence::Plain => None,
        }
    }
}

/// What is seen at one place, apart from its colour.
#[derive(Clone, Copy)]
pub struct Sample {
    /// Its position on the stage.
    pub element: u32,
    pub prominence: Prominence,
    /// In percent.
    pub light: u8,
    pub is_edge: bool,
    pub is_cut: bool,
}

impl Sample {
    pub const NOTHING: Sample = Sample {
        element: u32::MAX,
        prominence: Prominence::Hidden,
        light: 0,
        is_edge: false,
        is_cut: false,
    };
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Edge {
    None,
    /// Two elements meet in one plane.
    Joint,
    Sharp,
}

/// Paints layers over one another, in the rows that they share.
pub struct Painter<'p> {
    lens: &'p Lens,
    sightings: &'p [Sighting<'p>],
    backdrop: Backdrop,
    /// Towards the light, which stands high on the left wherever the camera goes.
    light: Vec3A,
    pub colours: Vec<Rgb>,
    pub samples: Vec<Sample>,
}

impl<'p> Painter<'p> {
    pub fn new(lens: &'p Lens, sightings: &'p [Sighting], backdrop: Backdrop, size: usize) -> Self {
        let light = lens.up * 0.8 - Vec3A::X * 0.5 + Vec3A::X.cross(lens.up) * 0.28;
        let (colours, samples) = (vec![backdrop.0; size], vec![Sample::NOTHING; size]);
        Painter { lens, sightings, backdrop, light, colours, samples }
    }

    /// `cover` says how much of what is there already a sample covers, given its position and
    /// the opacity of its paint.
    pub fn paint(&mut self, layer: &Layer, cover: impl Fn(usize, f32) -> f32) {
        let (surfaces, width) = (&layer.surfaces[..], layer.width);
        let mut start = 0;
        for run in surfaces.chunks(width).flat_map(|row| row.chunk_by(|a, b| a == b)) {
            let (own, end) = (run[0], start + run.len());
            if own != FaceId::NONE {
                self.paint_run(layer, own, start, end, &cover);
            }
            start = end;
        }
    }

    fn paint_run(
        &mut self,
        layer: &Layer,
        own: FaceId,
        start: usize,
        end: usize,
        cover: &impl Fn(usize, f32) -> f32,
    ) {
        let (surfaces, width) = (&layer.surfaces[..], layer.width);
        let seen = &self.sightings[own.sighting()];
        let light = (0.66 + 0.42 * own.normal().dot(self.light)).clamp(0.45, 1.0);
        let colours = self.colours_of(seen, own, light);
        let opacity = f32::from(seen.part.paint.opacity) / 100.0;
        let is_curve = seen.part.mesh.triangles.is_empty();
        let has_edges = seen.size >= SMALLEST_EDGED && !is_curve;
        let sample = Sample {
            element: seen.part.element,
            prominence: seen.prominence,
            light: (light * 100.0) as u8,
            is_edge: is_curve,
            is_cut: own.is_cut(),
        };
        // Of two surfaces, the one on the left or above has the edge. Next to nothing, any has.
        let mut at_start = Edge::None;
        if !start.is_multiple_of(width) && surfaces[start - 1] == FaceId::NONE {
            at_start = Edge::Sharp;
        }
        let at_end =
            if end.is_multiple_of(width) { Edge::None } else { self.edge(layer, end - 1, 1) };
        for at in start..end {
            let mut edge = if at == start { at_start } else { Edge::None };
            if at + 1 == end {
                edge = edge.max(at_end);
            }
            if at >= width && surfaces[at - width] == FaceId::NONE {
                edge = Edge::Sharp;
            } else if at + width < surfaces.len() && surfaces[at + width] != own {
                edge = edge.max(self.edge(layer, at, width));
            }
            let colour = colours[if has_edges { edge as usize } else { 0 }];
            let share = cover(at, opacity);
            if share > 0.0 {
                self.colours[at] =
                    if share < 1.0 { mix(self.colours[at], colour, share) } else { colour };
                self.samples[at] = sample;
                self.samples[at].is_edge |= has_edges && edge == Edge::Sharp;
            }
        }
    }

    /// Between this sample and the one that is `step` further on.
    fn edge(&self, layer: &Layer, at: usize, step: usize) -> Edge {
        let (own, next) = (layer.surfaces[at], layer.surfaces[at + step]);
        if next == FaceId::NONE || own.is_cut() != next.is_cut() {
            return Edge::Sharp;
        }
        if !own.is_cut()
            && (own.normal().dot(next.normal()) < CREASE || self.is_step(layer, at, step))
        {
            return Edge::Sharp;
        }
        let element = |surface: FaceId| self.sightings[surface.sighting()].part.element;
        if element(own) == element(next) { Edge::None } else { Edge::Joint }
    }

    /// Whether the depth jumps by more than a sample's width, unlike on either side.
    fn is_step(&self, layer: &Layer, at: usize, step: usize) -> bool {
        let rise = |from: usize| Some(layer.nearness.get(from + step)? - layer.nearness[from]);
        let least = layer.nearness[at] / self.lens.focal;
        let (Some(before), Some(own), Some(after)) =
            (at.checked_sub(step).and_then(rise), rise(at), rise(at + step))
        else {
            return false;
        };
        (own - before).abs() > least && (own - after).abs() > least
    }

    /// For each kind of [`Edge`].
    fn colours_of(&self, seen: &Sighting, surface: FaceId, light: f32) -> [Rgb; 3] {
        let (Backdrop(backdrop), is_dark) = (self.backdrop, self.backdrop.is_dark());
        if seen.prominence == Prominence::Ghost {
            let mut face = if is_dark { 0.5 * light - 0.17 } else { 0.3 - 0.26 * light };
            if surface.is_cut() {
                face = if is_dark { 0.48 } else { 0.34 };
            }
            return [0.0, 0.08, 0.3].map(|edge| mix(backdrop, self.backdrop.ink(), face + edge));
        }
        // A model's colours are meant for strong light, and its darkest must still show edges.
        let own = seen.part.paint.colour.map(|part| LIFTED[usize::from(part)]);
        let lit = mix(BLACK, seen.prominence.colour().unwrap_or(own), light);
        let face = if surface.is_cut() { mix(lit, [110, 40, 36], 0.6) } else { lit };
        [face, mix(face, BLACK, 0.25), mix(face, BLACK, 0.65)]
    }
}

//! The rectangle around figures that stand at any angle.

use glam::{DVec2, dvec2};

use crate::plot::drawing::{DimensionLine, Figure, Polyline, Wording};
use crate::plot::rect::{Rect, TOP_RIGHT};
use crate::statistics::greatest;
use crate::text::DisplayUnits;

/// A turned rectangle is used only if it has less than this share of the upright one's area.
const CLEARLY_SMALLER: f64 = 0.9;

pub struct TurnedRect {
    /// Its own x axis on the page.
    pub along: DVec2,
    /// In its own coordinates.
    pub extent: Rect,
}

impl TurnedRect {
    pub fn new(figures: &[&Figure], along: DVec2) -> TurnedRect {
        let points = figures.iter().flat_map(|figure| figure.paths.iter().flatten());
        let local = |point: &DVec2| dvec2(point.dot(along), point.dot(along.perp()));
        TurnedRect { along, extent: Rect::around(points.map(local)) }
    }

    pub fn along_longest_edge(figures: &[&Figure]) -> TurnedRect {
        let edges = figures.iter().flat_map(|figure| figure.edges()).map(|[a, b]| b - a);
        let longest = greatest(edges, |edge| edge.length_squared());
        TurnedRect::new(figures, longest.unwrap_or_default().normalize_or(DVec2::X))
    }

    /// Upright, unless turning it makes it clearly smaller.
    pub fn tight(figures: &[&Figure]) -> TurnedRect {
        let (upright, turned) =
            (TurnedRect::new(figures, DVec2::X), TurnedRect::along_longest_edge(figures));
        let area = |rect: &TurnedRect| rect.extent.size().element_product();
        if area(&turned) < CLEARLY_SMALLER * area(&upright) { turned } else { upright }
    }

    /// From its own coordinates to the page's.
    pub fn path(&self, local: impl IntoIterator<Item = DVec2>) -> Polyline {
        local.into_iter().map(|point| self.along.rotate(point)).collect()
    }

    /// Its length and its width, below it and to its left, and clear of `around`.
    pub fn dimensions(&self, around: Option<Rect>, units: DisplayUnits) -> Vec<DimensionLine> {
        if self.extent.is_empty() {
            return Vec::new();
        }
        let [a, b, c, d] = self.extent.corners().map(|corner| self.along.rotate(corner));
        let (x, y) = (self.along, self.along.perp());
        let sides = [([a, b], -y), ([b, c], x), ([c, d], y), ([d, a], -x)].into_iter();
        let facing = sides.filter(|(_, outward)| outward.dot(TOP_RIGHT) < 0.0);
        let dimensions = facing.map(|(ends, outward)| {
            let reaches = around.into_iter().flat_map(Rect::corners).map(|at| at.dot(outward));
            let beyond = Some(reaches.fold(ends[0].dot(outward), f64::max));
            let lines = vec![Wording::new([units.length(ends[0].distance(ends[1]))])];
            DimensionLine::new(ends, outward, beyond, lines)
        });
        dimensions.collect()
    }
}

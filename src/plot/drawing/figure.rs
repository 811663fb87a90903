//! The lines and areas of a drawing.

use glam::DVec2;
use serde::Serialize;

use crate::model::ElementId;
use crate::plot::Role;
use crate::plot::rect::Rect;

pub type Polyline = Vec<DVec2>;

pub struct Figure {
    pub element: Option<ElementId>,
    pub role: Role,
    pub style: Style,
    /// A closed path ends on its first point.
    pub paths: Vec<Polyline>,
    pub bounds: Rect,
    /// Of two figures in one role, the higher hides the lower.
    pub height: f64,
    /// The size of its detail. It is left out where cells are too coarse to show that.
    pub grain: f64,
    /// Whether it is a dot where it is too small to draw, as a socket is.
    pub is_item: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Style {
    /// Cut through, and so filled.
    Solid,
    /// An outline that hides what lies under it.
    Seen,
    /// Likewise, but its edge gives way to walls and doorways.
    Floor,
    /// An outline that hides nothing.
    Outline,
    /// Likewise, but dashed.
    Zone,
    Line,
    /// Lines a grain apart, which are thinned out where cells are coarse.
    Treads,
    /// A line with a head at its end.
    Arrow,
    /// No lines: it keeps floor edges out of the gap in a wall.
    Doorway,
    /// No lines: it is there to be pointed at.
    Room,
    /// A tint with no lines: what is seen of an element from the side. Cells that are coarser
    /// than its grain show its outline, in place of the element's lines.
    Face,
    /// Likewise, where it slopes as a roof does.
    Slope,
    /// Likewise, of a window.
    Glass,
    /// A line with nothing close behind it, which is drawn heavier.
    Silhouette,
    /// An area with no edge, through which all else is seen.
    Shade,
    /// An axis of a structural grid.
    Grid,
}

impl Style {
    pub fn is_area(self) -> bool {
        !matches!(
            self,
            Style::Line | Style::Treads | Style::Arrow | Style::Silhouette | Style::Grid
        )
    }

    pub fn is_tint(self) -> bool {
        matches!(self, Style::Face | Style::Slope | Style::Glass)
    }

    pub fn is_visible(self) -> bool {
        !matches!(self, Style::Doorway | Style::Room)
    }
}

impl Figure {
    pub fn new(role: Role, style: Style, mut paths: Vec<Polyline>) -> Figure {
        paths.retain(|path| path.len() > 1 && path.iter().all(|point| point.is_finite()));
        if style.is_area() {
            paths.iter_mut().for_each(|ring| ring.push(ring[0]));
        }
        let bounds = Rect::around(paths.iter().flatten().copied());
        let (height, grain) = (0.0, f64::INFINITY);
        Figure { element: None, role, style, paths, bounds, height, grain, is_item: false }
    }

    pub fn with_grain(self, grain: f64) -> Figure {
        Figure { grain, ..self }
    }

    pub fn edges(&self) -> impl Iterator<Item = [DVec2; 2]> {
        self.paths.iter().flat_map(|path| path.array_windows().copied())
    }

    /// Where its edges cross the line through `point` along an axis, in order.
    pub fn crossings(&self, point: DVec2, axis: usize) -> Vec<f64> {
        let (across, level) = (1 - axis, point[1 - axis]);
        let crossing = self.edges().filter(|[a, b]| (a[across] > level) != (b[across] > level));
        let place = |[a, b]: [DVec2; 2]| a.lerp(b, (level - a[across]) / (b - a)[across])[axis];
        let mut places: Vec<f64> = crossing.map(place).collect();
        places.sort_by(f64::total_cmp);
        places
    }

    /// Its holes must run the other way round than its outer rings.
    pub fn area(&self) -> f64 {
        let near = self.bounds.min;
        self.edges().map(|[a, b]| (a - near).perp_dot(b - near)).sum::<f64>().abs() / 2.0
    }

    pub fn encloses(&self, point: DVec2) -> bool {
        self.style.is_area() && self.crossings(point, 0).partition_point(|&x| x < point.x) % 2 == 1
    }
}

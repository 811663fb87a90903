//! A drawing as terminal cells. This runs at every pan, so it must stay quick.

mod canvas;
mod dots;
mod footer;
mod grid;
mod lettering;
mod marks;
mod routes;
mod tags;
mod viewport;

use glam::{DVec2, dvec2};
use unicode_width::UnicodeWidthStr;

pub use viewport::{View, Viewport};

use super::Role;
use super::drawing::{Drawing, DrawingKind, Figure, Style};
use super::rect::Rect;
use super::tape::Tape;
use crate::model::ElementId;
use crate::plane::distance_to_segment;
use crate::statistics::least;
use canvas::DotCanvas;
use grid::Grid;
use lettering::Lettering;
use tags::Tags;
use viewport::CELL_SHAPE;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Glyphs {
    Braille,
    Ascii,
}

/// A run of cells of one role in one row. Its text is printable.
pub struct CellRun {
    pub row: u16,
    pub column: u16,
    pub text: String,
    pub role: Role,
}

impl Drawing {
    /// The metres that one cell spans, across and down, at this view and size.
    pub fn cell_size(&self, view: View, columns: u16, rows: u16) -> DVec2 {
        Viewport::new(self, view, columns, rows).cell
    }

    /// The point in the middle of a cell, which is given as its column and row.
    pub fn point_at(&self, view: View, columns: u16, rows: u16, cell: (u16, u16)) -> DVec2 {
        Viewport::new(self, view, columns, rows).point_at(dvec2(cell.0.into(), cell.1.into()) + 0.5)
    }

    /// Whether a point is in the pane, and not under its legend.
    pub fn shows(&self, view: View, columns: u16, rows: u16, point: DVec2) -> bool {
        Viewport::new(self, view, columns, rows).visible().contains(point)
    }

    /// The element drawn at or around a cell, which is given as its column and row.
    pub fn element_at(
        &self,
        view: View,
        columns: u16,
        rows: u16,
        cell: (u16, u16),
    ) -> Option<ElementId> {
        let viewport = Viewport::new(self, view, columns, rows);
        let point = viewport.point_at(dvec2(cell.0.into(), cell.1.into()) + 0.5);
        let reach = viewport.cell.x * CELL_SHAPE.y / 2.0;
        let near = self.figures.iter().rev().filter(|figure| {
            figure.element.is_some() && figure.bounds.meets(Rect::around([point]).grown(reach))
        });
        let touches = |figure: &Figure| {
            !matches!(figure.style, Style::Room | Style::Floor)
                && figure.edges().any(|[a, b]| distance_to_segment(point, a, b) <= reach)
        };
        // The smallest is meant: the door, not its wall, and the room, not the slab.
        let size = |figure: &Figure| (figure.bounds.size() + reach).element_product();
        let touched = least(near.clone().filter(|figure| touches(figure)), |figure| size(figure));
        let around = || least(near.filter(|figure| figure.encloses(point)), |figure| size(figure));
        touched.or_else(around)?.element
    }

    /// With its scale bar and north, in reading order.
    pub fn cells(&self, view: View, columns: u16, rows: u16, glyphs: Glyphs) -> Vec<CellRun> {
        let viewport = Viewport::new(self, view, columns, rows);
        let mut canvas = DotCanvas::new(&viewport, glyphs);
        let (visible, finest) = (viewport.visible(), canvas.finest());
        let suits = |figure: &Figure| match figure.style {
            Style::Treads => true,
            style if style.is_tint() => figure.grain < finest,
            _ => figure.grain >= finest,
        };
        let shown =
            self.figures.iter().filter(|figure| figure.bounds.meets(visible) && suits(figure));
        for figure in shown.clone() {
            canvas.draw(figure, self.is_faint(figure), self.letter_of(figure));
        }
        canvas.clear_floor_edges();
        if let Some(ends) = view.tape.and_then(Tape::ends) {
            canvas.draw(
                &Figure::new(Role::WalkingLine, Style::Line, vec![ends.into()]),
                false,
                None,
            );
        }

        let (mut grid, mut tags) = (Grid::new(columns, rows, glyphs), Tags::new(columns));
        // With nothing cut or chosen, the lines of an elevation are all that there is to see.
        let is_plain = matches!(self.kind, DrawingKind::Elevation(_)) && !self.has_emphasis;
        let faintest = if is_plain { Role::Cut } else { Role::Surroundings };
        for (row, column) in (0..viewport.rows).flat_map(|y| (0..columns).map(move |x| (y, x))) {
            let Some(ink) = canvas.cell(column.into(), row.into()) else { continue };
            match ink.letter {
                Some(letter)
                    if !ink.glyph.is_ascii_alphabetic() && tags.take(letter, column, row) =>
                {
                    grid.put(column.into(), row.into(), letter, Role::Overlay)
                }
                _ => grid.put(column.into(), row.into(), ink.glyph, ink.role.max(faintest)),
            }
        }
        let mut lettering = Lettering { grid: &mut grid, viewport: &viewport };
        lettering.key_plan(self);
        if let Some(tape) = view.tape {
            lettering.tape(tape, self.units);
        }
        for arrow in shown.clone().filter(|figure| figure.style == Style::Arrow) {
            lettering.arrow_heads(arrow);
        }
        for &spot in &self.spots {
            lettering.spot(spot);
        }
        lettering.barriers(self.barriers.as_deref().unwrap_or_default());
        lettering.storeys(&self.storeys);
        lettering.grid_labels(&self.grid_labels);
        // Any other drawing's dimensions would crowd it, and the scale bar serves.
        if self.is_unrolled() {
            for dimension in &self.dimensions {
                lettering.dimension(dimension);
            }
        }
        for label in self.labels.iter().filter(|label| label.room.meets(visible)) {
            lettering.label(label);
        }
        for area in shown.filter(|figure| figure.style == Style::Shade) {
            lettering.shade(area);
        }
        lettering.legend(self);
        lettering.footer();
        grid.into_runs()
    }

    /// Only the rows under the drawing, for a pane that shows the drawing itself in pixels.
    pub fn legend(&self, view: View, columns: u16, rows: u16, glyphs: Glyphs) -> Vec<CellRun> {
        let viewport = Viewport::new(self, view, columns, rows);
        let mut grid = Grid::new(columns, rows, glyphs);
        let mut lettering = Lettering { grid: &mut grid, viewport: &viewport };
        lettering.legend(self);
        lettering.footer();
        grid.into_runs()
    }

    /// The default view as lines of text, without the blank rows around the drawing.
    pub fn text(&self, columns: u16, rows: u16, glyphs: Glyphs) -> String {
        let mut lines = vec![String::new(); rows.into()];
        for run in self.cells(View::default(), columns, rows, glyphs) {
            let line = &mut lines[usize::from(run.row)];
            line.push_str(&" ".repeat(usize::from(run.column).saturating_sub(line.width())));
            line.push_str(&run.text);
        }
        let below = 1 + footer::lines(self, columns, rows).len();
        let legend = lines.split_off(lines.len().saturating_sub(below)).join("\n");
        let drawing = lines.join("\n");
        let text = format!("{}\n\n{legend}", drawing.trim_end());
        format!("{}\n", text.trim_matches('\n'))
    }
}

//! Step-free routes in cells: the shade on the floor that can be reached, and the barriers.

use glam::{IVec2, dvec2, ivec2};
use unicode_width::UnicodeWidthStr;

use super::Glyphs;
use super::lettering::Lettering;
use crate::plot::Role;
use crate::plot::drawing::{BarrierMark, Figure};

impl Lettering<'_> {
    /// A dot in some of the cells that are still blank, so that lines and names stand out from it.
    pub fn shade(&mut self, area: &Figure) {
        let (dot, apart) = if self.grid.glyphs == Glyphs::Ascii { ('*', 4) } else { ('·', 2) };
        for row in 0..i32::from(self.viewport.rows) {
            let middle =
                |column: i32| self.viewport.point_at(dvec2(column.into(), row.into()) + 0.5);
            let crossings = area.crossings(middle(0), 0);
            for column in
                (row % 2 * apart / 2..i32::from(self.viewport.columns)).step_by(apart as usize)
            {
                let is_inside = crossings.partition_point(|&x| x < middle(column).x) % 2 == 1;
                if is_inside && self.grid.is_blank(column, row) {
                    self.grid.put(column, row, dot, area.role);
                }
            }
        }
    }

    /// A cross for each, with its words beside it where they cover nothing but faint lines.
    pub fn barriers(&mut self, marks: &[BarrierMark]) {
        let cross = if self.grid.glyphs == Glyphs::Ascii { 'X' } else { '✕' };
        let cells = marks.iter().map(|mark| (self.cell(mark.at), &mark.words));
        let shown = Vec::from_iter(cells.filter(|(cell, _)| self.is_above_legend(cell.y)));
        for (cell, _) in &shown {
            self.grid.cover(cell.x, cell.y, cross, Role::Barrier);
        }
        for (cell, words) in shown {
            let width = words.width() as i32;
            let shifts =
                [ivec2(2, 0), ivec2(-width - 1, 0), ivec2(-width / 2, -1), ivec2(-width / 2, 1)];
            for IVec2 { x, y } in shifts.map(|shift| cell + shift) {
                if self.is_above_legend(y)
                    && self.grid.write_as(Role::Barrier, x, y, words, Some(Role::Surroundings))
                {
                    break;
                }
            }
        }
    }
}

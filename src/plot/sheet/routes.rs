//! The barriers of step-free routes on a sheet, and the key to them.

use glam::{DVec2, dvec2};

use super::layout::SheetLayout;
use super::notes::text_width;
use super::pens::HEAVY;
use super::plotter::{LETTER, Letters, Pen};
use crate::plot::Role;
use crate::plot::drawing::Style;
use crate::plot::rect::Rect;

/// The radius of a barrier's mark, and the size of its words.
const MARK: f64 = 1.5;
const MARK_LETTER: f64 = 2.2;

impl SheetLayout<'_> {
    /// With their words, where those are clear of what is `written`.
    pub fn barriers(&mut self, written: &mut Vec<Rect>) {
        let marks = self.drawing.barriers.iter().flatten();
        let marks = marks.map(|mark| (self.place(mark.at), &mark.words));
        let marks = Vec::from_iter(marks.filter(|(at, _)| self.frame.contains(*at)));
        for &(at, _) in &marks {
            self.barrier(at);
            written.push(Rect::around([at]).grown(MARK));
        }
        let letters = Letters {
            size: MARK_LETTER,
            colour: self.palette.barrier,
            is_bold: true,
            ..self.clear_letters()
        };
        for (at, words) in marks {
            let half = dvec2(text_width(words, MARK_LETTER) * 1.1, MARK_LETTER) / 2.0;
            let sides = [DVec2::Y, DVec2::NEG_Y, DVec2::X, DVec2::NEG_X];
            let middles = sides.map(|side| at + side * (half + 1.4 * MARK));
            let mut areas =
                middles.into_iter().map(|middle| Rect { min: middle - half, max: middle + half });
            if let Some(area) = areas.find(|&area| !written.iter().any(|other| other.meets(area))) {
                self.plotter.text(
                    area.centre().with_y(area.max.y - MARK_LETTER / 6.0),
                    letters,
                    words,
                );
                written.push(area);
            }
        }
    }

    /// A cross in a ring.
    fn barrier(&mut self, at: DVec2) {
        let pen = Pen::new(self.palette.barrier, HEAVY);
        self.circle("barrier", pen.filled(self.palette.ground), at, MARK);
        let [a, b, c, d] = Rect::around([at]).grown(MARK / 2.0).corners();
        self.plotter.paths("barrier", pen, &[vec![a, c], vec![b, d]]);
    }

    /// `start` is on the row's base line, and `step` leads from one entry to the next.
    pub fn key_to_routes(&mut self, start: DVec2, step: f64) {
        let middles = [0.0, 1.0, 2.0, 3.0].map(|n| start + dvec2(n * step + LETTER, -LETTER / 3.0));
        let [floor, way, barred, barrier] = middles;
        let half = dvec2(LETTER, LETTER / 2.0);
        let shade = self.palette.pen(Role::Reached, Style::Shade, false, None);
        self.rectangle("sample", shade, Rect { min: floor - half, max: floor + half });
        for (role, at) in [(Role::Way, way), (Role::Barrier, barred)] {
            let pen = self.palette.pen(role, Style::Arrow, false, None);
            self.plotter.paths(
                "sample",
                pen,
                &[vec![at - half.with_y(0.0), at + half.with_y(0.0)]],
            );
        }
        self.barrier(barrier);
        let meanings = ["A wheelchair gets here", "Step-free way", "Way that is barred", "Barrier"];
        for (middle, meaning) in middles.into_iter().zip(meanings) {
            self.plotter.text(dvec2(middle.x + 1.6 * LETTER, start.y), self.letters(), meaning);
        }
    }
}

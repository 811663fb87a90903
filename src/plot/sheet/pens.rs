//! The colour, weight and fill of each kind of figure, on paper or on a terminal's ground.

use super::plotter::{Fill, Pen};
use crate::image::{Rgb, WHITE, is_dark, mix};
use crate::plot::Role;
use crate::plot::drawing::Style;

/// Widths of lines, from the usual set of technical pens.
pub const HAIRLINE: f64 = 0.13;
pub const THIN: f64 = 0.18;
pub const MEDIUM: f64 = 0.25;
pub const BOLD: f64 = 0.35;
pub const HEAVY: f64 = 0.5;

pub const DASH_AND_DOT: &[f64] = &[4.0, 1.0, 0.3, 1.0];

/// For files and systems. They are dark enough for thin lines on paper, and apart from the blue,
/// orange and red that stand for other things.
const COLOURS: [Rgb; 7] = [
    [0x00, 0x79, 0x5c],
    [0xa3, 0x29, 0x7a],
    [0x7a, 0x64, 0x00],
    [0x1f, 0x7f, 0xa3],
    [0x5b, 0x3f, 0xb0],
    [0x8a, 0x4a, 0x2b],
    [0x4f, 0x8a, 0x10],
];
const DASHES: [&[f64]; 6] = [
    &[2.0, 0.6],
    &[0.1, 0.6],
    &[2.5, 0.6, 0.1, 0.6],
    &[0.8, 0.8],
    &[2.0, 0.6, 0.1, 0.6, 0.1, 0.6],
    &[4.0, 1.2],
];
/// In degrees. The three lists differ in length, so that a later entry gets a new mixture.
const HATCH_ANGLES: [u8; 5] = [45, 135, 20, 110, 70];
const GLASS: Rgb = [0x3b, 0x9b, 0xd0];
/// How far towards white the colours of paper go on a dark ground.
const LIGHTENED: f32 = 0.45;

#[derive(Clone, Copy, PartialEq)]
pub struct Palette {
    pub ground: Rgb,
    pub ink: Rgb,
    pub overlay: Rgb,
    pub previous: Rgb,
    pub matched: Rgb,
    pub declared: Rgb,
    pub selection: Rgb,
    pub walking_line: Rgb,
    pub way: Rgb,
    pub barrier: Rgb,
}

impl Palette {
    pub const PAPER: Palette = Palette {
        ground: WHITE,
        ink: [0x11; 3],
        overlay: [0x2a, 0x5d, 0x6b],
        previous: [0x77; 3],
        matched: [0xb3, 0x59, 0x00],
        declared: [0x7a, 0x3d, 0xb8],
        selection: [0x0b, 0x5f, 0xc0],
        walking_line: [0xc2, 0x26, 0x1b],
        way: [0x0a, 0x7d, 0x3c],
        barrier: [0xc2, 0x26, 0x1b],
    };

    /// The colours of paper, made light if this ground is dark.
    pub fn on(ground: Rgb) -> Palette {
        let paper = Palette::PAPER;
        Palette {
            ground,
            ink: if is_dark(ground) { paper.ink.map(|part| u8::MAX - part) } else { paper.ink },
            overlay: legible(paper.overlay, ground),
            previous: legible(paper.previous, ground),
            matched: legible(paper.matched, ground),
            declared: legible(paper.declared, ground),
            selection: legible(paper.selection, ground),
            walking_line: legible(paper.walking_line, ground),
            way: legible(paper.way, ground),
            barrier: legible(paper.barrier, ground),
        }
    }

    /// The ink, thinned to this share.
    pub(super) fn grey(&self, share: f32) -> Rgb {
        mix(self.ground, self.ink, share)
    }

    /// That of the nth file or system that has a letter.
    pub(super) fn colour_of(&self, entry: usize) -> Rgb {
        legible(COLOURS[entry % COLOURS.len()], self.ground)
    }

    /// `entry` is the place of the figure's file or system among those that have a letter.
    pub(super) fn pen(
        &self,
        role: Role,
        style: Style,
        is_faint: bool,
        entry: Option<usize>,
    ) -> Pen {
        let mut pen = self.line(role, style);
        if let Some(entry) = entry {
            pen = Pen::new(self.colour_of(entry), MEDIUM).dashed(DASHES[entry % DASHES.len()]);
        }
        if is_faint && style != Style::Grid {
            pen.colour =
                mix(self.ground, pen.colour, if role == Role::Surroundings { 0.5 } else { 0.6 });
        }
        let stands_out = matches!(role, Role::Selection | Role::Match);
        let tint = |colour: Rgb, share: f32| {
            let share = if is_faint { share * 0.6 } else { share };
            Pen::new(colour, 0.0).filled(mix(self.ground, colour, share))
        };
        match (style, entry) {
            (Style::Shade, _) => Pen { fill: Fill::Wash(self.way, 0.2), ..Pen::new(self.way, 0.0) },
            (Style::Solid, Some(entry)) => {
                let fill = Fill::Hatch(pen.colour, HATCH_ANGLES[entry % HATCH_ANGLES.len()]);
                Pen { fill, ..pen.dashed(&[]) }
            }
            (Style::Solid, _) if stands_out => pen.filled(mix(self.ground, pen.colour, 0.6)),
            (Style::Solid, _) if role == Role::Surroundings => pen.filled(self.grey(0.2)),
            (Style::Solid, _) => pen.filled(pen.colour),
            (Style::Outline | Style::Seen, _) if role == Role::Selection => {
                Pen { fill: Fill::Wash(pen.colour, 0.1), ..pen }
            }
            (Style::Seen, _) if role == Role::Cut => pen.filled(mix(self.ground, pen.colour, 0.35)),
            (Style::Seen | Style::Floor, _) => pen.filled(self.ground),
            (style, _) if style.is_tint() && stands_out => tint(pen.colour, 0.18),
            (Style::Face, _) => tint(self.ink, 0.035),
            (Style::Slope, _) => tint(self.ink, 0.16),
            (Style::Glass, _) => tint(GLASS, 0.24),
            _ => pen,
        }
    }

    fn line(&self, role: Role, style: Style) -> Pen {
        match (role, style) {
            (Role::Previous, Style::Silhouette) => Pen::new(self.previous, HEAVY),
            (Role::Previous, _) => Pen::new(self.previous, MEDIUM).dashed(&[1.0, 1.0]),
            (Role::Declared, _) => Pen::new(self.declared, BOLD).dashed(&[3.0, 1.0, 0.3, 1.0]),
            (Role::WalkingLine, _) => Pen::new(self.walking_line, BOLD),
            (Role::Way, _) => Pen::new(self.way, 2.0 * BOLD),
            (Role::Barrier, _) => Pen::new(self.barrier, HEAVY).dashed(&[1.5, 1.0]),
            (Role::Selection, Style::Treads | Style::Line) => Pen::new(self.selection, MEDIUM),
            (Role::Selection, _) => Pen::new(self.selection, HEAVY),
            (Role::Match, Style::Line) => Pen::new(self.matched, MEDIUM),
            (Role::Match, _) => Pen::new(self.matched, BOLD),
            (Role::Overlay, _) => Pen::new(self.overlay, THIN),
            (_, Style::Silhouette) => Pen::new(self.grey(0.95), BOLD),
            (_, Style::Solid) => Pen::new(self.grey(0.93), THIN),
            (_, Style::Floor) => Pen::new(self.grey(0.57), THIN),
            (_, Style::Zone) => Pen::new(self.grey(0.7), THIN).dashed(&[2.0, 1.0]),
            (_, Style::Grid) => Pen::new(self.grey(0.4), HAIRLINE).dashed(DASH_AND_DOT),
            _ => Pen::new(self.grey(0.86), THIN),
        }
    }
}

fn legible(on_paper: Rgb, ground: Rgb) -> Rgb {
    if is_dark(ground) { mix(on_paper, WHITE, LIGHTENED) } else { on_paper }
}

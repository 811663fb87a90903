//! A rendering as the cells of a terminal: coloured blocks, braille dots or ASCII.

use glam::IVec3;

use super::shade::Sample;
use super::shot::Rendering;
use super::stage::Prominence;
use crate::image::{BRAILLE_BITS, Rgb};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Strokes {
    /// Two colours to a cell.
    Blocks,
    /// A line drawing, which needs no colour.
    Braille,
    Ascii,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ink {
    /// Of the character, and behind it.
    Colours(Rgb, Rgb),
    /// Of what stands out most in the cell.
    Line(Prominence),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ViewCell {
    pub character: char,
    pub ink: Ink,
}

/// In percent of full light. They tell a box's three visible sides apart in ASCII.
const DARK: u8 = 72;
const SHADED: u8 = 94;

/// A cell has 4 × 8 pixels. Each block covers so many of their columns and rows, from the left
/// and from the top. Every font for terminals has these.
#[rustfmt::skip]
const BLOCKS: [(char, [usize; 2], [usize; 2]); 14] = [
    ('▄', [0, 4], [4, 8]), ('▌', [0, 2], [0, 8]),
    ('▁', [0, 4], [7, 8]), ('▂', [0, 4], [6, 8]), ('▃', [0, 4], [5, 8]),
    ('▅', [0, 4], [3, 8]), ('▆', [0, 4], [2, 8]), ('▇', [0, 4], [1, 8]),
    ('▎', [0, 1], [0, 8]), ('▊', [0, 3], [0, 8]),
    ('▘', [0, 2], [0, 4]), ('▝', [2, 4], [0, 4]), ('▖', [0, 2], [4, 8]), ('▗', [2, 4], [4, 8]),
];

impl ViewCell {
    /// A block becomes a blank in its larger part's colour, which takes far fewer bytes to send.
    pub fn plain(self) -> ViewCell {
        let Ink::Colours(front, back) = self.ink else { return self };
        let colour = if "▅▆▇▊".contains(self.character) { front } else { back };
        // Neighbours that are nearly alike then share one change of colour.
        let colour = colour.map(|part| part & !7 | 4);
        ViewCell { character: ' ', ink: Ink::Colours(colour, colour) }
    }
}

impl Strokes {
    pub fn is_shaded(self) -> bool {
        self == Strokes::Blocks
    }

    /// The pixels that a rendering needs for each cell, across and down.
    pub fn pixels(self) -> (usize, usize) {
        if self == Strokes::Braille { (2, 4) } else { (4, 8) }
    }
}

impl Rendering {
    /// Row by row.
    pub fn cells(&self, strokes: Strokes) -> Vec<ViewCell> {
        let (across, down) = strokes.pixels();
        let mut cells = Vec::new();
        for row in 0..self.image.height / down {
            for column in 0..self.image.width / across {
                let corner = (column * across, row * down);
                cells.push(match strokes {
                    Strokes::Blocks => self.block(corner),
                    Strokes::Braille => self.braille(corner),
                    Strokes::Ascii => self.ascii(corner),
                });
            }
        }
        cells
    }

    /// The block that splits the cell's pixels into the two most unlike colours.
    fn block(&self, (left, top): (usize, usize)) -> ViewCell {
        let row = |y: usize| &self.image.pixels[(top + y) * self.image.width + left..][..4];
        let first = row(0)[0];
        if (0..8).all(|y| row(y) == [first; 4]) {
            return ViewCell { character: ' ', ink: Ink::Colours(first, first) };
        }
        // Each entry sums the pixels above it and to its left.
        let mut sums = [[IVec3::ZERO; 5]; 9];
        for y in 0..8 {
            for (x, &[red, green, blue]) in row(y).iter().enumerate() {
                let own = IVec3::new(red.into(), green.into(), blue.into());
                sums[y + 1][x + 1] = own + sums[y][x + 1] + sums[y + 1][x] - sums[y][x];
            }
        }
        let mut best = (-1, ' ', IVec3::ZERO, IVec3::ZERO);
        for (character, [x0, x1], [y0, y1]) in BLOCKS {
            let covered = ((x1 - x0) * (y1 - y0)) as i32;
            let sum = sums[y1][x1] - sums[y0][x1] - sums[y1][x0] + sums[y0][x0];
            let (inside, outside) = (sum / covered, (sums[8][4] - sum) / (32 - covered));
            let gain = inside.distance_squared(outside) * covered * (32 - covered);
            if gain > best.0 {
                best = (gain, character, inside, outside);
            }
        }
        let rgb = |colour: IVec3| [colour.x as u8, colour.y as u8, colour.z as u8];
        ViewCell { character: best.1, ink: Ink::Colours(rgb(best.2), rgb(best.3)) }
    }

    fn sample(&self, x: usize, y: usize) -> Sample {
        self.samples[y * self.image.width + x]
    }

    /// Edges are lines. The selection and cut faces are filled, and what else stands out is dotted.
    fn braille(&self, (left, top): (usize, usize)) -> ViewCell {
        let (mut bits, mut most) = (0, Prominence::Hidden);
        for (bit, [x, y]) in BRAILLE_BITS.into_iter().enumerate() {
            let sample = self.sample(left + x, top + y);
            let is_filled = match sample.prominence {
                Prominence::Selected => true,
                Prominence::Hidden | Prominence::Ghost => false,
                Prominence::Plain => sample.is_cut,
                _ => (x + y) % 2 == 0,
            };
            if sample.is_edge || is_filled {
                (bits, most) = (bits | 1 << bit, most.max(sample.prominence));
            }
        }
        let character = char::from_u32(0x2800 + bits).filter(|_| bits != 0).unwrap_or(' ');
        ViewCell { character, ink: Ink::Line(most) }
    }

    /// A clear edge is a stroke that runs its way. Elsewhere the darker face has the denser sign.
    fn ascii(&self, (left, top): (usize, usize)) -> ViewCell {
        let (mut edges, mut most) = ([0; 8], Prominence::Hidden);
        for (y, row) in edges.iter_mut().enumerate() {
            for x in 0..4 {
                let sample = self.sample(left + x, top + y);
                (*row, most) = (*row | u8::from(sample.is_edge) << x, most.max(sample.prominence));
            }
        }
        let middle = self.sample(left + 2, top + 4);
        let character = match (most, stroke(edges)) {
            (Prominence::Selected, _) => '#',
            (Prominence::Other, _) => '*',
            (Prominence::Added, _) => '+',
            (Prominence::Changed, _) => '~',
            (Prominence::Removed, _) => 'x',
            (Prominence::Plain, _) if middle.is_cut => '%',
            (_, Some(stroke)) => stroke,
            (Prominence::Plain, None) if middle.prominence == most && middle.light < DARK => ':',
            (Prominence::Plain, None) if middle.prominence == most && middle.light < SHADED => '.',
            _ => ' ',
        };
        ViewCell { character, ink: Ink::Line(most) }
    }
}

/// The character that follows the edges in a cell, if it has any. Each row of pixels is four bits.
fn stroke(rows: [u8; 8]) -> Option<char> {
    let pixels: u32 = rows.iter().map(|row| row.count_ones()).sum();
    if pixels < 3 {
        return None;
    }
    let pairs = |shift: fn(u8) -> u8| {
        rows.windows(2).map(|two| (shift(two[0]) & two[1]).count_ones()).sum::<u32>()
    };
    let (upright, falling, rising) =
        (pairs(|row| row), pairs(|row| row << 1), pairs(|row| row >> 1));
    let level: u32 = rows.iter().map(|row| (row & row << 1).count_ones()).sum();
    let depth = (0..).zip(rows).map(|(y, row)| y * row.count_ones()).sum::<u32>() / pixels;
    Some(match depth {
        _ if upright > level + falling.abs_diff(rising) * 2 => '|',
        _ if level <= upright + 1 && falling != rising => {
            if falling > rising {
                '\\'
            } else {
                '/'
            }
        }
        0..2 => '`',
        2..5 => '-',
        _ => '_',
    })
}

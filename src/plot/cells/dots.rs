//! One dot of a drawing in cells, and the character that the dots of a cell make.

use crate::image::BRAILLE_BITS;
use crate::plot::Role;

/// One dot in this many is left out of the lines of a file that has a letter.
const LETTERED_PERIOD: usize = 4;
/// One dot in this many is drawn of a grid line.
const SPARSE_PERIOD: usize = 4;
/// By the quarters of a cell that are filled, as bits in reading order.
const QUARTERS: &str = " ▘▝▀▖▌▞▛▗▚▐▜▄▙▟█";

/// What passes through a dot, as bits. In ASCII they choose the character.
pub mod mark {
    pub const ACROSS: u8 = 1;
    pub const UPRIGHT: u8 = 2;
    pub const RISING: u8 = 4;
    pub const FALLING: u8 = 8;
    /// A gently sloping line, near the top or the bottom of the cell.
    pub const HIGH: u8 = 16;
    pub const LOW: u8 = 32;
    pub const SOLID: u8 = 64;
    /// The space between the dots of a broken line.
    pub const BREAK: u8 = 128;
}

#[derive(Clone, Copy, Default)]
pub struct Dot {
    pub marks: u8,
    pub pen: DotPen,
    /// Whether a wall or a doorway is here.
    pub repels_floor: bool,
}

#[derive(Clone, Copy, Default)]
pub struct DotPen {
    pub role: Role,
    pub faint: bool,
    pub floor: bool,
    pub dashed: bool,
    /// For grid lines, which must not be taken for anything built.
    pub sparse: bool,
    /// For a device that is too small to draw.
    pub is_device: bool,
    /// That of the figure's file or system.
    pub letter: Option<char>,
}

impl DotPen {
    /// Whether it leaves out the nth dot: every second if faint, and fewer for another file.
    pub fn skips(self, n: usize) -> bool {
        if self.sparse {
            !n.is_multiple_of(SPARSE_PERIOD)
        } else if self.faint {
            n % 2 == 1
        } else {
            self.letter.is_some() && n.is_multiple_of(LETTERED_PERIOD)
        }
    }
}

/// None if they are blank. Where what stands out is cut, blocks make it heavier than any wall.
pub fn braille(dots: [Dot; 8]) -> Option<(char, DotPen)> {
    let inked = || dots.iter().zip(0..).filter(|(dot, _)| (1..mark::BREAK).contains(&dot.marks));
    let top = inked().map(|(dot, _)| dot.pen).max_by_key(|pen| pen.role)?;
    if top.is_device {
        return Some(('•', top));
    }
    let is_heavy = |dot: &Dot| dot.marks == mark::SOLID && dot.pen.role >= Role::Match;
    if inked().any(|(dot, _)| is_heavy(dot) && dot.pen.role == top.role) {
        let heavy = BRAILLE_BITS.iter().zip(&dots).filter(|(_, dot)| is_heavy(dot));
        let quarters = heavy.fold(0, |all, ([x, y], _)| all | 1 << (x + y / 2 * 2));
        return Some((QUARTERS.chars().nth(quarters)?, top));
    }
    // A cell has one colour, so faint dots would blur a bright line that shares it.
    let shown = inked().filter(|(dot, _)| top.faint || !dot.pen.faint);
    let bits: u32 = shown.map(|(_, bit)| 1 << bit).sum();
    Some((char::from_u32(0x2800 + bits)?, top))
}

pub fn ascii(dot: Dot) -> char {
    let has = |marks| dot.marks & marks != 0;
    let level = has(mark::ACROSS | mark::HIGH | mark::LOW);
    if let Some(letter) = dot.pen.letter.filter(|_| !dot.pen.faint) {
        return if dot.pen.role == Role::Cut { letter.to_ascii_uppercase() } else { letter };
    }
    match dot.pen.role {
        _ if dot.pen.is_device => 'o',
        Role::Match | Role::Selection if has(mark::SOLID) => '@',
        _ if dot.pen.faint && has(mark::SOLID) => ':',
        _ if dot.pen.faint => '.',
        Role::Surroundings if has(mark::SOLID) => '.',
        _ if has(mark::SOLID) => '#',
        Role::Previous if dot.pen.dashed => 'x',
        Role::Previous => 'X',
        _ if dot.pen.dashed => '~',
        _ if level && has(mark::UPRIGHT) => '+',
        _ if has(mark::UPRIGHT) => '|',
        _ if has(mark::ACROSS) => '-',
        _ if has(mark::RISING) => '/',
        _ if has(mark::FALLING) => '\\',
        _ if has(mark::HIGH) => '\'',
        _ => '.',
    }
}

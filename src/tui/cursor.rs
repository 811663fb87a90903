//! A place in a list that is longer than its pane.

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Motion {
    Up,
    Down,
    Left,
    Right,
    PageUp,
    PageDown,
    First,
    Last,
    Toggle,
    OpenAll,
    CloseAll,
    /// The mouse wheel: so many rows down.
    Scroll(isize),
}

impl Motion {
    /// So many steps of the mouse wheel in a long list.
    pub fn wheel(steps: isize) -> Motion {
        const ROWS_PER_STEP: isize = 3;
        Motion::Scroll(ROWS_PER_STEP * steps)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Step {
    Next,
    Previous,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Cursor {
    pub at: usize,
    /// The first row in view.
    pub top: usize,
    height: usize,
}

impl Cursor {
    pub fn go(&mut self, motion: Motion, length: usize) {
        let page = self.height.saturating_sub(1).max(1);
        let at = match motion {
            Motion::Up => self.at.saturating_sub(1),
            Motion::Down => self.at + 1,
            Motion::PageUp => self.at.saturating_sub(page),
            Motion::PageDown => self.at + page,
            Motion::First => 0,
            Motion::Last => length,
            Motion::Scroll(rows) => {
                let lowest = length.saturating_sub(self.height);
                self.top = self.top.saturating_add_signed(rows).min(lowest);
                self.at.clamp(self.top, self.top + self.height.saturating_sub(1))
            }
            _ => self.at,
        };
        self.at = at.min(length.saturating_sub(1));
    }

    /// Goes to a row of the pane. False if there is none there.
    pub fn point(&mut self, row: u16, length: usize) -> bool {
        let at = self.top + usize::from(row);
        let is_there = at < length && usize::from(row) < self.height;
        if is_there {
            self.at = at;
        }
        is_there
    }

    /// The rows in view. When the cursor leaves the view, the view jumps by half a pane: over a
    /// slow link, scrolling row by row would send every cell again at each key.
    pub fn view(&mut self, height: u16, length: usize) -> Range<usize> {
        self.height = height.into();
        self.at = self.at.min(length.saturating_sub(1));
        if !(self.top..self.top + self.height).contains(&self.at) {
            self.top = self.at.saturating_sub(self.height / 2);
        }
        self.top = self.top.min(length.saturating_sub(self.height));
        self.top..length.min(self.top + self.height)
    }
}

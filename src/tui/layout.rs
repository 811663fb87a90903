//! Which panes show, and where.

use ratatui::layout::{Constraint, Layout as Split, Rect, Size};

use super::panes::PaneId::{self, *};
use crate::sort::Sort;

/// The least room between the status lines in which five panes can be read.
const ALL_PANES: Size = Size::new(120, 28);

pub const DRAWINGS: &[PaneId] = &[Plan, Section, View3d];

const LISTS: &[PaneId] = &[Diagnostics, Changes, Table, Topics];

/// The least columns for the tree with a pane beside it.
const TWO_PANES: u16 = 64;

/// In percent of the height. The table and the topics are read; the other lists are glanced at.
const TALL_LIST: u16 = 45;
const SHORT_LIST: u16 = 26;

/// What the mouse can hit.
#[derive(Clone, Copy, PartialEq)]
pub enum Target {
    Tab(PaneId),
    Pane(PaneId),
    Overlay,
}

/// The header, the panes and the footer.
pub fn bands(area: Rect) -> [Rect; 3] {
    Split::vertical([Constraint::Length(1), Constraint::Fill(1), Constraint::Length(1)]).areas(area)
}

/// A frame on the screen, with the panes that share it as tabs.
pub struct Slot {
    pub area: Rect,
    pub tabs: &'static [PaneId],
    pub shown: PaneId,
}

pub struct Layout {
    pub focused: PaneId,
    /// Whether the focused pane fills the screen.
    pub is_filled: bool,
    pub has_topics: bool,
    /// The panes, the one that last had the focus first.
    recent: Vec<PaneId>,
}

impl Layout {
    pub fn new() -> Layout {
        let recent = vec![
            Tree,
            Plan,
            Attributes,
            Properties,
            Diagnostics,
            Section,
            View3d,
            Changes,
            Table,
            Topics,
        ];
        Layout { focused: Tree, is_filled: false, has_topics: false, recent }
    }

    pub fn focus(&mut self, pane: PaneId) {
        self.focused = pane;
        self.bring_up(pane);
    }

    /// Shows a pane in its frame, unless that would hide the focused one.
    pub fn bring_up(&mut self, pane: PaneId) {
        self.recent.order_by_key(|&other| (other != self.focused, other != pane));
    }

    /// Topics is the last of any list, and is there only with a BCF file.
    fn present(&self, panes: &'static [PaneId]) -> &'static [PaneId] {
        panes.strip_suffix(&[Topics]).filter(|_| !self.has_topics).unwrap_or(panes)
    }

    pub fn focus_next(&mut self, steps: isize) {
        let all = self.present(&PaneId::ALL);
        let position = (self.focused as isize + steps).rem_euclid(all.len() as isize);
        self.focus(all[position as usize]);
    }

    /// Which of these panes was brought up last.
    pub fn latest(&self, panes: &[PaneId]) -> PaneId {
        *self.recent.iter().find(|pane| panes.contains(pane)).unwrap_or(&self.focused)
    }

    /// The focused pane, unless that is a drawing.
    pub fn latest_but_drawings(&self) -> PaneId {
        *self.recent.iter().find(|pane| !DRAWINGS.contains(pane)).unwrap_or(&Tree)
    }

    pub fn slots(&self, area: Rect) -> Vec<Slot> {
        let slot = |area, tabs: &'static [PaneId]| Slot {
            area,
            tabs: self.present(tabs),
            shown: self.latest(tabs),
        };
        let is_small = area.width < ALL_PANES.width || area.height < ALL_PANES.height;
        // The rows of a list need the whole width of a small window.
        if self.is_filled || area.width < TWO_PANES || is_small && LISTS.contains(&self.focused) {
            return vec![slot(area, &PaneId::ALL)];
        }
        if is_small {
            let [tree, rest] = Split::horizontal([3, 5].map(Constraint::Fill)).areas(area);
            return vec![slot(tree, &[Tree]), slot(rest, &PaneId::ALL[1..])];
        }
        let lists = slot(area, LISTS);
        let is_tall = matches!(lists.shown, Table | Topics);
        let share = Constraint::Percentage(if is_tall { TALL_LIST } else { SHORT_LIST });
        let [top, bottom] = Split::vertical([Constraint::Fill(1), share]).areas(area);
        let [tree, sheets, drawing] =
            Split::horizontal([27, 34, 39].map(Constraint::Fill)).areas(top);
        let [attributes, properties] = Split::vertical([4, 5].map(Constraint::Fill)).areas(sheets);
        vec![
            slot(tree, &[Tree]),
            slot(attributes, &[Attributes]),
            slot(properties, &[Properties]),
            slot(drawing, DRAWINGS),
            Slot { area: bottom, ..lists },
        ]
    }
}

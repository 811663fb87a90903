//! The panes. Each has a file, its own cursor, and its own work in the background.

mod changes;
mod drawing;
mod finding_line;
mod finding_rows;
mod findings;
mod groups;
mod kinds;
mod marks;
mod places;
mod sheet;
mod table;
mod topics;
mod tree;
mod view3d;

use std::sync::Arc;

use glam::DVec3;
use ratatui::layout::{Position, Size};

pub use drawing::DrawingPane;
pub use groups::Grouping;
pub use table::ColumnList;

use super::cursor::Motion;
use super::medium::Medium;
use super::pixels::Picture;
use super::session::{Elements, Session};
use super::widgets::Canvas;
use crate::check::Finding;
use crate::diff::Matching;
use crate::job::Wake;
use crate::model::ElementId;
use crate::plot::{Drawing, Glyphs};
use crate::progress::Progress;
use crate::query::Table;
use crate::render::{Camera, Shot, Stage};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PaneId {
    Tree,
    Attributes,
    Properties,
    Plan,
    Section,
    Diagnostics,
    Changes,
    Table,
    View3d,
    /// Only with a BCF file.
    Topics,
}

impl PaneId {
    pub const ALL: [PaneId; 10] = {
        use PaneId::*;
        [Tree, Attributes, Properties, Plan, Section, Diagnostics, Changes, Table, View3d, Topics]
    };

    /// Its default key, which its tab shows.
    pub fn key(self) -> String {
        if self == PaneId::Topics { "T".into() } else { (self as usize + 1).to_string() }
    }

    pub fn name(self) -> String {
        if self == PaneId::View3d { "3D".into() } else { format!("{self:?}") }
    }
}

/// What every pane may look at.
pub struct Scene<'a> {
    pub session: &'a Session,
    pub selection: &'a Selection,
}

#[derive(Clone, Default)]
pub struct Selection {
    /// What the attributes and properties are of. It need not stand in the tree.
    pub instance: Option<ElementId>,
    /// What the drawings are of.
    pub element: Option<ElementId>,
    /// The members of the group that the cursor is on.
    pub group: Option<Elements>,
    /// The places of the findings that the cursor is on.
    pub spots: Vec<DVec3>,
    /// A removed element that is being looked at, in the earlier export.
    pub removed: Option<ElementId>,
    /// The view of the topic that the cursor is on.
    pub camera: Option<Camera>,
}

impl Selection {
    pub fn of(element: ElementId) -> Selection {
        Selection { instance: Some(element), element: Some(element), ..Selection::default() }
    }
}

#[derive(Clone, Copy)]
pub enum Gesture {
    Press,
    /// Of a button that was not dragged.
    Release,
    /// By so many cells, right and down.
    Drag(i32, i32),
    /// The same with the right or the middle button.
    Slide(i32, i32),
    /// So many steps down.
    Wheel(isize),
}

/// What a click came to.
#[derive(PartialEq)]
pub enum Clicked {
    Nothing,
    /// The row that the cursor was on already.
    Again,
    Element(ElementId),
}

pub enum Content {
    Table(Table),
    /// With the name of the view.
    Drawing(Box<Drawing>, &'static str),
    View3d(Arc<Stage>, Shot),
    /// Of all the findings, whatever the pane is narrowed to.
    Report,
}

pub trait Pane {
    /// Takes in finished work and starts what is due. Called only while the pane shows.
    fn refresh(&mut self, scene: &Scene);

    fn progress(&self) -> Option<&Progress>;

    /// After a reload, the ids that the pane holds are translated or dropped.
    fn carry_over(&mut self, matching: &Matching);

    fn draw(&mut self, canvas: &mut Canvas, scene: &Scene);

    fn go(&mut self, motion: Motion);

    /// `at` is counted from the pane's inside corner.
    fn point(&mut self, at: Position, gesture: Gesture) -> Clicked;

    /// Tells a pane that draws in the background how large it is. Called before each refresh.
    fn give_room(&mut self, _size: Size, _medium: Medium) {}

    /// What is to lie over its cells, from its inside corner on.
    fn picture(&self) -> Option<Arc<Picture>> {
        None
    }

    /// Said in the frame, after the pane's name.
    fn caption(&self, _scene: &Scene) -> String {
        String::new()
    }

    /// The actions worth a hint while the pane has the focus, each with a word for it.
    fn hints(&self) -> &'static [(&'static str, &'static str)];

    /// Where Enter leads.
    fn target(&self) -> Option<ElementId> {
        None
    }

    /// The text under the cursor.
    fn value(&self, _session: &Session) -> Option<String> {
        None
    }

    /// What its background work is called.
    fn activity(&self) -> &'static str {
        "working"
    }

    /// Whether the cursor means something even without the focus.
    fn keeps_cursor(&self) -> bool {
        false
    }

    /// Whether its rows stand for elements, so that Enter leads to the tree.
    fn lists_elements(&self) -> bool {
        false
    }

    /// What the other panes show while it has the focus.
    fn preview(&mut self) -> Option<Selection> {
        let element = self.target().filter(|_| self.lists_elements())?;
        Some(Selection { removed: self.removed(), ..Selection::of(element) })
    }

    /// The removed element under the cursor, in the earlier export.
    fn removed(&self) -> Option<ElementId> {
        None
    }

    /// The finding under the cursor.
    fn finding(&self) -> Option<&Finding> {
        None
    }

    /// Moves the plane that it is cut by: up, or away from the viewer.
    fn move_cut(&mut self, _steps: i32) {}

    /// Ends what it is in the middle of, and says whether there was anything.
    fn leave(&mut self) -> bool {
        false
    }

    /// What can be saved of it.
    fn content(&self) -> Option<Content> {
        None
    }
}

pub struct Panes {
    pub tree: tree::TreePane,
    pub attributes: sheet::SheetPane,
    pub properties: sheet::SheetPane,
    pub plan: drawing::DrawingPane,
    pub section: drawing::DrawingPane,
    pub findings: findings::FindingsPane,
    pub changes: changes::ChangesPane,
    pub table: table::TablePane,
    pub topics: topics::TopicsPane,
    pub view3d: view3d::View3dPane,
}

impl Panes {
    pub fn new(glyphs: Glyphs, columns: ColumnList, wake: &Wake) -> Panes {
        Panes {
            tree: tree::TreePane::new(wake),
            attributes: sheet::SheetPane::new(sheet::SheetKind::Attributes, wake),
            properties: sheet::SheetPane::new(sheet::SheetKind::Properties, wake),
            plan: drawing::DrawingPane::new(drawing::Projection::Plan, glyphs, wake),
            section: drawing::DrawingPane::new(drawing::Projection::Section, glyphs, wake),
            findings: findings::FindingsPane::new(wake),
            changes: changes::ChangesPane::new(wake),
            table: table::TablePane::new(columns, wake),
            topics: topics::TopicsPane::new(wake),
            view3d: view3d::View3dPane::new(wake),
        }
    }

    pub fn get(&mut self, id: PaneId) -> &mut dyn Pane {
        match id {
            PaneId::Tree => &mut self.tree,
            PaneId::Attributes => &mut self.attributes,
            PaneId::Properties => &mut self.properties,
            PaneId::Plan => &mut self.plan,
            PaneId::Section => &mut self.section,
            PaneId::Diagnostics => &mut self.findings,
            PaneId::Changes => &mut self.changes,
            PaneId::Table => &mut self.table,
            PaneId::Topics => &mut self.topics,
            PaneId::View3d => &mut self.view3d,
        }
    }
}

impl<T> super::outline::Outline<T> {
    /// The mouse in a pane that is one outline. A click on a row's arrow opens or closes it.
    fn point(&mut self, at: Position, gesture: Gesture) -> Clicked {
        let before = self.cursor.at;
        match gesture {
            Gesture::Wheel(steps) => self.go(Motion::wheel(steps)),
            Gesture::Press if self.cursor.point(at.y, self.shown.len()) => {
                let on_arrow = self.current().is_some_and(|row| usize::from(at.x / 2) == row.depth);
                if on_arrow && self.position().is_some_and(|row| self.has_children(row)) {
                    self.go(Motion::Toggle);
                } else if self.cursor.at == before {
                    return Clicked::Again;
                }
            }
            _ => {}
        }
        Clicked::Nothing
    }
}

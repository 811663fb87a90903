//! The browser's state, and what keeps it current. It knows no terminal.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use crossterm::event::Event;
use ratatui::layout::{Margin, Position, Rect, Size};

use super::Launch;
use super::dialogues::{self, Prompt};
use super::keys::Keymap;
use super::layout::{self, Layout, Slot, Target};
use super::medium::Medium;
use super::panes::{ColumnList, PaneId, Panes, Scene, Selection};
use super::pixels::Graphics;
use super::popup::Popup;
use super::session::Session;
use super::theme::Theme;
use super::trail::Trail;
use crate::config::{Colours, Setting};
use crate::error::Result;
use crate::job::Wake;
use crate::plot::Glyphs;
use crate::query::{Column, default_columns};

/// Work that ends sooner than this is not worth a word on screen.
const WORTH_MENTIONING: Duration = Duration::from_millis(150);

pub struct App {
    pub session: Session,
    pub panes: Panes,
    pub layout: Layout,
    pub selection: Selection,
    pub trail: Trail,
    pub overlay: Option<Overlay>,
    /// Shown until the next key.
    pub message: Option<String>,
    pub theme: Theme,
    pub colours: Colours,
    pub glyphs: Glyphs,
    /// None unless the terminal shows real pixels.
    pub graphics: Option<Graphics>,
    pub keymap: Keymap,
    pub wake: Wake,
    pub size: Size,
    /// What the last frame put where.
    pub targets: Vec<(Rect, Target)>,
    pub held: Option<HeldButton>,
    pub effects: Vec<Effect>,
    /// Input that waits for the model to open, or for a prompt's answer to take effect.
    pub typed_ahead: VecDeque<Event>,
    busy_since: Option<Instant>,
}

/// A mouse button that is down.
#[derive(Clone, Copy)]
pub struct HeldButton {
    pub at: Position,
    /// It is the left one, and has not moved.
    pub may_click: bool,
}

pub enum Overlay {
    Prompt(Prompt),
    Popup(Popup),
}

/// What only the terminal's owner can do.
#[derive(Debug, PartialEq)]
pub enum Effect {
    Quit,
    Suspend,
    Redraw,
    ToggleMouse,
    Copy(String),
    Edit(PathBuf, usize),
}

impl App {
    pub fn new(launch: &Launch, keymap: Keymap, size: Size, wake: Wake) -> Result<App> {
        let config = &launch.config;
        let colours = config.colours.unwrap_or_else(Colours::of_terminal);
        let glyphs = if config.ascii == Some(true) { Glyphs::Ascii } else { Glyphs::Braille };
        let columns = config
            .columns
            .clone()
            .unwrap_or_else(|| Setting::from(default_columns(launch.sources.len())));
        let parsed = Column::parse_list(&columns.value).map_err(|m| columns.error(m.message))?;
        let mut layout = Layout::new();
        if launch.against.is_some() {
            layout.bring_up(PaneId::Changes);
        }
        let mut panes =
            Panes::new(glyphs, ColumnList { text: columns.value, parsed: parsed.into() }, &wake);
        if let Some(topics) = &launch.topics {
            panes.topics.open(topics.clone());
            layout.has_topics = true;
            layout.focus(PaneId::Topics);
        }
        Ok(App {
            theme: Theme::load(config.theme.as_ref().unwrap_or(&"default".into()), colours)?,
            keymap,
            session: Session::new(launch, &wake)?,
            panes,
            overlay: if launch.sources.is_empty() {
                Some(Overlay::Prompt(dialogues::files()))
            } else {
                None
            },
            selection: Selection::default(),
            trail: Trail::default(),
            message: None,
            targets: Vec::new(),
            held: None,
            effects: Vec::new(),
            typed_ahead: VecDeque::new(),
            busy_since: None,
            graphics: None,
            layout,
            colours,
            glyphs,
            wake,
            size,
        })
    }

    pub fn say(&mut self, message: impl Into<String>) {
        self.message = Some(message.into());
    }

    pub fn ask(&mut self, prompt: Prompt) {
        self.overlay = Some(Overlay::Prompt(prompt));
    }

    pub fn show(&mut self, popup: Popup) {
        self.overlay = Some(Overlay::Popup(popup));
    }

    pub fn is_waiting(&mut self) -> bool {
        self.session.is_opening()
            || self.panes.get(PaneId::Tree).progress().is_some()
            || matches!(&self.overlay, Some(Overlay::Prompt(prompt)) if prompt.is_answered)
    }

    pub fn refresh(&mut self) -> Result<()> {
        self.session.searching.is_awaited = matches!(self.overlay, Some(Overlay::Prompt(_)));
        if let Some(matching) = self.session.refresh()? {
            PaneId::ALL.into_iter().for_each(|pane| self.panes.get(pane).carry_over(&matching));
            self.trail.carry_over(&matching);
        }
        if let Some(news) = self.session.reporting.refresh(&self.session.project) {
            self.say(news);
        }
        if let Some(Overlay::Prompt(prompt)) = &mut self.overlay {
            prompt.refresh(&self.session);
        }
        // The selection follows from these two, so they are kept current even while hidden.
        let unselected = Scene { session: &self.session, selection: &Selection::default() };
        self.panes.get(PaneId::Tree).refresh(&unselected);
        self.panes.get(PaneId::Changes).refresh(&unselected);
        if self.layout.focused == PaneId::Topics {
            self.panes.get(PaneId::Topics).refresh(&unselected);
        }
        self.selection = self.select();
        self.panes.view3d.look_through(self.selection.camera);
        self.panes.attributes.notice(self.selection.instance);
        let medium = self.medium();
        for slot in self.slots() {
            let pane = self.panes.get(slot.shown);
            pane.give_room(slot.area.inner(Margin::new(1, 1)).as_size(), medium);
            pane.refresh(&Scene { session: &self.session, selection: &self.selection });
        }
        Ok(())
    }

    /// Under a prompt or a popup, drawings are cells: no terminal can lay text over every picture.
    pub fn medium(&self) -> Medium {
        let graphics = self.graphics.filter(|_| self.overlay.is_none());
        Medium::new(&self.theme, self.colours, self.glyphs, graphics)
    }

    /// Whether the user has asked for no colours, or for ASCII alone.
    pub fn is_plain(&self) -> bool {
        self.glyphs == Glyphs::Ascii || !self.theme.has_colours()
    }

    fn slots(&self) -> Vec<Slot> {
        let [_, body, _] = layout::bands(self.size.into());
        self.layout.slots(body)
    }

    fn shown_panes(&self) -> Vec<PaneId> {
        self.slots().iter().map(|slot| slot.shown).collect()
    }

    /// Whether the screen is about to change: the work of a prompt, or of a pane that shows.
    pub fn is_unsettled(&mut self) -> bool {
        matches!(&self.overlay, Some(Overlay::Prompt(prompt)) if prompt.is_busy())
            || self.shown_panes().into_iter().any(|pane| self.panes.get(pane).progress().is_some())
    }

    pub fn is_busy(&mut self) -> bool {
        self.is_unsettled() || self.is_waiting() || self.session.work().is_some()
    }

    pub fn note_busy_time(&mut self) {
        if self.is_busy() {
            self.busy_since.get_or_insert_with(Instant::now);
        } else {
            self.busy_since = None;
        }
    }

    /// `checking 40%`
    pub fn slow_work(&mut self) -> Option<String> {
        self.busy_since.filter(|since| since.elapsed() >= WORTH_MENTIONING)?;
        let of_session = self.session.work().map(|(what, progress)| progress.described(what));
        of_session.or_else(|| {
            self.shown_panes().into_iter().find_map(|pane| {
                let pane = self.panes.get(pane);
                Some(pane.progress()?.described(pane.activity()))
            })
        })
    }
}

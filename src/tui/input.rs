//! Sends each key and click to whoever it is for.

use crossterm::event::{Event, KeyCode, KeyEventKind, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::{Position, Size};

use super::actions;
use super::app::{App, Effect, HeldButton, Overlay};
use super::cursor::Motion;
use super::dialogues::Answer;
use super::keys::Key;
use super::layout::Target;
use super::panes::{Clicked, Gesture, PaneId};
use crate::error::Result;

impl App {
    pub fn receive(&mut self, event: Event) {
        if self.is_waiting() && interrupts(self, &event, self.typed_ahead.is_empty()) {
            self.typed_ahead.clear();
            handle(self, event);
        } else {
            self.typed_ahead.push_back(event);
        }
    }

    /// Takes in the input and the finished work. Fails if the model cannot be opened.
    pub fn advance(&mut self) -> Result<()> {
        let is_answered = |overlay: &mut Overlay| match overlay {
            Overlay::Prompt(prompt) => prompt.is_answered && !prompt.is_busy(),
            Overlay::Popup(_) => false,
        };
        loop {
            self.refresh()?;
            if let Some(Overlay::Prompt(mut prompt)) = self.overlay.take_if(is_answered) {
                match prompt.answer(&self.session) {
                    Some(answer) => act_on(self, answer),
                    None => self.ask(prompt),
                }
            } else if !self.is_waiting()
                && let Some(event) = self.typed_ahead.pop_front()
            {
                handle(self, event);
            } else {
                self.note_busy_time();
                return Ok(());
            }
        }
    }
}

fn act_on(app: &mut App, answer: Answer) {
    match answer {
        Answer::Nothing => {}
        Answer::Done(message) => app.say(message),
        Answer::Visit(element) => app.visit(element),
        Answer::Filter(Some((text, filter))) => app.session.filtering.set(&text, filter),
        Answer::Filter(None) => app.session.filtering.clear(),
        Answer::Columns(columns) => {
            app.panes.table.set_columns(columns);
            app.layout.focus(PaneId::Table);
        }
        Answer::Action(name) => {
            if let Some(action) = actions::named(name) {
                (action.run)(app);
            }
        }
        Answer::Theme(theme) => app.theme = *theme,
        Answer::Code(code) => {
            app.session.configuring.layers.flags.code = Some(code);
            app.session.configuring.read();
        }
        Answer::HideOrShow(file) => {
            if !app.session.toggle_file(file) {
                app.say("One file must stay on show.");
            }
        }
        Answer::Report(request) => app.session.reporting.start(request),
        Answer::Open(sources) => {
            app.session.open(sources);
            app.panes.view3d.start_afresh();
        }
    }
}

fn handle(app: &mut App, event: Event) {
    match (event, &mut app.overlay) {
        (Event::Key(key), _) if key.kind != KeyEventKind::Release => press(app, key.into()),
        (Event::Paste(text), Some(Overlay::Prompt(prompt))) => prompt.paste(&text),
        (Event::Mouse(mouse), _) => point(app, mouse),
        (Event::Resize(width, height), _) => app.size = Size::new(width, height),
        _ => {}
    }
}

/// Whether the event gives up the wait for slow work. A letter does only if it is next in line,
/// since it may be part of a search that is typed ahead.
fn interrupts(app: &App, event: &Event, is_next: bool) -> bool {
    let Some(key) = event.as_key_press_event().map(Key::from) else { return false };
    match app.overlay {
        Some(_) => cancels(key),
        None => app.keymap.action(key) == Some("quit") && (key.control || is_next),
    }
}

fn cancels(key: Key) -> bool {
    key.code == KeyCode::Esc || key.control && key.code == KeyCode::Char('c')
}

fn press(app: &mut App, key: Key) {
    app.message = None;
    let action = app.keymap.action(key).and_then(actions::named);
    match &mut app.overlay {
        Some(Overlay::Prompt(_)) if cancels(key) => close(app),
        Some(Overlay::Prompt(_)) if action.is_some_and(|a| a.name == "suspend" && key.control) => {
            app.effects.push(Effect::Suspend);
        }
        Some(Overlay::Prompt(prompt)) => prompt.press(key, &mut app.session),
        Some(Overlay::Popup(_)) => match action {
            Some(action) if action.works_in_popups() => (action.run)(app),
            _ => close(app),
        },
        None => {
            if let Some(action) = action {
                (action.run)(app);
            }
        }
    }
}

fn close(app: &mut App) {
    app.overlay = None;
    if app.session.files.is_empty() {
        app.effects.push(Effect::Quit);
    }
}

fn point(app: &mut App, mouse: MouseEvent) {
    let at = Position::new(mouse.column, mouse.row);
    let (gesture, aim) = match (mouse.kind, app.held) {
        (MouseEventKind::ScrollDown, _) => (Gesture::Wheel(1), at),
        (MouseEventKind::ScrollUp, _) => (Gesture::Wheel(-1), at),
        (MouseEventKind::Down(MouseButton::Left), _) => {
            (app.held, app.message) = (Some(HeldButton { at, may_click: true }), None);
            (Gesture::Press, at)
        }
        (MouseEventKind::Down(_), _) => {
            app.held = Some(HeldButton { at, may_click: false });
            return;
        }
        (MouseEventKind::Drag(button), Some(HeldButton { at: from, .. })) => {
            app.held = Some(HeldButton { at, may_click: false });
            let gesture = if button == MouseButton::Left { Gesture::Drag } else { Gesture::Slide };
            let (right, down) =
                (i32::from(at.x) - i32::from(from.x), i32::from(at.y) - i32::from(from.y));
            (gesture(right, down), from)
        }
        (MouseEventKind::Up(MouseButton::Left), Some(HeldButton { may_click: true, .. })) => {
            (Gesture::Release, at)
        }
        _ => return,
    };
    let hit = app.targets.iter().rev().find(|(area, _)| area.contains(aim)).copied();
    let inside = hit.map_or(at, |(area, _)| Position::new(aim.x - area.x, aim.y - area.y));
    match (&mut app.overlay, hit.map(|(_, target)| target), gesture) {
        (Some(Overlay::Prompt(prompt)), _, Gesture::Wheel(steps)) => {
            prompt.go(Motion::Scroll(steps))
        }
        (Some(Overlay::Popup(popup)), _, Gesture::Wheel(steps)) => popup.go(Motion::wheel(steps)),
        (Some(Overlay::Prompt(prompt)), Some(Target::Overlay), Gesture::Press) => {
            prompt.click(inside.y)
        }
        (Some(_), hit, Gesture::Press) if hit != Some(Target::Overlay) && app.session.has_model => {
            (app.overlay, app.held) = (None, None);
        }
        (None, Some(Target::Tab(pane)), Gesture::Press) => app.layout.focus(pane),
        (None, Some(Target::Pane(pane)), _) => {
            let had_focus = app.layout.focused == pane;
            if matches!(gesture, Gesture::Press) {
                app.layout.focus(pane);
            }
            match app.panes.get(pane).point(inside, gesture) {
                Clicked::Again if had_focus => app.follow(),
                Clicked::Element(element) if Some(element) != app.selection.element => {
                    app.visit(element)
                }
                _ => {}
            }
        }
        _ => {}
    }
}

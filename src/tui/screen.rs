//! Draws one frame: the status lines, the panes in their frames, and any prompt or popup.

use ratatui::Frame;
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Margin, Position, Rect, Size};
use ratatui::style::{Color, Style};
use ratatui::widgets::{Block, BorderType, Clear, Widget};

use super::app::{App, Overlay};
use super::layout::{Slot, Target, bands};
use super::panes::{PaneId, Scene};
use super::status;
use super::terminal::Placed;
use super::theme::Theme;
use super::widgets::{Canvas, Cells, to_ascii};
use crate::plot::Glyphs;

const PROMPT_HEIGHT: u16 = 12;
/// With its frame: the text, and three rows for why it is refused.
const LOW_PROMPT_HEIGHT: u16 = 6;

/// Gives the picture that is to lie over the cells, if there is one.
pub fn draw(app: &mut App, frame: &mut Frame) -> Option<Placed> {
    app.size = frame.area().as_size();
    app.targets.clear();
    let [header, body, footer] = bands(frame.area());
    let buffer = frame.buffer_mut();
    buffer.set_style(buffer.area, app.theme.base);

    let work = app.slow_work();
    status::header(Cells::new(header.width), &app.session, work, &app.theme)
        .line()
        .render(header, buffer);
    buffer.set_style(header, app.theme.status);
    let mut placed = None;
    for slot in app.layout.slots(body) {
        draw_slot(app, &slot, buffer);
        placed = placed.or_else(|| make_way_for_picture(app, &slot, buffer));
    }
    footer_line(app, Cells::new(footer.width)).line().render(footer, buffer);

    let cursor = draw_overlay(app, body, buffer);
    if app.glyphs == Glyphs::Ascii {
        to_ascii(buffer);
    }
    if let Some(cursor) = cursor.filter(|&cursor| body.contains(cursor)) {
        frame.set_cursor_position(cursor);
    }
    placed
}

/// Gives the place of the terminal's cursor, if a prompt has one.
fn draw_overlay(app: &mut App, body: Rect, buffer: &mut Buffer) -> Option<Position> {
    let theme = &app.theme;
    let mut cursor = None;
    let area = match app.overlay.as_mut()? {
        Overlay::Prompt(prompt) => {
            let height = if !prompt.has_list() {
                LOW_PROMPT_HEIGHT
            } else if app.session.has_model {
                PROMPT_HEIGHT.min(body.height / 2 + 2)
            } else {
                body.height
            };
            let [_, area] =
                Layout::vertical([Constraint::Fill(1), Constraint::Length(height)]).areas(body);
            let area = raised_frame(area, &prompt.title(&app.session), theme, buffer);
            cursor = Some(prompt.draw(&mut Canvas::focused(buffer, area, theme), &app.session));
            area
        }
        Overlay::Popup(popup) => {
            let Size { width, height } = popup.size(body.inner(Margin::new(1, 1)).as_size());
            let outer =
                body.centered(Constraint::Length(width + 2), Constraint::Length(height + 2));
            let area = raised_frame(outer, &popup.title, theme, buffer);
            if popup.draw(&mut Canvas::focused(buffer, area, theme)) {
                let edge = Rect { y: area.bottom(), height: 1, ..area }.intersection(buffer.area);
                Cells::new(edge.width)
                    .text(" more ↓ ", theme.key)
                    .line()
                    .right_aligned()
                    .render(edge, buffer);
            }
            area
        }
    };
    app.targets.push((area, Target::Overlay));
    cursor
}

/// The cells under a picture get a colour for their ink that depends on its place. So they are all
/// written again when it moves or goes, which wipes it out, and never while it stays.
fn make_way_for_picture(app: &mut App, slot: &Slot, buffer: &mut Buffer) -> Option<Placed> {
    let (medium, inside) = (app.medium(), slot.area.inner(Margin::new(1, 1)));
    let picture = app.panes.get(slot.shown).picture().filter(|_| medium.graphics.is_some())?;
    let area = Rect::from((inside.as_position(), picture.cells));
    if inside.union(area) != inside {
        return None;
    }
    let ink = Color::Indexed((area.x ^ area.width ^ area.height.rotate_left(3)) as u8);
    Clear.render(area, buffer);
    buffer.set_style(area, Style::new().fg(ink).bg(medium.colour(medium.backdrop.0)).hidden());
    Some((picture, area.as_position()))
}

fn footer_line(app: &mut App, cells: Cells) -> Cells {
    let theme = &app.theme;
    match (&app.message, &app.overlay, status::trouble(&app.session)) {
        (Some(message), ..) => cells.gap(1).text(message, theme.heading),
        (_, Some(Overlay::Prompt(prompt)), _) => cells.gap(1).text(prompt.hint(), theme.muted),
        (_, Some(Overlay::Popup(_)), _) => cells.gap(1).text("↑↓ scroll  Esc close", theme.muted),
        (_, _, Some(trouble)) => cells.gap(1).text(&trouble, theme.error),
        _ => status::hints(cells, app.panes.get(app.layout.focused).hints(), &app.keymap, theme),
    }
}

fn draw_slot(app: &mut App, slot: &Slot, buffer: &mut Buffer) {
    let theme = &app.theme;
    let focused = slot.shown == app.layout.focused && app.overlay.is_none();
    let (area, title) = frame(slot.area, focused, theme, buffer);
    let scene = Scene { session: &app.session, selection: &app.selection };
    let pane = app.panes.get(slot.shown);
    app.targets.push((area, Target::Pane(slot.shown)));

    let plain = Style::reset().patch(theme.base);
    let mut cells = Cells::new(title.width);
    for (tab, name) in tab_names(slot, title.width.into()) {
        let x = title.right() - cells.room as u16;
        let style = if tab != slot.shown {
            theme.muted
        } else if focused {
            theme.focus
        } else {
            theme.heading
        };
        cells = cells.text(&name, plain.patch(style));
        let width = title.right() - cells.room as u16 - x;
        app.targets.push((Rect { x, width, ..title }, Target::Tab(tab)));
    }
    let left = cells.room;
    cells.line().render(title, buffer);
    // The caption follows the tabs, or else stands in the lower edge.
    let caption = Some(pane.caption(&scene)).filter(|caption| !caption.is_empty());
    if let Some(caption) = caption.map(|caption| format!(" {caption} ")) {
        let edge = if caption.len() < left {
            Rect { x: title.right() + 1 - left as u16, width: left as u16 - 1, ..title }
        } else {
            Rect { y: slot.area.bottom().saturating_sub(1), ..title }
        };
        Cells::new(edge.width).text(&caption, plain).line().render(edge, buffer);
    }
    let keeps_cursor = pane.keeps_cursor();
    pane.draw(&mut Canvas { buffer, area, theme, focused, keeps_cursor }, &scene);
}

/// The longest names that fit, each after the digit that is its key.
fn tab_names(slot: &Slot, room: usize) -> Vec<(PaneId, String)> {
    let name = |tab: PaneId, letters: Option<usize>| {
        let (key, whole) = (tab.key(), tab.name());
        let Some(letters) = letters.filter(|_| tab != slot.shown) else {
            return format!(" {key} {whole} ");
        };
        // `93D` and `TTop` could not be read.
        let needs_colon = matches!(tab, PaneId::View3d | PaneId::Topics) && letters > 0;
        let start: String = whole.chars().take(letters).collect();
        format!(" {key}{}{start}", if needs_colon { ":" } else { "" })
    };
    let named = |letters| Vec::from_iter(slot.tabs.iter().map(|&tab| (tab, name(tab, letters))));
    let fits = |names: &Vec<(PaneId, String)>| {
        names.iter().map(|(_, name)| name.len()).sum::<usize>() < room
    };
    let shortened = [None, Some(4), Some(3), Some(0)].into_iter().map(named).find(fits);
    shortened.unwrap_or_else(|| vec![(slot.shown, format!(" {} ", slot.shown.name()))])
}

/// Draws a frame, heavier if it has the focus. Gives its inside, and the room for its title.
fn frame(area: Rect, focused: bool, theme: &Theme, buffer: &mut Buffer) -> (Rect, Rect) {
    let (weight, style) =
        if focused { (BorderType::Thick, theme.focus) } else { (BorderType::Plain, theme.border) };
    let block = Block::bordered().border_type(weight).border_style(style);
    let inside = block.inner(area);
    block.render(area, buffer);
    (inside, Rect { y: area.y, height: area.height.min(1), ..inside })
}

fn raised_frame(area: Rect, title: &str, theme: &Theme, buffer: &mut Buffer) -> Rect {
    // A wide character to the left of the frame would run into it.
    for row in area.rows().filter(|row| row.x > 0) {
        let beside = &mut buffer[(row.x - 1, row.y)];
        if unicode_width::UnicodeWidthStr::width(beside.symbol()) > 1 {
            beside.set_char(' ');
        }
    }
    Clear.render(area, buffer);
    buffer.set_style(area, theme.base);
    let (inside, edge) = frame(area, true, theme, buffer);
    Cells::new(edge.width).text(&format!(" {title} "), theme.focus).line().render(edge, buffer);
    inside
}

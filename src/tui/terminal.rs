//! Owns the terminal. Exit, panic, signal, suspend and editor all give it back through `restore`.

use std::io::{self, BufWriter, Stdout, Write};
use std::mem::ManuallyDrop;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::{panic, thread};

use crossterm::clipboard::CopyToClipboard;
use crossterm::terminal::{EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, event, execute, queue, terminal};
use parking_lot::Mutex;
use ratatui::Frame;
use ratatui::backend::CrosstermBackend;
use ratatui::layout::{Position, Rect};

use super::pixels::Picture;
use crate::platform;

/// Enough for a whole frame, so that it leaves in one write.
const FRAME_BYTES: usize = 1 << 20;

static IS_TAKEN: AtomicBool = AtomicBool::new(false);
static WORKER_PANIC: Mutex<Option<String>> = Mutex::new(None);

pub struct Terminal {
    /// Never dropped: ratatui would complain on standard error, and so panic, if the terminal has gone.
    screen: ManuallyDrop<ratatui::Terminal<CrosstermBackend<BufWriter<Stdout>>>>,
    pub has_mouse: bool,
    /// With the screen that it was put on: ratatui clears a screen whose size has changed.
    shown: Option<(Placed, Rect)>,
}

/// A picture, and its corner on the screen.
pub type Placed = (Arc<Picture>, Position);

impl Terminal {
    pub fn take(has_mouse: bool) -> io::Result<Terminal> {
        catch_panics();
        // The theme sees to NO_COLOR. Left to itself, crossterm would reset the cursor bar too.
        crossterm::style::force_color_output(true);
        let backend = CrosstermBackend::new(BufWriter::with_capacity(FRAME_BYTES, io::stdout()));
        let mut terminal = Terminal {
            screen: ManuallyDrop::new(ratatui::Terminal::new(backend)?),
            has_mouse,
            shown: None,
        };
        terminal.enter()?;
        Ok(terminal)
    }

    /// Also starts the screen afresh.
    fn enter(&mut self) -> io::Result<()> {
        IS_TAKEN.store(true, Ordering::SeqCst);
        terminal::enable_raw_mode()?;
        execute!(io::stdout(), EnterAlternateScreen)?;
        // Not every console has bracketed paste.
        let _ = execute!(io::stdout(), event::EnableBracketedPaste);
        // Windows refuses to give back a mouse that was never taken.
        if self.has_mouse {
            self.set_mouse(true)?;
        }
        let area = self.screen.size()?.into();
        self.screen.resize(area)
    }

    pub fn set_mouse(&mut self, has_mouse: bool) -> io::Result<()> {
        self.has_mouse = has_mouse;
        if !has_mouse {
            return execute!(io::stdout(), event::DisableMouseCapture);
        }
        execute!(io::stdout(), event::EnableMouseCapture)?;
        // Clicks and drags are enough: a report of every movement would fill a slow link.
        if !platform::IS_WINDOWS {
            io::stdout().write_all(b"\x1b[?1003l\x1b[?1002h")?;
        }
        io::stdout().flush()
    }

    /// A terminal that does not know the questions may print them, so the screen is cleared.
    pub fn ask(&mut self, questions: &str) -> io::Result<()> {
        io::stdout().write_all(questions.as_bytes())?;
        execute!(io::stdout(), terminal::Clear(terminal::ClearType::All))
    }

    /// `paint` gives the picture that is to lie over its cells. It is sent only if it is new.
    pub fn draw(&mut self, paint: impl FnOnce(&mut Frame) -> Option<Placed>) -> io::Result<()> {
        let mut wanted = None;
        let screen = self.screen.draw(|frame| wanted = paint(frame))?.area;
        let Some((picture, at)) = wanted else { return self.remove_picture() };
        if let Some(((shown, corner), area)) = &self.shown
            && Arc::ptr_eq(shown, &picture)
            && (*corner, *area) == (at, screen)
        {
            return Ok(());
        }
        let out = self.screen.backend_mut();
        queue!(out, terminal::BeginSynchronizedUpdate)?;
        picture.show(out, at)?;
        self.shown = Some(((picture, at), screen));
        execute!(out, terminal::EndSynchronizedUpdate)
    }

    fn remove_picture(&mut self) -> io::Result<()> {
        let Some(((picture, _), _)) = self.shown.take() else { return Ok(()) };
        picture.remove(&mut io::stdout())?;
        io::stdout().flush()
    }

    /// Through the terminal (OSC 52), so that over SSH it reaches the user's own clipboard.
    pub fn copy(&mut self, text: &str) -> io::Result<()> {
        execute!(io::stdout(), CopyToClipboard::to_clipboard_from(text))
    }

    /// Gives the terminal to something else for a while.
    pub fn lend<T>(&mut self, borrower: impl FnOnce() -> T) -> io::Result<T> {
        self.remove_picture()?;
        restore();
        let result = borrower();
        self.enter().map(|()| result)
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.remove_picture();
        restore();
    }
}

/// Across and down, if the terminal has told the operating system.
pub fn cell_pixels() -> Option<[usize; 2]> {
    let terminal::WindowSize { rows, columns, width, height } = terminal::window_size().ok()?;
    Some([width.checked_div(columns)?.into(), height.checked_div(rows)?.into()])
}

pub fn is_taken() -> bool {
    IS_TAKEN.load(Ordering::SeqCst)
}

/// Errors are ignored: the terminal may have gone.
fn restore() {
    if IS_TAKEN.swap(false, Ordering::SeqCst) {
        let _ = execute!(io::stdout(), event::DisableBracketedPaste);
        let _ = execute!(io::stdout(), event::DisableMouseCapture);
        let _ = execute!(io::stdout(), LeaveAlternateScreen, cursor::Show);
        let _ = terminal::disable_raw_mode();
    }
}

/// A panic of the browser's own thread restores the terminal before its report. One in the
/// background costs only that piece of work, and must not write over the screen.
fn catch_panics() {
    let (report, browser) = (panic::take_hook(), thread::current().id());
    panic::set_hook(Box::new(move |panic| {
        if thread::current().id() == browser {
            restore();
            report(panic);
        } else {
            *WORKER_PANIC.lock() = Some(panic.to_string());
        }
    }));
}

pub fn worker_panic() -> Option<String> {
    WORKER_PANIC.lock().take()
}

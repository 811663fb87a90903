//! Shows on a terminal how far a long command has got.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{env, thread};

use crate::progress::Progress;

/// Work that ends sooner than this shows nothing.
const FIRST_WAIT: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(150);

/// The line is on standard error, and is gone when the work returns. The work must print nothing.
pub fn with_progress<T>(doing: &str, work: impl FnOnce(&Progress) -> T) -> T {
    showing(&Progress::default(), doing, work)
}

/// The same for work that someone else may cancel.
pub fn showing<T>(progress: &Progress, doing: &str, work: impl FnOnce(&Progress) -> T) -> T {
    if !io::stderr().is_terminal() || env::var_os("TERM").is_some_and(|term| term == "dumb") {
        return work(progress);
    }
    thread::scope(|scope| {
        let _working = show_line(scope, progress, doing);
        work(progress)
    })
}

/// The line goes when the result is dropped.
fn show_line<'s>(
    scope: &'s thread::Scope<'s, '_>,
    progress: &'s Progress,
    doing: &'s str,
) -> mpsc::Sender<()> {
    let (working, finished) = mpsc::channel();
    scope.spawn(move || {
        let (mut wait, mut width) = (FIRST_WAIT, 0);
        while finished.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
            let line = progress.described(doing);
            (wait, width) = (TICK, width.max(line.len()));
            let _ = write!(io::stderr(), "\r{line:width$}");
        }
        if width > 0 {
            let _ = write!(io::stderr(), "\r{:width$}\r", "");
        }
    });
    working
}

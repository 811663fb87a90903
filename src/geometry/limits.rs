//! What one element may cost, so that it cannot hold up or bring down the rest.
//!
//! Work is counted, not timed: a file gives the same shapes on every machine.

use std::cell::{Cell, RefCell};
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

/// How deep mapped items, operands, curves and profiles may stand within one another.
pub const DEEPEST: usize = 64;

/// The points and triangles that may be read and made for one element.
pub const MOST_POINTS: usize = 10_000_000;

/// The comparisons of faces that may go into an element's booleans, and again into its openings.
pub const MOST_CUTTING: usize = 60_000_000;

/// The comparisons of sides that may go into one outline or cut.
pub const MOST_OVERLAYING: usize = 200_000_000;

/// How far from the origin a shape may lie, in metres.
pub const FARTHEST: f64 = 1e10;

/// The steps of work that are left.
pub struct Budget(usize);

/// The budget has run out.
#[derive(Clone, Copy)]
pub struct Spent;

impl Budget {
    pub fn new(steps: usize) -> Budget {
        Budget(steps)
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), Spent> {
        self.0 = self.0.saturating_sub(steps);
        if self.0 == 0 { Err(Spent) } else { Ok(()) }
    }

    pub fn left(&self) -> usize {
        self.0
    }
}

thread_local! {
    static IS_CATCHING: Cell<bool> = const { Cell::new(false) };
    static LAST_PANIC: RefCell<String> = const { RefCell::new(String::new()) };
}

/// Keeps a panic to the one element, and reports it in words for the user. In tests, and in the
/// debug build that they run, the panic goes on, so that none is missed.
pub fn contained<T>(task: &str, work: impl FnOnce() -> T) -> Result<T, String> {
    if cfg!(any(test, debug_assertions)) {
        return Ok(work());
    }
    caught(task, work)
}

/// The panic prints nothing and leaves the terminal alone.
pub(super) fn caught<T>(task: &str, work: impl FnOnce() -> T) -> Result<T, String> {
    static SILENCE: Once = Once::new();
    SILENCE.call_once(|| {
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if IS_CATCHING.get() {
                LAST_PANIC.set(info.to_string().replace('\n', " "));
            } else {
                report(info);
            }
        }));
    });
    let was_catching = IS_CATCHING.replace(true);
    let result = panic::catch_unwind(AssertUnwindSafe(work));
    IS_CATCHING.set(was_catching);
    result.map_err(|_| format!("a bug in ifcwalk stopped the {task} ({})", LAST_PANIC.take()))
}

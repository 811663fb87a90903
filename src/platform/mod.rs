//! All that differs between operating systems. No other module has a `cfg` for one.

mod files;
mod keyboard;
pub mod memory;
mod programs;
pub mod signals;

pub use files::{FileIdentity, LargePages, read_in_parallel};
pub use keyboard::Keyboard;
pub use programs::{USUAL_EDITOR, command_words};

pub const IS_WINDOWS: bool = cfg!(windows);

/// From now on this thread, and those that it starts, get a quarter of a core that another wants.
/// Only Linux has this for one thread of a process.
pub fn give_way() {
    #[cfg(target_os = "linux")]
    let _ = rustix::process::nice(5);
}

/// Lets standard output take colours, which an older Windows console must be told. False if it
/// cannot.
pub fn enable_colours() -> bool {
    #[cfg(windows)]
    return crossterm::ansi_support::supports_ansi();
    #[cfg(not(windows))]
    true
}

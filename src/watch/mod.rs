//! Notices a finished export.

mod export;
mod files;
mod inbox;
mod kept;

pub use export::{Unready, read_export, seems_finished};
pub use files::{FileEvent, Watcher};
pub use inbox::Inbox;
pub use kept::KeptModels;

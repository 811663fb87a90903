//! The reports of `check` and `diff` as one HTML file, for someone with no terminal.
//!
//! maud escapes all that is put into a template, so model text stays text.

mod causes;
mod changes;
mod findings;
mod overview;
mod page;
mod pictures;
mod routes;

pub use changes::write_changes;
pub use findings::Html;

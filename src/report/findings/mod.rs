//! The report of `check`, written a project at a time.

mod accepted;
mod bcf;
mod listing;
mod results;
mod sarif;
mod snapshots;
mod summary;
mod text;
mod viewpoint;

use std::io;

pub use accepted::BaselineInUse;
pub use bcf::Bcf;
pub use listing::{Json, Spreadsheet};
pub use results::Results;
pub use sarif::Sarif;
pub use summary::Summary;
pub use text::TextReport;

/// One form of the report.
pub trait Writer {
    fn add(&mut self, results: &Results) -> io::Result<()>;

    fn finish(self: Box<Self>, summary: &Summary) -> io::Result<()>;
}

//! Results as text, JSON, CSV, HTML or BCF.

pub mod changes;
pub mod csv;
pub mod digest;
pub mod element;
pub mod findings;
pub mod findings_format;
pub mod html;
pub mod json;
pub mod overview;
pub mod provenance;
pub mod routes;
pub mod rules;
pub mod sheet;
pub mod table;
pub mod topics;
pub mod tree;
mod xlsx;

/// The format that a file's ending, in small letters, names. `bcfzip` is BCF.
pub fn format_of_ending<F: clap::ValueEnum>(ending: &str) -> Option<F> {
    F::from_str(ending.trim_end_matches("zip"), false).ok()
}

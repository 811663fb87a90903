//! A terminal browser and checker for IFC building models.
//!
//! The command line is the public interface; docs/architecture.md maps the modules.

mod access;
mod baseline;
mod bcf;
mod building;
mod check;
mod clash;
mod cli;
mod config;
mod demo;
mod diff;
mod error;
mod flight;
#[cfg(fuzzing)]
pub mod fuzzing;
mod geometry;
mod ifcxml;
mod image;
mod job;
mod memo;
mod model;
mod parallel;
mod placing;
mod plane;
mod platform;
mod plot;
mod progress;
mod project;
mod query;
mod render;
mod report;
mod schema;
mod sort;
mod source;
mod statistics;
mod step;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
mod text;
mod tui;
mod union_find;
mod watch;

pub use cli::run;

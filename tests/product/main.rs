//! Tests of the real binary, as a user or a script runs it.

mod answers;
#[cfg(unix)]
mod browser;
mod check;
mod diff;
mod edits;
mod find;
mod forms;
mod html;
mod plot;
mod projects;
mod promises;
#[cfg(unix)]
mod pty;
mod ramps;
mod routes;
mod show;
mod support;
mod topics;
mod watching;

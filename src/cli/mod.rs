//! The command line: arguments in, one command run, an exit code out.

mod accepting;
mod browse;
mod check;
mod demo;
mod diff;
mod find;
mod follow;
mod info;
mod judging;
mod manual;
mod options;
mod plot;
mod route;
mod rule;
mod show;
mod tree;
mod waiting;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::error::{Error, Result};
use crate::text::printable;

/// Browse, watch and check IFC building models in the terminal
#[derive(Parser)]
#[command(version, args_conflicts_with_subcommands = true)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    browse: browse::Browse,
}

#[derive(Subcommand)]
enum Command {
    Info(info::Info),
    Tree(tree::TreeCommand),
    Show(show::Show),
    Find(find::Find),
    Plot(plot::Plot),
    Check(check::Check),
    Route(route::RouteCommand),
    Diff(diff::DiffCommand),
    Rule(rule::RuleCommand),
    Demo(demo::Demo),
    Completions(manual::Completions),
    Man(manual::Man),
}

/// How a command that did its job ends.
#[derive(Clone, Copy, PartialEq)]
enum Outcome {
    Done,
    /// `check` found an error, `diff` a difference, `route` a room that is cut off, or `find` nothing.
    Flagged,
}

/// Runs ifcwalk with the arguments of this process.
pub fn run() -> ExitCode {
    // Only bugs get this report; a user's mistake gets one plain line.
    let _ = color_eyre::install();
    // A Windows shell leaves `*.ifc` for the program to expand.
    match Cli::parse_from(wild::args_os()).run() {
        Ok(Outcome::Done) | Err(Error::ClosedPipe) => ExitCode::SUCCESS,
        Ok(Outcome::Flagged) => ExitCode::from(1),
        Err(error) => {
            say(&error.to_string());
            ExitCode::from(2)
        }
    }
}

impl Cli {
    fn run(self) -> Result<Outcome> {
        let Some(command) = self.command else { return self.browse.run() };
        match command {
            Command::Info(command) => command.run(),
            Command::Tree(command) => command.run(),
            Command::Show(command) => command.run(),
            Command::Find(command) => command.run(),
            Command::Plot(command) => command.run(),
            Command::Check(command) => command.run(),
            Command::Route(command) => command.run(),
            Command::Diff(command) => command.run(),
            Command::Rule(command) => command.run(),
            Command::Demo(command) => command.run(),
            Command::Completions(command) => command.run(),
            Command::Man(command) => command.run(),
        }
    }
}

/// A reader that stops early, such as `head`, must not turn a flagged outcome into a pass.
fn despite_closed_pipe(written: Result<()>) -> Result<()> {
    match written {
        Err(Error::ClosedPipe) => Ok(()),
        other => other,
    }
}

/// Tells the user something on standard error, if that is still open.
fn say(message: &str) {
    for (position, line) in message.lines().enumerate() {
        let start = if position == 0 { "ifcwalk: " } else { "" };
        let _ = writeln!(io::stderr(), "{start}{}", printable(line));
    }
}

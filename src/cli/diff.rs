//! `ifcwalk diff`, on its own and as git's diff driver.

use std::path::{Path, PathBuf};

use super::judging::Judging;
use super::options::{Measuring, Output, Reading};
use super::waiting::with_progress;
use super::{Outcome, despite_closed_pipe, say};
use crate::check::{self, Finding};
use crate::diff::{self, Matching};
use crate::error::{Error, Result};
use crate::project::Project;
use crate::report::changes::Changes;
use crate::report::html;
use crate::text::{count, printable};

/// What git names in place of a file that is new or deleted, on every system.
const NO_FILE: &str = "/dev/null";

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
enum ChangesFormat {
    #[default]
    Text,
    Json,
    /// One page with pictures, for someone with no terminal
    Html,
}

/// List the elements that were added, removed or changed between two exports
#[derive(clap::Args)]
pub struct DiffCommand {
    /// The earlier export, or - for standard input
    #[arg(required_unless_present = "git")]
    old: Option<PathBuf>,
    /// The later export
    #[arg(required_unless_present = "git")]
    new: Option<PathBuf>,
    /// Check both exports, and list the findings that are fixed or new
    #[arg(long)]
    check: bool,
    /// Take the arguments that git gives a diff driver, and exit with 0; must come last
    #[arg(long, value_name = "ARG", num_args = 1..=9, allow_hyphen_values = true)]
    #[arg(conflicts_with_all = ["old", "format", "path"])]
    git: Vec<PathBuf>,
    /// [default: by the ending of --output, or else text]
    #[arg(long, value_enum)]
    format: Option<ChangesFormat>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    measuring: Measuring,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten, next_help_heading = "Rules, each of which implies --check")]
    judging: Judging,
}

impl DiffCommand {
    pub fn run(self) -> Result<Outcome> {
        match (&self.old, &self.new) {
            (Some(old), Some(new)) => self.compare(old, new),
            _ => self.for_git(),
        }
    }

    /// Git stops at any exit code but 0, and would leave the other files unshown.
    fn for_git(&self) -> Result<Outcome> {
        let line = |text: &str| self.output.write(|out| writeln!(out, "{}", printable(text)));
        let whole = |word, file| {
            let elements = self.reading.open(file)?.elements().len();
            line(&format!("{word} file of {}", count(elements, "element")))
        };
        let (name, files) = match &self.git[..] {
            [name] => (name.display().to_string(), None),
            [name, old, _, _, new, _, _] => (name.display().to_string(), Some((old, new))),
            [from, old, _, _, new, _, _, to, _] => {
                (format!("{} → {}", from.display(), to.display()), Some((old, new)))
            }
            _ => return Err(Error::new("--git takes the 1, 7 or 9 arguments that git gives")),
        };
        line(&format!("ifcwalk diff {name}"))?;
        let shown = match files {
            None => line("Unmerged"),
            Some((old, new)) if old == NO_FILE => whole("A new", new),
            Some((old, new)) if new == NO_FILE => whole("A deleted", old),
            Some((old, new)) => self.compare(old, new).map(drop),
        };
        if let Err(Error::Message(message)) = shown {
            say(&message);
        }
        Ok(Outcome::Done)
    }

    fn is_checking(&self) -> bool {
        let Judging { select, ignore, code, ids, .. } = &self.judging;
        self.check || code.is_some() || !(select.is_empty() && ignore.is_empty() && ids.is_empty())
    }

    fn compare(&self, old: &Path, new: &Path) -> Result<Outcome> {
        if old == "-" && new == "-" {
            return Err(Error::new("only one of the two exports can come from standard input"));
        }
        let format = self.output.format(self.format)?;
        if format == ChangesFormat::Html && self.output.is_terminal() {
            return Err(Error::new("HTML is for a web browser; add --output changes.html"));
        }
        let settings = self.measuring.settings(self.judging.flags(), new)?;
        let (old, new) = (self.reading.open(old)?, self.reading.open(new)?);
        let matching = Matching::new(&old, &new);
        // --ramp names elements of the new export.
        let new = settings.project(vec![new])?;
        let ramps = new.flights.named_ramps.iter().filter_map(|&ramp| matching.old_of(ramp));
        let old = Project::new(old).with_ramps(ramps.collect());
        let units = settings.units();
        let diff = with_progress("comparing", |progress| {
            diff::compare(&old, &new, &matching, units, progress)
        });

        let options = if self.is_checking() { Some(settings.options()?) } else { None };
        let reports = options.map(|options| {
            [&old, &new].map(|export| {
                with_progress("checking", |progress| check::run(export, &options, progress))
            })
        });
        let findings = reports.as_ref().map(|[before, after]| {
            let (before, after) = (&before.findings, &after.findings);
            let changes = diff::findings((&old, before), (&new, after), &matching);
            [picked(before, &changes.fixed), picked(after, &changes.new)]
        });
        let changes = Changes { old: &old, new: &new, units, diff: &diff, findings };
        let written = self.output.write(|out| match format {
            ChangesFormat::Text => changes.text(out),
            ChangesFormat::Json => changes.json(out),
            ChangesFormat::Html => html::write_changes(out, &changes),
        });
        despite_closed_pipe(written)?;
        Ok(if changes.is_empty() { Outcome::Done } else { Outcome::Flagged })
    }
}

fn picked<'f>(findings: &'f [Finding], positions: &[usize]) -> Vec<&'f Finding> {
    positions.iter().map(|&position| &findings[position]).collect()
}

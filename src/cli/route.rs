//! `ifcwalk route`

use std::path::PathBuf;
use std::sync::Arc;

use super::options::{CommonOptions, TextOrJson};
use super::waiting::with_progress;
use super::{Outcome, despite_closed_pipe, say};
use crate::check::StepFreeWays;
use crate::config::Settings;
use crate::error::Result;
use crate::project::Project;
use crate::report::{json, routes};
use crate::text::DisplayUnits;

/// Say whether a wheelchair can reach each room: by which way, or what bars it
#[derive(clap::Args)]
pub struct RouteCommand {
    /// The model, or - for standard input
    file: PathBuf,
    /// Start at this room, door or floor [default: the ground outside]
    #[arg(long, value_name = "REF")]
    from: Option<String>,
    /// The code profile that gives the limits, or its path [default: ada-2010]
    #[arg(long, value_name = "NAME")]
    code: Option<String>,
    #[command(flatten)]
    common: CommonOptions,
}

impl RouteCommand {
    pub fn run(self) -> Result<Outcome> {
        let [from, code] = [&self.from, &self.code].map(|flag| flag.as_deref().map(Into::into));
        let flags = Settings { routes: Some(true), from, code, ..Settings::default() };
        let (project, settings, format) = self.common.open_with(flags, &self.file)?;
        let (ways, units) = (find_ways(&project, &settings)?, settings.units());
        let written = self.common.output.write(|out| match format {
            TextOrJson::Text => routes::text(out, &project, &ways, units),
            TextOrJson::Json => ways.access.rooms.iter().try_for_each(|room| {
                json::write_line(out, &routes::json(&project, &ways, room, units))
            }),
        });
        despite_closed_pipe(written)?;
        if format == TextOrJson::Json {
            say_assumptions(&project, &ways, units);
            if ways.access.rooms.is_empty() {
                say(&format!("note: {}", routes::summary(&ways, units)));
            }
        }
        let [_, cut_off, _] = ways.access.counts();
        Ok(if cut_off > 0 { Outcome::Flagged } else { Outcome::Done })
    }
}

pub fn find_ways(project: &Project, settings: &Settings) -> Result<Arc<StepFreeWays>> {
    let options = settings.options()?;
    with_progress("finding routes", |progress| {
        options.routes.find(project, options.code.as_deref(), progress)
    })
}

pub fn say_assumptions(project: &Project, ways: &StepFreeWays, units: DisplayUnits) {
    for assumption in ways.assumptions(project) {
        say(&format!("note: {}", assumption.text(units)));
    }
}

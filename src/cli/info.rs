//! `ifcwalk info`

use std::path::PathBuf;

use super::Outcome;
use super::options::{CommonOptions, TextOrJson};
use super::waiting::with_progress;
use crate::baseline::Baseline;
use crate::building::outer_bounds;
use crate::check::{self, Finding};
use crate::config::Settings;
use crate::error::Result;
use crate::project::Project;
use crate::report::overview::Overview;
use crate::report::{element, json};

/// Say what a model is: its exporter, size, storeys and place, and what is most wrong with it
#[derive(clap::Args)]
pub struct Info {
    /// The model, or - for standard input
    file: PathBuf,
    /// Do not run the rules, which take most of the time
    #[arg(long)]
    no_check: bool,
    #[command(flatten)]
    common: CommonOptions,
}

impl Info {
    pub fn run(self) -> Result<Outcome> {
        let (project, settings, format) = self.common.open(&self.file)?;
        let findings = if self.no_check { None } else { Some(to_fix(&project, &settings)?) };
        let mut overview = Overview::new(&project);
        overview.bounds =
            with_progress("measuring", |progress| outer_bounds(&project.geometry, progress));
        if let Some(findings) = &findings {
            overview.set_findings(findings, |one| Some(one.element(&project)?.element_id()));
        }
        self.common.output.write(|out| match format {
            TextOrJson::Json => json::write_line(out, &overview.json()),
            TextOrJson::Text => {
                /// Room for `Most wrong`, and for `1,204 warnings` under it.
                const NAME_COLUMNS: usize = 18;
                element::sheet(
                    out,
                    &overview.title(),
                    overview.rows(settings.units()),
                    NAME_COLUMNS,
                )
            }
        })?;
        Ok(Outcome::Done)
    }
}

/// The findings that a person can act on and has not accepted.
fn to_fix(project: &Project, settings: &Settings) -> Result<Vec<Finding>> {
    let options = settings.options()?;
    let mut findings = with_progress("checking", |it| check::run(project, &options, it)).findings;
    findings.retain(Finding::calls_for_action);
    if let Some(path) = settings.baseline_path().filter(|path| path.exists()) {
        let baseline = Baseline::read(&path)?;
        findings.retain(|finding| !baseline.has(finding.key(project, finding.element(project))));
    }
    Ok(findings)
}

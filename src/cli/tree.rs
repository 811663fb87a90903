//! `ifcwalk tree`

use std::path::PathBuf;

use super::options::{Output, Reading, TextOrJson, Together};
use super::{Outcome, say};
use crate::config::Settings;
use crate::error::Result;
use crate::report;

/// Print the whole spatial tree, an element a line
#[derive(clap::Args)]
pub struct TreeCommand {
    /// The model, or - for standard input
    file: PathBuf,
    /// [default: by the ending of --output, or else text]
    #[arg(long, value_enum)]
    format: Option<TextOrJson>,
    /// Do not read the list of models in the ifcwalk.toml beside the model
    #[arg(long)]
    no_config: bool,
    #[command(flatten)]
    together: Together,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: Reading,
}

impl TreeCommand {
    pub fn run(self) -> Result<Outcome> {
        let format = self.output.format(self.format)?;
        let project = self.together.open(&self.file, &self.settings(), &self.reading)?;
        self.output.write(|out| match format {
            TextOrJson::Text => report::tree::text(out, &project),
            TextOrJson::Json => report::tree::json(out, &project),
        })?;
        Ok(Outcome::Done)
    }

    /// Only the list of models counts here, so a mistake in the project's file stops nothing.
    fn settings(&self) -> Settings {
        if self.no_config {
            return Settings::default();
        }
        let settings = Settings::beside(&self.file).unwrap_or_else(|mistake| {
            say(&format!("warning: {mistake}"));
            Settings::default()
        });
        Settings { ramps: Vec::new(), ..settings }
    }
}

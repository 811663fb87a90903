//! `ifcwalk show`

use std::io;
use std::path::PathBuf;

use super::Outcome;
use super::options::{CommonOptions, TextOrJson};
use crate::error::Result;
use crate::model::Instance;
use crate::parallel;
use crate::project::Project;
use crate::report::{element, json};
use crate::text::DisplayUnits;

/// How many elements are described at a time, on all cores.
const BATCH: usize = 512;

/// Print the attributes, properties and materials of elements
#[derive(clap::Args)]
pub struct Show {
    /// The model, or - for standard input
    file: PathBuf,
    /// '#123', a GlobalId or a name; with several files also 'mep.ifc#123'
    #[arg(value_name = "REF", required_unless_present = "all", conflicts_with = "all")]
    references: Vec<String>,
    /// The project and every product
    #[arg(long)]
    all: bool,
    /// Add bounds, plan area, and the measurements of ramps and stairs
    #[arg(long)]
    geometry: bool,
    #[command(flatten)]
    common: CommonOptions,
}

impl Show {
    pub fn run(self) -> Result<Outcome> {
        let (project, settings, format) = self.common.open(&self.file)?;
        let units = settings.units();
        let elements: Vec<Instance> = if self.all {
            project.elements().collect()
        } else {
            self.references.iter().map(|one| project.resolve(one)).collect::<Result<_>>()?
        };
        self.common.output.write(|out| {
            for batch in elements.chunks(BATCH) {
                let described =
                    parallel::map(batch, |&one| self.describe(&project, one, format, units));
                out.write_all(&described.into_iter().collect::<io::Result<Vec<_>>>()?.concat())?;
            }
            Ok(())
        })?;
        Ok(Outcome::Done)
    }

    fn describe(
        &self,
        project: &Project,
        one: Instance,
        format: TextOrJson,
        units: DisplayUnits,
    ) -> io::Result<Vec<u8>> {
        let mut out = Vec::new();
        match (format, self.geometry) {
            (TextOrJson::Json, false) => json::write(&mut out, &element::json(project, one))?,
            (TextOrJson::Json, true) => {
                json::write(&mut out, &element::json_with_geometry(project, one))?;
            }
            (TextOrJson::Text, geometry) => {
                element::text(&mut out, project, one, units, geometry)?;
            }
        }
        out.push(b'\n');
        Ok(out)
    }
}

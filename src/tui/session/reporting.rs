//! Writes the report of `ifcwalk check` for the open files.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::baseline::Baseline;
use crate::check::{self, Options};
use crate::job::{Job, Pool, Version, Wake};
use crate::progress::Progress;
use crate::project::Project;
use crate::report::findings::{BaselineInUse, Results, Summary};
use crate::report::findings_format::{FindingsFormat, WriterOptions};
use crate::text::DisplayUnits;

/// The rules' share of the work. The rest is mostly the pictures.
const SHARE_OF_RULES: f64 = 0.5;

pub struct ReportRequest {
    pub path: PathBuf,
    pub format: FindingsFormat,
    pub project: Arc<Project>,
    pub options: Arc<Options>,
    pub baseline: Arc<Baseline>,
    pub units: DisplayUnits,
}

pub struct Reporting {
    /// Whether the user has been told that to quit loses the report.
    is_warned: bool,
    /// Gives the path, the files that the report is of, and how the writing went.
    job: Job<(), (PathBuf, Version, io::Result<()>)>,
}

impl Reporting {
    pub fn new(wake: &Wake) -> Reporting {
        Reporting { is_warned: false, job: Job::new(Pool::Slow, wake) }
    }

    pub fn start(&mut self, request: ReportRequest) {
        self.is_warned = false;
        self.job.start((), move |task| {
            // The file is made last, so that quitting leaves no half report.
            let written =
                request.report(&task.progress).and_then(|bytes| write_new(&request.path, &bytes));
            (request.path, Version::of(&request.project.geometry), written)
        });
    }

    /// What to tell the user, once the work has ended.
    pub fn refresh(&mut self, project: &Project) -> Option<String> {
        let (path, files, written) = self.job.poll()?;
        let path = path.display();
        Some(match written {
            Err(error) => format!("The report was not saved: {path}: {error}"),
            Ok(()) if files == Version::of(&project.geometry) => format!("Saved {path}"),
            Ok(()) => format!("Saved, but the model has changed since: {path}"),
        })
    }

    /// True once for each report, while it is being written.
    pub fn holds_up_quitting(&mut self) -> bool {
        self.progress().is_some() && !std::mem::replace(&mut self.is_warned, true)
    }

    pub fn progress(&self) -> Option<&Progress> {
        self.job.progress()
    }
}

impl ReportRequest {
    /// The rules run again, since the findings on screen may be a draft.
    fn report(&self, progress: &Progress) -> io::Result<Vec<u8>> {
        let ReportRequest { project, options, .. } = self;
        // What is measured for the report is not kept.
        let project = &project.unmeasured();
        let reports = progress.part(SHARE_OF_RULES, |progress| {
            project.models().map(|model| check::run_on(project, model, options, progress)).collect()
        });
        if progress.is_cancelled() {
            return Err(io::ErrorKind::Interrupted.into());
        }
        let ways = options.routes.known(project);
        let mut results = Results { project, reports, units: self.units, accepted: 0, ways };
        let mut baseline = BaselineInUse::new(Baseline::clone(&self.baseline));
        baseline.apply(&mut results, options, None);
        let mut summary = Summary { gone: baseline.gone(), ..Summary::default() };
        summary.add(&results);

        let mut bytes = Vec::new();
        let mut writer = self.format.writer(&mut bytes, WriterOptions::default())?;
        writer.add(&results)?;
        writer.finish(&summary)?;
        project.tidy();
        Ok(bytes)
    }
}

/// Never over a file that is there, which might be a model. A write that fails leaves no file.
pub fn write_new(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let written = File::create_new(path)?.write_all(bytes);
    if written.is_err() {
        let _ = fs::remove_file(path);
    }
    written
}

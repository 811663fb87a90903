//! `ifcwalk check`: the rules on each model in turn, and one report of them all.

use std::path::{Path, PathBuf};

use super::accepting::Baselines;
use super::follow::follow;
use super::judging::{Coordinating, Judging};
use super::options::{Measuring, Output, Reading, Together};
use super::waiting::{showing, with_progress};
use super::{Outcome, despite_closed_pipe, say};
use crate::check::{self, RuleSelection};
use crate::config::{Colours, Layers, Setting, Settings};
use crate::error::{Error, Result};
use crate::platform;
use crate::progress::Progress;
use crate::project::Project;
use crate::report::findings::{Results, Summary};
use crate::report::findings_format::{FindingsFormat, WriterOptions};
use crate::text::{count, suggestion};
use crate::watch::KeptModels;

/// Check models against the schema, buildingSMART's rules, a building code or an IDS
#[derive(clap::Args)]
pub struct Check {
    /// The models, each checked by itself, or - for standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    judging: Judging,
    /// Find the clashes between the files of a project, or those of its clash sets
    #[arg(long)]
    clash: bool,
    #[command(flatten)]
    coordinating: Coordinating,
    /// Add all present findings to the baseline, and exit with 0
    #[arg(long, conflicts_with = "watch")]
    accept: bool,
    /// Why they are accepted, which is written beside each new entry
    #[arg(long, value_name = "TEXT", requires = "accept")]
    reason: Option<String>,
    /// Exit with 1 for a warning too
    #[arg(long)]
    strict: bool,
    /// Report again after each export, until interrupted
    #[arg(long)]
    watch: bool,
    /// In text, HTML and BCF, list each finding, not one for each cause
    #[arg(long)]
    unfold: bool,
    /// [default: by the ending of --output, or else text]
    #[arg(long, value_enum)]
    format: Option<FindingsFormat>,
    #[command(flatten)]
    together: Together,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    measuring: Measuring,
    #[command(flatten)]
    reading: Reading,
}

/// One of the named models, with the files that belong to it and the way it is judged.
struct ProjectSetup {
    files: Vec<PathBuf>,
    settings: Settings,
    options: check::Options,
}

impl Check {
    pub fn run(self) -> Result<Outcome> {
        let format = self.output.format(self.format)?;
        if format == FindingsFormat::Bcf && self.output.is_terminal() {
            return Err(Error::new("BCF is an archive, not text; add --output findings.bcf"));
        }
        if format == FindingsFormat::Html && self.output.is_terminal() {
            return Err(Error::new("HTML is for a web browser; add --output report.html"));
        }
        if let Some(path) = &self.coordinating.baseline
            && !self.accept
            && !path.exists()
        {
            return Err(Error::at(path.display(), "there is no such baseline; --accept makes it"));
        }
        let flags = self.coordinating.flags(&self.judging, self.clash);
        let (_, layers) = self.measuring.config(flags)?;
        let report = |kept: &mut KeptModels, progress: &Progress| {
            let mut summary = Summary::default();
            (self.report(&layers, format, kept, progress, &mut summary), summary)
        };
        let mut kept = KeptModels::new(self.reading.options());
        if self.watch {
            return follow(&self.files, &self.together.others, &layers, kept, |kept, progress| {
                let (written, summary) = report(kept, progress);
                written.and_then(|()| self.outcome(&summary))
            });
        }
        let (written, summary) = report(&mut kept, &Progress::default());
        // The end of the process frees the models far sooner than dropping them would.
        std::mem::forget(kept);
        despite_closed_pipe(written)?;
        self.outcome(&summary)
    }

    fn setup(&self, layers: &Layers, path: &Path) -> Result<ProjectSetup> {
        let settings = layers.for_model(Some(path))?;
        let is_alone = self.files.len() > 1 && self.together.others.is_empty();
        let files = if is_alone {
            vec![path.to_owned()]
        } else {
            settings.files_with(path, &self.together.others)
        };
        Ok(ProjectSetup { files, options: settings.options()?, settings })
    }

    /// Checks the files as they are now, one project in memory at a time, and writes the report.
    /// It writes nothing if it is cancelled before the first project is checked.
    fn report(
        &self,
        layers: &Layers,
        format: FindingsFormat,
        kept: &mut KeptModels,
        progress: &Progress,
        summary: &mut Summary,
    ) -> Result<()> {
        let setups: Vec<_> =
            self.files.iter().map(|path| self.setup(layers, path)).collect::<Result<_>>()?;
        self.refuse_idle_selection(&setups[0])?;
        let paths = setups.iter().map(|setup| setup.settings.baseline_path());
        let mut baselines = Baselines::read(paths, self.accept)?;
        let mut waiting = setups.iter();
        let mut check_next = |summary: &mut Summary, progress: &Progress| {
            let (project, setup) =
                waiting.find_map(|setup| Some((self.open(setup, kept, summary)?, setup)))?;
            if setups.len() > 1 {
                kept.keep_only(|path| !setup.files.iter().any(|own| own == path));
            }
            let reports = showing(progress, "checking", |progress| {
                let check = |one| check::run_on(&project, one, &setup.options, progress);
                project.models().map(check).collect()
            });
            Some((project, reports, setup))
        };
        // An earlier report is not wiped for the sake of a mistyped name.
        let first = check_next(summary, progress);
        if first.is_none() || progress.is_cancelled() {
            return Ok(());
        }
        let written = self.output.write(|out| {
            let mut writer = format.writer(out, self.writer_options())?;
            let (mut next, mut written) = (first, Ok(()));
            while let Some((project, reports, ProjectSetup { settings, options, .. })) = next {
                let (units, ways) = (settings.units(), options.routes.known(&project));
                let mut results = Results { project: &project, reports, units, accepted: 0, ways };
                if let Some(path) = settings.baseline_path() {
                    let reason = self.reason.as_deref().unwrap_or_default();
                    baselines.apply(&path, &mut results, options, reason);
                }
                summary.add(&results);
                // The exit code is that of all the files, even if nobody reads any more.
                written = written.and_then(|()| writer.add(&results));
                drop(results);
                drop(project);
                next = check_next(summary, &Progress::default());
            }
            summary.gone = baselines.gone();
            written.and_then(|()| writer.finish(summary))
        });
        baselines.save().and(written)
    }

    /// A file that cannot be read is noted in the summary, and leaves the others alone.
    fn open(
        &self,
        setup: &ProjectSetup,
        kept: &mut KeptModels,
        summary: &mut Summary,
    ) -> Option<Project> {
        let mut note = |path: &Path, error: Error| {
            if self.files.len() > 1 || setup.files.len() > 1 {
                say(&error.to_string());
            }
            summary.add_unreadable(path, &error);
        };
        let mut models = Vec::new();
        for path in &setup.files {
            match with_progress("reading", |_| kept.open(path)) {
                Ok(model) => models.push(model),
                Err(error) => note(path, error),
            }
        }
        if models.is_empty() {
            return None;
        }
        kept.project(&setup.settings, models).map_err(|error| note(&setup.files[0], error)).ok()
    }

    fn outcome(&self, summary: &Summary) -> Result<Outcome> {
        let total = summary.total();
        let is_flagged = total.errors > 0 || self.strict && total.warnings > 0;
        match (summary.unreadable.as_slice(), summary.checked.len()) {
            ([], _) if is_flagged => Ok(Outcome::Flagged),
            ([], _) => Ok(Outcome::Done),
            ([only], 0) => Err(Error::new(&only.reason)),
            (some, checked) => {
                let (unread, all) = (count(some.len(), "file"), some.len() + checked);
                Err(Error::new(format!("{unread} of {all} could not be checked")))
            }
        }
    }

    fn writer_options(&self) -> WriterOptions {
        let coloured = self.output.is_terminal()
            && Colours::of_terminal() != Colours::None
            && platform::enable_colours();
        WriterOptions { unfold: self.unfold, coloured }
    }

    /// A selection that leaves nothing to run would pass for a clean model.
    fn refuse_idle_selection(&self, setup: &ProjectSetup) -> Result<()> {
        if setup.options.clashes.is_on && !setup.options.finds_clashes(setup.files.len() > 1) {
            let cause = "clashes need a second file (--with), or a clash set in ifcwalk.toml";
            return Err(Error::new(cause));
        }
        let select = &setup.settings.select;
        let why = |entry: &Setting| Some(entry.error(why_idle(entry, setup)?).to_string());
        let reasons: Vec<_> = select.iter().filter_map(why).collect();
        if !reasons.is_empty() && reasons.len() == select.len() {
            return Err(Error::new(reasons.join("; ")));
        }
        reasons.iter().for_each(|reason| say(&format!("warning: {reason}")));
        Ok(())
    }
}

fn why_idle(entry: &Setting, ProjectSetup { files, options, .. }: &ProjectSetup) -> Option<String> {
    let select = if entry.is_flag() { "--select" } else { "select" };
    let entry = &entry.value;
    let alone = RuleSelection::new(&[entry.into()], &[]).ok()?;
    if !options.selection.includes(entry.trim().trim_end_matches(['/', '*'])) {
        return Some(format!("{select} {entry} is also ignored"));
    }
    let needs = [
        ("code", options.code.is_some(), "--code"),
        ("ids", !options.ids.is_empty(), "--ids"),
        ("clash", options.clashes.is_on, "--clash"),
        ("access", options.routes.is_on, "--routes"),
        ("project", files.len() > 1, "--with"),
    ];
    if let Some((.., flag)) =
        needs.iter().find(|(family, is_met, _)| !is_met && alone.touches(family))
    {
        return Some(format!("{select} {entry} needs {flag}"));
    }
    let specifications = || options.ids.iter().flat_map(|document| document.rules());
    if alone.touches("ids") && !specifications().any(|rule| alone.includes(rule)) {
        return Some(format!("no IDS file has `{entry}`{}", suggestion(entry, specifications())));
    }
    None
}

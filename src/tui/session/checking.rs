//! Runs the rules in the background, and hands over each family's findings as it ends.

use std::sync::Arc;
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use crate::baseline::Baseline;
use crate::check::{FAMILIES, Family, Finding, FindingKey, Options, Report};
use crate::job::{Job, Pool, Version, Wake};
use crate::model::{ElementId, Instance, Model};
use crate::parallel;
use crate::progress::Progress;
use crate::project::Project;

/// A check that ends sooner than this is shown whole, so that the pane does not flicker.
const FIRST_DRAFT: Duration = Duration::from_millis(120);

/// A family with more findings stays out of the drafts. To copy and list them would hold up the end.
const MOST_DRAFTED: usize = 5000;

#[derive(Clone)]
pub struct Checked {
    pub report: Report,
    /// For each finding, the element in the tree that it leads to.
    pub owners: Vec<Option<ElementId>>,
    pub keys: Vec<FindingKey>,
    pub options: Version,
    /// The files as they were placed.
    files: Vec<Version>,
    pub is_finished: bool,
}

pub struct Checking {
    pub checked: Option<Arc<Checked>>,
    /// The last whole result, which still holds for the files that have not changed.
    last: Option<Arc<Checked>>,
    job: Job<(Version, Version), Checked>,
}

impl Checking {
    pub fn new(wake: &Wake) -> Checking {
        Checking { checked: None, last: None, job: Job::new(Pool::Slow, wake) }
    }

    /// The findings are no longer those of the open files.
    pub fn put_aside(&mut self) {
        self.checked = None;
    }

    pub fn refresh(&mut self, project: &Arc<Project>, options: &Arc<Options>) {
        let key = (Version::of(project), Version::of(options));
        let last = self.last.clone();
        let is_worth_keeping = project.has_several_files();
        let (project, options) = (project.clone(), options.clone());
        let checked = self.job.update(key, move |task| {
            Checked::new(&project, &options, last.as_deref(), &task.progress, |it| task.draft(it))
        });
        if let Some(checked) = checked.map(Arc::new) {
            if checked.is_finished {
                self.last = Some(checked.clone()).filter(|_| is_worth_keeping);
            }
            self.checked = Some(checked);
        }
    }

    pub fn finished(&self) -> Option<&Arc<Checked>> {
        self.checked.as_ref().filter(|checked| checked.is_finished && self.progress().is_none())
    }

    pub fn progress(&self) -> Option<&Progress> {
        self.job.progress()
    }
}

impl Checked {
    pub fn new(
        project: &Project,
        options: &Arc<Options>,
        last: Option<&Checked>,
        progress: &Progress,
        draft: impl Fn(Checked) + Sync,
    ) -> Checked {
        // What is measured for the rules is not kept; the panes measure the few that they show.
        let project = &project.unmeasured();
        let (files, started) = (&project.geometry.files, Instant::now());
        let empty = Checked {
            report: Report::default(),
            owners: Vec::new(),
            keys: Vec::new(),
            options: Version::of(options),
            files: files.iter().map(Version::of).collect(),
            is_finished: false,
        };
        let last = last.filter(|last| last.options == empty.options);
        let drafted = Mutex::new(vec![empty.clone(); FAMILIES.len()]);
        let parts = parallel::map(&Vec::from_iter(FAMILIES.iter().enumerate()), |&(n, family)| {
            let mut own = empty.clone();
            for file in files {
                let model = &*file.model;
                match last.filter(|last| last.files.contains(&Version::of(file))) {
                    Some(last) if !family.sees_other_files => own.copy(last, family, model),
                    _ => {
                        own.add(project, family.check(project, model, options, progress), progress)
                    }
                }
            }
            if (1..=MOST_DRAFTED).contains(&own.keys.len()) {
                let mut drafted = drafted.lock();
                drafted[n] = own.clone();
                if started.elapsed() > FIRST_DRAFT {
                    draft(drafted.iter().cloned().fold(empty.clone(), Checked::followed_by));
                }
            }
            own
        });
        project.tidy();
        let mut checked = parts.into_iter().fold(empty, Checked::followed_by);
        checked.report.findings.shrink_to_fit();
        Checked { is_finished: true, ..checked }
    }

    fn followed_by(mut self, next: Checked) -> Checked {
        self.report.append(next.report);
        self.owners.extend(next.owners);
        self.keys.extend(next.keys);
        self
    }

    /// The findings that a person can act on and has not accepted, each with its element.
    pub fn to_fix<'c>(
        &'c self,
        baseline: &'c Baseline,
    ) -> impl Iterator<Item = (&'c Finding, Option<ElementId>)> {
        let all = self.report.findings.iter().zip(&self.owners).zip(&self.keys);
        all.filter(|((finding, _), key)| finding.calls_for_action() && !baseline.has(**key))
            .map(|((finding, owner), _)| (finding, *owner))
    }

    fn add(&mut self, project: &Project, report: Report, progress: &Progress) {
        let identify = |finding: &Finding| {
            let owner = if progress.is_cancelled() { None } else { finding.element(project) };
            (owner.map(Instance::element_id), finding.key(project, owner))
        };
        let identified = parallel::map(&report.findings, identify);
        self.owners.extend(identified.iter().map(|(owner, _)| owner));
        self.keys.extend(identified.iter().map(|(_, key)| key));
        self.report.append(report);
    }

    fn copy(&mut self, last: &Checked, family: &Family, model: &Model) {
        for (position, finding) in last.report.findings.iter().enumerate() {
            if finding.file == model.id && finding.family() == family.name {
                self.report.findings.push(finding.clone());
                self.owners.push(last.owners[position]);
                self.keys.push(last.keys[position]);
            }
        }
    }
}

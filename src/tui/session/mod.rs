//! The open files and all that is worked out from them, apart from how it is shown.
//!
//! An [`OpenFile`] holds what belongs to one file. The rest is shared by all of them.

mod accepting;
mod checking;
mod comparing;
mod configuring;
mod file;
mod filtering;
mod joining;
mod reporting;
mod scope;
mod searching;

use std::sync::Arc;

pub use checking::Checked;
pub use comparing::{Compared, FindingChange, FindingChanges};
pub use file::{Following, OpenFile, Source};
pub use filtering::Elements;
pub use reporting::{ReportRequest, write_new};
pub use scope::in_scope;

use super::Launch;
use crate::check::StepFreeWays;
use crate::diff::Matching;
use crate::error::Result;
use crate::job::{self, Wake};
use crate::model::{ElementId, Instance, Model};
use crate::progress::Progress;
use crate::project::Project;
use crate::text::DisplayUnits;
use crate::watch::Unready;
use accepting::Accepting;
use checking::Checking;
use comparing::{Comparing, Earlier};
use configuring::Configuring;
use filtering::Filtering;
use joining::{Joined, Joining};
use reporting::Reporting;
use searching::Searching;

pub struct Session {
    /// An empty model stands here until the first one is read.
    pub project: Arc<Project>,
    /// The same without the files that the user has hidden.
    pub shown: Arc<Project>,
    pub has_model: bool,
    /// What the user has asked to open. The project may list more.
    named: Vec<Source>,
    /// Empty while the user has yet to choose.
    pub files: Vec<OpenFile>,
    /// Whether the project on screen is of those files, and not of the ones opened before.
    is_open: bool,
    pub following: Following,
    pub units: DisplayUnits,
    /// The subtree that findings and the table are narrowed to.
    pub scope: Option<ElementId>,
    pub configuring: Configuring,
    pub accepting: Accepting,
    joining: Joining,
    pub searching: Searching,
    pub checking: Checking,
    pub comparing: Comparing,
    pub filtering: Filtering,
    pub reporting: Reporting,
    wake: Wake,
}

impl Session {
    pub fn new(launch: &Launch, wake: &Wake) -> Result<Session> {
        let empty = Model::parse(String::new(), EMPTY.as_bytes().to_vec().into())?;
        let project = Arc::new(Project::new(empty));
        let mut session = Session {
            shown: project.clone(),
            project,
            named: Vec::new(),
            has_model: false,
            files: Vec::new(),
            is_open: false,
            following: launch.following.clone(),
            units: DisplayUnits::default(),
            scope: None,
            configuring: Configuring::new(launch.layers.clone(), launch.following.clone(), wake),
            accepting: Accepting::new(wake),
            joining: Joining::new(wake),
            searching: Searching::new(wake),
            checking: Checking::new(wake),
            comparing: Comparing::new(wake),
            filtering: Filtering::new(wake),
            reporting: Reporting::new(wake),
            wake: wake.clone(),
        };
        session.open(launch.sources.clone());
        if let Some(path) = &launch.against {
            session.comparing.pin_file(path.clone(), launch.following.source.clone());
        }
        Ok(session)
    }

    pub fn open(&mut self, sources: Vec<Source>) {
        self.configuring.read_beside(sources.first().and_then(Source::path).map(Into::into));
        self.files.clear();
        self.open_only(sources.clone());
        (self.named, self.is_open, self.joining) = (sources, false, Joining::new(&self.wake));
    }

    /// Keeps those of the files that are open already.
    fn open_only(&mut self, sources: Vec<Source>) {
        let mut before = std::mem::take(&mut self.files);
        for source in sources {
            self.files.push(match before.iter().position(|file| file.source == source) {
                Some(position) => before.swap_remove(position),
                None => OpenFile::new(source, &self.following, &self.wake),
            });
        }
    }

    fn take_settings(&mut self) {
        let settings = self.configuring.settings.clone();
        self.units = settings.units();
        self.accepting.read_from(settings.baseline_path(), &self.following);
        if let [Source::File(only)] = &self.named[..] {
            self.open_only(settings.files_with(only, &[]).into_iter().map(Source::File).collect());
        }
    }

    /// False if it is the last file that shows.
    pub fn toggle_file(&mut self, position: usize) -> bool {
        let shows = |file: &OpenFile| !file.is_hidden && file.model.is_some();
        let mut others = self.files.iter().enumerate().filter(|(other, _)| *other != position);
        if !others.any(|(_, file)| shows(file)) {
            return false;
        }
        if let Some(file) = self.files.get_mut(position) {
            file.is_hidden ^= true;
        }
        self.set_project(self.project.clone());
        true
    }

    /// Gives back the one before.
    fn set_project(&mut self, project: Arc<Project>) -> Arc<Project> {
        let mut shown = project.geometry.files.clone();
        shown.retain(|shapes| self.file_of(&shapes.model).is_none_or(|file| !file.is_hidden));
        self.shown = if shown.is_empty() || shown.len() == project.models().len() {
            project.clone()
        } else {
            Arc::new(Project::of(shown).with_ramps(project.flights.named_ramps.clone()))
        };
        std::mem::replace(&mut self.project, project)
    }

    /// None once its file has been read again.
    pub fn get(&self, element: ElementId) -> Option<Instance<'_>> {
        self.project.get(element)
    }

    pub fn file_of(&self, model: &Model) -> Option<&OpenFile> {
        self.files.iter().find(|file| file.model.as_ref().is_some_and(|own| own.name == model.name))
    }

    /// None unless routes are on, and the rules have found them.
    pub fn ways(&self) -> Option<Arc<StepFreeWays>> {
        self.configuring.options.routes.known(&self.project)
    }

    pub fn set_units(&mut self, units: DisplayUnits) {
        (self.units, self.configuring.layers.flags.units) = (units, Some(units));
    }

    /// Names the element as a ramp, or takes that back. True if it is one now.
    pub fn toggle_ramp(&mut self, element: ElementId) -> bool {
        let mut ramps = self.project.flights.named_ramps.clone();
        let was_ramp = ramps.extract_if(.., |ramp| *ramp == element).count() > 0;
        if !was_ramp {
            ramps.push(element);
        }
        self.set_project(Arc::new(self.project.with_ramps(ramps)));
        !was_ramp
    }

    /// Takes in what the background has done, and starts what is now due. After a reload, says
    /// which old elements are which new ones. Fails if the browser cannot start on its files.
    pub fn refresh(&mut self) -> Result<Option<Matching>> {
        if self.configuring.refresh() {
            self.take_settings();
        }
        self.accepting.refresh();
        if let Some(mistake) = self.configuring.mistake.as_ref().filter(|_| !self.has_model) {
            return Err(mistake.clone());
        }
        for reader in self.files.iter_mut().filter_map(OpenFile::refresh) {
            if let Some(earlier) = self.comparing.release() {
                let _ = reader.send(earlier);
            }
        }
        let matching = match self.join() {
            Some(Ok(joined)) => self.replace(joined),
            Some(Err(error)) if !self.has_model => return Err(error),
            Some(Err(error)) => {
                self.configuring.mistake = Some(error);
                None
            }
            None => None,
        };
        if self.has_model {
            let (project, options) = (&self.project, &self.configuring.options);
            self.checking.refresh(project, options);
            let finished = self.checking.finished();
            self.filtering.refresh(project, finished);
            self.comparing.refresh(project, options, self.units, finished)?;
            let is_busy = self.checking.progress().or(self.comparing.progress()).is_some();
            self.searching.refresh(&self.shown, is_busy);
        }
        Ok(matching)
    }

    fn join(&mut self) -> Option<Result<Joined>> {
        let is_ready =
            self.configuring.progress().is_none() && self.files.iter().all(OpenFile::is_tried);
        if !self.is_open && !is_ready {
            return None;
        }
        let models: Vec<_> = self.files.iter().filter_map(|file| file.model.clone()).collect();
        if !models.is_empty() {
            return self.joining.refresh(models, &self.configuring.settings, &self.project);
        }
        match &self.files.first()?.unready {
            Some(Unready::Unreadable(error)) if !self.has_model => Some(Err(error.clone())),
            _ => None,
        }
    }

    /// None if the files are the same, and only their settings are new.
    fn replace(&mut self, Joined { project, matching }: Joined) -> Option<Matching> {
        let old = self.set_project(Arc::new(project));
        let ids = |project: &Project| project.models().map(|model| model.id).collect::<Vec<_>>();
        if ids(&old) == ids(&self.project) {
            return None;
        }
        let project = Arc::new(old.without_caches(&self.project));
        job::drop_later(old);
        let earlier = Earlier { project, checked: self.checking.finished().cloned() };
        self.comparing.advance(Some(earlier).filter(|_| self.is_open));
        self.checking.put_aside();
        self.filtering.carry_over(&matching);
        self.scope = self.scope.and_then(|scope| matching.new_of(scope));
        (self.is_open, self.has_model) = (true, true);
        Some(matching)
    }

    pub fn pin(&mut self) {
        let checked = self.checking.finished().cloned();
        self.comparing.toggle_pin(Earlier { project: self.project.clone(), checked });
    }

    /// Whether the files are being read for the first time.
    pub fn is_opening(&self) -> bool {
        !self.is_open && self.reading().is_some()
    }

    pub fn reading(&self) -> Option<&Progress> {
        let of_file = self.files.iter().find_map(OpenFile::progress);
        of_file
            .or(self.configuring.progress())
            .or(self.accepting.progress())
            .or(self.joining.progress())
    }

    /// What is being done in the background.
    pub fn work(&self) -> Option<(&'static str, &Progress)> {
        let jobs = [
            ("reading", self.reading()),
            ("writing the report", self.reporting.progress()),
            ("filtering", self.filtering.progress()),
            ("indexing", self.searching.progress()),
            ("checking", self.checking.progress()),
            ("comparing", self.comparing.progress()),
        ];
        jobs.into_iter().find_map(|(name, progress)| Some((name, progress?)))
    }
}

const EMPTY: &str =
    "ISO-10303-21;HEADER;FILE_SCHEMA(('IFC4'));ENDSEC;DATA;ENDSEC;END-ISO-10303-21;";

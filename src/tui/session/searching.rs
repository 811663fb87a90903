//! Keeps the search index ready, so that the first letter typed has results. A new export's
//! findings come first, unless the user is about to search.

use std::sync::Arc;

use crate::job::{Job, Pool, Version, Wake};
use crate::progress::Progress;
use crate::project::Project;
use crate::query::Search;

pub struct Searching {
    /// Whether property values are searched too.
    pub in_values: bool,
    /// Whether a prompt is open.
    pub is_awaited: bool,
    index: Option<Arc<Search>>,
    /// What the index is of, or will be.
    indexed: Option<Version>,
    job: Job<(Version, bool), Search>,
}

impl Searching {
    pub fn new(wake: &Wake) -> Searching {
        let (in_values, is_awaited, index, indexed) = Default::default();
        Searching { in_values, is_awaited, index, indexed, job: Job::new(Pool::Quick, wake) }
    }

    pub fn refresh(&mut self, project: &Arc<Project>, is_busy: bool) {
        let files = Some(Version::of(&project.geometry));
        if self.indexed != files && is_busy && !self.is_awaited {
            self.job.stop();
            (self.index, self.indexed) = (None, None);
            return;
        }
        self.indexed = files;
        let (project, in_values) = (project.clone(), self.in_values);
        let key = (Version::of(&project.geometry), in_values);
        let index =
            self.job.update(key, move |task| Search::new(&project, in_values, &task.progress));
        let still_good = self.index.take().filter(|_| self.progress().is_none());
        self.index = index.map(Arc::new).or(still_good);
    }

    pub fn index(&self) -> Option<&Arc<Search>> {
        self.index.as_ref()
    }

    pub fn progress(&self) -> Option<&Progress> {
        self.job.progress()
    }
}

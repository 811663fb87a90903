//! The step-free ways of a project, found once for the rules, the drawings and the reports.

use std::sync::{Arc, Weak};

use parking_lot::Mutex;

use crate::access::{self, Access, WayRequest};
use crate::check::code::{Profile, RouteLimits};
use crate::error::{Error, Result};
use crate::geometry::Geometry;
use crate::progress::Progress;
use crate::project::Project;

/// What is found is kept for as long as its files are open.
type FoundWays = Vec<(Weak<Geometry>, Arc<StepFreeWays>)>;

/// Elements are named as a user names them: by number, GlobalId or name.
#[derive(Clone, Default)]
pub struct RouteOptions {
    pub is_on: bool,
    from: Option<String>,
    lifts: Vec<String>,
    found: Arc<Mutex<FoundWays>>,
}

pub struct StepFreeWays {
    pub access: Arc<Access>,
    pub limits: RouteLimits,
    /// Why a lift that the user has named was not found.
    pub(super) missing_lifts: Vec<Error>,
}

impl RouteOptions {
    pub fn new(is_on: bool, from: Option<String>, lifts: Vec<String>) -> RouteOptions {
        RouteOptions { is_on, from, lifts, found: Arc::default() }
    }

    /// `code` must be the same at each call.
    pub fn find(
        &self,
        project: &Project,
        code: Option<&Profile>,
        progress: &Progress,
    ) -> Result<Arc<StepFreeWays>> {
        if let Some(known) = self.known(project) {
            return Ok(known);
        }
        let resolve = |reference: &String| project.resolve(reference).map(|it| it.element_id());
        let (limits, from) = (RouteLimits::of(code)?, self.from.as_ref().map(resolve).transpose()?);
        let (mut lifts, mut missing_lifts) = (Vec::new(), Vec::new());
        for lift in &self.lifts {
            match resolve(lift) {
                Ok(lift) => lifts.push(lift),
                Err(why) => missing_lifts.push(why),
            }
        }
        let request = WayRequest { limits: &limits.figures(), from, lifts: &lifts };
        let access = access::find(&project.geometry, &request, progress).map_err(Error::new)?;
        let ways = Arc::new(StepFreeWays { access: Arc::new(access), limits, missing_lifts });
        if !progress.is_cancelled() {
            let mut found = self.found.lock();
            found.retain(|(geometry, _)| geometry.strong_count() > 0);
            found.push((Arc::downgrade(&project.geometry), ways.clone()));
        }
        Ok(ways)
    }

    /// None until they have been found for these very files.
    pub fn known(&self, project: &Project) -> Option<Arc<StepFreeWays>> {
        let is_own =
            |geometry: &Weak<Geometry>| geometry.as_ptr() == Arc::as_ptr(&project.geometry);
        self.found
            .lock()
            .iter()
            .find(|(geometry, _)| is_own(geometry))
            .map(|(_, ways)| ways.clone())
    }
}

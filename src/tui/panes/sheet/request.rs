//! All that a sheet depends on, and the work of reading it. What needs geometry, or a look at the
//! whole file, follows a draft.

use std::mem::{Discriminant, discriminant};
use std::sync::Arc;

use crate::baseline::Baseline;
use crate::building::outer_bounds;
use crate::check::{Finding, StepFreeWays};
use crate::job::{Task, Version};
use crate::model::{ElementId, Instance};
use crate::project::Project;
use crate::report::digest::Digest;
use crate::report::overview::Overview;
use crate::report::routes;
use crate::report::sheet::{self, SheetRow};
use crate::text::DisplayUnits;
use crate::tui::panes::Scene;
use crate::tui::session::Checked;

/// The start of the overview's title.
pub const OVERVIEW: &str = "Overview · ";

#[derive(Default)]
pub struct Sheet {
    pub title: String,
    pub rows: Vec<SheetRow>,
    pub is_draft: bool,
}

pub enum WantedSheet {
    Attributes { ways: Option<Arc<StepFreeWays>> },
    Properties,
    Overview(OverviewRequest),
}

pub struct OverviewRequest {
    /// The files that are not hidden.
    pub shown: Arc<Project>,
    /// None until the rules have ended.
    pub checked: Option<Arc<Checked>>,
    pub baseline: Arc<Baseline>,
    /// A draft has no size, so it would make an overview that is on show flicker.
    pub wants_draft: bool,
}

pub struct SheetRequest {
    wanted: WantedSheet,
    project: Arc<Project>,
    subject: Option<ElementId>,
    units: DisplayUnits,
}

/// Stands for a [`SheetRequest`], without keeping anything alive.
pub type SheetKey = (Discriminant<WantedSheet>, Vec<Version>, Option<ElementId>, DisplayUnits);

impl SheetRequest {
    pub fn new(wanted: WantedSheet, Scene { session, selection }: &Scene) -> SheetRequest {
        let (project, units) = (session.project.clone(), session.units);
        SheetRequest { wanted, project, subject: selection.instance, units }
    }

    pub fn key(&self) -> SheetKey {
        let mut versions = vec![Version::of(&self.project)];
        match &self.wanted {
            WantedSheet::Attributes { ways } => versions.extend(ways.as_ref().map(Version::of)),
            WantedSheet::Properties => {}
            WantedSheet::Overview(OverviewRequest { shown, checked, baseline, .. }) => {
                versions.extend([Version::of(shown), Version::of(baseline)]);
                versions.extend(checked.as_ref().map(Version::of));
            }
        }
        (discriminant(&self.wanted), versions, self.subject, self.units)
    }

    pub fn read(&self, task: &Task<Sheet>) -> Sheet {
        let (project, units) = (&*self.project, self.units);
        let Some(subject) = self.subject.and_then(|one| project.get(one)) else {
            return Sheet::default();
        };
        let sheet =
            |rows, is_draft| Sheet { title: sheet::title(project, subject), rows, is_draft };
        let is_wanted_after = |draft: &[SheetRow]| {
            task.draft(sheet(draft.to_vec(), true));
            !task.progress.is_cancelled()
        };
        match &self.wanted {
            WantedSheet::Attributes { ways } => {
                let mut digest = Digest::of(project, subject, units);
                if let Some(ways) = ways {
                    digest.top.splice(..0, routes::sheet_rows(project, ways, subject, units));
                }
                let mut rows = digest.around_attributes(subject);
                match (is_wanted_after(&rows), subject.is_in_tree()) {
                    (false, _) => {}
                    (true, false) => rows.extend(sheet::users(subject)),
                    (true, true) => {
                        digest.add_rooms(project, subject, units);
                        rows = digest.around_attributes(subject);
                    }
                }
                sheet(rows, false)
            }
            WantedSheet::Properties => {
                let mut rows = sheet::properties(subject);
                if is_wanted_after(&rows) && subject.is_in_tree() {
                    rows.splice(..0, sheet::measurements(project, subject, units));
                    rows.extend(sheet::shape(project, subject, units));
                }
                sheet(rows, false)
            }
            WantedSheet::Overview(overview) => overview.read(subject, units, task),
        }
    }
}

impl OverviewRequest {
    /// The attributes of the project's record follow, if that is the subject.
    fn read(&self, subject: Instance, units: DisplayUnits, task: &Task<Sheet>) -> Sheet {
        let OverviewRequest { shown, checked, baseline, wants_draft } = self;
        let sheet = |overview: &Overview, is_draft| {
            let mut rows = overview.rows(units);
            if subject.is_a("IfcProject") {
                rows.extend(Digest::default().around_attributes(subject));
            }
            Sheet { title: format!("{OVERVIEW}{}", overview.title()), rows, is_draft }
        };
        let mut overview = Overview::new(shown);
        // The size needs every element's box. The rules work those out, and to do it sooner would
        // hold up the first frame.
        let Some(checked) = checked else { return sheet(&overview, false) };
        let is_shown = |finding: &&Finding| {
            shown.model(finding.file).is_some()
                && finding.other.is_none_or(|other| shown.get(other).is_some())
        };
        let to_fix = checked.to_fix(baseline).map(|(finding, _)| finding).filter(is_shown);
        overview.set_findings(to_fix, |one| {
            checked.owners[checked.report.findings.element_offset(one)?]
        });
        if *wants_draft {
            task.draft(sheet(&overview, true));
        }
        overview.bounds = outer_bounds(&shown.geometry, &task.progress);
        sheet(&overview, false)
    }
}

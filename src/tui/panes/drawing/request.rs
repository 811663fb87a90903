//! All that a drawing depends on, and the work of making it.

use std::sync::Arc;

use glam::DVec3;

use crate::job::{Task, Version};
use crate::model::{ElementId, Instance};
use crate::plot::{self, Drawing, PlotOptions, Upright};
use crate::project::Project;
use crate::text::DisplayUnits;
use crate::tui::panes::Scene;
use crate::tui::session::{Compared, in_scope};

/// More old outlines than this would bury the plan.
const MOST_PREVIOUS: usize = 300;

/// The error is why there is nothing to draw, or empty if nothing is selected.
pub type Drawn = Result<Drawing, String>;

#[derive(Clone, Copy, PartialEq)]
pub enum WantedDrawing {
    /// With no height, the plan chooses one.
    Plan {
        cut_height: Option<f64>,
    },
    Unrolled,
    Upright(Upright),
}

pub struct DrawingRequest {
    wanted: WantedDrawing,
    project: Arc<Project>,
    subject: Option<ElementId>,
    options: PlotOptions,
    /// The export before this one, and what has changed since.
    earlier: Option<(Arc<Project>, Arc<Compared>)>,
    /// A removed element that is being looked at.
    removed: Option<ElementId>,
}

/// Stands for a [`DrawingRequest`], without keeping anything alive.
#[derive(PartialEq)]
pub struct RequestKey {
    wanted: WantedDrawing,
    /// Of the project, the matches, the comparison and the routes.
    versions: [Option<Version>; 4],
    /// The subject, and the removed element.
    elements: [Option<ElementId>; 2],
    units: DisplayUnits,
    spots: Vec<DVec3>,
}

impl DrawingRequest {
    pub fn new(wanted: WantedDrawing, Scene { session, selection }: &Scene) -> DrawingRequest {
        let mut options = PlotOptions {
            units: session.units,
            matches: selection.group.clone().or(session.filtering.matches.clone()),
            spots: selection.spots.clone(),
            ..PlotOptions::default()
        };
        if let WantedDrawing::Plan { cut_height } = wanted {
            options.cut_height = cut_height;
            options.access = session.ways().map(|ways| ways.access.clone());
        }
        let comparing = &session.comparing;
        DrawingRequest {
            wanted,
            project: session.shown.clone(),
            subject: selection.element,
            options,
            earlier: comparing.earlier().cloned().zip(comparing.comparison.clone()),
            removed: selection.removed,
        }
    }

    pub fn key(&self) -> RequestKey {
        let DrawingRequest { wanted, project, subject, options, earlier, removed } = self;
        RequestKey {
            wanted: *wanted,
            versions: [
                Some(Version::of(project)),
                options.matches.as_ref().map(Version::of),
                earlier.as_ref().map(|(_, comparison)| Version::of(comparison)),
                options.access.as_ref().map(Version::of),
            ],
            elements: [*subject, *removed],
            units: options.units,
            spots: options.spots.clone(),
        }
    }

    pub fn draw(&self, task: &Task<Drawn>) -> Drawn {
        let DrawingRequest { project, options, .. } = self;
        let subject =
            self.subject.and_then(|subject| project.get(subject)).ok_or_else(String::new)?;
        let upright = |kind| plot::upright(project, subject, kind, options, &task.progress);
        match self.wanted {
            WantedDrawing::Plan { .. } => self.plan(subject, task),
            // A stair that cannot be measured can still be cut through.
            WantedDrawing::Unrolled => plot::section(project, subject, options)
                .or_else(|_| upright(Upright::Cut { turn: 90.0, shift: 0.0 })),
            WantedDrawing::Upright(kind) => upright(kind),
        }
    }

    fn plan(&self, subject: Instance, task: &Task<Drawn>) -> Drawn {
        let mut draft = |so_far: &Drawing| task.draft(Ok(so_far.clone()));
        let mut drawing =
            plot::plan(&self.project, subject, &self.options, &task.progress, &mut draft)?;
        if let Some((earlier, comparison)) = &self.earlier {
            for (old, is_removed) in self.previous(comparison, subject) {
                if let Some(old) = earlier.get(old) {
                    drawing.add_previous(earlier, old, is_removed);
                }
            }
        }
        Ok(drawing)
    }

    /// The old selves of the subject and of what is in it, where they have moved, changed their
    /// shape or gone; and whether they have gone. What only has a new name stands where it stood.
    fn previous(&self, comparison: &Compared, subject: Instance) -> Vec<(ElementId, bool)> {
        if let Some(removed) = self.removed {
            return vec![(removed, true)];
        }
        let is_inside = in_scope(&self.project, Some(subject.element_id()));
        let changed = comparison.diff.changed.iter().filter(|changed| is_inside(changed.new));
        let reshaped =
            changed.filter(|one| one.changes.iter().any(|change| change.what.is_of_geometry()));
        let gone = comparison.removals.iter().filter(|gone| gone.place.is_some_and(&is_inside));
        let all =
            gone.map(|gone| (gone.old, true)).chain(reshaped.map(|changed| (changed.old, false)));
        all.take(MOST_PREVIOUS).collect()
    }
}

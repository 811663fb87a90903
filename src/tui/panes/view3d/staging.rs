//! Meshes the files, and makes a new stage whenever something else is to stand out on it.

use std::sync::Arc;

use super::narrowing::Narrowing;
use super::request::{Chosen, StageKey, StageRequest};
use crate::building::entrance_storey;
use crate::diff::Matching;
use crate::job::{Job, Pool, Version, Wake};
use crate::model::{ElementId, Instance};
use crate::progress::Progress;
use crate::render::{Stage, World};
use crate::tui::panes::Scene;

pub struct Staging {
    /// With the shapes that it was made from.
    world: Option<(Version, Arc<World>)>,
    /// A selection that does not stand out, until another one is made.
    pub muted: Option<ElementId>,
    /// Changes that the user has seen enough of.
    dismissed: Option<Version>,
    shown_changes: Option<Version>,
    meshing: Job<Version, World>,
    job: Job<StageKey, Stage>,
}

impl Staging {
    pub fn new(wake: &Wake) -> Staging {
        Staging {
            world: None,
            muted: None,
            dismissed: None,
            shown_changes: None,
            meshing: Job::new(Pool::Slow, wake),
            job: Job::new(Pool::Quick, wake),
        }
    }

    /// Gives each new stage once, with what was chosen on it.
    pub fn refresh(&mut self, narrowing: &Narrowing, scene: &Scene) -> Option<(Stage, Chosen)> {
        let world = self.current_world(scene)?;
        let request = self.stage_request(world, narrowing, scene);
        let chosen = request.chosen.clone();
        Some((self.job.update(request.key(), move |_| request.stage())?, chosen))
    }

    /// False if no changes are on show.
    pub fn dismiss_changes(&mut self) -> bool {
        let Some(shown) = self.shown_changes.take() else { return false };
        self.dismissed = Some(shown);
        true
    }

    pub fn carry_over(&mut self, matching: &Matching) {
        self.stop();
        self.muted = self.muted.and_then(|old| matching.new_of(old));
    }

    /// Another project has been opened.
    pub fn start_afresh(&mut self) {
        self.stop();
        self.world = None;
    }

    pub fn progress(&self) -> Option<&Progress> {
        self.meshing.progress().or(self.job.progress())
    }

    fn stop(&mut self) {
        self.meshing.stop();
        self.job.stop();
    }

    /// None while the files are being meshed.
    fn current_world(&mut self, Scene { session, .. }: &Scene) -> Option<Arc<World>> {
        let (project, version) = (session.shown.clone(), Version::of(&session.shown.geometry));
        if self.world.is_none() {
            // The tree opens on this storey, but the first view is of the whole building.
            self.muted = entrance_storey(&project.geometry).map(Instance::element_id);
        }
        let earlier = self.world.as_ref().map(|(_, world)| world.clone());
        let meshed = self.meshing.update(version.clone(), move |task| {
            World::after(earlier.as_deref(), &project, &task.progress)
        });
        if let Some(world) = meshed {
            self.world = Some((version.clone(), Arc::new(world)));
        }
        Some(self.world.as_ref().filter(|(known, _)| *known == version)?.1.clone())
    }

    fn stage_request(
        &mut self,
        world: Arc<World>,
        narrowing: &Narrowing,
        Scene { session, selection }: &Scene,
    ) -> StageRequest {
        // A look at a finding leaves the tree's own selection as it was.
        self.muted =
            self.muted.filter(|_| self.muted == selection.element || selection.group.is_some());
        let others = selection.group.clone().or(session.filtering.matches.clone());
        let changes = session.comparing.comparison.clone();
        let changes =
            changes.filter(|own| others.is_none() && self.dismissed != Some(Version::of(own)));
        self.shown_changes = changes.as_ref().map(Version::of);
        StageRequest {
            project: session.shown.clone(),
            world,
            others,
            changes,
            earlier: session.comparing.earlier().cloned(),
            chosen: Chosen {
                element: selection.element.filter(|_| self.muted != selection.element),
                removed: selection.removed,
                // A topic's view is shown as its sender saw it, with nothing cut away.
                spots: if selection.camera.is_some() {
                    Vec::new()
                } else {
                    selection.spots.clone()
                },
            },
            narrowing: narrowing.clone(),
        }
    }
}

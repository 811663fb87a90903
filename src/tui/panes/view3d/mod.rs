//! The 3D pane. Three jobs follow one another: the world, its stage, and a frame of that.

mod aim;
mod narrowing;
mod request;
mod sight;

use std::sync::Arc;

use glam::DVec2;
use ratatui::layout::{Position, Size};

use super::{Clicked, Content, Gesture, Pane, Scene};
use crate::building::entrance_storey;
use crate::diff::Matching;
use crate::job::{Job, Pool, Version, Wake};
use crate::model::{ElementId, Instance};
use crate::progress::Progress;
use crate::render::{Camera, Prominence, Shot, Stage, Strokes, World};
use crate::tui::cursor::Motion;
use crate::tui::frames::Frames;
use crate::tui::medium::Medium;
use crate::tui::pixels::Picture;
use crate::tui::widgets::Canvas;
use aim::Aim;
use narrowing::{Narrowing, moved_cut};
use request::{Chosen, StageKey, StageRequest};
use sight::{Sight, SightRequest};

/// What one key does: an orbit in degrees, a pan in heights of the picture, and a zoom.
const ORBIT_STEP: f64 = 10.0;
const PAN_STEP: f64 = 1.0 / 8.0;
const ZOOM_STEP: f64 = 1.3;
/// In degrees: the orbit of a drag across the picture's height.
const ORBIT_OF_DRAG: f64 = 150.0;
/// The longer side of a saved picture, in pixels.
const SAVED_PIXELS: f64 = 1600.0;

pub struct View3dPane {
    /// With the shapes that it was made from.
    world: Option<(Version, Arc<World>)>,
    stage: Option<Arc<Stage>>,
    sight: Option<Sight>,
    room: Option<(Size, Medium)>,
    aim: Aim,
    narrowing: Narrowing,
    cut: Option<f64>,
    /// The selection that the camera has last been brought to.
    followed: Chosen,
    /// A selection that does not stand out, until another one is made.
    muted: Option<ElementId>,
    /// Changes that the user has seen enough of.
    dismissed: Option<Version>,
    shown_changes: Option<Version>,
    do_arrows_orbit: bool,
    meshing: Job<Version, World>,
    staging: Job<StageKey, Stage>,
    frames: Frames<(Version, SightRequest), Sight>,
}

impl View3dPane {
    pub fn new(wake: &Wake) -> View3dPane {
        View3dPane {
            world: None,
            stage: None,
            sight: None,
            room: None,
            aim: Aim::default(),
            narrowing: Narrowing::default(),
            cut: None,
            followed: Chosen::default(),
            muted: None,
            dismissed: None,
            shown_changes: None,
            do_arrows_orbit: false,
            meshing: Job::new(Pool::Slow, wake),
            staging: Job::new(Pool::Quick, wake),
            frames: Frames::new(wake),
        }
    }

    pub fn isolate(&mut self, Scene { session, selection }: &Scene) {
        self.narrowing.isolate_next(&session.shown, selection);
        self.muted = selection.element.filter(|_| self.narrowing.isolated.is_empty());
        self.aim.show_everything();
    }

    pub fn look_through(&mut self, camera: Option<Camera>) {
        self.aim.look_through(camera);
    }

    pub fn hide(&mut self, element: ElementId) {
        self.narrowing.hide(element);
        if self.aim.is_close_up() {
            self.aim.hold();
        }
    }

    /// Another project has been opened.
    pub fn start_afresh(&mut self) {
        (self.aim, self.narrowing, self.cut) = Default::default();
        (self.world, self.stage, self.sight) = Default::default();
        self.meshing.stop();
        self.staging.stop();
        self.frames.stop();
    }

    /// The picture's width over its height.
    fn aspect(&self) -> f64 {
        let [width, height] =
            self.room.map_or([1; 2], |(size, medium)| sight::pixels(size, &medium));
        width.max(1) as f64 / height.max(1) as f64
    }

    /// From cells to heights of the picture.
    fn share(&self, cells: DVec2) -> DVec2 {
        let Size { width, height } = self.room.map(|(size, _)| size).unwrap_or_default();
        cells / DVec2::new(f64::from(width.max(1)) / self.aspect(), height.max(1).into())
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
            narrowing: self.narrowing.clone(),
        }
    }

    fn refresh_stage(&mut self, request: StageRequest) {
        let chosen = request.chosen.clone();
        let Some(stage) = self.staging.update(request.key(), move |_| request.stage()) else {
            return;
        };
        let aspect = self.aspect();
        if chosen != self.followed {
            self.aim.follow(&stage, aspect);
            self.followed = chosen;
        }
        self.aim.update(&stage, aspect, true);
        self.stage = Some(Arc::new(stage));
    }

    fn refresh_sight(&mut self) {
        let (Some(stage), Some((size, medium))) = (self.stage.clone(), self.room) else { return };
        self.aim.update(&stage, self.aspect(), false);
        let Some(camera) = self.aim.camera().filter(|_| size.area() > 0) else { return };
        let request = SightRequest { camera, cut: self.cut, size, medium };
        let sight = self.frames.update(
            (Version::of(&stage), request),
            |(_, before)| (before.camera, before.cut) != (request.camera, request.cut),
            move |finish, progress| request.sight(&stage, finish, progress),
        );
        self.sight = sight.or(self.sight.take());
    }

    fn arrow(&mut self, direction: DVec2) {
        if self.do_arrows_orbit {
            self.aim.orbit(-direction * ORBIT_STEP);
        } else {
            self.aim.pan(direction * PAN_STEP);
        }
    }

    /// Each kind of change that shows, after its colour or its sign.
    fn key_to_changes(&self) -> Vec<String> {
        let (Some(stage), Some((_, medium))) = (&self.stage, self.room) else { return Vec::new() };
        let kinds = [
            (Prominence::Added, "green", "+", "added"),
            (Prominence::Changed, "yellow", "~", "changed"),
            (Prominence::Removed, "red", "x", "removed"),
        ];
        let shown = kinds.into_iter().filter(|&(prominence, ..)| stage.has(prominence));
        let worded = |(_, colour, sign, what): (_, &str, &str, &str)| match medium.strokes {
            Strokes::Braille if medium.graphics.is_none() => what.to_owned(),
            Strokes::Ascii if medium.graphics.is_none() => format!("{sign} {what}"),
            _ => format!("{colour} {what}"),
        };
        shown.map(worded).collect()
    }
}

impl Pane for View3dPane {
    fn give_room(&mut self, size: Size, medium: Medium) {
        self.room = Some((size, medium));
    }

    fn refresh(&mut self, scene: &Scene) {
        if !scene.session.has_model || scene.session.is_opening() {
            return;
        }
        if let Some(world) = self.current_world(scene) {
            let request = self.stage_request(world, scene);
            self.refresh_stage(request);
        }
        self.refresh_sight();
    }

    fn progress(&self) -> Option<&Progress> {
        self.meshing.progress().or(self.staging.progress()).or(self.frames.progress())
    }

    fn carry_over(&mut self, matching: &Matching) {
        self.meshing.stop();
        self.staging.stop();
        self.aim.outlast_reload();
        self.narrowing.carry_over(matching);
        for element in [&mut self.muted, &mut self.followed.element] {
            *element = element.and_then(|old| matching.new_of(old));
        }
    }

    fn draw(&mut self, canvas: &mut Canvas, _: &Scene) {
        match &self.sight {
            Some(sight)
                if sight.stage.bounds().is_none() && sight.stage.focus_bounds().is_none() =>
            {
                canvas.notice("There is nothing to draw: no element has a shape.");
            }
            Some(sight) => sight.draw(canvas),
            None if self.progress().is_some() => canvas.notice("Building the 3D view…"),
            None => {}
        }
    }

    fn picture(&self) -> Option<Arc<Picture>> {
        let Sight { request, picture, stage, .. } = self.sight.as_ref()?;
        picture.clone().filter(|_| {
            Some((request.size, request.medium)) == self.room && !stage.world.is_empty()
        })
    }

    fn go(&mut self, motion: Motion) {
        match (motion, &self.stage) {
            (Motion::Up, _) => self.arrow(DVec2::NEG_Y),
            (Motion::Down, _) => self.arrow(DVec2::Y),
            (Motion::Left, _) => self.arrow(DVec2::NEG_X),
            (Motion::Right, _) => self.arrow(DVec2::X),
            (Motion::CloseAll, _) => self.aim.orbit(DVec2::X * ORBIT_STEP),
            (Motion::OpenAll, _) => self.aim.orbit(DVec2::NEG_X * ORBIT_STEP),
            (Motion::PageUp, _) => self.aim.zoom(ZOOM_STEP, DVec2::ZERO),
            (Motion::PageDown, _) => self.aim.zoom(1.0 / ZOOM_STEP, DVec2::ZERO),
            (Motion::Toggle, _) => self.do_arrows_orbit ^= true,
            (Motion::First, Some(stage)) => self.aim.fit(stage),
            _ => {}
        }
    }

    fn point(&mut self, at: Position, gesture: Gesture) -> Clicked {
        let cells = |right: i32, down: i32| DVec2::new(right.into(), down.into());
        match gesture {
            Gesture::Drag(right, down) => {
                self.aim.orbit(self.share(cells(right, down)) * ORBIT_OF_DRAG)
            }
            Gesture::Slide(right, down) => self.aim.pan(-self.share(cells(right, down))),
            Gesture::Wheel(steps) => {
                let place = self.share(cells(at.x.into(), at.y.into()) + 0.5);
                let middle = DVec2::new(self.aspect(), 1.0) / 2.0;
                self.aim.zoom(ZOOM_STEP.powi(-steps as i32), place - middle);
            }
            Gesture::Release => {
                let found = self.sight.as_ref().and_then(|sight| sight.element_at(at));
                // A click on nothing gives the building its colours back.
                self.muted = self.muted.or(self.followed.element).filter(|_| found.is_none());
                if self.aim.is_close_up() {
                    self.aim.hold();
                }
                return found.map_or(Clicked::Nothing, Clicked::Element);
            }
            Gesture::Press => {}
        }
        Clicked::Nothing
    }

    fn move_cut(&mut self, steps: i32) {
        let Some(stage) = &self.stage else { return };
        let subject = stage.focus_bounds().filter(|_| self.narrowing.isolated.is_empty());
        self.cut = stage.bounds().and_then(|whole| moved_cut(self.cut, steps, whole, subject));
    }

    fn leave(&mut self) -> bool {
        if self.narrowing.undo() || self.cut.take().is_some() {
            return true;
        }
        let has_changes = !self.key_to_changes().is_empty() && self.shown_changes.is_some();
        if has_changes {
            self.dismissed = self.shown_changes.take();
        }
        has_changes
    }

    fn caption(&self, Scene { session, .. }: &Scene) -> String {
        let omissions =
            self.stage.as_ref().map(|stage| stage.world.omissions()).unwrap_or_default();
        [omissions, self.narrowing.described(self.cut, session.units), self.key_to_changes()]
            .concat()
            .join(" · ")
    }

    fn activity(&self) -> &'static str {
        "drawing"
    }

    fn content(&self) -> Option<Content> {
        let Sight { request, stage, .. } = self.sight.as_ref()?;
        let size = DVec2::new(self.aspect(), 1.0) * SAVED_PIXELS / self.aspect().max(1.0);
        let shot = Shot::on_paper(request.camera, (size.x as usize, size.y as usize));
        Some(Content::View3d(stage.clone(), Shot { cut: request.cut, ..shot }))
    }

    fn hints(&self) -> &'static [(&'static str, &'static str)] {
        macro_rules! hints {
            ($arrows:literal, $other:literal) => {
                &[
                    ("←↓↑→", $arrows),
                    ("toggle", $other),
                    ("zoom-in", "in"),
                    ("zoom-out", "out"),
                    ("fit", "fit"),
                    ("isolate", "isolate"),
                    ("hide", "hide"),
                    ("cut-back", "cut lower"),
                    ("cut-forward", "higher"),
                    ("fill-screen", "enlarge"),
                    ("save", "save"),
                ]
            };
        }
        if self.do_arrows_orbit { hints!("orbit", "pan") } else { hints!("pan", "orbit") }
    }
}

//! The 3D pane. Three jobs follow one another: the world, its stage, and a frame of that.

mod aim;
mod frame;
mod narrowing;
mod request;
mod staging;

use std::sync::Arc;

use glam::DVec2;
use ratatui::layout::{Position, Size};

use super::{Clicked, Content, Gesture, Pane, Scene};
use crate::diff::Matching;
use crate::job::{Version, Wake};
use crate::model::ElementId;
use crate::progress::Progress;
use crate::render::{Camera, Prominence, Shot, Stage, Strokes};
use crate::tui::cursor::Motion;
use crate::tui::frames::Frames;
use crate::tui::medium::Medium;
use crate::tui::pixels::Picture;
use crate::tui::widgets::Canvas;
use aim::Aim;
use frame::{FrameRequest, ViewFrame};
use narrowing::{Narrowing, moved_cut};
use request::Chosen;
use staging::Staging;

/// What one key does: an orbit in degrees, a pan in heights of the picture, and a zoom.
const ORBIT_STEP: f64 = 10.0;
const PAN_STEP: f64 = 1.0 / 8.0;
const ZOOM_STEP: f64 = 1.3;
/// In degrees: the orbit of a drag across the picture's height.
const ORBIT_OF_DRAG: f64 = 150.0;
/// The longer side of a saved picture, in pixels.
const SAVED_PIXELS: f64 = 1600.0;

pub struct View3dPane {
    stage: Option<Arc<Stage>>,
    frame: Option<ViewFrame>,
    room: Option<(Size, Medium)>,
    aim: Aim,
    narrowing: Narrowing,
    cut: Option<f64>,
    /// The selection that the camera has last been brought to.
    followed: Chosen,
    do_arrows_orbit: bool,
    staging: Staging,
    frames: Frames<(Version, FrameRequest), ViewFrame>,
}

impl View3dPane {
    pub fn new(wake: &Wake) -> View3dPane {
        View3dPane {
            stage: None,
            frame: None,
            room: None,
            aim: Aim::default(),
            narrowing: Narrowing::default(),
            cut: None,
            followed: Chosen::default(),
            do_arrows_orbit: false,
            staging: Staging::new(wake),
            frames: Frames::new(wake),
        }
    }

    pub fn isolate(&mut self, Scene { session, selection }: &Scene) {
        self.narrowing.isolate_next(&session.shown, selection);
        self.staging.muted = selection.element.filter(|_| self.narrowing.isolated.is_empty());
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
        (self.stage, self.frame) = (None, None);
        self.staging.start_afresh();
        self.frames.stop();
    }

    /// The picture's width over its height.
    fn aspect(&self) -> f64 {
        let [width, height] =
            self.room.map_or([1; 2], |(size, medium)| frame::pixels(size, &medium));
        width.max(1) as f64 / height.max(1) as f64
    }

    /// From cells to heights of the picture.
    fn share(&self, cells: DVec2) -> DVec2 {
        let Size { width, height } = self.room.map(|(size, _)| size).unwrap_or_default();
        cells / DVec2::new(f64::from(width.max(1)) / self.aspect(), height.max(1).into())
    }

    fn refresh_stage(&mut self, scene: &Scene) {
        let Some((stage, chosen)) = self.staging.refresh(&self.narrowing, scene) else { return };
        let aspect = self.aspect();
        if chosen != self.followed {
            self.aim.follow(&stage, aspect);
            self.followed = chosen;
        }
        self.aim.update(&stage, aspect, true);
        self.stage = Some(Arc::new(stage));
    }

    fn refresh_frame(&mut self) {
        let (Some(stage), Some((size, medium))) = (self.stage.clone(), self.room) else { return };
        self.aim.update(&stage, self.aspect(), false);
        let Some(camera) = self.aim.camera().filter(|_| size.area() > 0) else { return };
        let request = FrameRequest { camera, cut: self.cut, size, medium };
        let frame = self.frames.update(
            (Version::of(&stage), request),
            |(_, before)| (before.camera, before.cut) != (request.camera, request.cut),
            move |finish, progress| request.draw(&stage, finish, progress),
        );
        self.frame = frame.or(self.frame.take());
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
        self.refresh_stage(scene);
        self.refresh_frame();
    }

    fn progress(&self) -> Option<&Progress> {
        self.staging.progress().or(self.frames.progress())
    }

    fn carry_over(&mut self, matching: &Matching) {
        self.staging.carry_over(matching);
        self.aim.outlast_reload();
        self.narrowing.carry_over(matching);
        self.followed.element = self.followed.element.and_then(|old| matching.new_of(old));
    }

    fn draw(&mut self, canvas: &mut Canvas, _: &Scene) {
        match &self.frame {
            Some(frame)
                if frame.stage.bounds().is_none() && frame.stage.focus_bounds().is_none() =>
            {
                canvas.notice("There is nothing to draw: no element has a shape.");
            }
            Some(frame) => frame.draw(canvas),
            None if self.progress().is_some() => canvas.notice("Building the 3D view…"),
            None => {}
        }
    }

    fn picture(&self) -> Option<Arc<Picture>> {
        let ViewFrame { request, picture, stage, .. } = self.frame.as_ref()?;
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
                let found = self.frame.as_ref().and_then(|frame| frame.element_at(at));
                // A click on nothing gives the building its colours back.
                self.staging.muted =
                    self.staging.muted.or(self.followed.element).filter(|_| found.is_none());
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
        self.narrowing.undo()
            || self.cut.take().is_some()
            || !self.key_to_changes().is_empty() && self.staging.dismiss_changes()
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
        let ViewFrame { request, stage, .. } = self.frame.as_ref()?;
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

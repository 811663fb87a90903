//! The Plan and Section panes.

mod cutting;
mod measuring;
mod pictured;
mod request;

use std::ops::RangeInclusive;
use std::sync::Arc;

use glam::DVec2;
use ratatui::layout::{Position, Size};

use super::{Clicked, Content, Gesture, Pane, Scene};
use crate::diff::Matching;
use crate::job::{Job, Pool, Wake};
use crate::model::ElementId;
use crate::plot::{Drawing, Glyphs, View};
use crate::progress::Progress;
use crate::text::of_sure_width;
use crate::tui::cursor::Motion;
use crate::tui::medium::Medium;
use crate::tui::pixels::Picture;
use crate::tui::widgets::Canvas;
use cutting::Cutting;
use measuring::PointPicking;
use pictured::Pictured;
use request::{DrawingRequest, Drawn, RequestKey, WantedDrawing};

/// An arrow key pans by this share of the pane.
const PAN_SHARE: f64 = 1.0 / 8.0;
/// How many steps the view may zoom out and in. Beyond them nothing can be made out.
const ZOOM_STEPS: RangeInclusive<i32> = -16..=24;

#[derive(Clone, Copy, PartialEq)]
pub enum Projection {
    Plan,
    Section,
}

pub struct DrawingPane {
    projection: Projection,
    glyphs: Glyphs,
    drawn: Result<Arc<Drawing>, String>,
    pictured: Pictured,
    subject: Option<ElementId>,
    /// Whether the subject is a ramp or a stair.
    can_unroll: bool,
    cutting: Cutting,
    measuring: Option<PointPicking>,
    view: View,
    size: Size,
    job: Job<RequestKey, Drawn>,
}

impl DrawingPane {
    pub fn new(projection: Projection, glyphs: Glyphs, wake: &Wake) -> DrawingPane {
        let (subject, can_unroll, cutting, measuring, view, size) = Default::default();
        let (drawn, job) = (Err(String::new()), Job::new(Pool::Quick, wake));
        DrawingPane {
            pictured: Pictured::new(wake),
            projection,
            glyphs,
            drawn,
            subject,
            can_unroll,
            cutting,
            measuring,
            view,
            size,
            job,
        }
    }

    pub fn drawing(&self) -> Option<&Drawing> {
        self.drawn.as_deref().ok()
    }

    fn zoom(&mut self, steps: i32) {
        self.view.zoom = (self.view.zoom + steps).clamp(*ZOOM_STEPS.start(), *ZOOM_STEPS.end());
    }

    fn fit(&mut self) {
        (self.view.zoom, self.view.offset) = Default::default();
    }

    pub fn next_side(&mut self) {
        self.cutting.next_side(self.can_unroll);
        self.start_afresh();
    }

    /// Starts to measure, or picks the point under the cross.
    pub fn measure(&mut self) {
        let Size { width, height } = self.size;
        if let Some(measuring) = &mut self.measuring {
            measuring.pick();
        } else if let Ok(drawing) = &self.drawn {
            let middle = drawing.point_at(self.view, width, height, (width / 2, height / 2));
            self.measuring = Some(PointPicking::at(middle));
            self.move_cross(DVec2::ZERO);
        }
    }

    fn start_afresh(&mut self) {
        self.fit();
        self.measuring = None;
    }

    /// In metres.
    fn cell(&self) -> DVec2 {
        let Size { width, height } = self.size;
        self.drawing().map_or(DVec2::ZERO, |drawing| drawing.cell_size(self.view, width, height))
    }

    /// Moves the view by so many cells, right and up.
    fn pan(&mut self, cells: DVec2) {
        self.view.offset += cells * self.cell();
    }

    /// By so many cells, right and up. At the edge of the pane the view follows it.
    fn move_cross(&mut self, cells: DVec2) {
        let (cell, Size { width, height }) = (self.cell(), self.size);
        let (Some(measuring), Ok(drawing)) = (&mut self.measuring, &self.drawn) else { return };
        measuring.move_to(measuring.cursor + cells * cell, drawing, cell);
        if !drawing.shows(self.view, width, height, measuring.cursor) {
            self.pan(cells);
        }
    }

    fn arrow(&mut self, direction: DVec2) {
        if self.measuring.is_some() {
            self.move_cross(direction);
        } else {
            self.pan(
                direction * DVec2::new(self.size.width.into(), self.size.height.into()) * PAN_SHARE,
            );
        }
    }

    fn turn_cut(&mut self, steps: i32) {
        if self.projection == Projection::Section {
            if !self.cutting.go_to_cut(self.can_unroll) {
                self.cutting.turn(steps);
            }
            self.start_afresh();
        }
    }

    fn click(&mut self, at: Position) -> Option<ElementId> {
        let (cell, Size { width, height }) = (self.cell(), self.size);
        let drawing = self.drawn.as_ref().ok()?;
        let Some(measuring) = &mut self.measuring else {
            return drawing.element_at(self.view, width, height, at.into());
        };
        measuring.move_to(drawing.point_at(self.view, width, height, at.into()), drawing, cell);
        measuring.pick();
        None
    }

    fn request(&self, scene: &Scene) -> DrawingRequest {
        let wanted = match (self.projection, self.cutting.upright(self.can_unroll)) {
            (Projection::Plan, _) => WantedDrawing::Plan { cut_height: self.cutting.height() },
            (Projection::Section, Some(kind)) => WantedDrawing::Upright(kind),
            (Projection::Section, None) => WantedDrawing::Unrolled,
        };
        DrawingRequest::new(wanted, scene)
    }
}

impl Pane for DrawingPane {
    fn refresh(&mut self, scene: &Scene) {
        let (subject, project) = (scene.selection.element, &scene.session.shown);
        if std::mem::replace(&mut self.subject, subject) != subject {
            self.start_afresh();
            // A plan keeps its height, so that one can look at every storey's ceiling in turn.
            if self.projection == Projection::Section {
                self.cutting.centre();
            }
        }
        let element = subject.and_then(|subject| project.get(subject));
        self.can_unroll = element.is_some_and(|element| project.flights.is_measured(element));
        let request = self.request(scene);
        if let Some(drawn) = self.job.update(request.key(), move |task| request.draw(task)) {
            self.drawn = drawn.map(Arc::new);
        }
        self.view.tape = self.measuring.as_ref().map(|measuring| measuring.tape);
        self.view.cell_shape = self.pictured.cell_shape();
        self.pictured.refresh(self.drawn.as_ref().ok(), self.view);
    }

    fn give_room(&mut self, size: Size, medium: Medium) {
        self.pictured.room = Some((size, medium));
    }

    fn picture(&self) -> Option<Arc<Picture>> {
        self.pictured.picture()
    }

    fn progress(&self) -> Option<&Progress> {
        self.job.progress().or(self.pictured.progress())
    }

    fn carry_over(&mut self, matching: &Matching) {
        self.job.stop();
        self.subject = self.subject.and_then(|old| matching.new_of(old));
    }

    fn draw(&mut self, canvas: &mut Canvas, _: &Scene) {
        let area = canvas.area;
        self.size = area.as_size();
        let drawing = match &self.drawn {
            Ok(drawing) => drawing,
            Err(reason) if reason.is_empty() => return,
            Err(reason) => return canvas.notice(&format!("There is nothing to draw: {reason}.")),
        };
        // A picture is on its way, or is there: only the legend is text.
        let runs = if self.view.cell_shape.is_some() { Drawing::legend } else { Drawing::cells };
        for run in runs(drawing, self.view, area.width, area.height, self.glyphs) {
            if run.row < area.height
                && let Some(room) = area.width.checked_sub(run.column)
            {
                let (x, y, style) =
                    (area.x + run.column, area.y + run.row, canvas.theme.role(run.role));
                canvas.buffer.set_stringn(x, y, of_sure_width(&run.text), room.into(), style);
            }
        }
    }

    fn go(&mut self, motion: Motion) {
        match motion {
            Motion::Up => self.arrow(DVec2::Y),
            Motion::Down => self.arrow(DVec2::NEG_Y),
            Motion::Left => self.arrow(DVec2::NEG_X),
            Motion::Right => self.arrow(DVec2::X),
            Motion::PageUp => self.zoom(1),
            Motion::PageDown => self.zoom(-1),
            Motion::First => self.fit(),
            Motion::OpenAll => self.turn_cut(1),
            Motion::CloseAll => self.turn_cut(-1),
            Motion::Toggle if self.measuring.is_some() => self.measure(),
            _ => {}
        }
    }

    fn point(&mut self, at: Position, gesture: Gesture) -> Clicked {
        let cells = |at: Position| DVec2::new(at.x.into(), -f64::from(at.y));
        match gesture {
            Gesture::Drag(right, down) | Gesture::Slide(right, down) => {
                self.pan(DVec2::new((-right).into(), down.into()))
            }
            Gesture::Wheel(steps) => {
                // What is under the pointer stays under it.
                let centre = cells(Position::new(self.size.width, self.size.height)) / 2.0;
                self.pan(cells(at) - centre);
                self.zoom(-steps as i32);
                self.pan(centre - cells(at));
            }
            Gesture::Release => return self.click(at).map_or(Clicked::Nothing, Clicked::Element),
            Gesture::Press => {}
        }
        Clicked::Nothing
    }

    fn move_cut(&mut self, steps: i32) {
        if self.projection == Projection::Section && self.cutting.go_to_cut(self.can_unroll) {
            self.start_afresh();
        } else {
            self.cutting.shift(steps, self.drawn.as_deref().ok());
        }
    }

    fn leave(&mut self) -> bool {
        self.measuring.take().is_some()
    }

    fn caption(&self, scene: &Scene) -> String {
        self.measuring.as_ref().map(|one| one.caption(scene.session.units)).unwrap_or_default()
    }

    fn activity(&self) -> &'static str {
        "drawing"
    }

    fn content(&self) -> Option<Content> {
        let drawing = self.drawing()?;
        Some(Content::Drawing(drawing.clone().into(), drawing.kind_name()))
    }

    fn hints(&self) -> &'static [(&'static str, &'static str)] {
        match self.projection {
            _ if self.measuring.is_some() => &[
                ("←↓↑→", "move the cross"),
                ("distance", "or a click picks"),
                ("leave", "end"),
                ("zoom-in", "in"),
                ("zoom-out", "out"),
            ],
            Projection::Plan => &[
                ("zoom-in", "in"),
                ("zoom-out", "out"),
                ("fit", "fit"),
                ("←↓↑→", "pan"),
                ("fill-screen", "enlarge"),
                ("routes", "wheelchair"),
                ("distance", "distance"),
                ("cut-back", "cut lower"),
                ("cut-forward", "higher"),
                ("save", "save"),
                ("next-pane", "pane"),
            ],
            Projection::Section => &[
                ("side", "next side"),
                ("cut-back", "cut nearer"),
                ("cut-forward", "further"),
                ("open-all", "turn"),
                ("distance", "distance"),
                ("zoom-in", "in"),
                ("zoom-out", "out"),
                ("fit", "fit"),
                ("fill-screen", "enlarge"),
                ("save", "save"),
            ],
        }
    }
}

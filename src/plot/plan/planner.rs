//! Gathers traced elements into a drawing, and shows it while it grows.

use std::sync::Arc;
use std::time::{Duration, Instant};

use foldhash::HashSet;
use glam::DVec2;

use super::tracer::{Trace, Tracer};
use super::{extent, stairs_and_ramps};
use crate::building::{Category, Level, storey_height};
use crate::geometry::Bounds;
use crate::model::{ElementId, Instance};
use crate::parallel;
use crate::plot::drawing::{Drawing, Figure, Wording, short};
use crate::plot::rect::Rect;
use crate::progress::Progress;
use crate::text::fit;

/// How many elements are traced between two looks at the clock.
const BATCH: usize = 128;
/// Often enough to look alive, and seldom enough to cost little.
const DRAFT_INTERVAL: Duration = Duration::from_millis(250);

/// Around a selection, as a share of its size and at least in metres: enough to see what it meets.
const MARGIN_SHARE: f64 = 0.1;
const LEAST_MARGIN: f64 = 0.8;
/// In metres: about half a room.
const AROUND_SPOTS: f64 = 2.0;
/// In metres. What reaches less far into a storey only touches its floor or its ceiling.
const LEAST_OVERLAP: f64 = 0.01;
/// In metres: a tall storey, for one that has none above it.
const TOP_STOREY_HEIGHT: f64 = 4.5;
/// In columns: the lengths to which a storey's name is cut in a narrow pane.
const SHORT_NAMES: [usize; 3] = [24, 14, 8];

/// How the first view follows what is drawn.
#[derive(Clone, Copy, PartialEq)]
pub enum PlanFraming {
    Tight,
    /// With some of the surroundings.
    Loose,
    Fixed,
}

pub struct Planner<'a> {
    pub tracer: &'a Tracer<'a>,
    pub drawing: Drawing,
    pub framing: PlanFraming,
    /// What a loose framing takes in besides: the selection's room.
    pub room: Rect,
    progress: &'a Progress,
    draft: &'a mut dyn FnMut(&Drawing),
    last_draft: Option<Instant>,
    traced: HashSet<ElementId>,
    /// Figures that are not yet in the drawing, which sorts them as they are added.
    pending: Vec<Figure>,
}

impl<'a> Planner<'a> {
    /// In metres: further than any model reaches.
    pub const EVERYWHERE: f64 = 1e9;

    pub fn new(
        tracer: &'a Tracer<'a>,
        drawing: Drawing,
        progress: &'a Progress,
        draft: &'a mut dyn FnMut(&Drawing),
    ) -> Planner<'a> {
        let (traced, pending) = Default::default();
        Planner {
            tracer,
            drawing,
            framing: PlanFraming::Tight,
            room: Rect::default(),
            progress,
            draft,
            last_draft: None,
            traced,
            pending,
        }
    }

    /// Adds those of the elements that are not drawn yet.
    pub fn trace<'m>(
        &mut self,
        elements: impl IntoIterator<Item = Instance<'m>>,
        trace: impl Fn(Instance) -> Trace + Sync,
    ) {
        let fresh = elements.into_iter().filter(|element| self.traced.insert(element.element_id()));
        let mut fresh: Vec<(usize, Instance)> = fresh.enumerate().collect();
        // Walls come first, and each batch is spread over the whole, so the view soon settles.
        let batches = fresh.len().div_ceil(BATCH);
        fresh.sort_by_cached_key(|&(n, one)| {
            (self.tracer.categories.of(one) != Category::Wall, n % batches)
        });
        self.progress.start(batches);
        for batch in fresh.chunks(BATCH).take_while(|_| !self.progress.is_cancelled()) {
            let traces: Vec<Trace> = parallel::map(batch, |&(_, element)| trace(element));
            for trace in traces {
                self.take(trace);
            }
            self.progress.advance();
            if self.last_draft.is_none_or(|last| last.elapsed() >= DRAFT_INTERVAL) {
                self.show();
            }
        }
    }

    pub fn take(&mut self, trace: Trace) {
        self.pending.extend(trace.figures);
        self.drawing.labels.extend(trace.labels);
        self.drawing.doubts.extend(trace.doubt);
    }

    /// Lets every element be traced again.
    pub fn forget_traced(&mut self) {
        self.traced.clear();
    }

    pub fn context<'m>(
        &mut self,
        elements: impl IntoIterator<Item = Instance<'m>>,
        level: Option<Level>,
    ) {
        let tracer = self.tracer;
        self.trace(elements, |element| tracer.context(element, level));
    }

    /// Like [`Planner::context`], for elements that may be of any storey.
    pub fn context_at(&mut self, mut elements: Vec<Instance>, level: Level) {
        let (tracer, ceiling) = (self.tracer, self.ceiling(level));
        let is_in_storey = |bounds: Bounds| {
            bounds.max.z > level.floor + LEAST_OVERLAP && bounds.min.z < ceiling - LEAST_OVERLAP
        };
        elements.retain(|&one| {
            !tracer.is_overlay(one)
                || tracer.project.geometry.rough_bounds(one).is_none_or(is_in_storey)
        });
        self.context(elements, Some(level));
    }

    /// All that is at a level in this part of the page, and the services overhead.
    pub fn context_around(&mut self, area: Rect, level: Level) {
        let mut near = self.near(area, level.range());
        let overhead = self.near(area, [level.cut, self.ceiling(level).max(level.cut)]);
        near.extend(overhead.into_iter().filter(|&one| self.tracer.is_overlay(one)));
        self.context_at(near, level);
    }

    /// The height of the next storey up.
    fn ceiling(&self, level: Level) -> f64 {
        let storeys = self.tracer.main_file.all("IfcBuildingStorey");
        let heights = storeys.filter_map(|one| storey_height(&self.tracer.project.geometry, one));
        let above = heights.filter(|&height| height > level.floor + Level::REACH);
        above.reduce(f64::min).unwrap_or(level.floor + TOP_STOREY_HEIGHT)
    }

    /// Makes the first view show the marked places closely, if there are any.
    pub fn frame_spots(&mut self) {
        if !self.drawing.spots.is_empty() {
            self.drawing.focus =
                Rect::around(self.drawing.spots.iter().copied()).grown(AROUND_SPOTS);
            self.framing = PlanFraming::Fixed;
        }
    }

    /// The elements of any storey that reach into this part of the page, between two heights.
    pub fn near(&self, area: Rect, [bottom, top]: [f64; 2]) -> Vec<Instance<'a>> {
        if self.progress.is_cancelled() {
            return Vec::new();
        }
        let world = Rect::around(area.corners().map(|corner| self.tracer.compass.to_world(corner)));
        let bounds = Bounds { min: world.min.extend(bottom), max: world.max.extend(top) };
        let mut near = Vec::new();
        for element in self.tracer.project.geometry.near(bounds) {
            near.push(element);
            // A stair is drawn by its whole, which may have no Body to be found by.
            if self.tracer.categories.of(element) == Category::StairOrRamp {
                near.push(stairs_and_ramps::whole(self.tracer, element));
            }
        }
        near
    }

    /// Brings the drawing up to date, and says whether there is anything to see in it.
    pub fn settle(&mut self) -> bool {
        self.drawing.add(self.pending.drain(..));
        if self.framing != PlanFraming::Fixed {
            let focus = extent::focus(self.drawing.figures.iter().map(Arc::as_ref));
            let margin = (focus.size().max_element() * MARGIN_SHARE).max(LEAST_MARGIN);
            self.drawing.focus = if self.framing == PlanFraming::Loose && !focus.is_empty() {
                focus.grown(margin).union(self.room.grown(LEAST_MARGIN))
            } else {
                focus
            };
        }
        !self.drawing.focus.is_empty()
    }

    pub fn show(&mut self) {
        if self.settle() {
            (self.draft)(&self.drawing);
            self.last_draft = Some(Instant::now());
        }
    }

    /// The part of the page that is in view, grown by a margin; or all of it if nothing is.
    pub fn around_focus(&mut self, margin: f64) -> Rect {
        if self.settle() {
            return self.drawing.focus.grown(margin);
        }
        Rect::around([DVec2::ZERO]).grown(Planner::EVERYWHERE)
    }

    pub fn figures(&self, wanted: impl Fn(&Figure) -> bool) -> Vec<&Figure> {
        self.drawing.figures.iter().map(Arc::as_ref).filter(|figure| wanted(figure)).collect()
    }

    /// Says where the plan is cut, or with no level that it is seen from above.
    pub fn caption(&mut self, storey: Option<Instance>, level: Option<Level>) {
        self.drawing.level = level;
        let how = match self.drawing.cut_height() {
            Some(height) => format!("cut {} above the floor", self.drawing.units.length(height)),
            None => "seen from above".into(),
        };
        self.caption_saying(storey, how);
    }

    /// In a narrow place the storey's name is the last to go.
    pub fn caption_saying(&mut self, storey: Option<Instance>, how: String) {
        let Some(storey) = storey.filter(|one| one.is_a("IfcBuildingStorey")) else {
            self.drawing.caption = Wording::new([how]);
            return;
        };
        let name = short(&storey.label());
        let shorter = SHORT_NAMES.map(|columns| fit(&name, columns).into_owned());
        let whole = [format!("{name}, {how}"), name];
        self.drawing.caption = Wording::new(whole.into_iter().chain(shorter));
    }
}

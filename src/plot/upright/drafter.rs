//! Chooses what an elevation or a cut shows, and puts it together.

use glam::{DAffine3, DVec2, DVec3, dvec2};

use super::sight::{self, ElementInView};
use super::viewpoint::{self, Subject};
use super::{depth, slice};
use crate::building::{self, Categories, Category};
use crate::geometry::{Bounds, NoShape};
use crate::model::Instance;
use crate::parallel;
use crate::plot::doubts::Doubt;
use crate::plot::drawing::{DimensionLine, Drawing, Figure, Label, Wording};
use crate::plot::plan::room_label;
use crate::plot::rect::Rect;
use crate::plot::{PlotOptions, Role};
use crate::progress::Progress;
use crate::project::Project;

// Lengths are in metres.

/// What the first view shows around a selection, as a share of its size and at least.
const MARGIN_SHARE: f64 = 0.12;
const LEAST_MARGIN: f64 = 1.2;
/// How much further its surroundings are drawn: to the sides, up and down, and behind it.
const SURROUNDINGS: DVec3 = DVec3::new(10.0, 5.0, 30.0);
/// Around a place: room for its outermost lines, and for the ground beside it.
const RIM: f64 = 0.05;
const GROUND_BESIDE: f64 = 2.0;
/// More elements than these are not cut through, but counted.
const MOST_CUT: usize = 20_000;

pub struct Drafter<'a> {
    pub project: &'a Project,
    pub options: &'a PlotOptions,
    pub categories: Categories,
    pub subject: Subject<'a>,
    pub is_cut: bool,
    pub view: DAffine3,
    /// Around the subject, in the view's coordinates. The plane of the drawing is at z = 0.
    pub bounds: Bounds,
}

impl<'a> Drafter<'a> {
    /// Gives the part of the page that it has drawn.
    pub fn draw(&self, drawing: &mut Drawing, subject: Instance, progress: &Progress) -> Rect {
        let (own, is_place) = (Rect::of(self.bounds), self.subject.is_place);
        let margin = (own.size().max_element() * MARGIN_SHARE).max(LEAST_MARGIN);
        // A place is seen by itself, but a cut through a storey shows the floors around it too.
        let is_alone = is_place && !(self.is_cut && subject.is_a("IfcBuildingStorey"));
        let reach = if is_alone { DVec3::splat(RIM) } else { SURROUNDINGS + margin };
        let space = Bounds { min: self.bounds.min - reach, max: self.bounds.max + reach };
        let (window, mut candidates) = (Rect::of(space), self.candidates(is_alone));
        if is_place {
            let is_stray =
                |one: &&ElementInView| self.is_own(one.element) && !one.bounds.intersects(space);
            drawing.left_out = candidates.iter().filter(is_stray).count();
            drawing.doubts = self.without_shape();
        }
        candidates.retain(|one| one.bounds.intersects(space) && one.bounds.max.z > 0.0);
        if self.is_cut || is_void(subject) {
            self.cut_through(drawing, &candidates, window, progress);
        }
        candidates.retain(|one| is_place || !is_void(one.element));
        let sight = sight::look(&self.project.geometry, candidates, self.view, window, progress);
        drawing.left_out += sight.left_out;
        drawing.doubts.extend(sight.doubts);
        drawing.add(sight.figures);

        let is_own =
            |figure: &Figure| figure.element.is_some_and(|one| self.subject.ids.contains(&one));
        let exact = drawing.figures.iter().filter(|one| is_own(one) && !one.style.is_tint());
        let drawn: Rect = exact.map(|figure| figure.bounds).collect();
        // A cut keeps its place on the page while it moves.
        drawing.focus = if !is_place {
            own.grown(margin)
        } else if self.is_cut || drawn.is_empty() {
            own
        } else {
            drawn
        };
        if !drawn.is_empty() {
            drawing.dimensions = dimensions(drawn, self.options);
        }
        let beside = DVec2::X * GROUND_BESIDE;
        self.ground(drawing, Rect { min: window.min - GROUND_BESIDE, max: window.max + beside });
        window
    }

    fn is_own(&self, element: Instance) -> bool {
        self.subject.ids.contains(&element.element_id())
    }

    fn candidates(&self, is_alone: bool) -> Vec<ElementInView<'a>> {
        let mut all = self.subject.parts.clone();
        if !is_alone {
            let built = viewpoint::built(&self.project.geometry, &self.categories);
            all.extend(built.into_iter().filter(|&(one, _)| !self.is_own(one)));
        }
        parallel::map(&all, |&(element, bounds)| {
            let (mut role, mut advance) = (Role::Surroundings, 0.0);
            if !self.subject.is_place && self.is_own(element) {
                role = Role::Selection;
                advance = if self.is_cut { 0.0 } else { self.bounds.max.z };
            } else if self.options.is_match(element) {
                role = Role::Match;
            }
            let is_glazed = match self.categories.of(element) {
                Category::Wall => element.is_a("IfcPlate"),
                category => category == Category::Window,
            };
            ElementInView {
                element,
                bounds: bounds.transformed(self.view),
                role,
                is_glazed,
                advance,
            }
        })
    }

    /// Fills what the plane passes through, and names the rooms that it opens.
    fn cut_through(
        &self,
        drawing: &mut Drawing,
        candidates: &[ElementInView],
        window: Rect,
        progress: &Progress,
    ) {
        let geometry = &self.project.geometry;
        let crossing = candidates.iter().filter(|one| one.bounds.min.z <= 0.0);
        let mut met = Vec::from_iter(crossing.map(|one| (one.element, one.role.max(Role::Cut))));
        drawing.left_out += met.len().saturating_sub(MOST_CUT);
        met.truncate(MOST_CUT);
        if self.is_cut {
            let rooms = Vec::from_iter(self.project.all("IfcSpace"));
            met.extend(parallel::flat_map(&rooms, |&room| {
                let bounds = geometry.rough_bounds(room)?.transformed(self.view);
                let is_met =
                    bounds.min.z < 0.0 && bounds.max.z > 0.0 && Rect::of(bounds).meets(window);
                let is_drawn = self.subject.parts.len() == 1 && self.is_own(room);
                if is_met && !is_drawn { Some((room, Role::Surroundings)) } else { None }
            }));
        }
        let slices = parallel::flat_map(&met, |&(element, role)| {
            let body = geometry.body(element).ok().filter(|_| !progress.is_cancelled())?;
            let (figure, doubt) =
                slice::slice(&body, self.categories.of(element), role, self.view, window);
            Some((element, Figure { element: Some(element.element_id()), ..figure }, doubt))
        });
        let mut figures = Vec::new();
        for (element, figure, doubt) in slices.into_iter().filter(|slice| !slice.1.paths.is_empty())
        {
            if element.is_a("IfcSpace") {
                let label = room_label(element, &figure, self.options.units);
                drawing.labels.extend(label.map(|label| Label { note: None, ..label }));
            }
            drawing.doubts.extend(doubt.map(|reason| Doubt::uncertain(element, reason)));
            figures.push(figure);
        }
        drawing.add(figures);
    }

    /// The line along which the plane meets the sites. Their hills would hide the building.
    fn ground(&self, drawing: &mut Drawing, window: Rect) {
        let is_drawn = |site: &Instance| self.subject.parts.iter().any(|(part, _)| part == site);
        for site in self.project.all("IfcSite").filter(|site| !is_drawn(site)) {
            if let Ok(body) = self.project.geometry.body(site) {
                let (mut figure, _) =
                    slice::slice(&body, Category::Terrain, Role::Cut, self.view, window);
                // The sides of a block of ground are no part of the land.
                figure.paths.retain(|line| (line[1].x - line[0].x).abs() > depth::FLUSH);
                drawing.add([Figure { element: Some(site.element_id()), ..figure }]);
            }
        }
    }

    /// The subject's elements that should be drawn, but have no shape to say where.
    fn without_shape(&self) -> Vec<Doubt> {
        let (project, mut unplaced) = (self.project, self.subject.ids.clone());
        for (part, _) in &self.subject.parts {
            unplaced.remove(&part.element_id());
        }
        parallel::flat_map(&Vec::from_iter(unplaced), |&id| {
            let element = project.at(id);
            if !element.is_a("IfcElement") || self.categories.of(element) == Category::Unseen {
                return None;
            }
            match project.geometry.body(element).err()? {
                NoShape::Failed(reason) => Some(Doubt::not_drawn(element, reason)),
                NoShape::NoBody if building::is_shown_by_others(&project.geometry, element) => None,
                NoShape::NoBody => Some(Doubt::not_drawn(element, "it has no Body".into())),
            }
        })
    }
}

/// A room or an opening hides nothing, and is seen from inside.
pub fn is_void(element: Instance) -> bool {
    element.is_any(&["IfcSpace", "IfcSpatialZone", "IfcFeatureElementSubtraction"])
}

/// Its width under it, and its height to its right.
fn dimensions(Rect { min, max }: Rect, options: &PlotOptions) -> Vec<DimensionLine> {
    let corner = dvec2(max.x, min.y);
    let sides = [([min, corner], DVec2::NEG_Y, -min.y), ([corner, max], DVec2::X, max.x)];
    let long = sides.into_iter().filter(|([a, b], ..)| a.distance(*b) > depth::FLUSH);
    let lines = long.map(|(ends, outward, beyond)| {
        let length = Wording::new([options.units.length(ends[0].distance(ends[1]))]);
        DimensionLine::new(ends, outward, Some(beyond), vec![length])
    });
    lines.collect()
}

//! Turns one element into the figures and labels of a plan.

use super::tracer::{Trace, Tracer};
use super::{alignment, doors_and_windows, extent, stairs_and_ramps};
use crate::building::{Category, Level, is_shown_by_others};
use crate::geometry::{Body, NoShape, Region};
use crate::model::Instance;
use crate::plot::Role;
use crate::plot::drawing::{Figure, Label, Style, Wording};
use crate::text::DisplayUnits;

// Lengths are in metres.

/// A railing runs so close to the edge of its stair that coarse cells would blur the two.
const RAILING_GRAIN: f64 = 0.05;

/// No wall is this thick.
const BROAD: f64 = 1.5;
/// A slab that starts less than this above the floor is walked on, even if the cut meets it.
const HIGHEST_UNDERFOOT: f64 = 0.5;
/// A floor or a railing further down than this belongs to the storey below.
const DEEPEST_STEP_DOWN: f64 = 1.0;
/// The rooms of the storey below often reach through the slab, but not by this much.
const LEAST_ROOM_HEIGHT: f64 = 0.5;
/// A fitting that stands out less is in the floor, or hangs from the ceiling below.
const LEAST_FITTING_HEIGHT: f64 = 0.01;
/// Walls and beams of the storey below often end inside the floor's finish.
const LEAST_WALL_HEIGHT: f64 = 0.15;

const NO_AREA: &str = "its Body is only upright faces with no thickness";

impl Tracer<'_> {
    /// The lines that stand for an alignment, a grid or anything else without a Body.
    fn sketch(&self, element: Instance, role: Role) -> Trace {
        let mut sketch = self.project.geometry.sketch(element);
        if sketch.is_empty() {
            sketch = alignment::course(&self.project.geometry, element);
        }
        if sketch.is_empty() {
            return self.missing(element, NoShape::NoBody);
        }
        Trace::from_iter([self.curves(role, Style::Line, &sketch)]).of(element, f64::MAX)
    }

    /// No figures, and a word on it unless none are to be expected.
    fn missing(&self, element: Instance, why: NoShape) -> Trace {
        let is_expected = || {
            element.is_any(&["IfcElement", "IfcSpace"])
                && self.categories.of(element) != Category::Unseen
                && !is_shown_by_others(&self.project.geometry, element)
        };
        match why {
            NoShape::Failed(reason) => Trace::not_drawn(element, reason),
            NoShape::NoBody if is_expected() => Trace::not_drawn(element, "it has no Body".into()),
            NoShape::NoBody => Trace::default(),
        }
    }

    /// Its whole outline. `is_part` if it is drawn because its whole was asked for.
    pub fn footprint(&self, element: Instance, role: Role, is_part: bool) -> Trace {
        let category = self.categories.of(element);
        let body = match self.project.geometry.body(element) {
            Ok(body) => body,
            // Its parts show it better.
            Err(NoShape::NoBody)
                if category == Category::StairOrRamp && element.parts().next().is_some() =>
            {
                return Trace::default();
            }
            Err(NoShape::NoBody) => return self.sketch(element, role),
            Err(NoShape::Failed(reason)) => {
                let sketch = self.sketch(element, role);
                if sketch.figures.is_empty() {
                    return Trace::not_drawn(element, reason);
                }
                return sketch.doubted(element, Some(reason));
            }
        };
        let (mut trace, (outline, doubt)) = (Trace::default(), body.outline_with_doubt());
        let outline = self.region(role, Style::Outline, &outline);
        match category {
            Category::Room | Category::Zone => {
                trace.labels.extend(room_label(element, &outline, self.options.units))
            }
            Category::Door => {
                trace.figures.extend(doors_and_windows::swing(self, element, &outline))
            }
            Category::Wall if role == Role::Selection => {
                let cut = body.cut(body.bounds.centre().z);
                trace.figures.push(self.region(role, Style::Solid, &cut));
            }
            _ => {}
        }
        if is_part && category == Category::Railing {
            trace.figures.push(Figure { style: Style::Line, grain: RAILING_GRAIN, ..outline });
        } else {
            trace.figures.push(Figure { is_item: category == Category::Fitting, ..outline });
        }
        trace.of(element, body.bounds.max.z).doubted(element, doubt)
    }

    /// The element as a floor plan shows it, or with no level as seen from above.
    pub fn context(&self, element: Instance, level: Option<Level>) -> Trace {
        let (category, is_match) = (self.categories.of(element), self.options.is_match(element));
        let role = if is_match { Role::Match } else { Role::Surroundings };
        if !is_match && category == Category::Unseen {
            return Trace::default();
        }
        let body = self.project.geometry.body(element);
        if !is_match
            && category == Category::StairOrRamp
            && !matches!(body, Err(NoShape::Failed(_)))
            && let Some(symbol) = stairs_and_ramps::in_context(self, element, level)
        {
            return symbol;
        }
        let body = match body {
            Ok(body) => body,
            Err(NoShape::NoBody) if level.is_none() && category == Category::Fitting => {
                return self.sketch(element, role);
            }
            Err(why) => return self.missing(element, why),
        };
        let cut = level
            .filter(|level| level.cuts(&body.bounds))
            .and_then(|level| self.cut(element, &body, level, role));
        let trace = match (cut, level) {
            (Some(cut), _) => cut,
            _ if is_match => return self.footprint(element, role, false),
            (_, Some(level)) if self.is_overlay(element) => self.overlay(element, &body, level),
            (_, None) if element.is_a("IfcDistributionElement") => self.laid_over(element, &body),
            (_, Some(level)) if !is_in_sight(category, &body, level) => Trace::default(),
            // Seen from above, the rooms of every storey would share one place.
            (_, None) if category == Category::Room => Trace::default(),
            _ => self.seen(element, category, &body),
        };
        trace.of(element, if category == Category::Terrain { f64::MIN } else { body.bounds.max.z })
    }

    /// None for an element that is drawn whole, even where the cut meets it.
    fn cut(&self, element: Instance, body: &Body, level: Level, role: Role) -> Option<Trace> {
        let category = self.categories.of(element);
        let is_filled = matches!(category, Category::Wall | Category::Layer | Category::Structure);
        let has_symbol =
            matches!(category, Category::Door | Category::Window) && role != Role::Match;
        if !is_filled && !has_symbol {
            return None;
        }
        let (cut, doubt) = body.cut_with_doubt(level.cut);
        let outline = || self.region(role, Style::Outline, &cut);
        let trace = match category {
            Category::Door => doors_and_windows::door(self, element, outline()),
            Category::Window => doors_and_windows::window(outline()),
            // Filled, a slab that lies in the plane of the cut would black out the plan.
            Category::Layer if is_broad(&cut) => {
                let is_underfoot = body.bounds.min.z < level.floor + HIGHEST_UNDERFOOT;
                return Some(if is_underfoot {
                    self.seen(element, category, body)
                } else {
                    Trace::default()
                });
            }
            // Loose faces enclose nothing that could be filled.
            _ if cut.is_empty() && !body.is_closed() => {
                let reason = "its Body is not closed, so its outline stands for its cut".to_owned();
                let outline = self.region(role, Style::Outline, &body.outline());
                if outline.paths.is_empty() {
                    return Some(Trace::not_drawn(element, NO_AREA.into()));
                }
                return Some(Trace::from_iter([outline]).doubted(element, Some(reason)));
            }
            _ => Trace::from_iter([self.region(role.max(Role::Cut), Style::Solid, &cut)]),
        };
        Some(trace.doubted(element, doubt))
    }

    /// An outline that hides nothing, and is a dot where it is too small.
    fn overlay(&self, element: Instance, body: &Body, level: Level) -> Trace {
        // The beams under this floor are in the plan of the storey below.
        if self.categories.of(element) == Category::Structure
            && body.bounds.max.z <= level.floor + LEAST_WALL_HEIGHT
        {
            return Trace::default();
        }
        self.laid_over(element, body)
    }

    fn laid_over(&self, element: Instance, body: &Body) -> Trace {
        let (outline, doubt) = body.outline_with_doubt();
        let mut figure = self.region(Role::Overlay, Style::Outline, &outline);
        // A face plate with no thickness has no outline, but it has a place.
        if figure.paths.is_empty() {
            let ends = self.path([body.bounds.min.truncate(), body.bounds.max.truncate()]);
            figure = Figure::new(Role::Overlay, Style::Line, vec![ends]);
        }
        Trace::from_iter([Figure { is_item: true, ..figure }]).doubted(element, doubt)
    }

    /// From above, with nothing cut.
    fn seen(&self, element: Instance, category: Category, body: &Body) -> Trace {
        let style = match category {
            // With no walls, nothing else shows where a room ends.
            Category::Room if self.main_file.handles_of("IfcWall").is_empty() => Style::Outline,
            Category::Room => Style::Room,
            Category::Zone => Style::Zone,
            Category::Layer | Category::Terrain => Style::Floor,
            _ => Style::Seen,
        };
        let (outline, doubt) = body.outline_with_doubt();
        let outline = self.region(Role::Surroundings, style, &outline);
        // An engineer's file repeats the architect's rooms.
        let is_repeat =
            !self.is_in_main_file(element) && !self.main_file.handles_of("IfcSpace").is_empty();
        let label = match category {
            Category::Room if is_repeat => return Trace::default(),
            Category::Room => room_label(element, &outline, self.options.units),
            Category::Zone => room_label(element, &outline, self.options.units).map(along_the_top),
            _ => None,
        };
        let grain = match category {
            Category::Railing if element.whole().is_some() => RAILING_GRAIN,
            _ => f64::INFINITY,
        };
        let figures = vec![Figure { grain, is_item: category == Category::Fitting, ..outline }];
        Trace { figures, labels: Vec::from_iter(label), doubt: None }.doubted(element, doubt)
    }
}

/// A zone's name leaves the middle to the name of a room.
fn along_the_top(mut label: Label) -> Label {
    label.room.min.y = label.room.max.y - label.room.size().y / 4.0;
    label
}

/// Whether it is far thicker than any wall.
fn is_broad(cut: &Region) -> bool {
    !cut.grow(-BROAD / 2.0).is_empty()
}

/// Whether a floor plan shows an element that it does not cut through.
fn is_in_sight(category: Category, body: &Body, level: Level) -> bool {
    let (bottom, top) = (body.bounds.min.z - level.floor, body.bounds.max.z - level.floor);
    let cut = level.cut - level.floor;
    match category {
        Category::Terrain => true,
        // The whole of a stair that starts or ends here.
        Category::StairOrRamp => top > -Level::REACH && bottom < Level::REACH,
        Category::Layer | Category::Railing => top > -DEEPEST_STEP_DOWN && bottom < cut,
        Category::Room | Category::Zone => top > LEAST_ROOM_HEIGHT.min(cut / 2.0) && bottom < cut,
        Category::Fitting => top > LEAST_FITTING_HEIGHT && bottom < cut,
        Category::Wall | Category::Structure => top > LEAST_WALL_HEIGHT && bottom < cut,
        Category::Unseen | Category::Door | Category::Window => false,
    }
}

/// With the area of its outline, which in a plan is the room's.
pub fn room_label(room: Instance, outline: &Figure, units: DisplayUnits) -> Option<Label> {
    /// In bytes. A shorter first word, such as "The", does not name a room.
    const SHORTEST_WORD: usize = 4;
    let long = room.get("LongName").text();
    let first_word = long.as_deref().and_then(|name| name.split_whitespace().next());
    let first_word = first_word.filter(|word| word.len() >= SHORTEST_WORD).map(Into::into);
    let names = [room.given_name(), long.clone(), first_word, room.name()];
    let wording = Wording::new(names.iter().flatten());
    Some(Label {
        wording,
        room: extent::clearing(outline)?,
        note: Some(units.area(outline.area())),
    })
}

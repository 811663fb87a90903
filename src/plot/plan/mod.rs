//! Decides what the plan of a project, a storey or an element shows.

mod alignment;
mod compass;
mod doors_and_windows;
mod elements;
mod extent;
mod grid;
mod place;
mod planner;
mod routes;
mod selection;
mod stairs_and_ramps;
mod systems;
mod tracer;
mod turned_rect;

pub use compass::compass;
pub use elements::room_label;
pub use extent::bulk;
pub use place::contents;
pub use selection::{members, with_parts};

use super::drawing::{Drawing, DrawingKind, Figure, Style, short};
use super::rect::Rect;
use super::{PlotOptions, Role, doubts};
use crate::building::is_place;
use crate::geometry::NoShape;
use crate::model::Instance;
use crate::progress::Progress;
use crate::project::Project;
use planner::Planner;
use selection::SURROUNDINGS;
use tracer::Tracer;

/// In metres: the cross on a removed element is seen on a thin wall, and does not fill a room.
const SMALLEST_CROSS: f64 = 0.6;
const LARGEST_CROSS: f64 = 1.5;

/// The footprint of the subject over its surroundings; for a storey, the floor plan.
/// `draft` is given the drawing so far, at once and then a few times a second.
pub fn plan<'p>(
    project: &'p Project,
    subject: Instance<'p>,
    options: &PlotOptions,
    progress: &Progress,
    draft: &mut dyn FnMut(&Drawing),
) -> Result<Drawing, String> {
    let tracer = Tracer::new(project, options, compass(&project.geometry));
    let mut drawing = Drawing {
        title: short(&subject.label()),
        kind: DrawingKind::Plan(tracer.compass),
        units: options.units,
        has_emphasis: options.matches.is_some(),
        spots: options.spots.iter().map(|spot| tracer.on_page(spot.truncate())).collect(),
        ..Drawing::default()
    };
    drawing.letter_files(project, tracer.main_file.id);
    let mut planner = Planner::new(&tracer, drawing, progress, draft);
    let is_place = is_place(subject);
    if subject.is_a("IfcBuildingStorey") {
        planner.storey(subject);
    } else if is_place {
        planner.place(subject);
    }
    if !is_place {
        planner.selection(subject);
    } else if !planner.settle() {
        planner.all_outlines(subject);
    }
    if !planner.settle() {
        return Err(why_empty(project, subject, &planner.drawing));
    }
    planner.frame_spots();
    let mut drawing = planner.drawing;
    doubts::put_in_order(&mut drawing.doubts);
    drawing.note_files_in_view();
    drawing.letter_systems(project);
    drawing.add_grids(&tracer, subject);
    if let Some(access) = &options.access {
        drawing.add_routes(&tracer, access, subject);
    }
    Ok(drawing)
}

fn why_empty(project: &Project, subject: Instance, drawing: &Drawing) -> String {
    let failure = |element| match project.geometry.body(element) {
        Err(NoShape::Failed(reason)) => Some(reason),
        _ => None,
    };
    if let Some(reason) = failure(subject) {
        return reason;
    }
    if let Some(reason) = drawing.doubts.iter().find_map(|doubt| failure(project.at(doubt.element)))
    {
        return format!("no shape in it can be read: {reason}");
    }
    if subject.is_a("IfcBuildingStorey") {
        "nothing with a shape is at its level".into()
    } else if subject.descendants().next().is_some() {
        "nothing in it has a shape".into()
    } else {
        "it has no shape".into()
    }
}

impl Drawing {
    /// Adds the outline that the element had in an earlier export, as [`Role::Previous`]. One
    /// that is removed is crossed out too.
    pub fn add_previous(&mut self, earlier: &Project, element: Instance, is_removed: bool) {
        let (Some(compass), options) = (self.compass(), PlotOptions::default()) else { return };
        let tracer = Tracer::new(earlier, &options, compass);
        let parts = with_parts(&earlier.geometry, &tracer.categories, element).into_iter();
        let traces = parts.map(|part| tracer.footprint(part, Role::Previous, part != element));
        let mut figures: Vec<_> = traces.flat_map(|trace| trace.figures).collect();
        // They are elements of the earlier export, so there is nothing to select.
        for figure in &mut figures {
            figure.element = None;
        }
        let outline: Rect = figures.iter().map(|figure| figure.bounds).collect();
        if outline.meets(self.focus.grown(SURROUNDINGS)) {
            self.focus = self.focus.union(outline);
        }
        if is_removed && !outline.is_empty() {
            let half = outline.size().min_element().clamp(SMALLEST_CROSS, LARGEST_CROSS) / 2.0;
            let [a, b, c, d] = Rect::around([outline.centre()]).grown(half).corners();
            figures.push(Figure::new(
                Role::Previous,
                Style::Silhouette,
                vec![vec![a, c], vec![b, d]],
            ));
        }
        self.add(figures);
    }
}

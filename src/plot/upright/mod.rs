//! Elevations and upright cuts of anything, with hidden lines removed.

mod depth;
mod drafter;
mod edges;
mod patches;
mod sight;
mod slice;
mod viewpoint;

use glam::{DVec2, DVec3, Vec3Swizzles};

pub use viewpoint::Side;

use super::drawing::{Drawing, DrawingKind, UprightPlane, Wording, short};
use super::plan::compass;
use super::rect::TOP_RIGHT;
use super::{PlotOptions, doubts, key_plan};
use crate::building::{self, Categories};
use crate::geometry::{Bounds, NoShape};
use crate::model::Instance;
use crate::progress::Progress;
use crate::project::Project;
use drafter::{Drafter, is_void};
use viewpoint::Subject;

// Lengths are in metres.

/// An elevation starts this far before its subject, or this far inside a room or an opening.
const CLEAR: f64 = 0.02;
/// A cut through the very middle often lies in a joint, where it would meet nothing or everything.
const OFF_MIDDLE: f64 = 0.0003;
/// A storey a little under the lowest thing drawn is still marked.
const STOREY_REACH: f64 = 0.5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Upright {
    Elevation(Side),
    /// Across the subject, near its middle. `turn` is in degrees, clockwise on a plan. `shift` is
    /// in metres, away from the viewer.
    Cut {
        turn: f64,
        shift: f64,
    },
}

/// The subject as seen from one side, or an upright cut through it, with what lies around it.
pub fn upright<'p>(
    project: &'p Project,
    subject: Instance<'p>,
    kind: Upright,
    options: &PlotOptions,
    progress: &Progress,
) -> Result<Drawing, String> {
    let (geometry, categories) = (&*project.geometry, Categories::new(&project.geometry));
    let parts = Subject::new(project, &categories, subject);
    let Some((plane, bounds)) = stand(project, &parts, subject, kind, options) else {
        return Err(match geometry.body(subject) {
            Err(NoShape::Failed(reason)) => reason,
            _ if parts.is_place => "nothing in it has a Body that can be read".into(),
            _ => "it has no Body".into(),
        });
    };
    let (view, is_cut) = (plane.view(), matches!(kind, Upright::Cut { .. }));
    let mut drawing = Drawing {
        title: short(&subject.label()),
        caption: caption(plane, kind, options),
        kind: if is_cut { DrawingKind::Cut(plane) } else { DrawingKind::Elevation(plane) },
        units: options.units,
        has_emphasis: !parts.is_place || options.matches.is_some(),
        spots: options.spots.iter().map(|&spot| view.transform_point3(spot).xy()).collect(),
        ..Drawing::default()
    };
    if is_cut || !parts.is_place {
        drawing.key_plan = key_plan::of_building(geometry, &categories, plane.compass, None);
    }
    let drafter = Drafter { project, options, categories, subject: parts, is_cut, view, bounds };
    let window = drafter.draw(&mut drawing, subject, progress);
    let heights = [window.min.y - STOREY_REACH, window.max.y + STOREY_REACH];
    drawing.storeys = slice::storey_marks(geometry, subject, heights, options.units);
    doubts::put_in_order(&mut drawing.doubts);
    drawing.letter_files(project, building::main_file(geometry).id);
    drawing.note_files_in_view();
    Ok(drawing)
}

/// Where the drawing's plane stands, and the subject's bounds as seen from there.
fn stand(
    project: &Project,
    parts: &Subject,
    subject: Instance,
    kind: Upright,
    options: &PlotOptions,
) -> Option<(UprightPlane, Bounds)> {
    let (geometry, compass) = (&*project.geometry, compass(&project.geometry));
    let right = match kind {
        Upright::Elevation(side) => side.right(compass),
        Upright::Cut { turn, .. } => {
            let length = parts.length_direction(geometry, compass)?;
            // Of the two ways to look along it, up or to the right on its plan.
            let ahead = length * compass.to_page(length).dot(TOP_RIGHT).signum();
            DVec2::from_angle(-turn.to_radians()).rotate(-ahead.perp())
        }
    };
    let trial = UprightPlane { origin: DVec2::ZERO, right, compass };
    let bounds = parts.bounds(geometry, trial.view())?;
    let depth = match (kind, options.spots.first()) {
        (Upright::Elevation(_), _) if is_void(subject) => bounds.min.z + CLEAR,
        (Upright::Elevation(_), _) => bounds.min.z - CLEAR,
        (Upright::Cut { shift, .. }, Some(&spot)) => trial.view().transform_point3(spot).z + shift,
        (Upright::Cut { shift, .. }, None) if parts.is_place => {
            parts.telling_depth(geometry, trial.view(), bounds) + OFF_MIDDLE + shift
        }
        (Upright::Cut { shift, .. }, None) => bounds.centre().z + OFF_MIDDLE + shift,
    };
    let offset = DVec3::new(bounds.centre().x, 0.0, depth);
    let origin = right * offset.x + right.perp() * offset.z;
    Some((
        UprightPlane { origin, ..trial },
        Bounds { min: bounds.min - offset, max: bounds.max - offset },
    ))
}

fn caption(plane: UprightPlane, kind: Upright, options: &PlotOptions) -> Wording {
    let shift = match kind {
        Upright::Elevation(side) => {
            let name = format!("{side:?}").to_lowercase();
            let (plain, from) = (format!("{name} elevation"), plane.bearing(-plane.right.perp()));
            let whole =
                if from == name { String::new() } else { format!("{plain}, seen from the {from}") };
            return Wording::new([whole, plain, name]);
        }
        Upright::Cut { shift, .. } => shift,
    };
    let looking = format!("cut, looking {}", plane.bearing(plane.right.perp()));
    if shift == 0.0 {
        return Wording::new([&looking, "cut"]);
    }
    let (length, way) =
        (options.units.length(shift.abs()), plane.bearing(plane.right.perp() * shift));
    Wording::new([
        format!("{looking}, moved {length} {way}"),
        format!("cut, moved {length} {way}"),
        looking,
        "cut".into(),
    ])
}

//! Finds what a topic speaks of in the open files.

use std::borrow::Cow;

use foldhash::HashMap;
use glam::DVec3;

use super::topic::{Eye, EyeLens, TopicView};
use crate::building::{entrance_storey, sample};
use crate::geometry::Bounds;
use crate::model::{ElementId, Instance};
use crate::project::Project;
use crate::render::Camera;

/// In metres: how far ahead a camera looks if nothing is in its way, and the least.
const USUAL_DISTANCE: f64 = 10.0;
const LEAST_DISTANCE: f64 = 0.5;
/// In degrees: a lens so long that it stands in for a parallel view.
const NEARLY_PARALLEL: f64 = 10.0;
/// In radians: a view this near to straight up or down has no direction in plan but for rounding.
const VERTICAL: f64 = 1e-6;

/// The elements of all open files. Of two with one GlobalId, the first counts.
pub struct GlobalIds<'p>(HashMap<Cow<'p, str>, Instance<'p>>);

impl<'p> GlobalIds<'p> {
    pub fn of(project: &'p Project) -> GlobalIds<'p> {
        let mut known = HashMap::default();
        for element in project.elements() {
            if let Some(guid) = element.guid() {
                known.entry(guid).or_insert(element);
            }
        }
        GlobalIds(known)
    }

    pub fn get(&self, guid: &str) -> Option<Instance<'p>> {
        self.0.get(guid).copied()
    }
}

/// A view of a topic, in a project.
#[derive(Clone, Copy, Default)]
pub struct LocatedView {
    /// The first of its elements, or else the storey that it looks at.
    pub subject: Option<ElementId>,
    pub camera: Option<Camera>,
}

impl LocatedView {
    /// BCF gives only a direction. The target is where that passes the elements, or else meets
    /// the first thing in its way.
    pub fn of(project: &Project, view: &TopicView, elements: &[ElementId]) -> LocatedView {
        let subject = elements.first().copied();
        let Some(eye) = view.eye else { return LocatedView { subject, camera: None } };
        let geometry = &project.geometry;
        let own = sample(elements.iter()).filter_map(|&one| {
            let one = project.get(one)?;
            let mut with_parts = std::iter::once(one).chain(one.descendants());
            with_parts.find_map(|part| geometry.rough_bounds(part))
        });
        let around = own.reduce(Bounds::union);
        let passing = around.map(|bounds| (bounds.centre() - eye.position).dot(eye.direction));
        if let Some(distance) = passing.filter(|&distance| distance > LEAST_DISTANCE) {
            return LocatedView { subject, camera: Some(camera(eye, distance)) };
        }
        let boxes = project.models().flat_map(|model| geometry.boxes(model));
        let hits = boxes.filter_map(|(element, bounds)| Some((entry(eye, bounds)?, element)));
        let first = hits.min_by(|a, b| a.0.total_cmp(&b.0));
        let storey = first.and_then(|(_, hit)| hit.storey()).or_else(|| entrance_storey(geometry));
        LocatedView {
            subject: subject.or(storey.map(Instance::element_id)),
            camera: Some(camera(eye, first.map_or(USUAL_DISTANCE, |(distance, _)| distance))),
        }
    }
}

/// How far ahead the line of sight enters a box.
fn entry(eye: Eye, bounds: Bounds) -> Option<f64> {
    let [one, other] = [bounds.min, bounds.max].map(|side| (side - eye.position) / eye.direction);
    let (entry, exit) = (one.min(other).max_element(), one.max(other).min_element());
    Some(entry).filter(|&entry| LEAST_DISTANCE < entry && entry <= exit)
}

fn camera(eye: Eye, distance: f64) -> Camera {
    let Eye { position, direction, up, lens } = eye;
    // Looking straight down, only the top of the picture tells which way it is turned.
    let ahead =
        if direction.cross(DVec3::Z).length() < VERTICAL { up * -direction.z } else { direction };
    let target = position + direction * distance;
    let (distance, field_of_view) = match lens {
        EyeLens::Perspective(field_of_view) => (distance, field_of_view),
        EyeLens::Parallel(height) => {
            let field_of_view = NEARLY_PARALLEL.to_radians();
            (height / 2.0 / (field_of_view / 2.0).tan(), field_of_view)
        }
    };
    let (yaw, pitch) = (ahead.truncate().to_angle(), -direction.z.clamp(-1.0, 1.0).asin());
    Camera { target, distance, yaw, pitch, field_of_view }
}

//! All that can be seen of a project, ready to be drawn from any side.

use std::sync::Arc;

use glam::DVec3;

use super::part::{Part, PartMaker};
use super::{framing, hull};
use crate::geometry::{Geometry, NoShape, is_matter};
use crate::model::{ElementId, Instance};
use crate::parallel;
use crate::progress::Progress;
use crate::project::Project;
use crate::sort::Sort;
use crate::text::{count, grouped};

/// A clone shares all its memory.
#[derive(Clone)]
pub struct World {
    /// The large ones first, so that they hide the small ones before those are drawn.
    pub(super) parts: Arc<[Part]>,
    /// In order.
    pub(super) elements: Arc<[ElementId]>,
    /// The outermost points of the building, without its land and without strays.
    pub(super) hull: Arc<[DVec3]>,
    /// The way to look at it first: radians anticlockwise from x.
    pub(super) yaw: f64,
    /// Elements whose Body could not be read.
    failed: usize,
    /// Elements whose shape may be incomplete or too large.
    doubtful: usize,
}

/// What came of one element.
#[derive(Default)]
pub(super) struct Meshing {
    pub parts: Vec<Part>,
    has_failed: bool,
    is_doubtful: bool,
}

impl World {
    pub(super) fn meshed(project: &Project, progress: &Progress) -> World {
        let is_seen = |one: Instance| {
            is_matter(one) || one.is_any(&["IfcSite", "IfcProxy", "IfcLinearPositioningElement"])
        };
        let world = World::of_those(project, &is_seen, progress);
        if world.is_empty() && world.failed == 0 {
            // A model of rooms or of grids has nothing else to show.
            return World::of_those(project, &|one| !is_seen(one), progress);
        }
        world
    }

    fn of_those(
        project: &Project,
        is_seen: &(dyn Fn(Instance) -> bool + Sync),
        progress: &Progress,
    ) -> World {
        let mut products = Vec::from_iter(project.all("IfcProduct").map(Instance::element_id));
        products.sort_unstable();
        progress.start(products.len());
        let maker = PartMaker::default();
        let meshings = parallel::map(&products, |&id| {
            progress.advance();
            if progress.is_cancelled() || !is_seen(project.at(id)) {
                return Meshing::default();
            }
            Meshing::of(&project.geometry, project.at(id), &maker)
        });
        let failed = meshings.iter().filter(|one| one.has_failed).count();
        let doubtful = meshings.iter().filter(|one| one.is_doubtful).count();
        let (mut parts, mut elements) = (Vec::new(), Vec::new());
        for (id, own) in products.into_iter().zip(meshings).filter(|it| !it.1.parts.is_empty()) {
            let element = elements.len() as u32;
            parts.extend(own.parts.into_iter().map(|part| Part { element, ..part }));
            elements.push(id);
        }
        parts.order_by(|a, b| b.radius.total_cmp(&a.radius));
        let hull = hull::outermost(&framing::building(&parts, &|part| {
            project.at(elements[part.element as usize])
        }));
        let yaw = hull::best_yaw(&hull);
        World {
            parts: parts.into(),
            elements: elements.into(),
            hull: hull.into(),
            yaw,
            failed,
            doubtful,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.parts.is_empty()
    }

    /// What is missing from the picture. Empty if nothing is.
    pub fn omissions(&self) -> Vec<String> {
        let mut notes = Vec::new();
        if self.failed > 0 {
            notes.push(format!("{} could not be drawn", count(self.failed, "element")));
        }
        if self.doubtful > 0 {
            notes.push(format!("{} may be incomplete", grouped(self.doubtful)));
        }
        notes
    }
}

impl Meshing {
    /// An element with no Body is drawn as its curves, unless its parts stand for it.
    pub fn of(geometry: &Geometry, element: Instance, maker: &PartMaker) -> Meshing {
        let lines = || Vec::from_iter(Part::of_lines(element, &geometry.sketch(element)));
        let has_parts = || element.descendants().any(is_matter) || element.is_a("IfcSite");
        match geometry.body(element) {
            Ok(body) => Meshing {
                parts: maker.parts(element, &body),
                is_doubtful: body.net_with_doubt().1.is_some(),
                has_failed: false,
            },
            Err(NoShape::NoBody) if element.is_any(&["IfcElement", "IfcSite"]) && has_parts() => {
                Meshing::default()
            }
            Err(NoShape::NoBody) => Meshing { parts: lines(), ..Meshing::default() },
            Err(NoShape::Failed(_)) => Meshing { has_failed: true, ..Meshing::default() },
        }
    }
}

//! All that can be seen of a project, ready to be drawn from any side.

use std::sync::Arc;

use foldhash::HashMap;
use glam::{DAffine3, DVec3};

use super::part::{Part, PartMaker};
use super::{framing, hull};
use crate::building::is_shown_by_others;
use crate::geometry::{Geometry, NoShape, is_matter};
use crate::model::{ElementId, FileId, Instance};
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
    /// Elements whose Body is missing or could not be read.
    failed: Arc<[ElementId]>,
    /// Elements whose shape may be incomplete or too large.
    doubtful: Arc<[ElementId]>,
    /// The files of which it has all the matter, each with its transform.
    files: Arc<[(FileId, DAffine3)]>,
}

/// What came of one element.
#[derive(Default)]
pub(super) struct Meshing {
    pub parts: Vec<Part>,
    has_failed: bool,
    is_doubtful: bool,
}

impl World {
    /// Takes from an earlier world the files that are as they were.
    pub(super) fn meshed(project: &Project, earlier: Option<&World>, progress: &Progress) -> World {
        let is_seen = |one: Instance| {
            is_matter(one) || one.is_any(&["IfcSite", "IfcProxy", "IfcLinearPositioningElement"])
        };
        let files = project.geometry.files.iter().map(|file| (file.model.id, file.transform));
        let is_kept = |file: &(_, _)| earlier.is_some_and(|earlier| earlier.files.contains(file));
        let kept = Vec::from_iter(files.clone().filter(is_kept).map(|(file, _)| file));
        let is_new = |one: Instance| !kept.contains(&one.model().id) && is_seen(one);
        let known = earlier.map(|earlier| earlier.meshings_of(&kept)).unwrap_or_default();
        let world = World::of_those(project, &is_new, known, progress);
        if world.is_empty() {
            // A model of rooms or of grids has nothing else to show.
            let rest = World::of_those(project, &|one| !is_seen(one), HashMap::default(), progress);
            return World { failed: [&*world.failed, &rest.failed].concat().into(), ..rest };
        }
        World { files: files.collect(), ..world }
    }

    fn meshings_of(&self, files: &[FileId]) -> HashMap<ElementId, Meshing> {
        let mut meshings: HashMap<_, Meshing> = HashMap::default();
        for part in self.parts.iter() {
            let element = self.elements[part.element as usize];
            if files.contains(&element.file) {
                meshings.entry(element).or_default().parts.push(part.clone());
            }
        }
        for &element in self.failed.iter().filter(|element| files.contains(&element.file)) {
            meshings.entry(element).or_default().has_failed = true;
        }
        for &element in self.doubtful.iter().filter(|element| files.contains(&element.file)) {
            meshings.entry(element).or_default().is_doubtful = true;
        }
        meshings
    }

    /// Of the elements that are wanted, which are meshed now, and of those that are known.
    fn of_those(
        project: &Project,
        is_wanted: &(dyn Fn(Instance) -> bool + Sync),
        mut known: HashMap<ElementId, Meshing>,
        progress: &Progress,
    ) -> World {
        let mut products = Vec::from_iter(project.all("IfcProduct").map(Instance::element_id));
        products.sort_unstable();
        progress.start(products.len());
        let maker = PartMaker::default();
        let mut meshings = parallel::map(&products, |&id| {
            progress.advance();
            if progress.is_cancelled() || !is_wanted(project.at(id)) {
                return Meshing::default();
            }
            Meshing::of(&project.geometry, project.at(id), &maker)
        });
        let (mut failed, mut doubtful) = (Vec::new(), Vec::new());
        for (id, meshing) in products.iter().zip(&mut meshings) {
            if let Some(kept) = known.remove(id) {
                *meshing = kept;
            }
            if meshing.has_failed {
                failed.push(*id);
            }
            if meshing.is_doubtful {
                doubtful.push(*id);
            }
        }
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
            failed: failed.into(),
            doubtful: doubtful.into(),
            files: Arc::default(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.parts.is_empty()
    }

    /// What is missing from the picture. Empty if nothing is.
    pub fn omissions(&self) -> Vec<String> {
        let mut notes = Vec::new();
        if !self.failed.is_empty() {
            notes.push(format!("{} could not be drawn", count(self.failed.len(), "element")));
        }
        if !self.doubtful.is_empty() {
            notes.push(format!("{} may be incomplete", grouped(self.doubtful.len())));
        }
        notes
    }
}

impl Meshing {
    /// An element with no Body is drawn as its curves, unless its parts stand for it.
    pub fn of(geometry: &Geometry, element: Instance, maker: &PartMaker) -> Meshing {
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
            Err(NoShape::NoBody) => {
                let parts = Vec::from_iter(Part::of_lines(element, &geometry.sketch(element)));
                let has_failed = parts.is_empty()
                    && is_matter(element)
                    && !is_shown_by_others(geometry, element);
                Meshing { parts, has_failed, is_doubtful: false }
            }
            Err(NoShape::Failed(_)) => Meshing { has_failed: true, ..Meshing::default() },
        }
    }
}

//! The open files, each as one export of it, with what is worked out from them on demand.

use std::sync::Arc;

use crate::error::Result;
use crate::flight::Flights;
use crate::geometry::{Geometry, Shapes};
use crate::model::{ElementId, FileId, Instance, Model, resolve_among};
use crate::placing::{self, Adjustment, Placing};

/// It never changes. A reload makes a new one, which shares the files that are as they were.
#[derive(Clone)]
pub struct Project {
    pub geometry: Arc<Geometry>,
    pub flights: Arc<Flights>,
    /// How each file was put where it is.
    pub placings: Arc<[Placing]>,
}

impl Project {
    /// A project of one file.
    pub fn new(model: Model) -> Project {
        Project::join(vec![Arc::new(model)], &[])
    }

    /// Places the files by their map conversions. There must be at least one. The shapes that are
    /// known of a file are kept, or handed on to its next export, unless it now stands elsewhere.
    pub fn join(models: Vec<Arc<Model>>, known: &[Arc<Shapes>]) -> Project {
        let files = models.into_iter().map(|model| (model, Adjustment::default()));
        Project::join_adjusted(files.collect(), known)
    }

    /// Like [`Project::join`], with the user's own offset and turn for each file.
    pub fn join_adjusted(files: Vec<(Arc<Model>, Adjustment)>, known: &[Arc<Shapes>]) -> Project {
        let placings = placing::place(&files);
        let mut shapes = Vec::new();
        for ((model, _), &Placing { transform, .. }) in files.into_iter().zip(&placings) {
            let mut unmoved = known.iter().filter(|one| one.transform == transform);
            shapes.push(if let Some(kept) = unmoved.clone().find(|one| one.model.id == model.id) {
                kept.clone()
            } else if let Some(earlier) = unmoved.find(|one| one.model.name == model.name) {
                Arc::new(earlier.next_export(model))
            } else {
                Arc::new(Shapes::new(model, transform))
            });
        }
        Project::from_placed(shapes, placings.into(), Vec::new())
    }

    /// Of files that are placed already.
    pub fn of(files: Vec<Arc<Shapes>>) -> Project {
        let placing =
            |file: &Arc<Shapes>| Placing { transform: file.transform, ..Placing::default() };
        let placings = files.iter().map(placing).collect();
        Project::from_placed(files, placings, Vec::new())
    }

    fn from_placed(
        files: Vec<Arc<Shapes>>,
        placings: Arc<[Placing]>,
        ramps: Vec<ElementId>,
    ) -> Project {
        let geometry = Arc::new(Geometry { files });
        Project { flights: Arc::new(Flights::new(geometry.clone(), ramps)), geometry, placings }
    }

    /// The same files, in which these slabs or proxies are measured and judged as ramps.
    pub fn with_ramps(&self, ramps: Vec<ElementId>) -> Project {
        Project { flights: Arc::new(Flights::new(self.geometry.clone(), ramps)), ..self.clone() }
    }

    /// The same files and ramps. What is measured through it goes when it is dropped.
    pub fn unmeasured(&self) -> Project {
        self.with_ramps(self.flights.named_ramps.clone())
    }

    /// Frees what only the rules needed.
    pub fn tidy(&self) {
        self.geometry.files.iter().for_each(|file| file.forget_meshes());
        self.models().for_each(Model::forget_skim);
    }

    /// The same files, with no shapes in memory but those that the next project has too.
    pub fn without_caches(&self, next: &Project) -> Project {
        let is_shared = |file| next.geometry.files.iter().any(|other| Arc::ptr_eq(file, other));
        let mut files = Vec::new();
        for file in &self.geometry.files {
            let emptied = || Arc::new(Shapes::new(file.model.clone(), file.transform));
            files.push(if is_shared(file) { file.clone() } else { emptied() });
        }
        Project::from_placed(files, self.placings.clone(), self.flights.named_ramps.clone())
    }

    pub fn models(&self) -> impl ExactSizeIterator<Item = &Model> + Clone {
        self.geometry.models()
    }

    /// The file whose coordinates are the project's.
    pub fn first(&self) -> &Model {
        &self.geometry.files[0].model
    }

    pub fn has_several_files(&self) -> bool {
        self.geometry.files.len() > 1
    }

    pub fn model(&self, file: FileId) -> Option<&Model> {
        self.geometry.file(file).map(|file| &*file.model)
    }

    /// None if the element is of a file that is not open, or of an earlier export.
    pub fn get(&self, element: ElementId) -> Option<Instance<'_>> {
        self.geometry.get(element)
    }

    /// For an id that came from this very project.
    pub fn at(&self, element: ElementId) -> Instance<'_> {
        self.geometry.at(element)
    }

    /// Each file's project and products, in the order of its tree.
    pub fn elements(&self) -> impl Iterator<Item = Instance<'_>> + Clone {
        self.models().flat_map(Model::elements)
    }

    /// The instances of a class and its subclasses, file by file.
    pub fn all<'p>(&'p self, class: &'p str) -> impl Iterator<Item = Instance<'p>> + Clone {
        self.models().flat_map(move |model| model.all(class))
    }

    /// What a user means by a number, a GlobalId or a name, or by `mep.ifc#123`.
    pub fn resolve(&self, reference: &str) -> Result<Instance<'_>> {
        if let Some((file, number)) = reference.rsplit_once('#')
            && let Some(model) = self.models().find(|it| it.name == file || it.short_name() == file)
        {
            return resolve_among(&[model], &format!("#{number}"));
        }
        resolve_among(&Vec::from_iter(self.models()), reference)
    }
}

//! The models of the last report, so that the next one reads only what was exported since.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::export::{Unready, read_export};
use super::files::Stamp;
use crate::config::Settings;
use crate::error::Result;
use crate::geometry::Shapes;
use crate::model::Model;
use crate::project::Project;
use crate::source::ReadOptions;

pub struct KeptModels {
    options: ReadOptions,
    /// Each with the stamp that its file had before it was read.
    models: BTreeMap<PathBuf, (Stamp, Arc<Model>)>,
    /// Those of the last project.
    shapes: Vec<Arc<Shapes>>,
}

impl KeptModels {
    pub fn new(options: ReadOptions) -> KeptModels {
        KeptModels { options, models: BTreeMap::new(), shapes: Vec::new() }
    }

    /// Reads a file that has changed, if its export has finished.
    pub fn read_export(&mut self, path: &Path) -> std::result::Result<(), Unready> {
        self.models.remove(path);
        let stamp = Stamp::of(path).ok_or(Unready::Missing)?;
        let model = read_export(path, &self.options, || {})?;
        self.models.insert(path.into(), (stamp, Arc::new(model)));
        Ok(())
    }

    /// The file as it is now, finished or not.
    pub fn open(&mut self, path: &Path) -> Result<Arc<Model>> {
        let stamp = Stamp::of(path);
        let model = match self.models.remove(path) {
            Some((known, model)) if Some(known) == stamp => model,
            _ => Arc::new(Model::open(path, &self.options)?),
        };
        self.models.extend(stamp.map(|stamp| (path.into(), (stamp, model.clone()))));
        Ok(model)
    }

    /// It takes over what still holds of the last project's shapes.
    pub fn project(&mut self, settings: &Settings, models: Vec<Arc<Model>>) -> Result<Project> {
        let project = settings.join(models, &self.shapes);
        self.shapes.clone_from(&project.geometry.files);
        settings.with_named_elements(&project)
    }

    pub fn keep_only(&mut self, is_wanted: impl Fn(&Path) -> bool) {
        self.models.retain(|path, _| is_wanted(path));
        self.shapes.retain(|shapes| is_wanted(shapes.model.name.as_ref()));
    }

    /// Frees what only the rules needed.
    pub fn tidy(&self) {
        self.models.values().for_each(|(_, model)| model.forget_skim());
        self.shapes.iter().for_each(|shapes| shapes.forget_meshes());
    }
}

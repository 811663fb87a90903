//! How a project's models are judged.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::slice;
use std::sync::Arc;

use serde::Deserialize;
use toml::Spanned;

use super::clashes::{ClashSettings, WrittenSet};
use super::file::StringList;
use super::places::{MovedFile, WrittenPlace};
use super::{FormatVersion, Setting, TomlFile};
use crate::check::{self, RouteOptions, RuleSelection, code, ids};
use crate::error::Result;
use crate::geometry::Shapes;
use crate::model::{ElementId, Model};
use crate::project::Project;
use crate::text::DisplayUnits;

/// The baseline beside a model, where none is named.
const USUAL_BASELINE: &str = "ifcwalk-baseline.txt";

#[derive(Clone, Default)]
pub struct Settings {
    pub units: Option<DisplayUnits>,
    pub code: Option<Setting>,
    pub ids: Vec<Setting>,
    pub select: Vec<Setting>,
    pub ignore: Vec<Setting>,
    /// The GlobalIds of slabs and proxies that are ramps.
    pub ramps: Vec<Setting>,
    /// The files that open together.
    pub models: Vec<Setting>,
    pub moved: Vec<MovedFile>,
    pub routes: Option<bool>,
    /// Where step-free routes start.
    pub from: Option<Setting>,
    pub lifts: Vec<Setting>,
    pub baseline: Option<Setting>,
    pub clashes: ClashSettings,
}

/// The places that settings come from, around a project's own file.
#[derive(Clone, Default)]
pub struct Layers {
    pub flags: Settings,
    /// From the user's config. None leaves the project's file unread as well.
    pub defaults: Option<Settings>,
}

impl Layers {
    pub fn for_model(&self, path: Option<&Path>) -> Result<Settings> {
        let Some(defaults) = self.defaults.clone() else { return Ok(self.flags.clone()) };
        let beside = path.map(Settings::beside).transpose()?.unwrap_or_default();
        let mut settings = self.flags.clone().over(beside).over(defaults);
        if let (None, Some(path)) = (&settings.baseline, path.filter(|&path| path != "-")) {
            settings.baseline = Some(Setting::usual(&Settings::file_beside(path), USUAL_BASELINE));
        }
        Ok(settings)
    }
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ProjectFile {
    #[serde(default, rename = "version")]
    pub _version: FormatVersion,
    pub units: Option<DisplayUnits>,
    pub code: Option<Spanned<String>>,
    pub ids: Option<StringList>,
    pub select: Option<StringList>,
    pub ignore: Option<StringList>,
    pub ramps: Option<StringList>,
    pub routes: Option<bool>,
    pub from: Option<Spanned<String>>,
    pub lifts: Option<StringList>,
    pub models: Option<StringList>,
    #[serde(default)]
    pub place: BTreeMap<Spanned<String>, WrittenPlace>,
    pub baseline: Option<Spanned<String>>,
    pub tolerance: Option<Spanned<String>>,
    pub clearance: Option<Spanned<String>>,
    #[serde(default)]
    pub clash: Vec<WrittenSet>,
}

impl ProjectFile {
    pub fn into_settings(self, file: &TomlFile) -> Result<Settings> {
        let moved = self.place.into_iter().map(|(name, place)| place.into_settings(name, file));
        Ok(Settings {
            moved: moved.collect::<Result<_>>()?,
            units: self.units,
            code: self.code.map(|code| file.setting(code)),
            ids: file.list(self.ids),
            select: file.list(self.select),
            ignore: file.list(self.ignore),
            ramps: file.list(self.ramps),
            routes: self.routes,
            from: self.from.map(|from| file.setting(from)),
            lifts: file.list(self.lifts),
            models: file.list(self.models),
            baseline: self.baseline.map(|path| file.setting(path)),
            clashes: ClashSettings {
                is_on: false,
                tolerance: self.tolerance.map(|length| file.setting(length)),
                clearance: self.clearance.map(|length| file.setting(length)),
                sets: self.clash.into_iter().map(|set| set.into_settings(file)).collect(),
            },
        })
    }
}

impl Settings {
    /// The code profile that turns a configured one off.
    pub const NO_CODE: &str = "none";

    pub fn file_beside(model: &Path) -> PathBuf {
        model.with_file_name("ifcwalk.toml")
    }

    /// What the `ifcwalk.toml` beside a model says, if there is one.
    pub fn beside(model: &Path) -> Result<Settings> {
        let path = Settings::file_beside(model);
        if !path.is_file() {
            return Ok(Settings::default());
        }
        let file = TomlFile::read(&path)?;
        file.parse::<ProjectFile>()?.into_settings(&file)
    }

    /// These settings, with weaker ones where they say nothing. Ignored rules add up, unless
    /// these select rules: whoever asks for a rule by name gets it.
    pub fn over(mut self, weaker: Settings) -> Settings {
        if self.select.is_empty() {
            self.select = weaker.select;
            self.ignore.extend(weaker.ignore);
        }
        if self.ids.is_empty() {
            self.ids = weaker.ids;
        }
        self.ramps.extend(weaker.ramps);
        self.lifts.extend(weaker.lifts);
        self.models.extend(weaker.models);
        self.moved.extend(weaker.moved);
        Settings {
            units: self.units.or(weaker.units),
            code: self.code.or(weaker.code),
            routes: self.routes.or(weaker.routes),
            from: self.from.or(weaker.from),
            baseline: self.baseline.or(weaker.baseline),
            clashes: self.clashes.over(weaker.clashes),
            ..self
        }
    }

    /// Reads the code profile and the IDS files.
    pub fn options(&self) -> Result<check::Options> {
        let entries = |list: &[Setting]| -> Result<Vec<String>> {
            let known =
                |entry: &Setting| match RuleSelection::new(slice::from_ref(&entry.value), &[]) {
                    Ok(_) => Ok(entry.value.clone()),
                    Err(error) => Err(entry.error(error)),
                };
            list.iter().map(known).collect()
        };
        let profile = |code: &Setting| {
            let name = profile_path(code).map_or(code.value.clone(), |p| p.display().to_string());
            code::Profile::load(&name).map(Arc::new).map_err(|error| code.error(error))
        };
        let document = |ids: &Setting| {
            ids::Document::load(&ids.path()).map(Arc::new).map_err(|error| ids.error(error))
        };
        let code = self.code.as_ref().filter(|code| code.value != Settings::NO_CODE);
        Ok(check::Options {
            selection: RuleSelection::new(&entries(&self.select)?, &entries(&self.ignore)?)?,
            code: code.map(profile).transpose()?,
            ids: self.ids.iter().map(document).collect::<Result<_>>()?,
            routes: RouteOptions::new(
                self.routes.unwrap_or(false),
                self.from.as_ref().map(|from| from.value.clone()),
                self.lifts.iter().map(|lift| lift.value.clone()).collect(),
            ),
            clashes: self.clashes.options()?,
            placed_files: self.moved.iter().map(|moved| moved.file.path()).collect(),
        })
    }

    /// The files that [`Settings::options`] reads.
    pub fn files(&self) -> Vec<PathBuf> {
        self.ids
            .iter()
            .map(Setting::path)
            .chain(self.code.as_ref().and_then(profile_path))
            .collect()
    }

    /// A file's list serves all the project's models, so only a flag must name one that is there.
    pub fn ramps_in(&self, project: &Project) -> Result<Vec<ElementId>> {
        let mut ramps = Vec::new();
        for ramp in &self.ramps {
            if ramp.is_flag() {
                ramps.push(project.resolve(&ramp.value)?.element_id());
            } else {
                let listed = project.models().find_map(|it| it.by_number_or_guid(&ramp.value));
                ramps.extend(listed.map(|it| it.element_id()));
            }
        }
        Ok(ramps)
    }

    pub fn baseline_path(&self) -> Option<PathBuf> {
        self.baseline.as_ref().map(Setting::path)
    }

    /// The files that the user has named, each once. One file alone that the project lists is
    /// followed by the others of the list.
    pub fn files_with(&self, first: &Path, others: &[PathBuf]) -> Vec<PathBuf> {
        let listed: Vec<_> = self.models.iter().map(Setting::path).collect();
        let is_listed = others.is_empty() && listed.iter().any(|path| real(path) == real(first));
        let mut files = vec![first.to_owned()];
        for other in if is_listed { &listed } else { others } {
            if files.iter().all(|known| real(known) != real(other)) {
                files.push(other.clone());
            }
        }
        files
    }

    /// Puts the files where they belong. One file alone stays in its own coordinates.
    pub fn join(&self, models: Vec<Arc<Model>>, known: &[Arc<Shapes>]) -> Project {
        let moved = if models.len() > 1 { &self.moved[..] } else { &[] };
        let adjusted = |model: Arc<Model>| {
            let own = moved.iter().find(|it| real(&it.file.path()) == real(model.name.as_ref()));
            (model, own.map(|it| it.adjustment).unwrap_or_default())
        };
        Project::join_adjusted(models.into_iter().map(adjusted).collect(), known)
    }

    /// There must be at least one model.
    pub fn project(&self, models: Vec<Model>) -> Result<Project> {
        self.with_named_elements(&self.join(models.into_iter().map(Arc::new).collect(), &[]))
    }

    /// Fails if a ramp or the start of the routes is not in the project.
    pub fn with_named_elements(&self, project: &Project) -> Result<Project> {
        if let Some(from) = self.from.as_ref().filter(|_| self.routes == Some(true)) {
            project.resolve(&from.value).map_err(|error| from.error(error))?;
        }
        Ok(project.with_ramps(self.ramps_in(project)?))
    }

    pub fn units(&self) -> DisplayUnits {
        self.units.unwrap_or_default()
    }
}

fn real(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

fn profile_path(code: &Setting) -> Option<PathBuf> {
    let is_file = code.path().is_file() || Path::new(&code.value).extension().is_some();
    if is_file && !code::BUILT_IN.contains(&&*code.value) { Some(code.path()) } else { None }
}

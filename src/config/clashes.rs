//! The clash sets of `ifcwalk.toml`, and the lengths that go with clashes.

use std::sync::Arc;

use serde::Deserialize;
use toml::Spanned;

use super::{Setting, TomlFile};
use crate::check::{ClashOptions, ClashSet, ClashSide, USUAL_TOLERANCE};
use crate::error::Result;
use crate::progress::Progress;
use crate::query::Filter;
use crate::text::parse_length;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct WrittenSet {
    name: String,
    between: Spanned<String>,
    and: Spanned<String>,
    tolerance: Option<Spanned<String>>,
    clearance: Option<Spanned<String>>,
}

#[derive(Clone)]
pub struct ClashSetSettings {
    name: String,
    filters: [Setting; 2],
    tolerance: Option<Setting>,
    clearance: Option<Setting>,
}

#[derive(Clone, Default)]
pub struct ClashSettings {
    pub is_on: bool,
    pub tolerance: Option<Setting>,
    pub clearance: Option<Setting>,
    pub sets: Vec<ClashSetSettings>,
}

impl WrittenSet {
    pub fn into_settings(self, file: &TomlFile) -> ClashSetSettings {
        ClashSetSettings {
            name: self.name,
            filters: [self.between, self.and].map(|filter| file.setting(filter)),
            tolerance: self.tolerance.map(|length| file.setting(length)),
            clearance: self.clearance.map(|length| file.setting(length)),
        }
    }
}

impl ClashSettings {
    pub fn over(self, weaker: ClashSettings) -> ClashSettings {
        ClashSettings {
            is_on: self.is_on || weaker.is_on,
            tolerance: self.tolerance.or(weaker.tolerance),
            clearance: self.clearance.or(weaker.clearance),
            sets: [self.sets, weaker.sets].concat(),
        }
    }

    /// A set's own lengths hold for it, and the general ones where it has none.
    pub fn options(&self) -> Result<ClashOptions> {
        let tolerance = length(&self.tolerance)?.unwrap_or(USUAL_TOLERANCE);
        let clearance = length(&self.clearance)?;
        let mut sets = Vec::new();
        for set in &self.sets {
            sets.push(ClashSet {
                name: set.name.clone(),
                sides: [side(&set.filters[0])?, side(&set.filters[1])?],
                tolerance: length(&set.tolerance)?.unwrap_or(tolerance),
                clearance: length(&set.clearance)?.or(clearance),
            });
        }
        Ok(ClashOptions { is_on: self.is_on, tolerance, clearance, sets })
    }
}

fn length(setting: &Option<Setting>) -> Result<Option<f64>> {
    let Some(setting) = setting else { return Ok(None) };
    match parse_length(&setting.value) {
        Ok(metres) if metres < 0.0 => {
            Err(setting.error(format!("`{}` is less than 0", setting.value)))
        }
        Ok(metres) => Ok(Some(metres)),
        Err(cause) => Err(setting.error(cause)),
    }
}

fn side(text: &Setting) -> Result<ClashSide> {
    let filter = Filter::parse(&text.value).map_err(|mistake| text.error(mistake.message))?;
    if filter.needs_findings() {
        return Err(text.error("a clash set cannot choose its elements by their findings"));
    }
    Ok(Arc::new(move |project| filter.select(project, &[], &Progress::default())))
}

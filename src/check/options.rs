//! Which rules run, and with what limits.

use std::path::PathBuf;
use std::sync::Arc;

use super::{RouteOptions, RuleSelection, code, ids};
use crate::model::ElementId;
use crate::project::Project;

/// Elements that overlap by no more than this, in metres, only touch.
pub const USUAL_TOLERANCE: f64 = 0.01;

#[derive(Clone, Default)]
pub struct Options {
    pub selection: RuleSelection,
    pub code: Option<Arc<code::Profile>>,
    pub ids: Vec<Arc<ids::Document>>,
    pub routes: RouteOptions,
    pub clashes: ClashOptions,
    /// The files that the user has moved.
    pub placed_files: Vec<PathBuf>,
}

/// Lengths are in metres.
#[derive(Clone)]
pub struct ClashOptions {
    pub is_on: bool,
    pub tolerance: f64,
    pub clearance: Option<f64>,
    /// With none, each file is tried against the others.
    pub sets: Vec<ClashSet>,
}

/// Two groups of elements that are tried against each other.
#[derive(Clone)]
pub struct ClashSet {
    pub name: String,
    pub sides: [ClashSide; 2],
    pub tolerance: f64,
    pub clearance: Option<f64>,
}

/// The elements that a filter selects.
pub type ClashSide = Arc<dyn Fn(&Project) -> Vec<ElementId> + Send + Sync>;

impl Default for ClashOptions {
    fn default() -> Self {
        ClashOptions { is_on: false, tolerance: USUAL_TOLERANCE, clearance: None, sets: Vec::new() }
    }
}

impl Options {
    /// Whether the rule is selected, and has what it needs to run.
    pub fn runs(&self, rule: &str, project: &Project) -> bool {
        let has_its_needs = match rule.split('/').next() {
            Some("code") => self.code.is_some(),
            Some("access") => self.routes.is_on,
            Some("ids") => !self.ids.is_empty(),
            Some("clash") => self.finds_clashes(project.has_several_files()),
            Some("project") => project.has_several_files(),
            _ => true,
        };
        has_its_needs && self.selection.includes(rule)
    }

    pub fn finds_clashes(&self, has_several_files: bool) -> bool {
        self.clashes.is_on && (has_several_files || !self.clashes.sets.is_empty())
    }
}

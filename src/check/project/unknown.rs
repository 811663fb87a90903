//! `project/unknown-file`: a place in `ifcwalk.toml` for a file that is not there.

use super::wording::about_file;
use crate::check::{Context, Finding, FixIn, Harm, Rule, Severity};
use crate::text::{Fact, message, suggestion};

pub const RULE: Rule = Rule {
    name: "project/unknown-file",
    title: "Place for a file that is not there",
    severity: Severity::Warning,
    fix_in: FixIn::Model,
    harm: Harm::Data,
    checks: "Each file that is named under [place] in ifcwalk.toml exists.",
    why: "If its name is misspelt, the file is not moved, and its clashes are wrong.",
    advice: "Correct the name in ifcwalk.toml. It starts from the folder of that file.",
};

pub fn check(context: &Context) -> Vec<Finding> {
    let open = Vec::from_iter(context.project.models().map(|model| model.short_name()));
    let mut findings = Vec::new();
    for path in context.options.placed_files.iter().filter(|path| !path.exists()) {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let nearest = suggestion(&name, open.iter().map(|name| &**name));
        let message = message!(
            "ifcwalk.toml gives a place for {}, but there is no such file{}",
            Fact::detail(path.display().to_string()),
            Fact::detail(nearest)
        );
        findings.push(about_file(&RULE, context.model, message).caused_by(name.into_owned()));
    }
    findings
}

//! The file as a whole: its schema, its project and its GlobalIds.

use super::{ACCEPT_HABIT, Inputs, Pass, SINCE_IFC4};
use crate::check::schema::malformed_global_id;
use crate::check::{Finding, FixIn, Harm, Rule, Severity};
use crate::schema::Release;
use crate::text::{message, quoted, shortlisted};

pub const PASSES: &[Pass] = &[
    Pass { rules: &[IFC101], releases: &Release::ALL, run: official_schema },
    Pass { rules: &[PJS002], releases: SINCE_IFC4, run: declarations },
    Pass { rules: &[PJS003], releases: &Release::ALL, run: global_ids },
    Pass { rules: &[PJS101], releases: &Release::ALL, run: one_project },
];

const IFC101: Rule = Rule {
    name: "bsi/IFC101",
    title: "Not an official IFC version",
    severity: Severity::Error,
    fix_in: FixIn::Export,
    harm: Harm::Data,
    checks: "The header names an official schema: IFC2X3, IFC4 or IFC4X3_ADD2.",
    why: "Drafts and withdrawn releases differ in small ways that each reader must guess at. The \
          Validation Service checks nothing else in such a file.",
    advice: "Export again to one of the three, with a newer exporter if need be.",
};

fn official_schema(inputs: &Inputs) -> Vec<Finding> {
    const OFFICIAL: [&str; 3] = ["IFC2X3", "IFC4", "IFC4X3_ADD2"];
    let declared = match inputs.model.declared_schema.as_deref() {
        Some(name) if OFFICIAL.iter().any(|known| known.eq_ignore_ascii_case(name.trim())) => {
            return Vec::new();
        }
        Some(name) => format!("the schema {}", quoted(name)),
        None => "no schema".into(),
    };
    let message =
        message!("The header names {}, but must name {}", declared, shortlisted(&OFFICIAL, "or"));
    vec![match inputs.model.header.entry("FILE_SCHEMA") {
        Some(entry) => IFC101.at(entry.offset, message),
        None => IFC101.on_model(message),
    }]
}

const PJS002: Rule = Rule {
    name: "bsi/PJS002",
    title: "Project declares what it may not",
    severity: Severity::Error,
    fix_in: FixIn::Exporter,
    harm: Harm::Form,
    checks: "The project declares only types, libraries, property set templates, actors, controls, \
             groups, processes and resources.",
    why: "A wall or a beam belongs to the project through the spatial structure, and readers do \
          not look for it among the declarations.",
    advice: ACCEPT_HABIT,
};

const DECLARABLE: [&str; 8] = [
    "IfcActor",
    "IfcControl",
    "IfcGroup",
    "IfcProcess",
    "IfcProjectLibrary",
    "IfcPropertySetTemplate",
    "IfcResource",
    "IfcTypeObject",
];

fn declarations(inputs: &Inputs) -> Vec<Finding> {
    inputs.each("IfcProject", |project| {
        (project.related("Declares", "RelatedDefinitions"))
            .filter(|declared| declared.is_a("IfcRoot") && !declared.is_any(&DECLARABLE))
            .map(|declared| {
                let message =
                    "It is declared by the project, but only types, groups and the like may be";
                PJS002.on(declared, message)
            })
    })
}

const PJS003: Rule = Rule {
    name: "bsi/PJS003",
    title: "Malformed GlobalId",
    severity: Severity::Error,
    fix_in: FixIn::Model,
    harm: Harm::Form,
    checks: "A GlobalId has 22 characters out of 0-9, A-Z, a-z, _ and $, and starts with 0, 1, 2 \
             or 3.",
    why: "Nothing else unpacks to a 128-bit number, so other tools may replace the GlobalId and \
          break the links to it.",
    advice: "Clear the IFC GUID parameter in the authoring tool, so that it makes a new one.",
};

const MADE_GLOBAL_ID: Rule =
    Rule { fix_in: FixIn::Exporter, advice: "Try a newer exporter, and tell its maker.", ..PJS003 };

fn global_ids(inputs: &Inputs) -> Vec<Finding> {
    inputs.each("IfcRoot", |root| malformed_global_id(root, &PJS003, &MADE_GLOBAL_ID))
}

const PJS101: Rule = Rule {
    name: "bsi/PJS101",
    title: "Not exactly one project in the file",
    severity: Severity::Warning,
    fix_in: FixIn::Export,
    harm: Harm::Elements,
    checks: "The file has exactly one IfcProject.",
    why: "The project gives the units and is the root of the tree. Only a library can do without.",
    advice: "Export the whole model, not an extract. Merge files with a tool that keeps one \
             project.",
};

fn one_project(inputs: &Inputs) -> Vec<Finding> {
    let mut projects = inputs.model.all("IfcProject");
    match (projects.len(), projects.nth(1)) {
        (0, _) => vec![PJS101.on_model("The file has no IfcProject")],
        (all, Some(second)) => {
            vec![PJS101.on(second, message!("The file has {} projects, not one", all))]
        }
        _ => Vec::new(),
    }
}

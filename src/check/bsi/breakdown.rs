//! What sites, buildings, storeys, stairs and groups may be made of.

use foldhash::{HashMap, HashSet};

use super::{ACCEPT_HABIT, Inputs, Pass, SINCE_IFC4, named};
use crate::check::{Finding, FixIn, Harm, Rule, Severity};
use crate::model::{Instance, Model};
use crate::schema::Release;
use crate::step::Parameter;
use crate::text::{message, shortlisted};

pub const PASSES: &[Pass] = &[
    Pass { rules: &[SPS001], releases: &[Release::Ifc2x3], run: site_and_buildings },
    Pass { rules: &[SPS002], releases: SINCE_IFC4, run: spatial_breakdown },
    Pass { rules: &[SPS008], releases: &Release::ALL, run: shaped_containers },
    Pass { rules: &[BLT003], releases: &Release::ALL, run: stair_parts },
    Pass { rules: &[GRP001], releases: &Release::ALL, run: group_cycles },
];

const SPS001: Rule = Rule {
    name: "bsi/SPS001",
    title: "Site or building missing or doubled",
    severity: Severity::Error,
    fix_in: FixIn::Export,
    harm: Harm::Data,
    checks: "A model has at most one site and at least one building. Each building is a part of \
             the site, or of the project if there is no site. For IFC2X3 files whose header names \
             CoordinationView_V2.0.",
    why: "Importers that are certified for that view expect this structure and no other.",
    advice: "Export one site with the buildings directly below it. Map terrain and planting to \
             another class than IfcSite, and put further sites in files of their own.",
};

fn site_and_buildings(inputs: &Inputs) -> Vec<Finding> {
    let model = inputs.model;
    if !names_view(model, "CoordinationView_V2.0") {
        return Vec::new();
    }
    let sites = model.all("IfcSite").len();
    let wanted = if sites > 0 { "IfcSite" } else { "IfcProject" };
    let mut findings = inputs.each("IfcBuilding", |building| {
        let mut wholes = building.related("Decomposes", "RelatingObject");
        let whole = named(wholes.find(|whole| !whole.is_a(wanted))?);
        let message = message!("The building is a part of {}, not of the {}", whole, wanted);
        Some(SPS001.on(building, message).caused_by("building"))
    });
    findings.extend(model.all("IfcSite").nth(1).map(|second| {
        let message =
            message!("The model has {} sites, but the Coordination View allows one", sites);
        SPS001.on(second, message)
    }));
    if model.all("IfcBuilding").len() == 0 {
        let message = "The model has no IfcBuilding, but the Coordination View needs one";
        findings.push(SPS001.on_model(message));
    }
    findings
}

/// Whether the header's `ViewDefinition [..]` lists this view.
fn names_view(model: &Model, view: &str) -> bool {
    let entry = model.header.entry("FILE_DESCRIPTION");
    let Some(Parameter::List(mut lines)) = entry.and_then(|mut it| it.parameters.next()) else {
        return false;
    };
    lines.any(|line| {
        let Parameter::Text(line) = line else { return false };
        line.decode().split(['[', ',', ']']).any(|word| word.trim().eq_ignore_ascii_case(view))
    })
}

const SPS002: Rule = Rule {
    name: "bsi/SPS002",
    title: "Site, storey or room in the wrong whole",
    severity: Severity::Error,
    fix_in: FixIn::Exporter,
    harm: Harm::Data,
    checks: "Each site, facility, storey, facility part and space is a part of a whole that suits \
             it, and the project and these have no other parts. For IFC4 and IFC4X3.",
    why: "Tools build their tree from this breakdown, and lose what hangs in an unexpected place.",
    advice: "The exporter builds this tree. See that each element is mapped to the right class, or \
             try a newer exporter and tell its maker.",
};

const OUTSIDE_THE_TREE: Rule = Rule {
    title: "Site, storey or room is outside the tree",
    fix_in: FixIn::Export,
    advice: "Export the whole model, not an extract, and see that no element is mapped to the \
             class of a site, building or storey.",
    ..SPS002
};

/// Each class with the wholes that it may be a part of. Both sides stand for their subclasses too.
const WHOLES: [(&str, &[&str]); 12] = [
    ("IfcSite", &["IfcProject", "IfcSite"]),
    ("IfcFacility", &["IfcProject", "IfcSite", "IfcFacility"]),
    ("IfcBuilding", &["IfcProject", "IfcSite", "IfcBuilding"]),
    ("IfcBuildingStorey", &["IfcBuilding", "IfcBuildingStorey"]),
    ("IfcBridgePart", &["IfcBridge", "IfcBridgePart"]),
    ("IfcMarinePart", &["IfcMarineFacility", "IfcMarinePart"]),
    ("IfcRailwayPart", &["IfcRailway", "IfcRailwayPart"]),
    ("IfcRoadPart", &["IfcRoad", "IfcRoadPart"]),
    ("IfcFacilityPartCommon", &["IfcFacility", "IfcFacilityPartCommon"]),
    ("IfcSpace", &["IfcProject", "IfcSpatialStructureElement"]),
    ("IfcExternalSpatialElement", &["IfcProject", "IfcSite", "IfcExternalSpatialElement"]),
    ("IfcAlignment", &["IfcProject"]),
];

fn spatial_breakdown(inputs: &Inputs) -> Vec<Finding> {
    let mut findings = inputs.each("IfcSpatialElement", |part| {
        let (class, wholes) = (part.class_name(), wholes_for(part)?);
        let wanted = || shortlisted(wholes, "or");
        let Some(whole) = part.whole() else {
            let message = message!("It is a part of nothing, but belongs in an {}", wanted());
            return Some(OUTSIDE_THE_TREE.on(part, message));
        };
        if whole.is_any(wholes) {
            return None;
        }
        let message = message!("It is a part of {}, but belongs in an {}", named(whole), wanted());
        Some(SPS002.on(part, message).caused_by(format!("{class} in {}", whole.class_name())))
    });
    for class in ["IfcProject", "IfcSpatialStructureElement", "IfcExternalSpatialElement"] {
        findings.extend(inputs.each(class, stray_parts));
    }
    findings
}

/// The Service takes a whole's first aggregation for its breakdown, and lets later ones pass.
fn stray_parts(whole: Instance<'_>) -> impl Iterator<Item = Finding> {
    let breakdown = whole.inverse("IsDecomposedBy").take(1);
    let is_stray = move |&part: &Instance| match wholes_for(part) {
        Some(wholes) => !part.is_spatial() && !whole.is_any(wholes),
        None => part.class().is_some() && !part.is_a("IfcSpatialStructureElement"),
    };
    breakdown.flat_map(|link| link.get("RelatedObjects").instances()).filter(is_stray).map(
        move |part| {
            let message = message!(
                "It is a part of {}, which may be made only of sites, facilities, storeys and spaces",
                named(whole)
            );
            SPS002.on(part, message).caused_by(format!("stray part of {}", whole.class_name()))
        },
    )
}

/// The first row fits best: in IFC4X3 a building is a facility, and may stand where one may.
fn wholes_for(part: Instance) -> Option<&'static [&'static str]> {
    WHOLES.iter().find(|(class, _)| part.is_a(class)).map(|(_, wholes)| *wholes)
}

const SPS008: Rule = Rule {
    name: "bsi/SPS008",
    title: "Site or storey has a shape of its own",
    severity: Severity::Warning,
    fix_in: FixIn::Export,
    harm: Harm::Form,
    checks: "A storey has no shape of its own. Nor has a site, from IFC4 on, or a bridge, marine \
             facility, railway or road.",
    why: "These only hold other things, and many viewers do not draw their shapes.",
    advice: "In the export settings, map the terrain or other shape to an element, such as an \
             IfcGeographicElement.",
};

fn shaped_containers(inputs: &Inputs) -> Vec<Finding> {
    let classes =
        ["IfcBuildingStorey", "IfcSite", "IfcBridge", "IfcMarineFacility", "IfcRailway", "IfcRoad"];
    (classes.into_iter())
        .filter(|&class| class != "IfcSite" || inputs.model.release() > Release::Ifc2x3)
        .flat_map(|class| inputs.model.all(class))
        .filter(|container| container.get("Representation").is_set())
        .map(|container| {
            let class = container.class_name();
            let message =
                message!("It has a shape of its own, but an {} should only hold others", class);
            SPS008.on(container, message)
        })
        .collect()
}

const BLT003: Rule = Rule {
    name: "bsi/BLT003",
    title: "Stair has stringers or other extra parts",
    severity: Severity::Warning,
    fix_in: FixIn::Exporter,
    harm: Harm::Form,
    checks: "A stair is made only of flights, slabs and railings.",
    why: "Those are the parts that other tools look for when they rebuild or measure a stair.",
    advice: ACCEPT_HABIT,
};

fn stair_parts(inputs: &Inputs) -> Vec<Finding> {
    const PARTS: [&str; 3] = ["IfcStairFlight", "IfcSlab", "IfcRailing"];
    inputs.each("IfcStair", |stair| {
        let mut seen = HashSet::default();
        (stair.parts())
            .filter(move |part| !part.is_any(&PARTS) && seen.insert(part.class_name()))
            .map(move |part| {
                let message = message!(
                    "The stair has the part {}, but should have only flights, slabs and railings",
                    named(part)
                );
                BLT003.on(stair, message).caused_by(part.class_name().into_owned())
            })
    })
}

const GRP001: Rule = Rule {
    name: "bsi/GRP001",
    title: "Group is a member of itself",
    severity: Severity::Error,
    fix_in: FixIn::Model,
    harm: Harm::Data,
    checks: "No group, system or zone is a member of itself, directly or through other groups.",
    why: "A tool that lists the members of such a group never comes to an end.",
    advice: "Remove one of the assignments that close the circle.",
};

/// A depth-first search, which meets a group on its own path once for each circle.
fn group_cycles(inputs: &Inputs) -> Vec<Finding> {
    let mut findings = Vec::new();
    // A group's place on the path, or None once the search has left it.
    let mut depths: HashMap<Instance, Option<usize>> = HashMap::default();
    for first in inputs.model.all("IfcGroup") {
        if depths.contains_key(&first) {
            continue;
        }
        depths.insert(first, Some(0));
        let mut path = vec![(first, groups_of(first))];
        while let Some((member, groups)) = path.last_mut() {
            let member = *member;
            let Some(group) = groups.next() else {
                depths.insert(member, None);
                path.pop();
                continue;
            };
            match depths.get(&group) {
                None => {
                    depths.insert(group, Some(path.len()));
                    path.push((group, groups_of(group)));
                }
                Some(Some(depth)) => findings.push(circle(group, member, path.len() - depth)),
                Some(None) => {}
            }
        }
    }
    findings
}

fn groups_of(member: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    member.related("HasAssignments", "RelatingGroup")
}

fn circle(group: Instance, member: Instance, length: usize) -> Finding {
    let message = match length {
        1 => message!("The group is a member of itself"),
        _ => message!(
            "The group is a member of itself through {}, in a circle of {} groups",
            named(member),
            length
        ),
    };
    GRP001.on(group, message).caused_by("circle")
}

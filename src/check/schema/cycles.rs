//! Instances that are defined by way of themselves.

use super::wording::named;
use crate::check::{Context, Finding, FixIn, Harm, Rule, Severity};
use crate::model::{Handle, Instance, Model, Skim};
use crate::parallel;
use crate::text::message;

pub const CYCLE: Rule = Rule {
    name: "schema/cycle",
    title: "Something is part of itself",
    severity: Severity::Error,
    fix_in: FixIn::Model,
    harm: Harm::Elements,
    checks: "No element is a part of itself, and no placement, shape, curve, profile, unit or \
             property is defined by way of itself.",
    why: "A cycle has no meaning, and programs that follow it hang or crash. ifcwalk cuts it.",
    advice: "Take the element out of the assembly or group that closes the cycle, or model it \
             again.",
};

/// No authoring tool lets its user edit these references.
const CYCLE_OF_REFERENCES: Rule = Rule {
    title: "Shape or placement depends on itself",
    fix_in: FixIn::Exporter,
    advice: "Model the element again in a simpler way, or try a newer exporter. Tell the maker of \
             the exporter.",
    ..CYCLE
};

/// The classes through which references can lead back to where they started.
const CIRCULAR: [&str; 23] = [
    "IfcObjectPlacement",
    "IfcAxis2PlacementLinear",
    "IfcGeometricRepresentationSubContext",
    "IfcRepresentationMap",
    "IfcRepresentation",
    "IfcMappedItem",
    "IfcBooleanResult",
    "IfcCsgSolid",
    "IfcCurve",
    "IfcCompositeCurveSegment",
    "IfcCurveSegment",
    "IfcPointByDistanceExpression",
    "IfcPointOnCurve",
    "IfcPointOnSurface",
    "IfcSurface",
    "IfcProfileDef",
    "IfcOrientedEdge",
    "IfcSubedge",
    "IfcComplexProperty",
    "IfcPhysicalComplexQuantity",
    "IfcConversionBasedUnit",
    "IfcMeasureWithUnit",
    "IfcClassificationReference",
];

/// Common subclasses of those that lead only to points and placements.
const DEAD_ENDS: [&str; 5] =
    ["IfcPolyline", "IfcConic", "IfcLine", "IfcElementarySurface", "IfcParameterizedProfileDef"];

#[derive(Clone, Copy, PartialEq)]
enum SearchState {
    NotYet,
    OnPath,
    /// On the path, and already reported.
    InCycle,
    Done,
}

pub fn check(context: &Context, skim: &Skim) -> Vec<Finding> {
    if !context.wants(&CYCLE) {
        return Vec::new();
    }
    let model = context.model;
    let (mut findings, in_tree) =
        parallel::join(|| in_references(model, skim), || &model.tree().cycles);
    findings.extend(model.instances_at(in_tree).map(|element| {
        let message = match element.parent() {
            Some(parent) if parent != element => {
                message!("It is a part of itself, by way of {}", named(parent))
            }
            _ => message!("It is a part of itself"),
        };
        CYCLE.on(element, message).caused_by("tree")
    }));
    findings
}

/// A depth-first search that keeps its path on the heap.
fn in_references(model: &Model, skim: &Skim) -> Vec<Finding> {
    let mut visits = vec![SearchState::Done; model.file.kinds().len()];
    let at = |handle: Handle| handle.record() as usize;
    let starts = CIRCULAR.iter().flat_map(|class| model.handles_of(class));
    starts.clone().for_each(|&handle| visits[at(handle)] = SearchState::NotYet);
    let dead_ends = DEAD_ENDS.iter().flat_map(|class| model.handles_of(class));
    dead_ends.for_each(|&handle| visits[at(handle)] = SearchState::Done);

    let (mut findings, mut path) = (Vec::new(), Vec::new());
    for start in starts {
        let mut next = Some(start);
        loop {
            match next.map(|&handle| (handle, visits[at(handle)])) {
                Some((handle, SearchState::NotYet)) => {
                    visits[at(handle)] = SearchState::OnPath;
                    path.push((handle, skim.used_by(handle).iter()));
                }
                Some((handle, SearchState::OnPath)) => {
                    visits[at(handle)] = SearchState::InCycle;
                    let last = path.last().map(|&(last, _)| model.at(last));
                    findings.extend(last.map(|last| closed(model.at(handle), last)));
                }
                Some(_) => {}
                None => {
                    if let Some((left, _)) = path.pop() {
                        visits[at(left)] = SearchState::Done;
                    }
                }
            }
            let Some((_, references)) = path.last_mut() else { break };
            next = references.next();
        }
    }
    findings
}

fn closed(first: Instance, last: Instance) -> Finding {
    let message = if first == last {
        message!("It refers to itself")
    } else {
        message!("It refers to {}, which leads back to it", first)
    };
    CYCLE_OF_REFERENCES.on(last, message).caused_by(last.class_name().into_owned())
}

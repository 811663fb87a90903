//! `model/no-shape`: a physical element with no Body.

use foldhash::HashSet;

use super::wording::noun;
use crate::building::is_shown_by_others;
use crate::check::syntax::Damage;
use crate::check::{Context, Finding, FixIn, Harm, Rule, Severity};
use crate::geometry::{NoShape, is_matter};
use crate::model::Instance;
use crate::text::message;

pub const RULE: Rule = Rule {
    name: "model/no-shape",
    title: "Element has no shape",
    severity: Severity::Warning,
    fix_in: FixIn::Model,
    harm: Harm::Elements,
    checks: "Each physical element has a Body, or is shown by its parts or its whole. Fasteners, \
             accessories and finishes that name what they cover need none. A file in which \
             most elements have none gets one note.",
    why: "It is counted in schedules, but is missing from every drawing, quantity and clash check.",
    advice: "Find it by its GlobalId in the authoring tool. Delete it if it is left over, or else \
             model it again: a join or an opening may have cut all of it away.",
};

/// A class of this many elements, none with a shape, was left out by the export.
const FEWEST_IN_HABIT: usize = 10;

const EXPORT_ADVICE: &str = "If the shapes are wanted, export again with 3D geometry for them.";

pub fn check(context: &Context) -> Vec<Finding> {
    let boxes = &context.geometry.boxes(context.model);
    let (model, damage) = (context.model, Damage::new(context.model));
    let has_box = |element: Instance| {
        boxes.binary_search_by_key(&element.handle(), |one| one.0.handle()).is_ok()
    };
    let shapeless: Vec<_> = (model.all("IfcElement"))
        .filter(|&element| !has_box(element) && lacks_shape(context, &damage, element))
        .collect();
    if shapeless.len() > boxes.len() {
        let all = shapeless.len() + boxes.len();
        let message = message!("Most elements have no shape: {} of {}", shapeless.len(), all);
        let finding = RULE.on_model(message).lowered_to(Severity::Note);
        return vec![finding.fixed_in(FixIn::Export, EXPORT_ADVICE)];
    }
    let class = |element: Instance| element.class().map(|class| class.id);
    let with_shapes: HashSet<_> = boxes.iter().map(|&(element, _)| class(element)).collect();
    let mut findings = Vec::new();
    for same in shapeless.chunk_by(|&a, &b| class(a) == class(b)) {
        let is_habit = same.len() >= FEWEST_IN_HABIT && !with_shapes.contains(&class(same[0]));
        findings.extend(same.iter().map(|&element| finding(element, is_habit)));
    }
    findings
}

fn finding(element: Instance, is_habit: bool) -> Finding {
    if element.inverse("FillsVoids").next().is_some() {
        let message =
            message!("This {} has no shape, so its opening is an empty hole", noun(element));
        let advice = "If it stands for an open passage, leave it out of door and window \
                      schedules. If not, model it again.";
        return RULE.on(element, message).lowered_to(Severity::Note).fixed_in(FixIn::Model, advice);
    }
    if element.get("Representation").is_set() {
        let message = message!("This {} has only lines or a box, and no Body", noun(element));
        return RULE
            .on(element, message)
            .lowered_to(Severity::Note)
            .fixed_in(FixIn::Export, EXPORT_ADVICE);
    }
    let finding = RULE
        .on(element, message!("This {} has no shape, and no parts that have one", noun(element)));
    if is_habit { finding.fixed_in(FixIn::Export, EXPORT_ADVICE) } else { finding }
}

fn lacks_shape(context: &Context, damage: &Damage, element: Instance) -> bool {
    is_matter(element)
        && !may_be_data(element)
        && matches!(context.geometry.body(element), Err(NoShape::NoBody))
        && !is_shown_by_others(context.geometry, element)
        && !is_explained(damage, element)
}

/// A weld, a bolt or a coat of paint is often exported with no shape, on purpose.
fn may_be_data(element: Instance) -> bool {
    let covers = |inverse| element.inverse(inverse).next().is_some();
    element.is_any(&["IfcFastener", "IfcMechanicalFastener", "IfcDiscreteAccessory"])
        || ["Covers", "CoversElements", "CoversSpaces"].into_iter().any(covers)
}

/// Whether its shape or its parts may have been lost with a damaged record.
fn is_explained(damage: &Damage, element: Instance) -> bool {
    let parts = element.class().and_then(|class| class.inverse("IsDecomposedBy"));
    let shape = element.get("Representation");
    let representations = shape.get("Representations");
    let is_broken = |representation: Instance| {
        let items = representation.get("Items");
        damage.is_unreliable(representation) || items.count() != items.instances().count()
    };
    damage.is_unreliable(element)
        || parts.is_some_and(|parts| damage.may_hide(parts, element))
        || shape.is_set() && shape.instance().is_none_or(|shape| damage.is_unreliable(shape))
        || representations.count() != representations.instances().count()
        || representations.instances().any(is_broken)
}

//! Records that nothing in the model leads to.

use std::cell::Cell;

use foldhash::HashSet;

use super::{Inputs, Pass};
use crate::check::{Finding, FixIn, Harm, Rule, Severity};
use crate::model::{Handle, Instance, Model, Skim};
use crate::schema::{Class, Release};
use crate::text::{Fact, count, message};

pub const PASSES: &[Pass] = &[Pass { rules: &[IFC106], releases: &Release::ALL, run: unused }];

const IFC106: Rule = Rule {
    name: "bsi/IFC106",
    title: "Records that nothing uses",
    severity: Severity::Warning,
    fix_in: FixIn::Exporter,
    harm: Harm::Form,
    checks: "Every point, shape, property, material or other record without a GlobalId is used, \
             directly or through others, by one that has a GlobalId.",
    why: "What nothing uses makes the file larger, and may be the trace of an element that the \
          export lost.",
    advice: "If an element is missing, look in the exporter's log. Otherwise these records only \
             make the file larger: purge unused items before the export, or accept the finding in \
             the baseline.",
};

/// Records that point at what they describe, and so are in use if it is.
const ATTACHMENTS: &[(&str, &[&str])] = &[
    ("IfcStyledItem", &["Item"]),
    ("IfcPresentationLayerAssignment", &["AssignedItems"]),
    ("IfcIndexedColourMap", &["MappedTo"]),
    ("IfcIndexedTextureMap", &["MappedTo"]),
    ("IfcShapeAspect", &["PartOfProductDefinitionShape"]),
    ("IfcGeometricRepresentationSubContext", &["ParentContext"]),
    ("IfcCoordinateOperation", &["SourceCRS"]),
    ("IfcWellKnownText", &["CoordinateReferenceSystem"]),
    ("IfcMaterialDefinitionRepresentation", &["RepresentedMaterial"]),
    ("IfcMaterialProperties", &["Material"]),
    ("IfcMaterialClassificationRelationship", &["ClassifiedMaterial"]),
    ("IfcProfileProperties", &["ProfileDefinition"]),
    ("IfcApprovalRelationship", &["RelatingApproval", "RelatedApproval", "RelatedApprovals"]),
    ("IfcConstraintRelationship", &["RelatedConstraints"]),
    ("IfcDocumentInformationRelationship", &["RelatingDocument", "RelatedDocuments"]),
    ("IfcExternalReferenceRelationship", &["RelatingReference", "RelatedResourceObjects"]),
    ("IfcMaterialRelationship", &["RelatingMaterial", "RelatedMaterials"]),
    ("IfcOrganizationRelationship", &["RelatingOrganization", "RelatedOrganizations"]),
    ("IfcPropertyDependencyRelationship", &["DependingProperty", "DependantProperty"]),
    ("IfcResourceApprovalRelationship", &["RelatingApproval", "RelatedResourceObjects"]),
    ("IfcResourceConstraintRelationship", &["RelatingConstraint", "RelatedResourceObjects"]),
    ("IfcPropertyConstraintRelationship", &["RelatingConstraint"]),
];

fn unused(inputs: &Inputs) -> Vec<Finding> {
    let model = inputs.model;
    let search = UseSearch::new(inputs);
    // A class of a draft schema may well be rooted.
    let mut roots = [model.handles_of("IfcRoot"), model.handles_of_unknown_class()].concat();
    roots.sort();
    search.reach_from(&roots);
    if inputs.context.progress.is_cancelled() {
        return Vec::new();
    }

    let known = model.instances_at(model.handles_of_known_class());
    let left: Vec<_> = known.filter(|&instance| !search.has_reached(instance)).collect();
    let mut below = HashSet::default();
    for &user in &left {
        search.onward(user, |used| {
            if !search.describes(user, used) {
                below.insert(used);
            }
        });
    }
    // One finding for the top of each unused heap, and then one for each unused circle.
    let (lower, tops): (Vec<_>, Vec<_>) = left.into_iter().partition(|it| below.contains(it));
    let report = |top: Instance| {
        let class = top.class_name();
        let message = match search.reach_from(&[top.handle()]) {
            0 => return None,
            1 => message!("Nothing in the model uses this {}", class),
            all => message!(
                "Nothing in the model uses this {}, or the {} below it",
                class,
                Fact::detail(count(all - 1, "record"))
            ),
        };
        // A whole shape may be the trace of a lost element; the rest is only waste.
        let is_shape = top.is_any(&["IfcProductRepresentation", "IfcRepresentation"]);
        Some(IFC106.on(top, message).caused_by(if is_shape { "shape" } else { "waste" }))
    };
    tops.into_iter().chain(lower).filter_map(report).collect()
}

/// Marks what can be reached.
struct UseSearch<'m> {
    model: &'m Model,
    skim: &'m Skim,
    /// By record.
    reached: Vec<Cell<bool>>,
    /// The `(subject, attachment)` pairs, sorted.
    attachments: Vec<(Handle, Handle)>,
    /// By record. It spares most records the search through `attachments`.
    has_attachments: Vec<bool>,
    /// A relationship between two resources does not bring either into use.
    dead_end: Option<&'static Class>,
}

impl<'m> UseSearch<'m> {
    fn new(inputs: &Inputs<'m>) -> Self {
        let model = inputs.model;
        let mut attachments = Vec::new();
        for (class, attributes) in ATTACHMENTS {
            attachments.extend(inputs.each(class, |own| {
                let subjects = attributes.iter().flat_map(move |name| own.get(name).instances());
                subjects.map(move |subject| (subject.handle(), own.handle()))
            }));
        }
        attachments.sort_unstable();
        let mut has_attachments = vec![false; model.file.kinds().len()];
        for (subject, _) in &attachments {
            has_attachments[subject.record() as usize] = true;
        }
        UseSearch {
            model,
            skim: inputs.skim,
            reached: vec![Cell::new(false); has_attachments.len()],
            attachments,
            has_attachments,
            dead_end: model.schema.class("IfcResourceLevelRelationship"),
        }
    }

    /// Marks all that they lead to, and counts the records that were not marked before.
    fn reach_from(&self, starts: &[Handle]) -> usize {
        let (mut stack, mut marked) = (Vec::new(), 0);
        for start in self.model.instances_at(starts).filter(|&start| self.claim(start)) {
            stack.push(start);
            while let Some(user) = stack.pop() {
                marked += 1;
                self.onward(user, |used| {
                    if self.claim(used) {
                        stack.push(used);
                    }
                });
            }
        }
        marked
    }

    #[inline(always)]
    fn onward(&self, user: Instance<'m>, mut visit: impl FnMut(Instance<'m>)) {
        if self.dead_end.is_some_and(|class| user.is(class)) {
            return;
        }
        self.model.instances_at(self.skim.used_by(user.handle())).for_each(&mut visit);
        let subject = user.handle();
        if self.has_attachments[subject.record() as usize] {
            let first = self.attachments.partition_point(|&(known, _)| known < subject);
            let own = self.attachments[first..].iter().take_while(|&&(known, _)| known == subject);
            own.for_each(|&(_, attachment)| visit(self.model.at(attachment)));
        }
    }

    fn describes(&self, attachment: Instance, subject: Instance) -> bool {
        self.attachments.binary_search(&(subject.handle(), attachment.handle())).is_ok()
    }

    fn has_reached(&self, instance: Instance) -> bool {
        self.reached[instance.handle().record() as usize].get()
    }

    /// Whether it is newly marked.
    fn claim(&self, instance: Instance) -> bool {
        !self.reached[instance.handle().record() as usize].replace(true)
    }
}

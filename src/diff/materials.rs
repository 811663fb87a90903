//! Changes to what an element is made of.

use foldhash::HashMap;

use super::change::{Change, What, lasting_name, shown, shown_list};
use super::values::{self, FINE_NOISE};
use super::{Both, Exports};
use crate::memo::Memo;
use crate::model::{Handle, Instance, MaterialUse, Model, Value};
use crate::sort::Sort;

/// Of a usage, a set or a member: what leads on to the next, or is compared as `material`.
const SKIPPED: [&str; 10] = [
    "ForLayerSet",
    "ForProfileSet",
    "MaterialLayers",
    "MaterialProfiles",
    "MaterialConstituents",
    "Materials",
    "Material",
    "LayerThickness",
    "CompositeProfile",
    "ForProfileEndSet",
];

/// The changes between two materials or profiles, which thousands of elements may share.
pub type KnownMaterials = Memo<Both<Handle>, Vec<Change>>;

/// A material in one of its uses.
struct Ingredient<'m> {
    /// The material's name, after the role of a constituent or a profile: `Glazing: Glass`.
    name: String,
    used: MaterialUse<'m>,
}

/// The records that describe materials and profiles from outside, which their digests do not cover.
pub fn descriptions(model: &Model) -> impl Iterator<Item = Instance<'_>> {
    let classes = [
        "IfcMaterialProperties",
        "IfcProfileProperties",
        "IfcMaterialClassificationRelationship",
        "IfcExternalReferenceRelationship",
    ];
    classes.into_iter().flat_map(|class| model.all(class))
}

impl<'m> Exports<'m> {
    pub(super) fn materials(&self, element: Both<Instance<'m>>) -> Vec<Change> {
        let definitions = element.map(|one| one.material_definitions().0);
        if self.has_same_material_descriptions && self.is_surely_same(definitions.clone()) {
            return Vec::new();
        }
        let [old, new] = element.map(ingredients);
        let is_same =
            old.len() == new.len() && old.iter().zip(&new).all(|(old, new)| old.is_same_as(new));
        let mut changes = Vec::new();
        if !is_same {
            let show = |all: &[Ingredient]| shown_list(all.iter().map(Ingredient::text).collect());
            changes.push(Change::new(What::Material, [show(&old), show(&new)]));
        }
        if !old.is_empty() && !new.is_empty() {
            changes.extend(self.whole(definitions.each_ref().map(Vec::as_slice), is_same));
        }
        let mut unpaired: HashMap<&str, Vec<&Ingredient>> = HashMap::default();
        for one in old.iter().rev() {
            unpaired.entry(&one.name).or_default().push(one);
        }
        let mut seen = foldhash::HashSet::default();
        for after in &new {
            let Some(before) = unpaired.get_mut(&*after.name).and_then(Vec::pop) else { continue };
            // A material may stand in several layers, and has changed only once.
            let details = self.details([&before.used, &after.used]).into_iter();
            changes.extend(
                details.filter(|one| seen.insert((one.what.to_string(), one.new_text.clone()))),
            );
        }
        changes
    }

    /// The direction and offset of the layers, and the name of a set that is otherwise the same.
    fn whole(&self, definitions: Both<&[Instance<'m>]>, has_same_members: bool) -> Vec<Change> {
        // The order of records decides which of several definitions comes first.
        let [&[old], &[new]] = definitions else { return Vec::new() };
        let parts = [old, new].map(|definition| {
            let set = ["ForLayerSet", "ForProfileSet"]
                .iter()
                .find_map(|set| definition.get(set).instance());
            match set {
                Some(set) => (Some(definition), Some(set)),
                None if definition.class_name().ends_with("Set") => (None, Some(definition)),
                None => (None, None),
            }
        });
        let mut changes = self.own_attributes(parts.map(|(usage, _)| usage), &SKIPPED);
        if let [Some(old), Some(new)] = parts.map(|(_, set)| set) {
            if has_same_members {
                changes.extend(self.own_attributes([Some(old), Some(new)], &SKIPPED));
            }
            changes.extend(self.description([old, new]));
        }
        changes.into_iter().map(|change| change.of_material(None)).collect()
    }

    /// Of the layer, constituent or profile, and of its material.
    fn details(&self, uses: Both<&MaterialUse<'m>>) -> Vec<Change> {
        let mut changes = Vec::new();
        if let [Some(old), Some(new)] = uses.map(|used| used.member) {
            changes.extend(self.own_attributes([Some(old), Some(new)], &SKIPPED));
            changes.extend(self.description([old, new]));
            if let [Some(old), Some(new)] =
                [old, new].map(|member| member.get("Profile").instance())
            {
                changes.extend(self.description([old, new]));
            }
        }
        if let [Some(old), Some(new)] = uses.map(|used| used.material) {
            changes.extend(self.own_attributes([Some(old), Some(new)], &[]));
            changes.extend(self.description([old, new]));
        }
        let name = uses[1].material.map(lasting_name);
        changes.into_iter().map(|change| change.of_material(name.as_deref())).collect()
    }

    /// The properties and classifications of a material or a profile.
    fn description(&self, resources: Both<Instance<'m>>) -> Vec<Change> {
        self.known_materials.get(resources.map(Instance::handle), || {
            let mut changes = self.properties(resources);
            changes.extend(Change::of_names(What::Classification, resources.map(references)));
            changes
        })
    }
}

fn references(resource: Instance) -> Vec<String> {
    let external = ["HasExternalReferences", "HasExternalReference"]
        .map(|name| resource.related(name, "RelatingReference"));
    let classified = resource.related("ClassifiedAs", "MaterialClassifications");
    let all = external.into_iter().flatten().chain(classified);
    all.filter_map(|reference| Some(shown(reference.as_value())?.1)).collect()
}

/// Only layers have an order.
fn ingredients(element: Instance<'_>) -> Vec<Ingredient<'_>> {
    let mut all = Vec::from_iter(element.materials().into_iter().map(Ingredient::new));
    if all.iter().all(|one| one.used.thickness().is_none()) {
        all.order_by(|a, b| a.name.cmp(&b.name));
        all.dedup_by(|a, b| a.name == b.name);
    }
    all
}

impl<'m> Ingredient<'m> {
    fn new(used: MaterialUse<'m>) -> Self {
        let material = used.material.map_or("no material".into(), lasting_name);
        let role =
            used.member.filter(|_| used.thickness().is_none()).and_then(Instance::given_name);
        match role {
            Some(role) if role != material => {
                Ingredient { name: format!("{role}: {material}"), used }
            }
            _ => Ingredient { name: material, used },
        }
    }

    fn is_same_as(&self, other: &Self) -> bool {
        self.name == other.name
            && match [self, other].map(|one| one.used.thickness()) {
                [Some(old), Some(new)] => {
                    values::is_same([old, new], [old, new].map(Value::unit), FINE_NOISE)
                }
                [old, new] => old.is_none() && new.is_none(),
            }
    }

    fn text(&self) -> String {
        match self.used.thickness() {
            Some(thickness) => format!("{} {}", self.name, thickness.with_unit()),
            None => self.name.clone(),
        }
    }
}

//! What one step of a path leads to.

use super::syntax::{PathStep, Relation};
use crate::building::{self, Rooms};
use crate::model::{Classification, Instance};

/// How many levels of the tree are climbed. No building has a tenth of them.
const HIGHEST: usize = 256;

/// Where each kind of material set keeps its members.
pub const MEMBER_LISTS: [&str; 4] =
    ["MaterialLayers", "MaterialProfiles", "MaterialConstituents", "Materials"];

/// A filter asks about every parent, where a table shows the nearest.
#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    All,
    Nearest,
}

/// A step that picks from a list leaves each single instance as it is.
pub fn step_from<'m>(
    from: Instance<'m>,
    step: &PathStep,
    reach: Reach,
    rooms: &Rooms<'m>,
) -> Vec<Instance<'m>> {
    match *step {
        PathStep::Relation(relation) => related(from, relation, reach, rooms),
        PathStep::Attribute { name, .. } => {
            from.get(name).instances().chain(from.inverse(name)).collect()
        }
        PathStep::Nth(_) => vec![from],
    }
}

fn related<'m>(
    element: Instance<'m>,
    relation: Relation,
    reach: Reach,
    rooms: &Rooms<'m>,
) -> Vec<Instance<'m>> {
    let most = if reach == Reach::All { HIGHEST } else { 1 };
    match relation {
        Relation::Type if element.is_a("IfcTypeObject") => vec![element],
        Relation::Type => Vec::from_iter(element.type_object()),
        Relation::Occurrences => (["Types", "ObjectTypeOf"].into_iter())
            .flat_map(|inverse| element.related(inverse, "RelatedObjects"))
            .collect(),
        Relation::Material => element.materials().iter().filter_map(|used| used.material).collect(),
        Relation::MaterialSet => element.material_definitions().0.into_iter().map(set_of).collect(),
        Relation::SetMembers => {
            let list = MEMBER_LISTS.iter().map(|list| element.get(list)).find(|it| it.is_set());
            list.map_or(vec![element], |list| list.instances().collect())
        }
        Relation::Classification => (element.classifications().iter())
            .flat_map(|found| {
                let broader = Classification::chain_from(found.reference).skip(1).take(most - 1);
                broader.filter(|link| !link.is_a("IfcClassification")).chain([found.reference])
            })
            .collect(),
        Relation::Group => building::groups(element).collect(),
        Relation::System => building::systems(element).collect(),
        Relation::Zone => building::zones(element).collect(),
        Relation::GroupMembers => building::members(element),
        Relation::Host => building::hosts(element).collect(),
        Relation::Connected => building::connected(element),
        Relation::Room => rooms.of(element),
        Relation::Side(side) => Vec::from_iter(rooms.sides(element)[side]),
        Relation::Doors => rooms.doors(element),
        Relation::Contents => rooms.contents(element),
        Relation::Parent => above(element).chain(hosts(element)).take(most).collect(),
        Relation::Location => above(element).filter(|up| up.is_spatial()).take(most).collect(),
        Relation::Enclosing(class) => Vec::from_iter(above(element).find(|up| up.is_a(class))),
    }
}

/// The set that a usage uses. Anything else stands for itself.
fn set_of(definition: Instance<'_>) -> Instance<'_> {
    let mut used = ["ForLayerSet", "ForProfileSet"].into_iter();
    used.find_map(|set| definition.get(set).instance()).unwrap_or(definition)
}

/// Its ancestors, or its wall's if it is a door that stands nowhere.
fn above(element: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    let stands_nowhere = element.ancestors().next().is_none();
    element.ancestors().chain(hosts(element).filter(move |_| stands_nowhere)).take(HIGHEST)
}

/// The opening that it fills, and all above that.
fn hosts(element: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    let openings = element.related("FillsVoids", "RelatingOpeningElement");
    openings.flat_map(|opening| std::iter::once(opening).chain(opening.ancestors()))
}

//! What most questions about an element start from: its name, parent, parts and type.

use std::borrow::Cow;
use std::collections::VecDeque;

use foldhash::HashSet;

use super::Instance;
use crate::schema::Release;

/// The kinds of parent, strongest first: the inverse, and the parent's attribute in the relationship.
pub(super) const PARENTS: [(&str, &str); 6] = [
    ("Decomposes", "RelatingObject"),
    ("Nests", "RelatingObject"),
    ("VoidsElements", "RelatingBuildingElement"),
    ("ProjectsElements", "RelatingElement"),
    ("AdheresToElement", "RelatingElement"),
    ("ContainedInStructure", "RelatingStructure"),
];

/// Where an object, and each kind of type, names its kind if its PredefinedType is USERDEFINED.
const KIND_ATTRIBUTES: [&str; 4] = ["ObjectType", "ElementType", "ProcessType", "ResourceType"];

impl<'m> Instance<'m> {
    pub fn guid(self) -> Option<Cow<'m, str>> {
        self.get("GlobalId").text()
    }

    pub fn name(self) -> Option<Cow<'m, str>> {
        self.get("Name").text()
    }

    /// Its name unless that is blank. A space's is often a number, so its long name follows.
    pub fn given_name(self) -> Option<Cow<'m, str>> {
        let filled = |attribute| self.get(attribute).text().filter(|text| !text.trim().is_empty());
        let Some(name) = filled("Name") else { return filled("LongName") };
        if self.class().is_some_and(|class| class.name == "IfcSpace")
            && let Some(long) = filled("LongName").filter(|long| *long != name)
        {
            return Some(format!("{name} {long}").into());
        }
        Some(name)
    }

    /// What to call it: its name, or else its class and number.
    pub fn label(self) -> Cow<'m, str> {
        self.given_name().unwrap_or_else(|| self.to_string().into())
    }

    pub fn parent(self) -> Option<Instance<'m>> {
        self.parents().next()
    }

    /// Every claim to be its parent, strongest first.
    pub fn parents(self) -> impl Iterator<Item = Instance<'m>> {
        PARENTS.into_iter().flat_map(move |(inverse, attribute)| self.related(inverse, attribute))
    }

    /// The whole that aggregates it.
    pub fn whole(self) -> Option<Instance<'m>> {
        self.aggregations("Decomposes").find_map(|link| link.get("RelatingObject").instance())
    }

    /// What it aggregates.
    pub fn parts(self) -> impl Iterator<Item = Instance<'m>> {
        self.aggregations("IsDecomposedBy").flat_map(|link| link.get("RelatedObjects").instances())
    }

    /// IFC2X3 keeps nesting in the same inverses as aggregation.
    fn aggregations(self, inverse: &str) -> impl Iterator<Item = Instance<'m>> + use<'m> {
        self.inverse(inverse).filter(|link| link.is_a("IfcRelAggregates"))
    }

    /// The spatial element that contains it directly.
    pub fn container(self) -> Option<Instance<'m>> {
        self.related("ContainedInStructure", "RelatingStructure").next()
    }

    /// Its parent in the tree, then that one's, up to the root. The tree has no cycles.
    pub fn ancestors(self) -> impl Iterator<Item = Instance<'m>> {
        let (model, tree) = (self.model(), self.model().tree());
        let above = tree.position(self.handle()).into_iter().flat_map(|own| tree.ancestors(own));
        above.map(|position| model.at(tree.nodes[position].element))
    }

    /// Everything below it in the tree.
    pub fn descendants(self) -> impl Iterator<Item = Instance<'m>> {
        let (model, tree) = (self.model(), self.model().tree());
        let below =
            tree.position(self.handle()).map(|own| &tree.nodes[own + 1..tree.nodes[own].end]);
        below.unwrap_or_default().iter().map(|node| model.at(node.element))
    }

    pub fn is_in_tree(self) -> bool {
        self.model().tree().position(self.handle()).is_some()
    }

    /// The storey that it is, or stands in.
    pub fn storey(self) -> Option<Instance<'m>> {
        [self].into_iter().chain(self.ancestors()).find(|one| one.is_a("IfcBuildingStorey"))
    }

    /// Whether it is a site, building, storey, space, facility or the like.
    pub fn is_spatial(self) -> bool {
        self.is_any(&["IfcSpatialElement", "IfcSpatialStructureElement"])
    }

    pub fn type_object(self) -> Option<Instance<'m>> {
        let inverse = match self.model().release() {
            Release::Ifc2x3 => "IsDefinedBy",
            _ => "IsTypedBy",
        };
        self.related(inverse, "RelatingType").next()
    }

    /// The attribute that holds its [`Instance::user_defined_kind`].
    pub fn kind_attribute(self) -> Option<&'static str> {
        let class = self.class()?;
        KIND_ATTRIBUTES.into_iter().find(|attribute| class.position(attribute).is_some())
    }

    /// The user's own word for what it is. How that ranks against the PredefinedType, and the
    /// type's against the occurrence's, differs between IDS, the Validation Service and filters.
    pub fn user_defined_kind(self) -> Option<Cow<'m, str>> {
        KIND_ATTRIBUTES.into_iter().find_map(|attribute| self.get(attribute).text())
    }

    /// Itself if it is in the tree, or else the nearest element that uses it: the wall that a
    /// point belongs to, or one that a property set or a type is assigned to.
    pub fn owner(self) -> Option<Instance<'m>> {
        // The element is seldom more than a dozen steps away, but the file may have no element.
        const MOST_VISITED: usize = 2000;
        // Any of a shared shape's thousands of users will do, and all would use up the search.
        const MOST_FOLLOWED: usize = 16;
        /// Room for the usual search.
        const USUALLY_VISITED: usize = 28;
        if self.is_in_tree() {
            return Some(self);
        }
        let (model, skim) = (self.model(), self.model().skim());
        let mut seen = HashSet::with_capacity_and_hasher(USUALLY_VISITED, Default::default());
        let mut queue = VecDeque::with_capacity(USUALLY_VISITED);
        seen.insert(self.handle());
        queue.push_back(self);
        while let Some(next) = queue.pop_front() {
            let room = MOST_VISITED.saturating_sub(seen.len()).min(MOST_FOLLOWED);
            // Nothing refers to a relationship or a style, so the way on is through their subject.
            let is_link = next.is_any(&["IfcRelationship", "IfcStyledItem"]);
            let onward =
                if is_link { skim.used_by(next.handle()) } else { skim.users_of(next.handle()) };
            let useful = |one: &Instance| !(is_link && one.is_a("IfcOwnerHistory"));
            for one in onward.iter().map(|&own| model.at(own)).filter(useful).take(room) {
                if one.is_in_tree() {
                    return Some(one);
                }
                if seen.insert(one.handle()) {
                    queue.push_back(one);
                }
            }
        }
        None
    }
}

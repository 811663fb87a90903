//! The property sets and quantity sets of an element, with those of its type.

use std::borrow::Cow;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use parking_lot::RwLock;

use super::{ElementId, Handle, Instance, Model, Property, PropertyValue, Value};
use crate::schema::Release;
use crate::sort::Sort;

/// Limits on complex properties, which a damaged file can nest without end.
const DEEPEST: usize = 16;
const MOST_NESTED: usize = 10_000;

/// A record of more bytes than this lists some dozens of members, and is worth remembering.
const LONG_RECORD: usize = 400;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Origin {
    Occurrence,
    Type,
}

pub struct PropertySet<'m> {
    pub name: Cow<'m, str>,
    pub instance: Instance<'m>,
    pub origin: Origin,
    pub properties: Vec<Property<'m>>,
}

/// Which members of each long list answer one question, so that a list that thousands of elements
/// share is read once. Each question needs a cache of its own; a clone shares its contents.
#[derive(Clone, Debug, Default)]
pub struct PropertyCache(Arc<RwLock<HashMap<ElementId, Vec<Handle>>>>);

type WantedSets<'a> = &'a dyn Fn(&str) -> bool;

impl<'m> Instance<'m> {
    /// Its own sets and its type's, less what it overrides, ordered by name.
    pub fn property_sets(self) -> Vec<PropertySet<'m>> {
        self.property_sets_named(|_| true)
    }

    /// Like [`Instance::property_sets`], but reads only the sets that are wanted.
    pub fn property_sets_named(self, wanted: impl Fn(&str) -> bool) -> Vec<PropertySet<'m>> {
        let mut sets =
            self.merged_sets(&|holder| holder.sets_named(&wanted), &Instance::properties);
        sets.retain(|set| set.origin == Origin::Occurrence || !set.properties.is_empty());
        sets
    }

    /// The wanted sets, each with only the wanted properties, for a question that is put to every
    /// element. A set that has none of them is listed too.
    pub fn properties_named(
        self,
        set: WantedSets,
        property: WantedSets,
        cache: &PropertyCache,
    ) -> Vec<PropertySet<'m>> {
        let sets_of = |holder: Self| cache.members(holder, &|| holder.sets_named(set));
        let properties_of = |set: Self| {
            let mut found = match members(set) {
                Some(list) if is_long(set) => {
                    let answers = |&member: &Self| {
                        opened(set, &mut [member].into_iter()).iter().any(|one| property(&one.name))
                    };
                    let picked = cache.members(set, &|| list.instances().filter(answers).collect());
                    opened(set, &mut picked.into_iter())
                }
                _ => set.properties(),
            };
            found.retain(|one| property(&one.name));
            found
        };
        self.merged_sets(&sets_of, &properties_of)
    }

    fn merged_sets(
        self,
        sets_of: &dyn Fn(Self) -> Vec<Self>,
        properties_of: &dyn Fn(Self) -> Vec<Property<'m>>,
    ) -> Vec<PropertySet<'m>> {
        let read = |holder: Self, origin| {
            let set = |instance: Self| PropertySet {
                name: instance.set_name(),
                instance,
                origin,
                properties: properties_of(instance),
            };
            Vec::from_iter(sets_of(holder).into_iter().map(set))
        };
        let mut sets = read(self, Origin::Occurrence);
        if let Some(kind) = self.type_object() {
            let mut inherited = read(kind, Origin::Type);
            drop_overridden(&mut inherited, &sets);
            sets.append(&mut inherited);
        }
        sets.order_by(|a, b| {
            let by_guid = || a.instance.guid().cmp(&b.instance.guid());
            (&a.name, a.origin).cmp(&(&b.name, b.origin)).then_with(by_guid)
        });
        sets
    }

    fn sets_named(self, wanted: WantedSets) -> Vec<Self> {
        let mut seen = HashSet::default();
        self.own_property_sets()
            .filter(|&set| wanted(&set.set_name()) && seen.insert(set))
            .collect()
    }

    /// Of a set: its name, or else its class.
    pub fn set_name(self) -> Cow<'m, str> {
        let name = self.get("Name").shared_name();
        name.filter(|name| !name.is_empty()).unwrap_or_else(|| self.class_name())
    }

    /// The sets that are attached to this very object, type, material or profile.
    pub fn own_property_sets(self) -> impl Iterator<Item = Instance<'m>> {
        (self.related("IsDefinedBy", "RelatingPropertyDefinition"))
            .chain(self.get("HasPropertySets").instances())
            .chain(self.inverse("HasProperties"))
            .chain(self.model().instances_at(self.model().resource_sets_of(self.handle())))
    }

    /// The properties or quantities of a set, with complex ones opened.
    pub fn properties(self) -> Vec<Property<'m>> {
        if let Some(list) = members(self) {
            return opened(self, &mut list.instances());
        }
        // A predefined set, such as a door's lining, keeps its values in attributes, after those
        // that name it and say what it belongs to.
        let leading = if self.is_a("IfcMaterialProperties") {
            1
        } else if self.is_a("IfcProfileProperties") {
            2
        } else {
            4
        };
        let mut found = Vec::new();
        for (attribute, value) in self.attributes().skip(leading) {
            if let Some(attribute) = attribute
                && value.is_set()
            {
                let (name, value) = (attribute.name.into(), PropertyValue::Single(value));
                found.push(Property { name, instance: self, value });
            }
        }
        found
    }
}

impl Model {
    fn resource_sets_of(&self, holder: Handle) -> &[Handle] {
        if self.release() != Release::Ifc2x3 {
            return &[];
        }
        let sets = self.resource_sets.get_or_init(|| {
            let mut sets: HashMap<Handle, Vec<Handle>> = HashMap::default();
            for (class, attribute) in [
                ("IfcMaterialProperties", "Material"),
                ("IfcProfileProperties", "ProfileDefinition"),
            ] {
                for set in self.all(class) {
                    if let Some(holder) = set.get(attribute).instance() {
                        sets.entry(holder.handle()).or_default().push(set.handle());
                    }
                }
            }
            sets
        });
        sets.get(&holder).map_or(&[], Vec::as_slice)
    }
}

impl PropertyCache {
    fn members<'m>(
        &self,
        holder: Instance<'m>,
        pick: &dyn Fn() -> Vec<Instance<'m>>,
    ) -> Vec<Instance<'m>> {
        if !is_long(holder) {
            return pick();
        }
        let id = holder.element_id();
        if let Some(known) = self.0.read().get(&id) {
            return known.iter().map(|&member| holder.model().at(member)).collect();
        }
        let picked = pick();
        let handles = picked.iter().map(|member| member.handle()).collect();
        self.0.write().insert(id, handles);
        picked
    }
}

fn is_long(record: Instance) -> bool {
    record.model().file.span(record.handle().record()).len() > LONG_RECORD
}

fn drop_overridden(inherited: &mut [PropertySet], own: &[PropertySet]) {
    for set in inherited {
        let namesakes = own.iter().filter(|own| own.name == set.name);
        let taken: HashSet<&str> =
            namesakes.flat_map(|own| &own.properties).map(|property| &*property.name).collect();
        set.properties.retain(|property| !taken.contains(&*property.name));
    }
}

fn members(holder: Instance<'_>) -> Option<Value<'_>> {
    let lists =
        ["HasProperties", "Quantities", "HasQuantities", "Properties", "ExtendedProperties"];
    let class = holder.class()?;
    lists.iter().find_map(|list| class.position(list)).map(|position| holder.at(position))
}

type MemberList<'a, 'm> = &'a mut dyn Iterator<Item = Instance<'m>>;

/// These members of a set, with the members of each complex one in its place.
fn opened<'m>(set: Instance<'m>, members: MemberList<'_, 'm>) -> Vec<Property<'m>> {
    let mut flattening = Flattening { path: vec![set], budget: MOST_NESTED, found: Vec::new() };
    flattening.add(members, "");
    flattening.found
}

struct Flattening<'m> {
    /// The set, and the complex properties that are open.
    path: Vec<Instance<'m>>,
    budget: usize,
    found: Vec<Property<'m>>,
}

impl<'m> Flattening<'m> {
    fn add(&mut self, list: MemberList<'_, 'm>, prefix: &str) {
        for instance in list {
            let mut name = instance.at(0).shared_name().unwrap_or_default();
            if !prefix.is_empty() {
                let Some(left) = self.budget.checked_sub(1) else { return };
                (self.budget, name) = (left, format!("{prefix}{name}").into());
            }
            if let Some(value) = PropertyValue::of(instance) {
                self.found.push(Property { name, instance, value });
            } else if let Some(nested) = members(instance)
                && self.path.len() < DEEPEST
                && !self.path.contains(&instance)
            {
                self.path.push(instance);
                self.add(&mut nested.instances(), &format!("{name}."));
                self.path.pop();
            }
        }
    }
}

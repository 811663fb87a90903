//! One record, read by its schema: its class, attributes and inverses.

use std::borrow::Cow;
use std::fmt;
use std::hash::{Hash, Hasher};

use super::{ElementId, Model, Value};
use crate::schema::{Attribute, Class, Inverse, is_attribute_name};
use crate::step::{Parameter, Text};
use crate::text::Fact;

const GLOBAL_ID_LENGTH: usize = 22;

/// Names an instance inside one model, and is ordered as the file is. What may meet another file
/// or another export holds an [`ElementId`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Handle(pub(super) u32);

impl Handle {
    /// The record's position in the file, counted from 0.
    pub fn record(self) -> u32 {
        self.0
    }
}

#[derive(Clone, Copy)]
pub struct Instance<'m> {
    model: &'m Model,
    handle: Handle,
}

impl<'m> Instance<'m> {
    pub(super) fn new(model: &'m Model, handle: Handle) -> Self {
        Instance { model, handle }
    }

    pub fn model(self) -> &'m Model {
        self.model
    }

    pub fn handle(self) -> Handle {
        self.handle
    }

    pub fn element_id(self) -> ElementId {
        ElementId { file: self.model.id, handle: self.handle }
    }

    /// A reference to this instance.
    pub fn as_value(self) -> Value<'m> {
        Value::new(self.model, Parameter::Reference(self.id()), None, None)
    }

    /// The instance number, `#id`.
    pub fn id(self) -> u64 {
        self.model.file.id(self.handle.0)
    }

    pub fn offset(self) -> usize {
        self.model.file.offset(self.handle.0)
    }

    pub fn line(self) -> usize {
        self.model.file.line(self.offset())
    }

    /// The record as the file has it.
    pub fn record(self) -> Cow<'m, str> {
        Text(self.model.file.raw(self.handle.0)).undecoded()
    }

    /// None if the schema does not have the record's keyword.
    pub fn class(self) -> Option<&'static Class> {
        let kind = self.model.file.kinds()[self.handle.0 as usize];
        self.model.schema.classes.get(usize::from(kind))
    }

    pub fn class_name(self) -> Cow<'m, str> {
        let keyword = || self.model.file.keyword(self.handle.0).upper();
        self.class().map_or_else(keyword, |class| class.name.into())
    }

    /// Whether it is of this class or a subclass. False for a class that this release lacks.
    pub fn is_a(self, class: &str) -> bool {
        self.model.schema.class(class).is_some_and(|class| self.is(class))
    }

    pub fn is_any(self, classes: &[&str]) -> bool {
        classes.iter().any(|class| self.is_a(class))
    }

    pub fn is(self, class: &Class) -> bool {
        self.class().is_some_and(|own| own.is(class))
    }

    /// An attribute by its schema name. It is unset if the class has none of that name.
    pub fn get(self, attribute: &str) -> Value<'m> {
        match self.layout().and_then(|class| class.position(attribute)) {
            Some(position) => self.at(position),
            None => {
                debug_assert!(is_attribute_name(attribute), "no class has {attribute}");
                Value::unset(self.model)
            }
        }
    }

    /// An attribute by its position in the record.
    #[inline]
    pub fn at(self, position: usize) -> Value<'m> {
        let declared = self.class().and_then(|class| class.attributes.get(position));
        let kind = declared.map(|attribute| attribute.kind);
        let raw = self.model.file.parameter(self.handle.0, position);
        Value::new(self.model, raw, kind, Some(self.handle))
    }

    /// The values that the record has, each with its attribute unless there are too many.
    pub fn attributes(self) -> impl Iterator<Item = (Option<&'static Attribute>, Value<'m>)> {
        let mut declared = self.class().map_or(&[][..], |class| &class.attributes).iter();
        self.model.file.parameters(self.handle.0).map(move |raw| {
            let attribute = declared.next();
            let kind = attribute.map(|attribute| attribute.kind);
            (attribute, Value::new(self.model, raw, kind, Some(self.handle)))
        })
    }

    /// The instances of an inverse attribute, such as `IsDecomposedBy`, in file order.
    /// There are none if the class has no inverse of that name.
    pub fn inverse(self, name: &str) -> impl Iterator<Item = Instance<'m>> + Clone + use<'m> {
        let inverse = self.layout().and_then(|class| class.inverse(name));
        debug_assert!(inverse.is_some() || is_attribute_name(name), "no class has {name}");
        inverse.into_iter().flat_map(move |inverse| self.through(inverse))
    }

    pub fn through(
        self,
        inverse: &'static Inverse,
    ) -> impl Iterator<Item = Instance<'m>> + Clone + use<'m> {
        let source = &self.model.schema.classes[usize::from(inverse.source)];
        self.model.backlinks(inverse.link, self).filter(|instance| instance.is(source))
    }

    /// What the instances of an inverse attribute name in one of theirs:
    /// `related("IsDecomposedBy", "RelatedObjects")` gives the parts.
    pub fn related<'a>(
        self,
        inverse: &str,
        attribute: &'a str,
    ) -> impl Iterator<Item = Instance<'m>> + use<'m, 'a> {
        self.inverse(inverse).flat_map(move |link| link.get(attribute).instances())
    }

    /// Every instance that refers to this one. The first call reads the whole file.
    pub fn users(self) -> impl super::Instances<'m> {
        self.model.users_of(self)
    }

    /// Every instance that this one refers to, in the order of the record.
    pub fn references(self) -> impl Iterator<Item = Instance<'m>> {
        let ids = self.model.file.references(self.handle.0);
        ids.filter_map(move |id| self.model.by_id(id))
    }

    /// The class whose attribute names apply. A record of an unknown class that starts with a
    /// GlobalId is read as an element, so that a draft schema's products are not lost.
    fn layout(self) -> Option<&'static Class> {
        self.class().or_else(|| match self.model.file.parameter(self.handle.0, 0) {
            Parameter::Text(guid) if guid.0.len() == GLOBAL_ID_LENGTH => {
                self.model.schema.class("IfcElement")
            }
            _ => None,
        })
    }
}

impl PartialEq for Instance<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.handle == other.handle && std::ptr::eq(self.model, other.model)
    }
}

impl Eq for Instance<'_> {}

impl Hash for Instance<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.handle.hash(state);
    }
}

/// `IfcRampFlight #61`
impl fmt::Display for Instance<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} #{}", self.class_name(), self.id())
    }
}

/// Its number is no part of what a message says, since the next export has another.
impl From<Instance<'_>> for Fact {
    fn from(instance: Instance) -> Fact {
        Fact::Detail(instance.to_string())
    }
}

impl fmt::Debug for Instance<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

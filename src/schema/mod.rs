//! The facts of each release of IFC: classes, attributes, types and inverses.

pub mod facts;
mod parse;
mod property_sets;
mod release;
mod tables;

use std::ops::Range;

use foldhash::HashMap;

pub use property_sets::{Holders, Member, StandardSet};
pub use release::Release;
pub use tables::is_attribute_name;

/// The position of a class in its schema. A class's subclasses follow it directly.
pub type ClassId = u16;

pub struct Schema {
    /// `IFC4`, or that of a withdrawn extension of it: `IFC4X1`.
    pub name: &'static str,
    /// Whose rules and standard property sets apply.
    pub release: Release,
    pub classes: Vec<Class>,
    pub types: Vec<NamedType>,
    /// Every forward attribute that some inverse attribute reads backwards.
    pub links: Vec<Link>,
    by_name: HashMap<&'static str, Declared>,
    by_keyword: HashMap<Box<[u8]>, Declared>,
}

#[derive(Clone, Copy)]
enum Declared {
    Class(ClassId),
    Type(u16),
}

pub struct Class {
    pub id: ClassId,
    pub name: &'static str,
    pub parent: Option<ClassId>,
    pub is_abstract: bool,
    pub with_subclasses: Range<ClassId>,
    /// Inherited ones first, in the order of a record.
    pub attributes: Vec<Attribute>,
    pub inverses: Vec<Inverse>,
}

#[derive(Clone, Copy)]
pub struct Attribute {
    pub name: &'static str,
    pub kind: &'static Type,
    pub optional: bool,
    /// Computed by the schema, and written as `*`.
    pub derived: bool,
}

#[derive(Clone, Copy)]
pub struct Inverse {
    pub name: &'static str,
    pub bounds: CountRange,
    /// The class of the instances that point here.
    pub source: ClassId,
    /// A position in [`Schema::links`].
    pub link: usize,
}

/// An attribute, by the class that declares it and its position in a record.
#[derive(Clone, Copy, PartialEq)]
pub struct Link {
    pub class: ClassId,
    pub attribute: usize,
}

#[derive(Clone, Copy, Debug)]
pub struct CountRange {
    pub min: usize,
    pub max: Option<usize>,
}

#[derive(Debug)]
pub enum Type {
    Simple(Simple),
    Class(ClassId),
    /// A position in [`Schema::types`].
    Named(u16),
    /// An array's bounds are given as counts, like the others'.
    Aggregate(Aggregate, CountRange, &'static Type),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Simple {
    Binary,
    Boolean,
    Integer,
    Logical,
    Number,
    Real,
    String,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Aggregate {
    Array,
    Bag,
    List,
    Set,
}

pub struct NamedType {
    pub name: &'static str,
    pub definition: Definition,
}

pub enum Definition {
    Alias(Type),
    Enumeration(Vec<&'static str>),
    Select(Vec<Type>),
}

impl Schema {
    /// A class by its exact name, as our own code spells it. None if this release lacks it.
    pub fn class(&self, name: &str) -> Option<&Class> {
        let class = self.as_class(self.by_name.get(name));
        debug_assert!(
            class.is_some() || tables::is_class_name(name),
            "no schema has a class {name}"
        );
        class
    }

    /// A class by a name in any letter case, as a file or a user spells it.
    pub fn find_class(&self, name: impl AsRef<[u8]>) -> Option<&Class> {
        self.as_class(self.find(name.as_ref()))
    }

    /// A defined type, enumeration or select by a name in any letter case.
    pub fn find_type(&self, name: impl AsRef<[u8]>) -> Option<&NamedType> {
        match self.find(name.as_ref())? {
            Declared::Type(id) => Some(&self.types[usize::from(*id)]),
            Declared::Class(_) => None,
        }
    }

    /// The class, then its superclasses.
    pub fn lineage<'s>(&'s self, class: &'s Class) -> impl Iterator<Item = &'s Class> {
        std::iter::successors(Some(class), |class| Some(&self.classes[usize::from(class.parent?)]))
    }

    /// Whether a class is the named one or a subclass. False for a name that this release lacks.
    pub fn is_a(&self, class: &Class, name: &str) -> bool {
        self.class(name).is_some_and(|other| class.is(other))
    }

    /// An IfcPositiveLengthMeasure is a kind of IfcLengthMeasure, but not the other way round.
    pub fn is_kind_of(&self, defined_type: &str, wanted: &str) -> bool {
        let base = |named: &&NamedType| match named.definition {
            Definition::Alias(Type::Named(id)) => Some(&self.types[usize::from(id)]),
            _ => None,
        };
        std::iter::successors(self.find_type(defined_type), base).any(|named| named.name == wanted)
    }

    /// What a type comes to once every alias is followed.
    pub fn underlying<'s>(&'s self, kind: &'s Type) -> &'s Type {
        match kind {
            Type::Named(id) => match &self.types[usize::from(*id)].definition {
                Definition::Alias(aliased) => self.underlying(aliased),
                _ => kind,
            },
            _ => kind,
        }
    }

    /// The classes and types that a select allows, with the selects inside it opened.
    pub fn choices<'s>(&'s self, members: &'s [Type]) -> Vec<&'s Type> {
        let (mut found, mut waiting) = (Vec::new(), Vec::from_iter(members));
        while let Some(member) = waiting.pop() {
            if let Type::Named(id) = member
                && let Definition::Select(inner) = &self.types[usize::from(*id)].definition
            {
                waiting.extend(inner);
            } else {
                found.push(member);
            }
        }
        found
    }

    fn find(&self, name: &[u8]) -> Option<&Declared> {
        self.by_keyword.get(name).or_else(|| self.by_keyword.get(&*name.to_ascii_uppercase()))
    }

    fn as_class(&self, declared: Option<&Declared>) -> Option<&Class> {
        match declared? {
            Declared::Class(id) => Some(&self.classes[usize::from(*id)]),
            Declared::Type(_) => None,
        }
    }
}

/// Whether it is one of the 64 characters that a GlobalId is written in.
pub fn is_global_id_digit(c: char) -> bool {
    // Without a branch, since nothing foretells whether a letter or a digit comes next.
    c.is_ascii_alphanumeric() | (c == '_') | (c == '$')
}

impl Class {
    /// Whether this is `other` or one of its subclasses.
    pub fn is(&self, other: &Class) -> bool {
        other.with_subclasses.contains(&self.id)
    }

    /// Where the attribute stands in a record.
    pub fn position(&self, attribute: &str) -> Option<usize> {
        self.attributes.iter().position(|known| known.name == attribute)
    }

    pub fn inverse(&self, name: &str) -> Option<&Inverse> {
        self.inverses.iter().find(|known| known.name == name)
    }
}

impl CountRange {
    pub fn contains(self, count: usize) -> bool {
        count >= self.min && self.max.is_none_or(|max| count <= max)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_release_has_all_its_classes() {
        assert_eq!(Release::ALL.map(|release| release.schema().classes.len()), [653, 776, 876]);
    }

    #[test]
    fn a_class_inherits_attributes_and_inverses() {
        let schema = Release::Ifc4.schema();
        let flight = schema.find_class("ifcRAMPflight").unwrap();
        assert_eq!(flight.position("PredefinedType"), Some(8));
        assert!(flight.inverse("Decomposes").is_some());
        assert!(flight.is(schema.class("IfcElement").unwrap()));
        assert!(!flight.is(schema.class("IfcRamp").unwrap()));
    }

    #[test]
    fn a_derived_attribute_is_derived_only_in_the_subclass() {
        let derived = |name| Release::Ifc2x3.schema().class(name).unwrap().attributes[0].derived;
        assert!(derived("IfcSIUnit"));
        assert!(!derived("IfcConversionBasedUnit"));
    }
}

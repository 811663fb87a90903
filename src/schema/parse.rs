//! Reads the tables that `generate.py` writes. They are our own, so a fault in one is a bug.

use std::str::SplitAsciiWhitespace;

use foldhash::HashMap;

use super::{
    Aggregate, Attribute, Class, ClassId, CountRange, Declared, Definition, Inverse, Link,
    NamedType, Release, Schema, Simple, Type,
};

type Tokens = SplitAsciiWhitespace<'static>;
type Declarations = HashMap<&'static str, Declared>;

pub fn table(name: &'static str, release: Release, text: &'static str) -> Schema {
    let by_name = names(text);
    let mut classes: Vec<Class> = Vec::new();
    let mut types = Vec::new();
    let mut inverses = Vec::new();
    for mut words in text.lines().map(str::split_ascii_whitespace) {
        let (keyword, name) = (word(&mut words), word(&mut words));
        match keyword {
            "type" | "enum" | "select" => {
                types.push(NamedType { name, definition: definition(keyword, words, &by_name) });
            }
            "entity" | "abstract" => {
                let parent = words.next().map(|parent| class_id(parent, &by_name));
                add_class(&mut classes, name, parent, keyword == "abstract");
            }
            // An inverse may name an attribute of a class further down.
            "inverse" => inverses.push((classes.len() - 1, name, words)),
            _ => {
                let class = classes.last_mut().expect("an attribute follows its entity");
                add_attribute(class, keyword, name, words, &by_name);
            }
        }
    }
    let mut links = Vec::new();
    for (owner, name, mut words) in inverses {
        let bounds = bounds(&mut words);
        let source = class_id(word(&mut words), &by_name);
        let link = declaration(&classes, source, word(&mut words));
        let link = links.iter().position(|known| *known == link).unwrap_or_else(|| {
            links.push(link);
            links.len() - 1
        });
        for class in classes[owner].with_subclasses.clone() {
            classes[usize::from(class)].inverses.push(Inverse { name, bounds, source, link });
        }
    }
    let by_keyword = by_name
        .iter()
        .map(|(name, declared)| (name.as_bytes().to_ascii_uppercase().into(), *declared))
        .collect();
    Schema { name, release, classes, types, links, by_name, by_keyword }
}

fn names(text: &'static str) -> Declarations {
    let declarations = text.lines().filter(|line| !line.starts_with(' '));
    let (mut classes, mut types) = (0.., 0..);
    declarations
        .map(str::split_ascii_whitespace)
        .filter_map(|mut words| {
            let declared = match words.next()? {
                "entity" | "abstract" => Declared::Class(classes.next()?),
                _ => Declared::Type(types.next()?),
            };
            Some((words.next()?, declared))
        })
        .collect()
}

fn add_class(
    classes: &mut Vec<Class>,
    name: &'static str,
    parent: Option<ClassId>,
    is_abstract: bool,
) {
    let id = classes.len() as ClassId;
    let mut ancestor = parent;
    while let Some(above) = ancestor.map(|above| &mut classes[usize::from(above)]) {
        above.with_subclasses.end = id + 1;
        ancestor = above.parent;
    }
    let attributes = parent.map(|parent| classes[usize::from(parent)].attributes.clone());
    classes.push(Class {
        id,
        name,
        parent,
        is_abstract,
        with_subclasses: id..id + 1,
        attributes: attributes.unwrap_or_default(),
        inverses: Vec::new(),
    });
}

fn add_attribute(
    class: &mut Class,
    keyword: &str,
    name: &'static str,
    mut words: Tokens,
    names: &Declarations,
) {
    if keyword == "derived" {
        let position = class.position(name).expect("a derived attribute is inherited");
        class.attributes[position].derived = true;
    } else {
        let kind = Box::leak(Box::new(kind(&mut words, names)));
        let optional = keyword == "optional";
        class.attributes.push(Attribute { name, kind, optional, derived: false });
    }
}

/// The attribute in the topmost class that has it.
fn declaration(classes: &[Class], class: ClassId, name: &str) -> Link {
    let known = &classes[usize::from(class)];
    match known.parent.filter(|&parent| classes[usize::from(parent)].position(name).is_some()) {
        Some(parent) => declaration(classes, parent, name),
        None => Link { class, attribute: known.position(name).expect("an inverse's attribute") },
    }
}

fn definition(keyword: &str, mut words: Tokens, names: &Declarations) -> Definition {
    match keyword {
        "enum" => Definition::Enumeration(words.collect()),
        "select" => Definition::Select(words.map(|name| named(name, names)).collect()),
        _ => Definition::Alias(kind(&mut words, names)),
    }
}

fn kind(words: &mut Tokens, names: &Declarations) -> Type {
    let aggregate = match word(words) {
        "array" => Aggregate::Array,
        "bag" => Aggregate::Bag,
        "list" => Aggregate::List,
        "set" => Aggregate::Set,
        name => return named(name, names),
    };
    let mut bounds = bounds(words);
    if let (Aggregate::Array, Some(last)) = (aggregate, bounds.max) {
        let count = last + 1 - bounds.min;
        bounds = CountRange { min: count, max: Some(count) };
    }
    Type::Aggregate(aggregate, bounds, Box::leak(Box::new(kind(words, names))))
}

fn named(name: &str, names: &Declarations) -> Type {
    Type::Simple(match name {
        "binary" => Simple::Binary,
        "boolean" => Simple::Boolean,
        "integer" => Simple::Integer,
        "logical" => Simple::Logical,
        "number" => Simple::Number,
        "real" => Simple::Real,
        "string" => Simple::String,
        _ => match names[name] {
            Declared::Class(id) => return Type::Class(id),
            Declared::Type(id) => return Type::Named(id),
        },
    })
}

fn bounds(words: &mut Tokens) -> CountRange {
    let min = word(words).parse().expect("a lower bound");
    CountRange { min, max: word(words).parse().ok() }
}

fn class_id(name: &str, names: &Declarations) -> ClassId {
    match names[name] {
        Declared::Class(id) => id,
        Declared::Type(_) => unreachable!("{name} is a type"),
    }
}

fn word(words: &mut Tokens) -> &'static str {
    words.next().expect("a complete line")
}

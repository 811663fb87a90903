//! What the schema asks of a record's values, in a form that is quick to test.
//!
//! The test never passes a record in which the `syntax` or `schema` rules would find a faulty
//! value. It may fail a sound one that is unusual; those rules then have the last word.

use std::ops::Range;

use foldhash::HashMap;

use super::{Handle, Model};
use crate::schema::{
    Aggregate, Attribute, Class, ClassId, CountRange, Definition, Schema, Simple, Type, facts,
};
use crate::step::StrictReader;

pub struct ExpectedRecord {
    class: &'static Class,
    values: Vec<Expected>,
}

/// What the test has seen of a record in passing.
#[derive(Clone, Copy)]
pub enum Glance {
    Doubtful,
    /// None of its values names its own type. The size of its last list stops at `u8::MAX`.
    Untyped {
        last_list: u8,
    },
    /// One does, as `IFCLABEL('Oak')`. This is the position among the schema's types.
    Typed(u16),
    SeveralTyped,
}

enum Expected {
    Real,
    Integer,
    Number,
    Text {
        most_bytes: usize,
    },
    Item(&'static [&'static str]),
    Instance(Range<ClassId>),
    List(Box<ExpectedList>),
    Choice(Box<ExpectedChoice>),
    /// Too rare to be worth a quick test.
    Binary,
}

struct ExpectedList {
    size: CountRange,
    must_differ: bool,
    member: Expected,
}

#[derive(Default)]
struct ExpectedChoice {
    classes: Vec<Range<ClassId>>,
    by_keyword: HashMap<Box<[u8]>, (u16, Expected)>,
}

struct ValueTest<'a> {
    model: &'a Model,
    reader: StrictReader<'a>,
    used: &'a mut Vec<Handle>,
    glance: Glance,
}

impl ExpectedRecord {
    pub fn new(schema: &'static Schema, class: &'static Class) -> ExpectedRecord {
        let expected = |attribute: &Attribute| {
            let unique = facts::depth_of_unique_list(schema, class, attribute.name);
            Expected::new(schema, attribute.kind, unique)
        };
        ExpectedRecord { class, values: class.attributes.iter().map(expected).collect() }
    }

    /// Adds what the record refers to, in its order. None if it is not plainly sound.
    pub fn test(&self, model: &Model, record: u32, used: &mut Vec<Handle>) -> Option<Glance> {
        let reader = model.file.strict_reader(record, self.class.name.len())?;
        let mut test = ValueTest { model, reader, used, glance: Glance::Untyped { last_list: 0 } };
        let mut separator = b'(';
        for (attribute, expected) in self.class.attributes.iter().zip(&self.values) {
            test.reader.expect(std::mem::replace(&mut separator, b','))?;
            if attribute.derived {
                test.reader.expect(b'*')?;
            } else if !(attribute.optional && test.reader.skip(b'$')) {
                test.value(expected)?;
            }
        }
        test.reader.expect(b')')?;
        test.reader.expect(b';')?;
        Some(test.glance)
    }
}

impl Expected {
    /// `unique` says how many lists further in there is one whose members must differ.
    fn new(schema: &'static Schema, kind: &'static Type, unique: Option<usize>) -> Expected {
        let named = match kind {
            Type::Simple(simple) => return Expected::simple(*simple),
            Type::Class(id) => {
                return Expected::Instance(
                    schema.classes[usize::from(*id)].with_subclasses.clone(),
                );
            }
            Type::Aggregate(aggregate, size, member) => {
                return Expected::List(Box::new(ExpectedList {
                    size: *size,
                    must_differ: *aggregate == Aggregate::Set || unique == Some(0),
                    member: Expected::new(schema, member, unique.and_then(|n| n.checked_sub(1))),
                }));
            }
            Type::Named(id) => &schema.types[usize::from(*id)],
        };
        match &named.definition {
            Definition::Alias(aliased) => match facts::width(schema.release, named.name) {
                Some(most_bytes) => Expected::Text { most_bytes },
                None => Expected::new(schema, aliased, unique),
            },
            Definition::Enumeration(items) => Expected::Item(items),
            Definition::Select(members) => Expected::choice(schema, members),
        }
    }

    fn simple(simple: Simple) -> Expected {
        match simple {
            Simple::Real => Expected::Real,
            Simple::Integer => Expected::Integer,
            Simple::Number => Expected::Number,
            Simple::String => Expected::Text { most_bytes: usize::MAX },
            Simple::Boolean => Expected::Item(&["T", "F"]),
            Simple::Logical => Expected::Item(&["T", "F", "U"]),
            Simple::Binary => Expected::Binary,
        }
    }

    fn choice(schema: &'static Schema, members: &'static [Type]) -> Expected {
        let mut choice = ExpectedChoice::default();
        for member in schema.choices(members) {
            match member {
                Type::Class(id) => {
                    choice.classes.push(schema.classes[usize::from(*id)].with_subclasses.clone());
                }
                Type::Named(id) => {
                    let name = schema.types[usize::from(*id)].name;
                    let keyword = name.as_bytes().to_ascii_uppercase().into();
                    choice.by_keyword.insert(keyword, (*id, Expected::new(schema, member, None)));
                }
                Type::Simple(_) | Type::Aggregate(..) => {}
            }
        }
        Expected::Choice(Box::new(choice))
    }
}

impl ValueTest<'_> {
    #[inline(always)]
    fn value(&mut self, expected: &Expected) -> Option<()> {
        let fits = match expected {
            Expected::Real => return self.reader.real(),
            Expected::Integer => return self.reader.integer(),
            Expected::Number => return self.reader.number(),
            Expected::List(list) => return self.list(list),
            Expected::Choice(choice) => return self.choice(choice),
            Expected::Text { most_bytes } => self.reader.text()?.0.len() <= *most_bytes,
            Expected::Item(items) => {
                self.reader.expect(b'.')?;
                let word = self.reader.word_before(b'.')?;
                items.iter().any(|item| item.as_bytes() == word)
            }
            Expected::Instance(classes) => classes.contains(&self.instance()?),
            Expected::Binary => false,
        };
        if fits { Some(()) } else { None }
    }

    /// Notes the record that a reference leads to, and gives its class.
    #[inline(always)]
    fn instance(&mut self) -> Option<ClassId> {
        let record = self.model.file.find(self.reader.reference()?)?;
        self.used.push(Handle(record));
        Some(self.model.file.kinds()[record as usize])
    }

    fn list(&mut self, list: &ExpectedList) -> Option<()> {
        self.reader.expect(b'(')?;
        let (first, mut size, mut others) = (self.used.len(), 0, 0);
        while !self.reader.skip(b')') {
            if size > 0 {
                self.reader.expect(b',')?;
            }
            others += usize::from(self.reader.peek()? != b'#');
            self.value(&list.member)?;
            size += 1;
        }
        if let Glance::Untyped { last_list } = &mut self.glance {
            *last_list = u8::try_from(size).unwrap_or(u8::MAX);
        }
        let may_repeat = || others > 1 || has_repeats(&self.used[first..]);
        if !list.size.contains(size) || list.must_differ && may_repeat() { None } else { Some(()) }
    }

    fn choice(&mut self, choice: &ExpectedChoice) -> Option<()> {
        if self.reader.peek()? == b'#' {
            let class = self.instance()?;
            return choice.classes.iter().find(|classes| classes.contains(&class)).map(drop);
        }
        let (kind, expected) = choice.by_keyword.get(self.reader.word_before(b'(')?)?;
        self.glance = match self.glance {
            Glance::Untyped { .. } => Glance::Typed(*kind),
            _ => Glance::SeveralTyped,
        };
        self.value(expected)?;
        self.reader.expect(b')')
    }
}

fn has_repeats(members: &[Handle]) -> bool {
    /// Up to here, comparing every pair is faster than sorting.
    const FEW: usize = 32;
    if members.len() <= FEW {
        return (1..members.len()).any(|n| members[..n].contains(&members[n]));
    }
    let mut sorted = members.to_vec();
    sorted.sort();
    sorted.windows(2).any(|pair| pair[0] == pair[1])
}

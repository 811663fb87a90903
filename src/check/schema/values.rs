//! Checks a value against the type that the schema gives its place.

use std::sync::OnceLock;

use foldhash::{HashMap, HashSet};

use super::complaint::{
    Complaint, DANGLING, DECIMAL_POINT, ENUMERATION, LIST_SIZE, REPEATED_MEMBER, SELECT, TYPE,
    ValueResult, WIDTH, complain,
};
use super::wording::{LONGEST_WORD, allowed, expected, shown, spelling, with_article};
use crate::check::syntax::Damage;
use crate::check::{Rule, Severity};
use crate::model::Model;
use crate::schema::{Aggregate, Class, CountRange, Definition, Simple, Type, facts};
use crate::step::{List, Parameter, Word};
use crate::text::{Fact, count, fit, listed, message, suggestion};

/// Where in an attribute a value stands.
#[derive(Clone, Copy, Default)]
pub struct Nesting {
    /// How many lists are around it.
    pub depth: usize,
    /// The depth of the list whose members must differ.
    pub unique: Option<usize>,
    pub most_bits: Option<usize>,
}

/// What a select allows, with the selects inside it opened.
#[derive(Default)]
struct Choices {
    classes: Vec<&'static Class>,
    types: HashMap<&'static str, &'static Type>,
}

pub struct TypeChecker<'a> {
    model: &'a Model,
    damage: &'a Damage<'a>,
    /// By position in the schema's types.
    choices: Vec<OnceLock<Choices>>,
}

impl<'a> TypeChecker<'a> {
    pub fn new(model: &'a Model, damage: &'a Damage<'a>) -> Self {
        let choices = model.schema.types.iter().map(|_| OnceLock::new()).collect();
        TypeChecker { model, damage, choices }
    }

    /// Whether the value is of its type and its references lead somewhere, whatever its size.
    pub fn can_read(&self, value: Parameter, kind: &'static Type) -> bool {
        let misread = [TYPE, ENUMERATION, SELECT, DANGLING].map(|rule| rule.name);
        let verdict = self.check(value, kind, Nesting::default());
        verdict.err().is_none_or(|complaint| !misread.contains(&complaint.rule.name))
    }

    /// Recurses only as deep as the type is nested.
    pub fn check(&self, value: Parameter, kind: &'static Type, nesting: Nesting) -> ValueResult {
        let schema = self.model.schema;
        match (kind, value) {
            (Type::Simple(simple), _) => self.simple(value, *simple, nesting),
            (Type::Class(id), Parameter::Reference(to)) => match self.class_of(to)? {
                Some(class) if !class.is(&schema.classes[usize::from(*id)]) => {
                    self.mismatch(&TYPE, value, kind, nesting)
                }
                _ => Ok(()),
            },
            (Type::Aggregate(aggregate, bounds, member), Parameter::List(items)) => {
                self.members(items, *aggregate, *bounds, member, nesting)
            }
            (Type::Named(id), _) => {
                let named = &schema.types[usize::from(*id)];
                match (&named.definition, value) {
                    (Definition::Alias(aliased), _) => {
                        self.check(value, aliased, nesting)?;
                        self.width(value, named.name, nesting)
                    }
                    (Definition::Enumeration(items), Parameter::Enumeration(word)) => {
                        item_of(word, named.name, items, nesting)
                    }
                    (Definition::Enumeration(_), _) => self.mismatch(&TYPE, value, kind, nesting),
                    (Definition::Select(members), _) => {
                        let choices = &self.choices[usize::from(*id)];
                        self.choice(
                            value,
                            kind,
                            choices.get_or_init(|| self.open(members)),
                            nesting,
                        )
                    }
                }
            }
            _ => self.mismatch(&TYPE, value, kind, nesting),
        }
    }

    fn simple(&self, value: Parameter, simple: Simple, nesting: Nesting) -> ValueResult {
        match (simple, value) {
            (Simple::Real | Simple::Number, Parameter::Real(_))
            | (Simple::Integer | Simple::Number, Parameter::Integer(_))
            | (Simple::String, Parameter::Text(_))
            | (Simple::Logical, Parameter::Enumeration(Word(b"U" | b"u")))
            | (
                Simple::Boolean | Simple::Logical,
                Parameter::Enumeration(Word(b"T" | b"F" | b"t" | b"f")),
            ) => Ok(()),
            (Simple::Real, Parameter::Integer(whole)) => complain(
                &DECIMAL_POINT,
                message!("{} {} with no decimal point", nesting.verb(), Fact::detail(whole)),
            ),
            (Simple::Integer, Parameter::Real(real)) => complain(
                &TYPE,
                message!(
                    "{} {}, where a whole number belongs",
                    nesting.verb(),
                    Fact::Detail(format!("{real:?}"))
                ),
            ),
            (Simple::Binary, Parameter::Binary(digits)) if let Some(bits) = digits.bits() => {
                match nesting.most_bits {
                    Some(most) if bits > most => complain(
                        &WIDTH,
                        message!("has {} bits, but may have at most {}", bits, most),
                    ),
                    _ => Ok(()),
                }
            }
            _ => self.mismatch(&TYPE, value, &Type::Simple(simple), nesting),
        }
    }

    fn width(&self, value: Parameter, name: &str, nesting: Nesting) -> ValueResult {
        let Parameter::Text(text) = value else { return Ok(()) };
        // No string has more characters than it takes bytes in the file.
        let width = facts::width(self.model.release(), name).filter(|&most| text.0.len() > most);
        match width.map(|most| (most, text.decode().chars().count())) {
            Some((most, length)) if length > most => {
                let (verb, length) = (nesting.verb(), Fact::detail(count(length, "character")));
                complain(
                    &WIDTH,
                    message!("{} a text of {}; an {} has at most {}", verb, length, name, most),
                )
            }
            _ => Ok(()),
        }
    }

    fn members(
        &self,
        items: List,
        aggregate: Aggregate,
        bounds: CountRange,
        member: &'static Type,
        nesting: Nesting,
    ) -> ValueResult {
        let inside = Nesting { depth: nesting.depth + 1, ..nesting };
        let must_differ = aggregate == Aggregate::Set || nesting.unique == Some(nesting.depth);
        let mut repeats = if must_differ { Some(Repeats::default()) } else { None };
        let (mut size, mut lenient) = (0, Ok(()));
        for item in items {
            match self.check(item, member, inside) {
                Err(mild) if mild.rule.severity != Severity::Error => {
                    lenient = lenient.and(Err(mild));
                }
                verdict => verdict?,
            }
            if repeats.as_mut().is_some_and(|repeats| repeats.has_seen(item)) {
                let words =
                    message!("holds {} more than once", Fact::detail(shown(self.model, item)));
                return complain(&REPEATED_MEMBER, words);
            }
            size += 1;
        }
        if bounds.contains(size) {
            return lenient;
        }
        let members = Fact::detail(count(size, "member"));
        let held = match (nesting.depth, size) {
            (0, 0) => message!("is an empty list"),
            (0, _) => message!("has {}", members),
            _ => message!("holds a list of {}", members),
        };
        complain(&LIST_SIZE, message!("{}, but must have {}", held, allowed(bounds)))
    }

    fn choice(
        &self,
        value: Parameter,
        select: &Type,
        choices: &Choices,
        nesting: Nesting,
    ) -> ValueResult {
        match value {
            Parameter::Reference(to) => {
                let is_allowed = |class: &Class| choices.classes.iter().any(|c| class.is(c));
                if self.class_of(to)?.is_none_or(is_allowed) {
                    return Ok(());
                }
            }
            Parameter::Typed(keyword, mut inside) => {
                let named = self.model.schema.find_type(keyword.0);
                let kind = named.and_then(|named| choices.types.get(named.name));
                if let (Some(kind), Some(only), None) = (kind, inside.next(), inside.next()) {
                    return self.check(only, kind, Nesting { unique: None, ..nesting });
                }
            }
            _ => {}
        }
        self.mismatch(&SELECT, value, select, nesting)
    }

    fn open(&self, members: &'static [Type]) -> Choices {
        let schema = self.model.schema;
        let mut choices = Choices::default();
        for member in schema.choices(members) {
            match member {
                Type::Class(id) => choices.classes.push(&schema.classes[usize::from(*id)]),
                Type::Named(id) => {
                    choices.types.insert(schema.types[usize::from(*id)].name, member);
                }
                Type::Simple(_) | Type::Aggregate(..) => {}
            }
        }
        choices
    }

    /// None where another finding says why the class is not known.
    fn class_of(&self, id: u64) -> Result<Option<&'static Class>, Box<Complaint>> {
        match self.model.by_id(id) {
            Some(target) => Ok(target.class()),
            None if self.damage.has_lost(id) => Ok(None),
            None => {
                let words = message!("refers to #{}, which is not in the file", Fact::detail(id));
                Err(Box::new(Complaint { rule: &DANGLING, words }))
            }
        }
    }

    #[cold]
    fn mismatch(
        &self,
        rule: &'static Rule,
        value: Parameter,
        kind: &Type,
        at: Nesting,
    ) -> ValueResult {
        let found = match value {
            Parameter::Unset => "$".into(),
            value => shown(self.model, value),
        };
        let expected = expected(self.model.schema, kind);
        complain(
            rule,
            message!("{} {}, where {} belongs", at.verb(), Fact::Detail(found), expected),
        )
    }
}

fn item_of(word: Word, enumeration: &str, items: &[&'static str], nesting: Nesting) -> ValueResult {
    const MOST_LISTED: usize = 6;
    if items.iter().any(|item| word.is(item)) {
        return Ok(());
    }
    let word = word.upper();
    let hint = suggestion(&word, items.iter().copied());
    let allowed =
        if items.len() <= MOST_LISTED { listed(items, "or") } else { with_article(enumeration) };
    let words = message!(
        "{} {}, which is not {}{}",
        nesting.verb(),
        fit(&word, LONGEST_WORD),
        allowed,
        Fact::Detail(hint)
    );
    complain(&ENUMERATION, words)
}

impl Nesting {
    fn verb(self) -> &'static str {
        if self.depth == 0 { "is" } else { "holds" }
    }
}

/// The members of a list so far. Nearly all such lists are a few references.
#[derive(Default)]
struct Repeats {
    first: [u64; 16],
    references: usize,
    later: Option<HashSet<u64>>,
    others: Option<HashSet<String>>,
}

impl Repeats {
    fn has_seen(&mut self, item: Parameter) -> bool {
        let Parameter::Reference(id) = item else {
            return !self.others.get_or_insert_default().insert(spelling(item));
        };
        let seen = self.first[..self.references.min(self.first.len())].contains(&id);
        self.references += 1;
        match self.first.get_mut(self.references - 1) {
            Some(slot) => *slot = id,
            None => return seen || !self.later.get_or_insert_default().insert(id),
        }
        seen
    }
}

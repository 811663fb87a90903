//! Reads the path to a field: `Name`, `Pset_WallCommon.FireRating`, `type.Name`, `measured.slope`.

use super::attributes::ATTRIBUTES;
use super::cursor::{Parsed, TextCursor};
use crate::flight;
use crate::query::keywords::{FIELDS, FINDING_PARTS, MEASURED, RELATIONS, look_up};
use crate::query::number::MeasureKind;
use crate::query::related::MEMBER_LISTS;
use crate::query::syntax::{Ending, Field, FieldPath, Mistake, NamePattern, PathStep, Relation};
use crate::text::suggestion;

/// More steps than any question needs. Each can multiply what there is to read.
const MOST_STEPS: usize = 8;

/// What Bonsai calls the members of a material set.
const MEMBERS: [&str; 2] = ["item", "i"];

/// What stands between two full stops.
struct PathPart {
    at: usize,
    pattern: NamePattern,
    is_quoted: bool,
}

impl PathPart {
    /// Quotes tell a property set named `type` from the keyword.
    fn word(&self) -> &str {
        match &self.pattern {
            NamePattern::Exact(word) if !self.is_quoted => word,
            _ => "",
        }
    }

    fn fail<T>(&self, message: String) -> Parsed<T> {
        Err(Mistake { at: self.at, message })
    }
}

pub fn is_keyword(word: &str) -> bool {
    keywords().any(|known| known == word) || ATTRIBUTES.contains_key(word)
}

pub fn parse(cursor: &mut TextCursor) -> Parsed<FieldPath> {
    // IfcOpenShell wants this before a path, and quotes around it.
    let is_query = cursor.take("query:");
    if is_query && cursor.sees("\"") {
        let mut ahead = cursor.clone();
        let quoted = ahead.quoted()?;
        if !ahead.sees(".") {
            let at = std::mem::replace(cursor, ahead).at();
            let read = parts(&mut TextCursor::new(&quoted)).and_then(|parts| path(&parts, true));
            return read.map_err(|mistake| Mistake { at, ..mistake });
        }
    }
    path(&parts(cursor)?, is_query)
}

/// What its numbers may measure. Empty where only a model can tell.
pub fn measure_kinds(path: &FieldPath) -> Vec<MeasureKind> {
    let may_be_property = |step: &PathStep| matches!(step, PathStep::Attribute { .. });
    match &path.field {
        _ if path.ending == Ending::Count => vec![MeasureKind::Count],
        _ if path.steps.iter().any(may_be_property) => Vec::new(),
        Some(Field::PlanArea) => vec![MeasureKind::Area],
        Some(Field::Quantity(quantity)) => vec![MeasureKind::of_dimension(quantity.dimension())],
        Some(Field::Coordinate(_)) => vec![MeasureKind::Length],
        Some(Field::Attribute(name)) => ATTRIBUTES[name].kinds.clone(),
        Some(Field::Measured(name)) => (MEASURED.iter().filter(|field| name.matches(field.name())))
            .map(|field| MeasureKind::of_dimension(field.dimension()))
            .collect(),
        _ => Vec::new(),
    }
}

fn parts(cursor: &mut TextCursor) -> Parsed<Vec<PathPart>> {
    let mut parts = Vec::new();
    while parts.is_empty() || cursor.take(".") {
        let (at, is_quoted) = (cursor.at(), cursor.sees("\""));
        let pattern = if cursor.sees("/") {
            NamePattern::Regex(cursor.regex()?)
        } else if cursor.take("*") {
            NamePattern::Any
        } else {
            NamePattern::Exact(cursor.name()?)
        };
        parts.push(PathPart { at, pattern, is_quoted });
    }
    Ok(parts)
}

fn path(all: &[PathPart], is_query: bool) -> Parsed<FieldPath> {
    let (mut rest, ending) = without_ending(all);
    let mut steps = Vec::new();
    while let Some(step) = step(rest, steps.last(), is_query) {
        if steps.len() == MOST_STEPS {
            return rest[0].fail(format!("a path may take at most {MOST_STEPS} steps"));
        }
        steps.push(step);
        rest = &rest[1..];
    }
    let field = match rest {
        [] => None,
        [only] => Some(field(only)?),
        [first, second] if first.word() == "measured" => Some(measured(second)?),
        [first, second] if first.word() == "finding" => Some(finding(second)?),
        [set, names @ ..] => Some(property(set, names)?),
    };
    let parts = all.iter().map(|part| part.pattern.to_string()).collect();
    Ok(FieldPath { steps, field, ending, is_query, parts })
}

/// After the name of a set, `count` and `0` are names of properties.
fn without_ending(parts: &[PathPart]) -> (&[PathPart], Ending) {
    let [.., before, last] = parts else { return (parts, Ending::All) };
    let follows_members = parts.len() > 2 && MEMBERS.contains(&before.word());
    let ending = match (last.word(), last.word().parse()) {
        _ if !is_keyword(before.word()) && !follows_members => return (parts, Ending::All),
        ("count", _) => Ending::Count,
        (_, Ok(n)) => Ending::Nth(n),
        _ => return (parts, Ending::All),
    };
    (&parts[..parts.len() - 1], ending)
}

/// None if the first of the parts starts the field.
fn step(parts: &[PathPart], previous: Option<&PathStep>, is_query: bool) -> Option<PathStep> {
    let (first, rest) = parts.split_first()?;
    let (word, next) = (first.word(), rest.first().map(PathPart::word));
    let is_of_set =
        |next| MEMBERS.contains(&next) || MEMBER_LISTS.contains(&next) || next == "LayerSetName";
    // Bonsai's `material` is the whole set.
    if word == "material" && next.is_some_and(|next| is_query || is_of_set(next)) {
        return Some(PathStep::Relation(Relation::MaterialSet));
    }
    if MEMBERS.contains(&word)
        && matches!(previous, Some(PathStep::Relation(Relation::MaterialSet)))
    {
        return Some(PathStep::Relation(Relation::SetMembers));
    }
    if let Some(relation) = look_up(&RELATIONS, word) {
        return Some(PathStep::Relation(relation));
    }
    let next = next?;
    let goes_on = is_keyword(next) || rest.len() > 1;
    if let (Some(_), Ok(n), true) = (previous, word.parse(), goes_on) {
        return Some(PathStep::Nth(n));
    }
    let (name, _) = ATTRIBUTES.get_key_value(word).filter(|(_, held)| held.may_refer && goes_on)?;
    Some(PathStep::Attribute { name, or_property: property(first, rest).ok() })
}

fn field(part: &PathPart) -> Parsed<Field> {
    let NamePattern::Exact(word) = &part.pattern else {
        return part.fail("a pattern stands for a set or a property: write Set.Property".into());
    };
    let attribute = || attributes().find(|known| known.eq_ignore_ascii_case(word));
    if let Some(field) = look_up(&FIELDS, word).or_else(|| attribute().map(Field::Attribute)) {
        return Ok(field);
    }
    part.fail(match suggestion(word, keywords().chain(attributes())) {
        _ if word == "measured" => "measured needs a field, as in measured.slope".into(),
        hint if hint.is_empty() => {
            format!("there is no attribute {word}; for a property in any set, write *.{word}")
        }
        hint => format!("there is no attribute {word}{hint}"),
    })
}

fn measured(part: &PathPart) -> Parsed<Field> {
    let names = MEASURED.map(flight::Field::name);
    match &part.pattern {
        NamePattern::Exact(word) if !names.contains(&word.as_str()) => {
            let hint = Some(suggestion(word, names)).filter(|hint| !hint.is_empty());
            let hint = hint.unwrap_or_else(|| format!("; there are {}", names.join(", ")));
            part.fail(format!("there is no measurement {word}{hint}"))
        }
        pattern => Ok(Field::Measured(pattern.clone())),
    }
}

fn finding(part: &PathPart) -> Parsed<Field> {
    match look_up(&FINDING_PARTS, part.word()) {
        None => {
            part.fail("a finding has a rule, severity, title, message, fix_in and count".into())
        }
        known => Ok(Field::Finding(known)),
    }
}

fn property(set: &PathPart, names: &[PathPart]) -> Parsed<Field> {
    let name = match names {
        [only] => only.pattern.clone(),
        _ => nested(names)?,
    };
    Ok(Field::Property(set.pattern.clone(), name))
}

/// The name of a member of a complex property.
fn nested(parts: &[PathPart]) -> Parsed<NamePattern> {
    let name = |part: &PathPart| match &part.pattern {
        NamePattern::Exact(name) => Ok(name.clone()),
        _ => part.fail("a pattern must stand for the whole name of the property".into()),
    };
    Ok(NamePattern::Exact(parts.iter().map(name).collect::<Parsed<Vec<_>>>()?.join(".")))
}

fn keywords<'a>() -> impl Iterator<Item = &'a str> {
    let fields = FIELDS.into_iter().map(|(word, _)| word);
    RELATIONS.into_iter().map(|(word, _)| word).chain(fields).chain(["measured"])
}

fn attributes<'a>() -> impl Iterator<Item = &'a str> {
    ATTRIBUTES.keys().copied()
}

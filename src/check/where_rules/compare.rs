//! Compares the members of a list with each other: by name, or by one aspect.

use std::borrow::Cow;

use foldhash::HashMap;

use super::pattern::Aspect;
use super::value::RuleValue;
use crate::text::{Fact, Message, count, message};

/// Names the first two that share a name. The answer is unknown if one of them has none.
pub fn namesakes(members: &[RuleValue]) -> Option<Message> {
    /// Up to here, comparing every pair is faster than hashing.
    const FEW: usize = 16;
    if members.len() < 2 {
        return None;
    }
    let names: Vec<_> = members.iter().map(|m| m.get("Name").text()).collect::<Option<_>>()?;
    let room = if names.len() > FEW { names.len() } else { 0 };
    let mut seen = HashMap::with_capacity_and_hasher(room, Default::default());
    let (first, second) = names.iter().enumerate().find_map(|(n, name)| {
        let earlier = match names.len() {
            ..=FEW => names[..n].iter().position(|earlier| earlier == name),
            _ => seen.insert(name, n),
        };
        Some((members[earlier?], members[n]))
    })?;
    Some(message!(
        "The name {} is used twice, by {} and {}",
        first.get("Name").to_string(),
        first,
        second
    ))
}

/// What [`Aspect`]s are compared by.
#[derive(Clone, PartialEq)]
pub enum AspectValue<'a> {
    Number(usize),
    Name(Cow<'a, str>),
}

impl Aspect {
    pub fn of(self, value: RuleValue<'_>) -> Option<AspectValue<'_>> {
        Some(match self {
            Aspect::Dimensions => AspectValue::Number(value.dim()?.into()),
            Aspect::Cells => AspectValue::Number(value.size_of("RowCells")?),
            Aspect::Type => AspectValue::Name(value.kind()?.into()),
            Aspect::ProfileType => AspectValue::Name(value.get("ProfileType").item()?),
        })
    }

    pub fn told(self, value: &AspectValue) -> Fact {
        Fact::Detail(match (self, value) {
            (Aspect::Cells, AspectValue::Number(cells)) => format!("has {}", count(*cells, "cell")),
            (_, AspectValue::Number(dim)) => format!("is {dim}D"),
            (_, AspectValue::Name(name)) => format!("is of the type {name}"),
        })
    }
}

//! From a shell to its faces, bounds, loops and points, mostly without reading their text.

use std::borrow::Cow;

use crate::model::{Handle, Instance, Skim};
use crate::schema::Type;

/// The instances in a list. None if one of its members is no instance.
#[inline]
pub fn members<'s>(skim: &'s Skim, holder: Instance, list: &str) -> Option<Cow<'s, [Handle]>> {
    if let Some(used) = used_only_in(skim, holder, list) {
        return Some(Cow::Borrowed(used));
    }
    holder.get(list).items().map(|member| Some(member.instance()?.handle())).collect()
}

/// The loop of an IfcFaceBound.
#[inline]
pub fn loop_of<'m>(skim: &Skim, bound: Instance<'m>) -> Option<Instance<'m>> {
    match used_only_in(skim, bound, "Bound") {
        Some(&[outline]) => Some(bound.model().at(outline)),
        _ => bound.get("Bound").instance(),
    }
}

/// What a sound record refers to, if no other of its attributes can hold a reference.
#[inline]
fn used_only_in<'s>(skim: &'s Skim, holder: Instance, attribute: &str) -> Option<&'s [Handle]> {
    let (first, others) = holder.class()?.attributes.split_first()?;
    let is_simple = |kind| matches!(holder.model().schema.underlying(kind), Type::Simple(_));
    if first.name != attribute || !others.iter().all(|other| is_simple(other.kind)) {
        return None;
    }
    skim.used_by_sound(holder.handle())
}

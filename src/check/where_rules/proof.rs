//! What the references of a sound record prove by themselves, without a look at its text.
//!
//! The most frequent rules hold for nearly every record, and mostly for such a simple reason. Where
//! there is no proof, the rule runs.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;

use super::dimension::Dim;
use super::evaluator::Evaluator;
use super::pattern::{Aspect, AttributePath, Pattern};
use crate::model::{Handle, Instance};
use crate::schema::{Class, Schema};

/// What is true of all the instances that a record refers to, and so of those in one attribute.
pub enum Proof {
    NoneAtAll,
    AllOfDimension(u8),
    OneDimension,
    AtMost(usize, Vec<&'static Class>),
    DifferentNames,
}

impl Proof {
    pub fn of(pattern: &Pattern, schema: &'static Schema, class: &Class) -> Option<Proof> {
        let is_attribute = |path: AttributePath| class.position(path).is_some();
        let is_beyond_attribute = |path: AttributePath| {
            path.split_once('.').is_some_and(|(first, _)| is_attribute(first))
        };
        let classes = |names: &[&str]| names.iter().filter_map(|name| schema.class(name)).collect();
        Some(match *pattern {
            Pattern::Each(path, _) if is_beyond_attribute(path) => Proof::NoneAtAll,
            Pattern::Dim(path, wanted) if is_attribute(path) => Proof::AllOfDimension(wanted),
            Pattern::Same(Aspect::Dimensions, paths) if paths.iter().copied().all(is_attribute) => {
                Proof::OneDimension
            }
            Pattern::Never(path, names) if is_attribute(path) => Proof::AtMost(0, classes(names)),
            Pattern::Count(path, names @ [_, ..], 0, most) if is_attribute(path) => {
                Proof::AtMost(most, classes(names))
            }
            Pattern::UniqueNames(path) if is_attribute(path) => Proof::DifferentNames,
            Pattern::Titled(_, inner)
            | Pattern::Worded(.., inner)
            | Pattern::Misprint(inner, _) => {
                return Proof::of(inner, schema, class);
            }
            _ => return None,
        })
    }

    pub fn holds(&self, used: &[Handle], evaluator: &Evaluator) -> bool {
        let used = evaluator.model.instances_at(used);
        let mut dims = used.clone().filter_map(|one| match evaluator.dimensions.on_trust(one) {
            Dim::Known(dim) => Some(dim),
            Dim::Unknown | Dim::Damaged => None,
        });
        match self {
            Proof::NoneAtAll => used.len() == 0,
            Proof::AllOfDimension(wanted) => dims.all(|dim| dim == *wanted),
            Proof::OneDimension => dims.next().is_none_or(|first| dims.all(|dim| dim == first)),
            Proof::AtMost(most, classes) => {
                used.filter(|one| classes.iter().any(|class| one.is(class))).count() <= *most
            }
            Proof::DifferentNames => used.len() < 2 || have_different_names(used),
        }
    }
}

fn have_different_names<'m>(instances: impl ExactSizeIterator<Item = Instance<'m>>) -> bool {
    let mut hashes = Vec::with_capacity(instances.len());
    hashes.extend(instances.filter_map(|one| Some(FixedState::default().hash_one(one.name()?))));
    hashes.sort_unstable();
    hashes.windows(2).all(|pair| pair[0] != pair[1])
}

//! One path, followed from element after element.

use foldhash::{HashMap, HashSet};
use parking_lot::Mutex;

use super::reader::FieldReader;
use super::related::{Reach, step_from};
use super::syntax::{Ending, Field, FieldPath, PathStep};
use super::value::FieldValue;
use crate::model::{ElementId, Instance, PropertyCache};

/// From the values of a path to what is wanted of them: a yes or no, or a cell.
type Conclusion<'q, T> = Box<dyn Fn(&[FieldValue]) -> T + Sync + 'q>;

/// By the position of a step, and the instances that it starts from.
type Answers<T> = HashMap<(usize, Vec<ElementId>), T>;

pub struct Question<'q, T> {
    reader: &'q FieldReader<'q>,
    path: &'q FieldPath,
    reach: Reach,
    conclude: Conclusion<'q, T>,
    /// One for each step, and one for the field.
    properties: Vec<PropertyCache>,
    /// All walls of a type share `type.occurrences`, which would be quadratic to read for each.
    shared: Mutex<Answers<T>>,
}

impl<'q, T: Clone> Question<'q, T> {
    pub fn new(
        reader: &'q FieldReader<'q>,
        path: &'q FieldPath,
        reach: Reach,
        conclude: Conclusion<'q, T>,
    ) -> Self {
        let goes_on = path.field.is_some() || path.steps.len() > 1;
        let reach = if goes_on { Reach::Nearest } else { reach };
        let properties = (0..=path.steps.len()).map(|_| PropertyCache::default()).collect();
        Question { reader, path, reach, conclude, properties, shared: Mutex::default() }
    }

    pub fn answer(&self, element: Instance<'q>) -> T {
        self.answer_from(0, vec![element])
    }

    fn answer_from(&self, position: usize, holders: Vec<Instance<'q>>) -> T {
        if !self.path.may_share_from(position) {
            return self.go_on(position, holders);
        }
        let start = (position, Vec::from_iter(holders.iter().map(|holder| holder.element_id())));
        if let Some(known) = self.shared.lock().get(&start) {
            return known.clone();
        }
        let answer = self.go_on(position, holders);
        self.shared.lock().insert(start, answer.clone());
        answer
    }

    fn go_on(&self, position: usize, holders: Vec<Instance<'q>>) -> T {
        match (self.path.steps.get(position), &self.path.field) {
            (Some(step), _) => self.take(step, position, &holders),
            (None, Some(field)) => self.end(self.read(field, position, &holders)),
            (None, None) => self.end(holders.into_iter().map(FieldValue::Instance).collect()),
        }
    }

    fn take(&self, step: &PathStep, position: usize, holders: &[Instance<'q>]) -> T {
        if let PathStep::Nth(n) = *step {
            return self.answer_from(position + 1, Vec::from_iter(holders.get(n).copied()));
        }
        if let PathStep::Attribute { or_property: Some(property), .. } = step {
            let values = self.read(property, position, holders);
            if !values.is_empty() {
                return self.end(values);
            }
        }
        let mut next: Vec<_> = holders
            .iter()
            .flat_map(|&holder| step_from(holder, step, self.reach, &self.reader.rooms))
            .collect();
        // Each layer keeps its place in a list, though two have one material.
        let is_one_each = matches!(step, PathStep::Attribute { .. }) && next.len() <= holders.len();
        if next.len() > 1 && !is_one_each {
            let mut seen = HashSet::default();
            next.retain(|&one| seen.insert(one));
        }
        self.answer_from(position + 1, next)
    }

    fn read(
        &self,
        field: &Field,
        position: usize,
        holders: &[Instance<'q>],
    ) -> Vec<FieldValue<'q>> {
        let cache = &self.properties[position];
        holders.iter().flat_map(|&holder| self.reader.read(field, holder, cache)).collect()
    }

    fn end(&self, values: Vec<FieldValue<'q>>) -> T {
        (self.conclude)(&match self.path.ending {
            Ending::All if self.path.may_share() => one_by_one(values).collect(),
            Ending::All => values,
            Ending::Count => vec![FieldValue::Count(one_by_one(values).count())],
            Ending::Nth(n) => Vec::from_iter(one_by_one(values).nth(n)),
        })
    }
}

/// With the members of each attribute that is a list.
fn one_by_one(values: Vec<FieldValue<'_>>) -> impl Iterator<Item = FieldValue<'_>> {
    values.into_iter().flat_map(|value| match value {
        FieldValue::Attribute(list, model) if list.is_list() => {
            list.items().map(|item| FieldValue::Attribute(item, model)).collect()
        }
        single => vec![single],
    })
}

//! Walks two values side by side, through all that they refer to, and allows for noise.

use foldhash::HashSet;

use super::digest::{Digests, ROUGH, is_unordered};
use super::matching::pairs;
use super::values::{self, COARSE_NOISE};
use super::{Both, Exports};
use crate::model::{Instance, Value};
use crate::sort::Sort;
use crate::step::Parameter;

/// Past this many values the walk gives up, and leaves the answer to the meshes.
const MOST_STEPS: usize = 20_000_000;

/// What says nothing of the element itself, or only repeats it.
const IGNORED: [&str; 3] = ["IfcOwnerHistory", "IfcRepresentationContext", "IfcBoundingBox"];

pub enum Likeness<'m> {
    Same,
    /// Built the same way, but for these dimensions, such as the Depth of an extrusion.
    Resized(Vec<(&'static str, Both<Value<'m>>)>),
    Different,
}

struct Walk<'c, 'm> {
    exports: &'c Exports<'m>,
    /// Each with the name of its attribute.
    waiting: Vec<(&'static str, Both<Value<'m>>)>,
    seen: HashSet<Both<Instance<'m>>>,
    resized: Vec<(&'static str, Both<Value<'m>>)>,
}

impl<'m> Exports<'m> {
    pub(super) fn likeness(&self, values: Both<Value<'m>>) -> Likeness<'m> {
        let (seen, resized) = Default::default();
        let mut walk = Walk { exports: self, waiting: vec![("", values)], seen, resized };
        for _ in 0..MOST_STEPS {
            match walk.waiting.pop() {
                Some((name, values)) if walk.step(name, values) => {}
                Some(_) => break,
                None if walk.resized.is_empty() => return Likeness::Same,
                None => return Likeness::Resized(walk.resized),
            }
        }
        Likeness::Different
    }
}

impl<'m> Walk<'_, 'm> {
    /// False if the values differ in more than a dimension.
    fn step(&mut self, name: &'static str, values: Both<Value<'m>>) -> bool {
        let [old, new] = values;
        if let (Some(old), Some(new)) = (old.instance(), new.instance()) {
            return self.enter([old, new]);
        }
        if old.is_list() && new.is_list() {
            return self.queue(name, values.map(|list| list.items().collect()));
        }
        let is_dangling = |value: Value| matches!(value.raw, Parameter::Reference(_));
        if values.map(is_dangling) == [true; 2] {
            return old.instance().is_none() && new.instance().is_none();
        }
        if values::is_same(values, values.map(Value::unit), COARSE_NOISE) {
            return true;
        }
        self.resized.push((name, values));
        values.iter().all(|value| value.type_name() == Some("IfcPositiveLengthMeasure"))
    }

    fn queue(&mut self, name: &'static str, [old, new]: Both<Vec<Value<'m>>>) -> bool {
        self.waiting.extend(old.iter().zip(&new).map(|(&old, &new)| (name, [old, new])));
        old.len() == new.len()
    }

    fn enter(&mut self, instances: Both<Instance<'m>>) -> bool {
        let [old, new] = instances;
        if old.class_name() != new.class_name() {
            return false;
        }
        if self.exports.is_surely_same([[old], [new]])
            || old.is_any(&IGNORED)
            || !self.seen.insert(instances)
        {
            return true;
        }
        if old.is_a("IfcRoot") {
            return old.name() == new.name();
        }
        old.attributes().enumerate().all(|(position, (attribute, value))| match attribute {
            Some(attribute) if is_unordered(attribute) => {
                self.queue(attribute.name, self.aligned([value, new.get(attribute.name)]))
            }
            Some(attribute) => {
                self.queue(attribute.name, [vec![value], vec![new.get(attribute.name)]])
            }
            // A class of a draft schema has no names for its values.
            None => self.queue("", [vec![value], vec![new.at(position)]]),
        })
    }

    /// The members of two sets, with those that are roughly alike at the same positions.
    fn aligned(&self, sets: Both<Value<'m>>) -> Both<Vec<Value<'m>>> {
        let mut members: Both<Vec<_>> = sets.map(|set| set.items().collect());
        if members[0].len() <= 1 || members[0].len() != members[1].len() {
            return members;
        }
        let [old, new] = [0, 1].map(|side| {
            let model = self.exports.models[side];
            let digests =
                self.exports.rough_digests[side].get_or_init(|| Digests::new(model, ROUGH));
            let keyed = members[side].iter().enumerate();
            let mut keyed =
                Vec::from_iter(keyed.filter_map(|(n, m)| Some((digests.of(m.instance()?)?, n))));
            keyed.sort_unstable();
            keyed
        });
        let mut ranks = [0, 1].map(|_| vec![usize::MAX; members[0].len()]);
        for (rank, (old, new)) in pairs(&old, &new).into_iter().enumerate() {
            (ranks[0][old], ranks[1][new]) = (rank, rank);
        }
        for (members, ranks) in members.iter_mut().zip(ranks) {
            let class = |member: Value| member.instance().and_then(Instance::class).map(|c| c.name);
            let mut ranked = Vec::from_iter(ranks.into_iter().zip(members.drain(..)));
            ranked.order_by_key(|&(rank, member)| (rank, class(member)));
            members.extend(ranked.into_iter().map(|(_, member)| member));
        }
        members
    }
}

//! The property values of all elements. A set is read and matched once, however many have it.

use std::cmp::Reverse;
use std::sync::OnceLock;

use foldhash::{HashMap, HashSet};
use parking_lot::Mutex;

use super::BATCH;
use super::text::{IndexedText, TextPositions, TextSource, shortened};
use crate::model::{ElementId, Instance, Property};
use crate::parallel;
use crate::progress::Progress;
use crate::sort::Sort;

/// Bytes. A longer property is slow to read again for each set that has it.
const LONG_PROPERTY: usize = 4096;

/// The points of the text at a position: 0 where it does not match.
pub type TextPoints<'a> = &'a (dyn Fn(usize) -> u32 + Sync);

#[derive(Default)]
pub struct ValueIndex {
    /// For each set, the positions of its texts.
    pub sets: Vec<Vec<u32>>,
    /// For each element of the search, its own sets by name.
    own_sets: Vec<Vec<usize>>,
    inheritances: Vec<Inheritance>,
    /// For each element, its position in `inheritances`.
    heirs: Vec<Option<usize>>,
}

/// What some elements have from their type.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Inheritance {
    /// The type's position among the elements.
    kind: usize,
    /// Their own sets that are named like one of the type's, and so may override its values.
    namesakes: Vec<usize>,
}

impl ValueIndex {
    /// The types of the elements must be among them. Empty if it is cancelled.
    pub fn new(elements: &[Instance], positions: &mut TextPositions, progress: &Progress) -> Self {
        let attached = parallel::map(elements, |one| Vec::from_iter(one.own_property_sets()));
        let (mut distinct, mut numbers) = (Vec::new(), HashMap::default());
        let mut own_sets = Vec::with_capacity(elements.len());
        for sets in attached {
            let number = |set| {
                *numbers.entry(set).or_insert_with(|| {
                    distinct.push(set);
                    distinct.len() - 1
                })
            };
            own_sets.push(Vec::from_iter(sets.into_iter().map(number)));
        }
        let names = parallel::map(&distinct, |set| set.set_name());
        for sets in &mut own_sets {
            sets.order_by_key(|&set| &names[set]);
        }
        let mut index = ValueIndex { own_sets, ..ValueIndex::default() };
        index.inherit(elements, &Vec::from_iter(names.iter().map(|name| &**name)));

        let long_texts = Mutex::default();
        progress.start(distinct.len().div_ceil(BATCH));
        for batch in distinct.chunks(BATCH) {
            if progress.is_cancelled() {
                return ValueIndex::default();
            }
            for texts in parallel::map(batch, |&set| texts_of_set(set, &long_texts)) {
                index.sets.push(texts.into_iter().map(|text| positions.of(text)).collect());
            }
            progress.advance();
        }
        index
    }

    fn inherit(&mut self, elements: &[Instance], set_names: &[&str]) {
        let (mut kinds, mut named) = (HashMap::default(), HashSet::default());
        for (kind, &one) in elements.iter().enumerate() {
            if one.is_a("IfcTypeObject") {
                kinds.insert(one, kind);
                named.extend(self.own_sets[kind].iter().map(|&set| (kind, set_names[set])));
            }
        }
        let types = parallel::map(elements, |one| kinds.get(&one.type_object()?).copied());
        let mut known = HashMap::default();
        for (own, kind) in self.own_sets.iter().zip(types) {
            let Some(kind) = kind else {
                self.heirs.push(None);
                continue;
            };
            let namesakes = own.iter().filter(|&&set| named.contains(&(kind, set_names[set])));
            let inheritance = Inheritance { kind, namesakes: namesakes.copied().collect() };
            let position = known.entry(inheritance).or_insert_with_key(|new| {
                self.inheritances.push(new.clone());
                self.inheritances.len() - 1
            });
            self.heirs.push(Some(*position));
        }
    }

    /// For each element, the position of its best value, if any matches.
    pub fn best(&self, texts: &[IndexedText], points: TextPoints) -> Vec<Option<usize>> {
        let first_best = |positions: &mut dyn Iterator<Item = usize>| {
            let scored = positions.map(|text| (points(text), text));
            let (points, text) = scored.min_by_key(|&(points, _)| Reverse(points))?;
            Some(text).filter(|_| points > 0)
        };
        let of_sets =
            parallel::map(&self.sets, |set| first_best(&mut set.iter().map(|&text| text as usize)));
        let own = parallel::map(&self.own_sets, |sets| {
            first_best(&mut sets.iter().filter_map(|&set| of_sets[set]))
        });
        let rankings = Vec::from_iter(own.iter().map(|_| OnceLock::new()));
        let inherited = parallel::map(&self.inheritances, |Inheritance { kind, namesakes }| {
            let best = own[*kind]?;
            let field = |text: usize| texts[text].source.name();
            let overridden: HashSet<_> = self.texts_in(namesakes).map(field).collect();
            if !overridden.contains(field(best)) {
                return Some(best);
            }
            let ranking = rankings[*kind].get_or_init(|| self.ranking(*kind, points));
            ranking.iter().copied().find(|&text| !overridden.contains(field(text)))
        });
        let of_element = |(&own, heir): (_, &Option<usize>)| {
            first_best(&mut [own, heir.and_then(|heir| inherited[heir])].into_iter().flatten())
        };
        own.iter().zip(&self.heirs).map(of_element).collect()
    }

    /// An element's own values that match, best first.
    fn ranking(&self, element: usize, points: TextPoints) -> Vec<usize> {
        let all = self.texts_in(&self.own_sets[element]);
        let mut matching = Vec::from_iter(all.filter(|&text| points(text) > 0));
        matching.order_by_key(|&text| Reverse(points(text)));
        matching
    }

    fn texts_in(&self, sets: &[usize]) -> impl Iterator<Item = usize> {
        sets.iter().flat_map(|&set| &self.sets[set]).map(|&text| text as usize)
    }
}

fn texts_of_set(
    set: Instance,
    long_texts: &Mutex<HashMap<ElementId, String>>,
) -> Vec<(TextSource, String)> {
    let text_of = |property: &Property| {
        let (own, read) = (property.instance, || shortened(property.to_string().into()));
        // A predefined set is itself the record of all its values.
        if own == set || own.model().file.span(own.handle().record()).len() <= LONG_PROPERTY {
            return read();
        }
        let mut known = long_texts.lock();
        known.entry(own.element_id()).or_insert_with(read).clone()
    };
    let name = set.set_name();
    let field = |property: &Property| format!("{name}.{}", property.name).into();
    set.properties().iter().map(|one| (TextSource::Property(field(one)), text_of(one))).collect()
}

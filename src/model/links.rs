//! References read backwards.

use std::cmp::Ordering;
use std::ops::Range;
use std::slice::IterMut;

use rayon::prelude::*;

use super::{Handle, Instance, Model};
use crate::platform::memory;
use crate::step::{self, KeywordId};

/// Members sorted into numbered groups, in the order that they came in.
pub struct Groups<T = Handle> {
    starts: Vec<u32>,
    members: Vec<T>,
}

impl<T: Copy> Groups<T> {
    /// A counting sort of `(group, member)` pairs.
    pub fn new(groups: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut starts = vec![0_u32; groups + 2];
        pairs.clone().for_each(|(group, _)| starts[group + 2] += 1);
        for group in 2..starts.len() {
            starts[group] += starts[group - 1];
        }
        let filler = pairs.clone().next().map(|(_, member)| member);
        let mut members = filler.map_or(Vec::new(), |any| vec![any; starts[groups + 1] as usize]);
        pairs.for_each(|(group, member)| {
            members[starts[group + 1] as usize] = member;
            starts[group + 1] += 1;
        });
        Groups { starts, members }
    }

    pub fn sort_each_by(&mut self, order: impl Fn(&T, &T) -> Ordering) {
        for bounds in self.starts.windows(2) {
            self.members[bounds[0] as usize..bounds[1] as usize].sort_by(&order);
        }
    }

    fn span(&self, group: usize) -> Range<usize> {
        self.starts[group] as usize..self.starts[group + 1] as usize
    }

    pub fn get(&self, group: usize) -> &[T] {
        &self.members[self.span(group)]
    }

    pub fn range(&self, groups: Range<usize>) -> &[T] {
        &self.members[self.starts[groups.start] as usize..self.starts[groups.end] as usize]
    }
}

impl Groups {
    /// With one of each run of equal members.
    pub fn without_repeats(mut self) -> Groups {
        let mut kept = 0;
        for group in 0..self.starts.len() - 1 {
            let (span, first) = (self.span(group), kept);
            self.starts[group] = first as u32;
            for position in span {
                if kept == first || self.members[kept - 1] != self.members[position] {
                    self.members[kept] = self.members[position];
                    kept += 1;
                }
            }
        }
        self.starts.pop();
        self
    }

    /// A group for each class, then one for unknown classes: the same sort, on all cores.
    pub fn by_class(kinds: &[KeywordId], classes: usize) -> Groups {
        /// How many records one thread sorts at a time.
        const CHUNK: usize = 1 << 17;
        // Repeated records go to a group after the last, which nobody asks for.
        let group =
            |kind: KeywordId| usize::from(kind).min(classes) + usize::from(kind == step::REPEATED);
        let count = |chunk: &[KeywordId]| {
            let mut counts = vec![0; classes + 2];
            chunk.iter().for_each(|&kind| counts[group(kind)] += 1);
            counts
        };
        let counts: Vec<Vec<usize>> = kinds.par_chunks(CHUNK).map(count).collect();
        let (mut starts, mut handles) = (Vec::new(), vec![0; kinds.len()]);
        memory::prefer_large_pages(&mut handles);
        let mut places: Vec<Vec<IterMut<u32>>> = counts.iter().map(|_| Vec::new()).collect();
        let mut rest = &mut handles[..];
        for group in 0..classes + 2 {
            starts.push((kinds.len() - rest.len()) as u32);
            for (places, counts) in places.iter_mut().zip(&counts) {
                places.extend(rest.split_off_mut(..counts[group]).map(|own| own.iter_mut()));
            }
        }
        kinds.par_chunks(CHUNK).zip(places).enumerate().for_each(|(n, (chunk, mut places))| {
            for (&kind, record) in chunk.iter().zip((n * CHUNK) as u32..) {
                if let Some(place) = places[group(kind)].next() {
                    *place = record;
                }
            }
        });
        Groups { starts, members: handles.into_iter().map(Handle).collect() }
    }
}

/// The references of one attribute.
pub struct Backlinks {
    /// Each `(target, source)`, sorted.
    pairs: Vec<(Handle, Handle)>,
    /// Where the pairs start whose targets share all but their lowest `shift` bits. A search of all
    /// the pairs would wait for memory at most of its steps.
    starts: Vec<u32>,
    shift: u32,
}

impl Backlinks {
    fn new(mut pairs: Vec<(Handle, Handle)>, records: usize) -> Backlinks {
        pairs.sort_by_key(|&(target, source)| u64::from(target.0) << 32 | u64::from(source.0));
        pairs.dedup();
        pairs.shrink_to_fit();
        let shift = (2 * records / pairs.len().max(1)).max(1).ilog2();
        let mut starts = vec![0; (records >> shift) + 2];
        for (target, _) in &pairs {
            starts[(target.0 as usize >> shift) + 1] += 1;
        }
        for n in 1..starts.len() {
            starts[n] += starts[n - 1];
        }
        Backlinks { pairs, starts, shift }
    }

    /// From the first pair of this target on, if it has any.
    #[inline]
    fn onward(&self, target: Handle) -> &[(Handle, Handle)] {
        let n = target.0 as usize >> self.shift;
        let near = &self.pairs[self.starts[n] as usize..self.starts[n + 1] as usize];
        &near[near.partition_point(|&(known, _)| known < target)..]
    }
}

impl Model {
    /// The instances whose attribute `link` holds the target.
    pub(super) fn backlinks<'m>(
        &'m self,
        link: usize,
        target: Instance,
    ) -> impl Iterator<Item = Instance<'m>> + Clone + use<'m> {
        let target = target.handle();
        let onward = self.links[link].get_or_init(|| self.read_link(link)).onward(target);
        let own = onward.iter().take_while(move |&&(known, _)| known == target);
        own.map(|&(_, source)| self.at(source))
    }

    fn read_link(&self, link: usize) -> Backlinks {
        let link = self.schema.links[link];
        let sources = self.handles(&self.schema.classes[usize::from(link.class)]);
        let mut pairs = Vec::with_capacity(sources.len());
        for source in self.read_through(sources) {
            let targets = source.at(link.attribute).instances();
            targets.for_each(|target| pairs.push((target.handle(), source.handle())));
        }
        Backlinks::new(pairs, self.file.kinds().len())
    }
}

//! One quick reading of every record: whether it is plainly sound, and what it refers to.
//!
//! The rules look closely only at the rest, and follow references without reading the text again.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, OnceLock};
use std::thread;

use super::expected::{ExpectedRecord, Glance};
use super::links::Groups;
use super::{Handle, Instance, Instances, Model};
use crate::step;

/// How many records one thread reads at a time.
const RUN: usize = 1 << 14;

pub struct Skim {
    runs: Vec<SkimmedRun>,
    users: OnceLock<Groups>,
}

struct SkimmedRun {
    glances: Vec<Glance>,
    /// Where the references of each record start in `used`, and where the last one's end.
    starts: Vec<u32>,
    used: Vec<Handle>,
}

impl Skim {
    fn new(model: &Model) -> Skim {
        let expect = |class| {
            let is_used = !model.handles_of_exactly(class).is_empty();
            if is_used { Some(ExpectedRecord::new(model.schema, class)) } else { None }
        };
        Skim::expecting(model, &Vec::from_iter(model.schema.classes.iter().map(expect)))
    }

    /// Uses threads of its own, since rayon's may all be waiting for it.
    fn expecting(model: &Model, expected: &[Option<ExpectedRecord>]) -> Skim {
        let count = model.file.kinds().len().div_ceil(RUN);
        let (runs, next) =
            (Vec::from_iter((0..count).map(|_| OnceLock::new())), AtomicUsize::new(0));
        let work = || {
            let mut number = next.fetch_add(1, Relaxed);
            while let Some(run) = runs.get(number) {
                run.get_or_init(|| SkimmedRun::new(model, number * RUN, expected));
                number = next.fetch_add(1, Relaxed);
            }
        };
        thread::scope(|scope| {
            for _ in 1..rayon::current_num_threads().min(count) {
                scope.spawn(work);
            }
            work();
        });
        let runs = runs.into_iter().filter_map(OnceLock::into_inner).collect();
        Skim { runs, users: OnceLock::new() }
    }

    /// Whether it is sure that the record is well formed, that its text is in UTF-8 and that each
    /// of its values fits its attribute.
    #[inline]
    pub fn is_sound(&self, handle: Handle) -> bool {
        !matches!(self.glance(handle), Glance::Doubtful)
    }

    #[inline]
    pub fn glance(&self, handle: Handle) -> Glance {
        let record = handle.0 as usize;
        self.runs[record / RUN].glances[record % RUN]
    }

    /// What [`Instance::references`] gives.
    #[inline]
    pub fn used_by(&self, handle: Handle) -> &[Handle] {
        let record = handle.0 as usize;
        let (run, own) = (&self.runs[record / RUN], record % RUN);
        &run.used[run.starts[own] as usize..run.starts[own + 1] as usize]
    }

    /// The same, if the record is sound.
    #[inline]
    pub fn used_by_sound(&self, handle: Handle) -> Option<&[Handle]> {
        if self.is_sound(handle) { Some(self.used_by(handle)) } else { None }
    }

    /// The records that refer to it, each once and in file order.
    pub fn users_of(&self, handle: Handle) -> &[Handle] {
        self.users().get(handle.0 as usize)
    }

    fn users(&self) -> &Groups {
        self.users.get_or_init(|| {
            let records = self.runs.iter().map(|run| run.glances.len()).sum();
            let pairs = (0..records as u32).map(Handle).flat_map(|user| {
                self.used_by(user).iter().map(move |used| (used.0 as usize, user))
            });
            Groups::new(records, pairs).without_repeats()
        })
    }
}

impl SkimmedRun {
    fn new(model: &Model, first: usize, expected: &[Option<ExpectedRecord>]) -> SkimmedRun {
        let kinds = model.file.kinds();
        let kinds = &kinds[first..kinds.len().min(first + RUN)];
        let mut glances = Vec::with_capacity(kinds.len());
        let mut starts = Vec::with_capacity(kinds.len() + 1);
        let mut used = Vec::with_capacity(2 * kinds.len());
        for (&kind, record) in kinds.iter().zip(first as u32..) {
            let start = used.len();
            let expected = expected.get(usize::from(kind)).and_then(Option::as_ref);
            let glance = expected.and_then(|own| own.test(model, record, &mut used));
            if glance.is_none() && kind != step::REPEATED {
                used.truncate(start);
                used.extend(model.at(Handle(record)).references().map(Instance::handle));
            }
            glances.push(glance.unwrap_or(Glance::Doubtful));
            starts.push(start as u32);
        }
        starts.push(used.len() as u32);
        used.shrink_to_fit();
        SkimmedRun { glances, starts, used }
    }
}

impl Model {
    /// The first call reads the whole file.
    pub fn skim(&self) -> Arc<Skim> {
        let mut known = self.skim.lock();
        known.get_or_insert_with(|| Arc::new(Skim::new(self))).clone()
    }

    /// From now on no record is taken for sound, so that every rule looks at each.
    #[cfg(test)]
    pub fn doubt_every_record(&self) {
        *self.skim.lock() = Some(Arc::new(Skim::expecting(self, &[])));
    }

    /// Frees the largest index there is, until it is needed again.
    pub fn forget_skim(&self) {
        *self.skim.lock() = None;
    }

    pub(super) fn users_of<'m>(&'m self, target: Instance) -> impl Instances<'m> + use<'m> {
        let (skim, target) = (self.skim(), target.handle());
        (0..skim.users_of(target).len()).map(move |n| self.at(skim.users_of(target)[n]))
    }
}

//! What the rules share while they check one model.

use std::any::{Any, TypeId};
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, OnceLock};

use super::dimension::Dimensions;
use crate::check::schema::TypeChecker;
use crate::check::syntax::Damage;
use crate::memo::Memo;
use crate::model::{Handle, Instance, Model, Skim};

/// What was asked of a long record.
#[derive(PartialEq, Eq, Hash)]
pub struct RecordQuestion {
    pub record: Handle,
    pub topic: &'static str,
    pub answer_type: TypeId,
    pub is_careful: bool,
}

/// Each answer, and whether the work met damage.
pub type KeptAnswers = Memo<RecordQuestion, (Arc<dyn Any + Send + Sync>, bool)>;

pub struct Evaluator<'a> {
    pub model: &'a Model,
    pub skim: Arc<Skim>,
    pub damage: &'a Damage<'a>,
    pub dimensions: Dimensions,
    pub answers: KeptAnswers,
    checker: TypeChecker<'a>,
    /// For each record that a careful run has met: `EXAMINED`, and a bit for each attribute that
    /// is damaged.
    flaws: OnceLock<Vec<AtomicU32>>,
}

const EXAMINED: u32 = 1 << 31;
const UNRELIABLE: u32 = u32::MAX;

impl<'a> Evaluator<'a> {
    pub fn new(model: &'a Model, damage: &'a Damage<'a>) -> Self {
        Evaluator {
            model,
            skim: model.skim(),
            damage,
            dimensions: Dimensions::new(model),
            answers: KeptAnswers::default(),
            checker: TypeChecker::new(model, damage),
            flaws: OnceLock::new(),
        }
    }

    /// Whether none of the record's values can be trusted.
    pub fn is_unreliable(&self, instance: Instance) -> bool {
        self.flaws(instance) == UNRELIABLE
    }

    pub fn is_damaged(&self, instance: Instance, position: usize) -> bool {
        self.flaws(instance) & (1 << position) != 0
    }

    fn flaws(&self, instance: Instance) -> u32 {
        let all = self.flaws.get_or_init(|| {
            std::iter::repeat_with(AtomicU32::default).take(self.model.file.kinds().len()).collect()
        });
        let known = &all[instance.handle().record() as usize];
        if known.load(Relaxed) == 0 {
            known.store(self.examine(instance), Relaxed);
        }
        known.load(Relaxed)
    }

    fn examine(&self, instance: Instance) -> u32 {
        if self.damage.is_unreliable(instance) {
            return UNRELIABLE;
        }
        let mut flaws = EXAMINED;
        for (position, (attribute, value)) in instance.attributes().enumerate() {
            if value.is_set()
                && attribute.is_some_and(|it| !self.checker.can_read(value.raw, it.kind))
            {
                flaws |= 1 << position;
            }
        }
        flaws
    }
}

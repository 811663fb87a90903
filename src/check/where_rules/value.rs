//! How rules read a model.
//!
//! A rule runs first on trust. Only if it fails does it run again with care, checking all that it
//! reads, and its failure stands only if none of that was damaged.

use std::any::TypeId;
use std::cell::Cell;
use std::fmt;
use std::ops::Deref;
use std::sync::Arc;

use foldhash::HashSet;

use super::dimension::Dim;
use super::evaluator::{Evaluator, KeptAnswers, RecordQuestion};
use crate::check::long_records::is_long;
use crate::check::schema::{shown, spelling};
use crate::model::{Handle, Instance, Value};
use crate::schema::{Class, Inverse, Release};
use crate::step::Parameter;
use crate::text::{Fact, quoted};

/// One run of one rule.
struct RuleRun<'a> {
    evaluator: &'a Evaluator<'a>,
    careful: bool,
    met_damage: Cell<bool>,
}

/// A value in the hands of a rule. What a missing value is asked for is missing too.
#[derive(Clone, Copy)]
pub struct RuleValue<'a> {
    run: &'a RuleRun<'a>,
    value: Value<'a>,
    /// What it refers to, looked up once.
    target: Option<Handle>,
}

impl Evaluator<'_> {
    /// What the test has against the subject, unless it rests on damage.
    pub fn judge<T>(&self, subject: Instance, test: impl Fn(RuleValue) -> Option<T>) -> Option<T> {
        let (value, target) = (subject.as_value(), Some(subject.handle()));
        let run = |careful| {
            let run = RuleRun { evaluator: self, careful, met_damage: Cell::new(false) };
            let breach = test(RuleValue { run: &run, value, target })?;
            if run.met_damage.get() { None } else { Some(breach) }
        };
        run(false)?;
        run(true).filter(|_| !self.is_unreliable(subject))
    }
}

impl<'a> RuleValue<'a> {
    pub fn release(self) -> Release {
        self.run.evaluator.model.release()
    }

    #[inline]
    pub fn instance(self) -> Option<Instance<'a>> {
        Some(self.run.evaluator.model.at(self.target?))
    }

    #[inline]
    pub fn class(self) -> Option<&'static Class> {
        self.instance()?.class()
    }

    pub fn is_a(self, class: &str) -> bool {
        self.instance().is_some_and(|instance| instance.is_a(class))
    }

    pub fn is_any(self, classes: &[&str]) -> bool {
        self.instance().is_some_and(|instance| instance.is_any(classes))
    }

    /// Whether it is a value of this defined type, or of one that is defined by it.
    pub fn is_measure(self, name: &str) -> bool {
        let schema = self.run.evaluator.model.schema;
        self.type_name().is_some_and(|own| schema.is_kind_of(own, name))
    }

    /// The class of an instance or the type of a value.
    pub fn kind(self) -> Option<&'static str> {
        self.class().map(|class| class.name).or_else(|| self.type_name())
    }

    pub fn get(self, attribute: &str) -> RuleValue<'a> {
        match self.class().and_then(|class| class.position(attribute)) {
            Some(position) => self.at(position),
            None => self.nothing(),
        }
    }

    pub fn at(self, position: usize) -> RuleValue<'a> {
        let Some(instance) = self.instance() else { return self.nothing() };
        self.doubt(|evaluator| evaluator.is_damaged(instance, position));
        self.with(instance.at(position))
    }

    pub fn has(self, attribute: &str) -> bool {
        self.get(attribute).is_set()
    }

    /// An attribute, if it is set.
    pub fn given(self, attribute: &str) -> Option<RuleValue<'a>> {
        let value = self.get(attribute);
        if value.is_set() { Some(value) } else { None }
    }

    pub fn items(self) -> impl Iterator<Item = RuleValue<'a>> + Clone {
        self.value.items().map(move |item| self.with(item))
    }

    /// The first member of a list.
    pub fn first(self) -> RuleValue<'a> {
        self.items().next().unwrap_or(self.nothing())
    }

    /// How many members it has, if it is a list.
    pub fn size(self) -> Option<usize> {
        if self.is_list() { Some(self.count()) } else { None }
    }

    pub fn inverse(self, name: &str) -> impl Iterator<Item = RuleValue<'a>> + use<'a> {
        let inverse = self.class().and_then(|class| class.inverse(name));
        inverse.into_iter().flat_map(move |inverse| self.through(inverse))
    }

    pub fn through(self, inverse: &'static Inverse) -> impl Iterator<Item = RuleValue<'a>> {
        let link = self.run.evaluator.model.schema.links[inverse.link];
        self.instance().into_iter().flat_map(move |target| {
            self.doubt(|evaluator| evaluator.damage.may_hide(inverse, target));
            target.through(inverse).map(move |source| {
                self.doubt(|evaluator| evaluator.is_damaged(source, link.attribute));
                self.of(source)
            })
        })
    }

    /// Another instance, read in the same way.
    pub fn of(self, instance: Instance<'a>) -> RuleValue<'a> {
        RuleValue { value: instance.as_value(), target: Some(instance.handle()), ..self }
    }

    /// Whether both are the very same instance.
    pub fn is_same(self, other: RuleValue) -> Option<bool> {
        Some(self.instance()?.handle() == other.instance()?.handle())
    }

    /// The derived attribute Dim.
    pub fn dim(self) -> Option<u8> {
        let (evaluator, instance) = (self.run.evaluator, self.instance()?);
        let dim = if self.run.careful {
            evaluator.dimensions.with_care(instance, &|owner, at| evaluator.is_damaged(owner, at))
        } else {
            evaluator.dimensions.on_trust(instance)
        };
        self.doubt(|_| dim == Dim::Damaged);
        match dim {
            Dim::Known(dim) => Some(dim),
            Dim::Unknown | Dim::Damaged => None,
        }
    }

    /// Whether a list of this instance has a member of the class. One list is asked for each class.
    pub fn lists(self, attribute: &str, class: &'static str) -> bool {
        self.remembered(class, || self.get(attribute).items().any(|item| item.is_a(class)))
    }

    /// How many members a list of this instance has.
    pub fn size_of(self, attribute: &'static str) -> Option<usize> {
        self.remembered(attribute, || self.get(attribute).size())
    }

    /// The values in a list of this instance, each by its [`spelling`].
    pub fn spellings(self, attribute: &'static str) -> Arc<HashSet<String>> {
        self.remembered(attribute, || {
            Arc::new(self.get(attribute).items().map(|it| spelling(it.raw)).collect())
        })
    }

    /// For work that reads through this instance and depends on nothing else. If its record is
    /// long, the work is done once for all who share it.
    pub fn remembered<T: Clone + Send + Sync + 'static>(
        self,
        topic: &'static str,
        work: impl Fn() -> T,
    ) -> T {
        self.remembered_in(&self.run.evaluator.answers, topic, work)
    }

    pub fn remembered_in<T: Clone + Send + Sync + 'static>(
        self,
        answers: &KeptAnswers,
        topic: &'static str,
        mut work: impl FnMut() -> T,
    ) -> T {
        let Some(record) = self.instance().filter(|&it| is_long(it)) else { return work() };
        let RuleRun { careful, met_damage, .. } = self.run;
        let question = RecordQuestion {
            record: record.handle(),
            topic,
            answer_type: TypeId::of::<T>(),
            is_careful: *careful,
        };
        let before = met_damage.replace(false);
        let (answer, met) = answers.get(question, || (Arc::new(work()), met_damage.get()));
        met_damage.set(before || met);
        answer.downcast_ref::<T>().cloned().unwrap_or_else(work)
    }

    /// A careful run notes damage if the question is answered with yes.
    fn doubt(self, is_damaged: impl FnOnce(&Evaluator) -> bool) {
        if self.run.careful && is_damaged(self.run.evaluator) {
            self.run.met_damage.set(true);
        }
    }

    #[inline]
    fn with(self, value: Value<'a>) -> RuleValue<'a> {
        let term = RuleValue { value, target: value.instance().map(Instance::handle), ..self };
        term.doubt(|_| matches!(value.raw, Parameter::Reference(_)) && term.class().is_none());
        term
    }

    fn nothing(self) -> RuleValue<'a> {
        RuleValue { value: Value::unset(self.run.evaluator.model), target: None, ..self }
    }
}

impl<'a> Deref for RuleValue<'a> {
    type Target = Value<'a>;

    fn deref(&self) -> &Value<'a> {
        &self.value
    }
}

impl fmt::Display for RuleValue<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&shown(self.run.evaluator.model, self.raw))
    }
}

/// The next export may hold another value or instance while the fault stays.
impl From<RuleValue<'_>> for Fact {
    fn from(value: RuleValue) -> Fact {
        let element = value.instance().filter(|instance| instance.is_a("IfcObjectDefinition"));
        match element.and_then(Instance::given_name) {
            Some(name) => Fact::Detail(format!("{value} {}", quoted(&name))),
            None => Fact::detail(value),
        }
    }
}

//! One requirement of a specification: what it forbids, and the findings that say so.

use foldhash::HashMap;

use super::cardinality::Cardinality;
use super::facet::{Facet, FacetResult, Observation};
use super::intern::interned;
use crate::check::{Finding, Rule};
use crate::model::Instance;
use crate::text::{Fact, Message, message};

pub struct Requirement {
    facet: Box<dyn Facet>,
    cardinality: Cardinality,
    /// `Must have a material`
    wording: &'static str,
    /// What the author of the IDS tells the modeller to do.
    instructions: Option<&'static str>,
}

/// Makes one requirement's findings. Thousands of elements fail in the same few ways, so their
/// findings share a cause and a message.
pub struct FindingMaker<'a> {
    requirement: &'a Requirement,
    rule: &'a Rule,
    causes: HashMap<FacetResult, &'static str>,
    /// By what was found.
    messages: HashMap<String, Message>,
}

impl Requirement {
    pub fn new(
        facet: Box<dyn Facet>,
        cardinality: Cardinality,
        instructions: Option<&str>,
    ) -> Self {
        let verb = match cardinality {
            Cardinality::Required => "Must",
            Cardinality::Optional => "May only",
            Cardinality::Prohibited => "Must not",
        };
        let wording = interned(&format!("{verb} {facet}"));
        Requirement { facet, cardinality, wording, instructions: instructions.map(interned) }
    }

    pub fn facet(&self) -> &dyn Facet {
        &*self.facet
    }

    pub fn forbids(&self, result: FacetResult) -> bool {
        use FacetResult::{Differs, Empty, Meets, Missing, NoSet, Unset, WrongType};
        match (self.cardinality, result) {
            (Cardinality::Required, _) => result != Meets,
            (Cardinality::Optional, _) => matches!(result, Empty | Differs | WrongType),
            (Cardinality::Prohibited, Meets) => true,
            (Cardinality::Prohibited, Missing | NoSet | Differs | WrongType) => false,
            // What is prohibited by its name alone may not be there even with no value.
            (Cardinality::Prohibited, Unset | Empty) => self.facet.asks_only_for_a_name(),
        }
    }

    fn message(&self, found: &str) -> Message {
        let (wording, found) = (Message::from(self.wording), Fact::detail(found));
        match self.instructions {
            Some(text) => message!("{}, but {}. {}", wording, found, Message::from(text)),
            None => message!("{}, but {}", wording, found),
        }
    }
}

impl<'a> FindingMaker<'a> {
    pub fn new(requirement: &'a Requirement, rule: &'a Rule) -> Self {
        FindingMaker { requirement, rule, causes: HashMap::default(), messages: HashMap::default() }
    }

    pub fn on(
        &mut self,
        instance: Instance,
        Observation { result, found }: Observation,
    ) -> Finding {
        let requirement = self.requirement;
        let message =
            self.messages.entry(found()).or_insert_with_key(|found| requirement.message(found));
        let cause = (self.causes.entry(result))
            .or_insert_with(|| interned(&format!("{} ({})", requirement.wording, result.word())));
        let remedy = match requirement.cardinality {
            Cardinality::Prohibited => requirement.facet.remedy_if_prohibited(),
            _ => requirement.facet.remedy(result),
        };
        remedy.added_to(self.rule.on(instance, message.clone()).caused_by(*cause))
    }
}

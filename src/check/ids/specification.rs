//! One specification: which instances it applies to, and its findings on them.

use super::cardinality::Cardinality;
use super::facet::{Facet, Observation, Observer};
use super::intern::interned;
use super::requirement::{FindingMaker, Requirement};
use super::rules::{FAULTY_IDS, NOTHING_APPLIES, PROHIBITED_ELEMENT, SPECIFICATION};
use crate::check::{Context, Finding, LONGEST_TITLE, Report, Rule, Tally};
use crate::model::{Handle, Instance, Model};
use crate::parallel;
use crate::text::Message;

/// How many instances a thread takes at a time. Their findings share their messages.
const BATCH: usize = 1024;

pub struct Specification {
    pub rule: Rule,
    pub cardinality: Cardinality,
    pub applicability: Vec<Box<dyn Facet>>,
    pub requirements: Vec<Requirement>,
    /// A fault in its own text, for which IDS 1.0 makes it fail on any model.
    pub violation: Option<Message>,
}

/// What came of a batch of instances.
#[derive(Default)]
struct Judged {
    passed: usize,
    failed: usize,
    findings: Vec<Finding>,
}

/// The rule of the specification that has this name.
pub fn rule_named(name: &str) -> Rule {
    Rule { name: interned(&format!("ids/{name}")), title: interned(&title(name)), ..SPECIFICATION }
}

/// A long name loses its middle, since the names in one IDS often differ only at their ends.
fn title(name: &str) -> String {
    const END: usize = 18;
    const START: usize = LONGEST_TITLE - END - 1;
    let whole: Vec<char> = format!("IDS: {name}").chars().collect();
    if whole.len() <= LONGEST_TITLE {
        return String::from_iter(whole);
    }
    String::from_iter(whole[..START].iter().chain(&['…']).chain(&whole[whole.len() - END..]))
}

impl Specification {
    /// Adds its findings and its tally.
    pub fn check(&self, context: &Context, report: &mut Report) {
        let (mut passed, mut failed) = (0, 0);
        for mut batch in self.judge_all(context) {
            passed += batch.passed;
            failed += batch.failed;
            report.findings.append(&mut batch.findings);
        }
        // What is said of the whole project is said once, with its first file.
        let is_first = context.model.id == context.project.first().id;
        if is_first && passed + failed == 0 && self.is_missed(context) {
            let message = format!("Something in the model must {}, but nothing does", self.scope());
            report.findings.push(NOTHING_APPLIES.added_to(self.rule.on_model(message)));
            failed += 1;
        }
        if let Some(violation) = self.violation.as_ref().filter(|_| is_first) {
            report.findings.push(FAULTY_IDS.added_to(self.rule.on_model(violation.clone())));
            failed += 1;
        }
        let counts = vec![("passed", passed), ("failed", failed)];
        report.tallies.push(Tally { subject: self.rule.name.to_owned(), counts });
    }

    /// For when it applies to nothing in the first file. The doors that a project must have may
    /// be in another.
    fn is_missed(&self, context: &Context) -> bool {
        self.cardinality == Cardinality::Required
            && !context.project.models().skip(1).any(|other| self.applies_in(other))
    }

    fn applies_in(&self, model: &Model) -> bool {
        let filters = self.filters(model);
        self.candidates(model).into_iter().any(|handle| meets_all(&filters, model.at(handle)))
    }

    /// The instances of the classes that it may apply to.
    fn candidates(&self, model: &Model) -> Vec<Handle> {
        let mut handles = Vec::new();
        for class in &model.schema.classes {
            let of_class = model.handles_of_exactly(class);
            if !of_class.is_empty() && self.applicability.iter().all(|f| f.may_hold(model, class)) {
                handles.extend(of_class);
            }
        }
        handles
    }

    fn filters<'a>(&'a self, model: &'a Model) -> Vec<Observer<'a>> {
        self.applicability.iter().map(|facet| facet.observer(model)).collect()
    }

    fn judge_all(&self, &Context { model, progress, .. }: &Context) -> Vec<Judged> {
        let candidates = self.candidates(model);
        if candidates.is_empty() || progress.is_cancelled() {
            return Vec::new();
        }
        let filters = self.filters(model);
        let observers: Vec<_> =
            self.requirements.iter().map(|one| one.facet().observer(model)).collect();
        let judge = |&batch: &&[Handle]| {
            let instances =
                batch.iter().map(|&one| model.at(one)).take_while(|_| !progress.is_cancelled());
            let applicable = instances.filter(|&instance| meets_all(&filters, instance));
            match self.cardinality {
                Cardinality::Prohibited => self.prohibit(applicable),
                _ => self.judge(applicable, &observers),
            }
        };
        parallel::map(&Vec::from_iter(candidates.chunks(BATCH)), judge)
    }

    fn prohibit<'a>(&self, instances: impl Iterator<Item = Instance<'a>>) -> Judged {
        let words = interned(&format!("Nothing in the model may {}, but this does", self.scope()));
        let findings: Vec<_> = instances
            .map(|instance| PROHIBITED_ELEMENT.added_to(self.rule.on(instance, words)))
            .collect();
        Judged { passed: 0, failed: findings.len(), findings }
    }

    /// There is an observer for each requirement.
    fn judge<'a>(
        &self,
        instances: impl Iterator<Item = Instance<'a>>,
        observers: &[Observer<'a>],
    ) -> Judged {
        let mut makers: Vec<_> =
            self.requirements.iter().map(|one| FindingMaker::new(one, &self.rule)).collect();
        let mut judged = Judged::default();
        for instance in instances {
            let before = judged.findings.len();
            for (n, requirement) in self.requirements.iter().enumerate() {
                let mut seen = observers[n](instance).into_iter();
                if let Some(fault) = seen.find(|one| requirement.forbids(one.result)) {
                    judged.findings.push(makers[n].on(instance, fault));
                }
            }
            if judged.findings.len() == before {
                judged.passed += 1;
            } else {
                judged.failed += 1;
            }
        }
        judged
    }

    /// `be an IFCWALL and have a material`
    fn scope(&self) -> String {
        self.applicability.iter().map(ToString::to_string).collect::<Vec<_>>().join(" and ")
    }
}

fn meets_all<'a>(filters: &[Observer<'a>], instance: Instance<'a>) -> bool {
    filters.iter().all(|observe| observe(instance).iter().all(Observation::meets))
}

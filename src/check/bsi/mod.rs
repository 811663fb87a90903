//! Rules of the buildingSMART Validation Service, a file for each topic.
//!
//! Agreements and informal propositions are errors; industry practice is a warning.

mod allowance;
mod breakdown;
mod containment;
mod contexts;
mod curves;
mod deprecated;
mod faces;
mod georeferencing;
mod members;
mod outline;
mod points;
mod precision;
mod profiles;
mod project;
mod property_sets;
mod representations;
mod set_holders;
mod set_names;
mod shells;
#[cfg(test)]
mod tests;
mod typing;
mod units;
mod unused;

use super::schema::named;
use super::{Context, Family, Finding, Report, Rule};
use crate::model::{Handle, Instance, Model, Skim};
use crate::parallel;
use crate::schema::Release;
use crate::sort::Sort;
use crate::text::{self, Fact, quoted};
use points::Points;
use precision::Precision;

pub const FAMILY: Family = Family {
    name: "bsi",
    about: "Rules of the buildingSMART Validation Service.",
    rules,
    sees_other_files: false,
    run,
};

/// Slowest first, so that the threads finish together.
const TOPICS: &[&[Pass]] = &[
    unused::PASSES,
    shells::PASSES,
    faces::PASSES,
    profiles::PASSES,
    curves::PASSES,
    property_sets::PASSES,
    representations::PASSES,
    set_names::PASSES,
    containment::PASSES,
    breakdown::PASSES,
    typing::PASSES,
    deprecated::PASSES,
    project::PASSES,
    contexts::PASSES,
    units::PASSES,
    georeferencing::PASSES,
];

const SINCE_IFC4: &[Release] = &[Release::Ifc4, Release::Ifc4x3];

/// The advice for an exporter's habit that does little harm.
const ACCEPT_HABIT: &str = "Most programs cope with this, and you cannot change it in the model. \
                            Try a newer exporter or tell its maker, or accept the finding in the \
                            baseline.";

/// The advice for a flaw in the geometry that an exporter wrote.
const ACCEPT_GEOMETRY: &str = "If the shape looks wrong in another program, export with another \
                               geometry setting, such as triangles, or with a newer exporter. If \
                               not, accept the finding in the baseline.";

/// One pass over a model. Rules that read the same records share one.
struct Pass {
    rules: &'static [Rule],
    releases: &'static [Release],
    run: fn(&Inputs) -> Vec<Finding>,
}

/// What a check may look at.
struct Inputs<'a> {
    context: &'a Context<'a>,
    model: &'a Model,
    skim: &'a Skim,
    points: Points<'a>,
    precision: Precision,
}

fn passes() -> impl Iterator<Item = &'static Pass> {
    TOPICS.iter().copied().flatten()
}

fn rules() -> Vec<Rule> {
    let mut rules: Vec<Rule> = passes().flat_map(|pass| pass.rules).copied().collect();
    rules.order_by_key(|rule| rule.name);
    rules
}

fn run(context: &Context) -> Report {
    let model = context.model;
    let skim = &*model.skim();
    let (points, precision) = (Points::new(model, skim), Precision::new(model));
    let inputs = Inputs { context, model, skim, points, precision };
    let wanted: Vec<_> = passes()
        .filter(|pass| pass.releases.contains(&model.release()))
        .filter(|pass| pass.rules.iter().any(|rule| context.wants(rule)))
        .collect();
    context.progress.start(wanted.len());
    let findings = parallel::map(&wanted, |pass| {
        let findings = (pass.run)(&inputs);
        context.progress.advance();
        findings
    });
    // The points take much memory, and so does the joining of the findings.
    drop(inputs);
    let mut report = Report::default();
    findings.into_iter().for_each(|own| report.append(own.into()));
    report
}

impl<'a> Inputs<'a> {
    /// Judges the instances of a class and its subclasses, in parallel.
    fn each<T: Send, I: IntoIterator<Item = T>>(
        &self,
        class: &str,
        judge: impl Fn(Instance<'a>) -> I + Sync,
    ) -> Vec<T> {
        self.each_of(self.model.handles_of(class), judge)
    }

    /// Like [`Inputs::each`], without the subclasses.
    fn each_exactly<T: Send, I: IntoIterator<Item = T>>(
        &self,
        class: &str,
        judge: impl Fn(Instance<'a>) -> I + Sync,
    ) -> Vec<T> {
        self.each_of(self.handles_of_exactly(class), judge)
    }

    fn handles_of_exactly(&self, class: &str) -> &'a [Handle] {
        let model = self.model;
        model.schema.class(class).map_or(&[], |class| model.handles_of_exactly(class))
    }

    fn each_of<T: Send, I: IntoIterator<Item = T>>(
        &self,
        handles: &[Handle],
        judge: impl Fn(Instance<'a>) -> I + Sync,
    ) -> Vec<T> {
        /// Enough for the processor to fetch many records at once.
        const RUN: usize = 32;
        let (model, progress) = (self.model, self.context.progress);
        parallel::flat_map(&Vec::from_iter(handles.chunks(RUN)), |run| {
            let mut found = Vec::new();
            if !progress.is_cancelled() {
                model.read_through(run).for_each(|one| found.extend(judge(model.at(one.handle()))));
            }
            found
        })
    }

    /// What the instances of a class name in these attributes, each once and in file order.
    fn named_by(&self, class: &str, attributes: &[&str]) -> Vec<Handle> {
        let mut handles = self.each(class, |user| {
            let used = attributes.iter().flat_map(move |name| user.get(name).instances());
            used.map(Instance::handle)
        });
        handles.sort_unstable();
        handles.dedup();
        handles
    }

    /// A length in the file's own unit, which is the unit of its coordinates and its precision.
    fn length(&self, length: f64) -> Fact {
        let unit = self.model.units().length().map(|unit| unit.suffix());
        Fact::Detail(text::number(length) + &unit.unwrap_or_default())
    }
}

/// Whether an inverse attribute has any member.
fn has(instance: Instance, inverse: &str) -> bool {
    instance.inverse(inverse).next().is_some()
}

/// `'Body'`, or `unset`.
fn quoted_or_unset(words: Option<&str>) -> String {
    words.map_or("unset".into(), quoted)
}

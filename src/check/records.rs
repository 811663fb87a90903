//! Goes through all the records on every core, in the order of the file.
//!
//! That is several times as fast as class by class: the processor reads ahead, and what a record
//! refers to has mostly just been read.

use super::{Context, Finding};
use crate::model::Instance;
use crate::parallel;
use crate::schema::Class;

/// How many records one thread checks at a time.
const RUN: usize = 8192;

pub fn each_record(
    context: &Context,
    check: impl Fn(Instance, &mut Vec<Finding>) + Sync,
) -> Vec<Finding> {
    let Context { model, progress, .. } = *context;
    let count = model.file.kinds().len();
    let starts = Vec::from_iter((0..count).step_by(RUN));
    progress.start(starts.len());
    parallel::flat_map(&starts, |&start| {
        let mut found = Vec::new();
        if !progress.is_cancelled() {
            model.records(start..count.min(start + RUN)).for_each(|one| check(one, &mut found));
        }
        progress.advance();
        found
    })
}

/// Prepares the checks of each class that has instances, then checks each instance by them.
pub fn each_by_class<P: Sync>(
    context: &Context,
    prepare: impl Fn(&'static Class) -> Option<P>,
    check: impl Fn(&P, Instance, &mut Vec<Finding>) + Sync,
) -> Vec<Finding> {
    let model = context.model;
    let if_used =
        |class| if model.handles_of_exactly(class).is_empty() { None } else { prepare(class) };
    let prepared: Vec<_> = model.schema.classes.iter().map(if_used).collect();
    each_record(context, |instance, found| {
        let kind = model.file.kinds()[instance.handle().record() as usize];
        if let Some(Some(own)) = prepared.get(usize::from(kind)) {
            check(own, instance, found);
        }
    })
}

//! Classes, attributes, references, inverse counts and uniqueness.

mod complaint;
mod cycles;
mod drafts;
mod identity;
mod instances;
mod inverses;
#[cfg(test)]
pub(super) mod testing;
#[cfg(test)]
mod tests;
mod values;
mod wording;

pub use drafts::allowing_for_drafts;
pub use identity::{is_modelled, malformed_global_id};
pub use values::TypeChecker;
pub use wording::{allowed, attribute_name, named, shown, spelling, with_article};

use super::syntax::Damage;
use super::{Context, Family, Report};
use crate::parallel;

pub const FAMILY: Family = Family {
    name: "schema",
    about: "Classes, attributes, references, inverse counts and uniqueness.",
    rules: || {
        [
            &instances::RULES[..],
            &[inverses::INVERSE],
            &complaint::RULES,
            &identity::RULES,
            &[cycles::CYCLE],
        ]
        .concat()
    },
    sees_other_files: false,
    run,
};

fn run(context: &Context) -> Report {
    let (damage, skim) = (Damage::new(context.model), context.model.skim());
    let ((mut findings, identity), of_instances) = parallel::join(
        || parallel::join(|| cycles::check(context, &skim), || identity::check(context, &damage)),
        || instances::check(context, &damage, &skim),
    );
    findings.extend(identity);
    findings.extend(of_instances);
    findings.into()
}

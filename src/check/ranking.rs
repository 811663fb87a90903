//! Puts findings in the order in which a person should read them.

use std::cmp::Ordering;

use foldhash::HashMap;

use super::{Finding, Severity};
use crate::sort::Sort;

/// Gathers the findings of each cause. What is fixed in the model comes first, and within each
/// place the most harmful. The causes of one rule stay together, the deepest clash first.
pub fn fold<'a>(findings: impl IntoIterator<Item = &'a Finding>) -> Vec<Vec<&'a Finding>> {
    let mut positions = HashMap::default();
    let mut causes: Vec<Vec<&Finding>> = Vec::new();
    for finding in findings {
        let key = (finding.fix_in, finding.severity, &finding.rule, finding.file, finding.cause());
        let position = *positions.entry(key).or_insert_with(|| {
            causes.push(Vec::new());
            causes.len() - 1
        });
        causes[position].push(finding);
    }
    for cause in &mut causes {
        cause.order_by(|a, b| order(a, b));
    }
    causes.order_by(|a, b| order(a[0], b[0]).then(b.len().cmp(&a.len())));
    causes
}

/// Whether two findings rank alike and have one title, as those of several WHERE rules may.
pub fn is_same_fault(a: &Finding, b: &Finding) -> bool {
    rank(a) == rank(b)
}

pub fn is_same_fault_and_rule(a: &Finding, b: &Finding) -> bool {
    is_same_fault(a, b) && a.rule == b.rule
}

fn order(a: &Finding, b: &Finding) -> Ordering {
    let depth = |finding: &Finding| finding.depth().unwrap_or(0.0);
    (rank(a), &a.rule).cmp(&(rank(b), &b.rule)).then_with(|| depth(b).total_cmp(&depth(a)))
}

/// A note says what might be so, and comes after all that is.
fn rank(finding: &Finding) -> impl Ord {
    let Finding { fix_in, severity, harm, title, .. } = finding;
    (fix_in, *severity == Severity::Note, harm, severity, title)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::{FixIn, Harm, Rule, rules};

    fn found(name: &'static str, severity: Severity, fix_in: FixIn, harm: Harm) -> Finding {
        Rule { name, severity, fix_in, harm, ..rules()[0] }.on_model("It is so")
    }

    #[test]
    fn what_a_person_can_fix_comes_before_the_errors_of_the_exporter() {
        let findings = [
            found("a/habit", Severity::Error, FixIn::Exporter, Harm::Elements),
            found("b/doubt", Severity::Note, FixIn::Model, Harm::Building),
            found("c/setting", Severity::Error, FixIn::Export, Harm::Data),
            found("d/name", Severity::Error, FixIn::Model, Harm::Data),
            found("e/twin", Severity::Warning, FixIn::Model, Harm::Elements),
            found("d/name", Severity::Error, FixIn::Model, Harm::Data),
        ];
        let ranked = fold(&findings).into_iter().map(|cause| (&*cause[0].rule, cause.len()));
        let expected =
            [("e/twin", 1), ("d/name", 2), ("b/doubt", 1), ("c/setting", 1), ("a/habit", 1)];
        assert_eq!(Vec::from_iter(ranked), expected);
    }
}

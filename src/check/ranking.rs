//! Puts findings in the order in which a person should read them.

use std::cmp::Ordering;

use foldhash::HashMap;

use super::{Finding, FixIn, Harm, Severity};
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
    // Where two rules report one fault, both stand at the place of the graver.
    let mut harms = HashMap::default();
    for cause in &mut causes {
        cause.order_by(|a, b| by_depth(a, b));
        let worst = harms.entry(fault(cause[0])).or_insert(cause[0].harm);
        *worst = cause[0].harm.min(*worst);
    }
    let mut ranked = Vec::from_iter(causes.into_iter().map(|it| (harms[&fault(it[0])], it)));
    ranked.order_by(|(one, a), (other, b)| {
        let by_rank = rank(a[0], *one).cmp(&rank(b[0], *other));
        by_rank.then(by_depth(a[0], b[0])).then(b.len().cmp(&a.len()))
    });
    ranked.into_iter().map(|(_, cause)| cause).collect()
}

/// Whether two findings have one title and rank alike, as those of several rules may.
pub fn is_same_fault(a: &Finding, b: &Finding) -> bool {
    fault(a) == fault(b)
}

pub fn is_same_fault_and_rule(a: &Finding, b: &Finding) -> bool {
    is_same_fault(a, b) && a.rule == b.rule
}

fn fault(finding: &Finding) -> (FixIn, Severity, &'static str) {
    (finding.fix_in, finding.severity, finding.title)
}

/// A note says what might be so, and comes after all that is.
fn rank(finding: &Finding, worst: Harm) -> impl Ord {
    let Finding { fix_in, severity, harm, title, rule, .. } = finding;
    (fix_in, *severity == Severity::Note, worst, severity, title, harm, rule)
}

/// The deepest first.
fn by_depth(a: &Finding, b: &Finding) -> Ordering {
    let depth = |finding: &Finding| finding.depth().unwrap_or(0.0);
    depth(b).total_cmp(&depth(a))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::{Rule, rules};

    fn found(name: &'static str, severity: Severity, fix_in: FixIn, harm: Harm) -> Finding {
        Rule { name, title: name, severity, fix_in, harm, ..rules()[0] }.on_model("It is so")
    }

    #[test]
    fn two_rules_for_one_fault_stand_together() {
        let error = |name, harm| found(name, Severity::Error, FixIn::Export, harm);
        let twin = Finding { title: "a/kind", ..error("c/twin", Harm::Form) };
        let findings = [twin, error("b/name", Harm::Data), error("a/kind", Harm::Data)];
        let ranked = fold(&findings).into_iter().map(|cause| &*cause[0].rule);
        assert_eq!(Vec::from_iter(ranked), ["a/kind", "c/twin", "b/name"]);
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

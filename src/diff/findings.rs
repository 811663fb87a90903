//! Which findings a new export has fixed, and which it has brought.

use foldhash::HashMap;

use super::Both;
use super::digest::{Digests, FINE, hash};
use super::matching::{Matching, pairs};
use crate::check::Finding;
use crate::model::ElementId;
use crate::parallel;
use crate::project::Project;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct FixedAndNew {
    /// Positions among the old findings.
    pub fixed: Vec<usize>,
    /// Positions among the new findings.
    pub new: Vec<usize>,
}

/// What a finding is about, in terms that hold in both exports.
#[derive(Clone, Copy, Hash)]
enum About {
    Model,
    /// By its id in the new export.
    Element(ElementId),
    Removed,
    /// A record that is no element, by its class and its digest.
    Record(u64, Option<u64>),
}

type Recognition = fn(&Finding, About) -> Option<u64>;

/// Ways to know a finding again, each for those that the ways before it have left.
const RECOGNITIONS: [Recognition; 4] = [
    |finding, subject| Some(hash((subject, finding.message.to_string()))),
    // A ramp that is less steep, but still too steep, is not fixed.
    |finding, subject| Some(hash((subject, finding.message.gist()))),
    |finding, subject| Some(hash((subject, finding.cause.as_ref()?))),
    |finding, subject| match subject {
        About::Record(class, _) => Some(hash((class, finding.gist()))),
        _ => None,
    },
];

pub fn findings(
    old: (&Project, &[Finding]),
    new: (&Project, &[Finding]),
    matching: &Matching,
) -> FixedAndNew {
    let (before, after) = parallel::join(
        || subjects(old, matching, |element| matching.new_of(element)),
        || subjects(new, matching, Some),
    );
    let (findings, subjects) = ([old.1, new.1], [before, after]);
    let mut is_known: Both<Vec<bool>> = findings.map(|findings| vec![false; findings.len()]);
    let unknown =
        |is_known: &[bool]| (0..is_known.len()).filter(|&n| !is_known[n]).collect::<Vec<_>>();
    for key in RECOGNITIONS {
        let [old, new] = [0, 1].map(|side| {
            let keyed = unknown(&is_known[side]).into_iter().filter_map(|n| {
                let (finding, (subject, other)) = (&findings[side][n], subjects[side][n]);
                Some((hash((&finding.rule, key(finding, subject)?, other)), n))
            });
            let mut keyed: Vec<_> = keyed.collect();
            keyed.sort_unstable();
            keyed
        });
        for (old, new) in pairs(&old, &new) {
            (is_known[0][old], is_known[1][new]) = (true, true);
        }
    }
    FixedAndNew { fixed: unknown(&is_known[0]), new: unknown(&is_known[1]) }
}

/// For each finding its subject, and its other element by its id in the new export.
fn subjects(
    (project, findings): (&Project, &[Finding]),
    matching: &Matching,
    in_new_export: impl Fn(ElementId) -> Option<ElementId>,
) -> Vec<(About, Option<ElementId>)> {
    let mut digests = HashMap::default();
    let mut subject = |finding: &Finding| {
        let Some(id) = finding.subject else { return About::Model };
        let instance = project.at(id);
        if instance.is_in_tree() || !matching.files.as_flattened().contains(&id.file) {
            return in_new_export(id).map_or(About::Removed, About::Element);
        }
        let digests =
            digests.entry(id.file).or_insert_with(|| Digests::new(instance.model(), FINE));
        About::Record(hash(instance.class_name()), digests.of(instance))
    };
    findings.iter().map(|one| (subject(one), one.other.and_then(&in_new_export))).collect()
}

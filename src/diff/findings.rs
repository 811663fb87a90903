//! Which findings a new export has fixed, and which it has brought.

use foldhash::{HashMap, HashSet};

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

/// A finding of one export.
#[derive(Clone, Copy)]
struct Occurrence<'f> {
    /// Among all the findings of that export.
    position: usize,
    finding: &'f Finding,
    subject: About,
    /// By its id in the new export.
    other: Option<ElementId>,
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
    by_class,
];

fn by_class(finding: &Finding, subject: About) -> Option<u64> {
    match subject {
        About::Record(class, _) => Some(hash((class, finding.gist()))),
        _ => None,
    }
}

pub fn findings(
    old: (&Project, &[Finding]),
    new: (&Project, &[Finding]),
    matching: &Matching,
) -> FixedAndNew {
    let (before, after) = parallel::join(
        || occurrences(old, matching, &|element| matching.new_of(element)),
        || occurrences(new, matching, &Some),
    );
    let mut unknown = [before, after];
    drop_balanced(&mut unknown);
    let [before, after] = &mut unknown;
    parallel::join(|| add_digests(old.0, before), || add_digests(new.0, after));
    for recognition in RECOGNITIONS {
        let [old, new] = unknown.each_ref().map(|occurrences| {
            let keyed = occurrences.iter().enumerate();
            let mut keyed =
                Vec::from_iter(keyed.filter_map(|(n, one)| Some((one.key(recognition)?, n))));
            keyed.sort_unstable();
            keyed
        });
        let (old, new): (HashSet<_>, HashSet<_>) = pairs(&old, &new).into_iter().unzip();
        for (occurrences, known) in unknown.iter_mut().zip([old, new]) {
            let left = occurrences.iter().enumerate().filter(|(n, _)| !known.contains(n));
            *occurrences = left.map(|(_, &one)| one).collect();
        }
    }
    let [fixed, new] = unknown.map(|left| left.iter().map(|one| one.position).collect());
    FixedAndNew { fixed, new }
}

fn occurrences<'f>(
    (project, findings): (&Project, &'f [Finding]),
    matching: &Matching,
    in_new_export: &dyn Fn(ElementId) -> Option<ElementId>,
) -> Vec<Occurrence<'f>> {
    let about = |id: ElementId| {
        let instance = project.at(id);
        if instance.is_in_tree() || !matching.files.as_flattened().contains(&id.file) {
            return in_new_export(id).map_or(About::Removed, About::Element);
        }
        About::Record(hash(instance.class_name()), None)
    };
    let occurrence = |(position, finding): (usize, &'f Finding)| Occurrence {
        position,
        finding,
        subject: finding.subject.map_or(About::Model, about),
        other: finding.other.and_then(in_new_export),
    };
    findings.iter().enumerate().map(occurrence).collect()
}

/// A fault of records that both exports have equally often is known again in the end, whichever
/// goes with which. That spares most of an exporter's habits their digests.
fn drop_balanced(occurrences: &mut Both<Vec<Occurrence>>) {
    let keys =
        occurrences.each_ref().map(|own| Vec::from_iter(own.iter().map(|one| one.key(by_class))));
    let mut counts: HashMap<u64, Both<usize>> = HashMap::default();
    for (side, keys) in keys.iter().enumerate() {
        for &key in keys.iter().flatten() {
            counts.entry(key).or_default()[side] += 1;
        }
    }
    for (occurrences, keys) in occurrences.iter_mut().zip(keys) {
        let mut is_balanced =
            keys.iter().map(|key| key.is_some_and(|key| counts[&key][0] == counts[&key][1]));
        occurrences.retain(|_| is_balanced.next() == Some(false));
    }
}

fn add_digests(project: &Project, occurrences: &mut [Occurrence]) {
    let mut digests = HashMap::default();
    for one in occurrences {
        if let (About::Record(_, digest), Some(id)) = (&mut one.subject, one.finding.subject) {
            let record = project.at(id);
            let digests =
                digests.entry(id.file).or_insert_with(|| Digests::new(record.model(), FINE));
            *digest = digests.of(record);
        }
    }
}

impl Occurrence<'_> {
    fn key(&self, recognition: Recognition) -> Option<u64> {
        Some(hash((&self.finding.rule, recognition(self.finding, self.subject)?, self.other)))
    }
}

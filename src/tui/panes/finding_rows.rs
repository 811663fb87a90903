//! The rows of Diagnostics: where findings are fixed, then their rules, causes and elements.

use std::ops::Range;
use std::sync::Arc;

use foldhash::HashSet;

use crate::baseline::Baseline;
use crate::check::{self, Finding, FixIn, Severity};
use crate::model::ElementId;
use crate::project::Project;
use crate::tui::outline::{Outline, Row};
use crate::tui::session::{Checked, FindingChanges, in_scope};

/// A rule with more causes than this takes one row, so that it does not bury the next rule.
const MOST_CAUSES_APART: usize = 2;

/// What the user has narrowed the list to.
#[derive(Clone, Copy, PartialEq)]
pub struct ListNarrowing {
    /// The mildest severity that is shown.
    pub mildest: Severity,
    pub family: Option<&'static str>,
    pub scope: Option<ElementId>,
}

#[derive(Clone, Copy, Hash, PartialEq)]
pub enum FindingGroup {
    Open(FixIn),
    Accepted,
}

/// A row stands for one finding or for many.
pub struct FindingRow {
    pub group: FindingGroup,
    /// Positions in [`Listing::order`].
    span: Range<usize>,
    /// How often the fault occurs. What two rules find in one place counts once.
    pub times: usize,
    pub causes: usize,
    pub elements: usize,
    pub new: usize,
    /// Of the first WHERE rule in a fault's own row. Hundreds of them share a few titles.
    pub label: Option<String>,
}

pub struct Listing {
    pub checked: Arc<Checked>,
    pub outline: Outline<FindingRow>,
    /// Positions among all the findings, in the order of the rows.
    order: Vec<usize>,
    /// By severity, without those that are accepted.
    pub counts: [usize; 3],
}

impl FindingGroup {
    pub fn is_for_the_reader(self) -> bool {
        matches!(self, FindingGroup::Open(FixIn::Model | FixIn::Export))
    }

    pub fn heading(self) -> &'static str {
        match self {
            FindingGroup::Open(place) => place.heading(),
            FindingGroup::Accepted => "Accepted",
        }
    }
}

impl FindingRow {
    pub fn count(&self) -> usize {
        self.span.len()
    }
}

impl Listing {
    /// `shown` has the files that are not hidden.
    pub fn new(
        shown: &Project,
        checked: Arc<Checked>,
        baseline: &Baseline,
        changes: Option<&FindingChanges>,
        narrowing: ListNarrowing,
    ) -> Listing {
        let in_scope = in_scope(shown, narrowing.scope);
        let (mut open, mut accepted, mut counts) = (Vec::new(), Vec::new(), [0; 3]);
        for (position, finding) in checked.report.findings.iter().enumerate() {
            let mut elements = checked.owners[position].into_iter().chain(finding.other);
            let passes = finding.severity <= narrowing.mildest
                && narrowing.family.is_none_or(|family| finding.family() == family)
                && shown.model(finding.file).is_some()
                && finding.other.is_none_or(|other| shown.model(other.file).is_some())
                && (narrowing.scope.is_none() || elements.any(&in_scope));
            if passes && baseline.has(checked.keys[position]) {
                accepted.push(finding);
            } else if passes {
                counts[finding.severity as usize] += 1;
                open.push(finding);
            }
        }
        let mut rows =
            RowBuilder { checked: &checked, changes, rows: Vec::new(), order: Vec::new() };
        for place in check::fold(open).chunk_by(|a, b| a[0].fix_in == b[0].fix_in) {
            rows.add_group(FindingGroup::Open(place[0][0].fix_in), place);
        }
        if !accepted.is_empty() {
            rows.add_group(FindingGroup::Accepted, &check::fold(accepted));
        }
        let RowBuilder { rows, order, .. } = rows;
        Listing { outline: Outline::new(rows), order, counts, checked }
    }

    /// Among all the findings.
    pub fn positions(&self, row: &FindingRow) -> &[usize] {
        &self.order[row.span.clone()]
    }

    pub fn first(&self, row: &FindingRow) -> &Finding {
        &self.checked.report.findings[self.order[row.span.start]]
    }

    pub fn first_element(&self, row: &FindingRow) -> Option<ElementId> {
        self.checked.owners[self.order[row.span.start]]
    }
}

struct RowBuilder<'a> {
    checked: &'a Arc<Checked>,
    changes: Option<&'a FindingChanges>,
    rows: Vec<Row<FindingRow>>,
    order: Vec<usize>,
}

impl RowBuilder<'_> {
    fn add_group(&mut self, group: FindingGroup, causes: &[Vec<&Finding>]) {
        let all = &self.checked.report.findings;
        let mut start = self.order.len();
        self.order.extend(causes.iter().flatten().filter_map(|one| all.element_offset(one)));
        let heading = self.findings(group, start..self.order.len(), causes.len());
        self.rows.push(Row::new(0, None, group, heading).opened(group.is_for_the_reader()));
        for of_rule in causes.chunk_by(|a, b| check::is_same_fault(a[0], b[0])) {
            // Two rules may report the very same fault.
            let has_two_rules = of_rule.iter().any(|cause| cause[0].rule != of_rule[0][0].rule);
            let is_summed_up = has_two_rules || of_rule.len() > MOST_CAUSES_APART;
            if is_summed_up {
                let end = start + of_rule.iter().map(Vec::len).sum::<usize>();
                let mut row = self.findings(group, start..end, of_rule.len());
                row.label = of_rule.iter().find_map(|cause| where_label(cause[0]));
                if has_two_rules {
                    let places = of_rule.iter().flatten().map(|one| (one.file, one.offset));
                    row.times = HashSet::from_iter(places).len();
                }
                self.add_row(1, row);
            }
            let depth = 1 + usize::from(is_summed_up);
            for cause in of_rule {
                let span = start..start + cause.len();
                start = span.end;
                let label = where_label(cause[0]).filter(|_| !is_summed_up);
                self.add_row(depth, FindingRow { label, ..self.findings(group, span.clone(), 1) });
                for one in span.filter(|_| cause.len() > 1) {
                    self.add_row(depth + 1, self.findings(group, one..one + 1, 1));
                }
            }
        }
    }

    fn findings(&self, group: FindingGroup, span: Range<usize>, causes: usize) -> FindingRow {
        let positions = self.order[span.clone()].iter();
        let owners = positions.clone().filter_map(|&at| self.checked.owners[at]);
        let elements =
            if span.len() == 1 { owners.count() } else { HashSet::from_iter(owners).len() };
        let is_new = |at: &&usize| self.changes.is_some_and(|it| it.is_new(self.checked, **at));
        let new = positions.filter(is_new).count();
        FindingRow { group, times: span.len(), span, causes, elements, new, label: None }
    }

    /// It is named by what lasts, so that it is found again after a reload.
    fn add_row(&mut self, depth: usize, row: FindingRow) {
        let first = self.order[row.span.start];
        let finding = &self.checked.report.findings[first];
        let rule = (row.group, &finding.title, finding.severity, finding.harm);
        self.rows.push(match (row.causes, row.count()) {
            (1, 1) => Row::new(
                depth,
                self.checked.owners[first],
                (rule, &finding.rule, finding.gist()),
                row,
            ),
            (1, _) => Row::new(depth, None, (rule, &finding.rule, finding.gist(), "all"), row),
            _ => Row::new(depth, None, rule, row),
        });
    }
}

/// `WR31` of `where/IfcWall.WR31`
fn where_label(finding: &Finding) -> Option<String> {
    Some(finding.rule.strip_prefix("where/")?.split_once('.')?.1.into())
}

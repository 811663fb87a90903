//! The spatial tree as rows. A storey of a later file hangs under the same storey of an earlier one.

use foldhash::{HashMap, HashSet};

use super::kinds::{kind, plural};
use crate::building::joined_storeys;
use crate::model::{ElementId, Instance, Model};
use crate::project::Project;
use crate::report::tree::UNPLACED;
use crate::tui::outline::Row;

/// With more children than this, those of one kind fold into a group.
const CROWD: usize = 12;
/// Fewer of one kind than this are not worth a group.
const SMALLEST_GROUP: usize = 3;

pub enum TreeRow {
    Element,
    /// Its row's instance is the element that the members are in, if there is one.
    Group {
        name: String,
        members: usize,
    },
}

impl TreeRow {
    pub fn element(depth: usize, element: ElementId, within: &str) -> Row<TreeRow> {
        Row::new(depth, Some(element), within, TreeRow::Element)
    }

    /// A group is found again by its name, and by the element that it stands in.
    pub fn group(
        depth: usize,
        inside: Option<ElementId>,
        name: String,
        members: usize,
    ) -> Row<TreeRow> {
        Row::new(depth, inside, ("group", name.clone()), TreeRow::Group { name, members })
    }
}

enum Pending<'p> {
    Element(Instance<'p>),
    Group(Option<ElementId>, String, Vec<Instance<'p>>),
}

/// Whether the same storey of several files takes one row.
#[derive(PartialEq)]
pub enum Storeys {
    Joined,
    Apart,
}

pub struct Places<'p> {
    /// For a storey, the same one in the later files.
    guests: HashMap<Instance<'p>, Vec<Instance<'p>>>,
    /// The other way round.
    hosts: HashMap<Instance<'p>, Instance<'p>>,
    /// With a filter, its matches and all that is above them.
    kept: Option<HashSet<ElementId>>,
}

impl<'p> Places<'p> {
    pub fn new(
        project: &'p Project,
        matches: Option<&HashSet<ElementId>>,
        storeys: Storeys,
    ) -> Self {
        let mut places =
            Places { guests: HashMap::default(), hosts: HashMap::default(), kept: None };
        if storeys == Storeys::Joined && project.has_several_files() {
            for mut same in joined_storeys(&project.geometry) {
                let host = same.remove(0);
                places.hosts.extend(same.iter().map(|&guest| (guest, host)));
                places.guests.insert(host, same);
            }
        }
        places.kept = matches.map(|matches| {
            let mut kept = HashSet::default();
            for element in matches.iter().filter_map(|&element| project.get(element)) {
                let mut next = Some(element);
                while let Some(one) = next.filter(|one| kept.insert(one.element_id())) {
                    next = places.hosts.get(&one).copied().or_else(|| one.ancestors().next());
                }
            }
            kept
        });
        places
    }

    /// The rows of one file, with the storeys that have joined it and without those that have left.
    pub fn rows(&self, model: &'p Model, top: usize) -> Vec<Row<TreeRow>> {
        let tree = model.tree();
        let mut rows = Vec::with_capacity(tree.nodes.len());
        let unplaced = self.siblings(model, tree.first_unplaced, tree.nodes.len());
        let mut stack = Vec::new();
        if !unplaced.is_empty() {
            stack.push((top, Pending::Group(None, UNPLACED.into(), unplaced)));
        }
        let roots = self.siblings(model, 0, tree.first_unplaced);
        stack.extend(roots.into_iter().rev().map(|root| (top, Pending::Element(root))));
        while let Some((depth, pending)) = stack.pop() {
            let children = match pending {
                Pending::Element(element) => {
                    let open = self.kept.is_some()
                        || element.is_any(&["IfcProject", "IfcSite", "IfcBuilding", "IfcFacility"]);
                    rows.push(TreeRow::element(depth, element.element_id(), "").opened(open));
                    self.children(element)
                }
                Pending::Group(inside, name, members) => {
                    let open = self.kept.is_some() || rows.is_empty();
                    rows.push(TreeRow::group(depth, inside, name, members.len()).opened(open));
                    if depth == top {
                        folded(None, members)
                    } else {
                        members.into_iter().map(Pending::Element).collect()
                    }
                }
            };
            stack.extend(children.into_iter().rev().map(|child| (depth + 1, child)));
        }
        // Little is left of a file whose storeys have all joined another's.
        let mut storeys = model.all("IfcBuildingStorey");
        let has_left = storeys.len() > 0 && storeys.all(|storey| self.hosts.contains_key(&storey));
        if let Some(root) = rows.first_mut().filter(|_| has_left && self.kept.is_none()) {
            root.open = false;
        }
        rows
    }

    fn children(&self, element: Instance<'p>) -> Vec<Pending<'p>> {
        let (model, tree) = (element.model(), element.model().tree());
        let own = tree
            .position(element.handle())
            .map(|at| self.siblings(model, at + 1, tree.nodes[at].end));
        let guests =
            self.guests.get(&element).into_iter().flatten().filter(|guest| self.is_kept(guest));
        let mut children: Vec<_> = guests.copied().map(Pending::Element).collect();
        children.extend(folded(Some(element.element_id()), own.unwrap_or_default()));
        children
    }

    fn siblings(&self, model: &'p Model, first: usize, end: usize) -> Vec<Instance<'p>> {
        let nodes = &model.tree().nodes;
        let all = std::iter::successors(Some(first), |&at| Some(nodes.get(at)?.end));
        let all = all.take_while(|&at| at < end).map(|at| model.at(nodes[at].element));
        all.filter(|one| self.is_kept(one) && !self.hosts.contains_key(one)).collect()
    }

    fn is_kept(&self, element: &Instance) -> bool {
        self.kept.as_ref().is_none_or(|kept| kept.contains(&element.element_id()))
    }
}

fn folded(inside: Option<ElementId>, children: Vec<Instance<'_>>) -> Vec<Pending<'_>> {
    let mut rows = Vec::new();
    for alike in children.chunk_by(|a, b| kind(&a.class_name()) == kind(&b.class_name())) {
        let first = alike[0];
        let is_place = first.is_spatial() && !first.is_a("IfcSpace");
        if children.len() <= CROWD || alike.len() < SMALLEST_GROUP || is_place {
            rows.extend(alike.iter().copied().map(Pending::Element));
        } else {
            rows.push(Pending::Group(inside, plural(kind(&first.class_name())), alike.to_vec()));
        }
    }
    rows
}

//! The ways to group the tree: by place, by file, by class, by type, by material, by system or by zone.

use std::borrow::Cow;

use foldhash::{HashMap, HashSet};

use super::places::{Places, Storeys, TreeRow};
use crate::building::{is_system, members};
use crate::model::{ElementId, Instance};
use crate::parallel;
use crate::project::Project;
use crate::sort::Sort;
use crate::text::natural_order;
use crate::tui::outline::{Outline, Row};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Grouping {
    Place,
    File,
    Class,
    Type,
    Material,
    System,
    Zone,
}

impl Grouping {
    pub fn next(self, project: &Project) -> Grouping {
        match self {
            Grouping::Place if project.has_several_files() => Grouping::File,
            Grouping::Place | Grouping::File => Grouping::Class,
            Grouping::Class => Grouping::Type,
            Grouping::Type => Grouping::Material,
            Grouping::Material if systems(project).next().is_some() => Grouping::System,
            Grouping::Material | Grouping::System if project.all("IfcZone").next().is_some() => {
                Grouping::Zone
            }
            Grouping::Material | Grouping::System | Grouping::Zone => Grouping::Place,
        }
    }

    pub fn outline(
        self,
        project: &Project,
        matches: Option<&HashSet<ElementId>>,
    ) -> Outline<TreeRow> {
        let mut rows = match self {
            Grouping::Place => {
                let places = Places::new(project, matches, Storeys::Joined);
                project.models().flat_map(|model| places.rows(model, 0)).collect()
            }
            Grouping::File => by_file(project, matches),
            Grouping::Class => by(project, matches, &|element| vec![element.class_name()]),
            Grouping::Type => by(project, matches, &|element| labels(element.type_object())),
            Grouping::Material => by(project, matches, &|element| {
                labels(element.materials().into_iter().filter_map(|used| used.material))
            }),
            Grouping::System => by_holder(systems(project).collect(), matches),
            Grouping::Zone => by_holder(project.all("IfcZone").collect(), matches),
        };
        let others = outside_the_tree(project, matches);
        if !others.is_empty() {
            rows.push(TreeRow::group(0, None, OUTSIDE.into(), others.len()).opened(true));
            rows.extend(others.into_iter().map(|other| TreeRow::element(1, other, OUTSIDE)));
        }
        Outline::new(rows)
    }
}

const OUTSIDE: &str = "Other matches";

/// The systems, zones, types and the like among a filter's matches, in the order of their files.
pub fn outside_the_tree(project: &Project, matches: Option<&HashSet<ElementId>>) -> Vec<ElementId> {
    let is_outside = |&one: &ElementId| project.get(one).is_some_and(|one| !one.is_in_tree());
    let mut outside = Vec::from_iter(matches.into_iter().flatten().copied().filter(is_outside));
    outside.sort_unstable();
    outside
}

fn systems(project: &Project) -> impl Iterator<Item = Instance<'_>> {
    project.all("IfcSystem").filter(|&group| is_system(group))
}

/// A group for each system or zone, whose row stands for it.
fn by_holder(
    mut holders: Vec<Instance>,
    matches: Option<&HashSet<ElementId>>,
) -> Vec<Row<TreeRow>> {
    holders.order_by(|a, b| natural_order(&a.label(), &b.label()));
    let mut rows = Vec::new();
    for holder in holders {
        let is_match = |one: Instance| matches.is_none_or(|all| all.contains(&one.element_id()));
        let mut own = members(holder);
        own.retain(|&member| member.is_in_tree() && (is_match(holder) || is_match(member)));
        if own.is_empty() && !is_match(holder) {
            continue;
        }
        let name = holder.label();
        let row = TreeRow::group(0, Some(holder.element_id()), name.to_string(), own.len());
        rows.push(row.opened(!is_match(holder)));
        rows.extend(own.into_iter().map(|member| TreeRow::element(1, member.element_id(), &name)));
    }
    rows
}

fn by_file(project: &Project, matches: Option<&HashSet<ElementId>>) -> Vec<Row<TreeRow>> {
    let (places, mut rows) = (Places::new(project, matches, Storeys::Apart), Vec::new());
    for model in project.models() {
        let members = matches.map_or(model.elements().len(), |all| {
            all.iter().filter(|one| one.file == model.id).count()
        });
        rows.push(TreeRow::group(0, None, model.short_name().into(), members).opened(true));
        rows.extend(places.rows(model, 1));
    }
    rows
}

fn labels<'m>(found: impl IntoIterator<Item = Instance<'m>>) -> Vec<Cow<'m, str>> {
    let mut labels: Vec<_> = found.into_iter().map(Instance::label).collect();
    labels.sort();
    labels.dedup();
    labels
}

/// Types or materials of one name make one group, since exporters repeat them.
fn by<'m>(
    project: &'m Project,
    matches: Option<&HashSet<ElementId>>,
    names: &(dyn Fn(Instance<'m>) -> Vec<Cow<'m, str>> + Sync),
) -> Vec<Row<TreeRow>> {
    let mut kept: Vec<_> = project.elements().collect();
    kept.retain(|element| matches.is_none_or(|matches| matches.contains(&element.element_id())));
    let named = parallel::map(&kept, |&element| (element.element_id(), names(element)));
    let mut groups: HashMap<Cow<str>, Vec<ElementId>> = HashMap::default();
    let mut without = Vec::new();
    for (element, names) in named {
        if names.is_empty() {
            without.push(element);
        }
        names.into_iter().for_each(|name| groups.entry(name).or_default().push(element));
    }
    let mut groups: Vec<_> = groups.into_iter().collect();
    groups.order_by(|(a, _), (b, _)| natural_order(a, b).then_with(|| a.cmp(b)));
    if !without.is_empty() {
        groups.push(("None".into(), without));
    }
    let mut rows = Vec::new();
    for (name, members) in groups {
        rows.push(
            TreeRow::group(0, None, name.to_string(), members.len()).opened(matches.is_some()),
        );
        rows.extend(members.into_iter().map(|member| TreeRow::element(1, member, &name)));
    }
    rows
}

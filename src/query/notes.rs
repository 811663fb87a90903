//! Tells when a filter or a column asks for what nothing has. Such a filter selects nothing or
//! everything, and either looks like an answer.

use std::collections::BTreeSet;

use foldhash::HashSet;

use super::keywords::RELATIONS;
use super::related::{Reach, step_from};
use super::syntax::{
    Clause, Column, Condition, Field, FieldPath, Filter, NamePattern, Operand, Operator, PathStep,
    Selector,
};
use super::value::{Comparable, FieldValue, file_names, name_of};
use crate::building::Rooms;
use crate::model::{ElementId, Instance, Model, Property};
use crate::parallel;
use crate::project::Project;
use crate::text::{closest, fit, listed};

/// The classes whose instances hold properties.
const SETS: [&str; 3] =
    ["IfcPropertySetDefinition", "IfcMaterialProperties", "IfcProfileProperties"];

/// Terminal columns of a model's name in a note.
const LONGEST_NAME: usize = 100;

/// The Jaro-Winkler likeness from which a name is worth offering, though it is no typing error.
const LEAST_LIKENESS: f64 = 0.85;

/// One line for the user. It may hold a model's text.
#[derive(Clone, Debug, PartialEq)]
pub struct QueryNote {
    pub message: String,
    /// Whether the comparison makes no sense, as a length against kilograms.
    pub is_mistake: bool,
}

type NamedInstances<'m> = Box<dyn Iterator<Item = Instance<'m>> + 'm>;

impl Filter {
    /// It may read every property set, so it belongs in the background.
    pub fn notes(&self, project: &Project) -> Vec<QueryNote> {
        let named = project.models().flat_map(|model| self.named_outside_the_tree(model));
        let named: Vec<_> = named.map(Instance::element_id).collect();
        let note_on = |clause: &Clause| match clause {
            Clause::Add(Selector::ConnectedRun(start))
            | Clause::Remove(Selector::ConnectedRun(start)) => {
                project.resolve(start).err().map(|error| hint(error.to_string()))
            }
            Clause::Add(selector) | Clause::Remove(selector) => {
                unknown_class(project, selector).map(hint)
            }
            Clause::Keep(path, condition) => (unknown_path(project, path, &named))
                .or_else(|| unknown_file(project, path, condition))
                .map(hint)
                .or_else(|| mismatch(project, path, condition)),
        };
        distinct(self.groups.iter().flatten().filter_map(note_on))
    }
}

impl Column {
    /// Like [`Filter::notes`], for a table of these rows.
    pub fn notes(columns: &[Column], project: &Project, rows: &[ElementId]) -> Vec<QueryNote> {
        let unknown = |column: &Column| unknown_path(project, &column.path, rows);
        distinct(columns.iter().filter_map(unknown).map(hint))
    }
}

fn hint(message: String) -> QueryNote {
    QueryNote { message, is_mistake: false }
}

fn distinct(notes: impl Iterator<Item = QueryNote>) -> Vec<QueryNote> {
    let mut seen = HashSet::default();
    notes.filter(|note| seen.insert(note.message.clone())).collect()
}

fn unknown_class(project: &Project, selector: &Selector) -> Option<String> {
    let Selector::Class(class) = selector else { return None };
    if project.models().any(|model| model.schema.class(class).is_some()) {
        return None;
    }
    let releases = BTreeSet::from_iter(project.models().map(|model| model.release().to_string()));
    Some(format!("there is no class {class} in {}", listed(releases, "or")))
}

fn unknown_file(project: &Project, path: &FieldPath, condition: &Condition) -> Option<String> {
    let (Some(Field::File), Operator::Equal, Operand::Text(name, _)) =
        (&path.field, condition.operator, &condition.operand)
    else {
        return None;
    };
    if project.models().flat_map(file_names).any(|known| known == *name) {
        return None;
    }
    let open = listed(project.models().map(Model::short_name), "and");
    Some(format!("no file is named {name}; the project has {open}"))
}

fn unknown_path(project: &Project, path: &FieldPath, also: &[ElementId]) -> Option<String> {
    // A bare relation, such as the column `storey`, is no misspelling.
    let follows_steps = path.is_query || path.field.is_some();
    for (position, step) in path.steps.iter().enumerate().filter(|_| follows_steps) {
        let property = match step {
            PathStep::Attribute { or_property: Some(Field::Property(set, name)), .. } => {
                Some((set, name))
            }
            _ => None,
        };
        if property.is_some_and(|(set, name)| any_property(project, set, name, &|_| true)) {
            return None;
        }
        if reached(project, &path.steps[..=position], also).next().is_none() {
            return match property {
                Some((set, name)) if !path.is_query => Some(unknown_property(project, set, name)),
                _ => Some(format!("nothing has {}", path.written_up_to(position))),
            };
        }
    }
    match path.field.as_ref()? {
        Field::Property(set, name) if !any_property(project, set, name, &|_| true) => {
            Some(unknown_property(project, set, name))
        }
        Field::Attribute(name) if path.is_query || !path.steps.is_empty() => {
            unset_attribute(path, name, reached(project, &path.steps, also))
        }
        _ => None,
    }
}

/// All that the steps lead to from anywhere, each once.
fn reached<'m>(
    project: &'m Project,
    steps: &'m [PathStep],
    also: &'m [ElementId],
) -> NamedInstances<'m> {
    let outside = project.all("IfcTypeObject").chain(also.iter().map(|&one| project.at(one)));
    let mut all: NamedInstances = Box::new(project.elements().chain(outside));
    for step in steps {
        let mut seen = HashSet::default();
        let rooms = Rooms::new(&project.geometry);
        let next = all.flat_map(move |one| step_from(one, step, Reach::Nearest, &rooms));
        all = Box::new(next.filter(move |&one| seen.insert(one)));
    }
    all
}

fn unset_attribute(path: &FieldPath, name: &str, holders: NamedInstances) -> Option<String> {
    let mut others = BTreeSet::new();
    for holder in holders {
        let value = if name == "Name" { name_of(holder) } else { holder.get(name) };
        if value.is_set() || holder.inverse(name).next().is_some() {
            return None;
        }
        let filled = holder.attributes().filter(|(_, value)| value.is_set());
        others.extend(filled.filter_map(|(attribute, _)| Some(attribute?.name)));
    }
    Some(format!("nothing has {}{}", path.written(), offer(nearest(name, others))))
}

fn sets(project: &Project) -> impl Iterator<Item = Instance<'_>> {
    SETS.into_iter().flat_map(|class| project.all(class))
}

fn any_property(
    project: &Project,
    set: &NamePattern,
    name: &NamePattern,
    test: &(dyn Fn(Property) -> bool + Sync),
) -> bool {
    let has_one = |holder: Instance| {
        set.matches(&holder.set_name())
            && holder.properties().into_iter().any(|one| name.matches(&one.name) && test(one))
    };
    // Most names are found at once, and one that is missing needs all cores.
    const BATCH: usize = 16_384;
    let in_file = |model: &Model, class| {
        let in_batch = |batch| parallel::map(batch, |&handle| has_one(model.at(handle)));
        model.handles_of(class).chunks(BATCH).any(|batch| in_batch(batch).contains(&true))
    };
    project.models().any(|model| SETS.into_iter().any(|class| in_file(model, class)))
}

fn unknown_property(project: &Project, set: &NamePattern, name: &NamePattern) -> String {
    let set_names: BTreeSet<_> = sets(project).map(Instance::set_name).collect();
    let set_names = || set_names.iter().map(|known| &**known);
    let elsewhere = || {
        let NamePattern::Exact(name) = name else { return None };
        let has_it = |holder: &Instance| holder.properties().iter().any(|one| one.name == *name);
        sets(project).find(has_it).map(|holder| format!("{}.{name}", holder.set_name()))
    };
    if !set_names().any(|known| set.matches(known)) {
        let wanted = set.exact().unwrap_or_default();
        let relations = RELATIONS.into_iter().map(|(word, _)| word);
        let misspelt = closest(wanted, set_names().chain(relations)).map(str::to_owned);
        let near = misspelt.or_else(elsewhere).or_else(|| nearest(wanted, set_names()));
        return format!("nothing has a property set {set}{}", offer(near));
    }
    let matching = sets(project).filter(|&holder| set.matches(&holder.set_name()));
    let names: BTreeSet<_> = matching.flat_map(Instance::properties).map(|one| one.name).collect();
    let names = || names.iter().map(|known| &**known);
    let wanted = name.exact().unwrap_or_default();
    let in_set = |near: String| format!("{set}.{near}");
    let misspelt = closest(wanted, names()).map(str::to_owned).map(in_set);
    let near = misspelt.or_else(elsewhere).or_else(|| nearest(wanted, names()).map(in_set));
    format!("nothing has a property {set}.{name}{}", offer(near))
}

/// A name that holds the word, or is much like it.
fn nearest<'a>(word: &str, names: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let word = fit(word, LONGEST_NAME).to_lowercase();
    let mut best = (LEAST_LIKENESS, None);
    for name in names.into_iter().filter(|_| !word.is_empty()) {
        let small = fit(name, LONGEST_NAME).to_lowercase();
        let bonus = if small.contains(&word) { 1.0 } else { 0.0 };
        let likeness = strsim::jaro_winkler(&word, &small) + bonus;
        if likeness > best.0 {
            best = (likeness, Some(name));
        }
    }
    best.1.map(str::to_owned)
}

fn offer(near: Option<String>) -> String {
    near.map(|name| format!("; did you mean {}?", fit(&name, LONGEST_NAME))).unwrap_or_default()
}

/// What a property measures is known only from its values. One that can be compared is enough.
fn mismatch(project: &Project, path: &FieldPath, condition: &Condition) -> Option<QueryNote> {
    let Some(Field::Property(set, name)) = path.field_of_values() else { return None };
    if !matches!(condition.operand, Operand::Text(_, Some(_))) {
        return None;
    }
    let written = path.written();
    let reason = |property: Property| match FieldValue::Property(property).comparables(project)[..]
    {
        [Comparable::Number { kind, .. }, ..] => condition.mismatch(&written, kind),
        _ => None,
    };
    let compares = |property: Property| !property.values().is_empty() && reason(property).is_none();
    if any_property(project, set, name, &compares) {
        return None;
    }
    let matching = sets(project).filter(|&holder| set.matches(&holder.set_name()));
    let mut properties =
        matching.flat_map(Instance::properties).filter(|one| name.matches(&one.name));
    let message = properties.find_map(reason)?;
    Some(QueryNote { message, is_mistake: true })
}

//! Completes a filter or a list of columns with the words of the open model.

use std::collections::{BTreeMap, BTreeSet};

use super::keywords::{FIELDS, FINDING_PARTS, MEASURED, RELATIONS, look_up};
use crate::check::{FAMILIES, FixIn, Severity};
use crate::model::{Classification, Instance, Model};
use crate::project::Project;
use crate::schema::Class;

/// The values that are remembered for one property.
const MOST_VALUES: usize = 100;
/// Bytes. A longer value is prose, which nobody filters by.
const LONGEST_WORD: usize = 200;
/// More than anyone scrolls through.
const MOST_CANDIDATES: usize = 200;

/// For a path, the class whose names are its values.
const NAMED_BY: [(&str, &str); 13] = [
    ("type", "IfcTypeObject"),
    ("material", "IfcMaterial"),
    ("classification", "IfcClassificationReference"),
    ("group", "IfcGroup"),
    ("system", "IfcSystem"),
    ("zone", "IfcZone"),
    ("parent", "IfcSpatialStructureElement"),
    ("location", "IfcSpatialStructureElement"),
    ("container", "IfcSpatialStructureElement"),
    ("space", "IfcSpace"),
    ("storey", "IfcBuildingStorey"),
    ("building", "IfcBuilding"),
    ("site", "IfcSite"),
];

type Words = BTreeSet<String>;

/// Every word is kept as it would be typed, in quotes where it needs them.
#[derive(Default)]
pub struct Vocabulary {
    classes: Words,
    /// What a path may start with. The name of a set ends with its full stop.
    starts: Words,
    /// What may follow each such full stop.
    members: BTreeMap<String, Words>,
    /// By path.
    values: BTreeMap<String, Words>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Completion {
    /// A candidate replaces the text from this byte up to the cursor.
    pub start: usize,
    pub candidates: Vec<String>,
}

impl Vocabulary {
    pub fn new(project: &Project) -> Vocabulary {
        let mut words = Vocabulary::default();
        words.starts.extend(RELATIONS.map(|(word, _)| word.to_owned()));
        words.starts.extend(FIELDS.map(|(word, _)| word.to_owned()));
        words.add_members("measured", MEASURED.map(|field| field.name()));
        words.add_members("finding", FINDING_PARTS.map(|(word, _)| word));
        words.add_members("finding", ["count"]);
        words.add_values("finding", Severity::ALL.map(Severity::name));
        words.add_values("finding", FAMILIES.map(|family| family.name));
        words.add_values("finding.severity", Severity::ALL.map(Severity::name));
        let places = [FixIn::Model, FixIn::Export, FixIn::Exporter];
        words.add_values("finding.fix_in", places.map(FixIn::name));
        words.add_values("file", project.models().map(Model::short_name));
        for model in project.models() {
            model.schema.classes.iter().for_each(|class| words.add_class(model, class));
        }
        for (path, class) in NAMED_BY {
            let name = |one| Classification::code_of(one).or_else(|| Instance::name(one));
            words.add_values(path, project.all(class).filter_map(name));
        }
        for set in project.all("IfcPropertySetDefinition") {
            words.add_set(set);
        }
        words
    }

    fn add_class(&mut self, model: &Model, class: &Class) {
        if model.schema.is_a(class, "IfcObjectDefinition") && !model.handles(class).is_empty() {
            self.classes.insert(class.name.into());
            self.add_values("class", [class.name]);
            self.starts.extend(class.attributes.iter().map(|attribute| attribute.name.to_owned()));
        }
    }

    fn add_set(&mut self, set: Instance) {
        let name = typed(&set.set_name());
        for property in set.properties() {
            let member = typed(&property.name);
            let path = format!("{name}.{member}");
            self.add_members(&name, [&*member]);
            if self.values.get(&path).is_none_or(|known| known.len() < MOST_VALUES) {
                let values = property.values();
                self.add_values(&path, values.iter().filter_map(|value| value.text()));
                if values.iter().any(|value| value.boolean().is_some()) {
                    self.add_values(&path, ["TRUE", "FALSE"]);
                }
            }
        }
    }

    fn add_members<'a>(&mut self, set: &str, members: impl IntoIterator<Item = &'a str>) {
        if !self.members.contains_key(set) {
            self.starts.insert(format!("{set}."));
        }
        self.members.entry(set.into()).or_default().extend(members.into_iter().map(String::from));
    }

    fn add_values(&mut self, path: &str, values: impl IntoIterator<Item = impl AsRef<str>>) {
        let values = values.into_iter().filter(|value| value.as_ref().len() <= LONGEST_WORD);
        self.values
            .entry(path.into())
            .or_default()
            .extend(values.map(|value| typed(value.as_ref())));
    }

    /// Words that start with what is typed come first, then those that contain it.
    pub fn complete(&self, before_cursor: &str) -> Completion {
        let WordAtCursor { start, path, is_value } = WordAtCursor::at_end_of(before_cursor);
        let null = "NULL".to_owned();
        let words: Vec<&String> = match after_relations(path) {
            _ if is_value => self.values.get(path).into_iter().flatten().chain([&null]).collect(),
            "" if path.is_empty() => self.classes.iter().chain(&self.starts).collect(),
            "" => self.starts.iter().collect(),
            "*" => BTreeSet::from_iter(self.members.values().flatten()).into_iter().collect(),
            set => self.members.get(set).into_iter().flatten().collect(),
        };
        let plain = |word: &str| word.trim_start_matches('"').to_lowercase();
        let wanted = plain(&before_cursor[start..]);
        let found = words.into_iter().filter_map(|w| Some((plain(w).find(&wanted)? > 0, w)));
        let (inside, at_start): (Vec<_>, Vec<_>) = found.partition(|&(is_inside, _)| is_inside);
        let candidates =
            at_start.into_iter().chain(inside).take(MOST_CANDIDATES).map(|(_, word)| word.clone());
        Completion { start, candidates: candidates.collect() }
    }
}

/// The word that is being typed.
struct WordAtCursor<'t> {
    start: usize,
    /// What comes before it in its clause, without the full stop or the operator.
    path: &'t str,
    is_value: bool,
}

impl<'t> WordAtCursor<'t> {
    fn at_end_of(text: &'t str) -> WordAtCursor<'t> {
        let (mut clause, mut path_end, mut start) = (0, 0, 0);
        let (mut is_value, mut is_quoted, mut previous) = (false, false, ' ');
        for (at, c) in text.char_indices() {
            match c {
                '"' if previous != '\\' => is_quoted = !is_quoted,
                _ if is_quoted => {}
                ',' | '+' => (clause, path_end, start, is_value) = (at + 1, at + 1, at + 1, false),
                '!' if text[clause..at].trim().is_empty() => {
                    (clause, path_end, start) = (at + 1, at + 1, at + 1)
                }
                '=' | '<' | '>' if is_value => start = at + 1,
                '=' | '<' | '>' => (path_end, start, is_value) = (at, at + 1, true),
                '.' if !is_value => (path_end, start) = (at, at + 1),
                _ => {}
            }
            previous = c;
        }
        let path = text[clause..path_end].trim().trim_start_matches("query:");
        let path = if is_value { path.trim_end_matches(['!', '*', ' ']) } else { path };
        let mut word = text[start..].trim_start();
        if !is_value {
            word = word.trim_start_matches("query:");
        }
        WordAtCursor { start: text.len() - word.len(), path, is_value }
    }
}

/// `Pset` of `type.Pset`
fn after_relations(path: &str) -> &str {
    let relations = path.split('.').take_while(|part| look_up(&RELATIONS, part).is_some());
    path.get(relations.map(|relation| relation.len() + 1).sum::<usize>()..).unwrap_or_default()
}

/// The word as a filter wants it.
fn typed(word: &str) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || "_-".contains(c);
    if !word.is_empty() && word != "NULL" && word.chars().all(is_plain) {
        return word.to_owned();
    }
    format!("\"{}\"", word.replace('"', "\\\""))
}

//! Tells the services of a plan apart: each system gets a letter, as each file does.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

use foldhash::HashMap;

use crate::model::{ElementId, Instance, PropertyCache};
use crate::parallel;
use crate::plot::Role;
use crate::plot::drawing::{Drawing, short};
use crate::plot::files::LETTERS;
use crate::project::Project;
use crate::sort::Sort;

/// More kinds of line than these cannot be told apart. The smallest systems then go unmarked.
const MOST_SYSTEMS: usize = 8;
/// Where Revit names the system of an element that it exports in none, the best first.
const PROPERTIES: [&str; 4] = ["System Type", "System Name", "Panel", "System Classification"];

type Members = BTreeMap<String, Vec<ElementId>>;

impl Drawing {
    pub(super) fn letter_systems(&mut self, project: &Project) {
        let laid_over = self.figures.iter().filter(|figure| figure.role == Role::Overlay);
        let elements: Vec<_> =
            laid_over.filter_map(|figure| project.get(figure.element?)).collect();
        let caches: HashMap<_, _> =
            project.models().map(|model| (model.id, PropertyCache::default())).collect();
        let named = parallel::flat_map(&elements, |&element| {
            Some((system_name(element, &caches[&element.model().id])?, element.element_id()))
        });
        let mut members = gathered(named.iter().map(|(name, element)| (name.as_str(), *element)));
        if members.len() > MOST_SYSTEMS {
            members = gathered(named.iter().map(|(name, element)| (unnumbered(name), *element)));
        }
        let mut systems = Vec::from_iter(members);
        systems.order_by_key(|(_, members)| Reverse(members.len()));
        let mut free = LETTERS.to_owned();
        free.retain(|letter| self.files.iter().all(|file| file.letter != Some(letter)));
        let mut letters = HashMap::default();
        systems.truncate(MOST_SYSTEMS);
        let all_names =
            Vec::from_iter(systems.iter().map(|(name, _)| name.to_lowercase())).join(" ");
        let is_own =
            |word: &&str| all_names.split_whitespace().filter(|one| one == word).count() == 1;
        for (name, members) in systems {
            let lower = name.to_lowercase();
            let initials =
                lower.split_whitespace().filter(is_own).filter_map(|word| word.chars().next());
            let mut wishes = initials.chain(lower.chars()).chain(free.chars());
            let Some(letter) = wishes.find(|&one| free.contains(one)) else { break };
            free.retain(|one| one != letter);
            letters.extend(members.into_iter().map(|member| (member, letter)));
            self.systems.push((letter, name));
        }
        self.system_letters = Arc::new(letters);
    }
}

fn gathered<'n>(named: impl Iterator<Item = (&'n str, ElementId)>) -> Members {
    let mut members = Members::new();
    for (name, element) in named {
        members.entry(name.into()).or_default().push(element);
    }
    members
}

/// `Supply Air 12` and `Supply Air 13` are branches of one kind of system.
fn unnumbered(name: &str) -> &str {
    let stem = name.trim_end_matches(|c: char| !c.is_alphabetic());
    if stem.is_empty() { name } else { stem }
}

fn system_name(element: Instance, cache: &PropertyCache) -> Option<String> {
    if !element.is_a("IfcDistributionElement") {
        return None;
    }
    let mut groups = element.related("HasAssignments", "RelatingGroup");
    if let Some(system) = groups.find(|group| group.is_a("IfcSystem") && !group.is_a("IfcZone")) {
        return Some(short(&system.label()));
    }
    let sets = element.properties_named(&|_| true, &|name| PROPERTIES.contains(&name), cache);
    PROPERTIES.into_iter().find_map(|name| {
        let named = sets.iter().flat_map(|set| &set.properties).filter(|one| one.name == name);
        let mut texts = named.filter_map(|property| property.values().first()?.text());
        Some(short(&texts.find(|text| !text.trim().is_empty())?))
    })
}

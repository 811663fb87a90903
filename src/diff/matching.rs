//! Which element of one export is which of the next.

use std::sync::OnceLock;

use foldhash::{HashMap, HashSet};

use super::digest::{Digests, ROUGH, hash};
use crate::model::{ElementId, FileId, Instance, Model};
use crate::parallel;
use crate::project::Project;
use Clue::*;

#[derive(Clone, Default)]
pub struct Matching {
    /// The files that were exported again. Any other file is as it was.
    pub files: Vec<[FileId; 2]>,
    new_of: HashMap<ElementId, ElementId>,
    old_of: HashMap<ElementId, ElementId>,
}

/// Something by which an element is recognised.
#[derive(Clone, Copy)]
enum Clue {
    GlobalId,
    Class,
    Name,
    /// Even a missing one.
    Tag,
    GivenTag,
    /// The class and name of its parent.
    Parent,
    /// Its placement and representation, as the file writes them.
    Form,
    Properties,
    /// It is the project, a site or a building, of which there is usually one.
    Landmark,
}

#[derive(Clone, Copy, PartialEq)]
enum Namesakes {
    /// The clues count only if no other element of either export shares them.
    Forbidden,
    /// Elements that share the clues are paired in the order of the tree.
    InOrder,
}

/// Each step pairs what the steps before it have left. docs/changes.md lists them.
const STEPS: [(&[Clue], Namesakes); 13] = [
    (&[GlobalId], Namesakes::Forbidden),
    (&[GlobalId, Class, Name, Tag, Parent, Form, Properties], Namesakes::InOrder),
    (&[GlobalId, Class, Name, Tag, Form], Namesakes::InOrder),
    (&[GlobalId, Class, Name, Tag], Namesakes::InOrder),
    (&[GlobalId, Class, Form], Namesakes::InOrder),
    (&[GlobalId], Namesakes::InOrder),
    (&[Class, Name, Tag], Namesakes::Forbidden),
    (&[Class, Name, Tag, Parent, Form, Properties], Namesakes::InOrder),
    (&[Class, Name, Tag, Parent, Form], Namesakes::InOrder),
    (&[Class, GivenTag], Namesakes::Forbidden),
    (&[Class, Name, Tag, Parent], Namesakes::Forbidden),
    (&[Class, Name, Form], Namesakes::InOrder),
    (&[Class, Landmark], Namesakes::Forbidden),
];

struct Unmatched<'m> {
    model: &'m Model,
    unmatched: Vec<ElementId>,
    digests: OnceLock<Digests<'m>>,
}

impl Matching {
    pub fn new(old: &Model, new: &Model) -> Matching {
        let mut matching = Matching::default();
        matching.add(old, new);
        matching
    }

    /// Pairs the files by their names, or else the one that has gone with the one that has come.
    pub fn between(old: &Project, new: &Project) -> Matching {
        let mut gone: Vec<_> = old.models().filter(|one| new.model(one.id).is_none()).collect();
        let (mut matching, mut come) = (Matching::default(), Vec::new());
        for new in new.models().filter(|one| old.model(one.id).is_none()) {
            match gone.iter().position(|old| old.name == new.name) {
                Some(at) => matching.add(gone.remove(at), new),
                None => come.push(new),
            }
        }
        if let ([old], [new]) = (&gone[..], &come[..]) {
            matching.add(old, new);
        }
        matching
    }

    fn add(&mut self, old: &Model, new: &Model) {
        self.files.push([old.id, new.id]);
        let (mut old, mut new) = parallel::join(|| Unmatched::new(old), || Unmatched::new(new));
        for (clues, namesakes) in STEPS {
            if old.unmatched.is_empty() || new.unmatched.is_empty() {
                break;
            }
            let (before, after) = parallel::join(
                || old.keyed(clues, namesakes, &new),
                || new.keyed(clues, namesakes, &old),
            );
            let pairs = pairs(&before, &after);
            parallel::join(
                || old.note(pairs.iter().copied(), &mut self.new_of),
                || new.note(pairs.iter().map(|&(old, new)| (new, old)), &mut self.old_of),
            );
        }
    }

    /// None if the element was removed, or is no element.
    pub fn new_of(&self, old: ElementId) -> Option<ElementId> {
        let is_replaced = self.files.iter().any(|[file, _]| *file == old.file);
        if is_replaced { self.new_of.get(&old).copied() } else { Some(old) }
    }

    /// None if the element was added, or is no element.
    pub fn old_of(&self, new: ElementId) -> Option<ElementId> {
        let is_replaced = self.files.iter().any(|[_, file]| *file == new.file);
        if is_replaced { self.old_of.get(&new).copied() } else { Some(new) }
    }
}

/// Pairs the members of equal keys, in their order. Both lists are sorted by their keys.
pub fn pairs<T: Copy>(old: &[(u64, T)], new: &[(u64, T)]) -> Vec<(T, T)> {
    let mut new = new.iter().peekable();
    let partner = |&(key, old): &(u64, T)| {
        while new.next_if(|&&(other, _)| other < key).is_some() {}
        new.next_if(|&&(other, _)| other == key).map(|&(_, new)| (old, new))
    };
    old.iter().filter_map(partner).collect()
}

impl<'m> Unmatched<'m> {
    fn new(model: &'m Model) -> Self {
        let unmatched = model.elements().map(Instance::element_id).collect();
        Unmatched { model, unmatched, digests: OnceLock::new() }
    }

    /// Takes some of its elements as matched, each with its partner.
    fn note(
        &mut self,
        pairs: impl Iterator<Item = (ElementId, ElementId)>,
        partners: &mut HashMap<ElementId, ElementId>,
    ) {
        partners.extend(pairs);
        self.unmatched.retain(|element| !partners.contains_key(element));
    }

    /// The unmatched elements that the clues may pair, sorted by what the clues say.
    fn keyed(
        &self,
        clues: &[Clue],
        namesakes: Namesakes,
        other: &Unmatched,
    ) -> Vec<(u64, ElementId)> {
        let key = |clues: &[Clue], side: &Unmatched, element: ElementId| {
            clues.iter().try_fold(0, |key, &clue| Some(hash((key, side.read(clue, element)?))))
        };
        // The first clue is cheap, and spares most elements the others.
        let first_keys =
            || parallel::flat_map(&other.unmatched, |&one| key(&clues[..1], other, one));
        let wanted = if clues.len() > 1 { Some(HashSet::from_iter(first_keys())) } else { None };
        let everything: Vec<_> = self.model.elements().map(Instance::element_id).collect();
        let rivals = if namesakes == Namesakes::Forbidden { &everything } else { &self.unmatched };
        let mut keyed = parallel::flat_map(rivals, |&one| {
            if let Some(wanted) = &wanted
                && !wanted.contains(&key(&clues[..1], self, one)?)
            {
                return None;
            }
            Some((key(clues, self, one)?, one))
        });
        keyed.sort_by_key(|&(key, _)| key);
        if namesakes == Namesakes::InOrder {
            return keyed;
        }
        let alone = keyed.chunk_by(|a, b| a.0 == b.0).filter(|namesakes| namesakes.len() == 1);
        let mut alone: Vec<_> = alone.flatten().copied().collect();
        if self.unmatched.len() < everything.len() {
            let unmatched: HashSet<_> = self.unmatched.iter().collect();
            alone.retain(|(_, element)| unmatched.contains(element));
        }
        alone
    }

    /// None if the element does not have this clue.
    fn read(&self, clue: Clue, element: ElementId) -> Option<u64> {
        let element = self.model.get(element)?;
        let tag = || element.get("Tag").text().filter(|tag| !tag.trim().is_empty());
        let digests = || self.digests.get_or_init(|| Digests::new(self.model, ROUGH));
        match clue {
            GlobalId => element.guid().map(hash),
            Class => Some(hash(element.class_name())),
            Name => Some(hash(element.given_name())),
            Tag => Some(hash(tag())),
            GivenTag => tag().map(hash),
            Parent => Some(hash(element.parent().map(|up| (up.class_name(), up.given_name())))),
            Form => {
                let form = ["ObjectPlacement", "Representation"].map(|name| element.get(name));
                digests().of_all(form.iter().filter_map(|value| value.instance()))
            }
            Properties => digests().of_all(element.own_property_sets()),
            Landmark if element.is_any(&["IfcProject", "IfcSite", "IfcBuilding"]) => Some(0),
            Landmark => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::model;

    const PLACES: &str = "
        #91=IFCCARTESIANPOINT((1.,0.,0.)); #92=IFCAXIS2PLACEMENT3D(#91,$,$);
        #93=IFCLOCALPLACEMENT($,#92);
        #94=IFCCARTESIANPOINT((2.,0.,0.)); #95=IFCAXIS2PLACEMENT3D(#94,$,$);
        #96=IFCLOCALPLACEMENT($,#95);";

    fn matched(old: &str, new: &str) -> Vec<(u64, u64)> {
        let [old, new] = [old, new].map(|records| model("IFC4", &format!("{records}{PLACES}")));
        let matching = Matching::new(&old, &new);
        let pair =
            |one: Instance| Some((one.id(), new.get(matching.new_of(one.element_id())?)?.id()));
        let mut pairs: Vec<_> = old.elements().filter_map(pair).collect();
        pairs.sort_unstable();
        pairs
    }

    #[test]
    fn a_global_id_outlasts_a_new_name_and_class() {
        let pairs = matched("#1=IFCSLAB('a',$,'Floor',..);", "#2=IFCRAMP('a',$,'Ramp',..);");
        assert_eq!(pairs, [(1, 2)]);
    }

    #[test]
    fn a_tag_outlasts_a_new_global_id_and_name() {
        let wall = |guid, name| format!("#1=IFCWALL('{guid}',$,'{name}',$,$,$,$,'7',$);");
        assert_eq!(matched(&wall("a", "North"), &wall("b", "South")), [(1, 1)]);
    }

    #[test]
    fn twins_are_told_apart_by_their_place() {
        for guids in [["a", "a", "a", "a"], ["a", "b", "c", "d"]] {
            let wall = |n: usize, place| {
                format!("#{}=IFCWALL('{}',$,'Wall',$,$,#{place},..);", n + 1, guids[n])
            };
            let pairs = matched(&(wall(0, 93) + &wall(1, 96)), &(wall(2, 96) + &wall(3, 93)));
            assert_eq!(pairs, [(1, 4), (2, 3)]);
        }
    }

    #[test]
    fn a_common_name_does_not_make_two_elements_one() {
        let old = "#1=IFCWALL('a',$,'Wall',..); #2=IFCWALL('b',$,'Wall',$,$,#93,..);";
        let new = "#1=IFCWALL('a',$,'Wall',..); #2=IFCWALL('c',$,'Wall',$,$,#96,..);";
        assert_eq!(matched(old, new), [(1, 1)]);
    }
}

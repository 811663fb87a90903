//! The texts by which an element is found, and how many points a word gets in each.

use std::borrow::Cow;

use foldhash::HashMap;

use super::word::{Fit, LetterSet, SearchWord, fold};
use crate::model::Instance;

/// Characters of a text that are searched.
const LONGEST_TEXT: usize = 400;

pub struct IndexedText {
    pub source: TextSource,
    pub text: String,
    letter_set: LetterSet,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum TextSource {
    Name,
    Class,
    Type,
    Tag,
    File,
    GlobalId,
    Id,
    Property(Box<str>),
}

/// The most points that scattered letters get.
pub const SCATTERED: u8 = 20;
/// The points of a whole word. A whole value gets no more, so that names come first.
const WHOLE_WORD: u8 = 72;

/// Gives each text one position, however many elements have it.
#[derive(Default)]
pub struct TextPositions(HashMap<(TextSource, String), u32>);

impl TextPositions {
    pub fn of(&mut self, text: (TextSource, String)) -> u32 {
        let next = self.0.len() as u32;
        *self.0.entry(text).or_insert(next)
    }

    pub fn into_texts(self) -> Vec<IndexedText> {
        let mut texts = Vec::new();
        texts.resize_with(self.0.len(), || None);
        for ((source, text), position) in self.0 {
            texts[position as usize] = Some(IndexedText::new(source, text));
        }
        texts.into_iter().flatten().collect()
    }
}

impl IndexedText {
    fn new(source: TextSource, text: String) -> IndexedText {
        IndexedText { source, letter_set: LetterSet::of(&text), text }
    }

    /// 0 if the word does not match. How well it fits counts for more than where.
    pub fn points(&self, word: &SearchWord) -> u8 {
        if let Some(points) = self.points_as_class(word) {
            return points;
        }
        if !word.may_fit(self.letter_set) {
            return 0;
        }
        let Some((fit, _)) = word.fit(&self.text) else { return 0 };
        if fit < self.source.loosest_fit(word) {
            return 0;
        }
        let for_fit = match fit {
            Fit::Scattered => 1,
            Fit::Abbreviation => 30,
            Fit::Inside => 40,
            Fit::StartOfWord => 60,
            Fit::StartOfText => 64,
            Fit::WholeWord => WHOLE_WORD,
            Fit::WholeText => 100,
        };
        match self.source {
            TextSource::GlobalId if fit < Fit::WholeText => SCATTERED + 1,
            TextSource::Name => for_fit + 16,
            TextSource::Class => for_fit + 10,
            TextSource::Type | TextSource::Tag => for_fit + 6,
            TextSource::Id | TextSource::GlobalId => for_fit,
            TextSource::Property(_) | TextSource::File => for_fit.min(WHOLE_WORD) - 16,
        }
    }

    /// Who types `door` wants the doors before a cabinet with Door in its name. Only a whole
    /// name counts for more.
    fn points_as_class(&self, word: &SearchWord) -> Option<u8> {
        const WHOLE_CLASS: u8 = 100;
        const START_OF_CLASS: u8 = 92;
        let class = self.text.strip_prefix("Ifc").filter(|_| self.source == TextSource::Class)?;
        let singular = word.letters.strip_suffix(&['s']).unwrap_or(&word.letters);
        let rest = [&word.letters[..], singular].into_iter().find_map(|letters| {
            let (start, rest) = class.split_at_checked(letters.len())?;
            let is_same = !start.is_empty() && start.chars().map(fold).eq(letters.iter().copied());
            if is_same && !rest.starts_with(char::is_lowercase) { Some(rest) } else { None }
        })?;
        Some(if matches!(rest, "" | "StandardCase" | "ElementedCase") {
            WHOLE_CLASS
        } else {
            START_OF_CLASS
        })
    }
}

impl TextSource {
    pub fn name(&self) -> &str {
        match self {
            TextSource::Name => "name",
            TextSource::Class => "class",
            TextSource::Type => "type",
            TextSource::Tag => "Tag",
            TextSource::File => "file",
            TextSource::GlobalId => "GlobalId",
            TextSource::Id => "id",
            TextSource::Property(name) => name,
        }
    }

    /// Codes and values are not words, so nobody abbreviates them.
    fn loosest_fit(&self, word: &SearchWord) -> Fit {
        match (self, &word.letters[..]) {
            (TextSource::Name | TextSource::Class | TextSource::Type, _) => Fit::Scattered,
            (TextSource::Tag | TextSource::File, _) => Fit::StartOfWord,
            (TextSource::GlobalId, [_, _, _, _, _, _, ..]) | (TextSource::Property(_), _) => {
                Fit::Inside
            }
            (TextSource::GlobalId, ['0'..='3', _, _, ..]) | (TextSource::Id, ['#', ..]) => {
                Fit::StartOfText
            }
            (TextSource::GlobalId, _) => Fit::WholeText,
            (TextSource::Id, _) => Fit::WholeWord,
        }
    }
}

/// What identifies the element.
pub fn texts_of(element: Instance, in_file_name: bool) -> Vec<(TextSource, String)> {
    // A type is found as its elements are by its name, and so never comes before them.
    let is_type = element.is_a("IfcTypeObject");
    let identity = [
        (if is_type { TextSource::Type } else { TextSource::Name }, element.given_name()),
        (TextSource::Class, Some(element.class_name()).filter(|_| !is_type)),
        (TextSource::Type, element.type_object().and_then(|kind| kind.get("Name").shared_name())),
        (TextSource::Tag, element.get("Tag").text()),
        (TextSource::File, if in_file_name { Some(element.model().short_name()) } else { None }),
        (TextSource::GlobalId, element.guid()),
        (TextSource::Id, Some(format!("#{}", element.id()).into())),
    ];
    identity.into_iter().filter_map(|(source, text)| Some((source, shortened(text?)))).collect()
}

pub fn shortened(text: Cow<str>) -> String {
    match text.char_indices().nth(LONGEST_TEXT) {
        Some((end, _)) => text[..end].to_owned(),
        None => text.into_owned(),
    }
}

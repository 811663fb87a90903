//! Fuzzy search over what identifies an element, and over its property values if asked.

mod text;
mod values;
mod word;

use std::cmp::Reverse;
use std::ops::Range;

use fuzzy_matcher::FuzzyMatcher;
use fuzzy_matcher::skim::SkimMatcherV2;

use crate::model::ElementId;
use crate::parallel;
use crate::progress::Progress;
use crate::project::Project;
use text::{IndexedText, SCATTERED, TextPositions, texts_of};
use values::ValueIndex;
use word::{Fit, SearchWord, fold};

/// More than anyone types. Each costs a pass over all texts.
const MOST_WORDS: usize = 12;
/// How many of the best matches the slow, exact matcher puts in order.
const FINELY_RANKED: usize = 1000;
/// How many elements or sets are read between two looks at the progress.
const BATCH: usize = 2048;

pub struct Search {
    /// Each text once, however many elements have it.
    texts: Vec<IndexedText>,
    /// In the order of the tree, and then the systems, zones and types.
    elements: Vec<IndexedElement>,
    /// Positions in `texts`, element after element.
    uses: Vec<u32>,
    values: ValueIndex,
}

#[derive(Clone, Debug, Default)]
pub struct Matches {
    pub total: usize,
    /// The best first.
    pub hits: Vec<Hit>,
}

#[derive(Clone, Debug)]
pub struct Hit {
    pub element: ElementId,
    /// What matched: `name`, `class`, `Pset_DoorCommon.FireRating`.
    pub field: String,
    pub text: String,
    /// The matched characters of `text`, by position.
    pub marked: Vec<usize>,
}

struct IndexedElement {
    id: ElementId,
    /// In `Search::elements`.
    position: usize,
    uses: Range<usize>,
    /// Exporters name an opening and a type after their door, which is what people look for.
    is_secondary: bool,
}

/// What one word makes of each text: 0 where it does not match.
struct ScoredWord {
    word: SearchWord,
    points: Vec<u8>,
    best_values: Vec<Option<usize>>,
}

impl Search {
    pub fn new(project: &Project, in_values: bool, progress: &Progress) -> Search {
        let holders = project.all("IfcGroup").chain(project.all("IfcTypeObject"));
        let all: Vec<_> = project.elements().chain(holders).collect();
        let mut positions = TextPositions::default();
        let (mut elements, mut uses) = (Vec::with_capacity(all.len()), Vec::new());
        progress.start(all.len().div_ceil(BATCH));
        for batch in all.chunks(BATCH).take_while(|_| !progress.is_cancelled()) {
            let read = parallel::map(batch, |&one| texts_of(one, project.has_several_files()));
            for (one, texts) in batch.iter().zip(read) {
                let first = uses.len();
                uses.extend(texts.into_iter().map(|text| positions.of(text)));
                let is_secondary = one.is_any(&["IfcOpeningElement", "IfcTypeObject"]);
                elements.push(IndexedElement {
                    id: one.element_id(),
                    position: elements.len(),
                    uses: first..uses.len(),
                    is_secondary,
                });
            }
            progress.advance();
        }
        let values = if in_values {
            ValueIndex::new(&all, &mut positions, progress)
        } else {
            ValueIndex::default()
        };
        Search { texts: positions.into_texts(), elements, uses, values }
    }

    /// The elements in which every word of the text is found, each in any field.
    pub fn find(&self, text: &str, limit: usize, progress: &Progress) -> Matches {
        let words = text.split_whitespace().take(MOST_WORDS);
        let words: Vec<_> =
            words.take_while(|_| !progress.is_cancelled()).map(|word| self.score(word)).collect();
        if words.is_empty() || progress.is_cancelled() {
            return Matches::default();
        }
        let phrase = if words.len() > 1 { Some(SearchWord::new(text.trim())) } else { None };
        let mut ranked = self.ranked(&words, phrase.as_ref());
        let total = ranked.len();
        ranked.truncate(limit.max(FINELY_RANKED));
        let matcher = SkimMatcherV2::default().ignore_case();
        let sum = |text: usize| words.iter().map(|word| u32::from(word.points[text])).sum();
        let best_values = self.values.best(&self.texts, &sum);
        let hit = |&(points, element): &(u32, &IndexedElement)| {
            let best = self.positions(element, &best_values).rev().max_by_key(|&text| sum(text))?;
            let (closeness, hit) = self.hit(element, best, &words, &matcher);
            Some(((Reverse(points), element.is_secondary, Reverse(closeness), hit.text.len()), hit))
        };
        let mut hits = parallel::flat_map(&ranked, hit);
        hits.sort_by_key(|&(order, _)| order);
        Matches { total, hits: hits.into_iter().take(limit).map(|(_, hit)| hit).collect() }
    }

    fn score(&self, word: &str) -> ScoredWord {
        let word = SearchWord::new(word);
        let points = parallel::map(&self.texts, |text| text.points(&word));
        let best_values = self.values.best(&self.texts, &|text| points[text].into());
        ScoredWord { word, points, best_values }
    }

    /// The matching elements with their points, best first.
    fn ranked(
        &self,
        words: &[ScoredWord],
        phrase: Option<&SearchWord>,
    ) -> Vec<(u32, &IndexedElement)> {
        // A value that lacks the first word cannot hold the phrase.
        let of_value = |text: usize| match phrase {
            Some(phrase) if words[0].points[text] > 0 => self.texts[text].points(phrase).into(),
            _ => 0,
        };
        let best_values = self.values.best(&self.texts, &of_value);
        let matched = parallel::flat_map(&self.elements, |element| {
            let best = |scored: &ScoredWord| {
                let texts = self.positions(element, &scored.best_values);
                texts.map(|text| scored.points[text]).max().unwrap_or(0)
            };
            let (mut sum, mut least) = (0, u8::MAX);
            for points in words.iter().map(best) {
                (sum, least) = (sum + u32::from(points), least.min(points));
            }
            if least == 0 {
                return None;
            }
            let together = |phrase| {
                self.positions(element, &best_values).map(|n| self.texts[n].points(phrase)).max()
            };
            let bonus = phrase.and_then(together).filter(|&points| points > SCATTERED).unwrap_or(0);
            Some((least > SCATTERED, sum + u32::from(bonus), element))
        });
        // Long names hold almost any letters somewhere, so those count only as a last resort.
        let any_close = matched.iter().any(|&(close, ..)| close);
        let kept = matched.into_iter().filter(|&(close, ..)| close == any_close);
        let mut ranked: Vec<_> = kept.map(|(_, points, element)| (points, element)).collect();
        ranked.sort_by_key(|&(points, element)| (Reverse(points), element.is_secondary));
        ranked
    }

    /// What identifies the element, and then its best value.
    fn positions(
        &self,
        element: &IndexedElement,
        best_values: &[Option<usize>],
    ) -> impl DoubleEndedIterator<Item = usize> {
        let own = self.uses[element.uses.clone()].iter().map(|&position| position as usize);
        own.chain(best_values.get(element.position).copied().flatten())
    }

    /// The element's best text with its matched letters, and how close together those stand.
    fn hit(
        &self,
        of: &IndexedElement,
        best: usize,
        words: &[ScoredWord],
        matcher: &SkimMatcherV2,
    ) -> (i64, Hit) {
        let IndexedText { source, text, .. } = &self.texts[best];
        let (mut closeness, mut marked) = (0, Vec::new());
        for ScoredWord { word, .. } in words.iter().filter(|scored| scored.points[best] > 0) {
            // The plural of a class has a letter too many to be marked.
            let Some(fit) = word.fit(text) else { continue };
            match fit {
                (Fit::Scattered | Fit::Abbreviation, _) => {
                    // Capitals tell the matcher where words start.
                    let plain = |c: char| if c.is_ascii() { c } else { fold(c) };
                    let text: String = text.chars().map(plain).collect();
                    let found = matcher.fuzzy_indices(&text, &String::from_iter(&word.letters));
                    let (score, positions) = found.unwrap_or_default();
                    closeness += score;
                    marked.extend(positions);
                }
                (_, end) => marked.extend(end - word.letters.len()..end),
            }
        }
        marked.sort_unstable();
        marked.dedup();
        let (field, text) = (source.name().to_owned(), text.clone());
        (closeness, Hit { element: of.id, field, text, marked })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::project;

    const RECORDS: &str = "
        #1=IFCWALL('0grdnflt00000000000000',$,'Foundation wall or pier',..);
        #2=IFCRAMPFLIGHT(@,$,'Garden flight',..);
        #3=IFCRAMPFLIGHT(@,$,'Run 12',..);
        #4=IFCRAMPFLIGHT(@,$,'Run 1',..);
        #5=IFCOPENINGELEMENT(@,$,'Tür',..);
        #61=IFCDOOR(@,$,'Tür',$,$,$,$,'D-07',..);
        #7=IFCPROPERTYSINGLEVALUE('FireRating',$,IFCLABEL('EI30'),$);
        #8=IFCPROPERTYSET(@,$,'Pset_DoorCommon',$,(#7));
        #9=IFCRELDEFINESBYPROPERTIES(@,$,$,$,(#61),#8);";

    /// Each hit as `#id field: text`, with the marked letters in brackets.
    fn found(text: &str, in_values: bool) -> Vec<String> {
        let (project, progress) = (project("IFC4", RECORDS), Progress::default());
        let hits = Search::new(&project, in_values, &progress).find(text, 10, &progress).hits;
        let shown = |hit: &Hit| {
            let mark = |(at, c)| {
                if hit.marked.contains(&at) { format!("[{c}]") } else { format!("{c}") }
            };
            let text: String = hit.text.chars().enumerate().map(mark).collect();
            format!("#{} {}: {}", project.at(hit.element).id(), hit.field, text.replace("][", ""))
        };
        hits.iter().map(shown).collect()
    }

    #[test]
    fn abbreviations_find_a_name_before_a_global_id() {
        assert_eq!(found("grdn flt", false), ["#2 name: [G]a[rd]e[n] [fl]igh[t]"]);
        assert!(found("grdnflt", false)[0].starts_with("#2 name"));
    }

    #[test]
    fn the_exact_name_comes_first() {
        assert_eq!(found("run 1", false), ["#4 name: [Run] [1]", "#3 name: [Run] [1]2"]);
    }

    #[test]
    fn words_may_match_different_fields() {
        assert_eq!(found("door tur", false), ["#61 name: [Tür]"]);
    }

    #[test]
    fn a_door_comes_before_its_opening() {
        assert_eq!(found("tür", false), ["#61 name: [Tür]", "#5 name: [Tür]"]);
    }

    #[test]
    fn a_class_comes_before_names_that_hold_its_word_but_not_before_a_whole_name() {
        let records = "#1=IFCFURNITURE(@,$,'Cabinet door',..);#2=IFCDOORSTANDARDCASE(@,$,'D1',..);
            #3=IFCFURNITURE(@,$,'Door',..);#4=IFCMEMBER(@,$,'Pipe clamp',..);#5=IFCPIPESEGMENT(@,..);";
        let (project, progress) = (project("IFC4", records), Progress::default());
        let search = Search::new(&project, false, &progress);
        let ids = |text| {
            let hits = search.find(text, 10, &progress).hits;
            Vec::from_iter(hits.iter().map(|hit| project.at(hit.element).id()))
        };
        assert_eq!([ids("door"), ids("doors"), ids("pipe")], [vec![3, 2, 1], vec![2], vec![5, 4]]);
    }

    #[test]
    fn scattered_letters_are_a_last_resort() {
        assert_eq!(found("door", false), ["#61 class: Ifc[Door]"]);
        assert_eq!(found("ndtn", false).len(), 1);
    }

    #[test]
    fn numbers_tags_and_values_are_found() {
        assert_eq!(found("#61", false), ["#61 id: [#61]"]);
        assert_eq!(found("d-07", false), ["#61 Tag: [D-07]"]);
        assert_eq!(found("ei30", true), ["#61 Pset_DoorCommon.FireRating: [EI30]"]);
        assert!(found("ei30", false).is_empty());
    }

    #[test]
    fn a_shared_set_is_indexed_once_and_an_overridden_value_is_not_found() {
        let records = "#1=IFCWALL(@,..);#2=IFCWALL(@,..);#3=IFCWALL(@,..);
            #4=IFCPROPERTYSINGLEVALUE('Coat',$,IFCLABEL('red'),$);
            #5=IFCPROPERTYSINGLEVALUE('Core',$,IFCLABEL('red brick'),$);
            #6=IFCPROPERTYSET(@,$,'Look',$,(#4,#5));
            #7=IFCWALLTYPE(@,$,'T',$,$,(#6),..);
            #8=IFCRELDEFINESBYTYPE(@,$,$,$,(#1,#2,#3),#7);
            #9=IFCPROPERTYSINGLEVALUE('Coat',$,IFCLABEL('blue'),$);
            #10=IFCPROPERTYSET(@,$,'Look',$,(#9));
            #11=IFCRELDEFINESBYPROPERTIES(@,$,$,$,(#2,#3),#10);
            #12=IFCPROPERTYSINGLEVALUE('Core',$,IFCLABEL('clay'),$);
            #13=IFCPROPERTYSET(@,$,'Look',$,(#12));
            #14=IFCRELDEFINESBYPROPERTIES(@,$,$,$,(#3),#13);";
        let (project, progress) = (project("IFC4", records), Progress::default());
        let search = Search::new(&project, true, &progress);
        let fields = |text| {
            let hits = search.find(text, 10, &progress).hits.into_iter();
            Vec::from_iter(
                hits.map(|hit| format!("#{} {}", project.at(hit.element).id(), hit.field)),
            )
        };
        assert_eq!(fields("red"), ["#1 Look.Coat", "#2 Look.Core", "#7 Look.Coat"]);
        assert_eq!(fields("blue clay"), ["#3 Look.Coat"]);
        assert_eq!(search.values.sets.len(), 3);
    }

    #[test]
    fn a_huge_name_of_a_set_or_a_property_is_cut() {
        let huge = "ä".repeat(50_000);
        let records =
            RECORDS.replace("FireRating", &huge).replace("Pset_Door", &format!("x{huge}"));
        let (project, progress) = (project("IFC4", &records), Progress::default());
        let hits = Search::new(&project, true, &progress).find("ei30", 10, &progress).hits;
        assert_eq!(hits[0].field, format!("x{}….{}…", "ä".repeat(2047), "ä".repeat(2048)));
    }
}

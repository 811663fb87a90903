//! The page of `check`.

use std::io::{self, Write};

use foldhash::HashMap;
use maud::{Markup, html};

use super::causes::causes;
use super::overview::overview;
use super::page::{self, LONGEST_VALUE, plain};
use super::pictures::{Photographer, PicturesMade};
use super::routes::routes;
use crate::check::Tally;
use crate::report::findings::{Results, Summary, Writer};
use crate::text::{count, grouped, shortlisted};

const MOST_SPECIFICATIONS: usize = 1000;
/// Once the page is this large, further models only get their counts.
const MOST_BYTES: usize = 7_000_000;

pub struct Html<'w> {
    out: &'w mut dyn Write,
    unfold: bool,
    /// Of the first file of each project.
    names: Vec<String>,
    /// One for each of those.
    parts: Vec<Markup>,
    made: PicturesMade,
    /// Of errors and warnings that the reader can fix.
    causes_to_fix: usize,
}

impl<'w> Html<'w> {
    pub fn new(out: &'w mut dyn Write, unfold: bool) -> Html<'w> {
        let (names, parts, made, causes_to_fix) = Default::default();
        Html { out, unfold, names, parts, made, causes_to_fix }
    }

    fn verdict(&self, summary: &Summary) -> Markup {
        html! {
            p.verdict {
                "Found: " (summary.total()) "."
                @if self.causes_to_fix > 0 {
                    " " b { (count(self.causes_to_fix, "cause")) } " of errors and warnings can be fixed in the model or in its export."
                }
            }
            @if summary.accepted > 0 { p.muted { "Not shown: " (count(summary.accepted, "accepted finding")) "." } }
            @for file in &summary.unreadable { p.unread { b { "Not checked: " } (plain(&file.reason, LONGEST_VALUE)) } }
        }
    }
}

impl Writer for Html<'_> {
    fn add(&mut self, results: &Results) -> io::Result<()> {
        self.names.push(page::name(&results.project.first().short_name()));
        self.causes_to_fix +=
            results.causes(false).iter().filter(|cause| cause[0].calls_for_action()).count();
        if self.parts.iter().map(|part| part.0.len()).sum::<usize>() > MOST_BYTES {
            let remedy = "Check this model by itself to see them.";
            self.parts.push(page::left_out(results.findings().count(), "finding", remedy));
            return Ok(());
        }
        let mut photographer = Photographer::new(results.project, &mut self.made);
        let picture = photographer.overview("The building", |_| ());
        let tallies = summed(results.reports.iter().flat_map(|report| &report.tallies));
        let (ids, others): (Vec<_>, Vec<_>) =
            tallies.iter().partition(|one| one.subject.starts_with("ids/"));
        let prefix = format!("model-{}", self.names.len());
        self.parts.push(html! {
            (overview(results.project, results.units, picture, &photographer))
            (causes(results, self.unfold, &prefix, &mut photographer))
            @if results.findings().next().is_none() { p.verdict { "The rules that ran found nothing in this model." } }
            @if let Some(ways) = &results.ways { (routes(results.project, ways, results.units)) }
            (specifications(&ids))
            @if !others.is_empty() {
                h2 { "What was checked" }
                ul { @for tally in others { li { (plain(&tally.to_string(), LONGEST_VALUE)) } } }
            }
        });
        Ok(())
    }

    fn finish(self: Box<Self>, summary: &Summary) -> io::Result<()> {
        let title = format!("Check of {}", shortlisted(self.names.iter(), "and"));
        let body = html! {
            @for (name, part) in self.names.iter().zip(&self.parts) {
                @if self.names.len() > 1 { h2.model { (name) } }
                (part)
            }
            (page::left_out(self.made.left_out, "picture", "A BCF report has more."))
        };
        let verdict = self.verdict(summary);
        page::write(self.out, &title, verdict, body)
    }
}

/// Over the files of a project.
fn summed<'t>(tallies: impl Iterator<Item = &'t Tally>) -> Vec<Tally> {
    let (mut sums, mut positions) = (Vec::<Tally>::new(), HashMap::default());
    for tally in tallies {
        let words = Vec::from_iter(tally.counts.iter().map(|(word, _)| *word));
        let position = *positions.entry((&tally.subject, words)).or_insert(sums.len());
        match sums.get_mut(position) {
            Some(sum) => {
                sum.counts.iter_mut().zip(&tally.counts).for_each(|(sum, own)| sum.1 += own.1)
            }
            None => sums.push(tally.clone()),
        }
    }
    sums
}

fn specifications(tallies: &[&Tally]) -> Markup {
    let counts = |tally: &Tally| {
        ["passed", "failed"]
            .map(|word| tally.counts.iter().find(|one| one.0 == word).map_or(0, |one| one.1))
    };
    let failing = tallies.iter().filter(|tally| counts(tally)[1] > 0).count();
    html! {
        @if !tallies.is_empty() {
            h2 { "IDS: " (failing) " of " (count(tallies.len(), "specification")) " failed" }
            table {
                thead { tr { th { "Result" } th { "Specification" } th.number { "Passed" } th.number { "Failed" } } }
                @for tally in tallies.iter().take(MOST_SPECIFICATIONS) {
                    @let [passed, failed] = counts(tally);
                    tr {
                        td {
                            @if failed > 0 { span.badge.error { "fail" } }
                            @else if passed > 0 { span.badge.pass { "pass" } }
                            @else { span.muted { "applies to nothing" } }
                        }
                        td { (page::name(&tally.subject["ids/".len()..])) }
                        td.number { (grouped(passed)) }
                        td.number { (grouped(failed)) }
                    }
                }
            }
            (page::left_out(tallies.len().saturating_sub(MOST_SPECIFICATIONS), "specification", "The text report lists them all."))
        }
    }
}

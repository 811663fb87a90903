//! Findings, ranked and gathered by cause: a table of contents, and then a card for each cause.

use maud::{Markup, html};

use super::page::{self, LONGEST_VALUE, plain};
use super::pictures::{Photographer, swatch};
use crate::check::{Finding, is_same_fault};
use crate::model::Instance;
use crate::render::{Emphasis, Prominence};
use crate::report::findings::Results;
use crate::text::{count, grouped};

/// The limits for one project: kinds of fault, causes of each kind, and causes beyond the first
/// of each kind.
const MOST_KINDS: usize = 200;
const MOST_CAUSES_OF_KIND: usize = 40;
const MOST_FURTHER_CAUSES: usize = 200;
/// The elements of one cause that are listed, and those that are marked in its picture.
const MOST_LISTED: usize = 8;
const MOST_MARKED: usize = 500;
/// A message may quote a long value.
const LONGEST_SENTENCE: usize = 600;
const REMEDY: &str = "ifcwalk check --format csv lists them all.";

/// The causes that have one title, of which the first few are shown.
struct KindOfFault<'r> {
    causes: &'r [Vec<&'r Finding>],
    /// One for each cause that is shown.
    pictures: Vec<Option<Markup>>,
    /// The name of its place in the page.
    anchor: String,
}

/// `prefix` makes its anchors differ from those of other lists in the page.
pub fn causes(
    results: &Results,
    unfold: bool,
    prefix: &str,
    photographer: &mut Photographer,
) -> Markup {
    let causes = results.causes(unfold);
    let all = Vec::from_iter(
        causes.chunk_by(|a, b| is_same_fault(a[0], b[0]) && title(a[0]) == title(b[0])),
    );
    let (mut kinds, mut further) = (Vec::new(), MOST_FURTHER_CAUSES);
    for (n, &causes) in all.iter().take(MOST_KINDS).enumerate() {
        let shown = causes.len().min(MOST_CAUSES_OF_KIND).min(1 + further);
        further -= shown - 1;
        kinds.push(KindOfFault {
            causes,
            pictures: vec![None; shown],
            anchor: format!("{prefix}-{n}"),
        });
    }
    add_pictures(results, &mut kinds, photographer);
    let places = Vec::from_iter(kinds.chunk_by(|a, b| a.first().fix_in == b.first().fix_in));
    let unlisted = all.iter().skip(MOST_KINDS).flat_map(|causes| causes.iter()).map(Vec::len).sum();
    html! {
        @if !kinds.is_empty() {
            table.contents {
                @for place in &places {
                    tr { th colspan="2" { (place[0].first().fix_in.heading()) } th.number { "Findings" } }
                    @for kind in *place {
                        tr {
                            td { (severity(kind.first())) }
                            td { a href={ "#" (kind.anchor) } { (title(kind.first())) } }
                            td.number { (grouped(kind.findings())) }
                        }
                    }
                }
            }
        }
        (page::left_out(unlisted, "finding", REMEDY))
        @for place in &places {
            h2 { (place[0].first().fix_in.heading()) }
            @for kind in *place { (kind.section(results)) }
        }
    }
}

/// What the reader can fix comes first. There, each kind gets a picture before any gets a second.
fn add_pictures(results: &Results, kinds: &mut [KindOfFault], photographer: &mut Photographer) {
    let mut wishes = Vec::new();
    for calls_for_action in [true, false] {
        for turn in 0..MOST_CAUSES_OF_KIND {
            for (n, kind) in kinds.iter().enumerate() {
                if turn < kind.pictures.len() && kind.first().calls_for_action() == calls_for_action
                {
                    wishes
                        .extend(emphasis(results, &kind.causes[turn]).map(|wish| (n, turn, wish)));
                }
            }
        }
    }
    let geometry = &results.project.geometry;
    let pictures =
        photographer.close_ups(&wishes, "Where it is in the building", &|(.., emphasis), stage| {
            stage.emphasise(geometry, emphasis)
        });
    for ((kind, turn, _), picture) in wishes.into_iter().zip(pictures) {
        kinds[kind].pictures[turn] = picture;
    }
}

/// None if the cause is about nothing that one could point at.
fn emphasis(results: &Results, cause: &[&Finding]) -> Option<Emphasis> {
    // Several marked places would each be too small to see, so the worst stands for them.
    let marked =
        if cause[0].spot.is_some() { &cause[..1] } else { &cause[..cause.len().min(MOST_MARKED)] };
    let is_thing =
        |one: &Instance| one.is_a("IfcProduct") && !one.is_any(&["IfcSite", "IfcBuilding"]);
    let elements =
        marked.iter().filter_map(|finding| finding.element(results.project)).filter(is_thing);
    let emphasis = Emphasis {
        elements: elements.map(Instance::element_id).collect(),
        others: marked.iter().filter_map(|finding| finding.other).collect(),
        spots: marked.iter().filter_map(|finding| Some(finding.spot.as_ref()?.point)).collect(),
    };
    if emphasis.elements.is_empty() { None } else { Some(emphasis) }
}

impl KindOfFault<'_> {
    fn first(&self) -> &Finding {
        self.causes[0][0]
    }

    fn findings(&self) -> usize {
        self.causes.iter().map(Vec::len).sum()
    }

    fn section(&self, results: &Results) -> Markup {
        let first = self.first();
        let unshown = self.causes[self.pictures.len()..].iter().map(Vec::len).sum();
        html! {
            section.kind id=(self.anchor) {
                h3 { (severity(first)) " " (title(first)) }
                p.muted.lead { (count(self.findings(), "finding")) " · " code { (page::name(&first.rule)) } }
                (advice(first))
                @for (cause, picture) in self.causes.iter().zip(&self.pictures) {
                    article {
                        @if let Some(picture) = picture { (figure(results, cause[0], picture)) }
                        div {
                            (description(results, cause))
                            @if cause[0].rule != first.rule { p { code { (page::name(&cause[0].rule)) } } }
                            @if cause[0].advice != first.advice { (advice(cause[0])) }
                        }
                    }
                }
                (page::left_out(unshown, "more finding", REMEDY))
            }
        }
    }
}

fn figure(results: &Results, finding: &Finding, picture: &Markup) -> Markup {
    let pair = finding.element(results.project).zip(results.other(finding));
    let pair = pair.filter(|(own, other)| own.is_spatial() || !other.is_spatial());
    html! {
        figure {
            (picture)
            @if let Some((own, other)) = pair {
                figcaption {
                    (swatch(Prominence::Selected, &own.class_name())) " "
                    (swatch(Prominence::Other, &other.class_name()))
                }
            }
        }
    }
}

fn description(results: &Results, cause: &[&Finding]) -> Markup {
    let project = results.project;
    let mut seen = foldhash::HashSet::default();
    let concerned =
        cause.iter().flat_map(|finding| [finding.element(project), results.other(finding)]);
    let elements = Vec::from_iter(concerned.flatten().filter(|one| seen.insert(one.element_id())));
    html! {
        p.message {
            (plain(&results.sentence(cause[0]), LONGEST_SENTENCE))
            @if cause.len() > 1 { span.muted { " (and " (grouped(cause.len() - 1)) " more like it)" } }
        }
        (page::storeys(elements.iter().copied()))
        ul.elements {
            @for &element in elements.iter().take(MOST_LISTED) {
                li {
                    (page::element(element))
                    @if project.has_several_files() { span.muted { " in " (page::name(&element.model().short_name())) } }
                }
            }
            @if elements.len() > MOST_LISTED { li.muted { "and " (count(elements.len() - MOST_LISTED, "more element")) } }
            @if elements.is_empty() {
                li.muted {
                    (page::name(&results.model(cause[0]).short_name()))
                    @if let Some(line) = results.line(cause[0]) { ", line " (line) }
                }
            }
        }
    }
}

/// All the rules of an IDS have one title, so the specification's name says more.
pub fn title(finding: &Finding) -> String {
    match finding.rule.strip_prefix("ids/") {
        Some(specification) => plain(&format!("{}: {specification}", finding.title), LONGEST_VALUE),
        None => finding.title.into(),
    }
}

pub fn severity(finding: &Finding) -> Markup {
    html! { span.badge.(finding.severity.name()) { (finding.severity.name()) } }
}

fn advice(finding: &Finding) -> Markup {
    html! { p.advice { b { (finding.fix_in.advice_heading()) ": " } (finding.advice) } }
}

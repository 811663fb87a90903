//! No truncation or mutation panics anywhere, and no unfinished file passes for a whole one.

use std::io;
use std::sync::LazyLock;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use regex::Regex;

use crate::check::{self, Options, RuleSelection};
use crate::ifcxml::testing::{Layout, written};
use crate::model::Model;
use crate::progress::Progress;
use crate::project::Project;
use crate::report::{element, tree};
use crate::source::testing::{gzipped, zipped};
use crate::testing::{self, opened, seeded};

static CLINIC: LazyLock<String> = LazyLock::new(crate::demo::text);

/// What may come to stand in the place of a value.
const VALUES: &[&str] = &[
    "$",
    "*",
    "0",
    "-1",
    "0.",
    "-0.001",
    "1.E308",
    "1.E-308",
    "9223372036854775807",
    "''",
    ".T.",
    "()",
    "((),())",
    "(1.,2.,3.,4.)",
    "#999999",
    "IFCREAL(1.)",
    "IFCLABEL($)",
    "'",
    "(",
    ");",
    "",
    "1.E999",
    "1.5e-300",
    "1.E",
    "1. 5",
    ".t.",
    " .F. ",
    "(#9,#9)",
    "(#9,)",
    r"'a\b'",
    r"'it''s \X2\00FC\X0\'",
    "'a' 'b'",
    "IFCLABEL('a','b')",
    "IfcLabel('a')",
    "IFCPOSITIVELENGTHMEASURE(0.)",
];

/// Takes the file through all that the commands do with it.
fn exercise(content: &[u8]) {
    let Ok(model) = opened("model", content) else { return };
    let project = Project::new(model);
    tree::text(&mut io::sink(), &project).unwrap();
    for one in project.first().elements() {
        element::json_with_geometry(&project, one);
        element::text(&mut io::sink(), &project, one, Default::default(), true).unwrap();
    }
    check::run(&project, &Options::default(), &Progress::default());
}

/// Each edit picks a value, and either a text from `VALUES` or another value of its kind for it.
/// So references come to point at other classes, and in circles.
fn mutated(text: &str, edits: &[(Index, Index, Option<&str>)]) -> String {
    let value = Regex::new(r"#[0-9]+[,)]|'[^']*'[,)]|[-.0-9A-Z_$]+[,)]").unwrap();
    let spans: Vec<_> = value.find_iter(text).map(|found| found.start()..found.end() - 1).collect();
    let mut edits: Vec<_> = (edits.iter())
        .map(|(place, other, typed)| {
            let span = place.get(&spans).clone();
            let is_reference = |at: usize| text[at..].starts_with('#');
            let mut later = spans.iter().cycle().skip(other.index(spans.len()));
            let alike = later.find(|alike| is_reference(alike.start) == is_reference(span.start));
            (span, typed.unwrap_or(&text[alike.unwrap().clone()]))
        })
        .collect();
    edits.sort_by_key(|(span, _)| span.start);
    edits.dedup_by_key(|(span, _)| span.start);
    let mut text = text.to_owned();
    for (span, replacement) in edits.into_iter().rev() {
        text.replace_range(span, replacement);
    }
    text
}

fn forms(model: &Model) -> [Vec<u8>; 5] {
    let step = model.file.bytes().trim_ascii_end();
    let [elements, nested] = [Layout::Elements, Layout::Nested].map(|l| written(model, l).into());
    [step.into(), elements, nested, gzipped(step), zipped(&[("a.ifc", step)])]
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn wrong_values_never_panic(
        edits in prop::collection::vec(
            (any::<Index>(), any::<Index>(), prop::option::of(select(VALUES))),
            20..400,
        ),
    ) {
        exercise(mutated(&CLINIC, &edits).as_bytes());
    }

    #[test]
    fn the_skim_hides_no_finding(
        edits in prop::collection::vec(
            (any::<Index>(), any::<Index>(), prop::option::of(select(VALUES))),
            200..1500,
        ),
        bytes in prop::collection::vec((any::<Index>(), select(&b" (),;'#=$.\\\xFC"[..])), 0..40),
    ) {
        let mut content = mutated(&CLINIC, &edits).into_bytes();
        for (place, byte) in bytes {
            *place.get_mut(&mut content) = byte;
        }
        let project = Project::new(opened("model", &content).unwrap());
        let families = ["syntax", "schema", "where", "bsi"].map(String::from);
        let options = Options { selection: RuleSelection::new(&families, &[]).unwrap(), ..Options::default() };
        let found = check::run(&project, &options, &Progress::default()).findings;
        project.first().doubt_every_record();
        prop_assert_eq!(found, check::run(&project, &options, &Progress::default()).findings);
    }

    #[test]
    fn wrong_or_missing_bytes_never_panic(
        form in 0_usize..5,
        edits in prop::collection::vec(any::<(Index, u8)>(), 0..60),
        end in prop::option::of(any::<Index>()),
    ) {
        let mut content = forms(&opened("model", CLINIC.as_bytes()).unwrap())[form].clone();
        for (place, byte) in edits {
            *place.get_mut(&mut content) = byte;
        }
        exercise(&content[..end.map_or(content.len(), |end| end.index(content.len()))]);
    }
}

#[test]
fn a_file_cut_anywhere_is_complete_only_if_nothing_is_lost() {
    let whole = testing::model("IFC4", "#1=IFCVECTOR(#2,1.);#2=IFCDIRECTION((0.,1.));");
    for content in forms(&whole) {
        assert!(opened("model", &content).unwrap().file.is_complete());
        for end in 0..content.len() {
            let Ok(model) = opened("model", &content[..end]) else { continue };
            // Only the last semicolon, or the checksum that follows it in gzip, may be missing.
            assert!(!model.file.is_complete() || content.len() - end <= 12, "{end}");
            assert!(
                !model.file.is_complete() || testing::records(&model) == testing::records(&whole)
            );
        }
    }
}

#[test]
fn the_skim_finds_an_ordinary_model_sound_however_it_is_spaced() {
    for text in [CLINIC.clone(), CLINIC.replace(",#", " ,\r\n#").replace("=IFC", "= IFC")] {
        let model = opened("model", text.as_bytes()).unwrap();
        let skim = model.skim();
        for record in model.records(0..model.file.kinds().len()) {
            assert!(skim.is_sound(record.handle()), "{}", record.record());
            assert!(model.instances_at(skim.used_by(record.handle())).eq(record.references()));
        }
    }
}

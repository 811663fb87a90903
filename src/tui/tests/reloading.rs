//! After an export the browser never shows what a fresh start would not.

#[path = "../../../tests/product/edits.rs"]
mod edits;

use proptest::prelude::*;
use proptest::test_runner::Config as TestConfig;

use super::driver::Driver;
use crate::config::Config;
use crate::model::ElementId;
use crate::{demo, testing};

/// All that is known of each finding, with its records by their numbers.
fn findings(browser: &Driver) -> Vec<String> {
    let session = &browser.app.session;
    let checked = session.checking.finished().unwrap();
    let named = |one: Option<ElementId>| {
        one.map(|one| session.project.at(one)).map(|it| (it.model().short_name(), it.id()))
    };
    let all = checked.report.findings.iter().zip(&checked.owners).zip(&checked.keys);
    let told = all.map(|((it, owner), key)| {
        let places = ([it.subject, it.other, *owner].map(named), it.offset, &it.spot);
        format!("{key} {} {} {} {places:?}", it.rule, it.severity, it.message)
    });
    told.chain(checked.report.tallies.iter().map(ToString::to_string)).collect()
}

proptest! {
    #![proptest_config(TestConfig { max_shrink_iters: 0, ..testing::seeded(2) })]

    #[test]
    fn after_each_edit_the_findings_are_those_of_a_fresh_start(edits in edits::edits()) {
        let mut files = [("clinic.ifc", demo::text()), ("services.ifc", demo::services_text())];
        let mut browser = Driver::of_files(&files, 80, 24, Config::default());
        let mut shown = vec![findings(&browser)];
        for edit in edits {
            let (name, text) = &mut files[edit.file];
            *text = edit.applied_to(text);
            std::fs::write(browser.path(name), text).unwrap();
            let found = findings(browser.keys("F5"));
            let fresh = findings(&Driver::of_files(&files, 80, 24, Config::default()));
            prop_assert_eq!(&found, &fresh, "{:?}", edit);
            shown.push(found);
        }
        shown.dedup();
        prop_assert!(shown.len() > 5, "most edits change the findings");
    }
}

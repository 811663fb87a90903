//! `check --watch` never reports what a fresh start would not.

use std::fs;
use std::process::{Child, Stdio};

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Deserializer, Value};

use crate::edits::edits;
use crate::support::Folder;

const FILES: [&str; 2] = ["clinic.ifc", "services.ifc"];
const CHECK: [&str; 9] =
    ["check", FILES[0], "--with", FILES[1], "--clash", "--code", "ada-2010", "--format", "json"];

struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

proptest! {
    #![proptest_config(Config {
        cases: 2,
        rng_seed: RngSeed::Fixed(10303),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Config::default()
    })]

    #[test]
    fn after_each_edit_the_report_is_that_of_a_fresh_start(edits in edits()) {
        let folder = Folder::with_demo();
        folder.run(&["demo", "--services", "--output", FILES[1]]);
        let mut command = folder.command(&CHECK);
        command.arg("--watch").stdout(Stdio::piped()).stderr(Stdio::null());
        let mut watching = Running(command.spawn().unwrap());
        let output = std::io::BufReader::new(watching.0.stdout.take().unwrap());
        let mut reports = Deserializer::from_reader(output).into_iter::<Value>();
        let mut reported = vec![reports.next().unwrap().unwrap()];
        for edit in edits {
            let draft = folder.write("draft", edit.applied_to(&folder.read(FILES[edit.file])));
            fs::rename(draft, folder.root().join(FILES[edit.file])).unwrap();
            let report = reports.next().unwrap().unwrap();
            prop_assert!(report == folder.run(&CHECK).json(), "{edit:?}");
            reported.push(report);
        }
        reported.dedup();
        prop_assert!(reported.len() > 5, "most edits change the report");
    }
}

//! Times `check --watch` from outside.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::browser::ROUNDS;
use crate::grow::Seed;
use crate::support::Folder;
use crate::timing::{quantile, seconds_for};

/// From an export to the last line of its report; and the time of the rival, which runs between.
pub fn last_finding(folder: &Folder, seed: &Seed, bytes: u64, rival: &dyn Fn() -> f64) -> [f64; 2] {
    let path = seed.grow(&folder.root().join("watched.ifc"), bytes, 0);
    let mut command = folder.command(&["check", "--no-config", "--watch", "watched.ifc"]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    let mut await_report = || assert!(lines.any(|line| line.starts_with("watched.ifc: ")));
    await_report();
    let reloads = (1..=ROUNDS).map(|export| {
        let draft = seed.grow(&folder.root().join("draft"), bytes, export);
        let rival = rival();
        let own = seconds_for(|| {
            fs::rename(draft, &path).unwrap();
            await_report();
        });
        [own, rival]
    });
    let reloads = Vec::from_iter(reloads);
    let seconds = [0, 1].map(|n| quantile(0.5, reloads.iter().map(|one| one[n])));
    child.kill().and_then(|()| child.wait()).unwrap();
    seconds
}

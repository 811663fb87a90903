//! Times the browser from outside, through a pseudo-terminal.

use std::path::Path;
use std::time::Duration;
use std::{fs, thread};

use crate::grow::{EXPORT, Seed};
use crate::pty::Pty;
use crate::support::Folder;
use crate::timing::{quantile, seconds_for};

pub const ROUNDS: u64 = 5;

pub struct Watched {
    pub first_screen: f64,
    /// From an export.
    pub new_tree: f64,
    pub last_finding: f64,
    pub peak_bytes: f64,
    /// The time of the rival, which runs between the exports.
    pub rival: f64,
}

pub struct Crowded {
    pub key: f64,
    pub search: f64,
}

pub fn watch(folder: &Folder, seed: &Seed, bytes: u64, rival: &dyn Fn() -> f64) -> Watched {
    let path = seed.grow(&folder.root().join("watched.ifc"), bytes, 0);
    let open = || {
        let mut pty = Pty::browse(folder, &["watched.ifc"]);
        pty.shows(&format!("▾ {EXPORT}0"));
        pty
    };
    let first_screen = quantile(
        0.5,
        (0..ROUNDS).map(|_| {
            let mut kept_until_timed = None;
            seconds_for(|| kept_until_timed = Some(open()))
        }),
    );

    let mut pty = open();
    let reloads = (1..=ROUNDS).map(|export| {
        let draft = seed.grow(&folder.root().join("draft"), bytes, export);
        rest(&pty);
        let rival = rival();
        let new_tree = seconds_for(|| {
            fs::rename(draft, &path).unwrap();
            pty.shows(&format!("▾ {EXPORT}{export}"));
        });
        [new_tree, new_tree + seconds_for(|| _ = pty.loses("checking…")), rival]
    });
    let reloads: Vec<_> = reloads.collect();
    let [new_tree, last_finding, rival] =
        [0, 1, 2].map(|n| quantile(0.5, reloads.iter().map(|one| one[n])));
    rest(pty.shows(" fixed, "));
    Watched { first_screen, new_tree, last_finding, peak_bytes: peak_bytes(&pty), rival }
}

pub fn peak_bytes(pty: &Pty) -> f64 {
    let status =
        fs::read_to_string(format!("/proc/{}/status", pty.child.process_id().unwrap())).unwrap();
    let peak = status.split("VmHWM:").nth(1).and_then(|rest| rest.split_whitespace().next());
    peak.unwrap().parse::<f64>().unwrap() * 1024.0
}

/// The slowest key but one in twenty, and the slowest search.
pub fn crowd(folder: &Folder, demo: &Seed) -> Crowded {
    let elements = folder.run(&["tree", "clinic.ifc"]).stdout.lines().count() as u64 - 1;
    demo.repeat(&folder.root().join("crowded.ifc"), 100_000_u64.div_ceil(elements), 0);
    let mut pty = Pty::browse(folder, &["crowded.ifc"]);
    rest(pty.shows(EXPORT).keys("gLG").shows("Window"));
    let keys = (0..200).map(|n| {
        thread::sleep(Duration::from_millis(30));
        let before = pty.sent_bytes();
        let key = if n % 10 == 0 { "\x1b[5~" } else { "k" };
        seconds_for(|| _ = pty.keys(key).until("a frame", |seen| seen.bytes.len() > before))
    });
    let key = quantile(0.95, keys);
    let searches = ["e", "wall", "run 1", "grnd flr", "cnsltng door", "#5"].map(|text| {
        rest(pty.keys("/").shows("Search"));
        let seconds =
            seconds_for(|| _ = pty.keys(text).shows(&format!("> {text}")).shows("Search · "));
        pty.keys("\x03").loses("Search");
        seconds
    });
    Crowded { key, search: quantile(1.0, searches.into_iter()) }
}

/// From a key that turns the building to its frame, with the pane filling the screen: the slowest
/// but one in twenty. `pixels` is `off` for blocks, or `sixel`.
pub fn orbit(folder: &Folder, model: &Path, pixels: &str) -> f64 {
    /// A frame that shows nothing new is shorter.
    const LEAST_BYTES: usize = 200;
    let model = model.to_str().unwrap();
    let mut pty =
        Pty::browse(folder, &[model, "--no-config", "--color", "true", "--pixels", pixels]);
    rest(pty.shows("9 3D").keys("9z").shows("orbit"));
    let frames = (0..72).map(|_| {
        // The last frame has arrived by then, and the sharp one is not yet due.
        thread::sleep(Duration::from_millis(30));
        let before = pty.sent_bytes();
        seconds_for(|| {
            _ = pty.keys("L").until("a frame", |seen| seen.bytes.len() > before + LEAST_BYTES)
        })
    });
    quantile(0.95, frames)
}

/// Waits until the browser has used no processor time for a while.
pub fn rest(pty: &Pty) {
    let ticks = || {
        let stat = fs::read_to_string(format!("/proc/{}/stat", pty.child.process_id().unwrap()));
        stat.unwrap().split(' ').skip(13).take(2).collect::<String>()
    };
    let mut before = String::new();
    while std::mem::replace(&mut before, ticks()) != before {
        thread::sleep(Duration::from_millis(400));
    }
}

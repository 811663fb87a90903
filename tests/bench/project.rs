//! The rows on volumes and clashes.

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;
use std::{fs, thread};

use regex::bytes::Regex;

use crate::browser::{peak_bytes, rest};
use crate::grow::{EXPORT, Seed};
use crate::pty::{Pty, Seen};
use crate::support::{Folder, binary};
use crate::timing::{median_costs, quantile, seconds_for};
use crate::{Bench, MB, memory, python_with, python_with_ifcopenshell, run, seconds};

const ONLY_CLASHES: [&str; 3] = ["--no-config", "--select", "clash"];

const MESH: &str =
    "import sys, ifclite_geom; ifclite_geom.geometry_data_buffers(open(sys.argv[1], 'rb').read())";

const FIND_CLASHES: &str = "import itertools, os, sys, ifcopenshell, ifcopenshell.geom as geom
tree = geom.tree(backend='opencascade.trianglebvh')
models, groups = [ifcopenshell.open(path) for path in sys.argv[1:]], []
for model in models:
    groups.append([e for e in model.by_type('IfcElement') if not e.is_a('IfcFeatureElement')])
    shapes = geom.iterator(geom.settings(), model, os.cpu_count(), include=groups[-1])
    has_more = shapes.initialize()
    while has_more:
        tree.add_element(shapes.get())
        has_more = shapes.next()
for one, other in itertools.combinations(groups, 2):
    tree.clash_intersection_many(one, other, tolerance=0.01, check_all=True)";

/// The files that clash, each as a seed.
struct BenchProject<'b> {
    folder: &'b Folder,
    files: &'b [PathBuf],
    seeds: Vec<Seed>,
}

pub fn volumes(Bench { usual, .. }: &Bench) {
    let find = ["find", "--filter", "IfcElement", "--columns", "volume", "--format", "csv"];
    let python = python_with("ifclite", &["ifclite-geom==4.15.*"]);
    let [ours] = median_costs(5, [run(binary(), &find, usual)]);
    let [theirs] = median_costs(1, [run(python, &["-c", MESH], usual)]);
    seconds("all volumes / ifclite-geom's meshes", ours.seconds, theirs.seconds, 0.1);
}

pub fn clashes(bench: &Bench) {
    let Some(project) = BenchProject::of(bench) else { return };
    let mut rival = Command::new(python_with_ifcopenshell());
    rival.args(["-c", FIND_CLASHES]).args(project.files);
    let [ours] = median_costs(11, [project.check(project.files)]);
    let [theirs] = median_costs(1, [rival]);
    seconds("files to clashes / IfcOpenShell's", ours.seconds, theirs.seconds, 0.02);
}

pub fn growth(bench: &Bench) {
    let Some(project) = BenchProject::of(bench) else { return };
    let commands = [1, 10].map(|plots| project.check(&project.repeated(plots)));
    let [once, tenfold] = median_costs(7, commands);
    seconds("clashes, ten times the project / once", tenfold.seconds, once.seconds, 12.0);
}

/// Each file is exported in turn. The project is grown, since a small one takes no longer than it
/// takes to notice an export.
pub fn exports(bench: &Bench) {
    let Some(project) = BenchProject::of(bench) else { return };
    let plots = project.plots_in(100 * MB);
    let times = [("check --watch", watch(&project, plots)), ("browser", browse(&project, plots))];
    for (place, (first, again)) in times {
        let mean = again.iter().sum::<f64>() / again.len() as f64;
        seconds(&format!("{place}: clashes again / at first"), mean, first, 0.3);
        seconds("  for the slowest file", quantile(1.0, again.into_iter()), first, 0.3);
    }
}

/// The first time, and the time after an export of each file.
fn watch(project: &BenchProject, plots: u64) -> (f64, Vec<f64>) {
    /// Enough for what `check` does after its report.
    const PAUSE: Duration = Duration::from_millis(400);
    let files = project.repeated(plots);
    let mut command = project.check(&files);
    command.arg("--watch").stdout(Stdio::piped()).stderr(Stdio::null());
    let mut child = command.spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    let summary = format!("{} files: ", files.len());
    let mut report = || assert!(lines.any(|line| line.unwrap().starts_with(&summary)));
    let first = seconds_for(&mut report);
    let again = files.iter().enumerate().map(|(position, file)| {
        let draft = project.edited(position, plots);
        thread::sleep(PAUSE);
        seconds_for(|| {
            fs::rename(draft, file).unwrap();
            report();
        })
    });
    let again = again.collect();
    child.kill().and(child.wait()).unwrap();
    (first, again)
}

fn browse(project: &BenchProject, plots: u64) -> (f64, Vec<f64>) {
    let (files, mut pty) = (project.repeated(plots), None);
    let first = seconds_for(|| pty = Some(project.browser(&files, &ONLY_CLASHES)));
    (first, project.export_each(&mut pty.unwrap(), &files, plots))
}

/// With all the rules and the 3D pane, over an export of each file.
pub fn browser_memory(bench: &Bench) {
    let Some(project) = BenchProject::of(bench) else { return };
    let plots = project.plots_in(100 * MB);
    let files = project.repeated(plots);
    let mut pty = project.browser(&files, &["--no-config"]);
    pty.keys("9").shows("orbit").keys("1");
    project.export_each(&mut pty, &files, plots);
    rest(&pty);
    let size = bytes_of(&files) as f64;
    memory("3D and clashes, peak memory / the files", peak_bytes(&pty), size, 5.0);
}

impl BenchProject<'_> {
    /// None if only one file was given.
    fn of(Bench { folder, files, .. }: &Bench) -> Option<BenchProject<'_>> {
        if files.len() < 2 {
            return None;
        }
        Some(BenchProject {
            folder,
            files,
            seeds: files.iter().map(|own| Seed::read(own)).collect(),
        })
    }

    fn check(&self, files: &[PathBuf]) -> Command {
        let mut command = self.folder.command(&["check", "--clash"]);
        command.args(ONLY_CLASHES).arg(&files[0]);
        for other in &files[1..] {
            command.arg("--with").arg(other);
        }
        command
    }

    fn browser(&self, files: &[PathBuf], flags: &[&str]) -> Pty {
        let names = Vec::from_iter(files.iter().map(|file| file.to_str().unwrap()));
        let mut pty = Pty::browse(self.folder, &[&names, flags].concat());
        pty.until("the findings", is_checked);
        pty
    }

    /// The time from each export until the tree has it and the findings are complete.
    fn export_each(&self, pty: &mut Pty, files: &[PathBuf], plots: u64) -> Vec<f64> {
        // Each file gets a row, and under it only its project, which is named for the export.
        rest(pty.keys("v").shows("by file"));
        pty.keys("g").keys(&"Hj".repeat(files.len())).keys(&"lk".repeat(files.len()));
        let export = |(position, file): (usize, &PathBuf)| {
            let draft = self.edited(position, plots);
            rest(pty);
            seconds_for(|| {
                fs::rename(draft, file).unwrap();
                pty.shows(&format!("{EXPORT}{} ", position + 1)).until("the findings", is_checked);
            })
        };
        files.iter().enumerate().map(export).collect()
    }

    fn plots_in(&self, bytes: u64) -> u64 {
        bytes.div_ceil(bytes_of(self.files))
    }

    fn repeated(&self, plots: u64) -> Vec<PathBuf> {
        let path = |position| self.folder.root().join(format!("{plots}-{position}.ifc"));
        let seeds = self.seeds.iter().enumerate();
        seeds.map(|(position, seed)| seed.repeat(&path(position), plots, 0)).collect()
    }

    /// A renumbered export of this file, with one element moved.
    fn edited(&self, position: usize, plots: u64) -> PathBuf {
        let (seed, draft) = (&self.seeds[position], self.folder.root().join("draft"));
        seed.repeat(&draft, plots, position as u64 + 1);
        move_an_element(&draft, 0.3 * seed.units_in_a_metre);
        draft
    }
}

fn bytes_of(files: &[PathBuf]) -> u64 {
    files.iter().map(|file| fs::metadata(file).unwrap().len()).sum()
}

fn is_checked(seen: &Seen) -> bool {
    let screen = seen.terminal.screen().contents();
    let caption = screen.lines().find(|line| line.contains("Diagnostics")).unwrap_or_default();
    let has_counts = ["error", "warning", "note"].iter().any(|word| caption.contains(word));
    !caption.contains("checking…") && (has_counts || screen.contains("No findings"))
}

/// Gives the first element with a shape a new placement, beside its old one.
fn move_an_element(path: &Path, distance: f64) {
    let text = fs::read(path).unwrap();
    let pattern = |source: &str| Regex::new(&format!("(?-u){source}")).unwrap();
    let products = pattern(concat!(
        r"=\s*(?<class>IFC\w+)\s*\(\s*'[\w$]{22}'\s*,[^,]*,",
        r"(?:\s*(?:\$|(?:'[^']*')+)\s*,){3}\s*(?<placement>#\d+)\s*,\s*#\d+"
    ));
    let no_matter =
        pattern("^IFC(REL|SITE|BUILDING$|BUILDINGSTOREY|SPACE|OPENING|GRID|ANNOT|PROJ)");
    let element = products.captures_iter(&text).find(|own| !no_matter.is_match(&own["class"]));
    let old = element.and_then(|own| own.name("placement")).expect("no element has a shape");
    // The plot's placement comes last, and has the highest number.
    let last = text.len() - text.iter().rev().position(|&byte| byte == b'=').unwrap();
    let id = text[..last - 1].rsplit(|&byte| byte == b'#').next().unwrap();
    let id: u64 = str::from_utf8(id).unwrap().parse().unwrap();
    let end = last + text[last..].iter().position(|&byte| byte == b';').unwrap() + 1;
    let ([point, axes, new], above) = ([1, 2, 3].map(|n| id + n), str::from_utf8(old.as_bytes()));
    let added = format!(
        "\n#{point}=IFCCARTESIANPOINT(({distance:?},0.,0.));\n\
         #{axes}=IFCAXIS2PLACEMENT3D(#{point},$,$);\n#{new}=IFCLOCALPLACEMENT({},#{axes});",
        above.unwrap()
    );
    let new = format!("#{new}");
    let (before, between) = (&text[..old.start()], &text[old.end()..end]);
    fs::write(path, [before, new.as_bytes(), between, added.as_bytes(), &text[end..]].concat())
        .unwrap();
}

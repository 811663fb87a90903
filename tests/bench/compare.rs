//! Runs ifcwalk beside ifc-lite-core and IfcOpenShell:
//! `cargo bench -F benchmark -- [FILE...] [--quick] [--only=PART,PART]`
//!
//! The first FILE, or the demo building, is repeated until it has the size that each measurement
//! calls for. The parts on clashes take all the files as one project, or else the demo's two.
//! docs/performance.md gives the method. Memory is read the way Linux reports it.

mod browser;
mod grow;
mod ifc_lite;
mod project;
#[path = "../product/pty.rs"]
#[allow(dead_code, reason = "shared with the tests, which use the rest")]
mod pty;
#[path = "../product/support.rs"]
#[allow(dead_code, reason = "shared with the tests, which use the rest")]
mod support;
mod timing;
mod watch;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use grow::Seed;
use support::{Folder, binary};
use timing::{AS_STARTER, median_costs};

const MB: u64 = 1_000_000;
const AS_IFC_LITE: &str = "--as-ifc-lite";

const OPEN: &str = "import sys, ifcopenshell; ifcopenshell.open(sys.argv[1])";
const VALIDATE: &str = "import sys, ifcopenshell, ifcopenshell.validate as v
v.validate(ifcopenshell.open(sys.argv[1]), v.json_logger(), express_rules=True)";

/// Each prints some rows, and has a name for `--only`.
type Part = (&'static str, fn(&Bench));

const QUICK_PARTS: &[Part] = &[
    ("tree", tree),
    ("check", check),
    ("browser", browser),
    ("watch", watch),
    ("crowd", crowd),
    ("orbit", orbit),
    ("volumes", project::volumes),
    ("clashes", project::clashes),
    ("growth", project::growth),
    ("exports", project::exports),
    ("memory", project::browser_memory),
    ("routes", routes),
];
const SLOW_PARTS: &[Part] = &[("rules", rules), ("large", large)];

struct Bench {
    folder: Folder,
    /// The files that were given, or else the demo's.
    files: Vec<PathBuf>,
    /// Of the first file.
    seed: Seed,
    /// The seed, grown to 100 MB.
    usual: PathBuf,
}

fn main() {
    let arguments: Vec<String> = env::args().skip(1).collect();
    match &arguments[..] {
        [flag, file] if flag == AS_IFC_LITE => return ifc_lite::print_tree(file.as_ref()),
        [flag, program, rest @ ..] if flag == AS_STARTER => {
            return timing::print_cost(program, rest);
        }
        _ => {}
    }
    let parts = chosen_parts(&arguments);
    let folder = Folder::with_demo();
    let given = arguments.iter().filter(|argument| !argument.starts_with('-'));
    let mut files = Vec::from_iter(given.map(|file| fs::canonicalize(file).expect(file)));
    if files.is_empty() {
        assert_eq!(folder.run(&["demo", "--services", "--output", "services.ifc"]).code, 0);
        files.extend(["clinic.ifc", "services.ifc"].map(|name| folder.root().join(name)));
    }
    let seed = Seed::read(&files[0]);
    let usual = seed.grow(&folder.root().join("usual.ifc"), 100 * MB, 0);
    let bench = Bench { folder, files, seed, usual };
    println!("{:<44}{:>10}{:>10}{:>8}{:>8}", "", "ifcwalk", "against", "ratio", "target");
    for (_, part) in parts {
        part(&bench);
    }
}

fn chosen_parts(arguments: &[String]) -> Vec<Part> {
    let all = [QUICK_PARTS, SLOW_PARTS].concat();
    if let Some(names) = arguments.iter().find_map(|argument| argument.strip_prefix("--only=")) {
        let known = Vec::from_iter(all.iter().map(|(name, _)| *name)).join(", ");
        let named = |name| match all.iter().find(|(own, _)| *own == name) {
            Some(&part) => part,
            None => panic!("there is no part {name}, only {known}"),
        };
        return names.split(',').map(named).collect();
    }
    if arguments.iter().any(|argument| argument == "--quick") { QUICK_PARTS.into() } else { all }
}

impl Bench {
    fn grown(&self, name: &str, megabytes: u64) -> PathBuf {
        self.seed.grow(&self.folder.root().join(name), megabytes * MB, 0)
    }

    fn size(&self) -> f64 {
        fs::metadata(&self.usual).unwrap().len() as f64
    }

    fn ifc_lite(&self) -> Command {
        run(env::current_exe().unwrap(), &[AS_IFC_LITE], &self.usual)
    }

    /// The machine's speed drifts, so this is taken anew before each export.
    fn ifc_lite_seconds(&self) -> f64 {
        median_costs(3, [self.ifc_lite()])[0].seconds
    }
}

fn tree(bench: &Bench) {
    let [tree, lite] = median_costs(11, [run(binary(), &["tree"], &bench.usual), bench.ifc_lite()]);
    seconds("tree / ifc-lite", tree.seconds, lite.seconds, 0.5);
    memory("tree, peak memory / the file", tree.bytes, bench.size(), 1.5);
}

fn check(Bench { usual, .. }: &Bench) {
    let open = run(python_with_ifcopenshell(), &["-c", OPEN], usual);
    let [check, open] = median_costs(3, [run(binary(), &["check", "--no-config"], usual), open]);
    seconds("check / IfcOpenShell opening the file", check.seconds, open.seconds, 1.0);
}

fn browser(bench: &Bench) {
    let watched =
        browser::watch(&bench.folder, &bench.seed, 100 * MB, &|| bench.ifc_lite_seconds());
    let lite = watched.rival;
    seconds("first screen / ifc-lite", watched.first_screen, lite, 1.0);
    seconds("export to new tree / ifc-lite", watched.new_tree, lite, 1.0);
    seconds("export to last finding / ifc-lite", watched.last_finding, lite, 3.0);
    memory("browser, peak memory / the file", watched.peak_bytes, bench.size(), 4.0);
}

fn watch(bench: &Bench) {
    let [last_finding, lite] =
        watch::last_finding(&bench.folder, &bench.seed, 100 * MB, &|| bench.ifc_lite_seconds());
    seconds("the same in check --watch / ifc-lite", last_finding, lite, 3.0);
}

fn crowd(Bench { folder, .. }: &Bench) {
    let crowded = browser::crowd(folder, &Seed::read(&folder.root().join("clinic.ifc")));
    seconds("100,000 elements: a key / 16 ms", crowded.key, 0.016, 1.0);
    seconds("100,000 elements: a search / 100 ms", crowded.search, 0.1, 1.0);
}

fn orbit(Bench { folder, files, usual, .. }: &Bench) {
    for (pixels, form) in [("off", "blocks"), ("sixel", "sixel")] {
        let [alone, grown] = [&files[0], usual].map(|model| browser::orbit(folder, model, pixels));
        seconds(&format!("orbit in {form}: a frame / 33 ms"), alone, 0.033, 1.0);
        seconds(&format!("orbit in {form}, 100 MB: a frame / 100 ms"), grown, 0.1, 1.0);
    }
}

fn routes(Bench { folder, seed, .. }: &Bench) {
    let [once, tenfold] = [1, 10]
        .map(|plots| seed.repeat(&folder.root().join(format!("plots-{plots}.ifc")), plots, 0));
    let route = |file| run(binary(), &["route", "--no-config", "--format", "json"], file);
    let shapes =
        run(binary(), &["show", "--no-config", "--all", "--geometry", "--format", "json"], &once);
    let [route, shapes, tenfold] = median_costs(5, [route(&once), shapes, route(&tenfold)]);
    seconds("route / measuring all shapes", route.seconds, shapes.seconds, 3.0);
    seconds("route on ten times the building / once", tenfold.seconds, route.seconds, 12.0);
}

fn rules(bench: &Bench) {
    let small = bench.grown("small.ifc", 10);
    let rules = ["check", "--no-config", "--select", "syntax,schema,where"];
    let [ours] = median_costs(5, [run(binary(), &rules, &small)]);
    let [theirs] = median_costs(1, [run(python_with_ifcopenshell(), &["-c", VALIDATE], &small)]);
    seconds("schema rules on 10 MB / IfcOpenShell's", ours.seconds, theirs.seconds, 0.01);
}

fn large(bench: &Bench) {
    let files = [&bench.grown("large.ifc", 1000), &bench.usual];
    let [large, usual] = median_costs(5, files.map(|file| run(binary(), &["tree"], file)));
    seconds("tree on 1 GB / on 100 MB", large.seconds, usual.seconds, 12.0);
    let check = |file| run(binary(), &["check", "--no-config"], file);
    let [large, usual] = median_costs(1, files.map(|file| check(file.as_path())));
    seconds("check on 1 GB / on 100 MB", large.seconds, usual.seconds, 12.0);
}

fn run(program: impl AsRef<Path>, arguments: &[&str], file: &Path) -> Command {
    let mut command = Command::new(program.as_ref());
    command.args(arguments).arg(file);
    command
}

fn seconds(what: &str, ours: f64, theirs: f64, target: f64) {
    row(
        what,
        [ours, theirs].map(|seconds| format!("{:.0} ms", seconds * 1e3)),
        ours / theirs,
        target,
    );
}

fn memory(what: &str, ours: f64, file: f64, target: f64) {
    row(what, [ours, file].map(|bytes| format!("{:.0} MB", bytes / 1e6)), ours / file, target);
}

fn row(what: &str, [ours, theirs]: [String; 2], ratio: f64, target: f64) {
    let verdict = if ratio <= target { "" } else { "  missed" };
    println!("{what:<44}{ours:>10}{theirs:>10}{ratio:>8.3}{target:>8}{verdict}");
}

fn python_with_ifcopenshell() -> PathBuf {
    // Its rules are run with pytest's assertions.
    python_with("ifcopenshell", &["ifcopenshell==0.9.*", "pytest"])
}

/// Installs the packages in a folder of this name beside the build, the first time.
fn python_with(name: &str, packages: &[&str]) -> PathBuf {
    let environment = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let python = environment.join("bin/python");
    let succeeds = |command: &mut Command| command.status().is_ok_and(|status| status.success());
    if !python.exists() {
        assert!(succeeds(Command::new("python3").args(["-m", "venv"]).arg(&environment)));
    }
    let install = ["-m", "pip", "install", "-q", "--disable-pip-version-check"];
    let is_installed = succeeds(Command::new(&python).args(install).args(packages));
    assert!(is_installed, "{name} could not be installed");
    python
}

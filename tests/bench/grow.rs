//! Makes a large model from a small one, by building it again and again on plots side by side.

use std::fs::{self, File};
use std::io::{BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

use foldhash::{HashMap, HashSet};
use regex::bytes::Regex;

const PLOTS_IN_A_ROW: u64 = 32;
const PLOT_METRES: f64 = 200.0;

/// The project's name starts with this and the number of the export.
pub const EXPORT: &str = "Export ";

pub struct Seed {
    header: Vec<u8>,
    records: Vec<Record>,
    /// The project and its contexts, with all that they use. These are not repeated.
    common: HashSet<u64>,
    /// Instance numbers for one plot: the seed's own, and three for the plot's placement.
    stride: u64,
    pub units_in_a_metre: f64,
}

struct Record {
    id: u64,
    pieces: Vec<Piece>,
}

enum Piece {
    Text(Vec<u8>),
    Number(u64),
    GlobalId(Vec<u8>),
    /// The parent of a placement that had none.
    Plot,
    ProjectName,
    /// Of the one extrusion that each export makes longer.
    Depth(f64),
}

impl Seed {
    pub fn read(path: &Path) -> Seed {
        let text = fs::read(path).expect("the model cannot be read");
        let pattern = |source: &str| Regex::new(&format!("(?s-u){source}")).unwrap();
        let records = pattern(r"#(\d+)\s*=\s*(\w+)(?:[^';]|'[^']*')*;");
        let tokens = pattern(concat!(
            r"(?<guid>\(\s*'[0-3][\w$]{21}')|'[^']*'|#(?<number>\d+)",
            r"|(?<plot>IFCLOCALPLACEMENT\s*\(\s*\$)|,\s*(?<last>\d+\.\d*)\s*\)\s*;"
        ));
        let number = |digits: &[u8]| str::from_utf8(digits).unwrap().parse::<u64>().unwrap();
        let (mut roots, mut has_depth) = (Vec::new(), false);
        let parsed = records.captures_iter(&text).map(|record| {
            let (whole, id, mut at) = (&record[0], number(&record[1]), 0);
            let is_project = &record[2] == b"IFCPROJECT";
            let mut is_named = !is_project;
            if is_project || record[2].ends_with(b"REPRESENTATIONSUBCONTEXT") {
                roots.push(id);
            }
            let mut pieces = Vec::new();
            for token in tokens.captures_iter(whole) {
                let span = token.get_match().range();
                let (start, end, piece) = match (token.name("guid"), token.name("number")) {
                    (Some(_), _) => (
                        span.end - 23,
                        span.end - 1,
                        Piece::GlobalId(whole[span.end - 23..span.end - 1].into()),
                    ),
                    (_, Some(digits)) => {
                        (span.start, span.end, Piece::Number(number(digits.as_bytes())))
                    }
                    _ if token.name("plot").is_some() => (span.end - 1, span.end, Piece::Plot),
                    _ if let Some(last) = token.name("last") => {
                        if has_depth || &record[2] != b"IFCEXTRUDEDAREASOLID" {
                            continue;
                        }
                        has_depth = true;
                        let depth = str::from_utf8(last.as_bytes()).unwrap().parse().unwrap();
                        (last.start(), last.end(), Piece::Depth(depth))
                    }
                    // Before the first comma stands a GlobalId, even if it is not a valid one.
                    _ if !is_named && whole[..span.start].contains(&b',') => {
                        is_named = true;
                        (span.start + 1, span.start + 1, Piece::ProjectName)
                    }
                    _ => continue,
                };
                pieces.extend([Piece::Text(whole[at..start].into()), piece]);
                at = end;
            }
            pieces.push(Piece::Text([&whole[at..], b"\n"].concat()));
            Record { id, pieces }
        });
        let parsed: Vec<Record> = parsed.collect();
        let units = [("'FOOT'", 1.0 / 0.3048), ("'INCH'", 1.0 / 0.0254), (r"\.MILLI", 1000.0)];
        let is_used = |name| pattern(&format!(r"(?i)LENGTHUNIT\.,\s*{name}")).is_match(&text);
        let unit = units.into_iter().find(|&(name, _)| is_used(name));
        Seed {
            header: text[..records.find(&text).expect("not a plain IFC file").start()].into(),
            common: used_by(roots, &parsed),
            stride: parsed.iter().map(|record| record.id).max().unwrap_or(0) + 3,
            units_in_a_metre: unit.map_or(1.0, |(_, in_a_metre)| in_a_metre),
            records: parsed,
        }
    }

    /// Each export has the same elements under other instance numbers, and one shape has changed.
    pub fn grow(&self, path: &Path, bytes: u64, export: u64) -> PathBuf {
        self.build(path, export, |written, _| written >= bytes)
    }

    pub fn repeat(&self, path: &Path, plots: u64, export: u64) -> PathBuf {
        self.build(path, export, |_, built| built >= plots)
    }

    fn build(&self, path: &Path, export: u64, is_enough: impl Fn(u64, u64) -> bool) -> PathBuf {
        let mut out = BufWriter::new(File::create(path).unwrap());
        out.write_all(&self.header).unwrap();
        for plot in 0.. {
            self.write_plot(&mut out, plot, export).unwrap();
            if is_enough(out.stream_position().unwrap(), plot + 1) {
                break;
            }
        }
        out.write_all(b"ENDSEC;\nEND-ISO-10303-21;\n").unwrap();
        out.into_inner().unwrap().sync_all().unwrap();
        path.to_owned()
    }

    fn write_plot(&self, out: &mut impl Write, plot: u64, export: u64) -> std::io::Result<()> {
        let number =
            |id: u64| export + id + if self.common.contains(&id) { 0 } else { plot * self.stride };
        let [point, axes, placement] = [2, 1, 0].map(|back| number(self.stride - back));
        let records =
            self.records.iter().filter(|record| plot == 0 || !self.common.contains(&record.id));
        for piece in records.flat_map(|record| &record.pieces) {
            match piece {
                Piece::Text(text) => out.write_all(text)?,
                Piece::Number(id) => write!(out, "#{}", number(*id))?,
                Piece::GlobalId(guid) => out.write_all(&on_plot(guid, plot))?,
                Piece::Plot => write!(out, "#{placement}")?,
                Piece::ProjectName => write!(out, "{EXPORT}{export} ")?,
                Piece::Depth(depth) => {
                    let growth = if plot == 0 { export as f64 / 100.0 } else { 0.0 };
                    write!(out, "{:.9}", depth * (1.0 + growth))?;
                }
            }
        }
        let [x, y] = [plot % PLOTS_IN_A_ROW, plot / PLOTS_IN_A_ROW]
            .map(|n| n as f64 * PLOT_METRES * self.units_in_a_metre);
        writeln!(out, "#{point}=IFCCARTESIANPOINT(({x:.6},{y:.6},0.));")?;
        writeln!(out, "#{axes}=IFCAXIS2PLACEMENT3D(#{point},$,$);")?;
        writeln!(out, "#{placement}=IFCLOCALPLACEMENT($,#{axes});")
    }
}

fn used_by(mut pending: Vec<u64>, records: &[Record]) -> HashSet<u64> {
    let by_id: HashMap<u64, &Record> = records.iter().map(|record| (record.id, record)).collect();
    let mut used = HashSet::default();
    while let Some(id) = pending.pop() {
        let pieces = by_id.get(&id).filter(|_| used.insert(id)).into_iter().flat_map(|r| &r.pieces);
        pending.extend(
            pieces.filter_map(|piece| if let Piece::Number(id) = piece { Some(*id) } else { None }),
        );
    }
    used
}

/// Turns ten digits on, by amounts so scattered that even GlobalIds in sequence stay apart.
fn on_plot(guid: &[u8], plot: u64) -> Vec<u8> {
    const DIGITS: &[u8] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$";
    let (mut guid, turns) = (guid.to_vec(), plot.wrapping_mul(0x9E37_79B9_7F4A_7C15));
    for (place, digit) in guid[9..19].iter_mut().enumerate() {
        let value = DIGITS.iter().position(|known| known == digit).unwrap();
        *digit = DIGITS[(value + (turns >> (6 * place)) as usize % 64) % 64];
    }
    guid
}

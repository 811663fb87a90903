//! Random edits of a model that has one record a line, as between two exports.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use regex::{Captures, Regex};

#[derive(Clone, Copy, Debug)]
pub enum EditKind {
    Name,
    Value,
    Point,
    Depth,
    Placement,
    DeleteElement,
    DeleteRecord,
    Copy,
    Unit,
    Renumber,
}

#[derive(Clone, Debug)]
pub struct Edit {
    /// Which of a project's two files is exported.
    pub file: usize,
    kind: EditKind,
    places: [Index; 2],
    amount: u32,
}

const ELEMENT: &str = r"=IFC(WALL|SLAB|DOOR|RAMPFLIGHT|STAIRFLIGHT|RAILING|SPACE|DUCTSEGMENT)\(";

/// One of each kind, in any order.
pub fn edits() -> impl Strategy<Value = Vec<Edit>> {
    use EditKind::*;
    let kinds =
        [Name, Value, Point, Depth, Placement, DeleteElement, DeleteRecord, Copy, Unit, Renumber];
    let edit = |kind| {
        (select(vec![0, 0, 1]), any::<[Index; 2]>(), 2_u32..9)
            .prop_map(move |(file, places, amount)| Edit { file, kind, places, amount })
    };
    Vec::from(kinds.map(edit)).prop_shuffle()
}

impl Edit {
    /// Edits every so many of the records that it suits, so that some rule is likely to notice.
    pub fn applied_to(&self, text: &str) -> String {
        let amount = f64::from(self.amount);
        let scaled = |found: &Captures| {
            format!("{}{:.3}", &found[1], (found[2].parse::<f64>().unwrap() + 1.0) * amount / 4.0)
        };
        match self.kind {
            EditKind::Name => self.replace(text, r"(,[$#]\d*,)'[^']*'", |found| {
                format!("{}'Pset_{amount}'", &found[1])
            }),
            EditKind::Value => self.replace(text, r"(MEASURE\(|QUANTITY.*,\$,)(\d+\.\d*)", scaled),
            EditKind::Point => self.replace(text, r"(CARTESIANPOINT\(\()(-?\d+\.\d*)", scaled),
            EditKind::Depth => self.replace(text, r"(EXTRUDEDAREASOLID.*,)(\d+\.\d*)", scaled),
            EditKind::Placement => {
                let axes = Regex::new(r"(#\d+)=IFCAXIS2PLACEMENT3D").unwrap();
                let all = Vec::from_iter(axes.captures_iter(text));
                let other = &self.places[1].get(&all)[1];
                self.replace(text, r"(LOCALPLACEMENT\([^,]*,)#\d+", |own| own[1].to_owned() + other)
            }
            EditKind::DeleteElement => self.replace(text, &format!(".*{ELEMENT}.*"), |_| "".into()),
            EditKind::DeleteRecord => self.replace(text, r"#\d+=.*", |_| "".into()),
            EditKind::Copy => self.replace(text, &format!(r"#(\d+)({ELEMENT}'.)..(.*)"), |found| {
                format!("{}\n#{}0000000{}zz{}", &found[0], &found[1], &found[2], &found[4])
            }),
            EditKind::Unit => {
                self.replace(text, r"LENGTHUNIT\.,[^,]*", |_| "LENGTHUNIT.,.CENTI.".into())
            }
            EditKind::Renumber => self.renumbered(text),
        }
    }

    fn replace(&self, text: &str, pattern: &str, with: impl Fn(&Captures) -> String) -> String {
        const MOST_EDITED: usize = 4;
        let pattern = Regex::new(pattern).unwrap();
        let step = pattern.find_iter(text).count().div_ceil(MOST_EDITED).max(1);
        let mut number = self.places[0].index(step);
        let edited = pattern.replace_all(text, |found: &Captures| {
            number += 1;
            if number.is_multiple_of(step) { with(found) } else { found[0].to_owned() }
        });
        edited.into_owned()
    }

    /// The records also come in the opposite order.
    fn renumbered(&self, text: &str) -> String {
        let shifted = |found: &Captures| {
            format!("#{}", found[1].parse::<u64>().unwrap() + u64::from(self.amount))
        };
        let text = Regex::new(r"#(\d+)").unwrap().replace_all(text, shifted);
        let mut lines: Vec<_> = text.lines().collect();
        let records = lines.iter().position(|line| line.starts_with('#')).unwrap()..lines.len() - 2;
        lines[records].reverse();
        lines.join("\n")
    }
}

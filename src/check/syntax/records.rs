//! Damaged records, and the text in their strings.

use memchr::memchr;

use super::damage::{has_problem_at, last_record};
use super::header::HEADER;
use crate::check::records::each_record;
use crate::check::{Context, Finding, FixIn, Harm, Rule, Severity};
use crate::model::Model;
use crate::step::{self, Fault, File, Parameter, Problem, Text};
use crate::text::{Fact, count, message, quoted};

pub const RULES: [Rule; 8] =
    [TRUNCATED, DAMAGED_RECORD, BAD_VALUE, STRAY_TEXT, REPEATED_ID, XML, BACKSLASH, ENCODING];

const TRUNCATED: Rule = Rule {
    name: "syntax/truncated",
    title: "File is cut short",
    severity: Severity::Error,
    fix_in: FixIn::Export,
    harm: Harm::Unusable,
    checks: "The file ends with END-ISO-10303-21, or as ifcXML with the end tag of its root.",
    why: "A file without its end was cut short while it was written, copied or sent, and any part \
          of the model may be missing. References into the missing part are not reported.",
    advice: "Wait for the export to finish, make room on the disk, or fetch the file again.",
};

const DAMAGED_RECORD: Rule = Rule {
    name: "syntax/damaged-record",
    title: "Damaged line in the file",
    severity: Severity::Error,
    fix_in: FixIn::Export,
    harm: Harm::Unusable,
    checks: "Each record closes its strings, comments and brackets, doubles the quotes inside its \
             strings, and ends with a semicolon.",
    why: "Most programs refuse such a file, or lose the records that follow. ifcwalk reads what it \
          can of the record, and applies no other rule to it.",
    advice: "Export again. If the fault stays, look for an apostrophe in the name of the element, \
             or correct the line in a text editor.",
};

const BAD_VALUE: Rule = Rule {
    name: "syntax/bad-value",
    title: "Value that cannot be read",
    severity: Severity::Error,
    fix_in: FixIn::Model,
    harm: Harm::Elements,
    checks: "Each value is a number, a string, an enumeration item, a reference, a list, $ or *.",
    why: "Text such as -1.#IND or nan is left by a calculation that failed in the exporter. No \
          program can read it as a value.",
    advice: "Model the element again: it often has an edge of no length, or a value that is \
             divided by zero.",
};

const STRAY_TEXT: Rule = Rule {
    name: "syntax/stray-text",
    title: "Stray text in the file",
    severity: Severity::Error,
    fix_in: FixIn::Export,
    harm: Harm::Data,
    checks: "The file holds only records, comments, its header and the marks of its sections.",
    why: "Other text is what remains of a damaged record, a merge conflict or two files joined. It \
          is left out, with whatever it described.",
    advice: "Delete the text or restore the record, or export again.",
};

const REPEATED_ID: Rule = Rule {
    name: "syntax/repeated-id",
    title: "Two records with one number",
    severity: Severity::Error,
    fix_in: FixIn::Export,
    harm: Harm::Unusable,
    checks: "No two records have the same instance number.",
    why: "A reference to the number is ambiguous. ifcwalk keeps the first record; other programs \
          keep the last.",
    advice: "Merge models in an IFC tool, not by joining their text. After an edit by hand, give \
             the new record a number that is not in use.",
};

const XML: Rule = Rule {
    name: "syntax/xml",
    title: "Faulty XML",
    severity: Severity::Error,
    fix_in: FixIn::Export,
    harm: Harm::Unusable,
    checks: "An ifcXML file is well formed, and its elements and references are those of its \
             schema.",
    why: "What cannot be read is left out, with whatever it described.",
    advice: "Correct the line in a text editor, or export again, best as an .ifc file.",
};

const BACKSLASH: Rule = Rule {
    name: "syntax/backslash",
    title: "Lone backslash in a text",
    severity: Severity::Warning,
    fix_in: FixIn::Exporter,
    harm: Harm::Form,
    checks: "Each backslash in a string is doubled, or starts an escape of ISO 10303-21.",
    why: "ifcwalk keeps a bare backslash as it is, but strict programs refuse the file.",
    advice: "Take the backslash out of the name or path in the authoring tool, and tell the maker \
             of the exporter.",
};

const ENCODING: Rule = Rule {
    name: "syntax/encoding",
    title: "Text in a local code page",
    severity: Severity::Note,
    fix_in: FixIn::Exporter,
    harm: Harm::Form,
    checks: "Text beyond ASCII is written with escapes, or as UTF-8.",
    why: "The file does not say which code page other text is in. It is read as Windows-1252, \
          which is right for western European languages and garbles the others.",
    advice: "If names look wrong, give the code page with --encoding, such as windows-1251 or \
             shift_jis. A newer exporter may write text that every program can read.",
};

pub fn check(context: &Context) -> Vec<Finding> {
    let model = context.model;
    let (file, skim) = (&model.file, model.skim());
    let cut = cut_statement(file);
    let is_own = |p: &&Problem| Some(p.offset) != cut || p.fault == Fault::Truncated;
    let mut findings: Vec<Finding> =
        file.problems().iter().filter(is_own).map(|problem| reported(model, problem)).collect();

    let found = each_record(context, |record, found| {
        if !skim.is_sound(record.handle()) && Some(record.offset()) != cut {
            found.extend(in_record(model, record.handle().record()));
        }
    });
    let (in_code_page, others): (Vec<_>, Vec<_>) =
        found.into_iter().partition(|finding| finding.rule == ENCODING.name);
    findings.extend(others);
    findings.extend(in_code_page.first().map(|first| {
        let message = message!(
            "Text in {} is not UTF-8 and is read as Windows-1252, such as {}; if that looks \
             wrong, name its code page with --encoding",
            Fact::detail(count(in_code_page.len(), "record")),
            Fact::detail(&first.message)
        );
        Finding { message, ..first.clone() }
    }));
    findings
}

/// Where the statement starts that the end of a truncated file cuts, which is no fault of its own.
fn cut_statement(file: &File) -> Option<usize> {
    let unreadable = file.problems().iter().rfind(|problem| problem.fault != Fault::Truncated);
    let marker = file.markers().last().map(|&(offset, _)| offset);
    let last = last_record(file).max(marker).max(unreadable.map(|problem| problem.offset));
    last.filter(|_| !file.is_complete())
}

fn reported(model: &Model, Problem { offset, id, fault }: &Problem) -> Finding {
    let rule = match fault {
        Fault::Truncated => TRUNCATED,
        Fault::Unreadable(_) | Fault::TextAfterEnd => STRAY_TEXT,
        Fault::RepeatedId(_) => REPEATED_ID,
        Fault::BadValue(_) => BAD_VALUE,
        Fault::Xml(_) => XML,
        _ if is_header_entry(&model.file, *offset) => HEADER,
        _ => DAMAGED_RECORD,
    };
    let words = model.describe(fault);
    // The reader's sentences quote instance numbers, which the next export changes.
    let cause: String = match fault {
        Fault::Unreadable(_) => "no record".into(),
        _ => words.chars().filter(|c| !c.is_ascii_digit()).collect(),
    };
    let message = message!("{}", Fact::Detail(words));
    let subject = id.and_then(|id| model.by_id(id)).filter(|subject| subject.offset() == *offset);
    match subject {
        Some(subject) => rule.on(subject, message).caused_by(cause),
        None => rule.at(*offset, message).caused_by(cause),
    }
}

fn is_header_entry(file: &File, offset: usize) -> bool {
    let Ok(position) = file.markers().binary_search_by_key(&offset, |&(at, _)| at) else {
        return false;
    };
    let (_, statement) = &file.markers()[position];
    statement.get(..5).is_some_and(|word| word.eq_ignore_ascii_case(b"FILE_"))
}

/// The first thing wrong in a record that the scan found sound.
fn in_record(model: &Model, record: u32) -> Option<Finding> {
    let file = &model.file;
    let offset = file.offset(record);
    let fault = file.fault(record);
    if fault.is_none() && is_plain(file, record) || has_problem_at(file, offset) {
        return None;
    }
    if let Some(fault) = fault {
        return Some(reported(model, &Problem { offset, id: Some(file.id(record)), fault }));
    }
    let subject = model.by_id(file.id(record))?;
    strings(file.parameters(record)).find_map(|text| {
        if str::from_utf8(text.0).is_err() {
            return Some(ENCODING.on(subject, quoted(&text.decode())));
        }
        if !text.has_bare_backslash() {
            return None;
        }
        let message = message!("{} has a backslash that is not doubled", quoted(&text.decode()));
        Some(BACKSLASH.on(subject, message).caused_by("bare"))
    })
}

/// Whether the record is ASCII without escapes.
fn is_plain(file: &File, record: u32) -> bool {
    let bytes = file.span(record);
    bytes.is_ascii() && memchr(b'\\', bytes).is_none()
}

/// The strings of a record, as deep as IFC nests them.
fn strings(values: step::List<'_>) -> impl Iterator<Item = Text<'_>> {
    const DEEPEST: usize = 4;
    let mut open = vec![values];
    std::iter::from_fn(move || {
        loop {
            match open.last_mut()?.next() {
                Some(Parameter::Text(text)) => return Some(text),
                Some(Parameter::List(inner) | Parameter::Typed(_, inner))
                    if open.len() < DEEPEST =>
                {
                    open.push(inner);
                }
                Some(_) => {}
                None => _ = open.pop(),
            }
        }
    })
}

//! Saves a report, the table or a drawing, in the format that the file's name ends in.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use super::{Answer, Dialogue, Prompt, refusal};
use crate::plot::SHEET_PIXELS;
use crate::query::Mistake;
use crate::report::findings_format::FindingsFormat;
use crate::report::{format_of_ending, table};
use crate::text::listed;
use crate::tui::panes::Content;
use crate::tui::session::{ReportRequest, Session, write_new};
use crate::tui::status;

struct Save {
    content: Content,
    noun: &'static str,
    /// The usual one first.
    endings: &'static [&'static str],
}

pub fn save(content: Content, session: &Session) -> Prompt {
    let (noun, suffix, endings): (_, _, &[&str]) = match &content {
        Content::Table(_) => ("table", "table", &["csv", "xlsx", "json", "txt"]),
        Content::Drawing(_, view) => ("drawing", *view, &["svg", "png"]),
        Content::View3d(..) => ("view", "3d", &["png"]),
        Content::Report => {
            ("report", "report", &["html", "bcf", "bcfzip", "csv", "json", "sarif", "txt"])
        }
    };
    let name = session.project.first().short_name();
    let stem = name.split('.').next().unwrap_or_default();
    Prompt::new(Save { content, noun, endings }, &format!("{stem}-{suffix}.{}", endings[0]))
}

impl Save {
    fn listed_endings(&self) -> String {
        listed(self.endings.iter().map(|ending| format!(".{ending}")), "or")
    }

    /// With its ending in small letters. A name with none gets the usual one.
    fn path(&self, text: &str) -> Result<(PathBuf, String), Mistake> {
        let mut path = PathBuf::from(text.trim());
        if path.extension().is_none() && !path.is_dir() {
            path.set_extension(self.endings[0]);
        }
        if path.is_file() {
            return Err(refusal("That file exists already. Choose another name."));
        }
        let ending = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        if !self.endings.contains(&&*ending) {
            return Err(refusal(format!("End the name in {}.", self.listed_endings())));
        }
        Ok((path, ending))
    }
}

/// Why a report would not be of the files and the settings as they are now.
fn obstacle_to_report(session: &Session) -> Option<String> {
    if session.reporting.progress().is_some() {
        return Some("The last report is still being written. Try again in a moment.".into());
    }
    if session.reading().is_some() {
        return Some("A file is being read. Try again in a moment.".into());
    }
    let unready = session.files.iter().find_map(|file| Some((file.name(), file.unready.as_ref()?)));
    let cause = status::trouble(session).or(unready.map(|(name, why)| format!("{name}: {why}")))?;
    Some(format!("The report would be out of date: {cause}"))
}

fn report(path: &Path, ending: &str, session: &Session) -> Result<Answer, Mistake> {
    if let Some(obstacle) = obstacle_to_report(session) {
        return Err(refusal(obstacle));
    }
    // A folder that cannot be written to is better found now than after the work.
    write_new(path, &[]).and_then(|()| fs::remove_file(path)).map_err(refusal)?;
    Ok(Answer::Report(ReportRequest {
        path: path.into(),
        format: format_of_ending(ending).unwrap_or(FindingsFormat::Text),
        project: session.project.clone(),
        options: session.configuring.options.clone(),
        baseline: session.accepting.baseline.clone(),
        units: session.units,
    }))
}

impl Dialogue for Save {
    fn title(&self, _: &Session) -> String {
        format!("Save the {} as {}", self.noun, self.listed_endings())
    }

    fn has_list(&self) -> bool {
        false
    }

    fn hint(&self) -> &'static str {
        "Enter save  Esc cancel"
    }

    fn answer(&self, _: usize, text: &str, session: &Session) -> Result<Answer, Mistake> {
        let (path, ending) = self.path(text)?;
        let (model, mut bytes) = (session.project.first().short_name(), Vec::new());
        let out = &mut bytes;
        let made = match (&self.content, &*ending) {
            (Content::Report, _) => return report(&path, &ending, session),
            (Content::Drawing(drawing, _), "png") => {
                out.write_all(&drawing.sheet_image(&model, [SHEET_PIXELS; 2]).png())
            }
            (Content::Drawing(drawing, _), _) => drawing.write_svg(out, &model),
            (Content::View3d(stage, shot), _) => out.write_all(&shot.of(stage).image.png()),
            (Content::Table(rows), "json") => table::json(out, rows),
            (Content::Table(rows), "xlsx") => table::xlsx(out, rows),
            (Content::Table(rows), "txt") => table::text(out, rows),
            (Content::Table(rows), _) => table::csv(out, rows),
        };
        made.and_then(|()| write_new(&path, &bytes)).map_err(refusal)?;
        Ok(Answer::Done(format!("Saved {}", path.display())))
    }
}

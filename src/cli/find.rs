//! `ifcwalk find`

use std::path::PathBuf;

use foldhash::{HashMap, HashSet};
use unicode_width::UnicodeWidthStr;

use super::judging::Judging;
use super::options::{Measuring, Output, Reading, Together};
use super::waiting::with_progress;
use super::{Outcome, say};
use crate::check::{self, Finding};
use crate::config::Settings;
use crate::error::{Error, Result};
use crate::model::{ElementId, Instance};
use crate::progress::Progress;
use crate::project::Project;
use crate::query::{Column, Filter, Hit, Mistake, QueryNote, Search, Table, default_columns};
use crate::report::{element, json, table};
use crate::text::{listed, printable};

/// List the elements that match a search or a filter, or all of them
#[derive(clap::Args)]
pub struct Find {
    /// The model, or - for standard input
    file: PathBuf,
    /// Letters of a name, class, type, Tag, GlobalId or '#id'; the best match comes first
    text: Vec<String>,
    /// Look for TEXT in property values too
    #[arg(long, requires = "text")]
    values: bool,
    /// Keep what this filter describes, such as 'IfcDoor, Pset_DoorCommon.FireRating=EI30'
    #[arg(long, value_name = "QUERY")]
    filter: Option<String>,
    /// What to show, such as 'Name,storey,Qto_WallBaseQuantities.*,measured.slope'
    #[arg(long, value_name = "LIST")]
    columns: Option<String>,
    /// Print a row for each value of these fields, with its count and the totals of --columns
    #[arg(long, value_name = "LIST")]
    group_by: Option<String>,
    /// Order by these columns, shown or not; a - before the list reverses the order
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    sort: Option<String>,
    /// Print only the first N
    #[arg(long, value_name = "N")]
    limit: Option<usize>,
    /// [default: by the ending of --output, or else text]
    #[arg(long, value_enum)]
    format: Option<TableFormat>,
    #[command(flatten)]
    together: Together,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    measuring: Measuring,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten, next_help_heading = "Rules, for a filter or a column on findings")]
    judging: Judging,
}

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
enum TableFormat {
    #[default]
    Text,
    Json,
    Csv,
    Xlsx,
}

impl Find {
    pub fn run(self) -> Result<Outcome> {
        let format = self.output.format(self.format)?;
        if format == TableFormat::Xlsx && self.output.is_terminal() {
            return Err(Error::new("XLSX is no text; name a file with --output"));
        }
        let grouping = parsed("--group-by", self.group_by.as_deref(), Column::parse_list)?;
        let columns = parsed("--columns", self.columns.as_deref(), Column::parse_list)?;
        let sort = self.sort.as_deref().map(|list| list.trim_start_matches('-'));
        // Groups are sorted by their headings, once those are known.
        let order = parsed("--sort", sort.filter(|_| grouping.is_none()), Column::parse_list)?
            .unwrap_or_default();
        let filter = parsed("--filter", self.filter.as_deref(), Filter::parse)?;
        let settings = self.measuring.settings(self.judging.flags(), &self.file)?;
        let project = self.together.open(&self.file, &settings, &self.reading)?;
        let usual = || Column::parse_list(default_columns(project.models().len()));
        let columns = match columns {
            Some(columns) => columns,
            None if grouping.is_some() => Vec::new(),
            None => usual().expect("the default columns are valid"),
        };
        if let Some(filter) = &filter {
            tell("--filter", filter.notes(&project))?;
        }

        let mut all_columns = columns.iter().chain(&order).chain(grouping.iter().flatten());
        let needs_findings =
            filter.iter().any(Filter::needs_findings) || all_columns.any(Column::needs_findings);
        let findings = if needs_findings { findings(&project, &settings)? } else { Vec::new() };
        let filtered = filter.map(|filter| {
            with_progress("filtering", |progress| filter.select(&project, &findings, progress))
        });
        let hits = self.hits(&project);
        let mut elements = found(&project, hits.as_deref(), filtered);
        tell("--columns", Column::notes(&columns, &project, &elements))?;
        tell("--sort", Column::notes(&order, &project, &elements))?;
        let outcome = if elements.is_empty() { Outcome::Flagged } else { Outcome::Done };

        let table = |elements: &[ElementId], columns: &[Column]| {
            with_progress("reading the columns", |progress| {
                Table::new(&project, &findings, elements, columns, settings.units(), progress)
            })
        };
        if let Some(grouping) = &grouping {
            tell("--group-by", Column::notes(grouping, &project, &elements))?;
            let mut all = table(&elements, grouping);
            let by = Vec::from_iter(0..all.headings.len());
            all.append_columns(table(&elements, &columns));
            self.write(format, &self.sorted_groups(all.grouped(&by))?)?;
            return Ok(outcome);
        }
        let mut sorted = table(&elements, &order);
        let is_descending = self.sort.as_ref().is_some_and(|list| list.starts_with('-'));
        for column in (0..sorted.headings.len()).rev() {
            sorted.sort(column, is_descending);
        }
        elements = sorted.rows.iter().map(|row| row.element).collect();
        elements.truncate(self.limit.unwrap_or(usize::MAX));

        if format == TableFormat::Json && self.columns.is_none() {
            let mut all = elements.iter().map(|&one| element::json(&project, project.at(one)));
            self.output.write(|out| all.try_for_each(|one| json::write_line(out, &one)))?;
            return Ok(outcome);
        }
        let mut shown = table(&elements, &columns);
        if self.values && self.columns.is_none() {
            let hits = HashMap::from_iter(hits.iter().flatten().map(|hit| (hit.element, hit)));
            shown.push_column("match", |one| format!("{}: {}", hits[&one].field, hits[&one].text));
        }
        self.write(format, &shown)?;
        Ok(outcome)
    }

    fn sorted_groups(&self, mut groups: Table) -> Result<Table> {
        if let Some(list) = &self.sort {
            for name in list.trim_start_matches('-').rsplit(',').map(str::trim) {
                let Some(column) = groups.headings.iter().position(|heading| heading == name)
                else {
                    let known = listed(&groups.headings, "or");
                    return Err(Error::at(
                        "--sort",
                        format!("groups are sorted by {known}, not by {name}"),
                    ));
                };
                groups.sort(column, list.starts_with('-'));
            }
        }
        groups.rows.truncate(self.limit.unwrap_or(usize::MAX));
        Ok(groups)
    }

    fn write(&self, format: TableFormat, shown: &Table) -> Result<()> {
        // Only text has a place for these.
        for omission in shown.omissions().iter().filter(|_| format != TableFormat::Text) {
            say(&format!("note: {omission}"));
        }
        self.output.write(|out| match format {
            TableFormat::Text if shown.rows.is_empty() => Ok(()),
            TableFormat::Text => table::text(out, shown),
            TableFormat::Json => table::json(out, shown),
            TableFormat::Csv => table::csv(out, shown),
            TableFormat::Xlsx => table::xlsx(out, shown),
        })
    }

    /// None if there is no text to search for.
    fn hits(&self, project: &Project) -> Option<Vec<Hit>> {
        if self.text.is_empty() {
            return None;
        }
        let progress = Progress::default();
        let search = Search::new(project, self.values, &progress);
        Some(search.find(&self.text.join(" "), usize::MAX, &progress).hits)
    }
}

fn findings(project: &Project, settings: &Settings) -> Result<Vec<Finding>> {
    let options = settings.options()?;
    Ok(with_progress("checking", |progress| check::run(project, &options, progress)).findings)
}

/// On standard error. A mistake ends the command.
fn tell(flag: &str, notes: Vec<QueryNote>) -> Result<()> {
    for QueryNote { message, is_mistake } in notes {
        if is_mistake {
            return Err(Error::at(flag, printable(&message)));
        }
        say(&format!("note: {flag}: {}", printable(&message)));
    }
    Ok(())
}

/// What both the search and the filter find, where they are given.
fn found(
    project: &Project,
    hits: Option<&[Hit]>,
    filtered: Option<Vec<ElementId>>,
) -> Vec<ElementId> {
    let Some(hits) = hits else {
        return filtered.unwrap_or_else(|| project.elements().map(Instance::element_id).collect());
    };
    let filtered = filtered.map(HashSet::from_iter);
    let is_kept = |element: &ElementId| filtered.as_ref().is_none_or(|kept| kept.contains(element));
    hits.iter().map(|hit| hit.element).filter(is_kept).collect()
}

/// A mistake is shown under the text, with a mark at its place.
fn parsed<T>(
    flag: &str,
    text: Option<&str>,
    parse: impl Fn(&str) -> std::result::Result<T, Mistake>,
) -> Result<Option<T>> {
    let Some(text) = text else { return Ok(None) };
    parse(text).map(Some).map_err(|Mistake { at, message }| {
        let indent = " ".repeat(printable(&text[..at]).width());
        Error::at(flag, format!("{message}\n  {}\n  {indent}^", printable(text)))
    })
}

//! Short lists to pick from by typing: actions, themes, code profiles and files.

use std::cmp::Reverse;
use std::fs;
use std::path::{Path, PathBuf};

use fuzzy_matcher::FuzzyMatcher;
use fuzzy_matcher::skim::SkimMatcherV2;
use ratatui::style::Style;
use tui_input::Input;

use super::{Answer, Dialogue, Prompt, refusal};
use crate::check::code;
use crate::config::{Colours, Settings};
use crate::error::{Error, Result};
use crate::query::Mistake;
use crate::sort::Sort;
use crate::text::{natural_order, number};
use crate::tui::keys::Keymap;
use crate::tui::session::{OpenFile, Session, Source};
use crate::tui::theme::{self, Theme};
use crate::tui::widgets::Cells;

struct MenuEntry {
    value: String,
    label: String,
    remark: String,
}

struct Menu {
    title: String,
    entries: Vec<MenuEntry>,
    /// Positions in `entries`, best first, each with the letters that match.
    shown: Vec<(usize, Vec<usize>)>,
    /// Is given the entry's value, or the text as typed if it is a path or matches none.
    choose: Box<Choose>,
    takes_paths: bool,
}

type Choose = dyn Fn(&str) -> Result<Answer>;

/// What may be typed in place of an entry.
#[derive(PartialEq)]
enum Typed {
    Nothing,
    Path,
}

fn menu(
    title: &str,
    typed: Typed,
    entries: impl Iterator<Item = MenuEntry>,
    choose: impl Fn(&str) -> Result<Answer> + 'static,
) -> Prompt {
    let choose = Box::new(choose);
    Prompt::new(
        Menu {
            title: title.into(),
            entries: entries.collect(),
            shown: Vec::new(),
            choose,
            takes_paths: typed == Typed::Path,
        },
        "",
    )
}

fn plain(name: impl Into<String>) -> MenuEntry {
    let value = name.into();
    MenuEntry { label: value.clone(), value, remark: String::new() }
}

/// `actions` has each name with what it does.
pub fn palette(
    actions: impl Iterator<Item = (&'static str, &'static str)>,
    keymap: &Keymap,
) -> Prompt {
    let actions: Vec<_> = actions.collect();
    let entries = actions.clone().into_iter().map(|(name, about)| MenuEntry {
        value: name.into(),
        label: format!("{name:<16} {about}"),
        remark: keymap.keys(name).join(" "),
    });
    menu("Actions", Typed::Nothing, entries, move |chosen| {
        let action = actions.iter().find(|(name, _)| *name == chosen);
        action.map(|(name, _)| Answer::Action(name)).ok_or(Error::new("No action matches."))
    })
}

pub fn themes(colours: Colours) -> Prompt {
    menu("Theme", Typed::Path, theme::names().into_iter().map(plain), move |name| {
        Ok(Answer::Theme(Theme::load(&name.into(), colours)?.into()))
    })
}

pub fn codes() -> Prompt {
    let names = code::BUILT_IN.into_iter().chain([Settings::NO_CODE]);
    menu("Building code, or the path of a profile", Typed::Path, names.map(plain), |name| {
        Settings { code: Some(name.into()), ..Settings::default() }.options()?;
        Ok(Answer::Code(name.into()))
    })
}

pub fn open_files(files: &[OpenFile]) -> Prompt {
    let entries = files.iter().enumerate().map(|(position, file)| MenuEntry {
        value: format!("file {position}"),
        label: file.name().into(),
        remark: match &file.unready {
            Some(unready) if file.model.is_none() => unready.to_string(),
            _ if file.is_hidden => "hidden".into(),
            _ => "shown".into(),
        },
    });
    menu("Hide or show a file", Typed::Nothing, entries, |chosen| {
        let position = chosen.strip_prefix("file ").and_then(|number| number.parse().ok());
        position.map(Answer::HideOrShow).ok_or(Error::new("No open file matches."))
    })
}

pub fn files() -> Prompt {
    let entry = |path: PathBuf| {
        let megabytes = fs::metadata(&path).map_or(0, |file| file.len()) as f64 / 1e6;
        let remark = format!("{} MB", number((megabytes * 10.0).ceil() / 10.0));
        MenuEntry { remark, ..plain(path.strip_prefix(".").unwrap_or(&path).to_string_lossy()) }
    };
    let demo = MenuEntry { value: String::new(), ..plain("The demo building") };
    let entries = models_near(Path::new(".")).into_iter().map(entry).chain([demo]);
    menu("Open a model from this folder, or type its path", Typed::Path, entries, |path| {
        if path.is_empty() {
            return Ok(Answer::Open(Source::demo()));
        }
        fs::metadata(path).map_err(|error| Error::at(path, error))?;
        Ok(Answer::Open(vec![Source::File(path.into())]))
    })
}

/// The folder's own models, then those of the folders directly inside it.
fn models_near(folder: &Path) -> Vec<PathBuf> {
    const MOST_FOLDERS: usize = 50;
    let mut paths = entries_of(folder);
    let folders = paths.iter().filter(|path| path.is_dir()).take(MOST_FOLDERS);
    let inside = Vec::from_iter(folders.flat_map(|folder| entries_of(folder)));
    paths.extend(inside);
    paths.retain(|path| {
        let name = path.to_string_lossy().to_lowercase();
        [".ifc", ".ifczip", ".ifcxml", ".ifc.gz"].iter().any(|ending| name.ends_with(ending))
    });
    paths
}

fn entries_of(folder: &Path) -> Vec<PathBuf> {
    /// The browser's own thread lists the folder, so a huge one must not hold it up.
    const MOST_ENTRIES: usize = 2000;
    let entries = fs::read_dir(folder).into_iter().flatten().flatten().take(MOST_ENTRIES);
    let visible = entries.filter(|entry| !entry.file_name().to_string_lossy().starts_with('.'));
    let mut paths: Vec<_> = visible.map(|entry| entry.path()).collect();
    paths.order_by(|a, b| natural_order(&a.to_string_lossy(), &b.to_string_lossy()));
    paths
}

impl Dialogue for Menu {
    fn title(&self, _: &Session) -> String {
        self.title.clone()
    }

    fn hint(&self) -> &'static str {
        "Type to narrow the list  Enter choose  Esc cancel"
    }

    fn refresh(&mut self, _: &Session, input: &Input) {
        let (matcher, text) = (SkimMatcherV2::default().ignore_case(), input.value().trim());
        let mut found: Vec<_> = (self.entries.iter().enumerate())
            .filter_map(|(n, entry)| Some((n, matcher.fuzzy_indices(&entry.label, text)?)))
            .collect();
        found.order_by_key(|&(n, (score, _))| {
            (text.is_empty() || self.entries[n].value != text, Reverse(score))
        });
        self.shown = found.into_iter().map(|(n, (_, marks))| (n, marks)).collect();
    }

    fn choices(&self) -> usize {
        self.shown.len()
    }

    fn describe(&self, choice: usize, cells: Cells, theme: &Theme, _: &Session) -> Cells {
        let (entry, marks) = &self.shown[choice];
        let MenuEntry { label, remark, .. } = &self.entries[*entry];
        let room = cells.room.saturating_sub(18).min(84).max(cells.room / 2);
        let cells =
            cells.within(room, |cells| cells.marked(label, marks, Style::new(), theme.matched));
        cells.gap(2).text(remark, theme.key)
    }

    fn answer(
        &self,
        choice: usize,
        text: &str,
        _: &Session,
    ) -> std::result::Result<Answer, Mistake> {
        let is_path = self.takes_paths && choice == 0 && Path::new(text.trim()).is_file();
        let chosen = self.shown.get(choice).filter(|_| !is_path);
        let value = chosen.map_or(text.trim(), |(entry, _)| &self.entries[*entry].value);
        (self.choose)(value).map_err(refusal)
    }
}

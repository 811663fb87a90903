//! How a drawing of several files tells them apart: all but one get a letter.

use super::Role;
use super::drawing::{Drawing, DrawnFile, Figure, short};
use crate::model::FileId;
use crate::project::Project;
use crate::text::fit;

/// Without `l`, `o`, `v` and `x`, which look like a line, a device, an arrow and an old outline.
pub const LETTERS: &str = "abcdefghijkmnpqrstuwyz";
const NOT_HERE: &str = " (not here)";
/// In columns: what a name keeps, even if its remark then makes the entry too long.
const SHORTEST_NAME: usize = 12;

impl Drawing {
    /// Each file takes the first free letter of the words that only its name has, so that
    /// `house-mep.ifc` beside `house.ifc` is `m`. A single file needs none.
    pub(super) fn letter_files(&mut self, project: &Project, plain: FileId) {
        if !project.has_several_files() {
            return;
        }
        let plain_words =
            project.model(plain).map(|model| words(&model.short_name())).unwrap_or_default();
        let mut free = LETTERS.to_owned();
        for model in project.models() {
            let (name, mut letter) = (short(&model.short_name()), None);
            if model.id != plain {
                if free.is_empty() {
                    free = LETTERS.to_owned();
                }
                let own: String =
                    words(&name).into_iter().filter(|word| !plain_words.contains(word)).collect();
                letter = own.chars().chain(free.chars()).find(|&one| free.contains(one));
                free.retain(|one| Some(one) != letter);
            }
            self.files.push(DrawnFile { id: model.id, name, letter, is_in_view: true });
        }
    }

    /// For a finished drawing, so that the key can say which files it lacks.
    pub(super) fn note_files_in_view(&mut self) {
        for file in &mut self.files {
            let mut in_view = self.figures.iter().filter(|figure| figure.bounds.meets(self.focus));
            file.is_in_view =
                in_view.any(|figure| figure.element.is_some_and(|one| one.file == file.id));
        }
    }

    /// Each file and each system: its letter, and its name in about this many columns.
    pub(super) fn key(&self, columns: usize) -> Vec<(Option<char>, String)> {
        let files = self.files.iter().map(|file| {
            let remark = if file.is_in_view { "" } else { NOT_HERE };
            let name = fit(&file.name, columns.saturating_sub(remark.len()).max(SHORTEST_NAME));
            (file.letter, format!("{name}{remark}"))
        });
        let systems =
            self.systems.iter().map(|(letter, name)| (Some(*letter), fit(name, columns).into()));
        files.chain(systems).collect()
    }

    /// The letter of a figure's system, or else of its file. What stands out for another reason has none.
    pub(super) fn letter_of(&self, figure: &Figure) -> Option<char> {
        let element = figure.element.filter(|_| figure.role <= Role::Overlay)?;
        if let Some(&letter) = self.system_letters.get(&element) {
            return Some(letter);
        }
        self.files.iter().find(|file| file.id == element.file)?.letter
    }
}

fn words(name: &str) -> Vec<String> {
    name.split(|c: char| !c.is_alphanumeric()).map(str::to_lowercase).collect()
}

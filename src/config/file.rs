//! TOML files whose values remember their line, so that a mistake found later can name it.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Deserializer, de};
use toml::Spanned;

use crate::error::{Error, Result};
use crate::source;

pub struct TomlFile {
    pub path: PathBuf,
    pub text: String,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Setting {
    pub value: String,
    /// The file and line, unless it came from a flag.
    origin: Option<(PathBuf, usize)>,
}

/// Several strings, or one standing alone.
#[derive(Deserialize)]
#[serde(transparent)]
pub struct StringList(Spanned<OneOrMany>);

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a string or a list of strings")]
enum OneOrMany {
    One(String),
    Many(Vec<String>),
}

/// `version = 1`, which may be left out.
#[derive(Default)]
pub struct FormatVersion;

impl<'de> Deserialize<'de> for FormatVersion {
    fn deserialize<D: Deserializer<'de>>(from: D) -> std::result::Result<Self, D::Error> {
        match u32::deserialize(from)? {
            1 => Ok(FormatVersion),
            other => Err(de::Error::custom(format!(
                "this ifcwalk reads version 1 of the format, not version {other}"
            ))),
        }
    }
}

impl TomlFile {
    pub fn read(path: &Path) -> Result<TomlFile> {
        Ok(TomlFile { path: path.to_owned(), text: source::read_text(path)? })
    }

    pub fn parse<T: de::DeserializeOwned>(&self) -> Result<T> {
        source::parse_toml(&self.path.display().to_string(), &self.text)
    }

    pub fn setting(&self, value: Spanned<String>) -> Setting {
        self.setting_at(value.span().start, value.into_inner())
    }

    pub fn list(&self, list: Option<StringList>) -> Vec<Setting> {
        let Some(StringList(list)) = list else { return Vec::new() };
        let mut at = list.span().start;
        let values = match list.into_inner() {
            OneOrMany::One(value) => vec![value],
            OneOrMany::Many(values) => values,
        };
        let with_line = |value: String| {
            // A list may run over several lines.
            at += self.text[at..].find(&value).unwrap_or(0);
            self.setting_at(at, value)
        };
        values.into_iter().map(with_line).collect()
    }

    fn setting_at(&self, offset: usize, value: String) -> Setting {
        let line = 1 + self.text[..offset].matches('\n').count();
        Setting { value, origin: Some((self.path.clone(), line)) }
    }
}

impl Setting {
    /// What holds as if the first line of this file said it.
    pub fn usual(file: &Path, value: &str) -> Setting {
        Setting { value: value.to_owned(), origin: Some((file.to_owned(), 1)) }
    }

    pub fn error(&self, cause: impl Display) -> Error {
        match &self.origin {
            Some((file, line)) => Error::at(format_args!("{}:{line}", file.display()), cause),
            None => Error::new(cause),
        }
    }

    pub fn is_flag(&self) -> bool {
        self.origin.is_none()
    }

    /// The value as a path, which starts from the folder of the file that gives it.
    pub fn path(&self) -> PathBuf {
        let folder = self.origin.as_ref().and_then(|(file, _)| file.parent());
        folder.unwrap_or(Path::new("")).join(&self.value)
    }
}

impl From<&str> for Setting {
    fn from(value: &str) -> Setting {
        Setting { value: value.to_owned(), origin: None }
    }
}

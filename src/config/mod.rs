//! What the user has set: in their own config file, in a project's `ifcwalk.toml`, and by flags.

mod clashes;
mod file;
mod places;
mod settings;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::env;
use std::path::PathBuf;

use etcetera::BaseStrategy;
use serde::Deserialize;
use toml::Spanned;

pub use clashes::ClashSettings;
pub use file::{FormatVersion, Setting, TomlFile};
pub use places::MovedFile;
pub use settings::{Layers, Settings};

use crate::error::Result;
use crate::platform;
use crate::text::DisplayUnits;
use file::StringList;

/// How many colours the terminal shows.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Colours {
    True,
    #[serde(rename = "256")]
    #[value(name = "256")]
    Indexed,
    #[serde(rename = "16")]
    #[value(name = "16")]
    Basic,
    None,
}

/// How drawings get real pixels.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Pixels {
    Auto,
    Off,
    Sixel,
    Kitty,
    Iterm2,
}

#[derive(Clone, Default)]
pub struct Config {
    pub theme: Option<Setting>,
    pub colours: Option<Colours>,
    pub ascii: Option<bool>,
    pub pixels: Option<Pixels>,
    pub mouse: Option<bool>,
    pub poll: bool,
    pub columns: Option<Setting>,
    /// Actions by name, each with the keys that replace its own.
    pub keys: Vec<(Setting, Vec<Setting>)>,
    /// What holds where a project says nothing.
    pub defaults: Settings,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ConfigFile {
    #[serde(default, rename = "version")]
    _version: FormatVersion,
    theme: Option<Spanned<String>>,
    color: Option<Colours>,
    ascii: Option<bool>,
    pixels: Option<Pixels>,
    mouse: Option<bool>,
    #[serde(default)]
    poll: bool,
    columns: Option<Spanned<String>>,
    units: Option<DisplayUnits>,
    code: Option<Spanned<String>>,
    ids: Option<StringList>,
    select: Option<StringList>,
    ignore: Option<StringList>,
    #[serde(default)]
    keys: BTreeMap<Spanned<String>, StringList>,
}

/// Where the user's `config.toml` and `themes` are.
pub fn folder() -> Option<PathBuf> {
    let usual = || Some(etcetera::choose_base_strategy().ok()?.config_dir().join("ifcwalk"));
    env::var_os("IFCWALK_CONFIG_DIR").map(PathBuf::from).or_else(usual)
}

impl Config {
    pub fn load() -> Result<Config> {
        match folder().map(|folder| folder.join("config.toml")).filter(|path| path.exists()) {
            Some(path) => Config::parse(&TomlFile::read(&path)?),
            None => Ok(Config::default()),
        }
    }

    pub fn parse(file: &TomlFile) -> Result<Config> {
        let given: ConfigFile = file.parse()?;
        let keys = given.keys.into_iter();
        let settings = settings::ProjectFile {
            units: given.units,
            code: given.code,
            ids: given.ids,
            select: given.select,
            ignore: given.ignore,
            ..Default::default()
        };
        Ok(Config {
            theme: given.theme.map(|theme| file.setting(theme)),
            colours: given.color,
            ascii: given.ascii,
            pixels: given.pixels,
            mouse: given.mouse,
            poll: given.poll,
            columns: given.columns.map(|columns| file.setting(columns)),
            keys: keys
                .map(|(action, keys)| (file.setting(action), file.list(Some(keys))))
                .collect(),
            defaults: settings.into_settings(file)?,
        })
    }
}

/// Whether the locale allows more than ASCII.
pub fn locale_is_utf8() -> bool {
    let set = |name| env::var(name).ok().filter(|value| !value.is_empty());
    let locale = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().find_map(set).unwrap_or_default();
    platform::IS_WINDOWS || locale.to_ascii_lowercase().replace('-', "").contains("utf8")
}

impl Colours {
    pub fn of_terminal() -> Colours {
        let variable = |name| env::var(name).unwrap_or_default();
        let terminal = variable("TERM");
        if !variable("NO_COLOR").is_empty() || terminal == "dumb" || terminal.starts_with("vt") {
            Colours::None
        } else if ["truecolor", "24bit"].contains(&&*variable("COLORTERM"))
            || terminal.ends_with("-direct")
            || platform::IS_WINDOWS
        {
            Colours::True
        } else if ["256", "kitty", "alacritty", "ghostty", "foot", "wezterm"]
            .iter()
            .any(|known| terminal.contains(known))
        {
            Colours::Indexed
        } else {
            Colours::Basic
        }
    }
}

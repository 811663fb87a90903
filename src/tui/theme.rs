//! Colours, from a TOML file that may inherit from another.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anstyle_lossy::palette::VGA;
use ratatui::style::{Color, Modifier, Style};
use serde::Deserialize;
use toml::Spanned;

use crate::check::Severity;
use crate::config::{self, Colours, FormatVersion, Setting, TomlFile};
use crate::error::Result;
use crate::plot::Role;
use crate::text::suggestion;

pub const BUILT_IN: [(&str, &str); 6] = [
    ("default", include_str!("../../themes/default.toml")),
    ("dark", include_str!("../../themes/dark.toml")),
    ("light", include_str!("../../themes/light.toml")),
    ("high-contrast", include_str!("../../themes/high-contrast.toml")),
    ("colour-blind", include_str!("../../themes/colour-blind.toml")),
    ("mono", include_str!("../../themes/mono.toml")),
];

const MOST_ANCESTORS: usize = 16;

macro_rules! theme {
    ($($name:ident)*) => {
        #[derive(Clone, Debug, Default)]
        pub struct Theme {
            $(pub $name: Style,)*
        }

        impl Theme {
            const NAMES: &[&str] = &[$(stringify!($name)),*];

            fn slot(&mut self, name: &str) -> Option<&mut Style> {
                match name {
                    $(stringify!($name) => Some(&mut self.$name),)*
                    _ => None,
                }
            }
        }
    };
}

theme! {
    base status border focus cursor cursor_unfocused heading muted reference matched key
    error warning note good added removed changed
    plan_surroundings plan_cut plan_previous plan_match plan_declared plan_selection
    plan_walking_line plan_annotation plan_other_file
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ThemeFile {
    #[serde(default, rename = "version")]
    _version: FormatVersion,
    inherits: Option<Spanned<String>>,
    #[serde(default)]
    palette: BTreeMap<String, Spanned<String>>,
    #[serde(default)]
    styles: BTreeMap<String, Spanned<String>>,
}

type ThemeEntries = BTreeMap<String, Setting>;

impl Theme {
    /// A theme by its name or its path, in the colours that the terminal has.
    pub fn load(name: &Setting, colours: Colours) -> Result<Theme> {
        let (palette, styles) = with_ancestors(name)?;
        let mut theme = Theme::default();
        for (name, words) in &styles {
            let unknown = || {
                let hint = suggestion(name, Theme::NAMES.iter().copied());
                words.error(format!("there is no style `{name}`{hint}"))
            };
            *theme.slot(name).ok_or_else(unknown)? = style(words, &palette, colours)?;
        }
        // Without its colours a theme would lose its cursor.
        if colours == Colours::None {
            return Theme::load(&"mono".into(), Colours::Basic);
        }
        Ok(theme)
    }

    /// A drawing's colours would be out of place in a theme that has none.
    pub fn has_colours(&self) -> bool {
        self.plan_selection.fg.is_some()
    }

    pub fn severity(&self, severity: Severity) -> Style {
        match severity {
            Severity::Error => self.error,
            Severity::Warning => self.warning,
            Severity::Note => self.note,
        }
    }

    pub fn role(&self, role: Role) -> Style {
        match role {
            Role::Surroundings => self.plan_surroundings,
            Role::Cut => self.plan_cut,
            Role::Overlay => self.plan_other_file,
            Role::Previous => self.plan_previous,
            Role::Match => self.plan_match,
            Role::Declared => self.plan_declared,
            Role::Selection => self.plan_selection,
            Role::WalkingLine => self.plan_walking_line,
            Role::Reached => self.good,
            Role::Way => self.added,
            Role::Barrier => self.error,
            Role::Annotation => self.plan_annotation,
        }
    }
}

/// The built-in themes, then the user's.
pub fn names() -> Vec<String> {
    let files = config::folder().and_then(|folder| folder.join("themes").read_dir().ok());
    let own = files.into_iter().flatten().flatten().filter_map(|file| {
        let name = file.file_name().to_str()?.strip_suffix(".toml")?.to_owned();
        Some(name).filter(|name| BUILT_IN.iter().all(|(known, _)| known != name))
    });
    BUILT_IN.iter().map(|(name, _)| name.to_string()).chain(own).collect()
}

/// The palette and the styles, with each theme's own over those that it inherits.
fn with_ancestors(name: &Setting) -> Result<(ThemeEntries, ThemeEntries)> {
    let (mut palette, mut styles) = (ThemeEntries::new(), ThemeEntries::new());
    let mut seen = Vec::new();
    let mut next = Some(name.clone());
    while let Some(name) = next {
        let file = find(&name, &seen)?;
        if seen.contains(&file.path) || seen.len() == MOST_ANCESTORS {
            return Err(name.error("the themes inherit from each other without end"));
        }
        let given: ThemeFile = file.parse()?;
        for (merged, own) in [(&mut palette, given.palette), (&mut styles, given.styles)] {
            for (key, value) in own {
                merged.entry(key).or_insert_with(|| file.setting(value));
            }
        }
        let fallback = if file.path == Path::new("mono") { None } else { Some("default".into()) };
        next = given.inherits.map(|parent| file.setting(parent)).or(fallback);
        seen.push(file.path);
    }
    Ok((palette, styles))
}

/// A user's theme hides the built-in one of its name, and may inherit from that.
fn find(name: &Setting, seen: &[PathBuf]) -> Result<TomlFile> {
    if name.value.ends_with(".toml") {
        return TomlFile::read(&name.path()).map_err(|error| name.error(error));
    }
    let own = config::folder().map(|folder| folder.join(format!("themes/{}.toml", name.value)));
    let built_in = BUILT_IN.iter().find(|(known, _)| *known == name.value);
    let reached_built_in = seen.iter().any(|path| path.extension().is_none());
    match (own.filter(|path| path.is_file()), built_in) {
        (Some(path), None) => TomlFile::read(&path),
        (Some(path), _) if !seen.contains(&path) && !reached_built_in => TomlFile::read(&path),
        (_, Some((name, text))) => Ok(TomlFile { path: name.into(), text: text.to_string() }),
        (None, None) => {
            let known = names().join(", ");
            Err(name.error(format!("there is no theme `{}`; there are {known}", name.value)))
        }
    }
}

/// `bold white on blue`
fn style(words: &Setting, palette: &ThemeEntries, colours: Colours) -> Result<Style> {
    let colour = |word: &str| {
        let (word, place) = palette.get(word).map_or((word, words), |named| (&named.value, named));
        let unknown = |_| place.error(format!("`{word}` is no colour and no effect"));
        word.parse().map(|colour| reduced(colour, colours)).map_err(unknown)
    };
    let mut style = Style::new();
    let mut rest = words.value.split_whitespace();
    while let Some(word) = rest.next() {
        style = match word {
            "bold" => style.add_modifier(Modifier::BOLD),
            "dim" => style.add_modifier(Modifier::DIM),
            "italic" => style.add_modifier(Modifier::ITALIC),
            "underlined" => style.add_modifier(Modifier::UNDERLINED),
            "reversed" => style.add_modifier(Modifier::REVERSED),
            "on" => style.bg(colour(rest.next().unwrap_or(word))?),
            _ => style.fg(colour(word)?),
        };
    }
    Ok(style)
}

fn reduced(colour: Color, colours: Colours) -> Color {
    let wanted: anstyle::Color = match colour {
        Color::Rgb(red, green, blue) => (red, green, blue).into(),
        Color::Indexed(index) => index.into(),
        named => return named,
    };
    match colours {
        Colours::True => colour,
        Colours::Indexed => Color::Indexed(anstyle_lossy::color_to_xterm(wanted).0),
        Colours::Basic | Colours::None => {
            let nearest = anstyle_lossy::color_to_ansi(wanted, VGA);
            Color::Indexed(anstyle::Ansi256Color::from_ansi(nearest).0)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn own_theme(text: &str, colours: Colours) -> Result<Theme> {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("own.toml");
        std::fs::write(&path, text).unwrap();
        Theme::load(&path.to_str().unwrap().into(), colours)
    }

    #[test]
    fn every_built_in_theme_stays_legible_in_fewer_colours() {
        for (name, _) in BUILT_IN {
            for colours in [Colours::True, Colours::Indexed, Colours::Basic, Colours::None] {
                let mut theme = Theme::load(&name.into(), colours).unwrap();
                let base = theme.base;
                assert_ne!(base.patch(theme.cursor), base, "{name}");
                for slot in Theme::NAMES {
                    let style = base.patch(*theme.slot(slot).unwrap());
                    assert!(
                        style.fg.is_none() || style.fg != style.bg,
                        "{name} {colours:?} {slot}"
                    );
                }
            }
        }
    }

    /// Files of this form must open in every later release.
    #[test]
    fn version_1_inherits_styles_and_recolours_them() {
        let text = "version = 1\ninherits = 'dark'\n[palette]\naccent = '#ff0000'\n\
                    [styles]\nmuted = 'dim italic light-blue on 17'";
        let theme = own_theme(text, Colours::Indexed).unwrap();
        assert_eq!(theme.reference.fg, Some(Color::Indexed(196)));
        assert_eq!(theme.muted, Style::new().dim().italic().light_blue().bg(Color::Indexed(17)));
    }

    #[test]
    fn a_mistake_is_reported_with_its_line() {
        for (text, end) in [
            ("[styles]\n\nerror = 'bold rde'", "own.toml:3: `rde` is no colour and no effect"),
            ("[styles]\neror = 'red'", "own.toml:2: there is no style `eror`; did you mean error?"),
            ("inherits = 'own.toml'", "own.toml:1: the themes inherit from each other without end"),
        ] {
            let message = own_theme(text, Colours::True).unwrap_err().to_string();
            assert!(message.ends_with(end), "{message}");
        }
    }
}

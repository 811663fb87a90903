//! Arguments that several commands share.

use std::fs::File;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use encoding_rs::Encoding;

use super::say;
use super::waiting::with_progress;
use crate::baseline::Baseline;
use crate::config::{Config, Layers, Settings};
use crate::error::{Error, Result};
use crate::model::Model;
use crate::project::Project;
use crate::report::format_of_ending;
use crate::source;
use crate::text::{DisplayUnits, count, listed};

/// Endings that promise something other than plain text. Any other, such as `.log`, gets text.
const OTHER_FORMATS: &str = "bcf bcfzip bmp csv dgn doc docx dwg dxf gif glb gltf gz htm html jpeg \
    jpg json jsonl nwd obj odp ods odt pdf png ppt pptx rtf rvt sarif sqlite stl svg tif tiff toml \
    tsv webp xls xlsm xlsx xml yaml yml zip";

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum TextOrJson {
    #[default]
    Text,
    Json,
}

#[derive(Args, Clone, Default)]
pub struct Reading {
    /// The code page of raw text in the file, such as shift_jis or windows-1251
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    encoding: Option<&'static Encoding>,
}

fn encoding(label: &str) -> std::result::Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or("no such encoding; try windows-1250, windows-1251, shift_jis, gbk, big5 or euc-kr")
}

impl Reading {
    pub fn options(&self) -> source::ReadOptions {
        source::ReadOptions { encoding: self.encoding }
    }

    /// Opens a model, and warns if it is damaged, or read as another schema or code page.
    pub fn open(&self, path: &Path) -> Result<Model> {
        let model = with_progress("reading", |_| Model::open(path, &self.options()))?;
        for note in model.notes() {
            say(&format!("{}: note: {note}", model.name));
        }
        if let [first, rest @ ..] = model.file.problems() {
            let line = model.file.line(first.offset);
            let more = match rest.len() {
                0 => String::new(),
                more => format!("; `ifcwalk check` lists {}", count(more, "other fault")),
            };
            say(&format!("{}:{line}: warning: {}{more}", model.name, model.describe(&first.fault)));
        }
        Ok(model)
    }
}

#[derive(Args, Clone, Default)]
pub struct Together {
    /// Add this file to the project; may be given again
    #[arg(long = "with", value_name = "FILE")]
    pub others: Vec<PathBuf>,
}

impl Together {
    /// For a command that opens one project, once.
    pub fn open(&self, first: &Path, settings: &Settings, reading: &Reading) -> Result<Project> {
        let files = settings.files_with(first, &self.others);
        let models = files.iter().map(|path| reading.open(path)).collect::<Result<_>>()?;
        let project = settings.project(models)?;
        // It is needed until the process ends, which frees it far sooner than dropping it would.
        std::mem::forget(project.clone());
        Ok(project)
    }
}

#[derive(Args, Clone, Default)]
pub struct Measuring {
    /// Measure and judge this slab or proxy as a ramp; may be given again
    #[arg(long, value_name = "REF")]
    ramp: Vec<String>,
    /// The units in which measurements are shown
    #[arg(long, value_name = "SYSTEM")]
    units: Option<DisplayUnits>,
    /// Read neither your config.toml nor the ifcwalk.toml beside the model
    #[arg(long)]
    no_config: bool,
}

impl Measuring {
    /// The user's config, and these flags with the other ones over it.
    pub fn config(&self, flags: Settings) -> Result<(Config, Layers)> {
        let config = if self.no_config { None } else { Some(Config::load()?) };
        let ramps = self.ramp.iter().map(|ramp| (&**ramp).into()).collect();
        let flags = Settings { units: self.units, ramps, ..flags };
        let defaults = config.as_ref().map(|config| config.defaults.clone());
        Ok((config.unwrap_or_default(), Layers { flags, defaults }))
    }

    /// All that is set for the model at this path.
    pub fn settings(&self, flags: Settings, path: &Path) -> Result<Settings> {
        self.config(flags)?.1.for_model(Some(path))
    }
}

#[derive(Args, Clone, Default)]
pub struct Output {
    /// Write to this file, not to standard output
    #[arg(short = 'o', long = "output", value_name = "FILE")]
    path: Option<PathBuf>,
}

impl Output {
    fn file(&self) -> Option<&Path> {
        self.path.as_deref().filter(|&path| path != "-")
    }

    pub fn is_terminal(&self) -> bool {
        self.file().is_none() && io::stdout().is_terminal()
    }

    /// The format that was asked for, or else the one that the file's name ends in.
    pub fn format<F: ValueEnum + Default>(&self, asked: Option<F>) -> Result<F> {
        let Some(path) = self.file().filter(|_| asked.is_none()) else {
            return Ok(asked.unwrap_or_default());
        };
        let ending = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        if let Some(format) = format_of_ending(&ending) {
            return Ok(format);
        }
        if !OTHER_FORMATS.split(' ').any(|other| other == ending) {
            return Ok(F::default());
        }
        let formats = F::value_variants().iter().filter_map(F::to_possible_value);
        let formats = listed(formats.map(|format| format.get_name().to_owned()), "or");
        let cause = format!("this command cannot write .{ending}; it writes {formats} (--format)");
        Err(Error::at(path.display(), cause))
    }

    pub fn write(&self, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        let write = |out: &mut dyn Write| {
            let mut out = BufWriter::with_capacity(1 << 16, out);
            content(&mut out)?;
            out.flush()
        };
        match self.file() {
            Some(path) if is_input(path) => Err(Error::at(
                path.display(),
                "ifcwalk will not overwrite a model, an IDS or a baseline",
            )),
            Some(path) => File::create(path)
                .and_then(|mut file| write(&mut file))
                .map_err(|error| Error::at(path.display(), error)),
            None => Ok(write(&mut io::stdout().lock())?),
        }
    }
}

// All the shared arguments, for a command that describes a project as text or JSON.
#[derive(Args)]
pub struct CommonOptions {
    /// [default: by the ending of --output, or else text]
    #[arg(long, value_enum)]
    format: Option<TextOrJson>,
    #[command(flatten)]
    together: Together,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    measuring: Measuring,
    #[command(flatten)]
    reading: Reading,
}

impl CommonOptions {
    /// A wrong format or setting is refused before any model is read.
    pub fn open(&self, first: &Path) -> Result<(Project, Settings, TextOrJson)> {
        self.open_with(Settings::default(), first)
    }

    pub fn open_with(
        &self,
        flags: Settings,
        first: &Path,
    ) -> Result<(Project, Settings, TextOrJson)> {
        let format = self.output.format(self.format)?;
        let settings = self.measuring.settings(flags, first)?;
        Ok((self.together.open(first, &settings, &self.reading)?, settings, format))
    }
}

fn is_input(path: &Path) -> bool {
    let ending = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let is_model = |model: Model| model.declared_schema.is_some();
    path.metadata().is_ok_and(|file| file.is_file() && file.len() > 0)
        && (ending.starts_with("ifc")
            || ending == "ids"
            || Baseline::read(path).is_ok_and(|baseline| !baseline.entries().is_empty())
            || Model::open(path, &source::ReadOptions::default()).is_ok_and(is_model))
}

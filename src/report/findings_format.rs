//! The formats that findings can be written in, each with its writer.

use std::io::{self, Write};

use super::findings::{self, Writer};
use super::html::Html;

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub enum FindingsFormat {
    #[default]
    Text,
    Json,
    Csv,
    /// BCF 2.1, for other BIM tools
    Bcf,
    /// SARIF 2.1.0, for CI
    Sarif,
    /// One page with pictures, for someone with no terminal
    Html,
}

#[derive(Clone, Copy, Default)]
pub struct WriterOptions {
    /// List each finding, and not one for each cause.
    pub unfold: bool,
    /// Only text has colours.
    pub coloured: bool,
}

impl FindingsFormat {
    pub fn writer<'w>(
        self,
        out: &'w mut dyn Write,
        WriterOptions { unfold, coloured }: WriterOptions,
    ) -> io::Result<Box<dyn Writer + 'w>> {
        Ok(match self {
            FindingsFormat::Text => Box::new(findings::TextReport { out, unfold, coloured }),
            FindingsFormat::Json => Box::new(findings::Json::new(out)?),
            FindingsFormat::Csv => Box::new(findings::Spreadsheet::new(out)?),
            FindingsFormat::Bcf => Box::new(findings::Bcf::new(out, unfold)?),
            FindingsFormat::Sarif => Box::new(findings::Sarif::new(out)?),
            FindingsFormat::Html => Box::new(Html::new(out, unfold)),
        })
    }
}

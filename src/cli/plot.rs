//! `ifcwalk plot`

use std::path::PathBuf;

use clap::ValueEnum;

use super::judging::Routing;
use super::options::{Measuring, Output, Reading, Together};
use super::route::{find_ways, say_assumptions};
use super::waiting::with_progress;
use super::{Outcome, say};
use crate::config::{self, Settings};
use crate::error::{Error, Result};
use crate::model::Instance;
use crate::plot::{self, Drawing, Glyphs, PlotOptions, Side, Upright};
use crate::project::Project;
use crate::render::{self, Strokes};
use crate::report::json;
use crate::text::parse_length;

/// The columns and rows of text that goes to a file or a pipe.
const PAGE: (u16, u16) = (100, 40);
const MOST_CELLS: u16 = 2000;
/// Across or down. A larger picture would take gigabytes.
const MOST_PIXELS: i64 = 6000;
/// The usual pixels of a 3D view, across and down.
const PICTURE_3D: [usize; 2] = [1600, 1200];

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
enum DrawingFormat {
    #[default]
    Text,
    Svg,
    Png,
    Json,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
enum ViewName {
    #[default]
    Plan,
    #[value(name = "3d")]
    Model,
    North,
    South,
    East,
    West,
    Cut,
    Section,
}

/// Draw a plan, an elevation, a cut or a 3D view of the building, a storey or an element
#[derive(clap::Args)]
pub struct Plot {
    /// The model, or - for standard input
    file: PathBuf,
    /// '#123', a GlobalId or a name [default: the project; with --section, the first ramp or stair]
    #[arg(value_name = "REF")]
    reference: Option<String>,
    /// A side is the one that is seen; a section unrolls a ramp or stair [default: plan]
    #[arg(long, value_enum)]
    view: Option<ViewName>,
    /// Unroll a ramp or stair along its walking line, as --view section does
    #[arg(long, conflicts_with = "view")]
    section: bool,
    /// Cut the plan this far above the floor, such as 2.4m
    #[arg(long, value_name = "LENGTH", value_parser = parse_length, allow_hyphen_values = true)]
    cut_height: Option<f64>,
    /// Move the cut this far away from the viewer, such as 2m or -500mm
    #[arg(long, value_name = "LENGTH", value_parser = parse_length, allow_hyphen_values = true)]
    shift: Option<f64>,
    /// Turn the cut clockwise by this angle
    #[arg(long, value_name = "DEGREES", allow_hyphen_values = true)]
    #[arg(value_parser = clap::value_parser!(i16).range(-360..=360))]
    turn: Option<i16>,
    /// [default: by the ending of --output, or else text]
    #[arg(long, value_enum)]
    format: Option<DrawingFormat>,
    /// Draw text with ASCII characters, not braille dots
    #[arg(long)]
    ascii: bool,
    /// The most columns of text, or pixels of a PNG [default: the terminal's]
    #[arg(long, value_name = "COLUMNS", value_parser = clap::value_parser!(u16).range(1..=MOST_PIXELS))]
    width: Option<u16>,
    /// The most rows of text, or pixels of a PNG [default: the terminal's]
    #[arg(long, value_name = "ROWS", value_parser = clap::value_parser!(u16).range(1..=MOST_PIXELS))]
    height: Option<u16>,
    #[command(flatten)]
    routing: Routing,
    /// The code profile that gives the limits of those routes [default: ada-2010]
    #[arg(long, value_name = "NAME")]
    code: Option<String>,
    #[command(flatten)]
    together: Together,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    measuring: Measuring,
    #[command(flatten)]
    reading: Reading,
}

impl Plot {
    pub fn run(self) -> Result<Outcome> {
        let format = self.output.format(self.format)?;
        let code = self.code.as_deref().map(Into::into);
        let flags = self.routing.over(Settings { code, ..Settings::default() });
        self.refuse_misfits(format, &flags)?;
        let settings = self.measuring.settings(flags, &self.file)?;
        let project = self.together.open(&self.file, &settings, &self.reading)?;
        if self.view() == ViewName::Model {
            return self.write_3d(&project, format);
        }
        let (model, drawing) = (project.first(), self.draw(&project, &settings)?);
        self.output.write(|out| match format {
            DrawingFormat::Text => {
                let glyphs = if self.is_ascii() { Glyphs::Ascii } else { Glyphs::Braille };
                let (columns, rows) = self.size();
                out.write_all(drawing.text(columns, rows, glyphs).as_bytes())
            }
            DrawingFormat::Svg => drawing.write_svg(out, &model.short_name()),
            DrawingFormat::Png => {
                let most = [self.width, self.height].map(|most| most.map(usize::from));
                let unlimited =
                    if most == [None; 2] { plot::SHEET_PIXELS } else { MOST_PIXELS as usize };
                let most = most.map(|most| most.unwrap_or(unlimited));
                out.write_all(&drawing.sheet_image(&model.short_name(), most).png())
            }
            DrawingFormat::Json => json::write_line(out, &drawing.json(&project)),
        })?;
        Ok(Outcome::Done)
    }

    fn write_3d(&self, project: &Project, format: DrawingFormat) -> Result<Outcome> {
        let subject = self.subject(project)?;
        let still = with_progress("drawing", |progress| render::plot(project, subject, progress));
        let still =
            still.map_err(|reason| nothing_to_draw(project, "3D view", subject, &reason))?;
        if format == DrawingFormat::Png {
            let [across, down] = PICTURE_3D;
            let (width, height) = match [self.width, self.height].map(|most| most.map(usize::from))
            {
                [Some(width), height] => (width, height.unwrap_or(width * down / across)),
                [None, Some(height)] => (height * across / down, height),
                [None, None] => (across, down),
            };
            self.output.write(|out| out.write_all(&still.image(width, height.max(1)).png()))?;
            for omission in still.omissions() {
                say(&format!("note: {omission}"));
            }
        } else {
            let strokes = if self.is_ascii() { Strokes::Ascii } else { Strokes::Braille };
            let (columns, rows) = self.size();
            self.output
                .write(|out| out.write_all(still.text(columns, rows, strokes).as_bytes()))?;
        }
        Ok(Outcome::Done)
    }

    fn is_ascii(&self) -> bool {
        self.ascii || self.output.is_terminal() && !config::locale_is_utf8()
    }

    fn view(&self) -> ViewName {
        if self.section { ViewName::Section } else { self.view.unwrap_or_default() }
    }

    /// A flag that would do nothing must not seem to have worked.
    fn refuse_misfits(&self, format: DrawingFormat, flags: &Settings) -> Result<()> {
        if format == DrawingFormat::Png && self.output.is_terminal() {
            return Err(Error::new("PNG is a picture, not text; add --output drawing.png"));
        }
        if self.view() == ViewName::Model
            && matches!(format, DrawingFormat::Svg | DrawingFormat::Json)
        {
            return Err(Error::new("a 3D view is made of pixels; it is written as png or text"));
        }
        if self.cut_height.is_some() && self.view() != ViewName::Plan {
            return Err(Error::new("--cut-height is for --view plan"));
        }
        if (flags.routes.is_some() || flags.code.is_some()) && self.view() != ViewName::Plan {
            return Err(Error::new("--routes, --from and --code are for --view plan"));
        }
        if (self.shift.is_some() || self.turn.is_some()) && self.view() != ViewName::Cut {
            return Err(Error::new("--shift and --turn are for --view cut"));
        }
        if format != DrawingFormat::Png && self.width.max(self.height) > Some(MOST_CELLS) {
            return Err(Error::new(format!("text has at most {MOST_CELLS} columns and rows")));
        }
        Ok(())
    }

    fn draw(&self, project: &Project, settings: &Settings) -> Result<Drawing> {
        let (subject, units) = (self.subject(project)?, settings.units());
        let mut options =
            PlotOptions { units, cut_height: self.cut_height, ..PlotOptions::default() };
        if self.view() == ViewName::Plan && (settings.routes == Some(true) || self.code.is_some()) {
            let ways = find_ways(project, settings)?;
            say_assumptions(project, &ways, units);
            options.access = Some(ways.access.clone());
        }
        let (name, drawing) = with_progress("drawing", |progress| {
            let upright = |kind| plot::upright(project, subject, kind, &options, progress);
            let elevation = |side| ("elevation", upright(Upright::Elevation(side)));
            match self.view() {
                ViewName::Plan | ViewName::Model => {
                    ("plan", plot::plan(project, subject, &options, progress, &mut |_| ()))
                }
                ViewName::North => elevation(Side::North),
                ViewName::South => elevation(Side::South),
                ViewName::East => elevation(Side::East),
                ViewName::West => elevation(Side::West),
                ViewName::Cut => {
                    let (turn, shift) = (self.turn.unwrap_or(0).into(), self.shift.unwrap_or(0.0));
                    ("cut", upright(Upright::Cut { turn, shift }))
                }
                ViewName::Section => ("section", plot::section(project, subject, &options)),
            }
        });
        drawing.map_err(|reason| nothing_to_draw(project, name, subject, &reason))
    }

    fn subject<'m>(&self, project: &'m Project) -> Result<Instance<'m>> {
        let model = project.first();
        if let Some(reference) = &self.reference {
            return project.resolve(reference);
        }
        let mut elements = project.elements();
        let (first, wanted) = if self.view() == ViewName::Section {
            (elements.find(|&one| project.flights.is_measured(one)), "ramp or stair")
        } else {
            (elements.next(), "element")
        };
        first.ok_or_else(|| Error::at(&model.name, format!("the model has no {wanted} to draw")))
    }

    /// In a terminal, rows are left for the command and the next prompt.
    fn size(&self) -> (u16, u16) {
        let terminal =
            if self.output.is_terminal() { crossterm::terminal::size().ok() } else { None };
        let terminal = terminal.filter(|size| size.0 > 0 && size.1 > 2);
        let (columns, rows) = terminal.map_or(PAGE, |(columns, rows)| (columns, rows - 2));
        (self.width.unwrap_or(columns), self.height.unwrap_or(rows))
    }
}

fn nothing_to_draw(project: &Project, view: &str, subject: Instance, reason: &str) -> Error {
    Error::at(&project.first().name, format!("there is no {view} of {subject}: {reason}"))
}

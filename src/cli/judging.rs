//! The arguments that choose which rules run.

use std::path::PathBuf;

use crate::check::code;
use crate::config::{ClashSettings, Settings};

#[derive(clap::Args, Clone, Default)]
pub struct Judging {
    /// Run only these rules or families, such as schema,where/IfcRamp,bsi/OJT001
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    pub select: Vec<String>,
    /// Leave out these rules or families
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    pub ignore: Vec<String>,
    #[arg(long, value_name = "NAME", help = code_help())]
    pub code: Option<String>,
    /// Check the requirements of this IDS file; may be given again
    #[arg(long, value_name = "FILE")]
    pub ids: Vec<PathBuf>,
}

fn code_help() -> String {
    let built_in = code::BUILT_IN.join(", ");
    format!("Judge ramps and stairs by a building code: {built_in}, or the path of a profile")
}

impl Judging {
    pub fn flags(&self) -> Settings {
        let settings = |entries: &[String]| entries.iter().map(|entry| (&**entry).into()).collect();
        Settings {
            code: self.code.as_deref().map(Into::into),
            ids: self.ids.iter().map(|path| (&*path.to_string_lossy()).into()).collect(),
            select: settings(&self.select),
            ignore: settings(&self.ignore),
            ..Settings::default()
        }
    }
}

/// The arguments that `check` and the browser have beyond [`Judging`].
#[derive(clap::Args, Clone, Default)]
pub struct Coordinating {
    /// The file of accepted findings [default: ifcwalk-baseline.txt beside the model]
    #[arg(long, value_name = "FILE")]
    pub baseline: Option<PathBuf>,
    /// An overlap up to this deep is no clash [default: 10mm]
    #[arg(long, value_name = "LENGTH")]
    tolerance: Option<String>,
    /// Also report elements that are nearer to each other than this, such as 50mm
    #[arg(long, value_name = "LENGTH")]
    clearance: Option<String>,
    #[command(flatten)]
    routing: Routing,
}

#[derive(clap::Args, Clone, Default)]
pub struct Routing {
    /// Find the step-free route to each room, and the barriers
    #[arg(long)]
    routes: bool,
    /// Start those routes at this room, door or floor [default: the ground outside]
    #[arg(long, value_name = "REF")]
    from: Option<String>,
}

impl Routing {
    /// A start turns routes on too.
    pub fn over(&self, flags: Settings) -> Settings {
        let routes = Some(true).filter(|_| self.routes || self.from.is_some());
        Settings { routes, from: self.from.as_deref().map(Into::into), ..flags }
    }
}

impl Coordinating {
    /// A tolerance or a clearance turns clashes on too.
    pub fn flags(&self, judging: &Judging, finds_clashes: bool) -> Settings {
        let clashes = ClashSettings {
            is_on: finds_clashes || self.tolerance.is_some() || self.clearance.is_some(),
            tolerance: self.tolerance.as_deref().map(Into::into),
            clearance: self.clearance.as_deref().map(Into::into),
            sets: Vec::new(),
        };
        let baseline = self.baseline.as_ref().map(|path| (&*path.to_string_lossy()).into());
        self.routing.over(Settings { baseline, clashes, ..judging.flags() })
    }
}

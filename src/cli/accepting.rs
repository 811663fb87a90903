//! The baselines of one `check`: takes accepted findings out of its report, or accepts them all.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::say;
use crate::baseline::Baseline;
use crate::check::Options;
use crate::error::{Error, Result};
use crate::report::findings::{BaselineInUse, Results};
use crate::text::count;

/// Models of different folders may have different baselines.
pub struct Baselines {
    files: BTreeMap<PathBuf, BaselineInUse>,
    accepts_all: bool,
}

impl Baselines {
    /// There is a path, or None, for each model.
    pub fn read(
        paths: impl Iterator<Item = Option<PathBuf>>,
        accepts_all: bool,
    ) -> Result<Baselines> {
        let mut files = BTreeMap::new();
        for path in paths {
            match path {
                Some(path) if files.contains_key(&path) => {}
                Some(path) => {
                    let baseline = Baseline::read(&path)?;
                    files.insert(path, BaselineInUse::new(baseline));
                }
                None if accepts_all => return Err(Error::new("--accept needs --baseline FILE")),
                None => {}
            }
        }
        Ok(Baselines { files, accepts_all })
    }

    pub fn apply(&mut self, path: &Path, results: &mut Results, options: &Options, reason: &str) {
        if let Some(in_use) = self.files.get_mut(path) {
            in_use.apply(results, options, if self.accepts_all { Some(reason) } else { None });
        }
    }

    /// How many entries were looked for in vain. None if no baseline has any.
    pub fn gone(&self) -> Option<usize> {
        self.files.values().filter_map(BaselineInUse::gone).reduce(|a, b| a + b)
    }

    pub fn save(self) -> Result<()> {
        for (path, BaselineInUse { new, .. }) in self.files.into_iter().filter(|_| self.accepts_all)
        {
            let mut added = 0;
            let all =
                Baseline::edit(&path, |baseline| added = baseline.accept(new))?.entries().len();
            say(&format!("{}: {} added, {all} in all", path.display(), count(added, "line")));
        }
        Ok(())
    }
}

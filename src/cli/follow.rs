//! Runs a command again after each export.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use parking_lot::{Condvar, Mutex};

use super::{Outcome, say};
use crate::config::{Layers, Settings};
use crate::error::{Error, Result};
use crate::platform::memory;
use crate::progress::Progress;
use crate::watch::{FileEvent, KeptModels, Unready, Watcher, seems_finished};

/// What has happened since the report at hand was begun.
#[derive(Default)]
struct ChangeQueue {
    pending: Mutex<PendingChanges>,
    arrival: Condvar,
}

#[derive(Default)]
struct PendingChanges {
    paths: BTreeSet<PathBuf>,
    /// Of that report. It is cancelled only together with a path, which ends the next wait.
    progress: Arc<Progress>,
}

/// Ends only when nobody reads the reports any more. A report that is cancelled writes nothing.
pub fn follow(
    named: &[PathBuf],
    others: &[PathBuf],
    layers: &Layers,
    mut kept: KeptModels,
    report: impl Fn(&mut KeptModels, &Progress) -> Result<Outcome>,
) -> Result<Outcome> {
    if named.iter().chain(others).any(|model| model == "-") {
        return Err(Error::new("standard input cannot be watched"));
    }
    let changes = Arc::new(ChangeQueue::default());
    let mut progress = changes.pending.lock().progress.clone();
    let mut watched: Option<(Vec<PathBuf>, Watcher)> = None;
    loop {
        // An edit of a project's file may name other files to watch.
        let (models, settings) = files_to_watch(named, others, layers);
        let paths = Vec::from_iter(models.union(&settings).cloned());
        if watched.as_ref().is_none_or(|(known, _)| *known != paths) {
            let (changes, named) = (changes.clone(), paths.clone());
            let watcher = Watcher::start(paths.clone(), false, move |file, change| {
                if change == FileEvent::Rested {
                    changes.add(&named[file]);
                }
            });
            watched = Some((paths, watcher));
            kept.keep_only(|path| models.contains(path));
        }
        match report(&mut kept, &progress) {
            Err(Error::Message(message)) => say(&message),
            Err(closed) => return Err(closed),
            Ok(_) => {}
        }
        kept.tidy();
        memory::trim();
        // All that has changed during a report makes only one more.
        let mut is_ready = false;
        while !is_ready {
            let changed;
            (changed, progress) = changes.wait();
            for path in &changed {
                let unready =
                    if models.contains(path) { kept.read_export(path).err() } else { None };
                if let (Some(Unready::Unreadable(_)), Some((paths, watcher))) = (&unready, &watched)
                    && let Some(position) = paths.iter().position(|known| known == path)
                {
                    watcher.retry(position);
                }
                is_ready |= announce(path, unready);
            }
        }
    }
}

impl ChangeQueue {
    /// An export that has only begun cancels nothing, since it may never end.
    fn add(&self, path: &Path) {
        let is_newer = seems_finished(path);
        let mut pending = self.pending.lock();
        pending.paths.insert(path.into());
        if is_newer {
            pending.progress.cancel();
        }
        self.arrival.notify_one();
    }

    /// The files that have changed, and the progress for a report of them.
    fn wait(&self) -> (BTreeSet<PathBuf>, Arc<Progress>) {
        let mut pending = self.pending.lock();
        self.arrival.wait_while(&mut pending, |pending| pending.paths.is_empty());
        (std::mem::take(&mut *pending).paths, pending.progress.clone())
    }
}

/// Says what has happened to the file. True if it is ready to be read.
fn announce(path: &Path, unready: Option<Unready>) -> bool {
    let news = unready.as_ref().map_or("changed".into(), |unready| format!("waiting: {unready}"));
    say(&format!("{} {}: {news}", jiff::ZonedDateTime::now().strftime("%H:%M:%S"), path.display()));
    unready.is_none()
}

/// The models, and the files that say how to judge them.
fn files_to_watch(
    named: &[PathBuf],
    others: &[PathBuf],
    layers: &Layers,
) -> (BTreeSet<PathBuf>, BTreeSet<PathBuf>) {
    let (mut models, mut files) = (BTreeSet::new(), BTreeSet::new());
    for model in named {
        let settings = layers.for_model(Some(model)).unwrap_or_default();
        models.extend(settings.files_with(model, others));
        files.extend(settings.files().into_iter().chain(settings.baseline_path()));
        files.insert(Settings::file_beside(model));
    }
    (models, files)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing;

    #[test]
    fn only_a_finished_export_cancels_a_report_and_never_the_next_one() {
        let folder = tempfile::tempdir().unwrap();
        let (path, changes) = (folder.path().join("a.ifc"), ChangeQueue::default());
        let whole = testing::file("IFC4", "#1=IFCWALL(@,..);");
        let first = changes.pending.lock().progress.clone();
        for (text, cancels) in [(&whole[..whole.len() / 2], false), (&whole, true)] {
            std::fs::write(&path, text).unwrap();
            changes.add(&path);
            assert_eq!(first.is_cancelled(), cancels);
        }
        let (changed, next) = changes.wait();
        assert_eq!((changed, next.is_cancelled()), ([path.clone()].into(), false));
        changes.add(&path);
        assert!(next.is_cancelled());
    }
}

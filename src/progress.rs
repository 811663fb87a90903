//! How far a long job has got, and whether anyone still wants its result.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use parking_lot::Mutex;

#[derive(Default)]
pub struct Progress {
    cancelled: Arc<AtomicBool>,
    done: AtomicUsize,
    expected: AtomicUsize,
    /// If it has any, they count in place of its own steps. Each has its share of the whole job.
    parts: Mutex<Vec<(f64, Arc<Progress>)>>,
    /// The most that has been told, so that the figure never goes back.
    told: AtomicUsize,
}

impl Progress {
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    /// Once this is true the job may return early with anything: its result is thrown away.
    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }

    /// Does this share of the whole job, which counts its own steps. Other parts may run beside it.
    pub fn part<T>(&self, share: f64, work: impl FnOnce(&Progress) -> T) -> T {
        let part = Arc::new(Progress { cancelled: self.cancelled.clone(), ..Progress::default() });
        self.parts.lock().push((share, part.clone()));
        let result = work(&part);
        part.start(1);
        part.advance();
        result
    }

    /// Starts to count this many steps.
    pub fn start(&self, steps: usize) {
        self.done.store(0, Relaxed);
        self.expected.store(steps, Relaxed);
    }

    pub fn advance(&self) {
        self.done.fetch_add(1, Relaxed);
    }

    /// `checking 40%`
    pub fn described(&self, doing: &str) -> String {
        match self.percent() {
            Some(percent) => format!("{doing} {percent}%"),
            None => format!("{doing}..."),
        }
    }

    fn percent(&self) -> Option<usize> {
        let percent = (100.0 * self.share_done()?).min(100.0) as usize;
        Some(self.told.fetch_max(percent, Relaxed).max(percent))
    }

    /// None if the job counts neither parts nor steps.
    fn share_done(&self) -> Option<f64> {
        let parts = self.parts.lock();
        if !parts.is_empty() {
            return Some(
                parts.iter().filter_map(|(share, it)| Some(share * it.share_done()?)).sum(),
            );
        }
        match self.expected.load(Relaxed) {
            0 => None,
            steps => Some(self.done.load(Relaxed).min(steps) as f64 / steps as f64),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_figure_adds_up_the_parts_and_never_starts_over() {
        let progress = Progress::default();
        assert_eq!(progress.percent(), None);
        progress.part(0.5, |first| {
            first.start(2);
            first.advance();
            assert_eq!(progress.percent(), Some(25));
            first.start(10);
            assert_eq!(progress.percent(), Some(25));
            progress.part(0.375, |_| {});
            assert_eq!(progress.percent(), Some(37));
            progress.cancel();
            assert!(first.is_cancelled());
        });
        assert_eq!(progress.percent(), Some(87));
    }
}

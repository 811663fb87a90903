//! A value worked out in the background. One piece of work runs, and the newest request wins.

use std::any::Any;
use std::marker::PhantomData;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, LazyLock, Weak};
use std::thread;
use std::time::{Duration, Instant};

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::platform::{self, memory};
use crate::progress::Progress;

/// Work that takes this long has left memory worth giving back.
const LONG: Duration = Duration::from_millis(200);

/// Tells the owner of a job that there is news.
pub type Wake = Arc<dyn Fn() + Send + Sync>;

type Work = Box<dyn FnOnce() + Send>;

/// Long work has threads of its own, which give way, so that a key or a reload never waits for it.
#[derive(Clone, Copy)]
pub enum Pool {
    Quick,
    Slow,
}

/// `K` stands for all that the work depends on.
pub struct Job<K, T> {
    key: Option<K>,
    running: Option<(Arc<Progress>, Receiver<News>)>,
    queue: Sender<Work>,
    wake: Wake,
    result: PhantomData<fn() -> T>,
}

type TypedWork<T> = Box<dyn FnOnce(&Task<T>) -> T + Send>;

/// It holds the job's `T` in a box, since a channel is compiled again for each type that it carries.
enum News {
    Draft(Box<dyn Any + Send>),
    Done(Box<dyn Any + Send>),
    Panicked,
}

/// What the work is given.
pub struct Task<T> {
    pub progress: Arc<Progress>,
    news: Sender<News>,
    wake: Wake,
    result: PhantomData<fn(T)>,
}

impl<T: Send + 'static> Task<T> {
    /// Hands over the result so far.
    pub fn draft(&self, value: T) {
        self.send(News::Draft(Box::new(value)));
    }

    fn send(&self, news: News) {
        tell(&self.news, news, &self.wake);
    }
}

fn tell(owner: &Sender<News>, news: News, wake: &Wake) {
    if owner.send(news).is_ok() {
        wake();
    }
}

fn newest(inbox: &Receiver<News>) -> Option<News> {
    inbox.try_iter().last()
}

/// A thread that runs the newest of the pieces of work that it is sent.
fn start_worker(pool: Pool) -> Sender<Work> {
    let (queue, requests) = mpsc::channel::<Work>();
    thread::spawn(move || {
        while let Ok(first) = requests.recv() {
            let newest = requests.try_iter().last().unwrap_or(first);
            match pool.threads() {
                Some(threads) => threads.install(newest),
                None => newest(),
            }
        }
    });
    queue
}

impl<K: PartialEq, T: Send + 'static> Job<K, T> {
    pub fn new(pool: Pool, wake: &Wake) -> Self {
        Job {
            key: None,
            running: None,
            queue: start_worker(pool),
            wake: wake.clone(),
            result: PhantomData,
        }
    }

    /// Starts the work if the key is new. Gives the newest result for this key, once.
    pub fn update(
        &mut self,
        key: K,
        work: impl FnOnce(&Task<T>) -> T + Send + 'static,
    ) -> Option<T> {
        if self.key.as_ref() != Some(&key) {
            self.start(key, work);
        }
        self.poll()
    }

    pub fn start(&mut self, key: K, work: impl FnOnce(&Task<T>) -> T + Send + 'static) {
        self.start_boxed(key, Box::new(work));
    }

    fn start_boxed(&mut self, key: K, work: TypedWork<T>) {
        self.stop();
        let (news, inbox) = mpsc::channel();
        let task =
            Task { progress: Arc::default(), news, wake: self.wake.clone(), result: PhantomData };
        (self.key, self.running) = (Some(key), Some((task.progress.clone(), inbox)));
        let _ = self.queue.send(Box::new(move || {
            let started = Instant::now();
            let result = catch_unwind(AssertUnwindSafe(|| work(&task)));
            task.send(result.map_or(News::Panicked, |value| News::Done(Box::new(value))));
            if started.elapsed() > LONG {
                memory::trim();
            }
        }));
    }

    pub fn poll(&mut self) -> Option<T> {
        let news = newest(&self.running.as_ref()?.1)?;
        if !matches!(news, News::Draft(_)) {
            self.running = None;
        }
        match news {
            News::Draft(value) | News::Done(value) => Some(*value.downcast().ok()?),
            News::Panicked if cfg!(test) => panic!("the work panicked"),
            News::Panicked => None,
        }
    }
}

impl<K, T> Job<K, T> {
    pub fn stop(&mut self) {
        self.key = None;
        if let Some((progress, _)) = self.running.take() {
            progress.cancel();
        }
    }

    /// Some while the work runs.
    pub fn progress(&self) -> Option<&Progress> {
        self.running.as_ref().map(|(progress, _)| &**progress)
    }
}

impl<K, T> Drop for Job<K, T> {
    fn drop(&mut self) {
        self.stop();
    }
}

impl Pool {
    fn threads(self) -> Option<&'static ThreadPool> {
        static SLOW: LazyLock<Option<ThreadPool>> = LazyLock::new(|| {
            ThreadPoolBuilder::new().start_handler(|_| platform::give_way()).build().ok()
        });
        match self {
            Pool::Quick => None,
            Pool::Slow => SLOW.as_ref(),
        }
    }
}

/// Frees what is large in the background, where that holds up neither a frame nor a reload.
pub fn drop_later(value: impl Send + 'static) {
    if let Some(threads) = Pool::Slow.threads() {
        threads.spawn(move || drop(value));
    }
}

/// Stands for a shared value in a key, without keeping the value alive.
#[derive(Clone)]
pub struct Version(Weak<dyn Any + Send + Sync>);

impl Version {
    pub fn of<T: Any + Send + Sync>(value: &Arc<T>) -> Version {
        Version(Arc::<T>::downgrade(value))
    }
}

impl PartialEq for Version {
    fn eq(&self, other: &Version) -> bool {
        self.0.ptr_eq(&other.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_new_request_cancels_the_old_one() {
        let (sender, woken) = mpsc::channel();
        let wake: Wake = Arc::new(move || _ = sender.send(()));
        let mut job = Job::new(Pool::Quick, &wake);
        job.start(1, |task| {
            task.draft("draft");
            while !task.progress.is_cancelled() {
                thread::yield_now();
            }
            "old"
        });
        woken.recv().unwrap();
        assert_eq!(job.poll(), Some("draft"));
        job.start(2, |_| "new");
        woken.recv().unwrap();
        assert_eq!(job.update(2, |_| "again"), Some("new"));
        assert!(job.progress().is_none());
    }
}

//! One open file: reads it in the background, and again after each export.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{self, Sender};

use super::comparing::Earlier;
use crate::demo;
use crate::error::Result;
use crate::job::{self, Job, Pool, Task, Wake};
use crate::model::Model;
use crate::progress::Progress;
use crate::source;
use crate::watch::{FileEvent, Inbox, Unready, read_export};

/// Before a file of this size is read again, the export before last is let go.
const LARGE: usize = 32 << 20;

#[derive(Clone, PartialEq)]
pub enum Source {
    File(PathBuf),
    StandardInput,
    Demo,
    DemoServices,
}

#[derive(Clone, Default)]
pub struct Following {
    pub source: source::ReadOptions,
    pub watch: bool,
    pub only_poll: bool,
}

enum Arrival {
    /// The reading waits for what can be let go, and frees it first.
    LargeFileAhead(Sender<Earlier>),
    Export(Arc<Model>),
    /// The file is as it was, so the last changes stay on show.
    Same,
    Unready(Unready),
}

#[derive(Clone, Copy, PartialEq)]
enum ReadRequest {
    /// The file as it is, finished or not.
    AsItIs,
    WhenFinished,
}

pub struct OpenFile {
    pub source: Source,
    /// The last good export.
    pub model: Option<Arc<Model>>,
    /// Why that is not the one on disk.
    pub unready: Option<Unready>,
    pub is_hidden: bool,
    pub reloaded: Option<jiff::ZonedDateTime>,
    options: source::ReadOptions,
    request: Option<ReadRequest>,
    inbox: Option<Inbox>,
    job: Job<(), Arrival>,
}

impl Source {
    pub fn demo() -> Vec<Source> {
        vec![Source::Demo, Source::DemoServices]
    }

    pub fn path(&self) -> Option<&Path> {
        match self {
            Source::File(path) => Some(path),
            _ => None,
        }
    }

    pub fn read(&self, options: &source::ReadOptions) -> Result<Model> {
        match self {
            Source::File(path) => Model::open(path, options),
            Source::StandardInput => Model::open(Path::new("-"), options),
            Source::Demo => Model::parse(demo::NAME.into(), demo::text().into_bytes().into()),
            Source::DemoServices => {
                Model::parse(demo::SERVICES_NAME.into(), demo::services_text().into_bytes().into())
            }
        }
    }
}

impl Following {
    /// None if files are not watched, or there are none.
    pub fn inbox(&self, paths: impl IntoIterator<Item = PathBuf>, wake: &Wake) -> Option<Inbox> {
        let paths = Vec::from_iter(paths);
        if self.watch && !paths.is_empty() {
            Some(Inbox::new(paths, self.only_poll, wake))
        } else {
            None
        }
    }
}

impl OpenFile {
    pub fn new(source: Source, following: &Following, wake: &Wake) -> OpenFile {
        let inbox = following.inbox(source.path().map(Into::into), wake);
        OpenFile {
            source,
            model: None,
            unready: None,
            is_hidden: false,
            reloaded: None,
            options: following.source.clone(),
            request: Some(ReadRequest::AsItIs),
            inbox,
            job: Job::new(Pool::Quick, wake),
        }
    }

    pub fn name(&self) -> Cow<'_, str> {
        match (&self.model, self.source.path()) {
            (Some(model), _) => model.short_name(),
            (None, path) => path.and_then(Path::file_name).unwrap_or_default().to_string_lossy(),
        }
    }

    pub fn reload(&mut self) {
        if self.source.path().is_some() {
            self.request = Some(ReadRequest::AsItIs);
        }
    }

    /// Whether it has been read, or has been found unreadable.
    pub fn is_tried(&self) -> bool {
        self.model.is_some() || self.unready.is_some()
    }

    pub fn progress(&self) -> Option<&Progress> {
        self.job.progress()
    }

    /// Before a large file is read, gives the way to hand over what its reader should free.
    pub fn refresh(&mut self) -> Option<Sender<Earlier>> {
        for event in self.inbox.iter().flat_map(Inbox::events) {
            match event {
                FileEvent::Rested => {
                    self.request = self.request.or(Some(ReadRequest::WhenFinished))
                }
                FileEvent::Writing => self.unready = Some(Unready::HalfWritten),
            }
        }
        if let Some(request) = self.request.take() {
            let (source, options) = (self.source.clone(), self.options.clone());
            let current = self.model.clone();
            self.job.start((), move |task| read(&source, &options, request, current, task));
        }
        match self.job.poll()? {
            Arrival::LargeFileAhead(reader) => return Some(reader),
            Arrival::Unready(unready) => {
                if let (Unready::Unreadable(_), Some(inbox)) = (&unready, &self.inbox) {
                    inbox.watcher.retry(0);
                }
                self.unready = Some(unready);
            }
            arrival => {
                self.unready = None;
                if self.model.is_some() {
                    self.reloaded = Some(jiff::ZonedDateTime::now());
                }
                if let Arrival::Export(model) = arrival {
                    self.model = Some(model);
                }
            }
        }
        None
    }
}

fn read(
    source: &Source,
    options: &source::ReadOptions,
    request: ReadRequest,
    current: Option<Arc<Model>>,
    task: &Task<Arrival>,
) -> Arrival {
    let make_room = || {
        if current.as_ref().is_some_and(|current| current.file.bytes().len() >= LARGE) {
            let (sender, released) = mpsc::channel();
            task.draft(Arrival::LargeFileAhead(sender));
            if let Ok(Earlier { project, checked }) = released.recv() {
                drop(project);
                job::drop_later(checked);
            }
        }
    };
    // Where the model on screen is itself cut short, any newer one is as good.
    let is_whole = current.as_ref().is_none_or(|current| current.file.is_complete());
    let model = match source.path() {
        Some(path) if request == ReadRequest::WhenFinished && is_whole => {
            read_export(path, options, make_room)
        }
        _ => source.read(options).map_err(Unready::Unreadable),
    };
    match model {
        Err(unready) => Arrival::Unready(unready),
        Ok(model) if current.is_some_and(|now| now.file.bytes() == model.file.bytes()) => {
            Arrival::Same
        }
        Ok(model) => {
            if !task.progress.is_cancelled() {
                model.tree();
            }
            Arrival::Export(Arc::new(model))
        }
    }
}

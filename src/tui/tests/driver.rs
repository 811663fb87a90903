//! The browser on a screen in memory, driven by key scripts.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use crossterm::event::{Event, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::layout::Size;
use tempfile::TempDir;
use unicode_width::UnicodeWidthStr;

use crate::config::{ClashSettings, Colours, Config, Layers, Settings};
use crate::tui::app::App;
use crate::tui::keys::Key;
use crate::tui::{Following, Launch, Source, actions, screen};

pub struct Driver {
    pub app: App,
    woken: Receiver<()>,
    folder: TempDir,
}

impl Driver {
    pub fn demo(width: u16, height: u16) -> Driver {
        Driver::new(&crate::demo::text(), width, height, Config::default())
    }

    pub fn new(model: &str, width: u16, height: u16, config: Config) -> Driver {
        Driver::of_files(&[("clinic.ifc", model.to_owned())], width, height, config)
    }

    /// Each has its name and its text.
    pub fn of_files(files: &[(&str, String)], width: u16, height: u16, config: Config) -> Driver {
        let folder = TempDir::new().unwrap();
        let mut sources = Vec::new();
        for (name, text) in files {
            std::fs::write(folder.path().join(name), text).unwrap();
            sources.push(Source::File(folder.path().join(name)));
        }
        let clashes = ClashSettings { is_on: true, ..ClashSettings::default() };
        let launch = Launch {
            sources,
            against: None,
            topics: None,
            following: Following::default(),
            config: Config { colours: Some(Colours::True), ..config },
            layers: Layers {
                flags: Settings { clashes, ..Settings::default() },
                defaults: Some(Settings::default()),
            },
        };
        let (sender, woken) = mpsc::channel();
        let app = App::new(
            &launch,
            actions::keymap(&launch.config.keys).unwrap(),
            Size::new(width, height),
            Arc::new(move || _ = sender.send(())),
        );
        let mut driver = Driver { app: app.unwrap(), woken, folder };
        driver.settle();
        driver
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Writes the file anew with other instance numbers, as an authoring tool does, and reloads.
    pub fn export(&mut self, model: &str) -> &mut Driver {
        let number = regex::Regex::new(r"#(\d+)").unwrap();
        let mut lines: Vec<_> =
            model.lines().map(|line| number.replace_all(line, "#7${1}3")).collect();
        let records = lines.iter().position(|line| line.starts_with('#')).unwrap()..lines.len() - 2;
        lines[records].reverse();
        std::fs::write(self.path("clinic.ifc"), lines.join("\n")).unwrap();
        self.keys("F5")
    }

    /// Keys by their names, with spaces between.
    pub fn keys(&mut self, names: &str) -> &mut Driver {
        names.split(' ').for_each(|name| self.send(key_event(Key::named(name).expect(name))));
        self
    }

    pub fn write(&mut self, text: &str) -> &mut Driver {
        text.chars().for_each(|c| self.app.receive(key_event(Key::named(&c.to_string()).unwrap())));
        self.settle();
        self
    }

    pub fn find(&mut self, text: &str) -> &mut Driver {
        self.keys("/").write(text).keys("Enter")
    }

    /// Like `keys`, but nothing happens until the browser is let work.
    pub fn type_ahead(&mut self, names: &str) -> &mut Driver {
        for name in names.split(' ') {
            self.app.receive(key_event(Key::named(name).expect(name)));
        }
        self
    }

    /// Types ahead a save into this file of the test's folder.
    pub fn type_save(&mut self, name: &str) -> &mut Driver {
        let path = Event::Paste(self.path(name).display().to_string());
        self.type_ahead("w Ctrl-u").app.receive(path);
        self.type_ahead("Enter")
    }

    pub fn save(&mut self, name: &str) -> &mut Driver {
        self.type_save(name).settle();
        self
    }

    pub fn click_on(&mut self, text: &str) -> &mut Driver {
        let screen = self.screen();
        let place = |(row, line): (usize, &str)| Some((line[..line.find(text)?].width(), row));
        let (column, row) = screen.lines().enumerate().find_map(place).expect(text);
        for kind in [MouseEventKind::Down, MouseEventKind::Up] {
            self.send(mouse_event(kind(MouseButton::Left), column as u16, row as u16));
        }
        self
    }

    pub fn send(&mut self, event: Event) {
        self.app.receive(event);
        self.settle();
    }

    pub fn settle(&mut self) {
        self.app.advance().unwrap();
        while self.app.is_busy() {
            self.take_news();
        }
        self.screen();
    }

    /// Waits for the next thing that the background has done.
    pub fn take_news(&mut self) {
        self.woken.recv_timeout(Duration::from_secs(120)).expect("the work never ended");
        self.app.advance().unwrap();
    }

    pub fn screen(&mut self) -> String {
        let Size { width, height } = self.app.size;
        let mut terminal = Terminal::new(TestBackend::new(width, height)).unwrap();
        let frame = terminal.draw(|frame| _ = screen::draw(&mut self.app, frame)).unwrap();
        let mut text = String::new();
        for row in frame.buffer.content.chunks(width.max(1).into()) {
            let mut cells = row.iter().map(|cell| cell.symbol());
            while let Some(symbol) = cells.next() {
                text += symbol;
                cells.by_ref().take(symbol.width().saturating_sub(1)).for_each(drop);
            }
            text += "\n";
        }
        text
    }

    #[track_caller]
    pub fn shows(&mut self, pattern: &str) -> &mut Driver {
        let screen = self.screen();
        assert!(regex::Regex::new(pattern).unwrap().is_match(&screen), "no {pattern} in\n{screen}");
        self
    }

    #[track_caller]
    pub fn lacks(&mut self, text: &str) -> &mut Driver {
        let screen = self.screen();
        assert!(!screen.contains(text), "{text} in\n{screen}");
        self
    }

    pub fn selected(&self) -> String {
        self.app.session.project.at(self.app.selection.instance.unwrap()).label().into_owned()
    }
}

pub fn key_event(key: Key) -> Event {
    let modifiers = if key.control { KeyModifiers::CONTROL } else { KeyModifiers::NONE };
    Event::Key(KeyEvent::new(key.code, modifiers))
}

pub fn mouse_event(kind: MouseEventKind, column: u16, row: u16) -> Event {
    Event::Mouse(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE })
}

//! A program in a pseudo-terminal, with a terminal emulator on the other end.

use std::io::{Read, Write};
use std::num::NonZeroU16;
use std::sync::{Arc, Condvar, Mutex};
use std::thread;
use std::time::Duration;

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

use crate::support::{Folder, binary};

/// Only a broken build takes this long.
const PATIENCE: Duration = Duration::from_secs(90);

const ROWS: NonZeroU16 = NonZeroU16::new(45).unwrap();
const COLUMNS: NonZeroU16 = NonZeroU16::new(160).unwrap();

pub struct Seen {
    pub terminal: vt100::Parser,
    pub bytes: Vec<u8>,
}

pub struct Pty {
    pub child: Box<dyn Child + Send + Sync>,
    keyboard: Box<dyn Write + Send>,
    seen: Arc<(Mutex<Seen>, Condvar)>,
    master: Box<dyn MasterPty + Send>,
}

impl Pty {
    pub fn browse(folder: &Folder, arguments: &[&str]) -> Pty {
        Pty::start(folder, &[&[&*binary()], arguments].concat(), &[])
    }

    pub fn start(folder: &Folder, words: &[&str], variables: &[(&str, &str)]) -> Pty {
        let size = PtySize { rows: ROWS.get(), cols: COLUMNS.get(), ..PtySize::default() };
        let pair = native_pty_system().openpty(size).unwrap();
        let mut command = CommandBuilder::from_argv(words.iter().map(Into::into).collect());
        command.cwd(folder.root());
        command.env_clear();
        command.env("PATH", std::env::var_os("PATH").unwrap());
        command.env("IFCWALK_CONFIG_DIR", folder.root().join("config"));
        for (name, value) in
            [("TERM", "xterm-256color"), ("LANG", "C.UTF-8")].iter().chain(variables)
        {
            command.env(name, value);
        }
        let child = pair.slave.spawn_command(command).unwrap();

        let terminal = vt100::Parser::new(ROWS, COLUMNS, 0);
        let seen = Arc::new((Mutex::new(Seen { terminal, bytes: Vec::new() }), Condvar::new()));
        let (mut output, shared) = (pair.master.try_clone_reader().unwrap(), seen.clone());
        thread::spawn(move || {
            let mut chunk = [0; 1 << 16];
            while let Ok(length @ 1..) = output.read(&mut chunk) {
                let mut seen = shared.0.lock().unwrap();
                seen.terminal.process(&chunk[..length]);
                seen.bytes.extend(&chunk[..length]);
                shared.1.notify_all();
            }
        });
        Pty { child, keyboard: pair.master.take_writer().unwrap(), seen, master: pair.master }
    }

    pub fn keys(&mut self, keys: &str) -> &mut Pty {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self
    }

    #[track_caller]
    pub fn until(&mut self, what: &str, holds: impl Fn(&Seen) -> bool) -> &mut Pty {
        let (seen, changed) = &*self.seen;
        let waited =
            changed.wait_timeout_while(seen.lock().unwrap(), PATIENCE, |seen| !holds(seen));
        let (seen, timeout) = waited.unwrap();
        let screen = seen.terminal.screen().contents();
        drop(seen);
        assert!(!timeout.timed_out(), "never saw {what} in\n{screen}");
        self
    }

    #[track_caller]
    pub fn shows(&mut self, text: &str) -> &mut Pty {
        self.until(text, |seen| seen.terminal.screen().contents().contains(text))
    }

    #[track_caller]
    pub fn loses(&mut self, text: &str) -> &mut Pty {
        self.until(&format!("the end of {text}"), |seen| {
            !seen.terminal.screen().contents().contains(text)
        })
    }

    #[track_caller]
    pub fn is_restored(&mut self) -> &mut Pty {
        self.until("a restored terminal", |seen| {
            let screen = seen.terminal.screen();
            let has_mouse = screen.mouse_protocol_mode() != vt100::MouseProtocolMode::None;
            !(screen.alternate_screen()
                || screen.hide_cursor()
                || screen.bracketed_paste()
                || has_mouse)
        })
    }

    pub fn modes(&self) -> String {
        format!("{:?}", self.master.get_termios().unwrap().local_flags)
    }

    pub fn sent_bytes(&self) -> usize {
        self.seen.0.lock().unwrap().bytes.len()
    }

    pub fn output(&self) -> String {
        String::from_utf8_lossy(&self.seen.0.lock().unwrap().bytes).into_owned()
    }
}

impl Drop for Pty {
    fn drop(&mut self) {
        let _ = self.child.kill();
    }
}

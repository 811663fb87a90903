//! A scratch folder in which to run the binary.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use tempfile::TempDir;

/// The one that was built, unless `IFCWALK_BINARY` names another.
pub fn binary() -> String {
    let Some(other) = std::env::var_os("IFCWALK_BINARY") else {
        return env!("CARGO_BIN_EXE_ifcwalk").into();
    };
    std::fs::canonicalize(other).expect("IFCWALK_BINARY names no file").display().to_string()
}

pub struct Folder(TempDir);

#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn new() -> Folder {
        Folder(TempDir::new().unwrap())
    }

    /// With the demo building in it as `clinic.ifc`.
    pub fn with_demo() -> Folder {
        let folder = Folder::new();
        assert_eq!(folder.run(&["demo", "--output", "clinic.ifc"]).code, 0);
        folder
    }

    pub fn root(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.root().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&path, content).unwrap();
        path
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.root().join(name)).unwrap()
    }

    /// The binary, shut off from the config of whoever runs the tests.
    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(binary());
        command.args(arguments).current_dir(self.root()).stdin(Stdio::null());
        command.env("IFCWALK_CONFIG_DIR", self.root().join("config")).env("LC_ALL", "C.UTF-8");
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        let output = self.command(arguments).output().unwrap();
        Run {
            code: output.status.code().expect("killed by a signal"),
            stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
        }
    }
}

impl Run {
    /// Standard output, which has one JSON value a line.
    pub fn json_lines(&self) -> Vec<serde_json::Value> {
        assert!(self.code < 2, "{self:?}");
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }
}

//! Opens a file at a line in the user's own editor.

use std::env;
use std::ffi::OsString;
use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::process::Command;

use crate::error::{Error, Result};
use crate::platform::{USUAL_EDITOR, command_words};

pub fn open(path: &Path, line: usize) -> Result<()> {
    let mut start = [0; 2];
    let read = File::open(path).and_then(|mut file| file.read_exact(&mut start));
    read.map_err(|error| Error::at(path.display(), error))?;
    if [*b"PK", [0x1f, 0x8b]].contains(&start) {
        return Err(Error::new("The model is in an archive. Unpack it to edit it."));
    }
    let set = |name| env::var(name).ok().filter(|value| !value.trim().is_empty());
    let editor = set("VISUAL").or_else(|| set("EDITOR")).unwrap_or(USUAL_EDITOR.into());
    // No shell is involved, and an absolute path cannot be taken for an option.
    let mut command = command(&editor, &std::path::absolute(path)?, line)?;
    command.status().map(drop).map_err(|error| Error::at(format!("Cannot start {editor}"), error))
}

fn command(editor: &str, path: &Path, line: usize) -> Result<Command> {
    let words = command_words(editor);
    let Some([program, options @ ..]) = words.as_deref() else {
        return Err(Error::new(format!("$EDITOR is not a command: {editor}")));
    };
    let mut at_line = OsString::from(path);
    at_line.push(format!(":{line}"));
    let mut command = Command::new(program);
    command.args(options);
    match Path::new(program).file_stem().and_then(|name| name.to_str()).unwrap_or_default() {
        "code" | "codium" | "cursor" => command.arg("--goto").arg(at_line),
        "hx" | "helix" | "subl" | "zed" => command.arg(at_line),
        "notepad++" => command.arg(format!("-n{line}")).arg(path),
        "notepad" => command.arg(path),
        _ => command.arg(format!("+{line}")).arg(path),
    };
    Ok(command)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_editor_gets_the_line_in_its_own_way() {
        let arguments = |editor| {
            let command = command(editor, Path::new("/a b;c.ifc"), 7).unwrap();
            command
                .get_args()
                .map(|argument| argument.to_str().unwrap().to_owned())
                .collect::<Vec<_>>()
        };
        assert_eq!(arguments("vim"), ["+7", "/a b;c.ifc"]);
        assert_eq!(arguments("code --wait"), ["--wait", "--goto", "/a b;c.ifc:7"]);
    }
}

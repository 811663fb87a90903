//! Tells a finished export from one that is still being written.

use std::fmt;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

use memchr::memmem;

use super::files::Stamp;
use crate::error::Error;
use crate::model::Model;
use crate::source;

/// Why a watched file cannot take the place of the last good model.
#[derive(Clone, Debug, PartialEq)]
pub enum Unready {
    Missing,
    HalfWritten,
    Unreadable(Error),
}

/// Reads the file if its export has finished. `before_reading` runs once that seems likely.
pub fn read_export(
    path: &Path,
    options: &source::ReadOptions,
    before_reading: impl FnOnce(),
) -> Result<Model, Unready> {
    let stamp = Stamp::of(path).ok_or(Unready::Missing)?;
    if stops_short(path).unwrap_or(false) {
        return Err(Unready::HalfWritten);
    }
    before_reading();
    match Model::open(path, options) {
        _ if Stamp::of(path) != Some(stamp) => Err(Unready::HalfWritten),
        Ok(model) if model.file.is_complete() => Ok(model),
        Ok(_) => Err(Unready::HalfWritten),
        Err(error) => Err(Unready::Unreadable(error)),
    }
}

/// Whether the file is there and may well be whole. It is not read through.
pub fn seems_finished(path: &Path) -> bool {
    stops_short(path).is_ok_and(|is_short| !is_short)
}

/// A look at both ends spares reading a large plain file again at each step of its export.
fn stops_short(path: &Path) -> io::Result<bool> {
    const START: &[u8] = b"ISO-10303-21";
    const TAIL: u64 = 1 << 16;
    let mut file = File::open(path)?;
    let (mut head, mut tail) = (Vec::new(), Vec::new());
    file.by_ref().take(START.len() as u64).read_to_end(&mut head)?;
    file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(TAIL)))?;
    file.take(TAIL).read_to_end(&mut tail)?;
    tail.make_ascii_uppercase();
    let only_padding = !tail.is_empty() && tail.iter().all(|&byte| byte <= b' ');
    Ok(START.starts_with(&head) && !only_padding && memmem::find(&tail, b"END-ISO").is_none())
}

impl fmt::Display for Unready {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Unready::Missing => f.write_str("the file is gone"),
            Unready::HalfWritten => f.write_str("the file is half written"),
            Unready::Unreadable(error) => error.fmt(f),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_whole_of_a_file_is_an_export() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.ifc");
        let read = || read_export(&path, &source::ReadOptions::default(), || {}).err();
        assert_eq!(read(), Some(Unready::Missing));
        let whole = crate::testing::file("IFC4", "#1=IFCWALL(@,..);");
        for length in 0..whole.trim_end().len() - 1 {
            std::fs::write(&path, &whole[..length]).unwrap();
            assert_eq!(read(), Some(Unready::HalfWritten), "{length} bytes");
        }
        std::fs::write(&path, whole).unwrap();
        assert_eq!(read(), None);
    }
}

//! Reading a large file quickly, and telling one version of a file from the next.

use std::fs::{File, Metadata};

/// They take far fewer faults to fill, and go back to the system when dropped.
pub type LargePages = memmap2::MmapMut;

/// None if the file is too small to gain from it, or shrinks while it is read.
#[cfg(target_os = "linux")]
pub fn read_in_parallel(file: &File, size: usize) -> Option<LargePages> {
    use std::os::unix::fs::FileExt;

    use rayon::prelude::*;

    const LARGE_PAGE: usize = 2 << 20;
    if size < 2 * LARGE_PAGE {
        return None;
    }
    let mut pages = LargePages::map_anon(size).ok()?;
    // Only a hint: the read works without large pages too.
    let _ = pages.advise(memmap2::Advice::HugePage);
    let chunks = pages.par_chunks_mut(LARGE_PAGE).with_max_len(1).enumerate();
    chunks.try_for_each(|(n, chunk)| file.read_exact_at(chunk, (n * LARGE_PAGE) as u64)).ok()?;
    Some(pages)
}

#[cfg(not(target_os = "linux"))]
pub fn read_in_parallel(_: &File, _: usize) -> Option<LargePages> {
    None
}

/// What a copy does not keep, even where it keeps the size and the time.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct FileIdentity(u64, i64, i64);

impl FileIdentity {
    #[cfg(unix)]
    pub fn of(file: &Metadata) -> FileIdentity {
        use std::os::unix::fs::MetadataExt;
        FileIdentity(file.ino(), file.ctime(), file.ctime_nsec())
    }

    #[cfg(not(unix))]
    pub fn of(_: &Metadata) -> FileIdentity {
        FileIdentity::default()
    }
}

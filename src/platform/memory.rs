//! Makes the GNU allocator give freed memory back, which by itself it seldom does.
//!
//! Left alone, a browser that is open all day would hold on to the indexes of every export's
//! worst moment, once for each of its threads.

#[cfg(all(target_os = "linux", target_env = "gnu"))]
// SAFETY: the two safe ones take plain integers, lock the allocator themselves, and accept any value.
unsafe extern "C" {
    safe fn mallopt(parameter: std::ffi::c_int, value: std::ffi::c_int) -> std::ffi::c_int;
    fn madvise(start: usize, length: usize, advice: std::ffi::c_int) -> std::ffi::c_int;
    safe fn malloc_trim(spare: usize) -> std::ffi::c_int;
}

/// From now on, large blocks go back to the system as they are freed.
pub fn free_large_blocks_at_once() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        const M_MMAP_THRESHOLD: std::ffi::c_int = -3;
        mallopt(M_MMAP_THRESHOLD, 1 << 19);
    }
}

/// Gives back the pages that small blocks have left empty.
pub fn trim() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    malloc_trim(0);
}

/// Asks that what will be put into this list goes into large pages, which take far fewer faults to
/// fill. It may cost 2 MB more than is put in.
pub fn prefer_large_pages<T>(list: &mut Vec<T>) {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        const LARGE_PAGE: usize = 2 << 20;
        const MADV_HUGEPAGE: std::ffi::c_int = 14;
        let room = list.as_ptr().addr()..list.as_ptr().addr() + list.capacity() * size_of::<T>();
        let start = room.start.next_multiple_of(LARGE_PAGE);
        if let Some(length) = room.end.checked_sub(start).filter(|&length| length >= LARGE_PAGE) {
            // SAFETY: this advice changes no contents, and the range is the list's own.
            unsafe { madvise(start, length, MADV_HUGEPAGE) };
        }
    }
}

//! Memory that runs out ends the run as an interrupt does, where Rust would abort.
//!
//! Stable Rust has no hook for a failed allocation but the allocator itself, at the boundary with
//! the system's `malloc`. Hence the `unsafe`, which only passes each call on. Being there, the
//! allocator also asks for huge pages for large blocks.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::{self, Write};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::{exit, interrupt};

/// Untouched, and given back at the first failure, so that the answer can still be written.
const RESERVE_BYTES: usize = 24 << 20;
/// How long a thread with no memory leaves the others to write the answer.
const PATIENCE: Duration = Duration::from_secs(3);

pub(crate) const MESSAGE: &str = "not enough memory";

static RESERVE: Mutex<Vec<u8>> = Mutex::new(Vec::new());
static HAS_RUN_OUT: AtomicBool = AtomicBool::new(false);

#[global_allocator]
static ALLOCATOR: Watched = Watched;

/// Sets memory aside, for a command that has an answer to save.
pub(crate) fn keep_reserve() {
    let reserve = Vec::with_capacity(RESERVE_BYTES);
    if let Ok(mut place) = RESERVE.lock() {
        *place = reserve;
    }
}

pub(crate) fn has_run_out() -> bool {
    HAS_RUN_OUT.load(Ordering::Relaxed)
}

pub(crate) fn warn_if_run_out() {
    if has_run_out() {
        _ = writeln!(io::stderr(), "warning: {MESSAGE} to go on: this is the answer so far");
    }
}

struct Watched;

// SAFETY: each call goes to `System` with the caller's own arguments. A failed `realloc` leaves its
// block as it was, so it can be tried again.
unsafe impl GlobalAlloc for Watched {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        with_huge_pages(insist(|| unsafe { System.alloc(layout) }), layout.size())
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        with_huge_pages(insist(|| unsafe { System.alloc_zeroed(layout) }), layout.size())
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        with_huge_pages(insist(|| unsafe { System.realloc(block, layout, size) }), size)
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}

/// Random reads of a large array otherwise wait for the page tables as well as for the data.
#[inline]
fn with_huge_pages(block: *mut u8, size: usize) -> *mut u8 {
    const LARGE_BLOCK: usize = 4 << 20;
    if size >= LARGE_BLOCK {
        // SAFETY: the advice changes no contents, and covers only pages that the block touches. It
        // starts with the first of those, since `realloc` must copy a mapping that advice has split.
        #[cfg(target_os = "linux")]
        unsafe {
            let offset = block.addr() % libc::sysconf(libc::_SC_PAGESIZE).max(1) as usize;
            libc::madvise(block.wrapping_sub(offset).cast(), offset + size, libc::MADV_HUGEPAGE);
        }
    }
    block
}

#[inline]
fn insist(allocate: impl Fn() -> *mut u8) -> *mut u8 {
    let block = allocate();
    if block.is_null() { try_again(&allocate) } else { block }
}

/// Nothing here allocates.
#[cold]
fn try_again(allocate: &dyn Fn() -> *mut u8) -> *mut u8 {
    HAS_RUN_OUT.store(true, Ordering::Relaxed);
    let is_watched = interrupt::request_stop();
    drop(RESERVE.lock().map(|mut reserve| std::mem::take(&mut *reserve)));
    let block = allocate();
    if !block.is_null() {
        return block;
    }
    if is_watched {
        std::thread::sleep(PATIENCE);
    }
    _ = writeln!(io::stderr(), "error: {MESSAGE}");
    interrupt::exit_now(exit::BAD_INPUT)
}

//! A hint that memory is about to be read.
//!
//! Stable Rust has no safe way to give it. On a million nodes, the waits for memory that it lets
//! overlap are most of the time of a search.
#![allow(unsafe_code, reason = "the instruction is only offered as an intrinsic")]

/// The records of fewer nodes or variables stay in a cache, and need no hint.
pub(crate) const CACHED_RECORDS: usize = 1 << 15;

/// Starts to bring the item into the cache, and does not wait for it.
#[inline(always)]
pub(crate) fn prefetch<T>(item: &T) {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse"))]
    // SAFETY: the target has the instruction, which changes nothing that a program can observe.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(std::ptr::from_ref(item).cast());
    }
    _ = item;
}

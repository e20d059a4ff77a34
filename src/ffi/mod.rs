//! The C interface to the plug-in. `treesolve.h` beside this file documents it.
//!
//! This file holds all the pointer handling. Null and misaligned pointers are refused; the caller
//! vouches that any other points to what the header says, and that a plug-in is used by one thread
//! at a time and not after it is freed.
#![allow(unsafe_code, reason = "C passes raw pointers")]

mod handle;
#[cfg(test)]
mod tests;

use std::ffi::{c_char, c_int, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};

use self::handle::{CArc, CClaim, CReason, Code, Handle};

#[unsafe(no_mangle)]
unsafe extern "C" fn treesolve_plugin_new(
    algorithm: c_int,
    flags: u32,
    order: u32,
    arcs: *const CArc,
    arc_count: usize,
    plugin: *mut *mut Handle,
) -> c_int {
    guard(|| {
        check(plugin)?;
        // SAFETY: the pointers are checked, and the caller vouches for the rest.
        unsafe {
            plugin.write(std::ptr::null_mut());
            let handle = Handle::new(algorithm, flags, order, slice(arcs, arc_count)?)?;
            plugin.write(Box::into_raw(Box::new(handle)));
        }
        Ok(())
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn treesolve_plugin_free(plugin: *mut Handle) {
    guard(|| {
        check(plugin)?;
        // SAFETY: it came from `Box::into_raw` in `treesolve_plugin_new`.
        drop(unsafe { Box::from_raw(plugin) });
        Ok(())
    });
}

#[unsafe(no_mangle)]
unsafe extern "C" fn treesolve_plugin_set_fathers(
    plugin: *mut Handle,
    node: u32,
    fathers: *const u32,
    count: usize,
) -> c_int {
    // SAFETY: the caller vouches for the plug-in and the array.
    unsafe { with_handle(plugin, |handle| handle.set_fathers(node, slice(fathers, count)?)) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn treesolve_plugin_remove_arc(
    plugin: *mut Handle,
    tail: u32,
    head: u32,
) -> c_int {
    // SAFETY: the caller vouches for the plug-in.
    unsafe { with_handle(plugin, |handle| handle.set_arc(tail, head, false)) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn treesolve_plugin_restore_arc(
    plugin: *mut Handle,
    tail: u32,
    head: u32,
) -> c_int {
    // SAFETY: the caller vouches for the plug-in.
    unsafe { with_handle(plugin, |handle| handle.set_arc(tail, head, true)) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn treesolve_plugin_filter(
    plugin: *mut Handle,
    min_trees: *mut u32,
    max_trees: *mut u32,
    removed: *mut *const CArc,
    removed_count: *mut usize,
) -> c_int {
    // SAFETY: the pointers are checked, and the caller vouches for the rest. No reference is made
    // to the outputs, so they may overlap.
    unsafe {
        with_handle(plugin, |handle| {
            check(min_trees).and(check(max_trees)).and(check(removed)).and(check(removed_count))?;
            let ((min, max), arcs) = handle.filter(min_trees.read(), max_trees.read())?;
            min_trees.write(min);
            max_trees.write(max);
            removed.write(arcs.as_ptr());
            removed_count.write(arcs.len());
            Ok(())
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn treesolve_plugin_explain(
    plugin: *mut Handle,
    claim: *const CClaim,
    min_trees: u32,
    max_trees: u32,
    was_live: Option<unsafe extern "C" fn(*mut c_void, u32, u32) -> c_int>,
    host: *mut c_void,
    reason: *mut CReason,
) -> c_int {
    // SAFETY: the pointers are checked, and the caller vouches for the rest and for its function.
    unsafe {
        with_handle(plugin, |handle| {
            check(claim).and(check(reason))?;
            let was_live = was_live.ok_or(Code::BadPointer)?;
            let was_live = |arc: CArc| was_live(host, arc.tail, arc.head) != 0;
            reason.write(handle.explain(claim.read(), min_trees, max_trees, was_live)?);
            Ok(())
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn treesolve_plugin_times(
    plugin: *const Handle,
    constraint_seconds: *mut f64,
    graph_seconds: *mut f64,
) -> c_int {
    guard(|| {
        check(plugin).and(check(constraint_seconds)).and(check(graph_seconds))?;
        // SAFETY: the pointers are checked, and the caller vouches for the rest.
        unsafe {
            let times = (*plugin).times()?;
            constraint_seconds.write(times.constraint().as_secs_f64());
            graph_seconds.write(times.graph().as_secs_f64());
        }
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn treesolve_result_text(result: c_int) -> *const c_char {
    handle::result_text(result).as_ptr()
}

/// Turns the end of `work`, a panic included, into a result of the header.
fn guard(work: impl FnOnce() -> Result<(), Code>) -> c_int {
    let outcome = catch_unwind(AssertUnwindSafe(work)).unwrap_or(Err(Code::InternalError));
    outcome.map_or_else(|code| code as c_int, |()| 0)
}

/// [`guard`], on a plug-in that no earlier panic has left half changed.
///
/// # Safety
/// `plugin` is null, misaligned, or a live plug-in that nothing else is using.
unsafe fn with_handle(
    plugin: *mut Handle,
    work: impl FnOnce(&mut Handle) -> Result<(), Code>,
) -> c_int {
    guard(|| {
        check(plugin)?;
        // SAFETY: by the check and this function's contract.
        let handle = unsafe { &mut *plugin };
        if std::mem::replace(&mut handle.is_poisoned, true) {
            return Err(Code::InternalError);
        }
        let outcome = work(handle);
        handle.is_poisoned = false;
        outcome
    })
}

fn check<T>(pointer: *const T) -> Result<(), Code> {
    if pointer.is_null() || !pointer.is_aligned() { Err(Code::BadPointer) } else { Ok(()) }
}

/// # Safety
/// Unless `len` is 0 or an error results, `items` points to `len` items that outlive `'a`.
unsafe fn slice<'a, T>(items: *const T, len: usize) -> Result<&'a [T], Code> {
    if len == 0 {
        return Ok(&[]);
    }
    check(items)?;
    u32::try_from(len).map_err(|_| Code::TooLarge)?;
    // SAFETY: by the check and this function's contract.
    Ok(unsafe { std::slice::from_raw_parts(items, len) })
}

//! What the subcommands have in common.

mod choices;
pub(crate) mod exit;
mod input;
mod interrupt;
pub(crate) mod json;
pub(crate) mod memory;
mod output;

use std::fmt::Display;
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};

pub(crate) use choices::{Filtering, InterfaceName, PropagatorName, TextOrJson, seconds, shard};
pub(crate) use input::{InputArgs, load, open, protect};
pub(crate) use interrupt::{exit_now, interrupt_flag};
pub(crate) use output::Output;

/// `main` prints an error and exits with [`exit::BAD_INPUT`].
pub(crate) type Result<T, E = Box<dyn std::error::Error>> = std::result::Result<T, E>;

static QUIET: AtomicBool = AtomicBool::new(false);
static NOTES: Mutex<Vec<String>> = Mutex::new(Vec::new());

pub(crate) fn set_quiet(quiet: bool) {
    QUIET.store(quiet, Ordering::Relaxed);
}

pub(crate) fn is_quiet() -> bool {
    QUIET.load(Ordering::Relaxed)
}

/// A line on standard error, unless `--quiet`. Unlike `eprintln!` it survives a closed pipe.
pub(crate) fn say(message: impl Display) {
    if !is_quiet() {
        _ = io::stderr().write_all(format!("{message}\n").as_bytes());
    }
}

/// Says something that was skipped or assumed, and keeps it for the JSON summary.
pub(crate) fn note(message: impl Display) {
    say(&message);
    NOTES.lock().unwrap_or_else(PoisonError::into_inner).push(message.to_string());
}

pub(crate) fn notes() -> Vec<String> {
    NOTES.lock().unwrap_or_else(PoisonError::into_inner).clone()
}

/// `1 tree`, `2 trees`.
pub(crate) fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

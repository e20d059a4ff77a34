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

pub(crate) use choices::{Filtering, InterfaceName, PropagatorName, TextOrJson, seconds, shard};
pub(crate) use input::{InputArgs, load, open};
pub(crate) use interrupt::{exit_now, interrupt_flag};
pub(crate) use output::Output;

/// `main` prints an error and exits with [`exit::BAD_INPUT`].
pub(crate) type Result<T, E = Box<dyn std::error::Error>> = std::result::Result<T, E>;

static QUIET: AtomicBool = AtomicBool::new(false);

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

/// `1 tree`, `2 trees`.
pub(crate) fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

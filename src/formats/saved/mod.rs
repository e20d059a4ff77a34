//! Saved answers read back: to check one, or to merge those of `--shard`.

mod check;
mod columns;
mod fingerprint;
mod merge;

pub use self::check::{Verdict, check_saved};
pub use self::fingerprint::fingerprint;
pub use self::merge::{Merged, Merger};

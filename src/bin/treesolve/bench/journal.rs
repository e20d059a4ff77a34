//! The runs known so far, and the CSV file that keeps them.

use std::collections::HashMap;
use std::fs::{File, TryLockError};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use super::run::{COLUMNS, Key, Run};
use crate::shared::{Result, say};

/// The best run of each experiment. With a file, each new one is written out at once.
#[derive(Default)]
pub(super) struct Journal {
    runs: HashMap<Key, Run>,
    file: Option<(PathBuf, File)>,
}

impl Journal {
    /// Takes up the file where it was left, or starts it.
    pub(super) fn open(path: &Path) -> Result<Self> {
        let fault = |error| at(path, error);
        let mut file =
            File::options().read(true).append(true).create(true).open(path).map_err(fault)?;
        // A file system with no locks is no reason to refuse.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            return Err(at(path, "another run is writing this file; give each shard its own"));
        }
        let mut bytes = Vec::new();
        if file.metadata().map_err(fault)?.is_file() {
            file.read_to_end(&mut bytes).map_err(fault)?;
        }
        let mut journal = Self::default();
        if bytes.is_empty() {
            append(&mut file, COLUMNS).map_err(|error| at(path, error))?;
        } else {
            let (runs, whole) = parse(path, &bytes)?;
            if whole < bytes.len() {
                file.set_len(whole as u64).map_err(fault)?;
            }
            runs.into_iter().try_for_each(|run| journal.add(run))?;
        }
        journal.file = Some((path.to_owned(), file));
        Ok(journal)
    }

    /// Keeps the run, unless one already known says as much.
    pub(super) fn add(&mut self, run: Run) -> Result<()> {
        let has_ended = run.settles(f64::INFINITY);
        if self.settles(&run.key, if has_ended { f64::INFINITY } else { run.timeout }) {
            return Ok(());
        }
        if let Some((path, file)) = &mut self.file {
            append(file, run.to_row()).map_err(|error| at(path, error))?;
        }
        self.runs.insert(run.key.clone(), run);
        Ok(())
    }

    /// Whether a new run of this experiment with this time-out would add nothing.
    pub(super) fn settles(&self, key: &Key, timeout: f64) -> bool {
        self.get(key).is_some_and(|run| run.settles(timeout))
    }

    pub(super) fn get(&self, key: &Key) -> Option<&Run> {
        self.runs.get(key)
    }

    pub(super) fn runs(&self) -> impl Iterator<Item = &Run> {
        self.runs.values()
    }
}

/// The runs in a file.
pub(super) fn read(path: &Path) -> Result<Vec<Run>> {
    let bytes = std::fs::read(path).map_err(|error| at(path, error))?;
    Ok(parse(path, &bytes)?.0)
}

/// The runs, and the length of the whole lines: a run killed in mid-write leaves part of one.
fn parse(path: &Path, bytes: &[u8]) -> Result<(Vec<Run>, usize)> {
    let whole = bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |last| last + 1);
    let mut reader = csv::ReaderBuilder::new().flexible(true).from_reader(&bytes[..whole]);
    if !reader.headers().is_ok_and(|header| header.iter().eq(COLUMNS)) {
        let header = COLUMNS.join(",");
        return Err(at(
            path,
            format!("not a file of `treesolve bench`, which starts with {header}"),
        ));
    }
    let runs = reader.records().map(|row| {
        let row = row.map_err(|error| at(path, error))?;
        let line = row.position().map_or(0, csv::Position::line);
        Run::from_row(&row).map_err(|cause| format!("{}:{line}: {cause}", path.display()).into())
    });
    let runs = runs.collect::<Result<_>>()?;
    if whole < bytes.len() {
        say(format_args!("{}: skipping the unfinished last line", path.display()));
    }
    Ok((runs, whole))
}

/// Writes a row in one piece.
fn append(file: &mut File, row: impl IntoIterator<Item: AsRef<[u8]>>) -> Result<()> {
    let mut line = csv::Writer::from_writer(Vec::new());
    line.write_record(row)?;
    Ok(file.write_all(&line.into_inner()?)?)
}

pub(super) fn at(path: &Path, cause: impl std::fmt::Display) -> Box<dyn std::error::Error> {
    format!("{}: {cause}", path.display()).into()
}

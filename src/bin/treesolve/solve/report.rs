//! Solutions and the summary in the chosen form.

use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use treesolve::formats::{self, CsvWriter};
use treesolve::problem::{Forest, Instance, Options, Task};

use super::Form;
use super::summary::{Summary, describe, write_fathers};
use crate::shared::{Output, Result, say};

/// After this many solutions, those that come faster than the pause share a write.
const FLUSHED_AT_ONCE: u64 = 1000;
const FLUSH_PAUSE: Duration = Duration::from_millis(10);

pub(crate) struct Report {
    form: Form,
    task: Task,
    out: Output,
    to_file: bool,
    csv: CsvWriter,
    solutions: u64,
    last_flush: Option<Instant>,
}

impl Report {
    pub(crate) fn new(form: Form, options: &Options, path: Option<&Path>) -> Result<Self> {
        let task = if options.best.is_some() { Task::Enumerate } else { options.task };
        if task == Task::Count && !form.has_summary() {
            return Err("--count gives a number: use --output text or json".into());
        }
        if let Some(what) = form.of_one_forest().filter(|_| task == Task::Enumerate) {
            return Err(format!("{what} holds one solution: drop --all, --limit and --best").into());
        }
        let csv = if task == Task::Enumerate { CsvWriter::numbered() } else { CsvWriter::single() };
        let to_file = path.is_some_and(|path| path.as_os_str() != "-");
        let out = Output::create(path)?;
        Ok(Self { form, task, out, to_file, csv, solutions: 0, last_flush: None })
    }

    pub(super) fn streams_to_terminal(&self) -> bool {
        self.task == Task::Enumerate && !self.to_file && io::stdout().is_terminal()
    }

    /// Writes one of a series of solutions.
    pub(super) fn solution(&mut self, instance: &Instance, forest: &Forest) -> io::Result<()> {
        self.solutions += 1;
        match self.form {
            Form::Text => {
                writeln!(self.out, "solution {}: {}", self.solutions, describe(instance, forest))?;
                self.forest(instance, forest)?;
                writeln!(self.out)?;
            }
            _ => self.forest(instance, forest)?,
        }
        // The next improvement may be long in coming.
        let is_urgent = instance.objective().is_some() || self.solutions <= FLUSHED_AT_ONCE;
        if is_urgent || self.last_flush.is_none_or(|last| last.elapsed() >= FLUSH_PAUSE) {
            self.last_flush = Some(Instant::now());
            self.out.flush()?;
        }
        Ok(())
    }

    pub(super) fn finish(mut self, summary: &Summary) -> io::Result<()> {
        if let Some((instance, outcome)) = summary.run {
            // Of a run that was given up, only the best forest is known.
            let lone = outcome
                .forest
                .iter()
                .filter(|_| outcome.ranked.is_empty() && summary.options.best.is_some());
            outcome
                .ranked
                .iter()
                .chain(lone)
                .try_for_each(|forest| self.solution(instance, forest))?;
        }
        let verdict = summary.text();
        match self.form {
            Form::Text => writeln!(self.out, "{verdict}")?,
            Form::Json => summary.write_json(&mut self.out)?,
            _ if summary.forest().is_none() => {
                say(verdict);
                if self.to_file {
                    say("with no solution, no file is written");
                }
                return Ok(());
            }
            _ => {}
        }
        if let Some((instance, forest)) = summary.forest()
            && self.task == Task::Solve
            && self.form != Form::Json
        {
            self.forest(instance, forest)?;
        }
        self.out.finish()?;
        let is_for_programs = match self.form {
            Form::Text => false,
            Form::Json => summary.explanation.is_some(),
            _ => true,
        };
        if self.to_file || is_for_programs {
            say(verdict);
        }
        Ok(())
    }

    fn forest(&mut self, instance: &Instance, forest: &Forest) -> io::Result<()> {
        let out = &mut self.out;
        match self.form {
            Form::Text => formats::write_text(instance, forest, out),
            Form::Json => {
                write!(out, r#"{{"trees":{},"cost":{},"father":"#, forest.trees(), forest.cost())?;
                write_fathers(instance, forest, out)?;
                writeln!(out, "}}")
            }
            Form::Csv => self.csv.write(instance, forest, out),
            Form::Dot => formats::write_dot(instance, forest, out),
            Form::Svg => formats::write_svg(instance, forest, out),
            Form::Graphml => formats::write_graphml(instance, forest, out),
            Form::Geojson => formats::write_geojson(instance, forest, out),
            Form::Newick => formats::write_newick(instance, forest, out),
        }
    }
}

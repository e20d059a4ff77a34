//! MiniZinc's output protocol.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering};
use std::time::{Duration, Instant};

use rustc_hash::FxHashSet;

use super::{Options, Status};
use crate::flatzinc::Program;
use crate::flatzinc::program::Output;
use crate::search::Statistics;

pub(super) struct Report<'a> {
    program: &'a Program,
    options: &'a Options,
    out: &'a mut (dyn Write + Send),
    /// The solutions wanted, and found.
    wanted: u64,
    found: u64,
    /// The values of the last solution.
    best: Vec<i64>,
    /// Its score, as the goals of the searches read it.
    to_beat: Arc<AtomicI64>,
    /// The fingerprints of what was listed. Solutions may differ only in what is not printed.
    listed: FxHashSet<u128>,
    exhausted: bool,
    /// No unexplored solution scores lower.
    bound: i64,
    pub(super) statistics: Statistics,
    started: Instant,
    setup: Option<Duration>,
}

impl<'a> Report<'a> {
    pub(super) fn new(
        program: &'a Program,
        options: &'a Options,
        out: &'a mut (dyn Write + Send),
    ) -> Self {
        let unlimited = if options.all || program.objective.is_some() { u64::MAX } else { 1 };
        Self {
            program,
            options,
            out,
            wanted: options.limit.map_or(unlimited, u64::from),
            found: 0,
            best: Vec::new(),
            to_beat: Arc::new(AtomicI64::new(i64::MAX)),
            listed: FxHashSet::default(),
            exhausted: false,
            bound: i64::MIN,
            statistics: Statistics::default(),
            started: Instant::now(),
            setup: None,
        }
    }

    /// Whether several solutions are wanted, with no objective.
    pub(super) fn is_listing(&self) -> bool {
        self.program.objective.is_none() && self.wanted > 1
    }

    fn prints_at_once(&self) -> bool {
        let Options { all, intermediate, limit, .. } = *self.options;
        all || intermediate || limit.is_some() || self.program.objective.is_none()
    }

    pub(super) fn to_beat(&self) -> Arc<AtomicI64> {
        Arc::clone(&self.to_beat)
    }

    /// The values of the last solution, or none.
    pub(super) fn best(&self) -> &[i64] {
        &self.best
    }

    pub(super) fn note_start(&mut self) {
        self.setup.get_or_insert(self.started.elapsed());
    }

    pub(super) fn note_proof(&mut self, exhausted: bool, bound: i64) {
        self.exhausted |= exhausted;
        self.bound = self.bound.max(bound);
    }

    /// Takes a solution if it is new or better, and says whether more are wanted.
    pub(super) fn offer(&mut self, values: Vec<i64>) -> io::Result<bool> {
        if self.found < self.wanted && self.is_news(&values) {
            self.found += 1;
            self.best = values;
            if self.prints_at_once() {
                self.print_solution()?;
            }
        }
        Ok(self.found < self.wanted)
    }

    fn is_news(&mut self, values: &[i64]) -> bool {
        let Some(objective) = self.program.objective else {
            return self.listed.insert(self.fingerprint(values));
        };
        let value = values[objective.var];
        let score = if objective.maximize { -value } else { value };
        let is_better = score < self.to_beat.fetch_min(score, Ordering::Relaxed);
        if is_better {
            log::info!("objective {value} after {:.3} s", self.started.elapsed().as_secs_f64());
        }
        is_better
    }

    fn fingerprint(&self, values: &[i64]) -> u128 {
        let vars = self.program.outputs.iter().flat_map(|output| &output.vars);
        let printed: Vec<i64> = vars.map(|&var| values[var]).collect();
        let [high, low] = [true, false].map(|salt| {
            let mut hasher = DefaultHasher::new();
            (salt, &printed).hash(&mut hasher);
            u128::from(hasher.finish())
        });
        high << 64 | low
    }

    fn print_solution(&mut self) -> io::Result<()> {
        let mut text = Vec::new();
        for output in &self.program.outputs {
            write_output(&mut text, output, &self.best)?;
        }
        text.extend_from_slice(b"----------\n");
        self.out.write_all(&text)?;
        self.out.flush()
    }

    pub(super) fn finish(&mut self) -> io::Result<Status> {
        if self.found > 0 && !self.prints_at_once() {
            self.print_solution()?;
        }
        let (status, verdict) = match (self.found > 0, self.exhausted) {
            (true, true) => (Status::Complete, "==========\n"),
            (true, false) => (Status::Satisfiable, ""),
            (false, true) => (Status::Unsatisfiable, "=====UNSATISFIABLE=====\n"),
            (false, false) => (Status::Unknown, "=====UNKNOWN=====\n"),
        };
        self.out.write_all(verdict.as_bytes())?;
        if self.options.statistics {
            self.print_statistics()?;
        }
        self.out.flush().map(|()| status)
    }

    fn print_statistics(&mut self) -> io::Result<()> {
        let setup = self.setup.unwrap_or_default();
        let seconds = |time: Duration| format!("{:.6}", time.as_secs_f64());
        let Statistics { nodes, failures, restarts, propagations } = self.statistics;
        let mut lines = vec![
            ("initTime", seconds(setup)),
            ("solveTime", seconds(self.started.elapsed() - setup)),
            ("solutions", self.found.to_string()),
            ("variables", self.program.variables.len().to_string()),
            ("constraints", self.program.constraints.len().to_string()),
            ("propagations", propagations.to_string()),
            ("nodes", nodes.to_string()),
            ("failures", failures.to_string()),
            ("restarts", restarts.to_string()),
        ];
        if let Some(objective) = self.program.objective {
            let best = self.to_beat.load(Ordering::Relaxed);
            let scores = [("objective", best), ("objectiveBound", self.bound.min(best))];
            let known =
                scores.into_iter().filter(|(_, score)| ![i64::MIN, i64::MAX].contains(score));
            let sign = if objective.maximize { -1 } else { 1 };
            lines.extend(known.map(|(name, score)| (name, (sign * score).to_string())));
        }
        for (name, value) in lines {
            writeln!(self.out, "%%%mzn-stat: {name}={value}")?;
        }
        writeln!(self.out, "%%%mzn-stat-end")
    }
}

fn write_output(text: &mut Vec<u8>, output: &Output, values: &[i64]) -> io::Result<()> {
    write!(text, "{} = ", output.name)?;
    let is_array = !output.dimensions.is_empty();
    if is_array {
        write!(text, "array{}d(", output.dimensions.len())?;
        for range in &output.dimensions {
            write!(text, "{}..{}, ", range.start(), range.end())?;
        }
        text.push(b'[');
    }
    for (position, &var) in output.vars.iter().enumerate() {
        text.extend_from_slice(if position > 0 { b", " } else { b"" });
        if output.is_bool {
            write!(text, "{}", values[var] == 1)?
        } else {
            write!(text, "{}", values[var])?
        }
    }
    text.extend_from_slice(if is_array { b"]);\n" } else { b";\n" });
    Ok(())
}

//! MiniZinc's output protocol.

use std::io::{self, Write};
use std::time::{Duration, Instant};

use super::{Options, Status};
use crate::flatzinc::Program;
use crate::flatzinc::program::Output;
use crate::search::Statistics;
use crate::search::portfolio::Standing;

pub(super) struct Report<'a> {
    program: &'a Program,
    options: &'a Options,
    out: &'a mut dyn Write,
    started: Instant,
}

impl<'a> Report<'a> {
    pub(super) fn new(program: &'a Program, options: &'a Options, out: &'a mut dyn Write) -> Self {
        Self { program, options, out, started: Instant::now() }
    }

    fn prints_at_once(&self) -> bool {
        let Options { all, intermediate, limit, .. } = *self.options;
        all || intermediate || limit.is_some() || self.program.objective.is_none()
    }

    /// Takes a solution that is new or better.
    pub(super) fn solution(&mut self, values: &[i64]) -> io::Result<()> {
        if let Some(objective) = self.program.objective {
            let seconds = self.started.elapsed().as_secs_f64();
            log::info!("objective {} after {seconds:.3} s", values[objective.var]);
        }
        if self.prints_at_once() { self.print_solution(values) } else { Ok(()) }
    }

    fn print_solution(&mut self, values: &[i64]) -> io::Result<()> {
        let mut text = Vec::new();
        for output in &self.program.outputs {
            write_output(&mut text, output, values)?;
        }
        text.extend_from_slice(b"----------\n");
        self.out.write_all(&text)?;
        self.out.flush()
    }

    pub(super) fn finish(
        &mut self,
        standing: &Standing<Vec<i64>>,
        statistics: Statistics,
        search_start: Option<&Instant>,
    ) -> io::Result<Status> {
        if let Some(best) = standing.best.as_ref().filter(|_| !self.prints_at_once()) {
            self.print_solution(best)?;
        }
        let (status, verdict) = match (standing.best.is_some(), standing.is_proved) {
            (true, true) => (Status::Complete, "==========\n"),
            (true, false) => (Status::Satisfiable, ""),
            (false, true) => (Status::Unsatisfiable, "=====UNSATISFIABLE=====\n"),
            (false, false) => (Status::Unknown, "=====UNKNOWN=====\n"),
        };
        self.out.write_all(verdict.as_bytes())?;
        if self.options.statistics {
            let setup = search_start.map_or(self.started.elapsed(), |&start| start - self.started);
            self.print_statistics(standing, statistics, setup)?;
        }
        self.out.flush().map(|()| status)
    }

    fn print_statistics(
        &mut self,
        standing: &Standing<Vec<i64>>,
        Statistics { nodes, failures, restarts, propagations }: Statistics,
        setup: Duration,
    ) -> io::Result<()> {
        let seconds = |time: Duration| format!("{:.6}", time.as_secs_f64());
        let mut lines = vec![
            ("initTime", seconds(setup)),
            ("solveTime", seconds(self.started.elapsed() - setup)),
            ("solutions", standing.solutions.to_string()),
            ("variables", self.program.variables.len().to_string()),
            ("constraints", self.program.constraints.len().to_string()),
            ("propagations", propagations.to_string()),
            ("nodes", nodes.to_string()),
            ("failures", failures.to_string()),
            ("restarts", restarts.to_string()),
        ];
        if let Some(objective) = self.program.objective {
            let sign = if objective.maximize { -1 } else { 1 };
            let best = standing.best.as_ref().map(|values| values[objective.var]);
            lines.extend(best.map(|value| ("objective", value.to_string())));
            lines
                .extend(standing.bound.map(|score| ("objectiveBound", (sign * score).to_string())));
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

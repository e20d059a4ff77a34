//! Making the runs of a plan that a journal lacks.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use indicatif::{ProgressBar, ProgressStyle};
use treesolve::ModuleTimes;
use treesolve::problem::{Instance, SolveError, Status};

use super::journal::Journal;
use super::plan::{Job, Plan, Subject};
use super::run::{Ending, Run};
use crate::shared::{Result, counted, interrupt_flag, is_quiet, say};

/// Says whether it got to the end, rather than being interrupted.
pub(super) fn run_missing(plan: &Plan, journal: &mut Journal) -> Result<bool> {
    let timeout = plan.timeout.as_secs_f64();
    let interrupt = interrupt_flag();
    let done = plan.keys().filter(|key| journal.settles(key, timeout)).count() as u64;
    let total = plan.keys().count() as u64;
    if done > 0 {
        say(format_args!("resuming: {done} of {} already made", counted(total, "run")));
    }
    let bar = progress_bar(done, total)?;
    for (subject, mut jobs) in plan.jobs() {
        jobs.retain(|job| !journal.settles(&job.key, timeout));
        if jobs.is_empty() {
            continue;
        }
        bar.set_message(subject.name());
        let instance = match subject {
            // Reading a file may print notes.
            Subject::File(_) => bar.suspend(|| subject.load())?,
            Subject::Generated { .. } => subject.load()?,
        };
        for mut job in jobs {
            job.options.interrupt = Some(Arc::clone(&interrupt));
            let run = measure(&instance, job, subject.density(), timeout)?;
            if interrupt.load(Ordering::Relaxed) {
                return Ok(false);
            }
            log::info!("{}", run.to_row().join(","));
            journal.add(run)?;
            bar.inc(1);
        }
    }
    Ok(true)
}

/// It draws only between runs, so it takes no time from one, and clears itself when dropped.
fn progress_bar(done: u64, total: u64) -> Result<ProgressBar> {
    let bar = if is_quiet() { ProgressBar::hidden() } else { ProgressBar::new(total) };
    let style = ProgressStyle::with_template("{bar:30} {pos}/{len} runs, {elapsed}: {wide_msg}")?;
    Ok(bar.with_style(style).with_position(done))
}

fn measure(instance: &Instance, job: Job, density: Option<f64>, timeout: f64) -> Result<Run> {
    let Job { key, mut options } = job;
    let times = Arc::new(ModuleTimes::default());
    options.module_times = key.times_modules.then(|| Arc::clone(&times));
    // `solve` puts each solution through the checker, and fails if it rejects one.
    let (ending, decisions, seconds) = match instance.solve(&options) {
        Ok(outcome) => {
            let ending = match outcome.status {
                Status::Optimal => Ending::Solved,
                Status::Satisfiable if instance.objective().is_none() => Ending::Solved,
                Status::Infeasible => Ending::Infeasible,
                Status::Satisfiable | Status::Unknown => Ending::Timeout,
            };
            (ending, outcome.statistics.nodes, outcome.elapsed.as_secs_f64())
        }
        Err(SolveError::Refused(_)) => (Ending::Refused, 0, 0.0),
        Err(error) => Err(format!("{} on {}: {error}", key.contender.label(), key.instance))?,
    };
    let modules = [times.interface(), times.constraint(), times.graph()].map(|t| t.as_secs_f64());
    Ok(Run { key, order: instance.order(), density, timeout, ending, decisions, seconds, modules })
}

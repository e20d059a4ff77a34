//! `treesolve solve`.

mod args;
mod explanation;
mod live;
mod report;
mod summary;

use std::ops::ControlFlow;
use std::process::ExitCode;
use std::sync::atomic::Ordering;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{io, thread};

use treesolve::problem::{Instance, Options, Outcome, Progress, Status, Task};

pub(crate) use self::args::Args;
use self::args::Form;
use self::explanation::Explanation;
use self::live::LiveLine;
use self::report::Report;
use self::summary::Summary;
use crate::shared::{InputArgs, Output, Result, exit, interrupt_flag};

const POLL: Duration = Duration::from_millis(20);

pub(crate) fn run(args: Args) -> Result<ExitCode> {
    let start = Instant::now();
    let mut options = args.options();
    options.interrupt = Some(interrupt_flag());
    let path = args.output_file.as_deref();
    args.input.protect_from(path)?;
    let form = args.output.map_or_else(|| Output::format_of(path, Form::Text), Ok)?;
    let mut report = Report::new(form, options.task, path)?;

    let instance = load_in_time(&args.input, &options, start)?;
    let mut summary =
        Summary { options: &options, reading: start.elapsed(), run: None, explanation: None };
    let Some(instance) = instance else {
        return exit::after(report.finish(&summary), exit::NO_ANSWER);
    };
    let outcome = search(&instance, &with_time_left(&options, start), &mut report)?;
    log::info!("{:?} after {:.3?}: {:?}", outcome.status, outcome.elapsed, outcome.statistics);
    summary.run = Some((&instance, &outcome));
    let status = match outcome.status {
        Status::Satisfiable | Status::Optimal => exit::DONE,
        Status::Infeasible => {
            let options = with_time_left(&options, start);
            summary.explanation = Some(Explanation::of(&instance, &options, args.explain)?);
            exit::NO_SOLUTION
        }
        Status::Unknown => exit::NO_ANSWER,
    };
    exit::after(report.finish(&summary), status)
}

fn with_time_left(options: &Options, start: Instant) -> Options {
    let mut options = options.clone();
    options.time_limit = options.time_limit.map(|limit| limit.saturating_sub(start.elapsed()));
    options
}

/// Reads on another thread, so that neither a huge file nor a stalled pipe outlasts the time limit
/// or Ctrl-C. `None` if one of those came first.
fn load_in_time(input: &InputArgs, options: &Options, start: Instant) -> Result<Option<Instance>> {
    let (sender, receiver) = mpsc::channel();
    let input = input.clone();
    thread::Builder::new().spawn(move || _ = sender.send(input.load()))?;
    loop {
        match receiver.recv_timeout(POLL) {
            Ok(loaded) => return Ok(Some(loaded?)),
            Err(RecvTimeoutError::Disconnected) => {
                return Err("internal error while reading".into());
            }
            Err(RecvTimeoutError::Timeout) => {}
        }
        let interrupted = options.interrupt.as_ref().is_some_and(|f| f.load(Ordering::Relaxed));
        if interrupted || options.time_limit.is_some_and(|limit| start.elapsed() >= limit) {
            return Ok(None);
        }
    }
}

fn search(instance: &Instance, options: &Options, report: &mut Report) -> Result<Outcome> {
    let objective = instance.objective().filter(|_| options.task != Task::Count);
    let live = LiveLine::start(objective, report.streams_to_terminal());
    let mut written: io::Result<()> = Ok(());
    let outcome = instance.solve_with(options, |progress| {
        live.update(progress);
        if let Progress::Solution(forest) = progress
            && options.task == Task::Enumerate
            && written.is_ok()
        {
            written = report.solution(instance, forest);
        }
        if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })?;
    written?;
    Ok(outcome)
}

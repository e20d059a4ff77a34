//! `treesolve solve`.

mod args;
mod explanation;
mod live;
mod report;
mod summary;
mod watchdog;

use std::io;
use std::ops::ControlFlow;
use std::process::ExitCode;
use std::time::Instant;

use treesolve::problem::{Instance, Options, Outcome, Progress, Status, Task};

pub(crate) use self::args::Args;
use self::args::Form;
use self::explanation::Explanation;
use self::live::LiveLine;
use self::report::Report;
use self::summary::Summary;
use self::watchdog::Watchdog;
use crate::shared::{Output, Result, exit, interrupt_flag};

pub(crate) fn run(args: Args) -> Result<ExitCode> {
    let start = Instant::now();
    let mut options = args.options();
    options.interrupt = Some(interrupt_flag());
    let path = args.output_file.as_deref();
    args.input.protect_from(path)?;
    let form = args.output.map_or_else(|| Output::format_of(path, Form::Text), Ok)?;
    let report = Report::new(form, options.task, path)?;
    // Its thread starts now, because a thread that is starting stalls a short search.
    let live = LiveLine::start(report.streams_to_terminal());

    let watchdog = Watchdog::start(report, &options, start)?;
    let loaded = args.input.load();
    let mut report = watchdog.dismiss();
    let (instance, reading) = (loaded?, start.elapsed());

    let outcome = search(&instance, &with_time_left(&options, start), live, &mut report)?;
    log::info!("{:?} after {:.3?}: {:?}", outcome.status, outcome.elapsed, outcome.statistics);
    let mut summary =
        Summary { options: &options, reading, run: Some((&instance, &outcome)), explanation: None };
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

fn search(
    instance: &Instance,
    options: &Options,
    live: LiveLine,
    report: &mut Report,
) -> Result<Outcome> {
    live.begin_search(instance.objective().filter(|_| options.task != Task::Count));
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

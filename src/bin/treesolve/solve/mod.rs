//! `treesolve solve`.

mod args;
mod explanation;
mod form;
mod live;
mod report;
mod summary;
mod watchdog;

use std::io;
use std::ops::ControlFlow;
use std::process::ExitCode;
use std::sync::Arc;
use std::time::Instant;

use treesolve::formats::{Verdict, check_saved};
use treesolve::problem::{Instance, Options, Outcome, Status, Task};

pub(crate) use self::args::Args;
pub(crate) use self::explanation::Explanation;
pub(crate) use self::form::Form;
use self::live::LiveLine;
pub(crate) use self::report::Report;
pub(crate) use self::summary::Summary;
use self::watchdog::Watchdog;
use crate::shared::{Output, Result, exit, interrupt_flag, memory, open};

pub(crate) fn run(args: Args) -> Result<ExitCode> {
    let start = Instant::now();
    let mut options = args.options();
    options.interrupt = Some(interrupt_flag());
    let path = args.output_file.as_deref();
    args.input.protect_from(path)?;
    let form = args.output.map_or_else(|| Output::format_of(path, Form::Text), Ok)?;
    let report = Report::new(form, &options, path)?;
    // Its thread starts now, because a thread that is starting stalls a short search.
    let live = LiveLine::start(report.streams_to_terminal());

    let watchdog = Watchdog::start(report, &options, start)?;
    let instance = Arc::new(form.load(&args.input)?);
    let reading = start.elapsed();
    if options.best.is_some() && instance.objective().is_none() {
        return Err("--best needs an objective: add --minimize or --maximize".into());
    }
    if let Some(path) = &args.known_forest {
        let (bytes, name) = open(path)?;
        match check_saved(&instance, bytes, &name)? {
            Verdict::Valid(forest) => options.known_forest = Some(forest),
            Verdict::Invalid(reason) => return Err(format!("{name}: {reason}").into()),
        }
    }
    watchdog.begin_search(&instance, reading);

    let outcome = search(&instance, &with_time_left(&options, start), live, &watchdog)?;
    let report = watchdog.dismiss();
    log::info!("{:?} after {:.3?}: {:?}", outcome.status, outcome.elapsed, outcome.statistics);
    let explain = || Explanation::of(&instance, &with_time_left(&options, start), args.explain);
    let explanation = (outcome.status == Status::Infeasible).then(explain).transpose()?;
    let summary = Summary {
        options: &options,
        reading,
        run: Some((&instance, &outcome)),
        explanation,
        missing: None,
    };
    // Nothing is gained by freeing a million names one by one.
    std::mem::forget(Arc::clone(&instance));
    Ok(finish(report, &summary)?.into())
}

/// Writes the last word, and gives the exit status.
pub(crate) fn finish(report: Report, summary: &Summary) -> Result<u8> {
    let status = match summary.run.map_or(Status::Unknown, |(_, outcome)| outcome.status) {
        Status::Satisfiable | Status::Optimal => exit::DONE,
        Status::Infeasible => exit::NO_SOLUTION,
        Status::Unknown if memory::has_run_out() => return Err(memory::MESSAGE.into()),
        Status::Unknown => exit::NO_ANSWER,
    };
    memory::warn_if_run_out();
    exit::after(report.finish(summary), status)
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
    watchdog: &Watchdog,
) -> Result<Outcome> {
    live.begin_search(instance.objective().filter(|_| options.task != Task::Count));
    let mut written: io::Result<()> = Ok(());
    let outcome = instance.solve_with(options, |progress| {
        live.update(progress);
        if written.is_ok() {
            written = watchdog.update(instance, progress, options.task);
        }
        if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })?;
    written?;
    Ok(outcome)
}

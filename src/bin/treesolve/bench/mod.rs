//! `treesolve bench`.

mod args;
mod figures;
mod journal;
mod plan;
mod run;
mod runner;
mod summary;
mod tables;

use std::io::Write;
use std::path::Path;
use std::process::ExitCode;

pub(crate) use self::args::Args;
use self::journal::Journal;
use self::summary::Group;
use crate::shared::{Output, Result, counted, exit, say};

pub(crate) fn run(args: Args) -> Result<ExitCode> {
    let plan = args.plan();
    plan.validate()?;
    let merged: Vec<_> =
        args.merge.iter().map(|path| journal::read(path)).collect::<Result<_>>()?;
    if let Some(folder) = args.figures() {
        std::fs::create_dir_all(&folder).map_err(|error| journal::at(&folder, error))?;
    }
    let csv = args.csv();
    let mut journal = csv.as_deref().map(Journal::open).transpose()?.unwrap_or_default();

    let (is_whole, runs) = if args.merge.is_empty() {
        let is_whole = runner::run_missing(&plan, &mut journal)?;
        (is_whole, Group(plan.keys().filter_map(|key| journal.get(&key)).collect()))
    } else {
        merged.into_iter().flatten().try_for_each(|run| journal.add(run))?;
        let missing = plan.keys().filter(|key| journal.get(key).is_none()).count() as u64;
        if let Some(table) = args.table.filter(|_| missing > 0) {
            say(format_args!("the files lack {} of table {table}", counted(missing, "run")));
        }
        (true, Group(journal.runs().collect()))
    };

    if let Some(folder) = args.figures().filter(|_| is_whole) {
        draw_figures(&runs, &folder)?;
    }
    match (csv, is_whole) {
        (Some(csv), true) => say(format_args!("the runs are in {}", csv.display())),
        (Some(csv), false) => say(format_args!("interrupted: {} lets it resume", csv.display())),
        (None, false) => say("interrupted: with --csv FILE a benchmark can resume"),
        (None, true) => {}
    }
    write(None, &tables::report(&runs, args.table == Some(1)))?;
    Ok(if is_whole { ExitCode::SUCCESS } else { exit::NO_ANSWER.into() })
}

fn draw_figures(runs: &Group<'_>, folder: &Path) -> Result<()> {
    // Timing the modules slows a run, so such runs are drawn only when there are no others.
    let untimed = runs.only(|run| !run.key.times_modules);
    let runs = if untimed.0.is_empty() { runs } else { &untimed };
    let figures = [
        ("figure3.svg", figures::time_by_density(runs)?, "generated digraphs"),
        ("figure4.svg", figures::ratio_by_order(runs)?, "generated digraphs and two propagators"),
    ];
    for (name, svg, needs) in figures {
        let path = folder.join(name);
        match svg {
            Some(svg) => {
                write(Some(&path), &svg)?;
                say(format_args!("drew {}", path.display()));
            }
            None => say(format_args!("no {name}: it needs {needs}")),
        }
    }
    Ok(())
}

fn write(path: Option<&Path>, text: &str) -> Result<()> {
    let mut output = Output::create(path)?;
    output.write_all(text.as_bytes())?;
    Ok(output.finish()?)
}

//! `treesolve merge`.

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use treesolve::formats::Merger;
use treesolve::problem::{Options, Status, Task};

use crate::shared::{InputArgs, Output, Result, note, open, protect};
use crate::solve::{Explanation, Form, Report, Summary, finish};

#[derive(Debug, clap::Args)]
#[command(after_help = "Give the options that shaped the problem when its parts were solved.

Examples:
  treesolve merge sites.tree part-*.json -o best.json
  treesolve merge links.csv parts.json --undirected --root hub --count")]
pub(crate) struct Args {
    #[command(flatten)]
    input: InputArgs,
    /// The JSON that `solve --shard` wrote, one part or more in each file; - is standard input
    #[arg(value_name = "PART", required = true)]
    parts: Vec<PathBuf>,
    /// The parts counted their solutions: add up the counts
    #[arg(long)]
    count: bool,
    /// The form of the result [default: by the extension of -o, or json]
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    output: Option<Form>,
    /// Write to this file, whole or not at all
    #[arg(short = 'o', long, value_name = "FILE")]
    output_file: Option<PathBuf>,
}

pub(crate) fn run(args: Args) -> Result<ExitCode> {
    let start = Instant::now();
    let is_piped = |path: &&PathBuf| path.as_os_str() == "-";
    if args.parts.iter().chain([&args.input.file]).filter(is_piped).count() > 1 {
        return Err("only one file can come from standard input".into());
    }
    let path = args.output_file.as_deref();
    args.input.protect_from(path)?;
    args.parts.iter().try_for_each(|part| protect(part, path))?;
    let form = args.output.map_or_else(|| Output::format_of(path, Form::Json), Ok)?;
    let mut options = Options::default();
    options.task = if args.count { Task::Count } else { Task::Solve };
    let report = Report::new(form, &options, path)?;
    let instance = form.load(&args.input)?;

    let mut merger = Merger::new(&instance, args.count);
    for part in &args.parts {
        let (bytes, name) = open(part)?;
        merger.add(bytes, &name)?;
    }
    let merged =
        merger.finish().ok_or("no file holds the result of a part: every part is missing")?;
    merged.notes.iter().for_each(note);
    let explain = || Explanation::of(&instance, &options, false);
    let summary = Summary {
        options: &options,
        reading: start.elapsed(),
        run: Some((&instance, &merged.outcome)),
        explanation: (merged.outcome.status == Status::Infeasible).then(explain).transpose()?,
        missing: Some(&merged.missing),
    };
    Ok(finish(report, &summary)?.into())
}

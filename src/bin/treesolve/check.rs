//! `treesolve check`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use treesolve::formats::{Verdict, check_saved};

use crate::shared::{InputArgs, Output, Result, TextOrJson, counted, exit, json, open};

#[derive(Debug, clap::Args)]
#[command(after_help = "Give the options that shaped the problem when it was solved.

Examples:
  treesolve check sites.tree answer.json
  treesolve links.csv --root hub --output csv | treesolve check links.csv - --root hub")]
pub(crate) struct Args {
    #[command(flatten)]
    input: InputArgs,
    /// The JSON or CSV that `solve` wrote; - is standard input
    solution: PathBuf,
    /// The form of the verdict
    #[arg(long, value_name = "FORMAT", default_value = "text")]
    output: TextOrJson,
}

pub(crate) fn run(args: Args) -> Result<ExitCode> {
    if args.solution.as_os_str() == "-" && args.input.file.as_os_str() == "-" {
        return Err("the instance and the solution cannot both come from standard input".into());
    }
    let (bytes, name) = open(&args.solution)?;
    let verdict = check_saved(&args.input.load()?, bytes, &name)?;
    let mut out = Output::create(None)?;
    let written = write(&verdict, args.output, &mut out).and_then(|()| out.finish());
    exit::after(
        written,
        if let Verdict::Valid(_) = verdict { exit::DONE } else { exit::NO_SOLUTION },
    )
    .map(ExitCode::from)
}

fn write(verdict: &Verdict, format: TextOrJson, out: &mut Output) -> io::Result<()> {
    match (verdict, format) {
        (Verdict::Valid(forest), TextOrJson::Text) => {
            writeln!(
                out,
                "valid: {}, cost {}",
                counted(forest.trees() as u64, "tree"),
                forest.cost()
            )
        }
        (Verdict::Valid(forest), TextOrJson::Json) => {
            let (trees, cost) = (forest.trees(), forest.cost());
            writeln!(out, r#"{{"status":"valid","trees":{trees},"cost":{cost}}}"#)
        }
        (Verdict::Invalid(reason), TextOrJson::Text) => writeln!(out, "invalid: {reason}"),
        (Verdict::Invalid(reason), TextOrJson::Json) => {
            write!(out, r#"{{"status":"invalid","reason":"#)?;
            json::string(reason, out)?;
            writeln!(out, "}}")
        }
    }
}

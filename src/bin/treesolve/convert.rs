//! `treesolve convert`.

use std::path::PathBuf;
use std::process::ExitCode;

use treesolve::formats::write_tree;

use crate::shared::{InputArgs, Output, Result};

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  treesolve convert cities.tsp --minimize cost -o cities.tree
  treesolve convert links.csv --from site --to feeder --root hub")]
pub(crate) struct Args {
    #[command(flatten)]
    input: InputArgs,
    /// Write to this file, not to standard output
    #[arg(short = 'o', long, value_name = "FILE")]
    output_file: Option<PathBuf>,
}

pub(crate) fn run(args: Args) -> Result<ExitCode> {
    args.input.protect_from(args.output_file.as_deref())?;
    let mut out = Output::create(args.output_file.as_deref())?;
    write_tree(&args.input.statements()?, &mut out)?;
    out.finish()?;
    Ok(ExitCode::SUCCESS)
}

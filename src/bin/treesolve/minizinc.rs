//! `treesolve minizinc`.

#[derive(Debug, clap::Args)]
pub(crate) struct Args {}

pub(crate) fn run(_args: Args) -> Result<std::process::ExitCode, Box<dyn std::error::Error>> {
    todo!()
}

//! `treesolve minizinc`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use crate::shared::{Result, say};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    #[command(subcommand)]
    action: Action,
}

#[derive(Debug, clap::Subcommand)]
enum Action {
    /// Write the solver configuration and library, so that `minizinc --solver treesolve` works
    Install {
        /// Where to write them, in place of your MiniZinc solver folder
        #[arg(long)]
        dir: Option<PathBuf>,
    },
}

pub(crate) fn run(args: Args) -> Result<ExitCode> {
    let Action::Install { dir } = args.action;
    let folder = dir.clone().or_else(user_folder).ok_or("there is no home folder; give --dir")?;
    let path = treesolve::flatzinc::install(&folder, &std::env::current_exe()?);
    let path = path.map_err(|error| format!("{}: {error}", folder.display()))?;
    writeln!(io::stdout(), "{}", path.display())?;
    let search_path = dir.map(|dir| format!("MZN_SOLVER_PATH={} ", dir.display()));
    say(format!("Run `{}minizinc --solver treesolve model.mzn`.", search_path.unwrap_or_default()));
    Ok(ExitCode::SUCCESS)
}

/// Where MiniZinc looks for the user's solvers.
fn user_folder() -> Option<PathBuf> {
    let (variable, folder) =
        if cfg!(windows) { ("APPDATA", "MiniZinc") } else { ("HOME", ".minizinc") };
    let base = std::env::var_os(variable).filter(|base| !base.is_empty())?;
    Some(PathBuf::from(base).join(folder).join("solvers"))
}

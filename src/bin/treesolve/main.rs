//! The `treesolve` command.

mod bench;
mod check;
mod convert;
mod flatzinc;
mod generate;
mod merge;
mod minizinc;
mod propagate;
mod shared;
mod solve;

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::{ArgAction, Args, CommandFactory, Parser, Subcommand};
use log::LevelFilter;

use crate::shared::{Result, exit};

const EXAMPLES: &str = "\
Examples:
  treesolve sites.tree
  treesolve cables.csv --undirected --root hub --minimize cost -o cables.svg
  treesolve sites.csv --root depot --minimize cost --with 'capacity * 20' -o map.geojson
  treesolve cities.tsp --minimize cost --with 'degree * ..3' --time-limit 30
  treesolve sites.tree -o answer.json && treesolve check sites.tree answer.json
  treesolve generate --order 8 --density 0.4 | treesolve - --count

Exit status:
  0  a solution was found, or the command did its work
  1  there is no solution, or `check` rejects
  2  bad usage or input
  3  a limit or an interrupt came before any answer";

/// Partitions a digraph into trees, under costs and side constraints
#[derive(Debug, Parser)]
#[command(name = "treesolve", version, after_help = EXAMPLES, max_term_width = 100)]
#[command(override_usage = "treesolve [OPTIONS] <FILE>\n       treesolve <COMMAND> [OPTIONS]")]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Log on standard error; twice for more (RUST_LOG works too)
    #[arg(short, long, global = true, action = ArgAction::Count, display_order = 900)]
    verbose: u8,
    /// Show no notes and no progress
    #[arg(short, long, global = true, display_order = 901)]
    quiet: bool,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// Find a forest, the best one, all of them or their number (the default command)
    #[command(after_help = EXAMPLES)]
    Solve(solve::Args),
    /// Print the fathers that propagation leaves, with no search
    Propagate(propagate::Args),
    /// Verify a saved solution, and name the first thing that it breaks
    Check(check::Args),
    /// Combine the results of --shard into that of the whole search
    Merge(merge::Args),
    /// Write an input of any format as a .tree file
    Convert(convert::Args),
    /// Write random instances
    Generate(generate::Args),
    /// Time propagators side by side
    Bench(bench::Args),
    /// Solve a FlatZinc model (the default for a .fzn file)
    Flatzinc(flatzinc::Args),
    /// Make treesolve a MiniZinc solver
    Minizinc(minizinc::Args),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(treesolve completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

fn main() -> ExitCode {
    match run(std::env::args_os().collect()) {
        Ok(code) => code,
        Err(error) if is_closed_pipe(&*error) => ExitCode::SUCCESS,
        Err(error) => exit::complain(&*error).into(),
    }
}

fn run(mut words: Vec<OsString>) -> Result<ExitCode> {
    match words.get(1).and_then(|word| word.to_str()) {
        Some("-h" | "--help") => return Ok(overview().print_help().map(|()| ExitCode::SUCCESS)?),
        Some("-V" | "--version") => {}
        _ => name_the_command(&mut words),
    }
    let cli = Cli::parse_from(words);
    start_logging(&cli);
    match cli.command {
        Command::Solve(args) => solve::run(args),
        Command::Propagate(args) => propagate::run(args),
        Command::Check(args) => check::run(args),
        Command::Merge(args) => merge::run(args),
        Command::Convert(args) => convert::run(args),
        Command::Generate(args) => generate::run(args),
        Command::Bench(args) => bench::run(args),
        Command::Flatzinc(args) => flatzinc::run(args),
        Command::Minizinc(args) => minizinc::run(args),
        Command::Completions { shell } => {
            // The generator panics on a failed write, so it writes to memory.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut overview(), "treesolve", &mut script);
            io::stdout().write_all(&script)?;
            Ok(ExitCode::SUCCESS)
        }
    }
}

/// The command line as users see it, with the options of `solve` at the top level.
fn overview() -> clap::Command {
    solve::Args::augment_args(Cli::command())
        .about(Cli::command().get_about().cloned().unwrap_or_default())
}

/// Puts in `solve` or `flatzinc` where the user left the command out.
fn name_the_command(words: &mut Vec<OsString>) {
    let is_global = |word: &OsString| {
        ["-v", "-vv", "-vvv", "--verbose", "-q", "--quiet"].iter().any(|flag| word == flag)
    };
    let Some(first) = (1..words.len()).find(|&index| !is_global(&words[index])) else { return };
    let is_flatzinc =
        |word| Path::new(word).extension().is_some_and(|end| end.eq_ignore_ascii_case("fzn"));
    let command = if words[first..].iter().any(is_flatzinc) { "flatzinc" } else { "solve" };
    match words[first].to_str() {
        Some("solve") => words[first] = command.into(),
        Some(word) if word == "help" || Command::has_subcommand(word) => {}
        _ => words.insert(first, command.into()),
    }
}

fn start_logging(cli: &Cli) {
    let level = match cli.verbose {
        0 if cli.quiet => LevelFilter::Error,
        0 => LevelFilter::Warn,
        1 => LevelFilter::Info,
        2 => LevelFilter::Debug,
        _ => LevelFilter::Trace,
    };
    env_logger::Builder::new().filter_level(level).parse_default_env().init();
    shared::set_quiet(cli.quiet);
}

/// Whoever reads our output has seen enough.
fn is_closed_pipe(error: &(dyn std::error::Error + 'static)) -> bool {
    std::iter::successors(Some(error), |error| error.source())
        .filter_map(|error| error.downcast_ref::<io::Error>())
        .any(|error| error.kind() == io::ErrorKind::BrokenPipe)
}

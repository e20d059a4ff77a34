//! `treesolve flatzinc`.

use std::io::{self, BufWriter, Read};
use std::num::{NonZeroU64, NonZeroUsize};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::{Duration, Instant};

use treesolve::flatzinc::{Learning, Options, Program, SolveError};

use crate::shared::{Result, interrupt_flag, memory};

#[derive(Debug, clap::Args)]
#[command(
    after_help = "The exit status is 0 whatever the answer, as MiniZinc expects; 2 on bad input."
)]
pub(crate) struct Args {
    /// The FlatZinc model; `-` is standard input
    file: PathBuf,
    /// Print every solution; with an objective, every improving one
    #[arg(short, long, visible_alias = "all")]
    all_solutions: bool,
    /// With an objective, print every improving solution
    #[arg(short, long)]
    intermediate: bool,
    /// Stop after this many solutions; 0 is all of them
    #[arg(short, long, value_name = "N", visible_alias = "limit")]
    num_solutions: Option<u64>,
    /// Search freely, whatever the annotations say
    #[arg(short, long)]
    free_search: bool,
    /// Seed the random choices
    #[arg(
        short,
        long,
        value_name = "SEED",
        visible_alias = "seed",
        default_value_t = 0,
        allow_negative_numbers = true
    )]
    random_seed: i128,
    /// Print statistics at the end
    #[arg(short, long)]
    statistics: bool,
    /// Stop after this many milliseconds; 0 is no limit
    #[arg(short, value_name = "MILLISECONDS", default_value_t = 0)]
    time: u64,
    /// Run this many different searches side by side
    #[arg(short, long, value_name = "N", visible_alias = "threads", default_value_t = 1, value_parser = clap::value_parser!(u16).range(..=1024))]
    parallel: u16,
    /// Whether a search learns clauses from its failures
    #[arg(long, value_enum, value_name = "WHEN", default_value_t = When::Auto)]
    learning: When,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum When {
    /// Beside the plain search, unless one thread must follow a search annotation
    Auto,
    /// In place of the plain search, on one thread
    Only,
    /// The plain search alone
    Never,
}

pub(crate) fn run(args: Args) -> Result<ExitCode> {
    let started = Instant::now();
    let mut options = Options::default();
    options.interrupt = Some(interrupt_flag());
    let name = args.file.display();
    let bytes = read(&args.file).map_err(|error| format!("{name}: {error}"))?;
    let program = Program::parse(&String::from_utf8_lossy(&bytes));
    let program = program.map_err(|error| format!("{name}:{}: {}", error.line, error.cause))?;
    drop(bytes);

    options.all = args.all_solutions || args.num_solutions == Some(0);
    options.intermediate = args.intermediate;
    options.limit = args.num_solutions.and_then(NonZeroU64::new);
    options.free = args.free_search;
    options.seed = args.random_seed as u64;
    options.statistics = args.statistics;
    options.time_limit =
        (args.time > 0).then(|| Duration::from_millis(args.time).saturating_sub(started.elapsed()));
    options.threads = NonZeroUsize::new(args.parallel.into()).unwrap_or(NonZeroUsize::MIN);
    options.learning = match args.learning {
        When::Auto => Learning::Auto,
        When::Only => Learning::Only,
        When::Never => Learning::Never,
    };
    match program.solve(&options, BufWriter::new(io::stdout())) {
        Ok(_) => {
            memory::warn_if_run_out();
            Ok(ExitCode::SUCCESS)
        }
        Err(SolveError::Io(error)) => Err(error.into()),
        Err(error) => Err(format!("{name}: {error}").into()),
    }
}

fn read(path: &Path) -> io::Result<Vec<u8>> {
    if path != "-" {
        return std::fs::read(path);
    }
    let mut bytes = Vec::new();
    io::stdin().read_to_end(&mut bytes).map(|_| bytes)
}

//! `treesolve generate`.

use std::fs;
use std::num::NonZero;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::str::FromStr;

use treesolve::formats::write_tree;
use treesolve::problem::{Generator, RandomCosts};

use crate::shared::{Output, Result, counted, say};

const MAX_FILES: u64 = 1_000_000;

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  treesolve generate --order 200 --density 0.25 --seed 7 -o random.tree
  treesolve generate --order 60 --density 1 --undirected --roots 1 --costs distance --max-degree 3
  treesolve generate --order 50,100 --density 0.1,0.5 --instances 10 --folder grid")]
pub(crate) struct Args {
    /// The number of nodes; with --folder, a list
    #[arg(long, required = true, value_name = "N", value_delimiter = ',')]
    order: Vec<usize>,
    /// The probability of each arc, loops included; with --folder, a list
    #[arg(
        long,
        required = true,
        value_name = "D",
        value_delimiter = ',',
        allow_negative_numbers = true
    )]
    density: Vec<f64>,
    /// The same seed gives the same instance on every machine
    #[arg(long, default_value_t = 0, value_name = "S")]
    seed: u64,
    /// Give no loop to a sink component that lacks one, although there is then no solution
    #[arg(long)]
    raw: bool,
    /// Draw edges, not arcs
    #[arg(long)]
    undirected: bool,
    /// Make the first K nodes the potential roots, in place of the drawn loops
    #[arg(long, value_name = "K")]
    roots: Option<usize>,
    /// Add costs to minimise: whole numbers from a range such as 1..100, or `distance`
    #[arg(long, value_name = "RANGE|distance", value_parser = costs, allow_hyphen_values = true)]
    costs: Option<RandomCosts>,
    /// Place the nodes in a square of side 1000
    #[arg(long)]
    positions: bool,
    /// Limit each node's degree, by one number or by a draw from a range such as 2..4
    #[arg(long, value_name = "RANGE", value_parser = range::<u64>)]
    max_degree: Option<RangeInclusive<u64>>,
    /// Write to this file, not to standard output
    #[arg(short = 'o', long, value_name = "FILE", conflicts_with = "folder")]
    output_file: Option<PathBuf>,
    /// Write a file nORDER-dDENSITY-sSEED.tree here for each order, density and seed
    #[arg(long, value_name = "DIR")]
    folder: Option<PathBuf>,
    /// With --folder, how many seeds, counting up from --seed
    #[arg(long, default_value = "1", value_name = "K")]
    instances: NonZero<u64>,
}

pub(crate) fn run(args: Args) -> Result<ExitCode> {
    let cells = args.order.len() as u64 * args.density.len() as u64;
    let files = cells.saturating_mul(args.instances.get());
    if files > MAX_FILES {
        return Err(format!("{files} files are too many: the limit is {MAX_FILES}").into());
    }
    if files > 1 && args.folder.is_none() {
        return Err(format!("{files} instances need a place: give --folder DIR").into());
    }
    for cell in args.cells() {
        let Generator { order, density, .. } = cell;
        cell.validate().map_err(|error| format!("order {order}, density {density}: {error}"))?;
    }
    match &args.folder {
        Some(folder) => {
            write_folder(&args, folder)?;
            say(format_args!("wrote {} to {}", counted(files, "instance"), folder.display()));
        }
        None => args.cells().try_for_each(|cell| write(&cell, args.output_file.as_deref()))?,
    }
    Ok(ExitCode::SUCCESS)
}

impl Args {
    /// A generator for each order and density.
    fn cells(&self) -> impl Iterator<Item = Generator> {
        let pairs = self.order.iter().flat_map(|&n| self.density.iter().map(move |&d| (n, d)));
        pairs.map(|(order, density)| {
            let mut generator = Generator::new(order, density);
            generator.seed = self.seed;
            generator.raw = self.raw;
            generator.undirected = self.undirected;
            generator.roots = self.roots;
            generator.costs = self.costs.clone();
            generator.positions = self.positions;
            generator.max_degree = self.max_degree.clone();
            generator
        })
    }
}

fn write_folder(args: &Args, folder: &Path) -> Result<()> {
    fs::create_dir_all(folder)
        .map_err(|error| format!("cannot create {}: {error}", folder.display()))?;
    for mut cell in args.cells() {
        for instance in 0..args.instances.get() {
            cell.seed = args.seed.wrapping_add(instance);
            let name = format!("n{}-d{}-s{}.tree", cell.order, cell.density, cell.seed);
            write(&cell, Some(&folder.join(name)))?;
        }
    }
    Ok(())
}

fn write(generator: &Generator, path: Option<&Path>) -> Result<()> {
    let mut out = Output::create(path)?;
    write_tree(&generator.generate()?, &mut out)?;
    Ok(out.finish()?)
}

fn costs(text: &str) -> Result<RandomCosts, String> {
    if text.eq_ignore_ascii_case("distance") {
        return Ok(RandomCosts::Distance);
    }
    range(text).map(RandomCosts::Uniform).map_err(|error| format!("{error}, or `distance`"))
}

fn range<T: FromStr>(text: &str) -> Result<RangeInclusive<T>, String> {
    let (min, max) = text.split_once("..").unwrap_or((text, text));
    let bounds = min.parse().ok().zip(max.parse().ok());
    let expected = "expected a whole number or a range with both ends, such as 2..4";
    bounds.map(|(min, max)| min..=max).ok_or_else(|| expected.to_owned())
}

//! `treesolve propagate`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use treesolve::formats::name_as_word;
use treesolve::problem::{Domains, Instance};

use crate::shared::{Filtering, InputArgs, Output, Result, TextOrJson, exit, json};

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  treesolve propagate sites.tree --trees 1
  treesolve propagate sites.tree --propagator adhoc --output json")]
pub(crate) struct Args {
    #[command(flatten)]
    input: InputArgs,
    /// The form of the result [default: by the extension of -o, or text]
    #[arg(long, value_name = "FORMAT")]
    output: Option<TextOrJson>,
    /// Write to this file, not to standard output
    #[arg(short = 'o', long, value_name = "FILE")]
    output_file: Option<PathBuf>,
    #[command(flatten)]
    filtering: Filtering,
}

pub(crate) fn run(args: Args) -> Result<ExitCode> {
    let path = args.output_file.as_deref();
    args.input.protect_from(path)?;
    let format = args.output.map_or_else(|| Output::format_of(path, TextOrJson::Text), Ok)?;
    let mut out = Output::create(path)?;
    let instance = args.input.load()?;
    let domains = instance.propagate(&args.filtering.options())?;
    let written = match (&domains, format) {
        (Some(domains), TextOrJson::Text) => write_text(&instance, domains, &mut out),
        (Some(domains), TextOrJson::Json) => write_json(&instance, domains, &mut out),
        (None, TextOrJson::Text) => writeln!(out, "infeasible"),
        (None, TextOrJson::Json) => writeln!(out, r#"{{"status":"infeasible"}}"#),
    };
    let status = if domains.is_some() { exit::DONE } else { exit::NO_SOLUTION };
    Ok(exit::after(written.and_then(|()| out.finish()), status)?.into())
}

fn write_text(instance: &Instance, domains: &Domains, out: &mut Output) -> io::Result<()> {
    match domains.trees {
        (min, max) if min == max => writeln!(out, "consistent: trees {min}")?,
        (min, max) => writeln!(out, "consistent: trees {min}..{max}")?,
    }
    let word = |node| name_as_word(instance.name(node));
    for node in instance.nodes() {
        write!(out, "{} ->", word(node))?;
        for &father in &domains.fathers[node] {
            write!(out, " {}", father.map_or("(out)".into(), word))?;
        }
        writeln!(out)?;
    }
    Ok(())
}

fn write_json(instance: &Instance, domains: &Domains, out: &mut Output) -> io::Result<()> {
    let (min, max) = domains.trees;
    write!(out, r#"{{"status":"consistent","trees":[{min},{max}],"domains":"#)?;
    json::by_node(instance, out, |node, out| {
        out.write_all(b"[")?;
        for (rank, &father) in domains.fathers[node].iter().enumerate() {
            out.write_all(if rank == 0 { b"" } else { b"," })?;
            json::pick(instance, father, out)?;
        }
        out.write_all(b"]")
    })?;
    writeln!(out, "}}")
}

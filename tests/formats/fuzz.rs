//! Seeded mutations of each sample. A parser must refuse a mutant or read it whole, and never
//! panic. `FUZZ_ROUNDS=1000000 cargo test --test formats fuzz` runs longer.

use std::panic::{AssertUnwindSafe, catch_unwind};

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use treesolve::formats::{Format, Merger, ReadOptions, check_saved};

use crate::encodings::saved_forms;
use crate::{File, file, samples};

/// What parsers trip on. No number lies between a small graph and the limits.
const PIECES: [&str; 42] = [
    "\n",
    "\r",
    " ",
    "\t",
    ",",
    ";",
    "\"",
    "'",
    "#",
    "%",
    "*",
    "..",
    ".",
    "-",
    "-1",
    "0",
    "1",
    "e",
    ":",
    "<",
    ">",
    "/>",
    "&",
    "{",
    "}",
    "é",
    "\u{A0}",
    "\u{FEFF}",
    "\u{308}",
    "\\n",
    "1e99",
    "NaN",
    "inf",
    "NULL",
    "1.0",
    "1e12",
    "[",
    "]",
    "EOF",
    "END",
    "18446744073709551615",
    "9223372036854775807",
];

fn mutate(bytes: &mut Vec<u8>, random: &mut Pcg64) {
    let start = random.random_range(0..=bytes.len());
    let end = bytes.len().min(start + random.random_range(0..6));
    let piece = PIECES[random.random_range(0..PIECES.len())].bytes();
    let line_of = |bytes: &[u8], random: &mut Pcg64| {
        let lines: Vec<_> = bytes.split(|&byte| byte == b'\n').collect();
        [lines[random.random_range(0..lines.len())], b"\n"].concat()
    };
    let around = |bytes: &[u8], ends: fn(&u8) -> bool| {
        let from = bytes[..start].iter().rposition(ends).map_or(0, |before| before + 1);
        from..bytes[start..].iter().position(ends).map_or(bytes.len(), |length| start + length)
    };
    let (word, line) =
        (around(bytes, |byte| !byte.is_ascii_alphanumeric()), around(bytes, |&byte| byte == b'\n'));
    let stranger = samples::ALL[random.random_range(0..samples::ALL.len())].1.as_bytes();
    match random.random_range(0..9) {
        0 => bytes.truncate(start),
        1 => drop(bytes.drain(start..end)),
        2 => drop(bytes.drain(line)),
        3 => bytes.insert(start, random.random()),
        4 => drop(bytes.splice(start..end, piece)),
        5 => drop(bytes.splice(line.start..line.start, line_of(stranger, random))),
        6 => drop(bytes.splice(line.start..line.start, line_of(bytes, random))),
        _ => drop(bytes.splice(word, piece)),
    }
}

fn vary(options: &mut ReadOptions, random: &mut Pcg64) {
    match random.random_range(0..32) {
        0 => options.header = Some(random.random()),
        1 => options.delimiter = Some([' ', ',', '\t', 'é'][random.random_range(0..4)]),
        2 => options.cost_column = Some(["none", "2", "4", "to"][random.random_range(0..4)].into()),
        3 => options.from_column = Some("3".into()),
        4 => options.skip_lines = 1,
        5 => options.undirected = true,
        6 => options.format = Some(Format::Matrix),
        7 => options.format = Some(Format::Points),
        8 => options.scale = Some("2.5e-3".into()),
        9 => options.missing_cost = Some("skip".into()),
        10 => options.cost_column = Some("unit".into()),
        11 => options.node_columns = vec!["name=2".into()],
        12 => options.keep_rows = true,
        _ => {}
    }
}

fn for_each_mutant(seeds: &[(&'static str, &str)], test: impl Fn(&File)) {
    let rounds = std::env::var("FUZZ_ROUNDS").map_or(1000, |rounds| rounds.parse().unwrap());
    let mut random = Pcg64::seed_from_u64(7);
    for &(name, text) in seeds {
        let forms = saved_forms(text);
        for _ in 0..rounds {
            let form = forms.get(random.random_range(0..4 * forms.len()));
            let mut mutant = file(
                if random.random() { name } else { "-" },
                form.map_or(text.as_bytes(), Vec::as_slice),
            );
            (0..random.random_range(1..5)).for_each(|_| mutate(&mut mutant.bytes, &mut random));
            vary(&mut mutant.options, &mut random);
            let held = catch_unwind(AssertUnwindSafe(|| test(&mutant))).is_ok();
            assert!(held, "{} {:?}\n{}", mutant.name, mutant.options, mutant.bytes.escape_ascii());
        }
    }
}

#[test]
fn instances_are_refused_or_convert_to_themselves() {
    for_each_mutant(&samples::ALL, |mutant| {
        let Ok(input) = mutant.try_read() else { return };
        let copy = file("a.tree", mutant.converted()).read();
        assert_eq!(
            format!("{:?}", copy.statements.build()),
            format!("{:?}", input.statements.build())
        );
    });
}

#[test]
fn solutions_get_a_verdict_or_a_message() {
    let instance = file("a.tree", "root a\narc b a 2\nnode c\noptional c").instance();
    let json = "{\"cost\":2,\"trees\":1,\"father\":{\"a\":\"a\",\"b\":\"a\",\"c\":null}}\n";
    let csv =
        "node,father,solution,root,depth,cost\na,a,1,a,0,0\n\"b\",a,1,a,1,2\nc,,1\na,a,2\nb,a,2\n";
    for_each_mutant(&[("a.json", json), ("a.csv", csv)], |mutant| {
        if let Err(error) = check_saved(&instance, &mutant.bytes[..], mutant.name) {
            assert!(error.to_string().starts_with(mutant.name));
        }
    });
}

#[test]
fn parts_are_merged_or_refused() {
    let instance = file("a.tree", "root a\narc b a 2\nminimize cost").instance();
    let parts = "{\"status\":\"infeasible\",\"shard\":\"1/2\",\"solutions\":0}\n\
        {\"status\":\"optimal\",\"shard\":\"2/2\",\"bound\":2,\"solutions\":1,\"father\":{\"a\":\"a\",\"b\":\"a\"}}\n";
    for_each_mutant(&[("a.json", parts)], |mutant| {
        let mut merger = Merger::new(&instance, false);
        if merger.add(&mutant.bytes[..], mutant.name).is_ok()
            && let Some(merged) = merger.finish()
        {
            assert!(merged.missing.is_empty() || merged.outcome.bound.is_none());
        }
    });
}

#[test]
fn tables_of_nodes_are_read_or_refused() {
    let nodes = tempfile::NamedTempFile::new().unwrap();
    for_each_mutant(&[("a.csv", samples::POINTS)], |mutant| {
        std::fs::write(&nodes, &mutant.bytes).unwrap();
        let arcs = file("a.csv", "mill,hub,2").with(|o| o.nodes_file = Some(nodes.path().into()));
        match arcs.try_read() {
            Ok(input) => assert!(input.build().map_or(true, |instance| instance.order() >= 2)),
            Err(error) => assert!(error.to_string().starts_with(nodes.path().to_str().unwrap())),
        }
    });
}

//! Each folder of `src/` uses only those above it in the table of `docs/architecture.md`.

use std::fs;
use std::path::{Path, PathBuf};

/// What any folder may use.
const UTILITIES: [&str; 6] = ["bit_words", "index", "memory", "prefetch", "random", "stop"];

/// Each folder with those that it may use.
const LAYERS: [(&str, &[&str]); 12] = [
    ("graph", &[]),
    ("lp", &[]),
    ("tree", &["graph"]),
    ("engine", &[]),
    ("search", &["engine"]),
    ("constraints", &["graph", "lp", "tree", "engine", "search"]),
    ("problem", &["graph", "engine", "constraints"]),
    ("solver", &["graph", "engine", "search", "constraints", "problem"]),
    ("formats", &["graph", "problem"]),
    ("flatzinc", &["graph", "engine", "search", "constraints"]),
    ("ffi", &["graph", "tree", "constraints"]),
    ("python", &["graph", "constraints", "problem", "formats"]),
];

fn source() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

/// The Rust files in a folder, with their code and without their comments.
fn files(folder: &str) -> Vec<(PathBuf, String)> {
    let (mut pending, mut files) = (vec![source().join(folder)], Vec::new());
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let text = fs::read_to_string(&path).unwrap();
            let code = text.lines().map(|line| line.split("//").next().unwrap());
            files.push((path, code.collect::<Vec<_>>().join("\n")));
        }
    }
    files
}

fn words(code: &str) -> impl Iterator<Item = &str> {
    code.split(|c: char| !c.is_alphanumeric() && c != '_')
}

/// The public path of the solver's items, which is the one use that runs against the layers.
fn reexport() -> String {
    let text = fs::read_to_string(source().join("problem/mod.rs")).unwrap();
    let start = text.find("pub use crate::solver::").unwrap();
    text[start..].split_inclusive(';').next().unwrap().to_owned()
}

#[test]
fn every_folder_has_its_layer() {
    for entry in source().read_dir().unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let is_known = LAYERS.iter().any(|layer| layer.0 == name) || UTILITIES.contains(&name);
        assert!(is_known || ["bin", "lib"].contains(&name), "{name} is in no layer");
    }
}

#[test]
fn a_folder_uses_only_those_above_it() {
    for (folder, allowed) in LAYERS {
        for (path, code) in files(folder) {
            for rest in code.replace(&reexport(), "").split("crate::").skip(1) {
                let used = words(rest).next().unwrap();
                let is_allowed =
                    used == folder || allowed.contains(&used) || UTILITIES.contains(&used);
                assert!(is_allowed, "{} uses crate::{used}", path.display());
            }
        }
    }
}

#[test]
fn data_does_not_know_how_it_is_solved_nor_propagators_how_they_are_run() {
    let reexport = reexport();
    let of_solver: Vec<&str> =
        words(&reexport).filter(|word| word.starts_with(char::is_uppercase)).collect();
    for (folder, banned) in [("problem", &of_solver[..]), ("constraints", &["portfolio"])] {
        for (path, code) in files(folder) {
            let code = code.replace(&reexport, "");
            let found = words(&code).find(|word| banned.contains(word));
            assert_eq!(found, None, "in {}", path.display());
        }
    }
}

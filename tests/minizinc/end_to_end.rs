//! Models through MiniZinc itself, beside Gecode on the standard decompositions.
#![cfg(feature = "cli")]

use std::process::{Command, Output};

use assert_cmd::cargo::cargo_bin_cmd;
use rand::RngExt;
use tempfile::TempDir;

use crate::support::{Case, list};

const OURS: &[&str] = &["--solver", "treesolve", "--non-unique"];
const STANDARD: &[&str] = &["--solver", "gecode", "-G", "std"];

struct MiniZinc(TempDir);

impl MiniZinc {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        cargo_bin_cmd!("treesolve")
            .args(["minizinc", "install", "--dir"])
            .arg(folder.path())
            .assert()
            .success();
        Self(folder)
    }

    fn call(&self, solver: &[&str], flags: &[&str], model: &str) -> Output {
        let path = self.0.path().join("model.mzn");
        std::fs::write(&path, model).unwrap();
        let mut command = Command::new("minizinc");
        command
            .env("MZN_SOLVER_PATH", self.0.path())
            .args(solver)
            .args(flags)
            .arg(path)
            .output()
            .unwrap()
    }

    fn run(&self, solver: &[&str], flags: &[&str], model: &str) -> String {
        let output = self.call(solver, flags, model);
        assert!(output.status.success(), "{model}\n{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    /// Returns the number of solutions.
    fn assert_same_solutions(&self, ours: &str, standard: &str) -> usize {
        let [found, expected] = [(OURS, ours), (STANDARD, standard)].map(|(solver, model)| {
            let output = self.run(solver, &["-a"], model);
            let mut blocks: Vec<String> = output.split("----------\n").map(String::from).collect();
            blocks.sort();
            blocks
        });
        assert_eq!(found, expected, "{ours}");
        found.len() - 1
    }
}

/// The predicate on a random graph whose nodes count from `first`.
fn graph_model(case: &mut Case, call: &str, first: i64) -> String {
    let (order, size) = (case.random.random_range(1..=4), case.random.random_range(1..=7));
    let last = first + order - 1;
    let [from, to] = [(); 2].map(|()| list(case.ints(size, first, last)));
    let node = case.random.random_range(first..=last);
    let side = case.pick(&["true", "true", "ns[v]", "r = v", "not es[1]"]);
    format!(
        "include \"tree.mzn\"; include \"path.mzn\"; include \"steiner.mzn\";
        include \"connected.mzn\"; include \"dag.mzn\"; include \"bounded_path.mzn\";
        include \"reachable.mzn\";
        int: N = {order}; int: E = {size}; int: v = {node}; set of int: NODE = {first}..{last};
        array[1..E] of int: from = [{from}]; array[1..E] of int: to = [{to}];
        array[1..E] of int: w = [{weights}];
        var {first} - 1..{last} + 1: r; var NODE: t; var -99..99: K;
        array[NODE] of var bool: ns; array[1..E] of var bool: es;
        constraint {call} /\\ {side};",
        weights = list(case.ints(size, -3, 9)),
    )
}

fn compare_on_small_graphs(calls: &[&str]) {
    let minizinc = MiniZinc::new();
    for (call, first_seed) in calls.iter().zip((0..).step_by(100)) {
        let first = if call.contains("N, E") { 1 } else { -1 };
        let count = |seed| {
            let model = graph_model(&mut Case::new(seed), call, first);
            minizinc.assert_same_solutions(&model, &model)
        };
        assert!((first_seed..first_seed + 12).map(count).sum::<usize>() > 0, "{call}");
        let model = graph_model(&mut Case::new(0), call, first);
        let flat =
            minizinc.run(&OURS[..2], &["-c", "--output-fzn-to-stdout", "--no-output-ozn"], &model);
        assert!(flat.contains("constraint treesolve_"), "{call} is not native");
    }
}

#[test]
#[ignore = "needs MiniZinc and Gecode"]
fn trees_and_paths_have_the_standard_meaning() {
    compare_on_small_graphs(&[
        r"tree(N, E, from, to, r, ns, es) /\ K = 0 /\ t = v",
        r"tree(from, to, r, ns, es) /\ K = 0 /\ t = v",
        r"dtree(N, E, from, to, r, ns, es) /\ K = 0 /\ t = v",
        r"dtree(from, to, r, ns, es) /\ K = 0 /\ t = v",
        r"path(N, E, from, to, r, t, ns, es) /\ K = 0",
        r"path(from, to, r, t, ns, es) /\ K = 0",
        r"dpath(N, E, from, to, r, t, ns, es) /\ K = 0",
        r"dpath(from, to, r, t, ns, es) /\ K = 0",
    ]);
}

#[test]
#[ignore = "needs MiniZinc and Gecode"]
fn weighted_trees_have_the_standard_meaning() {
    compare_on_small_graphs(&[
        r"steiner(N, E, from, to, w, ns, es, K) /\ r = v /\ t = v",
        r"dsteiner(N, E, from, to, w, r, ns, es, K) /\ t = v",
        r"weighted_spanning_tree(N, E, from, to, w, es, K) /\ forall(ns) /\ r = v /\ t = v",
        r"d_weighted_spanning_tree(N, E, from, to, w, r, es, K) /\ forall(ns) /\ t = v",
    ]);
}

#[test]
#[ignore = "needs MiniZinc and Gecode"]
fn subgraphs_and_bounded_paths_have_the_standard_meaning() {
    compare_on_small_graphs(&[
        r"connected(from, to, ns, es) /\ K = 0 /\ r = v /\ t = v",
        r"dconnected(from, to, ns, es) /\ K = 0 /\ r = v /\ t = v",
        r"reachable(N, E, from, to, r, ns, es) /\ K = 0 /\ t = v",
        r"reachable(from, to, r, ns, es) /\ K = 0 /\ t = v",
        r"dreachable(N, E, from, to, r, ns, es) /\ K = 0 /\ t = v",
        r"dreachable(from, to, r, ns, es) /\ K = 0 /\ t = v",
        r"dag(from, to, ns, es) /\ K = 0 /\ r = v /\ t = v",
        r"bounded_path(N, E, from, to, w, r, t, ns, es, K)",
        r"bounded_dpath(from, to, w, r, t, ns, es, K)",
    ]);
}

#[test]
#[ignore = "needs MiniZinc and Gecode"]
fn general_models_have_the_standard_solutions() {
    let minizinc = MiniZinc::new();
    for model in [
        include_str!("models/globals.mzn"),
        include_str!("models/arithmetic.mzn"),
        include_str!("models/sets.mzn"),
        include_str!("models/tasks.mzn"),
    ] {
        assert!(minizinc.assert_same_solutions(model, model) > 1, "{model}");
    }
}

#[test]
#[ignore = "needs MiniZinc and Gecode"]
fn our_predicates_have_their_stated_meaning() {
    let shared = "array[0..3] of var -1..4: father; var 2..3: trees; var int: cost;
        array[0..3, 0..3] of int: w = array2d(0..3, 0..3, [(7 * k) mod 11 - 3 | k in 1..16]);";
    let sum = "constraint cost = sum(i in 0..3)(w[i, father[i]]);";
    let standard = format!(
        "{shared} {sum} constraint trees = sum(i in 0..3)(father[i] = i);
        constraint forall(i in 0..3)(let {{ var int: top = father[father[father[i]]] }} in father[top] = top);"
    );
    let minizinc = MiniZinc::new();
    for call in [
        format!("tree_partition(trees, father); {sum}"),
        "weighted_tree_partition(trees, father, w, cost);".into(),
    ] {
        let ours = format!("include \"treesolve.mzn\"; {shared} constraint {call}");
        assert_eq!(minizinc.assert_same_solutions(&ours, &standard), 48 + 12);
    }
}

#[test]
#[ignore = "needs MiniZinc"]
fn the_standard_flags_reach_the_solver() {
    let flags = [
        "-f",
        "-p",
        "2",
        "-r",
        "3",
        "-s",
        "-v",
        "-t",
        "60000",
        "--learning",
        "only",
        "-D",
        "n = 6",
    ];
    let output =
        MiniZinc::new().run(OURS, &flags, include_str!("../../benches/peers/gecode/golomb.mzn"));
    assert!(output.contains("17]\n----------\n==========\n"), "{output}");
    assert!(output.contains("%%%mzn-stat: objectiveBound=17\n"), "{output}");
}

#[test]
#[ignore = "needs MiniZinc"]
fn floats_are_refused() {
    let output = MiniZinc::new().call(OURS, &[], "var 0.0..1.0: x; constraint x * x > 0.5;");
    assert!(!output.status.success());
    assert!(String::from_utf8_lossy(&output.stderr).contains("float variables are not supported"));
}

//! `treesolve solve`.

use serde_json::json;

use crate::{Folder, SITES, complete};

#[test]
fn solve_is_the_default_command() {
    let folder = Folder::new();
    let expected = "optimal: 1 tree, cost 7\nhub\n└─ a (4)\n   └─ b (2)\n      └─ c (1)\n";
    for line in ["sites.tree", "solve sites.tree", "--seed 3 sites.tree", "-q solve -", "-"] {
        let run = folder.pipe(SITES, line).exits(0);
        assert_eq!(run.out, expected);
    }
    folder.run("-v sites.tree").says("4 nodes");
}

#[test]
fn the_json_summary_has_every_field() {
    let summary = Folder::new().run("sites.tree --output json").exits(0).summary();
    let father = json!({"hub": "hub", "a": "hub", "b": "a", "c": "b"});
    let expected = json!({"status": "optimal", "trees": 1, "cost": 7, "bound": 7, "complete": true, "father": father});
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!(summary[key], *value);
    }
    assert!(summary["solutions"].as_u64() >= Some(1));
    for key in ["nodes", "failures", "read_seconds", "solve_seconds"] {
        assert!(summary["stats"][key].is_number(), "{key}");
    }
}

#[test]
fn json_keeps_decimals_exact_and_names_as_text() {
    let text = "root \"a\\\"\"b\" 0.1\narc 7 \"a\\\"\"b\" 12345678901.200001\nnode x\noptional x";
    let run = Folder::new().pipe(text, "- --output json").prints(r#""cost":12345678901.300001,"#);
    assert_eq!(run.summary()["father"], json!({"a\\\"b": "a\\\"b", "7": "a\\\"b", "x": null}));
}

#[test]
fn all_limit_and_count() {
    let folder = Folder::new().with("k4.tree", &complete(4));
    let all = folder.run("k4.tree --all --output json").exits(0).objects();
    assert_eq!(
        (all.len(), &all[125]["solutions"], &all[125]["complete"]),
        (126, &json!(125), &json!(true))
    );
    let some = folder.run("k4.tree --limit 3 --output json").exits(0).objects();
    assert_eq!((some.len(), &some[3]["complete"]), (4, &json!(false)));
    folder.run("k4.tree --count --minimize cost").exits(0).prints(": 125 solutions");
    folder.run("k4.tree --count --trees 1 --limit 9").prints("at least 9 solutions");
    let improving =
        folder.run("k4.tree --all --maximize cost --search random --output json").objects();
    let costs: Vec<_> = improving.iter().map(|object| object["cost"].as_i64().unwrap()).collect();
    assert!(costs[..costs.len() - 1].is_sorted_by(|a, b| a < b), "{costs:?}");
}

#[test]
fn every_way_to_search_finds_the_optimum() {
    let folder = Folder::new();
    for options in [
        "--search random --seed 5",
        "--search first-fail",
        "--search dom-wdeg",
        "--threads 2 --time-limit 600",
        "--propagator dominator --interface snapshot",
        "--propagator pluggable",
        "--propagator adhoc",
    ] {
        folder.run(&format!("sites.tree {options}")).exits(0).prints("optimal: 1 tree, cost 7\n");
    }
}

#[test]
fn options_change_the_problem() {
    let folder = Folder::new();
    folder.run("sites.tree --root c --trees 2").prints("optimal: 2 trees, cost 6\n");
    folder.run("sites.tree --maximize cost").prints("cost 12\n");
    folder.run("sites.tree --with 'depth c ..2' --with 'edge d hub 1'").exits(1);
}

#[test]
fn no_solution_comes_with_a_reason() {
    let folder = Folder::new().with("down.csv", "from,to\nhub,a\nhub,b\n");
    folder.run("down.csv --root hub").exits(1).prints("reach no root: a, b").prints("--reverse");
    folder.run("down.csv --root hub --reverse").exits(0);
    folder.run("down.csv --root a").exits(1).prints("--undirected");
    folder.run("down.csv --trees 1").exits(1).prints("at least 2 trees");
    let tight = "sites.tree --with 'load hub 1..' --with 'depth b 1' --with 'precedes c a'";
    folder.run(tight).exits(1).prints("--explain");
    folder.run(&format!("{tight} --explain")).exits(1).prints("\n  depth b 1\n  precedes c a\n");
    let summary = folder.run(&format!("{tight} --explain --output json")).exits(1).summary();
    assert_eq!(summary["conflict"], json!(["depth b 1", "precedes c a"]));
}

#[test]
fn bad_input_and_usage_exit_with_2() {
    let folder = Folder::new().with("bad.tree", "root a\narc b\n");
    for (line, message) in [
        ("bad.tree", "bad.tree:2: too few words"),
        ("missing.tree", "missing.tree: cannot open"),
        ("sites.tree --with 'depth z 1'", "unknown node `z`"),
        ("sites.tree --trees x", "--trees"),
        ("sites.tree --time-limit soon", "seconds"),
        ("sites.tree --threads 0", "--threads"),
        ("sites.tree --shard 0/2", "K/N"),
        ("sites.tree --count --output svg", "--count"),
        ("sites.tree -o a.png", "svg"),
        ("sites.tree -o ./sites.tree --output text", "overwrite the input"),
        ("sites.tree -o nowhere/a.csv", "cannot write nowhere/a.csv"),
    ] {
        assert_eq!(folder.run(line).exits(2).says(message).out, "");
    }
}

#[test]
fn a_file_takes_its_format_from_its_extension() {
    let folder = Folder::new();
    for (name, start) in [
        ("a.json", "{\"status\""),
        ("a.CSV", "node,father"),
        ("a.dot", "digraph"),
        ("a.svg", "<svg"),
        ("a.txt", "optimal"),
    ] {
        assert_eq!(folder.run(&format!("sites.tree -o {name}")).exits(0).says("cost 7").out, "");
        assert!(folder.read(name).starts_with(start), "{name}");
    }
}

#[test]
fn a_failed_run_leaves_an_older_file_alone() {
    let folder = Folder::new().with("a.csv", "older");
    folder.run("sites.tree --trees 2 -o a.csv").exits(1).says("no file is written");
    folder.run("sites.tree --with oops -o a.csv").exits(2);
    assert_eq!((folder.read("a.csv").as_str(), folder.file_count()), ("older", 2));
}

//! `propagate`, `check`, `convert`, completions and help.

use serde_json::json;

use crate::{Folder, complete};

#[test]
fn propagate_prints_domains() {
    let folder = Folder::new().with("a.tree", "root a\nroot b\nedge a b\nedge c b");
    let domains = json!({"a": ["a", "b"], "b": ["a", "b"], "c": ["b"]});
    let expected = json!({"status": "consistent", "trees": [1, 2], "domains": domains});
    assert_eq!(folder.run("propagate a.tree --output json").exits(0).summary(), expected);
    assert_eq!(
        folder.run("propagate a.tree --trees 2").out,
        "consistent: trees 2\na -> a\nb -> b\nc -> b\n"
    );
    let infeasible = folder.run("propagate a.tree --trees 3 --output json").exits(1);
    assert_eq!(infeasible.out, "{\"status\":\"infeasible\"}\n");
}

#[test]
fn check_reads_what_solve_writes() {
    let folder = Folder::new().with("k3.tree", &complete(3));
    for options in ["--output json", "--output csv", "--all --output json", "--all --output csv"] {
        let saved = folder.run(&format!("k3.tree --trees 2 {options}")).out;
        folder.pipe(&saved, "check k3.tree -").exits(0).prints("valid: 2 trees");
        folder
            .pipe(&saved, "check k3.tree - --trees 1")
            .exits(1)
            .prints("invalid: the number of trees is 2");
        let verdict = folder.pipe(&saved, "check k3.tree - --trees 1 --output json").summary();
        assert_eq!(verdict["status"], "invalid");
    }
    folder.pipe("{oops", "check k3.tree -").exits(2).says("<stdin>:1: bad JSON");
}

#[test]
fn a_converted_spreadsheet_has_the_same_answer() {
    let sheet =
        "\u{FEFF}Cables;;\r\nVon;Nach;Kosten\r\nSüd;Hub;4,5\r\nOst;Hub;7\r\nOst;Süd;1,25\r\n";
    let folder = Folder::new().with("cables.csv", sheet);
    let direct = folder.run("cables.csv --minimize cost").says("as a title").says("as few trees");
    folder.run("convert cables.csv -o cables.tree").exits(0);
    assert_eq!(
        folder.run("cables.tree --minimize cost").prints("1 tree, cost 5.75").out,
        direct.out
    );
    assert_eq!(folder.run("cables.csv --quiet").exits(0).err, "");
}

#[test]
fn help_has_examples_and_completions_know_the_options() {
    let folder = Folder::new();
    for command in ["", "solve", "propagate", "check", "convert"] {
        folder.run(&format!("{command} --help")).exits(0).prints("Examples:").prints("--root");
    }
    for shell in ["bash", "zsh", "fish"] {
        folder.run(&format!("completions {shell}")).exits(0).prints("time-limit").prints("convert");
    }
    folder.run("--version").exits(0).prints(env!("CARGO_PKG_VERSION"));
    folder.run("").exits(2).says("Usage");
}

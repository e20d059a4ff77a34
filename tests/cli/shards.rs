//! `--shard` and `merge`.

use serde_json::Value;

use crate::{Folder, complete};

fn numbers<'a>(summaries: &'a [Value], key: &'a str) -> impl Iterator<Item = u64> {
    summaries.iter().filter_map(move |summary| summary[key].as_u64())
}

#[test]
fn counts_add_up_and_the_best_part_is_the_optimum() {
    let folder = Folder::new().with("k5.tree", &complete(5));
    let parts = |options| {
        let part =
            |k| folder.run(&format!("k5.tree {options} --shard {k}/3 --output json")).summary();
        [1, 2, 3].map(part)
    };
    assert_eq!(numbers(&parts("--count"), "solutions").sum::<u64>(), 6_u64.pow(4));
    let whole = folder.run("k5.tree --minimize cost --output json").summary();
    assert_eq!(numbers(&parts("--minimize cost"), "cost").min(), whole["cost"].as_u64());
}

#[test]
fn a_part_says_that_it_speaks_for_itself() {
    let folder = Folder::new();
    folder.run("sites.tree --shard 2/3").prints(" in part 2 of 3 only");
    assert_eq!(folder.run("sites.tree --shard 2/3 --output json").summary()["shard"], "2/3");
}

#[test]
fn merged_parts_prove_what_the_whole_run_does() {
    let folder = Folder::new().with("k5.tree", &complete(5));
    for options in [
        "--minimize cost",
        "--maximize trees",
        "--count",
        "--count --minimize cost",
        "--trees 9",
        "",
    ] {
        for k in 1..=3 {
            folder.run(&format!("k5.tree {options} --shard {k}/3 -o {k}.json"));
        }
        let whole = folder.run(&format!("k5.tree {options} --output json"));
        let merged = folder
            .run(&format!("merge k5.tree 3.json 1.json 2.json {options}"))
            .exits(whole.status);
        let counts = options.contains("--count");
        for key in ["status", "bound", "complete", if counts { "solutions" } else { "conflict" }] {
            assert_eq!(merged.summary()[key], whole.summary()[key], "{key} under {options}");
        }
        let partial = folder
            .run(&format!("merge k5.tree 1.json 3.json {options}"))
            .says("3 parts: 2;")
            .summary();
        assert!(
            partial["complete"] == false
                && partial["bound"].is_null()
                && partial["missing"][0] == 2
        );
        assert!(partial["status"] == "satisfiable" || partial["status"] == "unknown");
    }
}

#[test]
fn a_known_cost_bounds_every_part() {
    let folder = Folder::new().with("empty.json", "");
    let known = "--with 'cost ..7'";
    for k in 1..=2 {
        folder.run(&format!("sites.tree {known} --shard {k}/2 -o {k}.json"));
    }
    folder
        .run(&format!("merge sites.tree 1.json 2.json {known} -o best.json"))
        .exits(0)
        .says("optimal: 1 tree, cost 7");
    folder.run("check sites.tree best.json").exits(0);
    folder.run("merge sites.tree 1.json 2.json").exits(2).says("another problem");
    folder
        .run(&format!("merge sites.tree 1.json 2.json {known} --count"))
        .exits(2)
        .says("drop --count");
    folder
        .run(&format!("merge sites.tree 1.json 2.json {known} -o 1.json"))
        .exits(2)
        .says("overwrite");
    folder.run("merge sites.tree empty.json").exits(2).says("every part is missing");
}

#[test]
#[cfg(unix)]
#[ignore = "needs GNU parallel"]
fn gnu_parallel_spreads_a_count() {
    let folder = Folder::new().with("k6.tree", &complete(6));
    let script = r#"seq 5 | parallel "$0" k6.tree --trees 2..3 --count --shard {}/5 --output json |
        "$0" merge k6.tree - --trees 2..3 --count"#;
    let merged = folder.shell(script).exits(0).summary();
    assert!(merged["solutions"] == 8640 && merged["complete"] == true, "{merged}");
}

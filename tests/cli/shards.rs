//! `--shard`.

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
#[cfg(unix)]
#[ignore = "needs GNU parallel"]
fn gnu_parallel_spreads_a_count() {
    let folder = Folder::new().with("k6.tree", &complete(6));
    let script = r#"seq 5 | parallel "$0" k6.tree --trees 2..3 --count --shard {}/5 --output json"#;
    let parts = folder.shell(script).exits(0).objects();
    assert_eq!((parts.len(), numbers(&parts, "solutions").sum::<u64>()), (5, 8640));
}

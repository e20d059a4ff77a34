//! What the parts of a search show together.

use treesolve::formats::{Merged, Merger, fingerprint};
use treesolve::problem::{Cost, Status};

use crate::file;

/// `b` picks `a` at 2, or `c` at 5.
const PROBLEM: &str = "root a\narc c a\narc b a 2\narc b c 5\n";

fn part(shard: &str, status: &str, father: Option<&str>, bound: &str) -> String {
    let father = father.map_or("null".into(), |b| format!(r#"{{"a":"a","c":"a","b":"{b}"}}"#));
    let complete = matches!(status, "optimal" | "infeasible");
    format!(
        r#"{{"status":"{status}","shard":"{shard}","bound":{bound},"solutions":1,"complete":{complete},"father":{father}}}"#
    )
}

fn merge(objective: &str, parts: &[&String]) -> Result<Merged, String> {
    let instance = file("a.tree", format!("{PROBLEM}{objective}")).instance();
    let mut merger = Merger::new(&instance, false);
    for part in parts {
        merger.add(part.as_bytes(), "part.json").map_err(|error| error.to_string())?;
    }
    merger.finish().ok_or_else(|| "no part".to_owned())
}

#[test]
fn a_proof_or_a_bound_needs_every_part() {
    let [cheap, dear] =
        [part("1/2", "optimal", Some("a"), "2"), part("2/2", "optimal", Some("c"), "5")];
    let [none, also_none] = ["1/2", "2/2"].map(|shard| part(shard, "infeasible", None, "null"));
    let stopped = |bound| part("2/2", "unknown", None, bound);
    for (objective, parts, status, cost, bound) in [
        ("minimize", vec![&dear, &cheap], Status::Optimal, Some(2), Some(2)),
        ("maximize", vec![&dear, &cheap], Status::Optimal, Some(5), Some(5)),
        ("minimize", vec![&dear], Status::Satisfiable, Some(5), None),
        ("minimize", vec![&none, &dear], Status::Optimal, Some(5), Some(5)),
        ("minimize", vec![&none, &also_none], Status::Infeasible, None, None),
        ("minimize", vec![&none], Status::Unknown, None, None),
        ("minimize", vec![&cheap, &stopped("3")], Status::Optimal, Some(2), Some(2)),
        ("minimize", vec![&cheap, &stopped("1")], Status::Satisfiable, Some(2), Some(1)),
        ("minimize", vec![&cheap, &stopped("null")], Status::Satisfiable, Some(2), None),
        ("maximize", vec![&cheap, &stopped("9")], Status::Satisfiable, Some(2), Some(9)),
        ("minimize", vec![&none, &stopped("1")], Status::Unknown, None, Some(1)),
    ] {
        let outcome = merge(&format!("{objective} cost"), &parts).unwrap().outcome;
        let found = (outcome.status, outcome.forest.map(|forest| forest.cost()), outcome.bound);
        assert_eq!(found, (status, cost.map(Cost::from), bound.map(Cost::from)), "{parts:?}");
        assert_eq!(outcome.complete, matches!(status, Status::Optimal | Status::Infeasible));
    }
}

#[test]
fn the_missing_parts_are_named() {
    let parts = [
        part("2/9", "infeasible", None, "null"),
        String::new(),
        part("8/9", "unknown", None, "null"),
    ];
    let merged = merge("minimize cost", &parts.each_ref()).unwrap();
    assert_eq!(merged.missing, [1..=1, 3..=7, 9..=9]);
    assert!(merged.notes.concat().contains("1,3-7,9"), "{:?}", merged.notes);
}

#[test]
fn parts_that_do_not_belong_are_refused() {
    let first = part("1/2", "optimal", Some("a"), "2");
    for (second, cause) in [
        (first.clone(), "comes twice"),
        (part("2/3", "infeasible", None, "null"), "others are of 2"),
        (part("3/2", "infeasible", None, "null"), "no `shard`"),
        (part("2/2", "optimal", Some("b"), "0"), "b may not be a root"),
        (part("2/2", "optimal", None, "0"), "does not go with its forest"),
        (part("2/2", "satisfiable", Some("a"), "5"), "is the objective the same"),
        (part("2/2", "unknown", None, r#"1,"instance":"0""#), "another problem"),
        (first[..30].to_owned(), "bad JSON"),
    ] {
        let error = merge("minimize cost", &[&first, &second]).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
    assert!(merge("", &[&first]).unwrap_err().contains("has an objective"));
}

#[test]
fn a_fingerprint_follows_the_problem_and_not_the_order_of_its_rules() {
    let mark = |rest: &str| fingerprint(&file("a.tree", format!("{PROBLEM}{rest}")).instance());
    assert_eq!(mark("depth * ..2\ncost ..7"), mark("cost ..7\ndepth * ..2"));
    let changes =
        ["", "cost ..7", "cost ..6", "arc b c 4", "optional b", "demand b 2", "minimize cost"];
    assert_eq!(changes.map(mark).into_iter().collect::<std::collections::HashSet<_>>().len(), 7);
}

//! Reasons for having no solution.

use std::cmp::Reverse;
use std::time::Duration;

use treesolve::formats;
use treesolve::problem::{Instance, Options, Rule};

use crate::random_mix::{Mix, brute_force, mixes};
use crate::read;

fn reason(text: &str) -> String {
    read(text).diagnose().expect("there is a reason").to_string()
}

#[test]
fn reasons_use_the_names_of_the_instance() {
    assert_eq!(reason("edge a b"), "no node may be a root");
    assert_eq!(
        reason("root r\nedge a \"b c\"\nnode d\noptional d"),
        "2 nodes reach no root: a, \"b c\""
    );
    assert_eq!(
        reason("root a\nedge a b\nroot c\narc d c\ntrees 1"),
        "the graph needs at least 2 trees and at most 1 is allowed; each sink component (a group of \
         nodes with no way out) calls for a tree:\n  a, b\n  c"
    );
    assert_eq!(
        reason("root a\narc b a\ntrees 2.."),
        "at least 2 trees are needed and only 1 node may be a root: a"
    );
    assert_eq!(
        reason("nodes 3\nroot *\narc 1 2\ntrees 1,5..6"),
        "the graph limits the number of trees to 2..3, and the rules to 1, 5..6"
    );
    assert_eq!(
        reason("root a\ntrees 1\ntrees 2"),
        "the rules on the number of trees allow no number"
    );
}

#[test]
fn long_lists_are_cut_short() {
    assert_eq!(
        reason("nodes 500\nroot 500"),
        "499 nodes reach no root: 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, and 489 more"
    );
    assert_eq!(reason("nodes 500\nroot *\ntrees 1").lines().count(), 12);
}

#[test]
fn an_optional_sink_counts_only_where_it_is_needed() {
    let text = "root a\nroot b\noptional b\ntrees 1";
    assert!(read(text).diagnose().is_none());
    assert!(reason(&format!("{text}\narc c b")).contains("at least 2 trees"));
}

#[test]
fn reversal_is_suggested_only_where_it_helps() {
    assert!(read("root r\narc r a\narc a b").would_work_reversed());
    assert!(!read("root r\narc r a\narc b a").would_work_reversed());
    assert!(!read("root r\nedge r a").would_work_reversed());
}

#[test]
fn a_reason_is_true_and_covers_the_plain_constraint() {
    for mix in mixes(7000..8000) {
        let instance = &mix.instance;
        let is_plain = instance.rules().iter().all(|rule| matches!(rule, Rule::Trees(_)))
            && !instance.graph().nodes().any(|node| instance.is_optional(node));
        let has_reason = instance.diagnose().is_some();
        assert!(
            if has_reason {
                mix.solutions.is_empty()
            } else {
                !is_plain || !mix.solutions.is_empty()
            },
            "{mix}"
        );
    }
}

/// The same graph under some of the rules. Cables keep their prices, but none limits a load unless
/// one of them is kept.
fn restricted(mix: &Mix, kept: impl Iterator<Item = usize>) -> Instance {
    let mut text = Vec::new();
    formats::write_tree(&mix.builder, &mut text).unwrap();
    let rules = mix.instance.rules();
    let stated: Vec<_> =
        rules.iter().map(|rule| formats::rule_as_statement(&mix.instance, rule)).collect();
    let lines = str::from_utf8(&text).unwrap().lines();
    let data =
        lines.filter(|line| line.starts_with("cable") || !stated.iter().any(|rule| rule == line));
    let mut lines: Vec<_> = data.map(str::to_owned).collect();
    let kept: Vec<usize> = kept.collect();
    lines.extend(kept.iter().map(|&position| stated[position].clone()));
    let cable = |rule: &Rule| {
        if let Rule::Cable { capacity, price } = *rule {
            Some((capacity, Reverse(price)))
        } else {
            None
        }
    };
    if kept.iter().all(|&position| cable(&rules[position]).is_none()) {
        lines.extend(
            rules.iter().filter_map(cable).max().map(|(_, price)| format!("cable 999 {}", price.0)),
        );
    }
    if rules
        .iter()
        .any(|rule| matches!(rule, Rule::Trees(ranges) if ranges.iter().any(|r| r.min == 0)))
    {
        lines.push("trees 0..".into());
    }
    read(&lines.join("\n"))
}

#[test]
fn conflicts_are_minimal() {
    let mut longest = 0;
    for mix in mixes(8000..8600) {
        let conflict = mix.instance.conflict(&Options::default()).unwrap();
        assert_eq!(conflict.is_some(), mix.solutions.is_empty(), "{mix}");
        let Some(conflict) = conflict else { continue };
        let has_forest = |dropped: Option<usize>| {
            let kept = conflict.rules.iter().copied().filter(|&rule| Some(rule) != dropped);
            !brute_force(&restricted(&mix, kept)).is_empty()
        };
        assert!(conflict.minimal && !has_forest(None), "{conflict:?} in {mix}");
        assert!(conflict.rules.iter().all(|&rule| has_forest(Some(rule))), "{conflict:?} in {mix}");
        longest = longest.max(conflict.rules.len());
    }
    assert!(longest >= 2);
}

#[test]
fn no_conflict_is_claimed_without_the_time_to_show_it() {
    let mut options = Options::default();
    options.time_limit = Some(Duration::ZERO);
    assert_eq!(read("root a\narc b a\ndepth * 0").conflict(&options), Ok(None));
}

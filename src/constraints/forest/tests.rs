//! Each rule alone, without `tree`, so that it also meets circuits.

use std::ops::RangeInclusive;
use std::rc::Rc;

use super::{ChildRanges, ForestVars, LoadRanges};
use crate::engine::{IntVar, Model};
use crate::graph::Node;
use crate::random::Random;

const FREE: RangeInclusive<u64> = 0..=u64::MAX;

/// Each node's ancestors from its father up, or `None` for a node that stays out.
type Lines = [Option<Vec<usize>>];

fn lines(picks: &[usize]) -> Option<Vec<Option<Vec<usize>>>> {
    let line = |start: usize| {
        let (mut node, mut line) = (start, Vec::new());
        while *picks.get(node)? != node {
            node = picks[node];
            line.push(node);
            (line.len() <= picks.len()).then_some(())?;
        }
        Some(line)
    };
    (0..picks.len())
        .map(|n| if picks[n] == picks.len() { Some(None) } else { line(n).map(Some) })
        .collect()
}

fn model(domains: &[Vec<usize>]) -> (Model, Rc<ForestVars>) {
    let mut model = Model::new();
    let vars = domains.iter().map(|row| model.enumerated_var(row.iter().map(|&v| v as i64)));
    let (vars, trees) = (vars.collect::<Vec<_>>(), model.int_var(0..=domains.len() as i64));
    let forest = ForestVars::new(&mut model, trees, &vars);
    (model, forest)
}

fn post_loads(
    model: &mut Model,
    forest: &Rc<ForestVars>,
    demands: &[u64],
    ranges: &[RangeInclusive<u64>],
    capacities: &[u64],
) {
    let within = |(range, &capacity): (&RangeInclusive<u64>, &u64)| LoadRanges {
        min: *range.start(),
        max_as_root: *range.end(),
        max_as_child: capacity,
    };
    model.loads_within(forest, demands, ranges.iter().zip(capacities).map(within).collect());
}

fn allow_only_paths(model: &mut Model, forest: &Rc<ForestVars>) {
    let ranges = ChildRanges { as_root: (0, 1), as_child: (0, 1) };
    model.children_within(forest, vec![ranges; forest.order()]);
}

fn domains(model: &Model, vars: &[IntVar]) -> Vec<Vec<usize>> {
    vars.iter().map(|&var| model.state().values(var).map(|v| v as usize).collect()).collect()
}

/// The full assignments that survive propagation under random decisions.
fn search(model: &mut Model, vars: &[IntVar], random: &mut Random, found: &mut Vec<Vec<usize>>) {
    while model.propagate().is_ok() {
        let left = domains(model, vars);
        let open: Vec<usize> = (0..vars.len()).filter(|&node| left[node].len() > 1).collect();
        if open.is_empty() {
            return found.push(left.concat());
        }
        let node = open[random.index(open.len())];
        let value = left[node][random.index(left[node].len())] as i64;
        let depth = model.depth();
        model.push_level();
        model.restrict(|state| state.fix(vars[node], value));
        search(model, vars, random, found);
        model.backtrack_to(depth);
        model.restrict(|state| state.remove(vars[node], value));
    }
}

/// `post` adds a random constraint and returns its meaning. With `paths`, only paths are compared.
fn agrees_with_brute_force<Meaning: Fn(&Lines) -> bool>(
    paths: bool,
    post: impl Fn(&mut Model, &Rc<ForestVars>, &mut Random) -> Meaning,
) {
    let mut solutions = 0;
    for seed in 0..2500 {
        let random = &mut Random::new(seed);
        let order = 1 + random.index(6);
        let row = |_| (0..=order).filter(|_| random.chance(0.55)).collect();
        let rows: Vec<Vec<usize>> = (0..order).map(row).collect();
        let (mut model, forest) = model(&rows);
        if paths {
            allow_only_paths(&mut model, &forest);
        }
        let holds = post(&mut model, &forest, random);
        let mut found = Vec::new();
        search(&mut model, &forest.fathers, random, &mut found);
        let mut expected = rows.iter().fold(vec![vec![]], |heads: Vec<Vec<usize>>, row| {
            heads.iter().flat_map(|head| row.iter().map(|&v| [head, &[v][..]].concat())).collect()
        });
        expected.retain(|picks| lines(picks).is_some_and(|lines| holds(&lines)));
        found.retain(|picks| lines(picks).is_some());
        found.sort_unstable();
        if paths {
            let forks =
                |picks: &[usize], n| (0..order).filter(|&c| c != n && picks[c] == n).count() > 1;
            expected.retain(|picks| !(0..order).any(|node| forks(picks, node)));
        }
        assert_eq!(found, expected, "seed {seed}");
        solutions += found.len();
    }
    assert!(solutions > 2500, "only {solutions} solutions were compared");
}

fn random_ranges(order: usize, scale: u64, random: &mut Random) -> Vec<RangeInclusive<u64>> {
    let mut range = |_| match (random.below(8), random.below(scale), random.below(scale)) {
        (0, min, _) => min..=u64::MAX,
        (1 | 2, _, max) => 0..=max,
        (3, min, width) => min..=(min + width).saturating_sub(1),
        _ => FREE,
    };
    (0..order).map(&mut range).collect()
}

#[test]
fn depths_agree_with_brute_force() {
    agrees_with_brute_force(false, |model, forest, random| {
        let ranges = random_ranges(forest.order(), 4, random);
        model.depths_within(forest, &ranges);
        move |lines| {
            let mut nodes = lines.iter().zip(&ranges);
            nodes.all(|(line, range)| {
                line.as_ref().is_none_or(|l| range.contains(&(l.len() as u64)))
            })
        }
    });
}

#[test]
fn loads_agree_with_brute_force() {
    agrees_with_brute_force(false, |model, forest, random| {
        let demands: Vec<u64> = forest.nodes().map(|_| random.below(4)).collect();
        let ranges = random_ranges(forest.order(), 8, random);
        let capacities: Vec<u64> = forest.nodes().map(|_| 1 + random.below(9)).collect();
        post_loads(model, forest, &demands, &ranges, &capacities);
        move |lines| {
            lines.iter().enumerate().all(|(node, line)| {
                let is_below =
                    |&n: &usize| lines[n].as_ref().is_some_and(|l| n == node || l.contains(&node));
                let load: u64 = (0..lines.len()).filter(is_below).map(|n| demands[n]).sum();
                line.as_ref().is_none_or(|line| {
                    ranges[node].contains(&load) && (line.is_empty() || load <= capacities[node])
                })
            })
        }
    });
}

#[test]
fn ancestry_agrees_with_brute_force() {
    for paths in [false, true] {
        agrees_with_brute_force(paths, |model, forest, random| {
            let mut pairs = || -> Vec<_> {
                let count = random.index(4);
                let mut node = || Node::new(random.index(forest.order()));
                (0..count).map(|_| (node(), node())).collect()
            };
            let (precedes, incomparable) = (pairs(), pairs());
            model.ancestry(forest, &precedes, &incomparable);
            move |lines| {
                let under =
                    |a: Node, b: Node| lines[a].as_ref().is_some_and(|l| l.contains(&b.index()));
                precedes.iter().all(|&(below, above)| under(below, above))
                    && incomparable.iter().all(|&(a, b)| !under(a, b) && !under(b, a))
            }
        });
    }
}

fn filtered(rows: &[&[usize]], post: impl FnOnce(&mut Model, &Rc<ForestVars>)) -> Vec<Vec<usize>> {
    let (mut model, forest) = model(&rows.iter().map(|row| row.to_vec()).collect::<Vec<_>>());
    post(&mut model, &forest);
    model.propagate().unwrap();
    domains(&model, &forest.fathers)
}

fn pair(one: usize, other: usize) -> (Node, Node) {
    (Node::new(one), Node::new(other))
}

#[test]
fn distances_filter_both_ways() {
    let rows: &[&[usize]] = &[&[0], &[0, 2], &[0, 1], &[1, 2], &[0, 1, 3]];
    let near = filtered(rows, |model, forest| model.depths_within(forest, &vec![0..=2; 5]));
    assert_eq!(near[4], [0, 1]);
    let far = filtered(rows, |model, forest| {
        model.depths_within(forest, &[FREE, 0..=1, FREE, FREE, 3..=9])
    });
    assert_eq!(far[4], [3]);
}

#[test]
fn dominated_nodes_count_against_the_room_above() {
    // 3 and 4 lie below 2 whatever they pick, and the three do not fit below 1.
    let rows: &[&[usize]] = &[&[0], &[0], &[0, 1], &[2, 4], &[2, 3]];
    let left =
        filtered(rows, |model, forest| post_loads(model, forest, &[1; 5], &[FREE; 5], &[3; 5]));
    assert_eq!(left[2], [0]);
}

#[test]
fn a_least_load_draws_descendants() {
    let rows: &[&[usize]] = &[&[0], &[0], &[0, 1], &[0, 2, 4]];
    let ranges = [FREE, 3..=9, FREE, FREE];
    let left = filtered(rows, |model, forest| post_loads(model, forest, &[1; 4], &ranges, &[9; 4]));
    assert_eq!(left[2..], [[1], [2]]);
}

#[test]
fn an_order_over_several_blocks_leaves_one_path() {
    let order = 150;
    let all: Vec<usize> = (0..order).collect();
    let precedes: Vec<_> = (1..order).map(|node| pair(node, node - 1)).collect();
    let left = filtered(&vec![&all[..]; order], |model, forest| {
        allow_only_paths(model, forest);
        model.ancestry(forest, &precedes, &[]);
    });
    assert!((0..order).all(|node| left[node] == [node.saturating_sub(1)]));
}

#[test]
fn incomparability_passes_to_ancestors() {
    let rows: &[&[usize]] = &[&[0], &[0, 3], &[0, 1], &[0, 1, 2]];
    let left = filtered(rows, |model, forest| model.ancestry(forest, &[pair(2, 1)], &[pair(2, 3)]));
    assert_eq!(left[1..], [vec![0], vec![1], vec![0, 1]]);
}

#[test]
fn incomparable_nodes_do_not_share_a_path() {
    let (mut model, forest) = model(&[vec![0], vec![0, 2, 3], vec![0, 1, 3], vec![0, 1, 2]]);
    allow_only_paths(&mut model, &forest);
    model.ancestry(&forest, &[], &[pair(1, 2)]);
    assert!(model.propagate().is_err());
}

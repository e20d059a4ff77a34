//! The algorithms against the enumeration of every tree of small random graphs.

use super::*;
use crate::graph::Node;
use crate::random::Random;

/// Links grouped by tail, with few distinct weights so that ties are common.
fn random_links(random: &mut Random, order: usize, lightest: i64) -> (Vec<Link>, Rows) {
    let mut links = Vec::new();
    for tail in (0..order).map(Node::new) {
        for head in (0..=order).map(Node::new) {
            if head != tail && random.chance(0.6) {
                let weight = lightest + random.below(9) as i64;
                links.push(Link { tail, head, weight, id: LinkId::new(links.len()) });
            }
        }
    }
    let mut rows = Rows::default();
    rows.index(order, &links);
    (links, rows)
}

/// Every way to take one of the choices of each node.
fn combinations<T: Clone>(choices: impl Iterator<Item = Vec<T>>) -> Vec<Vec<T>> {
    choices.fold(vec![vec![]], |partial, choices| {
        let extend =
            |picks: &Vec<T>, choice: &T| [picks.as_slice(), std::slice::from_ref(choice)].concat();
        partial
            .iter()
            .flat_map(|picks| choices.iter().map(|choice| extend(picks, choice)))
            .collect()
    })
}

fn reaches_exit(mut node: Node, order: usize, head_of: impl Fn(Node) -> Option<Node>) -> bool {
    (0..order).any(|_| {
        node = head_of(node).unwrap_or(node);
        node.index() == order
    })
}

fn all_trees(order: usize, choices: impl Fn(Node) -> Vec<Link>) -> Vec<Vec<Link>> {
    let mut trees = combinations((0..order).map(Node::new).map(choices));
    trees.retain(|picks| {
        picks.iter().all(|link| reaches_exit(link.tail, order, |node| Some(picks[node].head)))
    });
    trees
}

fn total(links: &[Link]) -> i64 {
    links.iter().map(|link| link.weight).sum()
}

fn lightest(trees: &[Vec<Link>], link: &Link, with: bool) -> Option<i64> {
    let matching = trees.iter().filter(|tree| tree.iter().any(|pick| pick.id == link.id) == with);
    matching.map(|tree| total(tree)).min()
}

#[test]
fn arborescences_are_lightest_and_reduced_costs_are_safe() {
    let mut arborescence = Arborescence::default();
    for seed in 0..400 {
        let order = 1 + seed as usize % 6;
        let (mut links, rows) = random_links(&mut Random::new(seed), order, -3);
        let trees = all_trees(order, |node| links[rows.of(node)].to_vec());
        let Some(picks) = arborescence.solve(&mut links, &rows) else {
            assert!(trees.is_empty(), "seed {seed}");
            continue;
        };
        let best = total(picks);
        assert!(trees.iter().any(|tree| tree == picks), "seed {seed}");
        assert_eq!(trees.iter().map(|tree| total(tree)).min(), Some(best), "seed {seed}");
        arborescence.prepare_reduced_costs();
        for link in &links {
            let extra = arborescence.reduced_cost(link);
            assert!(extra >= 0 && lightest(&trees, link, true).is_none_or(|w| w >= best + extra));
        }
    }
}

#[test]
fn spanning_trees_price_every_exchange_exactly() {
    let mut tree = SpanningTree::default();
    for seed in 0..300 {
        let order = 1 + seed as usize % 5;
        let (mut links, _) = random_links(&mut Random::new(seed), order, -3);
        let mut trees = all_trees(order, |node| {
            let turned =
                links.iter().map(|&link| Link { tail: link.head, head: link.tail, ..link });
            links.iter().copied().chain(turned).filter(|link| link.tail == node).collect()
        });
        let imposed_count = links.len().min(seed as usize % 3);
        let (imposed, free) = links.split_at_mut(imposed_count);
        trees.retain(|tree| imposed.iter().all(|link| tree.iter().any(|pick| pick.id == link.id)));
        let best = tree.solve(order, imposed, free).map(total);
        assert_eq!(trees.iter().map(|tree| total(tree)).min(), best, "seed {seed}");
        let Some(best) = best else { continue };

        tree.prepare_reduced_costs();
        let mut spare: Vec<_> =
            free.iter().copied().filter(|l| !tree.picks().contains(l)).collect();
        for link in &spare {
            let with = tree.reduced_cost(link).map(|extra| best + extra);
            assert_eq!(with, lightest(&trees, link, true), "seed {seed}");
        }
        let costs = tree.replacement_costs(&mut spare);
        for (pick, cost) in tree.picks().iter().zip(costs).skip(imposed_count) {
            let without = cost.map(|extra| best + extra);
            assert_eq!(without, lightest(&trees, pick, false), "seed {seed}");
        }
    }
}

#[test]
fn assignment_prices_prove_the_cheapest_assignment() {
    for seed in 0..300 {
        let (order, random) = (1 + seed as usize % 5, &mut Random::new(seed));
        let (links, rows) = random_links(random, order, -3);
        let capacities: Vec<_> = (0..=order).map(|_| random.index(3)).collect();
        let choices = || (0..order).map(|node| links[rows.of(Node::new(node))].to_vec());
        let fits = |picks: &Vec<Link>| {
            let load = |head| picks.iter().filter(|link| link.head == head).count();
            picks.iter().all(|link| load(link.head) <= capacities[link.head])
        };
        let cheapest = combinations(choices()).into_iter().filter(fits).map(|p| total(&p)).min();
        let dual = assignment_prices(&links, &rows, &capacities).map(|prices| {
            let priced = |link: &Link| i128::from(link.weight) + prices[link.head];
            let paid: i128 = choices().filter_map(|row| row.iter().map(priced).min()).sum();
            paid - prices.iter().zip(&capacities).map(|(p, &room)| p * room as i128).sum::<i128>()
        });
        assert_eq!(dual, cheapest.map(i128::from), "seed {seed}");
    }
}

#[test]
fn dual_ascent_never_passes_a_solution_with_its_reduced_costs() {
    let mut ascent = DualAscent::default();
    let mut tight = 0;
    for seed in 0..300 {
        let (order, random) = (1 + seed as usize % 5, &mut Random::new(seed));
        let (links, rows) = random_links(random, order, 0);
        let penalties: Vec<_> =
            (0..order).map(|_| [None, Some(0), Some(5)][random.index(3)]).collect();
        let mut solutions = combinations((0..order).map(Node::new).map(|node| {
            let picks = links[rows.of(node)].iter().copied().map(Some);
            picks.chain(penalties[node].map(|_| None)).collect()
        }));
        solutions.retain(|picks| {
            let head_of = |node: Node| picks[node].map(|link: Link| link.head);
            picks.iter().flatten().all(|link| reaches_exit(link.tail, order, head_of))
        });
        let cost = |picks: &[Option<Link>], links: &[Link], penalties: &[Option<i64>]| -> i64 {
            let costs = picks.iter().zip(penalties);
            costs.filter_map(|(pick, &out)| pick.map(|link| links[link.id].weight).or(out)).sum()
        };
        let (mut reduced, mut left) = (links.clone(), penalties.clone());
        let Some(bound) = ascent.run(&mut reduced, &rows, &mut left) else {
            assert!(solutions.is_empty(), "seed {seed}");
            continue;
        };
        for picks in &solutions {
            let at_least = bound as i64 + cost(picks, &reduced, &left);
            assert!(at_least <= cost(picks, &links, &penalties), "seed {seed}");
        }
        tight += usize::from(solutions.iter().any(|p| cost(p, &links, &penalties) == bound as i64));
    }
    assert!(tight > 200, "only {tight} bounds are tight");
}

#[test]
fn a_long_sort_in_pieces_puts_the_lightest_first() {
    let random = &mut Random::new(1);
    let link =
        |id| Link { weight: random.below(50) as i64, id: LinkId::new(id), ..Link::default() };
    let mut links: Vec<Link> = (0..150_000).map(link).collect();
    let mut expected = links.clone();
    expected.sort_by_key(Link::rank);
    let sorted = link::sort_lightest(&mut links, 70_000);
    assert!((70_000..150_000).contains(&sorted));
    assert_eq!(links[..sorted], expected[..sorted]);
}

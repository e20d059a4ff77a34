//! Forests with no side constraint, which need no search.

use super::objective::Scores;
use crate::graph::weighted::{Arborescence, Link, LinkId, Rows, Weight};
use crate::graph::{Digraph, Node, Predecessors, ways_by_sweeps};
use crate::problem::Range;
use crate::stop::Metered;

/// About what the method for these scores takes.
pub(super) fn bytes(graph: &Digraph, scores: &Scores<'_>) -> u64 {
    let (of_node, of_arc) = if scores.counts_cost() { (220, 24) } else { (60, 4) };
    (of_node * graph.order() + of_arc * graph.arc_count()) as u64
}

/// A forest with the fewest allowed trees, or the most when maximising, in linear time.
///
/// Every number from the sink components to the potential roots has a forest: these are the bounds
/// of the `tree` propagators, without the dominators that only their filtering needs.
pub(super) fn any_forest(
    graph: &Digraph,
    scores: &Scores<'_>,
    allowed: &[Range],
) -> Option<Vec<Option<Node>>> {
    let has_loop = |&node: &Node| graph.successors(node).contains(&node);
    let candidates: Vec<Node> = graph.metered_nodes(1).filter(has_loop).collect();
    if let [root] = candidates[..]
        && allowed.iter().any(|range| range.contains(1))
        && let Some(fathers) = ways_by_sweeps(graph, root)
    {
        return Some(fathers);
    }
    let mut predecessors = Predecessors::default();
    predecessors.compute(graph.order(), |node| graph.successors(node).iter().copied());
    let mut roots = match candidates.len() {
        0 | 1 => candidates.clone(),
        _ => predecessors.one_per_sink(candidates.iter().copied()),
    };
    let possible = Range::new(roots.len() as u64..=candidates.len() as u64);
    let mut counts = allowed.iter().map(|r| r.intersection(possible)).filter(|r| r.min <= r.max);
    let trees = if scores.maximizes() { counts.next_back()?.max } else { counts.next()?.min };

    let mut fathers = vec![None; graph.order()];
    roots.iter().for_each(|&root| fathers[root] = Some(root));
    let spare = candidates.into_iter().filter(|&node| fathers[node].is_none());
    roots.extend(spare.take(trees as usize - roots.len()));
    predecessors.spread(roots, |node, father| fathers[node] = Some(father));
    fathers.iter().all(Option::is_some).then_some(fathers)
}

/// The forest of least score whose number of trees lies in one of these increasing ranges.
///
/// The least score is convex in the number of trees. So the answer is the best forest of all, or
/// has the nearest allowed number on one side of it, and a price on roots leads to that number.
pub(super) fn best_forest(
    graph: &Digraph,
    scores: &Scores<'_>,
    allowed: &[Range],
) -> Option<Vec<Option<Node>>> {
    let best = priced_forest(graph, scores, |_, score| score, 0)?;
    let trees = best.trees as u64;
    if allowed.iter().any(|range| range.contains(trees)) {
        return Some(best.fathers);
    }
    let fewer = allowed.iter().rev().map(|range| range.max).find(|&max| max < trees);
    let more = allowed.iter().map(|range| range.min).find(|&min| min > trees);
    let mut found: Vec<Priced> = Vec::new();
    for wanted in fewer.into_iter().chain(more) {
        let wanted = wanted.min(graph.order() as u64 + 1) as i128;
        found.extend(forest_of_size(graph, scores, wanted, wanted < best.trees));
    }
    let cheapest = found.into_iter().min_by_key(|forest| forest.score);
    cheapest.map(|forest| forest.fathers)
}

struct Priced {
    fathers: Vec<Option<Node>>,
    trees: i128,
    score: i128,
    /// The sum of the roots' numbers.
    tie_break: i128,
}

/// The best forest of exactly `wanted` trees, if there is one.
fn forest_of_size(
    graph: &Digraph,
    scores: &Scores<'_>,
    wanted: i128,
    needs_fewer: bool,
) -> Option<Priced> {
    // More than any two forests differ by.
    let decisive: i64 = (1 << 62) + 1;
    let price = if needs_fewer { decisive } else { -decisive };
    let extreme = priced_forest(graph, scores, |_, score| score, price)?;
    if extreme.trees == wanted || (extreme.trees > wanted) == needs_fewer {
        return (extreme.trees == wanted).then_some(extreme);
    }

    // A fraction of a unit for each root's number gives every size a price of its own.
    let scale = 2 * (graph.order() as i128).pow(2);
    let refined = |root: Option<Node>, score: i64| {
        i128::from(score) * scale + root.map_or(0, |root| 2 * root.index() as i128)
    };
    let total = |forest: &Priced| forest.score * scale + 2 * forest.tie_break;
    let at = |price| priced_forest(graph, scores, refined, price);
    let far = i128::from(decisive) * scale + scale;
    let (mut few, mut many) = if needs_fewer { (at(far)?, at(0)?) } else { (at(0)?, at(-far)?) };
    loop {
        if few.trees == wanted || many.trees == wanted {
            return Some(if few.trees == wanted { few } else { many });
        }
        let (rise, run) = (total(&few) - total(&many), many.trees - few.trees);
        // Sizes change at even prices only. Ties at price 0 can put `wanted` outside the pair.
        let between = match wanted {
            _ if wanted < few.trees => at(far)?,
            _ if wanted > many.trees => at(-far)?,
            _ => at(rise.div_euclid(run) | 1)?,
        };
        if between.trees <= wanted { few = between } else { many = between }
    }
}

/// The minimum arborescence when each root also pays `price`. `weigh` is given the root, if the arc
/// is a loop, and the arc's score.
fn priced_forest<W: Weight>(
    graph: &Digraph,
    scores: &Scores<'_>,
    weigh: impl Fn(Option<Node>, i64) -> W,
    price: W,
) -> Option<Priced> {
    let exit = Node::new(graph.order());
    let mut links = Vec::with_capacity(graph.arc_count());
    for tail in graph.metered_nodes(2) {
        links.extend(graph.arcs_from(tail).map(|(arc, head)| {
            let (score, id) = (scores.of_arc(arc, head == tail), LinkId::new(arc.index()));
            if head == tail {
                Link { tail, head: exit, weight: weigh(Some(tail), score) + price, id }
            } else {
                Link { tail, head, weight: weigh(None, score), id }
            }
        }));
    }
    let mut rows = Rows::default();
    rows.index(graph.order(), &links);
    let mut arborescence = Arborescence::default();
    let picks = arborescence.solve(&mut links, &rows)?;

    let mut forest = Priced { fathers: Vec::new(), trees: 0, score: 0, tie_break: 0 };
    for &Link { tail, head, .. } in picks.iter().metered(8) {
        let father = if head == exit { tail } else { head };
        forest.fathers.push(Some(father));
        forest.score += i128::from(scores.of_pick(tail, Some(father)));
        if father == tail {
            forest.trees += 1;
            forest.tie_break += tail.index() as i128;
        }
    }
    Some(forest)
}

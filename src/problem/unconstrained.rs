//! Forests with no side constraint, which need no search.

use super::{Instance, Range};
use crate::engine::Stop;
use crate::graph::weighted::{Arborescence, Link, LinkId, Rows, Unfinished, Weight};
use crate::graph::{Node, Predecessors};

/// A forest with the fewest allowed trees, or the most when maximising, in linear time.
///
/// Every number from the sink components to the potential roots has a forest: these are the bounds
/// of the `tree` propagators, without the dominators that only their filtering needs.
pub(super) fn any_forest(instance: &Instance, allowed: &[Range]) -> Option<Vec<Option<Node>>> {
    let graph = &instance.graph;
    let mut predecessors = Predecessors::default();
    predecessors.compute(graph.order(), |node| graph.successors(node).iter().copied());
    let candidates: Vec<Node> = graph.nodes().filter(|&n| graph.find_arc(n, n).is_some()).collect();
    let mut roots = match candidates.len() {
        0 | 1 => candidates.clone(),
        _ => predecessors.one_per_sink(candidates.iter().copied()),
    };
    let possible = Range::new(roots.len() as u64..=candidates.len() as u64);
    let mut counts = allowed.iter().map(|r| r.intersection(possible)).filter(|r| r.min <= r.max);
    let trees = if instance.maximizes() { counts.next_back()?.max } else { counts.next()?.min };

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
    instance: &Instance,
    allowed: &[Range],
    stop: &Stop,
) -> Result<Vec<Option<Node>>, Unfinished> {
    let best = priced_forest(instance, stop, |_, score| score, 0)?;
    let trees = best.trees as u64;
    if allowed.iter().any(|range| range.contains(trees)) {
        return Ok(best.fathers);
    }
    let fewer = allowed.iter().rev().map(|range| range.max).find(|&max| max < trees);
    let more = allowed.iter().map(|range| range.min).find(|&min| min > trees);
    let mut found: Vec<Priced> = Vec::new();
    for wanted in fewer.into_iter().chain(more) {
        let wanted = wanted.min(instance.order() as u64 + 1) as i128;
        found.extend(forest_of_size(instance, wanted, wanted < best.trees, stop)?);
    }
    let cheapest = found.into_iter().min_by_key(|forest| forest.score);
    cheapest.map(|forest| forest.fathers).ok_or(Unfinished::Infeasible)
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
    instance: &Instance,
    wanted: i128,
    needs_fewer: bool,
    stop: &Stop,
) -> Result<Option<Priced>, Unfinished> {
    // More than any two forests differ by.
    let decisive: i64 = (1 << 62) + 1;
    let price = if needs_fewer { decisive } else { -decisive };
    let extreme = priced_forest(instance, stop, |_, score| score, price)?;
    if extreme.trees == wanted || (extreme.trees > wanted) == needs_fewer {
        return Ok((extreme.trees == wanted).then_some(extreme));
    }

    // A fraction of a unit for each root's number gives every size a price of its own.
    let scale = 2 * (instance.order() as i128).pow(2);
    let refined = |root: Option<Node>, score: i64| {
        i128::from(score) * scale + root.map_or(0, |root| 2 * root.index() as i128)
    };
    let total = |forest: &Priced| forest.score * scale + 2 * forest.tie_break;
    let at = |price| priced_forest(instance, stop, refined, price);
    let far = i128::from(decisive) * scale + scale;
    let (mut few, mut many) = if needs_fewer { (at(far)?, at(0)?) } else { (at(0)?, at(-far)?) };
    loop {
        if few.trees == wanted || many.trees == wanted {
            return Ok(Some(if few.trees == wanted { few } else { many }));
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
    instance: &Instance,
    stop: &Stop,
    weigh: impl Fn(Option<Node>, i64) -> W,
    price: W,
) -> Result<Priced, Unfinished> {
    let graph = &instance.graph;
    let exit = Node::new(graph.order());
    let mut links = Vec::with_capacity(graph.arc_count());
    for tail in graph.nodes() {
        links.extend(graph.arcs_from(tail).map(|(arc, head)| {
            let (score, id) = (instance.arc_score(tail, arc), LinkId::new(arc.index()));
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
    let picks = arborescence.solve(&mut links, &rows, || stop.is_due())?;

    let mut forest = Priced { fathers: Vec::new(), trees: 0, score: 0, tie_break: 0 };
    for &Link { tail, head, .. } in picks {
        let father = if head == exit { tail } else { head };
        forest.fathers.push(Some(father));
        forest.score += i128::from(instance.pick_score(tail, father));
        if father == tail {
            forest.trees += 1;
            forest.tie_break += tail.index() as i128;
        }
    }
    Ok(forest)
}

//! The roots together carry the whole forest. So their room bounds the number of trees from below,
//! and their least loads bound it from above. O(roots log roots).

use std::cmp::Reverse;

use crate::constraints::forest::ForestVars;
use crate::engine::{Conflict, IntVar, State};
use crate::graph::Node;

/// A potential root, with its load if it is one.
#[derive(Clone, Copy)]
pub(super) struct Root {
    pub(super) node: Node,
    pub(super) load: IntVar,
    pub(super) least: u64,
    pub(super) most: u64,
}

/// The demand of the forest lies between `need` and `supply`.
pub(super) fn filter(
    forest: &ForestVars,
    state: &mut State,
    roots: Vec<Root>,
    (need, supply): (u64, u64),
) -> Result<(), Conflict> {
    let as_root = |root: &Root| forest.arc(root.node, root.node);
    let (sure, mut open): (Vec<Root>, Vec<Root>) =
        roots.into_iter().partition(|root| as_root(root).is_certain(state));

    open.sort_unstable_by_key(|root| root.least);
    let mut left =
        i128::from(supply) - sure.iter().map(|root| i128::from(root.least)).sum::<i128>();
    let affordable = open.iter().take_while(|root| {
        left -= i128::from(root.least);
        left >= 0
    });
    state.set_max(forest.trees, (sure.len() + affordable.count()) as i64)?;

    let places = usize::try_from(state.max(forest.trees) - sure.len() as i64).or(Err(Conflict))?;
    open.sort_unstable_by_key(|root| (Reverse(root.most), root.node));
    let (largest, others) = open.split_at(places.min(open.len()));
    let mut surplus =
        sure.iter().map(|root| i128::from(root.most)).sum::<i128>() - i128::from(need);
    let mut fewest = sure.len() as i64;
    for root in largest {
        fewest += i64::from(surplus < 0);
        surplus += i128::from(root.most);
    }
    let surplus = u64::try_from(surplus.min(u64::MAX.into())).or(Err(Conflict))?;
    state.set_min(forest.trees, fewest)?;

    for root in &sure {
        state.set_min(root.load, root.most.saturating_sub(surplus) as i64)?;
    }
    let stand_in = others.first().map_or(0, |root| root.most);
    for root in largest.iter().filter(|root| root.most - stand_in > surplus) {
        as_root(root).impose(state)?;
    }
    let displaced = largest.last().map_or(0, |root| root.most);
    for root in others.iter().filter(|root| displaced.saturating_sub(root.most) > surplus) {
        as_root(root).forbid(state)?;
    }
    Ok(())
}

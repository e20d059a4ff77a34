//! The forest without its side constraints: a minimum arborescence, or a minimum spanning tree
//! where there are edge variables. Staying out is one more link to the exit.

use std::rc::Rc;

use super::CostModel;
use super::prices::{Account, Prices};
use crate::constraints::forest::edges::EdgeId;
use crate::constraints::forest::{Assignment, Edges};
use crate::engine::{Conflict, Model, State, Trailed};
use crate::graph::Node;
use crate::graph::weighted::{Arborescence, Link, LinkId, Rows, SpanningTree};
use crate::stop::{Metered, batches, spend};

/// A live arc, edge, loop or way of staying out.
#[derive(Clone, Copy, Debug)]
pub(super) struct Candidate {
    pub(super) assignment: Assignment,
    /// Scaled, and before prices.
    pub(super) weight: i64,
    /// The two prices that it pays.
    pub(super) accounts: [Account; 2],
}

enum Structure {
    Directed {
        arborescence: Arborescence,
        rows: Rows,
    },
    Undirected {
        tree: SpanningTree,
        edges: Rc<Edges>,
        /// Every edge with its weight; those past `live_len` are known to be gone.
        live: Vec<(EdgeId, i64)>,
        live_len: Trailed<usize>,
        /// The links before this position are imposed.
        imposed: usize,
    },
}

pub(super) struct Relaxation {
    costs: Rc<CostModel>,
    /// Weights are multiplied by this, so that whole prices are fine enough and all is exact.
    pub(super) scale: i64,
    /// By the id of their link.
    pub(super) candidates: Vec<Candidate>,
    /// At their own weights after [`gather`](Self::gather), and priced after [`solve`](Self::solve).
    pub(super) links: Vec<Link>,
    structure: Structure,
}

impl Relaxation {
    pub(super) fn new(model: &mut Model, costs: &Rc<CostModel>) -> Self {
        let heaviest = costs
            .weights
            .iter()
            .chain(&costs.outside)
            .chain(costs.cables.iter().flat_map(|cables| &cables.weights))
            .map(|weight| weight.abs())
            .max()
            .unwrap_or(0);
        let scale = ((1 << 44) / heaviest.max(1)).clamp(1, 1 << 20);
        let structure = match &costs.edges {
            None => {
                Structure::Directed { arborescence: Arborescence::default(), rows: Rows::default() }
            }
            Some(edges) => {
                let weight = |[a, b]: [Node; 2]| costs.weight(a, b).or_else(|| costs.weight(b, a));
                let numbered = edges.ends.iter().enumerate().metered(4);
                let live: Vec<_> =
                    numbered.filter_map(|(id, &e)| Some((EdgeId::new(id), weight(e)?))).collect();
                let (tree, edges) = (SpanningTree::default(), Rc::clone(edges));
                Structure::Undirected {
                    tree,
                    edges,
                    live_len: model.trailed(live.len()),
                    live,
                    imposed: 0,
                }
            }
        };
        Self {
            costs: Rc::clone(costs),
            scale,
            candidates: Vec::new(),
            links: Vec::new(),
            structure,
        }
    }

    /// Lists what the domains still allow.
    pub(super) fn gather(&mut self, state: &mut State, prices: &Prices) {
        let Self { costs, scale, candidates, links, structure } = self;
        let forest = &costs.forest;
        let exit = Node::new(forest.order());
        candidates.clear();
        links.clear();
        let mut add = |(tail, head), assignment, weight: i64, accounts| {
            let weight = weight * *scale;
            links.push(Link { tail, head, weight, id: LinkId::new(candidates.len()) });
            candidates.push(Candidate { assignment, weight, accounts });
        };
        for node in forest.graph.nodes() {
            let as_root = forest.arc(node, node);
            if as_root.is_possible(state)
                && let Some(weight) = costs.weight(node, node)
            {
                add((node, exit), as_root, weight, prices.of_loop(node));
            }
            if let Structure::Directed { .. } = structure {
                for (head, weight) in costs.choices(state, node).filter(|&(head, _)| head != node) {
                    add((node, head), forest.arc(node, head), weight, prices.of_arc(head));
                }
                if forest.stays_out(node).is_possible(state) {
                    add(
                        (node, exit),
                        forest.stays_out(node),
                        costs.outside[node],
                        prices.of_staying_out(),
                    );
                }
            }
        }
        match structure {
            Structure::Directed { rows, .. } => rows.index(forest.order(), links),
            Structure::Undirected { edges, live, live_len, imposed, .. } => {
                let mut len = live_len.get(state);
                for position in (0..len).rev().metered(3) {
                    let (edge, weight) = live[position];
                    let [one, other] = edges.ends[edge];
                    if edges.taken(edge).is_possible(state) {
                        add((one, other), edges.taken(edge), weight, Prices::of_edge(one, other));
                    } else {
                        len -= 1;
                        live.swap(position, len);
                    }
                }
                live_len.set(state, len);
                *imposed = 0;
                for position in batches(links.len()).flatten() {
                    if state.is_fixed(candidates[links[position].id].assignment.var) {
                        links.swap(*imposed, position);
                        *imposed += 1;
                    }
                }
            }
        }
    }

    /// The lightest solution at these prices.
    pub(super) fn solve(&mut self, prices: &Prices) -> Option<&[Link]> {
        for positions in batches(self.links.len()) {
            let mut steps = 0;
            for link in &mut self.links[positions] {
                let Candidate { weight, accounts, .. } = self.candidates[link.id];
                link.weight = weight + prices.charge(link, accounts, &mut steps);
            }
            spend(steps);
        }
        match &mut self.structure {
            Structure::Directed { arborescence, rows } => arborescence.solve(&mut self.links, rows),
            Structure::Undirected { tree, imposed, .. } => {
                let (imposed, free) = self.links.split_at_mut(*imposed);
                tree.solve(self.costs.forest.order(), imposed, free)
            }
        }
    }

    pub(super) fn picks(&self) -> &[Link] {
        match &self.structure {
            Structure::Directed { arborescence, .. } => arborescence.picks(),
            Structure::Undirected { tree, .. } => tree.picks(),
        }
    }

    /// Where each node's links lie, if they are arcs.
    pub(super) fn rows(&self) -> Option<&Rows> {
        match &self.structure {
            Structure::Directed { rows, .. } => Some(rows),
            Structure::Undirected { .. } => None,
        }
    }

    /// Forbids or imposes whatever would otherwise add more than `slack` to the last solution.
    pub(super) fn filter(&mut self, state: &mut State, slack: i64) -> Result<(), Conflict> {
        let assignment = |link: &Link| self.candidates[link.id].assignment;
        match &mut self.structure {
            Structure::Directed { arborescence, .. } => {
                arborescence.prepare_reduced_costs();
                let mut too_dear =
                    self.links.iter().metered(2).filter(|l| arborescence.reduced_cost(l) > slack);
                too_dear.try_for_each(|link| assignment(link).forbid(state))
            }
            Structure::Undirected { tree, imposed, .. } => {
                tree.prepare_reduced_costs();
                let mut is_picked = vec![false; self.links.len()];
                tree.picks().iter().for_each(|pick| is_picked[pick.id] = true);
                let mut spare = Vec::new();
                for link in
                    self.links[*imposed..].iter().metered(2).filter(|link| !is_picked[link.id])
                {
                    match tree.reduced_cost(link) {
                        Some(extra) if extra <= slack => spare.push(*link),
                        _ => assignment(link).forbid(state)?,
                    }
                }
                let regrets = tree.replacement_costs(&mut spare);
                for (pick, regret) in tree.picks().iter().zip(&regrets).skip(*imposed) {
                    if regret.is_none_or(|extra| extra > slack) {
                        assignment(pick).impose(state)?;
                    }
                }
                Ok(())
            }
        }
    }
}

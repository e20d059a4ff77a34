//! No two picks cross.
//!
//! A link that is taken removes those that cross it, in one pass over the live arcs. In the bound, of
//! two links that cross at most one is taken; the linear program takes at most one of an edge and all
//! the arcs from one node that cross it (Fischetti and Pisinger).

use std::rc::Rc;

use super::ForestVars;
use super::cost::{ArcRow, Separator, Share};
use crate::engine::{Conflict, Context, Events, Model, Propagator, State, Subscriptions, Trailed};
use crate::graph::geometry::{Position, SegmentGrid, crosses};
use crate::graph::{Digraph, Node};
use crate::stop::spend;

impl Model {
    /// Drawn between these positions, no two picks meet in one point that is interior to both. Where
    /// the forest has edges by now, it does not wait for their direction.
    pub(crate) fn noncrossing(&mut self, forest: &Rc<ForestVars>, positions: Vec<Position>) {
        let drawing = Rc::new(Drawing(positions));
        forest.separators.borrow_mut().push(Rc::clone(&drawing) as _);
        let fans = Fans { drawing: Rc::clone(&drawing), graph: forest.graph.clone() };
        forest.separators.borrow_mut().push(Rc::new(fans));
        let has_run = self.trailed(false);
        self.post(Noncrossing { forest: Rc::clone(forest), drawing, has_run });
    }
}

#[derive(Debug)]
struct Drawing(Vec<Position>);

impl Separator for Drawing {
    fn separate(&self, shares: &[Share], rows: &mut Vec<ArcRow>) {
        let mut grid = SegmentGrid::new(self.0.clone());
        let edges = Share::by_edge(shares);
        for (&[a, b], &share) in &edges {
            for &[c, d] in grid.crossing([a, b]).iter().filter(|ends| edges[*ends] + share > 1.0) {
                rows.push(ArcRow::at_most(1, vec![(a, b), (b, a), (c, d), (d, c)]));
            }
            grid.insert([a, b]);
            spend(20 + std::mem::take(&mut grid.steps) as usize);
        }
    }
}

#[derive(Debug)]
struct Fans {
    drawing: Rc<Drawing>,
    graph: Digraph,
}

impl Separator for Fans {
    fn separate(&self, shares: &[Share], rows: &mut Vec<ArcRow>) {
        let (mut grid, edges) = (SegmentGrid::new(self.drawing.0.clone()), Share::by_edge(shares));
        edges.keys().for_each(|&ends| grid.insert(ends));
        for (&[a, b], &share) in &edges {
            let mut tails = grid.crossing([a, b]).concat();
            tails.sort_unstable();
            tails.dedup();
            spend(20 + std::mem::take(&mut grid.steps) as usize);
            for tail in tails {
                let own = shares[shares.partition_point(|arc| arc.tail < tail)..].iter();
                let own = own.take_while(|arc| arc.tail == tail);
                let across = own.filter(|arc| grid.crosses([a, b], [tail, arc.head]));
                if share + across.map(|arc| arc.share).sum::<f64>() > 1.01 {
                    spend(4 * self.graph.successors(tail).len());
                    let heads = self.graph.successors(tail).iter();
                    let fan = heads.filter(|&&head| grid.crosses([a, b], [tail, head]));
                    let arcs = fan.map(|&head| (tail, head)).chain([(a, b), (b, a)]);
                    rows.push(ArcRow::at_most(1, arcs.collect()));
                }
            }
        }
    }

    fn suits_subgradients(&self) -> bool {
        false
    }
}

struct Noncrossing {
    forest: Rc<ForestVars>,
    drawing: Rc<Drawing>,
    has_run: Trailed<bool>,
}

impl Noncrossing {
    fn clear_the_way(&self, state: &mut State, ends: [Node; 2]) -> Result<(), Conflict> {
        let positions = &self.drawing.0;
        let taken = ends.map(|end| positions[end]);
        self.forest.nodes().try_for_each(|node| {
            self.forest
                .retain(state, node, |_, head| !crosses(taken, [positions[node], positions[head]]))
        })
    }
}

impl Propagator for Noncrossing {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        let vars = self.forest.edges().map_or(&self.forest.fathers, |edges| &edges.vars);
        subscriptions.track_all(vars, Events::INSTANTIATION);
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        let (forest, edges) = (&self.forest, self.forest.edges());
        // What was fixed before it was posted has sent no event.
        let earlier = if self.has_run.get(context) {
            0
        } else {
            edges.map_or(forest.order(), |edges| edges.vars.len())
        };
        self.has_run.set(context, true);
        for tag in (0..earlier).chain(context.changes().iter().map(|change| change.tag())) {
            let link = match edges {
                Some(edges) => (context.min(edges.vars[tag]) == 1).then(|| edges.ends[tag]),
                None => forest.fixed_father(context, Node::new(tag)).map(|up| [Node::new(tag), up]),
            };
            link.map_or(Ok(()), |ends| self.clear_the_way(context, ends))?;
        }
        Ok(())
    }
}

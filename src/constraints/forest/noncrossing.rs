//! No two picks cross.
//!
//! A link that is taken removes those that cross it, in one pass over the live arcs. In the bound, of
//! two links that cross at most one is taken.

use std::rc::Rc;

use super::ForestVars;
use super::cost::{ArcRow, Separator, Share};
use crate::engine::{Conflict, Context, Events, Model, Propagator, State, Subscriptions, Trailed};
use crate::graph::Node;
use crate::graph::geometry::{Position, SegmentGrid, crosses};
use crate::stop::spend;

impl Model {
    /// Drawn between these positions, no two picks meet in one point that is interior to both. Where
    /// the forest has edges by now, it does not wait for their direction.
    pub(crate) fn noncrossing(&mut self, forest: &Rc<ForestVars>, positions: Vec<Position>) {
        let drawing = Rc::new(Drawing(positions));
        forest.separators.borrow_mut().push(Rc::clone(&drawing) as _);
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

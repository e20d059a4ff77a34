//! The cost lies between the sums of each node's lightest and heaviest picks, so it is exact once
//! every father is fixed. Only the nodes that changed are looked at again.

use std::rc::Rc;

use super::CostModel;
use crate::engine::{
    Conflict, Context, Events, Model, Priority, Propagator, State, Subscriptions, Trailed,
};
use crate::graph::Node;
use crate::stop::spend;

pub(super) fn post(model: &mut Model, costs: &Rc<CostModel>) {
    let nodes = costs.forest.graph.nodes();
    let spans = nodes.map(|_| (model.trailed(0), model.trailed(0))).collect();
    let touched = costs.forest.graph.nodes().collect();
    model.post(Sum { costs: Rc::clone(costs), spans, touched });
}

struct Sum {
    costs: Rc<CostModel>,
    /// Each node's lightest and heaviest pick.
    spans: Vec<(Trailed<i64>, Trailed<i64>)>,
    touched: Vec<Node>,
}

impl Propagator for Sum {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.track_all(&self.costs.forest.fathers, Events::REMOVAL);
        self.costs
            .cables
            .iter()
            .for_each(|cables| subscriptions.track_all(&cables.loads, Events::BOUNDS));
        subscriptions.watch(self.costs.cost, Events::BOUNDS);
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        self.touched.extend(context.changes().iter().map(|change| Node::new(change.tag())));
        self.touched.sort_unstable();
        self.touched.dedup();
        while let Some(node) = self.touched.pop() {
            let (lightest, heaviest) = self.costs.span(context, node);
            self.spans[node].0.set(context, lightest);
            self.spans[node].1.set(context, heaviest);
        }
        spend(self.spans.len());
        let (mut least, mut most) = (0, 0);
        for (lightest, heaviest) in &self.spans {
            least += i128::from(lightest.get(context));
            most += i128::from(heaviest.get(context));
        }
        let cost = self.costs.cost;
        context.set_min(cost, saturate(least))?;
        context.set_max(cost, saturate(most))?;
        let room = saturate(i128::from(context.max(cost)) - least);
        let surplus = saturate(most - i128::from(context.min(cost)));
        self.costs
            .forest
            .graph
            .nodes()
            .try_for_each(|node| self.filter(context, node, room, surplus))
    }

    fn priority(&self) -> Priority {
        Priority::Global
    }
}

impl Sum {
    fn filter(
        &self,
        state: &mut State,
        node: Node,
        room: i64,
        surplus: i64,
    ) -> Result<(), Conflict> {
        let (lightest, heaviest) = (self.spans[node].0.get(state), self.spans[node].1.get(state));
        if heaviest - lightest <= room.min(surplus) {
            return Ok(());
        }
        let forest = &self.costs.forest;
        spend(3 * state.size(forest.fathers[node]) as usize);
        let fits =
            |(least, most): (i64, i64)| least - lightest <= room && heaviest - most <= surplus;
        let (first, last) = self.costs.kinds(state, node);
        let arc = |value| forest.graph.find_arc(node, forest.node(value)?);
        state.retain(forest.fathers[node], |_, value| {
            let outside = self.costs.outside[node];
            fits(
                arc(value)
                    .map_or((outside, outside), |arc| self.costs.arc_span(arc, (first, last))),
            )
        })?;
        // A child carries no more than the last kind of cable that one of its picks can pay for.
        if let Some(cables) = self.costs.cables.as_ref().filter(|_| !forest.roles(state, node).root)
        {
            let arcs = state.values(forest.fathers[node]).filter_map(arc);
            let pays_for = |arc| {
                (first..=last).rev().find(|&kind| fits(self.costs.arc_span(arc, (kind, kind))))
            };
            let dearest = arcs.filter_map(pays_for).max();
            if let Some(kind) = dearest.filter(|&kind| kind < last) {
                state.set_max(cables.loads[node], cables.capacities[kind] as i64)?;
            }
        }
        Ok(())
    }
}

pub(super) fn saturate(value: i128) -> i64 {
    value.clamp(i64::MIN.into(), i64::MAX.into()) as i64
}

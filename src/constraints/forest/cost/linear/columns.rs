//! The columns of the linear program: a node's pick, and under limits on loads also the load that it
//! carries (Gouveia's arcs indexed by load). Where there would be too many, neighbouring loads share
//! a column.

use std::ops::Range;

use super::index::Index;
use crate::constraints::forest::Assignment;
use crate::constraints::forest::cost::capacity_cuts::CapacityCut;
use crate::constraints::forest::cost::{ArcRow, CostModel, Share};
use crate::engine::{Conflict, Model, State, Trailed};
use crate::graph::Node;
use crate::lp::{Column, Program, Row, retain};
use crate::stop::{Metered, spend};

#[derive(Clone, Copy, Debug)]
pub(super) struct Pick {
    pub(super) node: Node,
    /// `None` for staying out, which carries the node's own demand away.
    pub(super) father: Option<Node>,
    /// The least and the most load.
    pub(super) loads: [i32; 2],
}

impl Pick {
    /// The father, if it is another node.
    pub(super) fn head(&self) -> Option<Node> {
        self.father.filter(|&father| father != self.node)
    }
}

pub(super) struct Columns {
    /// By node, then by father, then by load.
    pub(super) picks: Vec<Pick>,
    /// The columns of each father of each node, and where each node's are in this list.
    options: Vec<Range<usize>>,
    first_options: Vec<usize>,
    pub(super) index: Option<Index>,
    /// The columns that the bound has ruled out on the way to this search node.
    ruled_out: Vec<Column>,
    ruled_out_len: Trailed<usize>,
    /// In debug mode, each node's pick in the known solution, with its load.
    pub(super) known: Option<Vec<(Option<Node>, i32)>>,
}

impl Columns {
    pub(super) fn new(costs: &CostModel, model: &mut Model, by_load: bool) -> Self {
        let ruled_out_len = model.trailed(0);
        let (state, forest) = (model.state(), &costs.forest);
        let (index, mut picks) = (by_load.then(|| Index::new(costs, state)).flatten(), Vec::new());
        for node in forest.nodes() {
            for father in state.values(forest.fathers[node]).metered(20).map(|v| forest.node(v)) {
                let pick = |loads| Pick { node, father, loads };
                match (&index, father) {
                    (None, _) => picks.push(pick([0; 2])),
                    (Some(index), None) => picks.push(pick([index.loads.demands[node] as i32; 2])),
                    (Some(index), Some(up)) => {
                        picks.extend(index.cut(index.range(state, node, up)).map(pick))
                    }
                }
            }
        }
        let mut columns = Self {
            known: None,
            picks,
            options: Vec::new(),
            first_options: vec![0; forest.order() + 1],
            index,
            ruled_out: Vec::new(),
            ruled_out_len,
        };
        columns.list_options();
        columns
    }

    fn list_options(&mut self) {
        self.options.clear();
        for picks in self.picks.chunk_by(|a, b| (a.node, a.father) == (b.node, b.father)).metered(4)
        {
            let start = self.options.last().map_or(0, |last| last.end);
            self.options.push(start..start + picks.len());
            self.first_options[picks[0].node.index() + 1] = self.options.len();
        }
    }

    /// Whether so many arcs have gone that the loads can be cut much more finely.
    pub(super) fn could_be_finer(&self, costs: &CostModel, state: &State) -> bool {
        let parts = self.index.as_ref().map_or(1, |index| index.ends.len());
        Index::new(costs, state).is_some_and(|finer| finer.ends.len() >= 2 * parts)
    }

    pub(super) fn program(&self, costs: &CostModel) -> Program {
        let cost = |&Pick { node, father, loads }: &Pick| {
            let arc = father.and_then(|father| costs.forest.graph.find_arc(node, father));
            match (arc, costs.cables.as_ref().filter(|_| self.index.is_some())) {
                (None, _) => costs.outside[node],
                (Some(arc), None) => costs.weights[arc],
                (Some(arc), Some(cables)) => {
                    costs.arc_span(arc, loads.map(|load| cables.kind(load as u64)).into()).0
                }
            }
        };
        Program::new(
            self.picks.chunk_by(|a, b| a.node == b.node).map(|picks| picks.iter().map(cost)),
        )
    }

    fn options_of(&self, node: Node) -> &[Range<usize>] {
        &self.options[self.first_options[node]..self.first_options[node.index() + 1]]
    }

    /// The fathers that a node has columns for.
    pub(super) fn fathers(&self, node: Node) -> impl Iterator<Item = Option<Node>> {
        self.options_of(node).iter().map(|columns| self.picks[columns.start].father)
    }

    /// Opens just the columns that the domains and the earlier bounds allow.
    pub(super) fn follow(&mut self, costs: &CostModel, state: &State, program: &mut Program) {
        for columns in &self.options {
            spend(4 + columns.len());
            let first = self.picks[columns.start];
            let is_possible = assignment(costs, &first).is_possible(state);
            let indexed = self.index.as_ref().zip(first.father).filter(|_| is_possible);
            let [least, most] =
                indexed.map_or([0, i64::MAX], |(index, up)| index.range(state, first.node, up));
            for column in columns.clone().map(Column::new) {
                let [low, high] = self.picks[column].loads.map(i64::from);
                program.set_open(column, is_possible && low.max(least) <= high.min(most));
            }
        }
        self.ruled_out.truncate(self.ruled_out_len.get(state));
        self.ruled_out.iter().for_each(|&column| program.set_open(column, false));
    }

    /// At the root, forgets the closed columns once they are many.
    pub(super) fn drop_closed(&mut self, state: &mut State, program: &mut Program) {
        let all = |len| (0..len).map(Column::new);
        if 10 * all(self.picks.len()).filter(|&column| !program.is_open(column)).count()
            <= self.picks.len()
        {
            return;
        }
        let Some(keep) = program.drop_closed() else { return };
        retain(&mut self.picks, &keep);
        self.ruled_out = all(self.picks.len()).filter(|&column| !program.is_open(column)).collect();
        self.ruled_out_len.set(state, self.ruled_out.len());
        self.list_options();
        self.forget_known_if_lost();
    }

    /// Removes what the program's bound rules out.
    pub(super) fn filter(
        &mut self,
        costs: &CostModel,
        state: &mut State,
        program: &Program,
    ) -> Result<(), Conflict> {
        let rules_out = program.bound().rules_out(state.max(costs.cost));
        for node in costs.forest.nodes() {
            let (mut least, mut most) = (i32::MAX, 0);
            for columns in
                &self.options[self.first_options[node]..self.first_options[node.index() + 1]]
            {
                spend(2 + columns.len());
                let (earlier, mut is_left) = (self.ruled_out.len(), false);
                for column in columns.clone().map(Column::new).filter(|&c| program.is_open(c)) {
                    let Pick { father, loads, .. } = self.picks[column];
                    if rules_out(column) {
                        self.ruled_out.push(column);
                    } else {
                        is_left = true;
                        (least, most) =
                            (least.min(father.map_or(0, |_| loads[0])), most.max(loads[1]));
                    }
                }
                if !is_left {
                    self.ruled_out.truncate(earlier);
                    assignment(costs, &self.picks[columns.start]).forbid(state)?;
                }
            }
            if let Some(index) = &self.index {
                state.set_min(index.loads.vars[node], least.into())?;
                state.set_max(index.loads.vars[node], most.into())?;
            }
        }
        self.ruled_out_len.set(state, self.ruled_out.len());
        Ok(())
    }

    /// The arcs that the simplex method sees, and so might turn to.
    pub(super) fn likely_arcs(&self, program: &Program) -> Vec<[Node; 2]> {
        let is_likely = |columns: &&Range<usize>| {
            (*columns).clone().any(|c| program.is_in_core(Column::new(c)))
        };
        let picks = self
            .options
            .iter()
            .metered(3)
            .filter(is_likely)
            .map(|columns| self.picks[columns.start]);
        picks.filter_map(|pick| Some([pick.node, pick.head()?])).collect()
    }

    /// The last solution, whatever the loads.
    pub(super) fn shares_of_picks(&self, program: &Program) -> Vec<(Node, Option<Node>, f64)> {
        let mut shares: Vec<(Node, Option<Node>, f64)> = Vec::new();
        for &(column, share) in program.support().iter().metered(3).filter(|share| share.1 > 1e-5) {
            let Pick { node, father, .. } = self.picks[column];
            let earlier = shares.pop_if(|last| (last.0, last.1) == (node, father));
            shares.push((node, father, share + earlier.map_or(0.0, |earlier| earlier.2)));
        }
        shares
    }

    /// A row on the picks of some nodes, given in increasing order. `counts` says whether a father
    /// counts at all, and `coefficient` then gives what each of its columns counts.
    pub(super) fn row_by_load(
        &self,
        nodes: impl IntoIterator<Item = Node>,
        [least, most]: [i64; 2],
        counts: impl Fn(&Pick) -> bool,
        coefficient: impl Fn(&Pick) -> i32,
    ) -> Row {
        let mut entries = Vec::new();
        for options in nodes.into_iter().map(|node| self.options_of(node)) {
            spend(2 + options.len());
            for columns in options.iter().filter(|columns| counts(&self.picks[columns.start])) {
                spend(2 * columns.len());
                let all =
                    columns.clone().map(Column::new).map(|c| (c, coefficient(&self.picks[c])));
                entries.extend(all.filter(|entry| entry.1 != 0));
            }
        }
        Row { entries, least, most }
    }

    /// The same where loads do not matter.
    pub(super) fn row(
        &self,
        nodes: impl IntoIterator<Item = Node>,
        range: [i64; 2],
        coefficient: impl Fn(&Pick) -> i32,
    ) -> Row {
        self.row_by_load(nodes, range, |pick| coefficient(pick) != 0, &coefficient)
    }

    pub(super) fn row_of_arcs(&self, row: &ArcRow) -> Row {
        let tails = row.arcs.chunk_by(|a, b| a.0 == b.0).map(|arcs| arcs[0].0);
        let coefficient = |pick: &Pick| pick.head().map_or(0, |up| row.coefficient(pick.node, up));
        self.row(tails, [i64::MIN, row.most], |pick| coefficient(pick) as i32)
    }

    pub(super) fn row_of_set(&self, CapacityCut { members, most_links }: &CapacityCut) -> Row {
        let is_inside =
            |pick: &Pick| pick.head().is_some_and(|up| members.binary_search(&up).is_ok());
        self.row(members.iter().copied(), [i64::MIN, *most_links], |pick| is_inside(pick).into())
    }

    /// Begins debug mode.
    pub(super) fn know(&mut self, fathers: &[Option<Node>]) {
        let mut known: Vec<_> = fathers.iter().map(|&father| (father, 0)).collect();
        for (node, &demand) in self.index.iter().flat_map(|index| &index.loads.demands).enumerate()
        {
            let above = |&node: &Node| fathers[node].filter(|&father| father != node);
            std::iter::successors(Some(Node::new(node)), above)
                .for_each(|n| known[n].1 += demand as i32);
        }
        self.known = Some(known);
        self.forget_known_if_lost();
    }

    /// Rows need not hold for a solution that has lost a column for good.
    fn forget_known_if_lost(&mut self) {
        let count = self.picks.iter().filter(|pick| self.is_known(pick)).count();
        self.known.take_if(|known| count < known.len());
    }

    fn is_known(&self, &Pick { node, father, loads }: &Pick) -> bool {
        let known = self.known.as_ref().map(|known| known[node]);
        known.is_some_and(|known| father == known.0 && (loads[0]..=loads[1]).contains(&known.1))
    }

    /// In debug mode, panics if a row excludes the known solution.
    pub(super) fn guard(&self, row: &Row) {
        if self.known.is_some() {
            let taken = row.entries.iter().filter(|entry| self.is_known(&self.picks[entry.0]));
            let sum: i64 = taken.map(|entry| i64::from(entry.1)).sum();
            assert!(
                (row.least..=row.most).contains(&sum),
                "a cut excludes the known forest: {row:?}"
            );
        }
    }
}

fn assignment(costs: &CostModel, pick: &Pick) -> Assignment {
    pick.father.map_or(costs.forest.stays_out(pick.node), |up| costs.forest.arc(pick.node, up))
}

/// The shares of the arcs, whatever their loads.
pub(super) fn shares(support: &[(Pick, f64)]) -> Vec<Share> {
    let arcs = support.chunk_by(|a, b| (a.0.node, a.0.father) == (b.0.node, b.0.father));
    let share = |picks: &[(Pick, f64)]| {
        let (tail, share) = (picks[0].0.node, picks.iter().map(|pick| pick.1).sum());
        Some(Share { tail, head: picks[0].0.head()?, share })
    };
    arcs.filter_map(share).collect()
}

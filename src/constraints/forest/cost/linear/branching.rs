//! Reliability branching (Achterberg, Koch and Martin) on nodes that may stay out, then on edges, then
//! on arcs. A statement is probed in the program until its gains are known well enough to predict.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::columns::{Columns, Pick};
use crate::constraints::forest::Assignment;
use crate::constraints::forest::cost::CostModel;
use crate::engine::State;
use crate::graph::Node;
use crate::lp::{Program, Row, RowKey};
use crate::search::Decision;
use crate::stop::spend;

const LEAST_DOUBT: f64 = 1e-4;
/// How many statements are probed at a search node, with how many iterations, and how often each.
const PROBES: usize = 10;
const ITERATIONS: usize = 20;
const RELIABLE: u32 = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Statement {
    StaysOut(Node),
    Edge([Node; 2]),
    Arc([Node; 2]),
}

/// What the objective gained for each unit of change toward false and toward true, added up.
#[derive(Clone, Copy, Debug, Default)]
struct Record {
    gains: [f64; 2],
    count: u32,
}

#[derive(Default)]
pub(super) struct Branching {
    records: FxHashMap<Statement, Record>,
    overall: Record,
}

impl Statement {
    fn of(
        costs: &CostModel,
        &Pick { node, father, .. }: &Pick,
    ) -> impl Iterator<Item = Self> + use<> {
        let has_edge = |&up: &Node| up != node && costs.forest.edges().is_some();
        let edge = father.filter(has_edge).map(|up| Self::Edge([node.min(up), node.max(up)]));
        edge.into_iter().chain([father.map_or(Self::StaysOut(node), |up| Self::Arc([node, up]))])
    }

    fn assignment(self, costs: &CostModel) -> Option<Assignment> {
        match self {
            Self::StaysOut(node) => Some(costs.forest.stays_out(node)),
            Self::Edge([one, other]) => costs.forest.edges()?.between(one, other),
            Self::Arc([child, father]) => Some(costs.forest.arc(child, father)),
        }
    }

    /// The columns that make it true.
    fn row(self, columns: &Columns, range: [i64; 2]) -> Row {
        match self {
            Self::StaysOut(node) => columns.row([node], range, |pick| pick.father.is_none().into()),
            Self::Edge(ends) => columns
                .row(ends, range, |pick| pick.head().is_some_and(|up| ends.contains(&up)).into()),
            Self::Arc([child, up]) => {
                columns.row([child], range, |pick| (pick.father == Some(up)).into())
            }
        }
    }
}

impl Record {
    fn add(&mut self, gains: [f64; 2], share: f64) {
        self.gains = [self.gains[0] + gains[0] / share, self.gains[1] + gains[1] / (1.0 - share)];
        self.count += 1;
    }

    fn predict(&self, share: f64) -> [f64; 2] {
        let mean = |side: usize| {
            if self.count == 0 { 1.0 } else { self.gains[side] / f64::from(self.count) }
        };
        [mean(0) * share, mean(1) * (1.0 - share)]
    }
}

impl Branching {
    /// An edge that is taken while both its directions are left needs a row.
    pub(super) fn post_edges(
        costs: &CostModel,
        state: &State,
        columns: &Columns,
        program: &mut Program,
    ) {
        let Some(edges) = costs.forest.edges() else { return };
        spend(edges.vars.len());
        let is_undirected = |&edge: &usize| {
            let [one, other] = edges.ends[edge];
            state.min(edges.vars[edge]) == 1 && costs.forest.arc(one, other).is_open(state)
        };
        let keys: Vec<RowKey> = (0..edges.vars.len()).filter(is_undirected).map(RowKey).collect();
        program.set_local_rows(&keys, |key| {
            Statement::Edge(edges.ends[key.0]).row(columns, [1, i64::MAX])
        });
    }

    pub(super) fn decide(
        &mut self,
        costs: &CostModel,
        state: &State,
        columns: &Columns,
        program: &mut Program,
    ) -> Option<Decision> {
        let mut shares = BTreeMap::new();
        for &(column, share) in program.support() {
            spend(60);
            Statement::of(costs, &columns.picks[column])
                .for_each(|s| *shares.entry(s).or_insert(0.0) += share);
        }
        shares.retain(|statement, _| statement.assignment(costs).is_some_and(|a| a.is_open(state)));
        let is_in_doubt = |&(_, share): &(Statement, f64)| share.min(1.0 - share) > LEAST_DOUBT;
        let doubted: Vec<_> =
            shares.iter().map(|(&s, &share)| (s, share)).filter(is_in_doubt).collect();
        let same_kind = |a: &(Statement, f64), b: &(Statement, f64)| {
            std::mem::discriminant(&a.0) == std::mem::discriminant(&b.0)
        };
        let (statement, holds) = match doubted.chunk_by(same_kind).next() {
            Some(candidates) => self.best(candidates, columns, program, state.max(costs.cost))?,
            None => {
                shares.first_key_value().map(|(&statement, &share)| (statement, share > 0.5))?
            }
        };
        let Assignment { var, value } = statement.assignment(costs)?;
        Some(if holds { Decision::Fix(var, value) } else { Decision::Remove(var, value) })
    }

    /// The statement whose two branches gain most, and the branch that gains less.
    fn best(
        &mut self,
        candidates: &[(Statement, f64)],
        columns: &Columns,
        program: &mut Program,
        most: i64,
    ) -> Option<(Statement, bool)> {
        let gap = (most as f64 + 1.0 - program.objective()).max(1e-3);
        let merit = |gains: [f64; 2]| {
            gains.map(|gain| gain.clamp(1e-6 * gap, 2.0 * gap)).iter().product::<f64>()
        };
        let predicted = |&(statement, share): &(Statement, f64)| {
            (statement, share, self.records.get(&statement).unwrap_or(&self.overall).predict(share))
        };
        let mut rated: Vec<_> = candidates.iter().map(predicted).collect();
        rated.sort_by(|a, b| merit(b.2).total_cmp(&merit(a.2)));
        let probes = PROBES;
        rated.truncate(2 * probes);
        let is_unsure = |statement| self.records.get(&statement).is_none_or(|r| r.count < RELIABLE);
        let mut unsure: Vec<_> =
            rated.iter_mut().filter(|one| is_unsure(one.0)).take(probes).collect();
        if !unsure.is_empty() && candidates.len() > 1 {
            let sums: Vec<Row> = unsure.iter().map(|one| one.0.row(columns, [0, 1])).collect();
            for ((statement, share, gains), probed) in
                unsure.iter_mut().zip(program.probe(&sums, most, ITERATIONS))
            {
                *gains = probed;
                for record in [self.records.entry(*statement).or_default(), &mut self.overall] {
                    record.add(probed.map(|gain| gain.min(gap)), *share);
                }
            }
        }
        let (statement, _, gains) =
            rated.into_iter().rev().max_by(|a, b| merit(a.2).total_cmp(&merit(b.2)))?;
        Some((statement, gains[1] <= gains[0]))
    }
}

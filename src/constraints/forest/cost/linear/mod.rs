//! Branch and cut: a linear program on the picks, beside the propagators, which also leads the search.
//!
//! It works between fixpoints, one round of cuts at a time. Its rows only restate what the
//! propagators enforce, and its bound and filtering are exact, so an error of the floats or a missing
//! cut costs time and nothing else.

mod branching;
mod columns;
mod connectivity;
mod counts;
mod index;
mod load_cuts;
mod rounds;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use self::branching::Branching;
use self::columns::{Columns, Pick};
use self::connectivity::Connectivity;
use self::index::Index;
use self::load_cuts::LoadCuts;
use self::rounds::Rounds;
use super::CostModel;
use super::capacity_cuts::CapacityCuts;
use super::sum::saturate;
use crate::engine::{Conflict, Model, State, Trailed};
use crate::graph::Node;
use crate::lp::{Program, Row};
use crate::random::Random;
use crate::search::{Brancher, Decision};
use crate::stop::spent;

/// One solve pauses after so many steps, for other workers to have a turn.
const STEPS_PER_SOLVE: u64 = 50_000_000;
/// The share of the gap by which a solve may fall short.
const SLACK: f64 = 0.05;
/// The most cuts of one family in a round.
const CUTS_PER_ROUND: usize = 30;
/// Where loads are not tight, columns are indexed by them only once branching has taken so many
/// steps; and then ever more finely.
const STEPS_BEFORE_INDEXING: u64 = 100_000_000;
/// With fewer cuts than this from the creep flow, the plain flow gets a turn.
const FEW_CUTS: usize = 5;
/// No cut is sought once all the rows have so many entries.
const MOST_ENTRIES: usize = 30_000_000;

pub(crate) struct BranchAndCut {
    costs: Rc<CostModel>,
    /// Built at the first fixpoint, and again once its columns can be finer.
    relaxation: Option<Relaxation>,
    branching: Branching,
    rounds: Rounds,
    /// The calls so far. The trailed copy differs after a backtrack.
    calls: u64,
    last_call: Trailed<u64>,
    /// Spent below the root since the columns were last looked at.
    steps_below: u64,
    random: Random,
    has_news: bool,
    /// In debug mode, a solution that no row may exclude, with its cost.
    pub(crate) known: Option<(Vec<Option<Node>>, i64)>,
}

struct Relaxation {
    columns: Columns,
    program: Program,
    connectivity: Connectivity,
    capacities: Option<CapacityCuts>,
    loads: Option<LoadCuts>,
}

impl BranchAndCut {
    pub(super) fn new(model: &mut Model, costs: &Rc<CostModel>, seed: u64) -> Self {
        Self {
            costs: Rc::clone(costs),
            relaxation: None,
            branching: Branching::default(),
            rounds: Rounds::new(true),
            calls: 0,
            last_call: model.trailed(u64::MAX),
            steps_below: 0,
            random: Random::new(seed),
            has_news: false,
            known: None,
        }
    }

    /// The shares of the picks, if the program has been solved since the last call.
    pub(crate) fn take_shares(&mut self) -> Option<Vec<(Node, Option<Node>, f64)>> {
        let Relaxation { columns, program, .. } = self.relaxation.as_ref()?;
        std::mem::take(&mut self.has_news).then(|| columns.shares_of_picks(program))
    }

    /// Whether branching has gone on for so long that a finer program might pay.
    pub(crate) fn wants_the_root(&self) -> bool {
        self.steps_below >= STEPS_BEFORE_INDEXING && !self.costs.forest.loads.borrow().is_empty()
    }

    /// Says whether to propagate and come back.
    fn round(&mut self, state: &mut State, is_root: bool) -> Result<bool, Conflict> {
        let Self { costs, relaxation: Some(relaxation), rounds, .. } = self else {
            return Ok(false);
        };
        let Relaxation { columns, program, .. } = relaxation;
        columns.follow(costs, state, program);
        if rounds.are_over() && program.support().iter().all(|share| program.is_open(share.0)) {
            return Ok(false);
        }
        if is_root {
            columns.drop_closed(state, program);
        }
        Branching::post_edges(costs, state, columns, program);
        let most = state.max(costs.cost);
        let is_solved = program.solve(most, SLACK, STEPS_PER_SOLVE);
        state.set_min(costs.cost, saturate(program.bound().least_cost()))?;
        columns.filter(costs, state, program)?;
        if is_solved {
            self.has_news = true;
            let is_whole = columns.shares_of_picks(program).len() == costs.forest.order();
            let goes_on = rounds.record(program.objective(), most, is_whole);
            let added =
                if goes_on { relaxation.separate(costs, is_root, &mut self.random) } else { 0 };
            rounds.end_if(added == 0);
        } else {
            rounds.record_pause(program.bound().least_cost());
        }
        Ok(true)
    }

    fn rebuild_if_due(&mut self, model: &mut Model) {
        let (costs, state) = (&self.costs, model.state());
        let is_due = self.relaxation.as_ref().is_none_or(|relaxation| {
            self.wants_the_root() && relaxation.columns.could_be_finer(costs, state)
        });
        if self.wants_the_root() {
            self.steps_below = 0;
        }
        if is_due {
            let by_load = self.relaxation.is_some() || Index::loads_matter(costs, state);
            let mut columns = Columns::new(&self.costs, model, by_load);
            let is_sought = |known: &&(_, i64)| known.1 <= model.state().max(self.costs.cost);
            self.known.iter().filter(is_sought).for_each(|known| columns.know(&known.0));
            self.relaxation = Some(Relaxation::new(&self.costs, model.state(), columns));
            self.rounds = Rounds::new(true);
        }
    }
}

impl Brancher for BranchAndCut {
    fn refine(&mut self, model: &mut Model) -> bool {
        let is_root = model.depth() == 0;
        if self.last_call.get(model.state()) != self.calls {
            self.rounds = Rounds::new(false);
        }
        self.calls += 1;
        self.last_call.set(model.state_mut(), self.calls);
        if is_root {
            self.rebuild_if_due(model);
        }
        let (mut goes_on, start) = (true, spent());
        model.restrict(|state| self.round(state, is_root).map(|answer| goes_on = answer));
        self.steps_below += if is_root { 0 } else { spent() - start };
        goes_on
    }

    fn decide(&mut self, model: &mut Model) -> Option<Decision> {
        // The next call is at a new search node.
        self.calls += 1;
        let Relaxation { columns, program, .. } = self.relaxation.as_mut()?;
        self.branching.decide(&self.costs, model.state(), columns, program)
    }
}

impl Relaxation {
    fn new(costs: &Rc<CostModel>, state: &State, columns: Columns) -> Self {
        let mut program = columns.program(costs);
        let loads = LoadCuts::new(costs, state, &columns);
        let rows = counts::rows(costs, state, &columns);
        for row in rows.chain(loads.iter().flat_map(|loads| loads.conservation(&columns))) {
            columns.guard(&row);
            program.add_row(&row);
        }
        for row in connectivity::of_dual_ascent(costs, state, &columns) {
            columns.guard(&row);
            program.add_cut(&row);
        }
        let capacities = CapacityCuts::new(&costs.forest, state);
        Self { connectivity: Connectivity::new(costs), capacities, loads, columns, program }
    }

    /// Adds cuts that the solution breaks, and counts them.
    fn separate(&mut self, costs: &CostModel, is_root: bool, random: &mut Random) -> usize {
        let Self { columns, program, connectivity, capacities, loads } = self;
        let woken = program.wake_rows(CUTS_PER_ROUND.max(costs.forest.order()));
        if (woken > 2 * FEW_CUTS && !is_root) || program.entry_count() > MOST_ENTRIES {
            return woken;
        }
        let support: Vec<(Pick, f64)> = program
            .support()
            .iter()
            .map(|&(column, share)| (columns.picks[column], share))
            .collect();
        let shares = columns::shares(&support);
        // Where nodes may stay out, narrow cuts come first.
        let likely = costs.forest.has_optional_nodes.then(|| columns.likely_arcs(program));
        let mut add = |rows: &mut dyn Iterator<Item = Row>, most: usize| {
            let rows = rows.inspect(|row| columns.guard(row)).take(4 * most);
            rows.filter(|row| program.add_cut(row)).take(most).count()
        };
        let (most, per_node) = (CUTS_PER_ROUND, CUTS_PER_ROUND + 2 * costs.forest.order());
        let mut added = 0;
        for creeping in likely.into_iter().chain([Vec::new()]) {
            if added < FEW_CUTS {
                added += add(
                    &mut connectivity
                        .separate(costs, columns, &support, &creeping, random)
                        .into_iter(),
                    per_node,
                );
            }
        }
        for separator in costs.forest.separators.borrow().iter() {
            let mut rows = Vec::new();
            separator.separate(&shares, &mut rows);
            added += add(&mut rows.iter().map(|row| columns.row_of_arcs(row)), most);
        }
        if let Some(capacities) = capacities {
            added +=
                add(&mut capacities.separate(&shares).map(|cut| columns.row_of_set(&cut)), most);
        }
        if let Some(loads) = loads {
            added += add(&mut loads.at_nodes(columns, &support), per_node);
            added += add(&mut loads.around_sets(columns, &support, is_root, random), most);
        }
        woken + added
    }
}

//! The workers of a run on an instance, and which of them go on each thread.

mod bounder;
mod complete;
mod direct;
mod improver;
mod learner;
mod local;
mod neighbourhoods;
mod pacing;
mod prover;
mod race;
mod seeker;
mod tabulator;

use self::bounder::Bounder;
use self::complete::Complete;
use self::direct::Direct;
use self::improver::Improver;
use self::learner::LearningSearch;
use self::local::Local;
use self::pacing::{Need, Paced, Recency};
use self::prover::Prover;
pub(super) use self::race::Race;
use self::race::Relaxation;
use self::seeker::Seeker;
use self::tabulator::Tabulator;
use super::run::Run;
use super::shortcuts::Shortcut;
use super::translation::Translation;
use super::{Method, SolveError};
use crate::search::portfolio::{Entrant, Wanted};

/// The proof has its thread to itself for some tenths of a second.
const STEPS_BEFORE_HELPING: u64 = 100_000_000;
/// The search that suits an instance less starts as if it had taken so many steps.
const HEAD_START: u64 = 30_000_000;
/// A linear program on more arcs would not leave its root.
const MOST_ARCS_FOR_CUTS: usize = 1_000_000;
const PROVER_SHARE: u64 = 6;

type Team<'a> = Vec<Entrant<'a, SolveError>>;

pub(super) fn direct<'a>(run: &'a Run<'a>) -> Team<'a> {
    vec![Entrant::new(Direct(run), 1, 0)]
}

/// The threads share out one search tree.
pub(super) fn complete<'a>(run: &'a Run<'a>, thread: usize) -> Team<'a> {
    Vec::from_iter(Complete::new(run, thread).map(|worker| Entrant::new(worker, 1, 0)))
}

/// The first thread proves and the others improve, until one of the two stops paying.
pub(super) fn automatic<'a>(run: &'a Run<'a>, thread: usize) -> Team<'a> {
    let seed = run.options.seed.wrapping_add(thread as u64);
    let (optimizes, threads) = (run.scores.has_measure(), run.options.thread_count());
    let improves = thread > 0 || threads == 1;
    let uses = |method| run.options.uses(method);
    let is_solved = || run.board.solutions() > 0;
    let mut team = Vec::new();
    if uses(Method::LocalSearch) && (improves || optimizes) {
        let mut recency = Recency::new();
        let schedule = move || match improves {
            true => Need::Now,
            false if recency.is_improving(run, STEPS_BEFORE_HELPING) != Some(true) => Need::NotNow,
            false => Need::now_if(run.board.is_far_from_proof(), Need::NoMore),
        };
        let share = if !optimizes {
            1
        } else if improves {
            4
        } else {
            8 * PROVER_SHARE
        };
        team.push(Entrant::new(Paced::new(schedule, move || Local::new(run, seed)), share, 0));
    }
    if improves || !optimizes {
        let schedule = move || Need::now_if(!is_solved(), Need::NoMore);
        team.push(Entrant::new(Paced::new(schedule, move || Seeker::new(run, seed)), 6, pass(run)));
    }
    if thread == 0 && uses(Method::Learning) && LearningSearch::suits(run) {
        team.push(LearningSearch::entrant(run, pass(run)));
    }
    let has_loads = run.limits.load.is_some() || run.limits.capacity.is_some();
    if thread == 0 && run.board.wanted().is_scored() && (has_loads || run.beyond.is_some()) {
        team.push(Entrant::new(Bounder(Some(run)), 6, pass(run)));
    }
    if optimizes {
        team.extend(
            [Relaxation::Lagrangian, Relaxation::Linear]
                .into_iter()
                .filter_map(|one| prover(run, one, thread)),
        );
    }
    if thread + 1 == threads
        && run.board.wanted() == Wanted::Best
        && uses(Method::DynamicProgramming)
    {
        let tabulator = Paced::new(|| Need::Now, || Tabulator::new(run));
        team.push(Entrant::new(tabulator, 8, 6 * pass(run)));
    }
    if optimizes && improves && uses(Method::Neighbourhoods) {
        let improver = Paced::new(
            move || Need::now_if(is_solved(), Need::NotNow),
            move || Improver::new(run, seed),
        );
        team.push(Entrant::new(improver, 1, 100 * pass(run)));
    }
    team
}

/// A later thread joins a search that leads and promises to end, while no better solutions come.
fn prover<'a>(
    run: &'a Run<'a>,
    relaxation: Relaxation,
    thread: usize,
) -> Option<Entrant<'a, SolveError>> {
    let track = run.race.track(relaxation);
    let is_on = match relaxation {
        Relaxation::Lagrangian => run.options.uses(Method::Lagrangian),
        Relaxation::Linear => {
            run.options.uses(Method::BranchAndCut)
                && run.instance.graph.arc_count() <= MOST_ARCS_FOR_CUTS
        }
    };
    if !is_on {
        track.leave_the_root();
        return None;
    }
    let mut recency = Recency::new();
    let mut joins = move || {
        let is_stale = recency.is_improving(run, HEAD_START) == Some(false);
        !run.options.uses(Method::LocalSearch)
            || (is_stale
                && run.race.leads(relaxation)
                && track.is_promising(run.board.score_to_beat()))
    };
    let build = move || {
        let prover = Prover::new(run, relaxation, thread);
        if prover.is_none() {
            track.leave_the_root();
        }
        prover
    };
    let prover = Paced::new(move || Need::now_if(thread == 0 || joins(), Need::NotNow), build);
    let wait = match relaxation {
        _ if relaxation == favourite(run) => 0,
        // Under limits on degrees alone the two bounds are the same.
        Relaxation::Linear if Shortcut::Edges.suits(run.instance) => 10 * HEAD_START,
        _ => HEAD_START,
    };
    Some(Entrant::new(prover, PROVER_SHARE, 6 * pass(run) + wait / PROVER_SHARE))
}

/// Subgradients are quick on a dense or undirected graph, but see little of optional nodes and cables.
fn favourite(run: &Run<'_>) -> Relaxation {
    let Run { instance, limits, .. } = run;
    let is_sparse = instance.graph.arc_count() < 10 * instance.order();
    let suits_cuts = instance.optional.contains(&true)
        || limits.cables.len() > 1
        || (is_sparse && !instance.is_undirected());
    if suits_cuts { Relaxation::Linear } else { Relaxation::Lagrangian }
}

/// A first bound takes many passes over the arcs, which a first solution must not wait for.
fn pass(run: &Run<'_>) -> u64 {
    20 * run.instance.graph.arc_count() as u64
}

/// Decisions and failures in one turn: fewer where each is slow.
fn visits_per_turn(translation: &Translation) -> u64 {
    (4096 / translation.fathers.len() as u64).max(4)
}

//! Dynamic programming, where the instance is one that has a program.

use crate::search::portfolio::{Turn, Worker};
use crate::search::{Proof, Statistics};
use crate::solver::SolveError;
use crate::solver::run::Run;
use crate::solver::sequences::{Pass, Sequences};
use crate::solver::steiner::{Advance, Subsets};
use crate::stop::spent;

const STEPS_PER_TURN: u64 = 1_000_000;

enum Program {
    Subsets(Box<Subsets>),
    Sequences(Box<Sequences>),
}

pub(super) struct Tabulator<'a> {
    run: &'a Run<'a>,
    /// Dropped once it has ended.
    program: Option<Program>,
}

impl<'a> Tabulator<'a> {
    pub(super) fn new(run: &'a Run<'a>) -> Option<Self> {
        let Run { instance, limits, scores, .. } = run;
        let subsets = || {
            Subsets::new(instance, limits, scores)
                .map(|own| (Program::Subsets(Box::new(own)), Subsets::BYTES))
        };
        let sequences = || {
            Sequences::new(instance, limits, scores)
                .map(|own| (Program::Sequences(Box::new(own)), Sequences::BYTES))
        };
        let (program, bytes) = subsets().or_else(sequences)?;
        crate::memory::has_room_for(bytes).then_some(Self { run, program: Some(program) })
    }

    /// Says whether the program goes on.
    fn advance(run: &Run<'_>, program: &mut Program) -> Result<bool, SolveError> {
        let to_beat = run.board.score_to_beat();
        match program {
            Program::Subsets(subsets) => match subsets.advance(to_beat) {
                Advance::Going => Ok(true),
                Advance::Bound(bound) => {
                    run.board.raise_bound(Proof::by_relaxation(bound));
                    Ok(true)
                }
                Advance::GaveUp => Ok(false),
                Advance::Done(picks) => {
                    picks.into_iter().try_for_each(|picks| run.offer(picks))?;
                    run.board.raise_bound(Proof::by_exact_method());
                    Ok(false)
                }
            },
            Program::Sequences(sequences) => {
                let Some(Pass { picks, bound, is_last }) = sequences.advance(to_beat) else {
                    return Ok(true);
                };
                // The program leaves out some limits, so its path may be no solution.
                picks.into_iter().for_each(|picks| run.try_out(picks));
                run.board.raise_bound(Proof::by_relaxation(bound));
                Ok(!is_last)
            }
        }
    }
}

impl Worker<SolveError> for Tabulator<'_> {
    fn work(&mut self) -> Result<Turn, SolveError> {
        let Some(program) = &mut self.program else { return Ok(Turn::Passed) };
        let last_step = spent() + STEPS_PER_TURN;
        while spent() < last_step {
            if !Self::advance(self.run, program)? {
                self.program = None;
                break;
            }
        }
        Ok(Turn::Worked)
    }

    fn finish(&mut self) -> Statistics {
        Statistics::default()
    }
}

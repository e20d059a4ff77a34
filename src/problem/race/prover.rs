//! The complete search that raises the bound and proves the optimum.

use super::{Effort, Race, Worker, effort, visits_per_turn};
use crate::problem::translation::{Purpose, Translation};
use crate::search::{Brancher, Fewest, Guided, Probing, Statistics};

pub(super) struct Prover<'a> {
    race: &'a Race<'a>,
    /// Built at the first turn, so that a first solution does not wait for it.
    search: Option<(Translation, Box<dyn Brancher + 'a>, Probing)>,
}

/// Follows the cost relaxation where there is one.
pub(super) fn optimizing_brancher<'a>(
    race: &'a Race<'a>,
    translation: &mut Translation,
) -> Box<dyn Brancher + 'a> {
    let score = |tail, head| race.instance.pick_score(tail, head);
    match translation.guide.clone() {
        Some(guide) => Box::new(Guided::new(guide)),
        None => {
            Box::new(Fewest::new(&translation.forest(), translation.edges.as_ref(), score, true))
        }
    }
}

impl<'a> Prover<'a> {
    pub(super) fn new(race: &'a Race<'a>) -> Self {
        Self { race, search: None }
    }
}

impl Worker for Prover<'_> {
    fn work(&mut self) -> Option<Effort> {
        let race = self.race;
        let (translation, brancher, probing) = self.search.get_or_insert_with(|| {
            let mut translation = race.translate(Purpose::Optimum);
            let (brancher, goal) =
                (optimizing_brancher(race, &mut translation), race.goal(&translation));
            let probing = Probing::new(&mut translation.model, goal);
            (translation, brancher, probing)
        });
        let (before, visits) = (effort(translation), visits_per_turn(translation));
        let step = probing.run_for(&mut translation.model, &mut **brancher, visits);
        race.post(step, translation);
        race.board.raise_bound(probing.bound());
        Some(effort(translation) - before)
    }

    fn statistics(&self) -> Statistics {
        self.search.as_ref().map(|(.., probing)| probing.statistics()).unwrap_or_default()
    }
}

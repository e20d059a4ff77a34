//! Every reason and every learned clause, against the list of all solutions of small random models.
//! `tests/` holds that list itself to the definitions of the constraints.

mod forest;
mod integer;

use crate::engine::{Atom, IntVar, KeptClauses, Model, VAGUE_REASONS};
use crate::random::Random;
use crate::search::{Solution, audit};

const MOST_SOLUTIONS: usize = 400;

fn assert_none_is_excluded(solutions: &[Solution], nogoods: &[Vec<Atom>], seed: u64) {
    for nogood in nogoods {
        let meets =
            |solution: &&Solution| nogood.iter().all(|atom| atom.admits(solution[atom.var()]));
        assert_eq!(solutions.iter().find(meets), None, "seed {seed}: {nogood:?}");
    }
}

/// `post` builds a random model. At most this many of its reasons in a hundred may be whole domains
/// or the decisions.
fn assert_sound(seeds: u64, vague_percent: u64, post: impl Fn(&mut Model, &mut Random)) {
    let (mut reasons, mut vague, mut learned) = (0, 0, 0);
    for seed in 0..seeds {
        let (model, random) = (&mut Model::new(), &mut Random::new(seed));
        post(model, random);
        let solutions: Vec<Solution> = model.search().take(MOST_SOLUTIONS).collect();
        if solutions.len() == MOST_SOLUTIONS {
            continue;
        }
        VAGUE_REASONS.set(0);
        let ((), nogoods) = audit::nogoods_of(|| audit::wander(model, 6, random));
        assert_none_is_excluded(&solutions, &nogoods, seed);
        (reasons, vague) = (reasons + nogoods.len() as u64, vague + VAGUE_REASONS.get());
        learned += assert_finds(model, solutions.clone(), None, seed);
        let objective = IntVar::new(random.index(model.state().vars().len()));
        learned += assert_finds(model, solutions.clone(), Some(objective), seed);

        let keeper = &mut Model::new();
        keeper.kept_clauses = Some(KeptClauses::default());
        post(keeper, &mut Random::new(seed));
        if keeper
            .kept_clauses
            .as_ref()
            .is_some_and(|kept| kept.clauses.len() + kept.definitions.len() > 0)
        {
            learned += assert_finds(keeper, solutions, None, seed);
        }
    }
    assert!(reasons > seeds && learned > 0, "only {reasons} reasons and {learned} nogoods");
    assert!(100 * vague <= vague_percent * reasons, "{vague} of {reasons} reasons are vague");
}

/// A search that learns finds each wanted solution once, and never excludes one that is still wanted.
fn assert_finds(
    model: &mut Model,
    mut wanted: Vec<Solution>,
    objective: Option<IntVar>,
    seed: u64,
) -> usize {
    let vars: Vec<IntVar> = model.state().vars().collect();
    let mut search = model.search().seed(seed).branch_randomly(&vars).learn();
    if let Some(var) = objective {
        search = search.maximize(var);
    }
    let mut count = 0;
    loop {
        let (found, nogoods) = audit::nogoods_of(|| search.next());
        assert_none_is_excluded(&wanted, &nogoods, seed);
        count += nogoods.len();
        let Some(found) = found else { break };
        assert!(wanted.contains(&found), "seed {seed}: {found:?} is not wanted");
        wanted.retain(|other| objective.map_or(*other != found, |var| other[var] > found[var]));
    }
    assert!(search.is_complete() && wanted.is_empty(), "seed {seed}: {wanted:?} are lost");
    count
}

fn between(random: &mut Random, min: i64, max: i64) -> i64 {
    min + random.below((max - min + 1) as u64) as i64
}

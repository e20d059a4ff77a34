//! Each method of proof alone, in debug mode: against brute force, and on larger instances against
//! the other methods.

use std::fmt::Write;
use std::num::NonZero;

use rand_pcg::Pcg64Mcg;
use treesolve::problem::{Forest, Instance, Method, Options, Status, Strategy};

use crate::random_mix::{Dice, mixes};

const METHODS: [Method; 7] = [
    Method::Reductions,
    Method::Lagrangian,
    Method::BranchAndCut,
    Method::DynamicProgramming,
    Method::Learning,
    Method::LocalSearch,
    Method::Neighbourhoods,
];

/// No heuristic runs, so none can hide a wrong bound by finding the optimum first.
fn only(methods: &[Method], known: Option<&Forest>, seed: u64) -> Options {
    let mut options = Options::default();
    options.without = METHODS.into_iter().filter(|method| !methods.contains(method)).collect();
    (options.known_forest, options.seed) = (known.cloned(), seed);
    options
}

#[test]
fn each_search_finds_the_optimum_under_every_mix() {
    for mix in mixes(11_000..12_500).filter(|mix| mix.instance.objective().is_some()) {
        let best = mix.best(&mix.solutions);
        let known = mix.solutions.iter().rfind(|forest| Some(mix.value(forest)) == best);
        for method in [Method::BranchAndCut, Method::Lagrangian] {
            let mut options =
                only(&[method, Method::Reductions][..1 + mix.seed as usize % 2], known, mix.seed);
            options.threads = NonZero::new(1 + usize::from(mix.seed % 8 == 0));
            let outcome = mix.instance.solve(&options).unwrap();
            assert_eq!(
                (mix.best(&outcome.forest), outcome.complete),
                (best, true),
                "{method:?} on {mix}"
            );
        }
    }
}

#[test]
fn branch_and_cut_ranks_the_best_few() {
    for mix in mixes(13_000..13_400).filter(|mix| mix.instance.objective().is_some()) {
        let mut options = only(&[Method::BranchAndCut, Method::Reductions], None, mix.seed);
        options.best = NonZero::new(4);
        let mut expected: Vec<_> = mix.solutions.iter().map(|forest| mix.value(forest)).collect();
        expected.sort_by(|&a, &b| mix.is_better(b, a).cmp(&mix.is_better(a, b)));
        expected.truncate(4);
        let ranked = mix.instance.solve(&options).unwrap().ranked;
        assert_eq!(
            ranked.iter().map(|forest| mix.value(forest)).collect::<Vec<_>>(),
            expected,
            "{mix}"
        );
    }
}

#[test]
#[should_panic = "excludes the known"]
fn debug_mode_sees_a_bound_that_passes_the_known_forest() {
    let text = |cost| {
        format!("root a\nedge a b {cost}\nedge b c 1\nedge a c 9\ndegree * ..2\nminimize cost")
    };
    let of_another = crate::read(&text(1)).solve(&Options::default()).unwrap().forest;
    _ = crate::read(&text(5)).solve(&only(&METHODS, of_another.as_ref(), 0));
}

/// A connected graph on `order` numbered nodes. One edge in `sparsity` is there.
fn graph(dice: &mut Dice, order: u64, sparsity: u64, word: &str) -> String {
    let (least, spread) = dice.pick(&[(0, 3), (1, 4), (1, 50), (100, 1000)]);
    let mut text = format!("nodes {order}\nminimize cost\n");
    for one in 2..=order {
        for other in (1..=order).filter(|&other| other < one || (word == "arc" && other != one)) {
            if other + 1 == one || dice.below(sparsity) == 0 {
                writeln!(text, "{word} {one} {other} {}", least + dice.below(spread)).unwrap();
            }
        }
    }
    text
}

/// The reference proves the optimum, and then each set of methods must.
fn assert_agreement(
    seeds: u64,
    draw: impl Fn(&mut Dice) -> String,
    reference: Options,
    sets: &[&[Method]],
) {
    let rounds: u64 = std::env::var("MIXES").map_or(1, |text| text.parse().unwrap());
    let mut proved = vec![0; sets.len()];
    for seed in 0..seeds * rounds {
        let text = draw(&mut Dice(Pcg64Mcg::new(u128::from(seed) << 64 | 0x9e37_79b9_7f4a_7c15)));
        let instance: Instance = crate::read(&text);
        let expected = instance.solve(&reference).unwrap();
        for (methods, proved) in sets.iter().zip(&mut proved) {
            let mut options = only(methods, expected.forest.as_ref(), seed);
            options.threads = NonZero::new(1 + usize::from(seed % 4 == 0));
            let outcome = instance.solve(&options).unwrap();
            *proved += u64::from(outcome.status == Status::Optimal);
            // A dynamic program takes only some instances, and reductions may leave a rest.
            if outcome.complete || methods.contains(&Method::BranchAndCut) {
                assert_eq!(
                    (outcome.status, outcome.bound),
                    (expected.status, expected.bound),
                    "{methods:?} on\n{text}"
                );
            }
        }
    }
    assert!(proved.iter().all(|&count| count > seeds * rounds / 5), "{proved:?}");
}

fn plain_search() -> Options {
    let mut options = Options::default();
    options.strategy = Strategy::DomWdeg;
    options
}

#[test]
fn the_methods_agree_on_steiner_trees() {
    let draw = |dice: &mut Dice| {
        let order = 10 + dice.below(16);
        let sparsity = dice.pick(&[3, 8, 20]);
        let mut text = graph(dice, order, sparsity, "edge");
        text += dice.pick(&[
            "root 1\n",
            "root *\ntrees 1\n",
            "root * 7\ntrees 1\n",
            "root 1\nroot 5 2\nroot 9 40\n",
        ]);
        let (prizes, terminals) = (dice.pick(&[0, 0, 8, 100, 2000]), dice.pick(&[0, 2, 4]));
        for node in 1..=order {
            if dice.below(10) >= terminals {
                let prize = if prizes > 0 && dice.below(2) == 0 {
                    dice.below(prizes) as i64 - prizes as i64 / 4
                } else {
                    0
                };
                writeln!(text, "prize {node} {prize}").unwrap();
            }
        }
        text
    };
    let sets: [&[Method]; 4] =
        [&[Method::Reductions], &[Method::BranchAndCut], &[Method::DynamicProgramming], &METHODS];
    assert_agreement(200, draw, only(&[Method::Lagrangian], None, 0), &sets);
}

#[test]
fn the_methods_agree_on_paths_with_precedences() {
    let draw = |dice: &mut Dice| {
        let order = 6 + dice.below(7);
        let sparsity = dice.pick(&[1, 1, 2]);
        let mut text = graph(dice, order, sparsity, "arc") + "children * ..1\n";
        text += dice.pick(&[
            "root 1\n",
            "root 1\n",
            "root * -3\ntrees 1\n",
            "root 1\nchildren 3 1\n",
            "root 1\ncost ..60\n",
        ]);
        for _ in 0..1 + dice.below(2 * order) {
            let high = 1 + dice.below(order - 1);
            writeln!(text, "precedes {} {high}", high + 1 + dice.below(order - high)).unwrap();
        }
        text
    };
    assert_agreement(
        200,
        draw,
        plain_search(),
        &[&[Method::BranchAndCut], &[Method::DynamicProgramming]],
    );
}

#[test]
fn the_methods_agree_on_loads_and_cables() {
    let draw = |dice: &mut Dice| {
        let order = 8 + dice.below(4);
        let mut text = graph(dice, order, 2, "edge") + "root 1\n";
        let largest = dice.pick(&[1, 3, 100, 5000]);
        for node in 2..=order {
            writeln!(text, "demand {node} {}", u64::from(largest == 1) + dice.below(largest))
                .unwrap();
            writeln!(
                text,
                "arc {node} 1 {}\nnode {node} {} {}",
                dice.below(2000),
                dice.below(9),
                dice.below(9)
            )
            .unwrap();
        }
        let capacity = largest * (2 + dice.below(2));
        text += &dice.pick(&[
            format!("capacity * {capacity}\n"),
            format!("cable {largest} 1\ncable {capacity} 1.7\n"),
        ]);
        text + "node 1 4 4\n"
            + dice.pick(&[
                "",
                "noncrossing\n",
                "children 1 ..4\n",
                "degree 2 ..2\nroot 3 9\n",
                "prize 2 300\nprize 4 0\n",
            ])
    };
    assert_agreement(
        40,
        draw,
        only(&[Method::Lagrangian, Method::LocalSearch], None, 0),
        &[&[Method::BranchAndCut]],
    );
}

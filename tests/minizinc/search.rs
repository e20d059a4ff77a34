//! Search annotations give the order that they name.

use treesolve::flatzinc::Options;

use crate::support::{options, run, run_all, solutions};

fn values_in_order(choice: &str, seed: u64) -> Vec<i64> {
    let text = format!(
        "var {{1, 2, 3, 8, 12}}: x :: output_var;
        solve :: int_search([x], input_order, {choice}, complete) satisfy;"
    );
    solutions(&run(&text, &options(|options| (options.all, options.seed) = (true, seed)))).concat()
}

#[test]
fn value_choices() {
    let (rising, falling) = ([1, 2, 3, 8, 12], [12, 8, 3, 2, 1]);
    for (choice, order) in [
        ("indomain", rising),
        ("indomain_split", rising),
        ("indomain_interval", rising),
        ("outdomain_max", rising),
        ("indomain_max", falling),
        ("indomain_reverse_split", falling),
        ("outdomain_min", falling),
        ("indomain_median", [3, 2, 8, 1, 12]),
        ("outdomain_median", [12, 1, 8, 2, 3]),
        ("indomain_middle", [8, 3, 2, 1, 12]),
    ] {
        assert_eq!(values_in_order(choice, 0), order, "{choice}");
    }
}

#[test]
fn random_choices_follow_the_seed() {
    for choice in ["indomain_random", "indomain_split_random", "outdomain_random"] {
        assert_eq!(values_in_order(choice, 7), values_in_order(choice, 7));
        assert!((0..9).any(|seed| values_in_order(choice, seed) != values_in_order(choice, 7)));
    }
}

/// The variable picked first is the only one that can take its smallest value.
#[test]
fn variable_choices() {
    let domains = ["5..7", "5..6", "5..10", "1..3", "18..20", "{5, 11, 12}", "5..7"];
    let minima = [5, 5, 5, 1, 18, 5, 5];
    let mut text = String::new();
    for (var, (domain, min)) in domains.iter().zip(minima).enumerate() {
        text += &format!(
            "var {domain}: x{var} :: output_var; var bool: b{var};
            constraint int_eq_reif(x{var}, {min}, b{var});"
        );
    }
    text += "var 0..30: y; constraint int_le(y, x6);
        constraint bool_lin_le([1, 1, 1, 1, 1, 1, 1], [b0, b1, b2, b3, b4, b5, b6], 1);";
    let choices = [
        "input_order",
        "first_fail",
        "anti_first_fail",
        "smallest",
        "largest",
        "max_regret",
        "occurrence",
    ];
    for (first, choice) in choices.into_iter().enumerate() {
        let search = format!("int_search([x0, x1, x2, x3, x4, x5, x6], {choice}, indomain_min)");
        let output = run(&format!("{text} solve :: {search} satisfy;"), &Options::default());
        assert_eq!(solutions(&output)[0][first], minima[first], "{choice}");
    }
}

#[test]
fn sequences_nest_and_warm_starts_come_first() {
    let model = "var bool: a :: output_var; var 1..2: x :: output_var; solve ::";
    let search = "seq_search([seq_search([int_search([x], input_order, indomain_max, complete)]),
        bool_search([a], input_order, indomain_min, complete)]) :: unknown_hint(3)";
    let order = solutions(&run_all(&format!("{model} {search} satisfy;")));
    assert_eq!(order, [[0, 2], [1, 2], [0, 1], [1, 1]]);
    let warm = "warm_start_array([warm_start([a], [true]), warm_start([x], [2])])";
    let order = solutions(&run_all(&format!("{model} {warm} satisfy;")));
    assert_eq!((&order[0], order.len()), (&vec![1, 2], 4));
}

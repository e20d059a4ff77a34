//! Unbounded and very wide integers.

use treesolve::flatzinc::Options;

use crate::support::{for_cases, list, run, run_all, solutions};

const XYZ: &str = "var int: x :: output_var; var int: y :: output_var; var int: z :: output_var;";

fn model(constraints: &[&str], goal: &str) -> String {
    let constraints: String =
        constraints.iter().map(|call| format!("constraint {call};")).collect();
    format!("{XYZ} {constraints} solve {goal};")
}

#[test]
fn equations_on_unbounded_variables_are_solved_completely() {
    for (constraints, expected) in [
        (
            &["int_plus(x, y, 10)", "int_plus(y, 300, x)", "int_times(x, y, z)"][..],
            vec![[155, -145, -22475]],
        ),
        (
            &["int_times(x, x, y)", "int_eq(y, 4000000000000000000)", "int_div(y, x, z)"],
            vec![
                [-2_000_000_000, 4_000_000_000_000_000_000, -2_000_000_000],
                [2_000_000_000, 4_000_000_000_000_000_000, 2_000_000_000],
            ],
        ),
        (&["int_pow(3, x, y)", "int_abs(y, 243)", "int_mod(y, x, z)"], vec![[5, 243, 3]]),
        (
            &["array_int_element(x, [7, -9000000000000], y)", "int_min(x, y, z)", "int_ne(z, 1)"],
            vec![[2, -9_000_000_000_000, -9_000_000_000_000]],
        ),
        (
            &["treesolve_table([x, y, z], [1, 2, 3, -5000000000, 0, 5000000000])"],
            vec![[-5_000_000_000, 0, 5_000_000_000], [1, 2, 3]],
        ),
    ] {
        let output = run_all(&model(constraints, "satisfy"));
        let mut found = solutions(&output);
        found.sort();
        assert_eq!(found, expected, "{constraints:?}");
        assert!(output.ends_with("==========\n"), "{constraints:?}");
    }
}

#[test]
fn a_free_unbounded_variable_stays_small() {
    let output = run(
        &model(&["int_lt(x, y)", "fzn_all_different_int([x, y, z])"], "satisfy"),
        &Options::default(),
    );
    assert!(solutions(&output)[0].iter().all(|value| value.abs() < 100), "{output}");
}

#[test]
fn no_unbounded_variable_starves_the_others() {
    let text = format!(
        "{XYZ} var int: a; var int: b; var int: c; constraint int_lt(0, x); constraint int_lt(x, y);
        constraint int_times(x, x, a); constraint int_times(y, y, b); constraint int_times(z, z, c);
        constraint int_plus(a, b, c); solve satisfy;"
    );
    assert_eq!(solutions(&run(&text, &Options::default())).len(), 1);
}

/// Wide variables that the constraints keep small, so that elimination runs and brute force can too.
#[test]
fn linear_systems_on_unbounded_variables_match_brute_force() {
    for_cases(400, |case| {
        let vars = [(); 3].map(|()| case.unbounded(-3..=3));
        for var in vars {
            case.post(format!("int_ge({var}, -3)"), |_| true);
            case.post(format!("int_lt({var}, 4)"), |_| true);
        }
        for _ in 0..4 {
            let (weights, bound) = (case.ints(3, -4, 4), case.ints(1, -6, 4)[0]);
            let call = format!("int_lin_le([{}], [{}], {bound})", list(&weights), list(vars));
            case.post(call, move |v| {
                weights.iter().zip(v).map(|(a, x)| a * x).sum::<i64>() <= bound
            });
        }
        Some(vars[0])
    });
}

#[test]
fn an_optimum_that_only_a_sum_of_rows_shows_is_proved() {
    let rows = [
        "int_lin_le([1, 2], [x, y], 10)",
        "int_lin_le([-2, -1, -1], [x, y, z], -30)",
        "int_lin_le([1, -1], [x, y], 3)",
    ];
    let output = run(&model(&rows, "minimize z"), &Options::default());
    assert!(output.ends_with("z = 18;\n----------\n==========\n"), "{output}");
}

#[test]
fn a_wrong_parity_is_not_searched_value_by_value() {
    for domain in ["int", "0..1000000000000000"] {
        let text = format!(
            "var 0..1: z :: output_var; var {domain}: x; var {domain}: y;
            constraint int_lin_eq([2, -2, 1], [x, y, z], 7); solve satisfy;"
        );
        assert_eq!(run_all(&text), "z = 1;\n----------\n==========\n");
    }
}

#[test]
fn a_wide_objective_is_not_climbed_one_by_one() {
    let constraints =
        ["set_in(x, 0..1000000000000000)", "set_in(y, 0..1000000000000000)", "int_plus(x, y, z)"];
    let output = run(&model(&constraints, "maximize z"), &Options::default());
    assert!(output.ends_with("z = 2000000000000000;\n----------\n==========\n"), "{output}");
}

#[test]
fn what_lies_beyond_the_engine_is_not_called_impossible() {
    for constraints in [
        &["int_eq(x, 1099511627776)", "int_times(x, x, y)"][..],
        &["int_le(4000000000000000000, x)", "int_le(x, y)", "int_plus(x, y, z)"],
        &["int_lin_eq([1, -8], [x, y], 0)", "int_le(y, -1000000000000000000)"],
        &["int_pow(2, x, y)", "int_le(70, x)"],
    ] {
        assert_eq!(
            run_all(&model(constraints, "satisfy")),
            "=====UNKNOWN=====\n",
            "{constraints:?}"
        );
    }
}

#[test]
fn an_unbounded_objective_is_not_called_optimal() {
    for goal in ["minimize x", "maximize y"] {
        assert!(
            run(&model(&["int_lt(x, y)"], goal), &Options::default()).ends_with(";\n----------\n")
        );
    }
}

#[test]
fn proofs_that_owe_nothing_to_the_limit_stand() {
    let constraints =
        ["int_le(0, x)", "int_le(0, y)", "int_lin_le([-3, -5], [x, y], -17)", "int_plus(x, y, z)"];
    let output = run(&model(&constraints, "minimize z"), &Options::default());
    assert!(output.ends_with("z = 4;\n----------\n==========\n"), "{output}");
    for constraints in [
        &["int_lin_eq([2, 4], [x, y], 7)"][..],
        &["int_lin_le([1, 2], [x, y], 10)", "int_lin_le([-2, -1], [x, y], -30)", "int_le(x, y)"],
        &["int_times(x, x, y)", "int_lt(y, 0)"],
        &["int_lt(x, y)", "int_le(y, z)", "int_lin_eq([1, -1], [x, z], 3)"],
    ] {
        assert_eq!(run_all(&model(constraints, "satisfy")), "=====UNSATISFIABLE=====\n");
    }
}

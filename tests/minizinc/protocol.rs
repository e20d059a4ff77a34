//! What is printed, under each flag.

use std::num::{NonZeroU64, NonZeroUsize};
use std::sync::Arc;
use std::time::Duration;

use treesolve::flatzinc::{Options, Program, Status};

use crate::support::{list, options, run, run_all, solutions};

const CLIMB: &str = "var 1..3: x :: output_var;
    solve :: int_search([x], input_order, indomain_min, complete) maximize x;";

/// Marks on a ruler, all at different distances. The shortest with 6 marks is 17 long.
fn ruler(marks: usize, solve: &str) -> String {
    let pairs = || (0..marks).flat_map(|j| (0..j).map(move |i| (i, j)));
    let mut text: String =
        (0..marks).map(|i| format!("var 0..60: m{i} :: output_var;\n")).collect();
    for (i, j) in pairs() {
        text += &format!("var 1..60: d{i}_{j} :: var_is_introduced;\n");
        text += &format!("constraint int_plus(m{i}, d{i}_{j}, m{j});\n");
    }
    let distances = list(pairs().map(|(i, j)| format!("d{i}_{j}")));
    format!("{text}constraint fzn_all_different_int([{distances}]);\nsolve {solve};")
}

#[test]
fn values_are_printed_by_type_and_shape() {
    let text = "\u{feff}% a comment\r
        predicate p(array [int] of var int: x, set of int: s);
        array [1..2] of int: c = [0x1F, -0o7];
        float: unused = 1.5e-3;
        var bool: b :: output_var = true;
        var 4..4: x :: mzn_path(\"a;\\\"b\");
        var int: y :: output_var = x;
        array [1..4] of var int: grid :: output_array([0..1, -1..0]) = [x, c[1], c[2], y];
        array [1..0] of var bool: none :: output_array([1..0]) = [];
        solve satisfy;";
    let expected = "b = true;\ny = 4;\ngrid = array2d(0..1, -1..0, [4, 31, -7, 4]);\nnone = array1d(1..0, []);\n----------\n";
    assert_eq!(run(text, &Options::default()), expected);
    assert_eq!(run_all(text), format!("{expected}==========\n"));
}

#[test]
fn only_the_best_solution_is_printed_unless_more_are_asked_for() {
    assert_eq!(run(CLIMB, &Options::default()), "x = 3;\n----------\n==========\n");
    assert_eq!(solutions(&run_all(CLIMB)), [[1], [2], [3]]);
    assert_eq!(run(CLIMB, &options(|options| options.intermediate = true)), run_all(CLIMB));
    let two = options(|options| options.limit = NonZeroU64::new(2));
    assert_eq!(run(CLIMB, &two), "x = 1;\n----------\nx = 2;\n----------\n");
}

#[test]
fn a_limit_above_the_count_completes_the_search() {
    let text = "var 1..2: x :: output_var; solve satisfy;";
    let limited = |count| run(text, &options(|options| options.limit = NonZeroU64::new(count)));
    assert_eq!(limited(1), "x = 1;\n----------\n");
    assert_eq!(limited(3), "x = 1;\n----------\nx = 2;\n----------\n==========\n");
}

#[test]
fn hidden_variables_neither_repeat_nor_lose_solutions() {
    let free: String = (0..60).map(|i| format!("var bool: b{i};")).collect();
    for search in ["", ":: int_search([hidden], input_order, indomain_max, complete)"] {
        let text = format!(
            "{free} var 1..4: hidden; var 1..9: x :: output_var;
            constraint int_le(x, hidden); solve {search} satisfy;"
        );
        assert_eq!(solutions(&run_all(&text)), [[1], [2], [3], [4]]);
    }
}

#[test]
fn an_empty_domain_is_unsatisfiable() {
    for declaration in
        ["var 2..1: x", "var {}: x", "var 1..2: x = 3", "array [1..1] of var 1..2: x = [0]"]
    {
        assert_eq!(run_all(&format!("{declaration}; solve satisfy;")), "=====UNSATISFIABLE=====\n");
    }
}

#[test]
fn a_stopped_search_claims_nothing() {
    let program = Program::parse(&ruler(7, "minimize m6")).unwrap();
    let late = options(|options| options.time_limit = Some(Duration::ZERO));
    let interrupted = options(|options| options.interrupt = Some(Arc::new(true.into())));
    for options in [late, interrupted] {
        let mut out = Vec::new();
        assert_eq!(program.solve(&options, &mut out).unwrap(), Status::Unknown);
        assert_eq!(out, b"=====UNKNOWN=====\n");
    }
}

#[test]
fn statistics_follow_the_verdict() {
    let output = run(CLIMB, &options(|options| options.statistics = true));
    let statistics = output.split_once("==========\n").unwrap().1;
    for line in ["solutions=3", "objective=3", "objectiveBound=3", "nodes=2", "restarts=0"] {
        assert!(statistics.contains(&format!("%%%mzn-stat: {line}\n")), "{output}");
    }
    assert!(statistics.ends_with("%%%mzn-stat-end\n"));
}

#[test]
fn every_search_proves_the_same_optimum_with_improving_solutions() {
    let search = ":: int_search([m0, m1, m2, m3, m4, m5], input_order, indomain_min, complete)";
    let restarts = ["none", "constant(5)", "linear(9)", "luby(9)", "geometric(1.5, 2)"];
    let restarting = restarts.map(|restart| (format!("{search} :: restart_{restart}"), false, 1));
    let others = [(search, true, 1), (search, false, 2), ("", false, 1), ("", false, 5)];
    for (annotations, free, threads) in
        others.map(|(a, b, c)| (a.into(), b, c)).into_iter().chain(restarting)
    {
        let options = options(|options| {
            (options.all, options.free) = (true, free);
            options.threads = NonZeroUsize::new(threads).unwrap();
        });
        let output = run(&ruler(6, &format!("{annotations} minimize m5")), &options);
        let lengths: Vec<i64> = solutions(&output).iter().map(|marks| marks[5]).collect();
        assert!(lengths.is_sorted_by(|a, b| a > b) && lengths.last() == Some(&17), "{lengths:?}");
        assert!(output.ends_with("==========\n"));
    }
}

#[test]
fn threads_print_one_solution_and_each_of_all_once() {
    let text = "var 1..9: x :: output_var; var 1..9: y :: output_var; solve satisfy;";
    let mut options = options(|options| options.threads = NonZeroUsize::new(4).unwrap());
    assert_eq!(solutions(&run(text, &options)).len(), 1);
    options.all = true;
    assert_eq!(solutions(&run(text, &options)).len(), 81);
}

//! What the search that learns, and the cost bound of `connected`, make quick.

use treesolve::flatzinc::Learning;

use crate::support::{list, options, run, solutions};

fn failures(output: &str) -> u64 {
    let line = output.lines().find_map(|line| line.strip_prefix("%%%mzn-stat: failures="));
    line.unwrap().parse().unwrap()
}

/// Three Booleans that must all differ, behind some that do not matter.
fn hidden_contradiction(bystanders: usize) -> String {
    let names: Vec<String> = (0..bystanders + 3).map(|var| format!("b{var}")).collect();
    let mut text: String = names.iter().map(|name| format!("var bool: {name};")).collect();
    for (one, other) in [(0, 1), (1, 2), (2, 0)] {
        text += &format!("constraint bool_not(b{}, b{});", bystanders + one, bystanders + other);
    }
    format!("{text} solve :: bool_search([{}], input_order, indomain_min) satisfy;", list(names))
}

#[test]
fn a_failure_is_met_once() {
    let [plain, learned] = [Learning::Never, Learning::Only].map(|learning| {
        let options = options(|options| (options.learning, options.statistics) = (learning, true));
        let output = run(&hidden_contradiction(10), &options);
        assert!(output.starts_with("=====UNSATISFIABLE====="));
        failures(&output)
    });
    assert_eq!((plain, learned), (2048, 2));
}

#[test]
fn a_second_thread_learns() {
    let options = options(|options| options.threads = 2.try_into().unwrap());
    assert_eq!(run(&hidden_contradiction(60), &options), "=====UNSATISFIABLE=====\n");
}

#[test]
fn learning_waits_for_a_bound_on_the_objective() {
    let text = "var int: x :: output_var; var 0..9: y;
        constraint int_lin_le([-1, -3], [x, y], -40); solve minimize x;";
    let output = run(text, &options(|options| options.learning = Learning::Only));
    assert_eq!(output, "x = 13;\n----------\n==========\n");
}

#[test]
fn the_corners_of_a_grid_are_connected_at_least_cost() {
    let (side, order) = (9, 81);
    let across = (1..=order).filter(|node| node % side != 0).map(|node| (node, node + 1));
    let edges: Vec<_> = across.chain((1..=order - side).map(|node| (node, node + side))).collect();
    let is_corner = |node| [1, side, order - side + 1, order].contains(&node);
    let nodes =
        (1..=order).map(|node| if is_corner(node) { "true".into() } else { format!("n{node}") });
    let chosen = list((0..edges.len()).map(|edge| format!("e{edge}")));
    let mut text: String = (1..=order).map(|node| format!("var bool: n{node};")).collect();
    text.extend((0..edges.len()).map(|edge| format!("var bool: e{edge};")));
    text += &format!(
        "var 0..200: cost :: output_var;
        constraint treesolve_connected([{}], [{}], [{}], [{chosen}]);
        constraint bool_lin_eq([{}], [{chosen}], cost); solve minimize cost;",
        list(edges.iter().map(|edge| edge.0)),
        list(edges.iter().map(|edge| edge.1)),
        list(nodes),
        list(edges.iter().map(|_| 1)),
    );
    let output = run(&text, &options(|options| options.statistics = true));
    assert_eq!(solutions(&output), [[24]]);
    assert!(output.contains("==========") && failures(&output) < 20_000, "{output}");
}

#[test]
fn an_empty_array_may_be_of_sets() {
    let text = "var 1..2: x :: output_var;
        array [1..0] of var set of int: s :: output_array([1..0]) = []; solve satisfy;";
    assert_eq!(run(text, &options(|_| {})), "x = 1;\ns = array1d(1..0, []);\n----------\n");
}

//! `.tree` files, the options that add to them, and the builder behind them.

use proptest::prelude::*;
use treesolve::formats::rule_as_statement;
use treesolve::problem::{BuildError, Cost, InstanceBuilder, Objective, ParseCostError};

use crate::{File, file, samples};

fn tree(text: impl AsRef<[u8]>) -> File {
    file("a.tree", text)
}

fn rules(file: &File) -> Vec<String> {
    let instance = file.instance();
    instance.rules().iter().map(|rule| rule_as_statement(&instance, rule)).collect()
}

#[test]
fn every_statement_is_read() {
    let file = tree(samples::TREE);
    let instance = file.instance();
    let nodes: Vec<_> = instance.graph().nodes().collect();
    let names: Vec<_> = nodes.iter().map(|&node| instance.name(node)).collect();
    assert_eq!(names, ["1", "2", "3", "hub", "Zürich \"Nord\""]);
    assert_eq!(file.arcs(), "1>2:-1 1>hub:4.25 2>1:-1 3>2:1 Zürich \"Nord\">hub:0 hub>1:4.25");
    let each =
        |what: &dyn Fn(_) -> String| nodes.iter().map(|&n| what(n)).collect::<Vec<_>>().join(" ");
    assert_eq!(each(&|node| instance.cost(node, node).unwrap().to_string()), "50 50 50 2 50");
    assert_eq!(each(&|node| instance.demand(node).to_string()), "0 2 2 2 2");
    assert_eq!(
        each(&|node| instance.is_optional(node).to_string()),
        "false false false false true"
    );
    assert_eq!(instance.position(nodes[4]), Some((-2.0, 1000.0)));
    assert_eq!(instance.objective(), Some(Objective::MinimizeCost));
    let stated = samples::TREE.lines().skip(12).take(10).filter(|line| !line.starts_with("demand"));
    assert_eq!(rules(&file), stated.collect::<Vec<_>>());
}

#[test]
fn statements_come_in_any_order_and_letter_case() {
    let file =
        tree("DEMAND b 5\ndemand * 2\nDemand a 3\nDepth b ..1 # why\nARC b a\nroot a\ndemand a 4");
    let instance = file.instance();
    let demands: Vec<_> = instance.graph().nodes().map(|node| instance.demand(node)).collect();
    assert_eq!(demands, [2, 4]);
    assert_eq!(rules(&file), ["depth b ..1"]);
    assert_eq!(tree("arc x 2\nnodes 2\nnode x").instance().order(), 3);
}

#[test]
fn a_long_file_keeps_the_order_of_nodes_and_the_lines_of_faults() {
    let arcs: String = (1..1000).map(|node| format!("arc {node} {}\n", node + 1)).collect();
    let instance = tree(format!("{arcs}root x\narc y x")).instance();
    let names: Vec<_> = instance.graph().nodes().map(|node| instance.name(node)).collect();
    assert_eq!(
        (&names[998..], instance.graph().arc_count()),
        (&["999", "1000", "x", "y"][..], 1001)
    );
    tree(format!("{arcs}nodes 300")).assert_refused(Some(300), "`301`");
}

#[test]
fn names_differ_by_every_character() {
    let file = tree(
        "arc 7 007\narc a A\narc \"*\" \"# a\"\narc 9999999 10000000\narc abcdefghijkl abcdefghijklm",
    );
    assert_eq!(file.instance().order(), 10);
}

#[test]
fn faults_have_a_line_and_a_cause() {
    for (statement, cause) in [
        ("egde a b", "unknown statement `egde`"),
        ("minimise cost", "did you mean `minimize`"),
        ("arc a", "too few words"),
        ("arc a b 1 2", "`2` is a word too many"),
        ("arc a b 1,5", "the cost `1,5`"),
        ("arc a b NaN", "the cost `NaN`"),
        ("arc a b 1e30", "too large"),
        ("arc * a", "`*`"),
        ("arc \"a b", "never closed"),
        ("arc \"a\"b c", "closing quote"),
        ("node a 1", "too few words"),
        ("node a inf 0", "coordinate"),
        ("degree z 1", "unknown node `z`"),
        ("precedes a z", "unknown node `z`"),
        ("depth a 3..1", "empty"),
        ("trees 1,,2", "not a range"),
        ("trees 1 2", "not a range"),
        ("load a -1", "not a range"),
        ("demand a -1", "0 or more"),
        ("capacity a 99999999999999999999", "too large"),
        ("format 2", "newer"),
        ("maximize depth", "not an objective"),
        ("maximize cost", "second objective"),
    ] {
        tree(format!("root a\nminimize cost\n{statement}\nroot b")).assert_refused(Some(3), cause);
    }
    tree("arc 1 2\narc 2 3\nnodes 2").assert_refused(Some(2), "unknown node `3`");
    tree("nodes 2\nnodes 3").assert_refused(Some(2), "contradicts");
    tree("# nothing\ntrees 1").assert_refused(None, "no nodes");
}

#[test]
fn options_add_and_replace() {
    let base = || tree("edge a b 1\ntrees 2\nminimize cost");
    let file = base().with(|options| {
        options.statements = vec!["root c".into(), "depth c 0".into()];
        options.trees = Some("1, 3".into());
        options.objective = Some(Objective::MaximizeTrees);
    });
    assert_eq!(rules(&file), ["trees 1,3", "depth c 0"]);
    assert_eq!(file.instance().objective(), Some(Objective::MaximizeTrees));
    file.assert_note("`c`");
    base()
        .with(|o| o.statements = vec!["depth z 1".into()])
        .assert_refused(None, "--with `depth z 1`");
    base().with(|o| o.roots = vec!["z".into()]).assert_refused(None, "--root `z`");
    base().with(|o| o.header = Some(true)).assert_refused(None, "--format");
}

#[test]
fn parallel_arcs_survive_conversion() {
    let converted = tree("arc a b 3\narc a b 1\narc a b 2").converted();
    assert_eq!(tree(&converted).arcs(), "a>b:1");
    let dearest =
        tree(&converted).with(|options| options.objective = Some(Objective::MaximizeCost));
    assert_eq!(dearest.arcs(), "a>b:3");
}

#[test]
fn every_format_converts_with_nothing_lost() {
    for (name, text) in samples::ALL {
        let original = file(name, text);
        let copy = tree(original.converted());
        assert_eq!(format!("{:?}", copy.instance()), format!("{:?}", original.instance()));
    }
}

#[test]
fn costs_are_exact_to_six_places() {
    for (text, value) in [
        ("+5", "5"),
        (".5", "0.5"),
        ("5.", "5"),
        ("-1.25E2", "-125"),
        ("12e-7", "0.000001"),
        ("-0.0000005", "-0.000001"),
        ("0.00000049", "0"),
        ("5e-8", "0"),
        ("0e2000000000", "0"),
        ("0.9999996", "1"),
        ("123456789012345678901.000001", "123456789012345678901.000001"),
    ] {
        assert_eq!(text.parse::<Cost>().unwrap().to_string(), value);
    }
    for text in ["", "-", ".", "1e", "--1", "1.2.3", "0x10", "1 "] {
        assert_eq!(text.parse::<Cost>(), Err(ParseCostError::Malformed), "{text}");
    }
    tree("arc a b 0.1234567").assert_note("rounded");
    assert!(tree("arc a b 0.1234560000").read().notes.is_empty());
    let too_wide = tree("arc a b 0.000001\narc b a 1e15\ncable 2 3").read().statements.build();
    assert_eq!(too_wide.unwrap_err(), BuildError::CostsTooLarge);
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, rng_seed: prop::test_runner::RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn any_name_reads_back(name in "[a1*#\" \\\\n\n\r\t\u{A0}é]{0,6}") {
        let mut builder = InstanceBuilder::new();
        let node = builder.node(&name);
        builder.root(node, 0).optional(node);
        let mut text = Vec::new();
        treesolve::formats::write_tree(&builder, &mut text).unwrap();
        let copy = tree(text).instance();
        prop_assert_eq!((copy.order(), copy.name(node)), (1, name.as_str()));
    }

    #[test]
    fn the_builder_keeps_the_best_of_parallel_arcs(
        arcs in prop::collection::vec((0..4_usize, 0..4_usize, -2..3_i64), 0..30),
        dearest: bool,
    ) {
        let mut builder = InstanceBuilder::new();
        let nodes = ["a", "b", "c", "d"].map(|name| builder.node(name));
        for &(child, father, cost) in &arcs {
            builder.arc(nodes[child], nodes[father], cost * 6);
        }
        builder.objective(if dearest { Objective::MaximizeCost } else { Objective::MinimizeCost });
        let instance = builder.build().unwrap();
        for (child, father) in (0..16).map(|pair| (pair / 4, pair % 4)) {
            let costs = arcs.iter().filter(|arc| (arc.0, arc.1) == (child, father)).map(|arc| arc.2 * 6);
            let best = if dearest { costs.max() } else { costs.min() };
            prop_assert_eq!(instance.cost(nodes[child], nodes[father]), best.map(Cost::from));
        }
    }
}

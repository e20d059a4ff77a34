//! SteinLib, DIMACS and GraphML.

use treesolve::Node;
use treesolve::formats::Format;
use treesolve::problem::Cost;

use crate::{file, samples};

#[test]
fn a_steiner_file_is_its_steiner_problem() {
    let (_, forest) = file("a.gr", samples::STEINER).solved();
    assert_eq!((forest.cost(), forest.trees(), forest.fathers()[4]), (Cost::from(9), 1, None));
    let limited = samples::STEINER
        .replace("EOF", "SECTION MaximumDegrees\nMD 3\nMD 3\nMD 3\nMD 2\nMD 3\nEND");
    assert_eq!(file("a.gr", limited).solved().1.cost(), Cost::from(10));
}

#[test]
fn steiner_arcs_lead_away_from_the_root() {
    let text = "SECTION Graph\nNodes 2\nArcs 2\nA 1 2 4\nA 2 1 6\nEND\nSECTION Terminals\nRoot 2\nT 1\nEND";
    assert_eq!(file("a.stp", text).solved().1.cost(), Cost::from(6));
}

#[test]
fn steiner_files_that_mean_more_or_hold_less_are_refused() {
    let changed = |from, to| file("a.stp", samples::STEINER.replace(from, to));
    changed("E 4 5 1\n", "").assert_refused(Some(13), "announces 6");
    changed("E 4 5", "E 4 6").assert_refused(Some(13), "from 1 to 5");
    changed("T 3", "TP 3 7").assert_refused(Some(19), "prize");
    changed("Coordinates", "NodeWeights").assert_refused(Some(21), "not supported");
    changed("END\nEOF\n", "").assert_refused(Some(23), "no END");
}

#[test]
fn dimacs_files_of_each_kind() {
    assert_eq!(file("a.gr", samples::DIMACS).arcs(), "1>2:5 2>3:-1");
    assert_eq!(file("a.gr", samples::DIMACS).instance().order(), 4);
    assert_eq!(file("a", "p edge 2 1\ne 1 2").arcs(), "1>2:0 2>1:0");
    assert_eq!(file("a.gr", "p tw 2 1\n1 2").arcs(), "1>2:0 2>1:0");
    assert_eq!(file("a", "p min 2 1\nn 1 4\na 1 2 0 9 3").arcs(), "1>2:3");
    assert_eq!(file("a", "p max 2 1\na 1 2 9").arcs(), "1>2:0");
    file("a", "c\np edge 3 3\ne 1 2").assert_refused(Some(2), "cut short");
    file("a", "p edge 2 1\ne 0 1").assert_refused(Some(2), "from 1 to 2");
    file("a", "e 1 2")
        .with(|o| o.format = Some(Format::Dimacs))
        .assert_refused(Some(1), "`p` line");
}

#[test]
fn graphml_with_weights_defaults_and_positions() {
    let file = file("a.xml", samples::GRAPHML);
    assert_eq!(file.arcs(), "R&D>Zoë:2 Zoë>R&D:2 c>R&D:9 c>Zoë:1.5");
    assert_eq!(file.instance().position(Node::new(0)), Some((1.0, -2.5)));
    assert!(file.with(|o| o.cost_column = Some("none".into())).arcs().ends_with("c>Zoë:0"));
}

#[test]
fn graphml_from_igraph_goes_by_names() {
    let text = r#"<graphml><key id="v_name" for="node" attr.name="name"/><graph edgedefault="directed">
        <node id="n0"><data key="v_name">A &amp; B</data></node>
        <node id="n1"><data key="v_name">hub</data></node>
        <edge source="n0" target="n1"/></graph></graphml>"#;
    assert_eq!(file("a", text).arcs(), "A & B>hub:0");
    assert_eq!(file("a", text.replace("A &amp; B", "hub")).arcs(), "n0>n1:0");
}

#[test]
fn damaged_graphml_is_refused() {
    let changed = |from, to| file("a.graphml", samples::GRAPHML.replace(from, to));
    changed("</graphml>\n", "").assert_refused(Some(14), "never closed");
    changed("</graph>", "</graph><graph/>").assert_refused(Some(13), "one graph");
    changed("<node id=\"c\"/>", "<hyperedge/>").assert_refused(Some(10), "hyperedges");
    changed("<node id=\"c\"/>", "<node/>").assert_refused(Some(10), "no `id`");
    changed(" 2 ", "two").assert_refused(Some(9), "`two`");
    changed(" 2 ", "&secret;").assert_refused(Some(9), "entity");
}

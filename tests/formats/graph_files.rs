//! SteinLib, DIMACS and GraphML.

use treesolve::Node;
use treesolve::formats::{Format, Verdict, check_saved};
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
    changed("T 3", "TP 3").assert_refused(Some(19), "prize is missing");
    changed("E 4 5 1", "E 4 5").assert_refused(Some(13), "cost is missing");
    changed("EOF", "SECTION MaximumDegrees\nMD 2\nEND")
        .assert_refused(Some(27), "one line for each");
    changed("Coordinates", "Obstacles").assert_refused(Some(21), "not supported");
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

#[test]
fn a_root_replaces_that_of_a_steiner_file() {
    let rooted = |text: &str, roots: &[&str]| {
        let roots = roots.iter().map(|&root| root.to_owned()).collect();
        file("a.stp", text).with(|o| o.roots = roots)
    };
    let (_, forest) = rooted(samples::STEINER, &["3"]).solved();
    assert_eq!((forest.cost(), forest.trees()), (Cost::from(9), 1));
    assert_eq!(forest.fathers()[2], Some(Node::new(2)));
    rooted(samples::STEINER, &["3"]).assert_note("rooted at 3");
    assert_eq!(rooted(samples::STEINER, &["5"]).best(), "1 at 10");
    assert_eq!(rooted(samples::STEINER, &["1", "3"]).best(), "1 at 9");
    assert_eq!(rooted(&samples::STEINER.replace("T 2", "Root 5\nT 2"), &["1"]).best(), "1 at 9");
}

#[test]
fn steiner_files_with_prizes_and_weights() {
    let changed = |from, to| file("a.stp", samples::PRIZES.replace(from, to));
    assert_eq!(file("a.stp", samples::PRIZES).best(), "1 at 6");
    assert_eq!(
        file("a.stp", samples::PRIZES).with(|o| o.roots = vec!["4".into()]).best(),
        "1 at 13"
    );
    assert_eq!(changed("TP 4 3", "RootP 4").best(), "1 at 13");
    assert_eq!(changed("TP 4 3", "T 4").best(), "1 at 13");
    let weights = "SECTION NodeWeights\nNW 1\nNW 0\nNW 0\nNW 2\nNW 0\nEND\n";
    assert_eq!(file("a.stp", samples::STEINER.replace("EOF", weights)).best(), "1 at 11");

    // The heaviest subgraph is 1, 2, 3, which weighs 7 of the 5 in all.
    let heaviest = "SECTION Graph\nNodes 4\nEdges 3\nE 1 2\nE 2 3\nE 3 4\nEND\n\
        SECTION Terminals\nTerminals 4\nT 1 4\nT 2 -1\nT 3 4\nT 4 -2\nEND";
    assert_eq!(file("a.stp", heaviest).best(), "1 at -2");
    file("a.stp", heaviest).assert_note("weighs 5 less the cost");
}

#[test]
fn steiner_sections_beside_the_problem() {
    let with = |section| file("a.stp", samples::STEINER.replace("EOF", section));
    assert_eq!(with("SECTION Presolve\nFixed 50\nLower 7\nEND").best(), "1 at 59");
    assert_eq!(with("SECTION Solution\nValue 9\nS 4\nEND").best(), "1 at 9");
    with("SECTION Solution\nValue 9\nEND").assert_note("skipped the section Solution");
}

#[test]
fn dimacs_files_with_gaps_and_geometry() {
    let gap = || file("a.col", "p edge 3 2\ne 1 2 6\ne 2 3");
    gap().assert_note("--missing-cost");
    assert_eq!(gap().with(|o| o.missing_cost = Some("skip".into())).arcs(), "1>2:6 2>1:6");
    file("a.gr", "p sp 3 4\na 1 2 1\na 2 3 1").assert_refused(Some(1), "cut short");
    file("a.col", "p edge 3 4\ne 1 2\ne 2 3").assert_note("announces 4");
    let clique =
        file("a.clq", "p edge 2 1\nd 3 L2\nx SEED 4\nv 1 2 3\nv 0.5 7 9\ne 1 2").instance();
    assert_eq!(clique.position(Node::new(1)), Some((0.5, 7.0)));
    file("a.hcp", samples::HCP.replace("EOF", "FIXED_EDGES :\n1 2\n-1")).assert_note("FIXED_EDGES");
}

#[test]
fn graphml_nodes_have_one_id_and_take_defaults() {
    let changed = |from, to| file("a.graphml", samples::GRAPHML.replace(from, to));
    changed("<node id=\"c\"/>", "<node id=\"Zoë\"/>").assert_refused(Some(10), "the id `Zoë`");
    changed("<node id=\"c\"/>", "").assert_note("only edges name, the first `c`");
    let text = samples::GRAPHML.replace(r#""float"/>"#, r#""float"><default>3</default></key>"#);
    assert_eq!(file("a.graphml", text).instance().position(Node::new(2)), Some((3.0, 3.0)));
}

#[test]
fn graphml_from_cytoscape_and_yed_goes_by_labels() {
    let cytoscape = r#"<graphml><key id="name" for="node" attr.name="name"/>
        <key id="w" for="node" attr.name="weight" attr.type="double"/><graph edgedefault="directed">
        <node id="62"><data key="name">p53</data></node><node id="64"><data key="name">mdm2</data></node>
        <edge source="62" target="64"><data key="w">3</data></edge></graph></graphml>"#;
    assert_eq!(file("a", cytoscape).arcs(), "p53>mdm2:3");
    assert_eq!(file("a", cytoscape).with(|o| o.roots = vec!["64".into()]).arcs(), "62>64:3");
    assert_eq!(
        file("a", cytoscape).with(|o| o.node_columns = vec!["name=id".into()]).arcs(),
        "62>64:3"
    );

    let yed = file("a", samples::YED);
    assert_eq!(yed.arcs(), "Pump>Tank:2.5");
    assert_eq!(yed.instance().position(Node::new(1)), Some((110.0, 45.0)));
    let by_ids = r#"{"father":{"n0":"n0","n1":"n0"}}"#;
    let verdict = check_saved(&yed.instance(), by_ids.as_bytes(), "a.json");
    assert!(matches!(verdict, Ok(Verdict::Valid(_))), "{verdict:?}");
    assert_eq!(yed.with(|o| o.cost_column = Some("d9".into())).arcs(), "Pump>Tank:2.5");
    assert_eq!(file("a", samples::YED.replace("2.5", "feeds")).arcs(), "Pump>Tank:0");
}

#[test]
fn gml_with_labels_weights_and_positions() {
    let changed = |from, to| file("a", samples::GML.replace(from, to));
    assert_eq!(file("a", samples::GML).arcs(), "Zoë & Co>hub:2.5 c>Zoë & Co:4");
    assert_eq!(file("a", samples::GML).instance().position(Node::new(0)), Some((1.0, -2.0)));
    assert_eq!(changed("weight", "value").arcs(), "Zoë & Co>hub:2.5 c>Zoë & Co:4");
    assert_eq!(changed("\"c\"", "\"hub\"").arcs(), "1>0:2.5 7>1:4");
    assert_eq!(changed("directed 1", "").arcs().matches('>').count(), 4);
    changed("id 7", "id 1").assert_refused(Some(8), "the id `1`");
    changed("target 0", "").assert_refused(Some(9), "`target`");
    changed("weight 4", "weight").assert_refused(Some(10), "no value");
    changed("weight 4", "weight \"x\"").assert_refused(Some(10), "`x`");
    changed("\"c\"", "\"c").assert_refused(Some(8), "never closed");
    changed("\n]", "").assert_refused(Some(11), "cut short");
}

#[test]
fn matrix_market_files_of_each_kind() {
    let matrix =
        |kind: &str, rest: &str| file("a", format!("%%MatrixMarket matrix {kind}\n{rest}"));
    assert_eq!(file("a", samples::MTX).arcs(), "1>2:1.5 2>1:1.5 2>3:4 3>2:4");
    assert_eq!(matrix("coordinate pattern general", "2 2 1\n2 1").arcs(), "2>1:0");
    assert_eq!(matrix("coordinate integer skew-symmetric", "2 2 1\n2 1 3").arcs(), "1>2:-3 2>1:3");
    assert_eq!(matrix("array real general", "2 2\n0\n5\n6\n0").arcs(), "1>2:6 2>1:5");
    assert_eq!(matrix("array real symmetric", "2 2\n9\n5\n9").arcs(), "1>2:5 2>1:5");
    matrix("coordinate real general", "2 3 0").assert_refused(Some(2), "square");
    matrix("coordinate complex general", "2 2 0").assert_refused(Some(1), "`complex`");
    matrix("coordinate real general", "2 2 2\n1 2 1").assert_refused(Some(2), "cut short");
    matrix("array real general", "1 1\n1\n2").assert_refused(Some(4), "more follow");
}

#[test]
fn minizinc_is_sent_to_minizinc() {
    file("a.mzn", "solve satisfy;").assert_refused(None, "minizinc --solver treesolve");
    file("-", "var 1..3: x;\nsolve satisfy;").assert_refused(None, "treesolve flatzinc");
}

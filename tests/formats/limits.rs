//! Input past the limits is refused at once.

use std::io::{self, Read};

use treesolve::formats::{ReadOptions, read};

use crate::{file, samples};

#[test]
fn announced_sizes() {
    file("a.tree", "nodes 99999999999").assert_refused(Some(1), "limit");
    file("a", "p edge 99999999999 1").assert_refused(Some(1), "limit");
    file("a", "p edge 2 99999999999").assert_refused(Some(1), "limit");
    file("a.stp", "SECTION Graph\nNodes 99999999999").assert_refused(Some(2), "limit");
    let market = |rest| file("a.mtx", format!("%%MatrixMarket matrix {rest}"));
    market("coordinate real general\n9 9 99999999999").assert_refused(Some(2), "limit");
    market("array real general\n99999 99999").assert_refused(Some(2), "limit");
    market("array real general\n99999999999 99999999999").assert_refused(Some(2), "limit");
    let cities = samples::TSP.replace("DIMENSION: 4", "DIMENSION: 85900");
    let matrix = "DIMENSION: 85900\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_SECTION\n";
    file("a.tsp", matrix).assert_refused(Some(3), "complete graph");
    file("a.tsp", cities).assert_refused(Some(10), "ends after 4 nodes");
}

#[test]
fn inputs_that_never_end() {
    for (name, start, filling, cause) in [
        ("a.tree", "root ", b'a', "line is too long"),
        ("a.graphml", "<graphml><graph id='", b'a', "too long"),
        ("a.gml", "graph [ label \"", b'a', "too long"),
        ("a.graphml", "<graphml>", b' ', "too long"),
    ] {
        let endless = start.as_bytes().chain(io::repeat(filling));
        let error = read(endless, name, &ReadOptions::default()).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn nesting_and_width() {
    file("a.graphml", "<graphml>".to_owned() + &"<a>".repeat(1000))
        .assert_refused(Some(1), "too deep");
    file("a.gml", "graph [".repeat(1000).replacen("graph [graph", "graph [ a", 1))
        .assert_refused(Some(1), "too deep");
    let attributes: String = (0..5000).map(|number| format!("k{number} 1 ")).collect();
    file("a.gml", format!("graph [ edge [ {attributes}"))
        .assert_refused(Some(1), "too many attributes");
    file("a.csv", "a,".repeat(70_000))
        .with(|o| o.delimiter = Some(','))
        .assert_refused(Some(1), "too many cells");
}

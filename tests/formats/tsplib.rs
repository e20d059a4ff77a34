//! TSPLIB files.

use treesolve::problem::Cost;

use crate::{File, file, samples};

fn matrix(layout: &str, numbers: &str) -> File {
    let header = "TYPE: TSP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT:";
    file("a.tsp", format!("{header} {layout}\nEDGE_WEIGHT_SECTION\n{numbers}\nEOF"))
}

#[test]
fn every_matrix_layout_gives_the_same_graph() {
    let arcs =
        "1>2:12 1>3:13 1>4:14 2>1:12 2>3:23 2>4:24 3>1:13 3>2:23 3>4:34 4>1:14 4>2:24 4>3:34";
    for (layout, numbers) in [
        ("FULL_MATRIX", "0 12 13 14 12\n0 23 24 13 23 0 34 14 24 34 0"),
        ("UPPER_ROW", "12 13 14\n23 24\n34"),
        ("LOWER_ROW", "12\n13 23\n14 24 34"),
        ("UPPER_COL", "12 13 23 14 24 34"),
        ("LOWER_COL", "12 13 14 23 24 34"),
        ("UPPER_DIAG_ROW", "0 12 13 14 0 23 24 0 34 0"),
        ("LOWER_DIAG_ROW", "0 12 0 13 23 0 14 24 34 0"),
        ("UPPER_DIAG_COL", "0 12 0 13 23 0 14 24 34 0"),
        ("LOWER_DIAG_COL", "0 12 13 14 0 23 24 0 34 0"),
    ] {
        assert_eq!(matrix(layout, numbers).arcs(), arcs, "{layout}");
    }
    let asymmetric = matrix("FULL_MATRIX", "9 1 0 0 2 9 0 0 0 0 9 0 0 0 0 9").arcs();
    assert!(asymmetric.contains("1>2:1 ") && asymmetric.contains("2>1:2 "), "{asymmetric}");
}

#[test]
fn distances_are_rounded_as_tsplib_does() {
    for (metric, one, other, distance) in [
        ("EUC_2D", "0 0", "1.5 2", 3),
        ("EUC_2D", "0 0", "1 1", 1),
        ("CEIL_2D", "0 0", "1 1", 2),
        ("CEIL_2D", "0 0", "3 4", 5),
        ("ATT", "0 0", "10 0", 4),
        ("ATT", "0 0", "30 10", 10),
        ("MAN_2D", "0 0", "1.2 -1.4", 3),
        ("MAX_3D", "0 0 0", "1 2 -6.6", 7),
        ("EUC_3D", "0 0 0", "2 3 6", 7),
        // 50 minutes each side of the equator: 5/3 of a degree of 111.32 km, cut down, plus 1.
        ("GEO", "0.50 10.00", "-0.50 10.00", 186),
    ] {
        let text = format!(
            "DIMENSION 2\nEDGE_WEIGHT_TYPE {metric}\nNODE_COORD_SECTION\n1 {one}\n2 {other}"
        );
        assert_eq!(
            file("a.tsp", text).arcs(),
            format!("1>2:{distance} 2>1:{distance}"),
            "{metric}"
        );
    }
}

#[test]
fn both_layouts_of_edge_data_agree() {
    let list = "TYPE: HCP\nDIMENSION: 4\nEDGE_DATA_SECTION\n1 2\n1 4\n3 2\n3 4\n-1";
    let ring = "1>2:0 1>4:0 2>1:0 2>3:0 3>2:0 3>4:0 4>1:0 4>3:0";
    assert_eq!(file("a.hcp", list).arcs(), ring);
    assert_eq!(file("a.hcp", samples::HCP).arcs(), ring);
}

#[test]
fn orderings_and_routings_are_whole_problems() {
    let cost = |name, text: &str| file(name, text).solved().1.cost();
    let ordering = samples::SOP.replace("-1 0 -1 7\n-1 6 0 1", "-1 0 1 7\n-1 6 0 1");
    assert_eq!(cost("a.sop", &ordering), Cost::from(3));
    assert_eq!(cost("a.sop", samples::SOP), Cost::from(18));
    assert_eq!(cost("a.sop", &samples::SOP.replace("SECTION\n4\n", "SECTION\n")), Cost::from(18));
    assert_eq!(cost("a.vrp", samples::CVRP), Cost::from(40));
    assert_eq!(cost("a.vrp", &samples::CVRP.replace(": 10", ": 15")), Cost::from(30));
}

#[test]
fn damaged_files_are_refused() {
    matrix("UPPER_ROW", "1 2 3 4 5").assert_refused(Some(7), "ends too soon");
    matrix("UPPER_ROW", "1 2 3 4 5 6 7").assert_refused(Some(6), "DIMENSION");
    matrix("SPIRAL", "1").assert_refused(Some(5), "SPIRAL");
    let changed = |from, to| file("a.tsp", samples::TSP.replace(from, to));
    changed("DIMENSION: 4", "DIMENSION: 5").assert_refused(Some(10), "after 4 nodes");
    changed("3 3 4", "2 3 4").assert_refused(Some(8), "twice");
    changed("EUC_2D", "XRAY1").assert_refused(Some(4), "not supported");
    changed("TYPE: TSP", "TYPE: TOUR").assert_refused(Some(2), "TOUR");
    file("a.vrp", samples::CVRP.replace("CAPACITY : 10\n", "")).assert_refused(None, "CAPACITY");
}

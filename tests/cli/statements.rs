//! Distances, cables, crossings, prizes and their like, with values worked out by hand.

use crate::Folder;

const FARM: &str = "root sub\nnode sub 0 0\nnode t1 600 0\nnode t2 600 800\ndistances euclidean\n\
    noncrossing\ncable 1 370\ncable 13 435\nchildren sub ..1\nminimize cost\n";

fn cost(text: &str) -> String {
    let run = Folder::new().pipe(text, "- --output json").exits(0);
    assert_eq!(run.summary()["status"], "optimal");
    run.summary()["cost"].to_string()
}

#[test]
fn each_kind_of_distance_has_its_rounding() {
    let between = |kind, a, b| {
        cost(&format!("distances {kind}\nnode a {a}\nnode b {b}\nroot a\nminimize cost"))
    };
    assert_eq!(between("euclidean", "0 0", "1 1"), "1.414214");
    assert_eq!(between("rounded", "0 0", "1.5 2"), "3");
    // A quarter of a great circle, and one degree of it across the date line.
    assert_eq!(between("geographic", "10 0", "77 90"), "10007557.221018");
    assert_eq!(between("geographic", "179.5 0", "-179.5 0"), "111195.080234");
    assert_eq!(
        cost(
            "distances rounded\nnode a 0 0\nnode b 0 9\narc b a 4\nedge b c 1\nroot a\nminimize cost"
        ),
        "5"
    );
}

#[test]
fn a_cable_is_priced_by_its_load() {
    assert_eq!(cost(FARM), (600 * 435 + 800 * 370).to_string());
    // The chain is shorter, but its first link would need the dear cable.
    assert_eq!(
        cost("root r 1\nedge r a 10\nedge a b 1\nedge r b 12\ncable 1 1\ncable 2 3\nminimize cost"),
        "23"
    );
    assert_eq!(
        cost("root r\narc a r -0.000001\narc b r 0.000003\ncable 1 0.5\nminimize cost"),
        "0.000001"
    );
}

#[test]
fn only_a_point_inside_both_picks_is_a_crossing() {
    let cross = |c: &str| {
        let text = format!(
            "node a 0.1 0.1\nnode b 0.3 0.3\nnode c {c}\nnode d 0.3 0.1\nroot a\nroot d\narc b a\narc c d\nnoncrossing"
        );
        Folder::new().pipe(&text, "-").status
    };
    assert_eq!(["0.1 0.3", "0.2 0.2", "0.1 0.1", "0.2 0.200000000000001"].map(cross), [1, 0, 0, 1]);
}

#[test]
fn prizes_terminals_links_costs_and_reach_change_the_optimum() {
    let line = "root r\nedge r a 4\nedge a b 4\nedge r b 7\nminimize cost\n";
    let with = |more: &str| cost(&format!("{line}{more}"));
    assert_eq!(with("prize * 9\nprize b 3"), "7");
    assert_eq!(with("prize * -1\nterminal b"), "6");
    assert_eq!(with("require b r"), "11");
    assert_eq!(with("cost 8.5.."), "11");
    assert_eq!(with("reach * 7.5"), "11");
    assert_eq!(with("demand * 3.6\ncapacity * 7.2"), "8");
    assert_eq!(with("demand * 3.6\nload a ..7.199999"), "11");
}

#[test]
fn results_show_loads_and_cables() {
    let folder = Folder::new().with("farm.tree", &format!("{FARM}node far 9000 0\nprize far 5"));
    folder
        .run("farm.tree")
        .exits(0)
        .prints("t1 (261000) load 2, cable 13")
        .prints("far (prizes 5)");
    folder.run("farm.tree -o a.csv").exits(0);
    let rows = "node,father,root,depth,cost,load,cable\nsub,sub,sub,0,0,3,\nt1,sub,sub,1,261000,2,13\n\
        t2,t1,sub,2,296000,1,1\nfar,,,,5,,\n";
    assert_eq!(folder.read("a.csv"), rows);
    folder.run("check farm.tree a.csv").exits(0).prints("cost 557005");
    folder
        .run("farm.tree --output svg")
        .prints("cable 13, price 435")
        .prints("load 2, cable 13")
        .prints("1 left out");
}

#[test]
fn the_checker_names_what_is_broken() {
    let square =
        "node r 0 0\nnode a 1 1\nnode b 1 0\nnode c 0 1\nroot r\ndistances rounded\noptional c\n";
    let folder =
        Folder::new().with("s.tree", square).with("a.csv", "node,father\nr,r\na,r\nb,a\nc,b\n");
    for (statement, cause) in [
        ("noncrossing", "the picks a → r and c → b cross"),
        ("cable 2 1", "the load of a is 3, which no cable holds"),
        ("require r b", "neither picks the other"),
        ("cost ..2.5", "the cost is 3, outside ..2.5"),
        ("reach * 2", "c lies 3 from its root"),
    ] {
        folder.run(&format!("check s.tree a.csv --with '{statement}'")).exits(1).prints(cause);
    }
}

#[test]
fn a_conflict_names_terminals_and_the_largest_cable() {
    let text = "root r\narc a r\narc b a\narc c b\noptional *\nterminal c\nterminal a\ncable 1 1\ncable 2 5";
    let run = Folder::new().pipe(text, "- --explain --output json").exits(1);
    assert_eq!(run.summary()["conflict"].to_string(), r#"["terminal c","cable 2 5"]"#);
}

#[test]
fn bad_statements_get_their_line_and_cause() {
    for (text, error) in [
        ("root a\nnode b 0 0\nnoncrossing", ":3: noncrossing needs a position for every node"),
        ("root a\nnode a 0 90.5\ndistances geographic", ":2: `a` is not on the globe"),
        ("root a\ncable 3 -1", ":2: a price must be a number, 0 or more"),
        ("root a\ndemand a 0.0000001", ":2: a demand must be a number, 0 or more, with up to 6"),
        ("root a\ndistances manhattan", ":2: `manhattan` is not a kind of distance"),
        ("root a\ndistances rounded", ":2: no node has a position"),
        ("root a\ncost 3..-1", ":2: the range `3..-1` is empty"),
        ("root a\nrequire a z", ":2: unknown node `z`"),
    ] {
        Folder::new().pipe(text, "-").exits(2).says(error);
    }
}

#[test]
fn a_table_may_still_start_with_a_word_that_is_now_a_statement() {
    Folder::new()
        .pipe("terminal gate 3\ngate hub 4\n", "- --minimize cost")
        .exits(0)
        .prints("cost 7");
    Folder::new()
        .pipe("cable 2 3\nroot a\narc b a 2\n", "- --minimize cost")
        .exits(0)
        .prints("cost 6");
}

#[test]
fn the_best_few_come_a_line_each_before_the_summary() {
    let text = "root a\nedge a b 1\nedge b c 1\nedge a c 2\nminimize cost";
    let run = Folder::new().pipe(text, "- --best 5 --output json").exits(0);
    let costs: Vec<_> = run
        .out
        .lines()
        .map(|line| line.split("\"cost\":").nth(1).unwrap()[..1].to_owned())
        .collect();
    assert_eq!(costs, ["2", "3", "3", "2"]);
    assert_eq!(run.summary()["status"], "optimal");
    Folder::new().pipe("root a", "- --best 2").exits(2).says("--best needs an objective");
    Folder::new().pipe(text, "- --gap -1").exits(2).says("a percentage");
}

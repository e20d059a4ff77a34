//! Every form of a forest, and saved solutions read back.

use std::io::{self, Write};
use std::process::{Command, Stdio};

use quick_xml::events::Event;
use serde_json::{Value, json};
use treesolve::Node;
use treesolve::formats::{
    CsvWriter, Verdict, check_saved, write_dot, write_geojson, write_graphml, write_newick,
    write_svg, write_text,
};
use treesolve::problem::{Forest, Instance, InstanceBuilder};

use crate::file;

const AWKWARD_NAMES: [&str; 18] = [
    "=1+1",
    "'=1+1",
    "+a",
    "-5",
    "@a",
    " =a",
    "",
    "'",
    "a,b;c",
    "say \"hi\"",
    "two\nlines",
    " pad ",
    "# a",
    "<b>&amp;",
    "back\\",
    "\\N",
    "\u{1}",
    "%1",
];

type Solved = (Instance, Forest);

/// Node `i` picks `father(i)`.
fn forest_of(names: &[impl AsRef<str>], father: impl Fn(usize) -> usize) -> Solved {
    let mut builder = InstanceBuilder::new();
    let nodes: Vec<_> = names.iter().map(|name| builder.node(name.as_ref())).collect();
    let fathers: Vec<_> = (0..nodes.len()).map(|index| Node::new(father(index))).collect();
    nodes.iter().for_each(|&node| _ = builder.arc(node, fathers[node], 0));
    let instance = builder.build().unwrap();
    let forest = instance.check(fathers.into_iter().map(Some).collect()).unwrap();
    (instance, forest)
}

fn numbered(order: usize, father: impl Fn(usize) -> usize) -> Solved {
    forest_of(&(0..order).map(|number| number.to_string()).collect::<Vec<_>>(), father)
}

fn sites() -> Solved {
    file("a.tree", "root hub 1\narc a hub 4\narc b a 2.5\narc c hub\nnode x\noptional x").solved()
}

fn written(write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn csv((instance, forest): &Solved) -> String {
    written(|out| CsvWriter::single().write(instance, forest, out))
}

fn svg((instance, forest): &Solved) -> String {
    written(|out| write_svg(instance, forest, out))
}

/// The left, top, width and height of each node's mark, by name.
fn marks(svg: &str) -> Vec<(&str, [f64; 4])> {
    let between = |text, start, end| {
        str::split_once(text, start).and_then(|(_, rest): (_, &str)| Some(rest.split_once(end)?.0))
    };
    let marks = svg.lines().filter_map(|line| {
        let number = |key| between(line, key, "\"").unwrap().parse().unwrap();
        Some((
            between(line, "<title>", "<")?,
            [" x=\"", " y=\"", " width=\"", " height=\""].map(number),
        ))
    });
    marks.collect()
}

#[test]
fn text_and_csv_of_a_small_forest() {
    let solved = sites();
    let text = written(|out| write_text(&solved.0, &solved.1, out));
    assert_eq!(text, "hub (1)\n├─ a (4)\n│  └─ b (2.5)\n└─ c (0)\nleft out: x\n");
    let rows = "hub,hub,hub,0,1\na,hub,hub,1,4\nb,a,hub,2,2.5\nc,hub,hub,1,0\nx,,,,\n";
    assert_eq!(csv(&solved), format!("node,father,root,depth,cost\n{rows}"));
}

#[test]
fn names_stay_text_in_csv_and_are_read_back() {
    let solved = forest_of(&AWKWARD_NAMES, |index| index.saturating_sub(1));
    let text = csv(&solved);
    for (record, name) in csv::Reader::from_reader(text.as_bytes()).records().zip(AWKWARD_NAMES) {
        let cell = &record.unwrap()[0];
        assert!(cell.ends_with(name) && !cell.trim().starts_with(['=', '+', '-', '@']), "{cell}");
    }
    assert_eq!(check_saved(&solved.0, text.as_bytes(), "a.csv"), Ok(Verdict::Valid(solved.1)));
}

#[test]
fn names_stay_text_in_svg() {
    let text = svg(&forest_of(&AWKWARD_NAMES, |_| 0));
    let mut reader = quick_xml::Reader::from_str(&text);
    loop {
        match reader.read_event().unwrap() {
            Event::Start(tag) => assert!(["svg", "g", "title", "text"].contains(&tag.name().0)),
            Event::Eof => break,
            _ => {}
        }
    }
    assert!(text.contains("<title>&lt;b&gt;&amp;amp;</title>") && !text.contains('\u{1}'));
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_sees_one_node_for_each_name() {
    let long = "é".repeat(20_000);
    let names = [&AWKWARD_NAMES[..], &["a\" -> \"b", "node", "a:b", &long]].concat();
    let (instance, forest) = forest_of(&names, |_| 0);
    let dot =
        Command::new("dot").arg("-Tcanon").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
    let mut dot = dot.unwrap();
    let text = written(|out| write_dot(&instance, &forest, out));
    dot.stdin.take().unwrap().write_all(text.as_bytes()).unwrap();
    let output = dot.wait_with_output().unwrap();
    assert!(output.status.success());
    let statements = String::from_utf8_lossy(&output.stdout).matches("[color=").count();
    assert_eq!(statements, 2 * names.len() - 1);
}

#[test]
fn tidy_trees_do_not_overlap_and_hang_from_their_roots() {
    for order in [10, 80, 1000] {
        let father =
            |node: usize| if node.is_multiple_of(37) { node } else { node * 7919 % 1013 % node };
        let text = svg(&numbered(order, father));
        let mut marks = marks(&text);
        marks.sort_by_key(|mark| mark.0.parse::<usize>().unwrap());
        assert_eq!(
            (marks.len(), text.matches("class=\"root\"").count()),
            (order, order.div_ceil(37))
        );
        for (node, (_, one)) in marks.iter().enumerate() {
            assert!(father(node) == node || marks[father(node)].1[1] < one[1]);
            for (_, other) in &marks[..node] {
                let is_apart = |axis: usize| {
                    one[axis] + one[axis + 2] < other[axis]
                        || other[axis] + other[axis + 2] < one[axis]
                };
                assert!(is_apart(0) || is_apart(1), "{one:?} overlaps {other:?}");
            }
        }
    }
}

#[test]
fn positions_keep_their_proportions_with_y_upward() {
    let text =
        svg(&file("a.tree", "node 1 5 5\nnode 2 7 5\nnode 3 5 6\nroot *\narc 4 1\ntrees 3")
            .solved());
    let marks = marks(&text);
    let at = |name| marks.iter().find(|mark| mark.0 == name).unwrap().1;
    let (right, up) = (at("2")[0] - at("1")[0], at("1")[1] - at("3")[1]);
    assert!(up > 0.0 && (right - 2.0 * up).abs() < 0.5, "{right} by {up}");
    assert_eq!(marks.len(), 4);
}

#[test]
fn deep_forests_need_little_stack_and_linear_output() {
    const ORDER: usize = 30_000;
    let check = || {
        for leaves in [1, 2] {
            let solved = numbered(ORDER, |node| node.saturating_sub(1) / leaves * leaves);
            let (instance, forest) = &solved;
            assert!(written(|out| write_text(instance, forest, out)).len() < 200);
            let dot = written(|out| write_dot(instance, forest, out));
            assert!(written(|out| write_newick(instance, forest, out)).len() < 20 * ORDER);
            assert!([csv(&solved), dot, svg(&solved)].iter().all(|text| text.len() < 300 * ORDER));
        }
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(check).unwrap().join().unwrap();
}

#[test]
fn saved_solutions_are_judged() {
    let (instance, forest) = sites();
    let judge = |text: &str| check_saved(&instance, text.as_bytes(), "saved");
    let json =
        r#"{"cost":7.50,"trees":1,"father":{"hub":"hub","a":"hub","b":"a","c":"hub","x":null}}"#;
    let table = "Father;Node\r\nhub;hub\r\nhub;a\r\na;b\r\nhub;c\r\n";
    for text in [json, table, &json.replace(',', ",\n  ")] {
        assert_eq!(judge(text), Ok(Verdict::Valid(forest.clone())));
    }
    for (text, reason) in [
        (json.replace("7.50", "7"), "the cost is given as 7"),
        (json.replace(":1,", ":2,"), "the number of trees is given as 2"),
        (json.replace(r#""b":"a""#, r#""b":"c""#), "no arc from b to c"),
        (json.replace(r#""b":"a","#, ""), "b has no father"),
        (json.replace(r#""x""#, r#""y""#), "`y` is not a node"),
        (format!("{json}\n{}", json.replace("7.50", "8")), "in solution 2"),
        (format!("{table}hub;a"), "a is listed twice"),
    ] {
        assert!(
            matches!(judge(&text), Ok(Verdict::Invalid(said)) if said.contains(reason)),
            "{text}"
        );
    }
    for text in [
        "",
        "{\"father\":",
        r#"{"status":"infeasible","father":null}"#,
        "a,b\nc,d",
        &"[".repeat(9999),
    ] {
        assert!(judge(text).is_err(), "{text}");
    }
}

#[test]
fn every_column_of_a_saved_table_is_verified() {
    let solved =
        file("a.tree", "root 1\narc 2 1 4\narc 3 2 1.5\ncable 1 1\ncable 5 2\nnode 4\nprize 4 7")
            .solved();
    let table = csv(&solved);
    assert!(table.contains("2,1,1,1,8,2,5\n") && table.contains("4,,,,7,,\n"), "{table}");
    let judge = |text: &str| check_saved(&solved.0, text.as_bytes(), "saved").unwrap();
    for text in [
        format!("sep=;\n{}", table.replace(',', ";").replace('.', ",")),
        table.replace("2,1,1,1,8,2,5", "2,1.0,1.0,1.0,8.0,2.0,5.0"),
        table.replace("4,,,,7,,", "4,NA,NA,NA,7,NA,NA"),
    ] {
        assert_eq!(judge(&text), Verdict::Valid(solved.1.clone()), "{text}");
    }
    for (row, wrong, reason) in [
        ("2,1,1,1,8,2,5", "2,1,3,1,8,2,5", "the root of 2 is given as `3`, but is 1"),
        ("2,1,1,1,8,2,5", "2,1,1,6,8,2,5", "the depth of 2"),
        ("2,1,1,1,8,2,5", "2,1,1,1,4,2,5", "the cost of 2"),
        ("2,1,1,1,8,2,5", "2,1,1,1,8,x,5", "the load of 2"),
        ("2,1,1,1,8,2,5", "2,1,1,1,8,2,1", "the cable of 2"),
        ("4,,,,7,,", "4,,,0,7,,", "but it has none"),
    ] {
        let verdict = judge(&table.replace(row, wrong));
        assert!(matches!(&verdict, Verdict::Invalid(said) if said.contains(reason)), "{verdict:?}");
    }
}

#[test]
fn newick_has_a_line_for_each_tree() {
    let newick = |(instance, forest): Solved| written(|out| write_newick(&instance, &forest, out));
    assert_eq!(newick(sites()), "((b:2.5)a:4,c:0)hub:1;\n");
    let names = ["it's", "a_b", "7", "x y", "lone"];
    let text = newick(forest_of(&names, |node| [0, 0, 1, 1, 4][node]));
    assert_eq!(text, "(('7':0,'x y':0)'a_b':0)'it''s';\nlone;\n");
}

#[test]
fn graphml_reads_back_with_its_names() {
    let names: Vec<_> = AWKWARD_NAMES.into_iter().filter(|&name| name != "\u{1}").collect();
    let (instance, forest) = forest_of(&names, |index| index.saturating_sub(1));
    let copy = file("a", written(|out| write_graphml(&instance, &forest, out))).solved();
    assert_eq!(copy.0.nodes().map(|node| copy.0.name(node)).collect::<Vec<_>>(), names);
    assert_eq!(copy.1, forest);
}

fn features(file: crate::File) -> Vec<Value> {
    let (instance, forest) = file.with(|o| o.keep_rows = true).minimizing().solved();
    let text = written(|out| write_geojson(&instance, &forest, out));
    serde_json::from_str::<Value>(&text).unwrap()["features"].as_array().unwrap().clone()
}

#[test]
fn each_pick_names_its_input_row() {
    let rows = |name, text: &str| {
        let features = features(file(name, text));
        let picks = features.iter().map(|f| &f["properties"]).filter(|p| p["kind"] == "pick");
        picks
            .map(|pick| format!("{}@{}", pick["id"].as_str().unwrap(), pick["line"]))
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(
        rows("a.csv", "from,to,cost,id\na,b,9,L1\na,b,2,007\na,b,2,L3\nb,c,1,L4"),
        "007@3 L4@5"
    );
    assert_eq!(rows("a.csv", "# links\na,a,1\na,b,inf\na,b,3"), "3@4");
    assert_eq!(rows("a.csv", ",from,to,cost\n17,a,b,2\n4,a,b,1"), "4@3");
    assert_eq!(rows("a.csv", "feeder,from_bus,to_bus\nF7,a,b"), "F7@2");
    assert_eq!(rows("a.tree", "root b\n\narc a b 5\narc a b 4"), "2@4");
    assert_eq!(rows("a", crate::samples::GML), "1@9 12@10");
    assert_eq!(rows("a", crate::samples::YED), "e0@9");
}

#[test]
fn geojson_cuts_a_line_at_the_antimeridian() {
    let islands = file("a.csv", "name,lat,lon\neast,-16,179\nwest,-18,-179");
    let features = features(islands.with(|o| o.roots = vec!["west".into()]));
    assert_eq!(features[0]["geometry"], json!({"type": "Point", "coordinates": [179, -16]}));
    let pieces = json!([[[179, -16], [180, -17]], [[-180, -17], [-179, -18]]]);
    assert_eq!(features[2]["geometry"]["coordinates"], pieces);
    assert_eq!(features[2]["properties"]["id"], Value::Null);
}

#[test]
fn dot_positions_fit_a_page_and_keep_their_shape() {
    let (instance, forest) = file("a.tree", "root *\nnode a 5000 7000\nnode b 9000 8000").solved();
    let dot = written(|out| write_dot(&instance, &forest, out));
    assert!(
        dot.contains("pos=\"0.0000,0.0000!\"") && dot.contains("pos=\"3.0000,0.7500!\""),
        "{dot}"
    );
}

//! Which reading of a table wins: arcs, a parent list, points, a matrix or an adjacency list.

use treesolve::Node;
use treesolve::formats::Format;

use crate::{File, file, samples};

fn table(text: &str) -> File {
    file("table.txt", text)
}

fn of(format: Format, text: &str) -> File {
    table(text).with(|o| o.format = Some(format))
}

#[test]
fn headers_and_indexes_as_programs_write_them() {
    for text in [
        "# cost,from,to\n5,1,2\n7,2,3",
        "# made today\n# cost from to\n5.0e+00 1.0e+00 2.0e+00\n7.0e+00 2.0e+00 3.0e+00",
        "# weight,target,source\n5 2 1\n7 3 2",
        "# edges from to\n1 2 5\n2 3 7",
        "# from to km\n1 2 5\n2 3 7",
        "# FromNodeId\tToNodeId\n1\t2\t5\n2\t3\t7",
        ",0,1,2\n0,1,2,5\n1,2,3,7",
        ",pump,tank,litres\n8,1,2,5\n3,2,3,7",
        ",site_a,site_b,cost\n0,1,2,5\n1,2,3,7",
        "Unnamed: 0,pump,tank,cost\n0,1,2,5\n1,2,3,7",
        "\"\",\"from\",\"to\",\"weight\"\n\"1\",1,2,5\n\"2\",2,3,7",
        "\"from\" \"to\" \"weight\"\n\"4\" 1 2 5\n\"9\" 2 3 7",
        "from to weight\n1 1 2 5\n2 2 3 7",
        "line,to_bus,from_bus,length_km\nA,2,1,5\nB,3,2,7",
        "srcStation,dstStation,km\n1,2,5\n2,3,7",
        "start_date,end_date,start_stop,end_stop,cost\nMay,June,1,2,5\nMay,July,2,3,7",
        "name,bus0,bus1,length\nA,1,2,5\nB,2,3,7",
        "parent_task,task,cost\n2,1,5\n3,2,7\n,3,",
        ",parent,cost\n1,2,5\n2,3,7",
        "1,2,{'weight': 5, 'at': (1, 2)}\n2,3,{'note': 'a, weight: 1', 'weight': np.int64(7)}",
    ] {
        assert_eq!(table(text).arcs(), "1>2:5 2>3:7", "{text}");
    }
    for text in
        ["0,1,2\na,b,5\nb,c,7", "0,a,b,5\n1,b,c,7", "0,1\na,b\nb,c", "n,pump,tank\n1,a,b\n2,b,c"]
    {
        assert_eq!(table(text).with(|o| o.cost_column = Some("none".into())).arcs(), "a>b:0 b>c:0");
    }
    assert_eq!(table("# parent child\nr a\nr b").arcs(), "a>r:0 b>r:0");
}

#[test]
fn a_cell_too_many_is_not_always_an_index() {
    table("from,to,cost\n1,2,1,5\n2,3,2,5").assert_refused(Some(2), "4 cells");
    table("\"from\" \"to\"\n\"a\" \"b\" 3\n\"b\" \"c\" 4").assert_refused(Some(2), "3 cells");
    table("San Jose Lima 3\nLima Quito 2\nQuito Cali 1").assert_refused(Some(1), "quote a name");
    table("San Jose Lima\nLima Quito\nQuito Cali").assert_refused(Some(1), "quote a name");
    assert_eq!(table("Links of May 2024\na b 1\nb c 2").arcs(), "a>b:1 b>c:2");
}

#[test]
fn names_may_start_like_comments() {
    assert_eq!(table("#7 depot 4\nmill depot 3").arcs(), "#7>depot:4 mill>depot:3");
    for text in ["#1 2 4\n3 2 1", "#a 2 4\n3 2 1"] {
        assert_eq!(table(text).arcs(), "3>2:1");
        table(text).assert_note("skipped line 1 as a comment");
    }
}

#[test]
fn parent_lists_mark_their_tops_in_many_ways() {
    for none in ["", "NULL", "NA", "nan", "None", "\\N", "-1"] {
        let list =
            table(&format!("id,parent\n1,{none}\n2,1.0\n3,{none}\n4,3.0").replace("-1", "-1.0"));
        assert_eq!((list.arcs(), list.instance().order()), ("2>1:0 4>3:0".to_owned(), 4), "{none}");
    }
    assert_eq!(table("name,parent\nUS,NA\nNA,World").arcs(), "NA>World:0 US>NA:0");
    assert_eq!(table("id,parent\n1,-1").with(|o| o.roots = vec!["-1".into()]).arcs(), "1>-1:0");
    assert_eq!(table(samples::PARENTS).arcs(), "dig>plan:2");
}

#[test]
fn gephi_and_pgrouting_say_which_way_a_row_goes() {
    assert_eq!(
        table("Source,Target,Type\na,b,Undirected\nb,c,Directed").arcs(),
        "a>b:0 b>a:0 b>c:0"
    );
    let roads = || table("source,target,cost,reverse_cost\na,b,1,2\nb,c,-1,3\nc,d,-1,-1");
    assert_eq!(roads().arcs(), "a>b:1 b>a:2 c>b:3");
    assert_eq!(roads().with(|o| o.cost_column = Some("unit".into())).arcs(), "a>b:1 b>a:1 c>b:1");
    assert_eq!(table(samples::ROUTING).arcs(), "1>2:4 2>3:2 3>2:2");
}

#[test]
fn networkx_dictionaries_have_keys_to_choose_from() {
    let chosen = |text, key: &str| table(text).with(|o| o.cost_column = Some(key.into()));
    table("a b {'km': 3}").minimizing().assert_refused(None, "`km` with --cost");
    assert_eq!(chosen("a b {'km': 3}", "km").arcs(), "a>b:3");
    assert_eq!(chosen("a b {'top_weight': 8, 'weight': 3}", "weight").arcs(), "a>b:3");
    chosen("a b {'km': 3}", "miles").assert_refused(Some(1), "[`km`]");
    assert_eq!(table("a b {'weight': 0.5}\nb c {}").arcs(), "a>b:0.5 b>c:1");
    table("a 1\nb {'weight': 2}\nb 0").assert_refused(Some(1), "edge list");
}

#[test]
fn points_by_their_header() {
    for text in [
        "name,x,y\na,0,0\nb,3,4",
        "Site;Easting (m);Northing (m);Owner\na;0,5;0;X\nb;3,5;4;X",
        "y\tx\tlabel\n0\t0\ta\n4\t3\tb",
        "Turbines\n,id,name,X,Y\n0,7,a,0,0\n1,8,b,3,4",
        "\"x\" \"y\"\n\"a\" 0 0\n\"b\" 3 4",
        "node x y\na 0 0\nb 3 4",
        "# name,x,y\na,0,0\nb,3,4",
    ] {
        assert_eq!(table(text).arcs(), "a>b:5 b>a:5", "{text}");
    }
    assert_eq!(
        table("East Gate,North Gate\nNorth Gate,7").arcs(),
        "East Gate>North Gate:0 North Gate>7:0"
    );
    assert_eq!(of(Format::Points, "a 0 0\nb 3 4").arcs(), "a>b:5 b>a:5");
    assert_eq!(table("x,y\n0.5,0\n3.5,4").arcs(), "1>2:5 2>1:5");
    let chosen = ["x=E", "y=N", "demand=kW"].map(String::from).to_vec();
    let sites =
        table("site,E,N,kW\na,0,0,0.30000000000000004\nb,3,4,2").with(|o| o.node_columns = chosen);
    assert_eq!(sites.instance().decimal_demand(Node::new(0)).to_string(), "0.3");
    let rounded =
        table("name,x,y\na,0,0\nb,1,1").with(|o| o.statements = vec!["distances rounded".into()]);
    assert_eq!(rounded.arcs(), "a>b:1 b>a:1");
}

#[test]
fn latitudes_demands_and_prizes() {
    let text = table(samples::POINTS).converted();
    for line in ["node mill 13.3 52.6", "distances geographic", "demand mill 1.5", "prize mill 900"]
    {
        assert!(text.contains(line), "{text}");
    }
    assert!(!text.contains("prize hub"), "{text}");
    assert_eq!(
        table("name;lat;lon\na;52.125;13.375").instance().position(Node::new(0)),
        Some((13.375, 52.125))
    );
    table("name,lat,lon\na,0,0\nb,120,30").assert_refused(Some(3), "not on the globe");
    table("name,x,y\na,0,0\nb,1,").assert_refused(Some(3), "lacks a coordinate");
    table("name,x,y\na,0,0\na,1,1").assert_refused(Some(3), "on line 2 too");
    table("name,x,y,demand\na,0,0,-2").assert_refused(Some(2), "a demand");
    of(Format::Points, "site,p,q\na,0,0").assert_refused(Some(1), "--column x=");
}

#[test]
fn a_table_of_nodes_beside_the_arcs() {
    let nodes = tempfile::NamedTempFile::new().unwrap();
    let beside = |text| {
        std::fs::write(&nodes, text).unwrap();
        table("1,2,9\n2,3,9").with(|o| o.nodes_file = Some(nodes.path().into()))
    };
    let places = beside("name,id,x,y,demand\nMill,1.0,0,0,2\nHub,2.0,,,\nFar,4.0,1,1,5");
    assert_eq!(places.arcs(), "1>2:9 2>3:9");
    assert!(places.converted().contains("node 1 0 0") && places.converted().contains("demand 4 5"));
    places.assert_note("adds 1 node that no arc names, the first `4`");
    places.assert_note("no row for 1 node, the first `3`");
    assert_eq!(beside("node,prize\n1,4").minimizing().best(), "1 at 13");
    assert!(beside("node,kind,demand\n1,load,4\nspare,load,").converted().contains("demand 1 4"));
    beside("node,demand\n1,4\n2,many").assert_refused(Some(3), nodes.path().to_str().unwrap());
}

#[test]
fn matrices_with_and_without_names() {
    let arcs = "a>b:2 b>a:3 c>a:1.5 c>b:4";
    for text in [
        samples::MATRIX,
        "Costs\nkm;a;b;c\na;-;2;\nb;3;-;\nc;1,5;4;-",
        "\"a\" \"b\" \"c\"\n\"a\" 9 2 Inf\n\"b\" 3 9 Inf\n\"c\" 1.5 4 9",
        ",c,b,a\na,,2,\nb,,,3\nc,,4,1.5",
        "3\na 0 2 inf\nb 3 0 inf\nc 1.5 4 0",
    ] {
        assert_eq!(table(text).arcs(), arcs, "{text}");
    }
    for text in [
        "a,b,c\n0,2,\n3,0,\n1.5,4,0",
        "a,0,2,\nb,3,0,\nc,1.5,4,0",
        ",V1,V2,V3\na,0,2,\nb,3,0,\nc,1.5,4,0",
    ] {
        assert_eq!(of(Format::Matrix, text).arcs(), arcs, "{text}");
    }
    assert_eq!(of(Format::Matrix, "0 2\n3 0").arcs(), "1>2:2 2>1:3");
    assert_eq!(table(",0,1\n0,0,2\n1,3,0").arcs(), "0>1:2 1>0:3");
    assert_eq!(table("0 1 5 5\n1 0 2 5\n5 2 0 3\n5 5 3 0").minimizing().best(), "1 at 6");
    assert_eq!(table(",a,b\na,0,0\nb,3,0").with(|o| o.no_arc = Some("0".into())).arcs(), "b>a:3");
    table(",a,b\na,0,0\nb,3,0").assert_note("--no-arc 0");
    table(",a,b\na,0,\nb,3,0").assert_note("--undirected");
    table(",a,b\na,0,x\nb,3,0").assert_refused(Some(2), "`x`");
    table(",7,9\n7,,4\n9,4,").assert_refused(Some(1), "--header or --no-header");
    of(Format::Matrix, "0,1,2\n1,0,3\n2,3\n4,4,4").assert_refused(Some(3), "2 cells");
    of(Format::Matrix, ",a,b\na,0,1\nc,1,0").assert_refused(None, "the same on both sides");
}

#[test]
fn phylip_matrices_square_and_triangular() {
    for text in [
        "3\na\nb 2\nc 7 4",
        "3\na 0\nb 2 0\nc 7 4 0",
        "3\na 2 7\nb 4\nc",
        "3\na 0 2\n 7\nb 2 0\n 4\nc 7 4\n 0",
    ] {
        assert_eq!(table(text).arcs(), "a>b:2 a>c:7 b>a:2 b>c:4 c>a:7 c>b:4", "{text}");
    }
    assert!(table(samples::PHYLIP).arcs().contains("Pongo>Gorilla:0.4 Pongo>Homo sapiens:0.6"));
    file("a.phy", "4\na\nb 2\nc 7 4").assert_refused(Some(1), "cut short");
}

#[test]
fn a_matrix_is_recognised_past_the_sample() {
    const ORDER: usize = 1100;
    let row = |row: usize| format!("s{row}{}\n", " 1".repeat(row));
    let text = format!("{ORDER}\n{}", (0..ORDER).map(row).collect::<String>());
    table(&text).with(|o| o.no_arc = Some("1".into())).assert_note("1100 × 1100");
}

#[test]
fn adjacency_lists() {
    assert_eq!(table(samples::ADJACENCY).arcs(), "a>b:0 a>c:0 a>d:0 b>c:0 d>a:0");
    assert_eq!(file("a.adjlist", "1 2 3\n2 3").arcs(), "1>2:0 1>3:0 2>3:0");
}

#[test]
fn a_tie_names_each_reading_and_a_rival_gets_a_note() {
    for (text, option) in [
        ("0,2,6\n2,0,3\n6,3,0", "--format matrix"),
        (",a,b,c\na,0,1,2\nb,1,0,3\nc,2,3,0\nd,4,5,6", "--format matrix"),
        ("1 2 3\n2 3 1\n3 1", "--format adjlist"),
        ("a,0.5,1\nb,2.5,3", "--format points"),
        ("0.5 1.5\n2.5 3.5", "--format points"),
    ] {
        table(text).assert_refused(None, option);
        table(text).assert_refused(None, "--format edges");
        assert!(of(Format::Edges, text).try_read().is_ok());
    }
    for (text, note) in [
        ("0,2,6\n1,0,3\n6,3,0", "--format matrix"),
        ("1 2 3\n2 4 5\n3 6", "--format adjlist"),
        ("a,10,20\nb,30,40", "--format points"),
        ("x,y\n1,2\n2,3", "--format points"),
        ("0,1,2\n1,2,5", "--header"),
        ("0,10,11\n1,11,12", "--from 2"),
        ("from,to\n\"hub \",a\nb,hub", "`hub ` and `hub`"),
        ("a,NULL\nb,a", "`NULL` is read as a node"),
    ] {
        table(text).assert_note(note);
    }
    for text in
        ["1 2 5\n2 3 6\n3 1 7", "3\n1 2 1\n2 3 1", "0 1 2\n1 2 3\n2 3 4", "a b 1\nb c\nc d 2"]
    {
        assert!(table(text).read().notes.iter().all(|note| !note.contains("--format")), "{text}");
    }
}

#[test]
fn a_part_that_may_stay_out_needs_no_tree() {
    let islands = |statements: &str| {
        let file = table("a b 2\nb c 3\np q 1").minimizing();
        file.with(|o| (o.undirected, o.statements) = (true, vec![statements.to_owned()])).best()
    };
    assert_eq!(islands("optional p\nprize q 0"), "1 at 5");
    assert_eq!(islands("optional *\nterminal a\nterminal c"), "1 at 5");
    assert_eq!(islands("optional p"), "2 at 5");
}

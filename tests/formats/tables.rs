//! Edge lists, CSV and TSV.

use treesolve::problem::Objective;

use crate::{File, file, samples};

fn table(text: &str) -> File {
    file("links.txt", text)
}

#[test]
fn messy_tables_give_the_clean_arcs() {
    for text in [
        "a b 1.5\nb c 2",
        "a b 1,5\nb c 2",
        "a b 1,5\nb c 2,0",
        "  a \t b   1.5 # near\n% far\nb c 2",
        "a,b,1.5\n\n,,\nb , c , 2,\n",
        "a|b|1.5\nb|c|2",
        "a;b;1,5\nb;c;2",
        "\"a\",\"b\",\"1,5\"\n\"b\", \"c\",2",
        "sep=;\na;b;1.5\nb;c;2",
        "2\na b 1.5\nb c 2",
        "3 2\na b 1.5\nb c 2",
        "Northern grid\na b 1.5\nb c 2",
        "Links of the northern grid\na b 1.5\nb c 2",
        "Links\nExported on Monday, 3 May\n\nfrom,to,cost\na,b,1.5\nb,c,2",
        "Grid,,\nMay;June,,\nsource,target,weight\na,b,1.5\nb,c,2",
        ",,,\n,From,To,Cost\n,a,b,1.5\n,b,c,2",
        ",a,b,1.5\n,b,c,2",
        "Weight\tParent\tChild\n1.5\tb\ta\n2\tc\tb",
        ",source,target,weight\n0,a,b,1.5\n1,b,c,2",
        "Id,Source,Target,Type,Weight\n0,a,b,Directed,1.5\n1,b,c,Directed,2",
        "from_node;to_node;Cable length (km)\na;b;1,5\nb;c;2",
        "id,parent_id,cost\na,b,1.5\nb,c,2\nc,,",
        "pump,tank,litres\na,b,1.5\nb,c,2",
        "#from,to,cost\na,b,1.5\n# again\n#from,to,cost\nb,c,2",
        "from,to,cost,note\na,b,1.5,\"two\nlines, \"\"quoted\"\"\"\nb,c,2",
        "a b {'weight': 1.5, 'colour': 'red'}\nb c {'colour': 'blue', 'weight': 2}",
    ] {
        assert_eq!(table(text).arcs(), "a>b:1.5 b>c:2", "{text}");
    }
    assert_eq!(table(samples::CSV).arcs(), "Mitte>Nord:7 Ost>Nord:0.25 Süd; alt>Mitte:1204.5");
    assert_eq!(table(samples::EDGES).arcs(), "0>10:1.5 10>20:2 30>20:4");
}

#[test]
fn data_is_not_mistaken_for_a_header_or_a_title() {
    for (text, arcs) in [
        ("u v\nv w", "u>v:0 v>w:0"),
        ("a start\nstart end\nend b", "a>start:0 end>b:0 start>end:0"),
        ("hub,1\n2,1", "2>1:0 hub>1:0"),
        ("a b\nb c 2\nc d 3", "a>b:0 b>c:2 c>d:3"),
        ("a b 1\nc d\nd e", "a>b:1 c>d:0 d>e:0"),
        ("New York,San Jose\nSan Jose,Lima", "New York>San Jose:0 San Jose>Lima:0"),
        ("New York\tLima\nLima\tSan Jose", "Lima>San Jose:0 New York>Lima:0"),
        ("1\t2\n2 3\n3\t4", "1>2:0 2>3:0 3>4:0"),
    ] {
        assert_eq!(table(text).arcs(), arcs, "{text}");
    }
    assert_eq!(file("a.csv", "#1,#2\n#2,#3").arcs(), "#1>#2:0 #2>#3:0");
    assert_eq!(file("a.csv", "root leaf\n").arcs(), "root>leaf:0");
}

#[test]
fn what_is_skipped_or_assumed_is_noted() {
    for (text, note) in [
        ("Grid\na,b\nb,c", "line 1, `Grid`, as a title"),
        ("2\n1 2\n2 3", "as a count"),
        ("x,y\n1,2\n2,3", "as a header"),
        ("pump,tank\na,b\nb,c", "--header"),
        ("3 2\n1 2\n1 3", "--skip 1"),
        ("Links 2024\n1 2\n2 3", "--skip 1"),
        ("Run 2\n1 2\n2 3", "--skip 1"),
        ("from,to,year\na,b,1999", "skipping `year`"),
        ("a,b,1\nb,c,", "cost 0 for 1 arc"),
        ("a;b;1,250", "decimal comma"),
        ("a,a\na,b", "dropped 1 loop"),
        ("a,Hub\nb,hub", "`Hub` and `hub`"),
        ("1,2.0\n2,3.0", "`2.0` and `2`"),
        ("a,Zoë\nb,Zoe\u{308}", "different nodes"),
        ("a,b\n#b,c", "line 2 is read as an arc"),
        ("child,parent\na,b\nb,", "no father"),
    ] {
        table(text).assert_note(note);
    }
}

#[test]
fn what_is_ambiguous_names_the_option_that_settles_it() {
    let thousands = table("a,b,\"1,234\"");
    thousands.assert_refused(Some(1), "--decimal");
    assert_eq!(thousands.with(|o| o.decimal_comma = Some(false)).arcs(), "a>b:1234");
    table("a;b;1.234").assert_refused(Some(1), "--decimal");
    table("a;b;1,5\nb;c;2.5").assert_refused(Some(2), "--decimal");

    let wide = table("a b 1 1999\nb c 2 2001");
    wide.assert_refused(Some(1), "--cost");
    assert_eq!(wide.with(|o| o.cost_column = Some("3".into())).arcs(), "a>b:1 b>c:2");

    let two_costs = table("from,to,weight,length\na,b,1,2");
    two_costs.assert_refused(Some(1), "--cost");
    assert_eq!(two_costs.with(|o| o.cost_column = Some("Length".into())).arcs(), "a>b:2");
    let unnamed =
        table("from,to,euros\na,b,3").with(|o| o.objective = Some(Objective::MinimizeCost));
    unnamed.assert_refused(None, "`euros` with --cost");

    let unknown = table("row,pump,tank,litres\n1,a,b,3");
    unknown.assert_refused(Some(1), "--from");
    let chosen =
        unknown.with(|o| (o.from_column, o.to_column) = (Some("tank".into()), Some("2".into())));
    assert_eq!(chosen.arcs(), "b>a:0");

    let counts = table("3 4\n1 2\n2 3\n3 1\n1 3");
    counts.assert_refused(Some(1), "--skip 1");
    assert_eq!(counts.with(|o| o.skip_lines = 1).instance().order(), 3);
}

#[test]
fn broken_rows_are_refused() {
    table("from,to,cost\na,b,1\nb,c,1,5").assert_refused(Some(3), "4 cells");
    table("from,to\na,\"b\nc,d\ne,f").assert_refused(Some(2), "never closed");
    table("a,b\n\"b\"x,c\nc,d").assert_refused(Some(2), "closing quote");
    table("a,b,1\nb,c,2\nTotal,,3").assert_refused(Some(3), "needs a node");
    table("a,b,n/a\nb,c,2").assert_refused(Some(1), "`n/a`");
    table("from,to").assert_refused(None, "no row");
    table("nodse 2\narc 1 2\narc 2 1").assert_refused(Some(1), "unknown statement");
    table("from,to\na,b")
        .with(|o| o.to_column = Some("x".into()))
        .assert_refused(Some(1), "`from`, `to`");
}

#[test]
fn directions_roots_and_trees_follow_the_options() {
    let fork = || table("a b\na c");
    let trees = |file: File| file.solved().1.trees();
    assert_eq!(fork().with(|o| o.reverse = true).arcs(), "b>a:0 c>a:0");
    assert_eq!(fork().with(|o| o.undirected = true).arcs(), "a>b:0 a>c:0 b>a:0 c>a:0");
    fork().assert_note("as few trees as the graph allows (2)");
    assert_eq!(trees(fork()), 2);
    assert_eq!(trees(fork().with(|o| o.reverse = true)), 1);
    assert_eq!(trees(fork().with(|o| o.trees = Some("3".into()))), 3);
    assert_eq!(trees(fork().with(|o| o.objective = Some(Objective::MaximizeTrees))), 3);
    let rooted = fork().with(|o| o.statements = vec!["root b".into()]).converted();
    assert!(!rooted.contains("root *") && !rooted.contains("trees"), "{rooted}");
}

//! Results read back by the programs that they are for.

use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};

use crate::{Folder, Run};

const LINKS: &str = "id,source,target,length\nL1,007,R&D <1>,8\nL2,007,R&D <1>,5\n\
    L3,R&D <1>,\"O'Neil (a_b), Zoë\",3.5\nL4,007,\"O'Neil (a_b), Zoë\",9\n";
const NODES: &str =
    "name,lon,lat,demand\n007,13,52,0\nR&D <1>,13.5,52,2\n\"O'Neil (a_b), Zoë\",13.5,52.5,1\n";
const SOLVE: &str = "links.csv --nodes nodes.csv --undirected --root 007 --minimize cost --with 'cable 1 1' --with 'cable 3 2'";

/// Solves into `file`, and gives the JSON of what a Python script makes of it.
fn read_back(file: &str, script: &str) -> Value {
    let folder = Folder::new().with("links.csv", LINKS).with("nodes.csv", NODES);
    folder.run(&format!("{SOLVE} -o {file}")).exits(0);
    let of_ci = Path::new(env!("CARGO_MANIFEST_DIR")).join("target/python/bin/python");
    let mut python = Command::new(if of_ci.exists() { of_ci } else { "python3".into() });
    python.args(["-c", &format!("import json\n{script}\nprint(json.dumps(result))")]);
    Run::from(python.current_dir(folder.path("")).output().unwrap()).exits(0).summary()
}

#[test]
#[ignore = "needs NetworkX"]
fn networkx_reads_graphml() {
    let script = "import networkx as nx
graph = nx.read_graphml('a.graphml')
result = [nx.is_arborescence(graph.reverse()), graph.nodes['R&D <1>']['depth'], graph.nodes['007']['load'],
          [[u, v, d['id'], d['line'], d['cost'], d['cable']] for u, v, d in graph.edges(data=True)]]";
    let picks = json!([
        ["R&D <1>", "007", "L2", 3, 10.0, 3.0],
        ["O'Neil (a_b), Zoë", "R&D <1>", "L3", 4, 3.5, 1.0]
    ]);
    assert_eq!(read_back("a.graphml", script), json!([true, 1, 3.0, picks]));
}

#[test]
#[ignore = "needs Shapely"]
fn shapely_reads_geojson() {
    let script = "import shapely
text = open('a.geojson', encoding='utf-8').read()
shapes = shapely.from_geojson(text)
result = [shapes.is_valid, shapes.length, [part.geom_type for part in shapes.geoms],
          [f['properties'].get('id', f['properties']['name']) for f in json.loads(text)['features']]]";
    let kinds = ["Point", "Point", "Point", "LineString", "LineString"];
    let ids = ["007", "R&D <1>", "O'Neil (a_b), Zoë", "L2", "L3"];
    assert_eq!(read_back("a.geojson", script), json!([true, 1.0, kinds, ids]));
}

#[test]
#[ignore = "needs Biopython"]
fn biopython_reads_newick() {
    let script = "from Bio import Phylo
tree = Phylo.read(open('a.nwk', encoding='utf-8'), 'newick', comments_are_confidence=True)
result = [[clade.name, clade.branch_length] for clade in tree.find_clades()]";
    let clades = json!([["007", null], ["R&D <1>", 10.0], ["O'Neil (a_b), Zoë", 3.5]]);
    assert_eq!(read_back("a.nwk", script), clades);
}

#[test]
#[cfg(unix)]
#[ignore = "needs Graphviz"]
fn neato_draws_a_page() {
    let folder = Folder::new()
        .with("a.csv", "name,x,y\na,400000,5800000\nb,430000,5800000\nc,400000,5810000");
    let svg = folder.shell(r#""$0" a.csv --minimize cost --output dot | neato -Tsvg"#).exits(0).out;
    let width = svg.split_once("<svg width=\"").and_then(|(_, rest)| rest.split_once("pt"));
    assert!((200.0..800.0).contains(&width.unwrap().0.parse::<f64>().unwrap()), "{svg}");
}

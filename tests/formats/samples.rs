//! One small file of each format.

pub const TREE: &str = r#"format 1
# Every statement.
nodes 3
node hub 0 1.5
node "Zürich ""Nord""" -2 1e3
root hub 2
root * 50
edge hub 1 4.25
edge 1 2 -1
arc 3 2 1
arc 3 2 7
arc "Zürich ""Nord""" hub
trees 1,3..
children * ..2
degree hub 1..
depth 3 2..4
demand * 2
demand 1 0
load 1 ..9
capacity * 8
precedes 3 1
incomparable 2 "Zürich ""Nord"""
optional "Zürich ""Nord"""
minimize cost
"#;

pub const CSV: &str = "Cable routes;;\n\nFrom;To;Length (m)\n\"Süd; alt\";Mitte;1.204,5\nMitte;Nord;7\n;;\nOst;Nord;0,25\n";

pub const EDGES: &str = "# made by hand\n3\n0 10 1.5\n10\t20 2\n30 20 {'weight': 4}\n";

pub const TSP: &str = "NAME: square\nTYPE: TSP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EUC_2D\n\
    NODE_COORD_SECTION\n1 0 0\n2 3 0\n3 3 4\n4 0 4.0\nEOF\n";

pub const HCP: &str = "NAME : ring\nTYPE : HCP\nDIMENSION : 4\nEDGE_DATA_FORMAT : ADJ_LIST\n\
    EDGE_DATA_SECTION\n1 2 4 -1\n3 2 4 -1\n-1\nEOF\n";

/// Node 3 must come before node 2, which rules out the path of cost 3.
pub const SOP: &str = "NAME: order\nTYPE: SOP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\n\
    EDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n4\n\
    0 1 5 1000000\n-1 0 -1 7\n-1 6 0 1\n-1 -1 -1 0\nEOF\n";

/// On a line from the depot, 2. A branch carries two customers at most.
pub const CVRP: &str = "NAME : line\nTYPE : CVRP\nDIMENSION : 4\nEDGE_WEIGHT_TYPE : EUC_2D\n\
    CAPACITY : 10\nNODE_COORD_SECTION\n1 10 0\n2 0 0\n3 20 0\n4 30 0\n\
    DEMAND_SECTION\n1 5\n2 0\n3 5\n4 5\nDEPOT_SECTION\n2\n-1\nEOF\n";

/// The three terminals are best joined through node 4, and node 5 is of no use.
pub const STEINER: &str = "33D32945 STP File, STP Format Version 1.0\n\
    SECTION Comment\nName \"star\"\nEND\n\
    SECTION Graph\nNodes 5\nEdges 6\nE 1 2 5\nE 2 3 5\nE 1 4 3\nE 2 4 3\nE 3 4 3\nE 4 5 1\nEND\n\
    SECTION Terminals\nTerminals 3\nT 2\nT 1\nT 3\nEND\n\
    SECTION Coordinates\nDD 1 0 0\nDD 2 4 0\nEND\nEOF\n";

pub const DIMACS: &str = "c shortest paths\np sp 4 3\na 1 2 5\na 2 3 -1\na 3 3 9\n";

pub const GRAPHML: &str = r#"<?xml version='1.0' encoding='utf-8'?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="d0" for="edge" attr.name="weight" attr.type="long"/>
  <key id="d1" for="edge" attr.name="weight" attr.type="double"><default>9</default></key>
  <key id="x" for="node" attr.name="x" attr.type="float"/>
  <key id="y" for="node" attr.name="y" attr.type="float"/>
  <graph edgedefault="undirected">
    <node id="R&amp;D"><data key="x">1</data><data key="y">-2.5</data></node>
    <edge source="R&amp;D" target="Zo&#235;"><data key="d0"> 2 </data></edge>
    <node id="Zoë"/><node id="c"/>
    <edge source="c" target="Zoë" directed="true"><data key="d1"><![CDATA[1.5]]></data></edge>
    <edge source="c" target="R&amp;D" directed="true"/>
  </graph>
</graphml>
"#;

/// The best tree joins 1 and 3 at 3, and leaves out the prize of 4.
pub const PRIZES: &str = "SECTION Graph\nNodes 4\nEdges 3\nE 1 2 1\nE 2 3 2\nE 3 4 10\nEND\n\
    SECTION Terminals\nTerminals 3\nTP 1 8\nTP 3 9\nTP 4 3\nEND\nEOF\n";

pub const YED: &str = r#"<graphml xmlns:y="http://www.yworks.com/xml/graphml">
  <key id="d5" for="node" yfiles.type="nodegraphics"/><key id="d9" for="edge" yfiles.type="edgegraphics"/>
  <graph edgedefault="directed">
    <node id="n0"><data key="d5"><y:ShapeNode><y:Geometry x="0" y="0"/>
      <y:NodeLabel>Tank<y:LabelModel><y:SmartNodeLabelModel/></y:LabelModel></y:NodeLabel>
    </y:ShapeNode></data></node>
    <node id="n1"><data key="d5"><y:ShapeNode><y:Geometry x="100" y="40" width="20" height="10"/>
      <y:NodeLabel>Pump</y:NodeLabel></y:ShapeNode></data></node>
    <edge id="e0" source="n1" target="n0"><data key="d9"><y:PolyLineEdge>
      <y:EdgeLabel>2.5<y:LabelModel/></y:EdgeLabel></y:PolyLineEdge></data></edge>
  </graph>
</graphml>
"#;

pub const GML: &str = r#"Creator "a test"
graph
[
  directed 1
  # The nodes.
  node [ id 0 label "hub" graphics [ x 1.0 y -2 ] ]
  node [ id 1 label "Zo&#235; & Co" ]
  node [ label "c" id 7 ]
  edge [ source 1 target 0 weight 2.5 ]
  edge [ id 12 source 7 target 1 weight 4 ]
  edge [ source 7 target 0 weight +INF ]
]
"#;

pub const MTX: &str =
    "%%MatrixMarket matrix coordinate real symmetric\n% a path\n3 3 3\n2 1 1.5\n3 2 4e0\n3 3 1\n";

pub const POINTS: &str = "Sites\nSite;Lat;Lon;Demand (MW);prize\nhub;52,5;13,4;0;\nmill;52,6;13,3;1,5;900\nfarm;52,4;13,5;2;\n";

pub const MATRIX: &str = ",a,b,c\na,0,2,\nb,3,0,inf\nc,1.5,4,0\n";

pub const PHYLIP: &str =
    "  4\nHomo sapiens\nPan        0.1\nGorilla    0.3 0.2\nPongo      0.6 0.5\n 0.4\n";

pub const ADJACENCY: &str = "# neighbours\na b c d\nb c\nc\nd a\n";

pub const ROUTING: &str = ",id,source,target,Type,cost,reverse_cost\n0,L1,1.0,2,Directed,4,-1\n1,L2,2.0,3,Undirected,-1,2\n";

pub const PARENTS: &str = "# parent_task,task,days\nNULL,plan,NA\nplan,dig,2\ndig,pour,inf\n";

/// Each with a name that tells its format.
pub const ALL: [(&str, &str); 20] = [
    ("a.tree", TREE),
    ("a.csv", CSV),
    ("a.edges", EDGES),
    ("a.tsp", TSP),
    ("a.hcp", HCP),
    ("a.sop", SOP),
    ("a.vrp", CVRP),
    ("a.stp", STEINER),
    ("a.dimacs", DIMACS),
    ("a.graphml", GRAPHML),
    ("prizes.stp", PRIZES),
    ("yed.graphml", YED),
    ("a.gml", GML),
    ("a.mtx", MTX),
    ("points.csv", POINTS),
    ("matrix.csv", MATRIX),
    ("a.phy", PHYLIP),
    ("a.adjlist", ADJACENCY),
    ("routing.csv", ROUTING),
    ("parents.csv", PARENTS),
];

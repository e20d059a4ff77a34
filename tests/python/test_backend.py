"""The back end beside NetworkX's own algorithms, on seeded graphs."""

import itertools
import random

import networkx as nx
import pytest
from networkx.algorithms.approximation import steiner_tree
from networkx.algorithms.tree import branchings

from treesolve import InputWarning

pytestmark = pytest.mark.filterwarnings("error")

NAMES = [
    "minimum_spanning_arborescence",
    "maximum_spanning_arborescence",
    "minimum_branching",
    "maximum_branching",
    "minimal_branching",
]
WEIGHTS = [
    lambda draws: draws.randint(-9, 20),
    lambda draws: draws.uniform(-1, 2),
    lambda draws: draws.uniform(-1, 2) * 1e-9,
    lambda draws: draws.uniform(-1, 2) * 1e30,
]


def seeded(seed, kind, weights=WEIGHTS, most=9):
    draws, graph = random.Random(seed), kind()
    order = draws.randint(2, most)
    graph.add_nodes_from(((node, "n") for node in range(order)), colour="red")
    weight = weights[seed % len(weights)]
    for index in range(draws.randint(order, 5 * order)):
        graph.add_edge(*draws.sample(list(graph), 2), weight=weight(draws), label=index)
    return graph


def outcome(algorithm, graph, **arguments):
    try:
        return algorithm(graph, **arguments)
    except (nx.NetworkXException, ValueError) as error:
        return type(error), str(error)


def same_weight(one, other):
    return one.size("weight") == pytest.approx(
        other.size("weight"), rel=1e-9, abs=1e-13
    )


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiDiGraph, nx.Graph])
@pytest.mark.parametrize("name", NAMES)
def test_branchings_are_as_heavy_as_networkxs(name, kind):
    algorithm = getattr(branchings, name)
    assert "treesolve" in algorithm.backends
    for seed in range(80):
        graph = seeded(seed, kind)
        before = graph.copy()
        ours = outcome(algorithm, graph, backend="treesolve")
        assert nx.utils.graphs_equal(graph, before)
        theirs = outcome(algorithm, before)
        if isinstance(ours, tuple):
            assert ours == theirs, seed
        elif isinstance(theirs, tuple):
            assert nx.is_arborescence(ours), seed
        else:
            assert type(ours) is type(theirs)
            assert dict(ours.nodes) == dict(theirs.nodes)
            assert all(list(of) == ["weight"] for *_, of in ours.edges(data=True))
            assert all(graph.has_edge(*edge) for edge in ours.edges())
            assert not graph.is_directed() or nx.is_branching(ours)
            assert same_weight(ours, theirs), seed


@pytest.mark.parametrize("name", NAMES)
def test_attr_default_and_preserve_attrs(name):
    graph = nx.DiGraph([(0, 1, {"km": -4, "by": "a"}), (1, 2, {"by": "b"})])
    graph.add_edges_from([(0, 2, {"km": 7}), (2, 3, {"km": 0})])
    algorithm = getattr(branchings, name)
    for arguments in [("km", -2, True), ("km", 9, False)]:
        ours = algorithm(graph, backend="treesolve", **named(*arguments))
        assert nx.utils.graphs_equal(ours, algorithm(graph.copy(), **named(*arguments)))


def named(attr, default, preserve_attrs):
    return {"attr": attr, "default": default, "preserve_attrs": preserve_attrs}


@pytest.mark.parametrize("name", NAMES)
def test_graphs_with_nothing_to_choose(name):
    algorithm = getattr(branchings, name)
    for order in range(3):
        graph = nx.empty_graph(order, nx.DiGraph)
        ours = outcome(algorithm, graph, backend="treesolve")
        theirs = outcome(algorithm, graph)
        assert ours == theirs or nx.utils.graphs_equal(ours, theirs)


def test_partitions_as_documented():
    """NetworkX itself often drops an included edge, so all choices are tried here."""
    for seed in range(30):
        draws, graph = random.Random(seed), nx.complete_graph(5, nx.DiGraph)
        for attributes in graph.edges.values():
            attributes["weight"] = draws.randint(-20, 50)
        for edge in [(0, 1), (1, 2)]:
            graph.edges[edge]["part"] = nx.EdgePartition.INCLUDED
        graph.edges[3, 4]["part"] = nx.EdgePartition.EXCLUDED
        choices = itertools.product(range(5), [0], [1], range(5), [0, 1, 2, 4])
        picks = ([(u, v) for v, u in enumerate(it) if u != v] for it in choices)
        allowed = list(filter(nx.is_forest, map(graph.edge_subgraph, picks)))
        weights = [it.size("weight") for it in allowed]
        spanning = [it.size("weight") for it in allowed if len(it.edges) == 4]
        for algorithm, best in {
            nx.minimum_spanning_arborescence: min(spanning),
            nx.maximum_spanning_arborescence: max(spanning),
            nx.minimum_branching: min(weights),
            nx.maximum_branching: max(weights),
        }.items():
            ours = algorithm(graph, partition="part", backend="treesolve")
            assert {(0, 1), (1, 2)} <= ours.edges
            assert ours.size("weight") == best, seed
    graph.edges[2, 0]["part"] = nx.EdgePartition.INCLUDED
    with pytest.raises(nx.NetworkXException, match="No maximum branching"):
        nx.maximum_branching(graph, partition="part", backend="treesolve")


def test_weights_that_have_no_order_or_too_many_digits():
    graph = nx.DiGraph([(0, 1, {"weight": float("nan")})])
    with pytest.raises(ValueError, match=r"\(0, 1\) is NaN"):
        nx.maximum_branching(graph, backend="treesolve")
    graph.add_weighted_edges_from([(0, 1, 0.3), (1, 0, 0.2), (1, 2, 0.1), (0, 2, 1e30)])
    with pytest.warns(InputWarning, match="too many digits"):
        nx.minimum_spanning_arborescence(graph, backend="treesolve")
    graph.edges[0, 2]["weight"] = float("inf")
    tree = nx.minimum_spanning_arborescence(graph, backend="treesolve")
    assert set(tree.edges) == {(1, 0), (1, 2)}


def lightest_steiner_weight(graph, terminals):
    others = [node for node in graph if node not in terminals]
    sizes = range(len(others) + 1)
    extras = itertools.chain(*(itertools.combinations(others, k) for k in sizes))
    parts = (graph.subgraph([*terminals, *extra]) for extra in extras)
    trees = (nx.minimum_spanning_tree(it) for it in parts if nx.is_connected(it))
    return min(tree.size("weight") for tree in trees)


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph])
def test_steiner_trees_are_the_lightest(kind):
    weights = [lambda draws: draws.randint(0, 4), lambda draws: draws.random()]
    graphs = (seeded(seed, kind, weights) for seed in range(60))
    for graph in filter(nx.is_connected, graphs):
        terminals = list(graph)[: max(2, len(graph) // 2)]
        tree = steiner_tree(graph, iter(terminals), backend="treesolve")
        assert type(tree) is kind
        assert nx.is_tree(tree)
        assert nx.is_frozen(tree)
        assert {node for node in tree if tree.degree(node) == 1} <= set(terminals)
        assert set(terminals) <= set(tree)
        assert all(tree.edges[edge] is graph.edges[edge] for edge in tree.edges)
        lightest = lightest_steiner_weight(graph, terminals)
        assert tree.size("weight") == pytest.approx(lightest)
        assert lightest <= steiner_tree(graph, terminals).size("weight") + 1e-9


def test_with_no_time_a_steiner_tree_is_as_light_as_networkxs():
    graph = nx.grid_2d_graph(12, 12)
    draws = random.Random(0)
    nx.set_edge_attributes(graph, {e: draws.random() for e in graph.edges}, "weight")
    terminals = draws.sample(list(graph), 20)
    tree = steiner_tree(graph, terminals, backend="treesolve", time_limit=0)
    assert nx.is_tree(tree)
    assert same_weight(tree, steiner_tree(graph, terminals))


@pytest.mark.parametrize(
    ("graph", "arguments"),
    [
        (nx.path_graph(3), {"terminal_nodes": [1]}),
        (nx.path_graph(3), {"terminal_nodes": []}),
        (nx.path_graph(3), {"terminal_nodes": [0, 7]}),
        (nx.path_graph(3), {"terminal_nodes": [0, 2], "method": "best"}),
        (nx.path_graph(3, nx.DiGraph), {"terminal_nodes": [0, 2]}),
        (nx.Graph([(0, 1), (2, 3), (3, 4)]), {"terminal_nodes": [0, 1, 2, 3]}),
        (nx.Graph([(0, 1), (2, 3)]), {"terminal_nodes": [0, 1], "method": "kou"}),
    ],
)
def test_steiner_trees_at_the_margins(graph, arguments):
    ours = outcome(steiner_tree, graph, backend="treesolve", **arguments)
    theirs = outcome(steiner_tree, graph, **arguments)
    assert ours == theirs or nx.utils.graphs_equal(ours, theirs)


def test_a_function_as_the_weight_of_a_steiner_tree():
    tree = steiner_tree(
        nx.cycle_graph(4),
        [0, 1],
        lambda u, v, _: 9 if u + v == 1 else 1,
        backend="treesolve",
    )
    assert len(tree.edges) == 3

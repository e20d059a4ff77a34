"""Graphs come in from each library, and forests go back in its terms."""

import io
import subprocess
import sys
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.sparse import csgraph
from scipy.spatial.distance import cdist

import treesolve
from treesolve import Problem


@dataclass(frozen=True)
class Site:
    number: int

    def __str__(self):
        return "site"


def cheapest(problem):
    return problem.solve(minimize="cost")


def test_any_hashable_is_a_node_and_comes_back_as_itself():
    nodes = [1, "1", (0, 1), "*", "", 'a "b" #c', "x\ny", "\udc80", "é", 2.5]
    nodes += [Site(1), Site(2), frozenset({1}), b"1", "site~11", 0]
    graph = nx.path_graph(nodes)
    for index, node in enumerate(nodes):
        problem = Problem.from_networkx(graph).root(node).depth(node, max=0)
        father = problem.solve().father
        assert all(given is back for given, back in zip(nodes, father, strict=True))
        assert father[node] is node
        assert all(father[nodes[i]] is nodes[i + 1] for i in range(index))
        again = treesolve.read(io.StringIO(problem.dumps()))
        assert len(again.nodes) == len(nodes)


def test_a_digraph_leads_from_father_to_child_unless_told():
    graph = nx.DiGraph([("a", "b"), ("b", "c")])
    away = Problem.from_networkx(graph).solve()
    toward = Problem.from_networkx(graph, direction="toward").solve()
    assert away.father == {"a": "a", "b": "a", "c": "b"}
    assert toward.father == {"a": "b", "b": "c", "c": "c"}
    assert away.edges == toward.edges == list(graph.edges)
    assert list(toward.to_networkx().edges) == list(graph.edges)
    assert set(away.to_networkx("toward").edges) == {("b", "a"), ("c", "b")}


def test_attributes_come_back_as_copies(sites):
    sites.nodes["a"].update(colour="red", node_for_adding=1)
    sites.edges["a", "b"]["owner"] = "us"
    result = cheapest(Problem.from_networkx(sites).root("hub"))
    forest = result.to_networkx()
    assert type(forest) is nx.Graph
    assert nx.utils.graphs_equal(forest, nx.minimum_spanning_tree(sites))
    forest.edges["a", "b"]["owner"] = "them"
    assert sites.edges["a", "b"]["owner"] == "us"
    assert nx.is_arborescence(result.to_networkx("away"))


@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.MultiDiGraph])
def test_a_multigraph_gives_the_key_that_counted(kind):
    graph = kind()
    for key, weight in {"mid": 5, "low": 2, "high": 9}.items():
        graph.add_edge("a", "b", key=key, weight=weight, key_of=key)
    graph.add_edge("b", "b", weight=-3)
    problem = Problem.from_networkx(graph).root("a")
    assert cheapest(problem).edges == [("a", "b", "low")]
    dearest = problem.solve(maximize="cost")
    forest = dearest.to_networkx()
    assert type(forest) is kind
    assert list(forest.edges(keys=True, data="key_of")) == [("a", "b", "high", "high")]
    assert dearest.to_pandas()["key"].tolist() == [None, "high"]
    assert any("dropped 1 loop" in note for note in dearest.notes)


def test_a_stated_arc_is_not_mistaken_for_the_edge_beside_it(sites):
    sites.edges["hub", "a"]["owner"] = "us"
    problem = Problem.from_networkx(sites).root("hub").arc("a", "hub", 1)
    forest = cheapest(problem.edge(("new", 1), "c", 3)).to_networkx()
    assert forest.edges["hub", "a"] == {"weight": 1}
    assert forest.edges["c", ("new", 1)] == {"weight": 3}


def test_later_changes_touch_neither_a_problem_nor_a_result(sites):
    problem = Problem.from_networkx(sites).root("hub")
    sites.clear_edges()
    result = cheapest(problem)
    twin = problem.copy().depth(max=1)
    problem.edge("c", "d", 1)
    assert (result.cost, cheapest(twin).cost, cheapest(problem).cost) == (7, 20, 8)
    assert len(result.to_networkx().edges) == 3


def test_weights_by_name_function_or_none(sites):
    nx.set_edge_attributes(sites, 10, "length")
    assert cheapest(Problem.from_networkx(sites, "length")).cost == 30
    assert cheapest(Problem.from_networkx(sites, None)).cost == 3
    assert cheapest(Problem.from_networkx(nx.path_graph(5))).cost == 4

    def hiding(u, v, attributes):
        return None if {u, v} == {"a", "b"} else attributes["weight"]

    assert cheapest(Problem.from_networkx(sites, hiding)).cost == 7.5


def test_exact_numbers_stay_exact():
    weights = [2**60 + 2**20, Decimal(2**20), Fraction(2**21, 2), 2.0**20, 2**64]
    graph = nx.Graph((i, i + 1, {"weight": w}) for i, w in enumerate(weights))
    assert cheapest(Problem.from_networkx(graph)).cost == 2**60 + 2**64 + 2**22
    graph = nx.Graph([(0, 1, {"weight": Decimal("12345678901.234567")})])
    found = cheapest(Problem.from_networkx(graph)).solution
    assert found.exact_cost == Decimal("12345678901.234567")


def test_missing_and_infinite_weights(sites):
    del sites.edges["a", "b"]["weight"]
    sites.edges["b", "c"]["weight"] = float("inf")
    assert cheapest(Problem.from_networkx(sites, missing_cost="skip")).cost == 13.5
    assert cheapest(Problem.from_networkx(sites, missing_cost=0.5)).cost == 7
    sites.edges["a", "b"]["weight"] = -float("inf")
    problem = Problem.from_networkx(sites)
    assert problem.solve(maximize="cost").cost == 20
    with pytest.raises(ValueError, match=r"\('a', 'b'\) is -inf"):
        cheapest(problem)


def test_positions_demands_and_prizes_from_node_attributes():
    graph = nx.complete_graph(4)
    nx.set_node_attributes(graph, {0: (0, 0), 1: (1, 1), 2: (0, 1), 3: (1, 0)}, "pos")
    nx.set_node_attributes(graph, {1: 2.5, 2: 4}, "need")
    nx.set_node_attributes(graph, {3: 0.25}, "worth")
    crossed = Problem.from_networkx(graph).require(0, 1).require(2, 3)
    assert crossed.solve().status == "satisfiable"
    assert crossed.noncrossing().solve().status == "infeasible"
    problem = Problem.from_networkx(graph, demand="need", prize="worth").root(0)
    result = cheapest(problem)
    assert (result.cost, result.father[3]) == (2.25, None)
    assert result.to_pandas()["load"][0] == 7.5
    assert 3 not in result.to_networkx()


def test_with_no_root_the_trees_are_as_few_as_the_graph_allows():
    graph = nx.disjoint_union(nx.cycle_graph(4), nx.path_graph(3))
    graph.add_node("alone")
    problem = Problem.from_networkx(graph)
    assert cheapest(problem).trees == 3
    assert problem.solve(maximize="trees").trees == 8
    assert cheapest(problem.trees(5)).cost == 3


@pytest.mark.parametrize("form", ["csr", "csc", "coo", "lil", "dok", "dense"])
def test_a_matrix_gives_scipys_spanning_tree(form):
    draws = np.random.default_rng(1)
    dense = np.triu(draws.permutation(900).reshape(30, 30) + 1, 1)
    dense[draws.random((30, 30)) < 0.6] = 0
    matrix = dense if form == "dense" else sparse.csr_array(dense).asformat(form)
    tree = cheapest(Problem.from_scipy(matrix, directed=False)).to_scipy()
    expected = csgraph.minimum_spanning_tree(dense)
    assert (tree + tree.T != expected + expected.T).nnz == 0
    assert csgraph.connected_components(tree)[0] == 1


def test_zero_is_an_edge_where_scipy_says_so():
    stored = sparse.coo_matrix(([0, 2, 3], ([0, 1, 1], [1, 2, 2])), shape=(3, 3))
    result = cheapest(Problem.from_scipy(stored, nodes="xyz"))
    assert (result.father, result.cost) == ({"x": "x", "y": "x", "z": "y"}, 5)
    assert result.to_scipy().nnz == 2
    assert stored.nnz == 3
    assert cheapest(Problem.from_scipy(stored.toarray())).trees == 2
    masked = np.ma.masked_equal([[-1, 0], [-1, -1]], -1)
    assert cheapest(Problem.from_scipy(masked)).edges == [(0, 1)]


def test_a_table_gives_its_rows_back():
    frame = pd.DataFrame(
        {"a": [10, 10, 20, 10], "b": [20, 20, 30, 30], "km": [5, 3, 1, 9]},
        index=["p", "q", "r", "s"],
    ).assign(cost=list("wxyz"))
    problem = Problem.from_pandas(frame, "a", "b", "km").node(40).optional(40).root(10)
    result = cheapest(problem)
    table = result.to_pandas()
    assert table["node"].tolist() == [10, 20, 30, 40]
    assert table["father"].tolist() == [10, 10, 20, None]
    assert table["depth"].tolist() == [0, 1, 2, pd.NA]
    assert table["key"].tolist() == [None, "q", "r", None]
    assert table["cost_edge"][1:3].tolist() == ["x", "y"]
    assert table["cost"].sum() == result.cost == 4
    assert result.to_networkx().edges[10, 20] == {"km": 3, "cost": "x"}


@pytest.mark.parametrize("dtype", ["category", "string", object])
def test_columns_of_any_type(dtype):
    frame = pd.DataFrame({"source": ["a", "b"], "target": ["b", "c"]}, dtype=dtype)
    assert cheapest(Problem.from_pandas(frame)).edges == [("a", "b"), ("b", "c")]
    frame["weight"] = pd.array([2, None], dtype="Int64")
    assert cheapest(Problem.from_pandas(frame, missing_cost=5)).cost == 7


def test_points_as_an_array_a_dict_or_a_table():
    points = np.random.default_rng(2).random((40, 2)) * 100
    expected = csgraph.minimum_spanning_tree(cdist(points, points)).sum()
    table = pd.DataFrame(points, columns=["X", "Y"])
    for form in (points, np.asfortranarray(points), dict(enumerate(points)), table):
        result = cheapest(Problem.from_points(form))
        assert result.cost == pytest.approx(expected, abs=1e-4)
    forest = result.to_networkx()
    assert forest.size("weight") == pytest.approx(result.cost)
    assert forest.nodes[3]["pos"] == tuple(points[3])


def test_latitudes_give_metres():
    table = pd.DataFrame(
        {"lat": [0, 1, 50], "lon": [0, 0, 0], "prize": [None, None, 7]}, list("abc")
    )
    result = cheapest(Problem.from_points(table).root("a"))
    assert result.father == {"a": "a", "b": "a", "c": None}
    assert result.cost == pytest.approx(6371008.8 * np.pi / 180 + 7)


def test_arrays_cross_in_a_number_of_calls_that_does_not_follow_their_size():
    def calls(order):
        matrix = sparse.eye_array(order, k=1) * 1.5
        events = []
        sys.setprofile(lambda _frame, event, _argument: events.append(event))
        try:
            problem = Problem.from_scipy(matrix).demand(amount=np.ones(order))
            cheapest(problem.root(0)).to_scipy()
            Problem.from_points(np.ones((order, 2)))
        finally:
            sys.setprofile(None)
        return len(events)

    calls(10)
    assert calls(5000) < calls(10) + 500


def test_only_numpy_is_needed():
    script = """
import sys
sys.modules.update(networkx=None, scipy=None, pandas=None)
import treesolve
print(treesolve.Problem.from_points([(0, 0), (3, 4)]).solve(minimize="cost").cost)
print(treesolve.Problem.from_scipy([[0, 2], [0, 0]]).solve().father)
"""
    printed = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert printed == "5\n{0: 0, 1: 0}\n"


def test_two_columns_pair_nodes_with_amounts(sites):
    table = pd.DataFrame({"name": ["c", "a"], "kW": np.array([5, 2], np.uint64)})
    problem = Problem.from_networkx(sites).demand(table["name"], table["kW"])
    assert problem.dumps().count("demand c 5\ndemand a 2\n") == 1


def test_views_of_a_graph(sites):
    view = sites.subgraph(["c", "a", "hub"])
    assert cheapest(Problem.from_networkx(view)).cost == 6.5
    backward = nx.reverse_view(nx.MultiDiGraph([(0, 1), (1, 2)]))
    assert Problem.from_networkx(backward).solve().roots == [2]

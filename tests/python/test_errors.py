"""Bad input raises a usual exception that names the node or the edge."""

import io

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import treesolve
from treesolve import Problem

NAN = float("nan")


@pytest.mark.parametrize(
    ("weight", "kind", "words"),
    [
        (NAN, ValueError, "NaN"),
        (None, ValueError, "missing"),
        (1e30, ValueError, "too large"),
        (10**400, ValueError, "too large"),
        ("3", TypeError, "no number"),
        ((1, 2), TypeError, "no number"),
        (1j, TypeError, "no number"),
    ],
)
def test_a_bad_weight_names_its_edge(sites, weight, kind, words):
    sites.edges["a", "b"]["weight"] = weight
    with pytest.raises(kind, match=rf"edge \('a', 'b'\) .*{words}"):
        Problem.from_networkx(sites)


def test_a_missing_attribute_names_an_edge_and_what_there_is(sites):
    with pytest.raises(ValueError, match=r"'km'.*\('hub', 'a'\) has \['weight'\]"):
        Problem.from_networkx(sites, "km")
    graph = nx.MultiDiGraph([(1, 2, "k", {"km": 3}), (1, 2, "l", {})])
    with pytest.raises(ValueError, match=r"\(1, 2, 'l'\) is missing"):
        Problem.from_networkx(graph, "km")
    with pytest.raises(ValueError, match=r"choose one of \['km'\]"):
        Problem.from_networkx(graph).solve(minimize="cost")


def table(**columns):
    return pd.DataFrame({"source": [1, 2], "target": [2, 3], **columns}, ["p", "q"])


@pytest.mark.parametrize(
    ("make", "kind", "words"),
    [
        (lambda: Problem.from_networkx([(1, 2)]), TypeError, "networkx.Graph"),
        (lambda: Problem.from_networkx(nx.Graph()).solve(), ValueError, "no nodes"),
        (lambda: Problem.from_networkx(nx.Graph(), direction="up"), ValueError, "up"),
        (lambda: Problem.from_networkx(nx.Graph(), scale=0), ValueError, "scale"),
        (lambda: Problem.from_networkx(nx.Graph(), pos="at"), ValueError, "'at'"),
        (lambda: Problem.from_pandas(table(weight=[1, NAN])), ValueError, "row 'q'"),
        (lambda: Problem.from_pandas(table(target=[2, None])), ValueError, "row 'q'"),
        (lambda: Problem.from_pandas(table(), weight="km"), ValueError, "'km'"),
        (lambda: Problem.from_scipy(np.ones((2, 3))), ValueError, "square"),
        (lambda: Problem.from_scipy([[0, NAN], [1, 0]]), ValueError, r"\(0, 1\)"),
        (lambda: Problem.from_scipy(np.eye(2), nodes="aa"), ValueError, "'a'.*twice"),
        (lambda: Problem.from_scipy(np.eye(2), nodes="a"), ValueError, "1 nodes"),
        (lambda: Problem.from_points(np.ones((2, 3))), ValueError, "shape"),
        (lambda: Problem.from_points({"a": (0, NAN)}), ValueError, "y of node 'a'"),
        (lambda: Problem.from_points({"a": (0, 1, 2)}), ValueError, "'a'"),
        (lambda: Problem.from_points(table()), ValueError, "x and y"),
        (lambda: treesolve.read("no such file"), FileNotFoundError, "no such file"),
        (lambda: treesolve.read(io.StringIO("root a\narc a")), ValueError, ":2: "),
        (lambda: treesolve.read(io.StringIO("a b"), format="x"), ValueError, "'csv'"),
        (lambda: treesolve.generate(0, 0.5), ValueError, "order"),
    ],
)
def test_bad_graphs(make, kind, words):
    with pytest.raises(kind, match=words):
        make()


@pytest.mark.parametrize(
    ("ask", "kind", "words"),
    [
        (lambda p: p.root("moon"), ValueError, "unknown node 'moon'"),
        (lambda p: p.root(["a", "moon"]), ValueError, "unknown node 'moon'"),
        (lambda p: p.root(("a", "b")), ValueError, r"unknown node \('a', 'b'\)"),
        (lambda p: p.root(np.array([True])), TypeError, "mask"),
        (lambda p: p.precedes("a", 7), ValueError, "unknown node 7"),
        (lambda p: p.add("edge a d\ndegree moon ..2"), ValueError, "moon"),
        (lambda p: p.add("degre * ..2"), ValueError, "did you mean `degree`"),
        (lambda p: p.degree(), TypeError, "min, max"),
        (lambda p: p.degree(max=-1), ValueError, "max"),
        (lambda p: p.degree(max=1.5), ValueError, "whole"),
        (lambda p: p.depth(min=3, max=2), ValueError, "above"),
        (lambda p: p.demand({"a": 1, "b": -1}), ValueError, "node 'b' is negative"),
        (lambda p: p.demand("a", 1 / 3), ValueError, "node 'a' has more than 6"),
        (lambda p: p.demand(amount=[1, 2]), ValueError, "2 amounts for 4 nodes"),
        (lambda p: p.prize("a", NAN), ValueError, "node 'a' is missing or NaN"),
        (lambda p: p.prize("a"), TypeError, "amount"),
        (lambda p: p.arc("a", "new", NAN), ValueError, r"\('a', 'new'\)"),
        (lambda p: p.arc("new", None), ValueError, "None"),
        (lambda p: p.node("new", 1), ValueError, "y of node 'new'"),
        (lambda p: p.distances("manhattan"), ValueError, "manhattan"),
        (lambda p: p.copy().noncrossing().solve(), ValueError, "`hub` has none"),
        (lambda p: p.solve(minimize="weight"), ValueError, "'weight'"),
        (lambda p: p.solve(minimize="cost", maximize="cost"), ValueError, "both"),
        (lambda p: p.solve(timeout=1), TypeError, "'timeout'"),
        (lambda p: p.solve(time_limit=NAN), ValueError, "time_limit"),
        (lambda p: p.solve(threads=0), ValueError, "threads"),
        (lambda p: p.solve(seed=-1), ValueError, "seed"),
        (lambda p: p.solve(shard=(3, 2)), ValueError, "shard"),
        (lambda p: p.solve(search="best"), ValueError, "'first-fail'"),
        (lambda p: p.solve(best=2), ValueError, "objective"),
        (lambda p: p.solutions(limit=0), ValueError, "limit"),
        (lambda p: p.solve().dumps("pdf"), ValueError, "'pdf'"),
        (lambda p: p.check({"moon": None}), ValueError, "unknown node 'moon'"),
        (lambda p: p.check({"hub": "hub"}), ValueError, "a has no father"),
    ],
)
def test_a_bad_request_leaves_the_problem_as_it_was(sites, ask, kind, words):
    problem = Problem.from_networkx(sites)
    before = problem.dumps()
    with pytest.raises(kind, match=words):
        ask(problem)
    assert problem.copy().dumps() == before


def test_messages_name_arguments_and_not_flags():
    text = io.StringIO("from,to,p,q\na,--b,1,2\n")
    with pytest.raises(ValueError, match="cost='none'") as caught:
        treesolve.read(text).solve(minimize="cost")
    assert "--" not in str(caught.value)


def test_an_empty_list_is_no_node_and_not_every_node(sites):
    assert Problem.from_networkx(sites).degree([], max=0).solve().trees == 1


def test_costs_that_do_not_add_up_name_the_largest(sites):
    sites.add_edge("c", "far", weight=1e21)
    assert Problem.from_networkx(sites).solve(minimize="cost").cost == 10**21 + 7
    sites.add_edge("a", "far", weight=9e20)
    with pytest.raises(
        ValueError, match="between `(c|far)` and `(c|far)`.*scale=0.001"
    ):
        Problem.from_networkx(sites).cable(9, 2).solve(maximize="cost")

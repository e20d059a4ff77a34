"""Any warning that a test does not expect is an error: see pyproject.toml."""

import io
import math
import random
import warnings

import networkx as nx
import pytest

import treesolve
from treesolve import InputWarning, Problem


def triangle(*weights):
    ends = [(0, 1), (1, 2), (0, 2)]
    return nx.Graph((*pair, {"weight": w}) for pair, w in zip(ends, weights))


def test_floats_round_as_their_digits_do_in_a_file():
    draws = random.Random(0)
    weights = [0.0000005, -0.0000005, 1.0000015, 2.5000005, 0.1 + 0.2, 1e12 + 0.1]
    weights += [round(draws.uniform(-9, 9), 7) for _ in range(300)]
    graph = nx.DiGraph(("r", i, {"weight": w}) for i, w in enumerate(weights))
    text = "".join(f"arc {i} r {weight!r}\n" for i, weight in enumerate(weights))
    with pytest.warns(InputWarning, match="rounded"):
        of_file = treesolve.read(io.StringIO(text))
    arcs = [
        [line for line in problem.dumps().splitlines() if line.startswith("arc")]
        for problem in (Problem.from_networkx(graph), of_file)
    ]
    assert arcs[0] == arcs[1]
    assert arcs[0][:2] == ["arc 0 r 0.000001", "arc 1 r -0.000001"]


def test_lost_digits_warn_at_the_callers_line_and_scale_keeps_them():
    graph = triangle(3e-9, 1e-9, 2e-9)
    with pytest.warns(InputWarning, match=r"\(0, 1\) costs 0, not 3e-09") as caught:
        result = Problem.from_networkx(graph).solve(minimize="cost")
    assert caught[0].filename == __file__
    assert "could change the answer" in result.notes[-1]
    result = Problem.from_networkx(graph, scale=1e9).solve(minimize="cost")
    assert result.cost == 3
    assert result.to_scipy().sum() == pytest.approx(3e-9)


def test_harmless_rounding_is_silent():
    irrational = Problem.from_networkx(triangle(math.pi, math.e, math.tau))
    assert irrational.solve(minimize="cost").cost == 5.859875
    tied = Problem.from_networkx(triangle(1 / 3, 1 / 3, 1 / 3)).degree(max=2)
    assert tied.solve(maximize="cost").cost == 0.666666
    noisy = Problem.from_networkx(triangle(0.1 + 0.2, 1.1 * 3, 5)).cost(max=3.6)
    assert noisy.demand(amount=0.1 + 0.2).solve(minimize="cost").cost == 3.6
    assert Problem.from_networkx(triangle(3e-9, 1e-9, 2e-9)).count().solutions == 9


def test_a_rule_on_rounded_costs_warns():
    problem = Problem.from_networkx(triangle(1.0000004, 1, 7)).cost(max=2)
    with pytest.warns(InputWarning):
        assert problem.solve().cost == 2


@pytest.mark.parametrize("sense", ["minimize", "maximize"])
def test_a_forest_that_rounding_spoils_never_passes_in_silence(sense):
    warned = 0
    for seed in range(60):
        draws, graph = random.Random(seed), nx.complete_graph(6)
        for attributes in graph.edges.values():
            attributes["weight"] = 1 + draws.random() * 4e-6
        best = getattr(nx, f"{sense[:5]}um_spanning_tree")(graph).size("weight")
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            forest = Problem.from_networkx(graph).solve(**{sense: "cost"}).to_networkx()
        assert bool(caught) == (abs(forest.size("weight") - best) > 1e-12), seed
        warned += bool(caught)
    assert 0 < warned < 60

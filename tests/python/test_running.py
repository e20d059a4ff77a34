"""Callbacks, iterators, threads, Ctrl-C and pickles."""

import copy
import os
import pickle
import signal
import threading
import time
from itertools import islice

import networkx as nx
import psutil
import pytest

from treesolve import Problem


def test_the_callback_sees_each_improvement_on_the_callers_thread(hard):
    costs, threads = [], set()

    def note(solution):
        costs.append(solution.cost)
        threads.add(threading.current_thread())
        assert hard.check(solution.father).cost == solution.cost
        return len(costs) == 3 or len(costs)

    result = hard.solve(on_solution=note, threads=2)
    assert costs[0] > costs[1] > costs[2] >= result.cost
    assert (len(costs), threads) == (3, {threading.current_thread()})
    assert (result.status, result.interrupted) == ("satisfiable", False)


def threads_fall_to(count):
    deadline = time.monotonic() + 30
    while psutil.Process().num_threads() > count and time.monotonic() < deadline:
        time.sleep(0.01)
    return psutil.Process().num_threads() <= count


def test_an_exception_in_the_callback_ends_the_search(hard):
    before = psutil.Process().num_threads()
    with pytest.raises(ZeroDivisionError) as still_held:
        hard.solve(on_solution=lambda _: 1 / 0, threads=2)
    assert threads_fall_to(before), still_held


@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c_from_another_thread_keeps_the_best_forest(hard, threads):
    """That thread could not run if the search held the interpreter's lock."""
    costs = []
    interrupt = threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT))

    def note(solution):
        if not costs:
            interrupt.start()
        costs.append(solution.cost)

    result = hard.solve(on_solution=note, threads=threads)
    assert (result.status, result.interrupted) == ("satisfiable", True)
    assert result.bound < hard.check(result.father).cost == result.cost <= costs[-1]


def test_ctrl_c_ends_a_count_and_a_loop():
    problem = Problem.from_networkx(nx.complete_graph(30))
    threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
    result = problem.count()
    assert (result.interrupted, result.complete) == (True, False)
    threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        sum(1 for _ in problem.solutions())


def test_limits_of_time_and_gap(hard):
    assert hard.solve(time_limit=0).status == "unknown"
    result = hard.solve(gap=95)
    assert result.status == "satisfiable"
    assert 0 < result.gap <= 95
    assert result.gap == pytest.approx(100 * (1 - result.bound / result.cost))


def test_the_progress_line(hard, sites, capsys):
    Problem.from_networkx(sites).solve(minimize="cost")
    assert capsys.readouterr().err == ""
    hard.solve(progress=True, on_solution=lambda _: time.sleep(0.3), time_limit=4)
    *news, last = capsys.readouterr().err.splitlines()
    assert any("gap" in line and "bound" in line for line in news)
    assert "satisfiable: 1 tree, cost" in last


def test_the_iterator_gives_each_solution_once():
    problem = Problem.from_networkx(nx.complete_graph(5)).root(0)
    solutions = problem.solutions()
    assert solutions.result is None
    found = [tuple(solution.father.values()) for solution in solutions]
    assert len(found) == len(set(found)) == 5**3 == problem.count().solutions
    assert solutions.result.complete
    few = problem.solutions(limit=7)
    assert (len(list(few)), few.result.complete) == (7, False)


def test_the_iterator_is_lazy_and_ends_its_search_when_dropped():
    problem = Problem.from_networkx(nx.complete_graph(30))
    with problem.solutions() as solutions:
        assert len(list(islice(solutions, 5))) == 5
    assert not solutions.result.complete
    assert next(solutions, None) is None
    before = psutil.Process().num_threads()
    assert next(problem.solutions()).trees == 1
    assert threads_fall_to(before)


def test_the_best_few_are_networkxs_too():
    graph = nx.complete_graph(5)
    for rank, attributes in enumerate(graph.edges.values()):
        attributes["weight"] = rank * 7 % 11
    expected = [t.size("weight") for t in islice(nx.SpanningTreeIterator(graph), 12)]
    result = Problem.from_networkx(graph).root(0).solve(minimize="cost", best=12)
    assert result.status == "optimal"
    assert [solution.cost for solution in result.ranked] == expected


def test_an_infeasible_result_has_its_reason_and_conflict(sites):
    problem = Problem.from_networkx(sites).root("hub").degree(max=3)
    result = problem.depth(max=1).precedes("c", "a").solve()
    assert (result.status, result.father, result.cost) == ("infeasible", None, None)
    assert (result.conflict, result.minimal) == (["depth * ..1", "precedes c a"], True)
    assert result._repr_svg_() is None
    with pytest.raises(ValueError, match="infeasible"):
        result.to_networkx()
    backward = Problem.from_networkx(nx.DiGraph([("a", "hub")])).root("hub").solve()
    assert "1 node reaches no root: a" in backward.reason
    assert "direction=" in backward.reason
    assert backward.conflict == []


@pytest.mark.parametrize(
    "twin", [copy.deepcopy, lambda it: pickle.loads(pickle.dumps(it))]
)
def test_pickles(sites, hard, twin):
    sites.edges["a", "b"]["owner"] = "us"
    problem = Problem.from_networkx(sites, lambda u, v, of: of["weight"]).root("hub")
    result = problem.solve(minimize="cost", best=2)
    assert twin(problem).depth(max=1).solve(minimize="cost").cost == 20
    back = twin(result)
    assert (back.father, back.stats) == (result.father, result.stats)
    assert back.dumps("json") == result.dumps("json")
    assert back.to_networkx().edges["a", "b"]["owner"] == "us"
    assert twin(result.ranked[1]).cost == 7.5
    assert twin(problem.trees(2).solve()).conflict == ["trees 2"]
    assert twin(hard).dumps() == hard.dumps()

#!/usr/bin/env python3
"""Time the NetworkX back end beside NetworkX, and print a Markdown table.

It needs an installed `treesolve`. Times are CPU times of the process, each the median
of `--runs` runs on a fresh copy of the graph, and they include all conversion.
"""

import argparse
import gc
import math
import random
import statistics
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, TypeAlias

import networkx as nx

Graph: TypeAlias = "nx.Graph[Any]"
Algorithm: TypeAlias = Callable[..., Graph]


def weighted(graph: Graph, weight: Callable[[], float]) -> Graph:
    for _, _, attributes in graph.edges(data=True):
        attributes["weight"] = weight()
    return graph


def cases(order: int, seed: int) -> Iterator[tuple[str, str, Algorithm, Graph]]:
    draws = random.Random(seed)
    weights: dict[str, Callable[[], float]] = {
        "whole": partial(draws.randint, 1, 1000),
        "float": draws.random,
    }
    for kind, weight in weights.items():
        graph = weighted(nx.complete_graph(order, nx.DiGraph), weight)
        for name in (
            "minimum_spanning_arborescence",
            "maximum_spanning_arborescence",
            "maximum_branching",
        ):
            yield name, f"complete, {order} nodes, {kind}", getattr(nx, name), graph
    # With no circuit to contract, NetworkX is at its fastest.
    acyclic = weighted(nx.DiGraph(nx.complete_graph(order).edges), weights["whole"])
    name = "minimum_spanning_arborescence"
    yield name, f"acyclic, {order} nodes, whole", getattr(nx, name), acyclic
    for side, terminals in ((15, 10), (30, 30)):
        grid = weighted(nx.grid_2d_graph(side, side), weights["whole"])
        joined = draws.sample(list(grid), terminals)
        steiner = partial(nx.approximation.steiner_tree, terminal_nodes=joined)
        description = f"{side} by {side} grid, {terminals} terminals"
        yield "steiner_tree", description, steiner, grid


def measure(
    algorithm: Algorithm, graph: Graph, backend: str, runs: int
) -> tuple[float, float]:
    """The seconds that it takes, and the weight of its answer."""
    seconds = []
    for _ in range(runs):
        fresh = graph.copy()
        gc.collect()
        start = time.process_time()
        answer = algorithm(fresh, backend=backend)
        seconds.append(time.process_time() - start)
    return statistics.median(seconds), answer.size("weight")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--order", type=int, default=150)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--runs", type=int, default=1)
    arguments = parser.parse_args()
    # The first call imports the package.
    nx.maximum_branching(nx.path_graph(2, nx.DiGraph), backend="treesolve")
    print("| function | graph | NetworkX, s | treesolve, s | times as fast | weight |")
    print("|---|---|---|---|---|---|")
    for name, description, algorithm, graph in cases(arguments.order, arguments.seed):
        slow, theirs = measure(algorithm, graph, "networkx", arguments.runs)
        fast, ours = measure(algorithm, graph, "treesolve", arguments.runs)
        change = "same" if math.isclose(ours, theirs) else f"{ours / theirs - 1:+.1%}"
        times = f"{slow:.3g} | {fast:.3g} | {slow / fast:.4g}"
        print(f"| `{name}` | {description} | {times} | {change} |", flush=True)


if __name__ == "__main__":
    main()

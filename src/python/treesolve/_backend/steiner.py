"""Steiner trees."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable
from typing import Any

import networkx as nx
import numpy as np

from .._numbers import refuse
from .weighted import Weighted


def steiner_tree(
    G: nx.Graph[Any],
    terminal_nodes: Iterable[Hashable],
    weight: Hashable = "weight",
    method: str | None = None,
    *,
    time_limit: float | None = 10,
    threads: int = 1,
) -> nx.Graph[Any]:
    """The lightest tree if there is time to prove it, and at worst that of `method`."""
    edges = Weighted(G, weight, 1)
    if method not in (None, "mehlhorn", "kou"):
        raise ValueError(f"{method} is not a valid choice for an algorithm.")
    terminals = dict.fromkeys(terminal_nodes)
    if not terminals:
        raise ValueError("sources must not be empty")
    for node in terminals:
        if node not in G:
            raise nx.NodeNotFound(f"Node {node} not found in graph")
    refuse(edges.weights < 0, edges.describe, "is negative")
    usable: nx.Graph[Any] = nx.Graph()
    usable.add_nodes_from(G)
    usable.add_edges_from(map(edges.ends, np.flatnonzero(edges.is_usable).tolist()))
    parts = list(nx.connected_components(usable))
    if method == "kou" and len(parts) > 1:
        raise nx.NetworkXError("G is not a connected graph.")
    # As Mehlhorn's method does, it gives a tree in each component that has terminals.
    part_of = {node: index for index, part in enumerate(parts) for node in part}
    roots = {part_of[node]: node for node in terminals}
    problem = edges.problem(edges.weights, directed=False)
    problem.root(list(roots.values())).optional().terminal(list(terminals))
    result, rows = edges.solve(problem, time_limit=time_limit, threads=threads)
    if result.status != "optimal":
        rival = _approximation(edges, terminals, method)
        weighs = [math.fsum(edges.weights[tree].tolist()) for tree in (rows, rival)]
        rows = rival if result.solution is None or weighs[1] < weighs[0] else rows
    rows = _without_idle_leaves(edges, rows, terminals)
    keys = edges.origin.edge_keys
    chosen: Any = [(*edges.ends(row), *([keys[row]] if keys else ())) for row in rows]
    return G.edge_subgraph(chosen)


def _simple_graph(edges: Weighted, rows: Iterable[int]) -> nx.Graph[Any]:
    """Of parallel edges, it keeps the last."""
    graph: nx.Graph[Any] = nx.Graph()
    for row in rows:
        graph.add_edge(*edges.ends(row), weight=edges.weights[row].item(), row=row)
    return graph


def _rows_of(graph: nx.Graph[Any]) -> list[int]:
    return [attributes["row"] for _, _, attributes in graph.edges(data=True)]


def _approximation(
    edges: Weighted, terminals: Iterable[Hashable], method: str | None
) -> list[int]:
    dearest_first = edges.rows[np.argsort(-edges.weights[edges.rows])]
    graph = _simple_graph(edges, dearest_first.tolist())
    rows = []
    for part in nx.connected_components(graph):
        if len(joined := part.intersection(terminals)) > 1:
            tree = nx.approximation.steiner_tree(
                graph.subgraph(part).copy(), joined, method=method, backend="networkx"
            )
            rows += _rows_of(tree)
    return rows


def _without_idle_leaves(
    edges: Weighted, rows: list[int], terminals: Iterable[Hashable]
) -> list[int]:
    """An optimum may hold leaves that are no terminals, on edges that weigh nothing."""
    tree, kept = _simple_graph(edges, rows), set(terminals)
    pending = list(tree)
    while pending:
        node = pending.pop()
        if node in tree and node not in kept and len(tree[node]) <= 1:
            pending.extend(tree[node])
            tree.remove_node(node)
    return _rows_of(tree)

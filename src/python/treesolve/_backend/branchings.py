"""Optimal branchings and spanning arborescences."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any, Literal

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from .weighted import Weighted

_Roots = Literal["free", "dear", "one"]
"""Roots cost nothing, or cost as much as `minimal_branching` makes them, or are one."""


def _branching(
    graph: nx.Graph[Any],
    attr: Hashable,
    default: object,
    preserve_attrs: bool,
    partition: Hashable,
    sign: int,
    roots: _Roots,
) -> nx.Graph[Any]:
    kind = "minimum" if sign > 0 else "maximum"
    branching = graph.__class__()
    branching.add_nodes_from(graph)
    if roots == "one" and not (graph and graph.is_directed()):
        # It raises what NetworkX does for an empty or an undirected graph.
        nx.is_arborescence(branching)
    edges = Weighted(graph, attr, default, sign)
    if not graph:
        return branching
    is_included = _apply_partition(edges, partition)
    weights = edges.weights
    if roots == "dear" and (finite := weights[np.isfinite(weights)]).size:
        # NetworkX's own reward for each edge that is taken.
        weights = weights - (2 * finite.max() + 1 - finite.min())
    if roots != "one":
        edges.is_usable &= (weights < 0) | is_included
    problem = edges.problem(weights, directed=True)
    may_be_root = np.ones(len(graph), bool)
    may_be_root[edges.heads[is_included]] = False
    problem.root(edges.labels.objects(np.flatnonzero(may_be_root)).tolist())
    if roots == "one":
        problem.trees(1)
    result, rows = edges.solve(problem)
    if result.solution is None or not set(rows) >= set(np.flatnonzero(is_included)):
        style = "spanning arborescence" if roots == "one" else "branching"
        raise nx.NetworkXException(f"No {kind} {style} in G.")
    kept: Any = (edges.data[row] if preserve_attrs else {} for row in rows)
    branching.add_edges_from(
        (*edges.ends(row), {**attributes, attr: edges.given[row]})
        for row, attributes in zip(rows, kept)
    )
    return branching


def _apply_partition(edges: Weighted, partition: Hashable) -> NDArray[np.bool_]:
    """Bars the excluded edges and the rivals of the included ones, which it gives."""
    if partition is None:
        return np.zeros(len(edges.data), bool)
    states = [attributes.get(partition) for attributes in edges.data]
    is_included, is_excluded = (
        np.array([state == wanted for state in states], bool)
        for wanted in (nx.EdgePartition.INCLUDED, nx.EdgePartition.EXCLUDED)
    )
    has_rival = np.isin(edges.heads, edges.heads[is_included]) & ~is_included
    edges.is_usable &= ~(is_excluded | has_rival)
    return is_included


def _with_networkx_signature(sign: int, roots: _Roots) -> Any:
    def algorithm(
        G: nx.Graph[Any],
        attr: Hashable = "weight",
        default: object = 1,
        preserve_attrs: bool = False,
        partition: Hashable = None,
    ) -> nx.Graph[Any]:
        return _branching(G, attr, default, preserve_attrs, partition, sign, roots)

    return algorithm


minimum_branching = _with_networkx_signature(1, "free")


maximum_branching = _with_networkx_signature(-1, "free")


minimal_branching = _with_networkx_signature(1, "dear")


minimum_spanning_arborescence = _with_networkx_signature(1, "one")


maximum_spanning_arborescence = _with_networkx_signature(-1, "one")

"""The NetworkX back end: `nx.minimum_spanning_arborescence(G, backend="treesolve")`.

Each function has the signature of NetworkX's own, and takes its graphs as they are.
"""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable
from typing import Any, Literal

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from ._inputs import networkx_edges, weights_by
from ._messages import as_warning, warn_of
from ._numbers import finest_integers, number_array, refuse
from ._origin import NetworkxOrigin
from ._problem import Problem
from ._result import Result
from ._sources import GraphSource

_Roots = Literal["free", "dear", "one"]


def convert_from_nx(graph: nx.Graph[Any], *_: object, **__: object) -> nx.Graph[Any]:
    return graph


def convert_to_nx(result: object, **_: object) -> object:
    return result


class _Weighted:
    """The edges of a graph, with weights of which the least sum is sought."""

    def __init__(
        self, graph: nx.Graph[Any], attr: Hashable, default: object, sign: int = 1
    ) -> None:
        # Nothing was converted, and NetworkX would warn at each use of its cache.
        cache = getattr(graph, "__networkx_cache__", None) or {}
        cache.get("backends", {}).pop("treesolve", None)
        self.labels, self.tails, self.heads, keys, self.data = networkx_edges(graph)
        self.origin = NetworkxOrigin(edge_keys=keys, edge_attributes=self.data)
        if callable(attr):
            self.given = weights_by(
                attr, self.labels, self.tails, self.heads, self.data
            )
        else:
            self.given = [attributes.get(attr, default) for attributes in self.data]
        weights = number_array(self.given, self.describe)
        rough = weights.astype(np.float64)
        is_small = weights.dtype == np.int64 and np.abs(rough).max(initial=0) < 2**60
        self.weights = (weights if is_small else rough) * sign
        refuse(np.isnan(rough), self.describe, "is NaN")
        refuse(
            self.weights == -np.inf, self.describe, "is infinite, so nothing is best"
        )
        self.is_usable = (self.tails != self.heads) & np.isfinite(rough)
        self.rows = np.empty(0, np.int64)
        self._error = 0.0

    def ends(self, row: int) -> tuple[Any, Any]:
        return self.labels.nodes[self.tails[row]], self.labels.nodes[self.heads[row]]

    def describe(self, row: int) -> str:
        return f"the weight of {self.origin.describe(row, *self.ends(row))}"

    def problem(self, weights: NDArray[Any], *, directed: bool) -> Problem:
        """On the usable edges, at all the digits of their `weights` that fit."""
        self.rows = rows = np.flatnonzero(self.is_usable)
        costs, self._error = finest_integers(weights[rows], len(self.labels))
        source = GraphSource(
            origin=NetworkxOrigin(
                directed=directed, edge_keys=None, edge_attributes=()
            ),
            children=self.heads[rows],
            fathers=self.tails[rows],
            costs=costs,
        )
        return Problem._of(self.labels, source)

    def solve(self, problem: Problem, **options: Any) -> tuple[Result, list[int]]:
        """The result, and the rows of its edges."""
        result = problem.solve(minimize="cost", **options)
        if result.interrupted:
            raise KeyboardInterrupt
        rows = self.rows[result._picks().picked if result.solution else []]
        if len(rows) and self._error > 1e-12 * np.abs(self.weights[rows]).sum(
            dtype=float
        ):
            text = (
                "the weights span too many digits, and rounding could change the answer"
            )
            warn_of(
                [as_warning(text + ": remove the edges that only stand for no edge")]
            )
        return result, sorted(rows.tolist())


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
    edges = _Weighted(graph, attr, default, sign)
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


def _apply_partition(edges: _Weighted, partition: Hashable) -> NDArray[np.bool_]:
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
    edges = _Weighted(G, weight, 1)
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


def _simple_graph(edges: _Weighted, rows: Iterable[int]) -> nx.Graph[Any]:
    """Of parallel edges, it keeps the last."""
    graph: nx.Graph[Any] = nx.Graph()
    for row in rows:
        graph.add_edge(*edges.ends(row), weight=edges.weights[row].item(), row=row)
    return graph


def _rows_of(graph: nx.Graph[Any]) -> list[int]:
    return [attributes["row"] for _, _, attributes in graph.edges(data=True)]


def _approximation(
    edges: _Weighted, terminals: Iterable[Hashable], method: str | None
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
    edges: _Weighted, rows: list[int], terminals: Iterable[Hashable]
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

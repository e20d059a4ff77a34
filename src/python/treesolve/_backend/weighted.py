"""A NetworkX graph on its way to the solver, and the rows of the edges that it picks."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from .._inputs.graphs import networkx_edges, weights_by
from .._messages import as_warning, warn_of
from .._numbers import finest_integers, number_array, refuse
from .._origin import NetworkxOrigin
from .._problem import Problem
from .._result import Result
from .._sources import GraphSource


class Weighted:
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

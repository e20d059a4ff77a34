"""The graph of a problem: a file's bytes, or arrays of edges."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._labels import Labels
from ._numbers import EXACT, LARGEST, Describe, Number, number_array, refuse
from ._origin import Origin

MissingCost: TypeAlias = Literal["skip"] | Number | None


class Arcs(NamedTuple):
    children: NDArray[np.int64]
    fathers: NDArray[np.int64]
    costs: NDArray[Any] | list[str]


def _no_numbers() -> NDArray[np.int64]:
    return np.empty(0, np.int64)


@dataclass(frozen=True, eq=False)
class FileSource:
    """It is read again for each model: roots and objectives bear on what it means."""

    content: bytes
    name: str
    settings: Mapping[str, object]
    warned: tuple[str, ...] = ()
    """The notes of its first reading."""

    def statements(
        self, labels: Labels, added: Mapping[str, object]
    ) -> _native.Statements:
        return _native.Statements.of_file(
            self.content, self.name, {**self.settings, **added}
        )


@dataclass(frozen=True, eq=False, kw_only=True)
class GraphSource:
    """The arrays hold the edges that can be picked."""

    origin: Origin = field(default_factory=Origin)
    rows: NDArray[np.int64] = field(default_factory=_no_numbers)
    """Where each edge stands in the origin."""
    children: NDArray[np.int64] = field(default_factory=_no_numbers)
    fathers: NDArray[np.int64] = field(default_factory=_no_numbers)
    weights: NDArray[Any] = field(default_factory=_no_numbers)
    """As the caller gave them."""
    costs: NDArray[Any] = field(default_factory=_no_numbers)
    """Scaled, and not yet rounded."""
    positions: NDArray[np.float64] = field(default_factory=lambda: np.empty((0, 2)))
    faults: Mapping[str | None, str] = field(default_factory=dict)
    """Why the edges make no sense under some objectives."""
    warned: tuple[str, ...] = ()

    @classmethod
    def of_edges(
        cls,
        labels: Labels,
        origin: Origin,
        ends: tuple[NDArray[Any], NDArray[Any]],
        weights: Any,
        *,
        missing_cost: MissingCost = None,
        scale: Number = 1,
    ) -> GraphSource:
        """From the numbers of the edges' ends, in the caller's order."""
        tails, heads = (end.astype(np.int64, copy=False) for end in ends)

        def describe(row: int) -> str:
            edge = origin.describe(
                row, labels.nodes[tails[row]], labels.nodes[heads[row]]
            )
            return f"the weight of {edge}"

        weights = _filled(number_array(weights, describe), missing_cost, describe)
        costs = _scaled(weights, scale)
        given = weights.astype(np.float64)
        is_edge = np.isfinite(given)
        is_large = is_edge & (np.abs(costs.astype(np.float64)) >= LARGEST)
        refuse(is_large, describe, "is too large: a cost must stay below 1e22")
        faults: dict[str | None, str] = {}
        if (is_bottomless := given == -np.inf).any():
            edge = describe(int(is_bottomless.argmax()))
            fault = f"{edge} is -inf, which is no edge only if the cost is maximized"
            others = (None, "minimize cost", "minimize trees", "maximize trees")
            faults = dict.fromkeys(others, fault)
        rows = np.flatnonzero(is_edge)
        is_toward = origin.direction == "toward"
        return cls(
            origin=origin,
            rows=rows,
            children=(tails if is_toward else heads)[rows],
            fathers=(heads if is_toward else tails)[rows],
            weights=weights[rows],
            costs=costs[rows],
            faults=faults,
        )

    @property
    def arcs(self) -> Arcs:
        is_text = self.costs.dtype == object
        costs = list(map(str, self.costs)) if is_text else self.costs
        return Arcs(self.children, self.fathers, costs)

    def statements(
        self, labels: Labels, added: Mapping[str, Any]
    ) -> _native.Statements:
        if added["objective"] in self.faults:
            raise ValueError(self.faults[added["objective"]])
        settings = {"undirected": not self.origin.directed, **added}
        if added["keep_rows"] and (keys := self.origin.keys(self.rows.tolist())):
            settings["rows"] = list(zip((self.rows + 1).tolist(), map(str, keys)))
        return _native.Statements.of_graph(
            labels.names, self.positions, self.arcs, settings
        )

    def describe(self, edge: int, labels: Labels) -> str:
        ends = [labels.nodes[self.fathers[edge]], labels.nodes[self.children[edge]]]
        tail, head = ends if self.origin.direction == "away" else reversed(ends)
        return self.origin.describe(int(self.rows[edge]), tail, head)

    def picked(
        self, fathers: NDArray[np.int64], lengths: NDArray[np.float64], dearest: bool
    ) -> NDArray[np.int64]:
        """For each node, the edge behind its pick of that length, or -1 if none is."""
        ways = [(self.children, self.fathers)]
        if not self.origin.directed:
            ways.append((self.fathers, self.children))
        is_link = self.children != self.fathers
        found = [np.flatnonzero(is_link & (fathers[low] == high)) for low, high in ways]
        nodes = np.concatenate([low[at] for (low, _), at in zip(ways, found)])
        edges = np.concatenate(found)
        ranks = np.argsort(self.costs[edges] * (-1 if dearest else 1), kind="stable")
        nodes, firsts = np.unique(nodes[ranks], return_index=True)
        edges = edges[ranks][firsts]
        # A statement may have added a better arc beside them.
        costs = self.costs[edges].astype(np.float64)
        is_it = np.isclose(costs, lengths[nodes], rtol=1e-15, atol=5.01e-7)
        picks = np.full(len(fathers), -1, np.int64)
        picks[nodes[is_it]] = edges[is_it]
        return picks


def _filled(
    weights: NDArray[Any], missing_cost: MissingCost, describe: Describe
) -> NDArray[Any]:
    """With the number for each NaN, or with infinity if those edges are skipped."""
    is_missing = np.isnan(weights.astype(np.float64))
    if missing_cost is None:
        advice = "is missing or NaN: give missing_cost='skip', or a number for it"
        refuse(is_missing, describe, advice)
        return weights
    stand_in = np.inf if missing_cost == "skip" else missing_cost
    filler = number_array([stand_in], lambda _: "missing_cost")
    refuse(np.isnan(filler.astype(np.float64)), lambda _: "missing_cost", "is NaN")
    if not is_missing.any():
        return weights
    filled = np.where(is_missing, filler, weights)
    return number_array(filled, describe)


def _scaled(weights: NDArray[Any], scale: Number) -> NDArray[Any]:
    factor = number_array([scale], lambda _: "scale").tolist()[0]
    if not 0 < float(factor) < np.inf:
        raise ValueError(f"scale must be a finite number above 0, not {scale!r}")
    if factor == 1:
        return weights
    is_large = weights.dtype == np.int64 and (np.abs(weights) >= 2**53).any()
    if weights.dtype != object and not is_large:
        with np.errstate(over="ignore"):
            return np.asarray(weights * float(factor))
    exact = Decimal(str(factor))
    return np.array([EXACT.multiply(it, exact) for it in weights.tolist()], object)

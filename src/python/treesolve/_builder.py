"""A typed method for each statement of the `.tree` format."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Mapping
from decimal import Decimal
from itertools import repeat
from typing import Any, Literal, Self, TypeAlias

import numpy as np

from . import _native, _options
from ._inputs.common import is_instance
from ._inputs.points import coordinates
from ._labels import Labels
from ._messages import rewording
from ._model import Model
from ._numbers import Number, text, texts, whole
from ._options import Measure
from ._sources import FileSource, GraphSource

Nodes: TypeAlias = Hashable | Iterable[Hashable] | None
"""One node; a list, set, array or other collection of nodes; or None for every node."""
Amounts: TypeAlias = Number | Iterable[Number]
Distances: TypeAlias = Literal["euclidean", "rounded", "geographic"]


class Builder:
    """Each method returns the problem, and leaves it as it was if it raises."""

    def __init__(self) -> None:
        self._source: FileSource | GraphSource = GraphSource()
        self._labels = Labels()
        self._lines: list[str] = []
        self._roots: list[str] = []
        self._objective: str | None = None
        self._last_model: Model | None = None

    def add(self, statements: str) -> Self:
        """Adds any `.tree` statements, one a line. They name a node by its `str`."""
        if not isinstance(statements, str):
            raise TypeError(f"statements must be text, not {statements!r}")
        lines = re.split(r"\r\n|\r|\n", statements)
        with rewording():
            names, objective = _native.declared(lines, self._labels.by_name)
        for name in names:
            self._labels.add(name)
        self._objective = objective or self._objective
        return self._state(lines)

    def node(
        self, node: Hashable, x: Number | None = None, y: Number | None = None
    ) -> Self:
        """Declares a node if it is new, and gives it a position if there is one."""
        place = (
            [] if x is None and y is None else coordinates([node], [(x, y)])[0].tolist()
        )
        return self._state(
            [" ".join(["node", *self._declare(node), *map(repr, place)])]
        )

    def arc(self, child: Hashable, father: Hashable, cost: Number = 0) -> Self:
        """`child` may pick `father`. New nodes are declared."""
        return self._link("arc", child, father, cost)

    def edge(self, one: Hashable, other: Hashable, cost: Number = 0) -> Self:
        """Each of the two may pick the other. New nodes are declared."""
        return self._link("edge", one, other, cost)

    def root(self, nodes: Nodes = None, cost: Amounts | None = None) -> Self:
        """These nodes may be roots, at a cost if one is given."""
        if cost is not None or isinstance(nodes, dict):
            return self._per_node("root", nodes, cost, exact=False, signed=True)
        numbers = self._numbers(nodes)
        if numbers is None:
            self._roots.append("*")
        for name in map(self._labels.names.__getitem__, numbers or ()):
            self._roots.append('"*"' if name == "*" else name)
        return self._state([])

    def distances(self, kind: Distances = "euclidean") -> Self:
        """Joins every two nodes with positions by an edge that costs their distance."""
        if kind not in (kinds := ("euclidean", "rounded", "geographic")):
            raise ValueError(f"distances must be one of {kinds}, not {kind!r}")
        return self._state([f"distances {kind}"])

    def trees(
        self,
        exactly: int | Iterable[int] | None = None,
        *,
        min: int | None = None,
        max: int | None = None,
    ) -> Self:
        """Limits the number of trees: to one number, to any of several, or to a range."""
        if exactly is None:
            return self._state([f"trees {_whole_range(min, max)}"])
        if min is not None or max is not None:
            raise TypeError("give a number of trees, or min and max, not both")
        counts = exactly if isinstance(exactly, Iterable) else [exactly]
        allowed = ",".join(str(whole(count, "a number of trees")) for count in counts)
        if not allowed:
            raise ValueError("no number of trees is allowed")
        return self._state([f"trees {allowed}"])

    def children(
        self, nodes: Nodes = None, *, min: int | None = None, max: int | None = None
    ) -> Self:
        """Limits how many other nodes pick each of these."""
        return self._about("children", nodes, _whole_range(min, max))

    def degree(
        self, nodes: Nodes = None, *, min: int | None = None, max: int | None = None
    ) -> Self:
        """Limits a node's children, plus 1 unless it is a root."""
        return self._about("degree", nodes, _whole_range(min, max))

    def depth(
        self, nodes: Nodes = None, *, min: int | None = None, max: int | None = None
    ) -> Self:
        """Limits the number of arcs from a node to its root."""
        return self._about("depth", nodes, _whole_range(min, max))

    def demand(self, nodes: Nodes = None, amount: Amounts | None = None) -> Self:
        """Sets demands, in place of 1: one amount, one for each node, or a mapping."""
        return self._per_node("demand", nodes, amount, exact=True, signed=False)

    def load(
        self,
        nodes: Nodes = None,
        *,
        min: Number | None = None,
        max: Number | None = None,
    ) -> Self:
        """Limits the demand of a node and of all below it."""
        return self._about("load", nodes, _decimal_range(min, max, signed=False))

    def capacity(self, nodes: Nodes = None, *, max: Amounts | None = None) -> Self:
        """Limits a node's load, unless it is a root."""
        return self._per_node("capacity", nodes, max, exact=True, signed=False)

    def cable(self, capacity: Number, price: Number) -> Self:
        """Adds a kind of cable. A pick costs its arc times the lowest price that fits."""
        kind = f"{text(capacity, 'the capacity')} {text(price, 'the price')}"
        return self._state([f"cable {kind}"])

    def reach(self, nodes: Nodes = None, *, max: Amounts | None = None) -> Self:
        """Limits the sum of the arcs' costs from a node up to its root."""
        return self._per_node("reach", nodes, max, exact=False, signed=True)

    def noncrossing(self) -> Self:
        """No two picks cross, drawn as straight segments between the positions."""
        return self._state(["noncrossing"])

    def require(self, one: Hashable, other: Hashable) -> Self:
        """One of the two picks the other."""
        return self._about_pair("require", one, other)

    def precedes(self, node: Hashable, ancestor: Hashable) -> Self:
        """Both are in the forest, and the second is a proper ancestor of the first."""
        return self._about_pair("precedes", node, ancestor)

    def incomparable(self, one: Hashable, other: Hashable) -> Self:
        """Neither is a proper ancestor of the other."""
        return self._about_pair("incomparable", one, other)

    def optional(self, nodes: Nodes = None) -> Self:
        """These nodes may stay out of the forest."""
        return self._about("optional", nodes)

    def prize(self, nodes: Nodes = None, amount: Amounts | None = None) -> Self:
        """These nodes are optional, and each adds its amount to the cost if it stays out."""
        return self._per_node("prize", nodes, amount, exact=False, signed=True)

    def terminal(self, nodes: Nodes = None) -> Self:
        """These nodes may not stay out, whatever `optional` or `prize` say."""
        return self._about("terminal", nodes)

    def cost(self, *, min: Number | None = None, max: Number | None = None) -> Self:
        """Limits the cost of the forest."""
        return self._state([f"cost {_decimal_range(min, max, signed=True)}"])

    def minimize(self, measure: Measure = "cost") -> Self:
        """Sets the objective, in place of any other."""
        self._objective = _options.objective(measure, None)
        return self

    def maximize(self, measure: Measure = "cost") -> Self:
        """Sets the objective, in place of any other."""
        self._objective = _options.objective(None, measure)
        return self

    def _model(self, objective: str | None = None) -> Model:
        objective = objective or self._objective
        model = self._last_model
        if model is None or model.objective != objective:
            stated = tuple(self._lines), tuple(self._roots), objective
            model = self._last_model = Model(self._source, self._labels.copy(), *stated)
        return model

    def _state(self, lines: Iterable[str]) -> Self:
        self._lines.extend(lines)
        self._last_model = None
        return self

    def _words(self, numbers: Iterable[int]) -> list[str]:
        return _native.words(list(map(self._labels.names.__getitem__, numbers)))

    def _declare(self, *nodes: Hashable) -> list[str]:
        if None in set(nodes):
            raise ValueError("None cannot be a node")
        words = []
        for node in nodes:
            number = self._labels.find(node)
            words += self._words([self._labels.add(node) if number is None else number])
            if number is None and self._labels.of_file:
                self._state([f"node {words[-1]}"])
        return words

    def _link(self, keyword: str, one: Hashable, other: Hashable, cost: Number) -> Self:
        what = f"the cost of the {keyword} {(one, other)!r}"
        amount = text(cost, what, exact=False, signed=True)
        return self._state([" ".join([keyword, *self._declare(one, other), amount])])

    def _numbers(self, nodes: Any) -> list[int] | None:
        """A tuple or a string is one node, since graphs have such nodes."""
        if nodes is None:
            return None
        is_one = isinstance(nodes, str | bytes | tuple) or not isinstance(
            nodes, Iterable
        )
        if is_one or (isinstance(nodes, Hashable) and nodes in self._labels.by_node):
            return [self._labels.number(nodes)]
        if is_instance(nodes, "pandas", "Series"):
            nodes = nodes.to_numpy()
        if isinstance(nodes, np.ndarray):
            if nodes.dtype == bool:
                raise TypeError("give nodes, and not a mask: see numpy.flatnonzero")
            nodes = nodes.tolist()
        return self._labels.numbers(nodes)

    def _about(self, keyword: str, nodes: Nodes, limits: str = "") -> Self:
        numbers = self._numbers(nodes)
        words = ["*"] if numbers is None else self._words(numbers)
        return self._state(
            map("{} {} {}".format, repeat(keyword), words, repeat(limits))
        )

    def _about_pair(self, keyword: str, one: Hashable, other: Hashable) -> Self:
        words = self._words(map(self._labels.number, (one, other)))
        return self._state([" ".join([keyword, *words])])

    def _per_node(
        self, keyword: str, nodes: Any, amounts: Any, *, exact: bool, signed: bool
    ) -> Self:
        """Takes one amount for all the nodes, one for each, or a mapping alone."""
        if amounts is None and _has_items(nodes):
            nodes, amounts = None, nodes
        if amounts is None:
            name = "max" if keyword in ("capacity", "reach") else "amount"
            raise TypeError(f"{keyword}() needs {name}=, or a dict of numbers by node")
        if isinstance(amounts, Mapping) and nodes is not None:
            raise TypeError(f"{keyword}() takes no nodes beside a mapping")
        if _has_items(amounts) and nodes is None:
            nodes, values = list(amounts.keys()), amounts.values
            amounts = values() if isinstance(amounts, Mapping) else values
        noun = "cost of the root" if keyword == "root" else f"{keyword} of node"
        numbers = self._numbers(nodes)
        if isinstance(amounts, str) or not isinstance(amounts, Iterable):
            subject = self._labels.nodes[numbers[0]] if numbers else "*"
            what = f"the {noun} {subject!r}"
            amount = text(amounts, what, exact=exact, signed=signed)
            words = ["*"] if numbers is None else self._words(numbers)
            return self._state(f"{keyword} {word} {amount}" for word in words)
        chosen = range(len(self._labels)) if numbers is None else numbers
        amounts = amounts if isinstance(amounts, np.ndarray) else list(amounts)
        if len(amounts) != len(chosen):
            raise ValueError(
                f"{keyword}: {len(amounts)} amounts for {len(chosen)} nodes"
            )

        def describe(position: int) -> str:
            return f"the {noun} {self._labels.nodes[chosen[position]]!r}"

        spelled = texts(amounts, describe, exact=exact, signed=signed)
        words = self._words(chosen)
        return self._state(map("{} {} {}".format, repeat(keyword), words, spelled))


def _has_items(value: object) -> bool:
    return isinstance(value, Mapping) or is_instance(value, "pandas", "Series")


def _whole_range(least: int | None, most: int | None) -> str:
    ends = {"min": least, "max": most}.items()
    return _range(*("" if it is None else str(whole(it, end)) for end, it in ends))


def _decimal_range(least: Number | None, most: Number | None, *, signed: bool) -> str:
    ends = {"min": least, "max": most}.items()
    return _range(
        *("" if it is None else text(it, end, signed=signed) for end, it in ends)
    )


def _range(least: str, most: str) -> str:
    if not least and not most:
        raise TypeError("give min, max or both")
    if least and most and Decimal(least) > Decimal(most):
        raise ValueError(f"min is {least}, which is above max, {most}")
    return f"{least}..{most}"

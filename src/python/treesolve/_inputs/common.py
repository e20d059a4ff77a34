"""What the ways in share."""

from __future__ import annotations

import sys
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from enum import Enum
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._labels import Labels
from .._origin import Origin
from .._sources import GraphSource


class Default(Enum):
    """An argument that was left out, where None has a meaning of its own."""

    AUTO = "auto"

    def __repr__(self) -> str:
        return "<auto>"


class Edges(NamedTuple):
    """A graph whose weights have not been judged yet."""

    labels: Labels
    origin: Origin
    ends: tuple[NDArray[Any], NDArray[Any]]
    weights: Any
    possible_weights: Sequence[Hashable] = ()
    """Numeric attributes, where nothing is named `weight` and each edge so costs 1."""

    def source(self, **costing: Any) -> GraphSource:
        source = GraphSource.of_edges(*self[:4], **costing)
        if not self.possible_weights:
            return source
        fault = (
            "no edge has a 'weight': choose one of "
            f"{list(self.possible_weights)} with weight=, or give weight=None"
        )
        return replace(source, faults={"minimize cost": fault, "maximize cost": fault})


def is_instance(value: object, module: str, *names: str) -> bool:
    """`isinstance` for a class of an optional package, which it does not import."""
    package = sys.modules.get(module)
    return package is not None and any(
        isinstance(value, getattr(package, name)) for name in names
    )


def expect(value: object, module: str, name: str) -> None:
    if not is_instance(value, module, name):
        raise TypeError(f"expected a {module}.{name}, not {type(value).__name__}")


def named(nodes: Iterable[Hashable] | None, order: int) -> Labels:
    """The caller's nodes for so many rows, or their numbers from 0."""
    if nodes is None:
        return Labels(range(order))
    given = nodes.tolist() if isinstance(nodes, np.ndarray) else list(nodes)
    if len(given) != order:
        raise ValueError(f"there are {len(given)} nodes for {order} rows")
    labels = Labels(given)
    if len(labels.by_node) < order or None in labels.by_node:
        # One by one, to name the node at fault.
        labels = Labels()
        for node in given:
            labels.add(node)
    return labels

"""A forest, and the forms in which it is given back."""

from __future__ import annotations

import json
import os
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, get_args

import numpy as np

from ._exports import Picks
from ._model import Model
from ._numbers import as_in_json
from ._origin import Direction

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd
    from scipy.sparse import csr_array

Format: TypeAlias = Literal[
    "text", "json", "csv", "dot", "svg", "graphml", "geojson", "newick"
]

_SUFFIXES = {"txt": "text", "gv": "dot", "jsonl": "json", "nwk": "newick"}
_MOST_NODES_SHOWN = 5000


class Answer(ABC):
    """What a solution and a result share. With no forest, these raise ValueError."""

    @abstractmethod
    def _picks(self) -> Picks: ...

    @abstractmethod
    def _text(self, format: str) -> str: ...

    @property
    def roots(self) -> list[Any]:
        """The nodes that pick themselves."""
        return self._picks().roots()

    @property
    def edges(self) -> list[tuple[Any, ...]]:
        """The picks as the input has them: `(u, v)`, or `(u, v, key)` in a multigraph."""
        return self._picks().edges()

    def to_networkx(self, direction: Direction | None = None) -> nx.Graph[Any]:
        """The forest with the input's keys, and with copies of its attributes.

        It is a graph of the input's kind and direction, or a directed one if
        `direction` is given. Nodes that stay out are not in it.
        """
        return self._picks().to_networkx(direction)

    def to_pandas(self) -> pd.DataFrame:
        """A row for each node: `node`, `father`, `root`, `depth`, `cost` and `load`.

        Then come `cable` if one is laid, and the `key` and the attributes of the edge
        to the father. An attribute with one of these names gets the suffix `_edge`.
        """
        return self._picks().to_pandas()

    def to_scipy(self, direction: Direction | None = None) -> csr_array[Any]:
        """A matrix with the weight of each picked edge, once, in the input's direction."""
        return self._picks().to_scipy(direction)

    def dumps(self, format: Format = "text") -> str:
        """The text that the command line writes in this format."""
        if format not in get_args(Format):
            raise ValueError(
                f"format must be one of {get_args(Format)}, not {format!r}"
            )
        return self._text(format)

    def write(self, path: str | os.PathLike[str], format: Format | None = None) -> None:
        """Writes a file, in the format of its extension unless one is given."""
        suffix = Path(path).suffix.lower().removeprefix(".") or "text"
        chosen: Any = format or _SUFFIXES.get(suffix, suffix)
        Path(path).write_bytes(self.dumps(chosen).encode())

    def __str__(self) -> str:
        return self.dumps().rstrip("\n")


class Solution(Answer):
    """A forest that has passed the checker."""

    trees: int
    """The number of trees."""
    exact_cost: Decimal
    """The cost with all its digits."""

    def __init__(self, model: Model, forest: tuple[bytes, int, str]) -> None:
        self._model, self._forest = model, forest
        self._fathers = np.frombuffer(forest[0], np.int64)
        self.trees, self.exact_cost = forest[1], Decimal(forest[2])

    @property
    def cost(self) -> float:
        """An int if it is whole, and else the nearest float."""
        return as_in_json(self.exact_cost)

    @cached_property
    def father(self) -> dict[Any, Any]:
        """Each node's father: itself for a root, and None if it stays out."""
        labels = self._model.labels
        return dict(zip(labels.nodes, labels.objects(self._fathers).tolist()))

    def _picks(self) -> Picks:
        return Picks(self._model, self._fathers)

    def _text(self, format: str) -> str:
        if format == "json":
            return json_line(self._members())
        return written([self], format, series=False)

    def _members(self) -> dict[str, object]:
        names = [*self._model.labels.names, None]
        father = dict(zip(names, map(names.__getitem__, self._fathers.tolist())))
        return {"trees": self.trees, "cost": self.exact_cost, "father": father}

    def _repr_svg_(self) -> str | None:
        return self.dumps("svg") if len(self._fathers) <= _MOST_NODES_SHOWN else None

    def _describe(self) -> str:
        return f"{self.trees} tree{'s' * (self.trees != 1)}, cost {self.exact_cost}"

    def __repr__(self) -> str:
        return f"<Solution: {self._describe()}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return Solution, (self._model, self._forest)


def written(solutions: Sequence[Solution], format: str, *, series: bool) -> str:
    """Solutions of one model, by the solver's own writers."""
    model, forests = solutions[0]._model, [it._fathers for it in solutions]
    if format == "geojson" and np.isnan(solutions[0]._picks().column("position")).all():
        raise ValueError("GeoJSON needs positions, and no node has one")
    has_rows = format in ("graphml", "geojson")
    instance = model.instance_with_rows if has_rows else model.instance
    return instance.write(forests, format, series).decode()


def json_line(members: Mapping[str, object]) -> str:
    """An object whose Decimals keep all their digits."""

    def spelled(value: object) -> str:
        if isinstance(value, Decimal):
            return str(value)
        return json.dumps(value, ensure_ascii=False, separators=(",", ":"))

    pairs = (f'"{name}":{spelled(value)}' for name, value in members.items())
    return "{" + ",".join(pairs) + "}\n"

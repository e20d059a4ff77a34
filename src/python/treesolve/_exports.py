"""A forest in the terms of NetworkX, pandas and SciPy."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ._model import Model
from ._origin import Attributes, Direction, checked_direction

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd
    from scipy.sparse import csr_array


class Picks:
    """Joins a forest to the caller's edges. Lists have an entry for each of `below`."""

    def __init__(self, model: Model, fathers: NDArray[np.int64]) -> None:
        self.model, self.fathers = model, fathers
        self.labels, self.graph = model.labels, model.graph
        self.origin = self.graph.origin
        self.is_root = fathers == np.arange(len(fathers))
        self.below = np.flatnonzero((fathers >= 0) & ~self.is_root)
        """The nodes that pick another."""

    @cached_property
    def _columns(self) -> dict[str, bytes]:
        return self.model.instance.columns(self.fathers)

    def column(self, name: str) -> NDArray[Any]:
        kind = np.int64 if name in ("root", "depth") else np.float64
        return np.frombuffer(self._columns[name], kind)

    @cached_property
    def picked(self) -> NDArray[np.int64]:
        """Positions in the graph's arrays, or -1 where the pick is no edge of it."""
        dearest = self.model.objective == "maximize cost"
        return self.graph.picked(self.fathers, self.column("length"), dearest)[
            self.below
        ]

    def weights(self) -> NDArray[Any]:
        is_given = self.picked >= 0
        given = self.graph.weights[self.picked[is_given]]
        if is_given.all() and given.dtype != object:
            return given
        weights = self.column("length")[self.below]
        weights[is_given] = given
        return weights

    def _spread(self, values: Sequence[Any], others: Sequence[Any]) -> list[Any]:
        """`values` where the pick is an edge of the graph, and `others` elsewhere."""
        given = iter(values)
        pairs = zip(self.picked.tolist(), others)
        return [next(given) if edge >= 0 else other for edge, other in pairs]

    @cached_property
    def _rows(self) -> list[int]:
        rows: list[int] = self.graph.rows[self.picked[self.picked >= 0]].tolist()
        return rows

    def keys(self) -> list[Any] | None:
        keys = self.origin.keys(self._rows)
        return None if keys is None else self._spread(keys, [None] * len(self.below))

    def _file_rows(self) -> list[Attributes] | None:
        """The id and the line of the row behind each pick, if the input is a file."""
        if not self.labels.of_file:
            return None
        rows = self.model.instance_with_rows.rows(self.fathers)
        return [dict(zip(("id", "line"), rows[node] or ())) for node in self.below]

    def attributes(self) -> list[Attributes]:
        plain: list[Attributes]
        plain = [{self.origin.weight: weight} for weight in self.weights().tolist()]
        if (rows := self._file_rows()) is not None:
            return [{**weight, **row} for weight, row in zip(plain, rows)]
        own = self.origin.attributes(self._rows)
        return plain if own is None else self._spread(own, plain)

    def ends(self, direction: Direction | None) -> tuple[NDArray[Any], NDArray[Any]]:
        above = self.fathers[self.below]
        is_away = checked_direction(direction or self.origin.direction) == "away"
        return (above, self.below) if is_away else (self.below, above)

    def roots(self) -> list[Any]:
        return list(self.labels.objects(np.flatnonzero(self.is_root)))

    def edges(self, direction: Direction | None = None) -> list[tuple[Any, ...]]:
        tails, heads = map(self.labels.objects, self.ends(direction))
        keys = self.keys() if self.origin.multigraph else None
        return list(zip(tails, heads) if keys is None else zip(tails, heads, keys))

    def to_networkx(self, direction: Direction | None) -> nx.Graph[Any]:
        import networkx as nx

        origin, nodes = self.origin, self.labels.nodes
        kinds: Any = [[nx.Graph, nx.DiGraph], [nx.MultiGraph, nx.MultiDiGraph]]
        is_directed = origin.directed or direction is not None
        forest: nx.Graph[Any] = kinds[origin.multigraph][bool(is_directed)]()
        forest.graph.update(origin.graph_attributes)
        places = self.column("position").reshape(-1, 2)
        for number in np.flatnonzero(self.fathers >= 0).tolist():
            attributes: Attributes = {}
            if number < len(origin.node_attributes):
                attributes = origin.node_attributes[number]
            elif not np.isnan(places[number, 0]):
                attributes = {"pos": tuple(places[number].tolist())}
            forest.add_node(nodes[number])
            forest.nodes[nodes[number]].update(attributes)
        pairs = zip(self.edges(direction), self.attributes())
        edges: Any = ((*edge, dict(attributes)) for edge, attributes in pairs)
        forest.add_edges_from(edges)
        return forest

    def to_pandas(self) -> pd.DataFrame:
        import pandas as pd

        def nodes(numbers: NDArray[np.int64]) -> pd.Series[Any]:
            # Inferred types would turn the number of a node into a float beside None.
            return pd.Series(self.labels.objects(numbers), dtype=object)

        depths = pd.Series(self.column("depth"), dtype="Int64")
        table = pd.DataFrame(
            {
                "node": nodes(np.arange(len(self.fathers))),
                "father": nodes(self.fathers),
                "root": nodes(self.column("root")),
                "depth": depths.mask(self.fathers < 0),
                "cost": self.column("cost"),
                "load": self.column("load"),
            }
        )
        if not np.isnan(self.column("cable")).all():
            table["cable"] = self.column("cable")
        if (keys := self.origin.keys(self._rows)) is not None:
            labels = np.full(len(table), None, object)
            labels[self.below[self.picked >= 0]] = np.fromiter(keys, object, len(keys))
            table["key"] = pd.Series(labels, dtype=object)
        if (own := self.origin.attributes(self._rows)) is not None:
            columns = pd.DataFrame(list(own), index=self.below[self.picked >= 0])
            renamed = {name: f"{name}_edge" for name in table.columns}
            table = table.join(columns.rename(columns=renamed))
        if (rows := self._file_rows()) is not None:
            table = table.join(pd.DataFrame(rows, index=self.below).convert_dtypes())
        return table

    def to_scipy(self, direction: Direction | None) -> csr_array[Any]:
        from scipy.sparse import csr_array

        order = len(self.fathers)
        # scipy.sparse.csgraph takes no wider indices.
        tails, heads = (end.astype(np.int32) for end in self.ends(direction))
        return csr_array((self.weights(), (tails, heads)), shape=(order, order))

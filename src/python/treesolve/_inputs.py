"""NetworkX graphs, SciPy matrices, pandas tables and points, as nodes and arrays."""

from __future__ import annotations

import sys
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from enum import Enum
from itertools import chain
from numbers import Real
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._labels import Labels
from ._numbers import number_array, refuse
from ._origin import Attributes, Direction, FrameOrigin, NetworkxOrigin, Origin
from ._sources import GraphSource

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd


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


def _expect(value: object, module: str, name: str) -> None:
    if not is_instance(value, module, name):
        raise TypeError(f"expected a {module}.{name}, not {type(value).__name__}")


def networkx_edges(
    graph: nx.Graph[Any],
) -> tuple[Labels, NDArray[np.int64], NDArray[np.int64], list[Any] | None, list[Any]]:
    """The nodes; and the tails, heads, keys and attributes of `graph.edges`."""
    _expect(graph, "networkx", "Graph")
    labels = Labels(graph)
    number = labels.by_node.__getitem__
    adjacency: dict[Hashable, Any] = dict(graph.adjacency())
    rows = list(map(adjacency.__getitem__, labels.nodes))
    heads = np.fromiter(map(number, chain.from_iterable(rows)), np.int64)
    tails = np.repeat(np.arange(len(rows), dtype=np.int64), list(map(len, rows)))
    data = list(chain.from_iterable(row.values() for row in rows))
    if len(data) != len(tails):
        raise RuntimeError("the graph changed while it was being read")
    if not graph.is_directed():
        once = np.flatnonzero(tails <= heads)
        tails, heads = tails[once], heads[once]
        data = list(map(data.__getitem__, once.tolist()))
    if not graph.is_multigraph():
        return labels, tails, heads, None, data
    counts = list(map(len, data))
    keys = list(chain.from_iterable(data))
    data = list(chain.from_iterable(parallel.values() for parallel in data))
    return labels, np.repeat(tails, counts), np.repeat(heads, counts), keys, data


def weights_by(
    function: Callable[[Any, Any, Any], Any],
    labels: Labels,
    tails: NDArray[np.int64],
    heads: NDArray[np.int64],
    data: Sequence[Attributes],
) -> list[Any]:
    """As in NetworkX, a function hides an edge with None."""
    weights = map(function, labels.objects(tails), labels.objects(heads), data)
    return [np.inf if weight is None else weight for weight in weights]


def of_networkx(
    graph: nx.Graph[Any],
    weight: Hashable | Callable[[Any, Any, Any], Any] | Default,
    direction: Direction,
) -> Edges:
    labels, tails, heads, keys, data = networkx_edges(graph)
    origin = NetworkxOrigin(
        directed=graph.is_directed(),
        direction=direction,
        weight=weight if isinstance(weight, str) else "weight",
        multigraph=graph.is_multigraph(),
        graph_attributes=graph.graph,
        node_attributes=[attributes for _, attributes in graph.nodes(data=True)],
        edge_keys=keys,
        edge_attributes=data,
    )
    edges = Edges(labels, origin, (tails, heads), np.ones(len(data), np.int64))
    if weight is Default.AUTO:
        weight = "weight"
        if not any(weight in attributes for attributes in data):
            pairs = chain.from_iterable(attributes.items() for attributes in data)
            numeric = {name: None for name, value in pairs if isinstance(value, Real)}
            return edges._replace(possible_weights=list(numeric))
    if weight is None:
        return edges
    if callable(weight):
        return edges._replace(weights=weights_by(weight, labels, tails, heads, data))
    if data and not any(weight in attributes for attributes in data):
        edge = origin.describe(0, labels.nodes[tails[0]], labels.nodes[heads[0]])
        raise ValueError(
            f"no edge has the attribute {weight!r}: {edge} has {list(data[0])}"
        )
    return edges._replace(weights=[attributes.get(weight) for attributes in data])


def node_values(
    labels: Labels, attributes: Sequence[Attributes], name: Hashable
) -> dict[Hashable, Any]:
    """An attribute of the nodes that have it."""
    pairs = zip(labels.nodes, attributes)
    values = {node: of_node[name] for node, of_node in pairs if name in of_node}
    if not values:
        raise ValueError(f"no node has the attribute {name!r}")
    return values


def networkx_positions(
    labels: Labels,
    attributes: Sequence[Attributes],
    pos: Hashable | Mapping[Any, Any] | Default,
) -> NDArray[np.float64]:
    positions = np.full((len(labels), 2), np.nan)
    places: Mapping[Any, Any]
    if pos is Default.AUTO:
        places = {
            node: place
            for node, of_node in zip(labels.nodes, attributes)
            if _is_place(
                place := of_node.get("pos", (of_node.get("x"), of_node.get("y")))
            )
        }
    elif isinstance(pos, Mapping):
        places = {node: pos[node] for node in labels.nodes if node in pos}
        if not places:
            raise ValueError("pos holds no node of the graph")
    else:
        places = {} if pos is None else node_values(labels, attributes, pos)
    numbers = list(map(labels.number, places))
    positions[numbers] = coordinates(list(places), list(places.values()))
    return positions


def _is_place(place: Any) -> bool:
    return _is_pair(place) and all(
        isinstance(value, Real) and abs(float(value)) <= 1e100 for value in place
    )


def _is_pair(place: Any) -> bool:
    if isinstance(place, np.ndarray):
        return place.ndim == 1 and len(place) == 2
    return isinstance(place, tuple | list) and len(place) == 2


def coordinates(nodes: Sequence[Hashable], places: Any) -> NDArray[np.float64]:
    """An x and a y for each node."""
    flat: Any
    if isinstance(places, np.ndarray):
        if places.ndim != 2 or places.shape[1] != 2:
            raise ValueError(f"points must have the shape (n, 2), not {places.shape}")
        flat = places.ravel()
    else:
        for node, place in zip(nodes, places):
            if not _is_pair(place):
                raise ValueError(f"the position of {node!r} is {place!r}, not (x, y)")
        flat = list(chain.from_iterable(places))

    def describe(position: int) -> str:
        return f"the {'xy'[position % 2]} of node {nodes[position // 2]!r}"

    values = number_array(flat, describe).astype(np.float64)
    refuse(np.isnan(values), describe, "is missing or NaN")
    refuse(np.abs(values) > 1e100, describe, "is not within ±1e100")
    return values.reshape(-1, 2)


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


def of_scipy(
    matrix: Any, nodes: Iterable[Hashable] | None, directed: bool, direction: Direction
) -> Edges:
    is_sparse = is_instance(matrix, "scipy.sparse", "sparray", "spmatrix")
    if is_instance(matrix, "pandas", "DataFrame"):
        if not matrix.index.equals(matrix.columns):
            raise ValueError(
                "the rows and the columns must name the same nodes in order"
            )
        nodes = matrix.index if nodes is None else nodes
    if not is_sparse:
        matrix = np.asanyarray(matrix)
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"the matrix must be square, not of shape {matrix.shape}")
    if is_sparse:
        entries = matrix.tocoo(copy=True)
        entries.sum_duplicates()
        tails, heads, weights = entries.row, entries.col, entries.data
    else:
        is_masked = np.ma.isMaskedArray(matrix)
        values = np.asarray(matrix)
        tails, heads = np.nonzero(
            ~np.ma.getmaskarray(matrix) if is_masked else values != 0
        )
        weights = values[tails, heads]
    # The diagonal often holds NaN or a stand-in, and no forest has a use for it.
    links = tails != heads
    origin = Origin(directed=directed, direction=direction)
    labels = named(nodes, matrix.shape[0])
    return Edges(labels, origin, (tails[links], heads[links]), weights[links])


def _column(frame: pd.DataFrame, name: Hashable) -> pd.Series[Any]:
    count = sum(column == name for column in frame.columns)
    if count != 1:
        fault = "no column is" if count == 0 else f"{count} columns are"
        raise ValueError(f"{fault} named {name!r}: there are {list(frame.columns)}")
    column: pd.Series[Any] = frame[name]
    return column


def of_pandas(
    frame: pd.DataFrame,
    ends: tuple[Hashable, Hashable],
    weight: Hashable | Default,
    directed: bool,
    direction: Direction,
) -> Edges:
    _expect(frame, "pandas", "DataFrame")
    import pandas as pd

    tails, heads = (_column(frame, name) for name in ends)
    for end in (tails, heads):
        if end.isna().any():
            row = frame.index[end.isna()].tolist()[0]
            raise ValueError(f"row {row!r} has no node under {end.name!r}")
    if tails.dtype != heads.dtype:
        tails, heads = tails.astype(object), heads.astype(object)
    # Row by row, so that nodes come in the order in which the table names them.
    in_turn = np.arange(2 * len(frame)).reshape(2, -1).T.ravel()
    numbers, nodes = pd.concat([tails, heads]).iloc[in_turn].factorize()
    others = frame.drop(columns=list(ends)).copy()
    possible: list[Hashable] = []
    if weight is Default.AUTO:
        weight = "weight" if "weight" in others else None
        possible = [] if weight else list(others.select_dtypes("number").columns)
    origin = FrameOrigin(
        directed=directed,
        direction=direction,
        weight="weight" if weight is None else weight,
        columns=others,
    )
    ones = np.ones(len(frame), np.int64)
    weights = ones if weight is None else _column(frame, weight).to_numpy()
    labels = Labels(nodes.tolist())
    return Edges(labels, origin, (numbers[0::2], numbers[1::2]), weights, possible)


class Points(NamedTuple):
    labels: Labels
    positions: NDArray[np.float64]
    is_geographic: bool = False
    columns: Mapping[str, Any] = {}
    """`demand` and `prize`, if a table has them."""


def of_points(points: Any, nodes: Iterable[Hashable] | None) -> Points:
    if is_instance(points, "pandas", "DataFrame"):
        return _of_table(points, nodes)
    if isinstance(points, Mapping):
        nodes, points = points.keys() if nodes is None else nodes, points.values()
    places = points if isinstance(points, np.ndarray) else list(points)
    labels = named(nodes, len(places))
    return Points(labels, coordinates(labels.nodes, places))


_AXES = [("x", "y"), ("lon", "lat"), ("longitude", "latitude")]


def _of_table(frame: pd.DataFrame, nodes: Iterable[Hashable] | None) -> Points:
    names = {str(name).lower(): name for name in frame.columns}
    found = [axes for axes in _AXES if names.keys() >= set(axes)]
    if len(found) != 1:
        raise ValueError(
            "a table of points needs either x and y or lon and lat, "
            f"and has {list(frame.columns)}"
        )
    labels = named(frame.index if nodes is None else nodes, len(frame))
    places = np.column_stack([_column(frame, names[axis]) for axis in found[0]])
    columns: dict[str, Any] = {
        name: _column(frame, names[name]).to_numpy()
        for name in ("demand", "prize")
        if name in names
    }
    is_geographic = found[0] != ("x", "y")
    return Points(labels, coordinates(labels.nodes, places), is_geographic, columns)


def amounts(labels: Labels, name: str, column: Any) -> NDArray[Any]:
    return number_array(column, lambda row: f"the {name} of node {labels.nodes[row]!r}")

"""NetworkX graphs as nodes and arrays."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
from itertools import chain
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .._labels import Labels
from .._origin import Attributes, Direction, NetworkxOrigin

if TYPE_CHECKING:
    import networkx as nx
from .common import Default, Edges, expect
from .points import coordinates, is_pair


def networkx_edges(
    graph: nx.Graph[Any],
) -> tuple[Labels, NDArray[np.int64], NDArray[np.int64], list[Any] | None, list[Any]]:
    """The nodes; and the tails, heads, keys and attributes of `graph.edges`."""
    expect(graph, "networkx", "Graph")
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
    return is_pair(place) and all(
        isinstance(value, Real) and abs(float(value)) <= 1e100 for value in place
    )

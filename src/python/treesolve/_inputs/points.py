"""Positions, from an array, a dict or a table."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import chain
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._labels import Labels
from .._numbers import number_array, refuse

if TYPE_CHECKING:
    import pandas as pd
from .common import is_instance, named
from .tables import column


def is_pair(place: Any) -> bool:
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
            if not is_pair(place):
                raise ValueError(f"the position of {node!r} is {place!r}, not (x, y)")
        flat = list(chain.from_iterable(places))

    def describe(position: int) -> str:
        return f"the {'xy'[position % 2]} of node {nodes[position // 2]!r}"

    values = number_array(flat, describe).astype(np.float64)
    refuse(np.isnan(values), describe, "is missing or NaN")
    refuse(np.abs(values) > 1e100, describe, "is not within ±1e100")
    return values.reshape(-1, 2)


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
    places = np.column_stack([column(frame, names[axis]) for axis in found[0]])
    columns: dict[str, Any] = {
        name: column(frame, names[name]).to_numpy()
        for name in ("demand", "prize")
        if name in names
    }
    is_geographic = found[0] != ("x", "y")
    return Points(labels, coordinates(labels.nodes, places), is_geographic, columns)


def amounts(labels: Labels, name: str, values: Any) -> NDArray[Any]:
    return number_array(values, lambda row: f"the {name} of node {labels.nodes[row]!r}")

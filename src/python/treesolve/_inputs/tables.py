"""pandas tables of edges as nodes and arrays."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING, Any

import numpy as np

from .._labels import Labels
from .._origin import Direction, FrameOrigin

if TYPE_CHECKING:
    import pandas as pd
from .common import Default, Edges, expect


def column(frame: pd.DataFrame, name: Hashable) -> pd.Series[Any]:
    count = sum(label == name for label in frame.columns)
    if count != 1:
        fault = "no column is" if count == 0 else f"{count} columns are"
        raise ValueError(f"{fault} named {name!r}: there are {list(frame.columns)}")
    values: pd.Series[Any] = frame[name]
    return values


def of_pandas(
    frame: pd.DataFrame,
    ends: tuple[Hashable, Hashable],
    weight: Hashable | Default,
    directed: bool,
    direction: Direction,
) -> Edges:
    expect(frame, "pandas", "DataFrame")
    import pandas as pd

    tails, heads = (column(frame, name) for name in ends)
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
    weights = ones if weight is None else column(frame, weight).to_numpy()
    labels = Labels(nodes.tolist())
    return Edges(labels, origin, (numbers[0::2], numbers[1::2]), weights, possible)

"""Sparse and dense matrices as nodes and arrays."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np

from .._origin import Direction, Origin
from .common import Edges, is_instance, named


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

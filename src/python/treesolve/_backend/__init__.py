"""The NetworkX back end: `nx.minimum_spanning_arborescence(G, backend="treesolve")`.

Each function has the signature of NetworkX's own, and takes its graphs as they are.
"""

from __future__ import annotations

from typing import Any

import networkx as nx

from .branchings import (
    maximum_branching,
    maximum_spanning_arborescence,
    minimal_branching,
    minimum_branching,
    minimum_spanning_arborescence,
)
from .steiner import steiner_tree

__all__ = [
    "convert_from_nx",
    "convert_to_nx",
    "maximum_branching",
    "maximum_spanning_arborescence",
    "minimal_branching",
    "minimum_branching",
    "minimum_spanning_arborescence",
    "steiner_tree",
]


def convert_from_nx(graph: nx.Graph[Any], *_: object, **__: object) -> nx.Graph[Any]:
    return graph


def convert_to_nx(result: object, **_: object) -> object:
    return result

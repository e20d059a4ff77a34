"""The caller's node objects, their numbers, and their names in statements."""

from collections.abc import Hashable, Iterable
from functools import cached_property
from itertools import count
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from ._messages import printable


class Labels:
    """A node's name is its `str`, with a suffix if an earlier node has that name."""

    def __init__(
        self, nodes: Iterable[Hashable] = (), *, of_file: bool = False
    ) -> None:
        self.of_file = of_file
        self.nodes: list[Any] = list(nodes)
        self.names = list(map(str, self.nodes))
        if len(set(self.names)) < len(self.names) or not "".join(self.names).isascii():
            given, self.nodes, self.names = self.nodes, [], []
            for node in given:
                self.add(node)

    def __len__(self) -> int:
        return len(self.nodes)

    def __getstate__(self) -> dict[str, object]:
        return {"nodes": self.nodes, "names": self.names, "of_file": self.of_file}

    @cached_property
    def by_node(self) -> dict[Hashable, int]:
        return dict(zip(self.nodes, count()))

    @cached_property
    def by_name(self) -> dict[str, int]:
        return dict(zip(self.names, count()))

    def copy(self) -> Self:
        twin = type(self)(of_file=self.of_file)
        twin.nodes, twin.names = self.nodes.copy(), self.names.copy()
        return twin

    def find(self, node: Hashable) -> int | None:
        """A file's nodes are text, so the number 7 finds its `"7"`."""
        number = self.by_node.get(node)
        if number is None and self.of_file and isinstance(node, int | np.integer):
            return self.by_node.get(str(node))
        return number

    def number(self, node: Hashable) -> int:
        number = self.find(node)
        if number is None:
            raise ValueError(f"unknown node {node!r}")
        return number

    def numbers(self, nodes: Iterable[Hashable]) -> list[int]:
        given = list(nodes)
        try:
            return list(map(self.by_node.__getitem__, given))
        except KeyError:
            pass
        return list(map(self.number, given))

    def add(self, node: Hashable) -> int:
        if node is None:
            raise ValueError("None cannot be a node")
        if node in self.by_node:
            raise ValueError(f"the node {node!r} is given twice")
        name = stem = printable(node)
        if name in self.by_name:
            name = f"{stem}~{len(self)}"
        while name in self.by_name:
            name += "~"
        self.by_node[node] = self.by_name[name] = len(self)
        self.nodes.append(node)
        self.names.append(name)
        return len(self) - 1

    def objects(self, numbers: NDArray[np.int64]) -> NDArray[np.object_]:
        """The nodes of these numbers, and None for -1."""
        table = np.fromiter([*self.nodes, None], dtype=object, count=len(self) + 1)
        return table[numbers]

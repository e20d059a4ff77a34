"""What the caller's edges were, so that a forest can be given back in their terms."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

if TYPE_CHECKING:
    import pandas as pd

Direction: TypeAlias = Literal["away", "toward"]
Attributes: TypeAlias = Mapping[Any, Any]


def checked_direction(direction: Direction) -> Direction:
    if direction not in ("away", "toward"):
        raise ValueError(f"direction must be 'away' or 'toward', not {direction!r}")
    return direction


@dataclass(frozen=True, eq=False, kw_only=True)
class Origin:
    """Edges that are known by their ends and weights alone. A row is a position."""

    directed: bool = True
    direction: Direction = "away"
    weight: Hashable = "weight"
    """The attribute for the cost of an edge that has no attributes of its own."""
    multigraph: bool = False
    graph_attributes: Attributes = field(default_factory=dict)
    node_attributes: Sequence[Attributes] = ()

    def __post_init__(self) -> None:
        checked_direction(self.direction)

    def keys(self, rows: list[int]) -> list[Any] | None:
        """What tells these edges from their parallels, if anything does."""
        return None

    def attributes(self, rows: list[int]) -> Sequence[Attributes] | None:
        return None

    def describe(self, row: int, tail: object, head: object) -> str:
        return f"the edge {(tail, head, *(self.keys([row]) or ()))!r}"


@dataclass(frozen=True, eq=False, kw_only=True)
class NetworkxOrigin(Origin):
    edge_keys: list[Any] | None
    edge_attributes: Sequence[Attributes]

    def keys(self, rows: list[int]) -> list[Any] | None:
        keys = self.edge_keys
        return None if keys is None else [keys[row] for row in rows]

    def attributes(self, rows: list[int]) -> Sequence[Attributes]:
        return [self.edge_attributes[row] for row in rows]


@dataclass(frozen=True, eq=False, kw_only=True)
class FrameOrigin(Origin):
    columns: pd.DataFrame
    """All but those of the ends."""

    def keys(self, rows: list[int]) -> list[Any]:
        return self.columns.index[rows].tolist()

    def attributes(self, rows: list[int]) -> Sequence[Attributes]:
        return self.columns.iloc[rows].to_dict("records") or [{}] * len(rows)

    def describe(self, row: int, tail: object, head: object) -> str:
        return f"the edge {(tail, head)!r} in row {self.keys([row])[0]!r}"

"""The extension module. Nodes are numbers here, and arrays come back as bytes."""

from collections.abc import Container, Mapping, Sequence
from typing import Any, Literal, Protocol, TypeAlias, TypedDict, final, type_check_only

import numpy as np
from numpy.typing import NDArray

__all__ = [
    "VERSION",
    "Instance",
    "Run",
    "Statements",
    "declared",
    "first_rounded",
    "generate",
    "words",
]

_Settings: TypeAlias = Mapping[str, object]
_Nodes: TypeAlias = NDArray[np.int64]
_Costs: TypeAlias = NDArray[Any] | list[str]
_Forest: TypeAlias = tuple[bytes, int, str]

VERSION: str

@type_check_only
class _Arcs(Protocol):
    @property
    def children(self) -> _Nodes: ...
    @property
    def fathers(self) -> _Nodes: ...
    @property
    def costs(self) -> _Costs: ...

@type_check_only
class _Outcome(TypedDict):
    status: Literal["satisfiable", "optimal", "infeasible", "unknown"]
    forest: _Forest | None
    ranked: list[_Forest]
    bound: str | None
    solutions: int
    complete: bool
    effort: tuple[int, int, int, int]
    seconds: float

@final
class Statements:
    @staticmethod
    def of_file(bytes: bytes, name: str, settings: _Settings) -> Statements: ...
    @staticmethod
    def of_graph(
        names: Sequence[str],
        positions: NDArray[np.float64],
        arcs: _Arcs,
        settings: _Settings,
    ) -> Statements: ...
    @property
    def notes(self) -> list[str]: ...
    def names(self) -> list[str]: ...
    def take_text(self) -> bytes: ...
    def take_instance(self) -> Instance: ...

@final
class Instance:
    @property
    def objective(self) -> str | None: ...
    @property
    def has_costs(self) -> bool: ...
    @property
    def has_rules_on_costs(self) -> bool: ...
    def start(self, settings: _Settings, lists: bool) -> Run: ...
    def propagate(
        self, settings: _Settings
    ) -> tuple[tuple[int, int], list[list[int]]] | None: ...
    def diagnose(self) -> tuple[str, bool] | None: ...
    def conflict(self, settings: _Settings) -> tuple[list[str], bool] | None: ...
    def check(self, fathers: _Nodes) -> _Forest: ...
    def check_saved(self, bytes: bytes, name: str) -> _Forest: ...
    def columns(self, fathers: _Nodes) -> dict[str, bytes]: ...
    def write(self, fathers: _Nodes, format: str) -> bytes: ...

@final
class Run:
    def poll(self) -> list[_Forest] | None: ...
    def figures(self) -> tuple[int, tuple[int, str] | None, str | None]: ...
    def stop(self) -> None: ...
    def wait(self) -> _Outcome: ...

def declared(
    lines: Sequence[str], known: Container[str]
) -> tuple[list[str], str | None]: ...
def first_rounded(costs: _Costs) -> tuple[int, str] | None: ...
def generate(order: int, density: float, settings: _Settings) -> bytes: ...
def words(names: Sequence[str]) -> list[str]: ...

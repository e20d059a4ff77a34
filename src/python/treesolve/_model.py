"""A problem as it stood at one moment, which results keep."""

from dataclasses import dataclass, fields
from functools import cached_property

from . import _native
from ._labels import Labels
from ._messages import reworded, rewording
from ._sources import FileSource, GraphSource


@dataclass(frozen=True, eq=False)
class Model:
    """Plain data. The solver's instance is built on demand, and is never pickled."""

    source: FileSource | GraphSource
    labels: Labels
    lines: tuple[str, ...]
    roots: tuple[str, ...]
    objective: str | None

    def __getstate__(self) -> dict[str, object]:
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def statements(self, *, keep_rows: bool = False) -> _native.Statements:
        added = {
            "statements": self.lines,
            "roots": self.roots,
            "objective": self.objective,
            "keep_rows": keep_rows,
        }
        with rewording():
            return self.source.statements(self.labels, added)

    @cached_property
    def _built(self) -> tuple[_native.Instance, list[str]]:
        statements = self.statements()
        # Nodes are matched by position, so another order would give a wrong answer.
        if statements.names() != self.labels.names:
            raise ValueError("the statements or the objective change the file's nodes")
        notes = list(map(reworded, statements.notes()))
        with rewording():
            return statements.take_instance(), notes

    @cached_property
    def instance_with_rows(self) -> _native.Instance:
        """It knows the input's row of each arc, which takes memory that few runs need."""
        return self.statements(keep_rows=True).take_instance()

    @property
    def instance(self) -> _native.Instance:
        return self._built[0]

    @property
    def notes(self) -> list[str]:
        return self._built[1]

    @property
    def graph(self) -> GraphSource:
        """The caller's edges, of which a file has none."""
        return self.source if isinstance(self.source, GraphSource) else GraphSource()

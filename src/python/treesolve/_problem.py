"""A forest problem: where it comes from, and what can be asked of it."""

from __future__ import annotations

import os
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self, Unpack

import numpy as np

from . import _options
from ._builder import Builder, Distances
from ._inputs.common import Default
from ._inputs.graphs import networkx_positions, node_values, of_networkx
from ._inputs.matrices import of_scipy
from ._inputs.points import amounts, of_points
from ._inputs.tables import of_pandas
from ._labels import Labels
from ._merging import merged
from ._messages import printable
from ._numbers import Number
from ._options import Interface, Measure, Propagator, SearchOptions
from ._origin import Direction, Origin
from ._result import Result
from ._search import Solutions, run_to_end
from ._solution import Solution
from ._sources import FileSource, GraphSource, MissingCost

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd


@dataclass(frozen=True)
class Domains:
    """What is left after propagation alone."""

    trees: tuple[int, int]
    """The fewest and the most trees still possible."""
    fathers: dict[Any, list[Any]]
    """Each node's possible fathers, with None if it may stay out."""


class Problem(Builder):
    """A graph, and what its forest must satisfy.

    Each node picks one father, or itself to be a root. With no root named, any node may
    be one, and the forest has as few trees as the graph allows. `Problem()` is empty.

    A method that takes `nodes` takes one node, a list, set or array of them, or
    nothing for every node. Each returns the problem, so that calls can be chained.
    """

    @classmethod
    def _of(cls, labels: Labels, source: FileSource | GraphSource) -> Self:
        problem = cls()
        problem._labels, problem._source = labels, source
        return problem

    @classmethod
    def from_networkx(
        cls,
        graph: nx.Graph[Any],
        weight: Hashable | Callable[[Any, Any, Any], Any] | Default = Default.AUTO,
        *,
        direction: Direction = "away",
        pos: Hashable | Mapping[Any, Any] | Default = Default.AUTO,
        demand: Hashable = None,
        prize: Hashable = None,
        missing_cost: MissingCost = None,
        scale: Number = 1,
    ) -> Self:
        """The problem on a graph of any of NetworkX's four kinds.

        Args:
            graph: Its loops are dropped.
            weight: The attribute of the costs, a function of `(u, v, attributes)`, or
                None for 1 on every edge. By default `"weight"`, if any edge has that.
            direction: `"away"` if an edge leads from father to child, else `"toward"`.
            pos: The node attribute of the positions, a dict of them, or None. By
                default `"pos"`, or `"x"` and `"y"`, where they hold numbers.
            demand: The node attribute of the demands.
            prize: The node attribute of the prizes.
            missing_cost: `"skip"` or a number, for a weight that is absent or NaN.
            scale: Multiplies the weights before they are rounded to 6 decimals.
        """
        edges = of_networkx(graph, weight, direction)
        labels, attributes = edges.labels, edges.origin.node_attributes
        source = edges.source(missing_cost=missing_cost, scale=scale)
        positions = networkx_positions(labels, attributes, pos)
        problem = cls._of(labels, replace(source, positions=positions))
        for state, name in ((problem.demand, demand), (problem.prize, prize)):
            if name is not None:
                state(node_values(labels, attributes, name))
        return problem

    @classmethod
    def from_scipy(
        cls,
        matrix: Any,
        *,
        nodes: Iterable[Hashable] | None = None,
        directed: bool = True,
        direction: Direction = "away",
        missing_cost: MissingCost = None,
        scale: Number = 1,
    ) -> Self:
        """The problem on a square matrix, whose entry `[i, j]` is an edge from i to j.

        As in `scipy.sparse.csgraph`, the edges are the stored entries of a sparse
        matrix, the unmasked ones of a masked array, and all but 0 in a dense one. The
        nodes are the numbers from 0, unless `nodes` names them. See `from_networkx`.
        """
        edges = of_scipy(matrix, nodes, directed, direction)
        source = edges.source(missing_cost=missing_cost, scale=scale)
        return cls._of(edges.labels, source)

    @classmethod
    def from_pandas(
        cls,
        frame: pd.DataFrame,
        source: Hashable = "source",
        target: Hashable = "target",
        weight: Hashable | Default = Default.AUTO,
        *,
        directed: bool = True,
        direction: Direction = "away",
        missing_cost: MissingCost = None,
        scale: Number = 1,
    ) -> Self:
        """The problem on a table with a row for each edge, from `source` to `target`.

        A row's label is the edge's key, and its other columns are the edge's
        attributes. See `from_networkx`.
        """
        edges = of_pandas(frame, (source, target), weight, directed, direction)
        graph = edges.source(missing_cost=missing_cost, scale=scale)
        return cls._of(edges.labels, graph)

    @classmethod
    def from_points(
        cls,
        points: Any,
        *,
        nodes: Iterable[Hashable] | None = None,
        distances: Distances | None = None,
    ) -> Self:
        """The problem on the complete graph of some points, which is never stored.

        Args:
            points: An array of shape (n, 2); a dict of `(x, y)` by node; or a table,
                indexed by node, with `x` and `y` or `lon` and `lat`, and any of
                `demand` and `prize`, in which an empty cell states nothing.
            nodes: The nodes of the rows, in place of the numbers from 0.
            distances: By default `"geographic"` for `lon` and `lat`, else `"euclidean"`.
        """
        labels, positions, is_geographic, columns = of_points(points, nodes)
        source = GraphSource(origin=Origin(directed=False), positions=positions)
        problem = cls._of(labels, source)
        problem.distances(distances or ("geographic" if is_geographic else "euclidean"))
        for name, column in columns.items():
            values = amounts(labels, name, column)
            given = np.flatnonzero(~np.isnan(values.astype(np.float64)))
            getattr(problem, name)(labels.objects(given), values[given])
        return problem

    @property
    def nodes(self) -> list[Any]:
        """The nodes, in the order of the rows of `to_pandas` and `to_scipy`."""
        return self._labels.nodes.copy()

    def solve(
        self,
        *,
        minimize: Measure | None = None,
        maximize: Measure | None = None,
        gap: float | None = None,
        best: int | None = None,
        explain: bool = False,
        on_solution: Callable[[Solution], object] | None = None,
        **options: Unpack[SearchOptions],
    ) -> Result:
        """Finds a forest, or with an objective the best.

        Other Python threads run meanwhile. Ctrl-C ends the run as a time limit does,
        and the result is then `interrupted`.

        Args:
            minimize: `"cost"` or `"trees"`, in place of the problem's own objective.
            maximize: The same.
            gap: Stops once the forest is within so many per cent of the bound.
            best: Finds so many of the best distinct forests, as `Result.ranked`.
            explain: If there is no solution, finds `Result.conflict` at once.
            on_solution: Is called with each improving solution, on this thread. It
                ends the run by returning True.
            **options: `time_limit` in seconds, `threads`, `seed`, `shard`, `search`,
                `propagator`, `interface` and `progress`: see `SearchOptions`.
        """
        settings = _options.checked(options, gap=gap, best=best)
        if gap is not None and best is not None:
            raise ValueError("give gap or best, not both")
        if explain and "shard" in settings:
            raise ValueError("give explain or shard, not both")
        if on_solution is not None and not callable(on_solution):
            raise TypeError(f"on_solution must be callable, not {on_solution!r}")
        model = self._model(_options.objective(minimize, maximize))
        return run_to_end(model, settings, on_solution, explain)

    def count(
        self, *, limit: int | None = None, **options: Unpack[SearchOptions]
    ) -> Result:
        """Counts the solutions, whatever the objective, and stops at `limit`.

        The answer is `Result.solutions`, which is exact if the result is `complete`.
        """
        settings = _options.checked(options, task="count", limit=limit)
        return run_to_end(self._model(), settings, None, False)

    def solutions(
        self,
        *,
        minimize: Measure | None = None,
        maximize: Measure | None = None,
        limit: int | None = None,
        **options: Unpack[SearchOptions],
    ) -> Solutions:
        """Iterates over every solution, or with an objective every improving one."""
        settings = _options.checked(options, task="all", limit=limit)
        return Solutions(self._model(_options.objective(minimize, maximize)), settings)

    def propagate(
        self, *, propagator: Propagator = "witness", interface: Interface = "events"
    ) -> Domains | None:
        """The fathers that are left with no search, or None if that shows no solution."""
        model = self._model()
        settings = {"propagator": propagator, "interface": interface}
        if (left := model.instance.propagate(settings)) is None:
            return None
        nodes = [*model.labels.nodes, None]
        fathers = [[nodes[father] for father in numbers] for numbers in left[1]]
        return Domains(left[0], dict(zip(nodes, fathers)))

    def check(
        self,
        father: Mapping[Any, Any] | str | os.PathLike[str],
        *,
        minimize: Measure | None = None,
        maximize: Measure | None = None,
    ) -> Solution:
        """Verifies a dict of fathers, or a saved JSON or CSV file, apart from the solver.

        A node stays out if its father is None or it is absent. Give the objective of
        the run, since it decides which of two parallel arcs counts.

        Raises:
            ValueError: With the first thing that the forest breaks.
        """
        model = self._model(_options.objective(minimize, maximize))
        if not isinstance(father, Mapping):
            path = Path(father)
            forest = model.instance.check_saved(path.read_bytes(), printable(path))
            return Solution(model, forest)
        labels = model.labels
        fathers = np.full(len(labels), -1, np.int64)
        picks = {node: above for node, above in father.items() if above is not None}
        labels.numbers(father)
        fathers[labels.numbers(picks)] = labels.numbers(picks.values())
        return Solution(model, model.instance.check(fathers))

    def merge(
        self,
        parts: Iterable[Result | str | os.PathLike[str]],
        *,
        minimize: Measure | None = None,
        maximize: Measure | None = None,
        count: bool = False,
    ) -> Result:
        """Combines the results of this problem's shards, and checks their forests.

        It claims a proof, a bound or a complete count only if no part is `missing`. A
        part may be the path of a JSON file. If all are, give the objective of their
        runs, or `count` if they counted; a `Result` knows these itself.
        """
        objective = _options.objective(minimize, maximize)
        return merged(self._model, list(parts), objective, count)

    def dumps(self) -> str:
        """The problem as the text of a `.tree` file."""
        return self._model().statements().take_text().decode()

    def write(self, path: str | os.PathLike[str]) -> None:
        """Writes the problem as a `.tree` file."""
        Path(path).write_bytes(self.dumps().encode())

    def copy(self) -> Self:
        """A problem that takes statements of its own from here on."""
        twin = self._of(self._labels.copy(), self._source)
        twin._roots, twin._objective = self._roots.copy(), self._objective
        return twin._state(self._lines)

    __copy__ = copy

    def __getstate__(self) -> dict[str, object]:
        return {**vars(self), "_last_model": None}

    def __repr__(self) -> str:
        objective = f", {self._objective}" if self._objective else ""
        return f"<Problem: {len(self._labels)} nodes{objective}>"

"""The answer of a run."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from decimal import Decimal
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

from ._exports import Picks
from ._model import Model
from ._numbers import EXACT, as_in_json
from ._solution import Answer, Solution, json_line, written

if TYPE_CHECKING:
    from ._native import _Outcome


@dataclass(frozen=True)
class Stats:
    """The effort of a run, on all its threads."""

    nodes: int
    """Decisions taken."""
    failures: int
    """Dead ends met."""
    restarts: int
    propagations: int
    solve_seconds: float
    read_seconds: float
    """The time to hand the problem to the solver."""


def gap_between(value: Decimal, bound: Decimal) -> float:
    """Their distance, in per cent of the larger magnitude."""
    larger = max(abs(float(value)), abs(float(bound)))
    return 100 * abs(float(EXACT.subtract(value, bound))) / larger if larger else 0.0


class Result(Answer):
    """What a run has shown, as in the JSON of the command line."""

    status: Literal["satisfiable", "optimal", "infeasible", "unknown"]
    solution: Solution | None
    """The best forest, or without an objective one that was found."""
    ranked: list[Solution]
    """With `best`, the best forests found, the best first."""
    solutions: int
    """How many were found: the answer of `Problem.count`."""
    complete: bool
    """Whether the search ran out."""
    interrupted: bool
    """Whether Ctrl-C ended the run."""
    shard: tuple[int, int] | None
    """The part for which all the other fields speak."""
    missing: list[int] | None
    """Of a merge, the parts that had no result."""
    notes: list[str]
    """What was skipped, rounded or assumed."""
    stats: Stats

    def __init__(
        self,
        model: Model,
        settings: Mapping[str, Any],
        outcome: _Outcome,
        read_seconds: float,
    ) -> None:
        self._model, self._settings = model, settings
        self._objective = model.instance.objective
        forest, bound = outcome["forest"], outcome["bound"]
        self._bound = None if bound is None else Decimal(bound)
        self.status = outcome["status"]
        self.solution = None if forest is None else Solution(model, forest)
        self.ranked = [Solution(model, forest) for forest in outcome["ranked"]]
        self.solutions, self.complete = outcome["solutions"], outcome["complete"]
        self.interrupted = False
        self.shard = settings.get("shard")
        self._fingerprint = model.instance.fingerprint() if self.shard else None
        self.missing = None
        self.notes = model.notes.copy()
        self.stats = Stats(*outcome["effort"], outcome["seconds"], read_seconds)

    @property
    def father(self) -> dict[Any, Any] | None:
        """Each node's father: itself for a root, and None if it stays out."""
        return None if self.solution is None else self.solution.father

    @property
    def trees(self) -> int | None:
        """The number of trees."""
        return None if self.solution is None else self.solution.trees

    @property
    def cost(self) -> float | None:
        """An int if it is whole, and else the nearest float."""
        return None if self.solution is None else self.solution.cost

    @property
    def bound(self) -> float | None:
        """The proven bound on the objective."""
        return None if self._bound is None else as_in_json(self._bound)

    @property
    def gap(self) -> float | None:
        """From the forest to the bound, in per cent of the larger magnitude."""
        if self.solution is None or self._bound is None or self._objective is None:
            return None
        is_cost = self._objective.endswith("cost")
        value = self.solution.exact_cost if is_cost else Decimal(self.solution.trees)
        return gap_between(value, self._bound)

    @cached_property
    def reason(self) -> str | None:
        """If the problem is infeasible, the cause in words."""
        if self.status != "infeasible":
            return None
        diagnosis = self._model.instance.diagnose()
        if diagnosis is None and self.shard is not None:
            return "another part may hold a solution"
        if diagnosis is None:
            return "the constraints rule out every forest of the graph"
        reason, works_reversed = diagnosis
        if not works_reversed:
            return reason
        remedy = (
            "reverse=" if self._model.graph is not self._model.source else "direction="
        )
        return f"{reason}\nthe arcs would work the other way round: see {remedy}"

    @property
    def conflict(self) -> list[str] | None:
        """If the problem is infeasible, statements that no forest meets together.

        The list is empty if the graph alone has no forest. Unless the run had
        `explain`, the first look takes a search, within the run's time limit again.
        It is None if that ends too early, and for a shard.
        """
        return None if self._conflict is None else self._conflict[0]

    @property
    def minimal(self) -> bool | None:
        """Whether each statement of `conflict` was shown to be needed."""
        return None if self._conflict is None else self._conflict[1]

    @cached_property
    def _conflict(self) -> tuple[list[str], bool] | None:
        return self._find_conflict(self._settings)

    def _find_conflict(
        self, settings: Mapping[str, Any]
    ) -> tuple[list[str], bool] | None:
        if self.status != "infeasible" or self.shard is not None:
            return None
        return self._model.instance.conflict(settings)

    def _found(self) -> Solution:
        if self.solution is None:
            because = f": {self.reason}" if self.reason else ""
            raise ValueError(
                f"there is no forest, as the status is {self.status}{because}"
            )
        return self.solution

    def _picks(self) -> Picks:
        return self._found()._picks()

    def _text(self, format: str) -> str:
        if format == "json":
            lines = [it._members() for it in self.ranked] + [self._members(why=True)]
            return "".join(map(json_line, lines))
        if format == "text":
            return self._report()
        if self.ranked and format in ("csv", "dot", "newick"):
            return written(self.ranked, format, series=True)
        return self._found()._text(format)

    def _known_conflict(self) -> tuple[list[str], bool] | None:
        """Printing a result starts no search."""
        return self._conflict if "_conflict" in vars(self) else None

    def _members(self, *, why: bool) -> dict[str, object]:
        """The summary in the JSON of the command line."""
        conflict, minimal = self._known_conflict() or (None, None)
        occasional = {
            "shard": self.shard and "{}/{}".format(*self.shard),
            "instance": self._fingerprint,
            "missing": self.missing,
            "reason": self.reason if why else None,
            "conflict": conflict,
            "minimal": minimal,
        }
        forest = {} if self.solution is None else self.solution._members()
        return {
            "status": self.status,
            **{name: value for name, value in occasional.items() if value is not None},
            "trees": self.trees,
            "cost": forest.get("cost"),
            "bound": self._bound,
            "solutions": self.solutions,
            "complete": self.complete,
            "father": forest.get("father"),
            "notes": self.notes,
            "stats": asdict(self.stats),
        }

    def _report(self) -> str:
        ranks = enumerate(self.ranked, 1)
        lines = [f"solution {rank}: {it._describe()}\n{it}\n" for rank, it in ranks]
        lines.append(self._headline())
        if self.reason is not None:
            lines.append(self.reason)
        if statements := (self._known_conflict() or [[]])[0]:
            lines += ["these statements conflict:", *(f"  {it}" for it in statements)]
        if self.solution and not self.ranked and self._settings.get("task") != "count":
            lines.append(str(self.solution))
        return "\n".join(lines) + "\n"

    def _repr_svg_(self) -> str | None:
        return None if self.solution is None else self.solution._repr_svg_()

    def _headline(self) -> str:
        line = self.status
        part = " in part {} of {} only".format(*self.shard) if self.shard else ""
        facts = []
        if self._settings.get("task") == "count":
            at_least = "" if self.complete else "at least "
            plural = "s" * (self.solutions != 1)
            facts.append(f"{at_least}{self.solutions} solution{plural}")
        elif self.solution is not None:
            facts.append(self.solution._describe())
        if self.status != "optimal" and self._bound is not None:
            facts.append(f"bound {self._bound}")
        if self.interrupted:
            facts.append("interrupted")
        return f"{line}{part}: {', '.join(facts)}".removesuffix(": ")

    def __repr__(self) -> str:
        return f"<Result {self._headline()}>"

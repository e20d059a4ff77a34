"""A run as Python sees it: solutions as they come, Ctrl-C, and the result."""

from __future__ import annotations

import time
from collections import deque
from collections.abc import Callable, Iterator, Mapping
from typing import Any, Self

import numpy as np

from ._messages import warn_of
from ._model import Model
from ._progress import ProgressLine
from ._result import Result
from ._rounding import doubts
from ._solution import Solution


class Solutions(Iterator[Solution]):
    """Solutions from a search that keeps only a few ahead of its reader.

    The search ends when the iterator is exhausted, closed or dropped.
    """

    result: Result | None
    """Once it has ended. If that is `complete`, no limit cut the search short."""

    def __init__(
        self, model: Model, settings: Mapping[str, Any], *, lists: bool = True
    ) -> None:
        self.result = None
        self._model, self._settings, self._start = model, settings, time.monotonic()
        instance = model.instance
        self._read_seconds = time.monotonic() - self._start
        if "best" in settings and instance.objective is None:
            raise ValueError("best needs an objective: give minimize or maximize")
        warn_of(note for note in model.notes if note not in model.source.warned)
        self._waiting: deque[tuple[bytes, int, str]] = deque()
        self._is_over = False
        self._run = instance.start(self._with_time_left(), lists)
        objective = None if settings.get("task") == "count" else instance.objective
        shows = settings.get("progress")
        self._line = ProgressLine(self._run, objective) if shows else None

    def __next__(self) -> Solution:
        try:
            while not self._waiting and not self._is_over:
                if (forests := self._run.poll()) is None:
                    self.close()
                    break
                self._waiting.extend(forests)
                if self._line is not None:
                    self._line.update()
        except KeyboardInterrupt:
            self._end(interrupted=True)
            raise
        if not self._waiting:
            raise StopIteration
        return Solution(self._model, self._waiting.popleft())

    def close(self) -> None:
        """Ends the search, and sets `result`."""
        self._end(interrupted=False)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _with_time_left(self) -> Mapping[str, Any]:
        if "time_limit" not in self._settings:
            return self._settings
        left = self._settings["time_limit"] - (time.monotonic() - self._start)
        return {**self._settings, "time_limit": max(left, 0)}

    def _end(self, *, interrupted: bool) -> Result:
        is_first = self.result is None
        self._is_over = True
        self._waiting.clear()
        if self.result is None:
            self._run.stop()
            outcome = self._run.wait()
            self.result = Result(
                self._model, self._settings, outcome, self._read_seconds
            )
        self.result.interrupted |= interrupted
        if is_first:
            if self._line is not None:
                self._line.close(self.result._headline())
            notes = doubts(self.result, self._with_time_left())
            self.result.notes += notes
            warn_of(notes)
        return self.result


def run_to_end(
    model: Model,
    settings: Mapping[str, Any],
    on_solution: Callable[[Solution], object] | None,
    explain: bool,
) -> Result:
    search = Solutions(model, settings, lists=on_solution is not None)
    try:
        for solution in search:
            answer = on_solution(solution) if on_solution else None
            # Any truthy value would make `file.write` end the run.
            if answer is True or answer is np.True_:
                break
        result = search._end(interrupted=False)
        if explain:
            result._conflict = result._find_conflict(search._with_time_left())
    except KeyboardInterrupt:
        return search._end(interrupted=True)
    finally:
        search._run.stop()
    return result

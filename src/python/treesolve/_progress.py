"""Cost, bound and gap on standard error while a run lasts."""

import math
import sys
import time
from decimal import Decimal

from . import _native
from ._result import gap_between


class ProgressLine:
    """A line that a terminal or a notebook redraws; in a log, a new one for news."""

    def __init__(self, run: _native.Run, objective: str | None) -> None:
        self._run, self._objective = run, objective
        self._redraws = sys.stderr.isatty() or "ipykernel" in sys.modules
        self._start = self._last_time = time.monotonic()
        self._last_news, self._width = "", 0

    def update(self) -> None:
        if time.monotonic() - self._last_time < (0.2 if self._redraws else 1):
            return
        news = self._news()
        if self._redraws or news != self._last_news:
            self._show(news, "" if self._redraws else "\n")

    def close(self, last_word: str) -> None:
        self._show(last_word, "\n")

    def _show(self, news: str, end: str) -> None:
        self._last_time, self._last_news = time.monotonic(), news
        line = f"{self._last_time - self._start:.1f} s: {news}"
        if self._redraws:
            self._width = max(self._width, len(line))
            line = "\r" + line.ljust(self._width)
        print(line, end=end, file=sys.stderr, flush=True)

    def _news(self) -> str:
        solutions, last, bound = self._run.figures()
        if self._objective is None:
            return f"{solutions} found" if solutions else "searching"
        if last is None:
            return "no solution yet" + ("" if bound is None else f", bound {bound}")
        measure = self._objective.split()[1]
        value = Decimal(last[1] if measure == "cost" else last[0])
        if bound is None:
            return f"{measure} {value}"
        # Rounded up, so that only a closed gap is 0.
        gap = math.ceil(gap_between(value, Decimal(bound)) * 100) / 100
        return f"{measure} {value}, bound {bound}, gap {gap:.2f}%"

"""The results of shards as one, by the merger that the command line has."""

import os
from collections.abc import Callable, Sequence
from itertools import chain, islice
from pathlib import Path

from ._messages import printable, reworded, rewording, warn_of
from ._model import Model
from ._result import Result
from ._solution import json_line

_MOST_MISSING_LISTED = 100_000


def merged(
    model_for: Callable[[str | None], Model],
    parts: Sequence[Result | str | os.PathLike[str]],
    objective: str | None,
    counts: bool,
) -> Result:
    results = [part for part in parts if isinstance(part, Result)]
    tasks = {result._settings.get("task") == "count" for result in results}
    if len(tasks) > 1:
        raise ValueError(
            "some of the parts counted their solutions, and others did not"
        )
    if any("best" in result._settings for result in results):
        raise ValueError("the rankings of best= cannot be merged")
    counts = counts or True in tasks
    model = model_for(objective or (results[0]._objective if results else None))
    with rewording():
        saved = [_saved(part, position) for position, part in enumerate(parts)]
        outcome, missing, notes = model.instance.merge(saved, counts)
    # They steer the search for a conflict.
    settings = dict(results[0]._settings) if results else {}
    settings |= {"shard": None, "task": "count" if counts else "solve"}
    seconds = sum(result.stats.read_seconds for result in results)
    whole = Result(model, settings, outcome, seconds)
    runs = (range(first, last + 1) for first, last in missing)
    whole.missing = list(islice(chain.from_iterable(runs), _MOST_MISSING_LISTED))
    whole.interrupted = any(result.interrupted for result in results)
    of_parts = chain.from_iterable(result.notes for result in results)
    whole.notes = list(dict.fromkeys([*whole.notes, *of_parts, *map(reworded, notes)]))
    # The parts raised theirs in other processes.
    warn_of(whole.notes)
    return whole


def _saved(part: Result | str | os.PathLike[str], position: int) -> tuple[bytes, str]:
    if isinstance(part, Result):
        return json_line(part._members(why=False)).encode(), f"parts[{position}]"
    return Path(part).read_bytes(), printable(part)

"""The options of a run, and their checks."""

from collections.abc import Mapping
from numbers import Real
from typing import Any, Literal, TypeAlias, TypedDict

from ._numbers import whole

Measure: TypeAlias = Literal["cost", "trees"]
Propagator: TypeAlias = Literal["witness", "dominator", "pluggable", "adhoc"]
Interface: TypeAlias = Literal["events", "snapshot"]


class SearchOptions(TypedDict, total=False):
    """The keyword arguments that `solve`, `count` and `solutions` share."""

    time_limit: float | None
    """Seconds after which the run ends with what it has."""
    threads: int
    """How many searches run side by side. The default is 1."""
    seed: int
    """With one thread and no time limit, the same seed gives the same run."""
    shard: tuple[int, int] | None
    """`(k, n)` searches only part k of n, counted from 1. See `treesolve.merge`."""
    search: Literal["auto", "random", "first-fail", "dom-wdeg"]
    propagator: Propagator
    interface: Interface
    progress: bool
    """Shows the cost, the bound and the gap on standard error as they move."""


_WHOLE = {
    "threads": (1, 1024),
    "seed": (0, 2**64 - 1),
    "best": (1, 2**32),
    "limit": (1, 2**64 - 1),
}


def checked(options: Mapping[str, object], **more: object) -> dict[str, Any]:
    """The settings of a run: the caller's shared options, and a method's own."""
    for name in options.keys() - SearchOptions.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {name!r}")
    given = {**options, **more}.items()
    settings: dict[str, Any] = {name: it for name, it in given if it is not None}
    for name in settings.keys() & _WHOLE:
        settings[name] = whole(settings[name], name, *_WHOLE[name])
    for name in settings.keys() & {"time_limit", "gap"}:
        value: Any = settings[name]
        if not isinstance(value, Real):
            raise TypeError(f"{name} must be a number, not {value!r}")
        if not float(value) >= 0:
            raise ValueError(f"{name} must be 0 or more, not {value!r}")
    if "shard" in settings:
        settings["shard"] = _shard(settings["shard"])
    return settings


def _shard(shard: object) -> tuple[int, int]:
    if not isinstance(shard, tuple | list) or len(shard) != 2:
        raise TypeError(f"shard must be a pair such as (2, 8), not {shard!r}")
    parts = whole(shard[1], "the number of shards", 1, 2**32 - 1)
    return whole(shard[0], "the shard", 1, parts), parts


def objective(minimize: Measure | None, maximize: Measure | None) -> str | None:
    """As a statement says it."""
    if minimize is not None and maximize is not None:
        raise ValueError("give minimize or maximize, not both")
    sense, measure = (
        ("maximize", maximize) if minimize is None else ("minimize", minimize)
    )
    if measure not in (None, "cost", "trees"):
        raise ValueError(f"{sense} must be 'cost' or 'trees', not {measure!r}")
    return None if measure is None else f"{sense} {measure}"

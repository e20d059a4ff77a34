"""Whether rounding the caller's weights to 6 decimals could have changed an answer."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from . import _native
from ._exports import Picks
from ._messages import as_warning
from ._numbers import NOISE, finest_integers
from ._result import Result
from ._sources import GraphSource

_SECOND_RUN_SECONDS = 1.0


def doubts(result: Result, settings: Mapping[str, Any]) -> list[str]:
    """A warning, unless no digit was lost or that is shown to be harmless."""
    model = result._model
    graph = model.graph
    if graph.costs.dtype == np.int64:
        return []
    rounded = _native.first_rounded(graph.arcs.costs)
    if rounded is None or _is_harmless(result, settings):
        return []
    edge, cost = rounded
    text = (
        "weights were rounded to 6 decimals, which could change the answer: "
        f"{graph.describe(edge, model.labels)} costs {cost}, not {graph.costs[edge]}. "
        "Give scale= to keep more digits, or round the weights yourself"
    )
    return [as_warning(text)]


def _is_harmless(result: Result, settings: Mapping[str, Any]) -> bool:
    instance = result._model.instance
    if instance.has_rules_on_costs:
        return False
    seeks_cost = instance.objective in ("minimize cost", "maximize cost")
    if not seeks_cost or settings.get("task") == "count" or result.cost is None:
        return True
    if result.status != "optimal":
        # Nothing is claimed but a gap, of which rounding then makes under a hundredth.
        gap = math.inf if result.bound is None else abs(result.cost - result.bound)
        return gap > 100 * 1e-6 * len(result._model.labels)
    is_plain = not (result.ranked or result.shard or result.interrupted)
    is_quick = result.stats.solve_seconds < _SECOND_RUN_SECONDS
    return is_plain and is_quick and _is_best_with_all_digits(result, settings)


def _is_best_with_all_digits(result: Result, settings: Mapping[str, Any]) -> bool:
    """Solves again in the finest unit that fits, and weighs both forests as given."""
    model = result._model
    graph = model.graph
    # Costs in statements cannot follow into that unit.
    without_edges = replace(model, source=GraphSource(positions=graph.positions))
    if graph.costs.dtype == object or without_edges.instance.has_costs:
        return False
    multiples, error = finest_integers(graph.costs, len(model.labels))
    fine = replace(model, source=replace(graph, costs=multiples))
    seconds = min(settings.get("time_limit", math.inf), _SECOND_RUN_SECONDS)
    again = {**settings, "time_limit": seconds, "gap": None, "limit": None}
    outcome = fine.instance.start(again, False).wait()
    if outcome["status"] != "optimal" or outcome["forest"] is None:
        return False
    rival = Picks(fine, np.frombuffer(outcome["forest"][0], np.int64))
    own, other = (
        graph.costs[it.picked[it.picked >= 0]] for it in (result._picks(), rival)
    )
    excess = math.fsum([*own.tolist(), *(-other).tolist()])
    loss = excess if model.objective == "minimize cost" else -excess
    size = float(np.abs(own).sum())
    return loss <= NOISE * size and error <= 1e-12 * size

#!/usr/bin/env python3
"""Spread the shards of one problem over Dask, and merge them.

    python examples/dask_shards.py [ADDRESS]

With no scheduler's address it starts two workers on this machine. Every worker needs
treesolve installed.
"""

import sys
from typing import Any

import numpy as np
from distributed import Client

import treesolve

PARTS = 8


def layout() -> treesolve.Problem:
    """Sixteen sites around a hub, on branches of at most four."""
    points = np.random.default_rng(1).integers(0, 1000, (17, 2))
    problem = treesolve.Problem.from_points(points, distances="rounded")
    return problem.root(0).capacity(max=4).minimize("cost")


def solve_part(part: int, problem: treesolve.Problem) -> treesolve.Result:
    return problem.solve(shard=(part, PARTS), time_limit=600)


def solve_on(client: Any, problem: treesolve.Problem) -> treesolve.Result:
    # Parts share nothing while they run, so all start from the cost of a good forest.
    known = problem.solve(time_limit=0.2).solution
    if known is not None:
        problem = problem.copy().cost(max=known.exact_cost)
    shared = client.scatter(problem, broadcast=True)
    parts = client.map(solve_part, range(1, PARTS + 1), problem=shared)
    return problem.merge(client.gather(parts))


def connect(address: str | None) -> Any:
    client: Any = Client
    if address is not None:
        return client(address)
    return client(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    )


if __name__ == "__main__":
    with connect(sys.argv[1] if len(sys.argv) > 1 else None) as cluster:
        print(solve_on(cluster, layout()))

#!/usr/bin/env python3
"""Time treesolve on families of sparse graphs of growing order, and print a Markdown table."""

import argparse
import math
import os
import random
import re
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

ARCS_PER_NODE = 10


def random_arcs(order: int, draws: random.Random) -> Iterator[str]:
    """Ten uniform arcs out of each node, and ten into node 1 so that it can be the only root."""
    nodes = range(1, order + 1)
    for tail in nodes:
        for head in draws.sample(nodes, ARCS_PER_NODE):
            if head != tail:
                yield f"arc {tail} {head}"
    for tail in draws.sample(nodes[1:], ARCS_PER_NODE):
        yield f"arc {tail} 1"


def lattice(order: int, width: int) -> Iterator[str]:
    """Rows of `width` nodes, each joined to its neighbours; node 1 is a corner."""
    for node in range(1, order + 1):
        if node % width != 0 and node < order:
            yield f"edge {node} {node + 1}"
        if node + width <= order:
            yield f"edge {node} {node + width}"


SHAPES: dict[str, Callable[[int, random.Random], Iterator[str]]] = {
    "random": random_arcs,
    "grid": lambda order, _: lattice(order, math.isqrt(order)),
    "ladder": lambda order, _: lattice(order, 2),
    "chain": lambda order, _: lattice(order, 1),
}

ROOTS: dict[str, Callable[[int], list[str]]] = {
    "one": lambda _: ["root 1"],
    "all": lambda _: ["root *"],
    "all-1tree": lambda _: ["root *", "trees 1"],
    "100-1tree": lambda order: (
        [f"root {n}" for n in range(1, order, order // 100)] + ["trees 1"]
    ),
}

FAMILIES = [f"{shape}/{roots}" for shape in SHAPES for roots in ROOTS]


@dataclass(frozen=True)
class Run:
    """What one process took."""

    solve_seconds: float
    cpu_seconds: float
    peak_mib: float


def write_instance(folder: Path, family: str, order: int) -> Path:
    """Write the instance unless the folder has it already."""
    shape, roots = family.split("/")
    path = folder / f"{shape}-{roots}-{order}.tree"
    if not path.exists():
        draft = path.with_suffix(".part")
        with draft.open("w") as file:
            file.write(f"nodes {order}\n")
            file.writelines(f"{line}\n" for line in ROOTS[roots](order))
            file.writelines(
                f"{line}\n" for line in SHAPES[shape](order, random.Random(order))
            )
        draft.rename(path)
    return path


def solve(binary: Path, path: Path, search: str, seed: int) -> Run:
    """Run treesolve once."""
    command = [
        str(binary),
        str(path),
        "--search",
        search,
        "--seed",
        str(seed),
        "--output",
        "json",
        "--quiet",
    ]
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        _, status, usage = os.wait4(subprocess.Popen(command, stdout=output).pid, 0)
        wall_seconds = time.perf_counter() - start
        if status != 0:
            raise SystemExit(f"no solution from: {' '.join(command)}")
        # A child's peak counts this process's too, so the forest must not be loaded.
        output.seek(-100, os.SEEK_END)
        solve_seconds = float(
            re.findall(rb'"solve_seconds":([^,}]+)', output.read())[0]
        )
    cpu_seconds = usage.ru_utime + usage.ru_stime
    # On a busy machine the process runs for only a share of the time.
    share = min(1, cpu_seconds / wall_seconds)
    return Run(share * solve_seconds, cpu_seconds, usage.ru_maxrss / 1024)


def report(args: argparse.Namespace, folder: Path) -> None:
    """Print one row for each family and order, with medians over the seeds."""
    print("| graph/roots | order | solve, s | growth | whole run, CPU s | peak, MiB |")
    print("|---|--:|--:|--:|--:|--:|")
    for family in args.families:
        before = None
        for order in args.orders:
            path = write_instance(folder, family, order)
            runs = [
                solve(args.binary, path, args.search, seed)
                for seed in range(args.seeds)
            ]
            seconds = statistics.median(run.solve_seconds for run in runs)
            whole = statistics.median(run.cpu_seconds for run in runs)
            peak = max(run.peak_mib for run in runs)
            growth = f"{seconds / before:.1f}" if before else ""
            row = f"{family} | {order} | {seconds:.3f} | {growth} | {whole:.2f} | {peak:.0f}"
            print(f"| {row} |", flush=True)
            before = seconds


def main() -> None:
    """Read the options and run."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", type=Path, default=Path("target/release/treesolve"))
    parser.add_argument("--search", default="random", help="passed on to treesolve")
    parser.add_argument("--orders", type=int, nargs="+", default=[10_000, 100_000])
    parser.add_argument("--families", nargs="+", choices=FAMILIES, default=FAMILIES)
    parser.add_argument("--seeds", type=int, default=5, help="runs of each instance")
    parser.add_argument(
        "--keep", type=Path, help="an existing folder to keep the instances in"
    )
    args = parser.parse_args()
    if min(args.orders) < 100 or args.seeds < 1:
        parser.error("orders start at 100, and seeds at 1")
    with tempfile.TemporaryDirectory() as scratch:
        report(args, args.keep or Path(scratch))


if __name__ == "__main__":
    main()

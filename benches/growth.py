"""Time the first forest under side constraints as the order grows, and print a Markdown table."""

import argparse
import math
import random
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from known import Answer, percent, solve

RULES = {"plain": "", "degree": "degree * ..3", "capacity": "capacity * 100"}


def points(order: int, draws: random.Random) -> Iterator[str]:
    """Uniform points in a square, the first at its centre."""
    yield "distances rounded\nnode 1 500000 500000"
    for node in range(2, order + 1):
        yield f"node {node} {draws.randrange(10**6)} {draws.randrange(10**6)}"


def sparse(order: int, draws: random.Random) -> Iterator[str]:
    """A grid with random costs. Every tenth node has a dear arc to the first."""
    width = math.isqrt(order)
    for node in range(1, order + 1):
        if node % width != 0 and node < order:
            yield f"edge {node} {node + 1} {draws.randint(1, 100)}"
        if node + width <= order:
            yield f"edge {node} {node + width} {draws.randint(1, 100)}"
        if node % 10 == 0:
            yield f"arc {node} 1 {draws.randint(1000, 2000)}"


GRAPHS = {"points": points, "sparse": sparse}


def solve_apart(program: str, path: Path, options: list[str]) -> Answer:
    """A child's peak counts its parent's, so the parent must never have loaded a forest."""
    with ProcessPoolExecutor(1) as pool:
        return pool.submit(solve, program, path, options).result()


def measure(args: argparse.Namespace, path: Path, graph: str, order: int) -> None:
    with path.open("w") as file:
        file.write(f"nodes {order}\nroot 1\nminimize cost\n")
        file.writelines(
            f"{line}\n" for line in GRAPHS[graph](order, random.Random(order))
        )
    for rule in args.rules:
        options = ["--threads", "2", "--with", RULES[rule], "--time-limit"]
        first = solve_apart(args.treesolve, path, [*options, "60", "--limit", "1"])
        last = solve_apart(args.treesolve, path, [*options, args.time_limit])
        if first.complaint or last.complaint:
            sys.exit(first.complaint or last.complaint)
        seconds = "none" if first.cost is None else f"{first.seconds:.2f}"
        gap = abs(percent(last.bound, last.cost))
        row = f"{graph} | {rule} | {order:,} | {seconds} | {gap:.2f}% | {last.mebibytes:.0f}"
        print(f"| {row} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--treesolve", default="target/release/treesolve")
    parser.add_argument("--orders", type=int, nargs="+", default=[10_000, 100_000])
    parser.add_argument("--graphs", nargs="+", choices=GRAPHS, default=list(GRAPHS))
    parser.add_argument("--rules", nargs="+", choices=RULES, default=list(RULES))
    parser.add_argument("--time-limit", default="10")
    args = parser.parse_args()
    print("| graph | rule | nodes | first forest, s | gap at the limit | peak, MiB |")
    print("|---|---|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as scratch:
        for graph in args.graphs:
            for order in args.orders:
                measure(args, Path(scratch, "instance.tree"), graph, order)


if __name__ == "__main__":
    main()

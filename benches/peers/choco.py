#!/usr/bin/env python3
"""Time Choco and treesolve on the same random digraphs, both under random search.

Needs `pip install pychoco`. Choco is timed on its search alone, first propagation included.
treesolve is timed by `solve_seconds`, which also covers building the model, in a new process.
"""

import argparse
import json
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

from pychoco.model import Model

CELLS = ["100,0.75", "200,0.25", "200,0.75", "1000,0.01", "1000,0.5"]


def read_domains(path: Path) -> list[list[int]]:
    """The possible fathers of each node, counted from 0, in a file from `treesolve generate`."""
    domains: list[list[int]] = []
    for line in path.read_text().splitlines():
        match line.partition("#")[0].split():
            case ["nodes", order]:
                domains = [[] for _ in range(int(order))]
            case ["arc", tail, head]:
                domains[int(tail) - 1].append(int(head) - 1)
            case ["edge", one, other]:
                domains[int(one) - 1].append(int(other) - 1)
                domains[int(other) - 1].append(int(one) - 1)
            case ["root", "*"]:
                for index, domain in enumerate(domains):
                    domain.append(index)
            case ["root", node]:
                domains[int(node) - 1].append(int(node) - 1)
            case [] | ["format", _]:
                pass
            case _:
                raise SystemExit(f"{path}: unexpected line: {line}")
    return [sorted(domain) for domain in domains]


def time_choco(path: Path, seed: int) -> float:
    """Seconds to Choco's first solution."""
    domains = read_domains(path)
    model = Model()
    fathers = [model.intvar(domain) for domain in domains]
    model.tree(fathers, model.intvar(1, len(domains))).post()
    solver = model.get_solver()
    solver.set_random_search(*fathers, seed=seed)
    start = time.perf_counter()
    if not solver.solve():
        raise SystemExit(f"{path}: Choco found no solution")
    return time.perf_counter() - start


def time_treesolve(binary: Path, path: Path, seed: int) -> float:
    """Seconds to treesolve's first solution, which it has also checked by then."""
    command = [str(binary), str(path), "--search", "random", "--seed", str(seed)]
    output = subprocess.check_output([*command, "--output", "json"])
    return float(json.loads(output)["stats"]["solve_seconds"])


def compare(args: argparse.Namespace, cell: str, path: Path) -> str:
    """The table's row for one order and density, with medians over all the runs."""
    order, _, density = cell.partition(",")
    theirs: list[float] = []
    ours: list[float] = []
    for seed in range(args.instances):
        shape = ["--order", order, "--density", density, "--seed", str(seed)]
        subprocess.check_call(
            [str(args.binary), "--quiet", "generate", *shape, "-o", str(path)]
        )
        ours += [time_treesolve(args.binary, path, run) for run in range(args.runs)]
        theirs.append(time_choco(path, seed))
    choco, treesolve = statistics.median(theirs), statistics.median(ours)
    times = f"{choco * 1000:.1f} | {treesolve * 1000:.3f}"
    return f"| {order} | {density} | {times} | {choco / treesolve:.0f} |"


def main() -> None:
    """Read the options and print a Markdown table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cells", nargs="*", default=CELLS, metavar="ORDER,DENSITY")
    parser.add_argument("--binary", type=Path, default=Path("target/release/treesolve"))
    parser.add_argument(
        "--instances", type=int, default=3, help="digraphs for each cell"
    )
    parser.add_argument(
        "--runs", type=int, default=5, help="seeds of treesolve on each digraph"
    )
    args = parser.parse_args()
    if args.instances < 1 or args.runs < 1:
        parser.error("--instances and --runs start at 1")
    print("| order | density | Choco, ms | treesolve, ms | ratio |")
    print("|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        for cell in args.cells:
            print(compare(args, cell, Path(folder) / "instance.tree"), flush=True)


if __name__ == "__main__":
    main()

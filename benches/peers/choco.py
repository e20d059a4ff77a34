#!/usr/bin/env python3
"""Time Choco and treesolve on the same random digraphs, both under random search.

Needs the jar that `mvn -f examples/choco package` builds. One warm JVM makes all of Choco's runs,
with its own `tree` and with our plug-in, and gives the CPU time of its search. treesolve gives
`solve_seconds`, which also covers building the model and checking: in a new process, and for a
descent also in one that has made other runs, as the JVM has.
"""

from __future__ import annotations

import argparse
import csv
import json
import resource
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

TABLE_2_ORDERS = [25, 50, 75, 100, 150, 200]
TABLE_2_DENSITIES = [0.05, 0.2, 0.4, 0.5, 0.6, 0.8, 0.95]
CELLS = {
    "descent": ["100,0.75", "200,0.25", "200,0.75", "1000,0.01", "1000,0.5"],
    "listing": ["25,0.25", "100,0.25"],
    "table2": [f"{n},{d}" for n in TABLE_2_ORDERS for d in TABLE_2_DENSITIES],
}
COLUMNS = (
    "instance,order,density,seed,propagator,interface,timeout,status,decisions,"
    "seconds,interface_seconds,constraint_seconds,graph_seconds"
)
# On a busy machine a run longer than this must wait, and a shorter one is worth trying again.
TIME_SLICE = 0.005
TRIES = 10
# A run on the seed to be timed would teach the processor its branches.
WARMING_SEEDS = range(1_000_000, 1_000_005)


def children_seconds() -> float:
    """The CPU time of the child processes that have ended."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


@dataclass(frozen=True)
class Solvers:
    """The two solvers, and the file of the digraph at hand."""

    jvm: subprocess.Popen[str]
    binary: Path
    path: Path

    def generate(self, cell: str, seed: int) -> None:
        """Make this the digraph at hand."""
        order, _, density = cell.partition(",")
        shape = ["--order", order, "--density", density, "--seed", str(seed)]
        command = [str(self.binary), "--quiet", "generate", *shape]
        subprocess.check_call([*command, "-o", str(self.path)])

    def choco(self, propagator: str, seed: int, solutions: int) -> Any:
        """What the JVM reports of one run."""
        assert self.jvm.stdin and self.jvm.stdout
        request = f"{propagator} {seed} {solutions} - - {self.path}"
        print(request, file=self.jvm.stdin, flush=True)
        answer = json.loads(self.jvm.stdout.readline() or "{}")
        if answer.get("solutions") != solutions:
            raise SystemExit(f"Choco did not find {solutions} solutions: {request}")
        return answer

    def treesolve(self, seed: int, solutions: int) -> float:
        """Seconds to so many solutions."""
        command = [str(self.binary), str(self.path), "--quiet", "--output", "json"]
        command += ["--search", "random", "--seed", str(seed)]
        if solutions > 1:
            command += ["--count", "--limit", str(solutions)]
        start = children_seconds()
        answer = json.loads(subprocess.check_output(command))
        whole_process = children_seconds() - start
        if answer["solutions"] != solutions:
            raise SystemExit(f"treesolve did not find {solutions} solutions")
        # Both are above the CPU time of solving: one by any waiting, the other by the reading.
        return min(float(answer["stats"]["solve_seconds"]), whole_process)

    def warm_treesolve(self, seed: int) -> float:
        """Seconds to a first solution, after a few runs in the same process."""
        runs = self.path.with_suffix(".csv")
        runs.unlink(missing_ok=True)
        command = [str(self.binary), "--quiet", "bench", str(self.path)]
        command += ["--propagators", "witness", "--csv", str(runs), "--seeds"]
        seeds = ",".join(map(str, [*WARMING_SEEDS, seed]))
        subprocess.check_call([*command, seeds], stdout=subprocess.DEVNULL)
        *_, last = csv.DictReader(runs.read_text().splitlines())
        if (last["seed"], last["status"]) != (str(seed), "solved"):
            raise SystemExit(f"treesolve did not solve the digraph: {last}")
        return float(last["seconds"])

    def warm_up(self, propagators: list[str], solutions: int, seconds: float) -> None:
        """Let the JVM compile what the runs will use."""
        self.generate("50,0.25", 0)
        for propagator in propagators:
            end = time.monotonic() + seconds
            while time.monotonic() < end:
                self.choco(propagator, 0, solutions)


def compare(solvers: Solvers, args: argparse.Namespace) -> Iterator[str]:
    """A Markdown table of medians. They take turns, so a slow spell falls on all alike."""
    solutions = args.solutions if args.load == "listing" else 1
    solvers.warm_up(["choco", "witness"], min(solutions, 1000), args.warm_up)
    timers: dict[str, Callable[[int], float]] = {
        "Choco": lambda seed: solvers.choco("choco", seed, solutions)["seconds"],
        "plug-in": lambda seed: solvers.choco("witness", seed, solutions)["seconds"],
        "treesolve": lambda seed: solvers.treesolve(seed, solutions),
    }
    if solutions == 1:
        timers["warm"] = solvers.warm_treesolve
    titles = "".join(f" {name}, ms | ratio |" for name in list(timers)[1:])
    yield f"| order | density | Choco, ms |{titles}"
    yield "|--:" * (1 + 2 * len(timers)) + "|"
    for cell in args.cells:
        runs = []
        for instance in range(args.instances or 3):
            solvers.generate(cell, instance)
            runs += [
                [timer(seed) for timer in timers.values()] for seed in range(args.runs)
            ]
        choco, *others = (1000 * statistics.median(times) for times in zip(*runs))
        row = [*cell.split(","), f"{choco:.1f}"]
        row += [f"{other:.3f} | {choco / other:.1f}" for other in others]
        yield f"| {' | '.join(row)} |"


def table_2(solvers: Solvers, args: argparse.Namespace) -> Iterator[str]:
    """The paper's plug-in in Choco, timed by module, as a CSV for `treesolve bench --merge`."""
    solvers.warm_up(["pluggable+modules"], 1, args.warm_up)
    yield COLUMNS
    for instance in range(args.instances or 50):
        for cell in args.cells:
            solvers.generate(cell, instance)
            # Modules are timed by the wall clock, which also runs while the thread waits.
            for _ in range(TRIES):
                run = solvers.choco("pluggable+modules", 0, 1)
                share = run["seconds"] / run["wall_seconds"]
                if share > 0.9 or run["seconds"] > TIME_SLICE:
                    break
            modules = [max(0, share * seconds) for seconds in run["modules"]]
            name = f"n{cell.replace(',', '-d')}-s{instance}"
            settings = f"{name},{cell},0,pluggable,choco,inf,solved,{run['decisions']}"
            times = (f"{seconds:.9f}" for seconds in [run["seconds"], *modules])
            yield ",".join([settings, *times])


def main() -> None:
    """Read the options and print the table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("load", choices=CELLS)
    parser.add_argument("--cells", nargs="+", metavar="ORDER,DENSITY")
    parser.add_argument("--binary", type=Path, default="target/release/treesolve")
    parser.add_argument("--jar", default="target/choco/treesolve-choco.jar")
    parser.add_argument("--instances", type=int, help="digraphs for each cell")
    parser.add_argument("--runs", type=int, default=3, help="seeds on each digraph")
    parser.add_argument("--solutions", type=int, default=100_000, help="to list")
    parser.add_argument("--warm-up", type=float, default=10, metavar="SECONDS")
    args = parser.parse_args()
    if min(args.instances or 1, args.runs, args.solutions) < 1:
        parser.error("--instances, --runs and --solutions start at 1")
    args.cells = args.cells or CELLS[args.load]
    pipe = subprocess.PIPE
    java = ["java", "-jar", args.jar]
    with (
        tempfile.TemporaryDirectory() as folder,
        subprocess.Popen(java, stdin=pipe, stdout=pipe, text=True) as jvm,
    ):
        solvers = Solvers(jvm, args.binary, Path(folder) / "instance.tree")
        for line in (table_2 if args.load == "table2" else compare)(solvers, args):
            print(line, flush=True)


if __name__ == "__main__":
    main()

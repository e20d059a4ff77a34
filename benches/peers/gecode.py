#!/usr/bin/env python3
"""Time treesolve beside Gecode on the MiniZinc models in `gecode/`.

MiniZinc compiles each model once for each solver. What is timed is the solver's whole process on
its FlatZinc, one thread, the best of a few runs. The two must agree on the answer.
"""

import argparse
import math
import random
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

MODELS = Path(__file__).resolve().parent / "gecode"
RELEASE = MODELS.parents[2] / "target" / "release" / "treesolve"


@dataclass(frozen=True)
class Case:
    name: str
    model: str
    data: str
    all_solutions: bool = False


@dataclass(frozen=True)
class Run:
    seconds: float
    # None when the time limit came first.
    answer: str | None


def graph(order: int, size: int, seed: int, annotated: bool) -> str:
    """A connected graph on random points, weighted by distance."""
    draw = random.Random(seed)
    points = [(draw.random(), draw.random()) for _ in range(order)]
    pairs = {(draw.randrange(node), node) for node in range(1, order)}
    while len(pairs) < size:
        one, other = sorted(draw.sample(range(order), 2))
        pairs.add((one, other))
    edges = sorted(pairs)
    weights = [1 + round(100 * math.dist(points[a], points[b])) for a, b in edges]
    return (
        f"n = {order}; m = {size}; weight = {weights}; annotated = {str(annotated).lower()};"
        f"from = {[a + 1 for a, _ in edges]}; to = {[b + 1 for _, b in edges]};"
    )


def cases(seed: int) -> list[Case]:
    found = [
        Case("queens 12, all", "queens", "n = 12;", all_solutions=True),
        Case("queens 28, first", "queens", "n = 28;"),
        Case("queens 28 by pairs, first", "queens_pairs", "n = 28;"),
        Case("golomb 10", "golomb", "n = 10;"),
        Case("golomb 11", "golomb", "n = 11;"),
        Case("magic 4, all", "magic", "n = 4;", all_solutions=True),
        Case("magic 5, first", "magic", "n = 5;"),
    ]
    for search, annotated in [("free", False), ("cheapest first", True)]:
        for order, size, degree in [(9, 20, 9), (9, 22, 3)]:
            limit = f", degree {degree}" if degree < order else ""
            data = graph(order, size, seed, annotated) + f"max_degree = {degree};"
            found.append(
                Case(f"spanning {order}/{size}{limit}, {search}", "spanning", data)
            )
        data = graph(14, 30, seed, annotated) + "terminals = 6;"
        found.append(Case(f"steiner 14/30, {search}", "steiner_tree", data))
    return found


def flatten(case: Case, solver: list[str], target: Path) -> Path:
    model = str(MODELS / f"{case.model}.mzn")
    command = [
        "minizinc",
        *solver,
        "-c",
        "--no-output-ozn",
        "--fzn",
        str(target),
        model,
    ]
    subprocess.run([*command, "-D", case.data], check=True, capture_output=True)
    return target


def answer(case: Case, output: str) -> str | None:
    """What both solvers must print alike: the count, the optimum or the first solution."""
    solutions = output.split("----------\n")
    is_complete = solutions.pop().startswith("==========")
    if case.all_solutions:
        return f"{len(solutions)} solutions" if is_complete else None
    if not solutions or (
        case.model in {"golomb", "spanning", "steiner_tree"} and not is_complete
    ):
        return None
    lines = solutions[-1].splitlines()
    return next((line for line in lines if line.startswith("cost")), lines[0])


def measure(case: Case, command: list[str], limit: float, runs: int) -> Run:
    flags = ["-t", str(round(1000 * limit)), *(["-a"] if case.all_solutions else [])]
    results = []
    for _ in range(runs):
        start = time.perf_counter()
        done = subprocess.run(
            [command[0], *flags, *command[1:]],
            check=True,
            capture_output=True,
            text=True,
        )
        results.append(Run(time.perf_counter() - start, answer(case, done.stdout)))
        if results[-1].seconds > limit / 10:
            break
    return min(results, key=lambda run: run.seconds)


def compare(case: Case, options: argparse.Namespace, folder: Path) -> str:
    ours = flatten(
        case, ["--solver", str(folder / "treesolve.msc")], folder / "ours.fzn"
    )
    native = ["--solver", "gecode", "-I", str(MODELS / "native")]
    theirs = flatten(case, native, folder / "theirs.fzn")
    us = measure(
        case, [str(options.treesolve), str(ours)], options.time_limit, options.runs
    )
    them = measure(case, ["fzn-gecode", str(theirs)], options.time_limit, options.runs)
    if us.answer and them.answer and us.answer != them.answer:
        sys.exit(f"{case.name}: treesolve says {us.answer}, Gecode says {them.answer}")
    cells = [f"{'' if run.answer else 'over '}{run.seconds:.3f}" for run in (them, us)]
    ratio = f"{'' if them.answer else 'over '}{them.seconds / us.seconds:.1f}"
    return f"| {case.name} | {' | '.join(cells)} | {ratio if us.answer else '-'} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "only", nargs="*", help="run the cases whose name holds one of these"
    )
    parser.add_argument("--treesolve", type=Path, default=RELEASE)
    parser.add_argument(
        "--time-limit", type=float, default=30, help="seconds for each run"
    )
    parser.add_argument(
        "--runs", type=int, default=3, help="a long run is not repeated"
    )
    parser.add_argument("--seed", type=int, default=1, help="of the random graphs")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        install = [options.treesolve, "minizinc", "install", "--dir", folder]
        subprocess.run(install, check=True, capture_output=True)
        print("| model | Gecode, s | treesolve, s | times faster |\n|---|---|---|---|")
        for case in cases(options.seed):
            if not options.only or any(word in case.name for word in options.only):
                print(compare(case, options, Path(folder)), flush=True)


if __name__ == "__main__":
    main()

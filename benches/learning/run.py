#!/usr/bin/env python3
"""Time treesolve with learning on and off, beside Gecode and Pumpkin, on the models in `models/`.

MiniZinc compiles each model once for each solver. Each runs on one thread: treesolve in free search,
Gecode by the model's annotation, and Pumpkin both ways. The time is the processor's, user and
system, for the whole process, and so is the limit. The solvers must agree on the answers.
"""

import argparse
import json
import math
import re
import resource
import shutil
import signal
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from instances import Case, cases

HERE = Path(__file__).resolve().parent
SOLVERS = "never,only,auto,gecode,pumpkin,pumpkin-annotated"


@dataclass(frozen=True)
class Solver:
    name: str
    command: list[str]
    # What MiniZinc needs to compile for it.
    library: list[str]


@dataclass(frozen=True)
class Run:
    seconds: float
    failures: int | None
    # None when the time limit came first.
    answer: str | None


def solvers(options: argparse.Namespace, folder: Path) -> list[Solver]:
    ours = ["--solver", str(folder / "treesolve.msc")]
    found = [
        Solver(
            mode, [str(options.treesolve), "flatzinc", "-f", "--learning", mode], ours
        )
        for mode in ["never", "only", "auto"]
    ]
    gecode = ["--solver", "gecode", "-I", str(HERE.parent / "peers/gecode/native")]
    found.append(Solver("gecode", ["fzn-gecode"], gecode))
    # The crate comes without a MiniZinc library, so ours names its global constraints.
    configuration = folder / "pumpkin.msc"
    fields = {"id": "bench.pumpkin", "name": "Pumpkin", "version": "0"}
    paths = {"executable": str(options.pumpkin), "mznlib": str(HERE / "pumpkin")}
    configuration.write_text(json.dumps(fields | paths))
    pumpkin = ["--solver", str(configuration)]
    found.append(Solver("pumpkin", [str(options.pumpkin), "-f"], pumpkin))
    found.append(Solver("pumpkin-annotated", [str(options.pumpkin)], pumpkin))
    return [solver for solver in found if solver.name in options.solvers.split(",")]


def flatten(case: Case, solver: Solver, folder: Path) -> Path:
    data, target = folder / "data.dzn", folder / "model.fzn"
    data.write_text(case.data)
    model = HERE / "models" / f"{case.model}.mzn"
    flags = [*solver.library, "-c", "--no-output-ozn", "--fzn", str(target)]
    done = subprocess.run(
        ["minizinc", *flags, model, data], check=False, capture_output=True, text=True
    )
    if done.returncode != 0:
        sys.exit(f"{case.name}, for {solver.name}: {done.stderr}")
    return target


def answer(output: str, optimizes: bool) -> str | None:
    if "=====UNSATISFIABLE=====" in output:
        return "no solution"
    if optimizes and "==========" in output:
        return str(re.findall(r"^objective = (-?\d+);", output, re.MULTILINE)[-1])
    return "a solution" if not optimizes and "----------" in output else None


def used() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def seconds_of(process: int) -> float:
    """What a running process has used, on Linux."""
    fields = Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / 100


def measure(solver: Solver, model: Path, limit: float) -> Run:
    """At the limit the solver is interrupted, so that it still prints its failures."""
    before = used()
    command = [*solver.command, "-s", str(model)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        while True:
            try:
                output = process.communicate(timeout=0.05)[0]
                break
            except subprocess.TimeoutExpired:
                if seconds_of(process.pid) > limit:
                    process.send_signal(signal.SIGINT)
                    output = process.communicate()[0]
                    break
    seconds = used() - before
    found = answer(output, "minimize" in model.read_text().rpartition("solve")[2])
    if found is None and seconds < limit:
        sys.exit(f"{solver.name} ended early: {output[-500:]}")
    failures = re.findall(r"mzn-stat: failures=(\d+)", output)
    return Run(min(seconds, limit), int(failures[-1]) if failures else None, found)


def cell(run: Run) -> str:
    time = f"{run.seconds:.2f}" if run.answer else "open"
    return time if run.failures is None else f"{time} ({run.failures:,})"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("only", nargs="*", help="run the cases whose name holds one of these")
    add("--treesolve", type=Path, default=HERE.parents[1] / "target/release/treesolve")
    add("--pumpkin", type=Path, default=shutil.which("pumpkin-solver"))
    add("--solvers", default=SOLVERS, help="which to run")
    add("--time-limit", type=float, default=10, help="seconds for each run")
    add("--seed", type=int, default=1, help="of the random data")
    options = parser.parse_args()
    if "pumpkin" in options.solvers and options.pumpkin is None:
        parser.error("run `cargo install pumpkin-solver`, or leave it out of --solvers")

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        install = [options.treesolve, "minizinc", "install", "--dir", folder]
        subprocess.run(install, check=True, capture_output=True)
        entrants, rows = solvers(options, folder), []
        print(f"| seconds (failures) | {' | '.join(s.name for s in entrants)} |")
        print("|---" * (1 + len(entrants)) + "|")
        for case in cases(options.seed):
            if options.only and not any(word in case.name for word in options.only):
                continue
            row = [
                measure(solver, flatten(case, solver, folder), options.time_limit)
                for solver in entrants
            ]
            if len({run.answer for run in row} - {None}) > 1:
                sys.exit(f"{case.name}: the answers differ: {row}")
            print(f"| {case.name} | {' | '.join(map(cell, row))} |", flush=True)
            rows.append(row)

    def mean(column: tuple[Run, ...]) -> Run:
        failures = statistics.geometric_mean(
            max(1, run.failures or 0) for run in column
        )
        seconds = statistics.geometric_mean(max(0.01, run.seconds) for run in column)
        return Run(seconds, math.floor(failures), "mean")

    means = (cell(mean(column)) for column in zip(*rows, strict=True))
    print(f"| geometric mean | {' | '.join(means)} |")


if __name__ == "__main__":
    main()

"""Runs treesolve and CP-SAT in turn on `.tree` files, and prints a Markdown table.

    pip install ortools
    cargo build --release
    python benches/peers/cpsat.py FOLDER --time-limit 30 --threads 2

`treesolve check` verifies the solutions of both, and the run fails if the two contradict each
other. Times leave out reading the file and, for CP-SAT, building the model in Python.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from cpsat_model import Instance, Model, read
from ortools.sat.python import cp_model

BINARY = Path(__file__).resolve().parents[2] / "target" / "release" / "treesolve"
COLUMNS = [
    "instance",
    "treesolve",
    "cost",
    "bound",
    "seconds",
    "CP-SAT",
    "cost",
    "bound",
    "seconds",
]


@dataclass
class Result:
    """One solver's answer. `value` and `bound` are those of the objective."""

    status: str
    seconds: float
    fathers: dict[str, str | None] | None = None
    value: Decimal | None = None
    bound: Decimal | None = None

    def cells(self) -> list[str]:
        numbers = [
            "" if n is None else f"{n.normalize():f}" for n in (self.value, self.bound)
        ]
        return [self.status, *numbers, f"{self.seconds:.3f}"]


def run_treesolve(
    path: Path, instance: Instance, args: argparse.Namespace, options: list[str]
) -> Result:
    command = [args.treesolve, "solve", str(path), "--quiet", "--output", "json"]
    command += ["--time-limit", str(args.time_limit), "--seed", str(args.seed)]
    command += options
    run = subprocess.run(command, check=False, stdout=subprocess.PIPE)
    if run.returncode not in (0, 1, 3):
        sys.exit(f"{path}: treesolve exits with {run.returncode}")
    summary = json.loads(
        run.stdout.splitlines()[-1], parse_int=Decimal, parse_float=Decimal
    )
    seconds = float(summary["stats"]["solve_seconds"])
    value = summary.get(instance.objective[1]) if instance.objective else None
    return Result(
        summary["status"], seconds, summary.get("father"), value, summary.get("bound")
    )


def run_cpsat(instance: Instance, args: argparse.Namespace) -> Result:
    model = Model(instance)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = args.time_limit
    solver.parameters.num_workers = args.workers
    solver.parameters.random_seed = args.seed
    status = solver.solve(model.model)
    if status == cp_model.MODEL_INVALID:
        sys.exit(f"CP-SAT refuses the model: {model.model.validate()}")
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Result(
            "infeasible" if status == cp_model.INFEASIBLE else "unknown",
            solver.wall_time,
        )
    result = Result("satisfiable", solver.wall_time, model.fathers(solver))
    if instance.objective:
        result.status = "optimal" if status == cp_model.OPTIMAL else "satisfiable"
        result.value = round(solver.objective_value) * model.unit
        result.bound = round(solver.best_objective_bound) * model.unit
    return result


def verify(path: Path, instance: Instance, result: Result, treesolve: str) -> None:
    """Has the solution checked, along with the value that is claimed for it."""
    if result.fathers is None:
        return
    claim = f'"{instance.objective[1]}":{result.value:f},' if instance.objective else ""
    with tempfile.TemporaryDirectory() as folder:
        saved = Path(folder) / "solution.json"
        saved.write_text(f'{{{claim}"father":{json.dumps(result.fathers)}}}\n')
        command = [treesolve, "check", str(path), str(saved)]
        run = subprocess.run(
            command, check=False, capture_output=True, encoding="utf-8"
        )
    if run.returncode != 0:
        sys.exit(f"{path}: a solution is rejected: {run.stdout}{run.stderr}")


def refutes(one: Result, other: Result, instance: Instance) -> bool:
    """Whether the first solver's solution disproves a claim of the second."""
    if one.value is None or other.bound is None or instance.objective is None:
        return one.fathers is not None and other.status == "infeasible"
    return (
        one.value < other.bound
        if instance.objective[0] == "minimize"
        else one.value > other.bound
    )


def print_row(cells: list[str]) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument(
        "paths", nargs="+", type=Path, help=".tree files, or folders of them"
    )
    parser.add_argument(
        "--time-limit", type=float, default=30, help="seconds a run (30)"
    )
    parser.add_argument(
        "--threads", type=int, default=2, help="threads of treesolve (2)"
    )
    # With fewer workers CP-SAT leaves out much of its portfolio, however few the cores.
    parser.add_argument("--workers", type=int, default=8, help="workers of CP-SAT (8)")
    parser.add_argument("--seed", type=int, default=0, help="the seed of both (0)")
    parser.add_argument(
        "--treesolve", default=str(BINARY), help="the binary (the release build)"
    )
    return parser.parse_args()


def main() -> None:
    args = parse_arguments()
    files = [
        f for p in args.paths for f in (sorted(p.glob("*.tree")) if p.is_dir() else [p])
    ]
    if not files:
        sys.exit("there is no .tree file to run")
    print_row(COLUMNS)
    print_row(["---"] + 2 * ["---", "---:", "---:", "---:"])
    for path in files:
        try:
            instance = read(args.treesolve, path)
        except (OSError, subprocess.CalledProcessError) as error:
            sys.exit(f"{path}: {error}")
        ours = run_treesolve(path, instance, args, ["--threads", str(args.threads)])
        theirs = run_cpsat(instance, args)
        for result in (ours, theirs):
            verify(path, instance, result, args.treesolve)
        print_row([f"`{path.stem}`", *ours.cells(), *theirs.cells()])
        if refutes(ours, theirs, instance) or refutes(theirs, ours, instance):
            sys.exit(f"{path}: the two solvers contradict each other")


if __name__ == "__main__":
    main()

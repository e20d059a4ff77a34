"""Run treesolve on instances with known values, check every answer, and fail on a false proof.

`known.csv` lies in the folder or above it, with the columns `file` (a path from there), `value` and
`kind`. Every instance minimises. The kinds are `optimum`, `optimum to TOLERANCE`, `best known`,
`heuristic` and `lower bound`.
"""

import argparse
import csv
import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path


@dataclass
class Known:
    path: Path
    value: Decimal
    kind: str

    def optimum_within(self) -> tuple[Decimal, Decimal]:
        """The least and the most that the optimum can be."""
        words = self.kind.split()
        if words[0] == "optimum":
            tolerance = Decimal(words[2] if len(words) == 3 else 0)
            return self.value - tolerance, self.value + tolerance
        if self.kind == "lower bound":
            return self.value, Decimal("Infinity")
        if self.kind in ("best known", "heuristic"):
            # A value with decimals has been rounded to them.
            places = -int(self.value.as_tuple().exponent)
            rounding = Decimal(10) ** -places / 2 if places > 0 else 0
            return Decimal("-Infinity"), self.value + rounding
        sys.exit(f"{self.path}: unknown kind {self.kind!r}")


@dataclass
class Answer:
    status: str
    cost: Decimal | None
    bound: Decimal | None
    seconds: float
    mebibytes: float
    complaint: str


def read_known(folder: Path) -> list[Known]:
    folder = folder.resolve()
    tables = [place / "known.csv" for place in (folder, *folder.parents)]
    table = next((path for path in tables if path.is_file()), None)
    if table is None:
        sys.exit(f"there is no known.csv in {folder} or above it")
    with table.open(newline="") as rows:
        known = [
            Known(table.parent / row["file"], Decimal(row["value"]), row["kind"])
            for row in csv.DictReader(rows)
        ]
    return [entry for entry in known if entry.path.is_relative_to(folder)]


def solve(program: str, instance: Path, options: list[str]) -> Answer:
    with tempfile.TemporaryDirectory() as scratch:
        saved = Path(scratch, "answer.json")
        start = time.perf_counter()
        child = subprocess.Popen([program, "-q", instance, "-o", saved, *options])
        _, ending, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(ending)
        seconds, mebibytes = time.perf_counter() - start, usage.ru_maxrss / 1024
        if not saved.exists():
            return Answer(
                "error", None, None, seconds, mebibytes, f"exit {child.returncode}"
            )
        # Under --limit, the solutions come first.
        summary = json.loads(
            saved.read_text().splitlines()[-1], parse_float=Decimal, parse_int=Decimal
        )
        complaint = ""
        if summary["cost"] is not None:
            command = [program, "check", "-q", str(instance), str(saved)]
            check = subprocess.run(command, capture_output=True, text=True, check=False)
            complaint = (
                (check.stdout + check.stderr).strip() if check.returncode else ""
            )
    status, cost, bound = summary["status"], summary["cost"], summary["bound"]
    return Answer(status, cost, bound, seconds, mebibytes, complaint)


def fault(known: Known, answer: Answer) -> str:
    least, most = known.optimum_within()
    if answer.status == "infeasible" and most.is_finite():
        return f"false proof: infeasible, but a forest costs {known.value}"
    if answer.status == "optimal" and answer.cost != answer.bound:
        return "false proof: optimal, with a gap"
    if answer.bound is not None and answer.bound > most:
        return f"false proof: the bound passes {known.value}"
    if answer.cost is not None and answer.cost < least:
        return f"the cost is below the {known.kind}, {known.value}"
    return answer.complaint


def percent(value: Decimal | None, base: Decimal | None) -> float:
    """By how much the value lies above the base; infinite if either is missing."""
    if value is None or base is None:
        return float("inf")
    return float(100 * (value - base) / (abs(base) or 1))


def run_folder(program: str, folder: Path, options: list[str]) -> int:
    """Print a row for each instance and a summary, and count the faults."""
    instances = read_known(folder)
    if not instances:
        sys.exit(f"known.csv names no file in {folder}")
    print(
        f"{folder.name:28}{'status':12}{'cost':>18}{'over':>9}{'gap':>9}{'s':>7}{'MiB':>6}"
    )
    excesses, proved, faults = [], 0, 0
    for known in instances:
        answer = solve(program, known.path, options)
        excesses.append(percent(answer.cost, known.value))
        gap, problem = abs(percent(answer.bound, answer.cost)), fault(known, answer)
        proved += answer.status == "optimal"
        faults += bool(problem)
        print(
            f"{known.path.name.split('.tree')[0]:28}{answer.status:12}{answer.cost!s:>18}"
            f"{excesses[-1]:8.2f}%{gap:8.2f}%{answer.seconds:7.2f}{answer.mebibytes:6.0f}"
            f" {problem}",
            flush=True,
        )
    print(
        f"{folder.name}: {proved} of {len(instances)} proved; over the known value by "
        f"{sum(excesses) / len(excesses):.2f}% on average, {max(excesses):.2f}% at worst\n"
    )
    return faults


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, epilog="Other options go to treesolve.", allow_abbrev=False
    )
    parser.add_argument("folders", nargs="+", type=Path, help="or single files")
    parser.add_argument("--treesolve", default="target/release/treesolve")
    parser.add_argument("--time-limit", default="10")
    parser.add_argument("--threads", default="2")
    args, others = parser.parse_known_args()
    options = ["--time-limit", args.time_limit, "--threads", args.threads, *others]
    faults = sum(run_folder(args.treesolve, folder, options) for folder in args.folders)
    if faults:
        sys.exit(f"{faults} wrong")


if __name__ == "__main__":
    main()

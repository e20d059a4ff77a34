"""Checks treesolve's proofs against CP-SAT and the plain search, on seeded mixes of rules.

    pip install ortools
    python benches/peers/mixes.py --seeds 0 1000

CP-SAT solves each mix first. treesolve then runs in debug mode with CP-SAT's forest: once as a user
would, and once with each search alone and no heuristic to hide a wrong bound. The run fails if debug
mode panics or if two answers contradict each other.
"""

import argparse
import json
import random
import sys
import tempfile
from collections import Counter
from pathlib import Path

from cpsat import BINARY, refutes, run_cpsat, run_treesolve, verify
from cpsat_model import read

OTHERS = "local-search,neighbourhoods,learning"
RUNS = {
    "auto": [],
    "auto on two threads": ["--threads", "2"],
    "branch and cut": [
        "--without",
        f"{OTHERS},reductions,dynamic-programming,lagrangian",
    ],
    "Lagrangian": ["--without", f"{OTHERS},branch-and-cut"],
    "plain search": ["--search", "dom-wdeg"],
}


def graph(dice: random.Random, order: int) -> list[str]:
    """Node 1 is a root, and each later node has an arc to an earlier one."""
    low, high = dice.choice([(0, 2), (1, 9), (1, 1000), (-20, 60)])
    word, chance = dice.choice(["edge", "edge", "arc"]), dice.uniform(2, 7) / order
    lines = [
        f"node {n} {dice.randrange(30)} {dice.randrange(30)}" for n in nodes(order)
    ]
    lines += ["root 1"]
    for one in nodes(order)[1:]:
        for other in nodes(order):
            is_drawn = other != one and dice.random() < chance
            if other == one - 1 or (is_drawn and (word == "arc" or other < one)):
                lines.append(f"{word} {one} {other} {dice.randint(low, high)}")
    return lines


def nodes(order: int) -> list[int]:
    return list(range(1, order + 1))


def rule(dice: random.Random, order: int) -> list[str]:
    some = dice.sample(nodes(order)[1:], dice.randint(2, order - 2))
    pairs = [sorted(dice.sample(nodes(order), 2)) for _ in range(dice.randint(1, 6))]
    gates = [f"arc {n} 1 {dice.randint(20, 90)}" for n in nodes(order)[1:]]
    size, linked = dice.randint(3, 8), dice.randint(2, order)
    demands = [f"demand {n} {dice.randint(0, 30)}" for n in nodes(order)]
    return dice.choice(
        [
            [f"optional {n}" for n in some],
            [f"prize {n} {dice.randint(-5, 40)}" for n in some],
            ["root *", "trees 1", "optional *", *(f"terminal {n}" for n in some[:2])],
            ["root *", "trees 1", "optional *", *(f"prize {n} {n}" for n in some)],
            [f"root {n} {dice.randint(0, 30)}" for n in some[:4]],
            [f"root {n}" for n in some] + [f"trees {dice.randint(1, 3)}"],
            [f"degree * ..{dice.randint(2, 3)}"],
            [f"children * ..{dice.randint(1, 2)}", f"children {some[0]} 1.."],
            ["children * ..1"] + [f"precedes {b} {a}" for a, b in pairs],
            [f"precedes {b} {a}" for a, b in pairs[:2]],
            [f"incomparable {a} {b}" for a, b in pairs if a > 1],
            [*gates, f"depth * ..{size - 1}"],
            [*gates, f"capacity * {size}"],
            [*gates, *demands, f"capacity * {15 * size}"],
            [*gates, f"cable {size // 2} 2", f"cable {size} 3"],
            [f"load {some[0]} {size}.."],
            ["noncrossing"],
            [f"require {linked} {linked - 1}"],
            [*gates, f"reach * {dice.randint(90, 200)}"],
        ]
    )


def mix(seed: int) -> str:
    dice = random.Random(seed)
    order = min(dice.randint(10, 40), dice.randint(10, 40))
    lines = graph(dice, order)
    for _ in range(dice.randint(1, 3)):
        lines += rule(dice, order)
    goal = dice.choice(8 * ["minimize cost"] + ["maximize cost", "minimize trees"])
    return "\n".join([*lines, goal, ""])


def compare(seed: int, folder: Path, args: argparse.Namespace) -> list[str]:
    """The runs that settled the mix."""
    path, saved = folder / f"mix-{seed}.tree", folder / "known.json"
    path.write_text(mix(seed))
    instance = read(args.treesolve, path)
    theirs = run_cpsat(instance, args)
    verify(path, instance, theirs, args.treesolve)
    saved.write_text(json.dumps({"father": theirs.fathers}))
    known = ["--known-forest", str(saved)] if theirs.fathers else []
    results = {"CP-SAT": theirs}
    for name, options in RUNS.items():
        results[name] = run_treesolve(path, instance, args, [*options, *known])
    for name, result in results.items():
        for other_name, other in results.items():
            if refutes(result, other, instance):
                sys.exit(f"mix {seed}: {name} refutes {other_name}\n{mix(seed)}")
    path.unlink()
    return [
        name
        for name, result in results.items()
        if result.status in ("optimal", "infeasible")
    ]


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument(
        "--seeds", type=int, nargs=2, default=[0, 20], help="from, and up to (0 20)"
    )
    parser.add_argument("--time-limit", type=float, default=2, help="seconds a run (2)")
    parser.add_argument("--workers", type=int, default=1, help="workers of CP-SAT (1)")
    parser.add_argument(
        "--treesolve", default=str(BINARY), help="the binary (the release build)"
    )
    parser.set_defaults(seed=0)
    args = parser.parse_args()
    settled: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(*args.seeds):
            settled.update(compare(seed, Path(folder), args))
    print(f"{len(range(*args.seeds))} mixes, no contradiction. Settled by:")
    for name in ["CP-SAT", *RUNS]:
        print(f"{settled[name]:8} {name}")


if __name__ == "__main__":
    main()

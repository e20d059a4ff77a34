#!/usr/bin/env python3
"""Write a `.tree` instance whose rules leave no slack: a hidden forest among random edges."""

import argparse
import random

# The most children of a node, the depth of the hidden trees, and the rules.
KINDS = {
    "paths": (1, 7, ["children * ..1", "depth * ..7"]),
    "binary": (2, 4, ["children * ..2", "depth * ..4"]),
    "loads": (1, 7, ["load * ..8"]),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kind", choices=KINDS)
    parser.add_argument("trees", type=int)
    parser.add_argument("degree", type=float, help="the mean number of edges at a node")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    fan, depth, rules = KINDS[options.kind]
    size = sum(fan**level for level in range(depth + 1))
    draw = random.Random(options.seed)
    names = draw.sample(range(size * options.trees), size * options.trees)
    edges = {
        frozenset((names[first + node], names[first + (node - 1) // fan]))
        for first in range(0, len(names), size)
        for node in range(1, size)
    }
    while 2 * len(edges) < options.degree * len(names):
        edges.add(frozenset(draw.sample(names, 2)))
    lines = [f"root n{name}" for name in sorted(names[::size])]
    lines += [f"edge n{a} n{b}" for a, b in sorted(map(sorted, edges))]
    print("\n".join(lines + rules))


if __name__ == "__main__":
    main()

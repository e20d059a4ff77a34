"""A `.tree` instance as a CP-SAT model.

There is a Boolean for each arc. A single path is a circuit through one extra node, and several
paths are routes through it: CP-SAT has cuts for both. Any other forest is a flow to the roots, with
depth variables where a rule needs them. A file with `distances`, `cost` or decimal demands is refused.
"""

import re
import subprocess
import sys
from collections import defaultdict
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from itertools import combinations
from math import gcd
from pathlib import Path

from ortools.sat.python import cp_model

UNLIMITED = 2**62
MILLION = 10**6
WORD = re.compile(r'"((?:[^"]|""|"\\[nr]")*)"(?![^\s#])|(#.*)|([^\s#]+)')
ESCAPES = {'""': '"', '"\\n"': "\n", '"\\r"': "\r"}
ESCAPE = re.compile("|".join(map(re.escape, ESCAPES)))

Range = tuple[int, int]
Arc = tuple[str, str]
Position = tuple[Fraction, Fraction]


def parse_range(text: str) -> Range:
    low, dots, high = text.partition("..")
    return (int(low or 0), int(high or UNLIMITED)) if dots else (int(low), int(low))


def millionths(text: str) -> int:
    return int(Decimal(text) * MILLION)


def cross(one: list[Position], other: list[Position]) -> bool:
    """Whether two segments meet in one point that is interior to both."""

    def splits(line: list[Position], ends: list[Position]) -> bool:
        (x, y), (far_x, far_y) = line
        left, right = ((far_x - x) * (b - y) - (far_y - y) * (a - x) for a, b in ends)
        return left * right < 0

    return splits(one, other) and splits(other, one)


def split(line: str) -> list[str | None]:
    """The words of a line, with `None` for a bare `*`."""
    words: list[str | None] = []
    for quoted, comment, bare in WORD.findall(line):
        if not comment:
            name = bare or ESCAPE.sub(lambda escape: ESCAPES[escape[0]], quoted)
            words.append(None if bare == "*" else name)
    return words


@dataclass
class Instance:
    """The statements of a file. Costs are in millionths, and a loop marks a potential root."""

    nodes: dict[str, None] = field(default_factory=dict)
    costs: dict[Arc, int] = field(default_factory=dict)
    trees: list[list[Range]] = field(default_factory=list)
    ranges: dict[str, dict[str, Range]] = field(
        default_factory=lambda: defaultdict(dict)
    )
    demands: dict[str, int] = field(default_factory=dict)
    optional: set[str] = field(default_factory=set)
    pairs: dict[str, list[Arc]] = field(default_factory=lambda: defaultdict(list))
    objective: tuple[str, str] | None = None
    terminals: set[str] = field(default_factory=set)
    prizes: dict[str, int] = field(default_factory=dict)
    reaches: dict[str, int] = field(default_factory=dict)
    positions: dict[str, Position] = field(default_factory=dict)
    cables: list[tuple[int, Decimal]] = field(default_factory=list)
    noncrossing: bool = False

    def range(self, measure: str, node: str) -> Range:
        return self.ranges.get(measure, {}).get(node, (0, UNLIMITED))

    def declare(self, keyword: str, words: list[str | None]) -> None:
        if keyword == "nodes":
            self.nodes.update((str(n + 1), None) for n in range(int(str(words[0]))))
        elif keyword in ("node", "root", "arc", "edge"):
            names = words[: 2 if keyword in ("arc", "edge") else 1]
            self.nodes.update((name, None) for name in names if name is not None)
        elif keyword in ("minimize", "maximize"):
            self.objective = (keyword, str(words[0]).lower())
        elif keyword == "noncrossing":
            self.noncrossing = True
        elif keyword in ("distances", "cost"):
            sys.exit(f"the CP-SAT model lacks the statement {keyword}")

    def add_arc(self, arc: Arc, words: list[str]) -> None:
        cost = millionths(words[0]) if words else 0
        better = max if self.objective == ("maximize", "cost") else min
        self.costs[arc] = better(cost, self.costs.get(arc, cost))

    def state(self, keyword: str, subject: str, rest: list[str]) -> None:
        if keyword in ("arc", "edge"):
            self.add_arc((subject, rest[0]), rest[1:])
            if keyword == "edge":
                self.add_arc((rest[0], subject), rest[1:])
        elif keyword == "root":
            self.add_arc((subject, subject), rest)
        elif keyword == "trees":
            parts = "".join([subject, *rest]).split(",")
            self.trees.append([parse_range(part) for part in parts])
        elif keyword in ("children", "degree", "depth", "load", "capacity"):
            new = parse_range(".." + rest[0] if keyword == "capacity" else rest[0])
            old = self.range(keyword, subject)
            self.ranges[keyword][subject] = (max(old[0], new[0]), min(old[1], new[1]))
        elif keyword == "demand":
            self.demands[subject] = int(rest[0])
        elif keyword == "optional":
            self.optional.add(subject)
        elif keyword == "prize":
            self.optional.add(subject)
            self.prizes[subject] = millionths(rest[0])
        elif keyword == "terminal":
            self.terminals.add(subject)
        elif keyword == "reach":
            most = millionths(rest[0])
            self.reaches[subject] = min(most, self.reaches.get(subject, most))
        elif keyword == "node" and rest:
            self.positions[subject] = (Fraction(rest[0]), Fraction(rest[1]))
        elif keyword == "cable":
            self.cables.append((int(subject), Decimal(rest[0])))
        elif keyword in ("precedes", "incomparable", "require"):
            self.pairs[keyword].append((subject, rest[0]))


def read(treesolve: str, path: Path) -> Instance:
    """Reads the file as `treesolve convert` restates it, which also validates it."""
    command = [treesolve, "convert", "--quiet", str(path)]
    text = subprocess.run(
        command, check=True, stdout=subprocess.PIPE, encoding="utf-8"
    ).stdout
    lines = [words for line in text.split("\n") if (words := split(line))]
    instance = Instance()
    for keyword, *words in lines:
        instance.declare(str(keyword), words)
    for keyword, subject, *rest in (words for words in lines if len(words) > 1):
        for name in instance.nodes if subject is None else [subject]:
            instance.state(str(keyword), name, [str(word) for word in rest])
    instance.optional -= instance.terminals
    if instance.cables:
        for name in instance.nodes:
            instance.state("capacity", name, [str(max(instance.cables)[0])])
    return instance


class Model:
    """The CP-SAT model of an instance."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.model = model = cp_model.CpModel()
        self.nodes = list(instance.nodes)
        self.picks = {arc: model.new_bool_var("") for arc in instance.costs}
        self.links = {arc: pick for arc, pick in self.picks.items() if arc[0] != arc[1]}
        self.is_root = {
            n: self.picks.get((n, n), model.new_constant(0)) for n in self.nodes
        }
        self.is_in = {
            n: model.new_bool_var("")
            if n in instance.optional
            else model.new_constant(1)
            for n in self.nodes
        }
        self.up: dict[str, list[Arc]] = defaultdict(list)
        self.down: dict[str, list[Arc]] = defaultdict(list)
        for arc in self.links:
            self.up[arc[0]].append(arc)
            self.down[arc[1]].append(arc)
        self.trees = cp_model.LinearExpr.sum(list(self.is_root.values()))
        self.is_single = sum(tail == head for tail, head in self.picks) == 1
        self.is_paths = all(self.most_children(node) <= 1 for node in self.nodes)
        # What one unit of the objective is worth.
        self.unit = Decimal(1)
        self.loads: dict[Arc, cp_model.IntVar] = {}
        self.add_picks()
        self.add_structure()
        self.add_reaches()
        if instance.noncrossing:
            self.add_noncrossing()
        self.add_objective()

    def most_children(self, node: str) -> int:
        own_arc = (node, node) not in self.picks
        degree = self.instance.range("degree", node)[1] - own_arc
        return min(self.instance.range("children", node)[1], degree)

    def total(self, arcs: list[Arc]) -> cp_model.LinearExpr:
        return cp_model.LinearExpr.sum([self.links[arc] for arc in arcs])

    def limit(self, measure: str, node: str, value: cp_model.LinearExprT) -> None:
        if node in self.instance.ranges.get(measure, {}):
            low, high = self.instance.range(measure, node)
            for bound in (value >= low, value <= high):
                constraint = self.model.add(bound)
                if node in self.instance.optional:
                    constraint.only_enforce_if(self.is_in[node])

    def add_picks(self) -> None:
        for node in self.nodes:
            self.model.add(
                self.total(self.up[node]) + self.is_root[node] == self.is_in[node]
            )
            children = self.total(self.down[node])
            self.limit("children", node, children)
            self.limit("degree", node, children + self.total(self.up[node]))
        for (child, father), pick in self.links.items():
            back = self.links.get((father, child), 0)
            self.model.add(pick + back <= self.is_in[father])
        for one, other in self.instance.pairs["require"]:
            ways = {(one, other), (other, one)}
            self.model.add_bool_or(self.picks[arc] for arc in ways & set(self.picks))
        for ranges in self.instance.trees or [[(1, UNLIMITED)]]:
            allowed = cp_model.Domain.from_intervals(
                [list(r) for r in ranges if r[0] <= r[1]]
            )
            self.model.add_linear_expression_in_domain(self.trees, allowed)

    def add_structure(self) -> None:
        """Rules out circuits, by the means that the rules call for anyway."""
        ranges, pairs = self.instance.ranges, self.instance.pairs
        has_loads = "load" in ranges or "capacity" in ranges
        demands = {node: self.instance.demands.get(node, 1) for node in self.nodes}
        if has_loads:
            self.add_flow(demands, are_loads=True)
        if self.is_paths and len(self.instance.optional) < len(self.nodes):
            self.add_routes()
        elif not has_loads or any(demands[node] == 0 for node in self.up):
            self.add_flow(dict.fromkeys(self.nodes, 1), are_loads=False)
        is_one_path = self.is_paths and self.is_single
        if "depth" in ranges or (is_one_path and pairs["precedes"]):
            depths = self.add_depths()
            for below, above in pairs["precedes"]:
                self.model.add(depths[below] > depths[above])
        self.add_ancestry(
            [] if is_one_path else pairs["precedes"], pairs["incomparable"]
        )
        for node in {node for pair in pairs["precedes"] for node in pair}:
            self.model.add(self.is_in[node] == 1)

    def add_routes(self) -> None:
        number = {node: n + 1 for n, node in enumerate(self.nodes)}
        arcs: list[tuple[int, int, cp_model.LiteralT]] = [
            (number[tail], 0 if tail == head else number[head], pick)
            for (tail, head), pick in self.picks.items()
        ]
        arcs += [(0, number[node], self.model.new_bool_var("")) for node in self.nodes]
        arcs += [
            (number[n], number[n], ~self.is_in[n])
            for n in sorted(self.instance.optional)
        ]
        if self.is_single:
            self.model.add_circuit(arcs)
        else:
            self.model.add_multiple_circuit(arcs)

    def add_flow(self, demands: dict[str, int], are_loads: bool) -> None:
        whole = sum(demands.values())
        measures = ("load", "capacity") if are_loads else ()
        most = {
            n: min([whole, *(self.instance.range(m, n)[1] for m in measures)])
            for n in demands
        }
        flows = {}
        for (child, father), pick in self.links.items():
            above = whole if (father, father) in self.picks else most[father]
            room = max(0, min(most[child], above - demands[father]))
            flows[child, father] = flow = self.model.new_int_var(0, room, "")
            self.model.add(flow <= room * pick)
            self.model.add(flow >= demands[child] * pick)
        if are_loads:
            self.loads = flows
        for node in self.nodes:
            load = (
                sum(flows[arc] for arc in self.down[node])
                + demands[node] * self.is_in[node]
            )
            kept = self.model.new_int_var(0, whole, "")
            self.model.add(kept <= whole * self.is_root[node])
            self.model.add(load == kept + sum(flows[arc] for arc in self.up[node]))
            if are_loads:
                self.limit("load", node, load)

    def add_depths(self) -> dict[str, cp_model.IntVar]:
        depths = {
            node: self.model.new_int_var(0, len(self.nodes) - 1, "")
            for node in self.nodes
        }
        for (child, father), pick in self.picks.items():
            depth = 0 if child == father else depths[father] + 1
            self.model.add(depths[child] == depth).only_enforce_if(pick)
        for node in self.nodes:
            self.limit("depth", node, depths[node])
        return depths

    def add_reaches(self) -> None:
        if not self.instance.reaches:
            return
        far = sum(abs(cost) for cost in self.instance.costs.values())
        lengths = {node: self.model.new_int_var(-far, far, "") for node in self.nodes}
        for (child, father), pick in self.picks.items():
            above = lengths[father] + self.instance.costs[child, father]
            length = 0 if child == father else above
            self.model.add(lengths[child] == length).only_enforce_if(pick)
        for node, most in self.instance.reaches.items():
            self.model.add(lengths[node] <= most).only_enforce_if(self.is_in[node])

    def add_noncrossing(self) -> None:
        edges: dict[Arc, list[Arc]] = defaultdict(list)
        for arc in self.links:
            edges[min(arc), max(arc)].append(arc)
        drawn = {ends: [self.instance.positions[n] for n in ends] for ends in edges}
        for one, other in combinations(edges, 2):
            if cross(drawn[one], drawn[other]):
                self.model.add(self.total(edges[one] + edges[other]) <= 1)

    def add_cables(self, arc: Arc) -> list[tuple[cp_model.IntVar, int]]:
        """A Boolean for each kind that some load takes, with the arc's cost on it."""
        kinds, least = [], 0
        for most, price in sorted(self.instance.cables, key=lambda kind: kind[1]):
            if most >= least:
                uses = self.model.new_bool_var("")
                holds = self.model.add_linear_constraint(self.loads[arc], least, most)
                holds.only_enforce_if(uses)
                cost = (self.instance.costs[arc] * price).to_integral("ROUND_HALF_UP")
                kinds.append((uses, int(cost)))
                least = most + 1
        self.model.add(sum(uses for uses, _ in kinds) == self.links[arc])
        return kinds

    def add_ancestry(self, precedes: list[Arc], incomparable: list[Arc]) -> None:
        apart = [pair for a, b in incomparable if a != b for pair in ((a, b), (b, a))]
        under = {
            top: self.add_subtree(top)
            for top in sorted({b for _, b in precedes + apart})
        }
        for below, above in precedes:
            self.model.add(under[above][below] == 1 if below != above else False)
        for below, above in apart:
            self.model.add(under[above][below] == 0)

    def add_subtree(self, top: str) -> dict[str, cp_model.IntVar]:
        """For each node of the forest, whether it is `top` or lies below it."""
        under = {node: self.model.new_bool_var("") for node in self.nodes}
        self.model.add(under[top] == 1)
        for (child, father), pick in self.picks.items():
            if child != top:
                inherited = 0 if child == father else under[father]
                self.model.add(under[child] == inherited).only_enforce_if(pick)
        for node in self.instance.optional - {top}:
            self.model.add_implication(under[node], self.is_in[node])
        return under

    def add_objective(self) -> None:
        if self.instance.objective is None:
            return
        sense, measure = self.instance.objective
        goal = self.trees
        if measure == "cost":
            terms: list[tuple[cp_model.LinearExprT, int]] = [
                (1 - self.is_in[node], prize)
                for node, prize in self.instance.prizes.items()
            ]
            for arc, pick in self.picks.items():
                if self.instance.cables and arc in self.links:
                    terms += self.add_cables(arc)
                else:
                    terms.append((pick, self.instance.costs[arc]))
            divisor = gcd(*(cost for _, cost in terms)) or 1
            self.unit = Decimal(divisor) / MILLION
            goal = cp_model.LinearExpr.sum([term * (c // divisor) for term, c in terms])
        (self.model.minimize if sense == "minimize" else self.model.maximize)(goal)

    def fathers(self, solver: cp_model.CpSolver) -> dict[str, str | None]:
        picked = {
            tail: head
            for (tail, head), pick in self.picks.items()
            if solver.value(pick)
        }
        return {node: picked.get(node) for node in self.nodes}

"""Seeded random data for the models in `models/`."""

import itertools
import math
import random
from collections.abc import Iterable, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Case:
    name: str
    model: str
    data: str


def matrix(rows: Iterable[Sequence[int]]) -> str:
    return "[|" + "|".join(", ".join(map(str, row)) for row in rows) + "|]"


def statements(**values: object) -> str:
    return " ".join(f"{name} = {value};" for name, value in values.items())


def distances(draw: random.Random, count: int) -> list[list[int]]:
    points = [(100 * draw.random(), 100 * draw.random()) for _ in range(count)]
    return [[math.ceil(math.dist(a, b)) for b in points] for a in points]


def shop(draw: random.Random, size: int, is_open: bool) -> Case:
    data = statements(
        jobs=size,
        machines=size,
        is_open=str(is_open).lower(),
        duration=matrix(draw.choices(range(1, 100), k=size) for _ in range(size)),
        route=matrix(draw.sample(range(1, size + 1), size) for _ in range(size)),
    )
    return Case(f"{'open' if is_open else 'job'} shop {size}", "job_shop", data)


def project(draw: random.Random, tasks: int) -> Case:
    usage = [
        [draw.randint(1, 10) * (draw.random() < 0.6) for _ in range(tasks)]
        for _ in range(4)
    ]
    pairs = [sorted(draw.sample(range(1, tasks + 1), 2)) for _ in range(3 * tasks // 2)]
    data = statements(
        tasks=tasks,
        resources=len(usage),
        duration=draw.choices(range(1, 11), k=tasks),
        usage=matrix(usage),
        capacity=[draw.randint(14, 20) for _ in usage],
        before=[pair[0] for pair in pairs],
        after=[pair[1] for pair in pairs],
    )
    return Case(f"project {tasks}", "project", data)


def time_windows(
    draw: random.Random, customers: int, vehicles: int, slack: int
) -> Case:
    """The windows lie around the times of random routes, so there is a solution."""
    places = [0] * vehicles + list(range(1, customers + 1))
    between = distances(draw, customers + 1)
    opens, closes = [0] * len(places), [0] * len(places)
    for vehicle in range(vehicles):
        time, here = 0, 0
        for node in range(vehicles + vehicle, len(places), vehicles):
            time, here = time + between[here][places[node]], places[node]
            opens[node] = max(0, time - draw.randint(0, slack))
            closes[node] = time + draw.randint(0, slack)
    data = statements(
        vehicles=vehicles,
        n=len(places),
        distance=matrix([between[a][b] for b in places] for a in places),
        opens=opens,
        closes=closes,
    )
    kind = "tour" if vehicles == 1 else f"{vehicles} routes"
    return Case(f"{kind} with windows {customers}", "time_windows", data)


def latin_square(draw: random.Random, order: int) -> Case:
    """Holes in a shuffled cyclic square, about as many as make completion hardest."""
    rows, columns, symbols = (draw.sample(range(order), order) for _ in range(3))
    given = [[1 + symbols[(r + c) % order] for c in columns] for r in rows]
    cells = list(itertools.product(range(order), repeat=2))
    for row, column in draw.sample(cells, round(1.7 * order**1.55)):
        given[row][column] = 0
    data = statements(n=order, given=matrix(given))
    return Case(f"Latin square {order}", "latin_square", data)


def hidato(draw: random.Random, side: int) -> Case:
    """A quarter of the numbers of a snake that is tangled by reversing its tail."""
    path = [(r, c if r % 2 else side - 1 - c) for r in range(side) for c in range(side)]
    for _ in range(200 * len(path)):
        cut = draw.randrange(len(path) - 1)
        if math.dist(path[cut], path[-1]) < 2:
            path = path[cut + 1 :] + path[cut::-1]
    given = [0] * len(path)
    for number, (row, column) in draw.sample(list(enumerate(path, 1)), len(path) // 4):
        given[row * side + column] = number
    return Case(f"Hidato {side}", "hidato", statements(n=side, given=given))


def nonogram(draw: random.Random, side: int) -> Case:
    rows = [[draw.random() < 0.45 for _ in range(side)] for _ in range(side)]
    runs = [
        [len(list(run)) for is_filled, run in itertools.groupby(line) if is_filled]
        for line in [*rows, *zip(*rows, strict=True)]
    ]
    most = max(map(len, runs))
    padded = matrix(line + [0] * (most - len(line)) for line in runs)
    return Case(
        f"nonogram {side}", "nonogram", statements(n=side, most=most, runs=padded)
    )


def diameter(draw: random.Random, order: int, size: int, radius: int) -> Case:
    """A tree of that radius, and random edges besides."""
    between, depths, edges = distances(draw, order), [0], set()
    for node in range(1, order):
        father = draw.choice([n for n in range(node) if depths[n] < radius])
        depths.append(depths[father] + 1)
        edges.add((father, node))
    while len(edges) < size:
        one, other = sorted(draw.sample(range(order), 2))
        edges.add((one, other))
    arcs = sorted(edges | {(other, one) for one, other in edges})
    data = statements(
        n=order,
        m=len(arcs),
        radius=radius,
        weight=[between[a][b] for a, b in arcs],
        **{"from": [a + 1 for a, _ in arcs], "to": [b + 1 for _, b in arcs]},
    )
    return Case(f"diameter {2 * radius} tree {order}/{size}", "diameter", data)


def cases(seed: int) -> list[Case]:
    draws = (random.Random(1000 * seed + place) for place in itertools.count())
    return [
        shop(next(draws), 8, is_open=False),
        shop(next(draws), 10, is_open=False),
        shop(next(draws), 6, is_open=True),
        project(next(draws), 25),
        project(next(draws), 35),
        time_windows(next(draws), 22, 1, 200),
        time_windows(next(draws), 15, 3, 80),
        latin_square(next(draws), 30),
        hidato(next(draws), 9),
        nonogram(next(draws), 25),
        diameter(next(draws), 15, 40, 2),
        diameter(next(draws), 20, 50, 3),
    ]

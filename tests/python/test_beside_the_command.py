"""Python gives what the command that came with it gives."""

import gzip
import io
import json
import pickle
import subprocess

import networkx as nx
import pandas as pd
import pytest

import treesolve
from treesolve import Problem

SQUARE = """
node hub 0 0
node a 3 0
node b 3 4
node c 0 4
node d 6 2
distances euclidean
root hub
"""
STATEMENTS = {
    "node e 1.5 9": lambda p: p.node("e", 1.5, 9),
    "arc d hub 0.5": lambda p: p.arc("d", "hub", 0.5),
    'edge "new one" b -2': lambda p: p.edge("new one", "b", -2),
    "root d 1": lambda p: p.root("d", 1),
    "root * 3.2": lambda p: p.root(cost=3.2),
    "root d 9\nroot b 8\ntrees 2,3": lambda p: p.root({"d": 9, "b": 8}).trees([2, 3]),
    "root * 9\ntrees 3..": lambda p: p.root(cost=9).trees(min=3),
    "children hub 3..": lambda p: p.children("hub", min=3),
    "degree a ..1\ndegree b ..1": lambda p: p.degree(["a", "b"], max=1),
    "depth * ..1": lambda p: p.depth(max=1),
    "demand d 2.5\ncapacity * 3": lambda p: p.demand("d", 2.5).capacity(max=3),
    "load c 3..4": lambda p: p.load("c", min=3, max=4),
    "cable 1 2\ncable 4 3.5": lambda p: p.cable(1, 2).cable(4, 3.5),
    "reach d 6.5": lambda p: p.reach("d", max=6.5),
    "require a c\nrequire hub b": lambda p: p.require("a", "c").require("hub", "b"),
    "noncrossing\ncost 19..": lambda p: p.noncrossing().cost(min=19),
    "precedes a d": lambda p: p.precedes("a", "d"),
    "incomparable a d": lambda p: p.incomparable("a", "d"),
    "optional *\nterminal d": lambda p: p.optional().terminal("d"),
    "prize b 0.5\nprize d -1": lambda p: p.prize(pd.Series({"b": 0.5, "d": -1})),
    "root *\nmaximize trees": lambda p: p.root().maximize("trees"),
}


def summary(text):
    """Without what differs from run to run, or speaks of flags."""
    members = json.loads(text.splitlines()[-1])
    members["stats"] = {
        key: it for key, it in members["stats"].items() if "_" not in key
    }
    return {key: it for key, it in members.items() if key not in ("notes", "reason")}


@pytest.fixture
def square(tmp_path):
    path = tmp_path / "square.tree"
    path.write_text(SQUARE + "minimize cost")
    return path


@pytest.mark.parametrize("lines", STATEMENTS)
def test_each_method_means_its_statement(command, tmp_path, lines):
    path = tmp_path / "square.tree"
    path.write_text(SQUARE + lines + "\nminimize cost" * ("maximize" not in lines))
    expected = summary(command(path, "--output", "json"))
    places = {"hub": (0, 0), "a": (3, 0), "b": (3, 4), "c": (0, 4), "d": (6, 2)}
    for problem in (
        Problem.from_points(places).root("hub").minimize(),
        treesolve.read(io.StringIO(SQUARE), minimize="cost"),
        Problem().add(SQUARE + "minimize cost"),
    ):
        plain = problem.solve().father
        for stated in (STATEMENTS[lines](problem.copy()), problem.copy().add(lines)):
            result = stated.solve()
            assert result.father == expected["father"] != plain
            assert (result.status, result.cost) == ("optimal", expected["cost"])


@pytest.mark.parametrize(
    "options",
    [
        {"seed": 5, "search": "random"},
        {"search": "dom-wdeg", "propagator": "adhoc", "interface": "snapshot"},
        {"gap": 50},
        {"best": 3},
        {"maximize": "cost"},
        {"shard": (2, 3)},
    ],
)
def test_options_give_the_same_json(command, square, options):
    flags = []
    for name, value in options.items():
        flags += [f"--{name}", "{}/{}".format(*value) if name == "shard" else value]
    expected = command(square, "--with", "depth * ..2", "--output", "json", *flags)
    text = treesolve.read(square).depth(max=2).solve(**options).dumps("json")
    assert summary(text) == summary(expected)
    assert text.splitlines()[:-1] == expected.splitlines()[:-1]
    assert json.loads(text.splitlines()[-1]).keys() >= {"notes", "stats"}


@pytest.mark.parametrize(
    "form", ["text", "csv", "dot", "svg", "graphml", "geojson", "newick"]
)
def test_every_output_format(command, square, tmp_path, form):
    problem = treesolve.read(square).cable(2, 1).cable(9, 3)
    flags = ["--with", "cable 2 1", "--with", "cable 9 3", "--output", form]
    problem.solve().write(path := tmp_path / f"answer.{form}")
    assert path.read_text("utf-8") == command(square, *flags)
    if form in ("csv", "dot", "newick"):
        assert problem.solve(best=2).dumps(form) == command(square, *flags, "--best", 2)


def test_a_notebook_gets_the_picture(square):
    result = treesolve.read(square).solve()
    assert result._repr_svg_() == result.solution._repr_svg_() == result.dumps("svg")


def test_the_other_commands(command, square, tmp_path):
    problem = treesolve.read(square).optional("d").depth("a", max=1)
    flags = [square, "--with", "optional d", "--with", "depth a ..1"]
    assert problem.dumps() == command("convert", *flags)
    left = json.loads(command("propagate", *flags, "--output", "json"))
    assert problem.propagate() == treesolve.Domains(
        tuple(left["trees"]), left["domains"]
    )
    assert problem.copy().trees(2).propagate() is None
    counted = command(*flags, "--count", "--output", "json")
    assert summary(problem.count().dumps("json")) == summary(counted)
    command(*flags, "-o", saved := tmp_path / "answer.csv")
    assert problem.check(saved).father == problem.solve().father
    with pytest.raises(ValueError, match="depth"):
        problem.copy().depth(max=1).check(saved)
    explained = command(
        *flags, "--with", "precedes a b", "--explain", "--output", "json"
    )
    result = problem.precedes("a", "b").solve(explain=True)
    assert summary(result.dumps("json")) == summary(explained)
    assert str(result).endswith("conflict:\n  depth a ..1\n  precedes a b")


def test_generate(command):
    flags = [
        "--order",
        9,
        "--density",
        0.4,
        "--seed",
        3,
        "--costs",
        "1..9",
        "--roots",
        2,
    ]
    text = command("generate", *flags, "--max-degree", 3)
    problem = treesolve.generate(9, 0.4, seed=3, costs=(1, 9), roots=2, max_degree=3)
    assert problem.dumps() == treesolve.read(io.StringIO(text)).dumps()


def test_reading_options_and_the_rows_of_a_file(command, tmp_path):
    links, nodes = tmp_path / "links.csv.gz", tmp_path / "nodes.csv"
    rows = "title\ntag;p;q;m\nL1;1;2;1,5\nL2;2;é;NA\nL3;1;é;-1\nL4;é;1;4\n"
    links.write_bytes(gzip.compress(rows.encode("cp1252")))
    nodes.write_text("name,x,y,kW\n1,0,0,1\n2,1,0,2\né,0,1,3\n", "cp1252")
    flags = {
        "skip": 1,
        "delimiter": ";",
        "decimal": "comma",
        "encoding": "windows-1252",
    }
    flags |= {
        "cost": "m",
        "missing_cost": "skip",
        "no_arc": -1,
        "scale": 10,
        "id": "tag",
    }
    flags |= {"nodes": nodes, "format": "csv", "trees": 1, "minimize": "cost"}
    words = [f"--{name.replace('_', '-')}={value}" for name, value in flags.items()]
    words += ["--from=p", "--to=3", "--undirected", "--header", "--column=demand=kW"]
    more = {"from_column": "p", "to_column": 3, "columns": {"demand": "kW"}}
    problem = treesolve.read(links, **flags, **more, undirected=True, header=True)
    expected = command("convert", links, *words, "--root", 1)
    links.unlink()
    nodes.unlink()
    problem = pickle.loads(pickle.dumps(problem.root(1)))
    assert problem.dumps() == expected
    result = problem.solve()
    assert result.to_pandas()["id"].tolist() == [pd.NA, "L1", "L4"]
    assert result.to_networkx().edges["1", "é"] == {"weight": 40, "id": "L4", "line": 6}
    assert any("skipped 1 arc" in note for note in result.notes)


def test_a_root_replaces_that_of_a_steiner_file():
    text = "SECTION Graph\nNodes 3\nEdges 2\nE 1 2 5\nE 2 3 1\nEND\n"
    text += "SECTION Terminals\nTerminals 2\nT 1\nT 3\nEND\nEOF\n"
    for problem in (
        treesolve.read(io.StringIO(text)).root(3),
        treesolve.read(io.StringIO(text), root=3),
    ):
        assert problem.solve().father == {"1": "2", "2": "3", "3": "3"}


def test_graphml_names_the_rows_of_a_table():
    frame = pd.DataFrame(
        {"source": [1, 1], "target": [2, 2], "weight": [5, 3]}, ["p", "q"]
    )
    result = Problem.from_pandas(frame).solve(minimize="cost")
    [(*_, attributes)] = nx.parse_graphml(result.dumps("graphml")).edges(data=True)
    assert (attributes["id"], attributes["cost"]) == ("q", 3)
    with pytest.raises(ValueError, match="positions"):
        result.dumps("geojson")


def test_shards_merge_on_either_side(command, square, tmp_path):
    problem = treesolve.read(square)
    paths = [tmp_path / f"part{k}.json" for k in (1, 2)]
    problem.solve(shard=(1, 2)).write(paths[0])
    command(square, "--shard", "2/2", "-o", paths[1])
    whole = problem.merge(paths)
    assert summary(whole.dumps("json")) == summary(command("merge", square, *paths))
    assert (whole.status, whole.cost) == ("optimal", problem.solve().cost)


def test_a_merge_claims_only_what_all_its_parts_show(sites):
    problem = Problem.from_networkx(sites).root("hub")
    parts = [problem.solve(maximize="cost", shard=(k, 4)) for k in range(1, 5)]
    whole = problem.merge(pickle.loads(pickle.dumps(parts)))
    assert (whole.status, whole.cost, whole.missing) == ("optimal", 20, [])
    for k in range(4):
        some = problem.merge(parts[:k] + parts[k + 1 :])
        assert (some.status, some.bound, some.missing) == ("satisfiable", None, [k + 1])
    counts = [problem.count(shard=(k, 4)) for k in range(1, 5)]
    assert (problem.merge(counts).solutions, problem.merge(counts).complete) == (
        16,
        True,
    )
    assert not problem.merge(counts[1:]).complete
    other = problem.copy().depth(max=1).solve(maximize="cost", shard=(4, 4))
    for wrong, words in [
        ([], "missing"),
        (parts + parts[:1], "twice"),
        (parts[:3] + [other], "another problem"),
        (parts[:3] + counts[3:], "counted"),
        ([problem.solve()], "not the result of a part"),
        ([problem.solve(minimize="cost", best=2, shard=(1, 1))], "best="),
    ]:
        with pytest.raises(ValueError, match=words):
            problem.merge(wrong)


def test_the_command_is_the_real_one(command):
    version = subprocess.check_output([command.path, "--version"], text=True)
    assert version == f"treesolve {treesolve.__version__}\n"
    with open(command.path, "rb") as file:
        assert file.read(2) != b"#!"

"""These tests run on the installed package: see "Tests" in docs/python.md."""

import shutil
import subprocess
import sysconfig
from pathlib import Path

import networkx as nx
import pytest

import treesolve


@pytest.fixture(scope="session")
def checkout():
    return Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def command():
    """Runs the command that came with the package, and gives its output."""
    path = shutil.which("treesolve", path=sysconfig.get_path("scripts"))
    assert path, "the package did not install the command"

    def run(*arguments):
        words = [path, *map(str, arguments)]
        done = subprocess.run(words, capture_output=True, text=True, check=False)
        assert done.returncode in (0, 1), done.stderr
        return done.stdout

    run.path = path
    return run


@pytest.fixture
def sites():
    graph = nx.Graph(name="sites")
    edges = [("hub", "a", 4), ("hub", "b", 7), ("a", "b", 2), ("b", "c", 1)]
    graph.add_weighted_edges_from([*edges, ("a", "c", 2.5), ("hub", "c", 9)])
    return graph


@pytest.fixture
def hard():
    """A first forest comes at once, and a proof not in any test's time."""
    problem = treesolve.generate(120, 1, undirected=True, roots=1, costs="distance")
    return problem.capacity(max=7).depth(max=4)

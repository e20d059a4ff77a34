"""Partition a digraph into trees, under costs and side constraints, with a proof.

>>> import treesolve
>>> problem = treesolve.Problem.from_points({"hub": (0, 0), "a": (3, 4), "b": (3, 9)})
>>> result = problem.root("hub").degree(max=2).solve(minimize="cost")
>>> result.status, result.cost, result.father
('optimal', 10, {'hub': 'hub', 'a': 'hub', 'b': 'a'})
"""

from ._files import generate, read
from ._messages import InputWarning
from ._native import VERSION as __version__
from ._options import SearchOptions
from ._problem import Domains, Problem
from ._result import Result, Stats
from ._search import Solutions
from ._solution import Solution

__all__ = [
    "Domains",
    "InputWarning",
    "Problem",
    "Result",
    "SearchOptions",
    "Solution",
    "Solutions",
    "Stats",
    "__version__",
    "generate",
    "read",
]

"""The examples of the manual, of the docstrings and of examples/."""

import doctest
import re
import subprocess
import sys

import treesolve


def test_the_manual(checkout):
    page = checkout / "docs/python.md"
    blocks = re.findall(r"```pycon\n(.*?)```", page.read_text("utf-8"), re.DOTALL)
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks), {}, "", "", 0)
    failed, tried = doctest.DocTestRunner().run(examples)
    assert (failed, tried > 30) == (0, True)


def test_the_readme(checkout):
    text = (checkout / "README.md").read_text("utf-8")
    [example] = re.findall(r"```python\n(.*?)```", text, re.DOTALL)
    printed = subprocess.check_output([sys.executable, "-c", example], text=True)
    assert f"# {printed}" in example


def test_the_docstring_of_the_package():
    assert doctest.testmod(treesolve) == (0, 4)


def test_everything_public_has_a_docstring():
    public = [getattr(treesolve, name) for name in treesolve.__all__ if name[0] != "_"]
    kinds = (treesolve.Problem, treesolve.Result, treesolve.Solution)
    public += [getattr(it, name) for it in kinds for name in dir(it) if name[0] != "_"]
    assert [it for it in public if not it.__doc__] == []


def test_shards_on_a_local_dask_cluster(checkout, monkeypatch):
    monkeypatch.syspath_prepend(checkout / "examples")
    import dask_shards

    script = [sys.executable, dask_shards.__file__]
    printed = subprocess.check_output(script, encoding="utf-8", timeout=600)
    cost = dask_shards.layout().solve().cost
    assert printed.splitlines()[0] == f"optimal: 1 tree, cost {cost}"

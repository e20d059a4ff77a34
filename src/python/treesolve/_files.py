"""Problems from files, and random ones."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import IO, Any, Literal

from . import _native, _options
from ._labels import Labels
from ._messages import reworded, rewording, warn_of
from ._numbers import whole
from ._options import Measure
from ._problem import Problem
from ._sources import FileSource


def read(
    file: str | os.PathLike[str] | IO[Any],
    *,
    format: str | None = None,
    reverse: bool = False,
    undirected: bool = False,
    from_column: str | int | None = None,
    to_column: str | int | None = None,
    cost: str | int | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    skip: int = 0,
    encoding: str | None = None,
    trees: int | str | None = None,
    minimize: Measure | None = None,
    maximize: Measure | None = None,
) -> Problem:
    """The problem in a file of any format that the command line reads.

    `file` is a path or an open file. The other arguments are the command's options of
    the same names, with `from_column` and `to_column` for `--from` and `--to`. As
    there, a row `U V` lets U pick V, columns count from 1, and the nodes are strings.
    """
    content, name = _load(file)
    if isinstance(content, str):
        content, encoding = content.encode(), "utf-8"
    texts = {
        "from_column": from_column,
        "to_column": to_column,
        "cost": cost,
        "trees": trees,
    }
    settings = {
        "format": format,
        "reverse": reverse,
        "undirected": undirected,
        "header": header,
        "delimiter": delimiter,
        "decimal": decimal,
        "skip": whole(skip, "skip"),
        "encoding": encoding,
        **{key: str(value) for key, value in texts.items() if value is not None},
    }
    if delimiter is not None and (len(delimiter) != 1 or delimiter in '"\r\n'):
        raise ValueError(f"delimiter must be one character, not {delimiter!r}")
    return _problem(content, name, settings, _options.objective(minimize, maximize))


def generate(
    order: int,
    density: float,
    *,
    seed: int = 0,
    raw: bool = False,
    undirected: bool = False,
    roots: int | None = None,
    costs: tuple[int, int] | Literal["distance"] | None = None,
    positions: bool = False,
    max_degree: int | tuple[int, int] | None = None,
) -> Problem:
    """The random problem that `treesolve generate` writes with these options.

    Its nodes are the strings from `"1"`, and a pair is a range with both its ends.
    """
    settings = {
        "seed": whole(seed, "seed"),
        "raw": raw,
        "undirected": undirected,
        "roots": None if roots is None else whole(roots, "roots"),
        "costs": None if costs == "distance" else costs,
        "distance": costs == "distance",
        "positions": positions,
        "max_degree": (max_degree,) * 2 if isinstance(max_degree, int) else max_degree,
    }
    content = _native.generate(whole(order, "order"), density, settings)
    return _problem(content, "<generated>", {"format": "tree"}, None)


def _load(file: str | os.PathLike[str] | IO[Any]) -> tuple[bytes | str, str]:
    """Its content, and its name for messages."""
    content: bytes | str
    if isinstance(file, str | os.PathLike):
        content, name = Path(file).read_bytes(), os.fspath(file)
    elif hasattr(file, "read"):
        content, name = file.read(), str(getattr(file, "name", "<stream>"))
    else:
        raise TypeError(f"expected a path or an open file, not {type(file).__name__}")
    return content, name.encode(errors="backslashreplace").decode()


def _problem(
    content: bytes, name: str, settings: Mapping[str, object], objective: str | None
) -> Problem:
    source = FileSource(content, name, settings)
    with rewording():
        statements = source.statements(Labels(), {"objective": objective})
    notes = tuple(map(reworded, statements.notes))
    warn_of(notes)
    labels = Labels(statements.names(), of_file=True)
    problem = Problem._of(labels, replace(source, warned=notes))
    problem._objective = objective
    return problem

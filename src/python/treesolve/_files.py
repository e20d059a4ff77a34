"""Problems from files, and random ones."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import IO, Any, Literal, TypeAlias

from . import _native, _options
from ._labels import Labels
from ._messages import printable, reworded, rewording, warn_of
from ._numbers import Number, whole
from ._options import Measure
from ._problem import Problem
from ._sources import FileSource, MissingCost

File: TypeAlias = str | os.PathLike[str] | IO[Any]


def read(
    file: File,
    *,
    nodes: File | None = None,
    format: str | None = None,
    reverse: bool = False,
    undirected: bool = False,
    from_column: str | int | None = None,
    to_column: str | int | None = None,
    cost: str | int | None = None,
    missing_cost: MissingCost = None,
    no_arc: Number | None = None,
    scale: Number | None = None,
    id: str | int | None = None,
    columns: Mapping[str, str | int] | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    skip: int = 0,
    encoding: str | None = None,
    root: str | int | Iterable[str | int] = (),
    trees: int | str | None = None,
    minimize: Measure | None = None,
    maximize: Measure | None = None,
) -> Problem:
    """The problem in a file of any format that the command line reads.

    `file` and `nodes` are paths or open files. The arguments are the command's options
    of the same names, with `from_column` and `to_column` for `--from` and `--to`, and
    `columns={"demand": "kW"}` for `--column demand=kW`. As there, a row `U V` lets U
    pick V, columns count from 1, and the nodes are strings.
    """
    content, name = _load(file)
    table, table_name = (None, None) if nodes is None else _load(nodes)
    texts = {
        "from_column": from_column,
        "to_column": to_column,
        "cost": cost,
        "missing_cost": missing_cost,
        "no_arc": no_arc,
        "scale": scale,
        "id": id,
        "trees": trees,
    }
    settings = {
        "nodes": table,
        "nodes_name": table_name,
        "columns": [f"{use}={column}" for use, column in (columns or {}).items()],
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
    given = [root] if isinstance(root, str) or not isinstance(root, Iterable) else root
    roots = list(map(str, given))
    objective = _options.objective(minimize, maximize)
    return _problem(FileSource(content, name, settings), roots, objective)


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
    return _problem(FileSource(content, "<generated>", {"format": "tree"}), [], None)


def _load(file: File) -> tuple[bytes, str]:
    """Its content, and its name for messages."""
    content: bytes | str
    if isinstance(file, str | os.PathLike):
        content, name = Path(file).read_bytes(), os.fspath(file)
    elif hasattr(file, "read"):
        content, name = file.read(), str(getattr(file, "name", "<stream>"))
    else:
        raise TypeError(f"expected a path or an open file, not {type(file).__name__}")
    if isinstance(content, str):
        # The byte-order mark overrules any `encoding`, which Python has applied.
        content = content.removeprefix("\ufeff").encode("utf-8-sig")
    return content, printable(name)


def _problem(source: FileSource, roots: list[str], objective: str | None) -> Problem:
    with rewording():
        added = {"roots": roots, "objective": objective}
        statements = source.statements(Labels(), added)
    notes = tuple(map(reworded, statements.notes()))
    warn_of(notes)
    labels = Labels(statements.names(), of_file=True)
    problem = Problem._of(labels, replace(source, warned=notes))
    problem._roots, problem._objective = roots, objective
    return problem

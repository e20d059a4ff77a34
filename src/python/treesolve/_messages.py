"""Warnings, and the solver's messages in Python's terms."""

import inspect
import os
import re
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager


class InputWarning(UserWarning):
    """The input was rounded or is doubtful, in a way that could change the answer."""


_FOLDER = os.path.dirname(__file__) + os.sep
_WARNING = "warning: "
# The input's own text stands between backquotes.
_OPTION = re.compile(
    r"`[^`]*`|(?<![^\s(])--(?P<option>[a-z][a-z-]*[a-z])(?: (?P<value>"
    r"-?\d[\d.e-]*\b|(?:skip|unit|none|cost|csv|edges|points?|matrix|adjlist|comma)\b))?"
)
_SPELLINGS = {
    "with": "the statement",
    "root": "root()",
    "trees": "trees()",
    "from": "from_column=",
    "to": "to_column=",
    "no-header": "header=False",
    "header": "header=True",
    "column": "columns=",
    "count": "count=True",
    "reverse": "reverse=True",
    "undirected": "undirected=True",
}


def printable(value: object) -> str:
    """Its `str` with no lone surrogate, which Rust's strings cannot hold."""
    return str(value).encode(errors="backslashreplace").decode()


def reworded(message: str) -> str:
    """The message with Python's arguments in place of the command line's options."""

    def spelled(found: re.Match[str]) -> str:
        option = found["option"]
        if option is None:
            return found[0]
        argument = _SPELLINGS.get(option, option.replace("-", "_") + "=")
        value = found["value"]
        if value is None or not argument.endswith("="):
            return f"{argument} {value or ''}".rstrip()
        return argument + (repr(value) if value.isalpha() else value)

    return _OPTION.sub(spelled, message)


@contextmanager
def rewording() -> Iterator[None]:
    """Rewords what the readers raise."""
    try:
        yield
    except ValueError as error:
        raise ValueError(reworded(str(error))) from None


def as_warning(text: str) -> str:
    """The note that `warn_of` raises as a warning."""
    return _WARNING + text


def warn_of(notes: Iterable[str]) -> None:
    """Raises the warnings among some notes, at the line that called the package."""
    for note in notes:
        if note.startswith(_WARNING):
            level, frame = 1, inspect.currentframe()
            while frame and frame.f_code.co_filename.startswith(_FOLDER):
                level, frame = level + 1, frame.f_back
            warnings.warn(note.removeprefix(_WARNING), InputWarning, stacklevel=level)

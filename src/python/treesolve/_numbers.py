"""Numbers on their way in and out."""

import math
import sys
from collections.abc import Callable
from decimal import Context, Decimal
from numbers import Integral, Rational, Real
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Number: TypeAlias = float | Decimal | Real | np.integer[Any] | np.floating[Any]
Describe: TypeAlias = Callable[[int], str]
"""Says what the number at a position is, as in `the cost of the edge (1, 2)`."""

NOISE = 4 * sys.float_info.epsilon
"""A float this close to a decimal, in proportion, is that decimal after arithmetic."""
LARGEST = 1e22
EXACT = Context(prec=80)
"""The caller's own context may be too coarse."""


def number_array(values: Any, describe: Describe) -> NDArray[Any]:
    """The values as int64 or float64, or as Decimals if neither holds them exactly.

    None and pandas' NA become NaN, and any other thing that is no number is an error.
    """
    try:
        array = np.asarray(values)
    except ValueError:
        array = np.empty(0, object)
    is_whole = array.ndim == 1 and array.dtype.kind in "biu"
    if is_whole and int(array.max(initial=0)) < 2**63:
        return array.astype(np.int64)
    if array.ndim == 1 and array.dtype.kind == "f":
        # NumPy makes floats of a list that mixes them with large integers.
        is_large = np.isfinite(array) & (np.abs(array, dtype=float) >= 2**53)
        if not (isinstance(values, list) and is_large.any()):
            return array.astype(np.float64)
    exact = [_decimal(value, row, describe) for row, value in enumerate(values)]
    if all(value.is_nan() or Decimal(repr(float(value))) == value for value in exact):
        return np.array(exact, dtype=np.float64)
    return np.array(exact, dtype=object)


def _decimal(value: object, row: int, describe: Describe) -> Decimal:
    if value is None or type(value).__name__ == "NAType":
        return Decimal("NaN")
    if isinstance(value, np.timedelta64):
        raise TypeError(
            f"{describe(row)} is {value!r}: give it as a number of some unit"
        )
    if isinstance(value, Integral | np.bool_):
        exact = Decimal(int(value))
    elif isinstance(value, Rational):
        exact = EXACT.divide(int(value.numerator), int(value.denominator))
    elif isinstance(value, Real):
        exact = Decimal(repr(float(value)))
    elif isinstance(value, Decimal):
        exact = value
    else:
        raise TypeError(f"{describe(row)} is {value!r}, which is no number")
    if exact.is_finite() and math.isinf(exact):
        raise ValueError(f"{describe(row)} is too large")
    return exact


def refuse(is_bad: NDArray[np.bool_], describe: Describe, fault: str) -> None:
    """Raises for the first position that is bad."""
    if is_bad.any():
        raise ValueError(f"{describe(int(is_bad.argmax()))} {fault}")


def texts(values: Any, describe: Describe, *, exact: bool, signed: bool) -> list[str]:
    """Finite numbers as statements spell them. An `exact` one is never rounded."""
    array = number_array(values, describe)
    rough = array.astype(np.float64)
    refuse(np.isnan(rough), describe, "is missing or NaN")
    refuse(np.abs(rough) >= LARGEST, describe, "is too large: the limit is 1e22")
    if not signed:
        refuse(rough < 0, describe, "is negative")
        refuse(rough >= 2.0**64, describe, "is too large: the limit is 2**64")
    # From here up, the shortest digits of a float have at most 6 decimals.
    is_coarse = np.abs(rough) >= 2**33
    near = np.where(is_coarse, rough, rough.round(6))
    is_near = np.abs(near - rough) <= NOISE * np.abs(rough)
    if exact:
        refuse(~is_near, describe, "has more than 6 decimals: round it")
    if array.dtype == np.float64:
        array = np.where(is_near, near, rough)
    return list(map(str, array.tolist()))


def text(value: object, what: str, *, exact: bool = True, signed: bool = False) -> str:
    if type(value) is int and 0 <= value < 2**63:
        return str(value)
    return texts([value], lambda _: what, exact=exact, signed=signed)[0]


def whole(value: object, what: str, least: int = 0, most: int = 2**64 - 1) -> int:
    if isinstance(value, bool) or not isinstance(value, Real):
        raise TypeError(f"{what} must be a whole number, not {value!r}")
    number: Any = value
    if not least <= number <= most or number != int(number):
        limits = f"from {least}" + (f" to {most}" if most < 2**32 else "")
        raise ValueError(f"{what} must be a whole number {limits}, not {value!r}")
    return int(number)


def as_in_json(number: Decimal) -> float:
    """An int if it is whole, and else the nearest float."""
    return int(number) if number == int(number) else float(number)


def finest_integers(costs: NDArray[Any], order: int) -> tuple[NDArray[np.int64], float]:
    """Costs as multiples of the finest unit in which a forest's sum fits, and the error.

    The error is the most that any one cost has moved.
    """
    rough = costs.astype(np.float64)
    largest = float(np.abs(rough).max(initial=0))
    room = min(55, 60 - order.bit_length())
    if costs.dtype == np.int64 and largest < 2**room:
        return costs, 0.0
    # Decimals keep their ties and their common divisor, which shorten a proof.
    if largest < 2**room / 1e6:
        millionths = np.rint(rough * 1e6)
        if np.allclose(millionths / 1e6, rough, rtol=NOISE, atol=0):
            return millionths.astype(np.int64), 0.0
    shift = room - math.frexp(largest)[1]
    multiples = np.rint(np.ldexp(rough, shift))
    error = np.abs(np.ldexp(multiples, -shift) - rough).max(initial=0)
    return multiples.astype(np.int64), float(error)

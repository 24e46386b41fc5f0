"""Evaluable functions whose results are floats."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, Final

from clp.terms.errors import evaluation_error
from clp.terms.term import Term


def as_float(number: Any) -> float:
    try:
        return float(number)
    except OverflowError:
        raise evaluation_error("float_overflow") from None


def checked(value: float) -> float:
    """The result of a float operation, which must be finite."""
    if math.isnan(value):
        raise evaluation_error("undefined")
    if math.isinf(value):
        raise evaluation_error("float_overflow")
    return value


def _log(x: float) -> float:
    return -math.inf if x == 0.0 else math.log(x)


def _log2(x: float) -> float:
    return -math.inf if x == 0.0 else math.log2(x)


def _log10(x: float) -> float:
    return -math.inf if x == 0.0 else math.log10(x)


def _log_in_base(base: float, x: float) -> float:
    return checked(_log(x)) / checked(_log(base))


def _cot(x: float) -> float:
    return math.nan if x == 0.0 else 1.0 / math.tan(x)


def _acot(x: float) -> float:
    return math.copysign(math.pi / 2.0, x) if x == 0.0 else math.atan(1.0 / x)


def _atanh(x: float) -> float:
    return math.inf if abs(x) == 1.0 else math.atanh(x)


def _acoth(x: float) -> float:
    return math.nan if x == 0.0 else _atanh(1.0 / x)


def _lgamma(x: float) -> float:
    return math.inf if x <= 0.0 and x.is_integer() else math.lgamma(x)


REAL_FUNCTIONS: Final[dict[tuple[str, int], Callable[..., float]]] = {
    ("sqrt", 1): math.sqrt,
    ("exp", 1): math.exp,
    ("log", 1): _log,
    ("log", 2): _log_in_base,
    ("log2", 1): _log2,
    ("log10", 1): _log10,
    ("sin", 1): math.sin,
    ("cos", 1): math.cos,
    ("tan", 1): math.tan,
    ("cot", 1): _cot,
    ("asin", 1): math.asin,
    ("acos", 1): math.acos,
    ("atan", 1): math.atan,
    ("atan", 2): math.atan2,
    ("atan2", 2): math.atan2,
    ("acot", 1): _acot,
    ("sinh", 1): math.sinh,
    ("cosh", 1): math.cosh,
    ("tanh", 1): math.tanh,
    ("asinh", 1): math.asinh,
    ("acosh", 1): math.acosh,
    ("atanh", 1): _atanh,
    ("acoth", 1): _acoth,
    ("erf", 1): math.erf,
    ("erfc", 1): math.erfc,
    ("lgamma", 1): _lgamma,
    ("nexttoward", 2): math.nextafter,
}


def apply_real(function: Callable[..., float], args: list[Term]) -> float:
    try:
        return checked(function(*[as_float(arg) for arg in args]))
    except ValueError:
        raise evaluation_error("undefined") from None
    except OverflowError:
        raise evaluation_error("float_overflow") from None

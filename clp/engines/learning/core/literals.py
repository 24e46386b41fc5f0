"""Literals, each packed in one machine integer.

Variable v has two sides: side 2v is the variable, and side 2v + 1 its negation, so that an upper
bound is the lower bound of the other side. A literal says `side >= value`. A Boolean is a variable
over 0..1. No bound has a Boolean of its own, so the width of a domain costs nothing.
"""

from __future__ import annotations

from typing import Final

from mypy_extensions import i64

SHIFT: Final = 22
MASK: Final = (1 << SHIFT) - 1
MAX_VALUE: Final = 1 << 40
"""Every bound is within this, and every sum within MAX_SUM."""
MAX_SUM: Final = 1 << 61

TRUE: Final = 0
"""Variable 0 is the constant 0, and this says that it is at least 0."""
FALSE: Final = (1 << SHIFT) | 1


def literal(side: i64, value: i64) -> i64:
    return (value << SHIFT) | side


def negation(packed: i64) -> i64:
    return ((1 - (packed >> SHIFT)) << SHIFT) | ((packed & MASK) ^ 1)

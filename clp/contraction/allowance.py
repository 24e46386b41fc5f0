"""Rationing a costly contractor by what it achieves."""

from __future__ import annotations

from typing import Final, final

SHARE: Final = 0.08
"""Of the other work, which it gets whatever it achieves."""
MAX_SAVINGS: Final = 20.0
"""In boxes' worth of the other work."""


@final
class Allowance:
    """Halving a box saves about a split, so each halving earns it the other work of one box."""

    def __init__(self) -> None:
        self._balance = MAX_SAVINGS
        self._usual = 0.0  # a running mean of the other work on a box

    def note_box(self, work: float) -> None:
        self._usual += (work - self._usual) * (0.1 if self._usual > 0.0 else 1.0)
        self._balance = min(self._balance + SHARE, MAX_SAVINGS)

    def is_open(self) -> bool:
        return self._balance > 0.0

    def settle(self, work: float, halvings: float) -> None:
        self._balance += halvings - work / max(self._usual, 1.0)

"""The Python values that stand for strings, compound terms and unbound variables."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any

from clp.syntax.literals import format_number

Identity = tuple[bytes, int]
"""Which answer a variable came from, in whatever process, and its number there."""


class String(str):
    """A Prolog string. It differs from a `str`, which is an atom, only when it goes into Prolog."""

    __slots__ = ()


class Term:
    """A compound term: `Term("point", 1, 2)` is point(1, 2)."""

    __slots__ = ("args", "name")
    __match_args__ = ("name", "args")

    def __init__(self, name: str, *args: Any) -> None:
        if not isinstance(name, str):
            raise TypeError(f"the name of a Term is a str, not {type(name).__name__}")
        self.name = name
        self.args = args

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Term):
            return NotImplemented
        pending: list[tuple[Any, Any]] = [(self, other)]
        compared: set[tuple[int, int]] = set()  # so that shared parts are compared once
        while pending:
            left, right = pending.pop()
            if left is right or (id(left), id(right)) in compared:
                continue
            compared.add((id(left), id(right)))
            if isinstance(left, Term) and isinstance(right, Term):
                if left.name != right.name or len(left.args) != len(right.args):
                    return False
                pending += zip(left.args, right.args, strict=True)
            elif isinstance(left, list) and isinstance(right, list) and len(left) == len(right):
                pending += zip(left, right, strict=True)
            elif left != right:
                return False
        return True

    def __hash__(self) -> int:
        return hash((self.name, *(arg for arg in self.args if isinstance(arg, str | int | float))))

    def __reduce__(self) -> tuple[Any, ...]:
        """As a flat table of its terms and lists, since pickle and deepcopy would recurse."""
        parts: list[Any] = [self]
        places = {id(self): 0}
        rows = []
        for part in parts:  # grows while we go
            members, links = list(part.args if isinstance(part, Term) else part), {}
            for at, member in enumerate(members):
                if isinstance(member, Term | list):
                    links[at] = places.setdefault(id(member), len(parts))
                    if links[at] == len(parts):
                        parts.append(member)
                    members[at] = None
            rows.append((part.name if isinstance(part, Term) else None, members, links))
        return _from_rows, (rows,)

    def __repr__(self) -> str:
        return represent(self)


def represent(value: object) -> str:
    """As `repr`, for values of any depth and integers of any length."""
    parts: list[str] = []
    pending: list[tuple[str, Any]] = [("", value)]  # text to write, then a value unless `...`
    while pending:
        text, item = pending.pop()
        parts.append(text)
        if isinstance(item, Term):
            parts.append(f"Term({item.name!r}")
            pending += [(")", ...), *((", ", arg) for arg in reversed(item.args))]
        elif isinstance(item, list) and item:
            pending += [("]", ...), *((", ", each) for each in item[:0:-1]), ("[", item[0])]
        elif type(item) is tuple and item:
            end = ",)" if len(item) == 1 else ")"
            pending += [(end, ...), *((", ", each) for each in item[:0:-1]), ("(", item[0])]
        elif type(item) is Fraction:
            pending.append(("Fraction", item.as_integer_ratio()))
        elif item is not ...:
            parts.append(format_number(item) if type(item) is int else repr(item))
    return "".join(parts)


def _from_rows(rows: list[tuple[str | None, list[Any], dict[int, int]]]) -> Any:
    parts = [members if name is None else Term(name) for name, members, _ in rows]
    for part, (_, members, links) in zip(parts, rows, strict=True):
        for at, place in links.items():
            members[at] = parts[place]
        if isinstance(part, Term):
            part.args = tuple(members)
    return parts[0]


class Domain:
    """A set of integers, as ascending ranges with both ends included. An open end is None."""

    def __init__(self, ranges: Iterable[tuple[int | None, int | None]]) -> None:
        self.ranges = tuple(ranges)

    @property
    def min(self) -> int | None:
        return self.ranges[0][0]

    @property
    def max(self) -> int | None:
        return self.ranges[-1][1]

    def _spans(self) -> list[range]:
        spans = [range(lo, hi + 1) for lo, hi in self.ranges if lo is not None and hi is not None]
        if len(spans) < len(self.ranges):
            raise TypeError(f"{self!r} is infinite")
        return spans

    def __iter__(self) -> Iterator[int]:
        return itertools.chain.from_iterable(self._spans())

    def __len__(self) -> int:
        return sum(map(len, self._spans()))

    def __bool__(self) -> bool:
        return True

    def __contains__(self, value: Any) -> bool:
        return hasattr(value, "__index__") and any(
            (lo is None or lo <= value) and (hi is None or value <= hi) for lo, hi in self.ranges
        )

    def __eq__(self, other: object) -> bool:
        return self.ranges == other.ranges if isinstance(other, Domain) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.ranges)

    def __str__(self) -> str:
        ends = [(_end(lo, "inf"), _end(hi, "sup")) for lo, hi in self.ranges]
        return "\\/".join(lo if lo == hi else f"{lo}..{hi}" for lo, hi in ends)

    def __repr__(self) -> str:
        return f"Domain({self})"


def _end(bound: int | None, unbounded: str) -> str:
    return unbounded if bound is None else format_number(int(bound))


class Interval:
    """The closed bounds of a real variable. An infinite one stands for no bound.

    One from an answer goes back in as one variable, however often it occurs.
    """

    __match_args__ = ("lo", "hi")
    _identity: Identity | None = None

    def __init__(self, lo: float, hi: float) -> None:
        if not lo <= hi:
            raise ValueError(f"an Interval needs lo <= hi, not {lo!r} and {hi!r}")
        self.lo = float(lo) + 0.0
        self.hi = float(hi) + 0.0

    def __contains__(self, value: Any) -> bool:
        return bool(self.lo <= value <= self.hi)

    def __float__(self) -> float:
        """Its middle."""
        return self.lo / 2 + self.hi / 2

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Interval):
            return NotImplemented
        return (self.lo, self.hi) == (other.lo, other.hi)

    def __hash__(self) -> int:
        return hash((self.lo, self.hi))

    def __repr__(self) -> str:
        return f"Interval({self.lo!r}, {self.hi!r})"


class Variable:
    """An unbound variable. Its `domain` is a Domain of integers, a tuple of symbols, or None.

    Those from different answers go back in as different variables, even if they are equal.
    """

    _identity: Identity | None = None

    def __init__(self, name: str, domain: Domain | tuple[Any, ...] | None = None) -> None:
        self.name = name
        self.domain = domain

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Variable):
            return NotImplemented
        return self.name == other.name and self.domain == other.domain

    def __hash__(self) -> int:
        return hash(self.name)

    def __repr__(self) -> str:
        domain = "" if self.domain is None else f", {represent(self.domain)}"
        return f"Variable({self.name!r}{domain})"

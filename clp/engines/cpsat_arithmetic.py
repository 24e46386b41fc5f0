"""Arithmetic and connectives for CP-SAT, whose own division and modulo round toward zero."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from clp.engines.cpsat_builder import Builder, in_range, translates
from clp.fd.binary import EQ, LE
from clp.fd.domain import Domain, between, of_values
from clp.fd.operations import DIVISIONS, UNARY, apply
from clp.kernel.big_integers import floor_root

ZERO = between(0, 0)
MAX_PAIRS = 4096


def _allowed(relation: str, total: int) -> Domain:
    in_range(total)
    if relation == LE:
        return between(None, total)
    return between(total, total) if relation == EQ else between(total, total).complement()


@translates("linear")
def _linear(b: Builder, scales: Sequence[int], xs: list[Any], relation: str, total: int) -> None:
    b.sat.add_linear_expression_in_domain(b.total(xs, scales), b.set_of(_allowed(relation, total)))


@translates("domain_sum")
def _domain_sum(b: Builder, scales: Sequence[int], xs: list[Any], total: int) -> None:
    _linear(b, scales, xs, EQ, total)


@translates("reified_linear")
def _reified_linear(
    b: Builder, scales: Sequence[int], xs: list[Any], relation: str, total: int, truth: Any
) -> None:
    b.reify(b.total(xs, scales), _allowed(relation, total), truth)


@translates("reified_in")
def _reified_in(b: Builder, x: Any, inside: Domain, truth: Any) -> None:
    b.reify(x, inside.intersection(b.domain(x)), truth)


def literals(xs: list[Any], wanted: Sequence[int]) -> list[Any]:
    return [x if value else ~x for x, value in zip(xs, wanted, strict=True)]


@translates("clause")
def _clause(b: Builder, xs: list[Any], wanted: Sequence[int]) -> None:
    b.sat.add_bool_or(literals(xs, wanted))


@translates("disjunction")
def _disjunction(b: Builder, xs: list[Any], wanted: Sequence[int], truth: Any, when: int) -> None:
    b.any_of(literals(xs, wanted), truth if when else ~truth)


@translates("parity")
def _parity(b: Builder, xs: list[Any], odd: int) -> None:
    b.sat.add_bool_xor(xs if odd else [*xs, b.new(1, 1)])


@translates("three_way")
def _three_way(b: Builder, order: Any, codes: Sequence[int], x: Any, y: Any) -> None:
    for code, differences in zip(codes, (between(None, -1), ZERO, between(1, None)), strict=True):
        b.add(order == code, b.reify(x - y, differences))


@translates("absolute")
def _absolute(b: Builder, x: Any, z: Any) -> None:
    b.sat.add_abs_equality(z, x)


@translates("extremum")
def _extremum(b: Builder, xs: list[Any], z: Any, upward: bool) -> None:
    (b.sat.add_max_equality if upward else b.sat.add_min_equality)(z, xs)


def _size(b: Builder, x: Any) -> Any:
    size = b.new(0, b.reach(x))
    b.sat.add_abs_equality(size, x)
    return size


def _product(b: Builder, x: Any, y: Any, reach: int) -> Any:
    product = b.new(-reach, reach)
    b.sat.add_multiplication_equality(product, [x, y])
    return product


def _divide(b: Builder, x: Any, y: Any, floored: bool) -> tuple[Any, Any]:
    """x = quotient * y + rest, where rest has the sign of y if floored, and else that of x."""
    quotient, rest = b.new(-b.reach(x), b.reach(x)), b.new(-b.reach(y), b.reach(y))
    if b.low(y) > 0 and (b.low(x) >= 0 or not floored):
        b.sat.add_division_equality(quotient, x, y)
        b.sat.add_modulo_equality(rest, x, y)
        return quotient, rest
    b.add(x == _product(b, quotient, y, b.reach(x) + b.reach(y)) + rest)
    b.add(_size(b, rest) < _size(b, y))
    is_negative = b.reify(y if floored else x, between(None, -1))
    b.add(rest <= 0, is_negative)
    b.add(rest >= 0, ~is_negative)
    return quotient, rest


def _bits(b: Builder, x: Any, width: int) -> list[Any]:
    """In two's complement, with the sign last."""
    bits = [b.new(0, 1) for _ in range(width + 1)]
    b.add(x == b.total(bits, [*(1 << place for place in range(width)), -(1 << width)]))
    return bits


def _on_bits(b: Builder, operation: str, x: Any, y: Any, z: Any) -> None:
    if operation in UNARY:
        bits = _bits(b, _size(b, x), b.reach(x).bit_length())
        if operation == "popcount":
            b.add(z == b.total(bits))
            return
        b.add(x >= 1)
        for place, bit in enumerate(bits):
            others = bits[place + 1 :] if operation == "msb" else bits[:place]
            b.add(z == place, bit, *[~other for other in others])
        return
    width = max(b.reach(x), b.reach(y), b.reach(z)).bit_length()
    rows = [(p, q, apply(operation, p, q) or 0) for p in (0, 1) for q in (0, 1)]
    for column in zip(_bits(b, x, width), _bits(b, y, width), _bits(b, z, width), strict=True):
        b.table(list(column), rows)


def _power(b: Builder, x: Any, exponent: int, z: Any, case: Any) -> None:
    """Where the case holds, z = x ^ exponent."""
    limit = floor_root(max(b.reach(z), 1), exponent) if exponent > 0 else 1
    if exponent == 0:
        b.add(z == 1, case)
        return
    base = result = b.where(
        case, x, 1, between(-limit, limit) if exponent > 0 else of_values([-1, 1])
    )
    for degree in range(2, exponent + 1) if limit > 1 else range(1 - exponent % 2):
        result = _product(b, result, base, limit ** max(degree, 1))
    b.add(z == result, case)


def _shift(b: Builder, x: Any, left: int, z: Any, case: Any) -> None:
    if left >= 0:
        limit = b.reach(z) >> left
        b.add(z == b.where(case, x, 0, between(-limit, limit)) * (1 << left if limit else 1), case)
        return
    scale = 1 << min(-left, b.reach(x).bit_length())
    quotient = b.where(case, z, 0, between(b.low(x) // scale, b.high(x) // scale))
    b.add(scale * quotient <= x, case)
    b.add(x < scale * (quotient + 1), case)


@translates("function")
def _function(b: Builder, operation: str, x: Any, y: Any, z: Any) -> None:
    if operation == "*":
        b.sat.add_multiplication_equality(z, [x, y])
    elif operation in DIVISIONS:
        quotient, rest = _divide(b, x, y, operation in ("div", "mod"))
        b.add(z == (rest if operation in ("mod", "rem") else quotient))
        if operation == "/":
            b.add(rest == 0)
    elif operation not in ("^", "<<", ">>"):
        _on_bits(b, operation, x, y, z)
    elif b.domain(y).size() > MAX_PAIRS:
        raise OverflowError
    else:
        for value in b.domain(y).values():
            if operation == "^":
                _power(b, x, value, z, b.equals(y, value))
            else:
                _shift(b, x, value if operation == "<<" else -value, z, b.equals(y, value))


@translates("partial_function")
def _partial_function(b: Builder, operation: str, x: Any, y: Any, z: Any, defined: Any) -> None:
    """Where it is undefined, harmless operands take the place of x and y."""
    if operation in UNARY:
        b.reify(x, between(1, None), defined)
    elif operation == "^":
        b.any_of([b.reify(y, between(0, None)), b.reify(x, of_values([-1, 1]))], defined)
    elif operation != "/":
        b.reify(y, ZERO.complement(), defined)
    else:
        divides = ~b.equals(y, 0)
        rest = _divide(b, x, b.where(divides, y, 1, ZERO.complement()), False)[1]
        b.add(defined == b.all_of([divides, b.equals(rest, 0)]))
    value = b.new_in(b.domain(z).union(between(0, 1)))
    divisors = ZERO.complement() if operation in DIVISIONS else None
    _function(b, operation, b.where(defined, x, 1), b.where(defined, y, 1, divisors), value)
    b.add(z == value, defined)
    b.add(z == 0, ~defined)

"""The nonlinear operations, stated by products, sums and clauses."""

# Not compiled: it runs once for each such constraint that goes to an engine.

from __future__ import annotations

from clp.fd.arithmetic.operations import DIVISIONS, UNARY
from clp.fd.arithmetic.relations import EQ, LE, NE
from clp.fd.decomposition import Scope
from clp.fd.domain import between, of_values
from clp.kernel.big_integers import floor_root
from clp.kernel.constraint import Ref

MAX_EXPONENTS = 4096
NONZERO = between(0, 0).complement()


def _divide(s: Scope, x: Ref, y: Ref, floored: bool) -> tuple[Ref, Ref]:
    """x = quotient * y + rest, where rest has the sign of y if floored, and else that of x."""
    is_natural = s.low(x) >= 0 and s.low(y) > 0
    most = s.reach(x) // s.low(y) if is_natural else s.reach(x)
    quotient = s.new(between(0 if is_natural else -most, most))
    rest = s.new(between(0 if is_natural else -s.reach(y), s.reach(y)))
    s.linear([1, 1, -1], [s.product(quotient, y, s.reach(x) + s.reach(y)), rest, x], EQ, 0)
    s.linear([1, -1], [s.magnitude(rest), s.magnitude(y)], LE, -1)
    is_negative = s.test([1], [y if floored else x], LE, -1)
    s.clause([s.test([1], [rest], LE, 0)], [is_negative])
    s.clause([s.test([-1], [rest], LE, 0), is_negative])
    return quotient, rest


def _bits(s: Scope, x: Ref, width: int) -> list[Ref]:
    """In two's complement, with the sign last."""
    bits = [s.new(between(0, 1)) for _ in range(width + 1)]
    s.linear([*(1 << place for place in range(width)), -(1 << width), -1], [*bits, x], EQ, 0)
    return bits


def _on_bits(s: Scope, operation: str, x: Ref, y: Ref, z: Ref) -> None:
    if operation in UNARY:
        bits = _bits(s, s.magnitude(x), s.reach(x).bit_length())
        if operation == "popcount":
            s.linear([*[1] * len(bits), -1], [*bits, z], EQ, 0)
            return
        s.linear([-1], [x], LE, -1)
        for place, bit in enumerate(bits):
            others = bits[place + 1 :] if operation == "msb" else bits[:place]
            s.clause([s.equals(z, place), *others], [bit])
        return
    width = max(s.reach(x), s.reach(y), s.reach(z)).bit_length()
    for p, q, r in zip(_bits(s, x, width), _bits(s, y, width), _bits(s, z, width), strict=True):
        if operation == "xor":
            s.equate(r, s.test([1, -1], [p, q], NE, 0))
        else:
            s.equate(r, s.all_of([p, q]) if operation == "/\\" else s.any_of([p, q]))


def _power(s: Scope, x: Ref, exponent: int, z: Ref, case: Ref) -> None:
    """Where the case holds, z = x ^ exponent."""
    if exponent == 0:
        s.clause([s.equals(z, 1)], [case])
        return
    limit = floor_root(max(s.reach(z), 1), exponent) if exponent > 0 else 1
    bases = between(-limit, limit) if exponent > 0 else of_values([-1, 1])
    base = result = s.where(case, x, 1, bases)
    for degree in range(2, exponent + 1) if limit > 1 else range(1 - exponent % 2):
        result = s.product(result, base, limit ** max(degree, 1))
    s.clause([s.same(z, result)], [case])


def _shift(s: Scope, x: Ref, left: int, z: Ref, case: Ref) -> None:
    """Where the case holds, z = x << left."""
    if left >= 0:
        limit = s.reach(z) >> left
        shifted = s.where(case, x, 0, between(-limit, limit))
        s.clause([s.test([1 << left if limit else 1, -1], [shifted, z], EQ, 0)], [case])
        return
    scale = 1 << min(-left, s.reach(x).bit_length())
    quotient = s.where(case, z, 0, between(s.low(x) // scale, s.high(x) // scale))
    s.clause([s.test([scale, -1], [quotient, x], LE, 0)], [case])
    s.clause([s.test([1, -scale], [x, quotient], LE, scale - 1)], [case])


def decompose_function(s: Scope, operation: str, x: Ref, y: Ref, z: Ref) -> None:
    if operation == "*":
        s.equate(z, s.product(x, y, s.reach(z)))
    elif operation in DIVISIONS:
        quotient, rest = _divide(s, x, y, operation in ("div", "mod"))
        s.equate(z, rest if operation in ("mod", "rem") else quotient)
        if operation == "/":
            s.linear([1], [rest], EQ, 0)
    elif operation not in ("^", "<<", ">>"):
        _on_bits(s, operation, x, y, z)
    elif s.domain(y).size() > MAX_EXPONENTS:
        raise OverflowError
    else:
        for value in s.domain(y).values():
            if operation == "^":
                _power(s, x, value, z, s.equals(y, value))
            else:
                _shift(s, x, value if operation == "<<" else -value, z, s.equals(y, value))


def decompose_partial(s: Scope, operation: str, x: Ref, y: Ref, z: Ref, defined: Ref) -> None:
    """Where it is undefined, harmless operands take the place of x and y."""
    if operation in ("msb", "lsb"):
        s.equate(defined, s.test([-1], [x], LE, -1))
    elif operation == "^":
        s.equate(defined, s.any_of([s.test([-1], [y], LE, 0), s.within(x, of_values([-1, 1]))]))
    elif operation not in DIVISIONS:
        s.linear([1], [defined], EQ, 1)
    elif operation != "/":
        s.equate(defined, s.test([1], [y], NE, 0))
    else:
        divides = s.test([1], [y], NE, 0)
        rest = _divide(s, x, s.where(divides, y, 1, NONZERO), False)[1]
        s.equate(defined, s.all_of([divides, s.equals(rest, 0)]))
    value = s.new(s.domain(z).union(between(0, 2)))
    divisors = NONZERO if operation in DIVISIONS else None
    decompose_function(
        s, operation, s.where(defined, x, 1), s.where(defined, y, 1, divisors), value
    )
    s.clause([s.same(z, value)], [defined])
    s.clause([s.equals(z, 0), defined])

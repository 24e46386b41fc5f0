"""Reading an expression as a sum of variables and of the nonlinear terms that remain."""

# Not compiled: it loads with its library.

from __future__ import annotations

from fractions import Fraction
from typing import TypeAlias

from clp.constraints.linear.numbers import meaning, plain
from clp.kernel.stop import poll_limits
from clp.machine.arithmetic.evaluation import evaluate
from clp.machine.core import Machine
from clp.simplex.incremental.rows import Rational
from clp.terms.errors import Thrown, resource_error, type_error
from clp.terms.term import Struct, Term, Var, compound, deref
from clp.terms.walk import is_cyclic

Sum: TypeAlias = tuple[dict[Var | Struct, Rational], Rational]
"""The factor of each variable or nonlinear term, and a constant."""

POWERS = ("^", "**", "pow", "exp")
MAX_NESTING = 200
LONG = 10_000


class Undefined(Exception):
    """An expression divides by zero, so no constraint on it holds."""


class Reader:
    """Reads the expressions of one constraint, and notes how exact their numbers are."""

    def __init__(self, m: Machine, has_floats: bool) -> None:
        self.m = m
        self.has_floats = has_floats
        self.is_rounded = False
        self.constants: list[Rational] = []

    def number(self, value: Term) -> Rational:
        if isinstance(value, float):
            exact, is_simple = meaning(value, self.has_floats)
            self.is_rounded |= self.has_floats and not is_simple
            return exact
        assert isinstance(value, int | Fraction)
        return value

    def read(self, term: Term, minus: Term = None, depth: int = 0) -> Sum:
        """The sum for a term, or for the difference of two."""
        if depth > MAX_NESTING:
            _refuse_cycle(term)
            raise resource_error("nesting", "name the parts of so deep a product with variables")
        factors: dict[Var | Struct, Rational] = {}
        constant: Rational = 0
        pending: list[tuple[Term, Rational]] = [] if minus is None else [(minus, -1)]
        pending.append((term, 1))
        steps = 0
        while pending:
            part, k = pending.pop()
            part = deref(part)
            steps += 1
            if steps % LONG == 0:
                poll_limits(10 * LONG)
                if steps == LONG:
                    _refuse_cycle(compound("-", [term, minus or 0]))
            if type(part) is Var:
                factors[part] = factors[part] + k if part in factors else k
            elif type(part) is not Struct:
                value = self._leaf(part)
                if value:
                    value = _times(k, value)
                    self.constants.append(value)
                    constant = constant + value if constant else value
            elif part.arity == 2 and part.name in ("+", "-"):
                pending += (part.second, k if part.name == "+" else -k), (part.first, k)
            elif part.arity == 1 and part.name in ("+", "-"):
                pending.append((part.first, k if part.name == "+" else -k))
            elif (simpler := self._simplified(part, depth + 1)) is not None:
                pending.append((simpler[0], _times(k, simpler[1])))
            else:
                factors[part] = factors.get(part, 0) + k
        if not all(factors.values()):
            factors = {x: k for x, k in factors.items() if k}
        return factors, constant

    def value(self, term: Term, depth: int = 0) -> Rational | None:
        """The value of an expression, if it has one yet."""
        term = deref(term)
        if type(term) is not Struct:
            return None if type(term) is Var else self._leaf(term)
        factors, constant = self.read(term, None, depth)
        return None if factors else plain(constant)

    def _leaf(self, term: Term) -> Rational:
        if type(term) is int:
            return term
        return self.number(term if type(term) is float else evaluate(self.m, term))

    def _simplified(self, term: Struct, depth: int) -> tuple[Term, Rational] | None:
        """A product or a function as a multiple of a simpler term, if enough of it is known."""
        name = term.name
        if term.arity == 2 and name == "*":
            first, second = deref(term.first), deref(term.second)
            if type(first) is Struct:  # long products nest to the left
                first, second = second, first
            if (k := self.value(first, depth)) is not None:
                return second, k
            return None if (k := self.value(second, depth)) is None else (first, k)
        if term.arity == 2 and name in ("/", "rdiv"):
            if (k := self.value(term.second, depth)) == 0:
                raise Undefined
            return None if k is None else (term.first, Fraction(k.denominator, k.numerator))
        values = [self.value(arg, depth) for arg in term.args()]
        if term.arity == 2 and name in POWERS:
            base, exponent = values
            if exponent in (0, 1):
                return term.first if exponent else 1, 1
            if base is not None and exponent is not None:
                return self._power(base, exponent), 1
        if None in values:
            self._check_function(term)
            return None
        return evaluate(self.m, compound(name, list(values))), 1

    def _power(self, base: Rational, exponent: Rational) -> Term:
        if base == 0 and exponent < 0:
            raise Undefined
        if not isinstance(exponent, int):
            return evaluate(self.m, compound("**", [compound("float", [base]), exponent]))
        bits = max(base.numerator.bit_length(), base.denominator.bit_length()) * abs(exponent)
        if self.has_floats and bits > 100_000:
            return evaluate(self.m, compound("**", [compound("float", [base]), exponent]))
        base = base if exponent > 0 else plain(1 / Fraction(base))
        return evaluate(self.m, compound("^", [base, abs(exponent)]))

    def _check_function(self, term: Struct) -> None:
        """An unknown function is an error now, and not when its arguments are known."""
        if term.arity == 2 and term.name in POWERS:
            return
        try:
            evaluate(self.m, compound(term.name, [1] * term.arity))
        except Thrown as thrown:
            formal = deref(thrown.ball.first) if isinstance(thrown.ball, Struct) else None
            if isinstance(formal, Struct) and formal.has("type_error", 2):
                raise


def _times(a: Rational, b: Rational) -> Rational:
    """Fractions are slow, and most factors are 1 or -1."""
    if type(a) is int and a in (1, -1):
        return b if a == 1 else -b
    return a * b


def _refuse_cycle(term: Term) -> None:
    if is_cyclic(term):
        raise type_error("acyclic_term", term)

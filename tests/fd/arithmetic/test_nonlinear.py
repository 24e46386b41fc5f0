import pytest
from harness import check
from integer_semantics import OPERATIONS, value_of

from clp.fd.arithmetic import operations
from clp.fd.arithmetic.extremum import Absolute, Extremum
from clp.fd.arithmetic.functions import Function, PartialFunction

NAMES = [*operations.BINARY, *operations.UNARY]


def test_the_oracle_covers_every_operation():
    assert set(NAMES) <= set(OPERATIONS)


@pytest.mark.parametrize("name", NAMES)
def test_small_operands(name):
    def make(draw):
        return Function(name, *draw.variables(2, -4, 4), draw.variable(-9, 9))

    consistency = None if name in ("*", "/", "<<") else "domain"
    check(make, consistency, runs=50, definition=lambda _, x, y, z: value_of(name, x, y) == z)


@pytest.mark.parametrize("name", NAMES)
def test_bounds_rules_on_operands_that_start_infinite(name):
    def make(draw):
        xs = draw.sample(range(-40, 41), 4)
        ys = draw.sample(range(-5, 6) if name in ("^", "<<", ">>") else range(-12, 13), 3)
        values = {value_of(name, x, y) for x in xs for y in ys} - {None}
        zs = draw.subset(sorted(values | {0, 1, -1}))[:5]
        return Function(name, draw.among(xs), draw.among(ys), draw.among(zs))

    check(make, runs=60)


@pytest.mark.parametrize("name", ["//", "div", "mod", "rem", "/", "^", "msb"])
def test_partial_function(name):
    def make(draw):
        operands = [*draw.variables(2, -3, 3), draw.variable(-2, 4)]
        return PartialFunction(name, *operands, draw.variable(0, 1))

    check(make, runs=50)


def test_absolute_value():
    check(lambda draw: Absolute(*draw.variables(2, -7, 7)), "domain")


@pytest.mark.parametrize("unit", [40, 3000])
def test_absolute_value_of_wide_domains(unit):
    values = [k * unit for k in range(-4, 5)]
    check(
        lambda draw: Absolute(*[draw.among(draw.subset(values)) for _ in "xz"]),
        "domain",
    )


@pytest.mark.parametrize("upward", [True, False])
def test_extremum(upward):
    def make(draw):
        items = draw.variables(draw.randint(1, 3), -3, 3)
        return Extremum(items, draw.variable(-3, 3), upward)

    check(make, "bounds")


def test_the_square_of_a_natural():
    def make(draw):
        x = draw.among(draw.sample(range(40), 20))
        z = draw.among([n * n + draw.choice([0, 0, 1, -1]) for n in draw.sample(range(40), 6)])
        return Function("^", x, draw.among([2]), z)

    check(make, runs=60)

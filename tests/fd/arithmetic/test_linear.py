import pytest
from harness import check
from prolog_checks import holds

from clp.fd.arithmetic.reified import ReifiedIn, ReifiedLinear
from clp.fd.arithmetic.relations import Linear
from clp.fd.domain import of_values

RELATIONS = ["=", "\\=", "=<"]


def linear(draw, count, relation, scales=(-3, -2, -1, 0, 1, 2, 3)):
    coefficients = tuple(draw.choice(scales) for _ in range(count))
    return [coefficients, draw.variables(count, -4, 4), relation, draw.randint(-6, 6)]


@pytest.mark.parametrize("relation", RELATIONS)
def test_two_unit_terms_are_domain_consistent(relation):
    check(lambda draw: Linear(*linear(draw, 2, relation, (-1, 1))), "domain")


@pytest.mark.parametrize("count", [3, 4])
def test_unit_equations_are_bounds_consistent(count):
    check(lambda draw: Linear(*linear(draw, count, "=", (-1, 1))), "bounds")


@pytest.mark.parametrize("relation", RELATIONS)
def test_any_coefficients(relation):
    consistency = None if relation == "=" else "domain"
    check(lambda draw: Linear(*linear(draw, draw.randint(0, 4), relation)), consistency)


@pytest.mark.parametrize("relation", RELATIONS)
@pytest.mark.parametrize("unit", [70, 5000, 2**58, 2**70])
def test_wide_and_huge_values(relation, unit):
    def make(draw):
        count = draw.randint(2, 3)
        values = [k * unit + extra for k in (-2, -1, 0, 1, 2) for extra in (0, 1)]
        variables = [draw.among(draw.subset(values)) for _ in range(count)]
        scales = tuple(draw.choice((-2, -1, 1, 1)) for _ in range(count))
        return Linear(scales, variables, relation, draw.choice(values))

    check(make, runs=40)


@pytest.mark.parametrize("relation", RELATIONS)
def test_reified_unary_and_differences_are_domain_consistent(relation):
    def make(draw):
        scales = draw.choice([(1,), (-1,), (2,), (1, -1), (-1, 1), (-2, 2)])
        args = [scales, draw.variables(len(scales), -3, 3), relation, draw.randint(-3, 3)]
        return ReifiedLinear(*args, draw.variable(-1, 2))

    check(make, "domain")


@pytest.mark.parametrize("relation", RELATIONS)
def test_reified_sums(relation):
    def make(draw):
        truth = draw.variable(0, 1)
        return ReifiedLinear(*linear(draw, draw.randint(0, 3), relation), truth)

    check(make)


def test_reified_membership():
    def make(draw):
        inside = of_values(draw.subset(list(range(-4, 5))))
        return ReifiedIn(draw.variable(-5, 5), inside, draw.variable(0, 1))

    check(make, "domain")


def test_a_long_sum_prunes_as_one_and_states_itself_as_one():
    holds(
        "length(Xs, 3000), Xs ins 0..2, sum(Xs, #=, S), sum(Xs, #=<, 4000), fd_sup(S, 6000),"
        "copy_term(Xs, _, Goals), length(Goals, N), N =< 3003, Xs = [A,B|Rest], fd_degree(A, 2),"
        "S = 3, maplist(=(0), Rest), findall(A-B, label([A,B]), [1-2,2-1])"
    )

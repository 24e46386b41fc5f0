import math
import random
from fractions import Fraction

import pytest
from harness import check
from prolog_checks import answers, fails, holds, prints, raises

from clp import Interval, Prolog, PrologError
from clp.interval.comparison import Real
from clp.interval.exact import literal_value


def solutions(goal, name="X"):
    return [answer[name] for answer in Prolog().query(goal, time_limit=60)]


@pytest.mark.parametrize("relation", ["=", "\\=", "=<", "<"])
def test_the_propagator_over_integers_against_brute_force(relation):
    def make(draw):
        steps = [("var", 0), ("var", 1), ("const", draw.choice([0.1, 0.5, 2, -1.5, 0.3]))]
        for _ in range(draw.randint(1, 3)):
            name = draw.choice(["+", "-", "*", "/", "min", "max"])
            steps.append((name, len(steps) - 1, draw.randrange(len(steps))))
        steps.append(("-", len(steps) - 1, draw.randrange(2)))
        variables = [draw.among(draw.subset(list(range(-3, 4)))) for _ in "xy"]
        return Real(tuple(steps), variables, relation, draw.among([0, 1]))

    check(make, runs=60)


@pytest.mark.parametrize(
    ("goal", "lo", "hi"),
    [
        ("X $= 1/4 + 2^3", 8.25, 8.25),
        ("X :: 0.0..inf, X^3 #= 27", 3, 3),
        ("X $= sqrt(16) * cos(0)", 4, 4),
        ("X $= 0.1", math.nextafter(0.1, 0), 0.1),
        ("X :: -1.0..1.0, Y :: 2.0..4.0, Y #= 1/X", 0.25, 0.5),
        ("X :: -inf..inf, abs(X) #=< 2", -2, 2),
        ("X $> 1", 1, math.inf),
        ("X :: 0.0..8.0, Y :: 4.0..9.0, X = Y", 4, 8),
        ("N in 1..3, X $= N/2, N #> 1", 1, 1.5),
        ("N = 7, X $= N mod 4 + 0.5", 3.5, 3.5),
        ("[A,B] :: 0.0..1.0, sum([A,B], #=, X)", 0, 2),
        ("X :: 0.0..9.0, B #<==> X #> 4, B = 0", 0, 4),
        ("X :: -9.0..9.0, B #<==> sqrt(X) #< 2, B = 0", -9, 9),
        ("findall(Y, (Y :: 0.0..8.0, Y*2 #=< 1), [X])", 0, 0.5),
    ],
)
def test_exact_results_stay_exact(goal, lo, hi):
    assert solutions(goal) == [Interval(lo, hi)]


@pytest.mark.parametrize(
    "goal",
    [
        "N in 0..9, N #< 3.0, fd_dom(N, 0..2)",
        "N in 0..9, N #< 0.1 * 30, fd_dom(N, 0..2)",
        "N in 0..9, X :: 2.5..4.5, X = N, fd_dom(N, 3..4)",
        "X :: 2.5..4.5, N in 0..9, X = N, fd_dom(X, 3..4)",
        "X :: 0.0..1.0, Y $= 3*X, X = 0.1, Y = 0.3",
        "X $= 1, X = 1",
        "N in 1..3, X $= (-2)^N, X $< -3, label([N]), N == 3",
        "B #<==> log(-1) $< 0, B == 0",
        "[X,Y] :: 0.0..1.0e9, (X #>= Y + 1.0e-6, Y #>= X -> true ; true)",
        "X $> 1, (X $> Y*Y, Y $> X -> true ; true)",
    ],
)
def test_holds(goal):
    holds(goal)


@pytest.mark.parametrize(
    "goal",
    ["X :: 0.0..1.0, X = 2", "X $= 1, X $\\= 1", "_ $= 1/0", "0.1 + 0.2 $> 0.3", "_ :: 2.0..1.0"],
)
def test_fails(goal):
    fails(goal)


def test_printed_bounds_lie_outside_the_true_ones():
    for goal in ("X $= 1/3", "X $= 0.1", "X $= -pi", "X $= 2^200 + 1"):
        (exact,) = solutions(goal)
        shown = prints(f"{goal}, copy_term(X, _, [_:(_::L..H)|_]), format('~w ~w', [L, H])")
        lo, hi = (literal_value(float(text)) for text in shown.split())
        assert lo <= Fraction(exact.lo) and Fraction(exact.hi) <= hi


@pytest.mark.parametrize("order", ["round_robin", "widest_first"])
@pytest.mark.parametrize(
    ("model", "roots", "proved"),
    [
        ("X :: -4.0..4.0, X^3 - X #= 0", [-1, 0, 1], "true"),
        ("X :: 1.0..13.0, sin(X) #= 0", [k * math.pi for k in (1, 2, 3, 4)], "true"),
        ("X :: -inf..1.0e300, exp(X) #= 2 + X", [-1.8414056604369606, 1.1461932206205825], "true"),
        ("[X,Y] :: -9.0..9.0, X^2 + Y^2 #= 25, X*Y #= 12", [-4, -3, 3, 4], "true"),
        ("X :: -4.0..4.0, X*X - 0.2*X + 0.01 #= 0", [0.1], "false"),
        ("X :: 0.0..2.0, (X - 1)*(X - 1.000001) #= 0", [1, 1.000001], "true"),
        ("N in 1..2, X :: 0.0..9.0, X*X #= N, Y = N", [1, math.sqrt(2)], "true"),
    ],
)
def test_each_root_comes_once(model, roots, proved, order):
    goal = f"{model}, term_variables(X-Y, Vs0), include(attvar, Vs0, Vs)"
    found = list(Prolog().query(f"{goal}, locate(Vs, 1.0e-8, [{order}, proved(P)])"))
    assert sorted(float(answer["X"]) for answer in found) == pytest.approx(roots, abs=1e-7)
    assert {answer["P"] for answer in found} == {proved}


def test_planted_roots_of_random_polynomials_are_never_lost():
    draw = random.Random(2)
    for _ in range(12):
        roots = sorted({Fraction(draw.randint(-40, 40), 10) for _ in range(3)})
        scales = [Fraction(1)]
        for root in roots:
            scales = [a - root * b for a, b in zip([0, *scales], [*scales, 0], strict=True)]
        text = " + ".join(f"({c.numerator}/{c.denominator})*X^{i}" for i, c in enumerate(scales))
        found = solutions(f"X :: -4.0..4.0, {text} $= 0, locate([X], 1.0e-7)")
        assert len(found) == len(roots)
        assert all(root in box for root, box in zip(roots, found, strict=True))


def test_a_root_just_outside_the_declared_domain_is_not_proved():
    model = "X :: 0.1..1.0, X #= 0.1 - 1.0e-30, locate([X], 1.0e-3, [proved(P)])"
    assert "true" not in answers(model, "P")


def test_a_continuum_comes_as_narrow_boxes_and_others_are_not_split():
    found = list(Prolog().query("[X,Y] :: 0.0..1.0, X #=< Y, locate([X], 0.25)"))
    assert [(a["X"].lo, a["X"].hi, a["Y"].hi) for a in found] == [
        (k / 4, (k + 1) / 4, 1) for k in range(4)
    ]


@pytest.mark.parametrize(
    ("goal", "optimum"),
    [
        ("X :: -3.0..3.0, real_minimum(X^4 - 4*X^2, [X], 1.0e-4, M)", -4),
        ("X :: 0.0..9.0, real_maximum(X*sin(X), [X], 1.0e-4, M)", 7.916727371587782),
        (
            "[X,Y] :: -2.0..2.0, X^2 + Y^2 #= 1, real_minimum(X + Y, [X,Y], 1.0e-4, M)",
            -math.sqrt(2),
        ),
        ("[X,Y] :: 0.1..9.0, X*Y #>= 4, real_minimum(X + Y, [X,Y], 1.0e-4, M)", 4),
        ("[X,Y] :: 0.0..2.0, X + Y $=< 1, real_maximum(X + Y, [X,Y], 1.0e-4, M)", 1),
        ("[X,Y,Z] :: 0.0..9.0, X + Y + Z $= 9, real_maximum(X*Y*Z, [X,Y,Z], 1.0e-4, M)", 27),
        ("[X,Y] :: -2.0..2.0, X*X + Y*Y $=< 1, real_maximum(3*X + 4*Y, [X,Y], 1.0e-4, M)", 5),
        (
            "[A,B] :: 0.1..9.0, Area $= A*B, Area $>= 4, real_minimum(A + B, [A,B], 1.0e-4, M)",
            4,
        ),
        ("N in 0..9, dif(N, 3), real_minimum(abs(N - 2.75), [N], 1.0e-4, M)", 0.75),
    ],
)
def test_global_optimum(goal, optimum):
    (found,) = solutions(goal, "M")
    assert optimum in found and found.hi - found.lo <= 1e-4


@pytest.mark.parametrize(
    ("goal", "error"),
    [
        ("_ :: nan..1.0", "domain_error(bound, _)"),
        ("X :: 0.0..1.0, locate([X], -1)", "domain_error(positive_number, -1)"),
        ("X :: 0.0..1.0, real_minimum(X, [X], -1.0, _)", "domain_error(positive_number, -1.0)"),
        ("X :: 0.0..1.0, locate([X], 1, [fast])", "domain_error(locate_option, fast)"),
        ("X :: 0.0..1.0, all_different([X, 1])", "type_error(integer, _)"),
        ("X :: 0.0..1.0, X mod 2 #= 1", "type_error(integer, _)"),
        ("X :: 0.0..1.0, X = a", "type_error(number, a)"),
        ("_ $= foo(1)", "domain_error(_, foo(1))"),
    ],
)
def test_misuse(goal, error):
    raises(goal, error)


def test_labeling_a_real_points_to_locate():
    with pytest.raises(PrologError, match="locate/2"):
        Prolog().once("X :: 0.0..1.0, label([X])")


@pytest.mark.parametrize(
    ("polynomial", "precision"),
    [
        ("X*X - 6*X + 9", "1.0e-9"),
        ("X*X - 6*X + 9", "1.0e-10"),
        ("X^3 - 9*X^2 + 27*X - 27", "1.0e-4"),
    ],
)
def test_a_multiple_root_comes_once(polynomial, precision):
    (found,) = solutions(f"X :: -5.0..5.0, {polynomial} $= 0, locate([X], {precision})", "X")
    assert 3 in found


def test_no_solution_lies_below_a_constrained_minimum():
    draw = random.Random(4)
    for _ in range(12):
        a, b, c, d, e = (draw.randint(-3, 3) for _ in range(5))
        limits = f"X*X + {a}*X*Y + Y #=< 2, {b}*X - Y #=< 1"
        cost = f"{c}*X + {d}*Y + {e}*X*Y"
        goal = f"[X,Y] :: -2.0..2.0, {limits}, real_minimum({cost}, [X,Y], 1.0e-3, M)"
        (found,) = solutions(goal, "M")
        grid = [step / 32 for step in range(-64, 65)]
        points = [(x, y) for x in grid for y in grid if x * x + a * x * y + y <= 2]
        least = min(c * x + d * y + e * x * y for x, y in points if b * x - y <= 1)
        assert least - 0.5 < found.lo <= least, goal

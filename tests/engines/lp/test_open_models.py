"""engine(lp) on variables with no bounds, and on constraints that are not linear."""

import itertools
import random

import pytest
from prolog_checks import holds, raises

from clp import Prolog


@pytest.mark.parametrize(
    "goal",
    [
        "Y #=< X, Y #=< 8-2*X, X-Y+1 #= 3*Z, labeling([maximize(Y), E, status(S)], [X,Y,Z]),"
        " Y-S == 1-optimal",
        "X-Y $=< 1, X+Y $=< 3, labeling([E, maximize(X), status(optimal)], [X,Y]), X = 2, Y = 1",
        "X+Y #>= 0, X-Y #>= 0, 1000*Z #= X+1, labeling([E, minimize(X), bound(B)], [X,Y,Z]),"
        " X-B == 999-999",
        "X #> Y, findall(X-Y, limit(60, labeling([E], [X,Y])), L), sort(L, S), length(S, 60)",
        "X+Y #=< 2, X-Y #=< 2, Y-X #=< 2, X+Y #>= -2, findall(X-Y, labeling([E], [X,Y]), L),"
        " length(L, 13)",
        "X #>= 3, findall(X, limit(3, labeling([E, min(X)], [X])), [3,4,5])",
        # The relaxation is unbounded, and the model is not
        "N in 0..3, X $>= N, freeze(N, X $=< 2*N), labeling([E, maximize(X)], [N,X]), X = 6",
        "B in 0..1, B #==> X #=< 5, #\\ B #==> X #=< 9, labeling([E, maximize(X)], [B,X]), X == 9",
        "[A,B,C] ins 0..1, all_different([A,B,C]), X #>= A, \\+ labeling([E, maximize(X)], [A,X])",
        # Reals that are not linear
        "N in 1..3, X :: 0.0..9.0, N*X $=< 6, labeling([E, maximize(X+2*N), status(S)], [N,X]),"
        " S == optimal, N*X $>= 5.99",
        "N in 0..3, [X,Y] :: 0.0..2.0, X*Y $= N, X+Y $=< 3, X $>= 1,"
        " labeling([E, maximize(N), status(S)], [N]), N-S == 2-optimal",
        "[X,Y] :: 0.0..2.0, X*X+Y*Y $= 1, labeling([E], [X,Y]), X = 0.6, Y = 0.8",
        "[X,Y] :: 0.0..2.0, X*X+Y*Y $=< 1, labeling([E, maximize(X+Y), status(S)], [X,Y]),"
        " S == best_found, X = 0.6, Y = 0.8",
        # No helper variables
        "[X,Y] :: 0.0..1.0, labeling([E, maximize(2*X+Y)], [X,Y]), copy_term(X-Y, C, Gs),"
        " term_variables(C-Gs, [_,_])",
        "[X,Y] :: 0.0..1.0, X+Y $=< 1, labeling([E, maximize(X+Y)], []), copy_term(X-Y, C, Gs),"
        " term_variables(C-Gs, [_,_]), \\+ (X = 0.2, Y = 0.2), X = 0.2, Y = 0.8",
    ],
)
def test_holds(goal):
    holds(f"E = engine(lp), {goal}")


@pytest.mark.parametrize(
    "goal",
    [
        "X #>= Y, labeling([engine(lp), maximize(X+Y)], [X,Y])",
        "X $>= Y, labeling([engine(lp), minimize(X+Y)], [X,Y])",
        "N in 0..5, X #= 3*Y+N, labeling([engine(lp), maximize(X+Y)], [N,X,Y])",
    ],
)
def test_an_unbounded_objective_is_reported(goal):
    raises(goal, "domain_error(bounded_objective, _+_)")


EXTRAS = {
    "true": lambda x, y, z: True,
    "X*Y #>= Z": lambda x, y, z: x * y >= z,
    "all_different([X,Y,Z])": lambda x, y, z: len({x, y, z}) == 3,
    "abs(X-Z) #= 2": lambda x, y, z: abs(x - z) == 2,
    "(X #> Y #\\/ Z #= 1)": lambda x, y, z: x > y or z == 1,
}


@pytest.mark.parametrize("extra", EXTRAS)
def test_against_brute_force(extra):
    """Only the rows together bound the variables, so propagation finds no bounds."""
    prolog, draw = Prolog(), random.Random(extra)
    signs = [(1, 1, 1), (1, -1, -1), (-1, 1, -1), (-1, -1, 1)]
    for _ in range(4):
        rows = [(each, draw.randint(0, 3)) for each in signs]
        cost = [draw.randint(-3, 3) for _ in range(3)]

        def dot(scales, values):
            return sum(a * v for a, v in zip(scales, values, strict=True))

        points = [
            list(p)
            for p in itertools.product(range(-4, 5), repeat=3)
            if EXTRAS[extra](*p) and all(dot(a, p) <= b for a, b in rows)
        ]
        form = "({})*X + ({})*Y + ({})*Z".format
        model = ", ".join([f"{form(*a)} #=< {b}" for a, b in rows] + [extra])
        every = prolog.once(f"findall([X,Y,Z], ({model}, labeling([engine(lp)], [X,Y,Z])), L)")
        assert sorted(every["L"]) == points, model
        options = f"engine(lp), minimize({form(*cost)}), status(optimal)"
        best = prolog.once(f"{model}, labeling([{options}], [X,Y,Z])")
        least = min((dot(cost, p) for p in points), default=None)
        assert (best and dot(cost, [best[name] for name in "XYZ"])) == least, model

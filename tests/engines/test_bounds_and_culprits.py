"""What a search tells of its proof, and of why it found nothing."""

import pytest
from engine_models import PROGRAM
from prolog_checks import holds, loaded, raises

from clp import Prolog, PrologError

SMALL = "[X,Y] ins 0..20, 7*X + 5*Y #=< 43, labeling([{}, bound(B)], [X,Y])"
METHODS = ["seed(1)", "ff", "lns", "bounding(dichotomic)", "engine(learning)", "engine(lp)"]


@pytest.mark.parametrize("method", [*METHODS, "workers(2)", "workers(2), ff"])
def test_the_bound_of_a_proof_is_the_optimum(method):
    holds(SMALL.format(f"{method}, maximize(8*X + 5*Y)") + ", B == 48")
    holds(SMALL.format(f"{method}, maximize(X + Y), minimize(X - Y)") + ", B == [8, -8]")


@pytest.mark.parametrize("method", [*METHODS[:-1], "engine(local(tabu))"])
def test_a_stopped_search_has_the_optimum_between_bound_and_best(method):
    holds(
        f"ruler(8, Ms, L), fd_inf(L, Least), labeling([{method}, maximize(-L), node_limit(300),"
        "time_out(60000, _), bound(B)], Ms), -B >= Least, -B =< 34, L #>= 34",
        PROGRAM,
    )


def test_bisection_raises_the_bound():
    holds(
        "ruler(8, Ms, L), fd_inf(L, Least), labeling([minimize(L), leftmost, bounding(dichotomic),"
        "node_limit(3000), status(best_found), bound(B)], Ms), B > Least, B =< 34",
        PROGRAM,
    )


@pytest.mark.parametrize("engine", ["search", "learning"])
def test_solutions_in_order_each_have_their_own_bounds(engine):
    holds(
        f"[X,Y] ins 0..2, X + Y #>= 2, findall(B, labeling([engine({engine}), min(X), min(Y),"
        "bound(B)], [X,Y]), Bs), Bs == [[0,2],[1,1],[1,2],[2,0],[2,1],[2,2]]"
    )


def test_an_objective_may_have_no_bound():
    holds("X in 1..3, labeling([maximize(_), node_limit(0), time_out(9000, _), bound(sup)], [X])")


def test_the_bound_of_a_real_objective():
    holds(
        "X in 0..5, R $>= 0, R $=< X/2, labeling([maximize(R), engine(lp), bound(B)], [X]),"
        "B >= 2.5, B < 2.5001"
    )


def test_a_bound_needs_an_objective():
    raises("X in 1..3, labeling([bound(_)], [X])", "domain_error(consistent_labeling_options, _)")


def test_a_sandbox_allows_a_bound():
    assert next(Prolog(sandbox=True).query(SMALL.format("maximize(X)")))["B"] == 6


def limit_message(goal):
    with pytest.raises(PrologError, match="search_limit") as raised:
        next(loaded(PROGRAM).query(goal))
    return str(raised.value)


@pytest.mark.parametrize("options", ["leftmost", "engine(learning), leftmost", "minimize(A)"])
def test_a_limit_names_the_constraints_that_failed_most(options):
    message = limit_message(
        "[A,B] ins 1..9, A #< B, length(Xs, 40), Xs ins 0..1, findall(C, scale(1, C), Cs0),"
        "length(Cs, 40), append(Cs, _, Cs0), halved(Xs, Cs), reverse(Cs, Ds), halved(Xs, Ds),"
        f"labeling([{options}, node_limit(300)], [A,B|Xs])"
    )
    lines = message.partition("failed most:\n")[2].splitlines()
    assert lines and all("#=" in line and "..." in line and len(line) < 100 for line in lines[:2])
    assert "#<" not in message


def test_a_disequality_is_named_whichever_end_fails():
    assert "X1#\\=X3" in limit_message(
        "[X,Y,Z] ins 1..2, X #\\= Y, X #\\= Z, Y #\\= Z, labeling([node_limit(1)], [X,Y,Z])"
    ).replace("X2#", "X1#")


def test_culprits_use_the_given_names():
    assert "all_different([First,X2,X3," in limit_message(
        "pigeons(9, [P|Ps]), labeling([node_limit(99), variable_names(['First'=P])], [P|Ps])"
    )

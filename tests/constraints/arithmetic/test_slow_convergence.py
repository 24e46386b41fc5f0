import itertools
import random

import pytest
from harness import new_store
from prolog_checks import SECONDS, answers, fails, holds

from clp.embed.execution import Execution, new_program, read_query
from clp.fd.arithmetic.linear import post_linear
from clp.fd.convergence import handler
from clp.fd.domain import between
from clp.fd.variable import new_variable
from clp.kernel.limits import Deadline, Limits
from clp.kernel.running import Running

WIDE = "[X,Y,Z,W] ins 0..1000000000000"


@pytest.mark.parametrize(
    "cycle",
    [
        "X #< Y, Y #< X",
        "X #< Y, Y #< Z, Z #< X",
        "X #= Y + 1, Y #= X + 1",
        "W #> 0, X + W #= Y, Y #=< X",
        "2*X #< 3*Y, 3*Y #< 2*X",
        "X #= 2*Y, X #= 2*Z + 1",
        "2*X + W #= 4*Y + 2, W = 1",
        "Z #= max(X, Y), Z #< X",
        "length(L, 30), L ins 0..1, sum([X|L], #<, Y), Y #< X",
        "length(L, 600), L ins 0..1, sum([X|L], #<, Y), Y #< X",
        "X #< Y, Z #< Y, max(X, Z) #= Y",
        "X #< Y, Z #< Y, element(_, [X, Z], Y)",
        "Z #> 0, X #< Y, X mod Z #= Y",
        "abs(X) #< Y, Y #=< X",
        "B #==> X #< Y, Y #< X, B = 1",
        "element(I, [X, W], Z), Z #< Y, Y #< X, I = 1",
        "length(L, 60), L ins 0..1000000000000, foldl([B,A,B]>>(A #< B), L, X, X)",
    ],
)
def test_a_cycle_over_a_wide_domain_fails_at_once(cycle):
    fails(f"{WIDE}, {cycle}")


def propagations(goal):
    """Of a goal that succeeds, over wide domains."""
    program, limits = new_program(), Limits(None)
    limits.deadlines.append(Deadline(SECONDS))
    term = read_query(program, f"[X,Y,Z] ins -1000000000000..1000000000000, {goal}").term
    with Running(limits), Execution(program, term, limits) as execution:
        assert execution.advance()
        return execution.machine.store.propagations


@pytest.mark.parametrize(
    "goal",
    [
        "X #=< Y, min(Y,0) #< X, fd_inf(X, 1)",
        "X #>= Y, max(Y,0) #> X, fd_sup(X, -1)",
        "X #=< Y, element(_, [Y,7], Z), Z #< X, fd_inf(X, 8)",
        "B #<==> (min(Y,0) #< X), X #=< Y, B = 1, fd_inf(X, 1)",
        "X #= 2*Z, min(Z,X) #< min(Y,X), fd_inf(Z, 1)",
        "X #=< Y, X #=< Z, min(min(Y,3), min(Z,5)) #< X, fd_inf(X, 4)",
        "999999*X #= 1000000*Y - 1001002, Y #=< X+1, fd_inf(X, 1002), fd_inf(Y, 1003)",
        "2147483647*X - 2147483629*Y #= 18, X #> 1, fd_inf(X, 2147483630)",
        "Z in 0..1, 1000000000*X - 999999999*Y #= Z + 5, X #> 6, fd_inf(X, 1000000004)",
        "X #> 3, X mod 10007 #= 3, X mod 10009 #= 3, X mod 9973 #= 3, fd_inf(X, 998896308302)",
        "X #> 1, scalar_product([2147483647,-2147483629], [X,Y], #=, 18, [consistency(domain)]),"
        "fd_inf(X, 2147483630)",
        "X #> 0, Y #> 0, \\+ X /\\ Y #> X",
        "X #< 0, X #=< Y, Y #< 0, \\+ X div Y #= 0",
        "X #< 0, Y #> 0, \\+ X * Y #> X",
        "X in 0..1000000000, Y in 0..2000000000, X #< Y, Y #< X + 2000000000,"
        "\\+ serialized([X,Y], [2000000000,2000000000])",
    ],
)
def test_slow_convergence_ends_at_its_limit_in_few_propagations(goal):
    assert propagations(goal) < 200_000


def test_holes_that_grow_slowly_are_ended_early():
    assert propagations("Y #>= -1, abs(Y) - 2 #= Y, Y == -1") < 5000


def test_slow_convergence_at_every_solution_does_not_get_dearer():
    goal = "X #> 1, 1000000000*X - 999999999*Y #= 1, findnsols(5, X, indomain(X), Xs), !"
    assert propagations(f"{goal}, last(Xs, 4999999996)") < 250_000


def test_slow_convergence_jumps_to_its_limit():
    goal = f"{WIDE}, 100000000*X #>= 99999999*Y + 1000000000, Y #>= X, fd_inf(X, Least)"
    assert answers(goal, "Least") == ["1000000000"]


@pytest.mark.parametrize(
    "goal",
    ["X #> Y, Y #> X", "X #> 2*Y, Y #> X", "X #= Y*Y, Y #> X", "X #= 2^Y, Y #> X", "X #> abs(X)"],
)
def test_propagation_on_infinite_domains_ends(goal):
    holds(f"X #> 1, ({goal} -> fd_inf(X, L), L < 2^100000 ; true)")


def test_elimination_loses_no_solution():
    draw = random.Random(7)
    for _ in range(300):
        store = new_store()
        xs = [new_variable(store, between(-3, 3)) for _ in range(3)]
        rows = [
            ([draw.randint(-3, 3) for _ in xs], draw.choice(["=", "=<", "=<"]), draw.randint(-4, 4))
            for _ in range(3)
        ]
        solutions = list(itertools.product(range(-3, 4), repeat=3))
        for scales, relation, total in rows:
            sums = {s: sum(a * v for a, v in zip(scales, s, strict=True)) for s in solutions}
            solutions = [
                s for s, v in sums.items() if v == total or (v < total and relation != "=")
            ]
        alive = all(post_linear(store, scales, xs, *rest) for scales, *rest in rows)
        runs = [p for x in xs for p in x.propagators()] * handler.MIN_RUNS
        alive = alive and handler.accelerate(store, runs)
        assert alive or not solutions, rows
        assert all(x.contains(v) for s in solutions for x, v in zip(xs, s, strict=True)), rows

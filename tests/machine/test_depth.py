import tracemalloc

import pytest
from prolog_checks import holds, loaded

LOOPS = """
plain(0) :- !.
plain(N) :- M is N - 1, plain(M).
branching(N) :- ( N =:= 0 -> true ; step(N, M), branching(M) ).
catching(0) :- !.
catching(N) :- catch(step(N, M), _, true), call(catching, M).
step(N, M) :- M is N - 1.
"""


# Bindings made under catch/3 stay on the trail until it is next tidied, a few thousand later.
@pytest.mark.parametrize(
    ("loop", "room"), [("plain", 100_000), ("branching", 100_000), ("catching", 2_500_000)]
)
def test_last_calls_run_in_constant_space(loop, room):
    prolog = loaded(LOOPS)
    prolog.once(f"{loop}(2)")
    tracemalloc.start()
    try:
        assert prolog.once(f"{loop}(15000)")
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < room


def test_recursion_does_not_use_the_host_stack():
    holds(
        "depth(20000, 20000)", "depth(0, 0) :- !. depth(N, D) :- M is N-1, depth(M, E), D is E+1."
    )


def test_a_long_body_passes_its_variables_along():
    goals = ", ".join(f"s(X{i}, X{i + 1})" for i in range(4500))
    holds("long(0, 4500)", f"s(X, Y) :- Y is X + 1. long(X0, X4500) :- {goals}.")


@pytest.mark.parametrize(
    "wrapping", ["(G, true)", "(true, G)", "(fail ; G)", "(G ; fail)", "(t(_) -> G ; fail)"]
)
def test_a_cut_deep_in_a_body_cuts_the_clause(wrapping):
    program = f"""
    t(1). t(2).
    wrap(0, G, G) :- !.
    wrap(N, G, Whole) :- M is N - 1, wrap(M, {wrapping}, Whole).
    """
    build = "wrap(300, (t(X), !), Body), assertz((deep(X) :- Body)), assertz(deep(late))"
    holds(f"{build}, findall(Y, deep(Y), [1]), findall(X, Body, [1])", program)


def test_a_clause_may_hold_a_deep_term():
    program = "nest(0, T, T) :- !. nest(N, T, U) :- M is N - 1, nest(M, f(T, N), U)."
    holds("nest(5000, X, T), assertz(kept(X, T)), kept(a, U), X = a, T == U", program)

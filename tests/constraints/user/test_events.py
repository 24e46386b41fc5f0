"""Users' propagators run at the events that they name, and no more once they are entailed."""

import pytest
from prolog_checks import answers, holds, loaded, raises

import clp

CHANGES = ["X #\\= 5", "X #> 1", "X #< 9", "X = 2"]
WOKEN_BY = {
    "domain": [1, 1, 1, 1],
    "bounds": [0, 1, 1, 1],
    "min": [0, 1, 0, 1],
    "max": [0, 0, 1, 1],
    "fixed": [0, 0, 0, 1],
}
PROGRAM = """
:- multifile clpfd:run_propagator/2.
:- dynamic ran/0.
watch(C, X, Event) :- clpfd:make_propagator(C, P), clpfd:init_propagator(X, P, Event).
clpfd:run_propagator(noted, _) :- assertz(user:ran).
clpfd:run_propagator(even(X), _) :- ( integer(X) -> X mod 2 =:= 0 ; true ).
"""


@pytest.mark.parametrize("event", WOKEN_BY)
def test_python_events(event):
    prolog, calls, counts = loaded(), [], []
    prolog.propagator(lambda x: calls.append(x), name="noted", on=event)
    for change in CHANGES:
        calls.clear()
        prolog.once(f"X in 1..9, noted(X), {change}")
        counts.append(len(calls) - 1)
    assert counts == WOKEN_BY[event]


@pytest.mark.parametrize("event", WOKEN_BY)
def test_prolog_events(event):
    for change, count in zip(CHANGES, WOKEN_BY[event], strict=True):
        goal = f"X in 1..9, watch(noted, X, {event}), {change}, findall(x, ran, L)"
        holds(f"{goal}, length(L, {count})", PROGRAM)


@pytest.mark.parametrize("order", ["up", "down"])
@pytest.mark.parametrize("event", WOKEN_BY)
def test_no_solution_goes_unchecked(event, order):
    goal = f"X in 1..5, watch(even(X), X, {event}), labeling([{order}], [X])"
    assert sorted(answers(goal, "X", PROGRAM)) == ["2", "4"]


def test_events_by_parameter():
    prolog, calls = loaded(), []

    @prolog.propagator(on={"xs": "fixed", "w": "min"})
    def noted(xs, y, z, w):
        calls.append(1)

    for change, count in [
        ("A #> 1", 0),
        ("A = 1", 1),
        ("B #\\= 5", 1),
        ("D #< 9", 0),
        ("D #> 1", 1),
    ]:
        calls.clear()
        prolog.once(f"[A,B,C,D] ins 1..9, noted([A], B, C, D), {change}")
        assert len(calls) - 1 == count, change


def test_an_entailed_propagator_rests_until_backtracking():
    prolog, calls = loaded(), []

    @prolog.propagator(on="bounds")
    def below(x, y):
        calls.append(1)
        x.at_most(y.max - 1)
        y.at_least(x.min + 1)
        return clp.ENTAILED if x.max < y.min else True

    goal = "X in 1..3, Y in 5..9, below(X, Y), copy_term(X-Y, _, Gs), length(Gs, 2), label([X,Y])"
    assert len(list(prolog.query(goal))) == 15
    assert len(calls) == 1
    found = [(a["X"], a["Y"]) for a in prolog.query("[X,Y] ins 1..4, below(X, Y), label([X,Y])")]
    assert found == [(x, y) for x in range(1, 5) for y in range(x + 1, 5)]


def test_unknown_events():
    raises("X in 1..5, watch(noted, X, often)", "domain_error(propagator_event, often)", PROGRAM)
    for on, message in [("often", "not an event"), (3, "not an event"), ({"z": "min"}, "'z'")]:
        with pytest.raises(ValueError, match=message):
            loaded().propagator(lambda x: None, name="p", on=on)

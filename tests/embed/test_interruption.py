"""Stopped at any check, the store and the database stay consistent."""

import random

import pytest
from engine_models import LINEAR, OTHERS, PROGRAM, random_model
from prolog_checks import loaded

from clp.kernel.limits import Limits
from clp.kernel.stop import EFFORT
from clp.machine.core import Machine
from clp.machine.natives import Native
from clp.terms.errors import Thrown

DATABASE = """
:- table path/2, best(_, min).
path(X, Y) :- path(X, Z), edge(Z, Y).
path(X, Y) :- edge(X, Y).
edge(1, 2). edge(2, 3). edge(3, 1). edge(3, 4).
best(1, 0).
best(Y, D) :- best(X, E), edge(X, Y), D is E + 1.
:- dynamic fact/2.
churn :- forall(between(1, 12, I), assertz(fact(I, f([I])))), retract(fact(_, f([3]))),
    retractall(fact(_, _)).
indexed :- forall(fact(I, F), (fact(I, _), fact(_, F))), retractall(fact(_, _)), \\+ fact(1, _).
"""
STRONGER = [
    "all_distinct([{0},{1},{2},{3}])",
    "all_different([{0},{1},{2},{3}], [consistency(bounds)])",
    "circuit([{0},{1},{2},{3},_])",
    "global_cardinality([{0},{1},{2},{3}], [0-1,1-_,2-1,3-_])",
    "length(Zs, 450), Zs ins 0..1, sum([{0},{1}|Zs], #=, 453)",
    "R $= {0}/2 + sqrt({1}), R $< {2}",
]


class Injector:
    """After arm(N), the Nth check throws `stop`, as a time limit does."""

    def __init__(self, prolog, monkeypatch):
        self.left = None
        self.stops = 0
        monkeypatch.setattr(Limits, "enforce", lambda limits: self.check())
        monkeypatch.setattr(EFFORT, "period", 0)
        prolog._program.user.define("arm", 1, Native(self.arm, True))

    def arm(self, m: Machine, count):
        self.left = count or None
        m.stop.period = m.stop.fuel = EFFORT.fuel = 0
        return True

    def check(self):
        if self.left is not None:
            self.left -= 1
            if self.left == 0:
                self.left = None
                self.stops += 1
                raise Thrown("stop")


def interrupted(goal, nth):
    return f"catch((arm({nth}), forall(({goal}), true), arm(0)), stop, true)"


def moments(seed):
    draw = random.Random(seed)
    return [*range(1, 30, 5), *[int(30 * 1.3**step * draw.uniform(1, 1.3)) for step in range(16)]]


@pytest.mark.parametrize("template", [*STRONGER, *OTHERS[-17:], *LINEAR])
def test_a_store_keeps_its_solutions(template, monkeypatch):
    prolog, model = loaded(PROGRAM), random_model([template], random.Random(template))
    solutions = "findall(Vs, label(Vs), All)"
    expected = prolog.once(f"findall(All, ({model}, {solutions}), Found)")["Found"]
    injector = Injector(prolog, monkeypatch)
    for nth in moments(template)[:: 4 if "Zs" in template else 1]:
        search = interrupted("labeling([down, ff], Vs)", nth)
        goal = f"{interrupted(model, nth)}, findall(All, ({model}, {search}, {solutions}), Found)"
        assert prolog.once(goal)["Found"] == expected, nth
    assert injector.stops


@pytest.mark.parametrize(
    ("goal", "check"),
    [
        ("abolish_all_tables, path(1, _)", "setof(Y, path(1, Y), [1,2,3,4])"),
        ("abolish_all_tables, best(_, _)", "setof(X-D, best(X, D), [1-0,2-1,3-2,4-3])"),
        ("churn", "indexed"),
        (
            "with_output_to(string(_), listing(edge))",
            "current_output(S), stream_property(S, alias(_))",
        ),
        ("call_with_time_limit(50, churn)", "indexed, churn"),
        (
            "pigeons(4, Ps), labeling([minimize(1), restart(luby(1))], Ps)",
            "\\+ (pigeons(4, Qs), label(Qs))",
        ),
        (
            "ruler(4, Ms, L), labeling([minimize(L)], Ms)",
            "ruler(4, Ns, K), labeling([min(K)], Ns), K == 6",
        ),
        (
            'open_string("p(1). p(2).", S), load_files(p, [stream(S)])',
            "\\+ prolog_load_context(file, _)",
        ),
    ],
)
def test_an_instance_works_afterwards(goal, check, monkeypatch):
    prolog = loaded(PROGRAM + DATABASE)
    prolog.once(f"ignore(({goal})), ignore(({check}))")
    injector = Injector(prolog, monkeypatch)
    for nth in [*range(1, 150), *moments(goal)[12:]]:
        assert prolog.once(f"{interrupted(goal, nth)}, \\+ \\+ ({check})"), nth
    assert injector.stops > 5

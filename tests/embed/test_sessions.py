import itertools
import pickle
import random
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from clp import Domain, Prolog, PrologError, Variable

MODEL = r"""
bike(Frame, Wheels, Bell) :-
    Frame :: [steel, carbon], Wheels :: [road, fat], Bell in 0..3,
    Frame #= carbon #==> Wheels #\= fat, Wheels #= fat #==> Bell #> 1.
apart([]).
apart([X|Xs]) :- maplist(#\=(X), Xs), apart(Xs).
pigeons(N, Holes) :- length(Xs, N), Xs ins 1..Holes, apart(Xs).
"""


@pytest.fixture
def prolog():
    prolog = Prolog()
    prolog.consult_text(MODEL)
    return prolog


@pytest.fixture
def bike(prolog):
    return prolog.session("bike(Frame, Wheels, Bell)")


def test_post_explain_solve_and_undo(bike):
    assert bike.post("Bell #> 0") and bike.post("Frame #= F", F="carbon") is True
    assert bike["Bell"].domain == Domain([(1, 3)])
    assert bike["Frame"] == "carbon" and bike["Frame"].domain == ("carbon",)
    assert bike.post("Wheels #= fat") is False
    assert bike.choices("Wheels") == ["road"]
    assert bike.why_not("Wheels #= fat") == ["Frame #= carbon"]
    assert bike.why_not("Wheels #= square") == []
    assert bike.why_not("Bell #= 2") is None
    assert bike.solve(minimize="Bell") == {"Frame": "carbon", "Wheels": "road", "Bell": 1}
    assert bike.solve(maximize="2*Bell")["Bell"] == 3
    assert bike.undo() == "Frame #= carbon"
    assert bike.choices("Wheels") == ["road", "fat"]
    assert (bike.undo(), bike.undo(), bike.posts) == ("Bell #> 0", None, [])
    assert list(bike) == ["Frame", "Wheels", "Bell"]


DOMAINS = {"A": [0, 1, 2], "B": [0, 1, 2], "C": [0, 1, 2, 3], "S": list("zyx"), "T": list("zyx")}


def random_rule(draw):
    """Its text, and its test on an assignment."""

    def literal():
        name = draw.choice("ABCST")
        other = draw.choice([*DOMAINS[name], *("ST" if name in "ST" else "ABC")])
        equal = draw.random() < 0.4
        text = f"{name} {'#=' if equal else '#' + chr(92) + '='} {other}"
        return text, lambda s: (s[name] == s.get(other, other)) == equal

    (p, holds), (q, also) = literal(), literal()
    total = draw.randint(1, 6)
    return draw.choice(
        [
            (p, holds),
            (f"{p} #==> {q}", lambda s: not holds(s) or also(s)),
            (f"{p} #<==> {q}", lambda s: holds(s) == also(s)),
            (f"({p} ; {q})", lambda s: holds(s) or also(s)),
            (f"A + B + C #= {total}", lambda s: s["A"] + s["B"] + s["C"] == total),
            ("dif(A, C)", lambda s: s["A"] != s["C"]),
        ]
    )


@pytest.mark.parametrize("seed", range(40))
def test_agrees_with_brute_force(seed):
    draw = random.Random(seed)
    everything = [dict(zip(DOMAINS, r, strict=True)) for r in itertools.product(*DOMAINS.values())]
    model, posts = [], []

    def solutions(rules):
        return [s for s in everything if all(holds(s) for _, holds in [*model, *rules])]

    for rule in [random_rule(draw) for _ in range(3)]:
        model += [rule] if solutions([rule]) else []
    declarations = "[A,B] ins 0..2, C in 0..3, [S,T] :: [z,y,x]"
    session = Prolog().session(", ".join([declarations, *(text for text, _ in model)]))
    for _ in range(12):
        rule = random_rule(draw)
        if draw.random() < 0.15:
            assert session.undo() == (posts.pop()[0] if posts else None)
        elif solutions([*posts, rule]):
            assert session.why_not(rule[0]) is None
            assert session.post(rule[0])
            posts.append(rule)
        else:
            assert not session.post(rule[0])
            core = [(text, dict(posts)[text]) for text in session.why_not(rule[0])]
            assert not solutions([*core, rule])
            assert all(solutions([*core[:i], *core[i + 1 :], rule]) for i in range(len(core)))
        left = solutions(posts)
        for name in DOMAINS:
            values = sorted({s[name] for s in left})
            assert sorted(session.choices(name)) == values
            assert set(values) <= set(session[name].domain)
        best = session.solve(minimize="A - 2*B + C")
        costs = [s["A"] - 2 * s["B"] + s["C"] for s in [best, *left]]
        assert best in left and costs[0] == min(costs) and session.solve() in left


def test_a_post_needs_a_solution_of_hidden_variables_too(prolog):
    session = prolog.session("N in 1..4, length(_Xs, 3), _Xs ins 1..4, apart(_Xs)")
    assert session.post("maplist(#>=(N), _Xs)")
    assert 2 in session["N"].domain and session.choices("N") == [3, 4]
    assert not session.post("N #= 2") and not session.post("pigeons(4, 3)")
    assert prolog.session("X in 1..2, pigeons(4, 3)").solve() is None


def test_a_hard_model_gets_the_learning_engine(prolog):
    """Plain search would refute the pigeons again for each of the 2^40 settings before them."""
    session = prolog.session("length(Bs, 40), Bs ins 0..1, sum(Bs, #>, 3)", time_limit=60)
    assert not session.post("pigeons(5, 4)")
    assert session.post("pigeons(5, 5)")
    assert session.choices("Bs") == [[0, 1]] * 40


def test_coroutines_do_not_make_the_search_thrash(prolog):
    session = prolog.session("length(Bs, 40), Bs ins 0..1, [W,X,Y,Z] ins 1..3", time_limit=60)
    assert session.post("maplist(dif(W), [X,Y,Z]), maplist(dif(X), [Y,Z])")
    assert not session.post("dif(Y, Z)")


def test_goals_with_several_answers_lose_none(prolog):
    session = prolog.session("member(N, [2, 5]), X in 0..N, X #>= N - 1")
    assert session.choices("X") == list(session["X"].domain) == [1, 2, 4, 5]
    assert session.solve(maximize="X") == {"N": 5, "X": 5}
    assert session.post("X #> 2") and session["N"] == 5
    assert session.why_not("N = 2") == ["X #> 2"]


def test_variables_that_coroutines_make_are_searched(prolog):
    session = prolog.session("X in 1..5, freeze(X, pigeons(3, X))")
    assert session.choices("X") == [3, 4, 5]
    assert session.solve(minimize="X")["X"] == 3


def test_reals_and_unbounded_integers(prolog):
    session = prolog.session("N in 0..5, R :: 0.0..2.0, R*R #= N, K #> 0")
    assert session.choices("N") == [0, 1, 2, 3, 4]
    assert session.post("R #> 1.5") and session.solve(minimize="N")["N"] == 3
    with pytest.raises(ValueError, match="K has no finite domain"):
        session.choices("K")


def test_many_posts_and_those_that_rely_on_earlier_ones(prolog):
    session = prolog.session("X in 0..1000, Y in 0..9")
    assert all(session.post("X #> N", N=n) for n in range(300))
    assert session.post("Y = 3") and session.post("K is Y*200, X #< K")
    assert session.why_not("X = 299") == ["X #> 299"]
    assert session.why_not("X = 700") == ["Y = 3", "K is Y*200, X #< K"]


def test_values_are_shown_in_place_and_never_parsed(bike):
    assert not bike.post("Frame #= F", F="steel, halt")
    assert bike.post("Bell #> 1-N, atom('N')", N=-1) and bike.post("atom(Frame)", Frame="steel")
    assert bike.posts == ["Bell #> 1-(-1), atom('N')", "atom(steel)"]
    assert bike["Frame"] == "steel"


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda s: s.post("Bell = 2, throw(oops)"), PrologError, "oops"),
        (lambda s: s.post("Bell = 2, repeat, fail", time_limit=0.01), PrologError, "time limit"),
        (lambda s: s.post("Bell = 2, halt"), PrologError, "halt"),
        (lambda s: s.post("Bell #="), PrologError, "syntax"),
        (lambda s: s.post("Whels #= fat"), ValueError, "did you mean Wheels"),
        (lambda s: s.post("Bell #= 1", B=1), TypeError, "B is neither"),
        (lambda s: s.post(1), TypeError, "is a str"),
        (lambda s: s.why_not("Bell = 0, repeat, fail", time_limit=0.02), PrologError, "time"),
        (lambda s: s.choices("Bell", time_limit=0), PrologError, "time limit"),
        (lambda s: s["Horn"], KeyError, "not a variable"),
        (lambda s: s.solve(minimize="Frame"), PrologError, "integer"),
        (lambda s: s.solve(minimize="Bell", maximize="Bell"), TypeError, "not both"),
        (pickle.dumps, TypeError, "cannot be pickled"),
    ],
)
def test_an_error_changes_nothing(bike, call, error, message):
    bike.post("Bell #> 0")
    with pytest.raises(error, match=message):
        call(bike)
    assert bike.posts == ["Bell #> 0"] and bike.choices("Bell") == [1, 2, 3]
    assert bike["Frame"] == Variable("Frame", ("steel", "carbon"))


def test_a_model_that_fails_is_an_error(prolog):
    with pytest.raises(PrologError, match="no solution"):
        prolog.session("bike(carbon, fat, _)")


def test_sessions_interleave_with_queries_and_threads(prolog, bike):
    def work(bell):
        with prolog.session("bike(Frame, Wheels, Bell)") as own:
            for n in prolog.query("between(1, 20, N)"):
                assert own.post("Bell #= B", B=bell) and bike.post("Bell #< N + 3", **n)
                assert own.choices("Wheels") == ["road", "fat"][: 1 + (bell > 1)]
                own.undo()

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(work, range(4)))
    assert len(bike.posts) == 80 and bike.choices("Bell") == [0, 1, 2, 3]


@pytest.mark.parametrize("stop", ["cancel", "close"])
def test_another_thread_stops_a_call(prolog, bike, stop):
    started = threading.Event()
    prolog.predicate(lambda: started.set() or 1, name="started")
    with ThreadPoolExecutor(1) as pool:
        call = pool.submit(bike.post, "Bell = 1, started(_), repeat, fail", time_limit=60)
        started.wait(60)
        getattr(bike, stop)()
        assert call.exception().term == "cancelled"
    if stop == "cancel":
        assert bike.choices("Bell") == [0, 1, 2, 3]
    bike.close()
    with pytest.raises(ValueError, match="closed"):
        bike.solve()


def test_clean_ups_have_run_once_it_is_closed(prolog):
    with prolog.session("setup_call_cleanup(true, X in 1..2, assertz(done))") as session:
        assert session.choices("X") == [1, 2]
    assert len(list(prolog.query("done"))) == 1


def test_a_session_cannot_be_used_from_inside_itself(prolog, bike):
    prolog.predicate(lambda: bike.solve(), name="inside")
    with pytest.raises(PrologError, match="from inside"):
        bike.post("inside(_)")
    assert bike.solve()


def test_the_sandbox_holds(tmp_path):
    session = Prolog(sandbox=True).session("X in 1..3")
    for call in (session.post, session.why_not):
        with pytest.raises(PrologError, match="sandbox"):
            call("open(F, write, _)", F=tmp_path / "file")
    assert not list(tmp_path.iterdir())
    assert session.post("X #> 1") and session.solve(minimize="X") == {"X": 2}

"""value(Goal), lds(K), enum, bisect(Size) and singleton: their trees, and what refuses them."""

import itertools
import json
import re

import pytest
from prolog_checks import answers, fails, holds, loaded, raises

from clp import Prolog, PrologError

PROGRAM = """
liked(_, V) :- member(V, [9, 3, 1]).
none(_, _) :- fail.
binding(X, X) :- X = 2.
wordy(_, many).
silent(_, _).
wish(_, V) :- member(V, [f(x), unheard_of, off]).
halves(X, _, B0, B) :-
    fd_inf(X, L), fd_sup(X, H), M is (L + H) div 2,
    ( X #> M, first_bound(B0, B) ; X #=< M, later_bound(B0, B) ).
listed(Values, X, _, B, B) :- member(X, Values).
overlapping(X, _, B, B) :- ( X in 3..4 ; X in 2..4 ; true ).
endless(_, _, B, B) :- repeat.
meddling(X, Rest, B, B) :- maplist(#=(1), Rest), indomain(X).
both(_, 1).
both(_, _, _, _).
queens(N, Qs) :- length(Qs, N), Qs ins 1..N, safe(Qs).
safe([]).
safe([Q|Qs]) :- foldl(apart(Q), Qs, 1, _), safe(Qs).
apart(Q, R, D, E) :- Q #\\= R, Q #\\= R + D, Q #\\= R - D, E is D + 1.
"""


def order(options, domain="in 1..4"):
    return " ".join(answers(f"X {domain}, labeling([{options}], [X])", "X", PROGRAM))


def nodes(goal):
    return loaded(PROGRAM).once(f"forall(({goal}), true), fd_statistics(nodes, N)")["N"]


def children(goal, tmp_path):
    """The labels of the root's children."""
    file = tmp_path / "tree.html"
    loaded(PROGRAM).once(f"forall(({goal}), true)", File=str(file))
    data = json.loads(re.search(r'application/json">(.*?)</script>', file.read_text(), re.S)[1])
    pairs = zip(data["parents"], data["labels"], strict=True)
    return [data["texts"][label] for parent, label in pairs if parent == 0]


@pytest.mark.parametrize("more", ["", ",node_limit(999)"])
@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("value(liked)", "3 1 2 4"),
        ("value(liked),enum", "3 1 2 4"),
        ("value(liked),bisect", "3 4 1 2"),
        ("value(none)", "1 2 3 4"),
        ("value(binding)", "2 1 3 4"),
        ("value(fd_sup)", "4 3 2 1"),
        ("value([Y,V]>>fd_sup(Y,V))", "4 3 2 1"),
        ("value(halves)", "4 3 2 1"),
        ("value(user:listed([4,2,4]))", "4 2 1 3"),
        ("value([Y,_,_,_]>>member(Y,[3,2]))", "3 2 1 4"),
        ("value(overlapping)", "3 4 2 1"),
        ("value(endless)", "1 2 3 4"),
    ],
)
def test_a_goal_orders_the_values_and_loses_none(options, expected, more):
    assert order(options + more) == expected


def test_a_goal_orders_symbols():
    assert order("value(wish)", ":: [late,early,off]") == "off late early"
    assert order("value(wish),bisect", ":: [late,early,off]") == "off late early"
    assert order("value(listed([off,early]))", ":: [late,early,off]") == "off early late"


def test_an_enumerator_keeps_its_variable_and_narrows_no_other():
    goal = "[X,Y] ins 1..3, labeling([anti_first_fail, value(listed([3,1,2]))], [X,Y])"
    assert answers(goal, "X-Y", PROGRAM) == [f"{x}-{y}" for x in (3, 1, 2) for y in (3, 1, 2)]
    assert len(answers("[X,Y] ins 1..3, labeling([value(meddling)], [X,Y])", "X", PROGRAM)) == 9


@pytest.mark.parametrize("traversal", ["dfs", "bfs", "lds", "restart(luby(1))"])
def test_an_enumerator_gives_each_solution_once(traversal):
    found = answers(f"queens(6, Qs), labeling([ff, value(halves), {traversal}], Qs)", "Qs", PROGRAM)
    assert sorted(found) == answers("queens(6, Qs), label(Qs)", "Qs", PROGRAM)


def test_a_program_may_define_first_bound():
    holds("first_bound(a, X), X == mine", "first_bound(_, mine).")


@pytest.mark.parametrize(
    ("options", "formal"),
    [
        ("value(wordy)", "type_error(integer, many)"),
        ("value(silent)", "instantiation_error"),
        ("value(_)", "instantiation_error"),
        ("value(missing)", "existence_error(procedure, missing/2)"),
        ("value(both)", "domain_error(value_selector, both)"),
        ("value(halves),bisect", "domain_error(consistent_labeling_options, _)"),
        ("value(liked),down", "domain_error(consistent_labeling_options, _)"),
        ("value(liked),workers(2)", "domain_error(engine_option, _)"),
        ("lds(1),workers(2)", "domain_error(consistent_labeling_options, _)"),
        ("lds(1),min(X)", "domain_error(consistent_labeling_options, _)"),
        ("lds(-1)", "domain_error(not_less_than_zero, -1)"),
        ("bisect(0)", "domain_error(not_less_than_one, 0)"),
    ],
)
def test_bad_options(options, formal):
    raises(f"X in 1..4, labeling([{options}], [X])", formal, PROGRAM)


@pytest.mark.parametrize("engine", ["learning", "cpsat", "lp", "local(tabu)"])
@pytest.mark.parametrize("option", ["value(liked)", "value(halves)", "bisect(2)", "singleton"])
def test_other_engines_refuse_them_in_a_phase(engine, option):
    goal = f"X in 1..4, solve([engine({engine})], [labeling([{option}], [X])])"
    raises(goal, "domain_error(consistent_labeling_options, _)", PROGRAM)


def test_each_phase_has_its_own():
    phases = "[labeling([value(liked)], [X]), labeling([down, bisect(2), singleton], [Y])]"
    found = answers(f"[X,Y] ins 1..3, solve([], {phases})", "X-Y", PROGRAM)
    assert found == [f"{x}-{y}" for x in (3, 1, 2) for y in (3, 2, 1)]


def test_in_the_sandbox():
    prolog = Prolog(sandbox=True)
    prolog.consult_text(PROGRAM + "prying(_, V) :- getenv('HOME', V).")
    for options in ["value(liked), bisect(2), singleton, lds(0)", "value(listed([3]))"]:
        assert prolog.once(f"X in 1..4, labeling([{options}], [X])")["X"] == 3
    with pytest.raises(PrologError, match="sandbox"):
        prolog.once("X in 1..4, labeling([value(prying)], [X])")


@pytest.mark.parametrize("traversal", ["dfs", "bfs", "lds", "dds", "interleaved(2)"])
def test_enum_has_a_child_for_each_value(traversal, tmp_path):
    assert nodes(f"[X,Y] ins 1..3, labeling([enum, {traversal}], [X,Y])") == 3 + 9
    goal = f"[X,Y] ins 1..4, labeling([enum, {traversal}, tree(File)], [X,Y])"
    assert children(goal, tmp_path) == [f"X1 = {value}" for value in range(1, 5)]


def test_enum_does_not_try_values_that_the_bound_rules_out():
    assert nodes("X in 0..1000000000000, labeling([enum, minimize(X)], [X])") < 5


def test_bisect_down_to_a_size(tmp_path):
    assert nodes("X in 1..16, labeling([bisect(4)], [X])") == 2 + 4 + 16
    assert nodes("X in 1..16, labeling([bisect(1)], [X])") == 30
    assert order("bisect(3),down", "in 1..7") == "7 6 5 4 3 2 1"
    goal = "X in 1..4, labeling([bisect(%d), tree(File)], [X])"
    assert children(goal % 3, tmp_path) == ["X1 =< 2", "X1 > 2"]
    assert len(children(goal % 4, tmp_path)) == 4


def test_the_tree_shows_an_enumerators_branches(tmp_path):
    goal = "X in 1..4, labeling([value(halves), tree(File)], [X])"
    assert children(goal, tmp_path) == ["X1 in 3..4", "X1 not in 3..4"]


@pytest.mark.parametrize("more", ["", ",frontier_limit(1)"])
@pytest.mark.parametrize("cap", range(5))
def test_a_cap_keeps_the_paths_within_it(cap, more):
    found = answers(f"length(Xs, 3), Xs ins 0..2, labeling([lds({cap}){more}], Xs)", "Xs")
    rows = [row for row in itertools.product(range(3), repeat=3) if sum(row) <= cap]
    assert sorted(found) == [f"[{a},{b},{c}]" for a, b, c in rows]


@pytest.mark.parametrize("more", ["", ",bounding(dichotomic)", ",bounding(retry)", ",lns"])
def test_a_capped_search_proves_nothing(more):
    holds(
        "Xs = [A,B,C], Xs ins 0..1, P #<==> (A #= 1 #/\\ B #= 1) #\\ C #= 1, Q #= P * (1 - C), "
        f"labeling([lds(0), maximize(Q), status(S), bound(U), time_out(60000, F){more}], Xs), "
        "S-U-F == best_found-1-success"
    )


def test_a_capped_search_keeps_its_solution_for_a_later_objective():
    holds(
        "Xs = [A,B], Xs ins 0..3, labeling([lds(1), maximize(A+B), minimize(B), status(S), "
        "bound(Bounds)], Xs), S-Bounds == best_found-[6,0]"
    )


def test_a_capped_search_may_fail_where_there_is_a_solution():
    fails("queens(6, Qs), labeling([lds(0)], Qs)", PROGRAM)


def test_singleton_prunes_at_every_node():
    model = "Xs = [A,B,C], Xs ins 1..3, all_different(Xs), D in 0..1, [A,B,C] = [P,Q,R], "
    model += "P #=< 2 + D, Q #=< 2 + D, R #=< 2 + D"
    count = "findall(x, labeling([%s], [D|Xs]), L), length(L, 6), fd_statistics(failures, F), F %s"
    holds(f"{model}, {count % ('singleton', '== 1')}")
    holds(f"{model}, {count % ('', '> 1')}")
    probing = nodes("queens(6, Qs), labeling([singleton], Qs)")
    assert probing == nodes("queens(6, Qs), solve([], [labeling([singleton], Qs)])")
    assert 4 * probing < nodes("queens(6, Qs), label(Qs)")


def test_singleton_heeds_woken_goals():
    goal = "X in 1..9, freeze(X, X mod 4 =:= 0), labeling([singleton], [X])"
    assert answers(goal, "X") == ["4", "8"]
    assert nodes(goal) == 2
    raises("X in 0..1000000000, labeling([singleton], [X])", "resource_error(domain_size)")


@pytest.mark.parametrize(
    ("option", "advice"),
    [
        ("minimise(X)", "did you mean minimize(E)?"),
        ("minimize", "did you mean minimize(E)?"),
        ("timelimit(3)", "did you mean time_limit(Seconds)?"),
        ("bisec", "did you mean bisect?"),
        ("zzz", "help(labeling)"),
    ],
)
def test_a_misspelt_option_gets_advice(option, advice):
    goal = f"X in 1..4, labeling([{option}], [X])"
    raises(goal, f"domain_error(labeling_option, {option})")
    with pytest.raises(PrologError, match=re.escape(advice)):
        loaded().once(goal)

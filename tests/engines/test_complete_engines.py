"""CP-SAT and the linear relaxation agree with plain search."""

import random
import sys
import threading

import pytest
from prolog_checks import holds, loaded, raises

from clp import Prolog, PrologError
from clp.engines.cpsat_builder import TRANSLATIONS
from clp.kernel import constraint

PROGRAM = """
odd_sum(X, Y) :- (X + Y) mod 2 =:= 1.
near(X, Y) +: X in (min(Y)-1)..(max(Y)+1), Y in (min(X)-1)..(max(X)+1).
pigeons(N, Ps) :- length(Ps, N), Holes is N - 1, Ps ins 1..Holes, all_different(Ps).
hard(Xs) :-
    length(Xs, 50), Xs ins 0..1,
    findall(Row, (between(1, 6, I), findall(C, scale(I, C), Row)), Rows),
    maplist(halved(Xs), Rows).
scale(I, C) :- between(1, 50, J), C is (I + 2)^(J + 9) mod 9973.
halved(Xs, Row) :- sum_list(Row, Sum), Half is Sum // 2, scalar_product(Row, Xs, #=, Half).
"""
OPERATIONS = ["*", "//", "div", "mod", "rem", "/", "^", "/\\", "\\/", "xor", "<<", ">>"]
LINEAR = [
    "2*{0} + {1} - 3*{2} #=< {n}",
    "{0} + {1} #= {2} + {n}",
    "{0} #< {1}",
    "dif({0}, {n})",
    "freeze({0}, {1} #\\= {0})",
    "scalar_product([2,3], [{0},{1}], #=, {2}, [consistency(domain)])",
]
OTHERS = [
    *[f"{name}({{0}}, {{1}}) #= {{2}} + {{n}}" for name in OPERATIONS],
    *[f"{name}({{0}}, {{1}}) #=< {{2}} #\\ {{3}} #> 0" for name in OPERATIONS],
    *[f"{name}({{0}}) #= {{1}} #\\/ {name}({{2}}) #= {{3}}" for name in ("msb", "lsb", "popcount")],
    "abs({0}) + min({1}, {2}) #\\= max({3}, 1)",
    "({0} in 0..1 #/\\ {1} #\\= {2}) #<==> ({3} #> 0 #<==> {0} + {1} #= {2})",
    "all_different([{0},{1},{2}]), alldifferent_except_0([{1},{3}])",
    "element({0}, [2,-1,2], {1}), element({2}, [{1},{3},0], {0})",
    "tuples_in([[{0},{1}]], [[0,1],[1,1],[2,-1]]), #\\ tuples_in([[{1},{2}]], [[1,0],[1,2]])",
    "automaton([{0},{1},{2}], [source(a),sink(b)], [arc(a,0,a),arc(a,1,b),arc(b,2,b),arc(b,0,a)])",
    "automaton([{0},{1},{2}], [source(a),sink(b)], [arc(a,0,a),arc(a,0,b),arc(b,0,b),arc(b,1,a)])",
    "lex_chain([[{0},{1}],[{2},{3}]]), lex_chain([[{1},{2}],[{3},1]], [op(#<)])",
    "circuit([{0},{1},{2}])",
    "assignment([{0},{1},{2}], [{3},_,_])",
    "global_cardinality([{0},{1},{2}], [0-_,1-{3},2-_])",
    "bin_packing([{0},{1},{2}], [1,2,1], [{3},_])",
    "bin_packing([{0},{1},{2}], [1,2,1], 2)",
    "count({0}, [{1},{2},1], #>=, {3}), count(1, [{0},{1}], #\\=, 1)",
    "count({0}, [{1},{2}], #<, {3}), nvalue({3}, [{0},{1},{2}])",
    "serialized([{0},{1},{2}], [1,2,{3}])",
    "cumulative([{0},{1},0], [2,{2},1], [1,{3},1], 2)",
    "disjoint2([r({0},2,{1},1), r({2},1,{3},2)])",
    "disjoint2([r({0},{3},{1},1), r({2},1,0,{3})])",
    "zcompare(O, {0}, {1}), O #\\= (=)",
    "fd_relation([{0},{1}], odd_sum), near({2}, {3})",
]


def agree(engine, templates, draw):
    prolog = loaded(PROGRAM)
    goals = [each.format(*draw.sample("ABCD", 4), n=draw.randint(-1, 2)) for each in templates]
    cost = " + ".join(f"{draw.randint(-4, 4)}*{name}" for name in "ABCD")
    model = f"Vs = [A,B,C,D], Vs ins -2..3, {', '.join(goals)}, Cost #= {cost}"

    def rows(options):
        goal = f"findall([Cost|Vs], ({model}, labeling([{options}], Vs)), All)"
        return prolog.once(goal, time_limit=60)["All"]

    expected = sorted(rows(""))
    assert sorted(rows(f"engine({engine})")) == expected, model
    best = rows(f"engine({engine}), minimize(Cost), status(optimal)")
    assert [row[0] for row in best] == [row[0] for row in expected[:1]], model
    assert all(row in expected for row in best)


@pytest.mark.parametrize("template", OTHERS)
def test_cpsat_on_every_constraint(template):
    draw = random.Random(template)
    agree("cpsat", [template], draw)
    agree("cpsat", [template, draw.choice(LINEAR)], draw)


def test_every_integer_constraint_has_a_translation():
    Prolog().once("labeling([engine(cpsat)], [])")
    assert set(constraint._POSTERS) - set(TRANSLATIONS) <= {
        "real",
        "relation",
        "indexical",
        "callback",
        "custom",
    }


@pytest.mark.parametrize("engine", ["cpsat", "lp"])
def test_linear_models_with_coroutines(engine):
    draw = random.Random(1)
    for _ in range(12):
        agree(engine, draw.sample(LINEAR, 3), draw)


@pytest.mark.parametrize("engine", ["cpsat", "lp"])
@pytest.mark.parametrize(
    "goal",
    [
        "X in 1..3, End #> X, labeling([E, minimize(End)], [X]), X-End == 1-2",
        "X in 1..2, Y in 0..5000, X #< Y, findall(X, labeling([E], [X]), Xs), msort(Xs, [1,2])",
        "[X,Y] ins 1..2, findall(X-Y, labeling([E, max(X), min(Y)], [X,Y]), [2-1,2-2,1-1,1-2])",
        "X in 0..9, C #= 2*X, freeze(C, C mod 3 =:= 1), labeling([E, maximize(C)], [X]), X == 8",
        "hard(Xs), labeling([E, time_out(200, Flag)], Xs), Flag == time_out",
        "hard(Xs), \\+ catch(labeling([E, node_limit(20)], Xs), error(resource_error(_), _), fail)",
    ],
)
def test_holds(engine, goal):
    threads = threading.active_count()
    holds(f"E = engine({engine}), {goal}", PROGRAM)
    assert threading.active_count() == threads


def test_lp_optimises_over_integers_and_reals():
    model = "N in 0..9, X :: 0.0..9.0, 2*N + X #=< 7.5, X #=< N/2 + 1, Gain #= 3*N + 2*X"
    answer = Prolog().once(f"{model}, labeling([engine(lp), maximize(Gain), status(S)], [N, X])")
    assert (answer["N"], answer["S"]) == (3, "optimal")
    assert 1.5 in answer["X"] and 12 in answer["Gain"] and answer["Gain"].lo > 12 - 1e-6


def test_lp_refutes_what_only_the_relaxation_sees():
    model = "[X,Y,Z] :: 0.0..1.0, X + Y #>= 1, Y + Z #>= 1, X + Z #>= 1, X + Y + Z #=< 1.4"
    assert Prolog().once(model) and not Prolog().once(f"{model}, labeling([engine(lp)], [X])")


@pytest.mark.parametrize(
    ("goal", "error"),
    [
        (
            "[X,Y] ins 1..9, X*Y #= 12, labeling([engine(lp)], [X])",
            "domain_error(engine_constraint, _*_ #= 12)",
        ),
        (
            "X in 1..3, Y #> X, labeling([engine(cpsat)], [X])",
            "domain_error(engine_variable, _ in 2..sup)",
        ),
        (
            "H is 2^70, X in 0..H, labeling([engine(cpsat)], [X])",
            "domain_error(engine_variable, _ in _)",
        ),
        (
            "[X,Y] ins 0..9, 2^70*X #\\= (2^70+1)*Y, labeling([engine(cpsat)], [X])",
            "domain_error(engine_constraint, _ #\\= _)",
        ),
        (
            "X in 1..3, _ $= X/2, labeling([engine(cpsat)], [X])",
            "domain_error(engine_constraint, _ $= _)",
        ),
        ("labeling([engine(cpsat), lds], [])", "domain_error(consistent_labeling_options, _)"),
        ("labeling([engine(fast)], [])", "domain_error(engine, fast)"),
    ],
)
def test_what_an_engine_cannot_take_is_named(goal, error):
    raises(goal, error)


def test_a_missing_extra_gives_the_install_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "ortools.sat.python.cp_model", None)
    with pytest.raises(PrologError, match=r"pip install .*\[ortools\]"):
        Prolog().once("X in 1..2, labeling([engine(cpsat)], [X])")

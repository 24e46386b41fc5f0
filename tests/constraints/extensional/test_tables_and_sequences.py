import pytest
from prolog_checks import answers, fails, holds, raises

LOOP = "[source(a), sink(a)]"


def counting(xs, arcs, initial=0, sequence="_, _"):
    return f"automaton({sequence}, {xs}, {LOOP}, [{arcs}], [C], [{initial}], [N])"


@pytest.mark.parametrize(
    "goal",
    [
        "tuples_in([], []), tuples_in([[]], [[]]), lex_chain([]), lex_chain([[], []])",
        "tuples_in([[X,X]], [[1,2],[3,3],[2,1]]), X == 3",
        "tuples_in([[X,Y]], [[1,2],[3,3],[2,1]]), X = Y, X == 3",
        "table([[X,Y]], [[1..3,0],[{5,7},1]]), X #> 5, X-Y == 7-1",
        "tuples_in([], []) #<==> B, B == 1",
        "tuples_in([[_]], []) #<==> B, B == 0",
        "#\\ tuples_in([[X,Y]], [[1,2],[1,3]]), X = 1, Y in 2..4, Y == 4",
        "lex_chain([[X,1],[Y,0]]), [X,Y] ins 0..1, X-Y == 0-1",
        "L = [[A,B],[C,D]], lex_chain(L, [op(#<),increasing]), [A,B,C,D] ins 0..2, C = 0, D == 2",
        "chain([X,Y,Z], #>), [X,Y,Z] ins 1..3, X == 3",
        "chain([X,Y], #=), X == Y",
        "automaton([X], [source(s(1)),sink(s(2))], [arc(s(1),4,s(2)),arc(s(1),5,s(1))]), X == 4",
        counting("[1,1]", "arc(a,1,a,[max(C,T*U)])", sequence="[3-1,4-2], T-U") + ", N == 8",
        counting("[1,1]", "arc(a,1,a,[C+T])", sequence="_, T") + ", N == 2",
        counting("[1,1]", "arc(a,1,a,[C+K])") + ", K = 4, N == 8",
        counting("[]", "arc(a,1,a,[C+1])", initial=3) + ", N == 3",
        counting("[X,Y]", "arc(a,0,a), arc(a,1,a,[C+1])") + ", N = 2, X-Y == 1-1",
        counting("[X]", "arc(a,1,a,[C+1]), arc(a,2,a,[1//C])") + ", X-N == 1-1",
        counting("[1,1]", "arc(a,1,a,(C #< 1 -> [C+5] ; [C+1]))") + ", N == 6",
    ],
)
def test_holds(goal):
    holds(goal)


@pytest.mark.parametrize(
    "goal",
    [
        "tuples_in([[_]], [])",
        "lex_chain([[X,Y],[X,Y]], [op(#<)])",
        "[X,Y] ins 0..1000000000000, lex_chain([[X,_],[Y,_]]), Y #< X",
        "automaton([], [source(a), sink(b)], [])",
        f"automaton([_], {LOOP}, [])",
        counting("[_]", ""),
        counting("[1,1]", "arc(a,1,a,(C #< 1 -> [C+5]))"),
    ],
)
def test_fails(goal):
    fails(goal)


def test_counters_agree_with_running_the_automaton():
    arcs = "arc(a,0,a,[0]), arc(a,1,a,[2*C+1]), arc(a,2,a,(C #> 1 -> [C mod 2] ; [C+3]))"
    steps = [lambda c: 0, lambda c: 2 * c + 1, lambda c: c % 2 if c > 1 else c + 3]
    expected = [
        f"[{x},{y},{z},{steps[z](steps[y](steps[x](1)))}]"
        for x in range(3)
        for y in range(3)
        for z in range(3)
    ]
    assert answers(counting("[X,Y,Z]", arcs, 1) + ", label([X,Y,Z])", "[X,Y,Z,N]") == expected


@pytest.mark.parametrize(
    ("goal", "count"),
    [
        ("tuples_in([[X,Y],[Y,Z]], [[0,1],[1,2],[1,0]])", 3),
        ("tuples_in([[X,Y]], [[0,1],[1,2]]) #<==> Z", 9),
        ("(#\\ tuples_in([[X,Y]], [[0,1],[1,2]])) #<==> Z", 9),
        ("#\\ tuples_in([[X,Y],[Y,Z]], [[0,1],[1,2],[1,0]])", 24),
        ("lex_chain([[X,Y],[Y,Z]])", 15),
        ("lex_chain([[X,Y],[Y,Z]], [op(#<)])", 12),
        ("automaton([X,Y,Z], [source(a),sink(a),sink(b)], [arc(a,0,a),arc(a,1,b),arc(b,0,a)])", 5),
        (counting("[X,Y,Z]", "arc(a,0,a), arc(a,1,a,[C+1])") + ", N = 2", 3),
    ],
)
def test_residual_goals_rebuild_the_constraint(goal, count):
    holds(
        f"L = [X,Y,Z], L ins 0..2, {goal}, copy_term(L, K, Goals), maplist(call, Goals),"
        f"findall(L, label(L), All), findall(K, label(K), All), length(All, {count})"
    )


@pytest.mark.parametrize(
    ("goal", "error"),
    [
        ("tuples_in([[_]], [[1.5]])", "type_error(integer, 1.5)"),
        ("tuples_in([[_]], [[_]])", "instantiation_error"),
        ("tuples_in([[_]], [a])", "type_error(list(integer), a)"),
        ("tuples_in([a], [[1]])", "type_error(list, a)"),
        ("tuples_in([[_,_]], [[1]])", "domain_error(length(1), _)"),
        ("tuples_in([[_]], [[1],[1,2]])", "domain_error(length(1), [1,2])"),
        ("table([[_]], [[0..sup]])", "domain_error(finite_domain, _)"),
        ("lex_chain(a)", "type_error(list(list), a)"),
        ("lex_chain([[1],[1,2]])", "domain_error(length(1), [1,2])"),
        ("lex_chain([], [op(#>)])", "domain_error(lex_chain_option, _)"),
        ("chain([], foo)", "domain_error(chain_relation, foo)"),
        ("chain([_,_+1], #<)", "type_error(integer, _+1)"),
        (f"X in 0..1, automaton([X], {LOOP}, [arc(a,x,a)])", "type_error(integer, x)"),
        (f"automaton([_], {LOOP}, [foo])", "domain_error(automaton_arc, foo)"),
        (counting("[1]", "arc(a,1,a,[C,C])"), "domain_error(length(1), _)"),
    ],
)
def test_bad_input(goal, error):
    raises(goal, error)

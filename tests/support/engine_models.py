"""Small random models over every constraint, for comparing engines with plain search."""

from prolog_checks import loaded

PROGRAM = """
odd_sum(X, Y) :- (X + Y) mod 2 =:= 1.
near(X, Y) +: X in (min(Y)-1)..(max(Y)+1), Y in (min(X)-1)..(max(X)+1).
pigeons(N, Ps) :- length(Ps, N), Holes is N - 1, Ps ins 1..Holes, all_different(Ps).
queens(N, Qs) :-
    length(Qs, N), Qs ins 1..N, numlist(1, N, Is),
    maplist([Q,I,U]>>(U #= Q + I), Qs, Is, Us), maplist([Q,I,D]>>(D #= Q - I), Qs, Is, Ds),
    maplist(all_different, [Qs, Us, Ds]).
ruler(N, Ms, Length) :-
    length(Ms, N), Top is N*N, Ms ins 0..Top, Ms = [0|_], chain(Ms, #<), last(Ms, Length),
    gaps(Ms, Gaps), all_different(Gaps).
gaps([], []).
gaps([M|Ms], Gaps) :- foldl(gap(M), Ms, Gaps, Rest), gaps(Ms, Rest).
gap(M, N, [Gap|Gaps], Gaps) :- Gap #= N - M.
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


def random_model(templates, draw):
    """A goal that constrains Vs and defines Cost."""
    goals = [each.format(*draw.sample("ABCD", 4), n=draw.randint(-1, 2)) for each in templates]
    cost = " + ".join(f"{draw.randint(-4, 4)}*{name}" for name in "ABCD")
    return f"Vs = [A,B,C,D], Vs ins -2..3, {', '.join(goals)}, Cost #= {cost}"


def agree(options, templates, draw):
    """Assert that labeling with the options has the solutions and optimum of plain search.

    Return how many solutions there are.
    """
    prolog, model = loaded(PROGRAM), random_model(templates, draw)

    def rows(given):
        goal = f"findall([Cost|Vs], ({model}, labeling([{given}], Vs)), All)"
        return prolog.once(goal, time_limit=60)["All"]

    expected = sorted(rows(""))
    assert sorted(rows(options)) == expected, model
    best = rows(f"{options}, minimize(Cost), status(optimal)")
    assert [row[0] for row in best] == [row[0] for row in expected[:1]], model
    assert all(row in expected for row in best)
    return len(expected)

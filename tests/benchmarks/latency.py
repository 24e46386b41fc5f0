"""The longest that each kind of work goes without checking its limits, and how late it stops.

Usage: python tests/benchmarks/latency.py [NAME...]
"""

import contextlib
import gc
import itertools
import sys
import time

from clp import Prolog, PrologError
from clp.kernel.limits import Limits

SECONDS = 1.0
PROGRAM = """
loop :- loop.
deep(N) :- M is N + 1, deep(M), deep(M).
:- table count/1.
count(0).
count(N) :- count(M), N is M + 1.
range(N, Xs) :- length(Xs, N), Xs ins 1..N.
all(Xs) :- label(Xs), fail.
task(S, task(S, 3, _, 2, _)).
box(X, Y, r(X, 3, Y, 2)).
"""
GOALS = {
    "loop": "loop",
    "recursion": "deep(0)",
    "tabling": "count(-1)",
    "copying": "numlist(1, 1000000, L), repeat, copy_term(L, _), fail",
    "sorting": "findall(X, (between(1, 500000, _), X is random(1<<40)), L), "
    "repeat, sort(L, _), fail",
    "text": "format(atom(A), '~*c', [20000000, 0'a]), repeat, upcase_atom(A, _), fail",
    "reader": "numlist(1, 300000, L), term_to_atom(L, A), repeat, term_to_atom(_, A), fail",
    "power": "_ is 7^(10^8)",
    "division": "_ is 7^(10^6) * (1 << 80000000) // 11^(10^6)",
    "digits": "X is 1 << 80000000, atom_length(X, _)",
    "fixpoint": "[X,Y] ins 1..1000000000000, X*X #= 2*Y*Y, all([X,Y])",
    "all_different": "range(5000, Xs), all_different(Xs), all(Xs)",
    "all_distinct": "range(2000, Xs), all_distinct(Xs), all(Xs)",
    "circuit": "range(2000, Xs), circuit(Xs), all(Xs)",
    "assignment": "range(2000, Xs), length(Ys, 2000), assignment(Xs, Ys), all(Xs)",
    "cardinality": "range(2000, Xs), findall(K-1, between(1, 2000, K), Ps), "
    "global_cardinality(Xs, Ps), all(Xs)",
    "element": "range(5000, Xs), element(I, Xs, V), all([V,I|Xs])",
    "nvalue": "range(3000, Xs), nvalue(1500, Xs), all(Xs)",
    "cumulative": "range(5000, Xs), maplist(task, Xs, Ts), cumulative(Ts, [limit(9)]), all(Xs)",
    "serialized": "range(5000, Xs), findall(1, member(_, Xs), Ds), serialized(Xs, Ds), all(Xs)",
    "disjoint2": "range(3000, Xs), range(3000, Ys), maplist(box, Xs, Ys, Rs), "
    "disjoint2(Rs), all(Xs)",
    "bin_packing": "range(2000, Xs), numlist(1, 2000, Ss), bin_packing(Xs, Ss, 2100), all(Xs)",
    "table": "findall([A,B], (between(1, 500, A), between(1, 500, B)), Rows), "
    "repeat, tuples_in([[X,Y]], Rows), all([X,Y])",
    "intervals": "[X,Y] :: -1000.0..1000.0, sin(X*Y) $= cos(X+Y), locate([X,Y], 1.0e-9), fail",
    "local search": "range(3000, Xs), all_different([0|Xs]), sum(Xs, #=, 4501501), "
    "labeling([engine(local(tabu))], Xs)",
}


def main(names):
    enforce, moments = Limits.enforce, []

    def timed(limits):
        moments.append(time.perf_counter())
        enforce(limits)

    Limits.enforce = timed
    for name in names:
        prolog = Prolog()
        gc.collect()
        prolog.consult_text(PROGRAM)
        moments[:] = [time.perf_counter()]
        with contextlib.suppress(PrologError):
            prolog.once(f"\\+ \\+ ({GOALS[name]})", time_limit=SECONDS)
        late = time.perf_counter() - moments[0] - SECONDS
        gap = max(b - a for a, b in itertools.pairwise(moments))
        print(f"{name:16}longest gap {gap:6.3f} s   returned {late:6.3f} s late", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:] or GOALS)

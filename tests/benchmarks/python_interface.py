"""The cost of crossing between Python and Prolog: python tests/benchmarks/python_interface.py"""

import timeit

from clp import Prolog

prolog = Prolog()
prolog.consult_text("double(X, Y) :- Y #= 2*X.")
prolog.add_facts("edge", [("a", "b"), ("b", "c")])
for label, query in [
    ("double(X, Y), X=21", lambda: prolog.once("double(X, Y)", X=21)),
    ("edge(a, Y)", lambda: prolog.once("edge(a, Y)")),
    ("all of member(X, [1,2,3])", lambda: list(prolog.query("member(X, [1,2,3])"))),
]:
    seconds = min(timeit.repeat(query, number=5000, repeat=5)) / 5000
    print(f"{label:28}{seconds * 1e6:7.1f} microseconds")

rows = [(f"n{i}", i, i * 0.5) for i in range(200_000)]
seconds = min(
    timeit.repeat(lambda: Prolog().add_facts("row", rows), "gc.enable()", number=1, repeat=3)
)
print(f"{'add_facts, three columns':28}{len(rows) / seconds:9,.0f} rows a second")

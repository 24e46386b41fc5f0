"""Times workers(2) beside one process (the best of three runs), and the methods of local search.

Usage: python tests/benchmarks/engines.py [workers|local]
"""

import sys
import time
from pathlib import Path

from clp import Prolog, PrologError

SEARCHES = {
    "refute 12 pigeons": "\\+ (pigeons(12, Ps), Ps = [P|_], P #=< 5, labeling([{}], Ps))",
    "optimal ruler of 10": "ruler(10, Ms, L), labeling([leftmost, minimize(L){}], Ms), L == 55",
}
LOCAL = {"1,000 queens": "queens(1000, Xs)", "magic square of 10": "magic_square(10, Xs)"}


def seconds(goal):
    prolog = Prolog()
    prolog.consult(Path(__file__).with_suffix(".pl"))
    start = time.perf_counter()
    assert prolog.once(f"\\+ \\+ ({goal})"), goal
    return time.perf_counter() - start


def workers():
    for name, goal in SEARCHES.items():
        option = "workers(2)" if "[{}" in goal else ", workers(2)"
        alone, both = (min(seconds(goal.format(each)) for _ in range(3)) for each in ("", option))
        print(f"{name:24}{alone:6.1f} s alone{both:6.1f} s with two{alone / both:6.2f}x")


def local():
    for name, model in LOCAL.items():
        for method in ["min_conflicts", "breakout", "tabu", "annealing"]:
            options = f"engine(local({method})), seed(1), time_limit(30)"
            try:
                print(
                    f"{name:24}{method:16}{seconds(f'{model}, labeling([{options}], Xs)'):6.2f} s"
                )
            except PrologError:
                print(f"{name:24}{method:16}  none in 30 s")


if __name__ == "__main__":
    for part in sys.argv[1:] or ["workers", "local"]:
        {"workers": workers, "local": local}[part]()

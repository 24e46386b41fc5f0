"""Status, cost and seconds of `minimize` on generated instances, and optionally of a peer.

Usage: python tests/benchmarks/optimise.py [PREFIX...] [--seconds 10] [--peer "engine(cpsat)"]

The seconds leave out posting. It exits with 1 if one side's result refutes the other's proof.
"""

import argparse
import math
import sys
from collections import namedtuple

from instances import MODELS, instances

from clp import Prolog

Result = namedtuple("Result", "status cost seconds")
PROOFS = ("optimal", "infeasible")
SOLVE = """
measured(Options, Status, Best, Seconds) :-
    model(Vars, Cost),
    get_time(Start),
    (   catch(labeling([minimize(Cost), status(Status)|Options], Vars),
              error(resource_error(search_limit), _), Status = none)
    ->  true
    ;   Status = infeasible
    ),
    get_time(End),
    Seconds is End - Start,
    ( memberchk(Status, [none, infeasible]) -> Best = none ; Best = Cost ).
"""


def solve(family, facts, options):
    prolog = Prolog()
    prolog.consult(MODELS / f"{family}.pl")
    prolog.consult_text(facts + SOLVE)
    answer = prolog.once(f"measured([{options}], Status, Best, Seconds)")
    if not answer:  # posting has refuted it
        return Result("infeasible", math.inf, 0.0)
    cost = answer["Best"] if isinstance(answer["Best"], int) else math.inf
    return Result(str(answer["Status"]), cost, answer["Seconds"])


def refutes(one, other):
    return other.status in PROOFS and one.cost < other.cost


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("prefixes", nargs="*", default=[""], help="of the instances to run")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seed", type=int, default=0, help="of the instances")
    parser.add_argument("--options", default="", help="more options of labeling/2")
    parser.add_argument("--peer", help="the options of a second run")
    arguments = parser.parse_args()
    sides = [arguments.options] + ([] if arguments.peer is None else [arguments.peer])
    limit = f"time_limit({arguments.seconds})"
    rows = []
    for family, name, facts in instances(arguments.seed):
        if name.startswith(tuple(arguments.prefixes)):
            row = [solve(family, facts, f"{limit}, {side}" if side else limit) for side in sides]
            cells = [f"{each.status:>12}{each.cost:8}{each.seconds:7.2f} s" for each in row]
            print(f"{name:28}{''.join(cells)}", flush=True)
            rows.append(row)
    if not rows:
        parser.error("no instance has such a name")
    for at, side in enumerate(sides):
        proofs = sum(row[at].status in PROOFS for row in rows)
        wins = sum(row[at].cost < row[1 - at].cost for row in rows if len(row) == 2)
        lead = f", {wins} better" if len(sides) == 2 else ""
        print(f"{side or 'default'}: {proofs} of {len(rows)} proved{lead}")
    if any(refutes(one, other) for row in rows for one in row for other in row):
        sys.exit("a solution is better than a proved optimum")


if __name__ == "__main__":
    main()

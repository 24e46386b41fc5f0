"""The one harness for propagators: random small instances against brute force."""

import itertools
import math
import random

from clp.fd import store as stores
from clp.fd.domain import between, of_values
from clp.fd.variable import new_variable
from clp.kernel.limits import Limits
from clp.kernel.network import reachable
from clp.kernel.stop import Stop
from clp.kernel.trail import Trail

MAX_ASSIGNMENTS = 1500


def new_store():
    return stores.new_store(Trail(), Stop(Limits()))


def fields(constraint):
    """The arguments that would make the record again."""
    state = constraint.__getstate__()  # unlike vars(), this serves the compiled class too
    return list(state.values())


class Draw(random.Random):
    """Random choices, and variables with random domains for a constraint's arguments."""

    def start(self, repeats):
        self.store = new_store()
        self.domains = {}
        self.repeats = repeats
        self.has_repeat = False

    def variable(self, low, high):
        """A variable within low..high: an interval, a set with holes, a constant or a repeat."""
        if self.repeats and self.domains and self.random() < 0.25:
            self.has_repeat = True
            return self.choice(list(self.domains))
        if self.random() < 0.5:
            low, high = sorted([self.randint(low, high), self.randint(low, high)])
        values = list(range(low, high + 1))
        return self.among(values if self.random() < 0.5 else self.subset(values))

    def variables(self, count, low, high):
        return [self.variable(low, high) for _ in range(count)]

    def subset(self, values):
        return sorted(self.sample(values, self.randint(1, len(values))))

    def among(self, values):
        """A new variable over exactly these values, unless brute force needs fewer."""
        room = MAX_ASSIGNMENTS // math.prod(len(domain) for domain in self.domains.values())
        values = sorted(self.sample(values, min(len(values), max(room, 1))))
        variable = new_variable(self.store)
        self.domains[variable] = values
        return variable


def check(make, consistency=None, runs=120, definition=None):
    """Test the constraint that `make(draw)` gives.

    No solution is lost and no other assignment accepted; propagation reaches the consistency
    ("domain", "bounds" or None; not asked of repeated variables) and a true fixpoint; what is
    still described, entailed propagators gone, has the same solutions; backtracking restores all.
    Some runs post it on infinite domains first. `definition`, with the constraint's arguments,
    replaces the constraint's own `holds` as the oracle, and must agree with it.
    """
    solvable = 0
    for seed in range(runs):
        draw = Draw(seed)
        draw.start(repeats=seed % 3 == 0)
        constraint = make(draw)
        trial = _Trial(draw, constraint, None if draw.has_repeat else consistency, definition)
        try:
            trial.run(infinite_first=seed % 4 == 1)
        except AssertionError as failure:
            shown = fields(constraint.map(lambda x, draw=draw: set(draw.domains[x])))
            raise AssertionError(f"seed {seed}: {shown}: {failure}") from failure
        solvable += bool(trial.solutions)
    assert solvable >= runs // 10, "too few of the instances have a solution"


def search_all(store, variables):
    """Every assignment of the variables that propagation accepts, in order."""
    for x in variables:
        if not x.is_fixed():
            found = []
            for value in x.values():
                height, boundary = store.trail.top.height, store.trail.boundary
                store.trail.protect()
                if x.fix(value) and store.propagate():
                    found += search_all(store, variables)
                store.undo(height)
                store.trail.boundary = boundary
            return found
    return [tuple(x.min for x in variables)]


class _Trial:
    def __init__(self, draw, constraint, consistency, definition):
        self.draw = draw
        self.store = draw.store
        self.constraint = constraint
        self.consistency = consistency
        self.definition = definition
        self.variables = list(draw.domains)
        self.solutions = [
            row for row in itertools.product(*draw.domains.values()) if self.satisfies(row)
        ]

    def satisfies(self, row):
        ground = self.constraint.map(dict(zip(self.variables, row, strict=True)).get)
        holds = ground.holds()
        assert self.definition is None or self.definition(*fields(ground)) == holds, fields(ground)
        return holds

    def run(self, infinite_first):
        store, draw = self.store, self.draw
        for x, values in draw.domains.items():
            ends = [draw.choice([values[0], None]), draw.choice([values[-1], None])]
            x.restrict(between(*ends) if infinite_first else of_values(values))
        before = [x.domain() for x in self.variables]
        store.trail.protect()
        alive = self.constraint.post(store) and store.propagate()
        if infinite_first:
            for x, values in draw.domains.items():
                alive = alive and x.restrict(of_values(values)) and store.propagate()
        self.inspect(alive, self.solutions, depth=0)
        store.undo(0)
        assert [x.domain() for x in self.variables] == before, "backtracking left domains changed"
        assert not any(x.propagators() for x in self.variables), "backtracking left propagators"

    def inspect(self, alive, solutions, depth):
        if not alive:
            assert not solutions, f"failed, but {solutions[0]} is a solution"
            return
        store, variables = self.store, self.variables
        domains = [x.values() for x in variables]
        for row in solutions:
            assert all(v in domain for v, domain in zip(row, domains, strict=True)), f"lost {row}"
        self.inspect_consistency(domains, solutions)
        for x in variables:
            for propagator in x.propagators():
                propagator.wake()
        assert store.propagate() and [x.values() for x in variables] == domains, "no fixpoint"
        self.inspect_description(solutions)
        if depth == 0:
            assert search_all(store, variables) == solutions, "search disagrees"
        for _ in range(2 if depth < 2 else 1):
            self.descend(solutions, depth)
            assert [x.values() for x in variables] == domains, "backtracking left domains changed"

    def descend(self, solutions, depth):
        unfixed = [i for i, x in enumerate(self.variables) if not x.is_fixed()]
        if not unfixed:
            assert solutions, "accepted an assignment that is no solution"
            return
        store, index = self.store, self.draw.choice(unfixed)
        x = self.variables[index]
        kept = self.draw.sample(x.values(), self.draw.choice([1, x.size() - 1, x.size() // 2]))
        height, boundary = store.trail.top.height, store.trail.boundary
        store.trail.protect()
        alive = x.restrict(of_values(kept)) and store.propagate()
        self.inspect(alive, [row for row in solutions if row[index] in kept], depth + 1)
        store.undo(height)
        store.trail.boundary = boundary

    def inspect_consistency(self, domains, solutions):
        if self.consistency == "domain":
            assert solutions, "did not fail"
            for index, domain in enumerate(domains):
                assert {row[index] for row in solutions} == set(domain), f"unpruned: {domains}"
        elif self.consistency == "bounds":
            hull = [range(domain[0], domain[-1] + 1) for domain in domains]
            for index, domain in enumerate(domains):
                for bound in {domain[0], domain[-1]}:
                    if not any(row[index] == bound for row in solutions):
                        rows = itertools.product(*hull[:index], [bound], *hull[index + 1 :])
                        assert any(map(self.satisfies, rows)), f"unpruned bound: {domains}"

    def inspect_description(self, solutions):
        if len(solutions) > 60:
            return
        store = new_store()
        copies = {}

        def copy(x):
            if x not in copies:
                copies[x] = new_variable(store, x.domain())
            return copies[x]

        roots = [copy(x) for x in self.variables]
        described = [each.map(copy) for each in reachable(self.variables)[1]]
        alive = all(each.post(store) and store.propagate() for each in described)
        assert (search_all(store, roots) if alive else []) == solutions, f"described: {described}"

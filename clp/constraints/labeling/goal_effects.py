"""What a goal adds to the store, read from the trail, as constraints over a model of that store."""

# Not compiled: it runs once a goal, and only gathers descriptions.

from __future__ import annotations

from clp.engines.learning.cores import Group
from clp.engines.model import UnsupportedError, capture
from clp.fd.arithmetic.disequality import NotEqual
from clp.fd.arithmetic.relations import Linear
from clp.fd.domain import Domain, between
from clp.fd.variable import IntVar
from clp.kernel.constraint import Constraint, Ref
from clp.kernel.network import connected
from clp.kernel.store import Propagator, Store
from clp.kernel.trail import CLOCK
from clp.kernel.variable import UNSUBSCRIBE, Variable
from clp.search.strategy import Phase

BEYOND = "the goal reaches beyond the integers of the model"


class Effects:
    """Under a choicepoint: call `mark`, run a goal, and call `group` before backtracking."""

    def __init__(self, store: Store, roots: list[IntVar]) -> None:
        self.store = store
        self.base, variables = capture([Phase(roots)], None)
        self.refs = {x: Ref(index) for index, x in enumerate(variables)}
        self.propagators = set(connected(roots)[1])
        # A new disequality joins the propagator that its variable already has.
        self.growing: dict[object, Propagator] = {
            each.exclusions: each for each in self.propagators if isinstance(each, NotEqual)
        }
        self.height = 0
        self.moment = 0

    def mark(self) -> None:
        self.height = self.store.trail.top.height
        self.moment = CLOCK.tick()

    def failure(self) -> Group:
        """For a goal that has no answer."""
        return Group([between(0, 0)], [Linear([1], [Ref(len(self.refs))], "=", 1)])

    def changed(self) -> tuple[list[Variable], list[Propagator]]:
        """The older variables that were narrowed or watched, and the propagators that grew."""
        variables: dict[Variable, None] = {}
        grown: dict[Propagator, None] = {}
        entry = self.store.trail.top
        while entry.height > self.height and entry.below is not None:
            owner = entry.owner
            if isinstance(owner, Variable):
                variables[owner] = None
            elif owner is UNSUBSCRIBE and isinstance(entry.saved, Variable):
                variables[entry.saved] = None
            elif owner in self.growing:
                grown[self.growing[owner]] = None
            entry = entry.below
        return list(variables), list(grown)

    def group(self, own: list[Variable]) -> tuple[Group, list[Variable]]:
        """The goal's constraints and the variables in them, given the new ones in its arguments."""
        changed, grown = self.changed()
        variables = list(dict.fromkeys(changed + own))
        known, propagators = set(variables), dict.fromkeys(grown)
        for x in variables:  # grows while we go
            self.store.stop.spend(20)
            for propagator in x.propagators():
                if propagator not in self.propagators and propagator not in propagators:
                    propagators[propagator] = None
                    for other in propagator.neighbours():
                        if isinstance(other, Variable) and other not in known:
                            known.add(other)
                            variables.append(other)
        group = Group([], [])
        new: dict[Variable, Ref] = {}

        def ref(x: Variable) -> Ref:
            if x in self.refs:
                return self.refs[x]
            if x not in new:
                if not isinstance(x, IntVar) or (x.born < self.moment and not x.is_fixed()):
                    raise UnsupportedError(BEYOND)
                new[x] = Ref(len(self.refs) + len(new))
                group.domains.append(x.domain())
            return new[x]

        for propagator in propagators:
            group.constraints.extend(each.map(ref) for each in propagator.describe())
        for x in changed:
            if isinstance(x, IntVar) and x in self.refs:
                if x.domain() != self.base.domains[self.refs[x]]:
                    group.constraints.append(self._within(group, self.refs[x], x.domain()))
            elif x.born < self.moment:
                raise UnsupportedError(BEYOND)
        return group, variables

    def _within(self, group: Group, x: Ref, domain: Domain) -> Constraint[Ref]:
        """A domain takes no guard, but equality with a variable that has it does."""
        group.domains.append(domain)
        return Linear([1, -1], [x, Ref(len(self.refs) + len(group.domains) - 1)], "=", 0)

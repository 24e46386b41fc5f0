"""engine(cpsat): OR-Tools' CP-SAT, which learns clauses."""

from __future__ import annotations

import atexit
import math
import os
import queue
import threading
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import clp.engines.cpsat.arithmetic
import clp.engines.cpsat.globals  # noqa: F401 (both register translations)
from clp.engines.backend import Backend, Job
from clp.engines.cpsat.builder import Builder
from clp.engines.cpsat.cliques import implied_all_different
from clp.engines.model import EngineError, Model, UnsupportedError
from clp.fd.domain import Domain, between
from clp.interval.comparison import Real
from clp.kernel.constraint import Constraint, Ref
from clp.search.context import LimitError

POLL_SECONDS = 0.02
MAX_REPEATS = 1000
OBJECTIVE_SPAN = 2**40
LEAST_WORKERS = 8
"""Each worker runs one method. With fewer, CP-SAT leaves out methods that are worth their share of
even two cores."""
EXACT_FLOATS = 2**53
TOO_LARGE = "it needs numbers beyond the 64-bit range of CP-SAT"
PARAMETERS: dict[str, Any] = {
    # Presolve drops optima of models with disequalities, and solutions with products from 2^31.
    # Told to keep all feasible solutions, it can abort the process.
    "cp_model_presolve": False,
    # This loses solutions of conditional a*x + b*y >= c, where a and y are both from 2^31.
    "auto_detect_greater_than_at_least_one_of": False,
}
"""What CP-SAT must do without to be right. tests/support/cpsat_trials.py puts them to the test."""


def _translate(builder: Builder, constraint: Constraint[Ref]) -> None:
    try:
        builder.state(constraint)
    except OverflowError:
        raise UnsupportedError(TOO_LARGE, constraint) from None


def _build(model: Model, job: Job) -> Builder:
    model.refuse(Real, "engine(cpsat) takes no constraints over the reals")
    model = model.tabulated(job.stop)
    builder = Builder(model, job.stop)
    for index in model.labeled():
        builder.variable(Ref(index))
    for constraint in [*model.constraints, *implied_all_different(model, job.stop)]:
        _translate(builder, constraint)
    problem = builder.sat.validate()
    for constraint in model.constraints if problem else []:
        alone = Builder(model, job.stop)
        _translate(alone, constraint)
        if alone.sat.validate():
            raise UnsupportedError(TOO_LARGE, constraint)
    if problem:
        raise builder.too_large()
    return builder


class _Run:
    """One call of the solver, on a thread of its own, so that ours can keep the limits."""

    def __init__(self, builder: Builder, reported: list[Any], parameters: dict[str, Any]) -> None:
        self.builder = builder
        self.solver = builder.api.CpSolver()
        for name, value in parameters.items():
            setattr(self.solver.parameters, name, value)
        self.status = ""
        self.found: queue.Queue[tuple[int, ...] | None] = queue.Queue(64)
        self.is_closed = False
        self.floor: int | None = None

        def on_bound(bound: float) -> None:
            if abs(bound) < EXACT_FLOATS:  # a larger one may have been rounded up
                self.floor = math.floor(bound)

        self.solver.best_bound_callback = on_bound

        def on_solution(callback: Any) -> None:
            self._put(tuple([callback.value(x) for x in reported]))

        def solve() -> None:
            base = builder.api.CpSolverSolutionCallback
            listener = type("Listener", (base,), {"on_solution_callback": on_solution})()
            try:
                self.status = self.solver.status_name(self.solver.solve(builder.sat, listener))
            except Exception as failure:
                self.status = repr(failure)
            self._put(None)

        self.thread = threading.Thread(target=solve, daemon=True)
        atexit.register(self.close)
        self.thread.start()

    def _put(self, item: tuple[int, ...] | None) -> None:
        while not self.is_closed:
            try:
                return self.found.put(item, timeout=POLL_SECONDS)
            except queue.Full:
                continue

    def results(self, job: Job, prove: Callable[[int], None] | None) -> Iterator[tuple[int, ...]]:
        """It ends only if the solver has finished. `prove` is told each new bound."""
        told = None
        while True:
            floor = self.floor
            if prove is not None and floor is not None and floor != told:
                prove(told := floor)
            job.stop.check()
            job.count(0, 0)
            try:
                item = self.found.get(timeout=POLL_SECONDS)
            except queue.Empty:
                continue
            if item is None:
                break
            yield item
        if prove is not None and self.floor is not None:
            prove(self.floor)
        if self.status in ("UNKNOWN", "FEASIBLE") and job.strategy.node_limit is not None:
            raise LimitError
        if self.status == "MODEL_INVALID":  # by its objective, or by what CP-SAT expands it to
            raise self.builder.too_large()
        if self.status not in ("OPTIMAL", "INFEASIBLE"):
            raise EngineError(f"CP-SAT stopped with {self.status}")
        conflicts = min(self.solver.num_conflicts, job.strategy.node_limit or 1 << 60)
        job.count(conflicts, conflicts)

    def close(self) -> None:
        self.is_closed = True
        while self.thread.is_alive():  # a request that comes before it has started is lost
            self.solver.stop_search()
            self.thread.join(POLL_SECONDS)
        atexit.unregister(self.close)


class CpSat(Backend):
    """A conflict counts as a node. With no number of threads, it has eight, or one a core."""

    def __init__(self, job: Job, threads: int | None) -> None:
        super().__init__(job)
        self.run: _Run | None = None
        self.parameters: dict[str, Any] = {
            "num_workers": min(threads or max(LEAST_WORKERS, os.cpu_count() or 1), 256),
            "random_seed": job.strategy.seed % 2**31,
            "catch_sigint_signal": False,
            "absolute_gap_limit": 0.0,
        }
        if job.strategy.node_limit is not None:
            self.parameters["max_number_of_conflicts"] = min(job.strategy.node_limit, 2**62)
            self.parameters["num_workers"] = 1  # some of its other workers never count conflicts

    def close(self) -> None:
        run, self.run = self.run, None
        if run is not None:
            run.close()

    def _solve(
        self,
        builder: Builder,
        reported: list[Any],
        prove: Callable[[int], None] | None = None,
        **more: Any,
    ) -> Iterator[tuple[int, ...]]:
        self.close()
        self.run = _Run(builder, reported, PARAMETERS | self.parameters | more)
        return self.run.results(self.job, prove)

    def _exclude(self, builder: Builder, xs: list[Any], rows: list[tuple[int, ...]]) -> None:
        self.close()
        if xs:
            builder.sat.add_forbidden_assignments(xs, rows)
        else:
            builder.sat.add_bool_or([])

    def solutions(self) -> Iterator[Sequence[int]]:
        """One solution with all its strength, and then an enumeration. That repeats an assignment
        for each way to complete it, so if there are many, it starts afresh without those seen."""
        builder = _build(self.job.model, self.job)
        xs = [builder.variable(Ref(index)) for index in self.job.model.labeled()]
        while (first := next(self._solve(builder, xs), None)) is not None:
            self._exclude(builder, xs, [first])
            yield first
            seen: set[tuple[int, ...]] = set()
            repeats = 0
            for values in self._solve(builder, xs, enumerate_all_solutions=True, num_workers=1):
                if values not in seen:
                    seen.add(values)
                    yield values
                elif (repeats := repeats + 1) > MAX_REPEATS + 10 * len(seen):
                    break
            else:
                return
            self._exclude(builder, xs, list(seen))

    def minimize(self) -> None:
        job, model = self.job, self.job.model
        assert model.objective is not None
        # An optimum is still one if the objective's infinite upper end is cut off.
        domain = model.domains[model.objective]
        is_cut = False
        if isinstance(domain, Domain) and domain.to_sup() and not domain.from_inf:
            is_cut, domains = True, model.domains.copy()
            domains[model.objective] = domain.intersection(
                between(None, domain.edges[0] + OBJECTIVE_SPAN)
            )
            model = model._replace(domains=domains)
        builder = _build(model, job)
        xs = [builder.variable(Ref(index)) for index in model.labeled()]
        cost = builder.variable(Ref(job.model.objective or 0))
        builder.sat.minimize(cost)

        def prove(floor: int) -> None:
            job.prove(min(floor, builder.high(cost)))  # it has not looked beyond a cut

        is_whole = True
        while True:
            found = self._solve(builder, [*xs, cost], prove if is_whole else None)
            rejected = next((row[:-1] for row in found if not job.offer(row[:-1], row[-1])), None)
            if rejected is None:
                break
            self._exclude(builder, xs, [rejected])
            is_whole = False
            if job.best is not None:
                builder.add(cost < job.best)
        if is_cut and job.best is None:
            raise UnsupportedError(
                "give the objective an upper bound", Ref(job.model.objective or 0)
            )

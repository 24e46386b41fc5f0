"""The run loop, and running a goal from Python."""

from __future__ import annotations

import os
from typing import Final, final

from clp.kernel.limits import Limits
from clp.machine.catching import unwind
from clp.machine.compiler.backtrace import Mishap, Root
from clp.machine.compiler.compilation import COMPILER
from clp.machine.copying import detach
from clp.machine.core import FIRST_WIDTH, Instruction, Machine, Step
from clp.machine.program import Module, Program
from clp.terms.copy import lasting_copy
from clp.terms.errors import Thrown, error, resource_error
from clp.terms.term import Struct, Term, Var, binary, conjunction, deref, unary
from clp.terms.walk import attributed_variables

MAX_NESTING: Final = 100
"""How deep runs may nest. Each level uses the C stack, which ordinary Prolog recursion does not."""

FAULTS: Final = (
    ArithmeticError,
    AssertionError,
    AttributeError,
    LookupError,
    TypeError,
    ValueError,
)

_SUCCEEDED: Final = Instruction()
_EXHAUSTED: Final = Instruction()


def new_machine(program: Program, limits: Limits) -> Machine:
    return Machine(program, COMPILER, limits)


@final
class _Start(Instruction):
    def __init__(self, goal: Term, module: Module) -> None:
        super().__init__()
        self.goal: Term = goal
        self.module = module

    def run(self, m: Machine) -> Step:
        m.module = self.module
        return m.call(self.goal)


@final
class Run:
    """A goal being solved on a machine, which may be in the middle of a built-in.

    Call `advance` for each solution, and always `close` at the end, before the machine goes on.
    Nothing may be waiting in the trail's woken list or the store's queues when it is made.
    """

    def __init__(self, m: Machine, goal: Term, module: Module) -> None:
        if m.nesting >= MAX_NESTING:
            raise resource_error("nesting", "too many goals are being run from inside built-ins")
        m.nesting += 1
        self.m = m
        self.args = m.args
        self.spare = m.spare
        self.slots = m.slots
        self.barrier = m.barrier
        self.module = m.module
        self.boundary = m.trail.boundary
        self.base = m.push(_EXHAUSTED)
        self.start: Step = _Start(goal, module)
        self.is_open = True
        self.attachments: Term = None  # of the ball that has come out of an inner run
        self.mishap: Mishap | None = None  # of the ball that is on its way
        self.root = Root(goal, module)
        if m.nesting > 1:
            m.args = [None] * FIRST_WIDTH
            m.spare = [None] * FIRST_WIDTH
            m.width = FIRST_WIDTH
        m.continuation = _SUCCEEDED

    def advance(self) -> bool:
        """Find the next solution. An uncaught ball is raised as Thrown, with all undone."""
        step = self.start
        self.start = None
        while True:
            ball = self._loop(step)
            if ball is _SUCCEEDED or ball is _EXHAUSTED:
                return ball is _SUCCEEDED
            step = self._unwind(ball)

    def _unwind(self, ball: Term) -> Step:
        """The recovery of the catch/3 that takes the ball."""
        m = self.m
        attachments, self.attachments = self.attachments, None
        mishap = self.mishap
        self.mishap = None
        while True:
            try:
                ball, attachments = _packed(ball, attachments)
                step = unwind(m, ball, attachments, self.base, _solve_in_system)
                break
            except Thrown as thrown:  # from a limit of the program's own, or from a woken goal
                ball, attachments = thrown.ball, None
                mishap = None
            except MemoryError:
                ball, attachments = resource_error("memory").ball, None
        if step is None:
            m.backtrack()
            uncaught = Thrown(ball)
            uncaught.attachments = attachments
            if mishap is not None:
                mishap.describe(uncaught, self.base.frame, self.root)
            raise uncaught
        mishap = None  # it holds the frames
        if m.limits.memory.tolerated:
            m.forget_undone()
        return step

    def _loop(self, step: Step) -> Term:
        """Run to a solution, to the end or to an exception, whose ball is returned."""
        m = self.m
        succeeded = _SUCCEEDED
        exhausted = _EXHAUSTED
        try:
            while step is not succeeded and step is not exhausted:
                if step is None:
                    m.stop.spend(1)
                    step = m.backtrack()
                else:
                    step = step.run(m)
            return step
        except Thrown as thrown:
            self.attachments = thrown.attachments
            self.mishap = Mishap(m, step, thrown)
            return _with_culprit(thrown.ball, step)
        except (MemoryError, RecursionError) as exhaustion:
            resource = "memory" if isinstance(exhaustion, MemoryError) else "nesting"
            self.mishap = Mishap(m, step, None)
            return resource_error(resource).ball
        except KeyboardInterrupt:
            m.limits.cancel()  # so that clean-ups cannot keep it going
            raise
        except FAULTS as fault:
            self.mishap = Mishap(m, step, None)
            return _with_culprit(_system_error(fault), step)

    def has_alternatives(self) -> bool:
        """After a solution: whether choicepoints remain."""
        return self.m.choice is not self.base

    def close(self, undo: bool = False) -> None:
        """Cut what remains and run its clean-ups. The last solution stands, unless undone."""
        if not self.is_open:
            return
        self.is_open = False
        m = self.m
        base = self.base
        try:
            self._cut()
        finally:
            m.choice = base
            if undo:
                m.backtrack()
            m.pop()
            m.trail.boundary = self.boundary
            m.frame = base.frame
            m.continuation = base.continuation
            m.args = self.args
            m.spare = self.spare
            m.width = len(self.args)
            m.slots = self.slots
            m.barrier = self.barrier
            m.module = self.module
            m.nesting -= 1

    def _cut(self) -> None:
        """Every clean-up runs, even after one has raised. The first exception wins."""
        first: BaseException | None = None
        while self.m.choice is not self.base:
            try:
                self.m.cut(self.base)
            except BaseException as raised:
                first = first or raised
        if first is not None:
            raise first


def solve_once(m: Machine, goal: Term, module: Module | None = None, undo: bool = False) -> bool:
    """Run a goal to its first solution, whose bindings stand unless undone."""
    run = Run(m, goal, m.module if module is None else module)
    try:
        return run.advance()
    finally:
        run.close(undo)


def _solve_in_system(m: Machine, goal: Term) -> bool:
    return solve_once(m, goal, m.program.system)


def _packed(ball: Term, attachments: Term) -> tuple[Term, Term]:
    """Lasting copies of a ball and of the goal that restores its constraints, or None for that."""
    if attachments is None:
        if not attributed_variables(ball):
            return lasting_copy(ball), None
        goals: list[Term] = []
        try:
            ball = detach(ball, goals)
        except FAULTS:  # an error has struck inside a propagator, which cannot be described now
            return lasting_copy(ball), None
        attachments = conjunction(goals)
    both = lasting_copy(binary("-", ball, attachments))
    assert isinstance(both, Struct)
    return both.first, both.second


def _with_culprit(ball: Term, step: Step) -> Term:
    """Name the built-in that raised an error in its context(_, _), if that is still open."""
    if isinstance(ball, Struct) and ball.has("error", 2) and step is not None:
        context = deref(ball.second)
        if isinstance(context, Struct) and context.has("context", 2):
            culprit = step.culprit()
            if isinstance(deref(context.first), Var) and isinstance(culprit, Struct):
                if culprit.first != "throw":
                    named = binary("context", binary(":", "system", culprit), context.second)
                    return binary("error", ball.first, named)
    return ball


def _system_error(fault: Exception) -> Term:
    """A fault of ours is the program's to catch, like any error, so that it cannot end the host."""
    if os.environ.get("CLP_TRACEBACK"):
        raise fault
    advice = "this is a fault in clp; set CLP_TRACEBACK=1 for the details"
    return error(unary("system_error", f"{type(fault).__name__}: {fault}"), advice).ball

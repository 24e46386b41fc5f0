"""Entering a predicate that has clauses."""

from __future__ import annotations

from typing import final

from mypy_extensions import i64

from clp.machine.clauses import CELL_TAG, SCAN_LIMIT, Clause, Node, candidate
from clp.machine.compiler.guards import Guard
from clp.machine.compiler.instructions import CLAUSE, Branch, Cut
from clp.machine.compiler.patterns import Pattern, match_all
from clp.machine.core import Choice, Instruction, Machine, Step
from clp.machine.program import Predicate
from clp.terms.term import CONS, Struct, binary, deref


@final
class Code:
    """A compiled clause: Head :- Guard, [!,] Body."""

    def __init__(
        self, head: Pattern | None, guard: Guard | None, commits: bool, body: Step, width: i64
    ) -> None:
        self.head = head
        self.guard = guard
        self.commits = commits
        self.body = body
        self.width = width

    def admits(self, m: Machine) -> bool:
        """Match the head. Test the guard too, unless something was woken that must run first."""
        if self.width > m.width:
            m.widen(self.width)
        slots = m.args
        if not match_all(self.head, slots, slots, m.trail):
            return False
        guard = self.guard
        return guard is None or m.trail.has_woken or guard.holds(m, slots)

    def after_waking(self) -> Step:
        """The body with the guard and the cut put back."""
        first = self.body
        if self.commits:
            cut = Cut(CLAUSE)
            cut.next = first
            first = cut
        if self.guard is not None:
            branch = Branch(self.guard)
            branch.next = first
            first = branch
        return first


def _code(m: Machine, clause: Clause) -> Code:
    code = clause.code
    if not isinstance(code, Code):
        code = clause.code = m.compiler.clause(clause, m.program)
        assert isinstance(code, Code)
    return code


@final
class Procedure(Instruction):
    """Tries the clauses in turn. A choicepoint is made only once a head and its guard have
    succeeded, no cut follows them, and indexing leaves another clause to try."""

    def __init__(self, predicate: Predicate) -> None:
        super().__init__()
        self.predicate = predicate
        self.clauses = predicate.clauses
        self.retry = Retry()
        # The only clause that a list cell as first argument can match. It holds while the
        # clauses' generation and the program's epoch, which only grow, have this sum.
        self.for_cell: Code | None = None
        self.version: i64 = -1

    def run(self, m: Machine) -> Step:
        m.stop.spend(1)
        m.tidy()
        if self.predicate.meta_positions is not None:
            self._qualify(m, self.predicate.meta_positions)
        m.slots = m.args
        m.barrier = m.choice
        clauses = self.clauses
        generation = clauses.generation
        if self.predicate.arity > 0:
            first = deref(m.args[0])
            if isinstance(first, Struct) and first.name is CONS:
                if self.version != generation + m.program.epoch:
                    self._find_for_cell(m)
                only = self.for_cell
                if only is not None:
                    return _enter(m, only) if only.admits(m) else None
        node = clauses.select(m.args)
        tag = clauses.tag
        node = candidate(node, tag, generation)
        while node is not None:
            code = _code(m, node.clause)
            node = candidate(node.next, tag, generation)
            if node is None:
                return _enter(m, code) if code.admits(m) else None
            trail = m.trail
            height = trail.top.height
            stamp = trail.protect()
            if code.admits(m):
                if code.commits and not trail.has_woken:
                    m.cut(m.choice)
                    return code.body
                choice = Choice(m.choice, self.retry, m.frame, m.continuation, height, stamp)
                choice.args = m.args[: self.predicate.arity]
                choice.node = node
                choice.tag = tag
                choice.generation = generation
                m.choice = choice
                return _enter(m, code)
            trail.undo(height)
            trail.boundary = m.choice.stamp
        return None

    def _find_for_cell(self, m: Machine) -> None:
        clauses = self.clauses
        generation = clauses.generation
        node = None if clauses.size() > SCAN_LIMIT else clauses.chain.first
        node = candidate(node, CELL_TAG, generation)
        is_only = node is not None and candidate(node.next, CELL_TAG, generation) is None
        self.for_cell = _code(m, node.clause) if node is not None and is_only else None
        self.version = generation + m.program.epoch

    def _qualify(self, m: Machine, positions: list[int]) -> None:
        for position in positions:
            arg = deref(m.args[position])
            if not (isinstance(arg, Struct) and arg.has(":", 2)):
                m.args[position] = binary(":", m.module.name, arg)


def _enter(m: Machine, code: Code) -> Step:
    return m.wake(code.after_waking()) if m.trail.has_woken else code.body


@final
class Retry(Instruction):
    """Tries the next clause of a choicepoint."""

    def run(self, m: Machine) -> Step:
        choice = m.choice
        saved = choice.args
        args = m.args
        index: i64 = 0
        while index < len(saved):
            args[index] = saved[index]
            index += 1
        m.slots = args
        node: Node | None = choice.node
        barrier = choice.below
        assert node is not None and barrier is not None
        m.barrier = barrier
        choice.node = candidate(node.next, choice.tag, choice.generation)
        if choice.node is None:
            m.pop()
        code = _code(m, node.clause)
        if not code.admits(m):
            return None
        if code.commits and not m.trail.has_woken:
            m.cut(barrier)
        return _enter(m, code)

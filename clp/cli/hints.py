"""Why a query at the prompt has no answer, where its text alone shows that."""

from __future__ import annotations

from clp.machine.arithmetic.inlined import OPERATIONS
from clp.machine.program import Program
from clp.syntax.reader import Reading
from clp.syntax.writer import Style, format_term
from clp.terms.term import Struct, Term, Var, binary, is_number

MAX_DEPTH = 12
_FUNCTIONS = {*OPERATIONS, "/", "**", "rem", "abs"}


def failure_hint(program: Program, query: Reading) -> str:
    """What to say if the query fails, or "". Call it before the query binds its variables."""
    pending = [query.term]
    while pending:
        goal = pending.pop()
        if isinstance(goal, Struct) and goal.has(",", 2):
            pending += [goal.second, goal.first]
        elif isinstance(goal, Struct) and goal.has("=", 2):
            left, right = goal.first, goal.second
            if _is_equation(left, right) or _is_equation(right, left):
                names = {var: name for name, var in query.variables.items()}
                operators = program.user.syntax.operators
                style = Style(operators, quoted=True, max_depth=MAX_DEPTH, variable_names=names)
                meant = format_term(binary("#=", left, right), style)
                return f"% = matches terms and does no arithmetic. For an equation, write {meant}."
    return ""


def _is_equation(one: Term, other: Term) -> bool:
    """Whether both are arithmetic, and differ so that no bindings make them the same term."""
    if not (isinstance(one, Struct) and _is_arithmetic(one) and _is_arithmetic(other)):
        return False
    return not other.has(one.name, one.arity) if isinstance(other, Struct) else is_number(other)


def _is_arithmetic(term: Term) -> bool:
    pending = [term]
    while pending:
        term = pending.pop()
        if isinstance(term, Struct) and term.name in _FUNCTIONS and term.arity in (1, 2):
            pending += term.args()
        elif not (isinstance(term, Var) or is_number(term)):
            return False
    return True

"""One query at the top level: its answers, and the keys that ask for more."""

from __future__ import annotations

from clp.cli.answers import Solution
from clp.cli.hints import failure_hint
from clp.cli.interruption import Interruption
from clp.cli.session import Session
from clp.cli.terminal import ESCAPE, read_key
from clp.embed.execution import read_query
from clp.machine.core import Machine
from clp.runtime.error_messages import means_to_leave, shown
from clp.terms.errors import Thrown
from clp.terms.order import identical
from clp.terms.term import Struct, Term, binary, deref, indicator

NEXT_KEYS = (";", " ", "n", "r", "\t")
STOP_KEYS = ("\n", "\r", ".", "c", "q", "\x03", "\x04", ESCAPE, "")
KEY_HELP = """\
% ; or space  the next answer       w  write long terms whole
% a           all the answers       p  cut long terms again
% Enter       stop                  ?  this help"""
CUT_HINT = "% Cut short: w and Enter shows this answer whole."
WAYS_TO_ADD = "type [user]. and then clauses up to Ctrl-D, or load a file with [file]."


class Dialogue:
    def __init__(self, session: Session) -> None:
        self.session = session
        self.last: Solution | None = None
        self.wants_all = False
        self.wants_whole = False

    def answer(self, text: str) -> None:
        session = self.session
        self.last, self.wants_all, self.wants_whole = None, False, False
        reading = read_query(session.program, text)
        goal = reading.term
        if isinstance(goal, Struct) and goal.has(":-", 1):
            goal = goal.first
        elif isinstance(goal, Struct) and goal.arity == 2 and goal.name in (":-", "-->", "=>"):
            way = "" if goal.name != ":-" else "use assertz((Head :- Body)), "
            session.say("error: the prompt takes queries, and this is a clause")
            session.say(f"% To add it, {way}{WAYS_TO_ADD}")
            return
        hint = failure_hint(session.program, reading)
        try:
            with session.executing(goal) as execution, Interruption(session, execution.machine):
                while execution.advance():
                    hint = ""
                    solution = Solution(execution.machine, reading.variables)
                    self._show(solution)
                    if not (execution.has_alternatives() and self._wants_next(solution)):
                        self._write(".\n")
                        solution.keep()
                        self.last = solution
                        break
                    self._write(";\n")
                else:
                    session.print("false.\n")
                    if hint:
                        session.say(hint)
        except Thrown as thrown:
            session.print("")
            session.report(thrown)
            if _is_itself_unknown(goal, thrown.ball) and not means_to_leave(goal):
                fact = shown(session.program, goal) if not reading.variables else "Fact"
                session.say(f"% To add it as a fact, use assertz({fact}), {WAYS_TO_ADD}")
        if self.last is not None and self.last.is_cut:
            session.say(CUT_HINT)
        if session.options.stats:
            session.print_statistics()

    def repeat_whole(self, machine: Machine) -> None:
        """Show the last answer again. Its own machine's time may have run out."""
        if self.last is None:
            self.session.say("% There is no answer to show.")
            return
        self.last.machine = machine
        self.wants_whole = True
        self._show(self.last)
        self._write(".\n")

    def _write(self, text: str) -> None:
        output = self.session.streams.user_output
        output.write(text)
        output.flush()

    def _show(self, solution: Solution) -> None:
        self.session.print(solution.top_level_text(self.wants_whole))

    def _wants_next(self, solution: Solution) -> bool:
        if self.wants_all:
            self._write(" ")
        while not self.wants_all:
            with self.session.clock_paused():
                key = read_key(lambda: self._write(" "))
            if key in NEXT_KEYS or key in STOP_KEYS:
                return key in NEXT_KEYS
            if key == "a":
                self.wants_all = True
                break
            if key in ("w", "p"):
                self.wants_whole = key == "w"
            else:
                self.session.print(KEY_HELP + "\n")
            self._show(solution)
        return True


def _is_itself_unknown(goal: Term, ball: Term) -> bool:
    """Whether the error says that the whole query names no predicate."""
    ball = deref(ball)
    if not (isinstance(ball, Struct) and ball.has("error", 2) and isinstance(goal, Struct | str)):
        return False
    name = indicator(goal, 0) if isinstance(goal, str) else indicator(goal.name, goal.arity)
    return identical(ball.first, binary("existence_error", "procedure", name))

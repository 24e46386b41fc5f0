"""A model that stays posted, for constraints to be added, explained and taken back."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Callable, Iterator
from typing import Any, NoReturn, Self

from clp.embed.answer import Answer, current_answer
from clp.embed.errors import PrologError
from clp.embed.gate import Gate, Turn
from clp.embed.goals import Goals
from clp.embed.live.choices import Supports, choices
from clp.embed.live.conflicts import needed
from clp.embed.live.layers import Layers, running
from clp.embed.live.posts import Post, read_post, unknown_name
from clp.embed.live.solving import at_optimum, at_solution, has_solution
from clp.embed.live.views import view
from clp.kernel.limits import Limits
from clp.machine.core import Machine
from clp.terms.term import Term, Var, unary


class Session:
    """Made by `Prolog.session`. A call that raises, or passes its `time_limit`, changes nothing."""

    # The state is `_posts`. The store follows it at the start of each call.

    def __init__(
        self,
        machine: Machine,
        gate: Gate,
        goals: Goals,
        turn: Callable[[Limits, float | None], contextlib.AbstractContextManager[object]],
        text: str,
        bindings: dict[str, Any],
        time_limit: float | None,
    ) -> None:
        self._m = machine
        self._gate = gate
        self._goals = goals
        self._turn = turn
        self._time_limit = time_limit
        self._layers = Layers(machine)
        self._model: Term = None
        self._scope: dict[str, Var] = {}
        self._posts: list[Post] = []
        self._supports: Supports | None = None
        self._calls: list[Limits] = []  # those that run, or wait for their turn
        self._is_running = False
        self._is_closed = False
        with self._call(None):
            self._model, self._scope = goals.instance(text, bindings, machine.stop)
            with running(machine, self._arranged()) as run:
                if not run.advance():
                    raise PrologError(f"the model has no solution: {text} fails", "no_solution")

    @property
    def posts(self) -> list[str]:
        """The posts in force, oldest first, with the values of their keywords filled in."""
        return [post.text for post in self._posts]

    def post(self, goal: str, /, *, time_limit: float | None = None, **bindings: Any) -> bool:
        """Add a goal on the session's variables. False, and no change, if it leaves no solution."""
        with self._call(time_limit):
            post = self._read(goal, bindings)
            if not has_solution(self._m, self._arranged(post.goal)):
                return False
            self._supports = None
            self._posts.append(post)
            return True

    def undo(self) -> str | None:
        """Take back the latest post and give its text, or None if there is none."""
        with self._call(math.inf):
            self._supports = None
            return self._posts.pop().text if self._posts else None

    def __getitem__(self, name: str) -> Any:
        """A variable after propagation, as in an Answer. Fixed, it still has a `domain`."""
        with self._call(None):
            return view(self._m, self._arranged(), name, self._variable(name))

    def __iter__(self) -> Iterator[str]:
        """The names of the variables."""
        return (name for name in self._scope if name[0] != "_")

    def choices(self, name: str, *, time_limit: float | None = None) -> list[Any]:
        """The values of a variable that are part of some solution. For a list, those of each."""
        with self._call(time_limit):
            var, pending = self._variable(name), self._arranged()
            self._supports = self._supports or Supports(self._m)
            return choices(self._supports, pending, name, var)

    def why_not(
        self, goal: str, /, *, time_limit: float | None = None, **bindings: Any
    ) -> list[str] | None:
        """A minimal list of the posts that rule a goal out: empty if the model alone does, and
        None if the goal is possible."""
        with self._call(time_limit):
            wish = self._read(goal, bindings).goal
            if has_solution(self._m, [*self._arranged(), wish]):
                return None
            self._supports = None
            self._layers.arrange([self._model])
            places = needed(self._m, self._layers.pending, [p.goal for p in self._posts], wish)
            self._arranged()
            return [self._posts[at].text for at in places]

    def solve(
        self,
        *,
        minimize: str | None = None,
        maximize: str | None = None,
        time_limit: float | None = None,
    ) -> Answer | None:
        """A solution, or one that is best for an integer expression. The session is unchanged."""
        if minimize is not None and maximize is not None:
            raise TypeError("give minimize or maximize, not both")

        def answer() -> Answer:
            return current_answer(self._m, {name: self._scope[name] for name in self})

        with self._call(time_limit):
            text = maximize if minimize is None else minimize
            if text is None:
                return at_solution(self._m, self._arranged(), answer)
            expression = self._read(text, {}).goal
            objective = unary("-", expression) if minimize is None else expression
            return at_optimum(self._m, self._arranged(), objective, answer)

    def cancel(self) -> None:
        """From any thread: make the calls under way stop with a PrologError. Later ones work."""
        for limits in self._calls.copy():
            limits.cancel()

    def close(self) -> None:
        """Free the store. A call that is running is cancelled."""
        self._is_closed = True
        self.cancel()
        if not self._calls:
            self._release()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __getstate__(self) -> NoReturn:
        raise TypeError("a Session cannot be pickled or copied: open another, and repeat its posts")

    def _release(self) -> None:
        """Closing twice, or from two threads, comes here more than once."""
        self._supports = self._model = None
        vars(self).pop("_layers", None)
        if (machine := vars(self).pop("_m", None)) is not None:
            machine.trail.release()
        self._scope = {name: Var() for name in self._scope}
        self._posts = [Post("true", post.text) for post in self._posts]

    @contextlib.contextmanager
    def _call(self, time_limit: float | None) -> Iterator[None]:
        """Each call has limits of its own, which those of the machine obey as their outer ones."""
        limits = Limits()
        self._calls.append(limits)
        try:
            if self._is_closed:
                raise ValueError("the session is closed")
            own = self._m.limits
            seconds = self._time_limit if time_limit is None else time_limit
            with self._turn(limits, seconds):
                if self._is_running:
                    raise ValueError("a session cannot be used from inside one of its own calls")
                own.cancelled_at = own.memory.exhausted_at = math.inf
                try:
                    self._is_running = True
                    with Turn(self._gate, own):
                        own.enforce_time()
                        yield
                finally:
                    self._is_running = False
        finally:
            self._calls.remove(limits)
            if self._is_closed and not self._calls:
                self._release()

    def _arranged(self, *more: Term) -> list[Term]:
        """Bring the store to the posts and these goals. Gives those that a search must run."""
        self._layers.arrange([self._model, *(post.goal for post in self._posts), *more])
        return self._layers.pending

    def _read(self, text: str, bindings: dict[str, Any]) -> Post:
        return read_post(self._m, self._goals, self._scope, text, bindings)

    def _variable(self, name: str) -> Var:
        if name not in self._scope:
            raise KeyError(unknown_name(name, self._scope))
        return self._scope[name]

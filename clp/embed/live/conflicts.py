"""Which of a session's posts rule a goal out."""

from __future__ import annotations

from clp.embed.live.solving import formal_of, has_solution
from clp.machine.core import Machine
from clp.terms.errors import Thrown
from clp.terms.term import Term


def needed(m: Machine, before: list[Term], posts: list[Term], goal: Term) -> list[int]:
    """The places of a minimal sublist of the posts that, like all of them, leaves the goal no
    solution. Blocks of halving size are dropped, the latest first, while the rest is refuted."""

    def is_refuted(places: list[int]) -> bool:
        try:
            return not has_solution(m, [*before, *(posts[at] for at in places), goal])
        except Thrown as thrown:  # a goal may be ill-formed without an earlier one
            if formal_of(thrown)[0] not in ("instantiation_error", "type_error"):
                raise
            return False

    kept = list(range(len(posts)))
    size = len(kept)
    while kept:
        count = len(kept)
        for start in reversed(range(0, count, size)):
            rest = kept[:start] + kept[start + size :]
            if is_refuted(rest):
                kept = rest
        # A post that only made another well-formed is not needed once that one has gone.
        if size == 1 and len(kept) == count:
            break
        size = (size + 1) // 2
    return kept

"""The objective as a sum of terms."""

from __future__ import annotations

from clp.engines.learning.encoding.problem import Problem


def objective_terms(problem: Problem) -> tuple[dict[int, int], int]:
    """Positive weights by side, and a constant, that add up to the objective.

    A side is replaced by an equation in which it is the widest term, with a scale of 1.
    """
    trail = problem.learner.trail
    defining: dict[int, int] = {}
    for number, (sides, _) in enumerate(problem.equations):
        spans = [(scale * int(trail.upper(s) - trail.lower[s]), -scale, s) for scale, s in sides]
        for index, (_, scale, side) in enumerate(spans):
            is_objective = side >> 1 == problem.objective.side >> 1
            if scale == -1 and (
                is_objective or (spans[index] == max(spans) and spans[index][0] > 1)
            ):
                defining.setdefault(side & ~1, number)
    weights = {problem.objective.side & ~1: -1 if problem.objective.side & 1 else 1}
    constant = problem.objective.offset
    pending, used = list(weights), {-1}
    while pending:
        variable = pending.pop()
        number = defining.get(variable, -1)
        if number in used or variable not in weights:
            continue
        used.add(number)
        sides, total = problem.equations[number]
        factor = weights[variable] * (1 if (1, variable) in sides else -1)
        constant += factor * total
        for scale, side in sides:
            change = factor * (scale if side & 1 else -scale)
            weights[side & ~1] = weights.get(side & ~1, 0) + change
            pending.append(side & ~1)
        del weights[variable]
    return {s if w > 0 else s + 1: abs(w) for s, w in weights.items() if w != 0}, constant

"""What a clause inlines gives the answers of the call that it stands for."""

import itertools

import pytest
from prolog_checks import answers, holds, loaded, raises

SIDES = ["A", "B", "A + B", "A // B", "A mod B", "abs(A) - 1", "A ^ B", "min(A, 2) * B", "New"]
VALUES = ["-3", "0", "2", "40", "1152921504606846976", "_"]


@pytest.mark.parametrize("relation", ["#=", "#\\=", "#<", "#>="])
def test_a_constraint_in_a_clause_is_as_when_called(relation):
    for left, right in itertools.product(SIDES, ["A", "B + 1", "New", "2"]):
        goal = f"{left} {relation} {right}"
        prolog = loaded(
            f"inlined(A, B, Out) :- {goal}, Out = New. called(A, B, New) :- call({goal})."
        )
        for a, b in itertools.product(VALUES, VALUES[:4] + VALUES[5:]):
            found = [
                f"findall(C-Gs, ({name}({a}, {b}, N), copy_term(N, C, Gs)), {name.upper()})"
                for name in ("inlined", "called")
            ]
            assert prolog.once(f"\\+ \\+ ({', '.join(found)}, INLINED =@= CALLED)"), (goal, a, b)


def test_an_equation_respects_what_is_attached_to_its_variable():
    program = "next(X, Y) :- Y #= X + 1."
    holds("Y in 5..9, \\+ next(1, Y), freeze(Z, W = woke), next(1, Z), W == woke", program)


def test_inlined_control_is_opaque_to_cut_and_can_be_redefined():
    program = """
    t(X) :- member(X, [1,2]), once((member(_, [a,b]), !)), ignore((!, fail)),
        forall(!, !), not((!, fail)).
    u(X) :- ignore(X).
    v :- write(first), once((fail, 1)).
    """
    assert answers("t(X)", "X", program) == ["1", "2"]
    holds("w([1])", "w(Ys) :- Cut = !, findall(Y, once((member(Y, [1,2]), Cut ; true)), Ys).")
    holds("u(true), assertz(ignore(mine)), u(X), X == mine", program)
    raises("v", "type_error(callable, _)", program)


def test_one_call_site_follows_its_closure():
    program = """
    p(one). p(one, two). m:p(other).
    each(G, X) :- call(G, X).
    """
    closures = "[p, p, p(one), m:p, p, user:m:p, =(z), ','(true), [Y]>>(Y = y)]"
    goal = f"member(G, {closures}), catch(each(G, X), _, X = error)"
    assert answers(goal, "X", program) == "one one two other one other z error y".split()
    holds("each(p, _), each(p, _), abolish(m:q/1), assertz(q(1)), each(q, 1), each(q, 1)", program)

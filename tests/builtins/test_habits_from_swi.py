"""What programs written for SWI-Prolog lean on without saying so."""

import pytest
from prolog_checks import answers, fails, holds

SHADOWED = "t(S) :- X = 0, foldl([X,A,B]>>(B is A+X), [1,2], X, S)."


def test_parameters_of_a_compiled_lambda_are_its_own():
    assert answers("t(S)", "S", f":- use_module([library(apply), library(yall)]). {SHADOWED}") == [
        "3"
    ]
    holds("t", ":- use_module(library(clpfd)). t :- X = 0, N = 3, maplist([X]>>(X < N), [1,2]).")
    fails("t(_)", SHADOWED)


@pytest.mark.parametrize(
    ("goal", "program"),
    [
        ("X = 'table':(1,2), X = A:_, A == table", ""),
        ("'-'-(1) = A-B, A-B == (-)-1", ""),
        ("phrase(peek(C), [x,y], Rest), C-Rest == x-[x,y]", "peek(C), R --> [C], {R = [C]}."),
        ("phrase(some([b]), [a,b])", "some(R) --> [a|R]."),
        (
            "phrase(remainder(R), `a`), R == `a`",
            ":- use_module([library(pio), library(http/dcg_basics)]).",
        ),
        ("X #= 5 #\\/ 1 #= X #\\/ X #= 3, findall(X, label([X]), [1,3,5])", ""),
        ("S in -1\\/1..2, Y #= 104*S, fd_dom(Y, -104\\/104..208)", ""),
        ("X in 0..20, X*X #= Y, Y #> 50, clpfd:contracting([X]), fd_inf(X, 8)", ""),
        ("dif(O, a), call_residue_vars((X #> 1, dif(Y, a), dif(Z, a), Z = b), L), L == [X,Y]", ""),
        (
            "call_residue_vars(call_residue_vars((dif(X, a), fail ; dif(Y, a)), A), B),"
            "A-B == [Y]-[Y]",
            "",
        ),
        (
            "nth1(3, L, x), L = [_,_,X|T], X == x, var(T),"
            "\\+ nth0(-1, [a], _), \\+ nth0(9, [a], _)",
            "",
        ),
    ],
)
def test_holds(goal, program):
    holds(goal, program)

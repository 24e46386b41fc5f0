import pytest
from prolog_checks import holds


@pytest.mark.parametrize(
    "goal",
    [
        "X in 1..3, catch(throw(f(X)), f(A), true), fd_dom(A, 1..3), A = 2, var(X)",
        "catch((X #< Y, X #> 0, Z #> Y + W, W in 0..5, throw([Z])), [A], true), fd_inf(A,3)",
        "catch((X #< Y, throw(X-Y)), A-B, true), A = 4, fd_inf(B, 5)",
        "catch((dif(X, Y), throw(X-Y)), A-B, true), \\+ A = B",
        "catch((freeze(X, Y = woken), throw(X-Y)), A-B, true), var(B), A = 1, B == woken",
        "catch((put_attr(X, m, v), throw(X-1)), A-_, true), get_attr(A, m, v)",
        "catch((X :: 0.0..1.0, throw(f(X))), f(A), true), \\+ A = 2.0, A = 0.5",
        "X in 1..3, catch(catch(throw(f(X)), f(7), fail), f(A), true), fd_dom(A, 1..3)",
        "freeze(X, fail), catch(catch(throw(f(X)), f(1), fail), f(A), true), \\+ A = 1",
        "X in 1..3, catch(catch(throw(f(X)), f(a), fail), error(type_error(integer, a), _), true)",
        "X in 1..3, catch(catch(throw(f(X)), B, throw(B)), f(A), true), fd_dom(A, 1..3)",
        "catch(with_output_to(string(_), (X in 1..3, throw(f(X)))), f(A), true), fd_dom(A, 1..3)",
        "X in 1..3, catch(atom_length(f(X), _), error(type_error(_, f(A)), _), true), \\+ A = 7",
        "X in 1..3, catch(call_cleanup(throw(f(X)), true), f(A), true), fd_dom(A, 1..3)",
        "X in 1..3, catch(throw(f(X)), f(A), true), findall(A, indomain(A), [1,2,3])",
        "X in 1..2, Y in 1..9, X #< Y, freeze(X, throw(f(Y))),"
        "catch(label([X]), f(A), true), fd_dom(A, 2..9)",
    ],
)
def test_a_ball_keeps_its_constraints(goal):
    holds(goal)

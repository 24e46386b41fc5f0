"""Goals whose answers SWI-Prolog 9 agrees with, in tables of `Goal ==> Outcome`.

An outcome is error(Formal), throw(Ball), or the first eight solutions, each a list of the values of
the variables that do not start with `_`. A final `more` means that a choicepoint was left.
"""

from pathlib import Path

from prolog_checks import prints

from clp.syntax.literals import quote_text

DRIVER = r"""
show(Text) :-
    atom_to_term(Text, Goal, Bindings),
    shown_values(Bindings, Values),
    catch(solutions(Goal, Values, Outcome), Ball, thrown(Ball, Outcome)),
    numbervars(Outcome, 0, _),
    writeq(Outcome), nl.

shown_values([], []).
shown_values([Name=Value|Bindings], Values) :-
    ( sub_atom(Name, 0, 1, _, '_') -> Values = Later ; Values = [Value|Later] ),
    shown_values(Bindings, Later).

thrown(Ball, Outcome) :- ( Ball = error(E, _) -> Outcome = error(E) ; Outcome = throw(Ball) ).

solutions(Goal, Values, Outcome) :-
    flag(found, _, 0),
    findall(Values-Left, first_eight(Goal, Left), Found),
    pairs_keys(Found, Solutions),
    ( last(Found, _-more) -> append(Solutions, [more], Outcome) ; Outcome = Solutions ).

first_eight(Goal, Left) :-
    call_cleanup(Goal, Done = true),
    ( Done == true -> Left = none ; Left = more ),
    flag(found, N, N + 1),
    ( N >= 7 -> ! ; true ).
"""


def check_table(table: Path, program: str = "") -> None:
    """Assert that each goal of the table has its recorded outcome."""
    lines = table.read_text(encoding="utf-8").splitlines()
    goals = [line.split(" ==> ")[0] for line in lines]
    facts = "".join("goal(" + quote_text(goal, "'") + ").\n" for goal in goals)
    outcomes = prints("forall(goal(G), show(G))", program + DRIVER + facts).splitlines()
    for goal, outcome, line in zip(goals, outcomes, lines, strict=True):
        assert f"{goal} ==> {outcome}" == line, f"expected {line}, got {outcome}"

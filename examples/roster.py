"""Read staff and shifts from CSV files, and print the fairest roster.

python examples/roster.py [STAFF.csv SHIFTS.csv]
"""

import sys
from pathlib import Path

from clp import Prolog, PrologError

MODEL = """
:- dynamic staff/2, day_off/2, shift/3.

load(StaffFile, ShiftsFile) :-
    csv_read_file(ShiftsFile, Shifts,
                  [header([day:atom, shift:atom, needed:nonneg]), functor(shift)]),
    maplist(assertz, Shifts),
    csv_read_file(StaffFile, Staff,
                  [header([name:atom, max_shifts:nonneg, days_off:list(atom)])]),
    forall(member(row(P, Most, _), Staff), assertz(staff(P, Most))),
    forall((member(row(P, _, Off), Staff), member(Day, Off)), assertz(day_off(P, Day))).

% A slot is works(Person, Day, Shift, On), where On is 1 if the person works that shift.
roster(Rows, Busiest) :-
    findall(works(P, Day, S, _), (shift(Day, S, _), staff(P, _), \\+ day_off(P, Day)), Slots),
    maplist(arg(4), Slots, Ons),
    Ons ins 0..1,
    findall(covered(Day, S, Needed), shift(Day, S, Needed), Covered),
    findall(one_a_day(P, Day), (staff(P, _), distinct(Day, shift(Day, _, _))), OneADay),
    findall(workload(P, Most), staff(P, Most), Workloads),
    append([Covered, OneADay, Workloads], Rules),
    % The shifts must be shared out, which bounds the busiest and shortens the proof.
    aggregate_all(sum(Needed), shift(_, _, Needed), Work),
    aggregate_all(count, staff(_, _), Staff),
    Busiest #>= 0, Busiest * Staff #>= Work,
    maplist(rule(Slots, Busiest), Rules),
    labeling([minimize(Busiest)], Ons),
    findall([Day, S, Names],
            (shift(Day, S, _), findall(P, member(works(P, Day, S, 1), Slots), Names)),
            Rows).

rule(Slots, _, covered(Day, S, Needed)) :- total(Slots, works(_, Day, S, _), Needed).
rule(Slots, _, one_a_day(P, Day)) :- total(Slots, works(P, Day, _, _), N), N #=< 1.
rule(Slots, Busiest, workload(P, Most)) :-
    total(Slots, works(P, _, _, _), N), N #=< min(Most, Busiest).

total(Slots, Pattern, Total) :-
    include(subsumes_term(Pattern), Slots, Matching),
    maplist(arg(4), Matching, Ons),
    sum(Ons, #=, Total).
"""


def main(staff_file: Path, shifts_file: Path) -> None:
    prolog = Prolog()
    prolog.consult_text(MODEL)
    try:
        prolog.once("load(Staff, Shifts)", Staff=staff_file, Shifts=shifts_file)
    except PrologError as error:
        sys.exit(str(error))

    answer = prolog.once("roster(Rows, Busiest)", time_limit=60)
    if answer is None:
        sys.exit("No roster covers these shifts.")
    for day, shift, people in answer["Rows"]:
        print(f"{day:4}{shift:7}{', '.join(people)}")
    print(f"Nobody works more than {answer['Busiest']} shifts.")


if __name__ == "__main__":
    here = Path(__file__).parent
    main(*[Path(name) for name in sys.argv[1:]] or [here / "staff.csv", here / "shifts.csv"])

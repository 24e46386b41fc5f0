"""Read staff and shifts from CSV files, and print the fairest roster.

python examples/roster.py [STAFF.csv SHIFTS.csv]
"""

import csv
import sys
from pathlib import Path

from clp import Prolog

MODEL = """
% A slot is works(Person, Day, Shift, On), where On is 1 if the person works that shift.
roster(Rows, Busiest) :-
    findall(works(P, Day, S, _), (shift(Day, S, _), staff(P, _), \\+ day_off(P, Day)), Slots),
    maplist(arg(4), Slots, Ons),
    Ons ins 0..1,
    findall(covered(Day, S, Needed), shift(Day, S, Needed), Covered),
    findall(one_a_day(P, Day), (staff(P, _), distinct(Day, shift(Day, _, _))), OneADay),
    findall(workload(P, Most), staff(P, Most), Workloads),
    append([Covered, OneADay, Workloads], Rules),
    Busiest #>= 0,
    maplist(rule(Slots, Busiest), Rules),
    labeling([minimize(Busiest)], Ons),
    findall([Day, S, People],
            (shift(Day, S, _), findall(P, member(works(P, Day, S, 1), Slots), People)),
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


def read(path: Path) -> list[dict[str, str]]:
    """The rows of a file with a header, as a spreadsheet saves it."""
    lines = path.read_text(encoding="utf-8-sig").splitlines()
    delimiter = max(",;\t", key=lines[0].count)
    rows = csv.DictReader(lines, delimiter=delimiter, restval="")
    tidy = [{key.strip().lower(): text.strip() for key, text in row.items() if key} for row in rows]
    return [row for row in tidy if any(row.values())]


def main(staff_file: Path, shifts_file: Path) -> None:
    staff, shifts = read(staff_file), read(shifts_file)
    prolog = Prolog()
    prolog.consult_text(":- dynamic day_off/2." + MODEL)
    prolog.add_facts("staff", [(row["name"], int(row["max_shifts"])) for row in staff])
    prolog.add_facts("day_off", [(r["name"], day) for r in staff for day in r["days_off"].split()])
    prolog.add_facts("shift", [(row["day"], row["shift"], int(row["needed"])) for row in shifts])

    answer = prolog.once("roster(Rows, Busiest)", time_limit=60)
    if answer is None:
        sys.exit("No roster covers these shifts.")
    for day, shift, people in answer["Rows"]:
        print(f"{day:4}{shift:7}{', '.join(people)}")
    print(f"Nobody works more than {answer['Busiest']} shifts.")


if __name__ == "__main__":
    here = Path(__file__).parent
    main(*[Path(name) for name in sys.argv[1:]] or [here / "staff.csv", here / "shifts.csv"])

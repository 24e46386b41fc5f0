"""Read staff and shifts from CSV files, and print the fairest roster.

python examples/roster.py [STAFF.csv SHIFTS.csv]
"""

import csv
import sys
from pathlib import Path

from clp import Prolog

MODEL = """
:- dynamic staff/2, day_off/2, shift/3.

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


def read(path: Path, columns: list[str], count: str) -> list[dict]:
    """The rows under the header, as a spreadsheet saves them. One column holds a count."""
    try:
        data = path.read_bytes()
        lines = data.decode("utf-16" if b"\0" in data else "utf-8-sig").splitlines()
    except (OSError, UnicodeError) as error:
        sys.exit(f"{path}: cannot read it as UTF-8 or UTF-16: {error}")
    header, rows = None, []
    reader = csv.reader(lines, delimiter=max(",;\t|", key="".join(lines).count))
    for cells in reader:
        cells = [cell.strip() for cell in cells]
        if header is None:
            names = [cell.lower().replace(" ", "_") for cell in cells]
            header = names if set(columns) <= set(names) else None
        elif any(cells):
            row = dict.fromkeys(columns, "") | dict(zip(header, cells, strict=False))
            if not (row[count].isdecimal() and row[columns[0]]):
                sys.exit(f"{path}:{reader.line_num}: needs a {columns[0]}, and a whole {count}")
            rows.append(row | {count: int(row[count])})
    if header is None:
        sys.exit(f"{path}: no header line has the columns {', '.join(columns)}")
    return rows


def main(staff_file: Path, shifts_file: Path) -> None:
    staff = read(staff_file, ["name", "max_shifts", "days_off"], "max_shifts")
    shifts = read(shifts_file, ["day", "shift", "needed"], "needed")
    prolog = Prolog()
    prolog.consult_text(MODEL)
    prolog.add_facts("staff", [(row["name"], row["max_shifts"]) for row in staff])
    prolog.add_facts("day_off", [(r["name"], day) for r in staff for day in r["days_off"].split()])
    prolog.add_facts("shift", [(row["day"], row["shift"], row["needed"]) for row in shifts])

    answer = prolog.once("roster(Rows, Busiest)", time_limit=60)
    if answer is None:
        sys.exit("No roster covers these shifts.")
    for day, shift, people in answer["Rows"]:
        print(f"{day:4}{shift:7}{', '.join(people)}")
    print(f"Nobody works more than {answer['Busiest']} shifts.")


if __name__ == "__main__":
    here = Path(__file__).parent
    main(*[Path(name) for name in sys.argv[1:]] or [here / "staff.csv", here / "shifts.csv"])

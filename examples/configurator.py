"""Configure a bicycle: only what can still be built is offered, and a refusal is explained.

python examples/configurator.py [Feature=value | undo]...

With no arguments it reads them from standard input, one to a line.
"""

import sys

from clp import Prolog, Session

MODEL = r"""
bike(Frame, Wheels, Brakes, Gears, Motor, Rack, Price) :-
    Frame :: [steel, aluminium, carbon],
    Wheels :: [road, gravel, fat],
    Brakes :: [rim, disc],
    Gears in 1 \/ 8 \/ 12,
    [Motor, Rack] :: [no, yes],
    Frame #= carbon #==> Wheels #\= fat #/\ Rack #= no,
    Wheels #\= road #==> Brakes #= disc,
    Wheels #= fat #==> Gears #> 1,
    Motor #= yes #==> Brakes #= disc #/\ Gears #= 8,
    Motor #= yes #==> Frame #\= steel,
    tuples_in([[Frame, ForFrame]], [[steel, 300], [aluminium, 450], [carbon, 1200]]),
    tuples_in([[Wheels, ForWheels]], [[road, 150], [gravel, 200], [fat, 320]]),
    tuples_in([[Brakes, ForBrakes]], [[rim, 40], [disc, 130]]),
    tuples_in([[Motor, ForMotor]], [[no, 0], [yes, 900]]),
    tuples_in([[Rack, ForRack]], [[no, 0], [yes, 50]]),
    Price #= ForFrame + ForWheels + ForBrakes + 15*Gears + ForMotor + ForRack.
"""
FEATURES = ["Frame", "Wheels", "Brakes", "Gears", "Motor", "Rack"]


def open_bike() -> Session:
    prolog = Prolog()
    prolog.consult_text(MODEL)
    return prolog.session(f"bike({', '.join(FEATURES)}, Price)", time_limit=5)


def obey(bike: Session, command: str) -> str:
    """Carry out a command, and say what came of it."""
    if command == "undo":
        return f"Took back {bike.undo() or 'nothing'}"
    name, _, text = (part.strip() for part in command.partition("="))
    name = name.capitalize()
    value = int(text) if text.isdecimal() else text
    if name == "Budget" and isinstance(value, int):
        goal = "Price #=< V"
    elif name in FEATURES and text and isinstance(value, int) == (name == "Gears"):
        goal = f"{name} #= V"
    else:
        return f"Cannot read {command!r}: write Frame=steel, Gears=8, Budget=900 or undo"
    if bike.post(goal, V=value):  # the user's text is a value, and is never parsed
        return f"Chose {bike.posts[-1]}"
    reasons = bike.why_not(goal, V=value)
    return f"No {command}: " + (f"you chose {' and '.join(reasons)}" if reasons else "none is made")


def show(bike: Session) -> None:
    for name in FEATURES:
        print(f"  {name:8}", *bike.choices(name))
    cheapest = bike.solve(minimize="Price")
    assert cheapest is not None  # no post is accepted that leaves no solution
    print(f"  From {cheapest['Price']}")


def main(arguments: list[str]) -> None:
    with open_bike() as bike:
        show(bike)
        for command in filter(None, map(str.strip, arguments or sys.stdin)):
            before = bike.posts
            print(obey(bike, command))
            if bike.posts != before:
                show(bike)


if __name__ == "__main__":
    main(sys.argv[1:])

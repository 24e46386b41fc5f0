"""Checks the interval operations against the ITF1788 test vectors for IEEE 1788.

The vectors are by Marco Nehmeier and Oliver Heimlich. Those with a decoration, an empty operand or
an operation that clp lacks are skipped. It exits with 1 if a result fails to enclose its vector's.
"""

import argparse
import math
import re
import struct
import sys
from collections import defaultdict
from pathlib import Path

from clp.interval.arithmetic import EMPTY, ONE, REALS, Interval, point
from clp.interval.operations import OPERATIONS

BINARY = {"add": "+", "sub": "-", "mul": "*", "div": "/", "pow": "^", "pown": "^"}
UNARY = ["abs", "sqrt", "exp", "log", "sin", "cos", "tan", "asin", "acos", "atan"]
KEYS = {
    **{name: (symbol, 2) for name, symbol in BINARY.items()},
    **{name: (name, 1) for name in UNARY},
    "min": ("min", 2),
    "max": ("max", 2),
    "neg": ("-", 1),
    "sqr": ("^", 2),
    "recip": ("/", 2),
}
VECTOR = re.compile(r"^\s*((\w+?)(Rev(?:Bin|Ten|ToPair)?)? ([^=\n]+)=([^;\n]+));", re.MULTILINE)
FAR = 100
"""A result that is more doubles than this too wide is counted apart."""


def number(text):
    return float.fromhex(text) if "x" in text.lower() else float(text)


def interval(text):
    named = {"empty": EMPTY, "entire": REALS}
    ends = text.strip("[ ]").split(",")
    return named.get(ends[0]) or Interval(number(ends[0]), number(ends[-1]))


def intervals(text):
    return [interval(each) for each in re.findall(r"\[.*?\]|-?\d+", text)]


def forward(name, operands):
    if name == "recip":
        operands = [ONE, *operands]
    a, b = [*operands, point(2.0)][:2]
    return OPERATIONS[KEYS[name]].value(a, b)


def backward(name, operands):
    """The operands are mulRev's factor, the result, the range to narrow, and pownRev's exponent."""
    other = operands.pop(0) if name == "mul" else operands.pop() if name == "pown" else point(2.0)
    result, within = [*operands, REALS][:2]
    return OPERATIONS[KEYS[name]].left(within, other, result)


def rank(x):
    """The place of x among the doubles."""
    return int(math.copysign(1, x)) * struct.unpack("q", struct.pack("d", abs(x)))[0]


def excess(found, expected):
    """By how many doubles the worse end of an enclosure is too wide."""
    if expected.is_empty():
        return 0 if found.is_empty() else math.inf
    return max(rank(expected.lo) - rank(found.lo), rank(found.hi) - rank(expected.hi))


def vectors(paths):
    """Each vector that applies: its text, operation, operands, and clp's and the right result."""
    for path in paths:
        source = re.sub(r"/\*.*?\*/|//[^\n]*", "", path.read_text(), flags=re.DOTALL)
        for text, name, reverse, left, right in VECTOR.findall(source):
            if name not in KEYS or "_" in text or "nai" in text or "empty" in left:
                continue
            pieces = intervals(right)
            found = (backward if reverse else forward)(name, intervals(left))
            yield text, name + reverse[:3], intervals(left), found, pieces[0].hull(pieces[-1])


def beyond_standard(name, operands):
    """The standard's pow leaves out negative bases and 0^0, which clp defines."""
    if name != "pow":
        return False
    base, exponent = operands
    return base.lo < 0 or (base.contains(0.0) and exponent.contains(0.0))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="the folder of the .itl files")
    parser.add_argument("--wide", action="store_true", help=f"list those over {FAR} doubles wider")
    options = parser.parse_args()
    excesses, total, lost, enclosure_only = defaultdict(list), 0, 0, 0
    for text, name, operands, found, expected in vectors(sorted(options.folder.glob("*.itl"))):
        total += 1
        if not (expected.is_empty() or found.covers(expected)):
            lost += 1
            print(f"NOT ENCLOSED: {text}, found [{found.lo!r}, {found.hi!r}]")
        elif beyond_standard(name, operands):
            enclosure_only += 1
        else:
            excesses[name].append(excess(found, expected))
            if options.wide and excesses[name][-1] > FAR:
                print(f"wide: {text}, found [{found.lo!r}, {found.hi!r}]")
    if not total:
        parser.error(f"no test vectors in {options.folder / '*.itl'}")
    print(
        f"{'':10}{'vectors':>8}{'exact':>8}{f'over {FAR}':>10}  most doubles too wide, of the rest"
    )
    for name, found in sorted(excesses.items()):
        near = [each for each in found if each <= FAR]
        far = len(found) - len(near)
        print(f"{name:10}{len(found):8}{found.count(0):8}{far:10}{max(near, default=0):6}")
    print(f"{total} vectors apply, and {total - lost} are enclosed.")
    print(f"For {enclosure_only} powers only enclosure is checked.")
    sys.exit(1 if lost else 0)


if __name__ == "__main__":
    main()

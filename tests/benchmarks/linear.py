"""Times library(clpq) and library(clpr) beside swipl: python tests/benchmarks/linear.py [CLP]."""

import subprocess
import sys
import tempfile
from pathlib import Path

PROBLEMS = Path(__file__).with_suffix(".pl").resolve()


def timed(command, library, problem):
    """The CPU seconds of the goal alone, and its answer."""
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "program.pl")
        program.write_text(f":- use_module(library({library})).\n{PROBLEMS.read_text()}")
        arguments = [command, "-g", f"timed({problem}), halt", str(program)]
        output = subprocess.run(arguments, capture_output=True, text=True, check=True, timeout=120)
    seconds, answer = output.stdout.split()[:2]
    return float(seconds), answer


def main(clp="clp"):
    for problem in ("principal", "payment", "lp"):
        for library in ("clpq", "clpr"):
            ours, answer = timed(clp, library, problem)
            theirs, expected = timed("swipl", library, problem)
            verdict = answer if answer == expected else f"{answer}, but swipl has {expected}"
            times = f"clp {ours:.3f} s, swipl {theirs:.3f} s, {theirs / ours:.1f}x"
            print(f"{problem:10}{library}: {times}: {verdict}", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])

"""Runs a MiniZinc model on Gecode, with its global constraints whole and no solution printed.

As a command, it shows the constraints that each model flattens to:
python tests/benchmarks/gecode.py [MODEL.mzn...]
"""

import re
import resource
import subprocess
import sys
import tempfile
from collections import Counter
from functools import cache
from pathlib import Path

LIBRARY = Path(__file__).with_name("gecode_library")
NATIVE = {
    "all_different": "all_different_int",
    "circuit": "gecode_circuit",
    "cumulative": "cumulatives",
    "global_cardinality": "gecode_global_cardinality",
    "regular": "gecode_regular",
    "table": "gecode_table_int",
}
"""The FlatZinc constraint that stands for each global when it reaches Gecode whole."""


def constraints(flat):
    return Counter(re.findall(r"^constraint (\w+)", flat, re.MULTILINE))


def check_globals(model, flat):
    """Refuses a model unless each global that it includes is among its flat constraints."""
    found = constraints(flat)
    for name in re.findall(r'include\s+"(\w+)\.mzn"', model.read_text()):
        if name not in NATIVE:
            sys.exit(f"{model.name}: add Gecode's constraint for {name} to NATIVE in gecode.py")
        if NATIVE[name] not in found:
            sys.exit(
                f"{model.name}: MiniZinc decomposed {name}, which is unfair to Gecode: "
                f"expected {NATIVE[name]}, found {', '.join(found)}"
            )


@cache
def flatten(model):
    """The model's FlatZinc, which prints nothing but the objective, if it has one."""
    command = ["minizinc", "--solver", "gecode", "-c", "-I", LIBRARY, model]
    command += ["--output-fzn-to-stdout", "--no-output-ozn"]
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"{model.name}: minizinc failed: {done.stderr[-300:]}")
    flat = re.sub(r"::\s*output_(var|array\(.*?\))", "", done.stdout)
    check_globals(model, flat)
    # Unless the model asks for more, all_different prunes as clp's does: by values, not bounds.
    flat = re.sub(r"(?m)^(constraint all_different_int\(.*\));", r"\1 :: val;", flat)
    if objective := re.search(r"\b(?:min|max)imize (\w+);", flat):
        flat = re.sub(rf"(?m)^var [^:]*: {objective[1]}\b", r"\g<0> :: output_var", flat)
    return flat


def children_cpu_time():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def solve(model):
    """The optimum, or else the number of solutions, and the seconds that the search took."""
    flat = flatten(model)
    counting = re.search(r"\bsatisfy;", flat)
    with (
        tempfile.NamedTemporaryFile("w", suffix=".fzn") as file,
        tempfile.TemporaryFile("w+") as printed,  # a pipe would wake us at each solution
    ):
        file.write(flat)
        file.flush()
        before = children_cpu_time()
        command = ["fzn-gecode", "-s", *(["-a"] if counting else []), file.name]
        subprocess.run(command, stdout=printed, stderr=subprocess.STDOUT)
        cpu_time = children_cpu_time() - before
        printed.seek(0)
        text = printed.read()
    if "==========" not in text:
        sys.exit(f"{model.name}: Gecode did not finish its search: {text[-300:]!r}")
    answer = text.count("----------\n") if counting else int(re.findall(r" = (-?\d+);", text)[-1])
    # Gecode times itself by the wall clock, which on a busy machine exceeds its CPU time.
    return answer, min(float(re.search(r"solveTime=([\d.e+-]+)", text)[1]), cpu_time)


if __name__ == "__main__":
    models = [*map(Path, sys.argv[1:])] or sorted(Path(__file__).with_name("models").glob("*.mzn"))
    for model in models:
        counts = constraints(flatten(model))
        print(f"{model.stem:14}", ", ".join(f"{n} {name}" for name, n in counts.most_common()))

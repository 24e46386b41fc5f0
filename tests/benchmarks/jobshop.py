"""Times examples/jobshop.pl on job-shop instances, by the default search and by engine(cpsat).

The instances are files in the format of the OR-Library, such as those of JSPLIB.
"""

import argparse
import time
from pathlib import Path

from clp import Prolog, PrologError

PROGRAM = Path(__file__).parents[2] / "examples" / "jobshop.pl"
SEARCHES = {"default": "", "cpsat": "engine(cpsat), "}


def solve(path, search, limit):
    """The makespan, its status, and the CPU time of all threads, as a cell of the table."""
    prolog = Prolog()
    prolog.consult(PROGRAM)
    goal = f"jobshop_file(File, [{SEARCHES[search]}time_limit({limit})], Makespan, Status)"
    start = time.process_time()
    try:
        answer = prolog.once(goal, File=str(path))
    except PrologError as error:
        return str(error)
    return f"{answer['Makespan']:5} {answer['Status']:11}{time.process_time() - start:6.2f} s"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="the folder of the instances")
    parser.add_argument("names", nargs="*", help="files in the folder; by default all")
    parser.add_argument("--limit", type=float, default=15, help="seconds for each search")
    parser.add_argument("--search", action="append", choices=SEARCHES, help="by default both")
    options = parser.parse_args()
    paths = [options.folder / name for name in options.names] or sorted(options.folder.glob("*"))
    for path in paths or [options.folder]:
        if not path.is_file():
            parser.error(f"no instance at {path}")
    for path in paths:
        for search in options.search or SEARCHES:
            print(f"{path.name:10}{search:9}{solve(path, search, options.limit)}", flush=True)


if __name__ == "__main__":
    main()

"""The %%clp magic of IPython and Jupyter."""

from __future__ import annotations

import re
import sys
from typing import Any

from clp.cli.answers import Solution
from clp.embed.errors import PrologError
from clp.embed.prolog import Prolog, open_query
from clp.syntax.reader import clause_end

DEFAULT_LIMIT = 10
_QUERY_START = re.compile(r"(?:\s|%.*\n|/\*(?:[^*]|\*(?!/))*\*/)*\?-")


def register(shell: Any) -> None:
    from IPython.core.magic import no_var_expand

    def clp(line: str, cell: str | None = None) -> None:
        """%%clp [LIMIT]: load the cell's clauses, and print the answers to its `?-` queries.

        %clp QUERY prints the answers to one query. Both use the variable `prolog`.
        """
        if not isinstance(shell.user_ns.get("prolog"), Prolog):
            shell.user_ns["prolog"] = Prolog()
        prolog = shell.user_ns["prolog"]
        if cell is None:
            _print_answers(prolog, line, DEFAULT_LIMIT)
        elif line.strip().isdecimal() or not line.strip():
            _run_cell(prolog, cell, int(line.strip() or DEFAULT_LIMIT))
        else:
            print("usage: %%clp [the most answers to print for each query]", file=sys.stderr)

    if "prolog" not in shell.user_ns:
        shell.user_ns["prolog"] = Prolog()
    shell.register_magic_function(no_var_expand(clp), "line_cell")  # {} and $ are Prolog's


def _run_cell(prolog: Prolog, cell: str, limit: int) -> None:
    program, queries, start = "", [], 0
    while start < len(cell):
        end = clause_end(cell + "\n", start)
        clause = cell[start:] if end < 0 else cell[start:end]
        start += len(clause)
        if _QUERY_START.match(clause):
            queries.append(clause)
            clause = "\n" * clause.count("\n")  # so that errors give the cell's own lines
        program += clause
    try:
        prolog.consult_text(program)
    except PrologError as error:
        print(error, file=sys.stderr)
    for query in queries:
        _print_answers(prolog, query, limit)


def _print_answers(prolog: Prolog, text: str, limit: int) -> None:
    count = 0
    try:
        lines = open_query(prolog, text, {}, None, None, lambda *at: Solution(*at).text(", "))
        with lines:
            for line in lines:
                if count == limit:
                    print(f"% there are more than {limit} answers")
                    break
                count += 1
                print(f"{line}.")
        if count == 0 and limit > 0:
            print("false.")
    except PrologError as error:
        print(f"error: {error}", file=sys.stderr)

"""Writing terms."""

from __future__ import annotations

from clp.builtins.streams import output_stream
from clp.machine.core import Machine
from clp.machine.natives import builtin
from clp.syntax.writer import Style, format_term
from clp.terms.term import Term


def written(m: Machine, term: Term, quoted: bool = False) -> str:
    """The text that write/1 or writeq/1 gives."""
    style = Style(m.program.user.syntax.operators, quoted=quoted, numbervars=True, stop=m.stop)
    return format_term(term, style)


@builtin("write/1")
def write(m: Machine, term: Term) -> bool:
    """write(+Term): Write Term with operators and without quotes."""
    output_stream(m).write(written(m, term))
    return True


@builtin("writeln/1")
def writeln(m: Machine, term: Term) -> bool:
    """writeln(+Term): As write/1, and end the line."""
    output_stream(m).write(written(m, term) + "\n")
    return True


@builtin("writeq/1", "print/1")
def writeq(m: Machine, term: Term) -> bool:
    """writeq(+Term): Write Term so that it reads back."""
    output_stream(m).write(written(m, term, True))
    return True


@builtin("nl/0")
def nl(m: Machine) -> bool:
    """nl: End the line."""
    output_stream(m).write("\n")
    return True

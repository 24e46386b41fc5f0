"""Coloured output."""

# Not compiled: the work is done by format/2.

from __future__ import annotations

from clp.builtins.io.format import write_formatted
from clp.machine.core import Machine
from clp.machine.natives import builtin
from clp.runtime.streams import output_stream
from clp.terms.expect import expect_integer
from clp.terms.lists import is_list, list_items
from clp.terms.term import Struct, Term, deref

_EFFECTS = {"reset": 0, "bold": 1, "faint": 2, "italic": 3, "underline": 4, "negative": 7}
_EFFECTS |= {"conceal": 8, "crossed_out": 9, "error": 31, "warning": 33, "comment": 32, "code": 34}
_COLOURS = ("black", "red", "green", "yellow", "blue", "magenta", "cyan", "white")
_LAYERS = {"fg": 30, "bg": 40, "hfg": 90, "hbg": 100, "fg8": 30, "bg8": 40}


def _codes(attribute: Term) -> list[int]:
    """The parameters of the terminal's "select graphic rendition"; none for what it lacks."""
    if isinstance(attribute, str) and attribute in _EFFECTS:
        return [_EFFECTS[attribute]]
    if not (isinstance(attribute, Struct) and attribute.name in _LAYERS):
        return []
    layer, colour = _LAYERS[attribute.name], deref(attribute.first)
    if attribute.arity == 3:
        return [layer + 8, 2, *(expect_integer(part) % 256 for part in attribute.args())]
    if isinstance(colour, int):
        return [layer + 8, 5, colour % 256]
    return [layer + _COLOURS.index(colour)] if colour in _COLOURS else []


@builtin("ansi_format/3", safe=True)
def ansi_format(m: Machine, attributes: Term, template: Term, arguments: Term) -> bool:
    """ansi_format(+Attributes, +Template, +Arguments): As format/2; on a terminal, with attributes
    such as bold, underline, fg(red) and bg(blue)."""
    stream = output_stream(m)
    if not stream.device.takes_colour():
        return write_formatted(m, stream, template, arguments)
    listed = list_items(attributes) if is_list(attributes) else [attributes]
    codes = ";".join(str(code) for attribute in listed for code in _codes(attribute))
    stream.device.write(f"\x1b[{codes}m")  # past the stream, since it takes up no columns
    try:
        return write_formatted(m, stream, template, arguments)
    finally:
        stream.device.write("\x1b[0m")

"""Writing terms."""

from __future__ import annotations

from typing import Final, final

from clp.builtins.io.sinks import output_of
from clp.machine.core import Machine
from clp.machine.natives import builtin
from clp.runtime.io_options import Options
from clp.runtime.streams import Stream, output_stream
from clp.syntax.layout import name_variables
from clp.syntax.operators import MAX_PRIORITY
from clp.syntax.tokens import Lexer
from clp.syntax.writer import Style, format_term
from clp.terms.errors import domain_error, mistyped
from clp.terms.expect import expect_atom, expect_integer
from clp.terms.lists import list_items, make_list
from clp.terms.term import NIL, String, Struct, Term, Var, binary, deref, struct, unary
from clp.terms.walk import is_cyclic, term_variables

_SWITCHES: Final = (
    *("quoted", "ignore_ops", "numbervars", "portray", "portrayed", "dotlists", "no_lists"),
    *("fullstop", "nl", "partial", "cycles", "brace_terms", "character_escapes"),
)


def written(m: Machine, term: Term, quoted: bool = False) -> str:
    """The text that write/1 or writeq/1 gives."""
    if isinstance(term, str) and not quoted:
        return term
    style = Style(m.program.user.syntax.operators, quoted=quoted, numbervars=True)
    return format_term(term, style)


def printed(m: Machine, term: Term) -> str:
    """The text that print/1 gives."""
    options = m.program.flags.get("print_write_options")
    if options is None:
        options = _PRINT_OPTIONS
    return written_with(m, term, options)


def canonical(m: Machine, term: Term) -> str:
    """The text that write_canonical/1 gives."""
    names: dict[Var, str] = {}
    if not is_cyclic(term):
        name_variables(term, names)
    style = Style(quoted=True, ignore_ops=True, brace_terms=False, variable_names=names)
    return format_term(term, style)


def written_with(m: Machine, term: Term, option_list: Term, before: str = "") -> str:
    """The text that write_term/2 gives, where `before` was written last."""
    options = Options(option_list, _SWITCHES)
    if not options.switch("cycles", True) and options.get("max_depth") is None and is_cyclic(term):
        raise domain_error("cyclic_term", term)
    text = format_term(term, _style(m, term, options))
    is_apart = options.switch("partial") and _is_one_token(before + text[:1])
    return " " + text if is_apart else text


def _is_one_token(pair: str) -> bool:
    lexer = Lexer(pair, 0)
    lexer.advance()
    return len(lexer.token) == 2


def _style(m: Machine, term: Term, options: Options) -> Style:
    name = options.get("module")
    module = m.program.user if name is None else m.program.module(expect_atom(name))
    priority = expect_integer(options.values.get("priority", MAX_PRIORITY))
    if not 0 <= priority <= MAX_PRIORITY:
        raise domain_error("operator_priority", priority)
    portrays = options.switch("portray") or options.switch("portrayed")
    spacing = options.choice("spacing", "standard", ("standard", "next_argument"))
    style = Style(
        module.syntax.operators,
        quoted=options.switch("quoted"),
        ignore_ops=options.switch("ignore_ops"),
        numbervars=options.switch("numbervars", portrays),
        max_depth=max(0, min(expect_integer(options.values.get("max_depth", 0)), 1 << 60)),
        spacing_next_argument=spacing == "next_argument",
        priority=priority,
        variable_names=variable_names(options),
        dotlists=options.switch("dotlists"),
        no_lists=options.switch("no_lists"),
        brace_terms=options.switch("brace_terms", True),
        unicode_escapes=options.switch("character_escapes_unicode", True),
        fullstop=options.switch("fullstop"),
        nl=options.switch("nl"),
    )
    attributes = options.choice("attributes", "ignore", ("ignore", "dots", "write", "portray"))
    if attributes != "ignore":
        _show_attributes(m, term, attributes, style)
    hook = _Hook(m, options, portrays)
    if hook.portrays or hook.is_raw or hook.goal is not None:
        style.portray = hook.text
    return style


def variable_names(options: Options) -> dict[Var, str]:
    """What the option variable_names([Name=Var, ...]) asks for. A variable's first name counts."""
    names: dict[Var, str] = {}
    for pair in list_items(options.values.get("variable_names", NIL)):
        if not (isinstance(pair, Struct) and pair.has("=", 2)):
            raise mistyped("variable_assignment", pair)
        name, var = expect_atom(pair.first), deref(pair.second)
        if not (name.isidentifier() and (name[0] == "_" or name[0].isupper())):
            raise domain_error("variable_name", name)
        if isinstance(var, Var):
            names.setdefault(var, name)
    return names


def _show_attributes(m: Machine, term: Term, manner: str, style: Style) -> None:
    shown: dict[Var, str] = {}
    for var in term_variables(term):
        attributes = var.attributes
        if attributes is None:
            continue
        chain: Term = NIL
        for module, value in reversed(list(attributes.named.items())):
            chain = struct("att", module, value, chain)
        inside = "..." if manner == "dots" else written(m, chain, style.quoted)
        name = (style.variable_names or {}).get(var) or written(m, var)
        shown[var] = name + "{" + inside + "}"
    style.variable_names = {**(style.variable_names or {}), **shown}


@final
class _Hook:
    """Gives the text of the subterms that options take away from the writer."""

    def __init__(self, m: Machine, options: Options, portrays: bool) -> None:
        self.m = m
        self.goal = options.get("portray_goal")
        portray = m.program.user.lookup("portray", 1) if portrays else None
        self.portrays = portray is not None and portray.clauses.size() > 0
        self.is_raw = options.switch("quoted") and not options.switch("character_escapes", True)
        self.passed_on = make_list(
            [unary(name, value) for name, value in options.values.items() if name != "portray_goal"]
        )

    def text(self, term: Term) -> str | None:
        text: str | None = None
        if self.goal is not None:
            text = output_of(self.m, struct("call", self.goal, term, self.passed_on))
        elif self.portrays:
            text = output_of(self.m, binary(":", "user", unary("portray", term)))
        if text is None and self.is_raw:
            if isinstance(term, String):
                return '"' + term.text.replace('"', '""') + '"'
            if isinstance(term, str) and not term.isprintable():
                return "'" + term.replace("'", "''") + "'"
        return text


_PRINT_OPTIONS: Final = make_list(["portray", "numbervars", "quoted"])


def _put(stream: Stream, text: str) -> bool:
    stream.write(text)
    return True


@builtin("write/1", safe=True)
def write(m: Machine, term: Term) -> bool:
    """write(+Term): Write Term with operators and without quotes."""
    return _put(output_stream(m), written(m, term))


@builtin("write/2", safe=True)
def write_to(m: Machine, stream: Term, term: Term) -> bool:
    """write(+Stream, +Term): As write/1, to Stream."""
    return _put(output_stream(m, stream), written(m, term))


@builtin("writeln/1", safe=True)
def writeln(m: Machine, term: Term) -> bool:
    """writeln(+Term): As write/1, and end the line."""
    return _put(output_stream(m), written(m, term) + "\n")


@builtin("writeln/2", safe=True)
def writeln_to(m: Machine, stream: Term, term: Term) -> bool:
    """writeln(+Stream, +Term): As writeln/1, to Stream."""
    return _put(output_stream(m, stream), written(m, term) + "\n")


@builtin("writeq/1", safe=True)
def writeq(m: Machine, term: Term) -> bool:
    """writeq(+Term): Write Term with quotes, so that it reads back."""
    return _put(output_stream(m), written(m, term, True))


@builtin("writeq/2", safe=True)
def writeq_to(m: Machine, stream: Term, term: Term) -> bool:
    """writeq(+Stream, +Term): As writeq/1, to Stream."""
    return _put(output_stream(m, stream), written(m, term, True))


@builtin("print/1", safe=True)
def print_(m: Machine, term: Term) -> bool:
    """print(+Term): As writeq/1, but portray/1 may write any subterm in its own way."""
    return _put(output_stream(m), printed(m, term))


@builtin("print/2", safe=True)
def print_to(m: Machine, stream: Term, term: Term) -> bool:
    """print(+Stream, +Term): As print/1, to Stream."""
    return _put(output_stream(m, stream), printed(m, term))


@builtin("write_canonical/1", safe=True)
def write_canonical(m: Machine, term: Term) -> bool:
    """write_canonical(+Term): Write Term so that it reads back whatever the operators are."""
    return _put(output_stream(m), canonical(m, term))


@builtin("write_canonical/2", safe=True)
def write_canonical_to(m: Machine, stream: Term, term: Term) -> bool:
    """write_canonical(+Stream, +Term): As write_canonical/1, to Stream."""
    return _put(output_stream(m, stream), canonical(m, term))


@builtin("write_term/2", safe=True)
def write_term(m: Machine, term: Term, options: Term) -> bool:
    """write_term(+Term, +Options): Write Term as the options say: quoted, ignore_ops, numbervars,
    max_depth, spacing, priority, variable_names, portray, fullstop, nl and others."""
    return write_term_to(m, output_stream(m), term, options)


@builtin("write_term/3", safe=True)
def write_term_to(m: Machine, stream: Term, term: Term, options: Term) -> bool:
    """write_term(+Stream, +Term, +Options): As write_term/2, to Stream."""
    out = output_stream(m, stream)
    return _put(out, written_with(m, term, options, out.last_written))

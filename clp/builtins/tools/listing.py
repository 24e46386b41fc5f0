"""Printing clauses and predicates as program text."""

# Not compiled: listings are rare and short.

from __future__ import annotations

from clp.builtins.io.term_output import variable_names, written
from clp.machine.clauses import Clause
from clp.machine.core import Machine
from clp.machine.natives import builtin
from clp.machine.program import Module, Predicate, strip_module
from clp.runtime.io_options import Options
from clp.runtime.streams import output_stream
from clp.syntax.layout import format_clause
from clp.terms.errors import existence_error, mistyped
from clp.terms.expect import expect_atom, expect_integer
from clp.terms.lists import is_list, list_items
from clp.terms.term import NIL, Struct, Term, Var, binary, deref, indicator, is_atom

_MOST_ARGUMENTS = 12
"""How far to look for a library predicate that is given by its name alone."""


@builtin("portray_clause/1", safe=True)
def portray_clause(m: Machine, term: Term) -> bool:
    """portray_clause(+Clause): Write Clause laid out as in a program, with its full stop."""
    return portray_clause_to(m, output_stream(m), term)


@builtin("portray_clause/2", "portray_clause/3", safe=True)
def portray_clause_to(m: Machine, stream: Term, term: Term, options: Term = NIL) -> bool:
    """portray_clause(+Stream, +Clause): As portray_clause/1, to Stream.
    portray_clause(+Stream, +Clause, +Options): The same, with the option variable_names."""
    out, names = output_stream(m, stream), variable_names(Options(options))
    out.write(format_clause(term, m.program.user.syntax.operators, names))
    return True


def _as_term(clause: Clause, module: Module) -> Term:
    body = deref(clause.body)
    if clause.module != module.name and not is_atom(body, "true"):
        body = binary(":", clause.module, body)
    return binary(":-", clause.head, body)


def _list(m: Machine, predicate: Predicate) -> None:
    out, module = output_stream(m), predicate.module
    name = written(m, indicator(predicate.name, predicate.arity), True)
    if predicate.native is not None:
        out.write(f"%   Foreign: {module.name}:{name}\n\n")
        return
    declared = {"dynamic": predicate.dynamic, "multifile": predicate.multifile}
    heading = "".join(f":- {word} {name}.\n" for word, holds in declared.items() if holds)
    if predicate.meta is not None:
        heading += f":- meta_predicate {written(m, predicate.meta, True)}.\n"
    out.write(heading and heading + "\n")
    for clause in predicate.clauses.living():
        m.stop.spend(100)
        out.write(format_clause(_as_term(clause, module), module.syntax.operators))
    out.write("\n")


def _name_and_arity(spec: Term) -> tuple[str | None, int | None]:
    """None stands for any."""
    if isinstance(spec, Var | str):
        return (spec if isinstance(spec, str) else None), None
    if not isinstance(spec, Struct):
        raise mistyped("predicate_indicator", spec)
    if not (spec.has("/", 2) or spec.has("//", 2)):
        return spec.name, int(spec.arity)
    name, arity = deref(spec.first), deref(spec.second)
    hidden = 2 if spec.name == "//" else 0
    return (
        None if isinstance(name, Var) else expect_atom(name),
        None if isinstance(arity, Var) else expect_integer(arity) + hidden,
    )


def _matching(m: Machine, module: Module, spec: Term) -> list[Predicate]:
    """What a specification names in a module; failing that, in those that the module sees."""
    module, spec = strip_module(spec, module)
    modules = [module]
    if isinstance(spec, Struct) and spec.has("/", 2):  # Module:Name/Arity may group either way
        modules[0], name_part = strip_module(spec.first, module)
        spec = binary("/", name_part, spec.second)
    if isinstance(spec, Struct) and spec.has(":", 2) and isinstance(deref(spec.first), Var):
        modules, spec = list(m.program.modules.values()), deref(spec.second)
    name, arity = _name_and_arity(spec)
    found = [
        predicate
        for place in modules
        for key, predicate in sorted(place.predicates.items())
        if name in (None, key[0]) and arity in (None, key[1])
    ]
    if found or name is None:
        return found
    arities = range(_MOST_ARGUMENTS + 1) if arity is None else [arity]
    visible = (m.find(modules[0], name, count) for count in arities if 0 <= count < 1 << 30)
    found = [predicate for predicate in visible if predicate is not None]
    if not found:
        raise existence_error("procedure", modules[0].qualify(spec))
    return found


@builtin("listing/1", safe=True)
def listing(m: Machine, spec: Term) -> bool:
    """listing(:Spec): Print the clauses of Name, of Name/Arity, or of a list of those."""
    module, spec = strip_module(spec, m.module)
    for item in list_items(spec) if is_list(spec) else [spec]:
        for predicate in _matching(m, module, item):
            _list(m, predicate)
    return True


@builtin("listing/0", safe=True)
def listing_all(m: Machine) -> bool:
    """listing: Print all the predicates of the calling module."""
    for predicate in list(m.module.predicates.values()):
        if predicate.native is None and not predicate.name.startswith("$"):
            _list(m, predicate)
    return True

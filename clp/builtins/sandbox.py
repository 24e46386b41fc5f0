"""The built-ins that a sandboxed program may call. Whatever is not listed here is refused.

Libraries are written in Prolog, so they can do no more than these. The loader and labeling, which
are listed, check `Program.is_sandboxed` themselves.
"""

# Not compiled: it runs once.

from __future__ import annotations

import functools
from typing import NoReturn

from clp.machine.natives import NATIVES, Native
from clp.machine.program import Program
from clp.terms.errors import permission_error
from clp.terms.term import indicator

ALLOWED_MODULES = frozenset(
    f"clp.builtins.{name}"
    for name in """
    ansi_format attributes call_context character_io character_types comparing control database
    dates declarations expansion file_names flags format global_variables grammar inference_limit
    lambdas listing matching_rules messages modules numbers online_help references sinks sorting
    stream_control structure substrings tabling term_input term_output text_conversion time_limit
    timing writef
    """.split()
) | frozenset(
    f"clp.constraints.{name}"
    for name in """
    comparisons components connectives counting custom_propagators dialects fd_sets
    global_constraints graphs indexicals labeling real_goals reflection relations scheduling
    sequences strength user_constraints zcompare
    """.split()
)
"""All the built-ins of these, but for the EXCEPTIONS."""

EXCEPTIONS = frozenset(["get_single_char"])

ALLOWED_NAMES = frozenset(
    """
    consult [|] use_module ensure_loaded autoload reexport load_files exists_source initialization
    style_check encoding prolog_load_context source_location notrace nodebug tracing
    """.split()
)


def is_allowed(name: str, native: Native) -> bool:
    is_listed = name in ALLOWED_NAMES or native.function.__module__ in ALLOWED_MODULES
    return is_listed and name not in EXCEPTIONS


def _refuse(name: str, arity: int, *args: object) -> NoReturn:
    raise permission_error("call", "sandboxed", indicator(name, arity))


@functools.cache
def _natives() -> dict[tuple[str, int], Native]:
    return {
        key: native
        if is_allowed(key[0], native)
        else Native(functools.partial(_refuse, *key), True)
        for key, native in NATIVES.items()
    }


def confine(program: Program) -> None:
    """Make a new program a sandbox."""
    program.natives = _natives()
    program.is_sandboxed = True

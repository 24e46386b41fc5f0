"""Taking file names apart and putting them together. Nothing here looks at a file."""

# Not compiled: the work is done by the standard library.

from __future__ import annotations

import os

from clp.machine.core import Machine
from clp.machine.natives import builtin
from clp.runtime.text_values import text_of
from clp.terms.errors import domain_error, mistyped
from clp.terms.lists import is_list
from clp.terms.term import String, Term, Var, deref


def file_name(term: Term) -> str:
    """The text of a term that must name a file."""
    term = deref(term)
    if not (isinstance(term, str | String) or is_list(term)):
        raise mistyped("text", term)
    name = text_of(term)
    try:
        if b"\0" not in os.fsencode(name):
            return name
    except UnicodeEncodeError:
        pass
    raise domain_error("file_name", term)


def _split(name: str) -> tuple[str, str]:
    directory, base = os.path.split(name.rstrip("/"))
    if name and not name.strip("/"):
        return "/", "/"
    return directory or ".", base


def with_extension(base: str, extension: str) -> str:
    suffix = "." + extension.removeprefix(".")
    return base if not extension or base.endswith(suffix) else base + suffix


@builtin("file_base_name/2", safe=True)
def file_base_name(m: Machine, path: Term, base: Term) -> bool:
    """file_base_name(+Path, -Name): Name is the last part of Path."""
    return m.unify(base, _split(text_of(path))[1])


@builtin("file_directory_name/2", safe=True)
def file_directory_name(m: Machine, path: Term, directory: Term) -> bool:
    """file_directory_name(+Path, -Directory): Directory is Path without its last part."""
    return m.unify(directory, _split(text_of(path))[0])


@builtin("file_name_extension/3", safe=True)
def file_name_extension(m: Machine, base: Term, extension: Term, name: Term) -> bool:
    """file_name_extension(?Base, ?Extension, ?Name): Name is Base, a dot and Extension."""
    if isinstance(name, Var):
        return m.unify(name, with_extension(text_of(base), text_of(extension)))
    whole = text_of(name)
    stem, dot, suffix = whole.rpartition(".")
    if not dot or "/" in suffix:
        stem, suffix = whole, ""
    if isinstance(extension, Var):
        return m.unify(extension, suffix) and m.unify(base, stem)
    return text_of(extension).removeprefix(".") == suffix and m.unify(base, stem)


@builtin("directory_file_path/3", safe=True)
def directory_file_path(m: Machine, directory: Term, file: Term, path: Term) -> bool:
    """directory_file_path(?Directory, ?File, ?Path): Path names File in Directory."""
    if not (isinstance(directory, Var) or isinstance(file, Var)):
        parent = text_of(directory)
        return m.unify(path, os.path.join("" if parent == "." else parent, text_of(file)))
    whole = text_of(path)
    if not isinstance(directory, Var):
        prefix = os.path.join(text_of(directory), "")
        return whole.startswith(prefix) and m.unify(file, whole[len(prefix) :])
    parent, base = _split(whole)
    return m.unify(directory, parent) and m.unify(file, base)


@builtin("is_absolute_file_name/1", safe=True)
def is_absolute_file_name(m: Machine, path: Term) -> bool:
    """is_absolute_file_name(+Path): Path does not depend on the working directory."""
    return isinstance(path, str | String) and os.path.isabs(text_of(path))

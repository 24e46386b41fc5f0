"""Finding, testing, listing and removing files and directories."""

# Not compiled: the work is done by the operating system.

from __future__ import annotations

import errno
import os
from collections.abc import Iterator
from contextlib import contextmanager

from clp.builtins.io.file_names import file_name, with_extension
from clp.kernel.signals import reraise_if_from_host
from clp.machine.core import Machine, Step
from clp.machine.natives import builtin, control
from clp.machine.run import solve_once
from clp.machine.solutions import each
from clp.runtime.file_status import exists, has_wildcards, is_directory, is_file, matching_paths
from clp.runtime.io_options import Options, one_of
from clp.runtime.text_values import text_of
from clp.terms.errors import existence_error, permission_error, resource_error
from clp.terms.lists import list_items, make_list
from clp.terms.term import NIL, Struct, Term, Var, binary, deref, struct

_ACCESS_MODES = ("read", "write", "append", "execute", "search", "exist", "none")
_MAX_PATH_PARTS = 4096
_MAX_ALIAS_DEPTH = 20


@contextmanager
def file_errors(action: str, kind: str, culprit: Term) -> Iterator[None]:
    """Turns the operating system's refusals into ISO errors."""
    try:
        yield
    except (FileNotFoundError, NotADirectoryError, IsADirectoryError) as failure:
        raise existence_error(kind, culprit, failure.strerror or "") from None
    except OSError as failure:
        reraise_if_from_host(failure)
        if failure.errno in (errno.EMFILE, errno.ENFILE):
            raise resource_error("max_files", failure.strerror or "") from None
        raise permission_error(action, kind, culprit, failure.strerror or "") from None


@builtin("exists_file/1")
def exists_file(m: Machine, path: Term) -> bool:
    """exists_file(+Path): Path names a regular file."""
    return is_file(file_name(path))


@builtin("exists_directory/1")
def exists_directory(m: Machine, path: Term) -> bool:
    """exists_directory(+Path): Path names a directory."""
    return is_directory(file_name(path))


def _allows(path: str, mode: str) -> bool:
    if mode in ("write", "append"):
        target = path if exists(path) else os.path.dirname(path) or "."
        return os.access(target, os.W_OK)
    bits = {"read": os.R_OK, "exist": os.F_OK}.get(mode, os.X_OK)
    return mode == "none" or os.access(path, bits)


@builtin("access_file/2")
def access_file(m: Machine, path: Term, mode: Term) -> bool:
    """access_file(+Path, +Mode): Path may be used to read, write, append or execute, or exist."""
    return _allows(file_name(path), one_of("io_mode", mode, _ACCESS_MODES))


@builtin("same_file/2")
def same_file(m: Machine, path: Term, other: Term) -> bool:
    """same_file(+Path1, +Path2): Both name one file."""
    first, second = file_name(path), file_name(other)
    try:
        return os.path.samefile(first, second)
    except OSError as failure:
        reraise_if_from_host(failure)
        return first == second


@builtin("size_file/2")
def size_file(m: Machine, path: Term, size: Term) -> bool:
    """size_file(+Path, -Size): The file holds Size bytes."""
    with file_errors("size", "file", path):
        return m.unify(size, os.path.getsize(file_name(path)))


@builtin("time_file/2")
def time_file(m: Machine, path: Term, time: Term) -> bool:
    """time_file(+Path, -Time): The file last changed at Time, as get_time/1 counts it."""
    with file_errors("time", "file", path):
        return m.unify(time, os.path.getmtime(file_name(path)))


@builtin("delete_file/1")
def delete_file(m: Machine, path: Term) -> bool:
    """delete_file(+Path): Remove a file."""
    with file_errors("delete", "file", path):
        os.remove(file_name(path))
    return True


@builtin("rename_file/2")
def rename_file(m: Machine, old: Term, new: Term) -> bool:
    """rename_file(+Old, +New): Give a file another name."""
    with file_errors("rename", "file", old):
        os.replace(file_name(old), file_name(new))
    return True


@builtin("make_directory/1")
def make_directory(m: Machine, path: Term) -> bool:
    """make_directory(+Path): Create a directory."""
    with file_errors("create", "directory", path):
        os.mkdir(file_name(path))
    return True


@builtin("make_directory_path/1")
def make_directory_path(m: Machine, path: Term) -> bool:
    """make_directory_path(+Path): Create a directory and its parents, where they are missing."""
    with file_errors("create", "directory", path):
        os.makedirs(file_name(path), exist_ok=True)
    return True


@builtin("delete_directory/1")
def delete_directory(m: Machine, path: Term) -> bool:
    """delete_directory(+Path): Remove an empty directory."""
    with file_errors("delete", "directory", path):
        os.rmdir(file_name(path))
    return True


@builtin("directory_files/2")
def directory_files(m: Machine, path: Term, entries: Term) -> bool:
    """directory_files(+Path, -Entries): The names in a directory, with . and .. among them."""
    with file_errors("read", "file", path):
        return m.unify(entries, make_list([".", "..", *sorted(os.listdir(file_name(path)))]))


@builtin("expand_file_name/2")
def expand_file_name(m: Machine, pattern: Term, paths: Term) -> bool:
    """expand_file_name(+Pattern, -Paths): The files that match a pattern with *, ?, [], ~ or $."""
    text = os.path.expandvars(os.path.expanduser(file_name(pattern)))
    found = sorted(matching_paths(text)) if has_wildcards(text) else [text]
    return m.unify(paths, make_list([*found]))


@builtin("working_directory/2")
def working_directory(m: Machine, old: Term, new: Term) -> bool:
    """working_directory(-Old, +New): Change the working directory of the process."""
    with file_errors("chdir", "directory", new):
        if not m.unify(old, os.path.join(os.getcwd(), "")):
            return False
        os.chdir(file_name(new) or ".")
    return True


@builtin("tmp_file/2")
def tmp_file(m: Machine, base: Term, path: Term) -> bool:
    """tmp_file(+Base, -Path): Path is an unused name in the directory for temporary files."""
    return m.unify(path, temporary_name(text_of(base)))


def temporary_name(base: str) -> str:
    import tempfile

    return os.path.join(tempfile.gettempdir(), f"clp_{base}_{os.urandom(8).hex()}")


def _all(m: Machine, template: Term, goal: Struct) -> list[Term]:
    """The solutions of a goal in user; none if its predicate is not defined."""
    results = Var()
    if m.find(m.program.user, goal.name, goal.arity) is None:
        return []
    solve_once(m, struct("findall", template, goal, results), m.program.user)
    return list_items(results)


def _spelt(m: Machine, spec: Term, depth: int = 0) -> list[str]:
    """The paths that a text, Directory/File or Alias(Path) may stand for."""
    spec = deref(spec)
    if isinstance(spec, Struct) and spec.arity == 1 and depth < _MAX_ALIAS_DEPTH:
        place = Var()
        return [
            os.path.join(directory, rest)
            for root in _all(m, place, binary("file_search_path", spec.name, place))
            for directory in _spelt(m, root, depth + 1)
            for rest in _spelt(m, spec.first, depth + 1)
        ]
    parts: list[str] = []
    while isinstance(spec, Struct) and spec.has("/", 2) and len(parts) < _MAX_PATH_PARTS:
        parts.append(file_name(spec.second))
        spec = deref(spec.first)
    return ["/".join([os.path.expanduser(file_name(spec)), *reversed(parts)])]


def _bases(m: Machine, options: Options) -> list[str]:
    relative_to = options.get("relative_to")
    if relative_to is not None:
        base = file_name(relative_to)
        return [os.path.dirname(base) if is_file(base) else base]
    directory = Var()
    loading = _all(m, directory, binary("prolog_load_context", "directory", directory))
    return [*map(file_name, loading), "."]


@control("absolute_file_name/2", "absolute_file_name/3")
def absolute_file_name(m: Machine, spec: Term, path: Term, option_list: Term = NIL) -> Step:
    """absolute_file_name(+Spec, -Path): Path is the full name of a file.
    absolute_file_name(+Spec, -Path, +Options): The same, with the options extensions, file_type,
    access, relative_to, solutions and file_errors."""
    if isinstance(option_list, Var):  # the older order of the arguments
        path, option_list = option_list, path
    options = Options(option_list)
    access = options.choice("access", "none", _ACCESS_MODES)
    kind = options.choice("file_type", "txt", ("txt", "regular", "prolog", "source", "directory"))
    extensions = [file_name(item) for item in list_items(options.values.get("extensions", NIL))]
    if kind in ("prolog", "source"):
        extensions += ["pl", ""]
    with file_errors("search", "source_sink", spec):
        candidates = dict.fromkeys(
            os.path.abspath(os.path.join(base, with_extension(name, extension)))
            for name in _spelt(m, spec)
            for base in _bases(m, options)
            for extension in extensions or [""]
        )
    if kind == "directory":
        found = [name for name in candidates if is_directory(name) and _allows(name, access)]
    elif access == "none":
        found = sorted(candidates, key=lambda name: not is_file(name))
    else:
        found = [name for name in candidates if not is_directory(name) and _allows(name, access)]
    if options.choice("solutions", "first", ("first", "all")) == "first":
        del found[1:]
    if not found and options.choice("file_errors", "error", ("error", "fail")) == "error":
        raise existence_error("source_sink", spec)
    return each(m, path, found)

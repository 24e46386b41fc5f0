"""Environment variables and shell commands."""

# Not compiled: the work is done by the operating system.

from __future__ import annotations

import os

from clp.builtins.io.file_names import file_name
from clp.builtins.io.file_system import file_errors
from clp.machine.core import Machine
from clp.machine.natives import builtin
from clp.runtime.streams import streams
from clp.runtime.text_values import text_of
from clp.terms.errors import domain_error
from clp.terms.term import Term

_POLL_SECONDS = 0.05


def _variable(term: Term) -> str:
    name = file_name(text_of(term))
    if not name or "=" in name:
        raise domain_error("variable_name", term)
    return name


@builtin("getenv/2")
def getenv(m: Machine, name: Term, value: Term) -> bool:
    """getenv(+Name, -Value): An environment variable is set, to the atom Value."""
    text = os.environ.get(_variable(name))
    return text is not None and m.unify(value, text)


@builtin("setenv/2")
def setenv(m: Machine, name: Term, value: Term) -> bool:
    """setenv(+Name, +Value): Set an environment variable of the process."""
    os.environ[_variable(name)] = file_name(text_of(value))
    return True


@builtin("unsetenv/1")
def unsetenv(m: Machine, name: Term) -> bool:
    """unsetenv(+Name): Remove an environment variable of the process."""
    os.environ.pop(_variable(name), None)
    return True


@builtin("shell/1", "shell/2")
def shell(m: Machine, command: Term, status: Term = 0) -> bool:
    """shell(+Command): Run Command in the system's shell, and succeed if it does.
    shell(+Command, -Status): The same, giving its exit status."""
    import subprocess

    streams(m).flush_all()
    with file_errors("execute", "source_sink", command):
        process = subprocess.Popen(file_name(command), shell=True)
    try:
        while True:
            try:
                return m.unify(status, process.wait(_POLL_SECONDS))
            except subprocess.TimeoutExpired:
                m.stop.check()
    finally:
        process.kill()  # does nothing unless a limit has ended the wait
        process.wait()

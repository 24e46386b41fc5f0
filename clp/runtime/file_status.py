"""What a path names. os.path and glob would swallow a TimeoutError of the host's."""

# Not compiled: the work is done by the operating system.

from __future__ import annotations

import fnmatch
import os
import stat

from clp.kernel.signals import reraise_if_from_host


def file_status(path: str) -> os.stat_result | None:
    """None if there is no such file."""
    try:
        return os.stat(path)
    except (OSError, ValueError) as failure:
        reraise_if_from_host(failure)
        return None


def exists(path: str) -> bool:
    return file_status(path) is not None


def is_file(path: str) -> bool:
    status = file_status(path)
    return status is not None and stat.S_ISREG(status.st_mode)


def is_directory(path: str) -> bool:
    status = file_status(path)
    return status is not None and stat.S_ISDIR(status.st_mode)


def has_wildcards(pattern: str) -> bool:
    return any(char in pattern for char in "*?[")


def matching_paths(pattern: str) -> list[str]:
    """As a shell expands it: a wildcard matches within one name, and no leading dot."""
    parts: list[str] = []
    while has_wildcards(pattern) and os.path.dirname(pattern) != pattern:
        pattern, part = os.path.split(pattern)
        parts.append(part)
    paths = [pattern]
    for part in reversed(parts):
        paths = [os.path.join(path, name) for path in paths for name in _entries(path, part)]
    return paths


def _entries(folder: str, pattern: str) -> list[str]:
    try:
        if not has_wildcards(pattern):
            os.lstat(os.path.join(folder, pattern))
            return [pattern]
        names = fnmatch.filter(os.listdir(folder or os.curdir), pattern)
    except OSError as failure:
        reraise_if_from_host(failure)
        return []
    return [name for name in names if pattern[0] == "." or name[0] != "."]

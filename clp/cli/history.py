"""The queries of earlier sessions."""

from __future__ import annotations

import contextlib
import os
import sys
from collections.abc import Iterable

from prompt_toolkit.history import FileHistory


def history_path() -> str:
    chosen = os.environ.get("CLP_HISTORY")
    if chosen is not None:
        return os.path.expanduser(chosen)
    state = os.environ.get("XDG_STATE_HOME", "")
    if not os.path.isabs(state):
        usual = {
            "win32": os.environ.get("LOCALAPPDATA", "~/AppData/Local"),
            "darwin": "~/Library/Application Support",
        }
        state = os.path.expanduser(usual.get(sys.platform, "~/.local/state"))
    return os.path.join(state, "clp", "history")


class LastingHistory(FileHistory):
    """If its file cannot be used, it lasts for the session only."""

    def load_history_strings(self) -> Iterable[str]:
        try:
            return list(super().load_history_strings()) if os.path.isfile(self.filename) else []
        except OSError:
            return []

    def store_string(self, string: str) -> None:
        with contextlib.suppress(OSError, UnicodeError):
            os.makedirs(os.path.dirname(self.filename) or ".", exist_ok=True)
            # Queries may hold private data, so a new file is for its owner alone.
            os.close(os.open(self.filename, os.O_WRONLY | os.O_CREAT, 0o600))
            super().store_string(string)

"""Reading a query at a terminal that can move its cursor."""

from __future__ import annotations

import os

from prompt_toolkit import PromptSession
from prompt_toolkit.enums import DEFAULT_BUFFER
from prompt_toolkit.filters import has_focus
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.layout.processors import HighlightMatchingBracketProcessor
from prompt_toolkit.output import ColorDepth

from clp.cli.completion import QueryCompleter
from clp.cli.highlighting import STYLE, Highlighter
from clp.cli.history import LastingHistory, history_path
from clp.cli.scanning import is_complete
from clp.cli.terminal import CONTINUATION, PROMPT
from clp.machine.program import Program


class Editor:
    def __init__(self, program: Program) -> None:
        keys = KeyBindings()
        keys.add("enter", filter=has_focus(DEFAULT_BUFFER))(_submit_or_continue)
        self.prompt: PromptSession[str] = PromptSession(
            PROMPT,
            multiline=True,
            prompt_continuation=CONTINUATION,
            key_bindings=keys,
            history=LastingHistory(history_path()),
            enable_history_search=True,
            completer=QueryCompleter(program),
            complete_while_typing=False,
            lexer=Highlighter(),
            style=STYLE,
            color_depth=ColorDepth.MONOCHROME if os.environ.get("NO_COLOR") else None,
            input_processors=[HighlightMatchingBracketProcessor("()[]{}")],
        )

    def read(self) -> str:
        try:
            return self.prompt.prompt()
        except KeyboardInterrupt:  # it only drops the line
            return ""


def _submit_or_continue(event: KeyPressEvent) -> None:
    buffer = event.current_buffer
    if buffer.complete_state is not None and buffer.complete_state.current_completion is not None:
        buffer.complete_state = None
    elif is_complete(buffer.text):
        buffer.validate_and_handle()
    else:
        buffer.insert_text("\n")

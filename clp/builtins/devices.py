"""What lies behind a stream: the host's standard streams, or text in memory."""

# Not compiled: files are devices too, and interpreted code cannot extend a compiled class.

from __future__ import annotations

import sys


class Device:
    """Gives and takes text; in a binary stream each character stands for a byte.

    The base class is empty to read, and discards what is written.
    """

    def read(self) -> str:
        """Some more text, or "" at the end."""
        return ""

    def write(self, text: str) -> None:
        pass

    def flush(self) -> None:
        pass

    def close(self) -> None:
        pass

    def is_terminal(self) -> bool:
        return False

    def set_encoding(self, encoding: str) -> None:
        """Take up an encoding, by its Prolog name, for what is still to come."""

    def seek(self, offset: int, whence: int) -> int | None:
        """Move the place of writing, and give it in bytes. None if the device cannot."""
        return None


class Capture(Device):
    """Keeps what is written."""

    def __init__(self) -> None:
        self.parts: list[str] = []

    def write(self, text: str) -> None:
        self.parts.append(text)

    def text(self) -> str:
        return "".join(self.parts)


class Console(Device):
    """sys.stdout or sys.stderr, looked up at each use so that hosts can capture them."""

    def __init__(self, name: str, after: Device | None = None) -> None:
        self.name = name
        self.after = after  # flushed first, so that a shared terminal shows both in order

    def write(self, text: str) -> None:
        file = getattr(sys, self.name)
        if file is None:
            return
        if self.after is not None:
            self.after.flush()
        try:
            file.write(text)
        except UnicodeEncodeError as failure:
            file.write(escape_unencodable(text, getattr(file, "encoding", failure.encoding)))
        if self.after is not None:
            file.flush()

    def flush(self) -> None:
        file = getattr(sys, self.name)
        if file is not None:
            file.flush()

    def is_terminal(self) -> bool:
        file = getattr(sys, self.name)
        return file is not None and bool(file.isatty())


class Keyboard(Device):
    """sys.stdin, a line at a time."""

    def __init__(self, screen: Device) -> None:
        self.screen = screen

    def read(self) -> str:
        self.screen.flush()
        return "" if sys.stdin is None else sys.stdin.readline().replace("\r\n", "\n")

    def is_terminal(self) -> bool:
        return sys.stdin is not None and sys.stdin.isatty()


def escape_unencodable(text: str, encoding: str) -> str:
    """The text with Prolog escapes for the characters that an encoding lacks."""
    return "".join(
        char if char.encode(encoding, "ignore") else f"\\x{ord(char):X}\\" for char in text
    )

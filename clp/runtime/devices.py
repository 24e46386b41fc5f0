"""What lies behind a stream: the host's standard streams, or text in memory."""

# Not compiled: files are devices too, and interpreted code cannot extend a compiled class.

from __future__ import annotations

import os
import sys

CODECS = {
    "utf8": "utf-8",
    "text": "utf-8",
    "ascii": "ascii",
    "octet": "latin-1",
    "iso_latin_1": "latin-1",
    "utf16be": "utf-16-be",
    "utf16le": "utf-16-le",
    "unicode_be": "utf-16-be",
    "unicode_le": "utf-16-le",
}
"""Python's codec for each of Prolog's encodings."""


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

    def takes_colour(self) -> bool:
        return False

    def set_encoding(self, encoding: str) -> str | None:
        """Take up an encoding, by its Prolog name. A file read whole gives its text anew."""
        return None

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

    def takes_colour(self) -> bool:
        is_plain = bool(os.environ.get("NO_COLOR")) or os.environ.get("TERM") == "dumb"
        return self.is_terminal() and not is_plain


class Keyboard(Device):
    """sys.stdin, a line at a time."""

    def __init__(self, screen: Device) -> None:
        self.screen = screen
        self.prompt = "|: "

    def read(self) -> str:
        if self.is_terminal():
            self.screen.write(self.prompt)
        self.screen.flush()
        line = "" if sys.stdin is None else sys.stdin.readline().replace("\r\n", "\n")
        if not line and self.prompt and self.is_terminal():
            self.screen.write("\n")  # Ctrl-D leaves the cursor after the prompt
        return line

    def is_terminal(self) -> bool:
        return sys.stdin is not None and sys.stdin.isatty()

    def read_key(self) -> str | None:
        """One key, without echo or waiting for Enter. None where that cannot be had."""
        if sys.platform == "win32" or not self.is_terminal():
            return None
        import termios
        import tty

        self.screen.flush()
        settings = termios.tcgetattr(sys.stdin)
        try:
            tty.setcbreak(sys.stdin, termios.TCSANOW)
            return sys.stdin.read(1)
        finally:
            termios.tcsetattr(sys.stdin, termios.TCSADRAIN, settings)


def escape_unencodable(text: str, encoding: str) -> str:
    """The text with Prolog escapes for the characters that an encoding lacks."""
    return "".join(
        char if char.encode(encoding, "ignore") else f"\\x{ord(char):X}\\" for char in text
    )

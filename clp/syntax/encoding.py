"""From the bytes of a source file, however it was saved, to its text."""

# Not compiled: it runs once for each file.

from __future__ import annotations

import codecs

# The mark of UTF-32 LE starts with that of UTF-16 LE, so it is tried first.
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
]


def decode_source(data: bytes) -> tuple[str, str | None]:
    """The text, with plain newlines, and a warning if some of it had to be guessed."""
    marked = next((entry for entry in _MARKS if data.startswith(entry[0])), None)
    mark, encoding = marked or (b"", _unmarked_encoding(data))
    data = data[len(mark) :]
    warning = None
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        if encoding == "utf-8" and not mark:
            text = data.decode("cp1252", "replace")
            warning = "the file is not valid UTF-8, and was read as Windows-1252"
        else:
            text = data.decode(encoding, "replace")
            warning = f"the file is not valid {encoding.upper()}; its bad bytes were replaced"
    return text.replace("\r\n", "\n").replace("\r", "\n"), warning


def _unmarked_encoding(data: bytes) -> str:
    """Programs are largely ASCII, so the places of the zero bytes give a wide encoding away."""
    sample = data[:4096]

    def zeros(first: int, step: int) -> float:
        column = sample[first::step]
        return column.count(0) / max(len(column), 1)

    if zeros(3, 4) == 1 and zeros(2, 4) > 0.5:
        return "utf-32-le"
    if zeros(0, 4) == 1 and zeros(1, 4) > 0.5:
        return "utf-32-be"
    odd, even = zeros(1, 2), zeros(0, 2)
    if max(odd, even) > 0.2:
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8"

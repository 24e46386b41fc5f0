"""Numbers and quoted text: from tokens to values, and back."""

from __future__ import annotations

import math
import re
from fractions import Fraction
from typing import Final

from clp.kernel.big_integers import divide, multiply, power
from clp.kernel.stop import poll_limits
from clp.syntax.tokens import NAME, Lexer
from clp.terms.term import Term


class Malformed(Exception):
    """A syntax error that has no place yet, beyond a distance into the current token."""

    def __init__(self, message: str, distance: int = 0) -> None:
        super().__init__()
        self.message = message
        self.distance = distance


SAFE_DIGITS: Final = 600
"""Python converts this many digits, however low its limit on such conversions is set."""
SAFE_BITS: Final = 1900

_CONTROLS: Final = {"a": "\a", "b": "\b", "f": "\f", "n": "\n", "r": "\r", "t": "\t", "v": "\v"}
_ESCAPES: Final = {**_CONTROLS, "e": "\x1b", "s": " ", "\\": "\\", "'": "'", '"': '"', "`": "`"}
_SPELLINGS: Final = {char: "\\" + letter for letter, char in _CONTROLS.items()}
_RADIXES: Final = {"0x": 16, "0o": 8, "0b": 2}
_SPECIAL: Final = re.compile(
    r"""\\(?:x([0-9a-fA-F]+)\\?|([0-7]+)\\?|(u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8})"""
    r"""|(c\s*|\r?\n[^\S\n]*)|[\s\S])|''|""|``"""
)


def unquote(token: str) -> str:
    """The text that a quoted token stands for."""
    quote, body = token[0], token[1:-1]
    if "\\" not in body:
        return body.replace(quote + quote, quote) if quote in body else body
    parts: list[str] = []
    done = 0
    for match in _SPECIAL.finditer(body):
        poll_limits(8)
        parts.append(body[done : match.start()])
        done = match.end()
        if match[0][0] == "\\":
            parts.append(_escaped(match))
        else:
            parts.append(quote if match[0][0] == quote else match[0])
    parts.append(body[done:])
    return "".join(parts)


def _escaped(match: re.Match[str]) -> str:
    group = match.lastindex
    if group is None:
        char = _ESCAPES.get(match[0][1])
        if char is None:
            message = f"unknown escape '{match[0]}'; a backslash is written '\\\\'"
            raise Malformed(message, match.start() + 1)
        return char
    if group == 4:
        return ""
    code = int(match[group].lstrip("uU"), 8 if group == 2 else 16)
    if code > 0x10FFFF or 0xD800 <= code <= 0xDFFF:
        raise Malformed("this escape is not the code of a character", match.start() + 1)
    return chr(code)


def number_value(token: str) -> Term:
    """The value of a number token."""
    if token.startswith("0'"):
        char = token[2] if token[2] != "\\" else unquote(token[1:] + "'")
        if len(char) != 1:
            raise Malformed("expected a character after 0'")
        return ord(char)
    token = "".join(token.replace("_", "").split())
    if "'" in token:
        radix, digits = token.split("'")
        return _integer(digits, int(radix))
    if token[:2] in _RADIXES:
        return _integer(token[2:], _RADIXES[token[:2]])
    if token.isdigit():
        return _integer(token, 10)
    if "r" in token:
        top, bottom = token.split("r")
        if not bottom.strip("0"):
            raise Malformed("the denominator of a rational cannot be 0")
        ratio = Fraction(_integer(top, 10), _integer(bottom, 10))
        if ratio.denominator == 1:
            return ratio.numerator
        return ratio
    return _float(token)


def _float(token: str) -> float:
    if token.endswith(("Inf", "NaN")):
        if not token.startswith("1."):
            raise Malformed("the special floats are written 1.0Inf and 1.5NaN")
        return float(token[-3:])
    value = float(token)
    if math.isinf(value):
        raise Malformed("this number is too large for a float")
    return value


def _integer(digits: str, radix: int) -> int:
    """Converts by halves, so the recursion is as deep as the logarithm of the length."""
    if len(digits) > SAFE_DIGITS:
        half = len(digits) // 2
        high = multiply(_integer(digits[:-half], radix), power(radix, half))
        return high + _integer(digits[-half:], radix)
    try:
        return int(digits, radix)
    except ValueError:
        raise Malformed(f"this number has a digit that base {radix} lacks") from None


def negated(number: Term) -> Term:
    if isinstance(number, int):
        return -number
    if isinstance(number, float):
        return -number
    assert isinstance(number, Fraction)
    return -number


def format_number(number: Term) -> str:
    """An integer, float or rational, as it is written and read."""
    if isinstance(number, int):
        return _format_integer(number)
    if isinstance(number, float):
        return _format_float(number)
    assert isinstance(number, Fraction)
    return f"{_format_integer(number.numerator)}r{_format_integer(number.denominator)}"


def _format_integer(value: int) -> str:
    if value.bit_length() <= SAFE_BITS:
        return str(value)
    # The decimal module is quicker, but needs more stack than a small thread has.
    scales = [power(10, SAFE_DIGITS // 2)]
    while 2 * scales[-1].bit_length() - 1 <= value.bit_length():
        scales.append(multiply(scales[-1], scales[-1]))
    return ("-" if value < 0 else "") + _padded_digits(abs(value), scales, len(scales)).lstrip("0")


def _padded_digits(value: int, scales: list[int], level: int) -> str:
    """Converts by halves. Each of the scales is the square of the one before."""
    if level == 0:
        return str(value).rjust(SAFE_DIGITS // 2, "0")
    high, low = divide(value, scales[level - 1])
    return _padded_digits(high, scales, level - 1) + _padded_digits(low, scales, level - 1)


def _format_float(value: float) -> str:
    if math.isnan(value):
        return "1.5NaN"
    if math.isinf(value):
        return "1.0Inf" if value > 0 else "-1.0Inf"
    text = repr(value)
    if 1e15 <= abs(value) < 1e16 and text.endswith(".0"):
        digits = text[:-2].lstrip("-").rstrip("0")
        return f"{'-' if value < 0 else ''}{digits[0]}.{digits[1:] or '0'}e+15"
    if "e" not in text:
        return text
    mantissa, exponent = text.split("e")
    return f"{mantissa}{'' if '.' in mantissa else '.0'}e{exponent[0]}{exponent[1:].lstrip('0')}"


def quote_atom(name: str, unicode_escapes: bool = False) -> str:
    """An atom as writeq/1 gives it: in quotes only if it would not read back without."""
    if name == "[]" or name == "{}":
        return name
    if name and ord("a") <= ord(name[0]) <= ord("z") and name.isascii() and name.isidentifier():
        return name
    lexer = Lexer(name, 0)
    lexer.advance()
    if lexer.kind == NAME and len(lexer.token) == len(name) and name.isprintable():
        return name
    return quote_text(name, "'", unicode_escapes)


def quote_text(text: str, quote: str, unicode_escapes: bool = False) -> str:
    """Text between quotes, with escapes where it needs them."""
    text = text.replace("\\", "\\\\").replace(quote, "\\" + quote)
    if not text.isprintable():
        text = "".join([_spelling(char, unicode_escapes) for char in text])
    return quote + text + quote


def _spelling(char: str, unicode_escapes: bool) -> str:
    if char.isprintable():
        return char
    if char in _SPELLINGS:
        return _SPELLINGS[char]
    code = ord(char)
    if not unicode_escapes:
        return f"\\x{code:X}\\"
    return f"\\u{code:04X}" if code <= 0xFFFF else f"\\U{code:08X}"

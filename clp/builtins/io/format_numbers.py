"""The numeric directives of format/2. Integers and rationals are exact, whatever their size."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Final

from clp.kernel.big_integers import divide, multiply, power
from clp.kernel.stop import Stop
from clp.syntax.writer import format_number
from clp.terms.term import Term

_DIGITS: Final = "0123456789abcdefghijklmnopqrstuvwxyz"
_EXACT_IN_A_FLOAT: Final = 2**53


def decimal_text(value: int, decimals: int, separator: str = "", group: int = 3) -> str:
    """An integer with a point before its last decimals, and the digits before that in groups."""
    digits = format_number(abs(value)).rjust(decimals + 1, "0")
    size = len(digits) - decimals
    whole = digits[:size]
    if separator and 0 < group < size:
        ends = range((size - 1) % group + 1, size + 1, group)
        whole = separator.join([whole[max(end - group, 0) : end] for end in ends])
    return ("-" if value < 0 else "") + whole + ("." + digits[size:] if decimals else "")


def radix_text(value: int, radix: int, stop: Stop) -> str:
    if radix in (2, 8, 16):
        return format(value, {2: "b", 8: "o", 16: "x"}[radix])
    digits: list[str] = []
    rest = abs(value)
    while rest or not digits:
        stop.spend(1 + rest.bit_length() // 1024)
        digits.append(_DIGITS[rest % radix])
        rest //= radix
    return ("-" if value < 0 else "") + "".join(reversed(digits))


def float_text(number: Term, style: str, precision: int) -> str:
    """A number in C's style f, e or g. An exact one rounds half away from zero."""
    if isinstance(number, float):
        return format(number, f".{precision}{style}")
    assert isinstance(number, int | Fraction)
    top, bottom = abs(number.numerator), number.denominator
    sign = "-" if number < 0 else ""
    if style == "f":
        scaled = multiply(2 * top, power(10, precision))
        return sign + decimal_text(divide(scaled + bottom, 2 * bottom)[0], precision)
    if bottom == 1 and top < _EXACT_IN_A_FLOAT:
        return format(float(number), f".{precision}{style}")
    significant = precision + 1 if style == "e" else max(precision, 1)
    digits, exponent = _rounded(top, bottom, significant)
    if style == "g" and -4 <= exponent < significant:
        padded = "0" * max(-exponent, 0) + digits
        point = max(exponent, 0) + 1
        return sign + (padded[:point] + "." + padded[point:]).rstrip("0").rstrip(".")
    fraction = digits[1:] if style == "e" else digits[1:].rstrip("0")
    return sign + digits[0] + ("." if fraction else "") + fraction + "e" + format(exponent, "+03d")


def _rounded(top: int, bottom: int, significant: int) -> tuple[str, int]:
    """The leading digits of a positive ratio, and the power of ten of the first."""
    exponent = int((top.bit_length() - bottom.bit_length() - 1) * math.log10(2)) - 1
    while True:
        shift = significant - 1 - exponent
        above = multiply(top, power(10, max(shift, 0)))
        below = multiply(bottom, power(10, max(-shift, 0)))
        digits = format_number(divide(2 * above + below, 2 * below)[0])
        if len(digits) <= significant:
            return digits, exponent
        exponent += 1

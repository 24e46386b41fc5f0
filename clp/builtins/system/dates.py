"""Dates: converting time stamps, and writing them."""

# Not compiled: the work is done by the standard library.

from __future__ import annotations

import re
import time
from typing import TYPE_CHECKING

from clp.builtins.system.timing import seconds_of
from clp.kernel.signals import reraise_if_from_host
from clp.machine.core import Machine, Step
from clp.machine.natives import builtin, control
from clp.runtime.text_values import text_of
from clp.terms.errors import representation_error, type_error
from clp.terms.expect import expect_integer
from clp.terms.lists import make_list
from clp.terms.term import Struct, Term, Var, deref, is_atom, is_number, struct

if TYPE_CHECKING:
    from datetime import datetime


def _moment(stamp: float, west: int | None) -> datetime:
    """A stamp in the zone that lies `west` seconds behind UTC, by default the local one."""
    from datetime import UTC, datetime, timedelta, timezone

    try:
        zone = None if west is None else timezone(timedelta(seconds=-west))
        return (datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=stamp)).astimezone(zone)
    except (OverflowError, ValueError, OSError) as failure:
        reraise_if_from_host(failure)
        raise representation_error("time", "the year must be from 1 to 9999") from None


def _stamp(date: Term) -> tuple[float, int | None]:
    """The stamp and the zone of a date term. Fields out of their range carry over."""
    from calendar import timegm

    if not (isinstance(date, Struct) and date.name == "date" and date.arity in (3, 9)):
        raise type_error("date", date)
    fields = [deref(arg) for arg in date.args()] + [Var()] * 6
    year = expect_integer(fields[0])
    month, day, hour, minute = (
        default if isinstance(field, Var) else expect_integer(field)
        for field, default in zip(fields[1:5], (1, 1, 0, 0), strict=True)
    )
    second = 0.0 if isinstance(fields[5], Var) else seconds_of(fields[5])
    parts = (year + (month - 1) // 12, (month - 1) % 12 + 1, day, hour, minute, 0)
    try:
        if isinstance(fields[6], Var) and not is_atom(fields[7], "UTC"):
            return time.mktime((*parts, 0, 0, -1)) + second, None
        west = 0 if isinstance(fields[6], Var) else expect_integer(fields[6])
        return timegm(parts) + second + west, west
    except (OverflowError, ValueError):
        raise representation_error("time", "the year must be from 1 to 9999") from None


@builtin("date_time_stamp/2", safe=True)
def date_time_stamp(m: Machine, date: Term, stamp: Term) -> bool:
    """date_time_stamp(+Date, -Stamp): The stamp of date(Y,M,D) or date(Y,M,D,H,Mn,S,Off,Z,Dst)."""
    return m.unify(stamp, _stamp(date)[0])


@builtin("stamp_date_time/3", safe=True)
def stamp_date_time(m: Machine, stamp: Term, date: Term, zone: Term) -> bool:
    """stamp_date_time(+Stamp, -Date, +Zone): The date/9 in local, 'UTC' or seconds west of it."""
    seconds = seconds_of(stamp)
    if isinstance(zone, Var) or is_atom(zone, "local"):
        m.unify(zone, "local")
        at = _moment(seconds // 1, None)
        local = time.localtime(seconds // 1)
        place: list[Term] = [-local.tm_gmtoff, local.tm_zone, "true" if local.tm_isdst else "false"]
    else:
        west = 0 if is_atom(zone, "UTC") else expect_integer(zone)
        at = _moment(seconds // 1, west)
        place = [west, "UTC" if is_atom(zone, "UTC") else "-", "-"]
    clock = (at.hour, at.minute, at.second + seconds % 1)
    return m.unify(date, struct("date", at.year, at.month, at.day, *clock, *place))


@builtin("day_of_the_week/2", safe=True)
def day_of_the_week(m: Machine, date: Term, day: Term) -> bool:
    """day_of_the_week(+Date, -Day): Day is from 1 for Monday to 7 for Sunday."""
    return m.unify(day, _moment(*_stamp(date)).isoweekday())


@control("format_time/3", safe=True)
def format_time(m: Machine, sink: Term, pattern: Term, when: Term) -> Step:
    """format_time(+Sink, +Format, +StampOrDate): Write a time with the directives of strftime."""
    stamp, west = (seconds_of(when), None) if is_number(when) else _stamp(when)
    at = _moment(stamp, west)

    def field(match: re.Match[str]) -> str:
        if match[0] == "%:z":
            offset = at.strftime("%z")
            return f"{offset[:3]}:{offset[3:]}"
        if match[2] == "f":
            digits = int(match[1] or 6)
            return f"{at.microsecond:06}".ljust(digits, "0")[:digits]
        if match[2] == "s":
            return str(int(stamp // 1))
        return at.strftime("%a %b %e %H:%M:%S %Y" if match[2] == "+" else match[0])

    text = re.sub(r"%(?::z|(\d?)[EO]?([A-Za-z+%]))", field, text_of(pattern))
    return m.call(struct("format", sink, "~a", make_list([text])))

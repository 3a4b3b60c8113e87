"""Days, months, periods and times as people write them."""

import calendar
import re
from collections.abc import Iterable
from datetime import date, datetime, timedelta, timezone
from functools import lru_cache
from typing import NamedTuple

from compliance.events import kinds
from compliance.events.kinds import Unreadable
from compliance.market.hours import instants

_MONTHS = {
    name.casefold(): number
    for names in (calendar.month_name, calendar.month_abbr)
    for number, name in enumerate(names)
    if name
} | {"sept": 9}
_YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)|(\d{4})(\d\d)(\d\d)")
_YEAR_LAST = re.compile(r"(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)(?!\d)")
_CLOCK = re.compile(
    r"(?P<day>.*?)(?:^|[T\s:,]+)(?P<hour>\d\d?)(?::(?P<minute>\d\d)(?::(?P<second>\d\d)(?:\.0+)?)?|(?=\s*[AP]\.?M))"
    r"\s*(?P<half>[AP])?(?:\.?M\.?)?\s*\(?(?P<zone>E[DS]?T|EPT|UTC|GMT|Z|[-+]\d\d(?::?\d\d)?)?\)?",
    re.IGNORECASE,
)
_EXCEL_EPOCH = date(1899, 12, 30)
OFFSETS = {"EDT": -4, "EST": -5, "UTC": 0, "GMT": 0, "Z": 0}


def day_first(cells: Iterable[str], of_months: bool = False) -> bool | None:
    """Month first, unless some date can only be day first. None if nothing can settle it."""
    shown: set[bool] = set()
    dotted = False
    for cell in cells:
        if written := _YEAR_LAST.match(cell.strip()):
            first, second = int(written[1]), int(written[3])
            dotted |= written[2] == "."
            # A month is written as its first day.
            fits = (second == 1, first == 1) if of_months else (first <= 12, second <= 12)
            shown.update([fits[1]] if fits[0] != fits[1] else ())
    # Dates with dots are day first wherever they are usual, so month first is no safe default.
    return shown.pop() if len(shown) == 1 else None if shown or dotted else False


def _year(digits: str) -> int:
    year = int(digits)
    return year if len(digits) == 4 else year + (1900 if year >= 90 else 2000)


def _made(year: int, month: int, day: int) -> date:
    try:
        return kinds.Day().read(date(year, month, day))
    except Unreadable:
        raise
    except ValueError:
        raise Unreadable from None


@lru_cache(maxsize=16384)
def _date(text: str, swapped: bool | None) -> date:
    if written := _YEAR_FIRST.fullmatch(text):
        return _made(*(int(each) for each in written.groups() if each))
    if written := _YEAR_LAST.fullmatch(text):
        month, day = int(written[1]), int(written[3])
        if swapped is None and month != day:
            raise Unreadable(
                "dates that read only one way, such as 2026-07-14: this column does "
                "not show whether day or month comes first"
            )
        return _made(_year(written[4]), *((day, month) if swapped else (month, day)))
    if re.fullmatch(r"\d{5}", text):
        serial = _EXCEL_EPOCH + timedelta(int(text))
        return _made(serial.year, serial.month, serial.day)
    parts = re.findall(
        r"[a-z]+|\d+",
        re.sub(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(st|nd|rd|th)\b", "", text.casefold()),
    )
    numbers = [each for each in parts if each.isdecimal()]
    if (
        len(parts) == 3
        and len(numbers) == 2
        and (names := [each for each in parts[:2] if each in _MONTHS])
    ):
        day_text, year_text = numbers[::-1] if len(numbers[0]) == 4 else numbers
        if len(day_text) <= 2 and len(year_text) in (2, 4):
            return _made(_year(year_text), _MONTHS[names[0]], int(day_text))
    raise Unreadable


class Clock(NamedTuple):
    """A time as written. `minutes` since midnight reach 1,440 for 24:00."""

    day: date | None
    minutes: int
    second: int = 0
    zone: str = ""


def clock(text: str, swapped: bool | None) -> Clock:
    written = _CLOCK.fullmatch(text) if len(text) < 60 else None
    if not written:
        raise Unreadable
    hour, minute, second = (int(written[name] or 0) for name in ("hour", "minute", "second"))
    if written["half"]:
        if not 1 <= hour <= 12:
            raise Unreadable
        hour = hour % 12 + 12 * (written["half"] in "Pp")
    if minute > 59 or second > 59 or (hour, minute, second) > (24, 0, 0):
        raise Unreadable
    return Clock(
        _date(written["day"].strip(), swapped) if written["day"] else None,
        hour * 60 + minute,
        second,
        zone_named(written["zone"] or ""),
    )


def zone_named(text: str) -> str:
    """Empty for market time, whichever offset that has."""
    zone = text.strip().upper()
    if zone in ("", "ET", "EPT", "AMERICA/NEW_YORK"):
        return ""
    if zone not in OFFSETS and not re.fullmatch(r"[-+](0?\d|1[0-4])(:?[0-5]\d)?", zone):
        raise Unreadable("EDT, EST or an offset such as -05:00")
    return zone


def with_zone(local: datetime, zone: str) -> datetime:
    if zone in OFFSETS:
        return local.replace(tzinfo=timezone(timedelta(hours=OFFSETS[zone])))
    digits = zone[1:].replace(":", "")
    hours, minutes = (int(digits), 0) if len(digits) <= 2 else divmod(int(digits), 100)
    return local.replace(
        tzinfo=timezone(timedelta(hours=hours, minutes=minutes) * int(zone[0] + "1"))
    )


def day(text: str, swapped: bool | None) -> date:
    if ":" not in text:
        return _date(text[:60], swapped)
    written = clock(text, swapped)
    if written.day is None or written.minutes or written.second or written.zone:
        raise Unreadable("a day, with no time")
    return written.day


def time(text: str, swapped: bool | None) -> datetime:
    written = clock(text, swapped)
    if written.day is None:
        raise Unreadable
    local = datetime.combine(written.day, datetime.min.time()) + timedelta(
        minutes=written.minutes, seconds=written.second
    )
    if not written.zone:
        return local
    moment = with_zone(local, written.zone)
    if written.zone in ("EDT", "EST") and moment not in instants(local):
        raise Unreadable(f"the time zone of that day, which is not {written.zone}")
    return moment


def month(text: str, swapped: bool | None) -> str:
    parts = re.findall(r"[a-z]+|\d+", text[:60].casefold())
    if re.fullmatch(r"\d{6}", text):
        parts = [text[:4], text[4:]]
    if len(parts) != 2:
        first = day(text, swapped)
        if first.day != 1:
            # Excel reads a typed Jul-26 as 26 July of the current year.
            raise Unreadable("a month, or its first day")
        return f"{first:%Y-%m}"
    name, year = parts[::-1] if len(parts[0]) == 4 and parts[0].isdecimal() else parts
    if (
        not year.isdecimal()
        or len(year) not in ((2, 4) if name in _MONTHS else (4,))
        or not (name in _MONTHS or name.isdecimal())
    ):
        raise Unreadable
    return f"{_year(year)}-{_MONTHS.get(name) or int(name):02d}"


def _years(text: str) -> list[int]:
    digits = re.findall(r"\d+", text[:60])
    if not digits or any(len(each) not in (2, 4) for each in digits):
        raise Unreadable
    return [_year(each) for each in digits]


def period(text: str) -> str:
    seasons = re.findall("summer|winter", text.casefold())
    return "-".join([*seasons, *map(str, _years(text))])


def year(text: str) -> str:
    if re.search("summer|winter", text.casefold()):
        raise Unreadable
    return "-".join(map(str, _years(text)))

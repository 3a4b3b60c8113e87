"""Puts readings into the hours of their days, however their times are written."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise
from typing import Any

from compliance.events.kinds import Unreadable
from compliance.intake.tables import dates
from compliance.market.calendar import DAY
from compliance.market.hours import MARKET_TIME, hour_of, hours_of_day, instants, locate

_NUMBERED = re.compile(
    r"(he|hb|hr|h|hour[\s_]*(?:ending|beginning)?)?[\s_]*(\d\d?)(?:[.,]0+)?(?::00)?\s*(e[ds]t|[*xb]|\.1)?",
    re.IGNORECASE,
)
# NYISO's upload files give this number to the autumn hour that repeats.
REPEATED = 25
MINUTE = timedelta(minutes=1)


@dataclass(slots=True)
class Stamped:
    """One row's or one cell's readings, with their time as written."""

    line: int
    text: str
    day: date
    minutes: int
    zone: str
    repeated: bool
    ending: bool | None
    values: dict[str, Any]


class BadHour(Exception):
    def __init__(self, reading: Stamped, expected: str) -> None:
        super().__init__(expected)
        self.reading = reading


def stamped(
    line: int, text: str, day: date | None, zone: str, ending: bool | None, day_first: bool | None
) -> Stamped:
    repeated = dated = False
    if numbered := _NUMBERED.fullmatch(text):
        prefix, hour, mark = (
            re.sub(r"[\s_]", "", numbered[1] or "").lower(),
            int(numbered[2]),
            (numbered[3] or "").upper(),
        )
        ending = {"he": True, "hourending": True, "hb": False, "hourbeginning": False}.get(
            prefix, ending
        )
        minutes, repeated = hour * 60, hour == REPEATED or mark not in ("", "EDT", "EST")
        zone = mark if mark in ("EDT", "EST") else zone
        if hour > REPEATED:
            raise Unreadable
    else:
        written = dates.clock(text, day_first)
        if written.second or (day and written.day and abs(written.day - day) > DAY):
            raise Unreadable("the start or end of an hour or interval, on the row's day")
        day, minutes, zone = written.day or day, written.minutes, written.zone or zone
        dated = written.day is not None
    if day is None:
        raise Unreadable("a time with its date, or a day column beside it")
    if ending and not minutes and not dated:
        raise Unreadable("an hour ending from 1 to 24: midnight is 24:00")
    if ending is False and minutes == 1440:
        raise Unreadable("an hour beginning from 0 to 23, or 25 for the one that repeats")
    return Stamped(line, text, day, minutes, zone, repeated, ending, {})


class Series:
    """All the readings of one subject."""

    def __init__(self, readings: list[Stamped], in_kwh: bool) -> None:
        self.readings = readings
        self.step = math.gcd(60, *(each.minutes for each in readings))
        self.doubts: list[tuple[int, str]] = []
        if self.step not in ((5, 10, 15, 30, 60) if in_kwh else (60,)):
            odd = next(each for each in readings if each.minutes % 60)
            raise BadHour(
                odd,
                "a whole hour. Only meter data in kWh may come in "
                "intervals, of 5, 10, 15 or 30 minutes",
            )
        self.ending = self._marks_ends()

    def _marks_ends(self) -> bool:
        if said := {each.ending for each in self.readings} - {None}:
            if len(said) > 1:
                raise BadHour(self.readings[0], "hours that are all beginning or all ending")
            return bool(said.pop())
        times = [(each.day, each.minutes) for each in self.readings if not each.repeated]
        if not times:
            return False
        clock = {minutes for _, minutes in times}
        if {0, 1440} <= clock:
            raise BadHour(
                next(each for each in self.readings if each.minutes == 1440),
                "hours 0 to 23, or 1 to 24",
            )
        ends = 1440 in clock or (min(times)[1] == self.step and max(times)[1] == 0)
        if ends or (0 not in clock and not self.readings[0].zone):
            self.doubts.append(
                (
                    self.readings[0].line,
                    "the times are read as hour "
                    f"{'ending' if ends else 'beginning'}; the header does not say",
                )
            )
        return ends

    def _starts(self, reading: Stamped) -> Sequence[int]:
        """The intervals that the time can mean, in minutes since 1970."""
        if reading.repeated:
            found = _starts(reading.day, 120 if self.ending else 60, 60, self.ending, "")[1:]
            if not found or reading.minutes not in (REPEATED * 60, 120 if self.ending else 60):
                raise BadHour(reading, "a repeated hour only on the day that the clocks go back")
            return found
        return _starts(reading.day, reading.minutes, self.step, self.ending, reading.zone)

    def _placed(self) -> dict[int, Stamped]:
        placed: dict[int, Stamped] = {}
        ordered, unmarked = self._forwards(), []
        for before, reading in zip([None, *ordered], ordered, strict=False):
            starts = self._starts(reading)
            given = any(each is not None for each in reading.values.values())
            free = [start for start in starts if start not in placed]
            if (
                self.ending
                and reading.minutes == REPEATED * 60
                and before
                and before.minutes == 1440
                and given
            ):
                raise BadHour(
                    reading,
                    "the repeated hour to follow hour ending 2, or be marked EST. "
                    "After 24 it may mean the day's last hour",
                )
            if not free and given:
                raise BadHour(
                    reading,
                    "an hour that is not given twice"
                    if starts
                    else "a time that exists on that day, in that time zone",
                )
            if free:
                placed[free[0]] = reading
                unmarked += [starts] if starts[1:] and reading.minutes != 60 * self.ending else []
        self._check_order(placed, unmarked)
        return placed

    def _forwards(self) -> list[Stamped]:
        """A file that runs newest first has the second of the two autumn hours first too."""
        times = [(each.day, each.minutes) for each in self.readings if not each.repeated]
        within_days = [(a, b) for a, b in pairwise(times) if a[0] == b[0]]
        backwards = sum(a > b for a, b in within_days) > sum(a < b for a, b in within_days)
        return self.readings[::-1] if backwards else self.readings

    def _check_order(self, placed: dict[int, Stamped], unmarked: list[Sequence[int]]) -> None:
        for day in {locate(starts[0] // 60)[0] for starts in unmarked}:
            that_day = [
                start
                for start in placed
                if locate(start // 60)[0] == day and not placed[start].repeated
            ]
            twins = [
                start for starts in unmarked for start in starts if locate(start // 60)[0] == day
            ]
            first = next(placed[start] for start in twins if start in placed)
            if that_day != sorted(that_day) and not any(each.repeated for each in placed.values()):
                raise BadHour(
                    first,
                    "the day's rows in order of time, or the two autumn hours marked EDT and EST",
                )
            if any(start not in placed for start in twins):
                self.doubts.append(
                    (
                        first.line,
                        f"{day} has the hour from 01:00 twice, and only the first is given",
                    )
                )

    def days(self) -> Iterator[tuple[int, date, dict[str, list[Any]]]]:
        """Each day's first line and hourly lists.

        An hour that lacks an interval is left unreported.
        """
        by_day: dict[date, tuple[int, dict[str, dict[int, list[Any]]]]] = {}
        for start, reading in self._placed().items():
            day, index = locate(start // 60)
            fields = by_day.setdefault(day, (reading.line, defaultdict(dict)))[1]
            for name, value in reading.values.items():
                fields[name].setdefault(index, []).extend([] if value is None else [value])
        for day, (line, fields) in by_day.items():
            whole, hours = 60 // self.step, range(len(hours_of_day(day)))
            lists = {
                name: [_sum(parts[i]) if len(parts.get(i, ())) == whole else None for i in hours]
                for name, parts in fields.items()
            }
            if any(0 < len(each) < whole for parts in fields.values() for each in parts.values()):
                self.doubts.append(
                    (line, f"an hour of {day} lacks some of its intervals, and is left unreported")
                )
            yield line, day, lists


def _sum(parts: list[Any]) -> Any:
    return parts[0] if len(parts) == 1 else sum(map(Decimal, parts))


@lru_cache(maxsize=65536)
def _starts(day: date, minutes: int, step: int, ending: bool, zone: str) -> tuple[int, ...]:
    written = datetime.combine(day, time()) + minutes * MINUTE
    back = step * MINUTE if ending else timedelta()
    if zone:
        found = [dates.with_zone(written, zone) - back]
        offsets = {each.astimezone(MARKET_TIME).tzname() for each in (found[0], found[0] + back)}
        found = found if zone not in ("EDT", "EST") or zone in offsets else []
    else:
        # At a clock change an end is written either as the clock then reads, or as its start plus
        # one step.
        found = [*instants(written - back), *(each - back for each in instants(written))]
    starts = {hour_of(each) * 60 + each.astimezone(MARKET_TIME).minute for each in found}
    return tuple(sorted(start for start in starts if start % step == 0))

"""Months, Capability Periods, Capability Years and business days."""

from collections.abc import Iterator
from datetime import date, timedelta
from functools import cache
from typing import NamedTuple

import holidays

DAY = timedelta(days=1)


class Span(NamedTuple):
    """A run of months by `Month.number`, with both ends included."""

    first: int
    last: int

    def overlaps(self, other: "Span") -> bool:
        return self.first <= other.last and other.first <= self.last

    def joined(self, other: "Span") -> "Span":
        return Span(min(self.first, other.first), max(self.last, other.last))

    @classmethod
    def of_days(cls, first: date, last: date | None) -> "Span":
        return cls(month_number(first), month_number(last) if last else ALWAYS.last)


ALWAYS = Span(0, 32_000)


def month_number(day: date) -> int:
    return day.year * 12 + day.month - 1


class Term(str):
    """Whole months under the name that events give them."""

    __slots__ = ()

    @property
    def span(self) -> Span:
        raise NotImplementedError

    @property
    def months(self) -> list["Month"]:
        return list(_months(self.span))

    @property
    def first_day(self) -> date:
        return _first_day(self.span.first)

    @property
    def last_day(self) -> date:
        return _first_day(self.span.last + 1) - DAY

    def holds(self, day: date) -> bool:
        first, last = self.span
        return first <= month_number(day) <= last


class Month(Term):
    """`2026-07`."""

    __slots__ = ()

    @staticmethod
    @cache
    def numbered(number: int) -> "Month":
        return Month(f"{number // 12:04d}-{number % 12 + 1:02d}")

    @staticmethod
    def of(day: date) -> "Month":
        return Month.numbered(month_number(day))

    @property
    def number(self) -> int:
        return self.span.first

    @property
    def span(self) -> Span:
        return _month_span(self)

    @property
    def days(self) -> list[date]:
        return list(days_from(self.first_day, self.last_day))

    @property
    def period(self) -> "Period":
        return _period_of(self)

    @property
    def year(self) -> "Year":
        return Year.of(self.first_day)

    def shifted(self, months: int) -> "Month":
        return Month.numbered(self.number + months)


class Period(Term):
    """A Capability Period: `summer-2026` (May to October) or `winter-2026-2027`."""

    __slots__ = ()

    @staticmethod
    def of(day: date) -> "Period":
        start = day.year if day.month >= 5 else day.year - 1
        return Period(f"summer-{start}" if 5 <= day.month <= 10 else f"winter-{start}-{start + 1}")

    @property
    def span(self) -> Span:
        first = int(self[7:11]) * 12 + (4 if self.startswith("summer") else 10)
        return Span(first, first + 5)

    def shifted(self, periods: int) -> "Period":
        return Month.numbered(self.span.first + 6 * periods).period


class Year(Term):
    """A Capability Year: `2026-2027` (May to April)."""

    __slots__ = ()

    @staticmethod
    def of(day: date) -> "Year":
        start = day.year if day.month >= 5 else day.year - 1
        return Year(f"{start}-{start + 1}")

    @property
    def span(self) -> Span:
        first = int(self[:4]) * 12 + 4
        return Span(first, first + 11)


def term(name: str) -> Term:
    """The month, Capability Period or Capability Year of that name; a day gives its month."""
    if name[0].isalpha():
        return Period(name)
    return Year(name) if len(name) == len("2026-2027") else Month(name[:7])


@cache
def _month_span(month: str) -> Span:
    number = int(month[:4]) * 12 + int(month[5:]) - 1
    return Span(number, number)


@cache
def _period_of(month: Month) -> Period:
    return Period.of(month.first_day)


@cache
def _months(span: Span) -> tuple[Month, ...]:
    return tuple(map(Month.numbered, range(span.first, span.last + 1)))


@cache
def _first_day(number: int) -> date:
    return date(number // 12, number % 12 + 1, 1)


def days_from(first: date, last: date) -> Iterator[date]:
    return map(date.fromordinal, range(first.toordinal(), last.toordinal() + 1))


@cache
def _federal_holidays(year: int) -> frozenset[date]:
    return frozenset(holidays.country_holidays("US", years=year))


def business_days_after(day: date, count: int) -> date:
    """Counts weekdays that are not US federal holidays."""
    while count:
        day += DAY
        if day.weekday() < 5 and day not in _federal_holidays(day.year):
            count -= 1
    return day

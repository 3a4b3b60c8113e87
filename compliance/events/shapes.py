"""Events that share a way of saying when."""

from collections.abc import Callable, Iterable, Iterator
from datetime import date, datetime, timedelta
from functools import lru_cache
from typing import TYPE_CHECKING

from compliance.events.base import Event, Fault
from compliance.market import words
from compliance.market.calendar import Month, Period, Span, Year
from compliance.market.hours import common, day_of, hours_of_day, hours_touched


@lru_cache(maxsize=4096)
def _month_of(day: date) -> Span:
    return Month.of(day).span


# Each event declares these fields itself, in the order that its form and table show them.


class OnDay(Event, kw_only=True):
    if TYPE_CHECKING:
        day: date

    @property
    def span(self) -> Span:
        return _month_of(self.day)

    @property
    def happened(self) -> date:
        return self.day

    def touches(self, day: date) -> bool:
        return day == self.day


class InMonth(Event, kw_only=True):
    if TYPE_CHECKING:
        month: Month

    @property
    def span(self) -> Span:
        return self.month.span


class InPeriod(Event, kw_only=True):
    if TYPE_CHECKING:
        period: Period

    @property
    def span(self) -> Span:
        return self.period.span


class InYear(Event, kw_only=True):
    if TYPE_CHECKING:
        year: Year

    @property
    def span(self) -> Span:
        return self.year.span


class OverDays(Event, kw_only=True):
    if TYPE_CHECKING:
        first_day: date
        last_day: date | None

    @property
    def span(self) -> Span:
        return Span.of_days(self.first_day, self.last_day)

    def touches(self, day: date) -> bool:
        return self.first_day <= day <= (self.last_day or date.max)

    def faults(self) -> Iterator[Fault]:
        if self.last_day and self.last_day < self.first_day:
            yield Fault("last_day", "a day that is not before the first day")


class OverHours(Event, kw_only=True):
    if TYPE_CHECKING:
        start: datetime
        end: datetime | None

    @property
    def hours(self) -> range:
        return hours_touched(self.start, self.end)

    @property
    def last_day(self) -> date | None:
        return day_of(self.end - timedelta.resolution) if self.end else None

    @property
    def span(self) -> Span:
        return Span.of_days(day_of(self.start), self.last_day)

    @property
    def when(self) -> str:
        if self.end and day_of(self.end) == day_of(self.start):
            return f"on {words.moment(self.start)} to {words.clock(self.end)}"
        until = f"to {words.moment(self.end)}" if self.end else "with no end yet"
        return f"from {words.moment(self.start)} {until}"

    def touches(self, day: date) -> bool:
        return bool(common(self.hours, hours_of_day(day)))

    def faults(self) -> Iterator[Fault]:
        if self.end and self.end <= self.start:
            yield Fault("end", "a time after the start")


def peak_hour_faults(
    hours: Iterable[datetime], fits: Callable[[date], bool], within: str
) -> Iterator[Fault]:
    for each in hours:
        if each.minute or each.second or each.microsecond or not fits(day_of(each)):
            yield Fault(
                "hours", f"the starts of hours in {within}, which {words.moment(each)} is not"
            )
            return

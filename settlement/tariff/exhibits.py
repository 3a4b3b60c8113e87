"""Helpers for the tables and charts of a working."""

from collections.abc import Iterable
from datetime import date
from functools import lru_cache

from compliance.market import words
from compliance.market.hours import hours_of_day, start_of
from compliance.market.quantities import Exact, rounded


def plotted(values: Iterable[Exact | None]) -> list[str | None]:
    return [
        None
        if value is None
        else str(value)
        if type(value) is int
        else f"{rounded(value, 3).normalize():f}"
        for value in values
    ]


@lru_cache(maxsize=1024)
def hour_labels(day: date) -> list[str]:
    return [words.clock(start_of(hour)) for hour in hours_of_day(day)]

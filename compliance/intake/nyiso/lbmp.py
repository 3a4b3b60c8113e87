"""NYISO's real-time LBMP, by the hour or by dispatch interval. Both are in local time."""

import re
from collections import defaultdict
from collections.abc import Iterator
from datetime import date, datetime, timedelta
from decimal import ROUND_HALF_UP, Decimal, localcontext
from functools import lru_cache
from typing import NamedTuple

from compliance.events import kinds
from compliance.events.capacity import Lbmp
from compliance.intake.problems import BadFile
from compliance.intake.reading import Record
from compliance.intake.tables import dates, numbers
from compliance.intake.tables.grid import Table
from compliance.market.hours import (
    HOUR,
    day_of,
    hour_of,
    hours_of_day,
    instants,
    locate,
    start_of,
    with_offset,
)
from compliance.market.quantities import Number

COLUMNS = ("Time Stamp", "Name", "LBMP ($/MWHr)")
_PRICE = kinds.Quantity("$/MWh", places=6, least=-(10**9))
# Dispatch runs every five minutes or sooner, and forecasts come every fifteen.
_LONGEST_DISPATCH = timedelta(minutes=9)
_LONGEST_GAP = timedelta(minutes=20)


class _Priced(NamedTuple):
    line: int
    moment: datetime
    price: Number


def recognises(table: Table) -> bool:
    return "lbmpmwhr" in table.names


def read(table: Table) -> Iterator[Record]:
    reading, name = table.reading, table.reading.source.casefold()
    if re.search(r"damlbmp|(?<![a-z])dam(?![a-z])|day.?ahead", name):
        raise BadFile(
            "by its name this holds Day-Ahead prices. The tariff uses the real-time "
            "LBMP: download the rtlbmp or realtime file"
        )
    series = _by_location(table)
    intervals = any(
        each.moment.minute or each.moment.second for prices in series.values() for each in prices
    )
    if not intervals and not re.search(r"rtlbmp|real.?time", name):
        reading.warn(
            0,
            "this is taken as real-time prices. Only its name could tell it "
            "from Day-Ahead, and that does not say",
        )
    unfinished: set[date] = set()
    for location, prices in series.items():
        hours = _from_intervals(prices) if intervals else _from_hours(prices)
        days: dict[date, tuple[int, list[Number | None]]] = {}
        for hour, (line, price) in hours.items():
            day, index = locate(hour)
            days.setdefault(day, (line, [None] * len(hours_of_day(day))))[1][index] = price
        for day, (line, hourly) in days.items():
            unfinished.update([day] if None in hourly else ())
            yield (
                line,
                {"type": Lbmp.type_name(), "location": location, "day": day, "price": hourly},
            )
    for day in sorted(unfinished):
        reading.warn(0, f"{day} is not whole in this file, so only its finished hours are recorded")


def _by_location(table: Table) -> dict[str, list[_Priced]]:
    stamp, name, lbmp = map(table.column, COLUMNS)
    zone = table.column("Time Zone") if "timezone" in table.names else None
    rows = list(table.rows())
    mark = numbers.decimal_mark({row[lbmp] for _, row in rows}, table.grid.delimiter)
    day_first = dates.day_first({row[stamp] for _, row in rows})
    series: dict[str, list[_Priced]] = defaultdict(list)
    for line, row in rows:
        earlier, column = series[row[name].strip()], stamp
        try:
            moments = _moments(
                row[stamp].strip() + ("" if zone is None else f" {row[zone].strip()}"), day_first
            )
            # The repeated autumn hour is told apart only by its order.
            moment = next(
                (each for each in moments if not earlier or each > earlier[-1].moment), None
            )
            if moment is None:
                raise kinds.Unreadable("a time that exists, and is later than this location's last")
            column = lbmp
            earlier.append(
                _Priced(line, moment, _PRICE.read_plain(numbers.number(row[lbmp], _PRICE, mark)))
            )
        except kinds.Unreadable as error:
            expected = _PRICE.expected if column == lbmp else "a time, such as 11/03/2024 01:00"
            table.reading.error(
                line, table.headers[column], row[column], error.expected or expected
            )
    return {location: prices for location, prices in series.items() if prices}


@lru_cache(maxsize=16384)
def _moments(text: str, day_first: bool | None) -> list[datetime]:
    written = dates.time(text if ":" in text else f"{text} 00:00", day_first)
    return [written] if written.tzinfo else instants(written)


def _from_hours(prices: list[_Priced]) -> dict[int, tuple[int, Number]]:
    """A file fetched in mid-day already has a row for the hour that is still running."""
    hours = {hour_of(each.moment): (each.line, each.price) for each in prices}
    return {
        hour: each
        for hour, each in hours.items()
        if hour + 1 in hours or hour == hours_of_day(locate(hour)[0])[-1]
    }


def _from_intervals(prices: list[_Priced]) -> dict[int, tuple[int, Number]]:
    """Each stamp ends an interval. An hour's price is their mean, weighted by their length."""
    real = len(prices)
    while real > 1 and prices[real - 1].moment - prices[real - 2].moment > _LONGEST_DISPATCH:
        real -= 1
    # The first forecast can follow so soon that it looks like a dispatch.
    prices = prices[: real - 1] if real < len(prices) else prices
    hours: dict[int, tuple[int, list[tuple[Number, int]]]] = {}
    start = None
    for line, end, price in prices:
        if start is None or end - start > _LONGEST_GAP:
            midnight = with_offset(start_of(hours_of_day(day_of(end))[0]))
            start = midnight if end - midnight <= _LONGEST_DISPATCH else end
        while start < end:
            hour = hour_of(start)
            length = min(end, with_offset(start_of(hour + 1))) - start
            hours.setdefault(hour, (line, []))[1].append((price, length.seconds))
            start += length
    return {
        hour: (line, _mean(parts))
        for hour, (line, parts) in hours.items()
        if sum(seconds for _, seconds in parts) == HOUR.seconds
    }


def _mean(parts: list[tuple[Number, int]]) -> Decimal:
    """About one hour in thirteen comes to an exact half cent.

    NYISO's hourly file rounds those either way. Weights in days, summed in twenty pairs of
    digits, round them as it does, in all but one of the 32,775 hours compared.
    """
    with localcontext(prec=100, rounding=ROUND_HALF_UP):
        total = Decimal(0)
        for price, seconds in parts:
            total = _twenty_pairs(total + _twenty_pairs(price * _in_days(seconds)))
        return _twenty_pairs(total / _in_days(HOUR.seconds)).quantize(Decimal("0.01"))


def _in_days(seconds: int) -> Decimal:
    return _twenty_pairs(Decimal(seconds) / 86_400)


def _twenty_pairs(value: Decimal) -> Decimal:
    return value.quantize(Decimal(1).scaleb(2 * (value.adjusted() // 2 - 19)))

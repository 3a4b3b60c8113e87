"""NYISO's masked generator bids: a row for each generator, market and hour, stamped in UTC."""

from collections.abc import Iterator
from datetime import UTC, date, datetime
from functools import lru_cache
from typing import Any

from compliance.events import kinds
from compliance.events.fields import MW
from compliance.intake.reading import Record
from compliance.intake.tables.grid import Table
from compliance.market.hours import hour_of, hours_of_day, locate
from compliance.market.quantities import Number

COLUMNS = (
    "Masked Gen ID",
    "Date Time",
    "Duration",
    "Market",
    "Upper Oper Limit",
    "Emer Oper Limit",
)


def recognises(table: Table) -> bool:
    return "maskedgenid" in table.names


def read(table: Table) -> Iterator[Record]:
    reading = table.reading
    generator, stamp, duration, market, normal, emergency = map(table.column, COLUMNS)
    # A generator's day is scattered through the file, so days are gathered and rows are not kept.
    days: dict[tuple[str, date], tuple[int, set[int], list[Any], list[Any]]] = {}
    for line, cells in table.rows():
        if (name := cells[market].strip().upper()) != "DAM":
            if name != "HAM":
                reading.error(line, "Market", name, "DAM or HAM")
            continue
        if cells[duration].strip() != "1":
            reading.error(line, "Duration", cells[duration].strip(), "1, a bid for one hour")
            continue
        if not (located := _locate(cells[stamp])):
            reading.error(line, "Date Time", cells[stamp].strip(), "an hour, as 01DEC2019:05:00:00")
            continue
        day, index = located
        key = (cells[generator].strip(), day)
        if key not in days:
            hours = len(hours_of_day(day))
            days[key] = (line, set(), [None] * hours, [None] * hours)
        _, seen, normals, emergencies = days[key]
        if index in seen:
            reading.error(line, "Date Time", cells[stamp].strip(), "one Day-Ahead row for an hour")
        seen.add(index)
        for column, limits in ((normal, normals), (emergency, emergencies)):
            if text := cells[column].strip():
                try:
                    limits[index] = _limit(text)
                except kinds.Unreadable:
                    reading.error(line, table.headers[column], text, MW.expected)
    for (resource, day), (line, _, normals, emergencies) in days.items():
        limits_given = {"uol_mw": normals, "emergency_uol_mw": emergencies}
        yield line, {"type": "bid", "resource": resource, "day": day, **limits_given}


@lru_cache(maxsize=16384)
def _locate(stamp: str) -> tuple[date, int] | None:
    try:
        moment = datetime.strptime(stamp.strip(), "%d%b%Y:%H:00:00").replace(tzinfo=UTC)
    except ValueError:
        return None
    return locate(hour_of(moment)) if kinds.FIRST_YEAR <= moment.year <= kinds.LAST_YEAR else None


@lru_cache(maxsize=65536)
def _limit(text: str) -> Number:
    return MW.read_plain(text)

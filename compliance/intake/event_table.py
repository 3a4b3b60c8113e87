"""A table of events: a field a column, and a row an event or an hour."""

from collections.abc import Iterator
from typing import Any

from compliance.events import kinds
from compliance.events.base import Event
from compliance.events.catalogue import FACT_TYPES
from compliance.events.parsing import did_you_mean
from compliance.intake.problems import BadFile
from compliance.intake.reading import Reading, Record
from compliance.intake.table import Table
from compliance.market import words
from compliance.market.hours import clock_hours

_HOUR = kinds.Quantity(places=0, most=23)


def read(table: Table, reading: Reading) -> Iterator[Record]:
    for name in table.names:
        table.column(name)
    named = {} if "type" in table.names else {"type": reading.type_name or _type_from(table)}
    records = (
        (
            line,
            named | {n: cell for n, cell in zip(table.names, cells, strict=True) if cell.strip()},
        )
        for line, cells in table.rows
    )
    return _gather_hours(records, reading) if "hour" in table.names else records


def _type_from(table: Table) -> str:
    given = set(table.names) - {"hour"}
    fitting = [
        name
        for name, event_type in FACT_TYPES.items()
        if {f.name for f in event_type.fields().values() if f.required} <= given
        and given <= event_type.fields().keys()
    ]
    if len(fitting) == 1:
        return fitting[0]
    if fitting:
        message = f"these columns fit {words.listed(fitting)}"
    else:
        message = "these columns fit no type of event" + _nearest(given)
    raise BadFile(f"{message}. Name the type in a type column or with --type", table.header_line)


def _nearest(given: set[str]) -> str:
    name, event_type = max(
        FACT_TYPES.items(), key=lambda each: len(given & each[1].fields().keys())
    )
    fields = event_type.fields()
    if not given & fields.keys():
        return ""
    faults = [
        f"has no {each[:40]}{did_you_mean(each, fields)}" for each in sorted(given - fields.keys())
    ]
    faults += [f"needs {f.name}" for f in fields.values() if f.required and f.name not in given]
    return f"; the nearest is {name}, which {words.listed(faults[:5])}"


def _gather_hours(records: Iterator[Record], reading: Reading) -> Iterator[Record]:
    """`hour` is the hour beginning. The autumn hour that repeats is told apart by row order."""
    days: dict[tuple[str, ...], tuple[Record, set[int]]] = {}
    for line, fields in records:
        event_type = FACT_TYPES.get(fields.get("type", ""), Event)
        hourly = [n for n, f in event_type.fields().items() if isinstance(f.kind, kinds.EachHour)]
        if not hourly:
            yield line, fields
            continue
        day = _cell(kinds.Day(), "day", fields.get("day"), line, reading)
        hour = _cell(_HOUR, "hour", fields.pop("hour", None), line, reading)
        if day is None or hour is None:
            continue
        clock = clock_hours(day)
        key = tuple(fields.get(name, "").strip() for name in ("type", *event_type.key_fields))
        once = {name: value for name, value in fields.items() if name not in hourly}
        (_, gathered), seen = days.setdefault(key, ((line, once), set()))
        index = next((i for i, each in enumerate(clock) if each == hour and i not in seen), None)
        if index is None:
            reading.error(line, "hour", hour, f"an hour of {day} that no row above has given")
            continue
        seen.add(index)
        for name, value in fields.items():
            if name in hourly:
                gathered.setdefault(name, [None] * len(clock))[index] = value
            elif gathered.setdefault(name, value) != value:
                reading.error(line, name, value, "the same value in every row of the day")
    yield from (record for record, _ in days.values())


def _cell(kind: kinds.Kind, name: str, value: Any, line: int, reading: Reading) -> Any:
    try:
        return kind.read(value)
    except kinds.Unreadable as error:
        reading.error(line, name, value, error.expected or kind.expected)
        return None

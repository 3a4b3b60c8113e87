"""An event's fields in words, beside those of the version before it."""

from dataclasses import dataclass
from typing import Any

from compliance.events.base import Event
from compliance.events.fields import readings
from compliance.events.kinds import EachHour
from compliance.market import words
from compliance.market.hours import hours_of_day, start_of


@dataclass(frozen=True)
class Shown:
    label: str
    value: str
    was: str | None = None


def _comparable(event: Event, before: Event | None) -> Event:
    return before if before and type(before) is type(event) else event


def fields_of(event: Event, before: Event | None = None) -> list[Shown]:
    before = _comparable(event, before)
    shown = []
    for name, field in event.fields().items():
        now, was = getattr(event, name), getattr(before, name)
        if now is not None or was is not None:
            texts = ["—" if each is None else field.kind.show(each) for each in (now, was)]
            shown.append(Shown(field.label, texts[0], texts[1] if now != was else None))
    return shown


def hours_of(event: Event, before: Event | None = None) -> dict[str, Any] | None:
    """A table of the hourly fields, if any varies or was changed."""
    before = _comparable(event, before)
    fields = {
        name: field
        for name, field in event.fields().items()
        if isinstance(field.kind, EachHour)
        and any(isinstance(getattr(each, name), tuple) for each in (event, before))
    }
    if not fields or not event.happened:
        return None
    hours = hours_of_day(getattr(event, "day", event.happened))
    columns = []
    for name in fields:
        now, was = (
            [
                "—" if v is None else words.number(v)
                for v in readings(getattr(each, name), len(hours))
            ]
            for each in (event, before)
        )
        columns.append([Shown("", a, b if a != b else None) for a, b in zip(now, was, strict=True)])
    return {
        "labels": [
            f"{f.label} ({f.kind.item.unit})"
            for f in fields.values()
            if isinstance(f.kind, EachHour)
        ],
        "rows": [
            (words.clock(start_of(hour)), cells)
            for hour, *cells in zip(hours, *columns, strict=True)
        ],
    }

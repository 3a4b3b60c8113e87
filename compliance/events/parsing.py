"""From the fields that a file, form or request gave, to a checked and normalised event."""

import difflib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from compliance.events.base import Event, Field
from compliance.events.catalogue import EVENT_TYPES
from compliance.events.kinds import EachHour, Unreadable
from compliance.market.hours import hours_of_day


@dataclass(frozen=True)
class BadField:
    field: str
    value: Any
    expected: str


class BadEvent(ValueError):
    def __init__(self, fields: list[BadField]) -> None:
        super().__init__("; ".join(f"{each.field}: expected {each.expected}" for each in fields))
        self.fields = fields


def did_you_mean(name: str, known: Iterable[str]) -> str:
    by_lower = {each.lower(): each for each in known}
    if name.isdecimal() and (
        padded := [each for each in by_lower if each.lstrip("0") == name.lstrip("0")]
    ):
        return f" (did you mean {padded[0]}? A spreadsheet drops an id's leading zeros)"
    close = difflib.get_close_matches(name.lower()[:100], by_lower, n=1)
    return f" (did you mean {by_lower[close[0]]}?)" if close else ""


def event_type_named(name: Any) -> type[Event]:
    if isinstance(name, str) and name in EVENT_TYPES:
        return EVENT_TYPES[name]
    hint = did_you_mean(name, EVENT_TYPES) if isinstance(name, str) else ""
    raise BadEvent([BadField("type", name, f"a type of event{hint or ', such as bid'}")])


def parse(given: Mapping[str, Any]) -> Event:
    """Raises `BadEvent` with every field that is wrong, not only the first."""
    event_type = event_type_named(given.get("type"))
    fields = event_type.fields()
    required, hourly = _layout(event_type)
    values: dict[str, Any] = {}
    bad: list[BadField] = []
    for name, value in given.items():
        field = fields.get(name)
        if field is None:
            # `log` is the envelope that `export` adds.
            if name not in ("type", "log"):
                expected = f"no such field in {event_type.type_name()}{did_you_mean(name, fields)}"
                bad.append(BadField(name, value, expected))
        elif value is not None and not (isinstance(value, str) and not value.strip()):
            try:
                value = field.kind.read(value)
            except Unreadable as error:
                shown = value if error.value is None else error.value
                bad.append(BadField(name, shown, error.expected or field.kind.expected))
            else:
                if value != field.default:
                    values[name] = value
    for field in required:
        if field.name not in values and all(each.field != field.name for each in bad):
            bad.append(BadField(field.name, None, field.kind.expected))
    if "day" in values:
        for field in hourly:
            _fit_to_day(field, values, bad)
    if not bad:
        event = event_type(**values)
        bad = [BadField(name, given.get(name), expected) for name, expected in event.faults()]
        if not bad:
            return event
    raise BadEvent(bad)


@cache
def _layout(event_type: type[Event]) -> tuple[list[Field], list[Field]]:
    fields = event_type.fields().values()
    return (
        [field for field in fields if field.required],
        [field for field in fields if isinstance(field.kind, EachHour)],
    )


def _fit_to_day(field: Field, values: dict[str, Any], bad: list[BadField]) -> None:
    value = values.get(field.name)
    if not isinstance(value, tuple):
        return
    hours = len(hours_of_day(values["day"]))
    if len(value) != hours:
        expected = f"{hours} values, one for each hour of {values['day']}"
        bad.append(BadField(field.name, f"{len(value)} values", expected))
    elif value.count(value[0]) == hours:
        if value[0] is not None:
            values[field.name] = value[0]
        elif not field.required:
            del values[field.name]

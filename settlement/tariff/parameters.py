"""The dated, cited figures of `parameters.toml`."""

import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

from compliance.events import kinds
from compliance.events.parameters import ParameterChange
from compliance.events.parsing import did_you_mean
from compliance.intake.problems import Place, Report
from compliance.market import words
from compliance.shelf import Shelf


class _Step(kinds.Quantity):
    @property
    def expected(self) -> str:
        return "a number of MW above 0, with at most 3 decimals"

    def read(self, value: Any) -> Any:
        if not (step := super().read(value)):
            raise kinds.Unreadable
        return step


class _DayOfYear(kinds.Kind):
    expected = "a month and day, such as 12-01"

    def read(self, value: Any) -> tuple[int, int]:
        # A year with no 29 February, so that every year has the day.
        day = kinds.Day().read(f"2001-{value}")
        return day.month, day.day

    def show(self, value: tuple[int, int]) -> str:
        return words.day(date(2001, *value)).removesuffix(" 2001")

    def write(self, value: tuple[int, int]) -> str:
        return "{:02d}-{:02d}".format(*value)


_KINDS: dict[str, kinds.Kind] = {
    "number": kinds.Quantity(places=6, most=1000),
    "step": _Step("MW"),
    "hour": kinds.Quantity(places=0, most=23),
    "flag": kinds.Flag(),
    "dollars": kinds.Quantity("$", places=2),
    "count": kinds.Quantity(places=0, least=1, most=1000),
    "day_of_year": _DayOfYear(),
}


@dataclass(frozen=True)
class Value:
    value: Any
    since: date | None
    change: ParameterChange | None = None


@dataclass(frozen=True)
class Parameter:
    name: str
    title: str
    section: str
    kind: kinds.Kind
    shipped: tuple[Value, ...]

    def timeline(self, changes: Sequence[ParameterChange]) -> list[Value]:
        """By date. On one date, an officer's change comes after the shipped value, and wins."""
        changed = [Value(self.kind.read(each.value), each.first_day, each) for each in changes]
        return sorted([*self.shipped, *changed], key=lambda each: each.since or date.min)

    def on(self, day: date, changes: Sequence[ParameterChange] = ()) -> Value | None:
        values = self.timeline(changes) if changes else self.shipped
        return next((each for each in reversed(values) if (each.since or day) <= day), None)


def _load() -> dict[str, Parameter]:
    found = {}
    for name, entry in tomllib.loads(Path(__file__).with_suffix(".toml").read_text()).items():
        kind = _KINDS[entry["kind"]]
        values = tuple(
            Value(kind.read(each["value"]), each.get("from")) for each in entry["values"]
        )
        found[name] = Parameter(name, entry["title"], entry["section"], kind, values)
    return found


PARAMETERS = _load()


def check_change(change: ParameterChange, shelf: Shelf, place: Place, report: Report) -> None:
    parameter = PARAMETERS.get(change.parameter)
    if parameter is None:
        expected = f"the name of a parameter{did_you_mean(change.parameter, PARAMETERS)}"
        report.error(place, "parameter", change.parameter, expected)
        return
    try:
        parameter.kind.read(change.value)
    except kinds.Unreadable:
        report.error(place, "value", change.value, parameter.kind.expected)

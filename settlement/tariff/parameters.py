"""The dated, cited figures of `parameters.toml`."""

import tomllib
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

from compliance.events import kinds


class _Step(kinds.Quantity):
    @property
    def expected(self) -> str:
        return "a number of MW above 0, with at most 3 decimals"

    def read(self, value: Any) -> Any:
        if not (step := super().read(value)):
            raise kinds.Unreadable
        return step


_KINDS: dict[str, kinds.Kind] = {
    "number": kinds.Quantity(places=6, most=1000),
    "step": _Step("MW"),
    "hour": kinds.Quantity(places=0, most=23),
    "flag": kinds.Flag(),
}


@dataclass(frozen=True)
class Value:
    value: Any
    since: date | None


@dataclass(frozen=True)
class Parameter:
    name: str
    title: str
    section: str
    kind: kinds.Kind
    shipped: tuple[Value, ...]

    def on(self, day: date) -> Value | None:
        return next((each for each in reversed(self.shipped) if (each.since or day) <= day), None)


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

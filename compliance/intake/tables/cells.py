"""A cell, as the clean value that its field takes. What it cannot be sure of, it refuses."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from typing import Any

from compliance.events import kinds
from compliance.events.kinds import Unreadable
from compliance.intake.tables import dates, numbers
from compliance.intake.tables.grid import squashed
from compliance.market.calendar import Month, Period
from compliance.market.places import ZONE_NAMES

_FLAGS = dict.fromkeys(("true", "yes", "y", "t", "1", "x"), True) | dict.fromkeys(
    ("false", "no", "n", "f", "0"), False
)
_OTHER_NAMES = {
    "G-J": ("GHIJ", "G-J Locality"),
    "NYC": ("New York City",),
    "LI": ("Long Island", "LONGIL"),
    "NYCA": ("Rest of State", "ROS"),
} | {zone: (f"Zone {zone}", *names) for zone, names in ZONE_NAMES.items()}
_EXCEL_ERROR = re.compile(r"#(N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!|#+)")


@dataclass(frozen=True)
class Habits:
    """How one column is written, as the whole of its table shows."""

    decimal_mark: str | None = "."
    day_first: bool | None = False
    in_percent: bool = False


def items(cell: str, kind: kinds.Kind) -> list[str]:
    """A list in one cell.

    Only names and months are parted by commas: numbers and times hold them.
    """
    text = cell.strip()
    bracketed = text[:1] + text[-1:] == "[]"
    text = text[1:-1] if bracketed else text
    if re.search(r"[;|\n]", text):
        parts = re.split(r"[;|\n]", text)
    elif (
        bracketed
        or not isinstance(kind, kinds.Quantity | kinds.Time)
        or re.search(r":\d\d\s*,", text)
    ):
        parts = text.split(",")
    else:
        return [cell]
    return [each.strip().strip("\"'") if bracketed else each for each in parts]


def figures_in(cells: Iterable[str], kind: kinds.Kind) -> Iterable[str]:
    inner = getattr(kind, "item", None)
    return cells if inner is None else (each for cell in cells for each in items(cell, inner))


def value(cell: str, kind: kinds.Kind, habits: Habits) -> Any:
    """None for an empty cell."""
    text = cell.strip()
    if not text or (
        text.casefold() == "null" and not isinstance(kind, kinds.Text | kinds.Identifier)
    ):
        return None
    if text[0] == "#" and _EXCEL_ERROR.fullmatch(text):
        raise Unreadable("a value, and not one of Excel's errors")
    match kind:
        case kinds.Quantity():
            return numbers.number(cell, kind, habits.decimal_mark, habits.in_percent)
        case kinds.EachHour() | kinds.Several():
            values = [value(each, kind.item, habits) for each in items(cell, kind.item)]
            return values[0] if isinstance(kind, kinds.EachHour) and len(values) == 1 else values
        case kinds.Identifier():
            return _identifier(_unguarded(text))
        case kinds.Day():
            return dates.day(text, habits.day_first)
        case kinds.Time():
            return dates.time(text, habits.day_first)
        case kinds.Named(term=term):
            return (
                dates.month(text, habits.day_first)
                if term is Month
                else dates.period(text)
                if term is Period
                else dates.year(text)
            )
        case kinds.Choice():
            return _choices(kind).get(squashed(text), text)
        case kinds.Flag():
            return _FLAGS.get(text.casefold(), text)
    return _unguarded(text)


def _unguarded(text: str) -> str:
    """Without what keeps a spreadsheet from running it, or from dropping its zeros."""
    guarded = re.fullmatch(r"""="(.*)"|'([=+\-@].*|\d+)""", text, re.DOTALL)
    return (guarded[1] or guarded[2] or "") if guarded else text


def _identifier(text: str) -> str:
    if re.fullmatch(r"\d([.,]\d+)?E\+\d+", text, re.IGNORECASE):
        raise Unreadable(
            "an id: Excel has turned this one into a number and lost "
            "digits. Format the column as text"
        )
    whole = re.fullmatch(r"(\d+)[.,]0+", text)
    return whole[1] if whole else text


@cache
def _choices(kind: kinds.Choice) -> dict[str, str]:
    return {
        squashed(name): choice
        for choice, label in kind.labels.items()
        for name in (*_OTHER_NAMES.get(choice, ()), label, choice)
    }

"""Numbers as people write them: with a currency, a percent sign, thousands, or a decimal comma."""

import re
from collections.abc import Iterable
from decimal import Decimal

from compliance.events import kinds
from compliance.events.kinds import Unreadable
from compliance.intake.tables.grid import Figure

_PLAIN = re.compile(r"[0-9]+")
_DRESS = re.compile(
    r"(?P<open>\()?(?P<sign>[-+−])?\s*(?P<dollar>(?:US)?\$)?\s*(?P<late_open>\()?"
    r"(?P<late_sign>[-−])?(?P<digits>[0-9.,][0-9.,'’\s]*(?:[eE][-+]?[0-9]{1,3})?)"
    r"\s*(?P<unit>%|\$|[a-zA-Z]+)?(?P<close>\))?"
)
# What each decimal mark allows: plain digits or groups of three, then any decimals and exponent.
_WRITTEN = {
    mark: re.compile(
        rf"(?:[0-9]*|[1-9][0-9]{{0,2}}(?:[{other}'’ ][0-9]{{3}})+)"
        rf"(?:[{mark}][0-9]*)?(?:[eE][-+]?[0-9]+)?"
    )
    for mark, other in ((".", ","), (",", "."))
}


def _marks(digits: str) -> list[str]:
    return [
        mark
        for mark, written in _WRITTEN.items()
        if written.fullmatch(digits) and re.match("[.,]?[0-9]", digits)
    ]


def _digits(dressed: re.Match[str]) -> str:
    return re.sub(r"\s", " ", dressed["digits"].strip())


def decimal_mark(cells: Iterable[str], delimiter: str) -> str | None:
    """From the numbers that can be read only one way. None if 1,234 could be either."""
    shown: set[str] = set()
    for cell in cells:
        if (
            ("," in cell or "." in cell)
            and len(cell) < 50
            and not isinstance(cell, Figure)
            and (dressed := _DRESS.fullmatch(cell.strip()))
        ):
            marks = _marks(_digits(dressed))
            shown.update(marks if len(marks) == 1 else ())
    if shown:
        return shown.pop() if len(shown) == 1 else None
    return None if delimiter == ";" else "."


def number(cell: str, kind: kinds.Quantity, mark: str | None, in_percent: bool = False) -> str:
    """As plain digits. `in_percent` is for a column whose header says so."""
    text = cell.strip()
    if _PLAIN.fullmatch(text) and not in_percent:
        return text
    dressed = _DRESS.fullmatch(text) if len(text) < 50 else None
    if not dressed or bool(dressed["open"] or dressed["late_open"]) != bool(dressed["close"]):
        raise Unreadable
    value = Decimal(_plain(_digits(dressed), "." if isinstance(cell, Figure) else mark))
    negative = [
        each
        for each in (dressed["close"], dressed["sign"], dressed["late_sign"])
        if each and each != "+"
    ]
    unit = "$" if dressed["dollar"] else dressed["unit"] or ("%" if in_percent else "")
    if unit == "%" and not kind.unit and kind.places:
        value = value.scaleb(-2)
    elif negative[1:] or unit.casefold() not in ("", kind.unit.partition("/")[0].casefold()):
        raise Unreadable
    return str(-value if negative else value)


def _plain(digits: str, mark: str | None) -> str:
    marks = _marks(digits)
    if not marks:
        raise Unreadable
    if len(marks) > 1 and mark is None and re.search("[.,]", digits):
        raise Unreadable(
            "a number that reads only one way: drop the thousands "
            "separator, or add a 0 to the decimals"
        )
    mark = mark if mark in marks else marks[0]
    return re.sub(rf"[^0-9eE+\-{mark}]", "", digits).replace(",", ".")

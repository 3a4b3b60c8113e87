"""Tables on their way out to a spreadsheet, where text must stay text."""

import csv
import io
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from operator import attrgetter
from typing import Any

import xlsxwriter

from compliance.market.hours import MARKET_TIME

Cell = str | int | Decimal | date | None
Rows = Iterable[Sequence[Cell]]
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_FORMULA = ("=", "+", "-", "@", "\t", "\r", "\n")


def _as_text(cell: Cell) -> Cell:
    """A spreadsheet runs a CSV cell that starts like a formula; an apostrophe keeps it text."""
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip(" ").startswith(_FORMULA) else cell


def as_csv(rows: Rows) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(
        [_as_text(cell) for cell in row] for row in rows
    )
    return text.getvalue()


def as_xlsx(sheets: Mapping[str, Rows]) -> bytes:
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"constant_memory": True}) as book:
        bold, day, money = (
            book.add_format(each)
            for each in ({"bold": True}, {"num_format": "d mmm yyyy"}, {"num_format": "#,##0.00"})
        )
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            widths: dict[int, int] = {}
            sheet.freeze_panes(1, 0)
            for y, row in enumerate(rows):
                for x, cell in enumerate(row):
                    if isinstance(cell, str):
                        sheet.write_string(y, x, cell, None if y else bold)
                    elif isinstance(cell, date):
                        sheet.write_datetime(y, x, cell, day)
                    elif cell is not None:
                        in_cents = isinstance(cell, Decimal) and cell.as_tuple().exponent == -2
                        sheet.write_number(y, x, cell, money if in_cents else None)
                    widths[x] = max(widths.get(x, 10), min(len(str(cell)), 70))
            for x, width in widths.items():
                sheet.set_column(x, x, width + 3)
    return buffer.getvalue()


def rows_of(items: Iterable[Any], columns: Mapping[str, str]) -> Iterator[Sequence[Cell]]:
    """`columns` gives each header the dotted name of an attribute, or of a method to call."""
    yield list(columns)
    getters = [attrgetter(name) for name in columns.values()]
    for item in items:
        yield [cell_of(value() if callable(value := get(item)) else value) for get in getters]


def cell_of(value: Any) -> Cell:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, datetime):
        return value.astimezone(MARKET_TIME).isoformat(" ", "minutes")
    if isinstance(value, list | tuple):
        return "; ".join(map(str, value))
    return value if value is None or isinstance(value, int | Decimal | date) else str(value)

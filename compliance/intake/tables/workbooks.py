"""Excel's sheets as grids.

Cell formats are read too, since 78.5% is stored as 0.785 and 007 as 7.
"""

import io
import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import partial
from typing import IO, Any

import openpyxl
import xlrd
from openpyxl.utils import range_boundaries

from compliance.intake import limits
from compliance.intake.problems import BadFile
from compliance.intake.tables.grid import Figure, Grid, Row

# A merged range: its first and last row, counted from 1, and its column, counted from 0.
Merged = list[tuple[int, int, int]]
_UNCOMPUTED = re.compile(
    rb"<(?:\w+:)?c "
    rb'r="(\w+)"(?![^>]*t="str")[^>]*><(?:\w+:)?f[^>]*?(?:/>|>[^<]*</(?:\w+:)?f>)(?:<(?:\w+:)?v '
    rb"?/>|<v></v>)?</"
)
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="(\w+:\w+)"')


@contextmanager
def _readable() -> Iterator[None]:
    """These libraries raise whatever a damaged file happens to trip."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except BadFile:
        raise
    except Exception as error:
        raise BadFile(
            "the workbook is damaged, or has a password "
            f"({str(error)[:80] or type(error).__name__})"
        ) from None


def from_xlsx(stream: IO[bytes]) -> list[Grid]:
    with _readable():
        book = openpyxl.load_workbook(stream, read_only=True, data_only=True, keep_links=False)
        return [
            Grid(partial(_rows, partial(_xlsx_rows, sheet), _survey(sheet)), sheet=sheet.title)
            for sheet in book.worksheets
        ]


def _survey(sheet: Any) -> Merged:
    """What openpyxl does not tell when it streams: merged cells, and formulas with no value."""
    with sheet._get_source() as source:
        xml = source.read()
    if uncomputed := _UNCOMPUTED.search(xml):
        raise BadFile(
            f"cell {uncomputed[1].decode()} of sheet {sheet.title} has a formula with "
            "no value. Open the file in Excel and save it"
        )
    bounds = (range_boundaries(each.decode()) for each in _MERGED.findall(xml))
    return [(top, bottom, left - 1) for left, top, _, bottom in bounds if left and top and bottom]


def _xlsx_rows(sheet: Any) -> Iterator[list[str]]:
    # Some programs state the sheet's size wrongly, and rows would be lost.
    sheet.reset_dimensions()
    for row in sheet.iter_rows():
        yield ["" if cell.value is None else _text(cell.value, cell.number_format) for cell in row]


def from_xls(stream: IO[bytes]) -> list[Grid]:
    stream.seek(0)
    with _readable():
        book = xlrd.open_workbook(
            file_contents=stream.read(),
            formatting_info=True,
            logfile=io.StringIO(),
            ragged_rows=True,
        )
        return [
            Grid(
                partial(
                    _rows,
                    partial(_xls_rows, book, sheet),
                    [(top + 1, bottom, left) for top, bottom, left, _ in sheet.merged_cells],
                ),
                sheet=sheet.name,
            )
            for sheet in book.sheets()
        ]


def _xls_rows(book: Any, sheet: Any) -> Iterator[list[str]]:
    def text(cell: Any) -> str:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code[cell.value])
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return _text(bool(cell.value), "")
        if cell.ctype not in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            return str(cell.value)
        style = book.format_map[book.xf_list[cell.xf_index].format_key].format_str or ""
        if cell.ctype == xlrd.XL_CELL_NUMBER:
            return _text(cell.value, style)
        return _text(
            timedelta(cell.value)
            if cell.value <= 1
            else xlrd.xldate_as_datetime(cell.value, book.datemode),
            style,
        )

    return ([text(cell) for cell in row] for row in sheet.get_rows())


def _rows(read: Callable[[], Iterator[list[str]]], merged: Merged) -> Iterator[Row]:
    starting: dict[int, list[tuple[int, int]]] = {}
    for top, bottom, column in merged:
        starting.setdefault(top, []).append((column, bottom))
    carried: dict[int, tuple[str, int]] = {}
    rows = enumerate(_guarded(read), 1)
    for line, cells in rows:
        while cells and not cells[-1].strip():
            cells.pop()
        if line > limits.SHEET_ROWS or len(cells) > limits.COLUMNS:
            raise BadFile(
                f"the sheet is over the limit of {limits.SHEET_ROWS:,} rows "
                f"or {limits.COLUMNS:,} columns",
                line,
            )
        # A cell that is merged downwards holds for each of its rows.
        carried = {column: each for column, each in carried.items() if line <= each[1]}
        for column, (text, _) in carried.items() if cells else ():
            cells += [""] * (column + 1 - len(cells))
            cells[column] = text
        carried |= {
            column: (cells[column], bottom)
            for column, bottom in starting.get(line, ())
            if column < len(cells)
        }
        if cells:
            yield line, cells


def _guarded(read: Callable[[], Iterator[list[str]]]) -> Iterator[list[str]]:
    with _readable():
        rows = read()
    while True:
        with _readable():
            row = next(rows, None)
        if row is None:
            return
        yield row


def _text(value: Any, style: str) -> str:
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, int | float):
        # Excel keeps fifteen digits. Any beyond them are the noise of its binary fractions.
        number = Decimal(f"{value:.15g}")
        if "%" in re.sub(r'"[^"]*"|\\.', "", style):
            return Figure(f"{(number * 100).normalize():f}%")
        padded = re.fullmatch("0{2,}", style) and number == number.to_integral()
        return Figure(f"{number:f}".zfill(len(style) if padded else 0))
    if isinstance(value, time):
        value = datetime.combine(date.min, value) - datetime.min
    if isinstance(value, timedelta):
        minutes = round(value / timedelta(minutes=1))
        return f"{minutes // 60:02d}:{minutes % 60:02d}"
    if isinstance(value, datetime):
        return (value + timedelta(milliseconds=500)).isoformat(timespec="seconds")
    return str(value)

"""CSV and its kin. The delimiter is the one that makes a header of some line."""

import csv
import re
from collections.abc import Container, Iterator
from contextlib import suppress
from itertools import islice

from compliance.intake import limits
from compliance.intake.problems import BadFile
from compliance.intake.tables.grid import TITLE_ROWS, Grid, Row, best_header
from compliance.intake.text import Text

csv.field_size_limit(limits.LINE_CHARACTERS)


def grid(text: Text, known: Container[str]) -> Grid:
    opening = list(islice(text.lines(), 4 * TITLE_ROWS))
    declared = re.match(r'"?sep=(.)"?[\s,;]*$', opening[0], re.IGNORECASE) if opening else None
    delimiter = (
        declared[1]
        if declared and declared[1] in ",;\t|"
        else max(",;\t|", key=lambda each: _fit(opening, each, known))
    )
    return Grid(lambda: _rows(text.lines(), delimiter), delimiter)


def _fit(opening: list[str], delimiter: str, known: Container[str]) -> int:
    rows: list[Row] = []
    with suppress(BadFile):
        rows.extend(islice(_rows(iter(opening), delimiter), TITLE_ROWS))
    return best_header(rows, known)[0]


def _rows(lines: Iterator[str], delimiter: str) -> Iterator[Row]:
    reader = csv.reader(lines, delimiter=delimiter, strict=True, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if cells and (cells[0].strip() or "".join(cells).strip()) and cells != ["\x1a"]:
                yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        raise BadFile(f"cannot be read as CSV: check the quotation marks ({error})", line) from None

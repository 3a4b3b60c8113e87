"""A table as its readers see it: a header and numbered rows."""

import csv
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from compliance.intake.problems import BadFile
from compliance.intake.reading import Reading

Row = tuple[int, list[str]]


@dataclass(frozen=True)
class Table:
    header_line: int
    names: list[str]
    rows: Iterator[Row]

    def column(self, name: str) -> int:
        if self.names.count(name) > 1:
            raise BadFile(f"two columns are named {name}", self.header_line)
        return self.names.index(name)


def plain_name(header: str) -> str:
    return re.sub(r"[^a-z0-9]+", "_", header.lower()).strip("_")


def from_csv(lines: Iterable[str], reading: Reading) -> Table:
    rows = _rows(lines, reading)
    line, header = next(rows, (0, []))
    return Table(line, [plain_name(cell) for cell in header], rows)


def _rows(lines: Iterable[str], reading: Reading) -> Iterator[Row]:
    reader = csv.reader(lines, strict=True)
    width = 0
    try:
        for cells in reader:
            if not any(map(str.strip, cells)):
                continue
            width = width or len(cells)
            if len(cells) == width:
                yield reader.line_num, cells
            else:
                message = f"found {len(cells)} cells, expected {width} as in the header"
                reading.bad_line(reader.line_num, message)
    except csv.Error as error:
        raise BadFile(f"cannot be read as CSV ({error})", reader.line_num) from None

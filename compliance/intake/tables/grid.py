"""Rows of cells, from any kind of file, and the table that is found among them."""

import re
from collections.abc import Callable, Container, Iterator
from dataclasses import dataclass
from itertools import islice

from compliance.intake import limits
from compliance.intake.problems import BadFile
from compliance.intake.reading import Reading

Row = tuple[int, list[str]]
TITLE_ROWS = 50
_TOTAL = re.compile(r"(grand |sub-?)?totals?\b.{0,30}|sum(me)?:?", re.IGNORECASE)
_FIGURE = re.compile(r"[-+−($\s]*[\d.,'\s]*[%)\s]*")


class Figure(str):
    """A cell that a workbook held as a number, so its point is certainly a decimal point."""

    __slots__ = ()


@dataclass(frozen=True)
class Grid:
    """`rows` starts from the top each time. `delimiter` is empty for a sheet."""

    rows: Callable[[], Iterator[Row]]
    delimiter: str = ""
    sheet: str = ""


def squashed(text: str) -> str:
    """A header or a choice, whatever its case, spacing and punctuation."""
    return re.sub(r"[\W_]+", "", text.casefold())


def without_unit(header: str) -> str:
    return re.sub(r"[(\[].*?[)\]]", "", header)


def _name(header: str, known: Container[str]) -> str:
    return next(
        (each for each in (squashed(header), squashed(without_unit(header))) if each in known), ""
    )


def best_header(rows: list[Row], known: Container[str]) -> tuple[int, Row | None]:
    """The first row that has the most known names, and how many."""

    def score(row: Row) -> int:
        return len(
            {
                name
                for cell in row[1][: limits.COLUMNS]
                for name in [_name(cell[:100], known)]
                if name
            }
        )

    best = max(rows, key=score, default=None)
    return (score(best), best) if best else (0, None)


class Table:
    def __init__(self, grid: Grid, header: Row, known: int, reading: Reading) -> None:
        self.grid, self.known, self.reading = grid, known, reading
        self.header_line, self._header = header
        if len(self._header) > limits.COLUMNS:
            raise BadFile(
                f"the table is over the limit of {limits.COLUMNS:,} columns", self.header_line
            )
        self.headers = [cell.strip() for cell in self._header]
        while self.headers and not self.headers[-1]:
            self.headers.pop()
        self.names = [squashed(cell) for cell in self.headers]

    @classmethod
    def find(cls, grid: Grid, known: Container[str], reading: Reading) -> "Table | None":
        score, header = best_header(list(islice(grid.rows(), TITLE_ROWS)), known)
        return cls(grid, header, score, reading) if header and score else None

    def column(self, title: str) -> int:
        name = squashed(title)
        if self.names.count(name) != 1:
            fault = "there are two columns" if name in self.names else "it needs a column"
            raise BadFile(f"{fault} named {title}", self.header_line)
        return self.names.index(name)

    def rows(self, quiet: bool = False) -> Iterator[Row]:
        """The rows under the header, each at least as wide as it. `quiet` is for a look ahead."""
        width, header, header_line = len(self.headers), self._header, self.header_line
        whole = len(header)
        for line, cells in self.grid.rows():
            if line <= header_line or cells == header:
                continue
            first = cells[0].lstrip()
            # The common case comes first, since it runs for every row of a very large file.
            if (
                len(cells) == whole == width
                and first
                and first[0] not in "TtGgSs#"
                and cells[-1] + "".join(cells[1:3])
            ):
                yield line, cells
            elif fault := self._not_a_row(cells, width):
                if not quiet:
                    (self.reading.warn if fault.startswith("left out") else self.reading.bad_line)(
                        line, fault
                    )
            else:
                yield line, cells + [""] * (width - len(cells))

    def _not_a_row(self, cells: list[str], width: int) -> str:
        first, *rest = [cell.strip() for cell in cells if cell.strip()]
        if _TOTAL.fullmatch(first) and all(_FIGURE.fullmatch(each[:100]) for each in rest):
            return "left out the totals row"
        if (not rest and " " in first and width > 1) or (
            first.startswith("# ") and len(cells) != width
        ):
            return f"left out the remark “{first[:40]}”"
        if any(cell.strip() for cell in cells[width:]) or (
            self.grid.delimiter and len(cells) < width
        ):
            return f"found {len(cells)} cells, expected {width} as in the header"
        return ""

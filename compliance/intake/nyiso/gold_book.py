"""The Gold Book's table of existing generating facilities, as participants, resources and ratings.

Capacity is sold by PTID, so the units that share one become one resource, with their sum.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from itertools import islice
from typing import NamedTuple

from compliance.events import kinds
from compliance.events.fields import MW
from compliance.intake.problems import BadFile
from compliance.intake.reading import Reading, Record
from compliance.intake.tables import numbers
from compliance.intake.tables.grid import TITLE_ROWS, Grid, Row, squashed

_KINDS = {"WT": "wind", "PV": "solar", "ES": "storage", "PS": "storage"}
# The words that each column's header holds, over its several rows.
_COLUMNS = {
    "owner": ("owner",),
    "station": ("station",),
    "zone": ("zone",),
    "ptid": ("ptid",),
    "type": ("unittype",),
    "summer capability": ("capability", "sum"),
    "summer CRIS": ("cris", "sum"),
    "winter capability": ("capability", "win"),
    "winter CRIS": ("cris", "win"),
}
_RATINGS = list(_COLUMNS)[5:]


class _Unit(NamedTuple):
    line: int
    owner: str
    station: str
    zone: str
    kind: str
    mw: list[Decimal]


def header_of(grid: Grid) -> list[Row] | None:
    """The header's rows, if this is the unit table."""
    rows = list(islice(grid.rows(), TITLE_ROWS))
    last = next(
        (
            i
            for i, (_, cells) in enumerate(rows)
            if {"ptid", "sum", "win"} <= set(map(squashed, cells))
        ),
        None,
    )
    return (
        None
        if last is None
        else [row for row in rows[max(last - 3, 0) : last + 1] if sum(map(bool, row[1])) > 2]
    )


def _columns(header: list[Row]) -> tuple[dict[str, int], int]:
    width = max(len(cells) for _, cells in header)
    padded = [cells + [""] * (width - len(cells)) for _, cells in header]
    stacked = ["".join(squashed(cells[index]) for cells in padded) for index in range(width)]
    # A heading that is merged over summer and winter stands only in summer's column.
    for index in range(1, width):
        if stacked[index] == "win":
            stacked[index] = stacked[index - 1].removesuffix("sum") + "win"
    found = {}
    for name, (word, *season) in _COLUMNS.items():
        matching = [
            index
            for index, text in enumerate(stacked)
            if word in text and text.endswith("".join(season))
        ]
        if len(matching) != 1:
            raise BadFile(
                f"the Gold Book's unit table needs one column for the {name}", header[-1][0]
            )
        found[name] = matching[0]
    if not (year := re.search(r"(?:19|20)\d\d", stacked[found["summer capability"]])):
        raise BadFile("the header of the capability columns does not give their year", header[0][0])
    return found, int(year[0])


def _units(
    grid: Grid, header: list[Row], columns: dict[str, int], reading: Reading
) -> dict[str, list[_Unit]]:
    units = defaultdict(list)
    for line, cells in grid.rows():
        cell = {
            name: cells[index].strip() if index < len(cells) else ""
            for name, index in columns.items()
        }
        lettered = all(len(each.strip()) <= 1 for each in cells)
        if line <= header[-1][0] or lettered or not (cell["ptid"] or cell["zone"]):
            continue
        mw = []
        for name in _RATINGS:
            try:
                mw.append(Decimal(MW.read(numbers.number(cell[name], MW, "."))))
            except kinds.Unreadable:
                reading.error(line, name, cell[name], MW.expected)
        if len(mw) == len(_RATINGS):
            units[cell["ptid"]].append(
                _Unit(
                    line,
                    " ".join(cell["owner"].split()),
                    cell["station"],
                    cell["zone"],
                    _KINDS.get(cell["type"], "generator"),
                    mw,
                )
            )
    return units


def read(grid: Grid, header: list[Row], reading: Reading) -> Iterator[Record]:
    columns, year = _columns(header)
    owners = set()
    for ptid, units in _units(grid, header, columns, reading).items():
        line, main = units[0].line, max(units, key=lambda each: each.mw)
        if len({(each.owner, each.zone) for each in units}) > 1:
            reading.warn(
                line,
                f"PTID {ptid} has more than one owner or zone; it takes those of "
                f"its largest unit, on line {main.line}",
            )
        if main.owner not in owners:
            owners.add(main.owner)
            yield main.line, {"type": "participant", "participant": main.owner, "name": main.owner}
        kind = main.kind if all(each.kind == main.kind for each in units) else "generator"
        name = " ".join(main.station.split()) + (f" and {len(units) - 1} more" if units[1:] else "")
        yield (
            line,
            {
                "type": "resource",
                "resource": ptid,
                "ptid": ptid,
                "name": name,
                "participant": main.owner,
                "kind": kind,
                "zone": main.zone,
            },
        )
        sums = [sum(column) for column in zip(*(each.mw for each in units), strict=True)]
        for month, (dmnc, cris) in ((f"{year}-05", sums[:2]), (f"{year}-11", sums[2:])):
            yield (
                line,
                {
                    "type": "rating",
                    "resource": ptid,
                    "month": month,
                    "dmnc_mw": dmnc,
                    "cris_mw": cris,
                },
            )
    reading.warn(0, "the Gold Book gives no CAF or derating factor, so these ratings take 1 and 0")

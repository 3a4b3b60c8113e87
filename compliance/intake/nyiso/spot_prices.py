"""Spot auction prices: a row a month, a column a locality."""

from collections.abc import Iterator

from compliance.intake.reading import Reading, Record
from compliance.intake.table import Table

_LOCALITIES = {"nyca": "NYCA", "ghij": "G-J", "g_j": "G-J", "nyc": "NYC", "li": "LI"}


def recognises(table: Table) -> bool:
    return "month" in table.names and any(name in _LOCALITIES for name in table.names)


def read(table: Table, reading: Reading) -> Iterator[Record]:
    columns = {table.column(name): _LOCALITIES[name] for name in table.names if name in _LOCALITIES}
    if others := [name for name in table.names if name not in (*_LOCALITIES, "month")]:
        reading.warn(table.header_line, f"these columns are not read: {', '.join(others)}")
    for line, cells in table.rows:
        month = cells[table.column("month")].strip()
        if month.count("-") == 2:
            month = month.removesuffix("-01")
        for column, locality in columns.items():
            # An empty cell is a price that is not posted, never a price of zero.
            if price := cells[column].strip():
                yield (
                    line,
                    {"type": "spot_price", "locality": locality, "month": month, "price": price},
                )

"""Spot auction prices: a row a month, a column a locality."""

from collections.abc import Iterator

from compliance.events import kinds
from compliance.events.capacity import SpotPrice
from compliance.intake.reading import Record
from compliance.intake.tables import cells, dates, numbers
from compliance.intake.tables.grid import Table, squashed, without_unit

LOCALITIES = {
    "nyca": "NYCA",
    "ghij": "G-J",
    "gj": "G-J",
    "gjlocality": "G-J",
    "nyc": "NYC",
    "li": "LI",
}
COLUMNS = ("Month", *LOCALITIES)


def _localities(table: Table) -> dict[int, str]:
    names = (squashed(without_unit(each[:100])) for each in table.headers)
    return {index: LOCALITIES[name] for index, name in enumerate(names) if name in LOCALITIES}


def recognises(table: Table) -> bool:
    return "month" in table.names and "participant" not in table.names and bool(_localities(table))


def read(table: Table) -> Iterator[Record]:
    reading, month, prices = table.reading, table.column("Month"), _localities(table)
    if len(set(prices.values())) < len(prices):
        reading.bad_line(table.header_line, "two columns name the same locality")
    if others := [
        each for index, each in enumerate(table.headers) if each and index not in (month, *prices)
    ]:
        reading.warn(table.header_line, f"left out what is no locality: {', '.join(others)[:200]}")
    rows = list(table.rows())
    habits = cells.Habits(
        numbers.decimal_mark(
            (row[index] for _, row in rows for index in prices), table.grid.delimiter
        ),
        dates.day_first((row[month] for _, row in rows), of_months=True),
    )
    if habits.day_first:
        reading.warn(
            table.header_line, "the months are read day first, since they can be read no other way"
        )
    for line, row in rows:
        # An empty cell is a price that is not posted, never a price of zero.
        for index in (each for each in prices if row[each].strip()):
            fields = {"type": "spot_price", "locality": prices[index]}
            for name, column in (("month", month), ("price", index)):
                kind = SpotPrice.fields()[name].kind
                try:
                    fields[name] = cells.value(row[column], kind, habits)
                except kinds.Unreadable as error:
                    reading.error(
                        line, table.headers[column], row[column], error.expected or kind.expected
                    )
                    break
            else:
                yield line, fields

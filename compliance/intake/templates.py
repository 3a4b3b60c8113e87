"""A blank table for each type of event, with example rows.

Together they are a very small market.
"""

from collections.abc import Collection, Iterator
from pathlib import Path

from compliance.events import codec
from compliance.events.catalogue import FACT_TYPES
from compliance.spreadsheets import Cell, as_xlsx, cell_of

EXAMPLES = [
    codec.from_json(line)
    for line in (Path(codec.__file__).parent / "examples.jsonl").read_text().splitlines()
]
# What a first assessment needs.
STARTER = {
    "participant": "The companies that hold resources.",
    "resource": "Each generator, import or SCR, with its holder and zone.",
    "rating": "How many MW each resource can deliver.",
    "sale": "The UCAP that each resource sold, by month.",
    "spot_price": "Each locality's monthly price, from which most amounts come.",
    "bid": "What each resource offered, hour by hour.",
    "bids_complete": "The days whose bids are all in. Until then, no day is judged.",
}


def rows(type_name: str, without: Collection[str] = ()) -> Iterator[list[Cell]]:
    names = [name for name in FACT_TYPES[type_name].fields() if name not in without]
    yield list(names)
    for example in EXAMPLES:
        if example["type"] == type_name:
            yield [cell_of(example.get(name)) for name in names]


def workbook(type_names: Collection[str]) -> bytes:
    return as_xlsx({name: rows(name) for name in type_names})

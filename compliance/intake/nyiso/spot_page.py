"""NYISO's Spot Auction Summary page, as a browser saves it."""

import re
from collections.abc import Iterable, Iterator
from decimal import Decimal
from html.parser import HTMLParser

from compliance.events import kinds
from compliance.intake import limits
from compliance.intake.nyiso.spot_prices import LOCALITIES
from compliance.intake.problems import BadFile
from compliance.intake.reading import Reading, Record
from compliance.intake.tables import numbers
from compliance.intake.tables.grid import Row, squashed
from compliance.market import words

_PRICE, _EXCESS = "pricekwm", "excessaboverequirement"
_KINDS = {_PRICE: kinds.Quantity("$"), _EXCESS: kinds.Quantity("%")}


class _Rows(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.rows: list[Row] = [(1, [""])]

    def handle_starttag(self, tag: str, attrs: object) -> None:
        if tag == "tr":
            self.rows.append((self.getpos()[0], [""]))
        elif tag in ("td", "th"):
            self.rows[-1][1].append("")

    def handle_data(self, data: str) -> None:
        if not self.cdata_elem:
            self.rows[-1][1][-1] += data


def _rows(lines: Iterable[str]) -> list[Row]:
    parser, size = _Rows(), 0
    for line in lines:
        if (size := size + len(line)) > limits.PAGE_BYTES:
            raise BadFile(f"the page is over the limit of {limits.PAGE_BYTES // limits.MB} MB")
        try:
            parser.feed(line)
        except AssertionError:
            raise BadFile("this is not HTML that can be read", parser.getpos()[0]) from None
    rows = [
        (line, [" ".join(each.split()) for each in cells if each.strip()])
        for line, cells in parser.rows
    ]
    return [(line, cells) for line, cells in rows if cells]


def read(lines: Iterable[str], reading: Reading) -> Iterator[Record]:
    rows = _rows(lines)
    text = " ".join(cell for _, cells in rows for cell in cells)
    months = set(re.findall(r"(\d\d)/(\d{4}) Spot Market Auction Results", text))
    if not months and "Spot Auction Summary" in text and "No data matches" in text:
        raise BadFile("the page has no results: that month's spot auction is not posted yet")
    if len(months) != 1:
        raise BadFile(
            "this is not NYISO's Spot Auction Summary page for one month, "
            "the only web page that can be read"
        )
    [(month, year)] = months
    figures = _figures(rows, reading)
    for locality in dict.fromkeys(LOCALITIES.values()):
        given = figures.get(locality, {})
        if given.keys() != _KINDS.keys():
            reading.bad_line(
                0, f"the page lacks {locality}'s price, or its excess above the requirement"
            )
            continue
        line, price = given[_PRICE]
        yield (
            line,
            {
                "type": "spot_price",
                "locality": locality,
                "month": f"{year}-{month}",
                "price": price,
                "shortage": given[_EXCESS][1] < 0,
            },
        )


def _figures(rows: list[Row], reading: Reading) -> dict[str, dict[str, tuple[int, Decimal]]]:
    """A row of one cell names the area that the next rows are about.

    External areas are passed over.
    """
    figures: dict[str, dict[str, tuple[int, Decimal]]] = {}
    locality = None
    for line, (label, *values) in rows:
        name = squashed(label)
        if not values and name not in _KINDS:
            locality = LOCALITIES.get(name)
        elif locality and name in _KINDS and values:
            try:
                if values[1:] or name in figures.setdefault(locality, {}):
                    raise kinds.Unreadable
                figures[locality][name] = (
                    line,
                    Decimal(numbers.number(values[0], _KINDS[name], ".")),
                )
            except kinds.Unreadable:
                reading.error(line, label, words.listed(values), f"one number for {locality}")
    return figures

"""The kinds of value that a field can hold: how each is checked, normalised and shown.

Equal values must give equal bytes, since duplicates and hashes are judged by bytes.
"""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from functools import lru_cache
from typing import Any

from compliance.market import words
from compliance.market.calendar import Month, Period, Term, Year
from compliance.market.hours import instants, with_offset
from compliance.market.quantities import Number

FIRST_YEAR, LAST_YEAR = 1990, 2199
_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?")
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff]")


class Unreadable(ValueError):
    """Says what was expected, where the kind's own words would not be exact enough."""

    def __init__(self, expected: str = "", value: object = None) -> None:
        super().__init__(expected)
        self.expected = expected
        self.value = value


class Kind:
    @property
    def expected(self) -> str:
        raise NotImplementedError

    def read(self, value: Any) -> Any:
        raise NotImplementedError

    def show(self, value: Any) -> str:
        """For people."""
        return str(value)

    def write(self, value: Any) -> str:
        """As text that `read` takes back."""
        return str(value)


@dataclass(frozen=True)
class Text(Kind):
    longest: int = 2000
    one_line: bool = False

    @property
    def expected(self) -> str:
        return (
            f"{'one line of ' if self.one_line else ''}text, of at most {self.longest:,} characters"
        )

    def read(self, value: Any) -> str:
        if type(value) in (int, Decimal, bool):
            value = str(value).lower()
        if not isinstance(value, str) or len(value) > self.longest or _CONTROL.search(value):
            raise Unreadable
        text = value.replace("\r\n", "\n").replace("\r", "\n").strip()
        if self.one_line and len(text.splitlines()) > 1:
            raise Unreadable
        return text


@dataclass(frozen=True)
class Identifier(Kind):
    """`names` is the type of event that must have introduced the id."""

    names: str = ""
    expected = "an id of at most 100 printable characters"

    def read(self, value: Any) -> str:
        if type(value) is int:
            value = str(value)
        if not isinstance(value, str):
            raise Unreadable
        return _read_id(value)


@lru_cache(maxsize=65536)
def _read_id(text: str) -> str:
    name = unicodedata.normalize("NFC", text.strip())
    if not 0 < len(name) <= 100 or not name.isprintable():
        raise Unreadable
    return name


class Email(Kind):
    expected = "an e-mail address, such as compliance@alder.example"

    def read(self, value: Any) -> str:
        address = Text(254, one_line=True).read(value)
        if not re.fullmatch(r"[\w.!#$%&'*+/=?^`{|}~-]+@[\w-]+(\.[\w-]+)*", address, re.ASCII):
            raise Unreadable
        return address


@dataclass(frozen=True, eq=False)
class Choice(Kind):
    labels: Mapping[str, str] = field(default_factory=dict)

    @classmethod
    def of(cls, values: Iterable[str] = (), **labels: str) -> "Choice":
        return cls({value: value for value in values} | labels)

    @property
    def expected(self) -> str:
        return words.listed(self.labels, "or")

    def read(self, value: Any) -> str:
        if not isinstance(value, str) or value.strip() not in self.labels:
            raise Unreadable
        return value.strip()

    def show(self, value: str) -> str:
        return self.labels[value]


class Flag(Kind):
    expected = "true or false"

    def read(self, value: Any) -> bool:
        if isinstance(value, bool):
            return value
        if isinstance(value, str) and value.strip().lower() in ("true", "false"):
            return value.strip().lower() == "true"
        raise Unreadable

    def show(self, value: bool) -> str:
        return "Yes" if value else "No"

    def write(self, value: bool) -> str:
        return "true" if value else "false"


@dataclass(frozen=True, eq=False)
class Quantity(Kind):
    unit: str = ""
    places: int = 3
    least: int = 0
    most: int = 10**9

    @property
    def expected(self) -> str:
        number = "a whole number" if not self.places else "a number"
        bounds = f"from {self.least:,} to {self.most:,}"
        if self.most >= 10**9 and self.least <= 0:
            bounds = f"{'from 0' if self.least == 0 else 'of either sign'} up to {self.most:,}"
        places = f", with at most {self.places} decimals" if self.places else ""
        return f"{number}{f' ({self.unit})' if self.unit else ''} {bounds}{places}"

    def read(self, value: Any) -> Number:
        number = self.read_plain(value)
        return Decimal(number) if self.places else number

    def read_plain(self, value: Any) -> Number:
        """A whole number stays an `int`, which the hourly arithmetic is quickest with."""
        if type(value) not in (int, str, Decimal):
            raise Unreadable
        return _read_number(self, value)

    def show(self, value: Number) -> str:
        if self.unit.startswith("$"):
            return words.price(value) + self.unit[1:]
        return f"{words.number(value)} {self.unit}".strip()


@lru_cache(maxsize=65536)
def _read_number(kind: Quantity, value: Number | str) -> Number:
    if isinstance(value, str) and not _NUMBER.fullmatch(value.strip()):
        raise Unreadable
    number = Decimal(value)
    if not number.is_finite() or not kind.least <= number <= kind.most:
        raise Unreadable
    exact = round(number, kind.places)
    if exact != number:
        raise Unreadable
    return int(exact) if exact == int(exact) else exact.normalize()


class Day(Kind):
    expected = "a day, such as 2026-07-14"

    def read(self, value: Any) -> date:
        if type(value) is date:
            value = value.isoformat()
        if not isinstance(value, str):
            raise Unreadable
        return _read_day(value)

    def show(self, value: date) -> str:
        return words.day(value)


@lru_cache(maxsize=8192)
def _read_day(text: str) -> date:
    if not re.fullmatch(r"\d{4}-\d\d-\d\d", text.strip()):
        raise Unreadable
    try:
        day = date.fromisoformat(text.strip())
    except ValueError:
        raise Unreadable from None
    _check_year(day.year)
    return day


def _check_year(year: int) -> None:
    if not FIRST_YEAR <= year <= LAST_YEAR:
        raise Unreadable(f"a year from {FIRST_YEAR} to {LAST_YEAR}")


class Time(Kind):
    expected = "a time, such as 2026-07-14T15:00 or 2026-07-14T15:00-04:00"

    def read(self, value: Any) -> datetime:
        if isinstance(value, str) and re.match(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d", value.strip()):
            try:
                value = datetime.fromisoformat(value.strip())
            except ValueError:
                raise Unreadable from None
        if not isinstance(value, datetime):
            raise Unreadable
        _check_year(value.year)
        if value.tzinfo:
            return with_offset(value)
        match instants(value):
            case [only]:
                return only
            case []:
                raise Unreadable("a time that exists: the clocks skip this hour in spring")
            case _:
                raise Unreadable("an offset, since this time happens twice: -04:00, then -05:00")

    def show(self, value: datetime) -> str:
        return words.moment(value)

    def write(self, value: datetime) -> str:
        return value.isoformat(timespec="auto" if value.second or value.microsecond else "minutes")


@dataclass(frozen=True)
class Named(Kind):
    """A month, Capability Period or Capability Year."""

    term: type[Month | Period | Year]

    @property
    def expected(self) -> str:
        return {
            Month: "a month, such as 2026-07",
            Period: "a Capability Period, such as summer-2026 or winter-2026-2027",
            Year: "a Capability Year, such as 2026-2027",
        }[self.term]

    def read(self, value: Any) -> Term:
        if not isinstance(value, str):
            raise Unreadable
        return _read_term(self.term, value.strip())

    def show(self, value: str) -> str:
        return words.period(value)


@lru_cache(maxsize=4096)
def _read_term(kind: type[Month | Period | Year], text: str) -> Term:
    named = kind(text)
    try:
        first_day = named.first_day
    except (ValueError, OverflowError):
        raise Unreadable from None
    if kind.of(first_day) != text:
        raise Unreadable
    _check_year(first_day.year)
    return named


@dataclass(frozen=True)
class Several(Kind):
    """A list. As text, its items are parted by semicolons, commas or line ends."""

    item: Kind
    ordered: bool = False

    @property
    def expected(self) -> str:
        return f"a list, each item {self.item.expected}"

    def read(self, value: Any) -> tuple[Any, ...]:
        if isinstance(value, str):
            # Among numbers a comma could mark thousands, so it never parts them.
            commas = not isinstance(self.item, Quantity) and not re.search(r"[;\n]", value)
            value = re.split("," if commas else r"[;\n]", value.strip())
        elif type(value) in (int, Decimal):
            value = [value]
        if not isinstance(value, list | tuple) or not value:
            raise Unreadable
        items = [_read_item(self.item, each, place) for place, each in enumerate(value, 1)]
        return tuple(items if self.ordered else sorted(set(items)))

    def show(self, value: tuple[Any, ...]) -> str:
        return "; ".join(map(self.item.show, value))

    def write(self, value: tuple[Any, ...]) -> str:
        return "; ".join(map(self.item.write, value))


def _read_item(kind: Kind, value: Any, place: int) -> Any:
    try:
        return kind.read(value)
    except Unreadable as error:
        raise Unreadable(f"as item {place}, {error.expected or kind.expected}", value) from None


@dataclass(frozen=True)
class EachHour(Kind):
    """One value for each hour of a day. A list that never varies is kept as a single number."""

    item: Quantity

    @property
    def expected(self) -> str:
        return f"one value for the whole day or one for each hour, each {self.item.expected}"

    def read(self, value: Any) -> Number | tuple[Number | None, ...]:
        if isinstance(value, str) and ";" in value:
            value = [each.strip() or None for each in value.split(";")]
        if not isinstance(value, list | tuple):
            return self.item.read_plain(value)
        if set(map(type, value)) == {int}:
            ordered = sorted(value)
            if self.item.least <= ordered[0] and ordered[-1] <= self.item.most:
                return tuple(value)
        plain = self.item.read_plain
        try:
            return tuple([None if each is None else plain(each) for each in value])
        except Unreadable:
            for place, each in enumerate(value, 1):
                if each is not None:
                    _read_item(self.item, each, place)
            raise

    def show(self, value: Number | tuple[Number | None, ...]) -> str:
        if not isinstance(value, tuple):
            return f"{self.item.show(value)} in every hour"
        given = [each for each in value if each is not None]
        if not given:
            return "nothing in any hour"
        least, most = self.item.show(min(given)), self.item.show(max(given))
        text = least if least == most else f"{least} to {most}"
        return text + (f" in {len(given)} of {len(value)} hours" if None in value else "")

    def write(self, value: Number | tuple[Number | None, ...]) -> str:
        if not isinstance(value, tuple):
            return str(value)
        return ";".join("" if each is None else str(each) for each in value)

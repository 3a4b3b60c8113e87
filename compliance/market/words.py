"""How money, MW and dates are written, in every page, letter and working."""

from collections.abc import Iterable, Sequence
from datetime import date, datetime
from functools import lru_cache

from compliance.market.calendar import Month, Period, term
from compliance.market.hours import MARKET_TIME, instants, start_of
from compliance.market.quantities import Exact, cents, rounded


@lru_cache(maxsize=8192)
def number(value: Exact, places: int = 6) -> str:
    """An ellipsis marks a figure that has more digits than are shown."""
    shown = rounded(value, places)
    text = f"{shown:,f}"
    if shown != value:
        return text + "…"
    return text.rstrip("0").rstrip(".") if places else text


def money(value: Exact) -> str:
    amount = cents(value)
    return f"{'−' if amount < 0 else ''}${abs(amount):,f}"


def mw(value: Exact) -> str:
    return f"{number(value)} MW"


def kw(value: Exact) -> str:
    return f"{number(value, 3)} kW"


def price(value: Exact) -> str:
    """Dollars, with the digits beyond the cent if there are any."""
    return money(value) if cents(value) == value else f"${number(value)}"


def day(value: date) -> str:
    if isinstance(value, datetime):
        value = value.astimezone(MARKET_TIME)
    return f"{value.day} {value:%b %Y}"


def clock(value: datetime) -> str:
    """Names the time zone only in the autumn hour that happens twice."""
    local = value.astimezone(MARKET_TIME)
    twice = local.hour == 1 and len(instants(local.replace(tzinfo=None))) > 1
    return f"{local:%H:%M %Z}" if twice else f"{local:%H:%M}"


def moment(value: datetime) -> str:
    return f"{day(value)}, {clock(value)}"


def hour(value: int) -> str:
    return moment(start_of(value))


@lru_cache(maxsize=8192)
def period(name: str) -> str:
    """A day, month, Capability Period or Capability Year, from the name that events give it."""
    if name[0].isdigit() and name.count("-") == 2:
        return day(date.fromisoformat(name))
    named = term(name)
    if isinstance(named, Month):
        return f"{named.first_day:%b %Y}"
    if isinstance(named, Period):
        return name.replace("-", " ", 1).replace("-", "–").capitalize()
    return name.replace("-", "–")


def count(amount: int, noun: str, plural: str = "") -> str:
    return f"{amount:,} {noun if amount == 1 else plural or noun + 's'}"


def listed(items: Iterable[str], joiner: str = "and") -> str:
    *others, last = list(items) or [""]
    return f"{', '.join(others)} {joiner} {last}" if others else last


def day_runs(days: Iterable[date]) -> str:
    """`1 Jul 2026 to 3 Jul 2026 and 9 Jul 2026`."""
    runs: list[list[date]] = []
    for each in sorted(days):
        if runs and (each - runs[-1][-1]).days == 1:
            runs[-1].append(each)
        else:
            runs.append([each])
    return listed(day(run[0]) + (f" to {day(run[-1])}" if run[1:] else "") for run in runs)


def sentence_case(text: str) -> str:
    return text[:1].upper() + text[1:]


def some(names: Sequence[str], noun: str) -> str:
    """The names, or their number if they are too many to read."""
    return listed(names) if len(names) <= 5 else count(len(names), noun)

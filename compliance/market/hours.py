"""Clock hours. An hour is its number since 1970 in UTC, so a clock change needs no special case."""

from datetime import UTC, date, datetime, time, timedelta, timezone
from functools import lru_cache
from zoneinfo import ZoneInfo

from compliance.market.calendar import DAY, Term

MARKET_TIME = ZoneInfo("America/New_York")
HOUR = timedelta(hours=1)
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_NEVER = 10**9


def hour_of(moment: datetime) -> int:
    return (moment - _EPOCH) // HOUR


def start_of(hour: int) -> datetime:
    return (_EPOCH + hour * HOUR).astimezone(MARKET_TIME)


def day_of(moment: datetime) -> date:
    return moment.astimezone(MARKET_TIME).date()


def at(day: date, clock_hour: int = 0) -> datetime:
    return datetime.combine(day, time(clock_hour), MARKET_TIME)


@lru_cache(maxsize=8192)
def hours_of_day(day: date) -> range:
    """23, 24 or 25 hours."""
    return range(hour_of(at(day)), hour_of(at(day + DAY)))


def hours_of_term(term: Term) -> range:
    return range(hours_of_day(term.first_day).start, hours_of_day(term.last_day).stop)


@lru_cache(maxsize=8192)
def clock_hours(day: date) -> tuple[int, ...]:
    """What the clock reads at the start of each of the day's hours."""
    return tuple(start_of(hour).hour for hour in hours_of_day(day))


@lru_cache(maxsize=8192)
def locate(hour: int) -> tuple[date, int]:
    """The hour's day, and its index in that day's hourly lists."""
    day = start_of(hour).date()
    return day, hour - hours_of_day(day).start


def hours_touched(start: datetime, end: datetime | None) -> range:
    """Every clock hour that holds some of the span. With no end, the span is open."""
    return range(hour_of(start), -((_EPOCH - end) // HOUR) if end else _NEVER)


def common(one: range, other: range) -> range:
    return range(max(one.start, other.start), min(one.stop, other.stop))


def instants(local: datetime) -> list[datetime]:
    """The moments at which the market's clock reads `local`: none, one or two."""
    found = {local.replace(tzinfo=MARKET_TIME, fold=fold).astimezone(UTC) for fold in (0, 1)}
    return [
        with_offset(moment)
        for moment in sorted(found)
        if moment.astimezone(MARKET_TIME).replace(tzinfo=None) == local
    ]


def with_offset(moment: datetime) -> datetime:
    """Market time at a fixed offset: Python compares two times of one zone by the wall clock."""
    local = moment.astimezone(MARKET_TIME)
    return local.replace(tzinfo=timezone(local.utcoffset() or timedelta()), fold=0)

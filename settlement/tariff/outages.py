"""What a resource's outages cover, hour by hour."""

from collections.abc import Iterable
from datetime import date, datetime
from decimal import Decimal

from compliance.events.bids import Outage
from compliance.events.parties import ResourceStatus
from compliance.market import words
from compliance.market.calendar import DAY
from compliance.market.hours import at, common, hours_of_day
from compliance.market.quantities import Number
from settlement.tariff.readings import Reading
from settlement.tariff.working import Working

# More than any obligation, so that subtracting it leaves no gap.
WHOLE_UNIT = Decimal("Infinity")


def declared(working: Working, resource: str, day: date) -> list[Number]:
    """Each outage as it stood when the day's Day-Ahead Market closed."""
    in_time = []
    for versions in working.facts.versions(Outage, resource):
        if not any(version.touches(day) for version in versions):
            continue
        close = at(day - DAY, working.parameter("day_ahead_close_hour", day))
        working.rests_on(Reading.NOTICE_DEADLINE)
        timely = [each for each in versions if not each.notified_at or each.notified_at <= close]
        working.cite(versions[-1], *timely[-1:])
        in_time += timely[-1:]
        if versions[-1] not in timely:
            working.notes.append(_too_late(versions[-1], close, bool(timely)))
    return _by_hour(working, resource, day, in_time)


def unavailable(working: Working, resource: str, day: date) -> list[Number]:
    """All outages as they now stand, whenever they were notified."""
    current = [each for each in working.facts.of(Outage, resource) if each.touches(day)]
    working.cite(*current)
    return _by_hour(working, resource, day, current)


def in_words(value: Number) -> str:
    return "whole unit" if value == WHOLE_UNIT else words.number(value)


def _too_late(outage: Outage, close: datetime, has_earlier: bool) -> str:
    what = "A change to outage" if has_earlier else "Outage"
    result = (
        "the version notified before then counts"
        if has_earlier
        else "it is not counted as declared"
    )
    return (
        f"{what} {outage.ref} was notified on {outage.shown('notified_at')}, after the Day-Ahead "
        f"Market closed on {words.moment(close)}, so {result}."
    )


def _by_hour(working: Working, resource: str, day: date, outages: Iterable[Outage]) -> list[Number]:
    hours = hours_of_day(day)
    if statuses := [
        each for each in working.facts.of(ResourceStatus, resource) if each.touches(day)
    ]:
        working.cite(*statuses)
        return [WHOLE_UNIT] * len(hours)
    total: list[Number] = [0] * len(hours)
    for outage in outages:
        for hour in common(outage.hours, hours):
            total[hour - hours.start] += WHOLE_UNIT if outage.mw is None else outage.mw
    return total

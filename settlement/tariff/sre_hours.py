"""MST 5.12.1.10: the hours in which a resource was called, and how it responded."""

from dataclasses import dataclass
from datetime import date
from fractions import Fraction

from compliance.events.calls import SreCall, SreResponse
from compliance.events.fields import or_zero
from compliance.market import words
from compliance.market.hours import common, hours_of_day
from compliance.market.quantities import Number
from settlement.tariff import outages
from settlement.tariff.facts import Missing
from settlement.tariff.terms import ResourceMonth
from settlement.tariff.working import Working


@dataclass(frozen=True)
class CalledHour:
    index: int
    unavailable: Number
    excused: Number
    bid: Number
    unscheduled: Number
    delivered: Number

    def shortfall(self, ice: Fraction) -> Fraction:
        """An external supplier's (5.12.12.2)."""
        accounted = self.unavailable + self.excused + self.unscheduled + self.delivered
        return (
            Fraction(0)
            if accounted == outages.WHOLE_UNIT
            else max(ice - Fraction(accounted), Fraction(0))
        )


def calls_to(unit: ResourceMonth) -> list[SreCall]:
    return [call for call in unit.facts.every(SreCall) if unit.name in call.resources]


def called_hours(working: Working, unit: ResourceMonth, day: date) -> list[CalledHour]:
    hours = hours_of_day(day)
    calls = [call for call in calls_to(unit) if call.touches(day)]
    if not calls:
        return []
    response = unit.facts.one(SreResponse, unit.name, day=day)
    working.cite(*calls, response)
    if response is None:
        raise Missing(f"{unit.name}'s response to the SRE call of {words.day(day)}")
    given = (response.excused_mw, response.bid_mw, response.unscheduled_mw, response.delivered_mw)
    columns = [
        outages.unavailable(working, unit.name, day),
        *(or_zero(each, len(hours)) for each in given),
    ]
    indexes = sorted({hour - hours.start for call in calls for hour in common(call.hours, hours)})
    return [CalledHour(index, *(column[index] for column in columns)) for index in indexes]


def penalised_hours(working: Working, unit: ResourceMonth, day: date) -> list[int]:
    """The day's hours that bear an external supplier's SRE penalty, and so no other."""
    called = called_hours(working, unit, day)
    if not called:
        return []
    aside = Working(working.facts)
    ice = unit.ice(aside)
    working.events |= aside.events
    return [hour.index for hour in called if hour.shortfall(ice)]

"""MST 5.14.2.2: an external supplier's failure to deliver, for want of transmission."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import partial

from compliance.events.calls import Delivery, DeliveryFailure
from compliance.market import words
from compliance.market.calendar import Month, Period
from compliance.market.hours import (
    common,
    hours_of_day,
    hours_of_term,
    hours_touched,
    locate,
    start_of,
)
from compliance.market.quantities import cents
from settlement.tariff import sre_hours
from settlement.tariff.exhibits import plotted
from settlement.tariff.facts import Facts
from settlement.tariff.findings import Chart, Finding, Nature, Rule, Series
from settlement.tariff.readings import Reading
from settlement.tariff.terms import ResourceMonth
from settlement.tariff.working import Working

DELIVERY = Rule(
    "external_delivery", "External supplier's failure to deliver", "5.14.2.2", Nature.CHARGE
)
LITERAL_DIVISOR = 12


@dataclass(frozen=True)
class Shortfall:
    failure: DeliveryFailure
    before: Delivery | None
    after: Delivery | None
    term: list[ResourceMonth]

    @property
    def hours(self) -> range:
        term = range(
            hours_of_term(self.term[0].month).start, hours_of_term(self.term[-1].month).stop
        )
        start = self.before.at if self.before else start_of(term.start)
        return common(hours_touched(start, self.after.at if self.after else None), term)


def assess(facts: Facts, resource: str, period: Period) -> Iterator[Finding]:
    found = (ResourceMonth.find(facts, resource, month) for month in period.months)
    supplying = {
        unit.month: unit for unit in found if unit and unit.resource.external and unit.supplied_mw
    }
    deliveries = sorted(facts.of(Delivery, resource), key=lambda each: each.at)
    shortfalls = [
        Shortfall(
            failure,
            next((each for each in reversed(deliveries) if each.at <= failure.at), None),
            next((each for each in deliveries if each.at > failure.at and not each.partial), None),
            _certified_term(supplying, Month.of(failure.happened)),
        )
        for failure in facts.of(DeliveryFailure, resource)
        if Month.of(failure.happened) in supplying and facts.passed(failure.happened)
    ]
    for month, unit in supplying.items():
        within = [each for each in shortfalls if common(each.hours, hours_of_term(month))]
        if within and facts.passed(month.first_day):
            judge = partial(_charge, unit=unit, shortfalls=within)
            yield from Working(facts, DELIVERY).conclude(
                unit.participant, resource, month, judge, facts.status_of(month)
            )


def _certified_term(supplying: dict[Month, ResourceMonth], month: Month) -> list[ResourceMonth]:
    while month.shifted(-1) in supplying:
        month = month.shifted(-1)
    term = []
    while month in supplying:
        term.append(supplying[month])
        month = month.shifted(1)
    return term


def _charge(working: Working, unit: ResourceMonth, shortfalls: list[Shortfall]) -> str | None:
    """A multiple of the price, pro-rated by the hours of the month that the shortfall lasted."""
    month = unit.month
    short = _mw_short_by_hour(working, unit, shortfalls)
    _leave_out_sre_hours(working, unit, short)
    if not short:
        return None
    _show(working, month, short)
    total = working.step(
        "MW short, summed over the hours",
        sum(short.values()),
        " + ".join(
            f"{words.mw(mw)} × {words.count(n, 'hour')}"
            for mw, n in Counter(short.values()).items()
        ),
        show=lambda value: f"{words.number(value)} MWh",
    )
    price = unit.price(working)
    multiplier = working.parameter("external_delivery_multiplier", month.first_day)
    divisor = working.parameter("external_delivery_divisor", month.first_day)
    hours = len(hours_of_term(month))
    undivided = Fraction(multiplier) * Fraction(price) * Fraction(total) / hours
    how = f"{multiplier} × {words.price(price)} × {words.number(total)} MWh ÷ {hours} hours"
    working.owes(
        month,
        undivided / divisor,
        how + (f" ÷ {divisor}" if divisor != 1 else ""),
        Reading.MONTHLY_PRICE,
    )
    working.notes.append(
        f"The tariff's literal formula divides by {LITERAL_DIVISOR} months, which gives "
        f"{words.money(cents(undivided / LITERAL_DIVISOR))}."
    )
    return (
        f"{unit.name} failed to deliver, and is deemed short by up to "
        f"{words.mw(max(short.values()))} "
        f"for {len(short)} of the {hours} hours of {words.period(month)}."
    )


def _mw_short_by_hour(
    working: Working, unit: ResourceMonth, shortfalls: list[Shortfall]
) -> dict[int, Decimal]:
    days = unit.facts.days_passed(unit.month.first_day, unit.month.last_day)
    so_far = range(hours_of_day(days[0]).start, hours_of_day(days[-1]).stop)
    supplied = unit.supplied(working)
    short: dict[int, Decimal] = {}
    for each in shortfalls:
        working.cite(each.failure, each.before, each.after)
        for other in each.term:
            working.cite(other.resource, *other.sales, *other.replacements)
        start = (
            f"its delivery on {words.moment(each.before.at)}"
            if each.before
            else "the start of its term"
        )
        end = (
            f"its delivery in full on {words.moment(each.after.at)}"
            if each.after
            else "the end of its term"
        )
        term = f"{words.period(each.term[0].month)} to {words.period(each.term[-1].month)}"
        hours = common(each.hours, so_far)
        working.step(
            f"Hours short for the failure on {words.moment(each.failure.at)}",
            len(hours),
            f"from {start} to {end}, within the term {term} and this month",
            show=str,
            reading=Reading.CERTIFIED_TERM,
        )
        failed = supplied if each.failure.ucap_mw is None else min(each.failure.ucap_mw, supplied)
        if hours and (mw := working.shortfall(failed, unit.month)):
            short |= {hour: max(mw, short.get(hour, mw)) for hour in hours}
    return short


def _leave_out_sre_hours(working: Working, unit: ResourceMonth, short: dict[int, Decimal]) -> None:
    called = {hour for call in sre_hours.calls_to(unit) for hour in short if hour in call.hours}
    displaced = [
        hour
        for day in sorted({locate(hour)[0] for hour in called})
        for index in sre_hours.penalised_hours(working, unit, day)
        if short.pop(hour := hours_of_day(day)[index], None)
    ]
    if displaced:
        working.notes.append(
            "The SRE penalty displaces this charge in "
            f"{words.count(len(displaced), 'hour')} (5.12.12.2): "
            f"{'; '.join(map(words.hour, displaced))}."
        )


def _show(working: Working, month: Month, short: dict[int, Decimal]) -> None:
    by_day = [sum(short.get(hour, 0) for hour in hours_of_day(day)) for day in month.days]
    labels = [str(day.day) for day in month.days]
    working.charts.append(
        Chart(
            "Day by day",
            f"Day of {words.period(month)}",
            "MWh short",
            labels,
            [Series("Short", plotted(by_day), "red")],
        )
    )

"""MST 5.12.12.2: an external supplier's failure to deliver under SRE calls."""

from fractions import Fraction

from compliance.market import words
from compliance.market.hours import hours_of_day
from settlement.tariff import outages, sre_hours
from settlement.tariff.exhibits import plotted
from settlement.tariff.findings import Chart, Finding, Nature, Rule, Series, Table
from settlement.tariff.readings import Reading
from settlement.tariff.sre_hours import CalledHour
from settlement.tariff.terms import ResourceMonth
from settlement.tariff.working import Working

SRE = Rule("sre", "External supplier short under an SRE call", "5.12.12.2", Nature.SANCTION)


def assess(unit: ResourceMonth) -> list[Finding]:
    if not (unit.resource.external and unit.supplied_mw and sre_hours.calls_to(unit)):
        return []
    status = unit.facts.status_of(unit.month)
    return Working(unit.facts, SRE).conclude(
        unit.bidder, unit.name, unit.month, lambda w: _penalty(w, unit), status
    )


def _penalty(working: Working, unit: ResourceMonth) -> str | None:
    """A multiple of the price, times the mean shortfall over the month's called hours."""
    called = {
        hours_of_day(day)[hour.index]: hour
        for day in unit.facts.days_passed(unit.month.first_day, unit.month.last_day)
        for hour in sre_hours.called_hours(working, unit, day)
    }
    if not called:
        return None
    ice = unit.ice(working)
    short = {hour: each.shortfall(ice) for hour, each in called.items() if each.shortfall(ice)}
    if not short:
        return None
    _show(working, called, ice)
    count = working.step("Hours called (N)", len(called), show=str, reading=Reading.SRE_HOURS)
    total = working.step(
        "Sum of the hours' shortfalls",
        sum(short.values(), Fraction(0)),
        "in each hour, ICE − out − excused − bid but not scheduled − delivered, not below 0",
        show=lambda value: f"{words.number(value)} MWh",
    )
    mean = working.step("Mean shortfall", total / count, f"{words.number(total)} MWh ÷ {count}")
    working.charge(unit.month, "sre_multiplier", unit.price(working), mean)
    working.rests_on(Reading.CEILING)
    working.notes.append(
        "This penalty displaces any sanction for failing to bid, any for curtailed exports and any "
        f"charge for failing to deliver, in {words.count(len(short), 'hour')} "
        "with a shortfall (marked in the table)."
    )
    return (
        f"In {words.period(unit.month)} {unit.name} fell short in {len(short)} of the "
        f"{words.count(count, 'hour')} of SRE calls, by {words.number(total)} MWh in all."
    )


def _show(working: Working, called: dict[int, CalledHour], ice: Fraction) -> None:
    hours = list(called.values())
    labels = [words.hour(hour) for hour in called]
    short = [each.shortfall(ice) for each in hours]
    excused = [
        max(ice - gap - Fraction(each.delivered), Fraction(0))
        for each, gap in zip(hours, short, strict=True)
    ]
    series = [
        Series("Delivered", plotted(each.delivered for each in hours), "blue"),
        Series("Out, excused or not scheduled", plotted(excused), "grey"),
        Series("Short", plotted(short), "red"),
        Series("ICE", plotted([ice] * len(hours)), "ink", "line"),
    ]
    working.charts.append(
        Chart("The hours called", "Hour beginning (New York)", "MW", labels, series)
    )
    rows = [
        [
            label,
            outages.in_words(each.unavailable),
            *map(words.number, (each.excused, each.unscheduled, each.delivered, gap)),
        ]
        for label, each, gap in zip(labels, hours, short, strict=True)
    ]
    columns = ["Hour beginning", "Out", "Excused", "Not scheduled", "Delivered", "Short"]
    working.tables.append(
        Table("Each hour called, in MW", columns, rows, [i for i, gap in enumerate(short) if gap])
    )

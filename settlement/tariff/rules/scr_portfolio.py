"""MST 5.14.2.3.4: a RIP that sold more in a zone than its SCRs ever shed there in one hour."""

from collections.abc import Iterator
from decimal import Decimal
from functools import partial

from compliance.events.scr import ScrChangeOfLoad
from compliance.market import words
from compliance.market.calendar import Month, Period
from compliance.market.hours import start_of
from compliance.market.places import locality_of
from compliance.market.quantities import KW_PER_MW
from settlement.tariff.alerts import Alert, Matter
from settlement.tariff.exhibits import plotted
from settlement.tariff.facts import Facts, Missing
from settlement.tariff.findings import Chart, Finding, Nature, Rule, Series, Table
from settlement.tariff.performance import Portfolio, Response, portfolios
from settlement.tariff.readings import Reading
from settlement.tariff.terms import spot_price
from settlement.tariff.working import Working

PORTFOLIO = Rule(
    "scr_portfolio", "RIP portfolio shortfall", "5.14.2.3.4", Nature.CHARGE, "Load Zone"
)
LATE_DATA = Rule(
    "scr_late_data", "Performance data late or missing", "5.12.11.1", Nature.FLAG, "Call"
)
CHANGE_OF_LOAD = Rule(
    "scr_change_of_load",
    "Changes of Load that must be reported",
    "5.12.11.1.3.1",
    Nature.FLAG,
    "Load Zone",
)


def assess(facts: Facts, zone: str, period: Period) -> Iterator[Finding | Alert]:
    for portfolio in portfolios(facts, period, zone):
        status = facts.status_of(period)
        begun = [month for month in period.months if facts.passed(month.first_day)]
        for response in portfolio.responses:
            yield from _data_owed(portfolio, response)
        for month in begun:
            who = (portfolio.rip, zone, month)
            if portfolio.supplied_mw(month):
                judge = partial(_shortfall, portfolio=portfolio, month=month)
                yield from portfolio.working.fork(PORTFOLIO).conclude(*who, judge, status)
            judge = partial(_changes_of_load, portfolio=portfolio, month=month)
            yield from Working(facts, CHANGE_OF_LOAD).conclude(*who, judge, facts.status_of(month))


def best_hour(portfolio: Portfolio) -> tuple[Decimal, int | None]:
    hours = [
        pair
        for each in portfolio.responses
        for pair in zip(each.reduction_mw, each.call.hours, strict=True)
    ]
    return max(hours, key=lambda pair: pair[0], default=(Decimal(0), None))


def _shortfall(working: Working, portfolio: Portfolio, month: Month) -> str | None:
    best, hour = best_hour(portfolio)
    supplied = portfolio.supplied_mw(month)
    # Data still to come can only raise the best hour.
    if supplied <= best:
        return None
    selling = [unit for unit in portfolio.members[month] if unit.supplied_mw]
    for unit in selling:
        working.cite(unit.resource, *unit.sales, *unit.replacements)
    working.step(
        "UCAP supplied",
        supplied,
        f"by {words.count(len(selling), 'SCR')}",
        reading=Reading.SUPPLIED,
    )
    if hour is None:
        raise Missing(
            f"an SCR test or event in Zone {portfolio.zone} in {words.period(portfolio.period)}"
        )
    working.charts.append(chart_of(portfolio, [month]))
    working.tables.append(_calls_table(portfolio))
    for each in portfolio.responses:
        if each.misfit:
            raise Missing(
                f"data from {words.some(each.misfit, 'SCR')} that fits the "
                f"corrected hours of {each.call.ref}"
            )
        if each.missing and not working.facts.passed(each.deadline):
            raise Missing(
                f"performance data for {each.call.ref} in Zone {portfolio.zone}, "
                f"due by {words.day(each.deadline)}"
            )
    working.step(
        "Greatest reduction in one hour",
        best,
        f"on {words.hour(hour)}" if best else "no data came in time",
    )
    if not (short := _charge(working, portfolio, month, supplied - best)):
        return None
    working.rests_on(Reading.PORTFOLIO_BESIDE)
    return (
        f"For {words.period(month)} its SCRs in Zone {portfolio.zone} supplied "
        f"{words.mw(supplied)} of UCAP, but shed at most "
        f"{words.mw(best)} in any hour of "
        f"{words.period(portfolio.period)}. It is short by {words.mw(short)}."
    )


def _charge(working: Working, portfolio: Portfolio, month: Month, excess: Decimal) -> Decimal:
    if short := working.shortfall(excess, month):
        price = spot_price(working, locality_of(portfolio.zone), month, Reading.PRICE_LOCALITY)
        working.charge(month, "scr_multiplier", price, short)
    return short


def cost_of_zeros(portfolio: Portfolio) -> Decimal | None:
    """The charge for the months so far, if no more data came. None while a price is missing."""
    working, (best, _) = Working(portfolio.facts), best_hour(portfolio)
    try:
        for month in portfolio.period.months:
            if portfolio.facts.passed(month.first_day):
                _charge(working, portfolio, month, portfolio.supplied_mw(month) - best)
    except Missing:
        return None
    return working.amount


def _data_owed(portfolio: Portfolio, response: Response) -> Iterator[Finding | Alert]:
    call, due = response.call, words.day(response.deadline)
    if not response.missing and not response.late:
        return
    if portfolio.facts.passed(response.deadline):
        working = Working(portfolio.facts, LATE_DATA)
        working.cite(call)
        names = sorted({*response.missing, *response.late})
        summary = (
            f"Performance data for {call.ref} from {words.some(names, 'SCR')} had not come by "
            f"{due}. Late data does not count unless that deadline is waived."
        )
        yield working.finding(
            portfolio.rip, f"{call.ref}, Zone {portfolio.zone}", call.day, summary
        )
    elif response.missing:
        yield Alert(
            matter=Matter.PERFORMANCE_DATA,
            participant=portfolio.rip,
            subject=f"Zone {portfolio.zone}",
            ref=call.ref,
            due=response.deadline,
            text=f"Send performance data for {call.ref} from "
            f"{words.some(response.missing, 'SCR')} in Zone {portfolio.zone}",
            cost=cost_of_zeros(portfolio),
            consequence="Their performance counts as zero. The amount is the zone's "
            "portfolio charge so far if no more data comes.",
        )


def _changes_of_load(working: Working, portfolio: Portfolio, month: Month) -> str | None:
    in_effect = [
        each for each in working.facts.every(ScrChangeOfLoad) if each.touches(month.first_day)
    ]
    if not in_effect:
        return None
    members = {unit.name for unit in portfolio.members[month]}
    changes = [each for each in in_effect if each.resource in members]
    total = working.step(
        "Changes of Load together",
        sum((each.reduction_kw for each in changes), Decimal(0)) / KW_PER_MW,
    )
    if total < working.parameter("change_of_load_mw", month.first_day):
        return None
    working.cite(*changes)
    unreported = [each.resource for each in changes if not each.reported]
    state = (
        f"Not yet reported: {words.some(unreported, 'SCR')}." if unreported else "All have been."
    )
    return (
        f"In {words.period(month)} its Changes of Load in Zone {portfolio.zone} reach "
        f"{words.mw(total)}, so each must be reported. {state}"
    )


def chart_of(portfolio: Portfolio, months: list[Month]) -> Chart:
    labels = [
        f"{each.call.ref} {words.clock(start_of(hour))}"
        for each in portfolio.responses
        for hour in each.call.hours
    ]
    series = [
        Series(
            "Reduction",
            plotted(mw for each in portfolio.responses for mw in each.reduction_mw),
            "blue",
        )
    ]
    levels: dict[Decimal, list[str]] = {}
    for month in months:
        if supplied := portfolio.supplied_mw(month):
            levels.setdefault(supplied, []).append(words.period(month))
    for index, (level, names) in enumerate(sorted(levels.items(), reverse=True)):
        line = Series(
            f"UCAP sold, {words.listed(names)}", plotted([level] * len(labels)), "ink", "line"
        )
        if index:
            line.colour, line.mark = "amber", "dashes"
        series.append(line)
    return Chart(
        f"Zone {portfolio.zone}: each hour of each call",
        "Call and hour beginning",
        "MW",
        labels,
        series,
    )


def _calls_table(portfolio: Portfolio) -> Table:
    rows = [
        [
            each.call.ref,
            words.day(each.call.day),
            words.day(each.deadline),
            f"{len(each.counted):,}",
            f"{len(each.missing):,}",
            words.mw(max(each.reduction_mw)),
        ]
        for each in portfolio.responses
    ]
    return Table(
        "The calls", ["Call", "Day", "Data due", "SCRs with data", "Without", "Best hour"], rows
    )

"""MST 5.12.12.3: the Annual Firm Fuel Reconciliation Amount."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from functools import partial

from compliance.events.bids import Outage
from compliance.events.firm_fuel import FirmFuelElection, FirmFuelPlanFailure, FuelDetermination
from compliance.market import words
from compliance.market.calendar import Month, Year
from compliance.market.hours import common, hours_of_day, hours_of_term
from compliance.market.quantities import NO_DOLLARS, cents, not_below_zero
from settlement.tariff import elections
from settlement.tariff.alerts import Alert, Matter
from settlement.tariff.exhibits import plotted
from settlement.tariff.facts import Facts, Missing
from settlement.tariff.findings import Chart, Finding, Nature, Rule, Series, Table
from settlement.tariff.outages import WHOLE_UNIT
from settlement.tariff.readings import Reading
from settlement.tariff.terms import ResourceMonth
from settlement.tariff.working import Working

FIRM_FUEL = Rule(
    "firm_fuel", "Annual Firm Fuel Reconciliation Amount", "5.12.12.3", Nature.SANCTION
)


@dataclass
class WinterMonth:
    """A Winter Performance Month. At most one of its two multipliers is above zero."""

    month: Month
    outages: list[Outage]
    in_failure: list[Outage] = field(default_factory=list)
    undetermined: list[Outage] = field(default_factory=list)
    sanction: Decimal = Decimal(0)
    adjustment: Decimal = Decimal(0)
    why: str = "no fuel failure, and no failure of its plan"

    @property
    def multiplier(self) -> Decimal:
        return self.sanction + self.adjustment


@dataclass(frozen=True)
class Revenue:
    """What the election earned in one month."""

    month: Month
    supplied: Decimal
    qualified: Fraction = Fraction(0)
    without_election: Fraction = Fraction(0)
    differential: Fraction = Fraction(0)
    price: Decimal | None = None

    @property
    def dollars(self) -> Fraction:
        return self.differential * Fraction(self.price or 0)


class ElectedYear:
    """`assumed` stands in for determinations, to show what each would cost."""

    def __init__(
        self, facts: Facts, election: FirmFuelElection, assumed: Mapping[str, str] = {}
    ) -> None:
        self.facts = facts
        self.election = election
        self.name, self.year = election.resource, election.year
        self.determinations = {each.outage: each for each in facts.of(FuelDetermination, self.name)}
        self.findings = {ref: each.finding for ref, each in self.determinations.items()} | dict(
            assumed
        )
        self.units = [
            unit
            for month in self.year.months
            if (unit := ResourceMonth.find(facts, self.name, month))
        ]

    def begun(self) -> list[ResourceMonth]:
        return [unit for unit in self.units if self.facts.passed(unit.month.first_day)]

    def winter(self, working: Working) -> list[WinterMonth]:
        return [self._winter_month(working, month) for month in self.year.months[7:10]]

    def _winter_month(self, working: Working, month: Month) -> WinterMonth:
        fuel = [each for each in self.facts.of(Outage, self.name) if each.for_lack_of_fuel]
        found = WinterMonth(
            month, [each for each in fuel if common(each.hours, hours_of_term(month))]
        )
        working.cite(*found.outages, *(self.determinations.get(each.ref) for each in found.outages))
        found.in_failure = self._in_failure(working, found)
        found.undetermined = [each for each in found.in_failure if each.ref not in self.findings]
        within = [
            each.ref for each in found.in_failure if self.findings.get(each.ref) == "within_control"
        ]
        if within:
            found.sanction = working.parameter("firm_fuel_sanction_multiplier", month.first_day)
            found.why = f"fuel outage {words.listed(within)} was within its control"
            return found
        outside = found.in_failure and "its fuel failure was outside its control"
        if why := outside or self._plan_failure(working, month):
            found.adjustment = working.parameter("firm_fuel_adjustment_multiplier", month.first_day)
            found.why = why
        return found

    def _in_failure(self, working: Working, found: WinterMonth) -> list[Outage]:
        """The outages of the hours in which fuel outages left less than the elected MW."""
        month = found.month
        counted = [each for each in found.outages if self.findings.get(each.ref) != "not_a_failure"]
        days = self.facts.days_passed(month.first_day, month.last_day) if counted else []
        hours = (hour for day in days for hour in hours_of_day(day))
        together = {
            tuple(i for i, each in enumerate(counted) if hour in each.hours) for hour in hours
        } - {()}
        if not together:
            return []
        unit = ResourceMonth.find(self.facts, self.name, month)
        if unit is None:
            raise Missing(f"a record of who holds {self.name} in {words.period(month)}")
        working.rests_on(Reading.ELECTED_LEVEL)
        icap = unit.rating(working).icap_mw
        sizes = [WHOLE_UNIT if each.mw is None else each.mw for each in counted]
        elected = min(self.election.mw, icap)
        failed = {
            i
            for group in together
            if not_below_zero(icap - sum(sizes[i] for i in group)) < elected
            for i in group
        }
        return [counted[i] for i in sorted(failed)]

    def _plan_failure(self, working: Working, month: Month) -> str | None:
        failure = self.facts.one(FirmFuelPlanFailure, self.name, year=self.year)
        working.cite(failure)
        if failure and failure.failure == "establish":
            return "its plan was not established"
        if (
            failure
            and failure.day
            and failure.day <= month.last_day
            and self.facts.passed(failure.day)
        ):
            return f"its plan was not maintained from {words.day(failure.day)}"
        return None

    def revenue(self, working: Working, unit: ResourceMonth) -> Revenue:
        supplied = unit.supplied(working)
        if not supplied or not (qualified := unit.qualified(working)):
            return Revenue(unit.month, supplied)
        without = unit.qualified(working, with_election=False)
        differential = working.step(
            "Base Differential Amount",
            Fraction(supplied) / qualified * (qualified - without),
            f"{words.mw(supplied)} ÷ {words.mw(qualified)} × "
            f"({words.mw(qualified)} − {words.mw(without)})",
            section="5.12.12.3.1",
        )
        return Revenue(
            unit.month,
            supplied,
            qualified,
            without,
            differential,
            unit.price(working) if differential else None,
        )

    def findings_by_holder(self) -> Iterator[Finding]:
        begun = self.begun()
        for holder in sorted({unit.participant for unit in begun}):
            held = [unit for unit in begun if unit.participant == holder]
            working = Working(self.facts, FIRM_FUEL)
            elections.in_force(working, self.name, self.year)
            judge = partial(self._reconcile, held=held)
            yield from working.conclude(
                holder, self.name, self.year, judge, self.facts.status_of(self.year)
            )

    def _reconcile(self, working: Working, held: list[ResourceMonth]) -> str | None:
        winter = self.winter(working)
        if undetermined := sorted({each.ref for month in winter for each in month.undetermined}):
            raise Missing(
                f"a determination on {self.name}'s fuel outage {words.listed(undetermined)}"
            )
        if not any(month.multiplier for month in winter):
            return None
        working.heading = "The winter's multipliers"
        for month in winter:
            working.step(
                words.period(month.month),
                month.multiplier,
                month.why,
                show=words.number,
                section="5.12.12.3.3",
            )
        how = f"({' + '.join(words.number(month.multiplier) for month in winter)}) ÷ {len(winter)}"
        average = working.step(
            "Average Multiplier", average_of(winter), how, show=words.number, section="5.12.12.3.4"
        )
        revenues = []
        for unit in held:
            working.heading = words.period(unit.month)
            revenues.append(revenue := self.revenue(working, unit))
            if revenue.price is not None:
                working.owes(
                    unit.month,
                    revenue.dollars * average,
                    f"{words.mw(revenue.differential)} × {words.price(revenue.price)} × {how}",
                )
        if not working.amount:
            return None
        working.rests_on(Reading.CEILING)
        working.charts.append(chart_of(revenues, winter))
        working.tables.append(table_of(revenues, winter))
        sanction, adjustment = totals_of(revenues, winter)
        failed = words.listed(words.period(month.month) for month in winter if month.multiplier)
        return (
            f"{self.name} did not provide the {words.mw(self.election.mw)} of firm "
            f"fuel that it elected in {failed}. It owes "
            f"{words.money(sanction)} as a Firm Fuel Sanction and "
            f"{words.money(adjustment)} as a Settlement Adjustment."
        )


def average_of(winter: list[WinterMonth]) -> Fraction:
    return Fraction(sum(month.multiplier for month in winter)) / len(winter)


def parts_of(revenue: Revenue, winter: list[WinterMonth]) -> tuple[Decimal, Decimal]:
    """A month's sanction and adjustment. The adjustment takes the rounding, so that they add up."""
    sanction = cents(
        revenue.dollars * Fraction(sum(month.sanction for month in winter)) / len(winter)
    )
    return sanction, cents(revenue.dollars * average_of(winter)) - sanction


def totals_of(revenues: list[Revenue], winter: list[WinterMonth]) -> tuple[Decimal, Decimal]:
    parts = [parts_of(revenue, winter) for revenue in revenues]
    return sum((each[0] for each in parts), NO_DOLLARS), sum(
        (each[1] for each in parts), NO_DOLLARS
    )


def chart_of(revenues: list[Revenue], winter: list[WinterMonth]) -> Chart:
    parts = [parts_of(revenue, winter) for revenue in revenues]
    series = [
        Series("Firm Fuel Sanction", plotted(each[0] for each in parts), "red"),
        Series("Settlement Adjustment", plotted(each[1] for each in parts), "amber"),
        Series(
            "Earned by the election",
            plotted(cents(each.dollars) for each in revenues),
            "ink",
            "line",
        ),
    ]
    return Chart(
        "Month by month",
        "Month",
        "Dollars",
        [words.period(each.month) for each in revenues],
        series,
    )


def table_of(revenues: list[Revenue], winter: list[WinterMonth]) -> Table:
    columns = [
        "Month",
        "UCAP sold (MW)",
        "Qualified (MW)",
        "With no election (MW)",
        "Base differential (MW)",
        "Price ($/MW)",
        "Earned by the election",
        "Sanction",
        "Adjustment",
        "Amount",
    ]
    rows = []
    for each in revenues:
        parts = parts_of(each, winter)
        megawatts = (each.supplied, each.qualified, each.without_election, each.differential)
        rows.append(
            [
                words.period(each.month),
                *(words.number(mw, 3) if each.supplied else "—" for mw in megawatts),
                "—" if each.price is None else words.price(each.price),
                *map(words.money, (each.dollars, *parts, sum(parts))),
            ]
        )
    return Table("From UCAP sold to amount", columns, rows)


def assess(facts: Facts, resource: str, year: Year) -> Iterator[Finding | Alert]:
    election = elections.in_force(Working(facts), resource, year)
    if election is None:
        return
    elected = ElectedYear(facts, election)
    yield from elected.findings_by_holder()
    try:
        winter = elected.winter(Working(facts))
    except Missing:
        return
    for ref in sorted({each.ref for month in winter for each in month.undetermined}):
        yield Alert(
            matter=Matter.DETERMINATION,
            participant=elected.units[-1].participant,
            subject=resource,
            ref=ref,
            text=f"Determine whether {resource}'s fuel outage {ref} was within its control",
        )

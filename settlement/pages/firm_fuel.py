"""A unit's firm-fuel year: its election, plan, winter and twelve months."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from compliance.events.bids import Outage
from compliance.events.firm_fuel import (
    DETERMINATIONS,
    FercReferral,
    FirmFuelElection,
    FirmFuelPlan,
    FirmFuelPlanChange,
    FirmFuelPlanFailure,
)
from compliance.market import words
from compliance.market.calendar import Year
from compliance.market.hours import day_of
from settlement.tariff import elections
from settlement.tariff.facts import Facts, Missing
from settlement.tariff.findings import Status
from settlement.tariff.rules import firm_fuel, firm_fuel_duties
from settlement.tariff.rules.firm_fuel import ElectedYear, WinterMonth
from settlement.tariff.working import Working

Remark = tuple[str, str]


@dataclass(frozen=True)
class Choice:
    finding: str
    label: str
    exposure: str


class FirmFuelYear:
    def __init__(self, facts: Facts, resource: str, year: Year) -> None:
        self.facts, self.resource, self.year = facts, resource, year
        self.working = Working(facts)
        self.versions = elections.versions_of(self.working, resource, year)
        self.election = elections.in_force(self.working, resource, year)
        self.elected_mw = (
            self.election or facts.where(FirmFuelElection, resource, year=year)[0]
        ).mw
        self.running = facts.status_of(year) is Status.PROVISIONAL

    @property
    def election_state(self) -> Remark:
        if not self.versions:
            return "failed", "The firm fuel class was not in effect"
        deadline = elections.deadline(self.working, self.year)
        election = self.election or self.versions[-1]
        dates = f"received {words.day(election.received)}, due {words.day(deadline)}"
        if not self.election:
            return "failed", f"Late, so not in force: {dates}"
        return (
            "good",
            f"{'In time' if election.received <= deadline else 'Late but waived'}: {dates}",
        )

    @property
    def plan_state(self) -> Remark:
        if not self.election:
            return "", "None is needed"
        deadline = firm_fuel_duties.plan_deadline(self.working, self.year)
        plan = self.facts.one(FirmFuelPlan, self.resource, year=self.year)
        if failure := self.facts.one(FirmFuelPlanFailure, self.resource, year=self.year):
            return "failed", failure.shown("failure") + (
                f" from {words.day(failure.day)}" if failure.day else ""
            )
        if plan and plan.day <= deadline:
            return "good", f"In place since {words.day(plan.day)}"
        if plan:
            return (
                "provisional",
                f"In place on {words.day(plan.day)}, but due {words.day(deadline)}",
            )
        if self.facts.passed(deadline):
            return "provisional", f"None on record, though due {words.day(deadline)}"
        return "", f"Due by {words.day(deadline)}"

    def history(self) -> Iterator[Remark]:
        for change in (
            self.facts.where(FirmFuelPlanChange, self.resource, year=self.year)
            if self.election
            else ()
        ):
            deadline = firm_fuel_duties.change_deadline(self.working, change)
            timely = change.notified and change.notified <= deadline
            yield (
                "good" if timely else "provisional",
                f"{change.describe()}. Notice was due by {words.day(deadline)}.",
            )
        for referral in self.facts.where(FercReferral, self.resource, year=self.year):
            yield "final", f"{referral.describe()}."

    def reconciliation(self, holder: str | None = None) -> dict[str, Any]:
        """With `holder`, only the months that it held the unit."""
        if not self.election:
            return {}
        elected = ElectedYear(self.facts, self.election)
        shown: dict[str, Any] = {}
        try:
            winter = elected.winter(self.working)
            shown["winter"] = [
                (month, list(self._outages(elected, month)), self._state(month)) for month in winter
            ]
            if any(month.undetermined for month in winter):
                raise Missing("a determination on each fuel outage")
            shown["average"] = firm_fuel.average_of(winter)
            held = [unit for unit in elected.begun() if holder in (None, unit.participant)]
            revenues = [elected.revenue(self.working, unit) for unit in held]
        except Missing as missing:
            # With no multiplier, no missing price or rating can change that nothing is owed.
            known = (
                {"sanction": 0, "adjustment": 0, "amount": 0} if shown.get("average") == 0 else {}
            )
            return shown | known | {"waits_for": str(missing)}
        sanction, adjustment = firm_fuel.totals_of(revenues, winter)
        shown |= {"sanction": sanction, "adjustment": adjustment, "amount": sanction + adjustment}
        if revenues:
            table = firm_fuel.table_of(revenues, winter)
            ahead = [month for month in self.year.months if not self.facts.passed(month.first_day)]
            table.rows += [
                [words.period(month), "not begun", *["—"] * (len(table.columns) - 2)]
                for month in ahead
            ]
            shown |= {"chart": firm_fuel.chart_of(revenues, winter), "table": table}
        return shown

    def _state(self, month: WinterMonth) -> str:
        if not self.facts.passed(month.month.first_day):
            return "not begun"
        return "" if self.facts.passed(month.month.last_day) else "so far"

    def _outages(
        self, elected: ElectedYear, month: WinterMonth
    ) -> Iterator[tuple[Outage, str, str]]:
        for outage in month.outages:
            finding = elected.findings.get(outage.ref)
            if outage in month.undetermined:
                yield outage, "waiting", "Awaits a determination"
            elif finding and (outage in month.in_failure or finding == "not_a_failure"):
                yield (
                    outage,
                    "short" if finding == "within_control" else "",
                    DETERMINATIONS.show(finding),
                )
            elif self.facts.passed(max(day_of(outage.start), month.month.first_day)):
                yield outage, "good", "Left the elected MW"
            else:
                yield outage, "", "Not yet assessed"

    def undetermined(self) -> list[Outage]:
        try:
            winter = (
                ElectedYear(self.facts, self.election).winter(self.working) if self.election else []
            )
        except Missing:
            return []
        return list({each.ref: each for month in winter for each in month.undetermined}.values())

    def choices(self, outage: Outage) -> list[Choice]:
        """A range if other outages are undetermined too: from none failing to all at fault."""
        others = [each.ref for each in self.undetermined() if each.ref != outage.ref]
        found = []
        for finding, label in DETERMINATIONS.labels.items():
            assumptions = (
                dict.fromkeys(others, rest) | {outage.ref: finding}
                for rest in ("not_a_failure", "within_control")
            )
            try:
                exposure = " to ".join(
                    map(words.money, sorted({self._amount(each) for each in assumptions}))
                )
            except Missing as missing:
                exposure = f"Waits for {missing}"
            found.append(Choice(finding, label, exposure))
        return found

    def _amount(self, assumed: dict[str, str]) -> Decimal:
        total = Decimal(0)
        for finding in (
            ElectedYear(self.facts, self.election, assumed).findings_by_holder()
            if self.election
            else ()
        ):
            if finding.amount is None:
                raise Missing(finding.waiting_for)
            total += finding.amount
        return total

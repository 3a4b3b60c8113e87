"""The working of one finding, written by the same lines that compute it."""

import copy
from collections.abc import Callable
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeVar

from compliance.events.base import Event
from compliance.events.parameters import ParameterChange
from compliance.market import words
from compliance.market.calendar import Month
from compliance.market.quantities import NO_DOLLARS, Exact, cents, floor_to, rounded
from settlement.tariff.facts import Facts, Missing
from settlement.tariff.findings import Chart, Finding, Rule, Status, Step, Table, UsedParameter
from settlement.tariff.parameters import PARAMETERS
from settlement.tariff.readings import Reading

T = TypeVar("T")


class Working:
    def __init__(self, facts: Facts, rule: Rule | None = None) -> None:
        """With no rule, it serves a figure that is wanted without a finding."""
        self.facts = facts
        self.rule = rule
        self.heading = ""
        self.locality = ""
        self.months: dict[str, Decimal] = {}
        self.under_step: dict[Month, Exact] = {}
        self.steps: list[Step] = []
        self.notes: list[str] = []
        self.tables: list[Table] = []
        self.charts: list[Chart] = []
        self.readings: list[Reading] = []
        self.parameters: list[UsedParameter] = []
        self.events: set[int] = set()

    def fork(self, rule: Rule | None = None) -> "Working":
        """A copy to go on from, for findings that share their first steps."""
        forked = Working(self.facts)
        forked.__dict__ = {
            name: copy.copy(value) if isinstance(value, list | dict | set) else value
            for name, value in self.__dict__.items()
        }
        forked.rule = rule or self.rule
        return forked

    def step(
        self,
        label: str,
        value: T,
        how: str = "",
        *,
        show: Callable[[Any], str] = words.mw,
        section: str = "",
        reading: Reading | None = None,
    ) -> T:
        if reading:
            self.rests_on(reading)
        section = section or (self.rule.section if self.rule else "")
        self.steps.append(
            Step(label, show(value), section, how, reading.name if reading else "", self.heading)
        )
        return value

    def rests_on(self, reading: Reading) -> None:
        if reading not in self.readings:
            self.readings.append(reading)

    def cite(self, *events: Event | None) -> None:
        self.events.update(event.position for event in events if event)

    def parameter(self, name: str, day: date) -> Any:
        parameter = PARAMETERS[name]
        dated = parameter.on(day, self.facts.of(ParameterChange, name))
        if dated is None:
            raise Missing(f"a value of “{parameter.title}” for {words.day(day)}")
        self.cite(dated.change)
        used = UsedParameter(
            name, parameter.title, parameter.kind.show(dated.value), parameter.section
        )
        if used not in self.parameters:
            self.parameters.append(used)
        return dated.value

    def owes(self, month: Month, exact: Exact, how: str, reading: Reading | None = None) -> Decimal:
        """The one place where an amount is rounded."""
        self.months[month] = self.step(
            "Amount", cents(exact), how, show=words.money, reading=reading
        )
        return self.months[month]

    def charge(self, month: Month, multiplier: str, price: Decimal, mw: Exact) -> Decimal:
        """A multiple of the month's price, for each MW."""
        times = self.parameter(multiplier, month.first_day)
        exact = Fraction(times) * Fraction(price) * Fraction(mw)
        return self.owes(month, exact, f"{times} × {words.price(price)} × {words.mw(mw)}")

    def shortfall(self, mw: Exact, month: Month, label: str = "Shortfall") -> Decimal:
        """In the increments of 5.14.2.1. What rounds to nothing is remembered, to be flagged."""
        step = self.parameter("shortfall_step_mw", month.first_day)
        short = floor_to(max(mw, 0), step)
        if mw > 0 and not short:
            self.under_step[month] = mw
        how = f"{words.mw(max(mw, 0))}, rounded down to {words.mw(step)}"
        return self.step(label, short, how, section="5.14.2.1", reading=Reading.ROUND_DOWN)

    @property
    def amount(self) -> Decimal:
        return sum(self.months.values(), NO_DOLLARS)

    def finding(
        self,
        participant: str,
        subject: str,
        period: str | date,
        summary: str,
        status: Status = Status.FINAL,
    ) -> Finding:
        if self.rule is None:
            raise TypeError("A finding needs its rule.")
        waiting = status is Status.WAITING
        total = []
        if len(self.months) > 1 and not waiting:
            how = " + ".join(map(words.money, self.months.values()))
            total = [
                Step(
                    "Sum of the months",
                    words.money(self.amount),
                    self.rule.section,
                    how,
                    heading="Total",
                )
            ]
        return Finding(
            rule=self.rule.name,
            participant=participant,
            subject=subject,
            period=str(period),
            status=status,
            amount=None if waiting else self.amount,
            summary=summary,
            months={} if waiting else {str(month): amount for month, amount in self.months.items()},
            locality=self.locality,
            under_step={str(month): rounded(mw, 6) for month, mw in self.under_step.items()},
            steps=self.steps + total,
            notes=self.notes,
            tables=self.tables,
            charts=self.charts,
            readings={reading.name: reading.text for reading in self.readings},
            parameters=self.parameters,
            events=sorted(self.events),
        )

    def waiting(
        self, participant: str, subject: str, period: str | date, missing: Missing
    ) -> Finding:
        summary = f"No amount can be given yet: it waits for {missing}."
        finding = self.finding(participant, subject, period, summary, Status.WAITING)
        finding.waiting_for = str(missing)
        return finding

    def conclude(
        self,
        participant: str,
        subject: str,
        period: str | date,
        judge: Callable[["Working"], str | None],
        status: Status = Status.FINAL,
    ) -> list[Finding]:
        """Runs `judge`, which returns its plain sentence, or None if nothing is wrong."""
        try:
            summary = judge(self)
        except Missing as missing:
            return [self.waiting(participant, subject, period, missing)]
        if self.under_step and not self.amount and self.rule:
            self.rule, self.months = self.rule.under_step, {}
            summary = (
                f"{self.rule.named(subject)} was short by "
                f"{words.mw(max(self.under_step.values()))} in "
                f"{words.listed(map(words.period, self.under_step))}. That rounds down to nothing."
            )
        if summary is None or (self.months and not self.amount):
            return []
        return [self.finding(participant, subject, period, summary, status)]

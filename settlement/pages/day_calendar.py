"""A resource's good and short days, as the last run saw them."""

from dataclasses import dataclass
from datetime import date

from compliance.log.reading import StoredLog
from compliance.market import words
from compliance.market.calendar import Month, Period
from compliance.shelf import Shelf
from settlement.assessment.models import Finding, Run, Standing
from settlement.tariff.availability import Availability, complete_days
from settlement.tariff.facts import Facts
from settlement.tariff.terms import ResourceMonth


@dataclass(frozen=True)
class Day:
    day: date
    tone: str
    text: str
    link: str = ""


@dataclass(frozen=True)
class Sheet:
    month: Month
    blanks: range
    days: list[Day]


def months_of(resource: str, period: Period) -> list[Sheet]:
    run = Run.current()
    facts = Facts(
        Shelf(StoredLog(run.position if run else 0), period.span), run.today if run else date.min
    )
    stored = Finding.objects.current().filter(
        subject=resource, scope="resource-month", month__in=period.months
    )
    # Of a day's several findings, the one that costs most is shown.
    findings = {
        each.period: each
        for each in sorted(stored, key=lambda f: (f.amount is None, f.amount or 0))
    }
    sheets = []
    for month in period.months:
        unit = ResourceMonth.find(facts, resource, month)
        owes = bool(unit and Availability(unit).applies)
        complete = complete_days(facts, month)
        days = []
        for day in month.days:
            if finding := findings.get(day.isoformat()):
                days.append(_with_finding(day, finding))
            elif day not in complete:
                days.append(Day(day, "none", "Not assessed yet"))
            elif not owes:
                days.append(Day(day, "none", "No duty to bid"))
            elif complete[day]:
                days.append(Day(day, "good", "Obligation met"))
            else:
                days.append(Day(day, "waiting", "The day's bids are not all in"))
        sheets.append(Sheet(month, range(month.first_day.isoweekday() % 7), days))
    return sheets


def _with_finding(day: date, finding: Finding) -> Day:
    link = finding.get_absolute_url()
    if finding.status == Standing.WAITING:
        return Day(day, "waiting", f"Waits for {finding.waiting_for}", link)
    if finding.amount:
        return Day(day, "short", f"Short: {words.money(finding.amount)}", link)
    return Day(day, "flag", finding.title, link)

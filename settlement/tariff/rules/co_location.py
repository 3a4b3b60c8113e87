"""MST 5.12.7.1: a site's limit must cover the sum of its members' obligations."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date

from compliance.events.parties import Resource
from compliance.market import words
from compliance.market.calendar import Month
from settlement.tariff.availability import Availability, complete_days
from settlement.tariff.exhibits import hour_labels, plotted
from settlement.tariff.facts import Facts, Missing
from settlement.tariff.findings import Chart, Finding, Nature, Rule, Series
from settlement.tariff.readings import Reading
from settlement.tariff.terms import ResourceMonth
from settlement.tariff.working import Working

CSR_SUM = Rule(
    "csr_site_limit", "Site limit below its members' sum", "5.12.7.1", Nature.FLAG, "Site"
)


def assess(facts: Facts, month: Month) -> Iterator[Finding]:
    days = {day: done for day, done in complete_days(facts, month).items() if done}
    if not days:
        return
    sites: dict[str, list[Availability]] = defaultdict(list)
    for name in sorted({each.resource for each in facts.every(Resource) if each.csr_site}):
        unit = ResourceMonth.find(facts, name, month)
        if unit and (member := Availability(unit)).site and member.applies:
            sites[member.site].append(member)
    for site, members in sites.items():
        for day, complete in days.items() if len(members) > 1 else ():
            working = Working(facts, CSR_SUM)
            working.cite(complete)
            try:
                summary = _sum_exceeds_limit(working, site, members, day)
            except Missing:
                # The member's own bidding finding already waits for it.
                continue
            for bidder in sorted({member.unit.bidder for member in members}):
                if summary:
                    yield working.finding(bidder, site, day, summary)


def _sum_exceeds_limit(
    working: Working, site: str, members: list[Availability], day: date
) -> str | None:
    days = []
    for member in members:
        working.heading = member.unit.name
        if hours := member.hours(working, day):
            days.append((member, hours))
    working.heading = f"Site {site}"
    limits = days[0][1]
    labels = hour_labels(day)
    duties = [[member.site_duties(hours, i) for member, hours in days] for i in range(len(labels))]
    inject = [sum(each for each, _ in hour) for hour in duties]
    withdraw = [sum(each for _, each in hour) for hour in duties]
    gaps = [
        0
        if any(hours.csr_gap[i] for _, hours in days)
        else max(inject[i] - limits.site_injection[i], withdraw[i] - limits.site_withdrawal[i], 0)
        for i in range(len(labels))
    ]
    if not any(gaps):
        return None
    label = labels[gaps.index(max(gaps))]
    gap = working.step(
        f"Gap at {label}",
        max(gaps),
        "the members' obligations together − the limit and derate",
        reading=Reading.CSR_SINGLY,
    )
    series = [
        Series("Injection limit and derate", plotted(limits.site_injection), "blue"),
        Series("Short", plotted(gaps), "red"),
        Series("Members' obligations together", plotted(inject), "ink", "line"),
    ]
    working.charts.append(Chart("Hour by hour", "Hour beginning (New York)", "MW", labels, series))
    return (
        f"On {words.day(day)} the limit of site {site} covered each member singly, but fell "
        f"{words.mw(gap)} short of their sum in the hour beginning {label}."
    )

"""MST 5.12.12.2: an added sanction for MW not bid in an hour in which exports were curtailed."""

from datetime import date
from fractions import Fraction

from compliance.events.calls import ExportCurtailment
from compliance.events.capacity import Lbmp
from compliance.events.fields import readings
from compliance.market import words
from compliance.market.hours import hours_of_day
from compliance.market.quantities import Number
from settlement.tariff import availability_exhibits as exhibits
from settlement.tariff.availability import Availability, Hours
from settlement.tariff.exhibits import hour_labels
from settlement.tariff.facts import Missing
from settlement.tariff.findings import Finding, Nature, Rule
from settlement.tariff.readings import Reading
from settlement.tariff.working import Working

CURTAILMENT = Rule(
    "export_curtailment", "Short while exports were curtailed", "5.12.12.2", Nature.SANCTION
)


def _curtailments(member: Availability, day: date) -> list[ExportCurtailment]:
    return [
        each
        for each in member.unit.facts.every(ExportCurtailment)
        if member.must_bid and each.touches(day)
    ]


def assess(so_far: Working, member: Availability, hours: Hours) -> list[Finding]:
    """Goes on from the day's gaps, as `bidding` found them."""
    if not _curtailments(member, hours.day):
        return []
    who = (member.unit.bidder, member.unit.name, hours.day)
    return so_far.fork(CURTAILMENT).conclude(
        *who, lambda working: _sanction(working, member, hours)
    )


def wait(so_far: Working, member: Availability, day: date, missing: Missing) -> list[Finding]:
    if not _curtailments(member, day):
        return []
    return [so_far.fork(CURTAILMENT).waiting(member.unit.bidder, member.unit.name, day, missing)]


def _sanction(working: Working, member: Availability, hours: Hours) -> str | None:
    """Each hour's gap, times the real-time LBMP at the proxy bus."""
    day, labels = hours.day, hour_labels(hours.day)
    curtailed = {
        index: touching
        for index in hours.counted
        if hours.gap[index]
        and (
            touching := [
                each
                for each in _curtailments(member, day)
                if hours_of_day(day)[index] in each.hours
            ]
        )
    }
    if not curtailed:
        return None
    exhibits.explain_hours_counted(working, member, hours)
    exhibits.show_day(working, member, hours, list(curtailed))
    total, terms = Fraction(0), []
    for index, touching in curtailed.items():
        exhibits.explain_gaps(working, member, hours, index)
        prices = {each.proxy: _lbmp(working, each, day, index) for each in touching}
        price = working.step(
            f"Real-time LBMP at {labels[index]}",
            max(0, *prices.values()),
            words.listed(f"{words.price(value)} at {proxy}" for proxy, value in prices.items()),
            show=lambda value: f"{words.price(value)}/MWh",
            reading=Reading.CURTAILMENT_PRICE,
        )
        total += Fraction(hours.gap[index]) * Fraction(price)
        terms.append(f"{words.mw(hours.gap[index])} × {words.price(price)}")
    working.owes(member.unit.month, total, " + ".join(terms))
    working.notes.append(
        "This comes in addition to the day's sanction for failing to bid, schedule or notify."
    )
    return (
        f"On {words.day(day)} {member.unit.name} was short of its obligation in "
        f"{words.count(len(curtailed), 'hour')} in which the ISO curtailed exports."
    )


def _lbmp(working: Working, curtailment: ExportCurtailment, day: date, index: int) -> Number:
    posted = working.facts.one(Lbmp, curtailment.proxy, day=day)
    working.cite(curtailment, posted)
    price = readings(posted.price, index + 1)[index] if posted else None
    if price is None:
        raise Missing(
            f"the real-time LBMP at {curtailment.proxy} on {words.hour(hours_of_day(day)[index])}"
        )
    return price

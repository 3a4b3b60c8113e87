"""MST 5.12.12.2: failing to bid, schedule or notify."""

from collections.abc import Iterator
from datetime import date
from fractions import Fraction

from compliance.market import words
from settlement.tariff import availability_exhibits as exhibits
from settlement.tariff.availability import Availability, Hours
from settlement.tariff.exhibits import hour_labels
from settlement.tariff.facts import Missing
from settlement.tariff.findings import Finding, Nature, Rule
from settlement.tariff.readings import Reading
from settlement.tariff.rules import export_curtailment
from settlement.tariff.terms import ResourceMonth
from settlement.tariff.working import Working

BIDDING = Rule("bidding", "Failure to bid, schedule or notify", "5.12.12.2", Nature.SANCTION)
WITHDRAWAL = Rule(
    "storage_withdrawal", "Withdrawal not bid outside the window", "5.12.7", Nature.FLAG
)
DURATION = Rule("duration_hours", "Too few hours around the window", "5.12.7", Nature.FLAG)


def assess(unit: ResourceMonth) -> Iterator[Finding]:
    member = Availability(unit)
    if not member.applies:
        return
    for day, complete in member.days_to_examine().items():
        working = Working(unit.facts, BIDDING)
        working.cite(unit.resource, complete)
        try:
            hours = member.hours(working, day)
        except Missing as missing:
            yield working.waiting(unit.bidder, unit.name, day, missing)
            yield from export_curtailment.wait(working, member, day, missing)
            continue
        if hours:
            yield from _judge_day(working, member, hours, day)


def _judge_day(
    working: Working, member: Availability, hours: Hours, day: date
) -> Iterator[Finding]:
    who = (member.unit.bidder, member.unit.name, day)
    if hours.window and member.is_storage:
        yield from working.fork(WITHDRAWAL).conclude(*who, lambda w: _withdrawal(w, member, hours))
    elif hours.window:
        yield from working.fork(DURATION).conclude(*who, lambda w: _duration(w, member, hours))
    if any(map(hours.short, range(len(hours.offered)))):
        yield from export_curtailment.assess(working, member, hours)
        yield from working.conclude(*who, lambda w: _sanction(w, member, hours))


def _sanction(working: Working, member: Availability, hours: Hours) -> str:
    """A day's share of the deficiency charge, times the most MW short in any one hour."""
    unit, worst = member.unit, hours.worst
    label = hour_labels(hours.day)[worst]
    exhibits.explain_hours_counted(working, member, hours)
    exhibits.explain_gaps(working, member, hours, worst)
    exhibits.show_day(working, member, hours, [worst])
    short = working.step(
        "Greatest gap in any hour", hours.short(worst), f"first reached at {label}"
    )
    price = unit.price(working)
    multiplier = working.parameter("bidding_multiplier", hours.day)
    days = len(unit.month.days)
    working.owes(
        unit.month,
        Fraction(multiplier) * Fraction(price) * Fraction(short) / days,
        f"{multiplier} × {words.price(price)} × {words.mw(short)} ÷ {days} days",
        Reading.DAILY_SHARE,
    )
    if short > hours.counted_gap(worst):
        failure = (
            f"the limit of site {member.site} fell {words.mw(short)} "
            f"short of {unit.name}'s obligation"
        )
    elif worst in hours.called:
        failure = f"{unit.name} answered an SRE call {words.mw(short)} short of its obligation"
    elif hours.day not in member.bids:
        failure = f"{unit.name} made no bid, and was {words.mw(short)} short of its obligation"
    else:
        failure = (
            f"{unit.name} left {words.mw(short)} of its obligation neither "
            "bid, scheduled nor declared out"
        )
    return f"On {words.day(hours.day)} {failure} in the hour beginning {label}."


def _withdrawal(working: Working, member: Availability, hours: Hours) -> str | None:
    """5.12.7 requires it, but the sanction counts only the window's hours."""
    short = [i for i, gap in enumerate(hours.withdrawal_gap) if gap and i not in hours.window]
    if not short:
        return None
    gap = working.step(
        "Greatest withdrawal gap outside the window", max(hours.withdrawal_gap[i] for i in short)
    )
    exhibits.show_day(working, member, hours, short)
    return (
        f"On {words.day(hours.day)} {member.unit.name} left up to "
        f"{words.mw(gap)} of its withdrawal "
        f"range unbid in {words.count(len(short), 'hour')} outside the Peak Load Window."
    )


def _duration(working: Working, member: Availability, hours: Hours) -> str | None:
    """A duration longer than the window must be made up in the hours on either side of it."""
    needed = min(member.resource.duration_hours or 0, len(hours.gap))
    first, last = hours.window[0], hours.window[-1]
    while first > 0 and not hours.injection_gap[first - 1]:
        first -= 1
    while last + 1 < len(hours.gap) and not hours.injection_gap[last + 1]:
        last += 1
    around = last - first + 1 - len(hours.window)
    if len(hours.window) + around >= needed:
        return None
    owed = working.step(
        "Hours owed around the window",
        needed - len(hours.window),
        f"{needed} − {len(hours.window)} in the window",
        show=str,
    )
    working.step("Hours covered next to the window", around, show=str)
    exhibits.show_day(working, member, hours, [])
    return (
        f"On {words.day(hours.day)} {member.unit.name} covered {around} of the "
        f"{words.count(owed, 'hour')} that it owes next to the Peak Load Window."
    )

"""MST 5.12.7: what a resource had to bid, schedule or declare in each hour, and what it did."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cached_property

from compliance.events.bids import Bid, BidsComplete, CsrLimit
from compliance.events.capacity import PeakLoadWindow
from compliance.events.fields import or_zero
from compliance.market import words
from compliance.market.calendar import Month, Period
from compliance.market.hours import clock_hours, hours_of_day
from compliance.market.quantities import Number, floor_to, not_below_zero
from settlement.tariff import outages, sre_hours
from settlement.tariff.exhibits import hour_labels
from settlement.tariff.facts import Facts, Missing
from settlement.tariff.readings import Reading
from settlement.tariff.sre_hours import CalledHour
from settlement.tariff.terms import ResourceMonth
from settlement.tariff.working import Working

NEED_NOT_BID = ("wind", "solar", "municipal", "scr")


def complete_days(facts: Facts, month: Month) -> dict[date, BidsComplete | None]:
    """The month's days so far, each with the event that says its bids are all in."""
    found: dict[date, BidsComplete | None] = dict.fromkeys(
        facts.days_passed(month.first_day, month.last_day)
    )
    days = list(found)
    for complete in sorted(facts.every(BidsComplete), key=lambda each: -each.position):
        for day in days[
            bisect_left(days, complete.first_day) : bisect_right(days, complete.last_day)
        ]:
            found[day] = complete
    return found


def peak_load_window(working: Working, day: date) -> list[int]:
    """The indexes of the day's hours that lie in the window."""
    period = Period.of(day)
    window = working.facts.one(PeakLoadWindow, period)
    if window is None:
        raise Missing(f"the Peak Load Window for {words.period(period)}")
    working.cite(window)
    return [
        i
        for i, clock in enumerate(clock_hours(day))
        if window.first_hour <= clock <= window.last_hour
    ]


@dataclass
class Hours:
    """One day. Each list has a value for each hour; `window` and `counted` hold indexes."""

    day: date
    obligation: Decimal
    withdrawal_obligation: Decimal
    offered: list[Number]
    scheduled: list[Number]
    withdrawal_bid: list[Number]
    declared: list[Number]
    injection_gap: list[Number] = field(default_factory=list)
    withdrawal_gap: list[Number] = field(default_factory=list)
    gap: list[Number] = field(default_factory=list)
    window: list[int] = field(default_factory=list)
    counted: list[int] = field(default_factory=list)
    site_injection: list[Number] = field(default_factory=list)
    site_withdrawal: list[Number] = field(default_factory=list)
    csr_gap: list[Number] = field(default_factory=list)
    # The SRE hours that set their own gap, and those whose gap the SRE penalty displaced.
    called: dict[int, CalledHour] = field(default_factory=dict)
    displaced: list[int] = field(default_factory=list)

    def counted_gap(self, index: int) -> Number:
        return self.gap[index] if index in self.counted else 0

    def short(self, index: int) -> Number:
        """Only the greater of an hour's two gaps is sanctioned (5.12.12.2)."""
        return max(self.counted_gap(index), self.csr_gap[index] if self.csr_gap else 0)

    @property
    def worst(self) -> int:
        return max(range(len(self.offered)), key=self.short)


class Availability:
    """One resource's month."""

    def __init__(self, unit: ResourceMonth) -> None:
        self.unit = unit
        self.resource = unit.resource
        self.must_bid = unit.resource.kind not in NEED_NOT_BID
        self.is_storage = unit.resource.kind == "storage"
        self.site = unit.resource.csr_site if unit.resource.kind != "scr" else None

    @property
    def applies(self) -> bool:
        return bool((self.must_bid or self.site) and self.unit.supplied_mw)

    @cached_property
    def bids(self) -> dict[date, Bid]:
        return {bid.day: bid for bid in self.unit.facts.of(Bid, self.unit.name)}

    def obligation(self, working: Working, day: date) -> Decimal:
        name = "external_obligation_step_mw" if self.resource.external else "obligation_step_mw"
        step = working.parameter(name, day)
        obligation = floor_to(self.unit.ice(working), step)
        return working.step(
            "Obligation", obligation, f"ICE, rounded down to {words.mw(step)}", section="5.12.8"
        )

    def withdrawal_obligation(self, working: Working, obligation: Decimal) -> Decimal:
        if not self.is_storage:
            return Decimal(0)
        limit = self.resource.withdrawal_mw
        how = "equal to the obligation"
        if limit is not None:
            obligation = min(obligation, limit)
            how = f"the lesser of the obligation and its greatest withdrawal, {words.mw(limit)}"
        return working.step("Withdrawal obligation", obligation, how, section="5.12.7")

    def days_to_examine(self) -> dict[date, BidsComplete]:
        """Leaves out the days that a bid plainly covers, so that they need no working."""
        days = {
            day: done
            for day, done in complete_days(self.unit.facts, self.unit.month).items()
            if done
        }
        if not days or self.is_storage or self.site or self.resource.duration_hours:
            return days
        try:
            ice = self.unit.ice(Working(self.unit.facts))
        except Missing:
            return days
        enough = floor_to(ice, Decimal("0.001"))
        calls = sre_hours.calls_to(self.unit)
        return {
            day: done
            for day, done in days.items()
            if _lowest(self.bids.get(day)) < enough
            or (calls and any(call.touches(day) for call in calls))
        }

    def hours(self, working: Working, day: date) -> Hours | None:
        """None if the whole unit was declared out all day, which needs no rating to judge."""
        count = len(hours_of_day(day))
        declared = (
            outages.declared(working, self.unit.name, day) if self.must_bid else or_zero(0, count)
        )
        called = (
            sre_hours.called_hours(working, self.unit, day)
            if self.must_bid or self.resource.external
            else []
        )
        if not self.site and not called and min(declared) == outages.WHOLE_UNIT:
            return None
        obligation = self.obligation(working, day)
        bid = self.bids.get(day) or Bid(resource=self.unit.name, day=day)
        working.cite(self.bids.get(day))
        hours = Hours(
            day,
            obligation,
            self.withdrawal_obligation(working, obligation),
            self._offered(working, bid, count),
            or_zero(bid.scheduled_mw, count),
            or_zero(bid.withdrawal_mw, count),
            declared,
        )
        if self.must_bid:
            self._find_gaps(working, hours)
        if called and self.resource.external:
            self._displace(working, hours)
        else:
            _raise_to_sre_gaps(hours, called)
        if self.must_bid:
            self._count_hours(working, hours)
        if self.site:
            self._find_csr_gaps(working, hours, self.site)
        return hours

    def _displace(self, working: Working, hours: Hours) -> None:
        penalised = sre_hours.penalised_hours(working, self.unit, hours.day)
        hours.displaced = [index for index in penalised if self.site or hours.gap[index]]
        for index in hours.displaced if self.must_bid else ():
            hours.gap[index] = hours.injection_gap[index] = hours.withdrawal_gap[index] = 0
        if hours.displaced:
            labels = hour_labels(hours.day)
            working.notes.append(
                "The SRE penalty displaces this sanction at "
                f"{words.listed(labels[i] for i in hours.displaced)}: "
                "an hour with an SRE shortfall bears that penalty alone (5.12.12.2)."
            )

    def _offered(self, working: Working, bid: Bid, count: int) -> list[Number]:
        normal = or_zero(bid.uol_mw, count)
        pairs = list(zip(normal, or_zero(bid.emergency_uol_mw, count), strict=True))
        if all(emergency <= limit for limit, emergency in pairs):
            return normal
        if working.parameter("emergency_limit_counts_in_full", bid.day):
            working.notes.append(
                "On this day the Emergency Upper Operating Limit counts in full (5.12.7)."
            )
            return [max(pair) for pair in pairs]
        firing = self.resource.firing_mw or 0
        working.notes.append(
            "On this day the Emergency Upper Operating Limit counts only for duct or peak firing "
            f"(5.12.7.2), of which {self.unit.name} has {words.mw(firing) if firing else 'none'}."
        )
        return [max(limit, min(emergency, limit + firing)) for limit, emergency in pairs]

    def _find_gaps(self, working: Working, hours: Hours) -> None:
        hours.injection_gap = [
            not_below_zero(hours.obligation - offered - scheduled - declared)
            for offered, scheduled, declared in zip(
                hours.offered, hours.scheduled, hours.declared, strict=True
            )
        ]
        hours.withdrawal_gap = [
            not_below_zero(hours.withdrawal_obligation - bid - declared)
            for bid, declared in zip(hours.withdrawal_bid, hours.declared, strict=True)
        ]
        hours.gap = list(hours.injection_gap)
        if self.is_storage and not self.resource.duration_hours:
            working.rests_on(Reading.STORAGE_RANGE)
            hours.gap = [a + b for a, b in zip(hours.gap, hours.withdrawal_gap, strict=True)]

    def _count_hours(self, working: Working, hours: Hours) -> None:
        duration = self.resource.duration_hours
        if not duration:
            hours.counted = list(range(len(hours.gap)))
            return
        hours.counted = hours.window = peak_load_window(working, hours.day)
        if not self.is_storage and duration < len(hours.window):
            working.rests_on(Reading.BEST_RUN)
            runs = [hours.window[i : i + duration] for i in range(len(hours.window) - duration + 1)]
            hours.counted = min(runs, key=lambda run: max(hours.gap[i] for i in run))

    def _find_csr_gaps(self, working: Working, hours: Hours, site: str) -> None:
        count = len(hours.offered)
        limit = working.facts.one(CsrLimit, site, day=hours.day)
        working.cite(limit)
        working.rests_on(Reading.CSR_SINGLY)
        limit = limit or CsrLimit(site=site, day=hours.day, injection_mw=0)
        derate = or_zero(limit.derate_mw, count)
        hours.site_injection = [
            a + b for a, b in zip(or_zero(limit.injection_mw, count), derate, strict=True)
        ]
        hours.site_withdrawal = [
            a + b for a, b in zip(or_zero(limit.withdrawal_mw, count), derate, strict=True)
        ]
        for index in range(count):
            inject, withdraw = (
                (0, 0) if index in hours.displaced else self.site_duties(hours, index)
            )
            hours.csr_gap.append(
                max(
                    inject - hours.site_injection[index], withdraw - hours.site_withdrawal[index], 0
                )
            )

    def site_duties(self, hours: Hours, index: int) -> tuple[Number, Number]:
        """What the site's injection and withdrawal limits must allow this member (5.12.7.1)."""
        if self.is_storage and self.resource.duration_hours:
            return (
                (hours.obligation, 0) if index in hours.window else (0, hours.withdrawal_obligation)
            )
        return hours.obligation, hours.withdrawal_obligation


def _raise_to_sre_gaps(hours: Hours, called: list[CalledHour]) -> None:
    """A NYCA resource must also bid into the in-day market when it is called (5.12.1.10)."""
    for hour in called:
        gap = hours.obligation - hour.bid - hour.excused - hour.unavailable
        if gap > hours.gap[hour.index]:
            hours.gap[hour.index] = gap
            hours.called[hour.index] = hour


def _lowest(bid: Bid | None) -> Number:
    limit = bid.uol_mw if bid else None
    if isinstance(limit, tuple):
        return min([each or 0 for each in set(limit)])
    return limit or 0

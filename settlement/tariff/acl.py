"""MST 5.12.11.1: an SCR's Average Coincident Load (ACL), as enrolled, net and verified."""

from dataclasses import dataclass
from datetime import date, datetime
from fractions import Fraction
from functools import cached_property

from compliance.events.fields import readings
from compliance.events.scr import (
    Meter,
    ScrChangeOfStatus,
    ScrEnrollment,
    ScrIncremental,
    ScrPeakHours,
)
from compliance.events.scr_calls import ScrDataWaiver
from compliance.market import words
from compliance.market.calendar import DAY, Month, Period, Term
from compliance.market.hours import day_of, hour_of, locate
from compliance.market.quantities import Number
from settlement.tariff.deadlines import in_time
from settlement.tariff.exhibits import plotted
from settlement.tariff.facts import Facts, Missing
from settlement.tariff.findings import Chart, Series
from settlement.tariff.readings import Reading
from settlement.tariff.terms import ResourceMonth
from settlement.tariff.working import Working


@dataclass(frozen=True)
class PeakLoads:
    term: Term
    loads: dict[datetime, Number | None]
    wanted: int

    @property
    def top(self) -> list[datetime]:
        given = [hour for hour, load in self.loads.items() if load is not None]
        return sorted(given, key=lambda hour: self.loads[hour] or 0, reverse=True)[: self.wanted]

    @property
    def mean(self) -> Fraction | None:
        """None with too few readings."""
        top = self.top
        return (
            Fraction(sum(self.loads[hour] or 0 for hour in top)) / self.wanted
            if len(top) == self.wanted
            else None
        )

    def chart(self, levels: dict[str, Fraction]) -> Chart:
        top = set(self.top)
        series = [
            Series(
                f"The top {self.wanted}",
                plotted(v if hour in top else None for hour, v in self.loads.items()),
                "blue",
            ),
            Series(
                "Other peak hours",
                plotted(None if hour in top else v for hour, v in self.loads.items()),
                "grey",
            ),
        ]
        for name, level in levels.items():
            line = Series(name, plotted([level] * len(self.loads)), "ink", "line")
            if name.startswith("Verified"):
                line.colour, line.mark = "red", "dashes"
            elif name.startswith("Net"):
                line.colour = "amber"
            series.append(line)
        labels = [words.moment(hour) for hour in self.loads]
        return Chart(
            f"Load in the peak hours of {words.period(self.term)}",
            "Peak hour beginning",
            "kW",
            labels,
            series,
        )


class Scr:
    """One SCR's Capability Period."""

    def __init__(self, facts: Facts, name: str, period: Period, rip: str = "") -> None:
        """`rip` is the holder whose waiver counts: by default, the period's last."""
        self.facts, self.name, self.period, self.rip = facts, name, period, rip
        found = (ResourceMonth.find(facts, name, month) for month in period.months)
        self.months = [unit for unit in found if unit and unit.resource.kind == "scr"]
        self.enrolled = facts.one(ScrEnrollment, name, period=period)
        self.incremental = facts.one(ScrIncremental, name, period=period)
        self.provisional = bool(self.enrolled and self.enrolled.provisional)

    @property
    def zone(self) -> str:
        return self.months[0].resource.zone or ""

    def by_holder(self) -> dict[str, list[ResourceMonth]]:
        """The months that have begun."""
        held: dict[str, list[ResourceMonth]] = {}
        for unit in self.months:
            if self.facts.passed(unit.month.first_day):
                held.setdefault(unit.participant, []).append(unit)
        return held

    def enrollment(self, working: Working) -> ScrEnrollment:
        if self.enrolled is None:
            raise Missing(f"{self.name}'s enrollment for {words.period(self.period)}")
        working.cite(self.enrolled, self.months[0].resource)
        return self.enrolled

    def change_in(self, month: Month) -> ScrChangeOfStatus | None:
        return next(
            (
                each
                for each in self.facts.of(ScrChangeOfStatus, self.name)
                if each.touches(month.first_day)
            ),
            None,
        )

    def was_reported(self, change: ScrChangeOfStatus) -> bool:
        return change.reported is not None and change.reported <= self.period.last_day

    @cached_property
    def meters(self) -> dict[date, list[Meter]]:
        return {versions[0].day: versions for versions in self.facts.versions(Meter, self.name)}

    def peak_loads(self, working: Working, term: Term, deadline: date | None = None) -> PeakLoads:
        wanted = working.parameter("acl_hours", self.period.first_day)
        posted = next(
            (each for each in self.facts.of(ScrPeakHours, self.zone) if each.term == term), None
        )
        if posted is None or len(posted.hours) < wanted:
            raise Missing(f"Zone {self.zone}'s SCR peak hours for {words.period(term)}")
        working.cite(posted, self.months[0].resource)
        loads = {}
        for hour in posted.hours:
            day, index = locate(hour_of(hour))
            versions = self.meters[day] if day in self.meters and self.facts.passed(day) else []
            meter = in_time(versions, deadline or date.max)
            working.cite(meter, *versions[-1:])
            loads[hour] = _load_value(meter, index) if meter else None
        return PeakLoads(term, loads, wanted)

    def acl(self, working: Working) -> Fraction:
        enrollment = self.enrollment(working)
        if enrollment.acl_kw is not None:
            label = "Provisional ACL" if enrollment.provisional else "ACL"
            return working.step(
                label,
                Fraction(enrollment.acl_kw),
                "as enrolled",
                show=words.kw,
                section="5.12.11.1.1",
            )
        peaks = self.peak_loads(working, self.period.shifted(-2))
        if peaks.mean is None:
            raise Missing(
                f"{self.name}'s meter data for the peak hours of {words.period(peaks.term)}"
            )
        return working.step("ACL", peaks.mean, _top_of(peaks), show=words.kw, section="5.12.11.1.1")

    def net_acl(self, working: Working, acl: Fraction, month: Month) -> Fraction:
        net, how = acl, words.kw(acl)
        if self.incremental and month in self.incremental.months:
            working.cite(self.incremental)
            net, how = (
                net + Fraction(self.incremental.kw),
                f"{how} + {words.kw(self.incremental.kw)} incremental",
            )
        if (change := self.change_in(month)) and self.was_reported(change):
            working.cite(change)
            reduction = change.reduction_kw or 0
            net, how = net - Fraction(reduction), f"{how} − {words.kw(reduction)} Change of Status"
        return working.step("Net ACL", net, how, show=words.kw, section="5.12.11.1.5")

    def verification_deadline(self, working: Working) -> date:
        working.rests_on(Reading.VERIFICATION_DEADLINE)
        deadline: date = (
            self.period.last_day
            + working.parameter("verification_days", self.period.last_day) * DAY
        )
        waiver = self.facts.one(
            ScrDataWaiver, self.rip or self.months[-1].participant, period=self.period
        )
        working.cite(waiver)
        return max(deadline, waiver.until) if waiver else deadline

    def reported_mean(
        self, working: Working, peaks: PeakLoads, label: str, section: str
    ) -> Fraction | None:
        """None once the deadline has passed with too few readings: only then is it zero."""
        if peaks.mean is not None:
            return working.step(label, peaks.mean, _top_of(peaks), show=words.kw, section=section)
        deadline = self.verification_deadline(working)
        if not self.facts.passed(deadline):
            raise Missing(
                f"{self.name}'s meter data for the peak hours of "
                f"{words.period(peaks.term)}, due by {words.day(deadline)}"
            )
        how = (
            f"only {len(peaks.top)} of the {peaks.wanted} readings needed "
            f"had come by {words.day(deadline)}"
        )
        working.step(
            label, 0, how, show=words.kw, section=section, reading=Reading.VERIFICATION_DEADLINE
        )
        return None

    def provisional_peaks(self, working: Working) -> PeakLoads | None:
        """None if the meter is too new for the ACL to be verified."""
        installed = self.enrollment(working).meter_installed or date.min
        peaks = self.peak_loads(working, self.period, self.verification_deadline(working))
        if sum(day_of(hour) >= installed for hour in peaks.loads) >= peaks.wanted:
            return peaks
        working.rests_on(Reading.NEW_METER)
        return None

    def monthly_acl(self, working: Working, month: Month) -> Fraction | None:
        peaks = self.peak_loads(working, month, self.verification_deadline(working))
        return self.reported_mean(
            working, peaks, f"Monthly ACL, {words.period(month)}", "5.12.11.1.5"
        )

    def verified_incremental(self, working: Working, incremental: ScrIncremental) -> Fraction:
        working.cite(incremental)
        monthly = [self.monthly_acl(working, month) for month in incremental.months]
        reported = sorted((each for each in monthly if each is not None), reverse=True)
        averaged = reported[: working.parameter("verified_acl_months", self.period.first_day)]
        averaged += [Fraction(0)] * monthly.count(None)
        how = (
            f"({' + '.join(map(words.kw, averaged))}) ÷ {len(averaged)}: the highest "
            "months, and a zero for each unreported one"
        )
        return working.step(
            "Verified ACL",
            sum(averaged, Fraction(0)) / len(averaged),
            how,
            show=words.kw,
            section="5.12.11.1.5",
        )


def _load_value(meter: Meter, index: int) -> Number | None:
    load, baseline, added = (
        readings(each, index + 1)[index]
        for each in (meter.load_kw, meter.dsasp_baseline_kw, meter.added_kw)
    )
    if load is None:
        return None
    return (baseline if baseline and baseline > load else load) + (added or 0)


def _top_of(peaks: PeakLoads) -> str:
    return (
        f"the mean of its {peaks.wanted} highest loads, with add-backs, in the "
        f"peak hours of {words.period(peaks.term)}"
    )

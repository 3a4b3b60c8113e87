"""MST 5.12.6.1 and 5.12.6.2: the capacity of a Behind-the-Meter Net Generation Resource."""

from fractions import Fraction
from typing import NamedTuple

from compliance.events.behind_meter import HostLoad, HostLoadTerms, NycaPeakHours
from compliance.events.capacity import Rating
from compliance.events.fields import readings
from compliance.market import words
from compliance.market.calendar import Year
from compliance.market.hours import hour_of, locate
from settlement.tariff.facts import Missing
from settlement.tariff.readings import Reading
from settlement.tariff.working import Working


class Net(NamedTuple):
    icap: Fraction
    ucap: Fraction


def net_capacity(working: Working, rating: Rating) -> Net:
    year, mw = rating.month.year, words.mw
    terms = working.facts.one(HostLoadTerms, rating.resource, year=year)
    if terms is None:
        raise Missing(f"{rating.resource}'s behind-the-meter terms for {words.period(year)}")
    working.cite(terms)
    achl = _coincident_host_load(working, terms, year)
    host = working.step(
        "Adjusted Host Load",
        achl * Fraction(1 + terms.reserve_margin),
        f"{mw(achl)} × (1 + reserve margin {terms.reserve_margin})",
        section="5.12.6.1.2",
    )
    limits = {
        f"DMGC {mw(rating.dmnc_mw)}": Fraction(rating.dmnc_mw),
        f"host load + Injection Limit {mw(terms.injection_limit_mw)}": host
        + Fraction(terms.injection_limit_mw),
    }
    if rating.cris_mw is not None:
        limits[f"host load + CRIS {mw(rating.cris_mw)}"] = host + Fraction(rating.cris_mw)
    dmgc = working.step(
        "Adjusted DMGC",
        min(limits.values()),
        f"the least of {words.listed(limits)}",
        section="5.12.6.1.1",
    )
    icap = working.step(
        "Net-ICAP", max(dmgc - host, Fraction(0)), f"{mw(dmgc)} − {mw(host)}", section="5.12.6.1"
    )
    unforced = dmgc * Fraction(1 - rating.derating_factor) - host * Fraction(
        1 - terms.translation_factor
    )
    ucap = working.step(
        "Net-UCAP",
        max(min(unforced, icap), Fraction(0)),
        f"the lesser of Net-ICAP and {mw(dmgc)} × (1 − derating {rating.derating_factor}) − "
        f"{mw(host)} × (1 − translation {terms.translation_factor})",
        section="5.12.6.2",
        reading=Reading.NET_UCAP,
    )
    return Net(icap, ucap)


def _coincident_host_load(working: Working, terms: HostLoadTerms, year: Year) -> Fraction:
    label, section = "Average Coincident Host Load", "5.12.6.1.2.1"
    if terms.achl_mw is not None and not terms.forecast:
        return working.step(label, Fraction(terms.achl_mw), "as the ISO set it", section=section)
    try:
        highest = _highest_loads(working, terms.resource, year)
    except Missing:
        if terms.achl_mw is None:
            raise
        return working.step(
            label,
            Fraction(terms.achl_mw),
            "a forecast, until the meter data is in",
            section=section,
        )
    mean = sum(highest, Fraction(0)) / len(highest)
    return working.step(
        label,
        mean * Fraction(terms.load_adjustment),
        f"{words.mw(mean)}, the mean of its {len(highest)} highest loads in the NYCA peak "
        f"hours, × {terms.load_adjustment} for weather and growth",
        section=section,
        reading=Reading.HOST_LOAD_DATA,
    )


def _highest_loads(working: Working, resource: str, year: Year) -> list[Fraction]:
    wanted = working.parameter("host_load_hours", year.first_day)
    peaks = working.facts.one(NycaPeakHours, year)
    if peaks is None or len(peaks.hours) < wanted:
        raise Missing(f"the NYCA peak hours behind {words.period(year)}")
    metered = {each.day: each for each in working.facts.of(HostLoad, resource)}
    loads = []
    for moment in peaks.hours:
        day, index = locate(hour_of(moment))
        load = readings(metered[day].load_mw, index + 1)[index] if day in metered else None
        if load is None:
            raise Missing(f"{resource}'s host load on {words.moment(moment)}")
        working.cite(peaks, metered[day])
        loads.append(Fraction(load))
    return sorted(loads)[-wanted:]

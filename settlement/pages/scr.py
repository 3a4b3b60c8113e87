"""An SCR's peak-hour loads against its ACLs, and the charges that competed."""

from contextlib import suppress
from fractions import Fraction
from typing import Any

from compliance.market.calendar import Month, Period, Term
from settlement.tariff.acl import Scr
from settlement.tariff.facts import Facts, Missing
from settlement.tariff.rules import scr_shortfalls
from settlement.tariff.working import Working


def period_of(facts: Facts, name: str, period: Period) -> dict[str, Any]:
    scr = Scr(facts, name, period)
    if not scr.months:
        return {}
    working = Working(facts)
    levels: dict[str, Fraction] = {}
    waits_for = ""
    try:
        levels["Enrolled ACL"] = scr.acl(working)
        if scr.provisional and (peaks := scr.provisional_peaks(working)):
            levels["Verified ACL"] = scr.reported_mean(
                working, peaks, "Verified ACL", "5.12.11.1.2"
            ) or Fraction(0)
        elif scr.incremental:
            levels["Verified ACL"] = scr.verified_incremental(working, scr.incremental)
    except Missing as missing:
        waits_for = str(missing)
    acl = levels.get("Enrolled ACL")
    nets = (
        {}
        if acl is None
        else {unit.month: scr.net_acl(Working(facts), acl, unit.month) for unit in scr.months}
    )
    terms: list[Term] = [
        period.shifted(-2),
        period,
        *(scr.incremental.months if scr.incremental else ()),
    ]
    charts = []
    for term in terms:
        lines = {
            name: level
            for name, level in levels.items()
            if term != terms[0] or name == "Enrolled ACL"
        }
        if isinstance(term, Month) and term in nets:
            lines["Net ACL"] = nets[term]
        elif term == period and (changed := set(nets.values()) - {acl}):
            lines["Net ACL, at its lowest" if changed - {min(changed)} else "Net ACL"] = min(
                changed
            )
        with suppress(Missing):
            loads = scr.peak_loads(
                Working(facts),
                term,
                None if term == terms[0] else scr.verification_deadline(working),
            )
            charts += [loads.chart(lines)] if loads.top else []
    contests = [
        (holder, scr_shortfalls.candidates(Scr(facts, name, period, holder), held))
        for holder, held in scr.by_holder().items()
    ]
    return {
        "scr": scr,
        "steps": working.steps,
        "waits_for": waits_for,
        "scr_months": [
            (unit, nets.get(unit.month), scr.change_in(unit.month)) for unit in scr.months
        ],
        "charts": charts,
        "contests": [
            (holder, scr_shortfalls.comparison(found)) for holder, found in contests if found
        ],
    }

"""MST 5.12.15: the deadlines that come with a firm-fuel election."""

from collections.abc import Iterator
from datetime import date

from compliance.events.firm_fuel import (
    FercReferral,
    FirmFuelElection,
    FirmFuelPlan,
    FirmFuelPlanChange,
    FirmFuelPlanFailure,
)
from compliance.market import words
from compliance.market.calendar import Month, Year, business_days_after
from settlement.tariff import elections
from settlement.tariff.alerts import Alert, Matter
from settlement.tariff.deadlines import in_time
from settlement.tariff.facts import Facts, Missing
from settlement.tariff.findings import Finding, Nature, Rule, Status
from settlement.tariff.readings import Reading
from settlement.tariff.rules.firm_fuel import ElectedYear
from settlement.tariff.terms import holder
from settlement.tariff.working import Working

LATE_ELECTION = Rule("firm_fuel_late_election", "Firm-fuel election late", "5.12.15.1", Nature.FLAG)
NO_PLAN = Rule("firm_fuel_no_plan", "Firm-fuel plan not in place in time", "5.12.15.2", Nature.FLAG)
LATE_CHANGE = Rule(
    "firm_fuel_late_change", "Change of firm-fuel plan notified late", "5.12.15.2", Nature.FLAG
)


def plan_deadline(working: Working, year: Year) -> date:
    return date(year.first_day.year, *working.parameter("firm_fuel_plan_deadline", year.first_day))


def change_deadline(working: Working, change: FirmFuelPlanChange) -> date:
    working.rests_on(Reading.BUSINESS_DAYS)
    return business_days_after(
        change.day, working.parameter("firm_fuel_change_days", change.year.first_day)
    )


def assess(facts: Facts, resource: str, year: Year) -> Iterator[Finding | Alert]:
    working = Working(facts, LATE_ELECTION)
    versions = elections.versions_of(working, resource, year)
    if not versions:
        return
    deadline = elections.deadline(working, year)
    election, latest = in_time(versions, deadline), versions[-1]
    if election is not latest and facts.passed(latest.received):
        working.cite(election, latest)
        result = (
            f"The earlier election of {words.mw(election.mw)} stands"
            if election
            else "It is not in force"
        )
        summary = (
            f"{resource}'s election of {words.mw(latest.mw)} was received "
            f"on {words.day(latest.received)}, "
            f"after the deadline of {words.day(deadline)}. {result} unless the deadline is waived."
        )
        yield working.finding(
            holder(facts, resource, year.months[0]), resource, year, summary, facts.status_of(year)
        )
    if election and election.mw:
        yield from _plan(Working(facts, NO_PLAN), election)
        for change in facts.where(FirmFuelPlanChange, resource, year=year):
            yield from _change(Working(facts, LATE_CHANGE), change)


def _plan(working: Working, election: FirmFuelElection) -> Iterator[Finding | Alert]:
    facts, name, year = working.facts, election.resource, election.year
    deadline = plan_deadline(working, year)
    plan = facts.one(FirmFuelPlan, name, year=year)
    if plan and plan.day <= deadline:
        return
    participant = holder(facts, name, Month.of(deadline))
    if not facts.passed(deadline):
        multiplier = working.parameter("firm_fuel_adjustment_multiplier", deadline)
        yield Alert(
            matter=Matter.FUEL_PLAN,
            participant=participant,
            subject=name,
            ref=year,
            due=deadline,
            text=f"Have {name}'s fuel plan and agreements for {words.period(year)} in place",
            consequence=f"The ISO may take back {multiplier} times all that "
            "the election earns in the "
            f"year{_earned(facts, election)}, and refer the matter to FERC.",
        )
        return
    working.cite(election, plan)
    late = f" It came on {words.day(plan.day)}." if plan else ""
    summary = f"{name} had no fuel plan on record by {words.day(deadline)}.{late}"
    yield from _flag(working, participant, name, year, year, deadline, summary)


def _earned(facts: Facts, election: FirmFuelElection) -> str:
    elected = ElectedYear(facts, election)
    try:
        earned = sum(elected.revenue(Working(facts), unit).dollars for unit in elected.begun())
    except Missing:
        return ""
    return f" ({words.money(earned)} so far)" if earned else ""


def _change(working: Working, change: FirmFuelPlanChange) -> Iterator[Finding | Alert]:
    deadline = change_deadline(working, change)
    if change.notified and change.notified <= deadline:
        return
    name = change.resource
    participant = holder(working.facts, name, Month.of(change.day))
    if not working.facts.passed(deadline):
        yield Alert(
            matter=Matter.FUEL_PLAN,
            participant=participant,
            subject=name,
            ref=str(change.day),
            due=deadline,
            text=f"Notify the ISO of the change to {name}'s fuel plan on {words.day(change.day)}",
            consequence="A referral to FERC, and perhaps a Settlement Adjustment.",
        )
        return
    working.cite(change)
    told = f"was told on {words.day(change.notified)}" if change.notified else "has not been told"
    summary = (
        f"{name}'s fuel plan changed on {words.day(change.day)}. Notice was due "
        f"by {words.day(deadline)}, and the ISO {told}."
    )
    yield from _flag(working, participant, name, change.year, change.day, deadline, summary)


def _flag(
    working: Working,
    participant: str,
    name: str,
    year: Year,
    period: str | date,
    deadline: date,
    summary: str,
) -> Iterator[Finding | Alert]:
    """Only the ISO's own determination makes a plan fail, so this asks for one."""
    failure = working.facts.one(FirmFuelPlanFailure, name, year=year)
    referrals = [
        each for each in working.facts.where(FercReferral, name, year=year) if each.day > deadline
    ]
    working.cite(failure, *referrals)
    working.step("Deadline", deadline, show=words.day)
    asks = [
        f"The ISO determined that the plan was {failure.shown('failure').lower()}."
        if failure
        else "An officer should determine whether the plan failed.",
        f"It was referred to FERC on {words.day(referrals[0].day)}."
        if referrals
        else "A referral to FERC is due (5.12.15.5).",
    ]
    status = working.facts.status_of(year) if period == year else Status.FINAL
    yield working.finding(participant, name, period, " ".join([summary, *asks]), status)
    if not referrals:
        text = f"Refer {name} to FERC for missing the fuel-plan deadline of {words.day(deadline)}"
        yield Alert(
            matter=Matter.REFERRAL, participant=participant, subject=name, ref=year, text=text
        )

"""Firm fuel: the queue of determinations, the elected units, and each unit's year."""

from collections import defaultdict
from datetime import date

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from compliance import clock
from compliance.admin.site import crumb, page, stamp
from compliance.events.firm_fuel import FirmFuelElection
from compliance.intake.problems import BadInput
from compliance.log.recording import record_fields
from compliance.market import words
from compliance.market.calendar import Year
from settlement.assessment.models import Alert, Finding
from settlement.pages.firm_fuel import FirmFuelYear
from settlement.present import facts_on
from settlement.tariff import elections
from settlement.tariff.alerts import Matter
from settlement.tariff.facts import Facts
from settlement.tariff.working import Working


def next_election(facts: Facts, today: date) -> tuple[Year, date] | None:
    working = Working(facts)
    for ahead in range(1, 4):
        year = Year.of(date(today.year + ahead, 5, 1))
        if (
            working.parameter("firm_fuel_in_effect", year.first_day)
            and (due := elections.deadline(working, year)) >= today
        ):
            return year, due
    return None


def overview(request: HttpRequest) -> HttpResponse:
    today = clock.today()
    elected = facts_on(today).every(FirmFuelElection)
    facts = facts_on(today, together={each.resource for each in elected})
    found = defaultdict(list)
    for finding in Finding.objects.current().filter(rule="firm_fuel"):
        found[finding.subject, finding.period].append(finding)
    years = [
        FirmFuelYear(facts, each.resource, each.year)
        for each in sorted(elected, key=lambda each: each.year, reverse=True)
    ]
    return page(
        request,
        "firm_fuel/overview.html",
        "Firm fuel",
        export=lambda: [
            ("Unit", "Year", "Elected (MW)", "Election", "Plan"),
            *(
                (
                    each.resource,
                    each.year,
                    each.elected_mw,
                    each.election_state[1],
                    each.plan_state[1],
                )
                for each in years
            ),
        ],
        queue=[
            (year, outage, year.choices(outage)) for year in years for outage in year.undetermined()
        ],
        units=[(year, found[year.resource, year.year]) for year in years],
        alerts=Alert.objects.filter(matter__in=(Matter.FUEL_PLAN, Matter.REFERRAL)).order_by(
            "due", "text"
        ),
        next_election=next_election(facts, today),
    )


def unit(request: HttpRequest, year: str, resource: str) -> HttpResponse:
    facts = facts_on(clock.today())
    election = facts.one(FirmFuelElection, resource, year=year)
    if election is None:
        raise Http404
    shown = FirmFuelYear(facts, resource, election.year)
    return page(
        request,
        "firm_fuel/unit.html",
        f"{resource}, {words.period(year)}",
        [crumb("Firm fuel", "firm-fuel")],
        year=shown,
        queue=[(shown, outage, shown.choices(outage)) for outage in shown.undetermined()],
        findings=Finding.objects.current()
        .filter(scope="firm-fuel", term=year, unit_subject=resource)
        .in_order(),
        **shown.reconciliation(),
    )


@require_POST
def determine(request: HttpRequest) -> HttpResponse:
    fields = {name: request.POST.get(name) for name in ("resource", "outage", "finding", "note")}
    try:
        record_fields("form", [{"type": "fuel_determination", **fields}], stamp(request))
        messages.success(
            request, "The determination is recorded. The next assessment will apply it."
        )
    except BadInput as refusal:
        messages.error(request, f"Nothing was recorded: {refusal.errors.listed[0].message}.")
    return redirect("firm-fuel")

"""Special Case Resources by RIP: portfolios, missing performance data, and waivers."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Count, F
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse

from compliance import clock
from compliance.admin.site import crumb, page, stamp
from compliance.directory import Participant, Resource
from compliance.events.scr_calls import ScrCall, ScrDataWaiver
from compliance.forms import EventForm
from compliance.intake.problems import BadInput
from compliance.log.recording import record_fields
from compliance.market.calendar import DAY, Period
from settlement.admin.findings import participant_name
from settlement.admin.participants import ROWS_SHOWN
from settlement.assessment.models import Alert, Finding
from settlement.pages import rip as shown
from settlement.pages.choosing import chosen_period, period_links
from settlement.present import facts_on
from settlement.tariff.alerts import Matter
from settlement.tariff.rules import scr_portfolio

TITLE = "Special Case Resources"


def overview(request: HttpRequest) -> HttpResponse:
    period = chosen_period(request)
    small = shown.small_shortfalls(period)
    counts = dict(
        Resource.objects.filter(kind="scr").values_list("participant").annotate(n=Count("*"))
    )
    names = dict(Participant.objects.filter(pk__among=counts).values_list("pk", "name"))
    rips = [
        {"participant": each, "scrs": n, "rip": names.get(each, each)} for each, n in counts.items()
    ]
    calls = [
        each
        for each in facts_on(clock.today(), period.span).every(ScrCall)
        if period.holds(each.day)
    ]
    owed = Alert.objects.filter(matter=Matter.PERFORMANCE_DATA).annotate(
        participant_name=participant_name()
    )
    late = Finding.objects.current().filter(
        rule=scr_portfolio.LATE_DATA.name, month__in=period.months
    )
    return page(
        request,
        "scr/overview.html",
        TITLE,
        rips=[
            (each, max((mw for _, mw in small[each["participant"]].values()), default=0))
            for each in sorted(rips, key=lambda each: each["rip"])
        ],
        calls=sorted(calls, key=lambda each: each.start),
        owed=owed.order_by("due", "participant"),
        late=[
            (each, each.subject.rpartition(", Zone ")[0])
            for each in late.annotate(participant_name=participant_name()).in_order()
        ],
        **period_links(period),
    )


def rip(request: HttpRequest, participant: str) -> HttpResponse:
    holder, period = get_object_or_404(Participant, pk=participant), chosen_period(request)
    findings = Finding.objects.current().filter(
        participant=participant, scope__in=("scr", "portfolio"), term=period
    )
    return page(
        request,
        "scr/rip.html",
        holder.name,
        [crumb(TITLE, "scrs")],
        participant=holder,
        zones=shown.zones_of(participant, period, clock.today()),
        small=sorted(shown.small_shortfalls(period, participant)[participant].items()),
        findings=findings.order_by(F("amount").desc(nulls_last=True), "period")[:ROWS_SHOWN],
        **period_links(period),
    )


def call_data(request: HttpRequest, participant: str) -> HttpResponse:
    holder, today = get_object_or_404(Participant, pk=participant), clock.today()
    call = facts_on(today).one(ScrCall, request.GET.get("call", ""))
    if call is None:
        raise Http404
    period = Period.of(call.day)
    answers = [
        (portfolio, response)
        for portfolio in shown.portfolios_of(participant, period, today)
        for response in portfolio.responses
        if response.call.ref == call.ref
    ]
    last_late = max(
        (day for _, each in answers for day in each.late.values() if day), default=today + 30 * DAY
    )
    form = EventForm(
        ScrDataWaiver,
        request.POST or None,
        initial={"until": str(last_late)},
        without=("participant", "call", "period", "note"),
    )
    if form.is_valid():
        try:
            record_fields(
                "form",
                [form.event_fields | {"participant": participant, "call": call.ref}],
                stamp(request),
            )
            messages.success(
                request, "The waiver is recorded. The next assessment will count the late data."
            )
            return redirect(request.get_full_path())
        except BadInput as refusal:
            form.show(refusal)
    rows = [
        (name, portfolio.zone, response.late.get(name), name in response.missing)
        for portfolio, response in answers
        for name in sorted({*response.missing, *response.late})
    ]
    return page(
        request,
        "scr/call.html",
        f"Performance data for {call.ref}",
        [(holder.name, f"{reverse('rip', args=[participant])}?period={period}")],
        export=lambda: [("SCR", "Zone", "Received late on"), *(row[:3] for row in rows)],
        call=call,
        answers=[
            (portfolio, response, scr_portfolio.cost_of_zeros(portfolio))
            for portfolio, response in answers
        ],
        listing=Paginator(rows, 100).get_page(request.GET.get("page")),
        form=form,
    )

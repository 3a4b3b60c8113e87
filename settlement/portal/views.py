"""A participant's cases, deadlines, resources and events."""

from typing import Any

from django.core.paginator import Page, Paginator
from django.db.models import Q
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from compliance import clock, presenting
from compliance.access import own_events
from compliance.access.actors import actor_of
from compliance.admin.site import crumb, page
from compliance.directory import Participant, Resource, Tenure
from compliance.events.catalogue import FACT_TYPES
from compliance.events.steps import InformationWarning
from compliance.filing import Effect
from compliance.log.models import StoredEvent
from compliance.market.calendar import ALWAYS, Month
from compliance.spreadsheets import rows_of
from settlement.cases import deadlines, views
from settlement.cases.state import Stage, findings_in
from settlement.pages import capacity
from settlement.pages.choosing import chosen_period, period_links
from settlement.portal import calendar_feed
from settlement.present import facts_on
from settlement.tariff.terms import ResourceMonth


def paged(request: HttpRequest, rows: Any) -> Page[Any]:
    return Paginator(rows, 50).get_page(request.GET.get("page"))


def home(request: HttpRequest) -> HttpResponse:
    actor = actor_of(request)
    ahead = deadlines.of(actor.participant)
    overdue = {(each.ref, each.due) for each in ahead}
    warnings = facts_on(clock.today()).of(InformationWarning, actor.participant)
    company = Participant.objects.filter(pk=actor.participant).first()
    return page(
        request,
        "portal/home.html",
        company.name if company else actor.participant,
        cases=views.cases_for(actor).filter(stage=Stage.NOTICED).order_by("respond_by")[:20],
        warnings=[each for each in warnings if (each.ref, each.due) in overdue],
        alerts=[each for each in ahead if each.matter != "response"][:6],
    )


def cases(request: HttpRequest) -> HttpResponse:
    listed = views.cases_for(actor_of(request)).order_by("-month", "id")
    return page(
        request,
        "portal/cases.html",
        "Notices and cases",
        export=lambda: rows_of(
            listed,
            {
                "Case": "id",
                "Month": "month",
                "Rule": "under.title",
                "Subject": "about",
                "Stage": "outward_stage_in_words",
                "Noticed": "noticed",
                "Imposed": "imposed",
                "Respond by": "respond_by",
            },
        ),
        cases=paged(request, listed),
    )


def case(request: HttpRequest, case: str) -> HttpResponse:
    actor = actor_of(request)
    file = views.file_for(actor, case)
    forms = views.take_step(request, file)
    if forms is None:
        return redirect("portal-case", case)
    notice = file.state.notice
    return page(
        request,
        "portal/case.html",
        str(file.case),
        [crumb("Notices and cases", "portal-cases")],
        case=file.case,
        notice=notice,
        findings=findings_in(notice) if notice else [],
        history=views.history_for(actor, file),
        forms=forms,
    )


def deadline_list(request: HttpRequest) -> HttpResponse:
    actor = actor_of(request)
    feed = request.build_absolute_uri(calendar_feed.path_for(actor.user))
    return page(
        request,
        "portal/deadlines.html",
        "Deadlines",
        export=lambda: rows_of(deadlines.of(actor.participant), deadlines.COLUMNS),
        alerts=paged(request, deadlines.of(actor.participant)),
        feed=feed,
    )


def resources(request: HttpRequest) -> HttpResponse:
    tenures = Tenure.objects.filter(participant=actor_of(request).participant).order_by(
        "resource", "first_month"
    )
    if text := request.GET.get("q", "").strip():
        tenures = tenures.filter(
            Q(resource__icontains=text)
            | Q(resource__in=Resource.objects.filter(name__icontains=text))
        )
    listing = paged(request, tenures)
    known = Resource.objects.in_bulk([each.resource for each in listing])
    rows = [
        (
            known[each.resource],
            each.holds,
            Month.numbered(each.first_month) if each.first_month != ALWAYS.first else None,
            Month.numbered(each.last_month) if each.last_month != ALWAYS.last else None,
        )
        for each in listing
    ]
    return page(
        request,
        "portal/resources.html",
        "Resources",
        export=lambda: rows_of(
            Resource.objects.filter(pk__in=tenures.values("resource")).order_by("pk"),
            {"Id": "id", "Name": "name", "Kind": "get_kind_display", "Where": "where"},
        ),
        rows=rows,
        listing=listing,
    )


def resource(request: HttpRequest, resource: str) -> HttpResponse:
    tenures = Tenure.objects.filter(participant=actor_of(request).participant, resource=resource)
    if not tenures:
        raise Http404
    period, facts = chosen_period(request), facts_on(clock.today())
    held = [
        month
        for month in period.months
        if any(
            each.holds and each.first_month <= month.number <= each.last_month for each in tenures
        )
    ]
    units = [unit for month in held if (unit := ResourceMonth.find(facts, resource, month))]
    return page(
        request,
        "portal/resource.html",
        str(get_object_or_404(Resource, pk=resource)),
        [crumb("Resources", "portal-resources")],
        resource=resource,
        units=units,
        registered=units[-1].resource if units else None,
        capacity=[row for row in capacity.months_of(facts, resource, period) if row.month in held],
        **period_links(period),
    )


def events(request: HttpRequest) -> HttpResponse:
    rows = own_events.visible_to(actor_of(request).participant).order_by("-position")
    if name := request.GET.get("type"):
        rows = rows.filter(type=name)
    if subject := request.GET.get("q", "").strip():
        rows = rows.filter(subject__in={subject, subject.upper()})
    types = [
        (name, each.title)
        for name, each in FACT_TYPES.items()
        if each.key_fields[0] in ("resource", "participant") and name != "resource"
    ]
    return page(
        request,
        "portal/events.html",
        "Recorded events",
        export=lambda: rows_of(
            rows.iterator(2000),
            {
                "No.": "position",
                "Type": "event.title",
                "What happened": "event.describe",
                "Recorded": "recorded_at",
            },
        ),
        listing=paged(request, rows),
        types=sorted(types, key=lambda each: each[1]),
    )


def event(request: HttpRequest, position: int) -> HttpResponse:
    actor = actor_of(request)
    row = get_object_or_404(own_events.visible_to(actor.participant), position=position)
    current = not StoredEvent.objects.filter(key=row.key, position__gt=position).exists()
    return page(
        request,
        "portal/event.html",
        row.event.title,
        [crumb("Recorded events", "portal-events")],
        row=row,
        current=current,
        changeable=current and row.type in actor.recordable and row.effect != Effect.RETRACTED,
        fields=presenting.fields_of(row.event),
        hours=presenting.hours_of(row.event),
    )

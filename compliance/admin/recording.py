"""Recording, correcting and retracting one event by form. The portal shows the same forms."""

from typing import Any

from django.contrib import messages
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from compliance import directory
from compliance.access import own_events
from compliance.access.actors import Actor, actor_of
from compliance.admin.site import Crumb, crumb, page
from compliance.events import codec
from compliance.events.catalogue import FACT_TYPES, TOPICS
from compliance.events.retraction import Retraction
from compliance.filing import Effect
from compliance.forms import EventForm, ReasonForm
from compliance.intake.problems import BadInput
from compliance.log.models import StoredEvent
from compliance.log.recording import Outcome, record_fields


def choose_type(request: HttpRequest) -> HttpResponse:
    allowed = actor_of(request).recordable
    topics = {
        topic: offered
        for topic, types in TOPICS.items()
        if (
            offered := [
                (each.type_name(), each.title, each.__doc__)
                for each in types
                if each.type_name() in allowed
            ]
        )
    }
    return page(request, "log/types.html", "Record an event", topics=topics)


def new_event(request: HttpRequest, type_name: str) -> HttpResponse:
    actor = actor_of(request)
    if type_name not in actor.recordable:
        raise Http404
    if type_name == "parameter_change":
        return redirect("parameters")
    event_type = FACT_TYPES[type_name]
    form = EventForm(
        event_type,
        request.POST or None,
        initial=request.GET.dict(),
        without=actor.withheld(type_name),
    )
    would_replace = None
    if form.is_valid():
        try:
            if "replace" not in request.POST:
                corrected = _record(actor, form.event_fields, dry_run=True).samples[
                    Effect.CORRECTED
                ]
                would_replace = corrected[0].before_in_words if corrected else None
            if not would_replace:
                return _recorded(request, _record(actor, form.event_fields))
        except BadInput as refusal:
            form.show(refusal)
    above = crumb("Record an event", "choose-type" if actor.is_staff else "portal-choose-type")
    return _form_page(request, event_type.title, above, form, would_replace=would_replace)


def correct(request: HttpRequest, position: int) -> HttpResponse:
    actor = actor_of(request)
    row = _changeable(actor, position)
    form = EventForm(
        type(row.event),
        request.POST or None,
        correcting=row.event,
        without=actor.withheld(row.type),
    )
    if form.is_valid():
        try:
            return _recorded(request, _record(actor, form.event_fields))
        except BadInput as refusal:
            form.show(refusal)
    return _form_page(
        request, "Correct", crumb(str(row), event_route(actor), position), form, correcting=row
    )


def retract(request: HttpRequest, position: int) -> HttpResponse:
    actor = actor_of(request)
    row = _changeable(actor, position)
    form = ReasonForm(request.POST or None)
    if form.is_valid():
        retraction = codec.from_json(
            codec.encode(Retraction.of(row.event, form.cleaned_data["reason"]))
        )
        try:
            return _recorded(request, _record(actor, retraction))
        except BadInput as refusal:
            form.add_error(None, refusal.errors.listed[0].message)
    return page(
        request,
        "log/retract.html",
        "Retract",
        [(str(row), row.get_absolute_url())],
        form=form,
        row=row,
    )


def event_route(actor: Actor) -> str:
    return "admin:compliance_storedevent_change" if actor.is_staff else "portal-event"


def _changeable(actor: Actor, position: int) -> StoredEvent:
    visible = (
        StoredEvent.objects.all() if actor.is_staff else own_events.visible_to(actor.participant)
    )
    return get_object_or_404(
        visible.filter(type__in=actor.recordable).exclude(effect=Effect.RETRACTED),
        position=position,
    )


def _record(actor: Actor, fields: dict[str, Any], dry_run: bool = False) -> Outcome:
    stamp = actor.stamp()
    return record_fields("form", [fields], stamp, admission=actor.admission(stamp), dry_run=dry_run)


def _form_page(
    request: HttpRequest, title: str, above: Crumb, form: EventForm, **context: Any
) -> HttpResponse:
    actor = actor_of(request)
    resources = directory.Resource.objects.all()
    choices: dict[str, QuerySet[Any]] = {
        "known-resource": resources,
        "known-participant": directory.Participant.objects.all(),
    }
    if not actor.is_staff:
        own = directory.Tenure.objects.filter(participant=actor.participant).values("resource")
        choices = {"known-resource": resources.filter(pk__in=own)}
    lists = {str(field.widget.attrs.get("list")) for field in form.fields.values()}
    known = {
        name: rows.order_by("pk").values_list("pk", "name")[:2000]
        for name, rows in choices.items()
        if name in lists
    }
    return page(
        request,
        "log/form.html",
        title,
        [above],
        form=form,
        about=form.event_type.__doc__,
        known=known,
        **context,
    )


def _recorded(request: HttpRequest, outcome: Outcome) -> HttpResponse:
    if outcome.recorded:
        messages.success(request, "Recorded. The next assessment will take it into account.")
    else:
        messages.info(request, "The log already holds exactly this, so nothing was recorded.")
    for warning in outcome.warnings.listed:
        messages.warning(request, f"Please check: {warning.message}.")
    actor = actor_of(request)
    return (
        redirect(event_route(actor), outcome.last_position)
        if actor.is_staff
        else redirect("portal-events")
    )

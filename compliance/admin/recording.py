"""Recording, correcting and retracting one event by form."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from compliance import directory
from compliance.admin.site import crumb, page, stamp
from compliance.events import codec
from compliance.events.catalogue import FACT_TYPES, TOPICS
from compliance.events.retraction import Retraction
from compliance.filing import Effect
from compliance.forms import EventForm, ReasonForm
from compliance.intake.problems import BadInput
from compliance.log.models import StoredEvent
from compliance.log.recording import Outcome, record_fields

SOURCE = "form"


def choose_type(request: HttpRequest) -> HttpResponse:
    topics = {
        topic: [(each.type_name(), each.title, each.__doc__) for each in types]
        for topic, types in TOPICS.items()
    }
    return page(request, "log/types.html", "Record an event", topics=topics)


def new_event(request: HttpRequest, type_name: str) -> HttpResponse:
    if type_name not in FACT_TYPES:
        raise Http404
    if type_name == "parameter_change":
        return redirect("parameters")
    event_type = FACT_TYPES[type_name]
    form = EventForm(event_type, request.POST or None, initial=request.GET.dict())
    would_replace = None
    if form.is_valid():
        try:
            would_replace = None if "replace" in request.POST else _would_replace(request, form)
            if not would_replace:
                return _recorded(
                    request, record_fields(SOURCE, [form.event_fields], stamp(request))
                )
        except BadInput as refusal:
            form.show(refusal)
    above = [crumb("Record an event", "choose-type")]
    return _form_page(request, event_type.title, above, form, would_replace=would_replace)


def _would_replace(request: HttpRequest, form: EventForm) -> str | None:
    trial = record_fields(SOURCE, [form.event_fields], stamp(request), dry_run=True)
    return next((each.before_in_words for each in trial.samples[Effect.CORRECTED]), None)


def correct(request: HttpRequest, position: int) -> HttpResponse:
    row = _changeable(position)
    form = EventForm(type(row.event), request.POST or None, correcting=row.event)
    if form.is_valid():
        try:
            return _recorded(request, record_fields(SOURCE, [form.event_fields], stamp(request)))
        except BadInput as refusal:
            form.show(refusal)
    return _form_page(
        request, "Correct", [(str(row), row.get_absolute_url())], form, correcting=row
    )


def retract(request: HttpRequest, position: int) -> HttpResponse:
    row = _changeable(position)
    form = ReasonForm(request.POST or None)
    if form.is_valid():
        retraction = codec.from_json(
            codec.encode(Retraction.of(row.event, form.cleaned_data["reason"]))
        )
        try:
            return _recorded(request, record_fields(SOURCE, [retraction], stamp(request)))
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


def _changeable(position: int) -> StoredEvent:
    facts = StoredEvent.objects.filter(type__in=FACT_TYPES).exclude(effect=Effect.RETRACTED)
    return get_object_or_404(facts, position=position)


def _form_page(
    request: HttpRequest, title: str, above: Any, form: EventForm, **context: Any
) -> HttpResponse:
    lists = {str(field.widget.attrs.get("list")) for field in form.fields.values()}
    known = {
        name: model.objects.order_by("pk").values_list("pk", "name")[:2000]
        for name, model in (
            ("known-resource", directory.Resource),
            ("known-participant", directory.Participant),
        )
        if name in lists
    }
    return page(
        request,
        "log/form.html",
        title,
        above,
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
    return redirect("admin:compliance_storedevent_change", outcome.last_position)

"""Every parameter and reading, and changing a parameter after seeing what would move."""

from decimal import Decimal
from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect

from compliance import clock
from compliance.admin.site import crumb, page, stamp
from compliance.events import kinds
from compliance.events.parameters import ParameterChange
from compliance.forms import EventForm
from compliance.intake.batch import Batch
from compliance.intake.problems import BadInput
from compliance.log.recording import record_fields
from settlement.assessment import what_if
from settlement.present import facts_on
from settlement.tariff.interest import Rates
from settlement.tariff.parameters import PARAMETERS, Parameter
from settlement.tariff.readings import Reading

MOVES_SHOWN = 200


def _row(parameter: Parameter, changes: list[ParameterChange]) -> dict[str, Any]:
    own = [each for each in changes if each.parameter == parameter.name]
    current = parameter.on(clock.today(), own)
    values = [
        (parameter.kind.show(each.value), each, each == current) for each in parameter.timeline(own)
    ]
    return {"parameter": parameter, "values": values}


def parameters(request: HttpRequest) -> HttpResponse:
    changes = facts_on(clock.today()).every(ParameterChange)
    rows = [_row(parameter, changes) for parameter in PARAMETERS.values()]
    return page(
        request,
        "parameters/list.html",
        "Parameters and readings",
        export=lambda: [
            ("Parameter", "Name", "Tariff", "From", "Value"),
            *(
                (
                    row["parameter"].title,
                    row["parameter"].name,
                    row["parameter"].section,
                    value.since,
                    text,
                )
                for row in rows
                for text, value, _ in row["values"]
            ),
        ],
        rows=rows,
        readings=list(Reading),
        rates=sorted(Rates(facts_on(clock.today())).percent.items()),
    )


def change(request: HttpRequest, name: str) -> HttpResponse:
    if name not in PARAMETERS:
        raise Http404
    parameter = PARAMETERS[name]
    form = EventForm(ParameterChange, request.POST or None, without=("parameter", "note"))
    form.fields[
        "first_day"
    ].help_text = "A rule that works by the month reads the value on the month's first day."
    form.fields["value"].help_text = f"Give {parameter.kind.expected}."
    if isinstance(parameter.kind, kinds.Flag):
        form.fields["value"] = forms.ChoiceField(choices=[("true", "Yes"), ("false", "No")])
    context = _row(parameter, facts_on(clock.today()).every(ParameterChange))
    if form.is_valid():
        fields = form.event_fields | {"parameter": name}
        # Only what was previewed can be recorded: an edit since then brings a new preview.
        previewed = f"{fields['value']} from {fields['first_day']}"
        try:
            if request.POST.get("record") == previewed:
                record_fields("form", [fields], stamp(request))
                messages.success(
                    request, "The change is recorded. The next assessment will apply it."
                )
                return redirect("parameters")
            context |= _preview(fields) | {"previewed": previewed}
        except BadInput as refusal:
            form.show(refusal)
    return page(
        request,
        "parameters/change.html",
        parameter.title,
        [crumb("Parameters", "parameters")],
        form=form,
        **context,
    )


def _preview(fields: dict[str, Any]) -> dict[str, Any]:
    with Batch() as batch:
        batch.add_fields("form", [fields])
        moves = what_if.moves(batch, clock.today())
    largest = sorted(moves, key=lambda move: -abs(move.difference or Decimal(0)))
    return {
        "moved": len(moves),
        "moves": largest[:MOVES_SHOWN],
        "difference": sum(move.difference or 0 for move in moves),
    }

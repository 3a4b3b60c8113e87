"""Forms built from the events' own definitions. The readers' checks are the only checks."""

from collections.abc import Collection
from typing import Any

from django import forms
from django.forms.renderers import TemplatesSetting

from compliance.events import kinds
from compliance.events.base import Event, Field
from compliance.events.catalogue import FACT_TYPES
from compliance.intake.problems import BadInput
from compliance.market import words
from compliance.market.calendar import Month, Period, Year

_EXAMPLES = {Month: "2026-07", Period: "summer-2026", Year: "2026-2027"}


class Renderer(TemplatesSetting):
    form_template_name = "parts/form.html"


class EventForm(forms.Form):
    def __init__(
        self,
        event_type: type[Event],
        data: Any = None,
        *,
        correcting: Event | None = None,
        initial: dict[str, str] | None = None,
        without: Collection[str] = (),
    ) -> None:
        super().__init__(data, initial=initial)
        self.event_type = event_type
        for name, field in event_type.fields().items():
            if name in without:
                continue
            self.fields[name] = _form_field(field)
            value = getattr(correcting, name) if correcting else field.default
            if value is not None and name != "note":
                self.fields[name].initial = (
                    value if isinstance(value, bool) else field.kind.write(value)
                )
            # With another key it would be a new fact, and the wrong one would still stand.
            self.fields[name].disabled = bool(correcting and name in event_type.key_fields)

    @property
    def event_fields(self) -> dict[str, Any]:
        given = {
            name: value
            for name, value in self.cleaned_data.items()
            if name in self.event_type.fields()
        }
        return {"type": self.event_type.type_name(), **given}

    def show(self, refusal: BadInput) -> None:
        for problem in refusal.errors.listed:
            name = problem.field if problem.field in self.fields else None
            self.add_error(name, words.sentence_case(problem.message))


def _form_field(field: Field) -> forms.Field:
    kind = field.kind
    unit = getattr(getattr(kind, "item", kind), "unit", "")
    options: dict[str, Any] = {
        "label": f"{field.label} ({unit})" if unit else field.label,
        "required": field.required,
        "help_text": f"{field.help} {_how_to_write(kind)}".strip(),
    }
    if isinstance(kind, kinds.Flag):
        options["required"] = False
        return forms.BooleanField(**options)
    if isinstance(kind, kinds.Choice):
        return forms.ChoiceField(choices=[("", "—"), *kind.labels.items()], **options)
    return forms.CharField(widget=widget_for(kind), **options)


def _how_to_write(kind: kinds.Kind) -> str:
    match kind:
        case kinds.EachHour():
            return "One number for the whole day, or one for each hour with semicolons between."
        case kinds.Several():
            return "Put semicolons between them."
        case kinds.Time():
            return "New York time."
    return ""


def widget_for(kind: kinds.Kind) -> forms.Widget:
    match kind:
        case kinds.Day():
            return forms.DateInput({"type": "date"})
        case kinds.Time():
            return forms.TextInput({"placeholder": "2026-07-14 15:00"})
        case kinds.Named(term=term):
            return forms.TextInput({"placeholder": _EXAMPLES[term]})
        case kinds.EachHour():
            return forms.TextInput({"data-hourly": True})
        case kinds.Quantity():
            return forms.TextInput({"inputmode": "decimal"})
        case kinds.Identifier(names=names) if names:
            return forms.TextInput({"list": f"known-{names}", "autocomplete": "off"})
        case kinds.Text(one_line=False) | kinds.Several():
            return forms.Textarea({"rows": 2})
    return forms.TextInput()


class ReasonForm(forms.Form):
    reason = forms.CharField(widget=forms.Textarea({"rows": 3}), max_length=2000)


class UploadForm(forms.Form):
    file = forms.FileField(
        help_text="CSV, Excel, JSON Lines or one of NYISO's own files, zipped or not."
    )

    def offer(self, names: Collection[str]) -> None:
        choices = [("", "Tell from the file"), *((name, FACT_TYPES[name].title) for name in names)]
        self.fields["type"] = forms.ChoiceField(
            label="Type of event", required=False, choices=choices
        )

"""Resources."""

from typing import Any

from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from unfold.contrib.filters.admin import ChoicesDropdownFilter

from compliance import clock, presenting
from compliance.admin.site import ReadOnlyAdmin, figure, page, site
from compliance.directory import Participant, Resource
from compliance.events import parties
from compliance.events.firm_fuel import FirmFuelElection
from compliance.market import words
from compliance.market.places import ZONES
from settlement.admin.findings import ColumnFilter, ParticipantFilter, participant_name
from settlement.admin.participants import ROWS_SHOWN, final_amount
from settlement.assessment.models import Alert, Finding
from settlement.pages import capacity, day_calendar, scr
from settlement.pages.choosing import chosen_period, period_links
from settlement.present import facts_on


class ZoneFilter(ColumnFilter):
    title = "Load Zone"
    parameter_name = "zone"

    def lookups(self, request: HttpRequest, model_admin: Any) -> Any:
        return [(zone, f"Zone {zone}") for zone in ZONES]


@admin.register(Resource, site=site)
class ResourceAdmin(ReadOnlyAdmin):
    list_display = ("id", "name", "holder", "kind", "where", "final")
    list_display_links = ("id", "name")
    list_filter = (("kind", ChoicesDropdownFilter), ZoneFilter, ParticipantFilter)
    search_fields = ("id", "name")
    search_help_text = "Name or id"
    exported = {
        "Id": "id",
        "Name": "name",
        "Participant": "participant",
        "Kind": "get_kind_display",
        "Where": "where",
        "Final findings": "amount",
    }
    ordering = ("id",)

    def get_queryset(self, request: HttpRequest) -> Any:
        return (
            super()
            .get_queryset(request)
            .annotate(holder_name=participant_name(), amount=final_amount("subject"))
        )

    @admin.display(description="Participant", ordering="participant")
    def holder(self, row: Any) -> str:
        return str(row.holder_name or row.participant)

    @admin.display(description="Where", ordering="zone")
    def where(self, row: Resource) -> str:
        return row.where

    @admin.display(description="Final findings")
    def final(self, row: Any) -> str:
        return figure(words.money(row.amount or 0))

    def detail(self, request: HttpRequest, row: Resource) -> HttpResponse:
        period = chosen_period(request)
        facts = facts_on(clock.today())
        registered = facts.of(parties.Resource, row.pk)[-1]
        findings = Finding.objects.current().filter(subject=row.pk)
        return page(
            request,
            "market/resource.html",
            str(row),
            self.above,
            resource=row,
            participant=Participant.objects.filter(pk=row.participant).first(),
            registered=registered,
            fields=[
                each
                for each in presenting.fields_of(registered)
                if each.label not in ("Resource", "Name", "Participant") and each.value != "No"
            ],
            capacity=capacity.months_of(facts, row.pk, period),
            elections=facts.of(FirmFuelElection, row.pk),
            alerts=Alert.objects.filter(subject=row.pk).order_by("due", "text"),
            calendar=day_calendar.months_of(row.pk, period),
            findings=findings.order_by("-month", "-period")[:ROWS_SHOWN],
            **period_links(period),
            **scr.period_of(facts, row.pk, period),
        )

"""Participants."""

from typing import Any

from django.contrib import admin
from django.db.models import Count, OuterRef, Subquery, Sum
from django.http import HttpRequest, HttpResponse

from compliance.admin.site import ReadOnlyAdmin, figure, page, site
from compliance.directory import Participant, Resource
from compliance.market import words
from settlement.assessment import totals
from settlement.assessment.models import Finding, Standing

ROWS_SHOWN = 15


def final_amount(column: str) -> Subquery:
    """The sum of the final findings whose `column` names the row."""
    found = Finding.objects.filter(status=Standing.FINAL, **{column: OuterRef("pk")})
    return Subquery(found.values(column).annotate(total=Sum("amount")).values("total"))


@admin.register(Participant, site=site)
class ParticipantAdmin(ReadOnlyAdmin):
    list_display = ("name", "id", "email", "resources", "final")
    search_fields = ("id", "name")
    search_help_text = "Name or id"
    exported = {
        "Id": "id",
        "Name": "name",
        "E-mail": "email",
        "Resources": "held",
        "Final findings": "amount",
    }
    ordering = ("name",)

    def get_queryset(self, request: HttpRequest) -> Any:
        held = Resource.objects.filter(participant=OuterRef("pk")).values("participant")
        return (
            super()
            .get_queryset(request)
            .annotate(
                held=Subquery(held.annotate(n=Count("*")).values("n")),
                amount=final_amount("participant"),
            )
        )

    @admin.display(description="Resources")
    def resources(self, row: Any) -> str:
        return f"{row.held or 0:,}"

    @admin.display(description="Final findings")
    def final(self, row: Any) -> str:
        return figure(words.money(row.amount or 0))

    def detail(self, request: HttpRequest, row: Participant) -> HttpResponse:
        findings = Finding.objects.current().filter(participant=row.pk)
        resources = Resource.objects.filter(participant=row.pk).order_by("pk")
        return page(
            request,
            "market/participant.html",
            row.name,
            self.above,
            participant=row,
            totals=totals.by_status(findings),
            findings=findings.order_by("-month", "-period")[:ROWS_SHOWN],
            resources=resources[:ROWS_SHOWN],
            resource_count=resources.count(),
            is_rip=resources.filter(kind="scr").exists(),
        )

"""Findings: the list with its totals, and each one's working."""

from typing import Any

from django.contrib import admin
from django.core.paginator import Paginator
from django.db.models import OuterRef, Q, QuerySet, Subquery
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from unfold.contrib.filters.admin import DropdownFilter

from compliance import directory
from compliance.admin.site import ReadOnlyAdmin, badge, figure, page, site
from compliance.log.models import StoredEvent
from compliance.market import words
from settlement.assessment import totals
from settlement.assessment.models import Finding, Standing
from settlement.cases.models import Case
from settlement.tariff.catalogue import RULES

MOST_CHOICES = 300


def participant_name(field: str = "participant") -> Subquery:
    return Subquery(directory.Participant.objects.filter(pk=OuterRef(field)).values("name"))


class ColumnFilter(DropdownFilter):
    """Keeps the rows whose column, named as the parameter, has the chosen value."""

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return queryset.filter(**{self.parameter_name: self.value()}) if self.value() else queryset

    def has_output(self) -> bool:
        return True


class StatusFilter(ColumnFilter):
    title = "status"
    parameter_name = "status"
    all_option = ["", "All but withdrawn"]

    def lookups(self, request: HttpRequest, model_admin: Any) -> Any:
        return Standing.choices

    def queryset(self, request: HttpRequest, queryset: Any) -> QuerySet[Any]:
        return super().queryset(request, queryset if self.value() else queryset.current())


class RuleFilter(ColumnFilter):
    title = "rule"
    parameter_name = "rule"

    def lookups(self, request: HttpRequest, model_admin: Any) -> Any:
        return sorted(
            ((name, rule.title) for name, rule in RULES.items()), key=lambda each: each[1]
        )


class MonthFilter(ColumnFilter):
    title = "month"
    parameter_name = "month"

    def lookups(self, request: HttpRequest, model_admin: Any) -> Any:
        months = (
            model_admin.model.objects.order_by("-month").values_list("month", flat=True).distinct()
        )
        return [(month, words.period(month)) for month in months]


class ParticipantFilter(ColumnFilter):
    title = "participant"
    parameter_name = "participant"

    def lookups(self, request: HttpRequest, model_admin: Any) -> Any:
        """Too many to choose among are found with the search box."""
        named = directory.Participant.objects.order_by("name").values_list("pk", "name")
        listed = list(named[: MOST_CHOICES + 1])
        return named.filter(pk=self.value()) if listed[MOST_CHOICES:] else listed


@admin.register(Finding, site=site)
class FindingAdmin(ReadOnlyAdmin):
    list_display = ("when", "what", "concerns", "who", "standing", "owed")
    list_display_links = ("when", "what")
    list_filter = (StatusFilter, RuleFilter, MonthFilter, ParticipantFilter)
    list_before_template = "findings/totals.html"
    search_fields = ("subject",)
    search_help_text = "Participant, resource or finding"
    exported = {
        "Finding": "id",
        "Period": "period",
        "Rule": "title",
        "Subject": "about",
        "Participant": "participant",
        "Status": "get_status_display",
        "Amount": "amount",
        "Summary": "summary",
    }
    ordering = ("-month", "-period", "-id")

    def get_queryset(self, request: HttpRequest) -> Any:
        return super().get_queryset(request).annotate(participant_name=participant_name())

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet[Finding], search_term: str
    ) -> Any:
        if text := search_term.strip():
            named = Q(pk__icontains=text) | Q(name__icontains=text)
            # Looked up once, since the list, its count and its totals each run this filter.
            resources = list(
                directory.Resource.objects.filter(name__icontains=text).values_list("pk", flat=True)
            )
            queryset = queryset.filter(
                Q(pk=text.upper())
                | Q(subject__icontains=text)
                | Q(participant__in=directory.Participant.objects.filter(named))
                | Q(subject__among=resources)
            )
        return queryset, False

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> Any:
        response = super().changelist_view(request, extra_context)
        if listing := getattr(response, "context_data", {}).get("cl"):
            response.context_data["totals"] = totals.by_status(listing.queryset)
        return response

    @admin.display(description="Period", ordering="period")
    def when(self, row: Finding) -> str:
        return figure(words.period(row.period))

    @admin.display(description="Rule", ordering="rule")
    def what(self, row: Finding) -> str:
        return row.title

    @admin.display(description="Subject", ordering="subject")
    def concerns(self, row: Finding) -> str:
        return row.about

    @admin.display(description="Participant", ordering="participant")
    def who(self, row: Any) -> str:
        return str(row.participant_name or row.participant or "—")

    @admin.display(description="Status", ordering="status")
    def standing(self, row: Finding) -> str:
        return badge(row.get_status_display(), row.status)

    @admin.display(description="Amount", ordering="amount")
    def owed(self, row: Finding) -> str:
        return figure("—" if row.amount is None else words.money(row.amount))

    def detail(self, request: HttpRequest, row: Finding) -> HttpResponse:
        number = request.GET.get("version", "")
        shown = get_object_or_404(row.versions, number=number) if number.isdecimal() else row.latest
        versions = list(row.versions.select_related("run").defer("working").order_by("-number"))
        listing = Paginator(shown.explained.events, 100).get_page(request.GET.get("page"))
        causes = StoredEvent.objects.in_bulk(
            [each for version in versions for each in version.causes]
        )
        return page(
            request,
            "findings/finding.html",
            str(row),
            self.above,
            finding=row,
            rule=RULES[row.rule],
            case=Case.objects.filter(pk=row.case).first(),
            shown=shown,
            working=shown.explained,
            participant=directory.Participant.objects.filter(pk=row.participant).first(),
            resource=directory.Resource.objects.filter(pk=row.subject).first()
            if RULES[row.rule].subject == "Resource"
            else None,
            listing=listing,
            events=StoredEvent.objects.filter(position__in=list(listing)).order_by("position"),
            versions=[(version, [causes[each] for each in version.causes]) for version in versions],
        )

"""The event log, in words."""

from typing import Any

from django.contrib import admin
from django.core.paginator import Paginator
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.utils.functional import cached_property
from unfold.contrib.filters.admin import ChoicesDropdownFilter, DropdownFilter

from compliance import presenting
from compliance.admin.site import ReadOnlyAdmin, badge, figure, page, site
from compliance.events.catalogue import EVENT_TYPES, FACT_TYPES
from compliance.filing import Effect
from compliance.log.models import Head, StoredEvent
from compliance.market import words


class TypeFilter(DropdownFilter):
    title = "type of event"
    parameter_name = "type"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [(name, each.title) for name, each in EVENT_TYPES.items() if name != "retraction"]

    def queryset(
        self, request: HttpRequest, queryset: QuerySet[StoredEvent]
    ) -> QuerySet[StoredEvent]:
        return queryset.filter(type=self.value()) if self.value() else queryset


class LogPaginator(Paginator[StoredEvent]):
    @cached_property
    def count(self) -> int:
        """Positions have no gaps, so the whole log need not be counted."""
        rows: Any = self.object_list
        return int(rows.count()) if rows.query.has_filters() else Head.checkpoint().position


@admin.register(StoredEvent, site=site)
class LogAdmin(ReadOnlyAdmin):
    list_display = ("number", "what", "in_words", "change", "recorded", "author")
    list_display_links = ("number", "in_words")
    list_filter = (TypeFilter, ("effect", ChoicesDropdownFilter))
    list_before_template = "log/list_actions.html"
    search_fields = ("subject",)
    list_title = "Event log"
    search_help_text = "An id, or an event's number"
    exported = {
        "No.": "position",
        "Type": "event.title",
        "What happened": "event.describe",
        "Effect": "get_effect_display",
        "Recorded": "recorded_at",
        "By": "author",
        "From": "source",
        "Line": "line",
    }
    ordering = ("-position",)
    paginator = LogPaginator
    sortable_by = ("number",)

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet[StoredEvent], search_term: str
    ) -> Any:
        if not (text := search_term.strip()):
            return queryset, False
        # Naming every type lets the search use the index, which starts with the type.
        found = Q(type__in=EVENT_TYPES, subject__in={text, text.upper()})
        if text.isdecimal() and len(text) < 18:
            found |= Q(position=int(text))
        return queryset.filter(found), False

    @admin.display(description="No.", ordering="position")
    def number(self, row: StoredEvent) -> str:
        return str(row.position)

    @admin.display(description="Type")
    def what(self, row: StoredEvent) -> str:
        return row.event.filed_as.title

    @admin.display(description="What happened")
    def in_words(self, row: StoredEvent) -> str:
        return row.event.describe()

    @admin.display(description="Effect")
    def change(self, row: StoredEvent) -> str:
        return badge(row.get_effect_display(), row.effect)

    @admin.display(description="Recorded")
    def recorded(self, row: StoredEvent) -> str:
        return figure(words.moment(row.recorded_at))

    def detail(self, request: HttpRequest, row: StoredEvent) -> HttpResponse:
        versions = list(StoredEvent.objects.filter(key=row.key).order_by("position"))
        before = next((each.event for each in versions if each.position == row.replaces), None)
        return page(
            request,
            "log/event.html",
            f"{row}: {row.event.title}",
            self.above,
            row=row,
            fields=presenting.fields_of(row.event, before),
            hours=presenting.hours_of(row.event, before),
            versions=versions,
            latest=versions[-1],
            changeable=row.type in FACT_TYPES and row.effect != Effect.RETRACTED,
        )

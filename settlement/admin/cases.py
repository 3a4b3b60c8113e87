"""Cases: the list, steps in bulk, and each case's page."""

from typing import Any

from django.contrib import admin, messages
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from compliance import clock, directory
from compliance.access import users
from compliance.access.actors import actor_of
from compliance.admin.site import ReadOnlyAdmin, badge, figure, page, site
from compliance.errors import Refusal
from compliance.market import words
from settlement import present
from settlement.admin.findings import (
    ColumnFilter,
    MonthFilter,
    ParticipantFilter,
    RuleFilter,
    participant_name,
)
from settlement.cases import actions, files, views
from settlement.cases.models import Case
from settlement.cases.state import STAGES, Stage

MOST_IN_BULK = 200


def ready_to_decide() -> Q:
    return Q(stage=Stage.RESPONDED) | Q(stage=Stage.NOTICED, respond_by__lt=clock.today())


class StageFilter(ColumnFilter):
    title = "stage"
    parameter_name = "stage"

    def lookups(self, request: HttpRequest, model_admin: Any) -> Any:
        return [*STAGES.items(), ("ready", "Ready to decide"), ("changed", "Findings have changed")]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        special = {"ready": ready_to_decide(), "changed": Q(changed=True)}.get(self.value())
        return queryset.filter(special) if special else super().queryset(request, queryset)


class AssigneeFilter(ColumnFilter):
    title = "officer"
    parameter_name = "assignee"

    def lookups(self, request: HttpRequest, model_admin: Any) -> Any:
        return users.officers().values_list("username", "username")


@admin.register(Case, site=site)
class CaseAdmin(ReadOnlyAdmin):
    list_display = ("when", "what", "concerns", "who", "standing", "officer", "owed")
    list_display_links = ("when", "what")
    list_filter = (StageFilter, RuleFilter, MonthFilter, ParticipantFilter, AssigneeFilter)
    search_fields = ("id", "subject", "participant")
    search_help_text = "Participant, resource or case"
    exported = {
        "Case": "id",
        "Month": "month",
        "Rule": "under.title",
        "Subject": "about",
        "Participant": "participant",
        "Stage": "get_stage_display",
        "Officer": "assignee",
        "Findings": "amount",
        "Noticed": "noticed",
        "Imposed": "imposed",
        "Respond by": "respond_by",
    }
    ordering = ("-month", "-id")
    actions = ("issue_notices", "dismiss", "assign", "impose_in_full")

    def get_queryset(self, request: HttpRequest) -> Any:
        return super().get_queryset(request).annotate(participant_name=participant_name())

    def get_actions(self, request: HttpRequest) -> Any:
        return super().get_actions(request) if actor_of(request).is_officer else {}

    @admin.display(description="Month", ordering="month")
    def when(self, row: Case) -> str:
        return figure(words.period(row.month))

    @admin.display(description="Rule", ordering="rule")
    def what(self, row: Case) -> str:
        return row.under.title

    @admin.display(description="Subject", ordering="subject")
    def concerns(self, row: Case) -> str:
        return figure(row.about)

    @admin.display(description="Participant", ordering="participant")
    def who(self, row: Any) -> str:
        return str(row.participant_name or row.participant)

    @admin.display(description="Stage", ordering="stage")
    def standing(self, row: Case) -> str:
        return (
            badge("Findings changed", "failed")
            if row.changed
            else badge(row.get_stage_display(), row.stage)
        )

    @admin.display(description="Officer", ordering="assignee")
    def officer(self, row: Case) -> str:
        return row.assignee or "—"

    @admin.display(description="Findings", ordering="amount")
    def owed(self, row: Case) -> str:
        return figure(words.money(row.amount))

    @admin.action(description="Issue notices")
    def issue_notices(self, request: HttpRequest, chosen: QuerySet[Case]) -> HttpResponse | None:
        return self._in_bulk(request, chosen, "notice")

    @admin.action(description="Dismiss")
    def dismiss(self, request: HttpRequest, chosen: QuerySet[Case]) -> HttpResponse | None:
        return self._in_bulk(request, chosen, "dismiss")

    @admin.action(description="Assign")
    def assign(self, request: HttpRequest, chosen: QuerySet[Case]) -> HttpResponse | None:
        return self._in_bulk(request, chosen, "assign")

    @admin.action(description="Impose in full")
    def impose_in_full(self, request: HttpRequest, chosen: QuerySet[Case]) -> HttpResponse | None:
        return self._in_bulk(request, chosen, "impose")

    def _in_bulk(
        self, request: HttpRequest, chosen: QuerySet[Case], name: str
    ) -> HttpResponse | None:
        """Each case succeeds or is refused by itself, under the same guards as on its own page."""
        action, actor = actions.ACTIONS[name], actor_of(request)
        listed = list(files.files_of(chosen.values_list("pk", flat=True)[:MOST_IN_BULK]))
        form = views.StepForm(action, request.POST if "confirmed" in request.POST else None)
        if name == "impose":
            form.fields.clear()
        if not form.is_valid():
            return page(
                request,
                "cases/bulk.html",
                action.title,
                self.above,
                form=form,
                files=listed,
                left=chosen.count() - len(listed),
            )
        done = 0
        for file in listed:
            try:
                actions.act(
                    file.id,
                    name,
                    actor,
                    actor.stamp(),
                    actions.Given(**form.cleaned_data),
                    request.POST.get(f"seen-{file.id}", ""),
                )
                done += 1
            except Refusal as refusal:
                messages.error(request, f"{file.case}: {refusal}")
        messages.success(request, f"Done for {done} of {words.count(len(listed), 'case')}.")
        return None

    def detail(self, request: HttpRequest, row: Case) -> HttpResponse:
        file = views.file_for(actor_of(request), row.pk)
        forms = views.take_step(request, file)
        if forms is None:
            return redirect(row)
        return page(
            request,
            "cases/case.html",
            str(row),
            self.above,
            case=row,
            file=file,
            forms=forms,
            history=file.state.history,
            findings=file.findings,
            participant=directory.Participant.objects.filter(pk=row.participant).first(),
            threshold=present.parameter("approval_threshold", clock.today()),
        )

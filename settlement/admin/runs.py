"""Assessment runs, and “assess now”."""

from django.contrib import admin, messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from compliance.admin.site import ReadOnlyAdmin, badge, figure, page, site, stamp
from compliance.market import words
from settlement import tasks
from settlement.assessment import runs
from settlement.assessment.models import Run

CHANGES_SHOWN = 100


@admin.register(Run, site=site)
class RunAdmin(ReadOnlyAdmin):
    list_display = ("name", "standing", "started", "started_by", "days", "result")
    list_before_template = "runs/list_actions.html"
    exported = {
        "Run": "pk",
        "State": "get_state_display",
        "Started": "started_at",
        "By": "started_by",
        "Days before": "today",
        "New": "new",
        "Changed": "changed",
        "Withdrawn": "withdrawn",
    }
    ordering = ("-pk",)

    @admin.display(description="Run")
    def name(self, row: Run) -> str:
        return str(row)

    @admin.display(description="State")
    def standing(self, row: Run) -> str:
        return badge(row.get_state_display(), row.state)

    @admin.display(description="Started")
    def started(self, row: Run) -> str:
        return figure(words.moment(row.started_at))

    @admin.display(description="Days before")
    def days(self, row: Run) -> str:
        return figure(words.day(row.today))

    @admin.display(description="Findings")
    def result(self, row: Run) -> str:
        return row.outcome if row.state == Run.State.DONE else "—"

    def detail(self, request: HttpRequest, row: Run) -> HttpResponse:
        changes = row.versions.select_related("finding").defer("working").order_by("-number", "-pk")
        return page(
            request,
            "runs/run.html",
            str(row),
            self.above,
            run=row,
            shares=row.shares.count(),
            shares_done=row.shares.filter(done=True).count(),
            changes=changes[:CHANGES_SHOWN],
            more=max(row.new + row.changed + row.withdrawn - CHANGES_SHOWN, 0),
        )


@require_POST
def assess_now(request: HttpRequest) -> HttpResponse:
    who = stamp(request)
    run = runs.start(who, who.today)
    if run is None:
        messages.info(
            request,
            "This run was already under way. Assess again once it ends, to take in later events.",
        )
        run = Run.objects.latest("pk")
    tasks.call_workers(run.pk)
    return redirect(run)

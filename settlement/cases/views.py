"""What officers and participants both use: a notice, its downloads, and the form of each step."""

from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse

from compliance.access import users
from compliance.access.actors import Actor, actor_of
from compliance.admin.site import page
from compliance.downloads import download
from compliance.errors import Refusal
from compliance.events import steps
from settlement.cases import actions, attachments, evidence, files, letters, notice_pdf
from settlement.cases.actions import Action, Given
from settlement.cases.files import CaseFile
from settlement.cases.models import Attachment, Case, Notice
from settlement.cases.state import findings_in


def cases_for(actor: Actor) -> QuerySet[Case]:
    return (
        Case.objects.all()
        if actor.is_staff
        else Case.objects.filter(participant=actor.participant).exclude(noticed=None)
    )


def notices_for(actor: Actor) -> QuerySet[Notice]:
    return (
        Notice.objects.all()
        if actor.is_staff
        else Notice.objects.filter(participant=actor.participant)
    )


def file_for(actor: Actor, case: str) -> CaseFile:
    file = files.file_of(get_object_or_404(cases_for(actor), pk=case).pk)
    if file is None:
        raise Http404
    return file


def history_for(actor: Actor, file: CaseFile) -> list[steps.CaseStep]:
    return [step for step in file.state.history if actor.is_staff or not step.internal]


def _notice(request: HttpRequest, number: str) -> steps.Notice:
    return get_object_or_404(notices_for(actor_of(request)), pk=number).issued


def _case_link(request: HttpRequest, issued: steps.Notice) -> tuple[str, str]:
    route = "admin:settlement_case_change" if actor_of(request).is_staff else "portal-case"
    return f"Case {issued.case}", reverse(route, args=[issued.case])


def notice(request: HttpRequest, number: str) -> HttpResponse:
    issued = _notice(request, number)
    return page(
        request,
        "cases/notice.html",
        f"{'Amended notice' if issued.amends else 'Notice'} {number}",
        [_case_link(request, issued)],
        notice=issued,
        particulars=notice_pdf.particulars(issued),
        letter=letters.read(issued.letter),
        findings=findings_in(issued),
        later=Notice.objects.filter(case=issued.case, position__gt=issued.position)
        .order_by("position")
        .last(),
    )


def noticed_finding(request: HttpRequest, number: str, finding: str) -> HttpResponse:
    issued = _notice(request, number)
    working = next((each for each in findings_in(issued) if each.id == finding), None)
    if working is None:
        raise Http404
    events = evidence.events_for(issued.participant, set(working.events))
    above = [_case_link(request, issued), (f"Notice {number}", reverse("notice", args=[number]))]
    listing = Paginator(events, 100).get_page(request.GET.get("page"))
    return page(
        request,
        "cases/noticed_finding.html",
        "The working, as noticed",
        above,
        working=working,
        listing=listing,
    )


def notice_as_pdf(request: HttpRequest, number: str) -> HttpResponse:
    return download(notice_pdf.render(_notice(request, number)), f"{number}.pdf", "application/pdf")


def notice_evidence(request: HttpRequest, number: str) -> HttpResponse:
    return download(
        evidence.bundle(_notice(request, number)), f"{number}-evidence.json", "application/json"
    )


def attachment(request: HttpRequest, case: str, sha256: str) -> HttpResponse:
    history = file_for(actor_of(request), case).state.history
    names = dict(
        each
        for step in history
        if isinstance(step, steps.CaseResponse | steps.Dispute)
        for each in step.files
    )
    if sha256 not in names:
        raise Http404
    return download(
        bytes(get_object_or_404(Attachment, pk=sha256).content),
        names[sha256],
        "application/octet-stream",
    )


class _SeveralFiles(forms.FileInput):
    allow_multiple_selected = True


class StepForm(forms.Form):
    def __init__(self, action: Action, data: Any = None, **initial: Any) -> None:
        super().__init__(data, initial=initial, auto_id=f"{action.name}_%s")
        self.action = action
        for name, label in action.asks.items():
            self.fields[name] = _field(action, name, label)


def _field(action: Action, name: str, label: str) -> forms.Field:
    if name == "amount":
        return forms.DecimalField(
            label=f"{label} ($)", min_value=0, max_digits=14, decimal_places=2
        )
    if name == "assignee":
        return forms.ChoiceField(
            label=label, choices=[(each.username,) * 2 for each in users.officers()]
        )
    if name == "attachments":
        return forms.Field(
            label=label, required=False, help_text=attachments.LIMITS, widget=_SeveralFiles
        )
    return forms.CharField(
        label=label,
        required=action.name != "impose",
        max_length=20_000,
        widget=forms.Textarea({"rows": 4}),
    )


def take_step(request: HttpRequest, file: CaseFile) -> list[StepForm] | None:
    """Takes the step that was posted, if any.

    Returns the forms to show, or None once it is done.
    """
    actor = actor_of(request)
    posted = None
    action = actions.ACTIONS.get(request.POST.get("action", ""))
    if action and actor.role not in action.roles:
        raise PermissionDenied
    if action:
        posted = StepForm(action, request.POST)
        if posted.is_valid():
            posted.cleaned_data["attachments"] = request.FILES.getlist("attachments")
            given = Given(**posted.cleaned_data)
            try:
                step = actions.act(
                    file.id, action.name, actor, actor.stamp(), given, request.POST.get("seen", "")
                )
            except Refusal as refusal:
                posted.add_error(None, str(refusal))
            else:
                messages.success(request, f"{step.what}.")
                return None
    amounts = {"impose": file.state.ceiling, "decide": file.state.imposed}
    offered = [
        StepForm(each, amount=f"{amounts[each.name]:.2f}" if each.name in amounts else None)
        for each in actions.open_to(actor, file)
        if each is not action
    ]
    # A refused form comes first, with what was typed still in it.
    return [posted, *offered] if posted else offered

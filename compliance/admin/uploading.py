"""Uploading a file: first a preview, then the recording. The portal shows the same pages."""

from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from compliance import clock, tasks, uploads
from compliance.access.actors import actor_of
from compliance.admin.site import crumb, page
from compliance.downloads import download, table_download
from compliance.events.catalogue import FACT_TYPES
from compliance.forms import UploadForm
from compliance.intake import templates
from compliance.spreadsheets import XLSX
from compliance.uploads import Upload


def upload(request: HttpRequest) -> HttpResponse:
    actor = actor_of(request)
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    form.offer(actor.recordable)
    if form.is_valid():
        file = form.cleaned_data["file"]
        sent = Upload.objects.create(
            user=actor.user,
            name=file.name,
            type_name=form.cleaned_data["type"],
            file=file,
            sent_at=clock.now(),
        )
        _start(sent)
        return redirect(f"{request.path}{sent.pk}/")
    return page(
        request,
        "log/upload.html",
        "Upload a file",
        form=form,
        types=[(name, FACT_TYPES[name].title) for name in actor.recordable],
    )


def _start(sent: Upload) -> None:
    if sent.is_small:
        uploads.work_on(sent.pk, clock.now)
    else:
        tasks.call(tasks.work_on_upload, str(sent.pk))


def preview(request: HttpRequest, upload_id: UUID) -> HttpResponse:
    actor = actor_of(request)
    sent = get_object_or_404(Upload, pk=upload_id, user=actor.user)
    if request.method == "POST":
        insists = "again" in request.POST
        sent.ask(
            Upload.State.READING if insists else Upload.State.RECORDING,
            clock.now(),
            insists or sent.again,
        )
        _start(sent)
        return redirect(request.path)
    above, result = (
        [crumb("Upload a file", "upload" if actor.is_staff else "portal-upload")],
        sent.result,
    )
    if sent.state in uploads.UNDER_WAY:
        return page(request, "log/upload_progress.html", sent.name, above, upload=sent)
    if sent.state == Upload.State.RECORDED:
        messages.success(request, f"Recorded {sent.name}: {result.summary}.")
        return redirect(
            "admin:compliance_storedevent_changelist" if actor.is_staff else "portal-events"
        )
    if result.errors:
        return page(request, "log/upload_errors.html", sent.name, above, errors=result.errors)
    return page(
        request,
        "log/upload_preview.html",
        sent.name,
        above,
        outcome=result,
        counts=result.counts,
        samples=result.samples,
    )


def template(request: HttpRequest, name: str, style: str) -> HttpResponse:
    actor = actor_of(request)
    if (name, style) == ("starter", "xlsx"):
        return download(templates.workbook(templates.STARTER), "starter.xlsx", XLSX)
    if name not in actor.recordable:
        raise Http404
    return table_download(templates.rows(name, actor.withheld(name)), name, style)
